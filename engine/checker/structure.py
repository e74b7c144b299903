"""Verifies traces of the algorithms that use structure, on problems small enough to enumerate."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, product

from engine.checker import require, require_one_ending
from engine.checker.csp import solutions
from engine.csp.problem import CSP, Assignment, Constraint, Value
from engine.csp.structure import events
from engine.events import Event


def check_structure(csp: CSP, trace: Sequence[Event]) -> None:
    require_one_ending(trace)
    replay = _Replay(csp)
    for event in trace:
        known = replay.searching(event) or replay.trees(event) or replay.bags(event)
        require(known, "an unknown step", event)


def _within(row: Assignment, whole: Assignment) -> bool:
    return all(whole.get(variable, value) == value for variable, value in row.items())


class _Replay:
    def __init__(self, csp: CSP) -> None:
        self.csp, self.solutions = csp, solutions(csp)
        self.parts = [part for constraint in csp.constraints for part in constraint.parts()]
        self.domains = {variable: list(values) for variable, values in csp.domains.items()}
        self.assignment: dict[str, Value] = {}
        self.components: Sequence[Sequence[str]] = ()
        self.scope: Sequence[str] = csp.variables  # of the search that is running
        self.fixed: dict[str, Value] = {}
        self.alike: Sequence[Value] = ()
        self.cutset: list[str] = []
        self.tree = events.Decomposed((), ())
        self.tables: dict[int, list[Assignment]] = {}

    def searching(self, event: Event) -> bool:
        match event:
            case events.Split(components):
                self.components = components
                require(
                    sorted(sum(components, ())) == sorted(self.csp.domains),
                    "not a partition",
                    event,
                )
                require(
                    all(self._reach(names[0]) == set(names) for names in components),
                    "not the components",
                    event,
                )
            case events.Entered(component):
                self.scope = self.components[component]
            case events.Tried(variable, value):
                require(variable not in self.assignment, "already assigned", event)
                self.assignment[variable] = value
                require(self._fits(self.assignment), "breaks a constraint", event)
            case events.Undone(variable, value):
                require(self.assignment.popitem() == (variable, value), "not the newest", event)
            case events.Counted():
                require(set(self.scope) <= set(self.assignment), "incomplete", event)
            case events.Searched(solution, count):
                rows = [row for row in self._rows(self.scope) if _within(self.fixed, row)]
                require(count in (len(rows), min(1, len(rows))), "miscounted", event)
                require(not rows or dict(solution) in rows, "not a solution", event)
                self.assignment.update(solution)
            case events.Interchangeable(values):
                self.alike = values
                for a, b in combinations(values, 2):
                    swapped = [
                        {x: {a: b, b: a}.get(v, v) for x, v in row.items()}
                        for row in self.solutions
                    ]
                    require(all(row in self.solutions for row in swapped), "no symmetry", event)
            case events.Fixed(variable, value, ways):
                before = self._completions(self.fixed)
                self.fixed[variable] = self.assignment[variable] = value
                require(value in self.alike, "not an interchangeable value", event)
                require(before == ways * self._completions(self.fixed), "loses solutions", event)
            case events.Concluded(solved, count):
                require(solved == bool(self.solutions), "the wrong verdict", event)
                require(count in (None, len(self.solutions)), "miscounted", event)
                require(
                    count is not None or not solved or self.assignment in self.solutions,
                    "not a solution",
                    event,
                )
            case _:
                return False
        return True

    def trees(self, event: Event) -> bool:
        match event:
            case events.Cut(variable, cycle):
                steps = zip(cycle, (*cycle[1:], *cycle[:1]), strict=True)
                require(
                    all(any({a, b} <= set(p.scope) for p in self.parts) for a, b in steps),
                    "no cycle",
                    event,
                )
                require(not set(cycle) & set(self.cutset), "the cycle was broken already", event)
                self.cutset.append(variable)
            case events.Rooted(pairs):
                parents = dict(pairs)
                require(
                    sorted([*parents, *self.cutset]) == sorted(self.csp.domains),
                    "variables are missing",
                    event,
                )
                for part in self.parts:
                    free = [variable for variable in parents if variable in part.scope]
                    # All are children of the first, or of one parent that a wider constraint adds.
                    family = {parents[variable] for variable in free[1:]}
                    require(
                        not family
                        or (family in ({free[0]}, {parents[free[0]]}) and None not in family),
                        "not a forest",
                        event,
                    )
            case events.Conditioned(bindings):
                self.assignment = dict(bindings)
                require(
                    list(self.assignment) == self.cutset and self._fits(self.assignment),
                    "breaks a constraint",
                    event,
                )
                self.domains = {
                    x: [self.assignment[x]] if x in self.cutset else list(d)
                    for x, d in self.csp.domains.items()
                }
            case events.Narrowed(variable, values, constraint, others):
                rules = [
                    p
                    for p in self.csp.constraints[constraint].parts()
                    if set(p.scope) == {variable, *others}
                ]
                self._remove(variable, values, others, rules, event)
            case events.Revised(variable, values, _, children):
                near = {variable, *children, *self.cutset}
                rules = [part for part in self.parts if set(part.scope) <= near]
                self._remove(variable, values, (*children, *self.cutset), rules, event)
            case events.Emptied(variable):
                require(not self.domains[variable], "values are left", event)
            case events.Settled(variable, value):
                self.assignment[variable] = value
                require(self._completions(self.assignment), "a dead end", event)
            case events.Tallied(count):
                require(count == self._completions(self.assignment), "miscounted", event)
            case _:
                return False
        return True

    def bags(self, event: Event) -> bool:
        match event:
            case events.Decomposed(bags, parents):
                self.tree = event
                require(
                    all(any(set(p.scope) <= set(bag) for bag in bags) for p in self.parts),
                    "a constraint is in no bag",
                    event,
                )
                for x in self.csp.domains:
                    tops = [
                        n
                        for n, up in enumerate(parents)
                        if x in bags[n] and (up is None or x not in bags[up])
                    ]
                    require(len(tops) == 1, f"the bags of {x} are not connected", event)
            case events.Tabulated(bag, rows, sample):
                self.tables[bag] = self._rows(self.tree.bags[bag])
                self._compare(bag, rows, sample, event)
            case events.Joined(bag, child, removed, rows, sample):
                require(self.tree.parents[child] == bag, "not its child", event)
                require(removed + rows == len(self.tables[bag]), "miscounted", event)
                self.tables[bag] = [
                    row
                    for row in self.tables[bag]
                    if any(_within(row, r) for r in self.tables[child])
                ]
                self._compare(bag, rows, sample, event)
            case events.RowChosen(bag, values):
                row = dict(zip(self.tree.bags[bag], values, strict=True))
                require(
                    row in self.tables[bag] and _within(row, self.assignment),
                    "the row does not fit",
                    event,
                )
                self.assignment.update(row)
            case _:
                return False
        return True

    def _compare(self, bag: int, rows: int, sample: Sequence[events.Row], event: Event) -> None:
        table = [tuple(row.values()) for row in self.tables[bag]]
        require(rows == len(table) and set(sample) <= set(table), "wrong rows", event)

    def _remove(
        self,
        variable: str,
        values: Sequence[Value],
        others: Sequence[str],
        rules: Sequence[Constraint],
        event: Event,
    ) -> None:
        names = (variable, *others)
        rows = (
            dict(zip(names, row, strict=True))
            for row in product(*map(self.domains.__getitem__, names))
        )
        kept = {row[variable] for row in rows if self._fits(row, rules)}
        require(
            list(values) == [v for v in self.domains[variable] if v not in kept],
            "wrong values removed",
            event,
        )
        self.domains[variable] = [value for value in self.domains[variable] if value in kept]

    def _fits(self, row: Assignment, rules: Iterable[Constraint] | None = None) -> bool:
        ready = (
            p
            for p in (self.parts if rules is None else rules)
            if p.scope and set(p.scope) <= set(row)
        )
        return all(part.holds([row[x] for x in part.scope]) for part in ready)

    def _rows(self, names: Sequence[str]) -> list[Assignment]:
        rows = (
            dict(zip(names, row, strict=True))
            for row in product(*(self.csp.domains[x] for x in names))
        )
        return [row for row in rows if self._fits(row)]

    def _completions(self, row: Assignment) -> int:
        return sum(_within(row, solution) for solution in self.solutions)

    def _reach(self, variable: str) -> set[str]:
        reached = {variable}
        for _ in self.csp.domains:
            reached = reached.union(*(p.scope for p in self.parts if reached & set(p.scope)))
        return reached
