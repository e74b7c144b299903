"""The shape of a grid, and a position on it. Cells count from 0, row by row; digits from 1."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache
from math import isqrt
from typing import Literal, NamedTuple, TypeAlias

from engine.masks import bits, mask_of

Grid: TypeAlias = tuple[int, ...]  # a digit for each cell, or 0
BOXES = {4: (2, 2), 6: (2, 3), 9: (3, 3), 16: (4, 4), 25: (5, 5)}  # size to height and width


class Candidate(NamedTuple):
    """A digit in a cell, as one possibility."""

    cell: int
    digit: int


class Unit(NamedTuple):
    """A row, a column or a box: cells that must hold each digit once."""

    kind: Literal["row", "column", "box"]
    number: int  # from 0


class Need(NamedTuple):
    """What the rules ask for exactly once: a digit for a cell, or a place for a digit in a unit."""

    kind: Literal["cell", "row", "column", "box"]
    number: int  # of the cell or the unit
    digit: int = 0

    @property
    def unit(self) -> Unit:
        return _UNITS[self[:2]]


_UNITS: dict[tuple[str, int], Unit] = {
    (kind, number): Unit(kind, number)
    for kind in ("row", "column", "box")
    for number in range(max(BOXES))
}


@lru_cache(4096)
def listed(mask: int) -> tuple[int, ...]:
    """`bits`, remembered: a step changes little, so the same masks come up again and again."""
    return tuple(bits(mask))


class Shape:
    """The geometry of one size of grid: its units, and which cells share them."""

    def __init__(self, size: int) -> None:
        self.size, self.area = size, size * size
        self.box_height, self.box_width = height, width = BOXES[size]
        self.digits = range(1, size + 1)
        self.units_of = [
            (Unit("box", r // height * height + c // width), Unit("row", r), Unit("column", c))
            for r in range(size)
            for c in range(size)
        ]
        self.cells: dict[Unit, list[int]] = {
            self.units_of[0][kind]._replace(number=number): []
            for kind in range(3)
            for number in range(size)
        }  # boxes first, where people look first
        for cell, units in enumerate(self.units_of):
            for unit in units:
                self.cells[unit].append(cell)
        self.masks = {unit: mask_of(cells) for unit, cells in self.cells.items()}
        self.needs_of = lru_cache(4096)(self._needs_of)
        self.masks_of = [[self.masks[unit] for unit in units] for units in self.units_of]
        self.peers = [
            (box | row | column) ^ (1 << cell)
            for cell, (box, row, column) in enumerate(self.masks_of)
        ]

    @cached_property
    def candidates(self) -> list[list[Candidate]]:
        """By digit and cell. Looking one up is far quicker than making it."""
        return [[Candidate(cell, d) for cell in range(self.area)] for d in range(self.size + 1)]

    @cached_property
    def needs(self) -> list[Need]:
        places = (Need(*unit, digit) for unit in self.cells for digit in self.digits)
        return [*(Need("cell", cell) for cell in range(self.area)), *places]

    def options(self, need: Need) -> list[Candidate]:
        """Every candidate that would meet the need, on an empty grid."""
        if need.kind == "cell":
            return [of_digit[need.number] for of_digit in self.candidates[1:]]
        return list(map(self.candidates[need.digit].__getitem__, self.cells[need.unit]))

    def option(self, need: Need, way: int) -> Candidate:
        """The candidate for one bit of `Position.ways`."""
        if need.kind == "cell":
            return self.candidates[way][need.number]
        return self.candidates[need.digit][way]

    def _needs_of(self, candidate: Candidate) -> tuple[Need, ...]:
        cell, digit = candidate
        return Need("cell", cell), *(Need(*unit, digit) for unit in self.units_of[cell])

    def shared(self, first: int, second: int) -> list[Unit]:
        """The units that hold both cells, lines before the box."""
        box, row, column = self.units_of[first]
        return [unit for unit in (row, column, box) if unit in self.units_of[second]]

    def name(self, cell: int) -> str:
        row, column = divmod(cell, self.size)
        return f"{chr(ord('A') + row)}{column + 1}"

    def rows(self, grid: Sequence[int]) -> list[list[int]]:
        return [list(grid[start : start + self.size]) for start in range(0, self.area, self.size)]


@cache
def shape_of_size(size: int) -> Shape:
    return Shape(size)


def shape_of(grid: Sequence[int]) -> Shape:
    return shape_of_size(isqrt(len(grid)))


def filled(grid: Sequence[int]) -> list[Candidate]:
    """The digits that are written in the grid, as candidates."""
    return [Candidate(cell, digit) for cell, digit in enumerate(grid) if digit]


def is_solution(solution: Sequence[int], givens: Sequence[int]) -> bool:
    shape = shape_of(givens)
    every = set(shape.digits)
    return all(solution[cell] == digit for cell, digit in enumerate(givens) if digit) and all(
        {solution[cell] for cell in cells} == every for cells in shape.cells.values()
    )


class Position:
    """The digits written so far, and the pencil marks of the empty cells, kept both ways round."""

    def __init__(self, grid: Sequence[int]) -> None:
        self.shape = shape = shape_of(grid)
        self.grid = list(grid)
        empty = mask_of(cell for cell, digit in enumerate(grid) if not digit)
        self.places = [0, *[empty] * shape.size]  # for each digit, a mask of cells
        for cell, digit in filled(grid):
            self.places[digit] &= ~shape.peers[cell]
        self.marks = [0] * shape.area  # for each cell, a mask of digits
        for digit in shape.digits:
            for cell in bits(self.places[digit]):
                self.marks[cell] |= 1 << digit

    def copy(self) -> Position:
        other = object.__new__(Position)
        other.shape, other.grid = self.shape, self.grid.copy()
        other.places, other.marks = self.places.copy(), self.marks.copy()
        return other

    def __contains__(self, candidate: Candidate) -> bool:
        return bool(self.marks[candidate.cell] >> candidate.digit & 1)

    @property
    def solved(self) -> bool:
        return 0 not in self.grid

    def candidates(self) -> list[Candidate]:
        return [c for cell, marks in enumerate(self.marks) if marks for c in self.inside(cell)]

    def eliminated(self) -> list[Candidate]:
        """The candidates that are gone although no digit in the grid rules them out."""
        pairs = enumerate(zip(Position(self.grid).marks, self.marks, strict=True))
        return [Candidate(cell, d) for cell, (legal, left) in pairs for d in bits(legal & ~left)]

    def options(self, need: Need) -> list[Candidate]:
        """The candidates that could still meet the need."""
        if need.kind == "cell":
            return self.inside(need.number)
        return self.within(self.shape.masks[need.unit], need.digit)

    def ways(self, need: Need) -> int:
        """The same as a mask, of digits for a cell and of cells for a unit."""
        if need.kind == "cell":
            return self.marks[need.number]
        return self.places[need.digit] & self.shape.masks[need.unit]

    def inside(self, cell: int, digits: int = -1) -> list[Candidate]:
        """The cell's candidates, among a mask of digits."""
        candidates = self.shape.candidates
        return [candidates[digit][cell] for digit in listed(self.marks[cell] & digits)]

    def within(self, cells: int, digit: int) -> list[Candidate]:
        """The digit's candidates, among a mask of cells."""
        cells &= self.places[digit]
        return list(map(self.shape.candidates[digit].__getitem__, listed(cells))) if cells else []

    def rivals(self, candidate: Candidate) -> list[Candidate]:
        """The candidates that cannot hold if this one does."""
        cell, digit = candidate
        return self.inside(cell, ~(1 << digit)) + self.within(self.shape.peers[cell], digit)

    def remove(self, candidates: Iterable[Candidate]) -> None:
        marks, places = self.marks, self.places
        for cell, digit in candidates:
            marks[cell] &= ~(1 << digit)
            places[digit] &= ~(1 << cell)

    def place(self, candidate: Candidate) -> list[Candidate]:
        """Write the digit. The result is its rivals, which are now gone."""
        rivals = self.rivals(candidate)
        self.remove([candidate, *rivals])
        self.grid[candidate.cell] = candidate.digit
        return rivals
