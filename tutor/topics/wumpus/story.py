"""What an agent has done and learnt so far, and the panes that show its mind."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from functools import lru_cache

from engine.events import Event
from engine.logic.formula import Formula
from engine.wumpus import events
from engine.wumpus.circuit import LAYERS
from engine.wumpus.grid import Square
from engine.wumpus.world import Action, Cave, Game, Observation
from tutor.draw.glyphs import TERMINAL
from tutor.draw.layout import Picture
from tutor.draw.table import table
from tutor.draw.text import Line, Size, Span, Text, join, line, wrap
from tutor.families.logic.writing import formula_text
from tutor.topics.wumpus import wording
from tutor.topics.wumpus.chart import sensed


class Story:
    """An agent's episode so far: the game, what the agent has learnt and what it plans."""

    def __init__(self, cave: Cave) -> None:
        self.game = Game.begin(cave)
        self.heard = 0  # how many of the game's observations have reached the agent
        self.answers: dict[Square, events.Asked] = {}  # about the frontier
        self.forgotten: dict[Square, tuple[Square, ...]] = {}  # by where the breeze was
        self.bits: set[tuple[str, Square]] = set()
        self.plan: tuple[Action, ...] = ()
        self.route: tuple[Square, ...] = ()
        self.log: deque[Event] = deque(maxlen=40)
        self.tells = self.asks = 0

    @property
    def seen(self) -> Sequence[Observation]:
        return self.game.seen[: self.heard]


def knowledge(state: Story, current: Event | None, size: Size) -> Picture:
    """The picture of what the agent has told its knowledge base and asked of it."""
    floor = state.game.cave.floor
    lines: list[Line] = []
    if len(state.log) != state.log.maxlen:
        wumpus = "exactly one wumpus" if floor.has_wumpus else "there is no wumpus"
        for text in (wumpus, f"L{floor.start.key}_0, FacingEast_0"):
            lines += wrap([Span("TELL ", "dim"), text], size.width, 7)
    for event in state.log:
        lines += _logged(event, event is current, size.width, TERMINAL.ascii)
    return Picture(lines, row=len(lines) + size.height)


@lru_cache(maxsize=256)
def _logged(event: Event, fresh: bool, length: int, ascii_only: bool) -> list[Line]:
    """`ascii_only` is there to key the cache."""
    lines: list[Line] = []
    for verb, text in _entries(event):
        label = Span(f"{verb:<4}", "focus" if fresh else "bad" if verb == "LOSE" else "dim")
        lines += wrap([label, " ", text], length, 7)
    return lines


def _entries(event: Event) -> list[tuple[str, Text]]:
    match event:
        case events.Perceived(time, percept):
            felt = [f"{name.title()}_{time}" for name in sensed(percept)]
            return [("TELL", ", ".join(felt) or Span(f"nothing perceived at {time}", "dim"))]
        case events.Told(_, facts):
            written = [f.sentence for f in facts if isinstance(f.sentence, Formula)]
            literals = [formula_text(sentence) for sentence in written if sentence.size < 3]
            longer: list[Text] = [formula_text(s) for s in written if s.size >= 3]
            return [("TELL", text) for text in (*longer, join(", ", literals)) if text]
        case events.Asked(square, pit, wumpus):
            answers = [
                Span(f"{name}?", "warn")
                if value is None
                else Span(name, "bad")
                if value
                else Span(f"¬{name}", "good")
                for name, value in ((f"P{square.key}", pit), (f"W{square.key}", wumpus))
            ]
            return [("ASK", join("  ", answers))]
        case events.Forgot(_, squares):
            return [("LOSE", Span(wording.pit_disjunction(squares), "strike"))]
    return []


def registers(state: Story, event: Event | None, size: Size) -> Picture:
    """The picture of the circuit agent's registers, with those just set lit."""
    now = state.seen[-1].situation if state.seen else state.game.now
    fresh = {(event.kind, s) for s in event.squares} if isinstance(event, events.Latched) else set()
    kinds = sorted((kind for kind, _ in LAYERS), key=lambda kind: "BSPW".index(kind[-1]))
    squares = sorted({now.square, *(square for _, square in state.bits)})

    def lamp(kind: str, square: Square) -> Span:
        if (kind, square) not in state.bits:
            return Span("·", "dim")
        return Span("●", "focus" if (kind, square) in fresh else "good")

    rows: list[list[Text]] = [
        [Span(str(s), "bold" if s == now.square else ""), *(lamp(kind, s) for kind in kinds)]
        for s in squares
    ]
    on = [
        f"L{now.square.key}",
        f"Facing{now.facing.name.title()}",
        *(["HaveGold"] if now.have_gold else []),
    ]
    head = line(join("  ", ([Span("● ", "good"), name] for name in on)))
    lines = [head, *table(rows, ["K( )", *kinds], "<" + ">" * 8, 1 + (size.width > 33))]
    focus = min((square for _, square in fresh), default=now.square)
    return Picture(lines, row=2 + squares.index(focus), header=2)
