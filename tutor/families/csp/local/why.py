"""Why a value has the conflicts it has, and how a variable came by its value."""

from __future__ import annotations

from functools import partial

from engine.csp.local import events
from engine.csp.local.landscape import Landscape
from engine.csp.problem import Value
from tutor.draw.text import Target, Text, counted, fill, listing
from tutor.families.csp.facts import why_solvable
from tutor.families.csp.local.panes import part_text
from tutor.families.csp.local.state import LocalState
from tutor.families.csp.model import Model, pointed_variable, variable_target
from tutor.study.reasons import Answer, Question

MOST = 12
_PLACED = {
    "kept": "It had that value in the assignment that is being repaired.",
    "random": "It was drawn at random at the start.",
    "greedy": "At the start it had the fewest conflicts with those placed before it.",
}


def rivals(land: Landscape, variable: str, value: Value) -> list[str]:
    """The variables that this value would be in conflict with."""
    scopes = (land.parts[number].rule.scope for number in land.clashes(variable, value))
    return list(dict.fromkeys(x for scope in scopes for x in scope if x != variable))


def conflicts_text(model: Model, land: Landscape, variable: str, value: Value) -> Text:
    """Such as "2 conflicts (with NT and SA)"."""
    clashes, others = land.clashes(variable, value), rivals(land, variable, value)
    if not clashes:
        return "no conflicts"
    weight = f" of weight {sum(map(land.weight, clashes))}" if land.weights else ""
    names = listing(map(model.name, others), most=4)
    who: Text = ["with ", names] if names else part_text(model, land, clashes[0])
    return [counted(len(clashes), "conflict"), weight, " (", who, ")"]


def questions(model: Model, state: LocalState, target: Target) -> list[Question]:
    land = state.land
    if (variable := pointed_variable(target)) is None:
        return [
            Question("Which constraints are broken?", partial(_broken, model, state)),
            Question("Is there a solution?", partial(why_solvable, model)),
        ]
    pointed = target[2:] if isinstance(target, tuple) else ()
    found = [
        Question(
            fill("What does {} = {} break?", model.name(variable), model.value(value)),
            partial(_breaks, model, state, variable, value),
        )
        for value in pointed or land.options[variable][:MOST]
    ]
    if variable in land.values:
        text = model.why_value(variable, land.values[variable])
        found.insert(len(pointed), Question(text, partial(_origin, model, state, variable)))
    return found


def _ground(model: Model, state: LocalState, number: int, about: str | None) -> Question:
    land = state.land
    scope = land.parts[number].rule.scope
    others = [(x, land.values[x]) for x in scope if x != about]
    text = [part_text(model, land, number, about), ", and " if others else "", model.facts(others)]
    grounds = [Question(model.fact(x, v), partial(_origin, model, state, x)) for x, v in others]
    weight = f" It weighs {land.weight(number)}." if land.weights else ""
    answer = Answer(f"The constraint is given.{weight}", grounds, list(map(variable_target, scope)))
    return Question(text, lambda: answer)


def _broken(model: Model, state: LocalState) -> Answer:
    land = state.land
    grounds = [_ground(model, state, number, None) for number in sorted(land.broken)[:200]]
    text = f"The assignment has {counted(len(land.broken), 'conflict')}."
    return Answer(text, grounds, list(map(variable_target, land.conflicted())))


def _breaks(model: Model, state: LocalState, variable: str, value: Value) -> Answer:
    land = state.land
    text = fill("While the others stay, it has {}.", conflicts_text(model, land, variable, value))
    if not land.values:
        text = [
            text,
            f" No {model.noun} has a {model.value_noun} yet, so nothing can clash with it.",
        ]
    if (variable, value) in land.tabu:
        left = counted(land.tabu[variable, value] - land.moves, "more move")
        text = [text, f" It was left lately, so it is tabu for {left}."]
    grounds = [_ground(model, state, number, variable) for number in land.clashes(variable, value)]
    return Answer(text, grounds, list(map(variable_target, rivals(land, variable, value))))


def _origin(model: Model, state: LocalState, variable: str) -> Answer:
    origin, marks = state.origins[variable], [variable_target(variable)]
    if isinstance(origin, events.Placed):
        return Answer(_PLACED[origin.how], marks=marks)
    cost = "weight of the conflicts" if state.plan.rule == "weighting" else "conflicts"
    effect = (
        f"changed the {cost} by {origin.change:+}" if origin.change else f"left the {cost} level"
    )
    text = fill(
        "It moved there from {}, which {}. It may move again.", model.value(origin.old), effect
    )
    return Answer(text, marks=marks)
