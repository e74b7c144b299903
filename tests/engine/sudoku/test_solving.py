from itertools import islice
from random import Random

import pytest

from engine.checker.sudoku import check
from engine.events import Run
from engine.sudoku import solving
from engine.sudoku.events import Impossible
from engine.sudoku.generating import random_solution
from engine.sudoku.grid import BOXES, Candidate, Position, is_solution, shape_of, shape_of_size
from engine.sudoku.solving import clashing_givens, first_two, solutions


def brute_force(grid):
    if 0 not in grid:
        return [grid]
    shape, cell = shape_of(grid), grid.index(0)
    seen = {grid[other] for unit in shape.units_of[cell] for other in shape.cells[unit]}
    tries = ((*grid[:cell], d, *grid[cell + 1 :]) for d in shape.digits if d not in seen)
    return [solution for tried in tries for solution in brute_force(tried)]


def thinned(size, kept, seed):
    random = Random(seed)
    solution = random_solution(shape_of_size(size), random)
    return tuple(digit * (random.random() < kept) for digit in solution)


@pytest.mark.parametrize("size", BOXES)
def test_random_solutions_obey_the_rules(size):
    solution = random_solution(shape_of_size(size), Random(size))
    assert is_solution(solution, (0,) * size**2)


@pytest.mark.parametrize("patience", [0, solving.PATIENCE])
@pytest.mark.parametrize(("size", "kept"), [(4, 0.2), (6, 0.45), (9, 0.45)])
def test_search_and_sat_find_what_brute_force_finds(size, kept, patience, monkeypatch):
    monkeypatch.setattr(solving, "PATIENCE", patience)
    for seed in range(6):
        grid = thinned(size, kept, seed)
        assert sorted(solutions(grid, Run())) == brute_force(grid)


def test_an_empty_4x4_grid_has_288_solutions():
    assert len(set(solutions((0,) * 16, Run()))) == 288


def test_a_large_grid_goes_to_sat():
    grid, run = thinned(16, 0.3, 1), Run()
    first, second = islice(solutions(grid, run), 2)
    assert first != second
    assert is_solution(first, grid)
    assert is_solution(second, grid)
    assert "conflicts" in run.stats


def test_candidates_can_be_barred():
    found = list(solutions((0,) * 16, Run(), [Candidate(0, 1), Candidate(0, 2)]))
    assert (len(found), {grid[0] for grid in found}) == (144, {3, 4})


def test_clashing_givens_have_none_to_spare():
    grid = thinned(6, 0.5, 2)
    wrong = [(*grid[:c], d, *grid[c + 1 :]) for c, d in Position(grid).candidates()]
    wrong = [puzzle for puzzle in wrong if not first_two(puzzle)][:4]
    assert wrong
    for puzzle in wrong:
        check(puzzle, [Impossible(tuple(clashing_givens(puzzle)))])


def test_a_large_grid_with_a_repeated_or_impossible_digit_has_no_solution():
    repeat, squeezed = [1, 1, *[0] * 254], [*range(1, 16), 0, *[0] * 15, 16, *[0] * 224]
    assert first_two(tuple(repeat)) == first_two(tuple(squeezed)) == []


def test_the_largest_grids_are_searched_in_slices(monkeypatch):
    monkeypatch.setattr("engine.oracle.CONFLICTS", 5)
    random = Random(1)
    solution = random_solution(shape_of_size(25), random)
    givens = tuple(digit if random.random() < 0.48 else 0 for digit in solution)
    first, second = islice(solutions(givens, run := Run()), 2)
    assert first != second
    assert [is_solution(grid, givens) for grid in (first, second)] == [True, True]
    assert run.stats["conflicts"] > 5
