"""Where the symbols, arcs and wires of an AND-OR graph go.

Each symbol stands a layer above its premises. Under it is an arc for each of its rules, whose
legs reach down to the premises. Only a rule that closes a loop has a leg that comes from above.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from random import Random
from typing import NamedTuple

from tutor.draw.text import cells
from tutor.draw.wires import LEFT, RIGHT, UP, Cell, Step, Wiring

MARGIN = 5  # columns kept on each side for wires that go round
SPREAD = 4  # half the width of an arc
TRIED = 60  # a graph with this many legs gets one placement, and a smaller one several


class Arc(NamedTuple):
    """A rule in the AND-OR graph: the joint between its premises and its head."""

    number: int  # of its rule
    premises: tuple[str, ...]
    head: str

    @property
    def reach(self) -> int:
        """Columns that its bar takes on each side of the middle."""
        return max(0, len(self.premises) - 3)


@dataclass
class Figure:
    """An AND-OR graph laid out, with the cells of its symbols, arcs and wires."""

    symbols: dict[str, Cell]  # the middle of each name
    arcs: dict[Arc, Cell]
    arrows: dict[Arc, list[Cell]]  # from the arc to its head; the last cell is the tip
    wiring: Wiring  # a premise's legs are the net of its name


def extent(symbol: str) -> range:
    """The columns of a name, a space before it and a sign after it, from its middle."""
    return range(-(cells(symbol) // 2) - 1, (cells(symbol) + 1) // 2 + 2)


def layers(arcs: Sequence[Arc], symbols: Sequence[str]) -> dict[str, int]:
    """Earlier arcs have the first claim to point upwards."""
    under: dict[str, set[str]] = {symbol: set() for symbol in symbols}
    for _, premises, head in arcs:
        for premise in premises:
            if premise != head and head not in under[premise]:
                for symbol in [s for s in symbols if s == head or head in under[s]]:
                    under[symbol] |= {premise, *under[premise]}
    layer: dict[str, int] = {}
    for symbol in sorted(symbols, key=lambda s: len(under[s])):
        layer[symbol] = max((layer[other] + 1 for other in under[symbol]), default=0)
    for symbol in (s for s in symbols if not under[s]):
        layer[symbol] = min((layer[s] - 1 for s in symbols if symbol in under[s]), default=0)
    return layer


@lru_cache(maxsize=16)
def figure(arcs: tuple[Arc, ...], symbols: tuple[str, ...], wide: bool) -> Figure | None:
    """None if the wires cannot be laid."""
    placing = _Placing(arcs, layers(arcs, symbols))
    tries = min(6, max(1, TRIED // (1 + sum(len(arc.premises) for arc in arcs))))
    columns = [placing.columns(Random(seed)) for seed in range(tries)]
    for rows, stretch in ((3, 1 + wide), (4, 1 + wide), (6, 2)):
        found = [wired for x in columns if (wired := _wired(placing, x, rows, stretch))]
        if found:
            return min(found, key=lambda wired: wired[0])[1]
    return None


class _Placing:
    def __init__(self, arcs: Sequence[Arc], layer: Mapping[str, int]) -> None:
        self.arcs, self.layer = arcs, layer
        self.into = {symbol: [arc for arc in arcs if arc.head == symbol] for symbol in layer}
        self.offsets = {symbol: self._offsets(symbol) for symbol in layer}
        self.half = {
            s: max([extent(s).stop, *(self.offsets[s][-1] + a.reach + 3 for a in self.into[s])])
            for s in layer
        }

    def _offsets(self, symbol: str) -> list[int]:
        """Of its arcs, from its middle."""
        count = len(self.into[symbol])
        pitch = 2 * max((arc.reach for arc in self.into[symbol]), default=0) + 8
        first = max(extent(symbol).stop + 1, pitch if count % 2 else pitch // 2)
        right = [first + n * pitch for n in range(count // 2)]
        return [*(-x for x in reversed(right)), *[0] * (count % 2), *right]

    def under(self, head: str, x: Mapping[str, int]) -> Iterator[tuple[Arc, int]]:
        """Its arcs with their columns, each on the side of its premises."""
        arcs = sorted(self.into[head], key=lambda a: sum(x[p] for p in a.premises) / len(a[1]))
        return zip(arcs, (x[head] + offset for offset in self.offsets[head]), strict=True)

    def _strain(self, head: str, x: Mapping[str, int]) -> float:
        strain = 0.0
        for arc, middle in self.under(head, x):
            for n, column in enumerate(sorted(x[premise] for premise in arc.premises)):
                off = abs(column - middle - (2 * n + 1 - len(arc.premises)) * SPREAD)
                strain += off + off * off / 20
        return strain

    def columns(self, random: Random) -> dict[str, int]:
        """Hill climbing: a symbol moves, and pushes aside those that it lands on."""
        names = list(self.layer)
        rows = {n: [s for s in names if self.layer[s] == n] for n in self.layer.values()}
        x = {name: random.randrange(-8, 9) for name in names}
        for row in rows.values():
            self._part(row, x)
        strain = {head: self._strain(head, x) for head in names}
        for _ in range(min(1500, 60 * len(names))):
            name, trial = random.choice(names), dict(x)
            row = rows[self.layer[name]]
            trial[name] += random.choice((-9, -4, -2, -1, 1, 2, 4, 9))
            if random.random() < 0.25:
                other = random.choice(row)
                trial[name], trial[other] = x[other], x[name]
            self._part(row, trial)
            moved = {s for s in row if trial[s] != x[s]}
            felt = moved | {arc.head for arc in self.arcs if moved.intersection(arc.premises)}
            new = {head: self._strain(head, trial) for head in names if head in felt}
            wider = _span(trial) - _span(x)
            if sum(new[head] - strain[head] for head in new) + wider / 2 <= 0:
                x, strain = trial, strain | new
        return x

    def _part(self, row: list[str], x: dict[str, int]) -> None:
        for left, right in combinations(sorted(row, key=x.__getitem__), 2):
            x[right] = max(x[right], x[left] + self.half[left] + self.half[right])


def _span(x: Mapping[str, int]) -> int:
    return max(x.values()) - min(x.values())


def _wired(
    placing: _Placing, columns: Mapping[str, int], rows: int, stretch: int
) -> tuple[int, Figure] | None:
    """With the cost of its wires."""
    left = min(stretch * column - placing.half[s] for s, column in columns.items()) - MARGIN
    x = {symbol: stretch * column - left for symbol, column in columns.items()}
    top, slack = max(placing.layer.values()), rows - 2
    at = {symbol: (x[symbol], slack + rows * (top - n)) for symbol, n in placing.layer.items()}
    wiring = Wiring(max(x[s] + placing.half[s] for s in x) + MARGIN, rows * top + 2 * slack + 4)
    drawn = Figure(at, {}, {}, wiring)
    legs: list[tuple[str, list[Step]]] = []
    for head, (middle, y) in at.items():
        wiring.solid.update((middle + n, y) for n in extent(head))
        for arc, column in placing.under(head, x):
            drawn.arcs[arc] = column, y + 2
            drawn.arrows[arc] = arrow = _arrow(head, middle, column, y)
            wiring.lay(("into", head), [drawn.arcs[arc], *arrow])
            wiring.solid.update((column + n, y + 2) for n in range(-arc.reach, arc.reach + 1))
            wiring.solid.add(arrow[-1])
            wiring.reserved |= dict.fromkeys(arrow, ("into", head))
            premises = sorted(arc.premises, key=x.__getitem__)
            legs += zip(premises, _sockets(arc, column, y + 2), strict=True)
    for premise, (((column, y), way), *others) in legs:
        if not others:
            wiring.reserved[column - way[0], y - way[1]] = premise
    total = 0
    for premise, ends in sorted(legs, key=lambda leg: abs(at[leg[0]][1] - leg[1][0][0][1] - 1)):
        (middle, y), span = at[premise], extent(premise)
        starts = [((middle + n, y), UP) for n in span[1:-2]]
        starts += [((middle + span[0], y), LEFT), ((middle + span[-1], y), RIGHT)]
        if (cost := wiring.route(premise, starts, ends)) is None:
            return None
        total += cost
    return total, drawn


def _arrow(head: str, middle: int, column: int, y: int) -> list[Cell]:
    if column == middle:
        return [(column, y + 1)]
    span, step = extent(head), 1 if column < middle else -1
    edge = middle + (span[0] if column < middle else span[-1])
    return [(column, y + 1), *((n, y) for n in range(column, edge, step))]


def _sockets(arc: Arc, x: int, y: int) -> list[list[Step]]:
    """From left to right, the ways in which each leg may meet the arc."""
    if len(arc.premises) == 1:
        return [[((x, y), way) for way in (UP, LEFT, RIGHT)]]
    inner = [[((x - arc.reach + 2 * n, y), UP)] for n in range(len(arc.premises) - 2)]
    return [[((x - arc.reach, y), RIGHT)], *inner, [((x + arc.reach, y), LEFT)]]
