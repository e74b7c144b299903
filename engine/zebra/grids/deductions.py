"""The easy steps of a logic grid, in the order in which a person looks for them."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cached_property

from engine.csp.problem import CSP
from engine.csp.reasons import Claim
from engine.limits import check_limits
from engine.zebra.grid import Deduction, Mark
from engine.zebra.grids.links import LinkExplainer
from engine.zebra.grids.puzzle import LogicGrid
from engine.zebra.grids.triangle import Triangle
from engine.zebra.grids.ways import Ways, ways_of
from engine.zebra.supposing import Deducer, effort


class GridReasoner(Deducer[Triangle]):
    """Finds the easy steps of a logic grid, across the blocks of its triangle."""

    puzzle: LogicGrid
    breadth = 24

    def __init__(self, puzzle: LogicGrid, csp: CSP | None = None) -> None:
        super().__init__(puzzle, csp)
        self._follows: dict[Mark, bool] = {}

    def start(self) -> Triangle:
        return Triangle(self.puzzle)

    def explain(self, csp: CSP, background: Collection[int]) -> LinkExplainer:
        return LinkExplainer(self.puzzle, csp, background)

    @cached_property
    def _ways(self) -> dict[int, list[Ways]]:
        return {n: ways_of(self.puzzle, self.csp.constraints[n]) for n in self.scopes}

    def follows(self, mark: Mark) -> bool:
        if mark not in self._follows:
            self._follows[mark] = self.explainer.solution([Claim(*-mark)]) is None
        return self._follows[mark]

    def spent(self, grid: Triangle, clue: int) -> bool:
        failures = (marks for ways in self._ways[clue] for marks in ways.failures)
        return all(any(-mark in grid for mark in marks) for marks in failures)

    def by_rules(self, grid: Triangle, mark: Mark) -> list[Deduction]:
        steps = [*grid.last_options(), *grid.carried_ticks(), *grid.overlaps()]
        for step in grid.carried_crosses():
            tick, *crosses = step.grounds
            pairs = zip(step.marks, crosses, strict=True)
            steps += (Deduction("carried", (new,), (tick, old)) for new, old in pairs)
        return steps

    def by_clue(self, grid: Triangle, clue: int) -> list[Deduction]:
        made = grid.reasons
        standing = tuple(tuple(m for m in ways.allowing if m in made) for ways in self._ways[clue])
        found = self.remembered((clue, standing), lambda: self._revise(clue, standing))
        fresh = (s._replace(marks=tuple(m for m in s.marks if m not in made)) for s in found)
        return [new for new, old in zip(fresh, found, strict=True) if new.marks or not old.marks]

    def _revise(self, clue: int, standing: tuple[tuple[Mark, ...], ...]) -> Iterator[Deduction]:
        """Crosses that have the same grounds are one step."""
        crosses: dict[tuple[Mark, ...], dict[Mark, None]] = {}
        for ways, known in zip(self._ways[clue], standing, strict=True):
            if not (left := ways.left(known)):
                yield Deduction("broken-clue", (), _needed(ways, known, ways.every), clue)
                return
            for mark, mask in ways.allowing.items():
                if not mask & left and -mark not in known:
                    grounds = _needed(ways, known, mask)
                    if mark.holds:
                        crosses.setdefault(grounds, {})[-mark] = None
                    else:
                        yield Deduction("clue", (-mark,), grounds, clue)
        yield from (Deduction("clue", tuple(new), old, clue) for old, new in crosses.items())

    def easy_steps(
        self, grid: Triangle, clues: Collection[int] | None = None
    ) -> Iterator[Deduction]:
        """Ticks by the rules come first, then the clues, and then crosses from other blocks."""
        while True:
            check_limits()
            steps = [*grid.last_options(), *grid.carried_ticks()]
            for clue in self.scopes if clues is None else clues:
                steps += self.by_clue(grid, clue)[:1]
            if not (steps := steps or [*grid.carried_crosses()] or [*grid.overlaps()]):
                return
            yield (step := min(steps, key=effort))
            if not step.marks:
                return
            grid.apply(step)


def _needed(ways: Ways, known: tuple[Mark, ...], mask: int) -> tuple[Mark, ...]:
    """Marks that rule out these ways, with none to spare. A tick says more than its crosses."""
    grounds = list(known)
    for mark in sorted(known, key=lambda mark: mark.holds):
        if not mask & ways.left(fewer := [other for other in grounds if other != mark]):
            grounds = fewer
    return tuple(grounds)
