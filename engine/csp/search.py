"""Backtracking search, with a choice of inference, heuristics and ways to go back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from engine.csp import events
from engine.csp.heuristics import RANKS, Heuristics
from engine.csp.network import Network, bits
from engine.csp.nogoods import Nogoods
from engine.csp.outcome import Collector, CspOutcome, Wanted
from engine.csp.problem import CSP, Binding
from engine.csp.propagation import Store
from engine.events import Run, Steps
from engine.limits import check_limits

MAX_SCORES = 60  # an event lists no more of the heuristic's scores than this


@dataclass(frozen=True)
class Strategy:
    """The settings of a backtracking search: inference, heuristics and how it goes back."""

    inference: Literal["none", "forward", "mac"] = "none"
    variable: str = "static"  # or a key of heuristics.RANKS
    value: str = "static"  # or "lcv"
    jump: str = "none"  # or "simple", "conflict-directed"
    nogoods: bool = False  # needs conflict-directed jumps
    order: tuple[str, ...] = ()  # these come first in the static order
    first: tuple[Binding, ...] = ()  # opening moves, taken before any heuristic has a say
    give_up: int | None = None  # after this many backtracks the outcome is unknown


@dataclass(slots=True)
class Frame:
    """One level of the search's stack: a variable, and the values still to try."""

    variable: int
    untried: list[int]  # values as masks, the next one last
    mark: int  # the length of the trail before the variable was assigned
    conflicts: int  # the conflict set, as a mask of depths
    descended: bool = False


def search(csp: CSP, strategy: Strategy, wanted: Wanted, run: Run) -> Steps[CspOutcome]:
    return (yield from Search(Network(csp), strategy, run).solve(wanted))


