"""Domains as plain sequences, with the opening and the ending that the propagators share."""

from __future__ import annotations

from collections.abc import Sequence

from engine.csp.consistency.events import Ends, Removed
from engine.csp.events import Exhausted, Reduced, Solved, WipedOut
from engine.csp.network import require_listable
from engine.csp.outcome import CspOutcome
from engine.csp.problem import CSP, Constraint, Domains, Value
from engine.events import Run, Steps


def ordered(csp: CSP) -> dict[str, Sequence[Value]]:
    """Numbers ascending; words as they were declared."""
    return {
        x: d if isinstance(d, range) or not is_numeric(d) else tuple(sorted(d))
        for x, d in csp.domains.items()
    }


def is_numeric(values: Sequence[Value]) -> bool:
    return isinstance(values, range) or all(isinstance(value, int) for value in values)


def ends(values: Sequence[Value]) -> Ends:
    return values[0], values[-1]


def between(values: Sequence[Value], kept: Ends | None) -> Sequence[Value]:
    """The slice of the values from one end to the other, both included."""
    return () if kept is None else values[values.index(kept[0]) : values.index(kept[1]) + 1]


def without(values: Sequence[Value], gone: Sequence[Value]) -> tuple[Value, ...]:
    unwanted = set(gone)
    return tuple(value for value in values if value not in unwanted)


def numbered_parts(csp: CSP) -> list[tuple[int, Constraint]]:
    """Every part of every constraint, with the position of that constraint."""
    return [(n, part) for n, whole in enumerate(csp.constraints) for part in whole.parts()]


class Shrinking:
    """Listed domains that only lose values."""

    def __init__(self, csp: CSP, run: Run) -> None:
        require_listable(csp)
        self.csp, self.run, self.domains = csp, run, ordered(csp)
        self.alive = not csp.absurd

    def remove(self, event: Removed) -> Steps[None]:
        self.domains[event.variable] = without(self.domains[event.variable], event.values)
        self.run.stats["removed"] += len(event.values)
        self.alive = bool(self.domains[event.variable])
        if self.run.watching:
            yield event
            if not self.alive:
                yield WipedOut(event.variable)

    def node_consistency(self) -> Steps[None]:
        for number, part in numbered_parts(self.csp):
            if self.alive and len(part.scope) == 1:
                variable = part.scope[0]
                if gone := tuple(v for v in self.domains[variable] if not part.holds((v,))):
                    yield from self.remove(Removed(variable, number, (), gone))

    def conclude(self) -> Steps[CspOutcome]:
        outcome = yield from conclude(self.csp, self.domains, self.alive, self.run)
        outcome.domains = self.domains
        return outcome


def conclude(csp: CSP, domains: Domains, alive: bool, run: Run) -> Steps[CspOutcome]:
    """End a propagation as solved, reduced or unsatisfiable."""
    outcome = CspOutcome("reduced" if alive else "unsatisfiable")
    if alive and all(len(values) == 1 for values in domains.values()):
        last = {variable: values[0] for variable, values in domains.items()}
        outcome = (
            CspOutcome("solved", [last]) if csp.is_solution(last) else CspOutcome("unsatisfiable")
        )
    if run.watching:
        yield {"solved": Solved(), "reduced": Reduced()}.get(outcome.status, Exhausted(0))
    return outcome
