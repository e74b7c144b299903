"""Differences that contradict each other round a cycle, such as A < B and B < A."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from engine.csp.conditions import LinearCondition
from engine.csp.problem import Constraint


def impossible_cycle(rules: Sequence[tuple[int, Constraint]]) -> list[tuple[str, int]]:
    """Each variable on such a cycle, with the number of its constraint; empty if there is none."""
    import networkx as nx

    graph: nx.DiGraph[str] = nx.DiGraph()  # an edge from x to y of weight w says y - x <= w
    for number, rule in rules:
        if isinstance(rule, LinearCondition) and sorted(rule.weights) == [-1, 1]:
            x, y = rule.scope if rule.weights[0] < 0 else rule.scope[::-1]
            back = [(y, x, -rule.total)] if rule.exact else []
            for a, b, weight in [(x, y, rule.total), *back]:
                if not graph.has_edge(a, b) or weight < graph[a][b]["weight"]:
                    graph.add_edge(a, b, weight=weight, number=number)
    graph.add_edges_from([("", variable) for variable in graph], weight=0)
    if not graph or not nx.negative_edge_cycle(graph):
        return []
    try:
        cycle = list(pairwise(nx.find_negative_cycle(graph, "")))
    except nx.NetworkXError:  # it may fail to trace one that it has detected
        return []
    negative = sum(graph[a][b]["weight"] for a, b in cycle) < 0
    return [(a, graph[a][b]["number"]) for a, b in cycle] if negative else []
