"""A logic grid for the SAT solver: a symbol for each cell of the triangle."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import combinations, count, product

from engine.csp.constraints import AllDifferent
from engine.csp.problem import CSP, Assignment, Constraint, Value
from engine.csp.reasons import Claim, Conflict, Explainer
from engine.oracle import Oracle
from engine.zebra.grids.puzzle import LogicGrid
from engine.zebra.grids.ways import ways_of


class Links:
    """A logic grid as clauses.

    The rules always hold. Each clue has a switch, so any set of clues can be tried.
    """

    def __init__(self, puzzle: LogicGrid) -> None:
        self.puzzle, self._fresh = puzzle, count(1)
        self._true = next(self._fresh)
        self._symbols: dict[tuple[str, str], int] = {}
        for one, other in combinations(puzzle.categories.values(), 2):
            for a, b in product(one, other):
                self._symbols[a, b] = self._symbols[b, a] = next(self._fresh)
        self.oracle = Oracle([[self._true], *self._rules()])

    def _rules(self) -> Iterator[list[int]]:
        cell, categories = self._symbols, self.puzzle.categories.values()
        for item, items in product(self.puzzle.category, categories):
            if item not in items:
                yield [cell[item, x] for x in items]
                yield from ([-cell[item, x], -cell[item, y]] for x, y in combinations(items, 2))
        for three in combinations(categories, 3):
            for a, b, c in product(*three):
                p, q, r = cell[a, b], cell[b, c], cell[a, c]
                yield from ([-p, -q, r], [-p, q, -r], [p, -q, -r])

    def literal(self, item: str, other: Value, holds: bool = True) -> int:
        """`other` is an item, or the number of a row."""
        if not isinstance(other, str):
            other = self.puzzle.categories[self.puzzle.first][int(other) - 1]
        symbol = self._true if item == other else self._symbols.get((item, other), -self._true)
        return symbol if holds else -symbol

    def switch(self, constraint: Constraint) -> int:
        switch = next(self._fresh)
        for ways in (
            () if isinstance(constraint, AllDifferent) else ways_of(self.puzzle, constraint)
        ):
            chosen = [next(self._fresh) for _ in ways.ways]
            self.oracle.add([-switch, *chosen])
            for symbol, way in zip(chosen, ways.ways, strict=True):
                self.oracle.extend([-symbol, self.literal(*mark)] for mark in ways.marks(way))
        return switch

    def solution(self, assumed: Sequence[int]) -> dict[str, int] | None:
        if not self.oracle.solve(assumed):
            return None
        true, puzzle = self.oracle.model(), self.puzzle
        return {x: n for x in puzzle.category for n in puzzle.houses if self.literal(x, n) in true}

    def excluding(self, solution: dict[str, int]) -> int:
        """A switch that rules out this one solution."""
        switch = next(self._fresh)
        self.oracle.add([-switch, *(-self.literal(x, row) for x, row in solution.items())])
        return switch

    def two_solutions(self, assumed: Sequence[int]) -> list[dict[str, int]]:
        """Or as many as there are."""
        if (first := self.solution(assumed)) is None:
            return []
        second = self.solution([*assumed, self.excluding(first)])
        return [first, second] if second else [first]


class LinkExplainer(Explainer):
    """The explainer for a logic grid. A claim's value may be another item, as well as a row."""

    def __init__(self, puzzle: LogicGrid, csp: CSP, background: Collection[int]) -> None:
        self.csp, self.background, self.links = csp, sorted(background), Links(puzzle)
        self.switches = list(map(self.links.switch, csp.constraints))
        self._clues = [n for n in range(len(self.switches)) if n not in background]

    def _literals(self, items: Sequence[int | Claim]) -> list[int]:
        return [self.switches[x] if isinstance(x, int) else self.links.literal(*x) for x in items]

    def solution(
        self, claims: Sequence[Claim] = (), constraints: Sequence[int] | None = None
    ) -> Assignment | None:
        clues = self._clues if constraints is None else constraints
        return self.links.solution(self._literals([*self.background, *clues, *claims]))

    def conflict(self, hard: Sequence[Claim] = (), soft: Sequence[Claim] = ()) -> Conflict | None:
        items: list[int | Claim] = [*self._clues, *soft]
        meant = dict(zip(self._literals(items), items, strict=True))
        fixed = self._literals([*self.background, *hard])
        if (core := self.links.oracle.minimal_core(list(meant), fixed)) is None:
            return None
        found = [meant[literal] for literal in core]
        claims = [x for x in found if isinstance(x, Claim)]
        return Conflict([x for x in found if isinstance(x, int)], claims)
