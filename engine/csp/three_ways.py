"""One problem by search, by SAT and as an integer program."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from math import inf

from engine.csp.auto import solve_by_sat
from engine.csp.consulting import as_model
from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import CSP, Assignment, Worth
from engine.csp.splitting import SplitPlan, split
from engine.events import Conclusion, Decision, Detail, Event, Run, Steps, finish
from engine.limits import Refused
from engine.lp.branching import branch_and_bound
from engine.lp.program import Program, Row, Sense
from engine.solvers.linearising import Linearised
from engine.solvers.model import Unsuited

WAYS = ("search", "sat", "program")
MAX_COLUMNS = 120


class Posed(Decision):
    """The problem is put in the terms of one way."""

    way: str


class Worked(Event):
    """That way has finished."""

    detail = Detail.OUTLINE
    way: str
    solution: Assignment | None
    value: Worth | None
    stats: Mapping[str, int]


class Agreed(Conclusion):
    """All three have the same answer."""


class ZeroOne:
    """The problem as an integer program, most of whose variables say "X is v"."""

    def __init__(self, csp: CSP) -> None:
        try:
            if (model := as_model(csp)) is None:
                raise Unsuited
            self.linear = linear = Linearised(model)
            if len(linear.matrix.columns) > MAX_COLUMNS or linear.matrix.circuits:
                raise Unsuited
        except Unsuited:
            cause = f"this is no integer program of up to {MAX_COLUMNS} variables"
            raise Refused(
                cause, "Use small domains, sums, and constraints on two variables."
            ) from None
        names = {column: x for x, column in linear.numbers.items()}
        for scope, columns in linear.choices.items():
            for values, column in columns.items():
                names[column] = "".join(f"{x}@{v}" for x, v in zip(scope, values, strict=True))
        self.names = [names[column] for column in range(len(names))]
        self.program = self._program()

    def _program(self) -> Program:
        matrix, rows = self.linear.matrix, []
        # That a choice is at most 1 follows from the choices adding up to 1.
        ends = [
            ({n: 1.0}, low or -inf, inf if high == 1 and "@" in self.names[n] else high)
            for n, (low, high, _) in enumerate(matrix.columns)
        ]
        for terms, low, high in (*matrix.rows, *ends):
            sides: list[tuple[Sense, float]] = (
                [("=", low)] if low == high else [(">=", low), ("<=", high)]
            )
            rows += [
                Row(self._terms(terms), sense, Fraction(n)) for sense, n in sides if abs(n) < inf
            ]
        free = frozenset(
            x for x, column in zip(self.names, matrix.columns, strict=True) if column[0] < 0
        )
        return Program(
            tuple(self.names),
            self._terms(matrix.costs),
            False,
            tuple(rows),
            free,
            frozenset(self.names),
        )

    def _terms(self, terms: Mapping[int, float]) -> dict[str, Fraction]:
        return {self.names[column]: Fraction(factor) for column, factor in terms.items()}

    def solve(self, run: Run) -> Assignment | None:
        outcome = finish(branch_and_bound(self.program, run))
        if outcome.status == "unknown":
            raise Refused("the integer program's tree is over its limit", "Use a smaller problem.")
        point = outcome.point
        return self.linear.solution([float(point[x]) for x in self.names]) if point else None


def _by_sat(csp: CSP, run: Run) -> Assignment | None:
    """Clauses have no objective, so it asks again and again for something better."""
    best, posed = None, replace(csp, objective=None)
    while True:
        run.stats["calls"] += 1
        if not (found := solve_by_sat(posed, Wanted(), run).solutions):
            return best
        best = found[0]
        if csp.objective is None:
            return best
        posed = csp.objective.tightened(csp, csp.objective.value(best))


def three_ways(csp: CSP, zero_one: ZeroOne, run: Run) -> Steps[CspOutcome]:
    """Solve the problem in each way in turn, and check that the answers agree."""
    answers = set()
    for way in WAYS:
        if run.watching:
            yield Posed(way)
        own = Run()
        if way == "search":
            found = finish(split(csp, SplitPlan(csp.objective is not None), Wanted(), own))
            solution = next(iter(found.solutions), None)
        else:
            solution = _by_sat(csp, own) if way == "sat" else zero_one.solve(own)
        value = csp.objective.value(solution) if solution and csp.objective else None
        answers.add((solution and csp.is_solution(solution), value))
        run.stats.update(own.stats)
        if run.watching:
            yield Worked(way, solution, value, dict(own.stats))
    if len(answers) > 1:
        raise AssertionError(f"the three ways disagree: {answers}")
    if run.watching:
        yield Agreed()
    return found
