from dataclasses import replace
from itertools import combinations, permutations, product
from random import Random

import pytest

from engine.checker import BadStep
from engine.checker.consistency import check_narrowing
from engine.checker.csp import check_search, solutions
from engine.checker.experiments import check_levels, check_rewriting
from engine.csp import auto
from engine.csp.colouring import FewestColours, colouring
from engine.csp.conditions import Separable
from engine.csp.consistency import events
from engine.csp.consistency.ac4 import ac4
from engine.csp.consistency.alldiff import kept_whole, propagate_alldiff
from engine.csp.consistency.bounds import bounds_consistency
from engine.csp.consistency.paths import pc2
from engine.csp.consistency.rewriting import rewrite
from engine.csp.consistency.strong import strong_consistency
from engine.csp.constraints import AllDifferent, Given
from engine.csp.outcome import Wanted
from engine.csp.problem import CSP
from engine.csp.propagation import arc_consistency
from engine.csp.splitting import SplitPlan, split
from engine.events import Run, finish, record
from tests.models import random_csp
from tests.written import model, random_text


def problems(count, **options):
    for seed in range(count):
        random = Random(seed)
        yield (
            model(random_text(random, **options))
            if options or seed % 2
            else random_csp(random, "ABCDE")
        )


def checked(csp, algorithm):
    trace, outcome = record(algorithm(csp, Run(watching=True)))
    check_narrowing(csp, trace)
    assert finish(algorithm(csp, Run())) == outcome
    return outcome


def splitter(plan, wanted=Wanted()):  # noqa: B008
    return lambda csp, run: split(csp, plan, wanted, run)


def test_supported_agrees_with_the_definition():
    for csp in problems(150):
        for rule in kept_whole(csp).constraints:
            candidates = [csp.domains[x] for x in rule.scope]
            rows = list(filter(rule.holds, product(*candidates)))
            for place in range(len(rule.scope)):
                assert set(rule.supported(place, candidates)) == {row[place] for row in rows}


def test_ac4_ends_where_ac3_does():
    for csp in problems(60):
        four, three = checked(csp, ac4), finish(arc_consistency(csp, Run()))
        assert four.status == three.status
        assert (
            four.status == "unsatisfiable"
            or {x: tuple(d) for x, d in four.domains.items()} == three.domains
        )


def test_bounds_keep_every_solution():
    assert {checked(csp, bounds_consistency).status for csp in problems(150)} >= {
        "reduced",
        "unsatisfiable",
    }


def path_consistent_domains(csp):
    """By the definition, on a problem whose constraints are binary."""
    bindings = [(x, v) for x, values in csp.domains.items() for v in values]
    fine = lambda *pairs: not any(any(csp.broken(dict(pairs), x)) for x, _ in pairs)  # noqa: E731
    allowed = {(a, b) for a, b in permutations(bindings, 2) if a[0] != b[0] and fine(a, b)}
    while True:
        kept = {
            (a, b)
            for a, b in allowed
            if all(
                any((a, (z, v)) in allowed and (b, (z, v)) in allowed for v in values)
                for z, values in csp.domains.items()
                if z not in (a[0], b[0])
            )
        }
        if kept == allowed:
            return {a for a, _ in allowed}
        allowed = kept


def test_pc2_reaches_path_consistency():
    for csp in problems(50):
        checked(csp, pc2)
        binary = replace(csp, constraints=tuple(c for c in csp.constraints if 0 < len(c.scope) < 3))
        outcome = finish(pc2(binary, Run()))
        left = {(x, v) for x, values in outcome.domains.items() for v in values}
        assert path_consistent_domains(binary) == (
            set() if outcome.status == "unsatisfiable" else left
        )


def test_matching_is_exact_and_counting_is_sound():
    for seed in range(80):
        random = Random(seed)
        domains = {x: tuple(sorted(random.sample(range(6), random.randint(1, 4)))) for x in "ABCDE"}
        csp = CSP(domains, (AllDifferent("ABCDE"),))
        checked(csp, lambda csp, run: propagate_alldiff(csp, False, run))
        outcome, every = (
            checked(csp, lambda csp, run: propagate_alldiff(csp, True, run)),
            solutions(csp),
        )
        assert (outcome.status == "unsatisfiable") == (not every)
        assert not every or all(set(outcome.domains[x]) == {s[x] for s in every} for x in domains)


def test_every_step_of_generalised_arc_consistency():
    for csp in map(kept_whole, problems(60)):
        check_search(csp, record(arc_consistency(csp, Run(watching=True)))[0])


def test_every_step_of_the_test_of_strong_consistency():
    levels = set()
    for csp in problems(40):
        trace, outcome = record(strong_consistency(csp, 4, Run(watching=True)))
        check_levels(csp, trace)
        levels.add(outcome.findings["consistent_up_to"])
    assert len(levels) > 2
    with pytest.raises(BadStep):
        check_levels(model("var A in 1..2\nA > 2"), [events.StronglyConsistent(1)])


