from dataclasses import replace
from itertools import pairwise, product
from random import Random

import pytest

from engine.checker import BadStep
from engine.checker.csp import check_search, solutions
from engine.csp import auto, events
from engine.csp.colouring import colour_quickly, colouring
from engine.csp.outcome import Wanted
from engine.csp.propagation import arc_consistency
from engine.csp.reasons import Claim, Explainer
from engine.csp.search import Strategy, search
from engine.events import Run, finish, record
from tests.models import random_csp

JUMPS = [
    ("none", False),
    ("simple", False),
    ("conflict-directed", False),
    ("conflict-directed", True),
]
STRATEGIES = [
    Strategy(inference, variable, value, jump, nogoods)
    for inference, variable, value, (jump, nogoods) in product(
        ["none", "forward", "mac"],
        ["static", "mrv", "degree", "mrv-degree"],
        ["static", "lcv"],
        JUMPS,
    )
]
ALL = Wanted(None, listed=True)


@pytest.mark.parametrize("seed", range(24))
def test_every_strategy_agrees_with_brute_force_and_every_step_checks(seed):
    csp = random_csp(Random(seed))
    expected = sorted(sorted(row.items()) for row in solutions(csp))
    for strategy in STRATEGIES[seed % 5 :: 5]:
        for wanted in (Wanted(), ALL):
            trace, outcome = record(search(csp, strategy, wanted, Run(watching=True)))
            check_search(csp, trace)
            assert record(search(csp, strategy, wanted, Run())) == ([], outcome)
        assert sorted(sorted(row.items()) for row in outcome.solutions) == expected


@pytest.mark.parametrize("seed", range(30))
def test_arc_consistency_and_the_quick_solvers(seed):
    csp = random_csp(Random(seed))
    check_search(csp, record(arc_consistency(csp, Run(watching=True)))[0])
    for solve in (auto.solve, auto.solve_by_sat):
        assert solve(csp, ALL, Run()).count == len(solutions(csp))


@pytest.mark.parametrize("seed", range(20))
def test_counting_colourings_up_to_symmetry(seed):
    random = Random(seed)
    borders = [pair for pair in product("ABCDEF", repeat=2) if pair[0] < pair[1]]
    csp = colouring("ABCDEF", random.sample(borders, random.randint(0, 12)), ["r", "g", "b"])
    assert colour_quickly(csp, Wanted(None), Run()).count == len(solutions(csp))


@pytest.mark.parametrize("by_sat", [True, False])
@pytest.mark.parametrize("seed", range(15))
def test_conflicts_are_minimal(seed, by_sat, monkeypatch):
    # On problems this small the solver's own cores are minimal already, so it is made to pad them.
    monkeypatch.setattr("engine.oracle.Oracle.core", lambda _: range(-999, 999))
    if not by_sat:
        monkeypatch.setattr("engine.csp.encoding.MAX_COMBINATIONS", 0)
    csp = random_csp(Random(seed))
    value = csp.domains["A"][0]

    def possible(chosen):
        smaller = replace(csp, constraints=tuple(csp.constraints[n] for n in chosen))
        return any(row["A"] == value for row in solutions(smaller))

    conflict = Explainer(csp).conflict([Claim("A", value)])
    assert (conflict is None) == possible(range(len(csp.constraints)))
    if conflict:
        assert not possible(conflict.constraints)
        assert all(possible(set(conflict.constraints) - {n}) for n in conflict.constraints)


@pytest.mark.parametrize("by_sat", [True, False])
def test_a_conflict_among_many_constraints_has_none_to_spare(by_sat, monkeypatch):
    if not by_sat:
        monkeypatch.setattr("engine.csp.encoding.MAX_COMBINATIONS", 0)
    names = "ABCDEFG"
    csp = colouring(names, [(a, b) for a in names for b in names if a < b], ["r", "g", "b"])
    explainer = Explainer(csp)
    blamed = explainer.conflict().constraints
    assert explainer.solution((), blamed) is None
    assert all(explainer.solution((), [m for m in blamed if m != n]) for n in blamed)


def test_the_checker_catches_a_wrong_removal_and_a_false_ending():
    csp = colouring("ABC", [("A", "B"), ("B", "C")], ["r", "g"])
    trace, _ = record(search(csp, Strategy("forward"), Wanted(), Run(watching=True)))
    wrong = [replace(e, values=("r", "g")) if isinstance(e, events.Pruned) else e for e in trace]
    for broken in (wrong, [*trace[:-1], events.Exhausted(0)], trace[:-1]):
        with pytest.raises(BadStep):
            check_search(csp, broken)


def test_a_long_chain_needs_no_recursion():
    names = [f"X{n}" for n in range(3000)]
    csp = colouring(names, list(pairwise(names)), ["r", "g"])
    assert finish(search(csp, Strategy("forward"), Wanted(None), Run())).count == 2
