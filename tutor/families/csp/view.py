"""Watch, for the backtracking searches and AC-3."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from engine.csp import events
from engine.csp.outcome import Wanted
from engine.csp.propagation import arc_consistency
from engine.csp.search import Strategy, search
from engine.events import Event, Run, Steps
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Target, Text, counted, plain
from tutor.families.csp import panes, why, wording
from tutor.families.csp.model import Model, Shown
from tutor.families.csp.state import SearchState
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View, tree_diagram


def shown(state: SearchState, event: Event | None) -> Shown:
    """What the board lights for this step."""
    plain = Shown(state.assignment, state.domains.__getitem__)
    match event:
        case events.Pruned(arc, values):
            struck = {(arc.variable, value) for value in values}
            return replace(
                plain,
                focus=[arc.variable],
                causes=arc.others,
                struck=struck,
                constraint=arc.constraint,
            )
        case events.Kept(arc):
            return replace(
                plain, focus=[arc.variable], causes=arc.others, constraint=arc.constraint
            )
        case events.Rejected(variable, value, constraint, culprits):
            causes = [x for x, _ in culprits]
            return replace(
                plain,
                clashes=[variable],
                causes=causes,
                struck={(variable, value)},
                constraint=constraint,
            )
        case events.WipedOut(variable):
            causes = [x for removal in state.removals.get(variable, ()) for x in removal.arc.others]
            return replace(plain, clashes=[variable], causes=causes)
        case events.DeadEnd(variable, conflicts):
            return replace(plain, clashes=[variable], causes=[x for x, _ in conflicts or ()])
        case events.Learned(nogood):
            return replace(plain, causes=[x for x, _ in nogood])
        case events.Solved():
            return replace(plain, assignment={x: values[0] for x, values in state.domains.items()})
    return replace(plain, focus=[event.variable]) if event and hasattr(event, "variable") else plain


class SearchView(View[SearchState]):
    """Watch a backtracking search or, with no strategy, AC-3 alone."""

    def __init__(self, model: Model, strategy: Strategy | None, wanted: Wanted) -> None:
        """Without a strategy it is AC-3 alone."""
        self.model, self.strategy, self.wanted = model, strategy, wanted
        unary = any(len(constraint.scope) == 1 for constraint in model.csp.constraints)
        self.pseudocode = self._lines = wording.pseudocode(strategy, unary)

    def steps(self, run: Run) -> Steps[object]:
        if self.strategy is None:
            return arc_consistency(self.model.csp, run)
        return search(self.model.csp, self.strategy, replace(self.wanted, listed=False), run)

    def start(self) -> SearchState:
        return SearchState(self.model.csp)

    def apply(self, state: SearchState, event: Event) -> None:
        state.apply(event)

    def tell(self, state: SearchState, event: Event | None) -> Text:
        if event is None:
            return wording.introduction(self.model, self.strategy)
        return wording.tell(self.model, self.strategy, state, event)

    def code_line(self, state: SearchState, event: Event) -> str:
        return wording.code_line(event, self._lines)

    def scene(
        self, state: SearchState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        model, strategy, lit = self.model, self.strategy, shown(state, event)
        inference = strategy.inference if strategy else "mac"
        tall = room.height >= 26
        domains = panes.domains_pane(model, lit, state if strategy else None)
        tree = [panes.tree_pane(model, state)] if strategy else []
        jumping = strategy is not None and strategy.jump != "none"
        if jumping:
            main = [panes.conflicts_pane(model, state, getattr(event, "variable", None))]
        elif inference == "none":
            main, tree = tree, []
        else:
            main = [domains]
        if isinstance(event, events.Selected | events.Ordered):
            main[0] = panes.scores_pane(model, event)
        main[0] = main[0].sized(room.height // 3 if tall else 9 if jumping else 8)
        if inference == "mac":
            queue = panes.queue_pane(model, state.queue, getattr(event, "requeued", ()))
            main = [
                main[0] if tall else main[0].sized(6 if strategy else 5),
                queue.sized(5 if tall else 4 if strategy else 6),
            ]
        return panes.arrange(model.board(lit, room), room, main, [*shared[:1], *tree, *shared[1:]])

    def counters(self, state: SearchState) -> Sequence[str]:
        counts, strategy = state.counts, self.strategy
        removed = f"{counted(counts['removed'], self.model.value_noun)} removed"
        if strategy is None:
            return [f"{counted(counts['revisions'], 'arc')} revised", removed]
        rejected = counts["nodes"] - counts["assignments"]
        return [
            f"{counted(counts['nodes'], self.model.value_noun)} tried",
            f"{rejected:,} rejected"
            if strategy.inference == "none"
            else f"{counts['removed']:,} removed",
            counted(counts["backtracks"], "backtrack"),
            *([counted(counts["nogoods"], "no-good")] if strategy.nogoods else []),
            *([counted(counts["solutions"], "solution")] if self.wanted.most is None else []),
        ]

    def questions(
        self, state: SearchState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return why.questions(self.model, state, event, target, self.strategy)

    def ledger_rows(
        self, state: SearchState, coming: Event, so_far: list[list[Text]]
    ) -> list[list[Text]]:
        model, settled = (
            self.model,
            (events.Reached, events.Selected, events.Retracted, events.Found),
        )
        infers = self.strategy is None or self.strategy.inference != "none"
        if not infers or len(state.domains) > panes.TABULATED:
            return []
        rows: list[list[Text]] = [] if so_far else [["", *state.domains], self._row("start", state)]
        if isinstance(coming, settled) or coming.final:
            made = [f"{x}={plain(model.value(v))}" for x, v in state.assignment.items()]
            row = self._row("  " * len(made[1:]) + made[-1] if made else "propagated", state)
            fresh = not state.levels[-1].finished and (made or row[1:] != [*so_far, *rows][-1][1:])
            rows += [row] if fresh and row != [*so_far, *rows][-1] else []
        return rows

    def _row(self, label: str, state: SearchState) -> list[Text]:
        def cell(variable: str) -> str:
            values = plain(panes.ranges(self.model, state.domains[variable]))
            return f"[{values}]" if variable in state.assignment else values

        return [label, *map(cell, state.domains)]

    def diagram(self, state: SearchState) -> Diagram | None:
        if self.strategy:
            return tree_diagram(panes.search_tree(self.model, state))
        arcs = [(x, y) for x, others in self.model.csp.neighbours.items() for y in others if x < y]
        labels = {x: f"{x}: {' '.join(map(str, values))}" for x, values in state.domains.items()}
        return Diagram(labels, arcs, directed=False)
