"""Wings and colouring: one of a few cells must hold a digit, so no cell that sees them all can."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from engine.limits import check_limits
from engine.sudoku.events import Deduction, elimination
from engine.sudoku.grid import Need, Position, bits, mask_of


def _with_marks(position: Position, count: int) -> int:
    return mask_of(cell for cell, marks in enumerate(position.marks) if marks.bit_count() == count)


def conjugate_pairs(position: Position, digit: int) -> Iterator[tuple[Need, int, int]]:
    """The units with just two places for the digit, and those places."""
    for unit, mask in position.shape.masks.items():
        if (places := position.places[digit] & mask).bit_count() == 2:
            first, second = bits(places)
            yield Need(*unit, digit), first, second


def wing(position: Position, technique: str, *, pivot_marks: int) -> Iterator[Deduction]:
    """The pincers are XZ and YZ; the pivot, which sees both, is XY or XYZ. It is the first need."""
    marks, peers, pairs = position.marks, position.shape.peers, _with_marks(position, 2)
    for pivot in bits(_with_marks(position, pivot_marks)):
        for first, second in combinations(bits(pairs & peers[pivot]), 2):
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
    for first, second in combinations(bits(_with_marks(position, 2)), 2):
        if marks[first] != marks[second] or peers[first] >> second & 1:
            continue
        low, high = bits(marks[first])
        for bridged, spare in ((low, high), (high, low)):
            if not (removed := position.within(peers[first] & peers[second], spare)):
                continue
            for need, a, b in conjugate_pairs(position, bridged):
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
        for needs, colours in _clusters(position, digit):
            seen = [0, 0]
            for side, cells in enumerate(colours):
                for cell in bits(cells):
                    seen[side] |= shape.peers[cell]
            sides = [tuple(position.within(cells, digit)) for cells in colours]
            for side in (0, 1):
                if twice := colours[side] & seen[side]:
                    cell = next(bits(twice))
                    unit = shape.shared(cell, next(bits(twice & shape.peers[cell])))[0]
                    both = sides[side], sides[1 - side]
                    removed = list(both[0])
                    yield Deduction(elimination(position, technique, removed, needs, (unit,), both))
            if removed := position.within(seen[0] & seen[1] & ~colours[0] & ~colours[1], digit):
                yield Deduction(elimination(position, technique, removed, needs, (), tuple(sides)))


def _clusters(position: Position, digit: int) -> Iterator[tuple[list[Need], list[int]]]:
    """Each group of cells joined by conjugate pairs: those pairs, and a mask for each colour."""
    partners: dict[int, list[tuple[Need, int]]] = {}
    for need, first, second in conjugate_pairs(position, digit):
        partners.setdefault(first, []).append((need, second))
        partners.setdefault(second, []).append((need, first))
    colour: dict[int, int] = {}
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
            yield needs, [mask_of(c for c in cluster if colour[c] == side) for side in (0, 1)]
