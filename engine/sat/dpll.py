"""DPLL in the textbook's order: stop early, a pure symbol, a unit clause, then branch."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from engine.events import Event, Run, Steps
from engine.limits import check_limits
from engine.sat import events
from engine.sat.branching import choose
from engine.sat.cnf import CNF, Goal, SatOutcome
from engine.sat.residual import Residual

# A call yields events, and further calls whose results it is sent. It returns a count of models.
Call: TypeAlias = Generator[Any, int, int]


@dataclass(frozen=True)
class Rules:
    """Which of DPLL's shortcuts are on, and how it picks a symbol to branch on."""

    early: bool = True
    pure: bool = True
    unit: bool = True
    components: bool = False
    branching: str = "first"


def dpll(cnf: CNF, rules: Rules, run: Run, goal: Goal = "one") -> Steps[SatOutcome]:
    """Pure symbols lose models, so only "one" uses them; "all" uses no components."""
    run.stats.update(decisions=0, propagations=0, conflicts=0)
    search = _Search(cnf, rules, run, goal)
    count = yield from _without_recursion(search.call(cnf.symbols, 0))
    outcome = search.outcome
    if goal != "one":
        outcome.count = count
        if count and not outcome.models:  # the components were counted, but never joined
            outcome.models = (yield from dpll(cnf, rules, Run())).models
    elif count:
        outcome.keep(search.residual.trail, (), goal)
    if run.watching:
        answer = events.Satisfied() if count else events.Unsatisfiable()
        yield answer if goal == "one" else events.Counted(count)
    return outcome


def _without_recursion(call: Call) -> Steps[int]:
    stack = [call]
    result: Any = None
    while stack:
        try:
            item, result = stack[-1].send(result), None
        except StopIteration as stop:
            stack.pop()
            result = stop.value
        else:
            if isinstance(item, Event):
                yield item
            else:
                stack.append(item)
    return int(result)


class _Search:
    def __init__(self, cnf: CNF, rules: Rules, run: Run, goal: Goal) -> None:
        self.rules, self.run, self.goal = rules, run, goal
        self.residual = Residual(cnf)
        self.outcome = SatOutcome()

    def call(self, symbols: Sequence[int], outside: int) -> Call:
        """Solve for `symbols`. `outside` open clauses belong to other components."""
        residual, rules, run = self.residual, self.rules, self.run
        while True:
            check_limits()
            if rules.early or all(residual.value[symbol] is not None for symbol in symbols):
                if residual.false:
                    run.stats["conflicts"] += 1
                    if run.watching:
                        yield events.Conflict(min(residual.false))
                    return 0
                if residual.open == outside:
                    return (yield from self._models(symbols))
            if rules.pure and self.goal == "one" and (literal := residual.first_pure()):
                run.stats["pure symbols"] += 1
                yield from self._assign(literal, events.PureAssigned)
            elif rules.unit and residual.units:
                number = min(residual.units)
                (literal,) = residual.unassigned(residual.cnf.clauses[number])
                run.stats["propagations"] += 1
                yield from self._assign(literal, events.Propagated, number)
            else:
                break
        if rules.components and self.goal != "all":
            groups = residual.components(symbols)
            if len(groups) > 1:
                return (yield from self._each(groups, symbols))
        return (yield from self._branch(symbols, outside))

    def _branch(self, symbols: Sequence[int], outside: int) -> Call:
        residual, rules = self.residual, self.rules
        if rules.early or (rules.branching != "first" and any(map(residual.matters, symbols))):
            literal, score = choose(rules.branching, residual, symbols)
        else:
            literal, score = residual.unassigned(symbols)[0], 0
        length = len(residual.trail)
        self.run.stats["decisions"] += 1
        yield from self._assign(literal, events.Decided, score)
        count = yield self.call(symbols, outside)
        if count and self.goal == "one":
            return count
        residual.undo(length)
        self.run.stats["backtracks"] += 1
        yield from self._assign(-literal, events.Backtracked)
        return count + (yield self.call(symbols, outside))

    def _each(self, groups: list[list[int]], symbols: Sequence[int]) -> Call:
        """Components share nothing, so one that fails is never helped by redoing another."""
        residual, watching, counting = self.residual, self.run.watching, self.goal != "one"
        groups[0] += [s for s in residual.unassigned(symbols) if not residual.matters(s)]
        total = 1
        for number, group in enumerate(groups, 1):
            if watching:
                yield events.ComponentStarted(tuple(group), number, len(groups))
            inside = {n for s in group for x in (s, -s) for n in residual.open_clauses(x)}
            length = len(residual.trail)
            count = yield self.call(group, residual.open - len(inside))
            if not count:
                return 0
            total *= count
            if counting:
                residual.undo(length)
            if watching:
                yield events.ComponentSolved(tuple(group), count if counting else None)
        return total

    def _models(self, symbols: Sequence[int]) -> Steps[int]:
        if self.goal == "one":
            return 1
        free = self.residual.unassigned(symbols)
        if not self.residual.open:  # else this is a model of one component only
            self.outcome.keep(self.residual.trail, free, self.goal)
        if self.run.watching:
            yield events.ModelsFound(len(free))
        return 1 << len(free)

    def _assign(self, literal: int, kind: type[Any], *grounds: float) -> Iterator[Event]:
        residual = self.residual
        if not self.run.watching:
            residual.assign(literal)
            return
        satisfied = tuple(residual.open_clauses(literal))
        residual.assign(literal)
        yield kind(literal, *grounds)
        yield events.Simplified(literal, satisfied, tuple(residual.open_clauses(-literal)))
