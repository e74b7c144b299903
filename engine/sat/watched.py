"""Unit propagation with two watched literals, and the trail that it extends."""

from __future__ import annotations

from engine.events import Event
from engine.sat import events


class Propagator:
    """The clauses and the trail of CDCL.

    A clause is a list whose first two literals are watched.

    Once propagation is done, a watched literal is false only in a clause that is true. A clause
    that is the reason for a literal has that literal first.
    """

    def __init__(self, variables: int, watching: bool) -> None:
        self.value: list[bool | None] = [None] * (2 * variables + 1)  # by literal
        self.watchers: list[list[list[int]]] = [[] for _ in self.value]  # by literal
        self.level = [0] * len(self.value)  # by false literal, as are the reasons
        self.reason: list[list[int] | None] = [None] * len(self.value)
        self.trail: list[int] = []
        self.starts: list[int] = []  # where on the trail each decision is
        self.head = 0  # the trail before this has been propagated
        self.propagations = 0
        self.numbers: dict[int, int] = {}  # each clause's position, by its identity
        self.log: list[Event] | None = [] if watching else None

    def attach(self, clause: list[int], number: int) -> None:
        self.numbers[id(clause)] = number
        if len(clause) > 1:
            self.watchers[clause[0]].append(clause)
            self.watchers[clause[1]].append(clause)

    def detach(self, clauses: list[list[int]]) -> None:
        for clause in clauses:
            del self.numbers[id(clause)]
        for literal in {literal for clause in clauses for literal in clause[:2]}:
            self.watchers[literal] = [c for c in self.watchers[literal] if id(c) in self.numbers]

    def number(self, clause: list[int]) -> int:
        return self.numbers[id(clause)]

    def assign(self, literal: int, reason: list[int] | None) -> None:
        """Without a reason it is a decision, which opens a level."""
        if reason is None:
            self.starts.append(len(self.trail))
        else:
            self.propagations += 1
            if self.log is not None:
                self.log.append(events.Propagated(literal, self.number(reason)))
        self.value[literal], self.value[-literal] = True, False
        self.level[-literal], self.reason[-literal] = len(self.starts), reason
        self.trail.append(literal)

    def undo(self, level: int) -> list[int]:
        """Return to the end of `level`. The result is the literals taken off the trail."""
        value, start = self.value, self.starts[level]
        undone = self.trail[start:]
        for literal in undone:
            value[literal] = value[-literal] = None
        del self.trail[start:], self.starts[level:]
        self.head = start
        return undone

    def propagate(self) -> list[int] | None:
        """Assign all that is forced, or stop at a false clause and return it."""
        value, watchers, trail, log = self.value, self.watchers, self.trail, self.log
        while self.head < len(trail):
            false = -trail[self.head]
            self.head += 1
            visiting = iter(watchers[false])
            staying: list[list[int]] = []
            watchers[false] = staying
            for clause in visiting:
                other = clause[0]
                if other == false:
                    other = clause[0] = clause[1]
                    clause[1] = false
                if value[other]:
                    staying.append(clause)
                    continue
                for literal in clause:
                    if value[literal] is not False and literal != other:
                        clause[clause.index(literal)] = false
                        clause[1] = literal
                        watchers[literal].append(clause)
                        if log is not None:
                            log.append(events.WatchMoved(self.number(clause), false, literal))
                        break
                else:
                    staying.append(clause)
                    if value[other] is False:
                        staying += visiting
                        return clause
                    self.assign(other, clause)
        return None
