"""The sentence and the line of pseudocode for each step of the algorithms that use structure."""

from __future__ import annotations

from typing import NamedTuple

from engine.csp.problem import combinations_of
from engine.csp.structure import events
from engine.events import Event
from tutor.draw.text import Text, counted, fill, listing
from tutor.families.csp.model import Model, Shown
from tutor.families.csp.structure.panes import amount, cycle_text, set_text
from tutor.families.csp.structure.state import Loss, StructureState
from tutor.families.csp.wording import left_text, unsupported_text


class StructureWords(NamedTuple):
    """The fixed words of one algorithm: its introduction, its saving and its pseudocode."""

    introduction: str
    formula: str  # where the saving comes from
    pseudocode: dict[str, str]


SCRIPTS = {
    "components": StructureWords(
        "Parts of a problem that no constraint connects cannot affect each other. Each "
        "can be solved alone, so their costs add up and do not multiply.",
        "The components' combinations are added, not multiplied.",
        {
            "plan": "split the graph into components",
            "each": "for each component",
            "search": "  search it on its own",
            "keep": "  if it has no solution, stop",
            "end": "put the solutions together",
        },
    ),
    "tree": StructureWords(
        "This constraint graph has no cycle. One sweep from the leaves to the root "
        "leaves only values that the children can go with. Then assigning from the "
        "root down never meets a dead end.",
        "d² for each link, not d^n for the whole.",
        {
            "plan": "pick a root; list parents first",
            "narrow": "apply one-variable constraints",
            "revise": "from the leaves up, revise parents",
            "empty": "  if one is empty, fail",
            "settle": "from the root down, pick values",
            "end": "report",
        },
    ),
    "cutset": StructureWords(
        "Trees are easy. A cycle cutset is a set of variables whose removal leaves "
        "only trees. Try each assignment of it that breaks no constraint, and solve the "
        "trees that remain.",
        "d^c attempts for a cutset of c, each d² a link.",
        {
            "plan": "cut variables until no cycle is left",
            "each": "for each assignment of the cutset",
            "narrow": "  drop the values it rules out",
            "revise": "  from the leaves up, revise",
            "empty": "  if one is empty, try the next",
            "settle": "  from the root down, pick values",
        },
    ),
    "decomposition": StructureWords(
        "A tree decomposition groups the variables into overlapping bags that form a "
        "tree. Solve each bag, then solve the tree, whose values are the bags' solutions.",
        "d^(w+1) for each bag, at width w.",
        {
            "plan": "group variables into a tree of bags",
            "each": "list each bag's solutions as rows",
            "revise": "going up, drop rows no child fits",
            "settle": "going down, pick rows that agree",
            "end": "report",
        },
    ),
    "symmetry": StructureWords(
        "If values can swap names without changing any constraint, every solution "
        "comes in many copies, and so does every dead end. Fixing a few variables "
        "leaves one copy to search.",
        "The fixed variables have no choice left.",
        {
            "plan": "find interchangeable values",
            "each": "fix variables that must all differ",
            "search": "search for the rest",
            "end": "renaming gives the other solutions",
        },
    ),
}
_LABELS: dict[type, str] = {
    events.Entered: "each",
    events.Fixed: "each",
    events.Conditioned: "each",
    events.Tabulated: "each",
    events.Tried: "search",
    events.Undone: "search",
    events.Counted: "search",
    events.Searched: "keep",
    events.Narrowed: "narrow",
    events.Revised: "revise",
    events.Joined: "revise",
    events.Emptied: "empty",
    events.Settled: "settle",
    events.RowChosen: "settle",
    events.Tallied: "end",
    events.Concluded: "end",
}


def code_line(event: Event, script: StructureWords) -> str:
    label = _LABELS.get(type(event), "plan")
    return label if label in script.pseudocode else {"keep": "search", "end": "each"}[label]


def relations(model: Model, variable: str, loss: Loss) -> list[Text]:
    """The constraints behind a loss of values, in words."""
    near = [variable, *(x for x, _ in loss.others)]
    found: list[Text] = []
    for number in loss.constraints:
        scope = model.csp.constraints[number].scope
        found.append(model.relation(number, [x for x in near if x in scope]))
    return found


