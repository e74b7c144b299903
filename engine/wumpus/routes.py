"""Shortest action sequences. A turn costs as much as a step."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from engine.limits import check_limits
from engine.wumpus.grid import Heading, Square
from engine.wumpus.world import Action, Cave, Situation, entrance

Pose: TypeAlias = tuple[Square, Heading]


class Route(NamedTuple):
    """The actions that take the agent somewhere, with the squares on the way."""

    actions: tuple[Action, ...]
    squares: tuple[Square, ...]  # from where the agent stands to where it ends
    facing: Heading


def any_way(squares: Iterable[Square]) -> list[Pose]:
    """Each of the squares with each heading."""
    return [(square, heading) for square in squares for heading in Heading]


def route(now: Situation, goals: Collection[Pose], allowed: Collection[Square]) -> Route | None:
    """A* to the nearest goal. Every square but the last is an allowed one."""
    import networkx as nx

    ends = sorted({square for square, _ in goals})
    inside = {*allowed, *ends}
    graph: Any = nx.DiGraph()
    for pose in any_way(sorted({*allowed, now.square})):
        square, heading = pose
        if (ahead := square.towards(heading)) in inside:
            graph.add_edge(pose, (ahead, heading), action=Action.FORWARD)
        graph.add_edge(pose, (square, heading.left), action=Action.TURN_LEFT)
        graph.add_edge(pose, (square, heading.right), action=Action.TURN_RIGHT)
    graph.add_edges_from((goal, "goal") for goal in goals)

    def estimate(pose: Any, _: object) -> int:
        return 0 if pose == "goal" else min(map(pose[0].distance, ends))

    try:
        poses: list[Any] = nx.astar_path(graph, (now.square, now.facing), "goal", estimate)[:-1]
    except (nx.NetworkXNoPath, nx.NodeNotFound):
        return None
    actions = tuple(graph.edges[step]["action"] for step in pairwise(poses))
    return Route(actions, tuple(dict.fromkeys(square for square, _ in poses)), poses[-1][1])


def turns(start: Heading, end: Heading) -> tuple[Action, ...]:
    """The fewest turns that lead from one heading to another."""
    if end is start.right:
        return (Action.TURN_RIGHT,)
    return (Action.TURN_LEFT,) * (0 if end is start else 1 if end is start.left else 2)


class Distances(NamedTuple):
    """How many actions it takes to reach each square of a known cave, and to win from there."""

    earliest: dict[Square, int]  # the fewest actions that reach each square alive
    to_go: dict[Situation, int]  # the fewest that then leave with the gold, Climb included


@lru_cache(maxsize=4)
def distances(cave: Cave) -> Distances:
    """For a planner that sees the whole cave. Situations after a wasted arrow are left out."""
    import networkx as nx

    start = entrance(cave.floor)
    graph: Any = nx.DiGraph()
    graph.add_nodes_from([start, "out"])
    queue = [start]
    for now in queue:
        check_limits()
        if now.have_gold and now.square == start.square:
            graph.add_edge(now, "out")
        for action in Action:
            after = cave.result(now, action)
            wasted = action is Action.SHOOT and after.wumpus_alive == now.wumpus_alive
            if after != now and not wasted and not cave.fate(after):
                if after not in graph:
                    queue.append(after)
                graph.add_edge(now, after)
    earliest: dict[Square, int] = {}
    for node, length in nx.single_source_shortest_path_length(graph, start).items():
        if node != "out":
            earliest.setdefault(node.square, length)
    to_go: Any = nx.shortest_path_length(graph, target="out")
    return Distances(earliest, to_go)
