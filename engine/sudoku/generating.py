"""New puzzles with one solution. Effort is counted, never timed, so that a seed repeats."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from random import Random

from engine.limits import check_limits
from engine.sudoku.cover import cover_of
from engine.sudoku.grid import Candidate, Grid, Position, Shape, shape_of
from engine.sudoku.human import LADDER, Technique, deductions, hardest
from engine.sudoku.solving import first_two


def shuffled(grid: Grid, random: Random) -> Grid:
    """The same puzzle in disguise: digits renamed, and lines, bands and stacks reordered."""
    shape = shape_of(grid)
    size = shape.size

    def order(group: int) -> list[int]:
        starts = random.sample(range(0, size, group), size // group)
        return [start + n for start in starts for n in random.sample(range(group), group)]

    digits = [0, *random.sample(shape.digits, size)]
    rows, columns = order(shape.box_height), order(shape.box_width)
    down, across = (size, 1)
    if shape.box_height == shape.box_width and random.random() < 0.5:
        down, across = across, down
    return tuple(digits[grid[row * down + column * across]] for row in rows for column in columns)


def random_solution(shape: Shape, random: Random) -> Grid:
    """A regular grid, stirred by swapping digits between two lines that cross the same boxes."""
    size, height, width = shape.size, shape.box_height, shape.box_width
    grid = [(r * width + r // height + c) % size + 1 for r in range(size) for c in range(size)]
    for _ in range(12 * size):
        group, between, along = random.choice([(height, size, 1), (width, 1, size)])
        band = random.randrange(0, size, group)
        first, second = ((band + n) * between for n in random.sample(range(group), 2))
        where = {grid[first + n * along]: n * along for n in range(size)}
        start = offset = random.randrange(size) * along
        while True:
            a, b = first + offset, second + offset
            grid[a], grid[b] = grid[b], grid[a]
            if (offset := where[grid[a]]) == start:
                break
    return shuffled(tuple(grid), random)


def needs_at_most(givens: Grid, ladder: Sequence[Technique]) -> Technique | None:
    """The hardest technique that the puzzle needs, or None if the ladder cannot finish it."""
    cover, placed = cover_of(shape_of(givens)), list[int]()
    if cover.propagate(cover.start(givens), placed):
        givens = cover.written(givens, placed)  # which singles it took no longer matters
    elif len(givens) > 81:
        return LADDER[1]
    position = Position(givens)
    used = Counter(step.technique for step, _ in deductions(position, ladder))
    return hardest(used) if position.solved else None


def dig(grid: Grid, random: Random, keeps: Callable[[Grid], object]) -> Grid:
    """Rub out givens in random order, each with its opposite, while the puzzle `keeps` working."""
    cells = [cell for cell in range((len(grid) + 1) // 2) if grid[cell] or grid[-1 - cell]]
    for cell in random.sample(cells, len(cells)):
        check_limits()
        fewer = list(grid)
        fewer[cell] = fewer[-1 - cell] = 0
        if keeps(tuple(fewer)):
            grid = tuple(fewer)
    return grid


def is_unique(givens: Grid) -> bool:
    return len(first_two(givens)) == 1


def enough_for_singles(solution: Grid, random: Random) -> Grid:
    """Give cells away, in symmetric pairs, until singles fill in the rest."""
    cover, grid = cover_of(shape_of(solution)), [0] * len(solution)
    state, last = cover.empty, len(solution) - 1
    for cell in random.sample(range(len(solution)), len(solution)):
        check_limits()
        pair = [Candidate(one, solution[one]) for one in (cell, last - cell)]
        for given in pair:
            if state >> cover.bits[given][0] & 1:
                state = cover.propagate(cover.place(state, [given]), [])
                grid[cell], grid[last - cell] = pair[0].digit, pair[1].digit
    return tuple(grid)


def attempts(
    shape: Shape, ladder: Sequence[Technique], random: Random
) -> Iterator[tuple[Grid, Technique]]:
    """Puzzles that the ladder solves, each with the hardest technique it needs."""
    if shape.size > 9:
        yield from _large(shape, ladder, random)
        return
    for _ in range(40 if shape.size == 9 else 150):
        solution = random_solution(shape, random)
        if ladder[-1].level == "easy":
            puzzle = enough_for_singles(solution, random)
        else:
            puzzle = dig(solution, random, is_unique)
        if technique := needs_at_most(puzzle, ladder):
            yield puzzle, technique


def _large(
    shape: Shape, ladder: Sequence[Technique], random: Random
) -> Iterator[tuple[Grid, Technique]]:
    """One puzzle, made harder a pair of givens at a time. What the ladder solves is unique."""
    puzzle = enough_for_singles(random_solution(shape, random), random)
    yield puzzle, LADDER[1]
    cells = [cell for cell in range(shape.area // 2) if puzzle[cell]]
    for cell in random.sample(cells, len(cells))[: 36 if shape.size == 16 else 20]:
        fewer = list(puzzle)
        fewer[cell] = fewer[-1 - cell] = 0
        if technique := needs_at_most(tuple(fewer), ladder):
            puzzle = tuple(fewer)
            yield puzzle, technique


def varied(puzzle: Grid, technique: Technique, random: Random) -> Grid:
    """A relative of the puzzle, with other givens, whose hardest step is still the technique."""
    ladder, solution = LADDER[: LADDER.index(technique) + 1], first_two(puzzle)[0]
    tries = 8 if technique.family == "nets" else 24  # rating by nets is slow
    for cell in random.sample(range(len(puzzle)), tries):
        other = (*puzzle[:cell], 0 if puzzle[cell] else solution[cell], *puzzle[cell + 1 :])
        if is_unique(other) and needs_at_most(other, ladder) == technique:
            puzzle = other
    return shuffled(puzzle, random)
