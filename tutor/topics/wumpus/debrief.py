"""The panes beside the game: its keys, the coach's journal and the debrief."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import prod
from typing import NamedTuple

from engine.events import Run, finish
from engine.wumpus.agents import KnowledgeAgent, live
from engine.wumpus.grid import Square
from engine.wumpus.routes import distances
from engine.wumpus.world import GOLD, Cave, Game, entrance
from tutor.draw.layout import Pane, Picture
from tutor.draw.table import table
from tutor.draw.text import Line, Size, Span, Text, line, wrap
from tutor.families.grid.reasons import percent
from tutor.topics.wumpus.wording import out_of_reach

RIVALS_UP_TO = 64  # squares; in a larger cave the agents would keep the player waiting
KINDS = {
    "safe": ("provably safe", "good"),
    "forced": ("forced gamble", "warn"),
    "needless": ("needless risk", "bad"),
}
OUTCOMES = {"won": "gold", "left": "no gold", "fell": "died", "eaten": "died"}


class JudgedStep(NamedTuple):
    """A step into a new square, with the coach's verdict and the risk that it ran."""

    square: Square
    kind: str
    danger: Fraction


def key_pane(controls: Sequence[tuple[str, str]]) -> Pane:
    keys = [*controls, ("i", "show what can be proved"), ("v", "peek at the true cave")]
    scoring = f"Gold +{GOLD}, death -{GOLD}, each action -1, the arrow -10."

    def draw(size: Size) -> list[Line]:
        rows: list[list[Text]] = [[Span(key, "key"), what] for key, what in keys]
        return [*table(rows, gap=1), [], *wrap(Span(scoring, "dim"), size.width)]

    return Pane("Keys", draw, size=12)


def _step_rows(steps: Sequence[JudgedStep]) -> list[Line]:
    rows: list[list[Text]] = [
        [str(square), Span(*KINDS[kind]), percent(danger) if danger else ""]
        for square, kind, danger in steps
    ]
    return table(rows)


def journal(steps: Sequence[JudgedStep]) -> Pane:
    """The pane that lists the coach's verdicts during the game."""

    def draw(size: Size) -> Picture:
        empty = wrap(Span("Each step into a new square is judged here.", "dim"), size.width)
        return Picture(_step_rows(steps[-size.height :]) or empty)

    return Pane("Coach", draw)


@lru_cache(maxsize=4)
def _rivals(cave: Cave) -> list[list[Text]]:
    rows: list[list[Text]] = []
    if len(cave.floor.squares) <= RIVALS_UP_TO:
        for name, bold in (("hybrid agent", True), ("cautious agent", False)):
            run = Run()
            game = finish(live(cave, KnowledgeAgent(cave.floor, run, shoots=bold, risk=bold), run))
            rows.append([name, f"{game.score:,}", Span(OUTCOMES[game.outcome], "dim")])
    return rows


def debrief(game: Game, steps: Sequence[JudgedStep], peeked: bool) -> Pane:
    """The pane that sums a finished game up, with the risks that were taken."""
    kinds = Counter(step.kind for step in steps)
    risks = [step for step in steps if step.danger]
    if kinds["needless"]:
        lesson = (
            "Explore every provably safe square before you gamble, and stop once you have the gold."
        )
    elif game.outcome in ("fell", "eaten"):
        lesson = "Logic had run out, so that was a gamble lost and not a faulty proof."
    elif risks:
        lesson = "You gambled only when logic had run out."
    else:
        lesson = "Every step you took was provably safe." if steps else "You did not explore."
    if risks:
        lesson += (
            f" Your chance of surviving it all was {percent(prod(1 - s.danger for s in risks))}."
        )
    shortest = distances(game.cave).to_go.get(entrance(game.cave.floor))
    best = f"With a map, a win takes {shortest} actions." if shortest else out_of_reach(game.cave)

    def draw(size: Size) -> list[Line]:
        you: list[Text] = [
            Span("you (peeked)" if peeked else "you", "bold"),
            Span(f"{game.score:,}", "bold"),
            OUTCOMES[game.outcome],
        ]
        tally: list[list[Text]] = [[Span(*KINDS[kind]), str(kinds[kind])] for kind in KINDS]
        return [
            *table([you, *_rivals(game.cave)], align="<>"),
            [],
            *table(tally, align="<>"),
            [],
            *wrap(f"{lesson} {best}", size.width),
            *([[], line(Span("Your risks", "dim")), *_step_rows(risks)] if risks else []),
        ]

    return Pane("Debrief", draw)
