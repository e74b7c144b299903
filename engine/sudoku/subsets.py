"""Singles, locked candidates, subsets and fish: k needs that between them take up k places."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import reduce
from itertools import combinations
from operator import and_, or_

from engine.limits import check_limits
from engine.sudoku.events import Deduction, Placed, elimination
from engine.sudoku.grid import Candidate, Need, Position, Unit, bits, mask_of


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
    for cell, marks in enumerate(position.marks):
        if marks.bit_count() == 1:
            yield single(position, Candidate(cell, marks.bit_length() - 1), Need("cell", cell))


def hidden_singles(position: Position, technique: str) -> Iterator[Deduction]:
    for unit, mask in position.shape.masks.items():
        for digit, places in enumerate(position.places):
            if (left := places & mask).bit_count() == 1:
                yield single(position, Candidate(left.bit_length() - 1, digit), Need(*unit, digit))


def locked(position: Position, technique: str, *, in_box: bool) -> Iterator[Deduction]:
    """Pointing starts from a box, claiming from a line."""
    shape = position.shape
    for unit, mask in shape.masks.items():
        if (unit.kind == "box") != in_box:
            continue
        for digit, places in enumerate(position.places):
            if not (left := places & mask):
                continue
            for other in shape.units_of[left.bit_length() - 1]:
                taken = shape.masks[other]
                if (other.kind == "box") != in_box and not left & ~taken and places & taken & ~mask:
                    removed, needs = position.within(taken & ~mask, digit), [Need(*unit, digit)]
                    yield Deduction(elimination(position, technique, removed, needs, (other,)))


def _tight(options: Mapping[int, int], size: int) -> Iterator[tuple[tuple[int, ...], int]]:
    """Each `size` keys whose masks have only `size` bits between them, with those bits."""
    check_limits()
    few = [key for key, mask in options.items() if 2 <= mask.bit_count() <= size]
    for keys in combinations(few, size):
        union = 0
        for key in keys:
            union |= options[key]
        if union.bit_count() == size:
            yield keys, union


def naked(position: Position, technique: str, *, size: int) -> Iterator[Deduction]:
    """Naked subsets: `size` cells of a unit that have only `size` digits between them."""
    shape = position.shape
    for members in shape.cells.values():
        for cells, digits in _tight({cell: position.marks[cell] for cell in members}, size):
            seen = reduce(and_, (shape.peers[cell] for cell in cells))
            if removed := [c for digit in bits(digits) for c in position.within(seen, digit)]:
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
    for unit, mask in position.shape.masks.items():
        places = {digit: position.places[digit] & mask for digit in position.shape.digits}
        for digits, cells in _tight(places, size):
            others = ~mask_of(digits)
            removed = [
                Candidate(c, d) for c in bits(cells) for d in bits(position.marks[c] & others)
            ]
            if removed:
                needs = [Need(*unit, digit) for digit in digits]
                yield Deduction(elimination(position, technique, removed, needs, (unit,)))


def fish(position: Position, technique: str, *, size: int) -> Iterator[Deduction]:
    """X-wings and larger: `size` lines whose places for a digit lie on `size` crossing lines."""
    shape, n = position.shape, position.shape.size
    rows, columns = ([Unit(kind, i) for i in range(n)] for kind in ("row", "column"))
    for digit in shape.digits:
        by_row, by_column = dict.fromkeys(range(n), 0), dict.fromkeys(range(n), 0)
        for row, column in (divmod(cell, n) for cell in bits(position.places[digit])):
            by_row[row] |= 1 << column
            by_column[column] |= 1 << row
        for along, across, options in ((rows, columns, by_row), (columns, rows, by_column)):
            for lines, crossed in _tight(options, size):
                bases, covers = [along[i] for i in lines], [across[i] for i in bits(crossed)]
                own, taken = (reduce(or_, (shape.masks[u] for u in us)) for us in (bases, covers))
                if removed := position.within(taken & ~own, digit):
                    needs = [Need(*unit, digit) for unit in bases]
                    yield Deduction(elimination(position, technique, removed, needs, tuple(covers)))
