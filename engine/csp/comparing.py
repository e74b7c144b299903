"""Whether two models have the same solutions, on the variables of the first."""

from collections.abc import Iterator
from dataclasses import replace

from engine.csp.auto import solve
from engine.csp.constraints import negation
from engine.csp.outcome import Wanted
from engine.csp.problem import CSP, Assignment
from engine.events import Run
from engine.limits import Refused

MAX_LISTED = 20_000  # solutions tried one by one, against a model with variables of its own


def _solution(csp: CSP) -> Assignment | None:
    return next(iter(solve(replace(csp, objective=None), Wanted(), Run()).solutions), None)


def escapes(source: CSP, target: CSP) -> Iterator[Assignment | None]:
    """For the target's domains, then each constraint, a solution of `source` that breaks it.

    Every variable of the target must be one of the source's.
    """
    yield next(filter(None, (_outside(source, target, x) for x in target.domains)), None)
    domains = {
        x: d if target.domains.get(x, d) == d else tuple(v for v in d if v in target.domains[x])
        for x, d in source.domains.items()
    }
    for constraint in target.constraints:
        broken = (
            _solution(
                replace(source, domains=domains, constraints=(*source.constraints, negation(part)))
            )
            for part in constraint.parts()
        )
        yield next((found for found in broken if found is not None), None)


def _outside(source: CSP, target: CSP, variable: str) -> Assignment | None:
    mine, theirs = source.domains[variable], target.domains[variable]
    extra = () if mine == theirs else tuple(value for value in mine if value not in theirs)
    return (
        _solution(replace(source, domains={**source.domains, variable: extra})) if extra else None
    )


def allows(model: CSP, values: Assignment) -> bool:
    """Whether its own variables can be given values that go with these."""
    fixed = {
        x: (v,) if v in model.domains[x] else () for x, v in values.items() if x in model.domains
    }
    return (
        all(fixed.values())
        and _solution(replace(model, domains={**model.domains, **fixed})) is not None
    )


def lost_solution(reference: CSP, model: CSP) -> Assignment | None:
    """A solution of the reference that the model forbids."""
    if model.domains.keys() <= reference.domains.keys():
        return next((found for found in escapes(reference, model) if found is not None), None)
    wanted = Wanted(MAX_LISTED + 1, listed=True)
    solutions = solve(replace(reference, objective=None), wanted, Run()).solutions
    if len(solutions) > MAX_LISTED:
        cause = f"with variables of your own, the limit is {MAX_LISTED:,} solutions to compare"
        raise Refused(cause, "Use only the variables of the problem.")
    return next((found for found in solutions if not allows(model, found)), None)
