"""Watch, for local search."""

from __future__ import annotations

from collections.abc import Sequence

from engine.csp.local import events
from engine.csp.local.landscape import Landscape
from engine.csp.local.search import LocalPlan, local_search
from engine.events import Event, Run, Steps
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Target, Text, counted
from tutor.families.csp.local import panes, why, wording
from tutor.families.csp.local.state import LocalState
from tutor.families.csp.model import Model, Shown
from tutor.families.csp.panes import arrange
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View


class LocalView(View[LocalState]):
    """Watch a local search repair a complete assignment."""

    def __init__(self, model: Model, plan: LocalPlan) -> None:
        self.model, self.plan = model, plan
        self.pseudocode = wording.pseudocode(plan.rule)
        self._blank = Landscape(model.csp)

    def steps(self, run: Run) -> Steps[object]:
        return local_search(self.model.csp, self.plan, run)

    def start(self) -> LocalState:
        return LocalState(self._blank.copy(), self.plan)

    def apply(self, state: LocalState, event: Event) -> None:
        state.apply(event)

    def tell(self, state: LocalState, event: Event | None) -> Text:
        if event is None:
            return wording.introduction(self.model, self.plan)
        return wording.tell(self.model, state, event)

    def code_line(self, state: LocalState, event: Event) -> str:
        return wording.code_line(event)

    def scene(
        self, state: LocalState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        model, land = self.model, state.land
        focus: str | None = getattr(event, "variable", None)
        lit = state.changed() if isinstance(event, events.Satisfied) else [focus] if focus else []
        shown = Shown(land.values, focus=lit, clashes=set(land.conflicted()) - {focus})
        rows = min(len(land.options) + 3, max(10, room.height // 2 - 3))
        costs = panes.costs_pane(model, land, focus, state.history).sized(rows)
        weights = self.plan.rule == "weighting"
        broken = panes.broken_pane(model, land, "Weights" if weights else "Broken")
        tabs = [*shared[:1], panes.plot_pane(state.history), broken, *shared[1:]]
        if room.height >= 26:
            return arrange(
                model.board(shown, room), room, [costs, tabs.pop(1).sized(room.height // 3)], tabs
            )
        return arrange(model.board(shown, room), room, [costs], tabs)

    def counters(self, state: LocalState) -> Sequence[str]:
        counts = state.counts
        found = [counted(len(state.land.broken), "conflict"), counted(counts["moves"], "move")]
        found += [f"{counts[kind]:,} {kind}" for kind in ("sideways", "worse") if counts[kind]]
        if counts["restarts"]:
            found.append(counted(counts["restarts"], "restart"))
        return found + ([f"T = {state.proposal.temperature:.2f}"] if state.proposal else [])

    def questions(
        self, state: LocalState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return why.questions(self.model, state, target)

    def diagram(self, state: LocalState) -> Diagram:
        """The variables, joined where they are in conflict."""
        land = state.land
        scopes = [land.parts[number].rule.scope for number in sorted(land.broken)]
        labels = {x: f"{x}={land.values.get(x, '?')}" for x in land.options}
        return Diagram(labels, [(s[0], x) for s in scopes for x in s[1:]], directed=False)
