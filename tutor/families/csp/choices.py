"""Why a search took this variable, why this value, and why it has this conflict set."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from engine.argument.steps import Among, Step
from engine.csp import events
from engine.csp.problem import Binding
from engine.csp.search import Strategy
from tutor.draw.text import Text, fill
from tutor.families.csp import arguing, wording
from tutor.families.csp.failures import Failures, Path
from tutor.families.csp.model import Model, variable_target
from tutor.families.csp.state import SearchState
from tutor.study.reasons import Answer, Question, Told

RIVALS = 6  # variables whose scores are listed


def level_of(state: SearchState, variable: str) -> int:
    """How many assignments were made before this variable's."""
    made = list(state.assignment)
    return made.index(variable) if variable in made else len(made)


def _lost(model: Model, state: SearchState, variable: str) -> tuple[list[Step], Among, Path]:
    """The steps that cost the variable a value, all that they rule out, and the earlier choices."""
    level = level_of(state, variable)
    failed = [node for node in state.levels[level].finished if not node.solutions]
    path = tuple(state.assignment.items())[:level]
    lost = Failures(model).lost(state.standing(variable), failed, path)
    gone = tuple(value for step in lost for value in step.claim.values)
    return lost, Among(variable, gone, False), path


def why_variable(model: Model, strategy: Strategy, state: SearchState, variable: str) -> Answer:
    pick, name, noun = state.picks[variable], model.name(variable), model.noun
    marks = [variable_target(variable)]
    if variable in dict(strategy.first):
        return Answer(fill("{} is one of this example's opening moves.", name), marks=marks)
    if isinstance(pick, events.Reached):
        order = list(dict.fromkeys([*dict(strategy.first), *strategy.order, *model.csp.variables]))
        before = order[: order.index(variable)][-3:]
        place: Text = ["comes after ", model.names(before)] if before else "comes first"
        text = fill(
            "No heuristic is on, so {}s are taken in a fixed order, and there {} {}. With MRV "
            "the search would take the {} with the fewest {}s left.",
            *(noun, name, place, noun, model.value_noun),
        )
        return Answer(text, marks=marks)

    def score(rival: events.Score) -> Question:
        had = wording.score_words(model, pick.heuristic, rival)
        return Question([model.name(rival.variable), f" had {had}"])

    rivals = pick.scores[:RIVALS]
    marks += (variable_target(rival.variable) for rival in rivals)
    return Answer(wording.selection(model, pick), list(map(score, rivals)), marks)


def why_value(model: Model, strategy: Strategy | None, state: SearchState, variable: str) -> Answer:
    """Without a strategy, the student made the choice."""
    lost, claim, path = _lost(model, state, variable)
    value, tried = state.assignment[variable], state.levels[len(path)].finished
    noun, fact = model.value_noun, model.fact(variable, value)
    marks = [variable_target(variable)]
    if len(claim.values) + 1 == len(model.csp.domains[variable]):
        told = Told(fact, fill("Every other {} is ruled out, so {}.", noun, fact), marks)
        return arguing.answer(model, Step(Among(variable, (value,)), lost, told), choices=path)
    how: Text = ""
    if strategy and (variable, value) in strategy.first:
        how = "It is one of this example's opening moves. "
    elif strategy and strategy.value == "lcv" and variable in state.orders:
        how = [wording.ordering(model, state.orders[variable]), " "]
    elif strategy:
        order = model.values(model.csp.domains[variable][:8])
        first = "the first that is left" if lost or tried else "the first"
        how = fill(
            "The {}s are tried in order ({}), and {} is {}. ",
            noun,
            order,
            model.value(value),
            first,
        )
    text: Text = [how, "It is a choice, not a deduction: it will be undone if it leads nowhere."]
    if not lost:
        return Answer(text, marks=marks)
    last = Step(claim, lost, Told(arguing.stated(model, claim), marks=marks))
    return arguing.answer(model, last, choices=path, text=text)


def why_conflicts(
    model: Model, state: SearchState, variable: str, conflicts: Sequence[Binding]
) -> Answer:
    lost, claim, path = _lost(model, state, variable)
    name, noun = model.name(variable), model.value_noun
    text = fill(
        "A conflict set holds the earlier choices that cost {} a {}. Because {}, {}.",
        *(name, noun, model.facts(conflicts), arguing.stated(model, claim)),
    )
    if others := [x for x, _ in path if x not in dict(conflicts)]:
        text = fill("{} Changing {} would not help.", text, model.names(others, "or"))
    last = Step(claim, lost, Told(arguing.stated(model, claim)))
    marks = [variable_target(x) for x in (variable, *dict(conflicts))]
    return replace(arguing.answer(model, last, choices=path), text=text, marks=marks)
