"""An index of clauses that finds subsets, supersets and clashes with a few operations on bits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from engine.limits import check_limits
from engine.logic.clauses import Clause, Literal
from engine.masks import bits


class ClauseIndex:
    """Finds the clauses that subsume a clause, are subsumed by it or clash with it.

    A set of clauses is an integer, with bit n set for clause number n.
    """

    def __init__(self) -> None:
        self.alive = 0
        self._clauses: dict[int, Clause] = {}
        self._empty = 0
        self._holding: defaultdict[Literal, int] = defaultdict(int)

    def add(self, number: int, clause: Clause) -> None:
        self.alive |= 1 << number
        self._empty |= (not clause) << number
        self._clauses[number] = clause
        for literal in clause:
            self._holding[literal] |= 1 << number

    def subsets(self, clause: Clause) -> int:
        inside, outside, sharing = set(clause), 0, self._empty
        for literal in clause:
            sharing |= self._holding[literal]
        sharing &= self.alive
        if sharing.bit_count() < len(self._holding):  # quicker when there are many symbols
            return sum(1 << n for n in bits(sharing) if inside.issuperset(self._clauses[n]))
        for literal, holders in self._holding.items():
            if literal not in inside:
                outside |= holders
        return self.alive & ~outside

    def supersets(self, clause: Clause) -> int:
        found = self.alive
        for literal in clause:
            found &= self._holding[literal]
        return found

    def clashing(self, clause: Clause) -> int:
        found = 0
        for literal in clause:
            found |= self._holding[-literal]
        return found & self.alive


def without_subsumed(clauses: Sequence[Clause]) -> list[Clause]:
    """Of equal clauses, the first stays."""
    index = ClauseIndex()
    for number, clause in enumerate(clauses):
        index.add(number, clause)
    kept = set()
    for number in sorted(range(len(clauses)), key=lambda number: len(clauses[number])):
        check_limits()
        if index.alive & 1 << number:
            index.alive &= ~index.supersets(clauses[number])
            kept.add(number)
    return [clause for number, clause in enumerate(clauses) if number in kept]
