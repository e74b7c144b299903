"""The ways to meet a clue: which of its items go together."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TypeAlias

from engine.csp.problem import Constraint
from engine.limits import Refused, check_limits
from engine.zebra.grid import Mark
from engine.zebra.grids.puzzle import LogicGrid, conjuncts
from engine.zebra.puzzle import Clue, Statement, same

MAX_WAYS = 5_000
Way: TypeAlias = dict[str, int]  # item to group; the items of one group go together


class Ways:
    """Every way in which a statement's items can go together so that it holds.

    For a statement that counts along one category at most. Each way is a bit of a mask.
    """

    def __init__(self, puzzle: LogicGrid, statement: Statement) -> None:
        self.puzzle, self.named = puzzle, tuple(dict.fromkeys(statement.items))
        along = puzzle.categories.get(puzzle.axis(statement), ())
        self.cases: list[Way] = [{item: n for n, item in enumerate(along, 1)}]
        for item in (item for item in self.named if item not in along):
            check_limits()
            self.cases = [more for case in self.cases for more in self._joining(case, item)]
            if len(self.cases) > MAX_WAYS:
                cause = f"these items can be grouped in more ways than the limit of {MAX_WAYS:,}"
                raise Refused(cause, "Split it into sentences about fewer items.")
        self.ways = list(filter(statement.holds, self.cases))

    def _joining(self, case: Way, item: str) -> Iterator[Way]:
        category = self.puzzle.category
        taken = {group for x, group in case.items() if category[x] == category[item]}
        groups = range(1, min(max(case.values(), default=0) + 1, self.puzzle.size) + 1)
        return ({**case, item: group} for group in groups if group not in taken)

    def marks(self, way: Way) -> list[Mark]:
        """Those of the clue's items that this way comes to."""
        puzzle, category = self.puzzle, self.puzzle.category
        found: dict[Mark, None] = {}
        for item in self.named:
            for other in (x for x in way if category[x] != category[item]):
                if way[other] == way[item]:
                    rivals = puzzle.categories[category[other]]
                    found |= {puzzle.link(item, x, x == other): None for x in rivals}
                else:
                    found[puzzle.link(item, other, False)] = None
        return list(found)

    @cached_property
    def allowing(self) -> dict[Mark, int]:
        """For each mark that rules out some way, a mask of the ways that it leaves."""
        masks: dict[Mark, int] = {}
        for bit, way in enumerate(self.ways):
            for mark in self.marks(way):
                masks[-mark] = masks.get(-mark, self.every) & ~(1 << bit)
        return masks

    @cached_property
    def failures(self) -> list[list[Mark]]:
        """The marks of each case that breaks the clue."""
        good = set(map(id, self.ways))
        return [self.marks(case) for case in self.cases if id(case) not in good]

    @property
    def every(self) -> int:
        return (1 << len(self.ways)) - 1

    def left(self, marks: Iterable[Mark]) -> int:
        mask = self.every
        for mark in marks:
            mask &= self.allowing[mark]
        return mask


def ways_of(puzzle: LogicGrid, constraint: Constraint) -> list[Ways]:
    """For each part of a clue. Any other constraint is on the row of one item, as a given is."""
    if isinstance(constraint, Clue):
        return [Ways(puzzle, part) for part in conjuncts(constraint.statement)]
    rows = enumerate(puzzle.categories[puzzle.first], 1)
    barred = (head for row, head in rows if not constraint.holds([row]))
    return [Ways(puzzle, same(constraint.scope[0], head, False)) for head in barred]
