"""What follows from a grid: by the rules, by one clue, or by supposing the opposite."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from math import prod
from operator import itemgetter
from typing import TypeAlias

from engine.csp.problem import CSP, combinations
from engine.csp.reasons import Claim, Explainer
from engine.limits import check_limits
from engine.zebra.grid import Deduction, Grid, Mark
from engine.zebra.puzzle import Zebra

Source: TypeAlias = str | int  # of easy steps: a category's rules, or a clue
Effort: TypeAlias = tuple[bool, bool, int, bool]
_REMEMBERED = 50_000  # positions of single clues and categories
_STRIDE = 10  # easy steps that each supposition takes in its turn


class Reasoner:
    def __init__(self, puzzle: Zebra, csp: CSP | None = None) -> None:
        """`csp` is the puzzle's own, perhaps with givens added: those count as clues."""
        self.puzzle, self.csp = puzzle, csp or puzzle.csp()
        self.scopes = {
            n: clue.scope for n, clue in enumerate(self.csp.constraints) if n not in puzzle.rules
        }
        self._masks: dict[int, dict[str, list[int]]] = {}
        self._known: dict[object, list[Deduction]] = {}

    @cached_property
    def explainer(self) -> Explainer:
        return Explainer(self.csp, self.puzzle.rules)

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
        """Whether it holds in every solution."""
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
        """Whether the clue holds however the grid is finished, and so has no more to give."""
        left = [grid.open[item] for item in self.scopes[clue]]
        return 0 < prod(map(len, left)) <= 64 and all(
            map(self.csp.constraints[clue].holds, combinations(left))
        )

    def by_rules(self, grid: Grid, category: str) -> list[Deduction]:
        items = self.puzzle.categories[category]
        return self._remembered(category, grid, items, lambda: _singles(grid, items))

    def by_clue(self, grid: Grid, clue: int) -> list[Deduction]:
        return self._remembered(clue, grid, self.scopes[clue], lambda: self._revise(grid, clue))

    def _remembered(
        self,
        source: Source,
        grid: Grid,
        items: Sequence[str],
        find: Callable[[], Iterator[Deduction]],
    ) -> list[Deduction]:
        """Easiest first. Suppositions meet the same few rows of the grid again and again."""
        key = source, *map(grid.open.get, items), *map(grid.placed.get, items)
        if (found := self._known.get(key)) is None:
            if len(self._known) > _REMEMBERED:
                self._known.clear()
            found = self._known[key] = sorted(dict.fromkeys(find()), key=_effort)
        return found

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
        """A contradiction if one is in sight, or else the deduction with the smallest reason.

        Each is applied to the grid when the next is asked for. A contradiction is the last.
        """
        clues = self.scopes if clues is None else clues
        stale: Iterable[Source] = (*self.puzzle.categories, *clues)
        offers: dict[Source, tuple[Effort, Deduction]] = {}
        while True:
            check_limits()
            for source in stale:
                named = isinstance(source, str)
                found = (
                    self.by_rules(grid, str(source)) if named else self.by_clue(grid, int(source))
                )
                if found:
                    offers[source] = _effort(found[0]), found[0]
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

    def easiest(self, grid: Grid) -> Deduction | None:
        return next(self.easy_steps(grid), None)

    def chain(self, grid: Grid, mark: Mark, clues: Collection[int]) -> tuple[Deduction, ...]:
        """The easy steps by which these clues give the mark, if they do."""
        after = grid.copy()
        for _ in self.easy_steps(after, clues):
            if mark in after:
                break
        return _support(grid, after, [mark])[0] if mark in after else ()

    def shortest_refutation(self, grid: Grid, marks: Sequence[Mark]) -> Deduction | None:
        """Suppose each mark, and follow them all side by side until some meet a contradiction."""
        grids = {mark: _supposing(grid, mark) for mark in marks}
        trials = {mark: self.easy_steps(after) for mark, after in grids.items()}
        found: list[Deduction] = []
        while trials and not found:
            for mark, trial in list(trials.items()):
                steps = list(islice(trial, _STRIDE))
                if steps and not steps[-1].marks:
                    found.append(_refutation(grid, mark, grids[mark], steps[-1]))
                elif len(steps) < _STRIDE:
                    del trials[mark]
        return min(found, key=lambda step: (len(step.steps), len(step.grounds)), default=None)

    def next_step(self, grid: Grid) -> Deduction | None:
        """None when nothing more follows."""
        if (step := self.easiest(grid)) or grid.full:
            return step
        false = [mark for mark in _open_marks(grid) if self.follows(-mark)]
        if not false:
            return None
        return self.shortest_refutation(grid, false) or self._by_cases(grid, false[0])

    def _by_cases(self, grid: Grid, mark: Mark) -> Deduction:
        """Refute an impossible mark with suppositions inside suppositions."""
        stack = [(grid, mark)]
        grid = _supposing(grid, mark)
        while True:
            step = self.easiest(grid)
            if step is None:
                marks = _open_marks(grid)
                if (step := self.shortest_refutation(grid, marks[:12])) is None:
                    stack.append((grid, marks[0]))
                    grid = _supposing(grid, marks[0])
                    continue
            if not step.marks:
                before, mark = stack.pop()
                grid, step = before, _refutation(before, mark, grid, step)
                if not stack:
                    return step
            grid.apply(step)


def clues_used(deductions: Sequence[Deduction]) -> list[int]:
    steps = list(deductions)
    for step in steps:
        steps += step.steps
    return sorted({step.clue for step in steps if step.clue is not None})


def _effort(step: Deduction) -> Effort:
    return bool(step.marks), *step.size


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


def _open_marks(grid: Grid) -> list[Mark]:
    """Those of the items with the fewest houses left come first."""
    items = sorted((x for x in grid.open if x not in grid.placed), key=lambda x: len(grid.open[x]))
    return [Mark(item, house) for item in items for house in grid.open[item]]


def _supposing(grid: Grid, mark: Mark) -> Grid:
    after = grid.copy()
    after.apply(Deduction("supposed", (mark,)))
    return after


def _support(
    before: Grid, after: Grid, goals: Sequence[Mark]
) -> tuple[tuple[Deduction, ...], tuple[Mark, ...]]:
    """The steps between two grids that the goals need, and the older marks those rest on."""
    needed = dict.fromkeys(goals)
    steps: list[Deduction] = []
    reasons = after.reasons
    for mark in reversed(list(reasons)[len(before.reasons) :]):
        if mark in needed:
            step = reasons[mark]
            needed.update(dict.fromkeys(step.grounds))
            if step.rule != "one-each" and step not in steps[-1:]:
                steps.append(step)
    return tuple(steps[::-1]), tuple(mark for mark in needed if mark in before)


def _refutation(before: Grid, mark: Mark, after: Grid, contradiction: Deduction) -> Deduction:
    steps, grounds = _support(before, after, [mark, *contradiction.grounds])
    return Deduction("refuted", (-mark,), grounds, None, (*steps, contradiction))
