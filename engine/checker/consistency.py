"""Verifies traces of the further propagators, splitting and branch and bound, by enumeration."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from engine.checker import require, require_one_ending
from engine.checker.csp import solutions
from engine.csp import events as search
from engine.csp.consistency import events
from engine.csp.problem import CSP, Assignment, Constraint, Value, Worth
from engine.events import Event


def check_narrowing(csp: CSP, trace: Sequence[Event]) -> None:
    require_one_ending(trace)
    replay = _Replay(csp)
    for event in trace:
        replay.check(event)


class _Replay:
    def __init__(self, csp: CSP) -> None:
        self.csp = csp
        self.wanted = solutions(csp)  # not yet found, and better than the best
        self.total = len(self.wanted)
        self.domains = {
            x: sorted(d) if all(isinstance(v, int) for v in d) else list(d)
            for x, d in csp.domains.items()
        }
        self.later: list[tuple[str, dict[str, list[Value]]]] = []
        self.best: Worth | None = None
        self.parts = [part for whole in csp.constraints for part in whole.parts()]
        self.lost: set[frozenset[tuple[str, Value]]] = set()

    def check(self, event: Event) -> None:
        match event:
            case events.Tightened(variable, kept=kept):
                self._narrow(event, self._run(variable, kept))
            case events.Removed(variable, values=values):
                require(set(values) <= set(self.domains[variable]), "gone already", event)
                self._narrow(event, [v for v in self.domains[variable] if v not in values])
            case search.WipedOut(variable):
                require(not self.domains[variable], "values are left", event)
            case events.Counted(arc, counts):
                rows = list(self._rows(self._part(arc.constraint, arc.variable, *arc.others)))
                true = [(v, sum(r[arc.variable] == v for r in rows)) for v, _ in counts]
                require(list(counts) == true, "wrong counts", event)
            case events.Withdrawn(variable, value):
                require(value not in self.domains[variable], "not removed", event)
            case events.PairsRemoved(left, right, via, pairs):
                for a, b in pairs:
                    ways = (
                        self._pair(left, a, via, c) and self._pair(right, b, via, c)
                        for c in self.domains[via]
                    )
                    require(not any(ways), "the pair has a path", event)
                self.lost |= {frozenset({(left, a), (right, b)}) for a, b in pairs}
            case events.Matched(scope, matching):
                require(all(v in self.domains[x] for x, v in matching), "not a value", event)
                require(len({v for _, v in matching}) == len(matching), "a value twice", event)
                rows_ = product(*(self.domains[x] for x in scope))
                require(len(matching) == max(len(set(row)) for row in rows_), "small", event)
            case events.Tallied(scope, values):
                require(not values or set(values) == self._union(scope), "miscounted", event)
            case events.Outnumbered(variables, values):
                require(self._apart(variables), "they may be equal", event)
                require(set(values) == self._union(variables), "miscounted", event)
                require(len(values) < len(variables), "there are enough", event)
            case events.Split(variable, first, second):
                one, two = self._run(variable, first), self._run(variable, second)
                require(self.domains[variable] in (one + two, two + one), "not a split", event)
                self.later.append((variable, {**self.domains, variable: two}))
                self.domains[variable] = one
            case events.Resumed(variable):
                require(not self._here(), "leaves a solution behind", event)
                waiting, self.domains = self.later.pop()
                require(waiting == variable, "the wrong split", event)
            case events.Bounded(bound) | events.Cut(bound):
                require(bound is None or not self._beating(self._here(), bound), "beaten", event)
                require(isinstance(event, events.Bounded) or not self._here(), "cut", event)
            case search.Found() | search.Solved() | events.Improved():
                self._found(event)
            case events.Optimal(value):
                require(value == self.best and not self.wanted, "not the optimum", event)
            case search.Exhausted(count):
                require(count == self.total and not self.wanted, "solutions were missed", event)
            case _:
                require(
                    isinstance(event, events.Stable | events.PathKept | search.Reduced),
                    "unknown",
                    event,
                )

    def _found(self, event: Event) -> None:
        require(all(len(values) == 1 for values in self.domains.values()), "open", event)
        row = {variable: values[0] for variable, values in self.domains.items()}
        require(row in self.wanted, "not a new or better solution", event)
        self.wanted.remove(row)
        if isinstance(event, events.Improved):
            objective = self.csp.objective
            require(objective and objective.value(row) == event.value, "wrong value", event)
            self.best, self.wanted = event.value, self._beating(self.wanted, event.value)

    def _narrow(self, event: events.Narrowed, kept: list[Value]) -> None:
        variable, before = event.variable, len(self._here())
        gone = [value for value in self.domains[variable] if value not in kept]
        require(gone, "removes nothing", event)
        if isinstance(event, events.Crowded):
            require(self._apart((variable, *event.others)), "they may be equal", event)
            require(set(gone) <= set(event.taken) == self._union(event.others), "taken", event)
            require(len(event.taken) == len(event.others), "a value to spare", event)
        elif isinstance(event, events.Unpaired):
            pairs = product(gone, self.domains[event.others[0]])
            require(
                not any(self._pair(variable, a, event.others[0], b) for a, b in pairs),
                "paired",
                event,
            )
        elif event.constraint is not None and not isinstance(event, events.Circular):
            rows = self._rows(self._part(event.constraint, variable, *event.others))
            require(not any(row[variable] in gone for row in rows), "supported", event)
        self.domains[variable] = kept
        require(len(self._here()) == before, "loses a solution", event)

    def _run(self, variable: str, ends: events.Ends | None) -> list[Value]:
        values = self.domains[variable]
        return values[values.index(ends[0]) : values.index(ends[1]) + 1] if ends else []

    def _here(self) -> list[Assignment]:
        return [r for r in self.wanted if all(v in self.domains[x] for x, v in r.items())]

    def _beating(self, rows: list[Assignment], value: Worth) -> list[Assignment]:
        objective = self.csp.objective
        assert objective is not None
        sign = 1 if objective.maximize else -1
        return [row for row in rows if sign * objective.value(row) > sign * value]

    def _part(self, constraint: int, *scope: str) -> Constraint:
        return next(
            p for p in self.csp.constraints[constraint].parts() if set(p.scope) == set(scope)
        )

    def _rows(self, part: Constraint) -> Iterator[Assignment]:
        rows = filter(part.holds, product(*(self.domains[x] for x in part.scope)))
        return (dict(zip(part.scope, row, strict=True)) for row in rows)

    def _union(self, variables: Sequence[str]) -> set[Value]:
        return {value for variable in variables for value in self.domains[variable]}

    def _allows(self, x: str, a: Value, y: str, b: Value) -> bool:
        def options(name: str) -> Sequence[Value]:
            return {x: [a], y: [b]}.get(name, self.csp.domains[name])

        shared = (part for part in self.parts if {x, y} <= set(part.scope))
        return all(any(map(p.holds, product(*map(options, p.scope)))) for p in shared)

    def _pair(self, x: str, a: Value, y: str, b: Value) -> bool:
        return frozenset({(x, a), (y, b)}) not in self.lost and self._allows(x, a, y, b)

    def _apart(self, variables: Sequence[str]) -> bool:
        pairs = combinations(variables, 2)
        return not any(self._allows(x, v, y, v) for x, y in pairs for v in self._union((x, y)))
