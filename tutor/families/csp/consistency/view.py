"""Watch, for the propagators that only shrink domains."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from engine.csp import events as search
from engine.csp.consistency import events
from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import CSP
from engine.events import Event, Run, Steps
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Target, Text, counted, plain
from tutor.families.csp.consistency import panes, why, wording
from tutor.families.csp.consistency.state import Narrowing
from tutor.families.csp.hypergraph import hyperedges
from tutor.families.csp.model import Model
from tutor.families.csp.panes import arrange, ranges
from tutor.families.csp.state import SearchState
from tutor.families.csp.view import SearchView
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View

Propagate: TypeAlias = Callable[[CSP, Run], Steps[CspOutcome]]


class PropagatorWords(NamedTuple):
    """The fixed words of one propagator: its introduction and its pseudocode."""

    introduction: str
    lines: Mapping[str, str]
    labels: Mapping[type, str]


_NODE = {"node": "apply one-variable constraints"}
_END = {"empty": "if a domain is empty, fail", "end": "report the domains"}
SCRIPTS = {
    "bounds": PropagatorWords(
        "Bounds propagation looks only at the least and greatest value of each "
        "variable, and moves them inwards. It never lists a domain.",
        {
            "queue": "put every constraint in the queue",
            "take": "while it holds a constraint",
            "narrow": "  move in each end that can't work",
            "again": "  queue those on what changed",
            **_END,
        },
        {events.Stable: "take"},
    ),
    "ac4": PropagatorWords(
        "AC-4 counts the supports of every value once. After that it checks no "
        "constraint again: it only subtracts, and a value goes when a counter reaches 0.",
        {
            **_NODE,
            "count": "count each value's supports",
            "narrow": "remove a value whose count is 0",
            "take": "for each value removed",
            "lower": "  lower the counts it was part of",
            **_END,
        },
        {events.Counted: "count", events.Withdrawn: "lower"},
    ),
    "pc2": PropagatorWords(
        "Path consistency works on pairs of values. A pair for X and Y stays only if "
        "each third variable has a value that goes with both.",
        {
            **_NODE,
            "queue": "queue every path X - Z - Y",
            "take": "while it holds a path",
            "pairs": "  drop X,Y pairs that no Z suits",
            "again": "  queue paths that use X - Y",
            "narrow": "  drop values left in no pair",
            **_END,
        },
        {events.PathKept: "take", events.PairsRemoved: "pairs"},
    ),
    "alldiff-counting": PropagatorWords(
        "Variables that must all differ need as many values as there are of them. Set "
        "the settled ones aside, and count. Other constraints play no part.",
        {
            **_NODE,
            "take": "for each group that must differ",
            "narrow": "  take settled values from the rest",
            "count": "  count open variables and values",
            "few": "  if values are too few, fail",
            **_END,
        },
        {events.Tallied: "count", events.Outnumbered: "few"},
    ),
    "alldiff-matching": PropagatorWords(
        "Match the variables that must differ with values of their own. Any n of them "
        "with only n values keep those from the rest. Other constraints play no part.",
        {
            **_NODE,
            "take": "for each group that must differ",
            "match": "  find a largest matching",
            "few": "  if one is left out, fail",
            "tight": "  find n variables with n values",
            "narrow": "    take those from the rest",
            **_END,
        },
        {events.Matched: "match", events.Outnumbered: "few"},
    ),
}


def graph_diagram(model: Model, labels: Mapping[str, str]) -> Diagram:
    boxes, edges = hyperedges(model.csp)
    rules = {box: model.csp.constraints[int(box[1:-1]) - 1].label for box in boxes}
    return Diagram({**labels, **rules}, edges, directed=False)


class PropagationView(View[Narrowing]):
    """Watch a propagator shrink the domains, with no search."""

    def __init__(self, model: Model, algorithm: str, propagate: Propagate) -> None:
        self.model, self.algorithm, self.propagate = model, algorithm, propagate
        self.script = SCRIPTS[algorithm]
        unary = any(len(part.scope) == 1 for rule in model.csp.constraints for part in rule.parts())
        self.pseudocode = {k: text for k, text in self.script.lines.items() if unary or k != "node"}

    def steps(self, run: Run) -> Steps[object]:
        return self.propagate(self.model.csp, run)

    def start(self) -> Narrowing:
        state = Narrowing(self.model.csp)
        return state.with_relations() if self.algorithm == "pc2" else state

    def apply(self, state: Narrowing, event: Event) -> None:
        state.apply(event)

    def tell(self, state: Narrowing, event: Event | None) -> Text:
        return self.script.introduction if event is None else wording.tell(self.model, state, event)

    def code_line(self, state: Narrowing, event: Event) -> str:
        if isinstance(event, events.Narrowed):
            return "node" if not event.others and "node" in self.pseudocode else "narrow"
        if isinstance(event, search.WipedOut | search.Exhausted):
            return "empty"
        return self.script.labels.get(type(event), "end")

    def scene(
        self, state: Narrowing, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        model, shown = self.model, state.shown(event)
        main, tabs = panes.values_pane(model, state, shown), list(shared)
        own = None
        if self.algorithm == "bounds":
            main = panes.bounds_pane(model, state, shown)
        elif self.algorithm == "ac4":
            own = panes.counters_pane(model, state, event)
        elif self.algorithm == "pc2":
            own = panes.pairs_pane(model, state, event)
        elif self.algorithm == "alldiff-matching":
            own = panes.group_pane(model, state, shown)
        height = max(8, room.height // 3)
        stack = [main.sized(min(len(model.csp.domains) + 2, max(9, room.height // 2)))]
        if own is not None and room.height >= 26:
            stack = [main.sized(min(len(model.csp.domains) + 2, 8)), own.sized(height)]
        elif own is not None:
            stack, tabs = [own.sized(height)], [*tabs[:1], main, *tabs[1:]]
        return arrange(model.board(shown, room), room, stack, tabs)

    def counters(self, state: Narrowing) -> Sequence[str]:
        counts = state.counts
        own = {
            "ac4": [f"{counted(counts['lowered'], 'counter')} lowered"],
            "pc2": [
                f"{counted(counts['paths'], 'path')} revised",
                f"{counted(counts['pairs'], 'pair')} removed",
            ],
            "bounds": [counted(counts["changes"], "tightening")],
        }
        return [
            *own.get(self.algorithm, ()),
            f"{counted(counts['removed'], self.model.value_noun)} removed",
        ]

    def questions(
        self, state: Narrowing, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return why.questions(self.model, state, event, target)

    def diagram(self, state: Narrowing) -> Diagram | None:
        model = self.model
        return graph_diagram(
            model, {x: f"{x}: {plain(ranges(model, d))}" for x, d in state.domains.items()}
        )


class GeneralisedView(SearchView):
    """AC-3's screen, on a model whose constraints are kept whole."""

    def __init__(self, model: Model) -> None:
        super().__init__(model, None, Wanted())

    def tell(self, state: SearchState, event: Event | None) -> Text:
        if event is not None:
            return super().tell(state, event)
        return (
            "Generalised arc consistency takes each constraint whole, alldiff too. A "
            "value stays only "
            "if all the constraint's other variables can be given values to go with it."
        )