def loss_text(model: Model, variable: str, loss: Loss) -> Text:
    every = relations(model, variable, loss)
    rules = listing(every) if len(every) < 3 else [every[0], f" (one of {len(every)} constraints)"]
    lost = fill("{} cannot be {}.", model.name(variable), model.values(loss.values, "or"))
    if not loss.others:
        return [rules, ", so ", lost]
    if all(len(values) == 1 for _, values in loss.others):
        forced = listing(
            (
                fill("{} can only be {}", model.name(x), model.value(values[0]))
                for x, values in loss.others
            ),
            most=4,
        )
        return fill("{}, and {}, so {}", rules, forced, lost)
    names = model.names(x for x, _ in loss.others)
    return unsupported_text(model, variable, loss.values, rules, ["nothing left for ", names])


def tell(model: Model, state: StructureState, event: Event, counting: bool) -> Text:
    if isinstance(event, events.Concluded):
        return _conclusion(model, state, event)
    return (
        _searching(model, state, event, counting)
        or _trees(model, state, event)
        or _bags(model, state, event)
    )


def _searching(model: Model, state: StructureState, event: Event, counting: bool) -> Text:
    name, noun = model.name, model.noun
    match event:
        case events.Split(components) if len(components) == 1:
            return (
                f"A chain of constraints leads from any {noun} to any other, so there is one "
                "component and nothing is saved."
            )
        case events.Split(components):
            sizes = listing((str(len(names)) for names in components), most=6)
            return [
                f"The graph falls into {len(components):,} components, of ",
                sizes,
                f" {noun}s. No constraint joins one to another.",
            ]
        case events.Entered(number):
            names = state.components[number]
            most = amount(combinations_of(model.csp.domains, names))
            return fill(
                "Search component {} alone: {}. It has {} combination{}.",
                number + 1,
                model.names(names),
                most,
                "" if most == "1" else "s",
            )
        case events.Tried(variable, value):
            return fill(
                "Try {} = {}. The search checks forward, and takes a {} with fewest {}s left.",
                name(variable),
                model.value(value),
                noun,
                model.value_noun,
            )
        case events.Counted(number):
            return (
                f"That is solution {number:,} of "
                f"{'this component' if state.components else 'the reduced problem'}."
            )
        case events.Undone(variable, value):
            return fill(
                "Nothing {}is to be found under {} = {}, so the search goes back.",
                "more " if counting else "",
                name(variable),
                model.value(value),
            )
        case events.Searched(_, solutions):
            what = f"Component {len(state.searched)}" if state.components else "The reduced problem"
            if not solutions:
                return f"{what} has no solution, so the whole has none."
            return (
                f"{what} has {counted(solutions, 'solution')}."
                if counting
                else f"{what} is solved."
            )
        case events.Interchangeable(values):
            return fill(
                "The {}s {} are interchangeable: swap any two of them everywhere, and each "
                "constraint holds just when it did before.",
                model.value_noun,
                model.values(values),
            )
        case events.Fixed(variable, value, ways):
            earlier = [fixed.variable for fixed in state.fixed[:-1]]
            differ: Text = fill(" differs from {}, so it", model.names(earlier)) if earlier else ""
            if ways == 1:
                return fill("{}{} must be {}.", name(variable), differ, model.value(value))
            return fill(
                "{}{} takes one of {} interchangeable {}s. Which one is only a name, so fix "
                "it as {}.",
                name(variable),
                differ,
                ways,
                model.value_noun,
                model.value(value),
            )
    return ""


