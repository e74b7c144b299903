"""Reasoning on any grid of ticks and crosses: easy steps, and failing those a supposition."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Generic, TypeAlias, TypeVar

from engine.csp.problem import CSP
from engine.csp.reasons import Explainer
from engine.zebra.grid import Deduction, Mark, Marks
from engine.zebra.puzzle import Zebra

G = TypeVar("G", bound=Marks)
Effort: TypeAlias = tuple[bool, bool, int, bool]
_REMEMBERED = 50_000  # positions of single clues and categories
_STRIDE = 10  # easy steps that each supposition takes in its turn


class Deducer(ABC, Generic[G]):
    """Finds the next step on a grid.

    A kind of grid supplies the easy steps, and the hard ones are built from those.
    """

    breadth: int | None = None  # how many suppositions are followed side by side

    def __init__(self, puzzle: Zebra, csp: CSP | None = None) -> None:
        """`csp` is the puzzle's own, perhaps with givens added: those count as clues."""
        self.puzzle, self.csp = puzzle, csp or puzzle.csp()
        self.scopes = {
            n: clue.scope for n, clue in enumerate(self.csp.constraints) if n not in puzzle.rules
        }
        self._known: dict[object, list[Deduction]] = {}

    @abstractmethod
    def start(self) -> G: ...

    @abstractmethod
    def follows(self, mark: Mark) -> bool:
        """Whether it holds in every solution."""

    @abstractmethod
    def spent(self, grid: G, clue: int) -> bool:
        """Whether the clue holds however the grid is finished, and so has no more to give."""

    @abstractmethod
    def by_rules(self, grid: G, mark: Mark) -> list[Deduction]:
        """Steps that need no clue, among them all that give this mark."""

    @abstractmethod
    def by_clue(self, grid: G, clue: int) -> list[Deduction]: ...

    @abstractmethod
    def easy_steps(self, grid: G, clues: Collection[int] | None = None) -> Iterator[Deduction]:
        """A contradiction if one is in sight, or else the deduction with the smallest reason.

        Each is applied to the grid when the next is asked for. A contradiction is the last.
        """

    def explain(self, csp: CSP, background: Collection[int]) -> Explainer:
        return Explainer(csp, background)

    @cached_property
    def explainer(self) -> Explainer:
        return self.explain(self.csp, self.puzzle.rules)

    @cached_property
    def clash(self) -> list[int]:
        """Clues that cannot all hold, if there is no solution."""
        conflict = self.explainer.conflict()
        return conflict.constraints if conflict else []

    def remembered(self, key: object, find: Callable[[], Iterator[Deduction]]) -> list[Deduction]:
        """Easiest first. Suppositions meet the same few rows of the grid again and again."""
        if (found := self._known.get(key)) is None:
            if len(self._known) > _REMEMBERED:
                self._known.clear()
            found = self._known[key] = sorted(dict.fromkeys(find()), key=effort)
        return found

    def easiest(self, grid: G) -> Deduction | None:
        return next(self.easy_steps(grid), None)

    def chain(self, grid: G, mark: Mark, clues: Collection[int]) -> tuple[Deduction, ...]:
        """The easy steps by which these clues give the mark, if they do."""
        after = grid.copy()
        for _ in self.easy_steps(after, clues):
            if mark in after:
                break
        return _support(grid, after, [mark])[0] if mark in after else ()

    def shortest_refutation(self, grid: G, marks: Sequence[Mark]) -> Deduction | None:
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

    def next_step(self, grid: G) -> Deduction | None:
        """None when nothing more follows."""
        if (step := self.easiest(grid)) or grid.full:
            return step
        false = [mark for mark in grid.undecided() if self.follows(-mark)]
        if not false:
            return None
        return self.shortest_refutation(grid, false[: self.breadth]) or self._by_cases(
            grid, false[0]
        )

    def _by_cases(self, grid: G, mark: Mark) -> Deduction:
        """Refute an impossible mark with suppositions inside suppositions."""
        stack = [(grid, mark)]
        grid = _supposing(grid, mark)
        while True:
            step = self.easiest(grid)
            if step is None:
                marks = grid.undecided()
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


def effort(step: Deduction) -> Effort:
    """A key that sorts the easiest deduction first, and a contradiction before any other."""
    return bool(step.marks), *step.size


def _supposing(grid: G, mark: Mark) -> G:
    after = grid.copy()
    after.apply(Deduction("supposed", (mark,)))
    return after


def _support(
    before: G, after: G, goals: Sequence[Mark]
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


def _refutation(before: G, mark: Mark, after: G, contradiction: Deduction) -> Deduction:
    steps, grounds = _support(before, after, [mark, *contradiction.grounds])
    return Deduction("refuted", (-mark,), grounds, None, (*steps, contradiction))
