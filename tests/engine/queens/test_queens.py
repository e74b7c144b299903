from dataclasses import replace
from itertools import combinations, permutations

import pytest

from engine.checker import BadStep
from engine.checker.local_search import check_queens
from engine.csp.outcome import Wanted
from engine.csp.problem import Constraint
from engine.csp.search import Strategy, search
from engine.events import Run, finish, record
from engine.queens.counting import count_placements, list_placements
from engine.queens.problem import NoAttack, is_placement, queens
from engine.queens.repair import Repaired, min_conflicts

COUNTS = [1, 0, 0, 2, 10, 4, 40, 92]


@pytest.mark.parametrize(("size", "count"), list(enumerate(COUNTS, 1)))
def test_search_bits_and_brute_force_count_alike(size, count):
    assert finish(search(queens(size), Strategy("mac"), Wanted(None), Run())).count == count
    assert count_placements(size, Run()) == count
    boards = list(filter(is_placement, permutations(range(1, size + 1))))
    assert (len(boards), list_placements(size, Run())) == (count, boards)


@pytest.mark.parametrize("rows", [(2, 4, 1, 1), (1, 3, 0, 2), (3, 5, 2, 4), (1, 3, 4, 2)])
def test_a_row_shared_or_off_the_board_or_a_diagonal_is_no_placement(rows):
    assert not is_placement(rows)


def test_the_shortcut_for_support_matches_the_definition():
    rule, rows = NoAttack(2, 4), range(1, 7)
    for others in (few for size in range(5) for few in combinations(rows, size)):
        assert list(rule.supported(0, [rows, others])) == list(
            Constraint.supported(rule, 0, [rows, others])
        )


@pytest.mark.parametrize("size", [1, 3, 4, 8, 21, 37])
def test_every_repair_follows(size):
    trace, rows = record(min_conflicts(size, 700, Run(watching=True)))
    check_queens(size, trace)
    assert rows is None if size == 3 else is_placement(rows)
    assert rows == finish(min_conflicts(size, 700, Run()))


def test_the_repairs_do_not_grow_with_the_board():
    for size in (100, 1000, 10_000):
        runs = [Run(seed=seed) for seed in range(4)]
        assert all(is_placement(finish(min_conflicts(size, 10_000, run))) for run in runs)
        assert sum(run.stats["assignments"] - size for run in runs) / len(runs) < 100


def test_the_checker_catches_a_bad_row():
    trace, _ = record(min_conflicts(30, 700, Run(watching=True)))
    place = next(n for n, e in enumerate(trace) if isinstance(e, Repaired) and not e.after)
    trace[place] = replace(trace[place], new=trace[place].old)
    with pytest.raises(BadStep):
        check_queens(30, trace)
