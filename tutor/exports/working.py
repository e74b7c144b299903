"""The steps of a solution, streamed for any format to write."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from engine.events import Detail, Event, Run
from engine.limits import Refused, check_limits
from tutor.draw.glyphs import on_paper
from tutor.draw.layout import FRAME, Layout, Pane, panes
from tutor.draw.text import Size, Text, plain, without_advice
from tutor.registry.options import SEED, choice
from tutor.study.puzzle import Puzzle

DETAIL = choice("detail", "How many steps to show.", ("normal", "outline", "fine"))
PAGE = Size(80, 24)
MAX_BOARD_ROWS = 200


class Step(NamedTuple):
    """An event that is shown at the chosen detail, with its number and its words."""

    number: int
    event: Event
    sentence: str


class Working:
    """`state` follows `steps`, so once they have run it is the final one."""

    def __init__(self, puzzle: Puzzle, detail: Detail, most: int | None = None) -> None:
        self.puzzle, self.detail, self.most = puzzle, detail, most
        self.algorithm = puzzle.watched
        self.view = puzzle.topic.view(puzzle.problem, self.algorithm.name, puzzle.settings)
        self.state: Any = self.view.start()
        self.event: Event | None = None
        self.ledger: list[list[Text]] = []  # the table that courses ask for, if the view keeps one
        self.title = f"{puzzle.topic.card.title}: {puzzle.name}, {self.algorithm.title}"
        self.introduction = without_advice(self.view.tell(self.state, None))

    def steps(self) -> Iterator[Step]:
        number = 0
        for event in self.view.steps(Run(watching=True, seed=self.puzzle.settings[SEED])):
            check_limits()
            if len(self.ledger) < MAX_BOARD_ROWS:
                self.ledger += self.view.ledger_rows(self.state, event, self.ledger)
            self.view.apply(self.state, event)
            self.event = event
            if event.detail <= self.detail:
                number += 1
                if self.most is not None and number > self.most:
                    cause = f"the solution has more steps than the limit of {self.most:,}"
                    raise Refused(cause, "Choose less detail, or stream it with tutor explain.")
                yield Step(number, event, without_advice(self.view.tell(self.state, event)))

    def board(self) -> list[str]:
        """As it stands after the steps run so far."""
        shared = [Pane(title, lambda size: []) for title in ("Algorithm", "Steps")]
        return printed_board(lambda room: self.view.scene(self.state, self.event, room, shared))


def printed_board(scene: Callable[[Size], Layout]) -> list[str]:
    """The first pane of a screen, whole and without colour."""
    with on_paper():
        size = Size(PAGE.width - FRAME.width, PAGE.height - FRAME.height)
        rows = list(map(plain, panes(scene(PAGE))[0].picture(size).lines))
    return [*rows[:MAX_BOARD_ROWS], plain("…")] if len(rows) > MAX_BOARD_ROWS else rows
