"""Wires of box-drawing characters, led round obstacles with few bends and crossings."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import pairwise

Cell = tuple[int, int]
Step = tuple[Cell, Cell]  # a cell, and the direction in which it is entered or left
UP, DOWN, LEFT, RIGHT = WAYS = (0, -1), (0, 1), (-1, 0), (1, 0)
BEND, CROSSING, CROWDING = 3, 10, 2  # in columns of wire; a row counts as two
_GLYPHS = dict(enumerate(" │││─╯╮┤─╰╭├─┴┬┼"))  # by a bit for each of WAYS


class Wiring:
    """The wires laid so far, and the room for more.

    Wires of one net may join. Those of two nets only cross, and the upright one is in front.
    """

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.solid: set[Cell] = set()
        self.reserved: dict[Cell, Hashable] = {}  # for one net
        self._links: dict[Cell, dict[Hashable, set[Cell]]] = {}

    def lay(self, net: Hashable, path: Sequence[Cell]) -> None:
        for a, b in pairwise(path):
            for here, there in ((a, b), (b, a)):
                way = there[0] - here[0], there[1] - here[1]
                self._links.setdefault(here, {}).setdefault(net, set()).add(way)

    def route(self, net: Hashable, starts: Iterable[Step], ends: Collection[Step]) -> int | None:
        """Lay the cheapest wire from a start, or from the net so far. Gives its cost."""
        own = (c for c, nets in self._links.items() if list(nets) == [net] and c not in self.solid)
        sources = [*starts, *((cell, way) for cell in own for way in WAYS)]
        (goal_x, goal_y), _ = next(iter(ends))

        def guess(cell: Cell) -> int:
            return abs(cell[0] - goal_x) + 2 * abs(cell[1] - goal_y)

        queue = [(guess(step[0]), 0, step, step) for step in sources]
        heapify(queue)
        before: dict[Step, Step] = {}
        while queue:
            _, cost, step, last = heappop(queue)
            if step in before:
                continue
            before[step] = last
            (x, y), way = step
            cell = x + way[0], y + way[1]
            if (cell, way) in ends:
                path = [cell, step[0]]
                while before[step] != step:
                    step = before[step]
                    path.append(step[0])
                self.lay(net, path)
                return cost
            for onward, extra in self._onward(net, cell, way):
                if (cell, onward) not in before:
                    heappush(
                        queue, (cost + extra + guess(cell), cost + extra, (cell, onward), step)
                    )
        return None

    def _onward(self, net: Hashable, cell: Cell, way: Cell) -> Iterator[tuple[Cell, int]]:
        x, y = cell
        inside = 0 <= x < self.width and 0 <= y < self.height
        if not inside or cell in self.solid or self.reserved.get(cell, net) != net:
            return
        sideways = {LEFT, RIGHT} if way[1] else {UP, DOWN}
        cost = 2 if way[1] else 1
        if way[1] and any(c in self._links or c in self.solid for c in ((x - 1, y), (x + 1, y))):
            cost += CROWDING
        if not (nets := self._links.get(cell)):
            yield way, cost
            yield from ((turn, cost + BEND) for turn in sorted(sideways))
        elif net not in nets and list(nets.values()) == [sideways]:
            yield way, cost + CROSSING

    def hangs(self, cell: Cell) -> bool:
        """Whether a wire goes down from it."""
        return any(DOWN in ways for ways in self._links.get(cell, {}).values())

    def strokes(self) -> Iterator[tuple[Cell, Hashable, str]]:
        for cell, nets in self._links.items():
            if cell not in self.solid:
                net = max(nets, key=lambda one: UP in nets[one])
                yield cell, net, _GLYPHS[sum(1 << WAYS.index(way) for way in nets[net])]
