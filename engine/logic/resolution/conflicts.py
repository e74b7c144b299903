"""Finding a refutation by assuming, propagating and resolving back from each conflict.

A learned clause is a chain of resolutions. Only the chains are kept during the search; the
clauses along them are worked out afterwards, for those that the empty clause needs.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from random import Random
from typing import NamedTuple

from engine.limits import check_limits

RESTART = 100  # conflicts
DECAY = 0.93


class Chain(NamedTuple):
    """A run of resolutions, each on the result of the last.

    Clauses are known by position: the given ones, then the learned ones.
    """

    start: int
    links: list[tuple[int, int]]  # a literal of the clause so far, and a clause with its negation


class Refuter:
    """Finds a resolution proof by clause learning.

    The clauses must be unsatisfiable, with no empty clause, tautology or repeated literal.
    """

    def __init__(self, clauses: Sequence[Sequence[int]], random: Random) -> None:
        self.clauses = [list(clause) for clause in clauses]
        self.chains: dict[int, Chain] = {}
        self.watches: defaultdict[int, list[int]] = defaultdict(list)
        self.true: set[int] = set()
        self.trail: list[int] = []
        self.head = 0  # the trail is propagated up to here
        self.levels: list[int] = []  # where each assumption is in the trail
        self.level: dict[int, int] = {}  # by true literal, as are the reasons
        self.reason: dict[int, int] = {}
        self.activity: defaultdict[int, float] = defaultdict(float)
        self.bump = 1.0
        for clause in clauses:
            for literal in clause:
                self.activity[abs(literal)] += random.random() / 2 ** min(len(clause), 50)
        self.phase = {symbol: random.choice((symbol, -symbol)) for symbol in self.activity}

    def refute(self, most_conflicts: int) -> dict[int, Chain] | None:
        """The chain of each learned clause, the empty one last; None if it takes too long."""
        conflict = None
        for position, clause in enumerate(self.clauses):
            if len(clause) > 1:
                self._watch(position)
            elif -clause[0] in self.true:
                conflict = position
            elif clause[0] not in self.true:
                self._assign(clause[0], position)
        while len(self.chains) < most_conflicts:
            check_limits()
            conflict = self._propagate() if conflict is None else conflict
            if conflict is None:
                self._assume()
                continue
            learned = self._analyze(conflict)
            if not learned:
                return self.chains
            conflict = None
            self._undo(self.level[-learned[1]] if learned[1:] else 0)
            if learned[1:]:
                self._watch(len(self.clauses) - 1)
            self._assign(learned[0], len(self.clauses) - 1)
            if len(self.chains) % RESTART == 0:
                self._undo(0)
                for symbol in self.activity:
                    self.activity[symbol] /= self.bump
                self.bump = 1.0
        return None

    def _watch(self, position: int) -> None:
        for literal in self.clauses[position][:2]:
            self.watches[literal].append(position)

    def _assign(self, literal: int, reason: int) -> None:
        self.true.add(literal)
        self.trail.append(literal)
        self.level[literal], self.reason[literal] = len(self.levels), reason

    def _assume(self) -> None:
        free = (s for s in self.activity if s not in self.true and -s not in self.true)
        self.levels.append(len(self.trail))
        self._assign(self.phase[max(free, key=self.activity.__getitem__)], -1)

    def _undo(self, level: int) -> None:
        if level < len(self.levels):
            self.head = self.levels[level]
            for literal in self.trail[self.head :]:
                self.true.remove(literal)
                self.phase[abs(literal)] = literal
            del self.trail[self.head :], self.levels[level:]

    def _propagate(self) -> int | None:
        true, watches, clauses = self.true, self.watches, self.clauses
        while self.head < len(self.trail):
            false = -self.trail[self.head]
            self.head += 1
            waiting, watches[false] = iter(watches[false]), []
            staying = watches[false]
            for position in waiting:
                clause = clauses[position]
                if clause[0] == false:
                    clause[0], clause[1] = clause[1], false
                if clause[0] in true:
                    staying.append(position)
                    continue
                for place in range(2, len(clause)):
                    if -clause[place] not in true:
                        clause[1], clause[place] = clause[place], false
                        watches[clause[1]].append(position)
                        break
                else:
                    staying.append(position)
                    if -clause[0] in true:
                        staying += waiting
                        return position
                    self._assign(clause[0], position)
        return None

    def _analyze(self, conflict: int) -> list[int]:
        """Resolve until one literal of this level is left; with nothing assumed, until none is."""
        level, depth = self.level, len(self.levels)
        clause = dict.fromkeys(self.clauses[conflict])
        here = sum(level[-literal] == depth for literal in clause)
        links = []
        for true in reversed(self.trail):
            if -true not in clause or (depth and here == 1 and level[true] == depth):
                continue
            if (reason := self.reason[true]) < 0:
                continue
            fresh = [a for a in self.clauses[reason] if a != true and a not in clause]
            if level[true] < depth and fresh:
                continue  # an earlier literal goes only if that makes the clause shorter
            here += sum(level[-literal] == depth for literal in fresh) - (level[true] == depth)
            del clause[-true]
            clause.update(dict.fromkeys(fresh))
            links.append((-true, reason))
            self.activity[abs(true)] += self.bump
        for literal in clause:
            self.activity[abs(literal)] += self.bump
        self.bump /= DECAY
        self.chains[len(self.clauses)] = Chain(conflict, links)
        self.clauses.append(sorted(clause, key=lambda literal: -level[-literal]))
        return self.clauses[-1]
