"""A position, with the step behind every digit and every lost mark."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from engine.sudoku.events import Contradicted, Deduction, Eliminated, Link, Placed, Supposed
from engine.sudoku.grid import Candidate, Grid, Need, Position, shape_of


class LedgerEntry(NamedTuple):
    """A step that was taken, with its argument and the position before it."""

    step: Placed | Eliminated
    links: tuple[Link, ...]
    before: Position  # never changed

    @property
    def needs(self) -> tuple[Need, ...]:
        return (self.step.need,) if isinstance(self.step, Placed) else self.step.needs

    def absent(self) -> list[Candidate]:
        """The candidates of empty cells that the step relies on being gone."""
        before = self.before
        options = (option for need in self.needs for option in before.shape.options(need))
        return [c for c in dict.fromkeys(options) if not before.grid[c.cell] and c not in before]


class Ledger:
    """A position that remembers which step placed each digit and removed each mark."""

    def __init__(self, start: Position) -> None:
        self.givens: Grid = tuple(start.grid)
        self.position = start
        # What the student wrote or removed with no technique at hand has no entry.
        self.placed: dict[int, LedgerEntry] = {}
        self.eliminated: dict[Candidate, LedgerEntry] = {}
        self.used: Counter[str] = Counter()
        self.last: LedgerEntry | None = None

    def copy(self) -> Ledger:
        other = Ledger(self.position)
        other.givens, other.used, other.last = self.givens, self.used.copy(), self.last
        other.placed, other.eliminated = self.placed.copy(), self.eliminated.copy()
        return other

    def enter(self, deduction: Deduction) -> None:
        step = deduction.step
        self.last = LedgerEntry(step, deduction.links, self.position)
        deduction.apply(self.fresh())
        self.used[step.technique] += 1
        if isinstance(step, Placed):
            self.placed[step.candidate.cell] = self.last
        else:
            self.eliminated.update(dict.fromkeys(step.removed, self.last))

    def fresh(self) -> Position:
        """The position, to be changed. Entries and copies share the one it replaces."""
        self.position = self.position.copy()
        return self.position


def blockers(
    givens: Grid, grid: list[int], absent: Iterable[Candidate]
) -> tuple[dict[int, list[Candidate]], list[Candidate]]:
    """Few written digits that rule out the candidates, givens first; and what none rules out."""
    shape, left = shape_of(grid), list(absent)
    by_digit: dict[int, list[Candidate]] = {}
    for candidate in left:
        by_digit.setdefault(candidate.digit, []).append(candidate)
    sees: dict[int, list[Candidate]] = {}
    for cell, digit in enumerate(grid):
        if digit in by_digit:
            sees[cell] = [c for c in by_digit[digit] if shape.peers[cell] >> c.cell & 1]
    chosen: dict[int, list[Candidate]] = {}
    while sees := {cell: seen for cell, seen in sees.items() if seen}:
        best = max(sees, key=lambda cell: (bool(givens[cell]), len(sees[cell])))
        taken = chosen[best] = sees[best]
        left = [c for c in left if c not in taken]
        sees = {cell: [c for c in seen if c not in taken] for cell, seen in sees.items()}
    return chosen, left


def depths(links: Sequence[Link]) -> list[int]:
    """How many suppositions are open after each link."""
    found = [0]
    for link in links:
        found.append(found[-1] + isinstance(link, Supposed) - isinstance(link, Contradicted))
    return found[1:]
