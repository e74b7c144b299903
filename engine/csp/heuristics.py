"""Which variable next, and which value first."""

from __future__ import annotations

from collections.abc import Callable

from engine.csp.events import Score
from engine.csp.network import MAX_DOMAIN
from engine.csp.propagation import Store
from engine.masks import bits

# Lower is better; ties go to the static order.
RANKS: dict[str, Callable[[Score], tuple[int, ...]]] = {
    "mrv": lambda score: (score.remaining,),
    "degree": lambda score: (-score.degree,),
    "mrv-degree": lambda score: (score.remaining, -score.degree),
}


class Heuristics:
    """Chooses a search's next variable, and orders its values.

    `pruned` says that the domains already agree with the assignment, as after inference.
    """

    def __init__(self, store: Store, pruned: bool) -> None:
        self.store = store
        self.pruned = pruned

    def legal(self, variable: int) -> int:
        """The values that break no constraint together with the assignment."""
        store = self.store
        mask = store.domains[variable]
        if not self.pruned:
            for arc in store.network.arcs_of[variable]:
                if all(store.depth[other] >= 0 for other in arc.others):
                    mask &= arc.revise(store.domains)
        return mask

    def degree(self, variable: int) -> int:
        depth = self.store.depth
        return sum([depth[other] < 0 for other in self.store.network.neighbours[variable]])

    def score(self, variable: int) -> Score:
        name = self.store.network.names[variable]
        return Score(name, self.legal(variable).bit_count(), self.degree(variable))

    def select(self, order: list[int], heuristic: str) -> int:
        """The best unassigned variable; among equals, the first."""
        depth, domains = self.store.depth, self.store.domains
        if heuristic == "degree":
            return max((x for x in order if depth[x] < 0), key=self.degree)
        fewest, best, pruned, ties = MAX_DOMAIN + 1, -1, self.pruned, heuristic != "mrv"
        tied: list[int] = []
        for x in order:
            if depth[x] < 0:
                size = (domains[x] if pruned else self.legal(x)).bit_count()
                if size < fewest:
                    if size == 1 and pruned and not ties:  # inference leaves none empty
                        return x
                    fewest, best = size, x
                    tied.clear()
                elif ties and size == fewest:
                    tied.append(x)
        return max([best, *tied], key=self.degree) if tied else best

    def ruled_out(self, variable: int) -> list[tuple[int, int]]:
        """Each legal value with the number of neighbours' values it excludes, fewest first."""
        store = self.store
        arcs = store.last_free(variable)
        before = {arc.target: self.legal(arc.target) for arc in arcs}
        trial = list(store.domains)
        scores = []
        for position in bits(self.legal(variable)):
            trial[variable] = 1 << position
            after = dict(before)
            for arc in arcs:
                after[arc.target] &= arc.revise(trial)
            scores.append((1 << position, sum((before[x] ^ after[x]).bit_count() for x in before)))
        return sorted(scores, key=lambda score: score[1])
