"""Domain splitting, and branch and bound on top of it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from math import inf, isinf

from engine.csp import events as search
from engine.csp.consistency import events
from engine.csp.consistency.bounds import OutOfPatience, Propagator, prune
from engine.csp.consistency.domains import ends, ordered
from engine.csp.outcome import Collector, CspOutcome, Wanted, finite
from engine.csp.problem import CSP, Assignment, Domains, Value, Worth
from engine.csp.relaxation import relax
from engine.events import Run, Steps
from engine.limits import check_limits


@dataclass(frozen=True)
class SplitPlan:
    """The settings of a search by domain splitting."""

    optimise: bool = False
    variable: str = "static"  # or "mrv", "degree", "mrv-degree", or "weighted": by past failures
    order: tuple[str, ...] = ()  # these come first in the static order
    shortcuts: bool = False  # probing and the relaxed bound, which have no steps to watch
    patience: float = inf  # after this much propagation the outcome is unknown


def split(csp: CSP, plan: SplitPlan, wanted: Wanted, run: Run) -> Steps[CspOutcome]:
    """When optimising, the solutions that are counted or listed are the optimal ones."""
    splitter = Splitter(csp, plan, run)
    try:
        outcome = yield from splitter.solve(wanted)
    except OutOfPatience:
        return splitter.so_far()
    except run.salvages as stop:
        if splitter.best is None:
            raise
        run.stop = stop
        return splitter.so_far()
    if csp.objective is None or outcome.objective is None or wanted.most == 1 or run.watching:
        return outcome
    equals = csp.objective.tightened(csp, outcome.objective, strictly=False)
    every = yield from Splitter(equals, replace(plan, patience=inf), run).solve(wanted)
    return replace(every, objective=outcome.objective)


class Splitter:
    """One run of domain splitting, which is branch and bound if the plan optimises."""

    def __init__(self, csp: CSP, plan: SplitPlan, run: Run) -> None:
        self.csp, self.plan, self.run = csp, plan, run
        self.objective = csp.objective if plan.optimise else None
        self.relaxation = relax(csp) if plan.shortcuts else None
        self.order = list(dict.fromkeys([*plan.order, *csp.variables]))
        self.propagator = Propagator(csp, prune, run, plan.patience)
        self.domains = ordered(csp)
        self.best: tuple[Worth, Assignment] | None = None
        self.ideal: Worth | None = None  # the bound before any split

    def solve(self, wanted: Wanted) -> Steps[CspOutcome]:
        stats, watching, collector = self.run.stats, self.run.watching, Collector(wanted)
        stats.update(splits=0, backtracks=0)
        later: list[tuple[str, dict[str, Sequence[Value]]]] = []
        stale: Iterable[int] = range(len(self.propagator.parts))
        hopeless = self.csp.absurd
        while not hopeless:
            check_limits()
            alive = yield from self._settle(stale)
            if alive and self._probe():
                stale = ()
                continue
            if alive and (variable := self._choose()) is not None:
                first, second = self._halves(variable)
                later.append((variable, {**self.domains, variable: second}))
                self.domains[variable] = first
                stats["splits"] += 1
                if watching:
                    yield events.Split(variable, ends(first), ends(second))
            else:
                if (alive and (yield from self._record(collector))) or not later:
                    break
                variable, self.domains = later.pop()
                stats["backtracks"] += 1
                if watching:
                    yield events.Resumed(variable)
            stale = self.propagator.on[variable]
        if self.best is not None:
            if watching:
                yield events.Optimal(self.best[0])
            return CspOutcome("solved", [self.best[1]], objective=self.best[0])
        if watching:
            yield search.Solved() if collector.satisfied else search.Exhausted(collector.count)
        return collector.outcome()

    def so_far(self) -> CspOutcome:
        if self.best is None:
            return CspOutcome("unknown")
        value, solution = self.best
        return CspOutcome("unknown", [solution], objective=value, bound=finite(self.ideal))

    def _settle(self, stale: Iterable[int]) -> Steps[bool]:
        """Propagate, and give the branch up if it cannot beat the best solution."""
        propagator, watching = self.propagator, self.run.watching
        if not (yield from propagator.settle(self.domains, stale)):
            return False
        if self.objective is None:
            return True
        bound = self._bound(self.domains)
        self.ideal = bound if self.ideal is None else self.ideal
        if self.best is not None and not self.objective.better(bound, self.best[0]):
            self.run.stats["cuts"] += 1
            if watching:
                yield events.Cut(bound, self.best[0])
            return False
        if watching and any(len(values) > 1 for values in self.domains.values()):
            yield events.Bounded(None if isinstance(bound, float) and isinf(bound) else bound)
        return (yield from propagator.settle(self.domains, propagator.demands, demanding=True))

    def _bound(self, domains: Domains) -> Worth:
        assert self.objective is not None
        return (self.relaxation or self.objective).bound(domains)

    def _record(self, collector: Collector) -> Steps[bool]:
        """Take the solution that the domains hold. True if the search is over."""
        solution = {variable: values[0] for variable, values in self.domains.items()}
        if self.objective is None:
            collector.add(solution)
            if self.run.watching and not collector.satisfied:
                yield search.Found(collector.count)
            return collector.satisfied
        value = self.objective.value(solution)
        self._improve(value, solution)
        if self.run.watching:
            yield events.Improved(value)
        return value == self.ideal

    def _probe(self) -> bool:
        """Once a schedule's order is fixed, the earliest starts are its best solution."""
        objective = self.objective
        if objective is None or not self.plan.shortcuts:
            return False
        least = {variable: values[0] for variable, values in self.domains.items()}
        if not all(c.holds([least[x] for x in c.scope]) for c in reversed(self.csp.constraints)):
            return False
        value = objective.value(least)
        improved = self.best is None or objective.better(value, self.best[0])
        if improved:
            self._improve(value, least)
        return improved

    def _improve(self, value: Worth, solution: Assignment) -> None:
        assert self.objective is not None
        self.best = value, solution
        self.run.best, self.run.bound = value, finite(self.ideal)
        self.run.stats["improvements"] += 1
        self.propagator.demand(self.objective.demand(value))

    def _choose(self) -> str | None:
        domains, heuristic = self.domains, self.plan.variable
        free = [variable for variable in self.order if len(domains[variable]) > 1]

        def rank(variable: str) -> tuple[float, ...]:
            size = len(domains[variable])
            if heuristic == "weighted":
                return (size / self.propagator.failures[variable],)
            near = self.csp.neighbours[variable] if "degree" in heuristic else ()
            return size if "mrv" in heuristic else 0, -sum(len(domains[x]) > 1 for x in near)

        return min(free, key=rank, default=None)

    def _halves(self, variable: str) -> tuple[Sequence[Value], Sequence[Value]]:
        """The half with the better bound comes first."""
        values, objective = self.domains[variable], self.objective
        low, high = values[: len(values) // 2], values[len(values) // 2 :]
        if objective is not None:
            upper, lower = (self._bound({**self.domains, variable: h}) for h in (high, low))
            if objective.better(upper, lower):
                return high, low
        return low, high
