"""HiGHS, for linear and mixed-integer programs. Only the child process imports this."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import ceil, inf, isfinite
from typing import Any, TypeAlias

import highspy
from highspy import HighsModelStatus as Ended

from engine.solvers.matrix import Matrix, MatrixRow, weighted
from engine.solvers.pursuit import Report
from engine.solvers.subtours import subtour_cuts

Tell: TypeAlias = Callable[[Report], None]
Mend: TypeAlias = Callable[[Sequence[float]], list[float]]  # any values to a 0/1 solution
OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,  # by default, anything within 0.01% of the bound is called optimal
}
STRIDE = 0.01  # a bound is reported once it has closed this much of the gap
FAR = 1_000  # a whole column beyond this is measured from the relaxed optimum
SECOND_LOOK = 200  # nodes searched without presolve, before "infeasible" is believed
NO_LIMIT = 2**31 - 1


class Highs:
    """A matrix loaded into the solver."""

    def __init__(self, matrix: Matrix, tell: Tell, mend: Mend | None) -> None:
        self.matrix, self.tell, self.mend = matrix, tell, mend
        self.best: tuple[float, list[float]] = inf, []  # of the mended solutions
        self.floors: list[float] = []  # the least that a solution with each column can cost
        self.bound, self.added = -inf, 0
        self.pending: list[MatrixRow] = []  # cuts for the loops met on the way to an optimum
        self.solver = highspy.Highs()
        for name, value in OPTIONS.items():
            self.solver.setOptionValue(name, value)
        lows, highs, _ = zip(*matrix.columns, strict=True)
        self._accept(self.solver.addVars(len(lows), lows, highs))
        self.price(matrix.costs)
        self.add(matrix.rows)

    def _accept(self, status: Any) -> None:
        if status == highspy.HighsStatus.kError:
            raise ValueError("HiGHS rejects the numbers in this program")

    def price(self, costs: Mapping[int, float]) -> None:
        """Sets what each of these columns costs."""
        self._accept(self.solver.changeColsCost(len(costs), list(costs), list(costs.values())))

    def add(self, rows: Sequence[MatrixRow]) -> None:
        starts: list[int] = []
        places: list[int] = []
        factors: list[float] = []
        for terms, _, _ in rows:
            starts.append(len(places))
            places += terms
            factors += terms.values()
        lows, highs = [row[1] for row in rows], [row[2] for row in rows]
        self._accept(
            self.solver.addRows(len(rows), lows, highs, len(places), starts, places, factors)
        )

    def make_whole(self) -> bool:
        """Ends the relaxation. False if no column need be whole."""
        columns = self.matrix.columns
        whole = [n for n, column in enumerate(columns) if column[2]]
        self.solver.changeColsIntegrality(len(whole), whole, [1] * len(whole))
        # Within 1e-6 of a whole number counts as whole, which under a factor of 1e6 hides a unit.
        # Rows with other columns are left out: with a big-M, a finer tolerance loses optima.
        rows = (terms for terms, _, _ in self.matrix.rows if all(columns[n][2] for n in terms))
        tolerance = max(1e-9, 0.1 / max([1e5, *(abs(f) for row in rows for f in row.values())]))
        self.solver.setOptionValue("mip_feasibility_tolerance", tolerance)
        return bool(whole)

    def run(self) -> Ended:
        """Presolve has often called a feasible program infeasible, so that gets a second look."""
        ended = self._run(presolve="choose", mip_max_nodes=NO_LIMIT)
        if ended == Ended.kInfeasible:
            self.solver.clearSolver()
            again = self._run(presolve="off", mip_max_nodes=SECOND_LOOK)
            if again in (Ended.kOptimal, Ended.kUnbounded):
                return again
            if again == Ended.kSolutionLimit and self.solver.getSolution().value_valid:
                return self._run(mip_max_nodes=NO_LIMIT)
        return ended

    def _run(self, **options: object) -> Ended:
        for name, value in options.items():
            self.solver.setOptionValue(name, value)
        self.solver.run()
        ended: Ended = self.solver.getModelStatus()
        return ended

    def cuts(self, values: Sequence[float]) -> list[MatrixRow]:
        """The rows that forbid the separate loops in these values."""
        return [cut for circuit in self.matrix.circuits for cut in subtour_cuts(*circuit, values)]

    def run_with_cuts(self) -> Ended:
        """Again and again, until the answer has no separate loops."""
        while (ended := self.run()) == Ended.kOptimal and self.matrix.circuits:
            self.raise_bound(self.solver.getInfo().objective_function_value)
            if not (broken := self.cuts(self.values())):
                break
            if self.floors:
                self.improve(self.values())
            fresh = {tuple(cut[0]): cut for cut in (*self.pending, *broken)}
            self.add(list(fresh.values()))
            self.added, self.pending = self.added + len(fresh), []
            self.narrow()
        return ended

    def improve(self, values: Sequence[float]) -> None:
        """Reports the solution that these values are mended into, if it is the best so far."""
        if self.mend:
            mended = self.mend(values)
            cost = weighted(self.matrix.costs, mended)
            if cost < self.best[0]:
                self.best = cost, mended
                self.tell(Report(solution=mended))

    def narrow(self) -> None:
        """Rule out the columns whose reduced cost alone is worse than the best solution."""
        if self.floors and self.best[1]:
            out = [n for n, floor in enumerate(self.floors) if floor > self.best[0] + 0.5]
            self.solver.changeColsBounds(len(out), out, [0] * len(out), [0] * len(out))
            self.solver.setSolution(len(self.floors), list(range(len(self.floors))), self.best[1])

    def values(self) -> list[float]:
        return list(self.solver.getSolution().col_value)

    def raise_bound(self, bound: float, best: float = inf) -> None:
        """Reports it, if it has moved enough to be worth telling."""
        if not isfinite(bound):
            return
        # Before it is rounded up, allow for the solver's tolerances.
        safe = bound - 1e-6 - 1e-9 * abs(bound)
        safe = ceil(safe) if self.matrix.whole_costs else bound
        gap = best - safe if isfinite(best) else 0
        if safe > self.bound + STRIDE * max(gap, 0):
            self.bound = safe
            self.tell(Report(bound=safe))

    def follow(self) -> None:
        """Report each better solution, and the bound as it moves."""

        def moved(event: Any) -> None:
            self.raise_bound(event.data_out.mip_dual_bound, event.data_out.mip_primal_bound)

        def found(event: Any) -> None:
            values = event.data_out.mip_solution.tolist()
            self.pending += (broken := self.cuts(values))
            if not broken:
                self.tell(Report(solution=values))

        self.solver.cbMipInterrupt.subscribe(moved)
        self.solver.cbMipImprovingSolution.subscribe(found)


def solve(matrix: Matrix, tell: Tell, mend: Mend | None = None) -> None:
    """Among large values HiGHS passes over solutions that are better by a unit, so it is given
    small ones."""
    if not (origin := _far_optimum(matrix)):
        _solve(matrix, tell, mend)
        return
    cost = weighted(matrix.costs, origin)

    def moved_back(report: Report) -> None:
        values = report.solution and [a + b for a, b in zip(report.solution, origin, strict=True)]
        bound = None if report.bound is None else report.bound + cost
        tell(report._replace(solution=values, bound=bound))

    _solve(matrix.around(origin), moved_back, None)


def _far_optimum(matrix: Matrix) -> list[int]:
    """The relaxed optimum, rounded, if some whole column is far from zero there."""
    wide = [whole and max(-low, high) > FAR for low, high, whole in matrix.columns]
    if matrix.circuits or not any(wide):
        return []
    relaxed = Highs(matrix, lambda report: None, None)
    if relaxed.run() != Ended.kOptimal:
        return []
    pairs = zip(relaxed.values(), wide, strict=True)
    origin = [round(value) if may and abs(value) > FAR else 0 for value, may in pairs]
    return origin if any(origin) else []


def _solve(matrix: Matrix, tell: Tell, mend: Mend | None) -> None:
    highs = Highs(matrix, tell, mend)
    highs.improve([0] * len(matrix.columns))
    # Most cuts are found far more cheaply in the relaxation.
    if matrix.circuits and highs.run_with_cuts() == Ended.kOptimal:
        least = highs.solver.getInfo().objective_function_value
        highs.floors = [least + cost for cost in highs.solver.getSolution().col_dual]
        highs.improve(highs.values())
    if whole := highs.make_whole():
        highs.follow()
        highs.narrow()
    ended = highs.run_with_cuts()
    info = highs.solver.getInfo()
    stats = {"iterations": max(0, info.simplex_iteration_count)}
    if whole:
        stats["nodes"] = max(0, info.mip_node_count)
    if matrix.circuits:
        stats = {"subtour cuts": highs.added}
    if ended == Ended.kOptimal:
        duals = None if whole else list(highs.solver.getSolution().row_dual)
        tell(Report("solved", highs.values(), duals=duals, stats=stats))
    elif ended in (Ended.kInfeasible, Ended.kUnbounded, Ended.kUnboundedOrInfeasible):
        # Presolve may not know which, and with integers "unbounded" speaks of the relaxation.
        if ended != Ended.kInfeasible or not whole:
            highs.solver.clearCallbacks()
            highs.price(dict.fromkeys(matrix.costs, 0))
            ended = highs.run_with_cuts()
        if ended == Ended.kOptimal:
            tell(Report("unbounded", highs.values(), stats=stats))
        elif ended == Ended.kInfeasible:
            tell(Report("unsatisfiable", stats=stats))
