"""What follows from a grid of houses, by the rules or by one clue."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from math import prod
from operator import itemgetter
from typing import TypeAlias

from engine.csp.problem import CSP, combinations
from engine.csp.reasons import Claim
from engine.limits import check_limits
from engine.zebra.grid import Deduction, Grid, Mark
from engine.zebra.puzzle import Zebra
from engine.zebra.supposing import Deducer, Effort, effort

Source: TypeAlias = str | int  # of easy steps: a category's rules, or a clue


class HouseReasoner(Deducer[Grid]):
    """Finds the easy steps of a puzzle about a row of houses."""

    def __init__(self, puzzle: Zebra, csp: CSP | None = None) -> None:
        super().__init__(puzzle, csp)
        self._masks: dict[int, dict[str, list[int]]] = {}

    def start(self) -> Grid:
        return Grid(self.puzzle)

    @cached_property
    def possible(self) -> dict[str, set[int]]:
        """The houses that each item has in some solution."""
        found: dict[str, set[int]] = {item: set() for item in self.puzzle.category}
        for item, houses in found.items():
            for house in self.puzzle.houses:
                if house not in houses:
                    for x, value in (self.explainer.solution([Claim(item, house)]) or {}).items():
                        found[x].add(int(value))
        return found

    def follows(self, mark: Mark) -> bool:
        houses = self.possible[mark.item]
        return houses <= {mark.house} if mark.holds else mark.house not in houses

    def _ways(self, clue: int) -> dict[str, list[int]]:
        """The ways to meet a clue, without two items of a category sharing a house.

        Each way is a bit, and an item has a mask of them for each house, counted from 1.
        """
        if clue not in self._masks:
            scope, houses = self.scopes[clue], self.puzzle.houses
            kinds = [self.puzzle.category[item] for item in scope]
            rows = [
                row
                for row in combinations([houses] * len(scope))
                if len(set(zip(kinds, row, strict=True))) == len(row)
                and self.csp.constraints[clue].holds(row)
            ]
            self._masks[clue] = {
                item: [
                    0,
                    *(sum(1 << n for n, row in enumerate(rows) if row[i] == h) for h in houses),
                ]
                for i, item in enumerate(scope)
            }
        return self._masks[clue]

    def spent(self, grid: Grid, clue: int) -> bool:
        left = [grid.open[item] for item in self.scopes[clue]]
        return 0 < prod(map(len, left)) <= 64 and all(
            map(self.csp.constraints[clue].holds, combinations(left))
        )

    def by_rules(self, grid: Grid, mark: Mark) -> list[Deduction]:
        return self._within(grid, self.puzzle.category[mark.item])

    def _within(self, grid: Grid, category: str) -> list[Deduction]:
        items = self.puzzle.categories[category]
        return self.remembered((category, _rows(grid, items)), lambda: _singles(grid, items))

    def by_clue(self, grid: Grid, clue: int) -> list[Deduction]:
        return self.remembered(
            (clue, _rows(grid, self.scopes[clue])), lambda: self._revise(grid, clue)
        )

    def allowed(self, clue: int, item: str, grounds: Sequence[Mark]) -> set[int]:
        """The houses that the clue leaves the item, given only these marks."""
        ways = self._ways(clue)
        left = _meeting(ways, grounds)
        return {house for house in self.puzzle.houses if ways[item][house] & left}

    def _revise(self, grid: Grid, clue: int) -> Iterator[Deduction]:
        check_limits()
        ways = self._ways(clue)
        standing = [mark for item in ways for mark in _standing(grid, item)]
        for item, masks in ways.items():
            known = [mark for mark in standing if mark.item != item]
            supported = _meeting(ways, known)
            for house in (house for house in grid.open[item] if not masks[house] & supported):
                grounds = known
                for mark in known:
                    fewer = [other for other in grounds if other is not mark]
                    grounds = grounds if masks[house] & _meeting(ways, fewer) else fewer
                left = self.allowed(clue, item, grounds)
                if item in grid.placed:
                    yield Deduction("broken-clue", (), (*grounds, Mark(item, house)), clue)
                elif len(left) == 1 and min(left) in grid.open[item]:
                    yield Deduction("clue", (Mark(item, min(left)),), tuple(grounds), clue)
                else:
                    gone = (Mark(item, h, False) for h in grid.open[item] if h not in left)
                    yield Deduction("clue", tuple(gone), tuple(grounds), clue)

    def easy_steps(self, grid: Grid, clues: Collection[int] | None = None) -> Iterator[Deduction]:
        clues = self.scopes if clues is None else clues
        stale: Iterable[Source] = (*self.puzzle.categories, *clues)
        offers: dict[Source, tuple[Effort, Deduction]] = {}
        while True:
            check_limits()
            for source in stale:
                named = isinstance(source, str)
                found = (
                    self._within(grid, str(source)) if named else self.by_clue(grid, int(source))
                )
                if found:
                    offers[source] = effort(found[0]), found[0]
                else:
                    offers.pop(source, None)
            if not offers:
                return
            _, step = min(offers.values(), key=itemgetter(0))
            yield step
            if not step.marks:
                return
            item, house, holds = step.marks[0]
            changed = [item, *(x for x in grid.rivals(item) if holds and house in grid.open[x])]
            grid.apply(step)
            touched = (n for x in changed for n in self.csp.constraints_on[x] if n in clues)
            stale = (self.puzzle.category[item], *touched)


def _rows(grid: Grid, items: Sequence[str]) -> tuple[object, ...]:
    return *map(grid.open.get, items), *map(grid.placed.get, items)


def _singles(grid: Grid, items: Sequence[str]) -> Iterator[Deduction]:
    """The last house for an item, and the last item for a house."""
    houses = grid.puzzle.houses
    for item in items:
        left = grid.open[item]
        if not left or (len(left) == 1 and item not in grid.placed):
            grounds = tuple(Mark(item, h, False) for h in houses if h not in left)
            ticks = tuple(Mark(item, house) for house in left)
            yield Deduction("last-house" if left else "no-house", ticks, grounds)
    for house in houses:
        able = [item for item in items if house in grid.open[item]]
        if not able or (len(able) == 1 and able[0] not in grid.placed):
            grounds = tuple(Mark(x, house, False) for x in items if x not in able)
            ticks = tuple(Mark(item, house) for item in able)
            yield Deduction("last-item" if able else "no-item", ticks, grounds)


def _meeting(ways: dict[str, list[int]], marks: Sequence[Mark]) -> int:
    """A mask that leaves out the ways which these marks rule out."""
    left = -1
    for item, house, holds in marks:
        left &= ways[item][house] if holds else ~ways[item][house]
    return left


def _standing(grid: Grid, item: str) -> list[Mark]:
    if item in grid.placed:
        return [Mark(item, grid.placed[item])]
    return [
        Mark(item, house, False) for house in grid.puzzle.houses if house not in grid.open[item]
    ]
