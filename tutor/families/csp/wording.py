"""The sentence and the line of pseudocode for each step of search and AC-3."""

from __future__ import annotations

from collections.abc import Sequence

from engine.csp import events
from engine.csp.events import ArcId
from engine.csp.heuristics import RANKS
from engine.csp.problem import Binding, Value
from engine.csp.search import Strategy
from engine.events import Event
from tutor.draw.text import Span, Text, counted, fill, listing
from tutor.families.csp.model import Model
from tutor.families.csp.state import Removal, SearchState

_LONGEST_ARC, _LONGEST_ARCS = 16, 36  # characters of a step that may go on naming arcs
_AC3 = {
    "node": "apply one-variable constraints",
    "queue": "put every arc in the queue",
    "take": "while it holds an arc X → Y",
    "prune": "  drop X's values Y can't support",
    "empty": "  if X has none left, fail",
    "requeue": "  if X shrank, queue arcs Z → X",
    "end": "report the domains",
}
_INFER = {
    "none": {"reject": "  if it clashes, skip it", "assign": "  else assign it, and go deeper"},
    "forward": {
        "assign": "  assign it",
        "prune": "  prune unassigned neighbours",
        "empty": "  if one is empty, undo it",
    },
    "mac": {
        "assign": "  assign it",
        "queue": "  queue the arcs into X",
        "prune": "  revise arcs until none is left",
        "empty": "  if a domain is empty, undo it",
    },
}
_CHOOSE = {
    "static": "take the next variable X",
    "mrv": "pick X with fewest values left",
    "degree": "pick X with most open neighbours",
    "mrv-degree": "pick X by fewest values, degree",
}
_LABELS: dict[type, str] = {
    events.Reached: "choose",
    events.Selected: "choose",
    events.Ordered: "each",
    events.Rejected: "reject",
    events.Assigned: "assign",
    events.Queued: "queue",
    events.Kept: "prune",
    events.Pruned: "prune",
    events.WipedOut: "empty",
    events.Retracted: "empty",
    events.DeadEnd: "dead",
    events.WentBack: "back",
    events.Learned: "learn",
}


def pseudocode(strategy: Strategy | None, unary: bool) -> dict[str, str]:
    """`strategy` is None for AC-3 alone."""
    if strategy is None:
        return {label: text for label, text in _AC3.items() if unary or label != "node"}
    lines = {"node": _AC3["node"]} if unary else {}
    lines["end"] = "if all are assigned, report it"
    lines["choose"] = _CHOOSE[strategy.variable]
    lines["each"] = "for each value" + (", gentlest first" if strategy.value == "lcv" else " of X")
    lines |= _INFER[strategy.inference]
    if strategy.jump == "none":
        return lines | {"dead": "if no value works, go back one"}
    lines["reject"] = "  if it clashes, note with whom"
    lines["dead"] = "if no value works"
    lines |= {"learn": "  keep the conflicts as a no-good"} if strategy.nogoods else {}
    return lines | {"back": "  jump to the newest conflict"}


def code_line(event: Event, lines: dict[str, str]) -> str:
    label = _LABELS.get(type(event), "end")
    if isinstance(event, events.Pruned):
        label = "node" if event.rule == "node" else "requeue" if event.requeued else label
    elif isinstance(event, events.Exhausted):
        label = "dead" if "dead" in lines else "empty"
    fallback = {"requeue": "prune", "back": "dead", "empty": "each"}
    return label if label in lines else fallback[label]


def arc_text(model: Model, arc: ArcId) -> str:
    """With its constraint, where the two variables alone would not say which it is."""
    csp = model.csp
    shared = [
        n
        for n in csp.constraints_on[arc.variable]
        if set(arc.others) <= set(csp.constraints[n].scope)
    ]
    text = f"{arc.variable}→{','.join(arc.others)}"
    whole = [n for n in shared if len(csp.constraints[n].scope) == len(arc.others) + 1]
    return f"{text}#{arc.constraint + 1}" if len(shared) > 1 and whole else text


