"""All solutions of 10 queens against python-constraint2, and a million queens."""

import json
import subprocess
from itertools import combinations

from constraint import Problem

from benchmarks.measure import TUTOR, Figure, in_turn, process, seconds
from engine.csp.outcome import Wanted
from engine.csp.search import Strategy, search
from engine.events import Run, finish
from engine.queens.counting import count_placements
from engine.queens.problem import queens

SIZE, SOLUTIONS, MILLION = 10, 724, 1_000_000


def ours():
    """The general search, which knows nothing of queens, listing every solution."""
    wanted = Wanted(None, listed=True)
    outcome = finish(search(queens(SIZE), Strategy("forward", "mrv"), wanted, Run()))
    assert len(outcome.solutions) == SOLUTIONS


def theirs():
    problem = Problem()
    problem.addVariables(range(SIZE), range(SIZE))
    for left, right in combinations(range(SIZE), 2):
        problem.addConstraint(
            lambda a, b, gap=right - left: a != b and abs(a - b) != gap, (left, right)
        )
    assert len(problem.getSolutions()) == SOLUTIONS


def run():
    mine, peer = in_turn(ours, theirs, 15)
    measured = f"{mine:.2f} s against {peer:.2f} s: {peer / mine:.2f}x as fast"
    met = peer >= 2.5 * mine
    yield Figure("10 queens, all 724, against python-constraint2", measured, "2.5x", met)
    counted = seconds(lambda: count_placements(SIZE, Run()))
    yield Figure("10 queens, counted by auto", f"{counted:.3f} s: {peer / counted:.0f}x as fast")

    # The command verifies its own answer; here it is verified again, outside the timing.
    command = [TUTOR, "solve", "queens", str(MILLION), "--algorithm", "min-conflicts", "--json"]
    elapsed, megabytes = process(command, repeats=1)
    answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    rows = [answer["solution"][f"Q{column}"] for column in range(1, MILLION + 1)]
    assert sorted(rows) == list(range(1, MILLION + 1))
    assert all(len({row + way * n for n, row in enumerate(rows)}) == MILLION for way in (1, -1))
    measured = f"{elapsed:.1f} s, {megabytes:.0f} MB, {answer['stats']['steps']} repairs"
    met = elapsed < 30 and megabytes < 500
    yield Figure("a million queens, placed, verified and printed", measured, "30 s, 500 MB", met)