class Search:
    """One run of backtracking search over a network."""

    def __init__(self, network: Network, strategy: Strategy, run: Run) -> None:
        self.network, self.strategy, self.run = network, strategy, run
        self.store = Store(network, run)
        self.heuristics = Heuristics(self.store, pruned=strategy.inference != "none")
        self.nogoods = Nogoods()
        self.stack: list[Frame] = []
        self.opening = {network.number[x]: value for x, value in strategy.first}
        named = [network.number[name] for name in strategy.order]
        self.order = list(dict.fromkeys([*self.opening, *named, *range(len(network.names))]))
        self.found_below = 0  # frames shallower than this have led to a solution

    def solve(self, wanted: Wanted) -> Steps[CspOutcome]:
        store, stack, stats, watching = self.store, self.stack, self.run.stats, self.run.watching
        stats.update(assignments=0, rejected=0, checks=0, backtracks=0)
        collector = Collector(wanted)
        alive = (yield from store.node_consistency()) is None and not self.network.csp.absurd
        if alive and self.strategy.inference == "mac":
            alive = (yield from store.ac3(self.network.arcs)) is None
        while alive:
            check_limits()
            if len(stack) < len(self.order):
                yield from self._open()
            else:
                collector.add(store.solution() if collector.keeps else None)
                if collector.satisfied:
                    break
                if watching:
                    yield events.Found(collector.count)
                if not stack:
                    break
                # Any earlier choice may hide further solutions, so none may be jumped over.
                self.found_below = len(stack)
                stack[-1].conflicts = (1 << (len(stack) - 1)) - 1
                yield from self._retract(stack[-1])
            while alive and not (yield from self._advance(stack[-1])):
                alive = yield from self._go_back()
            if self.strategy.give_up is not None and stats["backtracks"] > self.strategy.give_up:
                return CspOutcome("unknown")
        if watching:
            yield events.Solved() if collector.satisfied else events.Exhausted(collector.count)
        return collector.outcome()

    def _open(self) -> Steps[None]:
        """Choose the next variable and the order of its values."""
        network, store, heuristics = self.network, self.store, self.heuristics
        heuristic, watching = self.strategy.variable, self.run.watching
        if heuristic == "static" or len(self.stack) < len(self.opening):
            variable = self.order[len(self.stack)]
            if watching:
                yield events.Reached(network.names[variable])
        else:
            depth = store.depth
            free = [variable for variable in self.order if depth[variable] < 0]
            variable = heuristics.select(free, heuristic)
            if watching:
                scores = sorted(map(heuristics.score, free), key=RANKS[heuristic])[:MAX_SCORES]
                yield events.Selected(network.names[variable], heuristic, tuple(scores))
        left = store.domains[variable]
        values = [left] if left.bit_count() == 1 else [network.masks[n] for n in bits(left)]
        if variable in self.opening:
            preferred = network.bit[variable][self.opening[variable]]
            values.sort(key=lambda value: value != preferred)
        elif self.strategy.value == "lcv":
            costs = heuristics.ruled_out(variable)
            values = list(dict.fromkeys([*(value for value, _ in costs), *values]))
            if watching and len(costs) > 1:
                named = tuple((network.value(variable, value), cost) for value, cost in costs)
                yield events.Ordered(network.names[variable], named)
        self.stack.append(Frame(variable, values[::-1], len(store.trail), store.blame[variable]))

    def _advance(self, frame: Frame) -> Steps[bool]:
        """Give the frame's variable its next value that survives inference, if there is one."""
        store, variable, depth = self.store, frame.variable, len(self.stack) - 1
        inference, watching = self.strategy.inference, self.run.watching
        may_clash = inference == "none" or self.strategy.nogoods
        while frame.untried:
            check_limits()
            value = frame.untried.pop()
            if may_clash and (clash := self._clash(variable, value)) is not None:
                constraint, culprits = clash
                self.run.stats["rejected"] += 1
                for culprit in culprits:
                    frame.conflicts |= 1 << store.depth[culprit]
                if watching:
                    name = self.network.names[variable]
                    bindings = tuple(map(self._binding, culprits))
                    tried = self.network.value(variable, value)
                    yield events.Rejected(name, tried, constraint, bindings)
                continue
            store.assign(variable, value, depth)
            self.run.stats["assignments"] += 1
            if watching:
                yield events.Assigned(*self._binding(variable))
            emptied = None
            if inference == "forward":
                emptied = yield from store.forward_check(variable)
            elif inference == "mac":
                emptied = yield from store.ac3(store.affected(variable))
            if emptied is None:
                frame.descended = True
                return True
            frame.conflicts |= store.blame[emptied] & ~(1 << depth)
            self.run.stats["backtracks"] += 1
            yield from self._retract(frame)
        return False

    def _clash(self, variable: int, value: int) -> tuple[int | None, list[int]] | None:
        """The constraint or no-good that rules the value out, and its other variables."""
        store = self.store
        if self.strategy.inference == "none":
            depth, domains = store.depth, store.domains
            ready = [
                arc
                for arc in self.network.arcs_of[variable]
                if all(depth[other] >= 0 for other in arc.others)
            ]
            # Blaming the oldest assignments allows the longest jump.
            ready.sort(key=lambda arc: max(map(depth.__getitem__, arc.others)))
            whole, domains[variable] = domains[variable], value
            broken = next((arc for arc in ready if not arc.revise(domains)), None)
            domains[variable] = whole
            self.run.stats["checks"] += ready.index(broken) + 1 if broken else len(ready)
            if broken:
                return broken.origin, broken.others
        if self.strategy.nogoods:
            others = self.nogoods.completed_by(variable, value, store)
            if others is not None:
                return None, others
        return None

    def _go_back(self) -> Steps[bool]:
        """Leave a dead end. False when there is nowhere to go back to."""
        stack, jump, watching = self.stack, self.strategy.jump, self.run.watching
        dead = stack.pop()
        fruitful = len(stack) < self.found_below
        directed = jump == "conflict-directed"
        jumps = not fruitful and (directed or (jump == "simple" and not dead.descended))
        if watching:
            conflicts = self._bindings(dead.conflicts) if jumps else None
            yield events.DeadEnd(self.network.names[dead.variable], conflicts)
        target = (dead.conflicts.bit_length() if jumps else len(stack)) - 1
        if target < 0:
            return False
        if jumps and self.strategy.nogoods:
            members = [stack[depth].variable for depth in bits(dead.conflicts)]
            self.nogoods.learn([(x, self.store.domains[x]) for x in members])
            self.run.stats["nogoods"] += 1
            if watching:
                yield events.Learned(self._bindings(dead.conflicts))
        frame, skipped = stack[target], stack[target + 1 :]
        frame.conflicts |= dead.conflicts & ~(1 << target)
        self.run.stats["backtracks"] += 1
        if watching:
            names = tuple(self.network.names[over.variable] for over in reversed(skipped))
            merged = self._bindings(frame.conflicts) if jumps and directed else None
            yield events.WentBack(*self._binding(frame.variable), names, merged)
        for undone in (frame, *skipped):
            self.store.depth[undone.variable] = -1
        del stack[target + 1 :]
        self.found_below = min(self.found_below, len(stack))
        self.store.undo(frame.mark)
        return True

    def _retract(self, frame: Frame) -> Steps[None]:
        if self.run.watching:
            yield events.Retracted(*self._binding(frame.variable))
        self.store.undo(frame.mark)
        self.store.depth[frame.variable] = -1

    def _binding(self, variable: int) -> Binding:
        value = self.network.value(variable, self.store.domains[variable])
        return self.network.names[variable], value

    def _bindings(self, depths: int) -> tuple[Binding, ...]:
        return tuple(self._binding(self.stack[depth].variable) for depth in bits(depths))
