"""The sentence and the line of pseudocode for each step of local search."""

from __future__ import annotations

from engine.csp.local import events
from engine.csp.local.search import LocalPlan
from engine.events import Event
from tutor.draw.text import Text, counted, fill, listing
from tutor.families.csp.local.panes import part_text
from tutor.families.csp.local.state import LocalState
from tutor.families.csp.local.why import conflicts_text
from tutor.families.csp.model import Model

_RULES = {
    "min-conflicts": {
        "pick": "  pick a conflicted X at random",
        "move": "  give X a least-conflict value",
    },
    "tabu": {"pick": "  find the best move not tabu", "move": "  make it; going back is tabu"},
    "weighting": {
        "pick": "  find the move of least weight",
        "move": "  make it",
        "weigh": "  add 1 to each broken weight",
    },
    "annealing": {
        "pick": "  draw a random move; cool T",
        "move": "  if d worse, chance e^(-d/T)",
    },
}
_PLANS = {
    "min-conflicts": (
        "Min-conflicts picks one that is in conflict and gives it the "
        "value that breaks fewest constraints."
    ),
    "tabu": (
        "Tabu search makes the best move there is, even a bad one, and for a while may not undo it."
    ),
    "weighting": (
        "Constraint weighting makes the best move there is, and a constraint "
        "that stays broken counts for more and more."
    ),
    "annealing": (
        "Simulated annealing tries random moves, and takes a bad one less "
        "often as the temperature falls."
    ),
}
_LABELS: dict[type, str] = {
    events.Placed: "start",
    events.Started: "start",
    events.Picked: "pick",
    events.Proposed: "pick",
    events.Moved: "move",
    events.Stayed: "move",
    events.Reweighted: "weigh",
    events.Restarted: "restart",
}
_RESTARTS = {
    "local-minimum": (
        "No change of one value lowers the conflicts, and sideways moves are off: a local minimum."
    ),
    "no-progress": (
        "For a long while the conflicts have reached no new low: the search "
        "is circling on a plateau."
    ),
    "no-move": "Nothing that is in conflict has another value to go to.",
}


def pseudocode(rule: str) -> dict[str, str]:
    return {
        "start": "give every variable a value",
        "end": "while a constraint is broken",
        **_RULES[rule],
        "restart": "  if stuck, start again",
    }


def code_line(event: Event) -> str:
    return _LABELS.get(type(event), "end")


def introduction(model: Model, plan: LocalPlan) -> Text:
    start = f"Local search gives every {model.noun} a {model.value_noun} at once, and then repairs."
    if plan.start:
        start = f"The {model.noun}s start from an earlier assignment, which needs repair."
    return f"{start} {_PLANS[plan.rule]}"


def tell_ending(event: Event) -> str:
    """For the steps that read the same on any board."""
    if isinstance(event, events.Restarted):
        return f"{_RESTARTS[event.reason]} Start again."
    assert isinstance(event, events.GaveUp)
    return (
        f"Giving up after {counted(event.steps, 'step')}. That proves nothing: local "
        "search cannot show that there is no solution."
    )


