"""Reasoning on the triangle, against trying every pairing."""

from fractions import Fraction
from itertools import permutations, product
from random import Random

import pytest

from engine.csp.outcome import Wanted
from engine.csp.search import Strategy, search
from engine.events import Run, finish, record
from engine.zebra import events, human
from engine.zebra.grid import Mark
from engine.zebra.grids.deductions import GridReasoner
from engine.zebra.grids.puzzle import LogicGrid
from engine.zebra.judge import judge
from engine.zebra.puzzle import Clue, Combined, Comparison, Relation, Scale, same

CATEGORIES = {"one": tuple("ABCD"), "two": tuple("pqrs"), "three": tuple("wxyz")}
VALUES = tuple(map(Fraction, (1, 2, 4, 5)))
EVERY = [
    dict(zip("ABCDpqrswxyz", (1, 2, 3, 4, *second, *third), strict=True))
    for second, third in product(permutations(range(1, 5)), repeat=2)
]


def random_puzzle(random):
    """Its clues are true of one pairing, but now and then one is not."""
    empty, truth, clues = LogicGrid(CATEGORIES, ()), random.choice(EVERY), []
    while len(clues) < 6:
        a, b, c, d = random.sample(list(truth), 4)
        scale = Scale(random.choice(list(CATEGORIES)), VALUES)
        statement = random.choice(
            [
                same(a, b, random.random() < 0.5),
                Comparison("more", (a, b), scale),
                Comparison("by", (a, b), scale, Fraction(random.randint(1, 3))),
                Relation("paired", (a, b, c, d)),
                Relation("different", (a, b, c)),
                Combined("one", (same(a, b), same(a, c))),
            ]
        )
        if empty.meets(statement, truth) or random.random() < 0.02:
            clues.append(Clue(statement))
    return LogicGrid(CATEGORIES, tuple(clues))


def meets(rows, marks):
    return all((rows[item] == rows[other]) == holds for item, other, holds in marks)


@pytest.mark.parametrize("seed", [*range(14), 19, 23])  # the last two need a supposition
def test_every_step_follows_from_its_grounds_and_the_outcome_is_right(seed):
    puzzle = random_puzzle(Random(seed))
    allowed = [[rows for rows in EVERY if puzzle.meets(c.statement, rows)] for c in puzzle.clues]
    solutions = [r for r in allowed[0] if all(puzzle.meets(c.statement, r) for c in puzzle.clues)]
    trace, outcome = record(human.solve(GridReasoner(puzzle), Run(watching=True)))
    assert len(outcome.solutions) == min(len(solutions), 2)
    assert all(found in solutions for found in outcome.solutions)
    for event in trace:
        if isinstance(event, events.Deduced):
            cases = EVERY if event.clue is None else allowed[event.clue]
            cases = [rows for rows in cases if meets(rows, event.grounds)]
            assert all(event.marks and meets(rows, event.marks) for rows in cases), event
        elif isinstance(event, events.Refuted):
            assert all(meets(rows, [event.mark]) for rows in solutions)
    counted = finish(search(puzzle.csp(), Strategy("forward", "mrv"), Wanted(None), Run()))
    assert (counted.count or 0) == len(solutions)
    reasoner = GridReasoner(puzzle)
    for mark in map(Mark, "ABpq", "pwxy", (True, False) * 2) if solutions else ():
        accepted = judge(reasoner, reasoner.start(), [mark]).state is not None
        assert accepted == all(meets(rows, [mark]) for rows in solutions)
