"""AC-4: count each value's supports once, and from then on only subtract.

A support is an allowed combination, so constraints on any number of variables are covered.
"""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Iterable

from engine.csp.consistency.domains import Shrinking, numbered_parts
from engine.csp.consistency.events import Counted, Removed, Withdrawn
from engine.csp.events import ArcId
from engine.csp.outcome import CspOutcome
from engine.csp.problem import CSP, Binding, Value, combinations, combinations_of
from engine.events import Run, Steps
from engine.limits import Refused, check_limits

MAX_COMBINATIONS = 500_000


def require_countable(csp: CSP) -> None:
    """Refuse a problem with too many combinations for AC-4 to list."""
    if (
        sum(combinations_of(csp.domains, p.scope) for _, p in numbered_parts(csp))
        > MAX_COMBINATIONS
    ):
        cause = f"AC-4 would list more than the limit of {MAX_COMBINATIONS:,} combinations"
        raise Refused(cause, "Use --algorithm ac3 or bounds, which keep no such lists.")


def ac4(csp: CSP, run: Run) -> Steps[CspOutcome]:
    require_countable(csp)
    return (yield from _Supports(csp, run).propagate())


class _Supports(Shrinking):
    def __init__(self, csp: CSP, run: Run) -> None:
        super().__init__(csp, run)
        self.counters: dict[ArcId, Counter[Value]] = {}
        self.rows: list[list[tuple[ArcId, Value]] | None] = []  # None once withdrawn
        self.rows_with: defaultdict[Binding, list[int]] = defaultdict(list)
        self.removed: deque[Binding] = deque()

    def propagate(self) -> Steps[CspOutcome]:
        yield from self.node_consistency()
        if self.alive:
            yield from self._count()
        for arc in self.counters:
            yield from self._drop(arc, self.domains[arc.variable])
        while self.alive and self.removed:
            check_limits()
            yield from self._withdraw(*self.removed.popleft())
        return (yield from self.conclude())

    def _count(self) -> Steps[None]:
        for number, part in numbered_parts(self.csp):
            if len(part.scope) < 2:
                continue
            check_limits()
            arcs = [ArcId(x, tuple(y for y in part.scope if y != x), number) for x in part.scope]
            self.counters |= {arc: Counter() for arc in arcs}
            self.run.stats["checks"] += combinations_of(self.domains, part.scope)
            for values in filter(part.holds, combinations([self.domains[x] for x in part.scope])):
                row = list(zip(arcs, values, strict=True))
                for arc, value in row:
                    self.counters[arc][value] += 1
                    self.rows_with[arc.variable, value].append(len(self.rows))
                self.rows.append(row)
            for arc in arcs if self.run.watching else ():
                yield Counted(
                    arc, tuple((v, self.counters[arc][v]) for v in self.domains[arc.variable])
                )

    def _drop(self, arc: ArcId, suspects: Iterable[Value]) -> Steps[None]:
        left = self.domains[arc.variable]
        gone = tuple(v for v in suspects if not self.counters[arc][v] and v in left)
        if gone and self.alive:
            self.removed += [(arc.variable, value) for value in gone]
            yield from self.remove(Removed(arc.variable, arc.constraint, arc.others, gone))

    def _withdraw(self, variable: str, value: Value) -> Steps[None]:
        lowered: dict[ArcId, dict[Value, None]] = {}
        for number in self.rows_with[variable, value]:
            for arc, other in self.rows[number] or ():
                if arc.variable != variable and other in self.domains[arc.variable]:
                    self.counters[arc][other] -= 1
                    self.run.stats["decrements"] += 1
                    lowered.setdefault(arc, {})[other] = None
            self.rows[number] = None
        if self.run.watching:
            counts = ((arc, v, self.counters[arc][v]) for arc, vs in lowered.items() for v in vs)
            yield Withdrawn(variable, value, tuple(counts))
        for arc, values in lowered.items():
            yield from self._drop(arc, values)