def _trees(model: Model, state: StructureState, event: Event) -> Text:
    name, kind = model.name, model.value_noun
    match event:
        case events.Cut(variable, cycle):
            breaks: Text = (
                fill(" That breaks every cycle through it, such as {}.", cycle_text(model, cycle))
                if cycle
                else ""
            )
            return fill("Put {} in the cutset.{}", name(variable), breaks)
        case events.Rooted(()):
            return f"Every {model.noun} is in the cutset, so no tree is left to solve."
        case events.Rooted(parents):
            roots = [variable for variable, parent in parents if parent is None]
            lead: Text = (
                fill("Without {} no cycle is left. ", model.names(state.cutset))
                if state.cuts
                else "There is no cycle. "
            )
            trees = "the tree from " if len(roots) == 1 else f"the {len(roots):,} trees from "
            return [
                lead,
                "Hang ",
                trees,
                model.names(roots),
                f". Every other {model.noun} then has just one parent."
                if len(roots) < len(parents)
                else f". No {model.noun} has a child.",
            ]
        case events.Conditioned(bindings):
            return fill(
                "Attempt {}: suppose {}. What is left is a problem on trees.",
                f"{state.counts['attempts']:,}",
                model.facts(bindings),
            )
        case events.Narrowed(variable) | events.Revised(variable) if event.values:
            return [
                loss_text(model, variable, state.losses[variable][-1]),
                " ",
                left_text(model, state.domains[variable]),
            ]
        case events.Revised(variable, _, _, children):
            child = " its child " if len(children) == 1 else " its children "
            return fill(
                "Revise {} against{}{}: every {} it has left has something to go with, so "
                "none is removed.",
                name(variable),
                child,
                model.names(children),
                kind,
            )
        case events.Emptied(variable):
            then = (
                "This assignment of the cutset fails." if state.cuts else "So there is no solution."
            )
            return [name(variable), f" has no {kind} left. {then}"]
        case events.Settled(variable, value):
            if (parent := state.parents[variable]) is None:
                return fill(
                    "{} is a root, so any {} it has left will do: take {}.",
                    name(variable),
                    kind,
                    model.value(value),
                )
            return fill(
                "Take {} = {}, which goes with its parent: {}. The sweep up made sure that "
                "there would be one.",
                name(variable),
                model.value(value),
                model.fact(parent, state.assignment[parent]),
            )
        case events.Tallied(solutions):
            return (
                f"Count from the leaves up: add over a child's {kind}s, and multiply "
                f"over the children. That gives {amount(solutions)}, without listing any."
            )
    return ""


def _bags(model: Model, state: StructureState, event: Event) -> Text:
    assert state.tree is not None
    bags, parents = state.tree.bags, state.tree.parents

    def shared(child: int) -> list[str]:
        parent = parents[child]
        return [] if parent is None else [x for x in bags[child] if x in bags[parent]]

    match event:
        case events.Tabulated(bag, rows):
            total = amount(combinations_of(model.csp.domains, bags[bag]))
            return fill(
                "Bag {} is {}. The constraints inside it allow {} out of {}.",
                bag + 1,
                set_text(bags[bag], Shown({}), 10),
                counted(rows, "combination"),
                total,
            )
        case events.Joined(bag, child, removed, rows):
            result = (
                f"That drops {counted(removed, 'row')} and leaves {rows:,}."
                if removed
                else "All of them do."
            )
            return fill(
                "Each row of bag {} must agree with some row of bag {} on {}. {}",
                bag + 1,
                child + 1,
                model.names(shared(child)),
                result,
            )
        case events.RowChosen(bag, row):
            facts = model.facts(
                pair for pair in zip(bags[bag], row, strict=True) if pair[0] not in shared(bag)
            )
            if not shared(bag):
                return fill("Bag {} is a root, so any row it has left will do: {}.", bag + 1, facts)
            return fill(
                "In bag {}, take a row that agrees on {}: {}. The way up made sure that "
                "there would be one.",
                bag + 1,
                model.names(shared(bag)),
                facts,
            )
    size = max(map(len, bags), default=1)
    return (
        "Here every constraint lies inside a bag, and the bags that hold any one "
        f"{model.noun} are connected. There {'is' if len(bags) == 1 else 'are'} "
        f"{counted(len(bags), 'bag')}; the largest holds {size}, so the width is {size - 1}."
    )


def _conclusion(model: Model, state: StructureState, event: events.Concluded) -> Text:
    verdict = "Solved." if event.solved else "There is no solution."
    if event.count:
        factors = [
            *(done.solutions for done in state.searched),
            *([state.copies] if state.fixed else []),
        ]
        sum_ = " × ".join(map(amount, factors)) + " = " if 1 < len(factors) < 6 else ""
        verdict = f"Solutions in all: {sum_}{amount(event.count)}."
    elif event.solved and state.fixed:
        verdict = f"Solved, and renaming makes {amount(state.copies)} solutions of this one."
    plain, worst = state.plain, state.worst
    if worst is None:
        return verdict
    tests = f"At worst this tests {amount(worst)} combination{'s' if worst != 1 else ''}"
    if worst >= plain:
        verdict += " The structure saved nothing here."
    return f"{verdict} {tests}, and a plain search {amount(plain)}."