@pytest.mark.parametrize("dual", [False, True])
def test_every_step_of_a_rewriting(dual):
    for csp in problems(40):
        if dual or any(len(rule.scope) > 2 for rule in csp.constraints):
            check_rewriting(csp, dual, record(rewrite(csp, dual, Wanted(), Run(watching=True)))[0])
    csp = model("var A, B, C in 1..3\nA + B = C\nA < B")
    trace = record(rewrite(csp, dual, Wanted(), Run(watching=True)))[0]
    for forged in ([replace(trace[0], rows=9), *trace[1:]], [*trace[:-2], trace[-1]]):
        with pytest.raises(BadStep):
            check_rewriting(csp, dual, forged)


@pytest.mark.parametrize("rule", ["A^2 + B^2 = C^2", "6 / A - abs(B) + A = C % 3 + 1"])
def test_a_separable_equation_supports_what_the_definition_does(rule):
    csp = model(f"var A, B, C in -5..5\n{rule}")
    (equation,) = csp.constraints
    assert isinstance(equation, Separable)
    for place, x in enumerate(equation.scope):
        kept = equation.supported(place, [range(-5, 6)] * 3)
        assert set(kept) == {row[x] for row in solutions(csp)}


def knapsack(random, items, domain, signs, weights):
    def total():
        return " + ".join(f"{random.choice(weights)}*x{n}" for n in range(items))

    lines = [f"var x{n} in {domain}" for n in range(items)]
    return [
        *lines,
        *(f"{total()} {sign} {random.randint(3, 9) * items // 4}" for sign in signs),
    ], total()


def test_the_relaxed_bound_loses_no_optimum():
    for seed in range(120):
        random = Random(seed)
        signs = random.choices(["<=", ">=", "="], k=1 + seed % 2)
        lines, goal = knapsack(
            random, 4, random.choice(["0..3", "{-2, 1, 2}"]), signs, range(-4, 8)
        )
        best = random.choice([min, max])
        csp = model("\n".join([*lines, f"{best.__name__}imize {goal} + 3"]))
        optimum = best(map(csp.objective.value, solutions(csp)), default=None)
        assert auto.solve(csp, Wanted(), Run()).objective == optimum


def test_a_knapsack_takes_few_splits():
    lines, goal = knapsack(Random(1), 30, "0..1", ["<="], range(1, 10))
    run = Run()
    assert auto.solve(model("\n".join([*lines, f"maximize {goal}"])), Wanted(), run).objective
    assert run.stats["splits"] < 1000


@pytest.mark.parametrize("heuristic", ["static", "mrv", "degree", "mrv-degree", "weighted"])
def test_every_step_of_splitting_and_of_branch_and_bound(heuristic):
    for csp in problems(8):
        assert checked(csp, splitter(SplitPlan(False, heuristic), Wanted(None))).count == len(
            solutions(csp)
        )
    for csp in problems(16, objective=True):
        checked(csp, splitter(SplitPlan(True, heuristic)))


def test_fewest_colours_with_givens():
    for seed in range(12):
        random = Random(seed)
        csp = colouring("ABCDE", random.sample(list(combinations("ABCDE", 2)), 6), "rgby")
        csp = replace(
            csp, constraints=(*csp.constraints, *map(Given, "AB", random.choices("rgby", k=2)))
        )
        csp = replace(csp, objective=FewestColours(csp))
        fewest = min((len(set(s.values())) for s in solutions(csp)), default=None)
        assert finish(split(csp, SplitPlan(True), Wanted(), Run())).objective == fewest


def test_the_checker_catches_false_steps():
    flights = model("var A, B in 0..5\nA + B = 8\nmaximize A - B")
    trace = record(split(flights, SplitPlan(True), Wanted(), Run(watching=True)))[0]
    greedy = replace(trace[0], kept=(4, 5))
    for forged in (
        [greedy, *trace[1:]],
        [*trace[:-1], events.Optimal(9)],
        [events.Cut(0, 0), *trace],
    ):
        with pytest.raises(BadStep):
            check_narrowing(flights, forged)


@pytest.mark.parametrize(
    "rule", ["A + B = 1999999", "A * B = 999999000000", "max(A, 2) + min(B, A) >= 1999998"]
)
def test_wide_domains_are_never_listed(rule):
    bounds = finish(bounds_consistency(model(f"var A, B in 0..1000000\n{rule}"), Run())).bounds
    assert all(isinstance(values, range) and len(values) <= 3 for values in bounds.values())


@pytest.mark.parametrize("rules", ["A < B\nB = C + 1\nC < A", "2 * A = 2 * B + 1"])
def test_ends_do_not_creep_across_a_wide_domain(rules):
    run = Run()
    outcome = finish(bounds_consistency(model(f"var A, B, C in 0..1000000000\n{rules}"), run))
    assert outcome.status == "unsatisfiable"
    assert run.stats["revisions"] < 1000
