"""Path consistency by PC-2. A wider constraint counts for the pairs that it allows."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import combinations
from math import comb
from typing import TypeAlias

from engine.csp.consistency.domains import Shrinking, numbered_parts, without
from engine.csp.consistency.events import PairsRemoved, PathKept, Unpaired
from engine.csp.outcome import CspOutcome
from engine.csp.problem import CSP, Value, combinations_of
from engine.csp.problem import combinations as rows_of
from engine.events import Run, Steps
from engine.limits import Refused, check_limits

MAX_WORK = 3_000_000
Pair: TypeAlias = tuple[Value, Value]
Path: TypeAlias = tuple[str, str, str]  # left, right and the variable between them
# For two variables, either way round: what each value of the first allows the second.
Relations: TypeAlias = dict[tuple[str, str], dict[Value, frozenset[Value]]]


def require_small(csp: CSP) -> None:
    """Refuse a problem that is too large for PC-2."""
    count, widest = len(csp.domains), max(map(len, csp.domains.values()), default=0)
    rows = sum(combinations_of(csp.domains, part.scope) for _, part in numbered_parts(csp))
    if rows + 3 * comb(count, 3) * widest**2 > MAX_WORK:
        cause = f"the paths and their pairs of values number more than the limit of {MAX_WORK:,}"
        raise Refused(cause, "Use a smaller problem, or --algorithm ac3.")


def relations(csp: CSP) -> Relations:
    """Two variables that share no constraint are left out: every pair is allowed."""
    found: Relations = {}
    for _, part in numbered_parts(csp):
        rows = list(filter(part.holds, rows_of([csp.domains[x] for x in part.scope])))
        for (i, x), (j, y) in combinations(enumerate(part.scope), 2):
            pairs = {(row[i], row[j]) for row in rows}
            every = rows_of([csp.domains[x], csp.domains[y]])
            forbid(found, csp, x, y, [(a, b) for a, b in every if (a, b) not in pairs])
    return found


def forbid(found: Relations, csp: CSP, left: str, right: str, pairs: list[Pair]) -> None:
    """Replaces the two tables instead of changing them, so copies of `found` stay as they were."""
    for x, y, turned in ((left, right, pairs), (right, left, [(b, a) for a, b in pairs])):
        table = found.get((x, y)) or dict.fromkeys(csp.domains[x], frozenset(csp.domains[y]))
        gone: dict[Value, list[Value]] = {}
        for a, b in turned:
            gone.setdefault(a, []).append(b)
        found[x, y] = {a: allowed.difference(gone.get(a, ())) for a, allowed in table.items()}


def pc2(csp: CSP, run: Run) -> Steps[CspOutcome]:
    require_small(csp)
    return (yield from _Paths(csp, run).propagate())


class _Paths(Shrinking):
    def __init__(self, csp: CSP, run: Run) -> None:
        super().__init__(csp, run)
        self.relations = relations(csp)
        self.rank = {variable: n for n, variable in enumerate(csp.variables)}
        self.queue: deque[Path] = deque()
        self.waiting: set[Path] = set()

    def propagate(self) -> Steps[CspOutcome]:
        yield from self.node_consistency()
        paths = [
            (x, y, via) for via in self.csp.variables for x, y in combinations(self._near(via), 2)
        ]
        # Triangles come first: they are where the constraints as written can tighten.
        self._enqueue(iter(sorted(paths, key=lambda path: path[:2] not in self.relations)))
        yield from self._drop_unpaired(list(self.relations))
        while self.alive and self.queue:
            check_limits()
            self.waiting.remove(path := self.queue.popleft())
            yield from self._revise(*path)
        return (yield from self.conclude())

    def _near(self, variable: str) -> list[str]:
        """A path with an unconstrained leg removes nothing once every value has a partner."""
        return [x for x in self.csp.variables if (variable, x) in self.relations]

    def _enqueue(self, paths: Iterator[Path]) -> None:
        for x, y, via in paths:
            path = (x, y, via) if self.rank[x] < self.rank[y] else (y, x, via)
            if x != y and path not in self.waiting:
                self.queue.append(path)
                self.waiting.add(path)

    def _revise(self, left: str, right: str, via: str) -> Steps[None]:
        direct, middle = self.relations.get((left, right)), frozenset(self.domains[via])
        from_left, from_right = self.relations[left, via], self.relations[right, via]
        self.run.stats["paths"] += 1
        pairs = [
            (a, b)
            for a in self.domains[left]
            for b in self.domains[right]
            if (direct is None or b in direct[a])
            and middle.isdisjoint(from_left[a] & from_right[b])
        ]
        if self.run.watching:
            yield (
                PairsRemoved(left, right, via, tuple(pairs))
                if pairs
                else PathKept(left, right, via)
            )
        if pairs:
            self.run.stats["pairs"] += len(pairs)
            forbid(self.relations, self.csp, left, right, pairs)
            for x, y in ((left, right), (right, left)):
                self._enqueue((x, other, y) for other in self._near(y))
            yield from self._drop_unpaired([(left, right), (right, left)])

    def _drop_unpaired(self, arcs: list[tuple[str, str]]) -> Steps[None]:
        for x, y in arcs:
            paired = [
                a
                for a in self.domains[x]
                if not self.relations[x, y][a].isdisjoint(self.domains[y])
            ]
            if self.alive and (gone := without(self.domains[x], paired)):
                yield from self.remove(Unpaired(x, None, (y,), gone))
                arcs += [(other, x) for other in self._near(x)]
                self._enqueue((a, b, x) for a, b in combinations(self._near(x), 2))
