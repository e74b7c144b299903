from dataclasses import replace
from itertools import combinations, permutations, product
from random import Random

import pytest

from engine.checker import BadStep
from engine.checker.consistency import check_narrowing
from engine.checker.csp import solutions
from engine.csp.colouring import FewestColours, colouring
from engine.csp.consistency import events
from engine.csp.consistency.ac4 import ac4
from engine.csp.consistency.alldiff import kept_whole, propagate_alldiff
from engine.csp.consistency.bounds import bounds_consistency
from engine.csp.consistency.paths import pc2
from engine.csp.consistency.strong import strong_consistency
from engine.csp.constraints import AllDifferent, Given
from engine.csp.outcome import Wanted
from engine.csp.problem import CSP
from engine.csp.propagation import arc_consistency
from engine.csp.splitting import Plan, split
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


def test_strong_consistency_agrees_with_the_definition():
    def consistent(csp, k):
        for given in combinations(csp.variables, k - 1):
            for row in product(*map(csp.domains.get, given)):
                partial_ = dict(zip(given, row, strict=True))
                fine = lambda a: not any(any(csp.broken(a, x)) for x in a)  # noqa: E731
                for x in csp.variables if fine(partial_) else ():
                    if x not in given and not any(fine({**partial_, x: v}) for v in csp.domains[x]):
                        return False
        return True

    levels = set()
    for csp in problems(40):
        level = finish(strong_consistency(csp, 4, Run())).findings["consistent_up_to"]
        assert level == next((k - 1 for k in range(1, 5) if not consistent(csp, k)), 4)
        levels.add(level)
    assert len(levels) > 2


@pytest.mark.parametrize("heuristic", ["static", "mrv", "degree", "mrv-degree", "weighted"])
def test_every_step_of_splitting_and_of_branch_and_bound(heuristic):
    for csp in problems(8):
        assert checked(csp, splitter(Plan(False, heuristic), Wanted(None))).count == len(
            solutions(csp)
        )
    for csp in problems(16, objective=True):
        checked(csp, splitter(Plan(True, heuristic)))


def test_fewest_colours_with_givens():
    for seed in range(12):
        random = Random(seed)
        csp = colouring("ABCDE", random.sample(list(combinations("ABCDE", 2)), 6), "rgby")
        csp = replace(
            csp, constraints=(*csp.constraints, *map(Given, "AB", random.choices("rgby", k=2)))
        )
        csp = replace(csp, objective=FewestColours(csp))
        fewest = min((len(set(s.values())) for s in solutions(csp)), default=None)
        assert finish(split(csp, Plan(True), Wanted(), Run())).objective == fewest


def test_the_checker_catches_false_steps():
    flights = model("var A, B in 0..5\nA + B = 8\nmaximize A - B")
    trace = record(split(flights, Plan(True), Wanted(), Run(watching=True)))[0]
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
