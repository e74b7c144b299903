"""The elimination grid, and the deductions that fill it in."""

from __future__ import annotations

from copy import copy
from typing import Literal, NamedTuple, TypeAlias

from engine.zebra.puzzle import Zebra

Rule: TypeAlias = Literal[
    "clue",  # one clue, and marks already made
    "last-house",  # an item has one house left
    "last-item",  # a house has one item of a category left
    "one-each",  # the crosses that come with a tick
    "leap",  # a student's mark that is true, but several steps away
    "supposed",
    "refuted",  # the opposite was supposed, and failed
    "broken-clue",  # this and the next two are contradictions
    "no-house",
    "no-item",
]


class Mark(NamedTuple):
    """A tick, or if it does not hold, a cross."""

    item: str
    house: int
    holds: bool = True

    def __neg__(self) -> Mark:
        return Mark(self.item, self.house, not self.holds)


class Deduction(NamedTuple):
    rule: Rule
    marks: tuple[Mark, ...]  # one tick, or crosses of one item; none for a contradiction
    grounds: tuple[Mark, ...] = ()
    clue: int | None = None  # its position among the constraints
    steps: tuple[Deduction, ...] = ()  # of a refutation: from supposition to contradiction

    @property
    def size(self) -> tuple[bool, int, bool]:
        """Clues, then marks, that it rests on. Between equals a tick comes before a cross."""
        crosses = bool(self.marks) and not self.marks[0].holds
        return self.clue is not None, len(self.grounds), crosses


class Grid:
    def __init__(self, puzzle: Zebra) -> None:
        self.puzzle = puzzle
        self.open = dict.fromkeys(puzzle.category, tuple(puzzle.houses))  # not crossed out
        self.placed: dict[str, int] = {}
        self.reasons: dict[Mark, Deduction] = {}  # for every mark on the grid

    def copy(self) -> Grid:
        other = copy(self)
        other.open, other.placed = self.open.copy(), self.placed.copy()
        other.reasons = self.reasons.copy()
        return other

    def __contains__(self, mark: Mark) -> bool:
        return mark in self.reasons

    @property
    def full(self) -> bool:
        return len(self.placed) == len(self.open)

    def rivals(self, item: str) -> list[str]:
        """The other items of its category."""
        return [x for x in self.puzzle.categories[self.puzzle.category[item]] if x != item]

    def apply(self, deduction: Deduction) -> None:
        """A tick also crosses out the rest of its row and column."""
        for mark in deduction.marks:
            self.reasons[mark] = deduction
            item, house, holds = mark
            if not holds:
                self._cross(item, house)
                continue
            self.placed[item] = house
            row = [Mark(item, other, False) for other in self.open[item] if other != house]
            column = [Mark(x, house, False) for x in self.rivals(item) if house in self.open[x]]
            for cross in (*row, *column):
                self.reasons[cross] = Deduction("one-each", (cross,), (mark,))
                self._cross(cross.item, cross.house)

    def _cross(self, item: str, house: int) -> None:
        self.open[item] = tuple(other for other in self.open[item] if other != house)
