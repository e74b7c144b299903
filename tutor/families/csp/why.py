"""Why a value is gone and why a branch failed, from what the algorithm did."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from engine.csp import events
from engine.csp.problem import Assignment, Binding, Value
from engine.csp.search import Strategy
from engine.events import Event
from tutor.draw.text import Target, Text, fill
from tutor.families.csp import arguing, choices, wording
from tutor.families.csp.facts import why_solvable
from tutor.families.csp.failures import Failures, Path
from tutor.families.csp.model import Model, pointed_value, pointed_variable, variable_target
from tutor.families.csp.state import Removal, SearchNode, SearchState
from tutor.study.reasons import Answer, Question
from tutor.study.view import twin

MOST = 30  # questions about one variable's values


def questions(
    model: Model,
    state: SearchState,
    event: Event | None,
    target: Target,
    strategy: Strategy | None = None,
) -> list[Question]:
    """With the strategy of a search, its choices can be asked about too."""
    state = twin(state)
    match target:
        case None:
            return list(_about_step(model, state, event, strategy))
        case ("node", number):
            made = tuple(state.assignment.items())
            nodes = [
                (n, made[:at]) for at, level in enumerate(state.levels) for n in level.finished
            ]
            for node, path in nodes:
                nodes += ((child, (*path, (node.variable, node.value))) for child in node.children)
            return [_branch_question(model, *pair) for pair in nodes if pair[0].number == number]
        case ("arc", events.ArcId() as arc):
            relation = model.relation(arc.constraint, (arc.variable, *arc.others))
            text = fill(
                "{}. The arc waits in the queue because it has not been checked since the "
                "start, or since {} last changed.",
                relation,
                model.names(arc.others, "or"),
            )
            marks = [variable_target(x) for x in (arc.variable, *arc.others)]
            return [
                Question(
                    f"Why is {wording.arc_text(model, arc)} queued?",
                    lambda: Answer(text, marks=marks),
                )
            ]
    if (variable := pointed_variable(target)) is None:
        return []
    found = list(_about_variable(model, state, variable, strategy))
    pointed = pointed_value(target)
    ranked = [question for _, question in sorted(found, key=lambda pair: pair[0] != pointed)]
    chosen = _about_choice(model, state, variable, strategy) if variable in state.assignment else ()
    return [*ranked[:MOST], *chosen]


def _about_step(
    model: Model, state: SearchState, event: Event | None, strategy: Strategy | None
) -> Iterator[Question]:
    path = tuple(state.assignment.items())
    match event:
        case events.Pruned(arc, values):
            yield Question(
                _why_not(model, arc.variable, values[0]),
                partial(_removal, model, state.removals[arc.variable][-1], values[0], path),
            )
        case events.WipedOut(variable):
            yield Question(
                fill("Why has {} nothing left?", model.name(variable)),
                partial(_emptied, model, state, variable, ()),
            )
        case events.DeadEnd(variable, conflicts):
            yield Question(
                fill("Why is {} a dead end?", model.name(variable)),
                partial(_emptied, model, state, variable, state.levels[-1].finished),
            )
            yield from _about_conflicts(model, state, variable, conflicts or ())
        case events.Rejected() | events.Retracted() | events.WentBack():
            yield _branch_question(model, state.levels[-1].finished[-1], path)
            yield from _about_choice(model, state, event.variable, strategy)
        case events.Assigned(variable):
            yield _value_question(model, state, variable, strategy)
            yield from _about_choice(model, state, variable, strategy)
        case events.Reached(variable) | events.Selected(variable) | events.Ordered(variable):
            yield from _about_choice(model, state, variable, strategy)
    none = isinstance(event, events.Exhausted) and not event.solutions
    yield Question(
        "Why is there no solution?" if none else "Is there a solution?",
        partial(why_solvable, model),
    )


def _about_choice(
    model: Model, state: SearchState, variable: str, strategy: Strategy | None
) -> Iterator[Question]:
    if strategy and variable in state.picks:
        yield Question(
            fill("Why was {} taken next?", model.name(variable)),
            partial(choices.why_variable, model, strategy, state, variable),
        )
    if strategy and strategy.jump != "none":
        conflicts = state.levels[choices.level_of(state, variable)].conflicts
        yield from _about_conflicts(model, state, variable, conflicts)


def _about_conflicts(
    model: Model, state: SearchState, variable: str, conflicts: tuple[Binding, ...]
) -> Iterator[Question]:
    if conflicts:
        yield Question(
            fill(
                "Why is {}'s conflict set {}?",
                model.name(variable),
                wording.conflict_set(conflicts),
            ),
            partial(choices.why_conflicts, model, state, variable, conflicts),
        )


def _value_question(
    model: Model, state: SearchState, variable: str, strategy: Strategy | None
) -> Question:
    return Question(
        model.why_value(variable, state.assignment[variable]),
        partial(choices.why_value, model, strategy, state, variable),
    )


def _about_variable(
    model: Model, state: SearchState, variable: str, strategy: Strategy | None
) -> Iterator[tuple[Value, Question]]:
    standing, path = state.standing(variable), tuple(state.assignment.items())
    if standing.assigned:
        yield state.assignment[variable], _value_question(model, state, variable, strategy)
    removed = {value: removal for removal in standing.removals for value in removal.values}
    for value in model.csp.domains[variable][: 4 * MOST]:
        if value in removed:
            answer = partial(_removal, model, removed[value], value, path)
        elif clash := first_clash(model, state.assignment, variable, value):
            answer = partial(_rejection, model, clash, path)
        else:
            continue
        yield value, Question(_why_not(model, variable, value), answer)


def first_clash(
    model: Model, assignment: Assignment, variable: str, value: Value
) -> events.Rejected | None:
    for constraint, part in model.csp.broken({**assignment, variable: value}, variable):
        culprits = tuple((x, assignment[x]) for x in part.scope if x != variable)
        return events.Rejected(variable, value, constraint, culprits)
    return None


def _why_not(model: Model, variable: str, value: Value) -> Text:
    return fill("Why can't {} be {}?", model.name(variable), model.value(value))


def _removal(model: Model, removal: Removal, value: Value, path: Path) -> Answer:
    step = Failures(model).removal(removal._replace(values=(value,)))
    return arguing.answer(model, step, choices=path)


def _rejection(model: Model, event: events.Rejected, path: Path) -> Answer:
    return arguing.answer(model, Failures(model).rejection(event), choices=path)


def _emptied(
    model: Model, state: SearchState, variable: str, tried: tuple[SearchNode, ...]
) -> Answer:
    path = tuple(state.assignment.items())
    if any(node.solutions for node in tried):
        text = fill("Every {} of {} has been explored.", model.value_noun, model.name(variable))
        return Answer(text, [_branch_question(model, node, path) for node in tried])
    step = Failures(model).emptied(state.standing(variable), tried, path)
    return arguing.answer(model, step, choices=path)


def _branch_question(model: Model, node: SearchNode, path: Path) -> Question:
    choice = [model.name(node.variable), " = ", model.value(node.value)]
    text = (
        fill("Where did {} lead?", choice) if node.solutions else fill("Why did {} fail?", choice)
    )
    return Question(text, partial(_branch, model, node, path))


def _branch(model: Model, node: SearchNode, path: Path) -> Answer:
    inside = (*path, (node.variable, node.value))
    if node.solutions:
        below = [_branch_question(model, child, inside) for child in node.children]
        return Answer(f"Solutions found under it: {node.solutions:,}.", below)
    failures = Failures(model)
    if (end := failures.blameless(node, path)) is not None:
        lead = fill("{} had no part in the failure, which came later.", model.name(node.variable))
        return arguing.answer(model, end, lead, inside)
    return arguing.answer(model, failures.branch(node, path), choices=path)
