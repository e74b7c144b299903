"""Breaking value symmetry: search one solution out of each set that differs only by renaming."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations
from math import perm
from typing import NamedTuple

from engine.csp.constraints import Given, NotEqual
from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import CSP, Constraint, Value, combinations, combinations_of
from engine.csp.propagation import arc_consistency
from engine.csp.structure import events
from engine.csp.structure.pieces import concluded, searched, usable_domains
from engine.events import Run, Steps, finish
from engine.limits import Refused, check_limits

MAX_VALUES = 100
MAX_TESTED = 200_000  # combinations of one constraint
_OTHERWISE = "Use another algorithm, such as forward-checking."


class Symmetry(NamedTuple):
    """Interchangeable values, and the variables that can be fixed to break the symmetry."""

    values: tuple[Value, ...]  # any renaming of these turns a solution into a solution
    clique: tuple[str, ...]  # variables that must take them, and must all differ

    @property
    def copies(self) -> int:
        return perm(len(self.values), len(self.clique))


def find_symmetry(csp: CSP) -> Symmetry:
    """The one that saves most."""
    usable_domains(csp)
    values = list(dict.fromkeys(value for domain in csp.domains.values() for value in domain))
    if len(values) > MAX_VALUES:
        cause = f"the limit for seeking symmetry is {MAX_VALUES} different values"
        raise Refused(cause, _OTHERWISE)
    parts = [part for constraint in csp.constraints for part in constraint.parts()]
    # Renaming never changes whether two values differ.
    rules = sorted((p for p in parts if not isinstance(p, NotEqual)), key=lambda p: len(p.scope))
    classes: list[list[Value]] = []
    for value in values:
        if alike := next((c for c in classes if _swappable(csp, rules, c[0], value)), None):
            alike.append(value)
        else:
            classes.append([value])
    if all(len(alike) < 2 for alike in classes):
        cause = (
            "no two values are interchangeable here: a domain or a constraint tells them all apart"
        )
        raise Refused(cause, _OTHERWISE)
    differ: dict[str, set[str]] = {variable: set() for variable in csp.domains}
    for left, right in (part.scope for part in parts if isinstance(part, NotEqual)):
        differ[left].add(right)
        differ[right].add(left)
    reduced = finish(arc_consistency(csp, Run()))
    # A wipe-out stops propagation halfway, where the domains need not be symmetric.
    domains = csp.domains if reduced.status == "unsatisfiable" else reduced.domains or {}
    found = [
        Symmetry(
            tuple(alike),
            _clique([x for x in csp.domains if {*domains[x]} <= {*alike}], differ)[: len(alike)],
        )
        for alike in classes
    ]
    best = max(found, key=lambda symmetry: symmetry.copies)
    if best.copies == 1:
        cause = "some values are interchangeable, but no variable is sure to take one of them"
        raise Refused(cause, _OTHERWISE)
    return best


def solve_symmetric(csp: CSP, symmetry: Symmetry, wanted: Wanted, run: Run) -> Steps[CspOutcome]:
    values, clique = symmetry
    run.stats["symmetries"] = symmetry.copies
    if run.watching:
        yield events.Interchangeable(values)
        for taken, variable in enumerate(clique):
            yield events.Fixed(variable, values[taken], len(values) - taken)
    fixed = replace(csp, constraints=(*map(Given, clique, values), *csp.constraints))
    outcome = yield from searched(fixed, wanted, run, clique)
    renamings = (
        dict(zip(values, (*first, *(v for v in values if v not in first)), strict=True))
        for first in permutations(values, len(clique))
    )
    renamed = (
        {variable: renaming.get(value, value) for variable, value in solution.items()}
        for renaming in renamings
        for solution in outcome.solutions
    )
    count = (outcome.count or len(outcome.solutions)) * symmetry.copies
    return (yield from concluded(renamed, count, wanted, run))


def _swappable(csp: CSP, rules: Sequence[Constraint], a: Value, b: Value) -> bool:
    check_limits()
    if any((a in domain) != (b in domain) for domain in csp.domains.values()):
        return False
    swap = {a: b, b: a}
    for rule in rules:
        if combinations_of(csp.domains, rule.scope) > MAX_TESTED:
            cause = (
                f"{rule.label} has more combinations than the limit of "
                f"{MAX_TESTED:,} for testing symmetry"
            )
            raise Refused(cause, _OTHERWISE)
        rows = combinations([csp.domains[variable] for variable in rule.scope])
        if any(rule.holds(row) != rule.holds([swap.get(v, v) for v in row]) for row in rows):
            return False
    return True


def _clique(candidates: list[str], differ: dict[str, set[str]]) -> tuple[str, ...]:
    clique: list[str] = []
    while candidates:
        check_limits()
        among = set(candidates)
        clique.append(max(candidates, key=lambda variable: len(differ[variable] & among)))
        candidates = [variable for variable in candidates if variable in differ[clique[-1]]]
    return tuple(clique)
