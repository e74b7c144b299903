"""Conflict analysis: resolve back along the trail to the first unique implication point."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from engine.events import Event
from engine.sat import events
from engine.sat.cnf import Clause
from engine.sat.watched import Literal, Propagator, WatchedClause, written

LEVEL = attrgetter("level")


class Analysis(NamedTuple):
    """The clause learned from a conflict, and how it was derived."""

    clause: WatchedClause  # the negated UIP, then the rest from the highest level down
    pivots: list[Literal]  # the trail's literals that were resolved on, latest first
    involved: set[Literal]  # every false literal met, from a level above 0


def resolve(clause: Sequence[int], literal: int, reason: Sequence[int]) -> Clause:
    """`reason` holds `literal`, and `clause` its negation."""
    return tuple(x for x in dict.fromkeys([*clause, *reason]) if abs(x) != abs(literal))


def analyse(solver: Propagator, conflict: WatchedClause, minimise: bool) -> Analysis:
    current = len(solver.starts)
    seen: set[Literal] = set()
    earlier, pivots = [], []
    pending = 0  # literals of the resolvent that are from the current level
    backwards = reversed(solver.trail)
    false: Sequence[Literal] = conflict
    while True:
        for literal in false:
            if literal not in seen and literal.level:
                seen.add(literal)
                if literal.level == current:
                    pending += 1
                else:
                    earlier.append(literal)
        for pivot in backwards:
            if pivot.negation in seen:
                break
        pending -= 1
        if not pending:
            break
        pivots.append(pivot)
        false = (pivot.negation.reason or [])[1:]
    if minimise:
        earlier = _minimised(earlier, seen)
    earlier.sort(key=LEVEL, reverse=True)
    return Analysis([pivot.negation, *earlier], pivots, seen)


def _minimised(literals: list[Literal], seen: set[Literal]) -> list[Literal]:
    """Less those that resolving on would add nothing for: their reasons are in the clause."""
    needed = []
    for literal in literals:
        if literal.reason is None:
            needed.append(literal)
            continue
        for other in literal.reason:
            if other not in seen and other.level and not other.value:
                needed.append(literal)
                break
    return needed


def resolutions(solver: Propagator, conflict: WatchedClause, analysis: Analysis) -> Iterator[Event]:
    """The analysis spelt out, while the trail is still as it was."""
    resolvent, learned = written(conflict), written(analysis.clause)
    for pivot in analysis.pivots:
        reason = pivot.negation.reason or []
        resolvent = resolve(resolvent, pivot.number, written(reason))
        yield events.Resolved(pivot.number, solver.number(reason), resolvent)
    if dropped := tuple(literal for literal in resolvent if literal not in learned):
        yield events.Minimised(dropped, tuple(x for x in resolvent if x not in dropped))
