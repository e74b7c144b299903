"""Whether a student's tick or cross follows yet, and if it is wrong, what led to it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, NamedTuple

from engine.zebra.deductions import Reasoner
from engine.zebra.grid import Deduction, Grid, Mark
from engine.zebra.puzzle import Clue, Relation, Statement

AT_A_GLANCE = 3  # easy steps with one clue that still count as one move


class Judgement(NamedTuple):
    finding: Literal["follows", "leap", "contradicted", "false", "guess"]
    steps: tuple[Deduction, ...] = ()  # that give the mark, or if contradicted, its opposite
    misread: tuple[str, int] | None = None  # a slip, and the clue that it was made with


def judge(reasoner: Reasoner, grid: Grid, mark: Mark) -> Judgement:
    """For a puzzle with a solution, and a mark that is not on the grid."""
    if reasoner.follows(mark):
        if steps := _at_a_glance(reasoner, grid, mark):
            return Judgement("follows", steps)
        if reasoner.easiest(grid) is None:
            hard = reasoner.shortest_refutation(grid, [-mark]) or reasoner.next_step(grid)
            if hard and mark in hard.marks:
                return Judgement("follows", (hard,))
        return Judgement("leap")
    misread = _misreading(reasoner, grid, mark)
    if -mark in grid:
        return Judgement("contradicted", (grid.reasons[-mark],), misread)
    if steps := _at_a_glance(reasoner, grid, -mark):
        return Judgement("contradicted", steps, misread)
    return Judgement("false" if reasoner.follows(-mark) else "guess", (), misread)


def _at_a_glance(reasoner: Reasoner, grid: Grid, mark: Mark) -> tuple[Deduction, ...]:
    """The fewest steps that give the mark from the rules and at most one clue."""
    direct = [
        *reasoner.by_rules(grid, grid.puzzle.category[mark.item]),
        *(step for clue in reasoner.scopes for step in reasoner.by_clue(grid, clue)),
    ]
    if found := [step for step in direct if mark in step.marks]:
        return (min(found, key=lambda step: step.size),)
    choices = [[], *([clue] for clue in reasoner.scopes if reasoner.by_clue(grid, clue))]
    chains = (reasoner.chain(grid, mark, clues) for clues in choices)
    return min((chain for chain in chains if 0 < len(chain) <= AT_A_GLANCE), key=len, default=())


def _misreading(reasoner: Reasoner, grid: Grid, mark: Mark) -> tuple[str, int] | None:
    for position, clue in enumerate(reasoner.puzzle.clues):
        if mark.item in clue.scope:
            for slip, statement in _misreadings(clue.statement):
                other = Reasoner(replace(reasoner.puzzle, clues=(Clue(statement),)))
                if any(mark in step.marks for step in other.by_clue(grid, 0)):
                    return slip, position
    return None


def _misreadings(statement: Statement) -> Iterator[tuple[str, Relation]]:
    match statement:
        case Relation("offset", items, (steps,)):
            yield "left-right-swapped", Relation("offset", items, (-steps,))
        case Relation("left" | "right" as side, items):
            step = 1 if side == "right" else -1
            yield "left-right-swapped", Relation(side, items[::-1])
            yield "somewhere-as-directly", Relation("offset", items, (step,))
        case Relation("distance", items, (steps,)):
            yield "one-side-only", Relation("offset", items, (steps,))
            yield "one-side-only", Relation("offset", items, (-steps,))
            if steps > 1:
                yield "gap-miscounted", Relation("distance", items, (steps - 1,))
