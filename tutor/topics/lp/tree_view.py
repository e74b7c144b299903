"""Watching branch and bound."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.events import Event, Run, Steps
from engine.lp import events
from engine.lp.branching import branch_and_bound
from engine.lp.program import Point, Program
from engine.lp.tableau import StandardForm
from engine.lp.tree import Node, grow, incumbent
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Span, Target, Text, counted, fill, listing
from tutor.study.reasons import Question
from tutor.study.view import Diagram, tree_diagram
from tutor.topics.lp import why, why_tree, writing
from tutor.topics.lp.panes import chart_of, node_name, tree_root, tree_scene
from tutor.topics.lp.region import Sketch
from tutor.topics.lp.view import ProgramView


@dataclass
class Growing:
    """The tree of branch and bound so far."""

    tree: list[Node] = field(default_factory=lambda: [Node()])
    current: int | None = None
    dropped: bool = False  # the objective


def relaxed_at(program: Program, number: int, node: Node) -> Text:
    """The sentence for what a node's relaxation gives."""
    name = Span(node_name(number), "bold")
    cuts = (
        fill(", with {},", listing(map(writing.inequality, node.cuts), most=4)) if node.cuts else ""
    )
    if node.point is None:
        return fill("The relaxation of {}{} has no solution.", name, cuts)
    worth = Span(f"{program.name} = {writing.number(program.value(node.point))}", "bold")
    return fill(
        "The relaxation of {}{} is best at {}, where {}.",
        name,
        cuts,
        writing.values(node.point, 4),
        worth,
    )


class TreeView(ProgramView[Growing]):
    """Watch branch and bound: the tree, and with two variables the region as it is cut."""

    pseudocode = {  # noqa: RUF012
        "take": "take the node with the best bound",
        "relax": "solve it with fractions allowed",
        "infeasible": "  no solution: close it",
        "beaten": "  no better than the best: close",
        "whole": "  whole numbers: the new best",
        "split": "  else branch on a fraction",
        "end": "no node left: the best is optimal",
    }

    def __init__(self, program: Program) -> None:
        StandardForm(program)  # refuses one that is too large
        self.program, self.chart = program, chart_of(program)

    def steps(self, run: Run) -> Steps[object]:
        return branch_and_bound(self.program, run)

    def start(self) -> Growing:
        return Growing()

    def apply(self, state: Growing, event: Event) -> None:
        grow(state.tree, event)
        state.dropped |= isinstance(event, events.ObjectiveDropped)
        state.current = getattr(event, "node", None if event.final else state.current)

    def _posed(self, state: Growing) -> Program:
        return self.program.seeking({}) if state.dropped else self.program

    def tell(self, state: Growing, event: Event | None) -> Text:
        program = self._posed(state)
        match event:
            case events.ObjectiveDropped():
                return (
                    "The relaxation is unbounded. Then so is the integer program, if it has any "
                    "solution at all. We look for one, with the objective set to 0."
                )
            case events.Relaxed(node, point):
                bound = (
                    " No whole solution in it can do better."
                    if point and program.fractional(point)
                    else ""
                )
                return [relaxed_at(program, node, state.tree[node]), bound]
            case events.Rounded(point, None):
                worth = writing.number(program.value(point))
                return fill(
                    "Rounding gives {}. That is feasible, with {} = {}, but nothing shows yet "
                    "that it is the best.",
                    writing.place(program, point),
                    program.name,
                    worth,
                )
            case events.Rounded(point, int(broken)):
                return fill(
                    "Rounding does not work: {} {}.",
                    writing.place(program, point),
                    writing.breach(program, broken, point),
                )
            case events.Branched(_, variable, value, (down, up)):
                return fill(
                    "{} = {} is not whole, so we branch: {} or {}. That cuts this point away, and "
                    "no whole solution with it.",
                    variable,
                    writing.number(value),
                    Span(writing.inequality(down), "bold"),
                    Span(writing.inequality(up), "bold"),
                )
            case events.Closed(node):
                return why_tree.closed(program, state.tree, node)
            case events.Answered(status, point):
                return ["Every node is closed. ", writing.verdict(self.program, status, point)]
            case events.GaveUp(nodes):
                return f"The tree has reached the limit of {nodes:,} nodes, so the search stops."
        if not program.integers:
            return "No variable has to be whole, so the first relaxation will be the answer."
        return fill(
            "We {} {}, with {} whole. The relaxation allows fractions: it is easy to solve, and "
            "no whole solution beats it.",
            writing.aim(program),
            writing.objective(program),
            listing((x for x in program.variables if x in program.integers), most=4),
        )

    def code_line(self, state: Growing, event: Event) -> str:
        if isinstance(event, events.Closed):
            return event.fate
        return "end" if event.final else "split" if event.decision else "relax"

    def scene(
        self, state: Growing, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        program, sketch = self._posed(state), Sketch()
        shown: Point | None = getattr(event, "point", None)
        if isinstance(event, events.Branched):
            sketch.cuts = event.cuts
        elif state.current is not None:
            sketch.cuts = state.tree[state.current].cuts
        if self.chart and shown:
            sketch.here = self.chart.plane.spot(shown)
        return tree_scene(program, state.tree, state.current, room, self.chart, sketch, shared)

    def counters(self, state: Growing) -> Sequence[str]:
        best = incumbent(self.program, state.tree)
        found = (
            f"best so far {writing.number(self.program.value(best))}"
            if best
            else "no whole solution yet"
        )
        waiting = sum(node.fate == "open" for node in state.tree)
        return [counted(len(state.tree), "node"), f"{waiting:,} open", found]

    def questions(self, state: Growing, event: Event | None, target: Target) -> Sequence[Question]:
        own = why_tree.node_questions(self._posed(state), list(state.tree), target)
        return [*own, *why.questions(self.program, target)]

    def diagram(self, state: Growing) -> Diagram:
        return tree_diagram(tree_root(self._posed(state), state.tree, None))
