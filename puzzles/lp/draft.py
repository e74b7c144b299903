"""A program while it is being read, in any of its formats."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from engine.lp.program import ZERO, Program, Row, Terms, limit
from puzzles.text.source import Source

INFINITE = 10**20  # solvers' files write a missing bound as this or more
MAX_TERMS = 200_000


class LpDraft:
    """Bounds are kept apart until the end, as a later line may change one."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.variables: dict[str, None] = {}
        self.objective: Terms | None = None
        self.constant, self.maximize, self.name = ZERO, False, ""
        self.rows: list[Row] = []
        self.lower: dict[str, Fraction | None] = {}  # None for no bound; 0 if it is not here
        self.upper: dict[str, Fraction | None] = {}
        self.integers: set[str] = set()

    def mention(self, names: Iterable[str]) -> None:
        """Record variables, which keep the order in which they are first met."""
        self.variables.update(dict.fromkeys(names))

    def binary(self, name: str) -> None:
        """Make the variable a whole number from 0 to 1."""
        self.integers.add(name)
        self.lower[name], self.upper[name] = ZERO, Fraction(1)

    def count(self, terms: int, line: int) -> None:
        """Refuse the program, at this line, if it has too many terms."""
        if terms > MAX_TERMS:
            raise self.source.error(
                f"the program is over the limit of {MAX_TERMS:,} terms", "", line
            )

    def program(self, story: str = "") -> Program:
        """The finished program, in which bounds other than 0 have become rows."""
        rows, free = list(self.rows), set()
        for x in self.variables:
            low, high = self.lower.get(x, ZERO), self.upper.get(x)
            if low is None or low < 0:
                free.add(x)
            if low is not None and low == high:
                rows.append(limit(x, "=", low))
                continue
            if low and low > -INFINITE:
                rows.append(limit(x, ">=", low))
            if high is not None and high < INFINITE:
                rows.append(limit(x, "<=", high))
        names = (self.name, "z", "P", "objective", "the objective")
        return Program(
            tuple(self.variables),
            {x: factor for x, factor in (self.objective or {}).items() if factor},
            self.maximize,
            tuple(rows),
            frozenset(free),
            frozenset(self.integers),
            self.constant,
            next(name for name in names if name and name not in self.variables),
            story,
        )
