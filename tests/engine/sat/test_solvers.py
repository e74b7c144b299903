from dataclasses import replace
from itertools import islice, product
from random import Random

import pytest

from engine.checker import BadStep
from engine.checker.drup import check_drup
from engine.checker.sat import check_search, check_walk
from engine.events import Run, finish, record
from engine.limits import Limit, Stopped, limited
from engine.sat import auto, events
from engine.sat.branching import HEURISTICS
from engine.sat.cdcl import Policy, cdcl, luby
from engine.sat.cnf import CNF
from engine.sat.dpll import Rules, dpll
from engine.sat.local import METHODS, Walk, local_search
from engine.sat.random_cnf import random_cnf
from engine.sat.transition import Experiment, experiment
from puzzles.sat.dimacs import write_drup


def untidy(random):
    """With repeated literals, tautologies, units, unused symbols and now and then no literal."""
    size = random.randint(1, 8)
    lengths = random.choices(range(4), (1, 12, 90, 120), k=random.randint(0, 3 * size))
    draw = lambda: random.choice((1, -1)) * random.randint(1, size)  # noqa: E731
    return CNF(size, [tuple(draw() for _ in range(length)) for length in lengths])


def models(cnf):
    rows = product((False, True), repeat=cnf.variables)
    return {
        frozenset(s for s in cnf.symbols if row[s - 1])
        for row in rows
        if all(any(row[abs(x) - 1] == (x > 0) for x in clause) for clause in cnf.written)
    }


def agrees(outcome, cnf, goal):
    truth = models(cnf)
    assert set(outcome.models) <= truth
    if goal == "one":
        assert bool(outcome.models) == bool(truth)
    else:
        assert outcome.count == len(truth)
    assert goal != "all" or len(set(outcome.models)) == len(outcome.models) == len(truth)


def pigeons(holes):
    seat = lambda pigeon, hole: pigeon * holes + hole + 1  # noqa: E731
    every = range(holes + 1)
    clauses = [tuple(seat(p, h) for h in range(holes)) for p in every]
    clauses += [(-seat(p, h), -seat(q, h)) for h in range(holes) for p in every for q in range(p)]
    return CNF(holes * (holes + 1), clauses)


@pytest.mark.parametrize("goal", ["one", "count", "all"])
def test_dpll_under_every_switch(goal):
    random = Random(1)
    for *switches, heuristic in product(*[(True, False)] * 4, HEURISTICS):
        for _ in range(3):
            cnf, rules = untidy(random), Rules(*switches, heuristic)
            trace, outcome = record(dpll(cnf, rules, Run(watching=True), goal))
            agrees(outcome, cnf, goal)
            check_search(cnf.variables, cnf.written, trace)
            assert record(dpll(cnf, rules, Run(), goal)) == ([], outcome)


@pytest.mark.parametrize("goal", ["one", "count"])
def test_components_of_two_joined_problems(goal):
    random = Random(2)
    for _ in range(60):
        a, b = (random_cnf(4, random.randint(4, 9), 2, random).written for _ in "ab")
        shifted = [tuple(x + 5 if x > 0 else x - 5 for x in clause) for clause in b]
        cnf = CNF(9, [*a, *shifted, (1, 5, 6), (-1, -5, -7)])
        rules = Rules(pure=False, components=True)
        trace, outcome = record(dpll(cnf, rules, Run(watching=True), goal))
        agrees(outcome, cnf, goal)
        check_search(cnf.variables, cnf.written, trace)


@pytest.mark.parametrize("goal", ["one", "count", "all"])
def test_cdcl_and_auto_against_brute_force(goal):
    random = Random(3)
    for choices in product(*[(True, False)] * 3, (None, 1), (None, 1)):
        for _ in range(6):
            cnf = untidy(random)
            trace, outcome = record(cdcl(cnf, Policy(*choices), Run(watching=True), goal))
            agrees(outcome, cnf, goal)
            check_search(cnf.variables, cnf.written, trace)
            agrees(auto.solve(cnf, Run(), goal)[0], cnf, goal)


def test_cdcl_learns_restarts_and_deletes_soundly():
    random, kinds = Random(4), set()
    for _ in range(25):
        cnf, proof = random_cnf(30, 135, 3, random), []
        policy = Policy(restart_after=2, max_learned=4)
        trace, outcome = record(cdcl(cnf, policy, Run(watching=True), proof=proof))
        assert bool(outcome.models) == (auto.find_model(cnf.written) is not None)
        assert record(cdcl(cnf, policy, Run())) == ([], outcome)
        check_search(cnf.variables, cnf.written, trace)
        if not outcome.models:
            check_drup(cnf.written, write_drup(proof).splitlines())
        kinds |= set(map(type, trace))
    assert {events.Restarted, events.Deleted, events.Minimised, events.Unsatisfiable} <= kinds


