"""Conflict analysis: resolve back along the trail to the first unique implication point."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine.events import Event
from engine.sat import events
from engine.sat.cnf import Clause
from engine.sat.watched import Propagator


class Analysis(NamedTuple):
    """The clause learned from a conflict, and how it was derived."""

    clause: list[int]  # the negated UIP, then the rest from the highest level down
    pivots: list[int]  # the trail's literals that were resolved on, latest first
    involved: set[int]  # every false literal met, from a level above 0


def resolve(clause: Sequence[int], literal: int, reason: Sequence[int]) -> Clause:
    """`reason` holds `literal`, and `clause` its negation."""
    return tuple(x for x in dict.fromkeys([*clause, *reason]) if abs(x) != abs(literal))


def analyse(solver: Propagator, conflict: list[int], minimise: bool) -> Analysis:
    level, reason, current = solver.level, solver.reason, len(solver.starts)
    seen: set[int] = set()
    earlier, pivots = [], []
    pending = 0  # literals of the resolvent that are from the current level
    backwards = reversed(solver.trail)
    false: Sequence[int] = conflict
    while True:
        for literal in false:
            if literal not in seen and level[literal]:
                seen.add(literal)
                if level[literal] == current:
                    pending += 1
                else:
                    earlier.append(literal)
        for pivot in backwards:
            if -pivot in seen:
                break
        pending -= 1
        if not pending:
            break
        pivots.append(pivot)
        false = (reason[-pivot] or [])[1:]
    if minimise:
        earlier = [literal for literal in earlier if not _redundant(solver, literal, seen)]
    earlier.sort(key=level.__getitem__, reverse=True)
    return Analysis([-pivot, *earlier], pivots, seen)


def _redundant(solver: Propagator, literal: int, seen: set[int]) -> bool:
    """Whether resolving on it would add nothing: its reason's literals are in the clause."""
    reason = solver.reason[literal]
    if reason is None:
        return False
    level = solver.level
    return all(other in seen or not level[other] for other in reason[1:])


def resolutions(solver: Propagator, conflict: list[int], analysis: Analysis) -> Iterator[Event]:
    """The analysis spelt out, while the trail is still as it was."""
    resolvent = tuple(conflict)
    for pivot in analysis.pivots:
        reason = solver.reason[-pivot] or []
        resolvent = resolve(resolvent, pivot, reason)
        yield events.Resolved(pivot, solver.number(reason), resolvent)
    if dropped := tuple(literal for literal in resolvent if literal not in analysis.clause):
        yield events.Minimised(dropped, tuple(x for x in resolvent if x not in dropped))
