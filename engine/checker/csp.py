"""Verifies traces of search and propagation on problems small enough to enumerate."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from engine.checker import require, require_one_ending
from engine.csp import events
from engine.csp.problem import CSP, Assignment, Binding, Constraint, Value
from engine.events import Event


def solutions(csp: CSP) -> list[Assignment]:
    """By brute force."""
    rows = (dict(zip(csp.domains, row, strict=True)) for row in product(*csp.domains.values()))
    return [row for row in rows if all(_holds(c, row) for c in csp.constraints)]


def check_search(csp: CSP, trace: Sequence[Event]) -> None:
    require_one_ending(trace)
    replay = _Replay(csp)
    for event in trace:
        replay.check(event)


def _holds(constraint: Constraint, row: Assignment) -> bool:
    return constraint.holds([row[variable] for variable in constraint.scope])


class _Replay:
    def __init__(self, csp: CSP) -> None:
        self.csp = csp
        self.parts = [part for constraint in csp.constraints for part in constraint.parts()]
        self.unfound = solutions(csp)
        self.total = len(self.unfound)
        self.domains = {variable: list(values) for variable, values in csp.domains.items()}
        self.assignment: dict[str, Value] = {}
        self.saved: list[dict[str, list[Value]]] = []
        self.queue: list[events.ArcId] = []

    def check(self, event: Event) -> None:
        match event:
            case events.Reached(variable):
                require(variable not in self.assignment, "already assigned", event)
            case events.Selected():
                self._selected(event)
            case events.Ordered(variable, scores):
                costs = [(value, self._cost(variable, value)) for value in self._legal(variable)]
                require(list(scores) == sorted(costs, key=lambda c: c[1]), "wrong costs", event)
            case events.Rejected(variable, value, constraint, culprits):
                require(set(culprits) <= set(self.assignment.items()), "not assigned", event)
                row = dict([*culprits, (variable, value)])
                if constraint is None:
                    self._hopeless(row.items(), event)
                else:
                    parts = self._parts(constraint, row)
                    require(any(not _holds(part, row) for part in parts), "no clash", event)
            case events.Assigned(variable, value):
                require(variable not in self.assignment, "already assigned", event)
                require(value in self._legal(variable), "an illegal value", event)
                self.saved.append(self.domains)
                self.domains = {**self.domains, variable: [value]}
                self.assignment[variable] = value
            case events.Queued(arcs):
                self.queue = list(arcs)
            case events.Kept(arc):
                require(self.queue.pop(0) == arc, "not the head of the queue", event)
                require(not self._unsupported(arc), "a value lacks support", event)
            case events.Pruned(arc, values, rule, requeued):
                require(rule != "arc" or self.queue.pop(0) == arc, "not the queue's head", event)
                require(list(values) == self._unsupported(arc), "wrong values removed", event)
                kept = [value for value in self.domains[arc.variable] if value not in values]
                self.domains = {**self.domains, arc.variable: kept}
                self.queue += requeued
            case events.WipedOut(variable):
                require(not self.domains[variable], "values are left", event)
            case events.DeadEnd(_, conflicts):
                require(set(conflicts or ()) <= set(self.assignment.items()), "unassigned", event)
                self._hopeless(self.assignment.items() if conflicts is None else conflicts, event)
            case events.Learned(nogood):
                self._hopeless(nogood, event)
            case events.Retracted(variable, value):
                self._undo((variable, value), (), event)
            case events.WentBack(variable, value, skipped):
                self._undo((variable, value), skipped, event)
            case events.Found() | events.Solved():
                require(all(len(values) == 1 for values in self.domains.values()), "open", event)
                row = {variable: values[0] for variable, values in self.domains.items()}
                require(row in self.unfound, "not a new solution", event)
                self.unfound.remove(row)
            case events.Exhausted(count):
                require(count == self.total and not self.unfound, "solutions were missed", event)
            case events.Reduced():
                for number, constraint_ in enumerate(self.csp.constraints):
                    for part in constraint_.parts():
                        for x in part.scope:
                            arc = events.ArcId(x, tuple(y for y in part.scope if y != x), number)
                            require(not self._unsupported(arc), "not arc consistent", arc)
            case _:
                require(False, "an unknown step", event)

    def _selected(self, event: events.Selected) -> None:
        free = [variable for variable in self.domains if variable not in self.assignment]
        scores = {}
        for x in free:
            near = {y for part in self.parts if x in part.scope for y in part.scope if y in free}
            scores[x] = (len(self._legal(x)), len(near - {x}))
        require(all(scores[x] == (r, d) for x, r, d in event.scores), "wrong scores", event)
        ranks = {
            x: (r if "mrv" in event.heuristic else 0, -d if "degree" in event.heuristic else 0)
            for x, (r, d) in scores.items()
        }
        require(ranks[event.variable] == min(ranks.values()), "not the best choice", event)

    def _legal(self, variable: str, *extra: Binding) -> list[Value]:
        def fits(row: Assignment) -> bool:
            ready = (p for p in self.parts if variable in p.scope and set(p.scope) <= set(row))
            return all(_holds(part, row) for part in ready)

        return [
            v
            for v in self.domains[variable]
            if fits({**self.assignment, **dict(extra), variable: v})
        ]

    def _cost(self, variable: str, value: Value) -> int:
        free = [x for x in self.domains if x not in self.assignment and x != variable]
        return sum(len(self._legal(x)) - len(self._legal(x, (variable, value))) for x in free)

    def _parts(self, constraint: int, scope: Iterable[str]) -> Iterator[Constraint]:
        return (p for p in self.csp.constraints[constraint].parts() if set(p.scope) == set(scope))

    def _unsupported(self, arc: events.ArcId) -> list[Value]:
        part = next(self._parts(arc.constraint, (arc.variable, *arc.others)))
        rows = filter(part.holds, product(*(self.domains[x] for x in part.scope)))
        supported = {row[part.scope.index(arc.variable)] for row in rows}
        return [value for value in self.domains[arc.variable] if value not in supported]

    def _hopeless(self, bindings: Iterable[Binding], event: Event) -> None:
        fixed = set(bindings)
        require(not any(fixed <= set(row.items()) for row in self.unfound), "loses one", event)

    def _undo(self, binding: Binding, skipped: Sequence[str], event: Event) -> None:
        for variable in skipped:
            require(self.assignment.popitem()[0] == variable, "skips the wrong variable", event)
            self.saved.pop()
        self._hopeless(self.assignment.items(), event)
        require(self.assignment.popitem() == binding, "undoes the wrong assignment", event)
        self.domains = self.saved.pop()
