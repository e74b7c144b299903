"""Two ways to a CSP whose constraints are all binary: hidden variables, and the dual graph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from engine.csp import auto
from engine.csp.consistency.events import Linked, Reified, Rewritten
from engine.csp.network import require_listable
from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import (
    CSP,
    Assignment,
    Candidates,
    Constraint,
    Value,
    combinations,
    combinations_of,
)
from engine.events import Run, Steps
from engine.limits import Refused, check_limits

MAX_COMBINATIONS = 200_000
MAX_ROWS = 2_000
MAX_NODES = 300


class RowVariable(NamedTuple):
    """A new variable. Its values are positions in `rows`."""

    name: str
    constraint: int | None
    scope: tuple[str, ...]
    rows: tuple[tuple[Value, ...], ...]


class Agree(Constraint):
    """Two variables of the rewritten problem agree on the old variables that they share.

    `keys` has, for each of the two variables, what each value says of the shared ones.
    """

    def __init__(self, scope: Sequence[str], keys: Sequence[dict[Value, Any]]) -> None:
        super().__init__(scope, f"{scope[0]} agrees with {scope[1]}")
        self.keys = keys

    def holds(self, values: Sequence[Value]) -> bool:
        return bool(self.keys[0][values[0]] == self.keys[1][values[1]])

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        offered = {self.keys[1 - position][value] for value in candidates[1 - position]}
        return [value for value in candidates[position] if self.keys[position][value] in offered]


def nodes(csp: CSP, dual: bool) -> list[RowVariable]:
    """The new variables. A large alldiff counts as its pairs."""
    require_listable(csp)
    parts = [
        (number, part)
        for number, whole in enumerate(csp.constraints)
        for part in _pieces(csp, whole)
        if len(part.scope) > (0 if dual else 2)
    ]
    if not dual and not parts:
        cause = "every constraint here is on one or two variables, or is split into such pairs"
        raise Refused(cause, "There is nothing to binarise; try --algorithm dual.")
    if (
        len(parts) > MAX_NODES
        or sum(combinations_of(csp.domains, p.scope) for _, p in parts) > MAX_COMBINATIONS
    ):
        cause = (
            f"the limit for rewriting is {MAX_NODES} constraints and "
            f"{MAX_COMBINATIONS:,} combinations"
        )
        raise Refused(cause, "Use a smaller problem.")
    found: list[RowVariable] = []
    taken = set(csp.domains)
    letter = "h" if "c1" in taken else "c"  # a sum's carries are called c1, c2...
    for number, part in parts:
        rows = tuple(filter(part.holds, combinations([csp.domains[x] for x in part.scope])))
        if len(rows) > MAX_ROWS:
            cause = f"{part.label} allows {len(rows):,} combinations; the limit is {MAX_ROWS:,}"
            raise Refused(cause, "Use narrower domains.")
        name = (
            f"{letter}{number + 1}"
            if part is csp.constraints[number]
            else f"{letter}{number + 1}.{len(found) + 1}"
        )
        while name in taken:
            name += "'"
        taken.add(name)
        found.append(RowVariable(name, number, part.scope, rows))
    lonely = [x for x in csp.variables if dual and not csp.constraints_on[x]]
    return found + [RowVariable(x, None, (x,), tuple(zip(csp.domains[x]))) for x in lonely]


def _pieces(csp: CSP, whole: Constraint) -> Iterable[Constraint]:
    return (whole,) if combinations_of(csp.domains, whole.scope) <= MAX_ROWS else whole.parts()


def rewrite(csp: CSP, dual: bool, wanted: Wanted, run: Run) -> Steps[CspOutcome]:
    """Build the binary problem, solve it, and translate the answer back."""
    made = nodes(csp, dual)
    domains: dict[str, Sequence[Value]] = {} if dual else dict(csp.domains)
    rules = [p for c in csp.constraints for p in _pieces(csp, c) if not dual and len(p.scope) < 3]
    for place, node in enumerate(made):
        check_limits()
        domains[node.name] = range(len(node.rows))
        if run.watching:
            yield Reified(node.name, node.constraint, node.scope, len(node.rows))
        originals = [RowVariable(x, None, (x,), tuple(zip(csp.domains[x]))) for x in node.scope]
        for other in made[:place] if dual else originals:
            if shared := tuple(x for x in node.scope if x in other.scope):
                theirs = _keys(other, shared) if dual else {row[0]: row for row in other.rows}
                rules.append(Agree((node.name, other.name), (_keys(node, shared), theirs)))
                if run.watching:
                    yield Linked(node.name, other.name, shared)
    if csp.absurd:
        outcome = CspOutcome("unsatisfiable", count=0 if wanted.most is None else None)
    else:
        outcome = auto.solve(CSP(domains, tuple(rules)), wanted, run)
    solutions = [_translated(csp, made, solution) for solution in outcome.solutions]
    if run.watching:
        yield Rewritten(tuple(solutions[0].items()) if solutions else None)
    findings = {"binary": {"variables": len(domains), "constraints": len(rules)}}
    return replace(outcome, solutions=solutions, algorithm="", findings=findings)


def _keys(node: RowVariable, shared: Sequence[str]) -> dict[Value, Any]:
    places = [node.scope.index(x) for x in shared]
    return {n: tuple(row[place] for place in places) for n, row in enumerate(node.rows)}


def _translated(csp: CSP, made: Sequence[RowVariable], solution: Assignment) -> Assignment:
    values = dict(solution)
    for node in made:
        values.update(zip(node.scope, node.rows[int(solution[node.name])], strict=True))
    return {variable: values[variable] for variable in csp.variables}
