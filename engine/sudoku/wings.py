"""Wings and colouring: one of a few cells must hold a digit, so no cell that sees them all can."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

from engine.limits import check_limits
from engine.masks import mask_of
from engine.sudoku.events import Deduction, elimination
from engine.sudoku.grid import Need, Position, Shape, listed
from engine.sudoku.subsets import REMEMBERED, narrow_units


def _with_marks(position: Position, count: int) -> int:
    return sum([1 << n for n, marks in enumerate(position.marks) if marks.bit_count() == count])


@lru_cache(REMEMBERED)
def conjugate_pairs(shape: Shape, digit: int, places: int) -> list[tuple[Need, int, int]]:
    """The units with just two places for the digit, and those places."""
    return [
        (Need(*unit, digit), (pair & -pair).bit_length() - 1, pair.bit_length() - 1)
        for _, unit, pair in narrow_units(shape, places, 2)
    ]


def wing(position: Position, technique: str, *, pivot_marks: int) -> Iterator[Deduction]:
    """The pincers are XZ and YZ; the pivot, which sees both, is XY or XYZ. It is the first need."""
    marks, peers, pairs = position.marks, position.shape.peers, _with_marks(position, 2)
    for pivot in listed(_with_marks(position, pivot_marks)):
        near = [cell for cell in listed(pairs & peers[pivot]) if marks[cell] & marks[pivot]]
        for first, second in combinations(near, 2):
            common = marks[first] & marks[second]
            wanted = marks[first] ^ marks[second] | (common if pivot_marks == 3 else 0)
            if common.bit_count() != 1 or marks[pivot] != wanted:
                continue
            seen = peers[first] & peers[second] & (peers[pivot] if pivot_marks == 3 else -1)
            if removed := position.within(seen, common.bit_length() - 1):
                needs = [Need("cell", cell) for cell in (pivot, first, second)]
                yield Deduction(elimination(position, technique, removed, needs))


def w_wing(position: Position, technique: str) -> Iterator[Deduction]:
    """Two cells XY, and a unit whose two places for X see one each. The unit is the first need."""
    marks, peers = position.marks, position.shape.peers
    for first, second in combinations(listed(_with_marks(position, 2)), 2):
        if marks[first] != marks[second] or peers[first] >> second & 1:
            continue
        low, high = listed(marks[first])
        for bridged, spare in ((low, high), (high, low)):
            if not (removed := position.within(peers[first] & peers[second], spare)):
                continue
            for need, a, b in conjugate_pairs(position.shape, bridged, position.places[bridged]):
                for near, far in ((first, second), (second, first)):
                    if peers[near] >> a & 1 and peers[far] >> b & 1:
                        needs = [need, Need("cell", near), Need("cell", far)]
                        yield Deduction(elimination(position, technique, removed, needs))


def colouring(position: Position, technique: str) -> Iterator[Deduction]:
    """The two ends of a conjugate pair take opposite colours, and one colour is the truth.

    If two cells of the first colour see each other, `units` names where, and that colour goes.
    """
    shape = position.shape
    for digit in shape.digits:
        check_limits()
        for needs, colours in _clusters(shape, digit, position.places[digit]):
            seen = [0, 0]
            for side, cells in enumerate(colours):
                for cell in listed(cells):
                    seen[side] |= shape.peers[cell]
            sides = [tuple(position.within(cells, digit)) for cells in colours]
            for side in (0, 1):
                if twice := colours[side] & seen[side]:
                    cell = listed(twice)[0]
                    unit = shape.shared(cell, listed(twice & shape.peers[cell])[0])[0]
                    both = sides[side], sides[1 - side]
                    removed = list(both[0])
                    yield Deduction(elimination(position, technique, removed, needs, (unit,), both))
            if removed := position.within(seen[0] & seen[1] & ~colours[0] & ~colours[1], digit):
                yield Deduction(elimination(position, technique, removed, needs, (), tuple(sides)))


@lru_cache(REMEMBERED)
def _clusters(shape: Shape, digit: int, places: int) -> list[tuple[list[Need], list[int]]]:
    """Each group of cells joined by conjugate pairs: those pairs, and a mask for each colour."""
    partners: dict[int, list[tuple[Need, int]]] = {}
    for need, first, second in conjugate_pairs(shape, digit, places):
        partners.setdefault(first, []).append((need, second))
        partners.setdefault(second, []).append((need, first))
    colour: dict[int, int] = {}
    found = []
    for start in sorted(partners):
        if start in colour:
            continue
        colour[start], cluster, needs = 0, [start], []
        for cell in cluster:
            for need, other in partners[cell]:
                if other not in colour:
                    colour[other] = 1 - colour[cell]
                    cluster.append(other)
                    needs.append(need)
        if len(cluster) > 2:
            sides = [mask_of(c for c in cluster if colour[c] == side) for side in (0, 1)]
            found.append((needs, sides))
    return found