def _arc_lead(model: Model, arc: ArcId) -> Span:
    """The arc at the head of a sentence, where a long list would crowd out the reason."""
    text = arc_text(model, arc)
    if len(text) > _LONGEST_ARC and len(arc.others) > 2:
        text = f"{arc.variable}→{len(arc.others)} others"
    return Span(text, "bold")


def conflict_set(conflicts: Sequence[Binding]) -> str:
    names = [variable for variable, _ in conflicts]
    return "{" + ", ".join(names if len(names) <= 12 else ["…", *names[-11:]]) + "}"


def removal_text(model: Model, removal: Removal) -> Text:
    """Why the values went, as one sentence."""
    arc, values = removal.arc, removal.values
    relation = model.relation(arc.constraint, (arc.variable, *arc.others))
    result = fill(", so {} cannot be {}.", model.name(arc.variable), model.values(values, "or"))
    if not arc.others:
        return [relation, result]
    if all(len(other.domain) == 1 for other in removal.others):
        facts = [
            model.fact(x, domain[0])
            if assigned
            else fill("{} can only be {}", model.name(x), model.value(domain[0]))
            for x, domain, assigned, _ in removal.others
        ]
        return [relation, ", and ", listing(facts, most=6), result]
    left: Text = ["nothing left for ", listing(map(model.name, arc.others), most=4)]
    if len(arc.others) == 1:
        left = [left, " (", model.values(removal.others[0].domain, "or"), ")"]
    return unsupported_text(model, arc.variable, values, relation, left)


def unsupported_text(
    model: Model, variable: str, values: Sequence[Value], relation: Text, left: Text
) -> Text:
    lost = fill("{} cannot be {}", model.name(variable), model.values(values, "or"))
    that = "that" if len(values) == 1 else "those"
    return fill("{}, as {}, and {} goes with {}.", lost, relation, left, that)


def left_text(model: Model, values: Sequence[Value]) -> Text:
    if len(values) == 1:
        return fill("Only {} is left.", model.value(values[0]))
    return fill("That leaves {}.", model.values(values)) if values else "Nothing is left."


def rejection_text(model: Model, event: events.Rejected) -> Text:
    refused = fill("{} cannot be {}", model.name(event.variable), model.value(event.value))
    if event.constraint is None:
        beside = [" while ", model.facts(event.culprits)] if event.culprits else ""
        return [refused, beside, ": that is a no-good, learned at an earlier dead end."]
    chosen = event.variable, event.value
    return [refused, ": ", model.breach(event.constraint, chosen, event.culprits), "."]


def introduction(model: Model, strategy: Strategy | None) -> Text:
    csp = model.csp
    sizes = (
        f"{counted(len(csp.domains), model.noun)} and {counted(len(csp.constraints), 'constraint')}"
    )
    if strategy is None:
        plan = (
            f"AC-3 looks at each arc X→Y and removes every {model.value_noun} of X "
            "that Y cannot go with."
        )
    elif strategy.jump != "none":
        plan = (
            "Backjumping notes which choices each clash is due to, and at a dead "
            "end jumps to the newest."
        )
    else:
        plan = {
            "none": (
                f"Backtracking gives each {model.noun} a {model.value_noun} in "
                "turn, and undoes the last choice when stuck."
            ),
            "forward": (
                "After each choice, forward checking removes the "
                f"{model.value_noun}s it rules out for its neighbours."
            ),
            "mac": "After each choice, MAC runs AC-3, so that one removal can lead to the next.",
        }[strategy.inference]
    return f"The problem has {sizes}. {plan}"


