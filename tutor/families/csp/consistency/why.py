"""Why a domain is as it is, from the changes that the algorithm made."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from engine.csp.consistency import events
from engine.csp.events import Exhausted, WipedOut
from engine.csp.problem import Value
from engine.events import Event
from tutor.draw.text import Target, Text, fill
from tutor.families.csp.consistency import wording
from tutor.families.csp.consistency.state import Change, Narrowing
from tutor.families.csp.facts import why_solvable
from tutor.families.csp.model import Model, pointed_value, pointed_variable, variable_target
from tutor.study.reasons import Answer, Question
from tutor.study.view import twin

MOST = 12  # grounds for one answer


def questions(
    model: Model, state: Narrowing, event: Event | None, target: Target
) -> list[Question]:
    state = twin(state)
    match target:
        case None:
            return list(_about_step(model, state, event))
        case ("constraint", int(number)):
            return [constraint_question(model, number)]
        case ("pair", str(left), int() | str() as a, str(right), int() | str() as b):
            return [_pair_question(model, state, left, a, right, b)]
    if (variable := pointed_variable(target)) is None:
        return []
    found = [domain_question(model, state, variable)]
    if (value := pointed_value(target)) is not None:
        for change in state.changes.get(variable, ()):
            if value in change.before and value not in change.after:
                text = fill("Why can't {} be {}?", model.name(variable), model.value(value))
                found.insert(0, Question(text, partial(_change, model, state, change)))
    return found


def constraint_question(model: Model, number: int) -> Question:
    rule = model.csp.constraints[number]
    text = f"Constraint {number + 1} is part of the problem as given: {rule.label}."
    marks = list(map(variable_target, rule.scope))
    return Question(f"What does constraint {number + 1} say?", lambda: Answer(text, marks=marks))


def domain_question(model: Model, state: Narrowing, variable: str) -> Question:
    values, name = state.domains[variable], model.name(variable)
    text: Text = fill("Why has {} nothing left?", name)
    if values:
        text = fill("Why is {} {}?", name, wording.values_text(model, values))
    return Question(text, partial(domain_answer, model, state, variable))


def domain_answer(model: Model, state: Narrowing, variable: str) -> Answer:
    grounds = grounds_of(model, state, variable)
    start = wording.values_text(model, model.csp.domains[variable] or ["nothing"])
    rest = ", and then it was narrowed." if grounds else ", and nothing has narrowed it."
    return Answer(
        fill("At the start {} was {}{}", model.name(variable), start, rest),
        grounds,
        [variable_target(variable)],
    )


def grounds_of(
    model: Model, state: Narrowing, variable: str, before: float = float("inf")
) -> list[Question]:
    """The latest changes to a variable's domain, each as a question to follow up."""
    return [
        Question(wording.result_text(model, change), partial(_change, model, state, change))
        for change in state.changes.get(variable, ())
        if change.number < before
    ][-MOST:]


def _about_step(model: Model, state: Narrowing, event: Event | None) -> Iterator[Question]:
    match event:
        case events.Narrowed(variable):
            change = state.last(variable)
            text = fill("How do we know that {}?", wording.result_text(model, change))
            yield Question(text, partial(_change, model, state, change))
        case WipedOut(variable):
            yield domain_question(model, state, variable)
        case events.PairsRemoved(left, right, _, pairs):
            yield _pair_question(model, state, left, pairs[0][0], right, pairs[0][1])
        case events.Outnumbered(variables):
            grounds = [ground for x in variables for ground in grounds_of(model, state, x)]
            answer = Answer(
                wording.outnumbered_text(model, event),
                grounds[-MOST:],
                list(map(variable_target, variables)),
            )
            yield Question(f"Why are there too few {model.value_noun}s?", lambda: answer)
    none = isinstance(event, Exhausted) and not event.solutions
    yield Question(
        "Why is there no solution?" if none else "Is there a solution?",
        partial(why_solvable, model),
    )


def _change(model: Model, state: Narrowing, change: Change) -> Answer:
    grounds = [
        ground for x in change.others for ground in grounds_of(model, state, x, change.number)
    ]
    if isinstance(change.event, events.Unpaired):
        other, value = change.event.others[0], change.event.values[0]
        grounds += [
            Question(
                ["not ", _both(model, change.variable, value, other, b)],
                partial(_pair, model, state, change.variable, value, other, b),
            )
            for b in change.others[other]
        ]
    elif change.event is not None:
        grounds.append(Question(wording.rule_text(model, change)))
    marks = [variable_target(x) for x in (change.variable, *change.others)]
    return Answer(wording.reason_text(model, change), grounds[-MOST:][::-1], marks)


def _both(model: Model, left: str, a: Value, right: str, b: Value) -> Text:
    return [
        model.name(left),
        " = ",
        model.value(a),
        " with ",
        model.name(right),
        " = ",
        model.value(b),
    ]


def _pair_question(
    model: Model, state: Narrowing, left: str, a: Value, right: str, b: Value
) -> Question:
    return Question(
        fill("What about {}?", _both(model, left, a, right, b)),
        partial(_pair, model, state, left, a, right, b),
    )


def _pair(model: Model, state: Narrowing, left: str, a: Value, right: str, b: Value) -> Answer:
    marks = [variable_target(left), variable_target(right)]
    if (via := state.lost.get((left, a, right, b))) is not None:
        order, grounds = list(state.lost), grounds_of(model, state, via)
        later = set(order[order.index((left, a, right, b)) :])
        for c in model.csp.domains[via]:
            for x, value in ((left, a), (right, b)):
                if c not in state.relations[x, via][value] and (x, value, via, c) not in later:
                    answer = partial(_pair, model, state, x, value, via, c)
                    grounds.append(Question(["not ", _both(model, x, value, via, c)], answer))
                    break
        text = fill(
            "No {} of {} goes with both, so the pair was removed.",
            model.value_noun,
            model.name(via),
        )
        return Answer(text, grounds[-MOST:], [*marks, variable_target(via)])
    if (left, right) in state.relations and b not in state.relations[left, right][a]:
        shared = [n for n in model.csp.constraints_on[left] if n in model.csp.constraints_on[right]]
        rules = [Question(model.relation(n, (left, right))) for n in shared]
        return Answer("The constraints on these two never allowed that pair.", rules, marks)
    gone = [
        q
        for x, v in ((left, a), (right, b))
        if v not in state.domains[x]
        for q in grounds_of(model, state, x)
    ]
    return Answer(
        f"One of the two {model.value_noun}s is gone."
        if gone
        else "Nothing so far rules that pair out.",
        gone,
        marks,
    )
