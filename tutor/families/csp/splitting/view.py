"""Watch, for domain splitting and for branch and bound."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from engine.csp import events as search
from engine.csp.consistency import events
from engine.csp.costs import Cost
from engine.csp.outcome import Wanted
from engine.csp.splitting import SplitPlan, split
from engine.events import Event, Run, Steps
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Target, Text, counted, fill, listing
from tutor.families.csp.consistency import why, wording
from tutor.families.csp.consistency.panes import values_pane
from tutor.families.csp.consistency.wording import objective_text, standing_text, values_text
from tutor.families.csp.model import Model, variable_target
from tutor.families.csp.optimum import why_optimal
from tutor.families.csp.panes import arrange
from tutor.families.csp.splitting import panes
from tutor.families.csp.splitting.state import History, SplitNode
from tutor.study.reasons import Answer, Question
from tutor.study.view import Diagram, View, tree_diagram, twin

_SPLITTING = {
    "narrow": "propagate the constraints",
    "empty": "if a domain is empty, leave it",
    "found": "if all are single, report it",
    "split": "else halve a domain; take one half",
    "back": "then go back for the other half",
}
_BOUNDING = {
    "narrow": "propagate the constraints",
    "empty": "if a domain is empty, leave it",
    "bound": "bound the objective",
    "cut": "if that can't beat the best, cut",
    "demand": "remove values that can't beat it",
    "found": "if all are single, it is the best",
    "split": "else halve a domain; take one half",
    "back": "then go back for the other half",
}
_LABELS: dict[type, str] = {
    search.WipedOut: "empty", events.Bounded: "bound", events.Cut: "cut", events.Split: "split",
    events.Resumed: "back", search.Exhausted: "back",
}  # fmt: skip


def cut_text(model: Model, event: events.Cut) -> Text:
    side = "most" if model.csp.objective and model.csp.objective.maximize else "least"
    return fill(
        "In this branch {} is at {} {}, which cannot beat the best so far, {}. Cut it off.",
        objective_text(model),
        side,
        event.bound,
        event.best,
    )


def part_questions(model: Model, state: History, number: object) -> list[Question]:
    parts = [fork.done for fork in state.forks if fork.done]
    for part in parts:
        parts += part.children
    return [
        Question(
            f"What came of {panes.part_text(model, p.variable, p.values)}?",
            partial(_part, model, p),
        )
        for p in parts
        if p.number == number
    ]


def _part(model: Model, part: SplitNode) -> Answer:
    if part.reason is not None:
        text = [wording.reason_text(model, part.reason), " That left it nothing."]
        return Answer(text, marks=[variable_target(part.reason.variable)])
    if isinstance(part.end, events.Cut):
        return Answer(cut_text(model, part.end))
    if isinstance(part.end, events.Improved):
        return Answer(f"It held a solution worth {part.end.value}, the best up to then.")
    if part.end is not None:
        return Answer("It held one solution.")
    grounds = [
        Question(panes.part_text(model, p.variable, p.values), partial(_part, model, p))
        for p in part.children
    ]
    return Answer(
        f"It was split further, into {counted(part.size - 1, 'part')}. They gave "
        f"{counted(part.solutions, 'solution')}.",
        grounds,
    )


class SplittingView(View[History]):
    """Watch domain splitting, or branch and bound."""

    def __init__(self, model: Model, plan: SplitPlan, wanted: Wanted) -> None:
        self.model, self.plan, self.wanted = model, plan, replace(wanted, listed=False)
        self.objective = model.csp.objective if plan.optimise else None
        self.pseudocode = _BOUNDING if self.objective else _SPLITTING

    def steps(self, run: Run) -> Steps[object]:
        return split(self.model.csp, self.plan, self.wanted, run)

    def start(self) -> History:
        return History(self.model.csp)

    def apply(self, state: History, event: Event) -> None:
        state.apply(event)

    def tell(self, state: History, event: Event | None) -> Text:
        model, kind = self.model, self.model.value_noun
        match event:
            case None:
                return self._introduction()
            case events.Split(variable):
                fork = state.forks[-1]
                ahead = self.objective is not None and fork.first[0] != fork.domains[variable][0]
                return fill(
                    "Nothing more can be removed, so split {}. Suppose first that it is "
                    "{}{}. Later: {}.",
                    model.name(variable),
                    values_text(model, fork.first),
                    ", the half with the better bound" if ahead else "",
                    values_text(model, fork.second),
                )
            case events.Resumed(variable):
                return fill(
                    "Go back to the split of {} and take its other half: {}.",
                    model.name(variable),
                    standing_text(model, variable, state.domains[variable]),
                )
            case events.Bounded(None):
                return fill(
                    "The ends of the domains put no limit on {} yet.", objective_text(model)
                )
            case events.Bounded(bound):
                hope = (
                    ""
                    if state.best is None
                    else f" That would beat the best so far, {state.best}, so go on."
                )
                return [self._bound_text(state, bound), hope]
            case events.Cut():
                return cut_text(model, event)
            case events.Improved(value):
                beats = f", which beats {state.values[-2]}" if len(state.values) > 1 else ""
                return fill(
                    "A solution, in which {} is {}{}. {}From now on, only a better one counts.",
                    objective_text(model),
                    value,
                    beats,
                    self._broken(state),
                )
            case events.Optimal(value):
                early = any(fork.done is None for fork in state.forks)
                how = (
                    "That equals the bound before any split, so no branch can beat it."
                    if early
                    else "Every other branch failed, or could not beat it."
                )
                return fill(
                    "Optimal: {} is {}. {}{}",
                    objective_text(model),
                    value,
                    self._broken(state),
                    how,
                )
            case search.WipedOut(variable):
                better = " better" if state.best is not None else ""
                kept = (
                    f" in the {kind}s kept"
                    if better and not isinstance(self.objective, Cost)
                    else ""
                )
                return [
                    model.name(variable),
                    f" has no {kind} left, so this branch holds no{better} solution{kept}.",
                ]
            case search.Found(number):
                return (
                    f"Solution {number:,}: every {model.noun} has one {kind}, and "
                    "every constraint holds."
                )
            case search.Solved():
                return f"Solved. Every {model.noun} has one {kind}, and every constraint holds."
            case search.Exhausted(solutions) if solutions:
                return (
                    "Both halves of every split have been explored: "
                    f"{counted(solutions, 'solution')} in all."
                )
        return wording.tell(model, state, event)

    def _introduction(self) -> Text:
        if self.objective is None:
            return (
                "Domain splitting propagates until nothing more can go, then cuts "
                "one domain in two and solves each half in the same way."
            )
        goal = "large" if self.objective.maximize else "small"
        return fill(
            "Make {} as {} as it can be. Branch and bound splits domains, keeps the best "
            "solution so far, and cuts any branch that cannot beat it.",
            objective_text(self.model),
            goal,
        )

    def _bound_text(self, state: History, bound: object) -> Text:
        side = "most" if self.objective and self.objective.maximize else "least"
        lead = "Going by the ends of the domains, "
        if not isinstance(self.objective, Cost):
            lead = f"Counting those in use, and {self.model.noun}s that all border each other, "
        elif self.objective.preferences:
            lead = "Charging only for preferences that are sure to be broken, "
        return [lead, objective_text(self.model), f" is at {side} {bound} in this branch."]

    def _broken(self, state: History) -> Text:
        wishes = self.objective.preferences if isinstance(self.objective, Cost) else ()
        broken = [
            f"{wish.label} ({cost})"
            for wish, cost in wishes
            if not wish.holds([state.solution[x] for x in wish.scope])
        ]
        return fill("It breaks {}. ", listing(broken, most=3)) if broken else ""

    def code_line(self, state: History, event: Event) -> str:
        if isinstance(event, events.Narrowed | events.Stable):
            return "demand" if event.constraint is None else "narrow"
        return _LABELS.get(type(event), "found")

    def scene(
        self, state: History, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        model, shown = self.model, state.shown(event)
        domains, tree = values_pane(model, state, shown), panes.tree_pane(model, state)
        main, tabs = [], [tree, *shared]
        if self.objective is not None:
            bound = self.objective.bound(state.domains) if all(state.domains.values()) else None
            main.append(panes.objective_pane(model, bound, state.values, state.solution))
        height = min(len(model.csp.domains) + 2, 5 if room.height < 26 else 10)
        return arrange(model.board(shown, room), room, [*main, domains.sized(height)], tabs)

    def counters(self, state: History) -> Sequence[str]:
        counts = state.counts
        return [
            counted(counts["splits"], "split"),
            *([counted(counts["cuts"], "cut")] if self.objective else []),
            counted(counts["solutions"], "solution"),
            f"{counted(counts['removed'], self.model.value_noun)} removed",
        ]

    def questions(self, state: History, event: Event | None, target: Target) -> Sequence[Question]:
        match target:
            case ("part", number):
                return part_questions(self.model, state, number)
        found = why.questions(self.model, state, event, target)
        if target is None and isinstance(event, events.Optimal):
            return [Question("Why is nothing better?", partial(why_optimal, self.model))]
        if target is None and self.objective is not None and all(state.domains.values()):
            bound = self.objective.bound(state.domains)
            found.insert(
                len(found) - 1,
                Question(
                    f"Why is the bound {bound}?", partial(self._why_bound, twin(state), bound)
                ),
            )
        return found

    def _why_bound(self, state: History, bound: object) -> Answer:
        model = self.model
        scope = (
            self.objective.scope
            if isinstance(self.objective, Cost)
            else [x for x, d in state.domains.items() if len(d) == 1]
        )
        grounds = [
            Question(
                standing_text(model, x, state.domains[x]),
                partial(why.domain_answer, model, state, x),
            )
            for x in scope[:20]
        ]
        return Answer(self._bound_text(state, bound), grounds, list(map(variable_target, scope)))

    def diagram(self, state: History) -> Diagram | None:
        return tree_diagram(panes.split_tree(self.model, state))
