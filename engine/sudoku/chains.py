"""Alternating chains: if one end is false the other is true, so what clashes with both goes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from itertools import count, islice
from operator import or_
from typing import Literal, NamedTuple

from engine.limits import check_limits
from engine.masks import bits
from engine.sudoku.events import Deduction, Followed, Link, Loss, Supposed, elimination
from engine.sudoku.grid import Candidate, Need, Position, listed
from engine.sudoku.wings import conjugate_pairs

Strength = Literal["units", "cells", "both"]  # where the strong links may lie


class _Reached(NamedTuple):
    """`true` holds because `false` does not, which the link before has ruled out."""

    false: int
    true: int
    need: Need
    before: _Reached | None


class _Graph:
    """Candidates are numbered digit by digit. A strong link is a need with two candidates."""

    def __init__(self, position: Position, strength: Strength) -> None:
        self.position, shape = position, position.shape
        area, places, marks = shape.area, position.places, position.marks
        links: list[tuple[Need, int, int]] = []
        if strength != "units":
            for cell, both in enumerate(marks):
                if both.bit_count() == 2:
                    low, high = listed(both)
                    links.append((shape.needs[cell], low * area + cell, high * area + cell))
        for digit in shape.digits if strength != "cells" else ():
            pairs = conjugate_pairs(shape, digit, places[digit])
            links += [(need, digit * area + a, digit * area + b) for need, a, b in pairs]
        self.strong: dict[int, dict[int, Need]] = {}
        for need, first, second in links:
            self.strong.setdefault(first, {}).setdefault(second, need)
            self.strong.setdefault(second, {}).setdefault(first, need)
        linked = [0] * len(places)  # for each digit, the cells where it has a strong link
        for n in self.strong:
            linked[n // area] |= 1 << n % area
        self.rivals: dict[int, int] = {}
        self.weak: dict[int, list[int]] = {}  # the rivals that a chain can go on from
        for n in sorted(self.strong):
            digit, cell = divmod(n, area)
            start, peers = n - cell, shape.peers[cell]
            rivals = (places[digit] & peers) << start
            weak = [start + peer for peer in listed(linked[digit] & peers)]
            if strength == "both":
                for other in listed(marks[cell] ^ 1 << digit):
                    rivals |= 1 << other * area + cell
                    if linked[other] >> cell & 1:
                        weak.append(other * area + cell)
                weak.sort()
            self.rivals[n], self.weak[n] = rivals, weak

    def candidate(self, number: int) -> Candidate:
        digit, cell = divmod(number, self.position.shape.area)
        return Candidate(cell, digit)

    def hopeful(self) -> Iterator[list[int]]:
        """For chains of two strong links, then three and so on: the starts that may remove a mark.

        It works out what each start rules out if it is false, for all the starts at once, which is
        far less work than finding the chains.
        """
        rivals, strong = self.rivals, self.strong
        ruled_out = {n: reduce(or_, map(rivals.__getitem__, strong[n])) for n in rivals}
        onward = {n: [far for true in strong[n] for far in self.weak[true]] for n in rivals}
        before = None
        while ruled_out != before:
            check_limits()
            before, ruled_out = ruled_out, {}
            for n, own in before.items():
                for far in onward[n]:
                    own |= before[far]
                ruled_out[n] = own
            yield [n for n, own in ruled_out.items() if own & rivals[n]]

    def search(self, start: int) -> Iterator[list[_Reached]]:
        """Breadth first: the ends of the chains of two strong links, then three and so on."""
        links, seen = [_Reached(start, *way, None) for way in self.strong[start].items()], {start}
        while links:
            further = []
            for link in links:
                for false in self.weak[link.true]:
                    if false not in seen:
                        seen.add(false)
                        further += [_Reached(false, *w, link) for w in self.strong[false].items()]
            yield (links := further)

    def deduction(self, technique: str, start: int, last: _Reached, removed: int) -> Deduction:
        named, path = self.candidate, [last]
        while path[-1].before:
            path.append(path[-1].before)
        links: list[Link] = [Supposed(technique, named(start), False)]
        for false, true, need, before in reversed(path):
            loss = Loss(named(false), named(before.true) if before else None)
            links.append(Followed(named(true), need, (loss,)))
        step = elimination(
            self.position,
            technique,
            [named(n) for n in bits(removed)],
            [link.need for link in reversed(path)],
            sides=((named(start),), (named(last.true),)),
        )
        return Deduction(step, tuple(links))


def chains(position: Position, technique: str, *, strength: Strength) -> Iterator[Deduction]:
    """Shortest first: a search from every hopeful start, all advancing together."""
    graph = _Graph(position, strength)
    searches: dict[int, Iterator[list[_Reached]]] = {}
    hopeful, starts = graph.hopeful(), list[int]()
    for length in count():
        if (more := next(hopeful, None)) is not None:
            starts = more
        going = more is not None
        for start in starts:
            check_limits()
            if start not in searches:
                searches[start] = islice(graph.search(start), length, None)
            for link in next(searches[start], ()):
                going = True
                if link.true != start and (both := graph.rivals[start] & graph.rivals[link.true]):
                    yield graph.deduction(technique, start, link, both)
        if not going:
            return
