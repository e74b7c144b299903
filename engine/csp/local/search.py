"""Min-conflicts, tabu search, constraint weighting and simulated annealing."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from math import exp
from typing import Literal

from engine.csp.local import events
from engine.csp.local.landscape import Landscape
from engine.csp.outcome import CspOutcome
from engine.csp.problem import CSP, Binding, Value
from engine.events import Event, Run, Steps
from engine.limits import check_limits

FROZEN = 0.1  # below this temperature a worse move is all but never taken


@dataclass(frozen=True)
class LocalPlan:
    """The settings of a local search: its rule, its start and when it restarts or gives up."""

    rule: str = "min-conflicts"  # or "tabu", "weighting", "annealing"
    greedy: bool = False  # the start; otherwise it is random
    start: tuple[Binding, ...] = ()  # values that every start keeps
    sideways: bool = True
    tenure: int = 0
    temperature: float = 1.0
    cooling: float = 0.99
    restart: int | None = None  # after this many steps with no new low; 0 is never
    max_steps: int = 10_000

    def patience(self, variables: int) -> int:
        if self.restart is not None:
            return self.restart
        return (10 if self.rule in ("tabu", "weighting") else 1) * max(40, 10 * variables)


def local_search(csp: CSP, plan: LocalPlan, run: Run) -> Steps[CspOutcome]:
    search = _Search(Landscape(csp), plan, run)
    land, stats = search.land, run.stats
    stats.update(assignments=0, checks=0, steps=0, restarts=0)
    earlier = stats["checks"]  # an optimisation runs this several times
    yield from search.start()
    while land.broken and stats["steps"] < plan.max_steps:
        check_limits()
        stats["steps"] += 1
        if reason := search.stuck():
            stats["restarts"] += 1
            if run.watching:
                yield events.Restarted(reason)
            yield from search.start()
        else:
            yield from search.step()
        stats["checks"] = earlier + land.checks
    stats["checks"] = earlier + land.checks
    if run.watching:
        yield events.GaveUp(stats["steps"]) if land.broken else events.Satisfied()
    if land.broken:
        return CspOutcome("unknown")
    if plan.start:
        stats["changed"] = sum(land.values[x] != value for x, value in plan.start)
    return CspOutcome("solved", [land.values])


class _Search:
    def __init__(self, land: Landscape, plan: LocalPlan, run: Run) -> None:
        self.land, self.plan, self.run = land, plan, run
        self.patience = plan.patience(len(land.options))
        self.stale = 0  # steps since the last new low
        self.temperature = plan.temperature

    def start(self) -> Iterator[Event]:
        land, kept = self.land, dict(self.plan.start)
        land.clear()
        self.stale, self.temperature = 0, self.plan.temperature
        for variable in {**kept, **land.options}:
            check_limits()
            how: Literal["kept", "random", "greedy"]
            if variable in kept:
                value, how = kept[variable], "kept"
            elif self.plan.greedy:
                value, how = self._cheapest(land.costs(variable)), "greedy"
            else:
                value, how = self.run.random.choice(land.options[variable]), "random"
            land.place(variable, value)
            self.run.stats["assignments"] += 1
            if self.run.watching:
                yield events.Placed(variable, value, how)
        if self.run.watching:
            yield events.Started(len(land.broken))

    def stuck(self) -> Literal["local-minimum", "no-progress", "no-move"] | None:
        land, plan = self.land, self.plan
        if not (movable := land.movable()):
            return "no-move"
        if not self.patience:
            return None
        if not plan.sideways and all(move.change >= 0 for move in land.changes(movable)):
            return "local-minimum"
        hot = plan.rule == "annealing" and self.temperature > FROZEN
        return "no-progress" if self.stale >= self.patience and not hot else None

    def step(self) -> Iterator[Event]:
        rules = {"min-conflicts": self._min_conflicts, "annealing": self._anneal}
        before = self.land.fewest
        yield from rules.get(self.plan.rule, self._best_move)()
        self.stale = 0 if self.land.fewest < before else self.stale + 1

    def _min_conflicts(self) -> Iterator[Event]:
        land = self.land
        variable = self.run.random.choice(land.movable())
        costs, now = land.costs(variable), land.cost(variable)
        if self.run.watching:
            yield events.Picked(variable, tuple(costs.items()))
        value = self._cheapest(costs)
        held = land.values[variable]
        if value != held and (self.plan.sideways or costs[value] < now or held not in costs):
            yield from self._move(variable, value, costs[value] - now)
        elif self.run.watching:
            yield events.Stayed(variable)

    def _best_move(self) -> Iterator[Event]:
        land = self.land
        move = self.run.random.choice(land.best_moves())
        if self.run.watching:
            yield events.Picked(move.variable, tuple(land.costs(move.variable).items()))
        yield from self._move(*move)
        if self.plan.rule == "weighting" and land.broken:
            land.reweight()
            if self.run.watching:
                yield events.Reweighted(tuple(sorted(land.broken)))

    def _anneal(self) -> Iterator[Event]:
        land, random = self.land, self.run.random
        variable = random.choice(land.movable())
        value = random.choice([v for v in land.options[variable] if v != land.values[variable]])
        change = len(land.clashes(variable, value)) - land.cost(variable)
        chance = 1.0 if change <= 0 else exp(-change / max(self.temperature, 1e-9))
        if self.run.watching:
            yield events.Proposed(variable, value, change, self.temperature, chance)
        self.temperature *= self.plan.cooling
        if random.random() < chance:
            yield from self._move(variable, value, change)
        elif self.run.watching:
            yield events.Stayed(variable)

    def _move(self, variable: str, value: Value, change: int) -> Iterator[Event]:
        old = self.land.values[variable]
        self.land.move(variable, value, self.plan.tenure)
        self.run.stats["assignments"] += 1
        if self.run.watching:
            yield events.Moved(variable, old, value, change, len(self.land.broken))

    def _cheapest(self, costs: dict[Value, int]) -> Value:
        least = min(costs.values())
        return self.run.random.choice([value for value, cost in costs.items() if cost == least])
