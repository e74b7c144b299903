"""Alternating chains: if one end is false the other is true, so what clashes with both goes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

from engine.limits import check_limits
from engine.sudoku.events import Deduction, Followed, Link, Loss, Supposed, elimination
from engine.sudoku.grid import Candidate, Need, Position, bits, mask_of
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
        needs = []
        if strength != "units":
            needs += [Need("cell", c) for c, m in enumerate(position.marks) if m.bit_count() == 2]
        if strength != "cells":
            needs += [n for d in position.shape.digits for n, _, _ in conjugate_pairs(position, d)]
        self.strong: dict[int, dict[int, Need]] = {}
        for need in needs:
            first, second = (digit * shape.area + cell for cell, digit in position.options(need))
            self.strong.setdefault(first, {}).setdefault(second, need)
            self.strong.setdefault(second, {}).setdefault(first, need)
        self.linked = mask_of(self.strong)
        self.rivals: dict[int, int] = {}
        for n in self.strong:
            cell, digit = self.candidate(n)
            self.rivals[n] = (position.places[digit] & shape.peers[cell]) << digit * shape.area
            if strength == "both":
                others = bits(position.marks[cell] ^ 1 << digit)
                self.rivals[n] |= mask_of(other * shape.area + cell for other in others)

    def candidate(self, number: int) -> Candidate:
        digit, cell = divmod(number, self.position.shape.area)
        return Candidate(cell, digit)

    def next_links(self, links: list[_Reached], ruled_out: int) -> tuple[list[_Reached], int]:
        further = []
        for link in links:
            fresh = self.rivals[link.true] & self.linked & ~ruled_out
            ruled_out |= fresh
            for false in bits(fresh):
                further += [_Reached(false, *way, link) for way in self.strong[false].items()]
        return further, ruled_out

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
    """Shortest first: a breadth-first search from every start, all advancing together."""
    graph = _Graph(position, strength)
    searches = {
        start: ([_Reached(start, *way, None) for way in ways.items()], 1 << start)
        for start, ways in sorted(graph.strong.items())
    }
    while searches:
        for start, (links, ruled_out) in list(searches.items()):
            check_limits()
            links, _ = searches[start] = graph.next_links(links, ruled_out)
            if not links:
                del searches[start]
            for link in links:
                if link.true != start and (both := graph.rivals[start] & graph.rivals[link.true]):
                    yield graph.deduction(technique, start, link, both)