def tell(model: Model, strategy: Strategy | None, state: SearchState, event: Event) -> Text:
    name, kind = model.name, model.value_noun
    match event:
        case events.Reached(variable):
            return fill("The next {} in the order is {}.", model.noun, name(variable))
        case events.Selected():
            return selection(model, event)
        case events.Ordered():
            return ordering(model, event)
        case events.Rejected():
            return rejection_text(model, event)
        case events.Assigned(variable, value):
            return _assignment(model, strategy, state, variable, value)
        case events.Queued(arcs):
            if state.assignment:
                newest = name(next(reversed(state.assignment)))
                which = f"{len(arcs):,} arcs that point" if len(arcs) > 1 else "arc that points"
                return [
                    newest,
                    f" has changed, so the queue gets the {which} to it from an unassigned "
                    f"{model.noun}.",
                ]
            return (
                f"The queue starts with all {counted(len(arcs), 'arc')}: each "
                f"constraint, seen from each of its {model.noun}s."
            )
        case events.Kept(arc):
            return fill(
                "{}: every {} of {} has something to go with in {}, so nothing is removed.",
                _arc_lead(model, arc),
                kind,
                name(arc.variable),
                model.names(arc.others),
            )
        case events.Pruned(arc, _, rule, requeued):
            lead: dict[str, Text] = {
                "node": "Node consistency: ",
                "arc": [_arc_lead(model, arc), ": "],
            }
            reason = removal_text(model, state.removals[arc.variable][-1])
            named = [arc_text(model, other) for other in requeued[:6]]
            few = len(named) <= 5 and sum(map(len, named)) <= _LONGEST_ARCS
            again = listing(named) if few else counted(len(requeued), "arc")
            queued: Text = fill(" Back on the queue: {}.", again) if requeued else ""
            return [
                lead.get(rule, ""),
                reason,
                " ",
                left_text(model, state.domains[arc.variable]),
                queued,
            ]
        case events.WipedOut(variable):
            doomed = (
                "The choices so far cannot be completed."
                if state.assignment
                else "No choice has been made, so nothing can help."
            )
            return [name(variable), f" has no {kind} left. {doomed}"]
        case events.Retracted(variable, value):
            solved = isinstance(state.levels[-1].finished[-1].end, events.Found)
            then = (
                " to look for another solution."
                if solved
                else f", and put back the {kind}s it removed."
            )
            return ["Undo ", name(variable), " = ", model.value(value), then]
        case events.DeadEnd(variable, conflicts):
            fruitful = any(node.solutions for node in state.levels[-1].finished)
            text = [
                f"Every {kind} for ",
                name(variable),
                " has been explored." if fruitful else " has failed: a dead end.",
            ]
            if conflicts:
                return [
                    text,
                    f" Its conflict set, the choices to blame, is {conflict_set(conflicts)}.",
                ]
            return [text, "" if conflicts is None else " No earlier choice is to blame."]
        case events.Learned(nogood):
            return fill(
                "Remember this no-good: there is no solution in which {}.", model.facts(nogood)
            )
        case events.WentBack(variable, value, skipped, conflicts):
            undo = fill("{}, and undo {} = {}.", name(variable), name(variable), model.value(value))
            jump = fill(
                "Jump over {}, which had no part in the failure, back to {}",
                model.names(skipped),
                undo,
            )
            merged = f" Its conflict set is now {conflict_set(conflicts)}." if conflicts else ""
            return [jump if skipped else ["Go back to ", undo], merged]
        case events.Found(number):
            return (
                f"Solution {number:,}: every {model.noun} has a {kind} and every constraint holds."
            )
        case events.Solved():
            how = "Every" if strategy else "With no search at all, every"
            return f"Solved. {how} {model.noun} has one {kind}, and every constraint holds."
        case events.Exhausted(solutions) if solutions:
            return f"Every branch has been explored: {counted(solutions, 'solution')} in all."
        case events.Exhausted():
            how = (
                "Every branch has failed"
                if state.counts["nodes"]
                else "The constraints cannot all hold"
            )
            return f"{how}, so there is no solution."
    return (
        f"The queue is empty, so every arc is consistent. Some {model.noun}s still have a choice: "
        "AC-3 alone does not show whether there is a solution."
    )


