"""Node consistency, forward checking and AC-3, over domains that can be undone."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from functools import reduce
from operator import or_

from engine.csp.events import Exhausted, Kept, Pruned, Queued, Reduced, Solved, WipedOut
from engine.csp.network import Arc, Network
from engine.csp.outcome import CspOutcome
from engine.csp.problem import CSP, Value
from engine.events import Event, Run, Steps
from engine.limits import check_limits


class Store:
    """The current domains. Each inference returns the variable it emptied, or None.

    One check, in the counts of work, is one value tested against one constraint.
    """

    def __init__(self, network: Network, run: Run) -> None:
        self.network = network
        self.run = run
        self.domains = list(network.full)
        self.depth = [-1] * len(self.domains)  # when each was assigned; -1 if it is not
        self.blame = [0] * len(self.domains)  # mask of the depths that narrowed each domain
        self.trail: list[tuple[int, int, int]] = []  # variable, domain and blame before a change

    def resume(self, domains: Mapping[str, Sequence[Value]], assigned: Iterable[str]) -> None:
        """Take up a position that a student has reached."""
        network = self.network
        self.domains = [network.mask(n, domains[name]) for n, name in enumerate(network.names)]
        for depth, name in enumerate(assigned):
            self.depth[network.number[name]] = depth

    def assign(self, variable: int, value: int, depth: int) -> None:
        self.trail.append((variable, self.domains[variable], self.blame[variable]))
        self.domains[variable], self.blame[variable] = value, 1 << depth
        self.depth[variable] = depth

    def undo(self, mark: int) -> None:
        trail, domains, blame = self.trail, self.domains, self.blame
        left = len(trail)
        while left > mark:
            variable, domains[variable], blame[variable] = trail.pop()
            left -= 1

    def narrow(self, arc: Arc, kept: int) -> None:
        target, blame = arc.target, self.blame
        self.trail.append((target, self.domains[target], blame[target]))
        self.domains[target] = kept
        for other in arc.others:
            blame[target] |= blame[other]

    def node_consistency(self) -> Steps[int | None]:
        if 0 in self.domains:
            return (yield from self._wiped_out(self.domains.index(0)))
        for arc in self.network.unary:
            before = self.domains[arc.target]
            self.run.stats["checks"] += before.bit_count()
            if (kept := arc.revise(self.domains)) != before:
                self.narrow(arc, kept)
                if self.run.watching:
                    yield Pruned(arc.id, self.network.listed(arc.target, before & ~kept), "node")
                if not kept:
                    return (yield from self._wiped_out(arc.target))
        return None

    def forward_check(self, variable: int) -> Steps[int | None]:
        log: list[Event] = []
        emptied = self.check_forward(variable, log)
        yield from log
        return emptied

    def check_forward(self, variable: int, log: list[Event]) -> int | None:
        """What `last_free`, `revise` and `narrow` come to, in one loop: search lives here."""
        domains, depth, blame, trail = self.domains, self.depth, self.blame, self.trail
        value, own, watching, checks = domains[variable], blame[variable], self.run.watching, 0
        for arc in self.network.watchers[variable]:
            if depth[arc.target] >= 0:
                continue
            target, cause = arc.target, own
            before = domains[target]
            if value in arc.supports:
                kept = before & arc.supports[value]
            elif all(depth[x] >= 0 or x == variable for x in arc.others):
                kept, cause = arc.revise(domains), reduce(or_, map(blame.__getitem__, arc.others))
            else:
                continue
            checks += before.bit_count()
            if kept != before:
                trail.append((target, before, blame[target]))
                domains[target] = kept
                blame[target] |= cause
                if watching:
                    log.append(
                        Pruned(arc.id, self.network.listed(target, before ^ kept), "forward")
                    )
                if not kept:
                    if watching:
                        log += self._wiped_out(target)
                    self.run.stats["checks"] += checks
                    return target
        self.run.stats["checks"] += checks
        return None

    def last_free(self, variable: int) -> list[Arc]:
        """The arcs that `variable` supports whose target is their only unassigned variable."""
        depth = self.depth
        return [
            arc
            for arc in self.network.watchers[variable]
            if depth[arc.target] < 0
            and (len(arc.others) == 1 or all(depth[x] >= 0 or x == variable for x in arc.others))
        ]

    def affected(self, variable: int, revised: Arc | None = None) -> list[Arc]:
        """The arcs that may have lost support now that `variable` has fewer values."""
        return [
            arc
            for arc in self.network.watchers[variable]
            if self.depth[arc.target] < 0 and not (revised and arc.constraint is revised.constraint)
        ]

    def ac3(self, arcs: Iterable[Arc]) -> Steps[int | None]:
        domains, stats, watching = self.domains, self.run.stats, self.run.watching
        queue = deque(arcs)
        waiting = set(queue)
        if watching and queue:
            yield Queued(tuple(arc.id for arc in queue))
        while queue:
            arc = queue.popleft()
            waiting.remove(arc)
            before = domains[arc.target]
            kept = arc.revise(domains)
            stats["checks"] += before.bit_count()
            if kept == before:
                if watching:
                    yield Kept(arc.id)
                continue
            check_limits()
            self.narrow(arc, kept)
            again = [a for a in self.affected(arc.target, arc) if a not in waiting] if kept else []
            queue += again
            waiting.update(again)
            if watching:
                gone = self.network.listed(arc.target, before & ~kept)
                yield Pruned(arc.id, gone, "arc", tuple(a.id for a in again))
            if not kept:
                return (yield from self._wiped_out(arc.target))
        return None

    def listed(self) -> dict[str, tuple[Value, ...]]:
        names, listed = self.network.names, self.network.listed
        return {
            names[variable]: listed(variable, mask) for variable, mask in enumerate(self.domains)
        }

    def solution(self) -> dict[str, Value]:
        chosen = zip(self.network.names, self.network.values, self.domains, strict=True)
        return {name: values[mask.bit_length() - 1] for name, values, mask in chosen}

    def _wiped_out(self, variable: int) -> Steps[int]:
        if self.run.watching:
            yield WipedOut(self.network.names[variable])
        return variable


def arc_consistency(csp: CSP, run: Run) -> Steps[CspOutcome]:
    """Node consistency and then AC-3, with no search."""
    store = Store(Network(csp), run)
    emptied = yield from store.node_consistency()
    if emptied is None:
        emptied = yield from store.ac3(store.network.arcs)
    if emptied is not None or store.network.csp.absurd:
        outcome = CspOutcome("unsatisfiable")
    elif all(mask.bit_count() == 1 for mask in store.domains):
        outcome = CspOutcome("solved", [store.solution()])
    else:
        outcome = CspOutcome("reduced")
    outcome.domains = store.listed()
    if run.watching:
        yield {"solved": Solved(), "reduced": Reduced()}.get(outcome.status, Exhausted(0))
    return outcome
