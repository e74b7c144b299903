"""Judging a student's move: does it break a rule, lead nowhere, or follow?"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import islice

from engine.events import Run
from engine.masks import bits
from engine.sudoku.events import Deduction, Eliminated, Placed
from engine.sudoku.grid import Candidate, Grid, Position, Unit, shape_of
from engine.sudoku.human import LADDER
from engine.sudoku.nets import refutation
from engine.sudoku.solving import solutions

INSTANCES = 200  # of one technique, looked through for the one that the student means


def repeat(grid: Sequence[int], candidate: Candidate) -> tuple[Unit, int] | None:
    """A unit that already holds the digit, and the cell in which it does."""
    shape = shape_of(grid)
    for other in bits(shape.peers[candidate.cell]):
        if grid[other] == candidate.digit:
            return shape.shared(candidate.cell, other)[0], other
    return None


def completion(position: Position, without: Collection[Candidate] = ()) -> Grid | None:
    """A solution that keeps to the position's marks and avoids `without`, if there is one."""
    return next(solutions(tuple(position.grid), Run(), [*position.eliminated(), *without]), None)


def dead_end(position: Position, candidate: Candidate) -> Deduction | None:
    """How singles lead from a candidate to a contradiction, if they do."""
    if found := refutation(position, candidate):
        return found
    steps = (step for technique in LADDER[:2] for step, _ in technique.find(position))
    singles = [step.need for step in steps if isinstance(step, Placed)]
    return refutation(position, candidate, singles=singles)


def removing(position: Position, candidates: Collection[Candidate]) -> Deduction | None:
    """The easiest single step that removes all the candidates, cut down to just them."""
    for technique in LADDER[2:]:
        if technique.family != "nets":
            for step, links in islice(technique.find(position), INSTANCES):
                if isinstance(step, Eliminated) and set(candidates) <= set(step.removed):
                    return Deduction(replace(step, removed=tuple(candidates)), links)
    return refutation(position, next(iter(candidates))) if len(candidates) == 1 else None
