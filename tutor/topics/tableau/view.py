"""Watching a tableau grow."""

from __future__ import annotations

from collections.abc import Sequence

from engine.events import Event, Run, Steps
from engine.logic.knowledge import KnowledgeBase
from engine.logic.tableau import search as events
from engine.logic.tableau.rules import expansion
from engine.logic.tableau.tree import Tableau
from tutor.draw.layout import Layout, Pane, Tabs, above, beside
from tutor.draw.text import Line, Size, Span, Target, Text, counted, fill, shorten, wrap
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View
from tutor.topics.tableau import why
from tutor.topics.tableau.board import tableau_diagram, tableau_pane

MAX_WATCHED = 3_000  # lines


def side_width(room: Size) -> int:
    return max(28, room.width * 3 // 10)


class TableauView(View[Tableau]):
    """Watch a tableau grow until every branch closes or one stays open."""

    pseudocode = {  # noqa: RUF012
        "enter": "take an open branch",
        "close": "a clash: close it",
        "stack": "else stack if you can",
        "branch": "else branch",
        "open": "no rule left: a model",
        "closed": "all closed: no model",
    }

    def __init__(self, knowledge: KnowledgeBase) -> None:
        self.knowledge = knowledge

    def steps(self, run: Run) -> Steps[object]:
        return events.build_tableau(self.knowledge, run, MAX_WATCHED)

    def start(self) -> Tableau:
        return Tableau.planted(self.knowledge)

    def apply(self, state: Tableau, event: Event) -> None:
        match event:
            case events.Stacked(number, _, leaf, sentences):
                state.grow(leaf, number, (sentences,))
            case events.Branched(number, _, leaf, branches):
                state.grow(leaf, number, branches)
            case events.BranchClosed(leaf, pair):
                state.closed[leaf] = pair
            case events.BranchOpen(leaf):
                state.complete = leaf

    def tell(self, state: Tableau, event: Event | None) -> Text:
        match event:
            case events.Stacked(number, rule, _, sentences):
                adds: Text = [why.cited(state, number), " adds ", why.result_text((sentences,))]
                return fill("{}, so {} to the branch.", why.MEANINGS[rule], adds)
            case events.Branched(number, rule, _, branches):
                splits: Text = fill(
                    "{} splits the branch: {}", why.cited(state, number), why.result_text(branches)
                )
                return [why.MEANINGS[rule], ", so ", splits, "."]
            case events.BranchEntered(leaf):
                return fill("The next open branch ends in {}.", why.cited(state, leaf))
            case events.BranchClosed(_, pair):
                return [why.closing(state, pair), ", so this branch closes."]
            case events.BranchOpen(_, model):
                return why.verdict(self.knowledge, model)
            case events.AllClosed():
                return why.verdict(self.knowledge, None)
            case events.TooLarge(limit):
                return (
                    f"The tableau has passed the limit of {limit:,} lines. "
                    "Resolution or SAT may do better."
                )
        aim = "Each branch is one way to make them all true, until a clash closes it."
        if self.knowledge.query is None:
            return f"The sentences start the tree. {aim}"
        denied = f"Line {len(state.lines)} denies the query. "
        return [
            denied,
            "Each branch is one way to make these lines true. If every branch closes, "
            "there is no way, and the query follows.",
        ]

    def code_line(self, state: Tableau, event: Event) -> str:
        return {
            events.Stacked: "stack",
            events.Branched: "branch",
            events.BranchClosed: "close",
            events.BranchOpen: "open",
            events.AllClosed: "closed",
        }.get(type(event), "enter")

    def scene(
        self, state: Tableau, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        marks: dict[int, str] = {}
        focus = len(state.lines)
        match event:
            case events.Stacked(number, _, leaf) | events.Branched(number, _, leaf):
                new = range(state.children[leaf][0], len(state.lines) + 1)
                marks, focus = (
                    {number: "cause", **dict.fromkeys(new, "focus")},
                    next(state.open_leaves(leaf)),
                )
            case events.BranchEntered(leaf):
                marks, focus = {leaf: "focus"}, leaf
            case events.BranchClosed(leaf, pair):
                marks, focus = {**dict.fromkeys(pair, "clash"), -leaf: "focus"}, -leaf
            case events.BranchOpen(leaf):
                literals = (n for f, n in state.formulas(leaf).items() if not expansion(f))
                marks, focus = dict.fromkeys([*literals, -leaf], "done"), -leaf
            case events.AllClosed():
                focus = -next(reversed(state.closed))

        def due(size: Size) -> list[Line]:
            leaf = state.complete or next(state.open_leaves(), 0)
            rows = []
            for number in state.due(leaf)[:100]:
                formula = state.lines[number].formula
                stacks = (found := expansion(formula)) and len(found.branches) == 1
                kind = Span("stack  ", "good") if stacks else Span("branch ", "warn")
                rows.append(
                    shorten([kind, Span(f"{number} ", "dim"), why.brief(formula)], size.width)
                )
            return rows or wrap(
                Span("Nothing is left to use." if leaf else "No branch is open.", "dim"), size.width
            )

        waiting = Pane("To use", due, "on the open branch", min(room.height // 2, room.height - 9))
        return beside(
            tableau_pane(state, marks, focus), above(waiting, Tabs(shared), size=side_width(room))
        )

    def counters(self, state: Tableau) -> Sequence[str]:
        return tally(state)

    def questions(self, state: Tableau, event: Event | None, target: Target) -> Sequence[Question]:
        return why.questions(self.knowledge, state, target)

    def diagram(self, state: Tableau) -> Diagram:
        return tableau_diagram(state)


def tally(tableau: Tableau) -> list[str]:
    branches, closed = len(tableau.lines) + 1 - len(tableau.children), len(tableau.closed)
    return [
        counted(len(tableau.lines), "line"),
        f"{closed:,} of {counted(branches, 'branch', 'branches')} closed",
    ]
