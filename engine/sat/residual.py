"""What is left of the clauses under a partial assignment."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from typing import Self

from engine.sat.cnf import CNF


class Residual:
    """The clauses under a partial assignment that can be extended and undone.

    A clause is open while none of its literals is true. Updates cost only what they touch.
    """

    def __init__(self, cnf: CNF) -> None:
        self.cnf = cnf
        self.trail: list[int] = []
        self.value: list[bool | None] = [None] * (2 * cnf.variables + 1)  # by literal
        self.true_in = [0] * len(cnf.clauses)
        self.not_false_in = list(map(len, cnf.clauses))
        self.open_with = list(map(len, cnf.occurrences))  # by literal
        self.open = len(cnf.clauses)
        self.units = {number for number, size in enumerate(self.not_false_in) if size == 1}
        self.false = {number for number, size in enumerate(self.not_false_in) if not size}
        self._maybe_pure = set(cnf.symbols)  # holds every pure symbol

    def copy(self) -> Self:
        other = copy(self)
        for name, value in vars(self).items():
            if isinstance(value, list | set | dict):
                setattr(other, name, value.copy())
        return other

    def assign(self, literal: int) -> None:
        self.trail.append(literal)
        self.value[literal], self.value[-literal] = True, False
        true_in, open_with, clauses = self.true_in, self.open_with, self.cnf.clauses
        for number in self.cnf.occurrences[literal]:
            true_in[number] += 1
            if true_in[number] == 1:
                self.open -= 1
                self.units.discard(number)
                for other in clauses[number]:
                    open_with[other] -= 1
                    if not open_with[other]:
                        self._maybe_pure.add(abs(other))
        self._resize(-literal, -1)

    def undo(self, length: int) -> None:
        """Cut the trail to this length."""
        true_in, open_with, clauses = self.true_in, self.open_with, self.cnf.clauses
        while len(self.trail) > length:
            literal = self.trail.pop()
            self.value[literal] = self.value[-literal] = None
            self._maybe_pure.add(abs(literal))
            self._resize(-literal, 1)
            for number in self.cnf.occurrences[literal]:
                true_in[number] -= 1
                if not true_in[number]:
                    self.open += 1
                    if self.not_false_in[number] == 1:
                        self.units.add(number)
                    for other in clauses[number]:
                        open_with[other] += 1
                        if open_with[other] == 1:
                            self._maybe_pure.add(abs(other))

    def _resize(self, literal: int, change: int) -> None:
        sizes, true_in = self.not_false_in, self.true_in
        for number in self.cnf.occurrences[literal]:
            before = sizes[number]
            after = sizes[number] = before + change
            if not true_in[number]:
                if before < 2:
                    (self.units if before else self.false).remove(number)
                if after < 2:
                    (self.units if after else self.false).add(number)

    def unassigned(self, literals: Iterable[int]) -> list[int]:
        value = self.value
        return [literal for literal in literals if value[literal] is None]

    def open_clauses(self, literal: int) -> list[int]:
        return [number for number in self.cnf.occurrences[literal] if not self.true_in[number]]

    def matters(self, symbol: int) -> bool:
        """Whether it is unassigned and in an open clause."""
        return self.value[symbol] is None and self.open_with[symbol] + self.open_with[-symbol] > 0

    def is_pure(self, literal: int) -> bool:
        return self.matters(literal) and not self.open_with[-literal]

    def first_pure(self) -> int | None:
        is_pure = self.is_pure
        self._maybe_pure = {s for s in self._maybe_pure if is_pure(s) or is_pure(-s)}
        symbol = min(self._maybe_pure, default=None)
        return symbol if symbol is None or is_pure(symbol) else -symbol

    def components(self, symbols: Iterable[int]) -> list[list[int]]:
        """The symbols that matter, in groups that share no open clause."""
        waiting = dict.fromkeys(filter(self.matters, symbols))
        groups = []
        for first in list(waiting):
            if first not in waiting:
                continue
            del waiting[first]
            group = [first]
            for symbol in group:
                for number in self.open_clauses(symbol) + self.open_clauses(-symbol):
                    for other in map(abs, self.cnf.clauses[number]):
                        if other in waiting:
                            del waiting[other]
                            group.append(other)
            groups.append(sorted(group))
        return groups
