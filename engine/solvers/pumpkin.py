"""Pumpkin, which learns clauses over integers. Only the child process imports this."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from time import monotonic, process_time
from typing import Any

from pumpkin_solver import Comparator, Predicate
from pumpkin_solver import SatisfactionUnderAssumptionsResult as Result

from engine.csp.problem import Value
from engine.solvers.flattening import Flat
from engine.solvers.loads import implied
from engine.solvers.model import Model, Unsuited
from engine.solvers.pursuit import Report
from engine.solvers.terms import Inconsistent

STRIDE = 16  # each solution must close this share of the gap, or the early ones are very many
MANY = 5_000  # conditions, from which a first solution is sought before any are added
FIRST_PROBE = 0.7  # seconds


class Search:
    """A model in the solver. Its goal is `scale` times the model's, so that it is whole."""

    def __init__(self, model: Model) -> None:
        self.conditions = model.conditions
        self.flat = flat = Flat(model)
        total, defined = flat.partial(model.goal or 0)
        for literal in defined:
            flat.clause(literal)
        (whole,), self.scale = flat.wholes([total])
        self.goal = flat.copy(whole)
        self.view = flat.view(self.goal)

    def strengthen(self) -> None:
        """Adds what the conditions imply about each machine's load."""
        with suppress(Unsuited):
            for condition in implied(self.conditions):
                self.flat.imply(None, condition)

    def least(self) -> int:
        """The bound on the goal that propagation alone gives."""
        self.flat.solver.propagate_to_fixpoint()
        if self.flat.solver.is_inconsistent():
            raise Inconsistent
        found: int = self.flat.solver.lower_bound(self.view)
        return found

    def at_most(self, most: int | None, seconds: float | None = None) -> Any:
        """Pumpkin's result of seeking a goal no greater than this."""
        wishes = [] if most is None else [Predicate(self.view, Comparator.LessThanOrEqual, most)]
        return self.flat.solver.satisfy_under_assumptions(wishes, timeout=seconds)

    def values(self, solution: Any) -> dict[str, Value]:
        flat, words = self.flat, list(self.flat.codes)
        codes = {x: solution.int_value(flat.view(own)) for x, own in flat.own.items()}
        return {x: words[n] if isinstance(flat.domains[x][0], str) else n for x, n in codes.items()}


def solve(model: Model, tell: Callable[[Report], None]) -> None:
    """It tells nothing of a model that it cannot take."""
    solutions = 0
    with suppress(Inconsistent):
        try:
            search = Search(model)
        except Unsuited:
            return
        if model.goal is None or len(model.conditions) < MANY:
            search.strengthen()
        low, best, probe = search.least(), None, FIRST_PROBE
        while best is None or low < best:
            tell(Report(bound=Fraction(low, search.scale)))
            most = (
                None
                if best is None
                else best - max(1, (best - low) // (2 if best > 2 * low > 0 else STRIDE))
            )
            result = search.at_most(most)
            if isinstance(result, Result.Satisfiable):
                best, solutions = result._0.int_value(search.view), solutions + 1
                tell(Report(solution=search.values(result._0), stats={"solutions": solutions}))
                search.flat.compare("<", search.goal.plus(-best))
                if solutions == 1 and len(model.conditions) >= MANY:
                    search.strengthen()
            elif isinstance(result, Result.Unknown):
                return
            elif most is None:
                break
            else:
                low = most + 1
            low = max(low, search.least())
            if best is not None and process_time() > probe:
                tell(Report(bound=Fraction(_probed(model, low, best, probe / 4), search.scale)))
                probe = 3 * process_time()
    tell(Report("solved" if solutions else "unsatisfiable"))


def _probed(model: Model, low: int, high: int, seconds: float) -> int:
    """A better bound, by refuting ever higher goals. It goes by the clock, so it has a solver to
    itself: the main search must repeat exactly."""
    search = Search(model)
    search.strengthen()
    deadline = monotonic() + seconds
    while low < high:
        most = low + (high - low) // 8
        result = search.at_most(most, max(0, deadline - monotonic()))
        if not isinstance(result, Result.UnsatisfiableUnderAssumptions):
            break  # Pumpkin 0.5 may abort if it is asked again after running out of time
        low = most + 1
    return low
