"""Whether a student's verdict on an islander, or on the whole puzzle, is right."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from engine.findings import Finding, Ruling, note, right, wrong
from engine.knaves.island import Island, Kind
from engine.logic.formula import FALSE, Formula, Model


class Deciding(Ruling):
    """The rulings on a student's verdict about islanders or the whole puzzle."""

    FOLLOWS = right()
    OPEN = right()
    PARADOX = right()
    KNOWN = note()
    OPPOSITE = wrong("cases", "opposite-follows")
    NOT_SETTLED = wrong("guess", "not-settled")
    SETTLED = wrong("cases", "is-settled")
    SOLVABLE = wrong("conclusion", "no-paradox")
    NO_SOLUTION = wrong("guess", "no-solution")


class IslandWork(NamedTuple):
    """How far a student has come."""

    sentences: tuple[Formula, ...] = ()
    kinds: Mapping[str, bool | None] = {}  # None for one who could be either
    paradox: bool = False


class Verdicts(NamedTuple):
    """A move: kinds for some islanders or, with none, that there is no solution."""

    kinds: tuple[tuple[str, bool | None], ...] = ()


class Decision(Finding[IslandWork]):
    """A ruling on a verdict, with what shows it."""

    kinds: tuple[tuple[str, bool | None], ...] = ()  # as they really are
    statements: tuple[int, ...] = ()  # that show it
    solution: Model | None = None  # that goes against the verdict


def judge(island: Island, work: IslandWork, move: Verdicts) -> Decision:
    if (solution := island.solution()) is None:
        clash = tuple(island.needed(FALSE) or ())
        if move.kinds:
            return Decision(Deciding.NO_SOLUTION, statements=clash)
        return Decision(Deciding.PARADOX, work._replace(paradox=True), statements=clash)
    if not move.kinds:
        return Decision(Deciding.SOLVABLE, solution=solution)
    for symbol, knight in move.kinds:
        found = _truth(island, symbol)
        if (truth := island.settled.get(symbol)) is None and knight is not None:
            other = island.other_solution(Kind(symbol, knight))
            return replace(found, ruling=Deciding.NOT_SETTLED, solution=other)
        if truth != knight:
            return replace(found, ruling=Deciding.SETTLED if knight is None else Deciding.OPPOSITE)
    if all(symbol in work.kinds for symbol, _ in move.kinds):
        return Decision(Deciding.KNOWN, work, move.kinds)
    return replace(
        found, state=work._replace(kinds={**work.kinds, **dict(move.kinds)}), kinds=move.kinds
    )


def _truth(island: Island, symbol: str) -> Decision:
    if (knight := island.settled.get(symbol)) is None:
        return Decision(Deciding.OPEN, None, ((symbol, None),))
    needed = island.needed(Kind(symbol, knight).formula) or ()
    return Decision(Deciding.FOLLOWS, None, ((symbol, knight),), tuple(needed))
