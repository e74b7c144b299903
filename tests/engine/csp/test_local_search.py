from dataclasses import replace
from random import Random

import pytest

from engine.checker import BadStep
from engine.checker.csp import solutions
from engine.checker.local_search import check_local_search
from engine.csp.local import events
from engine.csp.local.search import LocalPlan, local_search
from engine.events import Run, finish, record
from engine.queens.problem import queens
from tests.models import random_csp

PLANS = [
    LocalPlan(),
    LocalPlan(greedy=True, sideways=False),
    LocalPlan("tabu", tenure=3),
    LocalPlan("weighting"),
    LocalPlan("annealing"),
]
each_plan = pytest.mark.parametrize("plan", PLANS, ids=lambda plan: plan.rule)


@each_plan
def test_every_step_follows_the_rule(plan):
    for seed in range(10):
        csp, short = random_csp(Random(seed)), replace(plan, max_steps=30, restart=12)
        trace, _ = record(local_search(csp, short, Run(watching=True, seed=seed)))
        check_local_search(csp, plan.rule, trace, plan.tenure)


@each_plan
def test_it_finds_what_exists_and_never_claims_that_nothing_does(plan):
    for seed in range(12):
        csp = random_csp(Random(seed))
        expected = solutions(csp)
        outcome = finish(
            local_search(csp, replace(plan, max_steps=5000 if expected else 50), Run())
        )
        assert outcome.status == ("solved" if expected else "unknown")
        assert all(solution in expected for solution in outcome.solutions)


@each_plan
def test_watching_changes_no_choice(plan):
    runs = [Run(watching=watching, seed=3) for watching in (False, True)]
    quiet, watched = (finish(local_search(queens(8), plan, run)) for run in runs)
    assert quiet == watched
    assert quiet.status == "solved"
    assert runs[0].stats == runs[1].stats


def test_without_sideways_moves_it_meets_local_minima():
    trace = [
        event
        for seed in range(5)
        for event in local_search(
            queens(8), LocalPlan(sideways=False), Run(watching=True, seed=seed)
        )
    ]
    assert all(event.change < 0 for event in trace if isinstance(event, events.Moved))
    assert events.Restarted("local-minimum") in trace


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        (events.Started, {"conflicts": 99}),
        (events.Moved, {"change": 5}),
        (events.Picked, {"costs": ()}),
    ],
)
def test_the_checker_catches_a_wrong_step(kind, change):
    trace, _ = record(local_search(queens(6), LocalPlan(), Run(watching=True)))
    place = next(n for n, event in enumerate(trace) if isinstance(event, kind))
    trace[place] = replace(trace[place], **change)
    with pytest.raises(BadStep):
        check_local_search(queens(6), "min-conflicts", trace)
