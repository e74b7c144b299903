"""The cave as the explorer knows it, with the true cave on request."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from engine.wumpus.grid import Heading, Square
from engine.wumpus.world import Cave, Observation, Percept, Situation
from tutor.draw.layout import Pane
from tutor.draw.text import Line, Size, Span, Text, join, line, styled, width
from tutor.families.grid.board import SMALL, Scale, Tile, board_pane, draw_board

SCALES = (Scale(15, 6), Scale(13, 5), Scale(9, 3), Scale(7, 2), Scale(5, 1), *SMALL)
ARROWS = {Heading.EAST: "▶", Heading.NORTH: "▲", Heading.WEST: "◀", Heading.SOUTH: "▼"}
AGENT = "bold fg:black bg:cyan"
FOG = Span("░", "border")
STYLES = {
    "OK": "bold good", "P?": "warn", "W?": "warn", "P!": "bold bad", "W!": "bold bad", "?": "warn",
    "Wx": "dim", "pit": "bold fg:brown", "wumpus": "bold fg:purple", "gold": "bold warn",
    "breeze": "accent", "stench": "note", "glitter": "bold warn", "bump": "bad", "scream": "bad",
}  # fmt: skip
ART = {
    "wumpus": ("\\,,,,,/", "( O O )", "/VVVVV\\"),
    "dead": (" ,,,,, ", "( x x )", " ~~~~~ "),
    "pit": (" ▄▄▀▀▀▄▄ ", "█  ░░░  █", " ▀▀▄▄▄▀▀ "),
    "gold": ("✦  ▄  ✦", "  ▄█▄  ", " ▀▀▀▀▀ "),
    "breeze": ("≈ ≈  ", " ≈ ≈ ", "  ≈ ≈"),
    "stench": (") ) )", "( ( (", ") ) )"),
}
LEGEND = "P pit  W wumpus  ? maybe  ! proved"


def felt_in(seen: Iterable[Observation]) -> dict[Square, Percept]:
    """The latest percept in each square that was visited."""
    return {observation.situation.square: observation.percept for observation in seen}


def sensed(percept: Percept) -> list[str]:
    return [name for name, felt in percept._asdict().items() if felt]


def labels(pit: bool | None, wumpus: bool | None, alive: bool, draughty: bool = True) -> list[str]:
    """For a square on the frontier. `draughty`: a breeze beside it is still remembered."""
    if pit is False and (wumpus is False or not alive):
        return ["OK"]
    found = ["P!" if pit else "P?" if draughty else "?"] if pit is not False else []
    return found + (["W!" if wumpus else "W?"] if alive and wumpus is not False else [])


def contents(cave: Cave, square: Square) -> list[str]:
    there = square == cave.wumpus, square in cave.pits, square in cave.gold
    return [name for name, here in zip(("wumpus", "pit", "gold"), there, strict=True) if here]


def _words(names: Sequence[str], length: int, upper: bool = False) -> Line:
    """In full if there is room, or else by their initials."""
    whole = join(" ", (Span(n.upper() if upper else n, STYLES[n]) for n in names))
    if width(whole) <= length:
        return whole
    gap = " " if 2 * len(names) <= length + 1 else ""
    return join(gap, (Span(name[0].upper(), STYLES[name]) for name in names))


def _art(name: str) -> list[Text]:
    return [Span(row, STYLES.get(name, "dim")) for row in ART[name]]


@dataclass
class CaveChart:
    """A cave as it is to be drawn: the agent, the percepts, the marks and the route."""

    cave: Cave
    now: Situation | None = None
    felt: Mapping[Square, Percept] = field(default_factory=dict)
    marks: Mapping[Square, Sequence[str]] = field(default_factory=dict)  # OK, P?, W! and so on
    notes: Mapping[Square, Text] = field(default_factory=dict)
    lights: Mapping[Square, str] = field(default_factory=dict)
    route: Collection[Square] = ()
    others: Mapping[Square, str] = field(default_factory=dict)  # agents in a model, as arrows
    revealed: bool = False

    def pane(self, room: Size, note: str = "") -> Pane:
        centre = next(iter(self.lights), self.now.square if self.now else self.cave.floor.start)
        return board_pane("Cave", self.cave.floor, room, SCALES, self.tile, centre, note)

    def lines(self, size: Size) -> Sequence[Line]:
        return draw_board(self.cave.floor, size, SCALES, self.tile)

    def tile(self, square: Square, scale: Scale) -> Tile:
        now, percept = self.now, self.felt.get(square)
        if not (
            self.revealed or percept or self.marks.get(square) or (now and now.square == square)
        ):
            gap = [] if scale.ruled else [Span("░" * (scale.width - 1) + " ", FOG.style)]
            return Tile(gap, FOG, self.lights.get(square, ""))
        arrow = ARROWS[now.facing] if now and now.square == square else self.others.get(square, "")
        dead = bool(now and self.cave.fate(now) and now.square == square)
        things = contents(self.cave, square) if self.revealed or dead else []
        if percept and percept.glitter and "gold" not in things:
            things.append("gold")
        if now and now.have_gold and percept and "gold" in things:
            things.remove("gold")
        senses = [name for name in ("breeze", "stench") if percept and getattr(percept, name)]
        marks = self.marks.get(square, ()) if not arrow else ()
        light = "clash" if dead else self.lights.get(square, "")
        who: Text = (
            Span(("✗" if dead else arrow).center(min(3, scale.width)), AGENT) if arrow else ""
        )
        step = Span("•", "bold accent") if square in self.route else Span("·", "dim")
        if self.felt and not percept and square not in self.route:
            step = Span("" if scale.ruled else "░", "border")
        if scale.height == 1:
            rows = [self._brief(square, scale.width, "✗" if dead else arrow, things, senses, marks)]
            return Tile(rows if width(rows) else [step], light=light)
        alive = now.wumpus_alive if now else True
        title = join(" ", [Span(mark, STYLES[mark]) for mark in marks])
        what = _words(things, scale.width - width([who, title]) - bool(who or title), upper=True)
        what = what if alive or "wumpus" not in things else styled(what, "strike")
        under = self.notes.get(square) or _words(senses, scale.width)
        if things and (who or title) and not under:
            under, what = _words(things, scale.width, upper=True), []
        top = join(" ", [part for part in (who, title, what) if part])
        top = top or line(step if percept or square in self.route else "")
        if scale.height < 5:
            return Tile([top, under], light=light)
        proved = [name for name in ("wumpus", "pit") if f"{name[0].upper()}!" in marks]
        shown = [*things, *proved]
        if arrow and not dead:
            picture: list[Text] = [Span(row, "bold accent") for row in ("o", "/|\\", "/ \\")]
        elif shown:
            picture = _art("dead" if shown[0] == "wumpus" and not alive else shown[0])
        else:
            picture = [join(" ", parts) for parts in zip(*map(_art, senses), strict=True)]
        return Tile([*picture, top, under], light=light)

    def _brief(
        self,
        square: Square,
        length: int,
        arrow: str,
        things: Sequence[str],
        senses: Sequence[str],
        marks: Sequence[str],
    ) -> Text:
        who = Span(arrow, AGENT)
        if things:
            return [who, *(Span(name[0].upper(), STYLES[name]) for name in things)]
        if marks:
            whole = [Span(mark, STYLES[mark]) for mark in marks]
            return whole if width(whole) <= length else max(whole, key=lambda s: "!" in s.text)
        if not arrow and (note := self.notes.get(square)) and width(note) <= length:
            return note
        return [who, *(Span(name[0], STYLES[name]) for name in senses)]


def status(now: Situation, percept: Percept | None, score: int, has_wumpus: bool) -> list[Text]:
    """The lines that say what the agent senses and holds, and its score."""
    senses = [Span(name, STYLES[name]) for name in sensed(percept)] if percept else []
    held = [Span("arrow")] if now.have_arrow else []
    if now.have_gold:
        held.append(Span("gold", STYLES["gold"]))
    slain = Span("  wumpus dead" if has_wumpus and not now.wumpus_alive else "", "good")
    return [
        [
            Span(f"{now.square} {ARROWS[now.facing]} {now.facing!s:<6}", "bold"),
            Span(" score ", "dim"),
            Span(f"{score:,}", "bold good" if score > 0 else "bold"),
        ],
        [Span("senses ", "dim"), join(" ", senses) or ("nothing" if percept else Span("…", "dim"))],
        [Span("holds  ", "dim"), join(", ", held) or "nothing", slain],
    ]
