"""The tree of branch and bound, for a view or a student to grow."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from engine.events import Event
from engine.lp import events
from engine.lp.branching import narrowed
from engine.lp.program import Point, Program, Row


class Node(NamedTuple):
    """A relaxation with some cuts. Its point is known once it is solved."""

    parent: int = -1
    cuts: tuple[Row, ...] = ()
    point: Point | None = None
    fate: events.Fate = "open"


Tree: TypeAlias = Sequence[Node]


def grow(tree: list[Node], event: Event) -> None:
    """Apply an event of branch and bound to the tree, in place."""
    match event:
        case events.Relaxed(node, point):
            tree[node] = tree[node]._replace(point=point)
        case events.Closed(node, fate):
            tree[node] = tree[node]._replace(fate=fate)
        case events.Branched(node, _, _, cuts):
            tree[node] = tree[node]._replace(fate="split")
            tree += [Node(node, narrowed(tree[node].cuts, cut)) for cut in cuts]


def incumbent(program: Program, tree: Tree) -> Point | None:
    """The best whole solution so far."""
    found = [node.point for node in tree if node.fate == "whole" and node.point is not None]
    return max(found, key=lambda point: program.sign * program.value(point), default=None)