def test_minimising_drops_literals_that_the_rest_of_the_clause_implies():
    def first_clauses(minimise):
        for seed in range(40):
            proof = []
            finish(
                cdcl(
                    random_cnf(30, 135, 3, Random(seed)),
                    Policy(minimise=minimise),
                    Run(),
                    proof=proof,
                )
            )
            yield {literal for _, clause in proof[:1] for literal in clause}

    pairs = list(zip(first_clauses(True), first_clauses(False), strict=True))
    assert all(short <= long for short, long in pairs)
    assert any(short < long for short, long in pairs)


@pytest.mark.parametrize("proof", [["0"], ["-1 0", "0"], ["d 1 9 0"], [], ["1 2"]])
def test_a_bad_drup_proof_is_refused(proof):
    with pytest.raises(BadStep):
        check_drup(pigeons(3).written, proof)


@pytest.mark.parametrize(
    ("kind", "change"),
    [
        (events.Propagated, lambda e: replace(e, literal=-e.literal)),
        (events.Conflict, lambda e: replace(e, clause=(e.clause + 1) % 22)),
        (events.Resolved, lambda e: replace(e, resolvent=e.resolvent[1:])),
        (events.Learned, lambda e: replace(e, literals=e.literals[:1] * 2)),
        (events.Backjumped, lambda e: replace(e, level=e.level + 1)),
        (events.Decided, lambda e: events.PureAssigned(e.literal)),
        (events.Decided, lambda e: events.Unsatisfiable()),
        (events.Unsatisfiable, lambda e: events.Satisfied()),
    ],
)
def test_the_checker_catches_a_false_step(kind, change):
    cnf = pigeons(3)
    trace, _ = record(cdcl(cnf, Policy(), Run(watching=True)))
    with pytest.raises(BadStep):
        check_search(12, cnf.written, [change(e) if isinstance(e, kind) else e for e in trace])


def test_the_textbooks_pure_symbols_come_before_any_branch():
    cnf = CNF(3, [(1, -2), (-2, -3), (3, 1)])
    trace, _ = record(dpll(cnf, Rules(), Run(watching=True)))
    steps = [event for event in trace if not isinstance(event, events.Simplified)]
    assert steps == [events.PureAssigned(1), events.PureAssigned(-2), events.Satisfied()]


@pytest.mark.parametrize("method", METHODS)
def test_local_search_keeps_its_rule_and_never_says_unsatisfiable(method):
    random = Random(5)
    for seed in range(40):
        cnf, walk = untidy(random), Walk(method, 0.3, 40, 15)
        trace, outcome = record(local_search(cnf, walk, Run(watching=True, seed=seed)))
        check_walk(cnf.written, trace)
        assert set(outcome.models) <= models(cnf)
        assert outcome.gave_up != bool(outcome.models)
        assert finish(local_search(cnf, walk, Run(seed=seed))) == outcome


def test_the_checker_catches_a_wrong_count():
    cnf = pigeons(2)
    trace, _ = record(local_search(cnf, Walk(max_flips=5), Run(watching=True)))
    with pytest.raises(BadStep):
        check_walk(cnf.written, [replace(e, makes=9) if hasattr(e, "rule") else e for e in trace])


@pytest.mark.parametrize("seed", range(6, 14))
def test_a_minimal_subset_has_nothing_to_spare(seed):
    cnf = random_cnf(8, 90, 3, Random(seed))
    core = [cnf.written[n] for n in auto.minimal_subset(8, cnf.written)]
    assert not models(CNF(8, core))
    assert all(models(CNF(8, core[:n] + core[n + 1 :])) for n in range(len(core)))


def test_auto_counts_many_models_in_blocks():
    cnf = CNF(80, [(s, s + 1) for s in range(1, 80, 2)])
    outcome, used = auto.solve(cnf, Run(), "count")
    assert (outcome.count, used) == (3**40, "dpll")


def test_a_deep_search_does_not_recurse():
    cnf = CNF(3000, [(s, s + 1) for s in range(1, 3000, 2)])
    assert finish(dpll(cnf, Rules(pure=False), Run())).models


def test_auto_obeys_the_time_limit():
    with limited(Limit(0.05)), pytest.raises(Stopped):
        auto.solve(pigeons(13), Run())


def test_luby():
    assert list(islice(luby(), 15)) == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]


def test_satisfiability_falls_and_cost_peaks_near_4_3():
    points = finish(experiment(Experiment(50, 3, 5), Run()))
    assert all(p.satisfiable == (p.ratio < 4) for p in points if not 3.5 < p.ratio < 5.2)
    assert 4 < max(points, key=lambda p: p.dpll_calls).ratio < 5.2
