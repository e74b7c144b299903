"""Minesweeper: each number says that exactly k of the n covered squares round it are mines."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import comb
from typing import NamedTuple, TypeAlias

from engine.wumpus.counting import Among, weigh
from engine.wumpus.grid import Grid, Square
from engine.wumpus.knowledge import Count, Fact, at, signed

Numbers: TypeAlias = Mapping[Square, int]  # the open squares
Proved: TypeAlias = Mapping[Square, bool]  # covered squares known to be mines, or known not to be


@dataclass(frozen=True)
class Minefield:
    """A Minesweeper board as it starts, with the mines if their places are known."""

    grid: Grid
    shown: tuple[tuple[Square, int], ...]  # the numbers open at the start
    total: int | None
    mines: frozenset[Square] | None = None  # None for a position, where nothing can be opened

    def uncover(self, squares: Iterable[Square], numbers: Numbers) -> dict[Square, int]:
        """The numbers that opening these safe squares shows. A zero opens all round it."""
        assert self.mines is not None
        found: dict[Square, int] = {}
        queue = list(squares)
        for square in queue:
            if square not in numbers and square not in found:
                around = self.grid.around(square)
                found[square] = sum(near in self.mines for near in around)
                queue += () if found[square] else around
        return found

    def is_cleared(self, numbers: Numbers) -> bool:
        return self.mines is not None and len(numbers) + len(self.mines) == len(self.grid.squares)


class Need(NamedTuple):
    """The number in `square` still needs this many mines among these undecided squares."""

    square: Square
    mines: int
    among: tuple[Square, ...]


class MineDeduction(NamedTuple):
    """Squares proved safe or mined, with the numbers that prove it."""

    rule: str  # satisfied, full, pair, several or total
    safe: tuple[Square, ...]
    mines: tuple[Square, ...]
    needs: tuple[Need, ...]
    unfound: int = 0  # for the rule "total": how many mines had not been found


def needs(grid: Grid, numbers: Numbers, proved: Proved) -> list[Need]:
    """Numbers that are met and have nothing left to decide are left out."""
    found = []
    for square, number in numbers.items():
        covered = [near for near in grid.around(square) if near not in numbers]
        among = tuple(near for near in covered if near not in proved)
        missing = number - sum(proved.get(near, False) for near in covered)
        if among or missing:
            found.append(Need(square, missing, among))
    return found


def by_one_number(open_: Iterable[Need]) -> Iterator[MineDeduction]:
    """What single numbers settle: those with no mine left to find, or no square to spare."""
    for need in open_:
        if need.among and not need.mines:
            yield MineDeduction("satisfied", need.among, (), (need,))
        elif need.among and need.mines == len(need.among):
            yield MineDeduction("full", (), need.among, (need,))


def by_two_numbers(open_: list[Need]) -> Iterator[MineDeduction]:
    """The first needs so many more mines than the second that its own squares must supply them."""
    for first in open_:
        for second in open_:
            if 0 < first.square.distance(second.square) <= 4:
                own = tuple(square for square in first.among if square not in second.among)
                other = tuple(square for square in second.among if square not in first.among)
                overlap = len(own) < len(first.among)
                if overlap and (own or other) and first.mines - second.mines == len(own):
                    yield MineDeduction("pair", other, own, (first, second))


def supposing(open_: Sequence[Need], proved: Proved) -> tuple[list[MineDeduction], Need | None]:
    """What single numbers make of a supposition, and the need that it breaks, if they find one."""
    known, steps = dict(proved), list[MineDeduction]()
    while True:
        left = [
            Need(
                square,
                count - sum(known.get(near, False) for near in among),
                tuple(near for near in among if near not in known),
            )
            for square, count, among in open_
        ]
        broken = next((need for need in left if not 0 <= need.mines <= len(need.among)), None)
        if broken or not (step := next(by_one_number(left), None)):
            return steps, broken
        known |= verdicts(step)
        steps.append(step)


def verdicts(deduction: MineDeduction) -> dict[Square, bool]:
    """Each square that the deduction settles, with True for a mine."""
    return dict.fromkeys(deduction.safe, False) | dict.fromkeys(deduction.mines, True)


def _exactly(kind: str, count: int, region: tuple[Square, ...], square: Square | None) -> Fact:
    return Fact(kind, Count(tuple(at("M", s).name for s in region), count, count), square, region)


def need_fact(need: Need) -> Fact:
    return _exactly("number", need.mines, need.among, need.square)


def total_fact(grid: Grid, numbers: Numbers, total: int) -> Fact:
    return _exactly("total", total, tuple(s for s in grid.squares if s not in numbers), None)


def open_fact(square: Square) -> Fact:
    return Fact("open", signed(at("M", square), False), square, (square,))


class Odds(NamedTuple):
    """How many layouts of mines fit the numbers, and each square's chance of a mine."""

    layouts: int  # 0 if the numbers contradict each other
    chances: dict[Square, Fraction]  # of a mine in each undecided square


def odds(grid: Grid, numbers: Numbers, proved: Proved, total: int | None) -> Odds:
    """Every layout that fits the numbers, and the total if it is known, is as likely as any."""
    constraints = [Among(n.among, n.mines, n.mines) for n in needs(grid, numbers, proved)]
    edge = {square for constraint in constraints for square in constraint.squares}
    rest = [s for s in grid.squares if s not in numbers and s not in proved and s not in edge]
    # With a mine weighing 2^width, digit k of a weight counts the layouts with k mines on the edge.
    width = len(edge) + 1
    weight, weights = weigh(constraints, 1 if total is None else 1 << width, 1)
    left = (total or 0) - sum(proved.values())

    def layouts(packed: int, spare: int, mines: int) -> int:
        if total is None:
            return packed << spare
        counts = range(min(mines, len(edge)) + 1)
        return sum((packed >> k * width) % (1 << width) * comb(spare, mines - k) for k in counts)

    if not (every := layouts(weight, len(rest), left)):
        return Odds(0, {})
    chances = {s: Fraction(layouts(w, len(rest), left), every) for s, w in sorted(weights.items())}
    if rest:
        chances |= dict.fromkeys(rest, Fraction(layouts(weight, len(rest) - 1, left - 1), every))
    return Odds(every, chances)
