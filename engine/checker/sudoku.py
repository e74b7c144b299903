"""Verifies a trace of Sudoku reasoning from the rules alone, with sets and brute force."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations, product
from math import isqrt

from engine.checker import require
from engine.events import Event
from engine.oracle import Oracle
from engine.sudoku import events
from engine.sudoku.grid import Need

Pair = tuple[int, int]  # a cell and a digit


class _Rules:
    def __init__(self, area: int) -> None:
        self.size = size = isqrt(area)
        self.height = isqrt(size)
        self.every = list(product(range(area), range(1, size + 1)))
        self.ways: dict[tuple[str, int, int], set[Pair]] = {}
        for pair in self.every:
            for need in self.needs(pair):
                self.ways.setdefault(need, set()).add(pair)

    def needs(self, pair: Pair) -> list[tuple[str, int, int]]:
        (cell, digit), width = pair, self.size // self.height
        row, column = divmod(cell, self.size)
        box = row - row % self.height + column // width
        return [
            ("cell", cell, 0),
            ("row", row, digit),
            ("column", column, digit),
            ("box", box, digit),
        ]

    def rivals(self, pair: Pair) -> set[Pair]:
        return set[Pair]().union(*(self.ways[need] for need in self.needs(pair))) - {pair}

    def can_meet(self, needs: Iterable[set[Pair]]) -> bool:
        """Whether one pair can be picked from each set with no two of them rivals."""
        stack = [list(needs)]
        while stack:
            if not (left := sorted(stack.pop(), key=len)):
                return True
            stack += [[ways - self.rivals(pick) for ways in left[1:]] for pick in left[0]]
        return False

    def solvable(self, givens: Iterable[Pair]) -> bool:
        symbol = {pair: number for number, pair in enumerate(self.every, 1)}
        oracle = Oracle([symbol[pair]] for pair in givens)
        for ways in self.ways.values():
            oracle.add([symbol[pair] for pair in ways])
            oracle.extend([-symbol[a], -symbol[b]] for a, b in combinations(ways, 2))
        return oracle.solve()


class _Replay:
    def __init__(self, givens: Sequence[int]) -> None:
        self.rules = _Rules(len(givens))
        self.given = {(cell, digit) for cell, digit in enumerate(givens) if digit}
        self.true = set(self.given)
        self.live = set(self.rules.every).difference(*map(self.rules.rivals, self.given))
        # For each open supposition: itself, and what is true and what is false under it.
        self.open: list[tuple[events.Supposed, set[Pair], set[Pair]]] = []
        self.refuted: set[Pair] = set()  # by the argument that has just closed

    def ways(self, need: Need) -> set[Pair]:
        return self.rules.ways[need] & self.live

    def step(self, event: Event) -> None:
        match event:
            case events.Placed(technique, candidate, need, removed):
                require(not self.open, "a digit is written under a supposition", event)
                require(self.ways(need) == {candidate}, "it is not the only way", event)
                require((technique == "naked-single") == (need.kind == "cell"), "misnamed", event)
                rivals = self.rules.rivals(candidate) & self.live
                require(set(removed) == rivals, "these are not its rivals", event)
                self.live -= rivals
                self.true.add(candidate)
            case events.Eliminated():
                self.eliminated(event)
            case events.Supposed(_, candidate, holds):
                true, false = self.open[-1][1:] if self.open else (set(), set())
                require(holds or not self.open, "a chain starts inside another argument", event)
                true, false = set(true), set(false)
                (true if holds else false).add(candidate)
                self.open.append((event, true, false))
            case events.Followed(candidate, need, losses):
                require(self.left(need, losses) == {candidate}, "it does not follow", event)
                self.open[-1][1].add(candidate)
            case events.Contradicted(supposition, need, losses):
                require(not self.left(need, losses), "there is no contradiction", event)
                supposed = self.open.pop()[0]
                require(supposed.holds and supposed.candidate == supposition, "not supposed", event)
                (self.open[-1][2] if self.open else self.refuted).add(supposition)
            case events.Solved():
                require(self.is_solution(self.true), "the grid is not solved")
            case events.Ambiguous(first, second):
                both = set(enumerate(first)), set(enumerate(second))
                require(first != second and all(map(self.is_solution, both)), "not two solutions")
            case events.Impossible(givens):
                clash, solvable = set[Pair](givens), self.rules.solvable
                require(clash <= self.given and not solvable(clash), "they do not clash", event)
                require(all(solvable(clash - {one}) for one in clash), "one is spare", event)

    def left(self, need: Need, losses: Sequence[events.Loss]) -> set[Pair]:
        require(self.open, "a link has no supposition", need)
        _, true, false = self.open[-1]
        for lost, cause in losses:
            ruled_out = lost in false if cause is None else cause in true & self.rules.rivals(lost)
            require(ruled_out, "nothing rules it out", lost)
        return self.ways(need) - {loss.candidate for loss in losses}

    def eliminated(self, event: events.Eliminated) -> None:
        ways = [self.ways(need) for need in event.needs]
        require(set(event.pattern) == set().union(*ways), "the pattern is incomplete", event)
        require(event.removed and set(event.removed) <= self.live, "it removes nothing", event)
        for removed in event.removed:
            rivals = self.rules.rivals(removed)
            if self.refuted:
                sound = removed in self.refuted
            elif self.open:
                supposed, true, _ = self.open[0]
                sound = not supposed.holds and supposed.candidate in rivals and bool(true & rivals)
                require(len(self.open) == 1, "a supposition is still open", event)
            else:
                sound = not self.rules.can_meet(options - rivals for options in ways)
            require(sound, f"{event.technique} does not rule it out", removed)
        self.live -= set(event.removed)
        self.open, self.refuted = [], set()

    def is_solution(self, pairs: set[Pair]) -> bool:
        return self.given <= pairs and all(len(pairs & w) == 1 for w in self.rules.ways.values())


def check(givens: Sequence[int], trace: Iterable[Event]) -> None:
    """Raises BadStep."""
    replay, ended = _Replay(givens), False
    for event in trace:
        require(not ended, "a step comes after the conclusion", event)
        replay.step(event)
        ended = event.final
    require(ended, "the trace has no conclusion")
