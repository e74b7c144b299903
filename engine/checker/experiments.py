"""Verifies traces of the k-consistency test, of binarisation and of the dual graph."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, product

from engine.checker import require, require_one_ending
from engine.checker.csp import solutions
from engine.csp.consistency import events
from engine.csp.problem import CSP, Assignment
from engine.events import Event


def check_levels(csp: CSP, trace: Sequence[Event]) -> None:
    """Replay a test of strong k-consistency."""
    require_one_ending(trace)
    level = 1
    for event in trace:
        match event:
            case events.Extended(variable, given, tried):
                require(len(given) == level - 1, "the wrong level", event)
                require(tried == len(list(_consistent(csp, given))), "miscounted", event)
                require(_extends(csp, given, variable), "an assignment is stuck", event)
            case events.LevelHeld(k) | events.StronglyConsistent(k):
                tests = product(combinations(csp.variables, k - 1), csp.variables)
                held = all(x in given or _extends(csp, given, x) for given, x in tests)
                require(k == level and held, "the level does not hold", event)
                level += 1
            case events.LevelFailed(k, bindings, variable):
                row = dict(bindings)
                require(k == level == len(row) + 1, "the wrong level", event)
                require(variable not in row and _fits(csp, row), "not consistent", event)
                ways = (_fits(csp, {**row, variable: v}) for v in csp.domains[variable])
                require(not any(ways), "a value fits", event)
            case _:
                require(False, "an unknown step", event)


def check_rewriting(csp: CSP, dual: bool, trace: Sequence[Event]) -> None:
    require_one_ending(trace)
    scopes: dict[str, set[str]] = {}
    covered: set[tuple[int | None, frozenset[str]]] = set()
    links: dict[frozenset[str], set[str]] = {}
    for event in trace:
        match event:
            case events.Reified(name, number, scope, rows):
                require(name not in scopes, "the name is taken", event)
                whole = () if number is None else (csp.constraints[number],)
                rules = [p for c in whole for p in (c, *c.parts()) if p.scope == scope]
                require(rules or not whole, "not the constraint's variables", event)
                every = product(*(csp.domains[x] for x in scope))
                allowed = sum(all(rule.holds(row) for rule in rules) for row in every)
                require(rows == allowed, "miscounted", event)
                scopes[name] = set(scope)
                covered.add((number, frozenset(scope)))
            case events.Linked(left, right, shared):
                links[frozenset((left, right))] = set(shared)
            case events.Rewritten(None):
                require(not solutions(csp), "there is a solution", event)
            case events.Rewritten(solution):
                require(dict(solution or ()) in solutions(csp), "not a solution", event)
            case _:
                require(False, "an unknown step", event)
    for number, rule in enumerate(csp.constraints):
        wide = (p for p in rule.parts() if len(p.scope) > (0 if dual else 2))
        split = all((number, frozenset(part.scope)) in covered for part in wide)
        require(split or (number, frozenset(rule.scope)) in covered, "left out", rule)
    needed = {frozenset((a, b)): scopes[a] & scopes[b] for a, b in combinations(scopes, 2)}
    if not dual:
        needed = {frozenset((name, x)): {x} for name, scope in scopes.items() for x in scope}
    require(links == {pair: both for pair, both in needed.items() if both}, "the wrong links")


def _fits(csp: CSP, row: Assignment) -> bool:
    parts = (part for rule in csp.constraints for part in rule.parts())
    ready = (part for part in parts if part.scope and set(part.scope) <= set(row))
    return all(part.holds([row[x] for x in part.scope]) for part in ready)


def _consistent(csp: CSP, names: Sequence[str]) -> Iterator[Assignment]:
    rows = (
        dict(zip(names, row, strict=True)) for row in product(*map(csp.domains.__getitem__, names))
    )
    return (row for row in rows if _fits(csp, row))


def _extends(csp: CSP, given: Sequence[str], variable: str) -> bool:
    return all(
        any(_fits(csp, {**row, variable: value}) for value in csp.domains[variable])
        for row in _consistent(csp, given)
    )
