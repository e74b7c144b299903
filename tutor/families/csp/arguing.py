"""The steps of an argument about a CSP, in a model's words."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from engine.argument.proving import Gathered, Inference, Outnumbered, Premise, Prover
from engine.argument.steps import Among, Setting, Step, given, supposed
from engine.csp.constraints import Predicate
from engine.csp.problem import Binding, Domains, Value
from tutor.draw.text import Text, counted, fill, listing
from tutor.families.csp.consistency.wording import values_text
from tutor.families.csp.model import Model, variable_target
from tutor.study.arguments import argued, leap, own_words, refuting, sentence, supposing
from tutor.study.reasons import Answer, Told

MOST_NAMED = 4  # values; more than these are given by their ends


def setting(model: Model, choices: Sequence[Binding] = ()) -> Setting:
    """What an argument about this model may take for granted, given these choices."""
    csp = model.csp
    rules = [csp.constraints[n] for n in model.background()]
    return Setting(csp.constraints, csp.domains, rules, [Among(x, (v,)) for x, v in choices])


def premise(model: Model, number: int) -> Step:
    """A constraint of the model, as a given step."""
    return given(model.csp.constraints[number], number)


def answer(
    model: Model, last: Step, lead: Text = "", choices: Sequence[Binding] = (), **more: Any
) -> Answer:
    """The argument that ends in `last`, as an answer in the model's words."""
    return argued(last, setting(model, choices), partial(tell, model), lead, **more)


def argue(model: Model, constraints: Sequence[int], claim: Among | None, statement: Text) -> Step:
    """From constraints that give the claim with none to spare. None claims a contradiction."""
    core = [premise(model, number) for number in constraints]
    every = [*core, *(premise(model, number) for number in model.background())]
    prover = Prover(model.csp.domains, [Premise(step, step.claim) for step in every])
    denial = None
    if claim is not None:
        test = Predicate([claim.variable], lambda value: not claim.admits(value), "")
        denial = Premise(supposed(claim._replace(holds=not claim.holds)), test)
    found = prover.prove(claim, denial)
    return found or Step(claim, core, leap(statement, len(core), model.constraint_noun, not claim))


def stated(model: Model, claim: Among | None) -> Text:
    """A step's claim in words."""
    if claim is None:
        return "a contradiction"
    variable, values, holds = claim
    domain = model.csp.domains[variable]
    if len(values) > MOST_NAMED or (
        not holds and len(values) > 1 and len(domain) == len(values) + 1
    ):
        inside = set(values)
        left = [value for value in domain if (value in inside) == holds]
        if holds or len(left) <= MOST_NAMED or _bounded(domain, left):
            return _standing(model, variable, left)
    if holds:
        return _standing(model, variable, values)
    if len(values) == 1:
        return model.denial(variable, values[0])
    return fill("{} cannot be {}", model.name(variable), _values(model, values))


def _values(model: Model, values: Sequence[Value]) -> Text:
    few = len(values) <= MOST_NAMED
    return model.values(values, "or") if few else values_text(model, values)


def _bounded(domain: Sequence[Value], left: Sequence[Value]) -> str:
    """Such as "at most 3", if the values are one end of a range."""
    if isinstance(domain, range) and 1 < len(left) < len(domain):
        if list(left) == list(domain[: len(left)]):
            return f"at most {left[-1]}"
        if list(left) == list(domain[-len(left) :]):
            return f"at least {left[0]}"
    return ""


def _standing(model: Model, variable: str, values: Sequence[Value]) -> Text:
    if len(values) == 1:
        return model.fact(variable, values[0])
    bound = _bounded(model.csp.domains[variable], values) if len(values) > 2 else ""
    return [model.name(variable), " is ", bound or _values(model, values) or "nothing"]


def standings(model: Model, left: Domains) -> Text:
    """What each of these variables has left, in words."""
    return listing((_standing(model, x, values) for x, values in left.items()), most=6)


def tell(model: Model, step: Step) -> Told:
    how, claim = step.how, step.claim
    if isinstance(how, Told) or callable(how):
        return own_words(step)
    if step.role == "given":
        scope = claim.scope
        return Told(model.relation(how, scope), marks=list(map(variable_target, scope)))
    result = stated(model, claim)
    marks = [variable_target(claim.variable)] if claim else []
    if step.role == "supposed":
        return supposing(result)._replace(marks=marks)
    if step.closes:
        return refuting(stated(model, step.closes.claim), result)._replace(marks=marks)
    if isinstance(how, Outnumbered):
        return _outnumbered(model, how)
    if isinstance(how, Gathered):
        return Told(result, _gathered(model, step, result), marks)
    assert isinstance(how, Inference)
    marks += map(variable_target, how.left)
    rule = how.premise.step
    if rule.role == "supposed":
        cause: Text = ["we supposed that ", stated(model, rule.claim)]
    else:
        cause = model.relation(rule.how, [*([claim.variable] if claim else []), *how.left])
    left = {x: v for x, v in how.left.items() if how.facts[x] or len(how.left) < 3 or len(v) == 1}
    facts: Text = [", and ", standings(model, left)] if left else ""
    if claim is None:
        return Told(
            ["a contradiction: ", cause, facts],
            fill("But {}{}: a contradiction.", cause, facts),
            marks,
        )
    return Told(result, sentence(fill("{}{}, so {}.", cause, facts, result)), marks)


def _gathered(model: Model, step: Step, result: Text) -> Text:
    variable = step.claim.variable
    if not step.grounds:
        start = _standing(model, variable, model.csp.domains[variable])
        return fill("From the start {}.", start)
    noun, name, left = model.value_noun, model.name(variable), step.how.left.get(variable, ())
    if len(step.grounds) == 1 and step.grounds[0].role == "given":
        return fill("{}, so {}.", tell(model, step.grounds[0]).statement, result)
    if not step.claim.holds or len(step.claim.values) != len(left):
        return fill("{}, so {}.", _standing(model, variable, left), result)
    return fill("Every other {} of {} is ruled out, so {}.", noun, name, result)


def _outnumbered(model: Model, how: Outnumbered) -> Told:
    values = list(dict.fromkeys(value for left in how.left.values() for value in left))
    reason = fill(
        "But {} must all differ, and have only {} between them ({}): a contradiction.",
        model.names(how.left),
        counted(len(values), model.value_noun),
        model.values(values),
    )
    few = fill("a contradiction: too few {}s for {}", model.value_noun, model.names(how.left))
    return Told(few, reason, list(map(variable_target, how.left)))
