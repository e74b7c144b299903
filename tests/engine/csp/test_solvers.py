"""Pumpkin, HiGHS and counting, against brute force."""

import os
from collections import Counter
from itertools import pairwise, permutations
from random import Random

import pytest

from engine.checker.csp import solutions
from engine.csp import auto
from engine.csp.consulting import as_model, consult_solver, pose
from engine.csp.counting import count_solutions
from engine.csp.outcome import Wanted
from engine.csp.search import Strategy, search
from engine.csp.splitting import SplitPlan, split
from engine.events import Run, finish, record
from engine.solvers import pumpkin
from engine.solvers.pursuit import BoundMoved
from tests.written import model, random_indexed, random_text

ROUNDS = 60 * int(os.environ.get("TUTOR_FUZZ", "1"))


def optimum(csp):
    values = [csp.objective.value(found) for found in solutions(csp)]
    return (max if csp.objective.maximize else min)(values, default=None)


@pytest.mark.parametrize("write", [random_text, random_indexed])
def test_the_solvers_find_the_optimum_and_their_bounds_hold(write, solvers_in_this_process):
    used = Counter()
    for seed in range(ROUNDS):
        csp = model(text := write(Random(seed), objective=seed % 4 > 0))
        trace, outcome = record(consult_solver(csp, Run(watching=True)))
        used[outcome.algorithm] += outcome.status != "unknown"
        if outcome.status != "unknown":
            assert bool(outcome.solutions) == bool(solutions(csp)), text
        if outcome.status == "solved" and csp.objective:
            assert outcome.objective == optimum(csp), text
            bounds = [event.bound for event in trace if isinstance(event, BoundMoved)]
            assert not any(csp.objective.better(outcome.objective, b) for b in bounds), text
    assert used.total() > 0.9 * ROUNDS
    assert min(used["highs"], used["pumpkin"]) > 3


def test_our_own_methods_count_indexed_models():
    for seed in range(ROUNDS // 2):
        csp = model(text := random_indexed(Random(seed)))
        count, every = len(solutions(csp)), Wanted(None)
        for inference in ("forward", "mac"):
            assert finish(search(csp, Strategy(inference), every, Run())).count == count, text
        assert finish(split(csp, SplitPlan(), every, Run())).count == count, text
        assert count_solutions(csp, Run()) == count, text


def test_counting_by_runs_of_values():
    for seed in range(ROUNDS // 4):
        random = Random(seed)
        rules = [
            f"{random.randint(-3, 3)}*A + {random.randint(-2, 2)}*{random.choice('BC')} + C "
            f"{random.choice(['<', '<=', '=', '!=', '>', '>='])} {random.randint(-9, 20)}"
            for _ in range(random.randint(1, 3))
        ]
        csp = model(text := "\n".join(["var A, B in -8..14\nvar C in 0..21", *rules]))
        assert count_solutions(csp, Run()) == len(solutions(csp)), text
    for seed in range(ROUNDS):
        csp = model(text := random_text(Random(seed)))
        assert count_solutions(csp, Run()) == len(solutions(csp)), text


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("var A, B, C in 1..3000\nA < B\nB < C", 3000 * 2999 * 2998 // 6),
        ("var A, B, C in 1..3000\nA + B + C = 2000", 1999 * 1998 // 2),
        ("var X[1..30] in {a, b, c}\ncount(x = a for x in X) = 2", 435 * 2**28),
    ],
)
def test_counts_too_large_to_list(text, count):
    outcome = auto.solve(csp := model(text), Wanted(None), Run())
    assert (outcome.count, csp.is_solution(outcome.solutions[0])) == (count, True)


@pytest.mark.parametrize("symmetric", [True, False])
@pytest.mark.parametrize("more", ["", "Next[1] != 2"])
def test_tours_in_two_clusters_need_subtour_cuts(symmetric, more, solvers_in_this_process):
    random, cities = Random(7), range(7)
    d = [[random.randint(1, 9) + (0 if (a < 3) == (b < 3) else 50) for b in cities] for a in cities]
    d = [[d[min(a, b)][max(a, b)] for b in cities] for a in cities] if symmetric else d
    csp = model(
        f"let d = {d}\nvar Next[1..7] in 1..7\ncircuit(Next)\n{more}\nminimize sum(d[i, Next[i]] "
        "for i in 1..7)"
    )
    orders = [order for order in permutations(range(1, 7)) if not more or order[0] != 1]
    best = min(sum(d[a][b] for a, b in pairwise([0, *order, 0])) for order in orders)
    assert finish(consult_solver(csp, Run())).objective == best


@pytest.mark.parametrize(
    ("rules", "module"),
    [
        ("alldiff(X)\nmaximize sum(t[X[i]] * i for i in 1..4)", "highs"),
        ("sum(t[i] * X[i] for i in 1..4) <= 30\nmaximize sum(X)", "highs"),
        ("circuit(X)\nminimize sum(t[X[i]] for i in 1..4)", "tours"),
        ("nooverlap((X[i], 1) for i in 1..4)\nminimize max(X)", "pumpkin"),
        ("sum(1000000 * X[i] for i in 1..4) <= 9999999\nmaximize sum(X)", "pumpkin"),
    ],
)
def test_the_form_chooses_the_solver(rules, module):
    assert (
        pose(as_model(model(f"let t = [3, 1, 4, 2]\nvar X[1..4] in 1..4\n{rules}"))).module
        == module
    )


def test_numbers_beyond_32_bits_stay_with_our_own_search(solvers_in_this_process, monkeypatch):
    csp = model("var A, B in 0..2000000000\nA + B = 3000000001\nminimize A")
    assert finish(consult_solver(csp, Run())).status == "unknown"
    monkeypatch.setattr(auto, "SHORT", 0)
    assert auto.solve(csp, Wanted(), Run()).objective == 1_000_000_001


def test_pumpkin_is_not_asked_again_once_it_has_run_out_of_time(monkeypatch):
    def at_most(search, most, seconds, ask=pumpkin.Search.at_most):
        assert not any(isinstance(result, pumpkin.Result.Unknown) for result in results)
        results.append(ask(search, most, seconds))
        return results[-1]

    results, shop = [], as_model(model("2 2\n0 10 1 20\n1 10 0 10"))
    monkeypatch.setattr(pumpkin.Search, "at_most", at_most)
    assert 20 < pumpkin._probed(shop, 0, 50, 1000) <= 30
    assert pumpkin._probed(shop, 0, 50, 0) == 0


def test_tasks_may_start_before_time_0():
    tasks = "(X[1], 1, 2), (X[2], 3, 3), (X[3], 2, 2), (X[4], 3, 2)"
    for last in (-1, 3):
        csp = model(f"var X[1..4] in -5..{last}\ncumulative(3, {tasks})\nminimize max(X) - X[1]")
        assert finish(consult_solver(csp, Run())).objective == optimum(csp)
