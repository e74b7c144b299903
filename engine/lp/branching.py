"""Branch and bound on the linear relaxation, best bound first."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from heapq import heappop, heappush
from math import floor

from engine.events import Run, Steps
from engine.lp import events
from engine.lp.program import ZERO, Outcome, Point, Program, Row, limit
from engine.lp.simplex import answered, relaxation

MAX_NODES = 20_000
HALF = Fraction(1, 2)


def cuts_at(variable: str, value: Fraction) -> tuple[Row, Row]:
    """The two bounds that branch on a fractional value: at most its floor, or above it."""
    return limit(variable, "<=", floor(value)), limit(variable, ">=", floor(value) + 1)


def narrowed(cuts: tuple[Row, ...], cut: Row) -> tuple[Row, ...]:
    """A new cut replaces the looser one on the same side of the same variable."""
    return (*(old for old in cuts if (old.terms, old.sense) != (cut.terms, cut.sense)), cut)


def most_fractional(program: Program, point: Point) -> str:
    """The integer variable whose value is furthest from a whole number."""
    return min(program.fractional(point), key=lambda x: abs(point[x] % 1 - HALF))


def rounded(program: Program, point: Point) -> Point:
    return {x: Fraction(floor(v + HALF)) if x in program.integers else v for x, v in point.items()}


def branch_and_bound(program: Program, run: Run, most: int = MAX_NODES) -> Steps[Outcome]:
    """Nodes are numbered from 0 as they are made, the lower branch first."""
    root = relaxation(program)
    if root.status != "unbounded":
        outcome = yield from _search(program, run, most)
    else:  # with rational data, one whole solution then makes the integer program unbounded too
        if run.watching:
            yield events.ObjectiveDropped()
        found = yield from _search(program.seeking({}), run, most)
        outcome = replace(found, status="unbounded", ray=root.ray) if found.point else found
        outcome = replace(outcome, bound=None)
    if outcome.status != "unknown":
        return (yield from answered(outcome, run))
    if run.watching:
        yield events.GaveUp(most)
    return outcome


def _search(program: Program, run: Run, most: int) -> Steps[Outcome]:
    waiting: list[tuple[Fraction, int, tuple[Row, ...]]] = [(ZERO, 0, ())]
    best: Point | None = None
    made = 1

    def beaten(value: Fraction) -> bool:
        return best is not None and not program.better(value, program.value(best))

    while waiting:
        key, node, cuts = heappop(waiting)
        bound = -program.sign * key  # the parent's, and the best of any node that is left
        if beaten(bound):
            if run.watching:
                yield events.Closed(node, "beaten")
            continue
        run.best, run.bound = program.value(best) if best else None, bound if node else None
        try:
            if made > most:
                return Outcome("unknown", best, bound=bound)
            outcome = relaxation(program.with_rows(cuts), run)
        except run.salvages as stop:
            run.stop = stop
            return Outcome("unknown", best, bound=bound if node else None)
        run.stats["nodes"] += 1
        point = outcome.point
        if run.watching:
            yield events.Relaxed(node, point, program.value(point) if point else None)
        fate: events.Fate
        if point is None:
            fate = "infeasible"
        elif beaten(program.value(point)):
            fate = "beaten"
        elif not program.fractional(point):
            fate, best = "whole", point
        else:
            variable = most_fractional(program, point)
            halves = cuts_at(variable, point[variable])
            if run.watching:
                if not node:
                    near = rounded(program, point)
                    yield events.Rounded(near, program.broken(near))
                yield events.Branched(node, variable, point[variable], halves)
            for cut in halves:
                heappush(waiting, (-program.sign * program.value(point), made, narrowed(cuts, cut)))
                made += 1
            continue
        if run.watching:
            yield events.Closed(node, fate)
        if not node and not program.integers:
            return outcome
    return Outcome("solved", best) if best else Outcome("unsatisfiable")
