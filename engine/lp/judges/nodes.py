"""Judging branch and bound: what to do with each node, once its relaxation is known."""

from __future__ import annotations

from fractions import Fraction
from math import floor
from typing import Literal, NamedTuple

from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from engine.lp import events
from engine.lp.branching import cuts_at
from engine.lp.program import Program, Row
from engine.lp.simplex import relaxation
from engine.lp.tree import Node, grow, incumbent


class NodeSearch(NamedTuple):
    """A tree whose relaxations are all solved, and the open node that is being worked on."""

    tree: tuple[Node, ...]
    current: int | None


class NodeMove(NamedTuple):
    """A student's move in branch and bound.

    Without a node it is about the current one. A branch gives its cuts, or only a variable.
    """

    action: Literal["visit", "branch", "prune", "infeasible", "keep"]
    node: int | None = None
    variable: str = ""
    cuts: tuple[Row, ...] = ()


class NodeRuling(Ruling):
    """What can be said of a move at a node."""

    VISITED = note()
    BRANCHED = right()
    CLOSED = right()
    NEEDLESS = doubtful("bounding", "needless-branch")
    NOTHING_TO_SPLIT = wrong("branching", "infeasible-node")
    CONTINUOUS = wrong("branching", "continuous-variable")
    WHOLE_ALREADY = wrong("branching", "already-whole")
    WRONG_CUTS = wrong("branching", "wrong-cuts")
    FRACTIONAL = wrong("bounding", "fraction-kept")
    FEASIBLE = wrong("bounding", "not-infeasible")
    PROMISING = wrong("bounding", "pruned-too-soon")
    EMPTY = wrong("bounding", "nothing-to-keep")


class NodeFinding(Finding[NodeSearch]):
    """A ruling about this node, and perhaps this variable."""

    node: int = 0
    variable: str = ""


def start(program: Program) -> NodeSearch:
    return NodeSearch((Node(point=relaxation(program).point),), 0)


def is_beaten(program: Program, state: NodeSearch, number: int) -> bool:
    """Where the objective is always whole, a bound may be rounded first."""
    best, point = incumbent(program, state.tree), state.tree[number].point
    if best is None or point is None:
        return False
    gain: Fraction | int = program.sign * (program.value(point) - program.value(best))
    if all(x in program.integers and c.denominator == 1 for x, c in program.objective.items()):
        gain = floor(gain)
    return gain <= 0


def judge(program: Program, state: NodeSearch, move: NodeMove) -> NodeFinding:
    number = (state.current or 0) if move.node is None else move.node
    point, x = state.tree[number].point, move.variable

    def found(
        ruling: NodeRuling, event: events.Closed | events.Branched | None = None
    ) -> NodeFinding:
        return NodeFinding(ruling, _after(program, state, event) if event else None, number, x)

    if move.action == "visit":
        return NodeFinding(NodeRuling.VISITED, state._replace(current=number), number)
    if point is None:
        faults = {"branch": NodeRuling.NOTHING_TO_SPLIT, "keep": NodeRuling.EMPTY}
        if move.action in faults:
            return found(faults[move.action])
        return found(NodeRuling.CLOSED, events.Closed(number, "infeasible"))
    beaten, fractional = is_beaten(program, state, number), program.fractional(point)
    if move.action == "infeasible":
        return found(NodeRuling.FEASIBLE)
    if move.action != "branch":
        if fractional and (move.action == "keep" or not beaten):
            x = fractional[0]
            return found(NodeRuling.FRACTIONAL if move.action == "keep" else NodeRuling.PROMISING)
        return found(NodeRuling.CLOSED, events.Closed(number, "beaten" if beaten else "whole"))
    if x not in fractional:
        return found(NodeRuling.WHOLE_ALREADY if x in program.integers else NodeRuling.CONTINUOUS)
    cuts = cuts_at(x, point[x])
    if any(cut not in cuts for cut in move.cuts):
        return found(NodeRuling.WRONG_CUTS)
    ruling = NodeRuling.NEEDLESS if beaten else NodeRuling.BRANCHED
    return found(ruling, events.Branched(number, x, point[x], cuts))


def _after(
    program: Program, state: NodeSearch, event: events.Closed | events.Branched
) -> NodeSearch:
    tree = list(state.tree)
    grow(tree, event)
    for n in range(len(state.tree), len(tree)):
        tree[n] = tree[n]._replace(point=relaxation(program.with_rows(tree[n].cuts)).point)

    def promise(number: int) -> tuple[bool, Fraction]:
        point = tree[number].point
        return point is None, Fraction(0) if point is None else program.sign * program.value(point)

    waiting = (n for n, node in enumerate(tree) if node.fate == "open")
    return NodeSearch(tuple(tree), max(waiting, key=promise, default=None))
