"""The steps of solving by reasoning."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from engine.events import Conclusion, Detail, Event
from engine.sudoku.grid import Candidate, Grid, Need, Position, Unit


class Placed(Event):
    """The candidate is the last way to meet the need. Its rivals go."""

    technique: str
    candidate: Candidate
    need: Need
    removed: tuple[Candidate, ...]


class Eliminated(Event):
    """A technique removes candidates.

    `pattern` is every way left to meet `needs`, and none of them leaves room for `removed`.
    """

    detail = Detail.OUTLINE
    decision = True
    technique: str
    removed: tuple[Candidate, ...]
    needs: tuple[Need, ...]
    pattern: tuple[Candidate, ...]
    units: tuple[Unit, ...] = ()  # that the pattern takes up
    sides: tuple[tuple[Candidate, ...], ...] = ()  # two colours, or two ends: one side is true


class Missed(Event):
    """No technique of the family applies, so a harder one is tried."""

    detail = Detail.FINE
    family: str


class Loss(NamedTuple):
    """A candidate that is ruled out within an argument, and what ruled it out."""

    candidate: Candidate
    cause: Candidate | None  # a rival that holds; None if it was supposed false, or refuted


class Supposed(Event):
    """Opens an argument. Nothing is written in the grid until it closes."""

    technique: str
    candidate: Candidate
    holds: bool


class Followed(Event):
    """Under the suppositions the need has lost its other candidates, so this one holds."""

    candidate: Candidate
    need: Need
    losses: tuple[Loss, ...]


class Contradicted(Event):
    """The need has lost every candidate, which refutes the newest supposition."""

    supposition: Candidate
    need: Need
    losses: tuple[Loss, ...]


class Solved(Conclusion):
    """Every cell is filled, and since each step was forced, there is no other solution."""


class Ambiguous(Conclusion):
    """The techniques can do no more, and the puzzle has at least these two solutions."""

    first: Grid
    second: Grid


class Impossible(Conclusion):
    """These givens cannot all stand, though they can without any one of them."""

    givens: tuple[Candidate, ...]


class Stuck(Conclusion):
    """There is one solution, but the next step needs a longer argument than the limit."""

    gave_up = True


Link: TypeAlias = Supposed | Followed | Contradicted


class Deduction(NamedTuple):
    """One use of a technique: a digit placed or marks removed, with any argument for it."""

    step: Placed | Eliminated
    links: tuple[Link, ...] = ()  # the argument that leads up to it

    def apply(self, position: Position) -> None:
        if isinstance(self.step, Placed):
            position.place(self.step.candidate)
        else:
            position.remove(self.step.removed)


def elimination(
    position: Position,
    technique: str,
    removed: list[Candidate],
    needs: list[Need],
    units: tuple[Unit, ...] = (),
    sides: tuple[tuple[Candidate, ...], ...] = (),
) -> Eliminated:
    """The event for removing candidates, with its pattern read from the position."""
    distinct = tuple(dict.fromkeys(needs))
    pattern = dict.fromkeys(option for need in distinct for option in position.options(need))
    return Eliminated(technique, tuple(sorted(removed)), distinct, tuple(pattern), units, sides)
