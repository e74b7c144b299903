"""Lets any algorithm optimise: ask it again and again for something better."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from copy import copy
from dataclasses import replace
from typing import TYPE_CHECKING

from engine.csp.outcome import CspOutcome, finite
from engine.csp.problem import CSP, Worth
from engine.events import Run
from engine.limits import Refused, check_limits
from tutor.draw.text import Span, Text
from tutor.families.csp import options
from tutor.families.csp.model import Model
from tutor.registry.options import Settings

if TYPE_CHECKING:
    from tutor.study.reasons import Answer, Question


def with_csp(model: Model, csp: CSP) -> Model:
    """The same board and words, over another problem on the same variables."""
    other = copy(model)
    other.csp = csp
    vars(other).pop("explainer", None)
    return other


def without_objective(model: Model) -> Model:
    return with_csp(model, replace(model.csp, objective=None))


def by_repeating(
    solve: Callable[[Model, str, Settings, Run], CspOutcome],
    model: Model,
    algorithm: str,
    settings: Settings,
    run: Run,
) -> CspOutcome:
    """The status is unknown if the algorithm cannot show that nothing is better."""
    csp, objective, once = model.csp, model.csp.objective, settings | {"count": "off", "all": "off"}
    assert objective is not None
    best = latest = solve(without_objective(model), algorithm, once, run)
    if not best.solutions:
        counted = best.status == "unsatisfiable" and options.wanted(settings).most is None
        return replace(best, count=0) if counted else best
    ideal, value = objective.bound(csp.domains), objective.value(best.solutions[0])
    if best.domains is not None or best.bounds is not None:  # propagation left only this one
        return replace(best, objective=value)
    try:
        # Meeting the bound is often easier than the steps down to it, and saves them all.
        if algorithm == "auto" and not objective.quick_to_bound and value != ideal:
            hope = objective.tightened(csp, ideal, strictly=False)
            if (lucky := solve(with_csp(model, hope), algorithm, once, run)).solutions:
                best, value = lucky, objective.value(lucky.solutions[0])
        while latest.solutions and value != ideal:
            check_limits()
            latest = solve(with_csp(model, objective.tightened(csp, value)), algorithm, once, run)
            if latest.solutions:
                best, value = latest, objective.value(latest.solutions[0])
        if latest.status == "unknown":
            return replace(best, status="unknown", objective=value)
        if options.wanted(settings).most is None:
            equals = objective.tightened(csp, value, strictly=False)
            best = solve(with_csp(model, equals), algorithm, settings, run)
    except run.salvages as stop:
        run.stop = stop
        return CspOutcome("unknown", best.solutions[:1], objective=value, bound=finite(ideal))
    except Refused as refusal:
        cause = (
            f"{algorithm} cannot find the optimum: with the objective as a "
            f"constraint, {refusal.cause}"
        )
        raise Refused(cause, "Use --algorithm branch-and-bound.") from None
    return replace(best, objective=value)


def verdict(model: Model, outcome: CspOutcome) -> Iterator[Text]:
    """What `solve` prints of the objective: its value, and whether that is proved best."""
    objective = model.csp.objective
    if objective is None or outcome.objective is None:
        return
    found = f"{objective.label} is {outcome.objective}"
    if outcome.status == "solved":
        yield Span(f"Optimal: {found}.", "bold")
    else:
        yield Span(f"Best found: {found}.", "bold")
        if outcome.bound is None:
            yield "This algorithm cannot show that nothing is better; branch-and-bound can."
        else:
            yield f"The search was stopped. No solution is better than {outcome.bound}."


def why_optimal(model: Model) -> Answer:
    """An argument that nothing is better than the optimum."""
    from tutor.families.csp.facts import no_solution, why_solvable
    from tutor.families.csp.methods import methods

    objective = model.csp.objective
    best = methods()["auto"].solve(model, "auto", Settings(), Run()).objective
    if objective is None or best is None:
        return why_solvable(without_objective(model))
    lead = f"At best {objective.label} is {best}. Asking for better leads to a contradiction."
    clash = no_solution(with_csp(model, objective.tightened(model.csp, best)), lead)
    return replace(clash, data={"status": "entailed", "objective": as_number(best)})


def about_the_answer(model: Model) -> Question:
    """The question about the whole problem: its optimum, or whether it has a solution."""
    from tutor.study.reasons import Question

    asked = "Why can nothing beat the optimum?" if model.csp.objective else "Is there a solution?"
    return Question(asked, lambda: why_optimal(model))


def as_number(worth: Worth) -> int | float:
    """For JSON, which has no fractions."""
    return worth if isinstance(worth, int) else float(worth)
