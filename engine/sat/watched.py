"""Unit propagation with two watched literals, and the trail that it extends."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeAlias

from engine.events import Event
from engine.limits import check_limits
from engine.sat import events
from engine.sat.cnf import Clause


class Literal:
    """What the solver knows of one literal. Attributes are much quicker to read than lists."""

    __slots__ = ("level", "negation", "number", "reason", "symbol", "value", "watchers")
    negation: Literal

    def __init__(self, number: int) -> None:
        self.number, self.symbol = number, abs(number)
        self.value: bool | None = None
        self.watchers: list[WatchedClause] = []
        # These two hold while it is false: when, and by which clause, its negation was set.
        self.level = 0
        self.reason: WatchedClause | None = None


WatchedClause: TypeAlias = list[Literal]


def written(literals: Iterable[Literal]) -> Clause:
    """As events and proofs give them."""
    return tuple([literal.number for literal in literals])


class Propagator:
    """The assignment and the clauses. A clause is a list whose first two literals are watched.

    Once propagation is done, a watched literal is false only in a clause that is true. A clause
    that is the reason for a literal has that literal first.
    """

    def __init__(self, symbols: Iterable[int], watching: bool) -> None:
        self.literals: dict[int, Literal] = {}
        for symbol in symbols:
            if not symbol & 0xFFF:
                check_limits()
            true, false = Literal(symbol), Literal(-symbol)
            true.negation, false.negation = false, true
            self.literals[symbol], self.literals[-symbol] = true, false
        self.trail: list[Literal] = []
        self.starts: list[int] = []  # where on the trail each decision is
        self.head = 0  # the trail before this has been propagated
        self.propagations = 0
        self.numbers: dict[int, int] = {}  # each clause's position, by its identity
        self.log: list[Event] | None = [] if watching else None

    def attach(self, clause: WatchedClause, number: int) -> None:
        self.numbers[id(clause)] = number
        if len(clause) > 1:
            clause[0].watchers.append(clause)
            clause[1].watchers.append(clause)

    def detach(self, clauses: list[WatchedClause]) -> None:
        numbers = self.numbers
        for clause in clauses:
            del numbers[id(clause)]
        for literal in {literal for clause in clauses for literal in clause[:2]}:
            literal.watchers = [clause for clause in literal.watchers if id(clause) in numbers]

    def number(self, clause: WatchedClause) -> int:
        return self.numbers[id(clause)]

    def assign(self, literal: Literal, reason: WatchedClause | None) -> None:
        """Without a reason it is a decision, which opens a level."""
        if reason is None:
            self.starts.append(len(self.trail))
        else:
            self.propagations += 1
            if self.log is not None:
                self.log.append(events.Propagated(literal.number, self.number(reason)))
        false = literal.negation
        literal.value, false.value = True, False
        false.level, false.reason = len(self.starts), reason
        self.trail.append(literal)

    def undo(self, level: int) -> list[Literal]:
        """Return to the end of `level`. The result is the literals taken off the trail."""
        start = self.starts[level]
        undone = self.trail[start:]
        for literal in undone:
            literal.value = literal.negation.value = None
        del self.trail[start:], self.starts[level:]
        self.head = start
        return undone

    def propagate(self) -> WatchedClause | None:
        """Assign all that is forced, or stop at a false clause and return it.

        The solver lives in this loop, so it does the work of `assign` itself.
        """
        trail, log, level, known = self.trail, self.log, len(self.starts), len(self.trail)
        fresh = trail[self.head :]
        for true in fresh:
            false = true.negation
            visiting = iter(false.watchers)
            staying = false.watchers = []
            for clause in visiting:
                other = clause[0]
                if other is false:
                    other = clause[0] = clause[1]
                    clause[1] = false
                if other.value:
                    staying.append(clause)
                    continue
                place = 0
                for literal in clause:
                    if literal.value is not False and place:
                        clause[place] = false
                        clause[1] = literal
                        literal.watchers.append(clause)
                        if log is not None:
                            moved = self.number(clause), false.number, literal.number
                            log.append(events.WatchMoved(*moved))
                        break
                    place += 1  # noqa: SIM113 (enumerate is slower)
                else:
                    staying.append(clause)
                    if other.value is False:
                        staying += visiting
                        self._extend(fresh, known)
                        return clause
                    lost = other.negation
                    other.value, lost.value = True, False
                    lost.level, lost.reason = level, clause
                    fresh.append(other)
                    if log is not None:
                        log.append(events.Propagated(other.number, self.number(clause)))
        self._extend(fresh, known)
        return None

    def _extend(self, fresh: list[Literal], known: int) -> None:
        self.trail[self.head :] = fresh
        self.head = len(self.trail)
        self.propagations += self.head - known
