"""A search that someone else steers: any tie may be taken, and each step is asked for."""

from __future__ import annotations

from copy import copy, deepcopy
from dataclasses import replace

from engine.csp import events
from engine.csp.heuristics import RANKS, Heuristics
from engine.csp.network import Network
from engine.csp.problem import Value
from engine.csp.propagation import Store
from engine.csp.search import Frame, Search, Strategy
from engine.events import Run, Steps, record
from engine.masks import bits

Listed = dict[str, tuple[Value, ...]]


def pruned(store: Store, variable: int, inference: str) -> Listed | None:
    """The domains after a choice, with no stop at an empty one. None if MAC fails.

    What MAC has removed by the time that it fails depends on the order of the arcs.
    """
    if inference == "mac" and record(store.ac3(store.affected(variable)))[1] is not None:
        return None
    for arc in store.last_free(variable) if inference == "forward" else ():
        store.narrow(arc, arc.revise(store.domains))
    return store.listed()


class SteeredSearch(Search):
    """A backtracking search that takes one step at a time, as a student directs.

    `log` gathers the events of each step. Change a copy, never the original.
    """

    def __init__(self, network: Network, strategy: Strategy) -> None:
        super().__init__(network, strategy, Run(watching=True))
        self.alive = self._do(self.store.node_consistency()) is None and not network.csp.absurd
        self.givens = {n for n, mask in enumerate(self.store.domains) if mask.bit_count() == 1}
        if self.alive and strategy.inference == "mac":
            self.alive = self._do(self.store.ac3(network.arcs)) is None
        self.roots = self.store.listed()

    def _do(self, steps: Steps[int | None]) -> int | None:
        made, result = record(steps)
        self.log += made
        return result

    def copy(self) -> SteeredSearch:
        other, store = copy(self), copy(self.store)
        for name in ("domains", "depth", "blame", "trail"):
            setattr(store, name, list(getattr(store, name)))
        other.store, other.heuristics = store, Heuristics(store, self.heuristics.pruned)
        other.stack = [replace(frame, untried=list(frame.untried)) for frame in self.stack]
        other.nogoods = deepcopy(self.nogoods) if self.strategy.nogoods else self.nogoods
        other.log = list(self.log)
        return other

    @property
    def trying(self) -> str | None:
        """The variable that has been chosen, and has no value at present."""
        waits = self.stack and self.store.depth[self.stack[-1].variable] < 0
        return self.network.names[self.stack[-1].variable] if waits else None

    @property
    def solved(self) -> bool:
        return self.alive and min(self.store.depth, default=0) >= 0

    def is_assigned(self, variable: str) -> bool:
        return self.store.depth[self.network.number[variable]] >= 0

    def score(self, variable: str) -> events.Score:
        return self.heuristics.score(self.network.number[variable])

    def choices(self) -> list[str]:
        """The variables that may come next."""
        names, rank = self.network.names, RANKS.get(self.strategy.variable)
        if self.trying or self.solved:
            return [self.trying] if self.trying else []
        free = [names[n] for n in self.order if self.store.depth[n] < 0]
        if rank is None or len(self.stack) < len(self.opening):
            return free[:1]
        ranks = [rank(self.score(variable)) for variable in free]
        return [x for x, own in zip(free, ranks, strict=True) if own == min(ranks)]

    def choose(self, variable: str) -> None:
        if self.trying != variable:
            if self.trying:
                self.stack.pop()
            number, store = self.network.number[variable], self.store
            untried = [1 << place for place in bits(store.domains[number])]
            self.stack.append(Frame(number, untried, len(store.trail), store.blame[number]))

    def untried(self) -> dict[Value, float]:
        """The values left for the chosen variable, best first, with ranks that may tie."""
        frame, network = self.stack[-1], self.network
        ranks: dict[int, float] = {mask: mask.bit_length() for mask in frame.untried}
        if frame.variable in self.opening:
            first = network.bit[frame.variable][self.opening[frame.variable]]
            ranks |= {first: 0} if first in ranks else {}
        elif self.strategy.value == "lcv":
            costs = dict(self.heuristics.ruled_out(frame.variable))
            ranks = {mask: costs.get(mask, float("inf")) for mask in frame.untried}
        ordered = sorted(ranks, key=ranks.__getitem__)
        return {network.value(frame.variable, mask): ranks[mask] for mask in ordered}

    def drop(self, value: Value) -> int:
        frame = self.stack[-1]
        frame.untried.remove(mask := self.network.bit[frame.variable][value])
        return mask

    def attempt(self, value: Value) -> bool:
        """False if the value fails at once, by a clash or by emptying a domain."""
        frame, mask = self.stack[-1], self.drop(value)
        store, inference = self.store, self.strategy.inference
        if self._rejects(frame, mask):
            return False
        store.assign(frame.variable, mask, len(self.stack) - 1)
        self.log.append(events.Assigned(*self._binding(frame.variable)))
        emptied = None
        if inference == "forward":
            emptied = store.check_forward(frame.variable, self.log)
        elif inference == "mac":
            emptied = self._do(store.ac3(store.affected(frame.variable)))
        if emptied is None:
            frame.descended = True
        else:
            self._fail(frame, emptied)
        return emptied is None

    def after(self, value: Value) -> Listed | None:
        store, frame = self.copy().store, self.stack[-1]
        store.assign(frame.variable, self.network.bit[frame.variable][value], len(self.stack) - 1)
        return pruned(store, frame.variable, self.strategy.inference)

    def pass_failures(self, below: float = float("inf"), *, every: bool = False) -> Value | None:
        """Try the values ranked below this. The first that would survive is returned untried."""
        for value, rank in self.untried().items():
            if every or rank < below:
                if self.copy().attempt(value):
                    return value
                self.attempt(value)
        return None

    def go_back(self) -> None:
        self.alive = self._go_back() is not None

    def conflict_set(self) -> list[str]:
        return [name for name, _ in self._bindings(self.stack[-1].conflicts)]

    def return_to(self, variable: str) -> None:
        """Go back to an assigned variable, whether the algorithm would or not."""
        if self.trying:
            self.stack.pop()
        while self.trying != variable:
            self._retract(self.stack[-1])
            if self.trying != variable:
                self.stack.pop()
