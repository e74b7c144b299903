"""A complete assignment, with the make and break count of every symbol kept up to date."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy

from engine.limits import check_limits
from engine.sat.cnf import CNF


class Scores:
    """Flipping a symbol makes `makes` false clauses true, and `breaks` true clauses false.

    A flip costs only the clauses that hold the symbol, however many others there are.
    """

    def __init__(self, cnf: CNF, true: Iterable[int]) -> None:
        self.cnf = cnf
        self.literal = [-symbol for symbol in range(cnf.variables + 1)]  # the true one, by symbol
        for symbol in true:
            self.literal[symbol] = symbol
        self.makes = [0] * (cnf.variables + 1)
        self.breaks = [0] * (cnf.variables + 1)
        self.false: list[int] = []  # in no order, so that one can be removed at once
        self._place: dict[int, int] = {}  # of each clause in `false`
        self._count = [0] * len(cnf.clauses)  # of true literals
        self._xor = [0] * len(cnf.clauses)  # of their symbols: with one left, that symbol
        holding = set(self.literal)
        for number, clause in enumerate(cnf.clauses):
            if not number & 0xFFF:
                check_limits()
            for literal in clause:
                if literal in holding:
                    self._count[number] += 1
                    self._xor[number] ^= abs(literal)
                    if -literal in clause:
                        self._count[number] += 2  # a tautology can never be broken
            if not self._count[number]:
                self._falsify(number)
            elif self._count[number] == 1:
                self.breaks[self._xor[number]] += 1

    def copy(self) -> Scores:
        other = copy(self)
        vars(other).update({k: v.copy() for k, v in vars(self).items() if k != "cnf"})
        return other

    def holds(self, literal: int) -> bool:
        return self.literal[abs(literal)] == literal

    def gain(self, symbol: int) -> int:
        return self.makes[symbol] - self.breaks[symbol]

    def made(self, symbol: int) -> list[int]:
        """The clauses that `makes` counts."""
        return [n for n in self.cnf.occurrences[-self.literal[symbol]] if not self._count[n]]

    def broken(self, symbol: int) -> list[int]:
        """The clauses that `breaks` counts."""
        return [n for n in self.cnf.occurrences[self.literal[symbol]] if self._count[n] == 1]

    def flip(self, symbol: int) -> None:
        count, xor, breaks = self._count, self._xor, self.breaks
        literal = self.literal[symbol] = -self.literal[symbol]
        for number in self.cnf.occurrences[literal]:
            before = count[number]
            count[number] = before + 1
            if not before:
                self._satisfy(number)
                breaks[symbol] += 1
            elif before == 1:
                breaks[xor[number]] -= 1
            xor[number] ^= symbol
        for number in self.cnf.occurrences[-literal]:
            after = count[number] = count[number] - 1
            xor[number] ^= symbol
            if not after:
                self._falsify(number)
                breaks[symbol] -= 1
            elif after == 1:
                breaks[xor[number]] += 1

    def _falsify(self, number: int) -> None:
        self._place[number] = len(self.false)
        self.false.append(number)
        for literal in self.cnf.clauses[number]:
            self.makes[abs(literal)] += 1

    def _satisfy(self, number: int) -> None:
        place, last = self._place.pop(number), self.false.pop()
        if last != number:
            self.false[place], self._place[last] = last, place
        for literal in self.cnf.clauses[number]:
            self.makes[abs(literal)] -= 1
