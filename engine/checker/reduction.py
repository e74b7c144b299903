"""Checks that a CSP's clauses say what its constraints say."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import combinations, product

from engine.checker import require
from engine.csp.problem import CSP, Binding, Value
from engine.events import Event
from engine.sat import reduction


def check_reduction(csp: CSP, trace: Iterable[Event]) -> None:
    """Each constraint is tried on every combination of values, so keep the scopes small."""
    meaning: list[Binding] = []
    banned: set[frozenset[Binding]] = set()  # by the group of clauses in hand
    clauses: list[tuple[int, ...]] = []
    decoded: dict[str, Value] = {}
    for event in trace:
        match event:
            case reduction.IndicatorsMade(variable):
                meaning += [(variable, value) for value in csp.domains[variable]]
            case reduction.AtLeastOne(variable, clause):
                every = [n for n, binding in enumerate(meaning, 1) if binding[0] == variable]
                require(list(clause) == every, "not the variable's indicators", event)
                clauses.append(clause)
            case reduction.PairExcluded(_, clause) | reduction.CombinationForbidden(_, clause):
                require(all(x < 0 for x in clause), "a literal is not negated", event)
                banned.add(frozenset(meaning[-x - 1] for x in clause))
                clauses.append(clause)
            case reduction.AtMostOne(variable):
                pairs = combinations([(variable, value) for value in csp.domains[variable]], 2)
                require(banned == set(map(frozenset, pairs)), "not every pair", event)
                banned = set()
            case reduction.ConstraintEncoded(number):
                constraint = csp.constraints[number]
                for values in product(*(csp.domains[x] for x in constraint.scope)):
                    bindings = set(zip(constraint.scope, values, strict=True))
                    allowed = not any(map(bindings.issuperset, banned))
                    require(allowed == constraint.holds(values), "the clauses differ", event)
                banned = set()
            case reduction.ModelFound(true):
                holds = (any((abs(x) in true) == (x > 0) for x in c) for c in clauses)
                require(all(holds), "a clause is false", event)
            case reduction.Decoded(variable, value):
                decoded[variable] = value
            case reduction.Concluded(True):
                require(csp.is_solution(decoded), "it is not a solution", event)
