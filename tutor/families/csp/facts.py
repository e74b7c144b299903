"""Why a fact holds in every solution, or why there is none: an argument from few constraints."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from engine.argument.steps import Among
from engine.csp.problem import Assignment
from engine.csp.reasons import Claim, Conflict
from engine.csp.restriction import Restriction
from puzzles.work.claims import says_none
from tutor.draw.layout import Pane
from tutor.draw.text import Size, Target, Text, fill
from tutor.families.csp import arguing
from tutor.families.csp.model import Model, Shown, variable_target
from tutor.study.reasons import Answer, Question


def claim_text(model: Model, claim: Claim) -> Text:
    if claim.holds:
        return model.fact(claim.variable, claim.value)
    return fill("{} is not {}", model.name(claim.variable), model.value(claim.value))


def conflict_marks(model: Model, conflict: Conflict) -> list[Target]:
    scopes = [x for n in conflict.constraints for x in model.csp.constraints[n].scope]
    return [variable_target(x) for x in (*scopes, *(claim.variable for claim in conflict.claims))]


def conflict_grounds(model: Model, conflict: Conflict) -> list[Question]:
    constraints = model.csp.constraints
    return [
        *(Question(claim_text(model, claim)) for claim in conflict.claims),
        *(Question(model.relation(n, constraints[n].scope)) for n in conflict.constraints),
    ]


def solution_pane(model: Model, solution: Assignment, focus: Sequence[str] = ()) -> Pane:
    shown = Shown(solution, focus=focus)
    return Pane(
        "A solution",
        lambda size: model.board(shown, Size(size.width + 4, size.height + 2)).picture(size),
    )


def why_solvable(model: Model) -> Answer:
    if (solution := model.explainer.solution()) is not None:
        data = {"status": "solved", "solution": model.solution_json(solution)}
        return Answer(
            "There is a solution: here is one.", picture=solution_pane(model, solution), data=data
        )
    return replace(no_solution(model, "There is no solution."), data={"status": "unsatisfiable"})


def no_solution(model: Model, lead: Text) -> Answer:
    """The answer that argues from a few constraints to a contradiction."""
    return _argued(model, None, "a contradiction", lead, model.explainer.conflict)


def clash_text(model: Model, conflict: Conflict) -> str:
    size, noun = len(conflict.constraints), model.constraint_noun
    causes = [
        "the rules of the puzzle alone cannot be met",
        f"no {model.value_noun}s meet this {noun}",
        f"these {size:,} {noun}s cannot all hold, though they can if any one is dropped",
    ]
    return f"There is no solution: {causes[min(size, 2)]}."


def _argued(
    model: Model,
    claim: Among | None,
    statement: Text,
    lead: Text,
    find: Callable[[], Conflict | None],
) -> Answer:
    @cache
    def core() -> Conflict:
        return Conflict((find() or Conflict([], [])).constraints, [])

    if (found := model.own_argument(claim, lead)) is None:
        last = arguing.argue(model, core().constraints, claim, statement)
        found = arguing.answer(model, last, lead)
    return replace(found, premises=lambda: conflict_grounds(model, core()))


def why_fact(model: Model, fact: str) -> Answer:
    """`fact` is `X=v`, `X!=v`, a bound such as `X>=3`, or `none`."""
    if says_none(fact):
        return why_solvable(model)
    said = model.find_restriction(fact)
    if model.explainer.solution() is None:
        return why_solvable(model)
    if len(said.values) != 1:
        return _why_among(model, said)
    claim = Claim(said.variable, said.values[0], said.holds)
    if (solution := model.explainer.solution([-claim])) is None:
        among = Among(said.variable, tuple(said.values), said.holds)
        return _entailed(
            model, among, claim_text(model, claim), lambda: model.explainer.conflict([-claim])
        )
    return _refuted(model, claim.variable, solution, model.explainer.solution([claim]) is None)


def restriction_text(model: Model, said: Restriction) -> Text:
    name, verb = model.name(said.variable), "is" if said.holds else "is not"
    if not said.bounded:
        return fill("{} {} {}", name, verb, model.values(said.values, "or") or "anything")
    if said.low is not None and said.high is not None:
        return fill("{} {} from {} to {}", name, verb, said.low, said.high)
    return [name, f" ≥ {said.low}" if said.high is None else f" ≤ {said.high}"]


def _why_among(model: Model, said: Restriction) -> Answer:
    variable, domain = said.variable, model.csp.domains[said.variable]
    ordered = tuple(sorted(domain)) if said.bounded and not isinstance(domain, range) else domain
    other = said._replace(holds=not said.holds)
    if said.high is None and said.low is not None:  # a wide domain need not be listed
        other = said._replace(low=None, high=said.low - 1)
    elif said.low is None and said.high is not None:
        other = said._replace(low=said.high + 1, high=None)
    inside, outside, statement = (
        said.kept(ordered),
        other.kept(ordered),
        restriction_text(model, said),
    )
    claim = Among(variable, outside if isinstance(outside, range) else tuple(outside), False)
    if not outside:
        return _entailed(model, claim, statement, lambda: None)
    against = model.explainer.narrowed(variable, outside)
    if (solution := against.solution()) is None:
        return _entailed(model, claim, statement, against.conflict)
    never = not inside or model.explainer.narrowed(variable, inside).solution() is None
    return _refuted(model, variable, solution, never)


def _entailed(
    model: Model, claim: Among, statement: Text, core: Callable[[], Conflict | None]
) -> Answer:
    lead = fill("In every solution {}.", statement)
    return replace(_argued(model, claim, statement, lead, core), data={"status": "entailed"})


def _refuted(model: Model, variable: str, solution: Assignment, never: bool) -> Answer:
    lead = "That holds in no solution" if never else "That does not follow"
    text = fill("{}: in the solution shown, {}.", lead, model.fact(variable, solution[variable]))
    if model.csp.objective is not None and not never:
        text = [text, " This ignores the objective. To see why the optimum is best, ask: best"]
    data = {"status": "not-entailed", "solution": model.solution_json(solution)}
    return Answer(text, picture=solution_pane(model, solution, [variable]), data=data)
