from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest

from engine.checker import BadStep
from engine.checker.csp import solutions
from engine.checker.structure import check_structure
from engine.csp.colouring import colouring
from engine.csp.constraints import Given, NotEqual, Predicate
from engine.csp.outcome import Wanted
from engine.csp.problem import CSP
from engine.csp.structure import events
from engine.csp.structure.components import solve_components
from engine.csp.structure.decomposition import decompose, solve_decomposed
from engine.csp.structure.graphs import ConstraintGraph, scattered
from engine.csp.structure.symmetry import find_symmetry, solve_symmetric
from engine.csp.structure.tree import require_tree, solve_tree
from engine.events import Run, finish, record
from engine.limits import Refused
from engine.queens.problem import queens
from tests.models import random_csp

BORDERS = "SA-WA SA-NT SA-Q SA-NSW SA-V WA-NT NT-Q Q-NSW NSW-V"
AUSTRALIA = colouring(
    ["WA", "NT", "Q", "NSW", "V", "SA", "T"], [b.split("-") for b in BORDERS.split()], "rgb"
)
SOLVERS = {
    "components": solve_components,
    "cutset": lambda csp, *rest: solve_tree(csp, ConstraintGraph(csp).cutset(), *rest),
    "decomposition": lambda csp, *rest: solve_decomposed(csp, decompose(csp), *rest),
    "symmetry": lambda csp, *rest: solve_symmetric(csp, find_symmetry(csp), *rest),
}


def symmetric_csp(random):
    """Mostly constraints that no renaming changes, one of them over three variables."""
    rules = [NotEqual(*random.sample("ABCDE", 2)) for _ in range(random.randint(1, 7))]
    rules.append(Predicate(random.sample("ABCDE", 3), lambda a, b, c: a == b or b == c, "pair"))
    rules += [Given("A", 0)] * (random.random() < 0.3)
    return CSP(dict.fromkeys("ABCDE", range(3 + (random.random() < 0.2))), tuple(rules))


def as_rows(found):
    return sorted(sorted(solution.items()) for solution in found)


@pytest.mark.parametrize("name", SOLVERS)
def test_it_agrees_with_brute_force_and_every_step_follows(name):
    checked = 0
    for seed in range(24):
        csp = (symmetric_csp if name == "symmetry" else random_csp)(Random(seed))
        expected = solutions(csp)
        try:
            listed = finish(SOLVERS[name](csp, Wanted(None, listed=True), Run()))
        except Refused:
            assert name == "symmetry"
            continue
        checked += 1
        assert as_rows(listed.solutions) == as_rows(expected)
        assert listed.count == len(expected)
        trace, outcome = record(
            SOLVERS[name](csp, Wanted(None if seed % 2 else 1), Run(watching=True))
        )
        assert len(outcome.solutions) == bool(expected)
        assert all(solution in expected for solution in outcome.solutions)
        check_structure(csp, trace)
    assert checked > 16


def test_australia_has_the_structure_that_the_textbook_gives():
    graph = ConstraintGraph(AUSTRALIA)
    assert [len(names) for names in graph.components()] == [6, 1]
    assert graph.cutset() == ("SA",)
    assert sorted(map(len, decompose(AUSTRALIA).bags)) == [1, 3, 3, 3, 3]
    symmetry = find_symmetry(AUSTRALIA)
    trace, outcome = record(solve_symmetric(AUSTRALIA, symmetry, Wanted(None), Run(watching=True)))
    assert (symmetry.copies, trace[-2].solutions, outcome.count) == (6, 3, 18)


def test_a_long_path_is_solved_and_counted_without_backtracking():
    names = [f"X{n}" for n in range(1200)]
    csp, run = colouring(names, list(pairwise(names)), "rgb"), Run()
    require_tree(csp)
    assert finish(solve_tree(csp, (), Wanted(None), run)).count == 3 * 2**1199
    assert run.stats["backtracks"] == 0


def test_a_wide_constraint_is_no_cycle_but_two_that_share_a_pair_are():
    total = Predicate("ABC", lambda a, b, c: a + b == c, "sum")
    csp = CSP(dict.fromkeys("ABCD", range(3)), (total, NotEqual("A", "B"), NotEqual("C", "D")))
    require_tree(csp)
    assert finish(solve_tree(csp, (), Wanted(None), Run())).count == len(solutions(csp))
    with pytest.raises(Refused, match="cycle"):
        require_tree(replace(csp, constraints=(total, Predicate("ABD", max, "other"))))


def test_what_does_not_apply_says_why():
    with pytest.raises(Refused, match="interchangeable"):
        find_symmetry(queens(5))
    with pytest.raises(Refused, match="limit"):
        decompose(queens(14))
    with pytest.raises(Refused, match="limit"):
        finish(SOLVERS["cutset"](queens(20), Wanted(), Run()))


def test_bags_in_a_ring_form_no_tree():
    ring = [("A", "B"), ("B", "C"), ("C", "A")]
    assert scattered(ring)
    assert scattered([*ring, ("A", "B", "C")]) is None


@pytest.mark.parametrize(
    ("name", "kind", "change"),
    [
        ("components", events.Split, {"components": (("WA", "NT", "Q", "NSW", "V"), ("SA", "T"))}),
        ("cutset", events.Cut, {"variable": "T"}),
        ("cutset", events.Revised, {"values": ("g",)}),
        ("cutset", events.Tallied, {"solutions": 7}),
        ("decomposition", events.Decomposed, {"parents": (None, 0, 0, 1, None)}),
        ("decomposition", events.Tabulated, {"rows": 5}),
        ("symmetry", events.Fixed, {"ways": 2}),
        ("symmetry", events.Concluded, {"count": 3}),
    ],
)
def test_the_checker_catches_a_wrong_step(name, kind, change):
    trace, _ = record(SOLVERS[name](AUSTRALIA, Wanted(None), Run(watching=True)))
    place = next(n for n, event in enumerate(trace) if isinstance(event, kind))
    trace[place] = replace(trace[place], **change)
    with pytest.raises(BadStep):
        check_structure(AUSTRALIA, trace)


def test_no_cutset_assignment_is_tried_that_a_wide_constraint_already_rules_out():
    total = Predicate("ABC", lambda a, b, c: a + b == c, "A + B = C")
    csp = CSP(dict.fromkeys("ABC", range(3)), (total, NotEqual("A", "C")))
    trace, outcome = record(solve_tree(csp, ("A", "B"), Wanted(None), Run(watching=True)))
    tried = [dict(e.bindings) for e in trace if isinstance(e, events.Conditioned)]
    assert sorted(t["A"] + t["B"] for t in tried) == [0, 1, 1, 2, 2, 2]
    assert outcome.count == len(solutions(csp))