def tell(model: Model, state: LocalState, event: Event) -> Text:
    land, plan, name = state.land, state.plan, model.name
    match event:
        case events.Placed(variable, value, how):
            source = {"kept": "as before", "random": "at random", "greedy": "the best so far"}[how]
            has = conflicts_text(model, land, variable, value)
            return fill(
                "Start with {} = {}, {}: {}.", name(variable), model.value(value), source, has
            )
        case events.Started(conflicts):
            chosen = "greedily" if plan.greedy else "at random"
            lead = f"Every {model.noun} has a {model.value_noun}, chosen {chosen}."
            lead = "This is the earlier assignment." if plan.start else lead
            if not conflicts:
                return f"{lead} It happens to break nothing."
            if conflicts == 1:
                return fill(
                    "{} It breaks one constraint: {}.",
                    lead,
                    part_text(model, land, min(land.broken)),
                )
            return fill(
                "{} That makes {} conflicts, among {}.",
                lead,
                f"{conflicts:,}",
                model.names(land.conflicted()),
            )
        case events.Picked():
            return _picked(model, state, event)
        case events.Proposed(variable, value, change, temperature, chance):
            draw = fill("Draw a random move: {} to {}. ", name(variable), model.value(value))
            if change <= 0:
                return [draw, "It adds no conflicts, so it is taken at any temperature."]
            adds = f"It adds {counted(change, 'conflict')}"
            if temperature < 0.01:
                return [draw, f"{adds}, and at a temperature below 0.01 it has next to no chance."]
            odds = f"about {chance:.0%}" if chance >= 0.01 else "under 1%"
            return [
                draw,
                f"{adds}, so at temperature {temperature:.2f} its chance is "
                f"e^(-{change}/{temperature:.2f}), {odds}.",
            ]
        case events.Moved():
            return moved(model, state, event)
        case events.Stayed(variable):
            stays = [name(variable), " stays ", model.value(land.values[variable])]
            if plan.rule == "annealing":
                return fill("The draw goes against the move, so {}.", stays)
            if not plan.sideways:
                return [stays, f": no {model.value_noun} is better, and sideways moves are off."]
            costs = list(land.costs(variable).values())
            tie = ", and it won the toss among equals" if costs.count(min(costs)) > 1 else ""
            return [stays, f": no other {model.value_noun} has fewer conflicts{tie}."]
        case events.Reweighted(parts):
            heaviest = max(parts, key=land.weight)
            which = (
                "The constraint still broken gains"
                if len(parts) == 1
                else f"The {len(parts):,} constraints still broken each gain"
            )
            return fill(
                "{} 1 in weight, so mending pays more next time. Now at {}: {}.",
                which,
                land.weight(heaviest),
                part_text(model, land, heaviest),
            )
        case events.Satisfied():
            solved = (
                f"Solved: no constraint is broken, after {counted(state.counts['moves'], 'move')}."
            )
            if not (plan.start and (changed := state.changed())):
                return solved
            return fill(
                "{} The repair changed {} of {}: {}.",
                solved,
                f"{len(changed):,}",
                counted(len(land.values), model.noun),
                model.names(changed),
            )
    return tell_ending(event)


def moved(model: Model, state: LocalState, event: events.Moved) -> Text:
    rule, change = state.plan.rule, event.change
    unit = f"{abs(change)} in weight" if state.land.weights else counted(abs(change), "conflict")
    if change < 0:
        effect = f", which removes {unit}."
    elif not change:
        effect = ". It gains nothing, but a sideways move may open a better one."
    elif rule == "annealing":
        effect = f". The draw allows it, though it adds {unit}."
    else:
        effect = f". It adds {unit}, but no allowed move is better."
    tabu = (
        f" Going back is tabu for {counted(state.plan.tenure, 'move')}."
        if state.plan.tenure
        else ""
    )
    return [
        fill("Move {} from {} to ", model.name(event.variable), model.value(event.old)),
        [model.value(event.new), effect, f" {counted(event.conflicts, 'conflict')} left.", tabu],
    ]


def _picked(model: Model, state: LocalState, event: events.Picked) -> Text:
    land, name = state.land, model.name(event.variable)
    has = conflicts_text(model, land, event.variable, land.values[event.variable])
    if state.plan.rule != "min-conflicts":
        best = land.best_moves()
        values = [move.value for move in best if move.variable == event.variable]
        allowed = " that is allowed" if land.tabu else ""
        note = ""
        if all((event.variable, value) in land.tabu for value in values):
            allowed = ""
            note = " It is tabu, but " + (
                "so is every move." if land.forbidden(best[0]) else "it gives a new low."
            )
        return fill(
            "{} has {}. Among all {}s in conflict, no move{} is better than taking it to {}.{}",
            name,
            has,
            model.noun,
            allowed,
            model.values(values, "or"),
            note,
        )
    least = min(cost for _, cost in event.costs)
    cheapest = listing((model.value(v) for v, cost in event.costs if cost == least), "or", 5)
    return fill(
        "Pick a {} in conflict, at random: {}. It has {}. The fewest it can have is {}, with "
        "{} {}.",
        model.noun,
        name,
        has,
        least,
        model.value_noun,
        cheapest,
    )
