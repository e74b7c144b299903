"""The answers that nobody steps through: solutions, and the fewest givens behind a fact."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import reduce
from itertools import islice
from operator import or_

from engine.events import Run
from engine.limits import check_limits
from engine.masks import mask_of
from engine.oracle import COUNTING, Oracle, PatientOracle
from engine.sudoku.cover import cover_of
from engine.sudoku.events import Placed
from engine.sudoku.grid import Candidate, Grid, Position, Shape, filled, shape_of
from engine.sudoku.subsets import hidden_singles, naked_singles

LARGEST_SEARCHED = 9  # a larger grid goes to the SAT solver, unless singles finish it
PATIENCE = 3_000  # guesses before a small grid goes there too


def solutions(givens: Grid, run: Run, without: Collection[Candidate] = ()) -> Iterator[Grid]:
    """Every solution that uses none of `without`."""
    if any(givens[cell] == digit for cell, digit in without):
        return
    if (shape := shape_of(givens)).size <= LARGEST_SEARCHED:
        cover = cover_of(shape)
        state = cover.start(givens)
        for placed in cover.search(cover.remove(state, without), run, PATIENCE):
            if placed is None:
                break
            yield cover.written(givens, placed)
        else:
            return
    position = Position(givens)
    position.remove(without)
    if settle(position):
        yield from [tuple(position.grid)] if position.solved else _by_sat(position, run)


def settle(position: Position) -> bool:
    """Place singles until there are none. False if a rule is broken or a need cannot be met."""
    while singles := [*naked_singles(position, ""), *hidden_singles(position, "")]:
        check_limits()
        for step, _ in singles:
            if isinstance(step, Placed) and step.candidate in position:
                position.place(step.candidate)
    left = [marks | 1 << digit for marks, digit in zip(position.marks, position.grid, strict=True)]
    every = mask_of(position.shape.digits)
    return (
        not repeated(position.grid)
        and all(digits & every for digits in left)
        and all(
            reduce(or_, map(left.__getitem__, cells)) & every == every
            for cells in position.shape.cells.values()
        )
    )


def solver_used(run: Run) -> str:
    return "sat" if "conflicts" in run.stats else "exact-cover"


def first_two(givens: Grid, without: Collection[Candidate] = ()) -> list[Grid]:
    """Enough solutions to tell none, one and several apart."""
    return list(islice(solutions(givens, Run(), without), 2))


def _symbol(shape: Shape, candidate: Candidate) -> int:
    return candidate.cell * shape.size + candidate.digit


def _rules(position: Position, oracle: Oracle) -> Oracle:
    """Each open need is met exactly once, by what the position has left."""
    shape = position.shape
    met = {need for candidate in filled(position.grid) for need in shape.needs_of(candidate)}
    for need in shape.needs:
        if need not in met:
            check_limits()
            oracle.exactly_one([_symbol(shape, option) for option in position.options(need)])
    return oracle


def _by_sat(position: Position, run: Run) -> Iterator[Grid]:
    shape, candidates = position.shape, position.candidates()
    oracle = _rules(position, PatientOracle() if shape.size > 16 else Oracle(solver=COUNTING))
    while True:
        found = oracle.solve()
        run.stats["conflicts"] = oracle.stats()["conflicts"]
        if not found:
            return
        true, grid = oracle.model(), list(position.grid)
        chosen = [candidate for candidate in candidates if _symbol(shape, candidate) in true]
        for cell, digit in chosen:
            grid[cell] = digit
        yield tuple(grid)
        oracle.add([-_symbol(shape, candidate) for candidate in chosen])


def repeated(grid: Sequence[int]) -> tuple[Candidate, Candidate] | None:
    """Two digits that break a rule outright."""
    for cells in shape_of(grid).cells.values():
        seen: dict[int, int] = {}
        for cell in cells:
            if (digit := grid[cell]) and seen.setdefault(digit, cell) != cell:
                return Candidate(seen[digit], digit), Candidate(cell, digit)
    return None


def clashing_givens(givens: Grid) -> list[Candidate]:
    """Of a puzzle with no solution: givens that cannot all stand, with none to spare."""
    if pair := repeated(givens):
        return list(pair)
    shape = shape_of(givens)
    by_symbol = {_symbol(shape, given): given for given in filled(givens)}
    oracle, order = _rules(Position([0] * shape.area), Oracle(solver=COUNTING)), list(by_symbol)
    # Minimal is not smallest, so a small grid is tried in a few orders.
    cores = []
    for cut in range(0, len(order), 5 if shape.size <= LARGEST_SEARCHED else len(order)):
        check_limits()
        cores.append(oracle.minimal_core(order[cut:] + order[:cut]) or [])
    return sorted(by_symbol[symbol] for symbol in min(cores, key=len))
