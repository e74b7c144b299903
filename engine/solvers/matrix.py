"""A mixed-integer program as plain numbers, to be sent to HiGHS."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import fsum, inf
from typing import TypeAlias

MatrixRow: TypeAlias = tuple[Mapping[int, float], float, float]
Arcs: TypeAlias = Mapping[tuple[int, int], int]  # the column of each, with cities from 0

# HiGHS drops entries below 1e-9, rejects those above 1e15, and meets a row only to 1e-7.
SMALLEST, LARGEST = Fraction(1, 10**8), 10**12


def fits_floats(numbers: Iterable[Fraction | int]) -> bool:
    """Whether HiGHS would take each as it is, and none for zero or infinity."""
    return all(not n or SMALLEST <= n <= LARGEST or -LARGEST <= n <= -SMALLEST for n in numbers)


class Matrix:
    """Minimise `costs`, with every column and row between its two ends."""

    def __init__(self) -> None:
        self.columns: list[tuple[float, float, bool]] = []
        self.rows: list[MatrixRow] = []
        self.costs: Mapping[int, float] = {}
        self.circuits: list[tuple[int, Arcs]] = []  # each with its number of cities
        self.whole_costs = False  # whether every solution costs a whole number

    def column(self, low: float, high: float, whole: bool = True) -> int:
        """Adds one, and gives its place."""
        self.columns.append((low, high, whole))
        return len(self.columns) - 1

    def row(self, terms: Mapping[int, float], low: float = -inf, high: float = inf) -> None:
        self.rows.append((terms, low, high))

    def around(self, origin: Sequence[int]) -> Matrix:
        """The same program, with each column measured from its place in `origin`."""
        moved = Matrix()
        moved.costs, moved.whole_costs = self.costs, self.whole_costs
        for (low, high, whole), start in zip(self.columns, origin, strict=True):
            moved.column(low - start, high - start, whole)
        for terms, low, high in self.rows:
            used = weighted(terms, origin)
            moved.row(terms, low - used, high - used)
        return moved


def weighted(terms: Mapping[int, float], values: Sequence[float]) -> float:
    """What a row or the costs come to at these values."""
    return fsum(factor * values[column] for column, factor in terms.items())
