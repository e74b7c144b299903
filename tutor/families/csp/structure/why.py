"""Why a variable is in the cutset, a component or a bag, and why it lost a value."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial

from engine.csp.structure.graphs import ConstraintGraph
from tutor.draw.text import Target, Text, fill, listing
from tutor.families.csp.facts import why_solvable
from tutor.families.csp.model import Model, pointed_variable, variable_target
from tutor.families.csp.structure.panes import cycle_text
from tutor.families.csp.structure.state import Loss, StructureState
from tutor.families.csp.structure.wording import loss_text, relations
from tutor.study.reasons import Answer, Question

MOST = 30


def marks(names: Sequence[str]) -> list[Target]:
    return [variable_target(name) for name in names]


def tie(model: Model, a: str, b: str) -> Text:
    """A constraint that these two neighbours share."""
    origin = next(n for n, part in model.csp.parts_on[a] if b in part.scope)
    return model.relation(origin, (a, b))


def neighbours(model: Model, variable: str) -> list[str]:
    scopes = (part.scope for _, part in model.csp.parts_on[variable])
    return list(dict.fromkeys(x for scope in scopes for x in scope if x != variable))


def about_graph(model: Model, target: Target, cut: Sequence[str] = ()) -> list[Question]:
    if (variable := pointed_variable(target)) is None:
        return [Question("Is there a solution?", partial(why_solvable, model))]
    name, others = model.name(variable), [x for x in cut if x != variable]
    cycle: Text = (
        fill("Why is {} in the cutset?", name)
        if variable in cut
        else fill("Is {} on a cycle?", name)
    )
    return [
        Question(cycle, partial(_cycle, model, variable, others)),
        Question(fill("What is {} tied to?", name), partial(_ties, model, variable)),
    ]


def questions(model: Model, state: StructureState, target: Target) -> list[Question]:
    match target:
        case ("bag", int(bag)):
            return [Question(f"What must bag {bag + 1} satisfy?", partial(_bag, model, state, bag))]
    variable = pointed_variable(target)
    own = [] if variable is None else list(_about_variable(model, state, variable))
    return [*own, *about_graph(model, target, state.cutset)]


def _about_variable(model: Model, state: StructureState, variable: str) -> Iterator[Question]:
    name = model.name(variable)
    for loss in state.losses.get(variable, ()):
        text = fill("Why can't {} be {}?", name, model.values(loss.values, "or"))
        yield Question(text, partial(_loss, model, state, variable, loss))
    if state.tree:
        yield Question(fill("Which bags hold {}?", name), partial(_bags, model, state, variable))
    if any(fixed.variable == variable for fixed in state.fixed):
        reason = fill(
            "Take any solution, and rename {} so that {}. It is still a solution, so none is "
            "lost for good.",
            model.values(state.alike),
            model.facts((fixed.variable, fixed.value) for fixed in state.fixed),
        )
        yield Question(
            fill("Why may {} be fixed?", name), lambda: Answer(reason, marks=marks([variable]))
        )


def _loss(model: Model, state: StructureState, variable: str, loss: Loss) -> Answer:
    grounds = [Question(text) for text in relations(model, variable, loss)]
    for other, values in loss.others:
        if other in state.cutset:
            supposed = Answer("It is in the cutset, and this attempt supposes so.")
            grounds.append(
                Question(model.fact(other, values[0]), partial(lambda same: same, supposed))
            )
        grounds += [
            Question(
                fill("{} cannot be {}", model.name(other), model.values(earlier.values, "or")),
                partial(_loss, model, state, other, earlier),
            )
            for earlier in state.losses.get(other, ())
        ]
    return Answer(
        loss_text(model, variable, loss), grounds, marks([variable, *(x for x, _ in loss.others)])
    )


def _cycle(model: Model, variable: str, cut: Sequence[str]) -> Answer:
    without: Text = fill("Without {}, it", model.names(cut)) if cut else "It"
    if not (cycle := ConstraintGraph(model.csp).cycle(cut, variable)):
        return Answer([without, " lies on no cycle."], marks=marks([variable]))
    grounds = [
        Question(tie(model, a, b)) for a, b in zip(cycle, (*cycle[1:], cycle[0]), strict=True)
    ]
    return Answer(
        fill("{} lies on the cycle {}.", without, cycle_text(model, cycle)), grounds, marks(cycle)
    )


def _ties(model: Model, variable: str) -> Answer:
    if not (near := neighbours(model, variable)):
        return Answer(
            f"It shares no constraint with any other {model.noun}: it is a component by itself."
        )
    grounds = [
        Question(tie(model, variable, other), partial(_ties, model, other)) for other in near[:MOST]
    ]
    return Answer(
        fill("{} shares constraints with {}.", model.name(variable), model.names(near)),
        grounds,
        marks(near),
    )


def _bags(model: Model, state: StructureState, variable: str) -> Answer:
    assert state.tree is not None
    holding = [number for number, bag in enumerate(state.tree.bags) if variable in bag]
    text = fill(
        "{} is in bag{} {}. A {}'s bags are connected in the tree, so when neighbouring bags "
        "agree on it, all do.",
        model.name(variable),
        "s" if len(holding) > 1 else "",
        listing(str(n + 1) for n in holding),
        model.noun,
    )
    grounds = [
        Question(
            [f"bag {n + 1}: ", model.names(state.tree.bags[n])], partial(_bag, model, state, n)
        )
        for n in holding[:MOST]
    ]
    return Answer(text, grounds, [("bag", number) for number in holding])


def _bag(model: Model, state: StructureState, bag: int) -> Answer:
    assert state.tree is not None
    names = state.tree.bags[bag]
    inside = {
        part: n for x in names for n, part in model.csp.parts_on[x] if {*part.scope} <= {*names}
    }
    grounds = [Question(model.relation(n, part.scope)) for part, n in inside.items()]
    text = fill("Its rows meet every constraint that is only about {}.", model.names(names))
    return Answer(text, grounds[:MOST], marks(names))
