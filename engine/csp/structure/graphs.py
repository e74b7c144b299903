"""The constraint graph: its components, cycles, cutsets and tree decompositions.

networkx gets numbers for nodes, so that no order follows the hashing of names.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from itertools import combinations
from typing import Any

import networkx as nx

from engine.csp.problem import CSP
from engine.limits import Refused, check_limits

MAX_DECOMPOSED = 2_000  # variables
MAX_WIDTH = 40
MAX_CUTSET = 60
Names = tuple[str, ...]


class ConstraintGraph:
    """Which variables share a constraint, and the shapes that follow from that."""

    def __init__(self, csp: CSP) -> None:
        self.names = csp.variables
        self.number = {name: number for number, name in enumerate(self.names)}
        scopes = (part.scope for constraint in csp.constraints for part in constraint.parts())
        self.scopes = list(dict.fromkeys(tuple(sorted(self.numbers(scope))) for scope in scopes))

    def numbers(self, names: Iterable[str]) -> list[int]:
        return [self.number[name] for name in names]

    def named(self, numbers: Iterable[int]) -> Names:
        return tuple(self.names[number] for number in numbers)

    def primal(self) -> nx.Graph[int]:
        """An edge joins two variables that share a constraint."""
        graph: nx.Graph[int] = nx.empty_graph(len(self.names))
        for scope in self.scopes:
            check_limits()
            graph.add_edges_from(combinations(scope, 2))
        return graph

    def components(self) -> tuple[Names, ...]:
        return tuple(self.named(sorted(part)) for part in nx.connected_components(self.primal()))

    def links(self, without: Collection[str] = ()) -> list[tuple[int, ...]]:
        """The scopes that still tie variables together. One inside another adds no tie."""
        gone = set(self.numbers(without))
        scopes = dict.fromkeys(tuple(x for x in scope if x not in gone) for scope in self.scopes)
        links: list[tuple[int, ...]] = []
        wide: dict[int, list[set[int]]] = {}
        for scope in sorted(scopes, key=len, reverse=True):
            check_limits()
            if len(scope) > 1 and not any(set(scope) <= other for other in wide.get(scope[0], ())):
                links.append(scope)
                for variable in scope if len(scope) > 2 else ():
                    wide.setdefault(variable, []).append(set(scope))
        return links

    def factors(self, without: Collection[str] = ()) -> nx.Graph[int]:
        """Variables and links as nodes, the links negative, so that a wide link is no cycle."""
        graph: nx.Graph[int] = nx.empty_graph(n for x, n in self.number.items() if x not in without)
        for number, link in enumerate(self.links(without), 1):
            graph.add_edges_from((-number, variable) for variable in link)
        return graph

    def tangle(self, without: Collection[str] = ()) -> nx.Graph[int]:
        """What is left once leaves have been stripped: nothing, for a forest."""
        core: nx.Graph[int] = nx.k_core(self.factors(without), 2)
        return core

    def cycle(self, without: Collection[str] = (), through: str | None = None) -> Names:
        """A shortest cycle through the variable, or through the first one that is on a cycle."""
        tangle = self.tangle(without)
        starts = sorted(tangle) if through is None else [self.number[through]]
        for start in (node for node in starts if node >= 0 and node in tangle):
            paths = []
            for link in sorted(tangle[start], reverse=True)[:20]:
                check_limits()
                tangle.remove_edge(start, link)
                if nx.has_path(tangle, link, start):
                    paths.append(nx.shortest_path(tangle, link, start))
                tangle.add_edge(start, link)
            if paths:
                return self.named(node for node in reversed(min(paths, key=len)) if node >= 0)
        return ()

    def busiest(self, without: Collection[str] = ()) -> str | None:
        """Of the variables on a cycle, one with the most ties to the others in the tangle."""
        tangle = self.tangle(without)
        blocks: list[Any] = list(nx.biconnected_components(tangle))
        on_cycles = sorted(
            {node for block in blocks if len(block) > 2 for node in block if node >= 0}
        )
        best = max(
            on_cycles, key=lambda x: sum(len(tangle[n]) - 1 for n in tangle[x]), default=None
        )
        return None if best is None else self.names[best]

    def cutset(self) -> Names:
        """Greedy, then with any variable that proved needless put back. Smallest is NP-hard."""
        cut: list[str] = []
        while (variable := self.busiest(cut)) is not None:
            cut.append(variable)
            if len(cut) > MAX_CUTSET:
                cause = f"the cycle cutset has more variables than the limit of {MAX_CUTSET}"
                raise Refused(cause, "This problem is far from a tree. Use --algorithm mac.")
        for variable in reversed(cut[:-1]):
            if not self.tangle(fewer := [other for other in cut if other != variable]):
                cut = fewer
        return tuple(cut)

    def decomposition(self) -> tuple[tuple[Names, ...], tuple[int | None, ...]]:
        """Bags, parents first, and each one's parent. Greedy elimination keeps them small."""
        from networkx.algorithms.approximation import treewidth_min_degree, treewidth_min_fill_in

        graph = self.primal()
        if (
            len(graph) > MAX_DECOMPOSED
            or max(nx.core_number(graph).values(), default=0) > MAX_WIDTH
        ):
            cause = (
                f"the limit for a tree decomposition is {MAX_DECOMPOSED:,} "
                f"variables and a width of {MAX_WIDTH}"
            )
            raise Refused(cause, "Use --algorithm mac.")
        eliminate = treewidth_min_fill_in if len(graph) <= 150 else treewidth_min_degree
        tree = eliminate(graph)[1]
        for bag in list(tree):
            if (larger := next((other for other in tree[bag] if bag <= other), None)) is not None:
                tree.add_edges_from((larger, other) for other in tree[bag] if other != larger)
                tree.remove_node(bag)
        tree.remove_edges_from([(a, b) for a, b in tree.edges if not a & b])
        place: dict[frozenset[int], int] = {}
        parents: list[int | None] = []
        for root in sorted(tree, key=sorted):
            if root not in place:
                for above, bag in [(None, root), *nx.dfs_edges(tree, root)]:
                    place[bag] = len(parents)
                    parents.append(None if above is None else place[above])
        return tuple(self.named(sorted(bag)) for bag in place), tuple(parents)

    def uncovered(self, bags: Sequence[Names]) -> Names:
        """A constraint's variables, or a lone variable, that no bag holds."""
        held = [set(self.numbers(bag)) for bag in bags]
        wanted = [*self.scopes, *((number,) for number in range(len(self.names)))]
        return next((self.named(s) for s in wanted if s and not any(set(s) <= b for b in held)), ())


def scattered(bags: Sequence[Names]) -> str | None:
    """A variable whose bags cannot be kept connected; None if the bags can form a tree.

    If any tree will do, then one that shares the most variables along its edges will.
    """
    overlaps: nx.Graph[int] = nx.empty_graph(len(bags))
    for a, b in combinations(range(len(bags)), 2):
        overlaps.add_edge(a, b, weight=len(set(bags[a]) & set(bags[b])))
    tree = nx.maximum_spanning_tree(overlaps)
    for variable in dict.fromkeys(x for bag in bags for x in bag):
        if not nx.is_connected(tree.subgraph(n for n, bag in enumerate(bags) if variable in bag)):
            return variable
    return None
