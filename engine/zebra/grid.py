"""The elimination grid, and the deductions that fill it in."""

from __future__ import annotations

from abc import ABC, abstractmethod
from copy import copy
from typing import Any, Literal, NamedTuple, Self, TypeAlias

from engine.zebra.puzzle import Zebra

Rule: TypeAlias = Literal[
    "clue",  # one clue, and marks already made
    "last-house",  # an item has one house left
    "last-item",  # a house has one item of a category left
    "one-each",  # the crosses that come with a tick
    "carried",  # in a logic grid: what goes with an item shares its marks
    "no-overlap",  # in a logic grid: two items have no option of a third category in common
    "leap",  # a student's mark that is true, but several steps away
    "supposed",
    "refuted",  # the opposite was supposed, and failed
    "broken-clue",  # this and the rest are contradictions
    "no-house",
    "no-item",
    "torn",  # in a logic grid: two items that go together have opposite marks
]


class Mark(NamedTuple):
    """A tick, or if it does not hold, a cross."""

    item: str
    house: Any  # its number; in a logic grid, an item of a later category
    holds: bool = True

    def __neg__(self) -> Mark:
        return Mark(self.item, self.house, not self.holds)


class Deduction(NamedTuple):
    """Ticks or crosses that follow, with the rule, clue and earlier marks that give them."""

    rule: Rule
    marks: tuple[Mark, ...]  # one tick, or crosses; none for a contradiction
    grounds: tuple[Mark, ...] = ()
    clue: int | None = None  # its position among the constraints
    steps: tuple[Deduction, ...] = ()  # of a refutation: from supposition to contradiction

    @property
    def size(self) -> tuple[bool, int, bool]:
        """Clues, then marks, that it rests on. Between equals a tick comes before a cross."""
        crosses = bool(self.marks) and not self.marks[0].holds
        return self.clue is not None, len(self.grounds), crosses


class Marks(ABC):
    """The ticks and crosses made so far, each with its reason."""

    def __init__(self, puzzle: Zebra) -> None:
        self.puzzle = puzzle
        self.placed: dict[str, int] = {}
        self.reasons: dict[Mark, Deduction] = {}

    def copy(self) -> Self:
        other = copy(self)
        vars(other).update({k: v.copy() for k, v in vars(self).items() if isinstance(v, dict)})
        return other

    def __contains__(self, mark: Mark) -> bool:
        return mark in self.reasons

    @property
    def full(self) -> bool:
        return len(self.placed) == len(self.puzzle.category)

    @abstractmethod
    def apply(self, deduction: Deduction) -> None:
        """A tick also crosses out the rest of its row and column."""

    @abstractmethod
    def undecided(self) -> list[Mark]:
        """A tick for each open cell. Those with the fewest rivals come first."""


class Grid(Marks):
    """The ticks and crosses of a puzzle that sets items against houses."""

    def __init__(self, puzzle: Zebra) -> None:
        super().__init__(puzzle)
        self.open = dict.fromkeys(puzzle.category, tuple(puzzle.houses))  # not crossed out

    def undecided(self) -> list[Mark]:
        items = sorted(
            (x for x in self.open if x not in self.placed), key=lambda x: len(self.open[x])
        )
        return [Mark(item, house) for item in items for house in self.open[item]]

    def rivals(self, item: str) -> list[str]:
        """The other items of its category."""
        return [x for x in self.puzzle.categories[self.puzzle.category[item]] if x != item]

    def apply(self, deduction: Deduction) -> None:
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
