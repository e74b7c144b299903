"""Replays the steps of solving a zebra puzzle by hand, trying every case of each."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import permutations, product

from engine.checker import require, require_one_ending
from engine.csp.problem import Constraint
from engine.events import Event
from engine.zebra import events
from engine.zebra.grid import Mark
from engine.zebra.puzzle import Zebra


def check(puzzle: Zebra, trace: Sequence[Event]) -> None:
    """Raises BadStep."""
    known: set[Mark] = set()
    supposed: list[tuple[Mark, set[Mark]]] = []
    failed = False
    require_one_ending(trace)
    for event in trace:
        match event:
            case events.Deduced(_, marks, grounds, clue):
                require(known.issuperset(grounds), "a ground is not on the grid", event)
                cases = [c for c in _cases(puzzle, clue, (*marks, *grounds)) if _meets(c, grounds)]
                require(all(marks and _meets(c, marks) for c in cases), "does not follow", event)
                failed = not marks
                known |= _spread(puzzle, marks)
            case events.Supposed(mark):
                supposed.append((mark, set(known)))
                known |= _spread(puzzle, [mark])
                failed = False
            case events.Refuted(mark, grounds):
                require(failed and supposed, "nothing was contradicted", event)
                tried, known = supposed.pop()
                require(mark == -tried and known.issuperset(grounds), "not what failed", event)
                known |= _spread(puzzle, [mark])
                failed = False
            case events.ClueSpent(clue):
                spent = puzzle.clues[clue]
                left = [
                    [h for h in puzzle.houses if Mark(x, h, False) not in known]
                    for x in spent.scope
                ]
                require(all(map(spent.holds, product(*left))), "the clue can still fail", event)
            case events.Solved():
                require(not supposed and _solves(puzzle, known), "not a solution", event)
            case events.SeveralSolutions(first, second):
                both = _solves(puzzle, first) and _solves(puzzle, second)
                require(both and set(first) != set(second), "not two solutions", event)
            case events.CluesClash():
                require(failed and not supposed, "nothing was contradicted", event)


def _cases(puzzle: Zebra, clue: int | None, marks: Sequence[Mark]) -> Iterator[dict[str, int]]:
    """Every way to house the items of the clue, or without one, of the marks' category."""
    if clue is None:
        items = puzzle.categories[puzzle.category[marks[0].item]]
        yield from (dict(zip(items, row, strict=True)) for row in permutations(puzzle.houses))
        return
    used: Constraint = puzzle.clues[clue]
    for row in product(puzzle.houses, repeat=len(used.scope)):
        case = dict(zip(used.scope, row, strict=True))
        if len({(puzzle.category[x], h) for x, h in case.items()}) == len(row) and used.holds(row):
            yield case


def _meets(case: dict[str, int], marks: Iterable[Mark]) -> bool:
    return all(x in case and (case[x] == house) == holds for x, house, holds in marks)


def _spread(puzzle: Zebra, marks: Sequence[Mark]) -> set[Mark]:
    return set(marks) | {
        Mark(x, h, False)
        for item, house, holds in marks
        for x, h in product(puzzle.categories[puzzle.category[item]], puzzle.houses)
        if holds and (x == item) != (h == house)
    }


def _solves(puzzle: Zebra, marks: Iterable[Mark]) -> bool:
    return puzzle.csp().is_solution({item: house for item, house, holds in marks if holds})
