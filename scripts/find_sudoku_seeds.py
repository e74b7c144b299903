"""Prints lines for Sudoku's seeds.toml: `python -m scripts.find_sudoku_seeds x-wing ...`.

A rare pattern is planted in a nearly empty grid. Givens are then added for as long as the easier
techniques leave the pattern something to do, until the puzzle can be solved.
"""

import sys
from random import Random

from engine.masks import bits
from engine.sudoku.generating import dig, is_unique, needs_at_most, random_solution
from engine.sudoku.grid import Position, Unit, shape_of_size
from engine.sudoku.human import LADDER, TECHNIQUES, deductions, easiest

SHAPE = shape_of_size(9)
FISH = {"x-wing": 2, "swordfish": 3, "jellyfish": 4}
SUBSETS = {"naked-quad": 4, "hidden-quad": 4}


def planted(name, solution, random):
    """The cells that make the pattern, if they are given."""
    if name in FISH:
        rows = random.sample(range(9), FISH[name])
        columns = [SHAPE.rows(solution)[row].index(1) for row in rows]
        return {9 * row + column for row in rows for column in range(9) if column not in columns}
    unit = SHAPE.cells[Unit("box", random.randrange(9))]
    cells = random.sample(unit, SUBSETS[name])
    digits = {solution[cell] for cell in cells}
    naked = name.startswith("naked")
    givens = set()
    for cell in cells if naked else [cell for cell in unit if cell not in cells]:
        for digit in set(SHAPE.digits) - digits if naked else digits:
            seen = [c for c in bits(SHAPE.peers[cell]) if solution[c] == digit and c not in unit]
            if givens.isdisjoint(seen):
                givens.add(random.choice(seen) if seen else cell)
    return givens


def attempt(technique, random):
    ladder, solution = LADDER[: LADDER.index(technique) + 1], random_solution(SHAPE, random)

    def puzzle(cells):
        return tuple(digit * (cell in cells) for cell, digit in enumerate(solution))

    def is_needed(cells):
        position = Position(puzzle(cells))
        list(deductions(position, ladder[:-1]))
        return easiest(position, ladder[-1:])

    if technique.name in FISH | SUBSETS:
        givens = planted(technique.name, solution, random)
    else:
        givens = {cell for cell, digit in enumerate(dig(solution, random, is_unique)) if digit}
    for cell in random.sample(range(81), 81) if is_needed(givens) else ():
        if is_unique(puzzle(givens)) and needs_at_most(puzzle(givens), ladder) == technique:
            return puzzle(givens)
        if cell not in givens and is_needed(givens | {cell}):
            givens.add(cell)
    return None


if __name__ == "__main__":
    random = Random(1)
    for name in sys.argv[1:]:
        while not (found := attempt(TECHNIQUES[name], random)):
            pass
        print(f'{name} = ["{"".join(map(str, found)).replace("0", ".")}"]', flush=True)
