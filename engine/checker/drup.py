"""Checks a DRUP refutation: denying each added clause must propagate to a conflict."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from engine.checker import require
from engine.limits import check_limits


def check_drup(clauses: Iterable[Sequence[int]], proof: Iterable[str]) -> None:
    """`proof` is the lines of a DRUP file."""
    database = _Database()
    for given in clauses:
        database.add(given)
    for line in proof:
        check_limits()
        words = line.split()
        require(words[-1:] == ["0"], "a line does not end in 0", line)
        clause = [int(word) for word in words[words[0] == "d" : -1]]
        if words[0] == "d":
            require(database.delete(clause), "there is no such clause to delete", line)
            continue
        require(database.refutes([-x for x in clause]), "the clause does not follow", line)
        if not clause:
            return
        database.add(clause)
    require(False, "the proof never reaches the empty clause")


class _Database:
    """Each clause is looked at only when one of its first two literals turns false."""

    def __init__(self) -> None:
        self.copies: defaultdict[frozenset[int], list[list[int]]] = defaultdict(list)
        self.short: list[list[int]] = []
        self.waiting: defaultdict[int, list[list[int]]] = defaultdict(list)

    def _homes(self, clause: list[int]) -> list[list[list[int]]]:
        return [self.waiting[x] for x in clause[:2]] if len(clause) > 1 else [self.short]

    def add(self, literals: Sequence[int]) -> None:
        clause = list(dict.fromkeys(literals))
        self.copies[frozenset(clause)].append(clause)
        for home in self._homes(clause):
            home.append(clause)

    def delete(self, literals: Sequence[int]) -> bool:
        if not (copies := self.copies[frozenset(literals)]):
            return False
        clause = copies.pop()
        for home in self._homes(clause):
            home[:] = [other for other in home if other is not clause]
        return True

    def refutes(self, assumed: list[int]) -> bool:
        queue = [*assumed, *(x for clause in self.short for x in clause)]
        false = {-x for x in queue}
        if not all(self.short) or not false.isdisjoint(queue):
            return True
        for literal in queue:
            visiting, self.waiting[-literal] = self.waiting[-literal], []
            for done, clause in enumerate(visiting, 1):
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                for place in range(2, 2 if -clause[0] in false else len(clause)):
                    if clause[place] not in false:
                        clause[1], clause[place] = clause[place], clause[1]
                        break
                self.waiting[clause[1]].append(clause)
                if clause[1] in false and -clause[0] not in false:
                    if clause[0] in false:
                        self.waiting[-literal] += visiting[done:]
                        return True
                    queue.append(clause[0])
                    false.add(-clause[0])
        return False