def _assignment(
    model: Model, strategy: Strategy | None, state: SearchState, variable: str, value: Value
) -> Text:
    choice = ["Try ", model.name(variable), " = ", model.value(value)]
    tried = state.levels[-2].finished
    if len(state.trail[-1][1]) == 1:
        return [choice, f", the only {model.value_noun} it has left."]
    if strategy and (variable, value) in strategy.first and not tried:
        return [choice, ", one of this example's opening moves."]
    if strategy and strategy.inference == "none" and len(state.assignment) > 1:
        return [choice, ". It clashes with nothing chosen so far."]
    if strategy and strategy.value == "lcv" and variable not in dict(strategy.first):
        return [choice, f": no {'untried ' if tried else ''}{model.value_noun} constrains less."]
    return [choice, f", the {'next' if tried else 'first'} of the {model.value_noun}s it has left."]


def ordering(model: Model, event: events.Ordered) -> Text:
    """The sentence for how the least-constraining-value heuristic ordered the values."""
    name, kind, (best, least) = model.name(event.variable), model.value_noun, event.scores[0]
    tied = [value for value, cost in event.scores if cost == least]
    if len(tied) == len(event.scores):
        lost = counted(least, kind) if least else "nothing"
        text = fill("every {} open to {} takes {} from its neighbours", kind, name, lost)
        return fill("Least constraining value: {}. They tie, so the order stays.", text)
    return fill(
        "Least constraining value: count the {}s that each choice for {} takes from its "
        "neighbours: {}. So {}{} goes first.",
        kind,
        name,
        listing([model.value(value), f" takes {cost}"] for value, cost in event.scores),
        model.value(best),
        ", the earliest of the best," if len(tied) > 1 else "",
    )


def selection(model: Model, event: events.Selected) -> Text:
    """The sentence for why a heuristic chose this variable."""
    best, rank, name = event.scores[0], RANKS[event.heuristic], model.name(event.variable)
    noun, kind = model.noun, model.value_noun
    if len(event.scores) == 1:
        return [name, f" is the only {noun} left."]
    fewest = f"the fewest {kind}s left ({best.remaining})"
    most = f"the most unassigned neighbours ({best.degree})"
    if tied := [score.variable for score in event.scores[1:] if rank(score) == rank(best)]:
        who: Text = model.names([event.variable, *tied]) if len(tied) < 5 else f"several {noun}s"
        first = [" ", name, " comes first in the order."]
        if event.heuristic == "degree" and not best.degree:
            return [f"Degree heuristic: no {noun} left has an unassigned neighbour.", first]
        if event.heuristic == "degree":
            return fill("Degree heuristic: {} tie for {}.{}", who, most, first)
        degrees = f" and then for {most}" if best.degree else ", with no unassigned neighbours"
        return fill(
            "MRV: {} tie for {}{}.{}",
            who,
            fewest,
            degrees if "degree" in event.heuristic else "",
            first,
        )
    if event.heuristic == "degree":
        return fill("Degree heuristic: {} has {}, so it constrains the rest most.", name, most)
    if event.scores[1].remaining == best.remaining:
        return fill("MRV: several {}s have {}. Of those, {} has {}.", noun, fewest, name, most)
    if not best.remaining:
        return fill("MRV: {} has no legal {} left, so taking it now shows the failure.", name, kind)
    return fill("MRV: {} has {}, so a failure there shows soonest.", name, fewest)


def score_words(model: Model, heuristic: str, score: events.Score) -> str:
    """What the heuristic measures of a variable, such as "2 colours left"."""
    parts = {
        "mrv": f"{counted(score.remaining, model.value_noun)} left",
        "degree": counted(score.degree, "unassigned neighbour"),
    }
    return " and ".join(part for name, part in parts.items() if name in heuristic)
