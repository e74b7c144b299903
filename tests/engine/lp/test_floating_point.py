"""Programs on which HiGHS, left to its defaults, gives a wrong answer."""

from itertools import product
from random import Random

import pytest
from highspy import HighsModelStatus

from engine.checker.lp import check_outcome
from engine.events import Run, finish
from engine.limits import Refused
from engine.lp import auto
from engine.lp.branching import branch_and_bound
from engine.solvers import highs
from engine.solvers.matrix import Matrix
from engine.solvers.pursuit import Report
from puzzles.lp.reader import read_program
from puzzles.text.source import Source

pytestmark = pytest.mark.usefixtures("solvers_in_this_process")


def program(text):
    return read_program(Source(text.replace("; ", "\n")))


def assert_right(posed, outcome):
    exact = finish(branch_and_bound(posed, Run()))
    check_outcome(posed, outcome)
    assert outcome.status == exact.status
    if exact.status == "solved":
        assert float(posed.value(outcome.point) / posed.value(exact.point)) == pytest.approx(1)


@pytest.mark.parametrize(
    "text",
    [
        "max 2e-8 x + 1e-8 y; x - y <= 3",
        "max 5e-8 x + 4e-8 y; 6x + 4y <= 24; x + 2y <= 6; integer x, y",
        "max x; 2e-8 x + 3e-8 y <= 5e-8; 2e-8 x >= 7e-8",
        "max 3x + 2y; 7e11 x + 3e11 y <= 9e11; x - y <= 1",
        # The presolve of HiGHS 1.11 calls this one infeasible.
        "min -93a + 25b + 17c; -89a - 40.7b - 12c >= 3994.5; -0.1a + 77.2b - 23.7c >= -4878.3; "
        "-8.6a - 6.5b + 72.78c >= -4930; -100 <= a <= 120; -100 <= b <= 10; -100 <= c <= 0; "
        "integer a, c",
    ],
)
def test_tiny_and_huge_units_do_not_change_the_answer(text):
    assert_right(posed := program(text), finish(auto.by_highs(posed, Run())))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("max x; 1e-10 x + 1e-10 y <= 1", "only numbers from"),
        ("max x + y; x + y <= 1e21", "only numbers from"),
        ("max c; 0.00002 a + 8000000 c >= 18; 0.007 a + 8c = 270", "times another"),
        ("max a; 3000a + 60000d = -0.00001; a + d <= 1", "rounding errors"),
    ],
)
def test_what_highs_cannot_settle_is_solved_exactly_or_refused(text, cause, monkeypatch):
    posed = program(text)
    with pytest.raises(Refused, match=cause):
        finish(auto.by_highs(posed, Run()))
    monkeypatch.setattr(auto, "SMALL", 0)
    assert_right(posed, auto.solve(posed, Run()))
    monkeypatch.setattr(auto, "MAX_CELLS", 0)
    with pytest.raises(Refused, match="too large for exact fractions"):
        auto.solve(posed, Run())


def test_a_whole_solution_that_is_a_unit_out_is_not_an_answer(monkeypatch):
    monkeypatch.setattr(highs, "solve", lambda matrix, tell: tell(Report("solved", [1.0, 1.0])))
    with pytest.raises(Refused, match="rounding errors"):
        finish(auto.by_highs(program("max x + y; 1e7 x + 1e7 y <= 19999999; binary x, y"), Run()))


def test_infeasible_is_not_believed_of_presolve_alone(monkeypatch):
    def run(self, sound=highs.Highs._run, **options):
        return sound(self, **options) if "choose" not in options.values() else infeasible

    infeasible = HighsModelStatus.kInfeasible
    monkeypatch.setattr(highs.Highs, "_run", run)
    for text in ("max x; 2x <= 7; integer x", "max x; 2x = 7; integer x"):
        assert_right(posed := program(text), finish(auto.by_highs(posed, Run())))


@pytest.mark.parametrize(
    ("factor", "least", "seeds"), [(999, 9_000_000, [103, 186, 301]), (10**7, 0, [21, 34, 90])]
)
def test_knapsacks_of_large_numbers_are_right_to_the_unit(factor, least, seeds):
    def dot(factors, values):
        return sum(a * round(b) for a, b in zip(factors, values, strict=True))

    for random in map(Random, seeds):
        weights, worths = ([factor - random.randint(0, 30) for _ in range(8)] for _ in range(2))
        room = dot(weights, [least + random.randint(0, 1) for _ in weights])
        matrix, reports = Matrix(), []
        matrix.costs = {matrix.column(least, least + 1): -worth for worth in worths}
        matrix.row(dict(enumerate(weights)), room, room)
        highs.solve(matrix, reports.append)
        fitting = (x for x in product((least, least + 1), repeat=8) if dot(weights, x) == room)
        best, found = max(dot(worths, x) for x in fitting), reports[-1].solution
        assert (dot(weights, found), dot(worths, found)) == (room, best)
        assert all(report.bound < 1 - best for report in reports if report.bound is not None)
