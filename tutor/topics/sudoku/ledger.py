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
        grid, marks, shape = self.before.grid, self.before.marks, self.before.shape
        options = dict.fromkeys([option for need in self.needs for option in shape.options(need)])
        return [c for c in options if not grid[c.cell] and not marks[c.cell] >> c.digit & 1]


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
    peers, left = shape_of(grid).peers, list(absent)
    open_: dict[int, int] = {}  # for each digit, the cells where it is still to be ruled out
    for cell, digit in left:
        open_[digit] = open_.get(digit, 0) | 1 << cell
    seeing = [(c, d) for c, d in enumerate(grid) if d in open_ and peers[c] & open_[d]]
    chosen: dict[int, list[Candidate]] = {}
    while seeing:
        ranks = [(givens[c] > 0, (peers[c] & open_[d]).bit_count()) for c, d in seeing]
        best, digit = seeing[ranks.index(max(ranks))]
        taken = peers[best] & open_[digit]
        chosen[best] = [c for c in left if c.digit == digit and taken >> c.cell & 1]
        open_[digit] ^= taken
        seeing = [(c, d) for c, d in seeing if peers[c] & open_[d]]
    return chosen, [c for c in left if open_[c.digit] >> c.cell & 1]


def depths(links: Sequence[Link]) -> list[int]:
    """How many suppositions are open after each link."""
    found = [0]
    for link in links:
        found.append(found[-1] + isinstance(link, Supposed) - isinstance(link, Contradicted))
    return found[1:]
