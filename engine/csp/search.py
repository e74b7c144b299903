"""Backtracking search, with a choice of inference, heuristics and ways to go back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from engine.csp import events
from engine.csp.heuristics import RANKS, Heuristics
from engine.csp.network import Network, descending
from engine.csp.nogoods import Nogoods
from engine.csp.outcome import Collector, CspOutcome, Wanted
from engine.csp.problem import CSP, Binding
from engine.csp.propagation import Store
from engine.events import Event, Run, Steps
from engine.limits import check_limits
from engine.masks import bits

MAX_SCORES = 60  # an event lists no more of the heuristic's scores than this
CHEAP_TURNS = 32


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
        self.log: list[Event] = []  # the methods' events, which `solve` hands on
        self.opening = {network.number[x]: value for x, value in strategy.first}
        named = [network.number[name] for name in strategy.order]
        self.order = list(dict.fromkeys([*self.opening, *named, *range(len(network.names))]))
        self.blaming = run.watching or strategy.jump != "none"  # whether conflict sets are kept
        self.found_below = 0  # frames shallower than this have led to a solution

    def solve(self, wanted: Wanted) -> Steps[CspOutcome]:
        store, stack, log, stats = self.store, self.stack, self.log, self.run.stats
        stats.update(assignments=0, rejected=0, checks=0, backtracks=0)
        collector, size, watching = Collector(wanted), len(self.order), self.run.watching
        inference, give_up = self.strategy.inference, self.strategy.give_up
        forward, mac = inference == "forward", inference == "mac"
        may_clash = inference == "none" or self.strategy.nogoods
        alive = (yield from store.node_consistency()) is None and not self.network.csp.absurd
        if alive and mac:
            alive = (yield from store.ac3(self.network.arcs)) is None
        # Search lives in this loop, so it asks about limits seldom where a turn is always cheap.
        deeper, between_checks = True, range(CHEAP_TURNS if forward and size < 200 else 1)
        frame: Frame | None = None
        while alive:
            check_limits()
            for _ in between_checks:
                if log:
                    yield from log
                    log.clear()
                if deeper:
                    if give_up is not None and stats["backtracks"] > give_up:
                        return CspOutcome("unknown")
                    frame = self._open() if len(stack) < size else self._resume(collector)
                    deeper = False
                while frame is not None and not frame.untried:
                    frame = self._go_back()
                if frame is None:
                    alive = False
                    break
                value = frame.untried.pop()
                if may_clash and self._rejects(frame, value):
                    continue
                store.assign(frame.variable, value, len(stack) - 1)
                stats["assignments"] += 1
                if watching:
                    log.append(events.Assigned(*self._binding(frame.variable)))
                emptied = None
                if forward:
                    emptied = store.check_forward(frame.variable, log)
                elif mac:
                    yield from log
                    log.clear()
                    emptied = yield from store.ac3(store.affected(frame.variable))
                if emptied is None:
                    deeper = frame.descended = True
                else:
                    self._fail(frame, emptied)
        if watching:
            yield from log
            yield events.Solved() if collector.satisfied else events.Exhausted(collector.count)
        return collector.outcome()

    def _resume(self, collector: Collector) -> Frame | None:
        """Hand in a solution. The result is where to go on from, if more are wanted."""
        stack = self.stack
        collector.add(self.store.solution() if collector.keeps else None)
        if collector.satisfied:
            return None
        if self.run.watching:
            self.log.append(events.Found(collector.count))
        if not stack:
            return None
        # Any earlier choice may hide further solutions, so none may be jumped over.
        self.found_below = len(stack)
        stack[-1].conflicts = (1 << (len(stack) - 1)) - 1
        self._retract(stack[-1])
        return stack[-1]

    def _open(self) -> Frame:
        """Choose the next variable and the order of its values."""
        network, store, heuristics = self.network, self.store, self.heuristics
        heuristic, watching, opening = self.strategy.variable, self.run.watching, self.opening
        if heuristic == "static" or (opening and len(self.stack) < len(opening)):
            variable = self.order[len(self.stack)]
            if watching:
                self.log.append(events.Reached(network.names[variable]))
        else:
            variable = heuristics.select(self.order, heuristic)
            if watching:
                free = (heuristics.score(x) for x in self.order if store.depth[x] < 0)
                scores = tuple(sorted(free, key=RANKS[heuristic])[:MAX_SCORES])
                self.log.append(events.Selected(network.names[variable], heuristic, scores))
        values = [*descending(store.domains[variable])]
        if variable in opening:
            preferred = network.bit[variable][opening[variable]]
            values.sort(key=lambda value: value == preferred)
        elif self.strategy.value == "lcv":
            costs = heuristics.ruled_out(variable)
            values = list(dict.fromkeys([*(value for value, _ in costs), *values[::-1]]))[::-1]
            if watching and len(costs) > 1:
                named = tuple((network.value(variable, value), cost) for value, cost in costs)
                self.log.append(events.Ordered(network.names[variable], named))
        self.stack.append(frame := Frame(variable, values, len(store.trail), store.blame[variable]))
        return frame

    def _rejects(self, frame: Frame, value: int) -> bool:
        """Whether the value clashes with the assignment, which is then blamed."""
        if (clash := self._clash(frame.variable, value)) is None:
            return False
        constraint, culprits = clash
        self.run.stats["rejected"] += 1
        for culprit in culprits:
            frame.conflicts |= 1 << self.store.depth[culprit]
        if self.run.watching:
            name, bindings = self.network.names[frame.variable], tuple(map(self._binding, culprits))
            tried = self.network.value(frame.variable, value)
            self.log.append(events.Rejected(name, tried, constraint, bindings))
        return True

    def _fail(self, frame: Frame, emptied: int) -> None:
        """Take back a value whose inference emptied a domain."""
        if self.blaming:
            frame.conflicts |= self.store.blame[emptied] & ~(1 << len(self.stack) - 1)
        self.run.stats["backtracks"] += 1
        self._retract(frame)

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

    def _go_back(self) -> Frame | None:
        """Leave a dead end. The result is where to go on from, if there is anywhere."""
        stack, store, jump, watching = self.stack, self.store, self.strategy.jump, self.run.watching
        dead = stack.pop()
        target = len(stack) - 1
        fruitful = target + 1 < self.found_below
        directed = jump == "conflict-directed"
        if jumps := not fruitful and (directed or (jump == "simple" and not dead.descended)):
            target = dead.conflicts.bit_length() - 1
        if watching:
            conflicts = self._bindings(dead.conflicts) if jumps else None
            self.log.append(events.DeadEnd(self.network.names[dead.variable], conflicts))
        if target < 0:
            return None
        if jumps and self.strategy.nogoods:
            members = [stack[depth].variable for depth in bits(dead.conflicts)]
            self.nogoods.learn([(x, store.domains[x]) for x in members])
            self.run.stats["nogoods"] += 1
            if watching:
                self.log.append(events.Learned(self._bindings(dead.conflicts)))
        frame = stack[target]
        if self.blaming:
            frame.conflicts |= dead.conflicts & ~(1 << target)
        self.run.stats["backtracks"] += 1
        if watching:
            names = tuple(self.network.names[over.variable] for over in stack[:target:-1])
            merged = self._bindings(frame.conflicts) if jumps and directed else None
            self.log.append(events.WentBack(*self._binding(frame.variable), names, merged))
        while stack[-1] is not frame:
            store.depth[stack.pop().variable] = -1
        if self.found_below > target:
            self.found_below = target + 1
        store.depth[frame.variable] = -1
        store.undo(frame.mark)
        return frame

    def _retract(self, frame: Frame) -> None:
        if self.run.watching:
            self.log.append(events.Retracted(*self._binding(frame.variable)))
        self.store.undo(frame.mark)
        self.store.depth[frame.variable] = -1

    def _binding(self, variable: int) -> Binding:
        value = self.network.value(variable, self.store.domains[variable])
        return self.network.names[variable], value

    def _bindings(self, depths: int) -> tuple[Binding, ...]:
        return tuple(self._binding(self.stack[depth].variable) for depth in bits(depths))
