"""The quickest way to an answer: our own exact methods on small programs, and HiGHS on the rest."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor, inf, log2, log10

from engine.events import Run, Steps, finish
from engine.limits import Refused
from engine.lp.branching import MAX_NODES, branch_and_bound
from engine.lp.program import Outcome, Point, Program, Row, completed
from engine.lp.simplex import relaxation
from engine.lp.tableau import MAX_CELLS, cells
from engine.solvers.matrix import Matrix, fits_floats
from engine.solvers.pursuit import Report, pursue

SMALL = 1_500  # entries of a tableau that is solved before HiGHS would have started
PATIENCE = 20_000  # entries, over all the nodes of branch and bound
MAGNIFIED = 10**6  # the most that a number is scaled up to
MAX_SPREAD = 10**9
TOLERANCE = Fraction(1, 10**5)
_EXACT = "Use --algorithm auto, which can work in exact fractions."


def solve(program: Program, run: Run) -> Outcome:
    """Whatever HiGHS cannot take, or answers badly, falls back on exact fractions."""
    if cells(program) <= SMALL:
        outcome = _exactly(program, run, PATIENCE // cells(program))
        if outcome.status != "unknown" or run.stop:
            return outcome
    from engine.solvers.child import SolverFailed

    try:
        return finish(by_highs(program, run))
    except SolverFailed as failure:
        if cells(program) > MAX_CELLS:
            cause = f"{failure.cause}, and the program is too large for exact fractions"
            raise Refused(cause, "Choose units that bring its numbers nearer to 1.") from None
    return _exactly(program, run, MAX_NODES)


def _exactly(program: Program, run: Run, nodes: int) -> Outcome:
    if program.integers:
        return replace(finish(branch_and_bound(program, run, nodes)), algorithm="branch-and-bound")
    return replace(relaxation(program, run), algorithm="simplex")


def by_highs(program: Program, run: Run) -> Steps[Outcome]:
    """In floating point. It fails rather than give an answer that breaks a constraint."""
    from engine.solvers.child import SolverFailed, consult

    numbers = [[*row.terms.values(), row.bound] for row in program.rows]
    if not all(map(fits_floats, [*numbers, program.objective.values()])):
        raise SolverFailed("HiGHS takes only numbers from 10⁻⁸ to 10¹²", _EXACT)
    if any(_spread(row.terms.values()) > MAX_SPREAD for row in program.rows):
        raise SolverFailed("HiGHS takes no row with one factor over 10⁹ times another", _EXACT)
    worth, scales = _magnifier(program.objective.values()), list(map(_magnifier, numbers))
    largest = dict.fromkeys(program.variables, 1.0)
    for row, scale in zip(program.rows, scales, strict=True):
        largest |= {x: max(largest[x], abs(scale * float(c))) for x, c in row.terms.items()}

    def read(values: Sequence[float]) -> Point | None:
        point = {}
        for x, value in zip(program.variables, values, strict=True):
            value = value if x in program.free else max(0, value)
            point[x] = Fraction(round(value)) if x in program.integers else _tidy(value, largest[x])
        rows = zip(program.rows, scales, strict=True)
        return point if all(_meets(row, point, scale, program) for row, scale in rows) else None

    def reports() -> Iterator[Report]:
        with closing(consult("engine.solvers.highs", _matrix(program, worth, scales))) as told:
            for report in told:
                point = None if report.solution is None else read(report.solution)
                if point is None and report.status in ("solved", "unbounded"):
                    break
                bound = report.bound
                if bound is not None:
                    bound = program.constant - program.sign * _tidy(float(bound)) / worth
                value = None if point is None else program.value(point)
                yield report._replace(solution=point, value=value, bound=bound)
        raise SolverFailed("HiGHS found no answer that stands up to rounding errors", _EXACT)

    end = yield from pursue(reports(), "HiGHS", program.maximize, run)
    weights = None
    if end.duals is not None:
        prices = (
            -program.sign * _tidy(dual * scale / worth, worth * max(_sizes(row)))
            for dual, scale, row in zip(end.duals, scales, numbers, strict=True)
        )
        weights = completed(program, prices, program.objective)
    bound = None if end.bound is None else Fraction(end.bound)
    return Outcome(end.status, end.solution, weights, {}, bound, "highs", exact=False)


def _sizes(numbers: Iterable[Fraction]) -> list[float]:
    return [abs(float(number)) for number in numbers if number] or [1.0]


def _spread(numbers: Iterable[Fraction]) -> float:
    return max(sizes := _sizes(numbers)) / min(sizes)


def _magnifier(numbers: Iterable[Fraction]) -> int:
    """HiGHS's tolerances are absolute, so to it a row or an objective of tiny numbers says nothing.
    This power of two lifts the smallest to 1, as far as the largest allows."""
    sizes = _sizes(numbers)
    return 1 << max(0, min(ceil(-log2(min(sizes))), floor(log2(MAGNIFIED / max(sizes)))))


def _matrix(program: Program, worth: int, scales: Sequence[int]) -> Matrix:
    matrix = Matrix()
    place = {
        x: matrix.column(-inf if x in program.free else 0, inf, x in program.integers)
        for x in program.variables
    }
    costs = program.objective.items()
    matrix.costs = {place[x]: -program.sign * worth * float(c) for x, c in costs}
    for (terms, sense, bound, _), scale in zip(program.rows, scales, strict=True):
        side = scale * float(bound)
        low, high = -inf if sense == "<=" else side, inf if sense == ">=" else side
        matrix.row({place[x]: scale * float(c) for x, c in terms.items()}, low, high)
    return matrix


def _meets(row: Row, point: Point, scale: int, program: Program) -> bool:
    """Whole variables have been rounded, so only the others may excuse a large row's error."""
    inexact = (abs(c * point[x]) for x, c in row.terms.items() if x not in program.integers)
    slack = row.slack(point)
    return slack >= 0 or -slack <= TOLERANCE * max([Fraction(1, scale), *inexact])


def _tidy(number: float, factor: float = 1) -> Fraction:
    """Without the noise in its last digits. What a large factor multiplies keeps more places."""
    places = 9 + ceil(log10(max(factor, 1e4)))
    return Fraction(f"{round(number, places):.14g}")
