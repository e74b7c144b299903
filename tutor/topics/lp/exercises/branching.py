"""Try branch and bound."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from engine.limits import Refused
from engine.lp.branching import cuts_at, most_fractional, rounded
from engine.lp.judges import nodes
from engine.lp.judges.nodes import NodeFinding, NodeMove, NodeRuling, NodeSearch
from engine.lp.program import Point, Program
from engine.lp.simplex import relaxation
from engine.lp.tree import incumbent
from puzzles.lp.moves import read_node_move
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, fill
from tutor.study.exercise import Exercise, Hint, Said
from tutor.study.reasons import Question
from tutor.topics.lp import why, why_tree, writing
from tutor.topics.lp.panes import chart_of, node_name, tree_scene
from tutor.topics.lp.region import RegionChart, Sketch
from tutor.topics.lp.tree_view import relaxed_at


class Branching(Exercise[NodeSearch]):
    """Try: branch and bound by hand.

    Each relaxation is solved for the student, who says what to do with its node.
    """

    name, title, example = "branch", "Branch and bound", "x <= 2 or x >= 3"
    typed, pointing = True, False

    def __init__(self, program: Program) -> None:
        self.original = program

    @cached_property
    def endless(self) -> bool:
        return relaxation(self.original).status == "unbounded"

    @cached_property
    def program(self) -> Program:
        return self.original.seeking({}) if self.endless else self.original

    @cached_property
    def chart(self) -> RegionChart | None:
        return chart_of(self.program)

    def start(self) -> NodeSearch:
        return nodes.start(self.program)

    def instructions(self) -> str:
        return (
            "Solve it by branch and bound. Take an infeasible node first, and otherwise the one "
            "with the best bound. For each, write its split, as 'x <= 2 or x >= 3', or 'prune', or "
            "'keep' for a new best whole solution."
        )

    def task(self, state: NodeSearch) -> Text:
        number = state.current or 0
        note = (
            "The relaxation is unbounded, so any whole solution settles it. "
            if self.endless and not number
            else ""
        )
        return [
            note,
            relaxed_at(self.program, number, state.tree[number]),
            " Branch, `prune` or `keep`?",
        ]

    def read(self, state: NodeSearch, line: WorkLine) -> NodeMove:
        node = line.label if line.label[:1] in ("P", "p") else ""
        move = read_node_move(self.program, f"{node} {line.text}")
        waiting = [n for n, node in enumerate(state.tree) if node.fate == "open"]
        if not waiting:
            raise Refused("every node is closed")
        if move.node not in (None, *waiting):
            fix = f"The open ones are {', '.join(map(node_name, waiting[:12]))}."
            raise Refused(f"there is no open node {node_name(move.node or 0)}", fix)
        return move

    def judge(self, state: NodeSearch, move: NodeMove) -> NodeFinding:
        return nodes.judge(self.program, state, move)

    def say(self, state: NodeSearch, finding: NodeFinding) -> Said:
        name, point = node_name(finding.node), state.tree[finding.node].point
        said: Text
        if finding.ruling is NodeRuling.VISITED:
            said = ""
        elif finding.ruling is NodeRuling.CLOSED and finding.state:
            said = why_tree.closed(self.program, finding.state.tree, finding.node)
        elif point is None:
            said = f"{name} has no solution even with fractions, so it can only be pruned."
        else:
            said = self._feasible(state, finding, point)
        return Said(said, [("node", finding.node)])

    def _feasible(self, state: NodeSearch, finding: NodeFinding, point: Point) -> Text:
        program, name, x = self.program, node_name(finding.node), finding.variable
        bound, best = writing.number(program.value(point)), incumbent(program, state.tree)
        if finding.ruling is NodeRuling.FEASIBLE:
            return (
                f"{name} is not infeasible: {writing.place(program, point)} meets its constraints."
            )
        value, have = (
            f"{x} = {writing.number(point[x])}",
            writing.number(program.value(best)) if best else "",
        )
        down, up = map(writing.inequality, cuts_at(x, point[x]))
        match finding.ruling:
            case NodeRuling.BRANCHED:
                return f"{name} splits into {down} and {up}."
            case NodeRuling.NEEDLESS:
                return (
                    f"That is allowed, but needless: the bound of {name} is {bound}, so no whole "
                    f"solution in it beats the {have} that we have."
                )
            case NodeRuling.CONTINUOUS:
                return f"{x} need not be whole, so a branch on it could lose solutions."
            case NodeRuling.WHOLE_ALREADY:
                return (
                    f"{value} is whole already, so a branch on {x} would not cut this point away."
                )
            case NodeRuling.WRONG_CUTS:
                return (
                    f"The two branches must cut {value} away and keep every whole value: {down} "
                    f"and {up}."
                )
            case NodeRuling.FRACTIONAL:
                near = rounded(program, point)
                broken = program.broken(near)
                fails = (
                    ""
                    if broken is None
                    else fill(
                        " Rounded to {}, it {}.",
                        writing.place(program, near),
                        writing.breach(program, broken, near),
                    )
                )
                return [f"{value} is not whole, so this is only a bound and no solution.", fails]
        if best is None:
            return (
                f"There is no whole solution yet to compare with, and {name} may hold the best one."
            )
        return (
            f"The bound of {name} is {bound}, so it may hold something better than the {have} "
            "that we have."
        )

    def hints(self, state: NodeSearch) -> Sequence[Hint]:
        program, number = self.program, state.current or 0
        point, marks = state.tree[number].point, [("node", number)]
        look = Hint(
            "Has the relaxation a solution? Can it beat the best so far? Is it whole?", marks
        )
        if point is None:
            return [look, Hint("It has no solution, so prune it.", marks, "prune")]
        if nodes.is_beaten(program, state, number):
            return [
                look,
                Hint(
                    "No whole solution in it can beat the best so far, so prune it.", marks, "prune"
                ),
            ]
        if not program.fractional(point):
            return [look, Hint("It is whole, and the best so far, so keep it.", marks, "keep")]
        x = most_fractional(program, point)
        down, up = cuts_at(x, point[x])
        move = f"{x} <= {down.bound} or {x} >= {up.bound}"
        rule = (
            f"{x} = {writing.number(point[x])} is not whole. Branch on the whole numbers on each "
            "side of it."
        )
        return [look, Hint(rule, marks), Hint(f"Branch: {move}.", marks, move)]

    def finished(self, state: NodeSearch) -> Text | None:
        if state.current is not None:
            return None
        best = incumbent(self.program, state.tree)
        if best is None:
            return writing.verdict(self.original, "unsatisfiable", None)
        return writing.verdict(self.original, "unbounded" if self.endless else "solved", best)

    def scene(self, state: NodeSearch, room: Size, cursor: Target) -> Layout:
        sketch = Sketch(cuts=() if state.current is None else state.tree[state.current].cuts)
        return tree_scene(self.program, state.tree, state.current, room, self.chart, sketch, ())

    def counters(self, state: NodeSearch) -> Sequence[str]:
        best = incumbent(self.program, state.tree)
        return [f"best so far {writing.number(self.program.value(best))}"] if best else []

    def questions(self, state: NodeSearch, target: Target) -> Sequence[Question]:
        own = why_tree.node_questions(self.program, state.tree, target)
        return [*own, *why.questions(self.original, target)]
