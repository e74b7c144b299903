"""Verifies a trace of reasoning on a cryptarithm against brute force."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import permutations, product

from engine.checker import require
from engine.cryptarithm import events
from engine.csp.problem import CSP, Assignment
from engine.events import Event


def solutions(csp: CSP) -> Iterator[Assignment]:
    """Every solution with its carries, by brute force."""
    letters = [x for x in csp.variables if x not in csp.helpers]
    carries = [x for x in csp.variables if x in csp.helpers]
    for digits in permutations(range(10), len(letters)):
        for carried in product(*(csp.domains[x] for x in carries)):
            row = dict(zip([*letters, *carries], [*digits, *carried], strict=True))
            if all(c.holds([row[x] for x in c.scope]) for c in csp.constraints):
                yield row


def check_reasoning(csp: CSP, trace: Sequence[Event]) -> None:
    """No step may lose a solution that agrees with the suppositions in force."""
    every = list(solutions(csp))
    domains = {variable: set(values) for variable, values in csp.domains.items()}
    saved = []
    require(trace and trace[-1].final, "the trace has no ending")
    for event in trace:
        alive = [row for row in every if all(row[x] in domains[x] for x in row)]
        match event:
            case events.Deduced():
                for variable, kept in event.changes:
                    require(set(kept) < domains[variable], "nothing is removed", event)
                    require(all(row[variable] in kept for row in alive), "loses a solution", event)
                    domains = {**domains, variable: set(kept)}
            case events.Supposed(variable, value):
                saved.append((domains, variable, value))
                domains = {**domains, variable: {value}}
            case events.Refuted(variable, value):
                require(not all(domains.values()), "there is no contradiction", event)
                domains, *case = saved.pop()
                require(case == [variable, value], "undoes the wrong case", event)
                domains = {**domains, variable: domains[variable] - {value}}
            case events.Solved(suppositions):
                require(all(len(values) == 1 for values in domains.values()), "still open", event)
                require(alive and suppositions == len(saved), "not a solution", event)
                require(suppositions or len(every) == 1, "not the only solution", event)
            case _:
                require(isinstance(event, events.Impossible) and not every, "solvable", event)
