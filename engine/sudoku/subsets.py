"""Singles, locked candidates, subsets and fish: k needs that between them take up k places."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import combinations
from operator import and_, itemgetter
from typing import NamedTuple

from engine.limits import check_limits
from engine.masks import mask_of
from engine.sudoku.events import Deduction, Placed, elimination
from engine.sudoku.grid import Candidate, Need, Position, Shape, Unit, listed

# A step changes few digits and few units, so what was found in the others is kept.
REMEMBERED = 1024


def single(position: Position, candidate: Candidate, need: Need) -> Deduction:
    """Place the candidate, as the last way to meet the need."""
    technique = "naked-single" if need.kind == "cell" else "hidden-single"
    return Deduction(Placed(technique, candidate, need, tuple(position.rivals(candidate))))


def single_for(position: Position, candidate: Candidate) -> Deduction | None:
    """The single that places this candidate, if there is one."""
    for need in position.shape.needs_of(candidate):
        if position.options(need) == [candidate]:
            return single(position, candidate, need)
    return None


def naked_singles(position: Position, technique: str) -> Iterator[Deduction]:
    counts, cell = bytes(map(int.bit_count, position.marks)), -1
    while (cell := counts.find(1, cell + 1)) >= 0:
        yield single(position, position.inside(cell)[0], Need("cell", cell))


class _Pattern(NamedTuple):
    """Each base unit needs the digit inside the cover units, so it leaves the cells `lost`."""

    bases: tuple[Unit, ...]
    covers: tuple[Unit, ...]
    lost: int

    def deduction(self, position: Position, technique: str, digit: int) -> Deduction:
        removed, needs = position.within(self.lost, digit), [Need(*u, digit) for u in self.bases]
        return Deduction(elimination(position, technique, removed, needs, self.covers))


def hidden_singles(position: Position, technique: str) -> Iterator[Deduction]:
    shape = position.shape
    found = [
        (order, digit, unit)
        for digit in shape.digits
        for order, unit, _ in narrow_units(shape, position.places[digit], 1)
    ]
    for _, digit, unit in sorted(found):
        (candidate,) = position.within(shape.masks[unit], digit)
        yield single(position, candidate, Need(*unit, digit))


@lru_cache(REMEMBERED)
def narrow_units(shape: Shape, places: int, count: int) -> list[tuple[int, Unit, int]]:
    """The units that hold just `count` of the places: each one's order, itself and those places."""
    return [
        (order, unit, places & mask)
        for order, (unit, mask) in enumerate(shape.masks.items())
        if (places & mask).bit_count() == count
    ]


def locked(position: Position, technique: str, *, in_box: bool) -> Iterator[Deduction]:
    """Pointing starts from a box, claiming from a line."""
    found = [
        (order, digit, pattern)
        for digit in position.shape.digits
        for order, pattern in _locks(position.shape, position.places[digit], in_box)
    ]
    for _, digit, pattern in sorted(found, key=itemgetter(0, 1)):
        yield pattern.deduction(position, technique, digit)


@lru_cache(REMEMBERED)
def _locks(shape: Shape, places: int, in_box: bool) -> list[tuple[int, _Pattern]]:
    found = []
    for order, (unit, mask) in enumerate(shape.masks.items()):
        if (unit.kind == "box") == in_box and (left := places & mask):
            units = shape.units_of[left.bit_length() - 1]
            for other in units[1:] if in_box else units[:1]:
                taken = shape.masks[other]
                if not left & ~taken and (lost := places & taken & ~mask):
                    found.append((order, _Pattern((unit,), (other,), lost)))
    return found


@lru_cache(REMEMBERED)
def _tight(masks: tuple[int, ...], size: int) -> list[tuple[tuple[int, ...], int]]:
    """Each `size` positions whose masks have only `size` bits between them, with those bits."""
    few = [key for key, mask in enumerate(masks) if 2 <= mask.bit_count() <= size]
    if len(few) < size:
        return []
    check_limits()
    found = []
    for keys in combinations(few, size):
        union = 0
        for key in keys:
            union |= masks[key]
        if union.bit_count() == size:
            found.append((keys, union))
    return found


def naked(position: Position, technique: str, *, size: int) -> Iterator[Deduction]:
    """Naked subsets: `size` cells of a unit that have only `size` digits between them."""
    shape = position.shape
    for members in shape.cells.values():
        for keys, digits in _tight(itemgetter(*members)(position.marks), size):
            cells = [members[key] for key in keys]
            seen = reduce(and_, map(shape.peers.__getitem__, cells))
            if removed := [c for digit in listed(digits) for c in position.within(seen, digit)]:
                units = [
                    unit
                    for unit in shape.shared(cells[0], cells[-1])
                    if all(shape.masks[unit] >> cell & 1 for cell in cells)
                ]
                needs = [Need("cell", cell) for cell in cells]
                touched = mask_of(cell for cell, _ in removed)
                enough = [unit for unit in units if not touched & ~shape.masks[unit]][:1]
                yield Deduction(
                    elimination(position, technique, removed, needs, tuple(enough or units))
                )


def hidden(position: Position, technique: str, *, size: int) -> Iterator[Deduction]:
    """Hidden subsets: `size` digits that have only `size` places in a unit."""
    for unit, members in position.shape.cells.items():
        for digits, keys in _hidden(itemgetter(*members)(position.marks), size):
            others = ~mask_of(digits)
            removed = [c for key in listed(keys) for c in position.inside(members[key], others)]
            needs = [Need(*unit, digit) for digit in digits]
            yield Deduction(elimination(position, technique, removed, needs, (unit,)))


@lru_cache(REMEMBERED)
def _hidden(marks: tuple[int, ...], size: int) -> list[tuple[tuple[int, ...], int]]:
    """Of one unit: digits that have only as many places, where other digits stand too."""
    return [
        (digits, keys)
        for digits, keys in _tight(_transposed(marks), size)
        if any(marks[key] & ~mask_of(digits) for key in listed(keys))
    ]


@lru_cache(REMEMBERED)
def _transposed(masks: tuple[int, ...]) -> tuple[int, ...]:
    """For each bit, the positions of the masks that have it."""
    across = [0] * (len(masks) + 1)
    for key, mask in enumerate(masks):
        for bit in listed(mask):
            across[bit] |= 1 << key
    return tuple(across)


def fish(position: Position, technique: str, *, size: int) -> Iterator[Deduction]:
    """X-wings and larger: `size` lines whose places for a digit lie on `size` crossing lines."""
    for digit in position.shape.digits:
        for pattern in _fish(position.shape, position.places[digit], size):
            yield pattern.deduction(position, technique, digit)


@lru_cache(REMEMBERED)
def _fish(shape: Shape, places: int, size: int) -> list[_Pattern]:
    n, found = shape.size, []
    by_row = tuple([places >> start & (1 << n) - 1 for start in range(0, shape.area, n)])
    units = list(shape.cells)
    rows, columns = units[n : 2 * n], units[2 * n :]
    for along, across, options in ((rows, columns, by_row), (columns, rows, _transposed(by_row))):
        for lines, crossed in _tight(options, size):
            bases, covers = [along[i] for i in lines], [across[i] for i in listed(crossed)]
            own, taken = (sum(map(shape.masks.__getitem__, us)) for us in (bases, covers))
            if lost := places & taken & ~own:
                found.append(_Pattern(tuple(bases), tuple(covers), lost))
    return found
