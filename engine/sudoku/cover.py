"""Sudoku as exact cover, with a whole position packed into one integer.

Each need has a field: a bit for each candidate that could meet it, under a flag that is set while
the need is open. Subtracting one from every open field at once clears its lowest bit, or borrows
its flag if it is empty. So a few operations find every single and every contradiction.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, cached_property

from engine.events import Run
from engine.limits import check_limits
from engine.masks import bits, mask_of
from engine.sudoku.grid import Candidate, Grid, Position, Shape, filled

BROKEN = -1  # in place of a state: some need cannot be met
COMPARED = 8  # two-way needs that are compared before branching


class _Survivors(dict[int, int]):
    """For a candidate's bit, the bits that stay when it is placed. Large grids use few of them."""

    def __init__(self, cover: Cover) -> None:
        self.cover = cover
        self.lost: dict[int, int] = {}  # by field: its flag, and every bit of its candidates

    def __missing__(self, bit: int) -> int:
        cover, lost = self.cover, 0
        own = cover.bits[cover.candidate[bit]]
        for field in (position // cover.stride for position in own):
            if field not in self.lost:
                start, flag = field * cover.stride, (field + 1) * cover.stride - 1
                every = (b for c in cover.candidate[start:flag] for b in cover.bits[c])
                self.lost[field] = mask_of([flag, *every])
            lost |= self.lost[field]
        self.update(dict.fromkeys(own, cover.empty ^ lost))
        return self[bit]


class Cover:
    """The bit masks for exact cover on one shape of grid, and the search over them."""

    def __init__(self, shape: Shape) -> None:
        self.shape, self.stride = shape, shape.size + 1
        self.candidate: list[Candidate] = []  # by bit
        self.bits: dict[Candidate, list[int]] = {}
        for need in shape.needs:
            for option in shape.options(need):
                self.bits.setdefault(option, []).append(len(self.candidate))
                self.candidate.append(option)
            self.candidate.append(Candidate(0, 0))  # the flag
        self.empty = (1 << len(self.candidate)) - 1
        self.flags = self.empty // ((1 << self.stride) - 1) << shape.size
        self.cells = ~self.flags & (1 << shape.area * self.stride) - 1  # each candidate once
        self.survivors = _Survivors(self)

    def place(self, state: int, candidates: Iterable[Candidate]) -> int:
        for candidate in candidates:
            bit = self.bits[candidate][0]
            if state == BROKEN or not state & 1 << bit:
                return BROKEN
            state &= self.survivors[bit]
        return state

    def remove(self, state: int, candidates: Iterable[Candidate]) -> int:
        if state == BROKEN:
            return state
        return state & ~mask_of(bit for candidate in candidates for bit in self.bits[candidate])

    def pack(self, position: Position) -> int:
        return self.remove(self.start(tuple(position.grid)), position.eliminated())

    def propagate(self, state: int, placed: list[int], most: int = 1 << 20) -> int:
        """Place singles until there are none, or over `most`, adding their bits to `placed`.

        The result is the new state, which is 0 when solved.
        """
        flags, size, survivors = self.flags, self.shape.size, self.survivors
        while state > 0 and len(placed) <= most:
            open_ = state & flags
            ones = open_ >> size
            less = state - ones
            if less & flags != open_:
                return BROKEN
            alone = open_ ^ ((state & less) - ones) & flags
            if not alone:
                break
            singles = state & (alone - (alone >> size))
            while singles:
                bit = singles.bit_length() - 1
                placed.append(bit)
                state &= survivors[bit]
                singles &= state
        return state

    @cached_property
    def _crossings(self) -> list[tuple[int, dict[int, int]]]:
        """For each place where a box can cross a line: the bits outside the crossing, in every
        field at once, and by flag, the bits that stay if that need lies wholly within it."""
        shape, lines = self.shape, self.shape.box_height + self.shape.box_width
        outside, survivors = [self.empty] * lines, [dict[int, int]() for _ in range(lines)]
        for field, need in enumerate(shape.needs[shape.area :], shape.area):
            start, cells = field * self.stride, shape.cells[need.unit]
            own = shape.masks[need.unit]
            crossing = (
                mask
                for unit, mask in shape.masks.items()
                if mask & own and (unit.kind == "box") != (need.kind == "box")
            )
            for n, mask in enumerate(crossing):
                outside[n] ^= mask_of(i for i, c in enumerate(cells) if mask >> c & 1) << start
                rest = (Candidate(cell, need.digit) for cell in bits(mask & ~own))
                survivors[n][start + shape.size] = self.remove(self.empty, rest)
        return list(zip(outside, survivors, strict=True))

    def lock(self, state: int) -> int:
        """Pointing and claiming, once over."""
        before, open_ = state, state & self.flags
        ones = open_ >> self.shape.size
        for outside, survivors in self._crossings:
            locked = open_ ^ ((before & outside) - ones) & self.flags
            while locked:
                flag = locked.bit_length() - 1
                locked ^= 1 << flag
                state &= survivors[flag]
        return state

    def narrowest(self, state: int) -> int:
        """The bits of the needs that have the fewest candidates."""
        open_ = state & self.flags
        ones, rest, found = open_ >> self.shape.size, state, 0
        while not found:
            less = rest - ones
            found = open_ ^ less & self.flags
            rest &= less
        return state & (found - (found >> self.shape.size))

    def branches(self, state: int) -> list[tuple[int, int]]:
        """The ways to meet one need, as bit and state: a narrow need whose ways remove the most."""
        choices, survivors, stride = self.narrowest(state), self.survivors, self.stride
        best: list[tuple[int, int]] = []
        fewest = 0
        for _ in range(COMPARED):
            if not choices:
                break
            start = (choices.bit_length() - 1) // stride * stride
            field = state >> start & (1 << stride - 1) - 1
            ways, left = [], 0
            while field:
                offset = field.bit_length() - 1
                field ^= 1 << offset
                after = state & survivors[start + offset]
                ways.append((start + offset, after))
                left += after.bit_count()
                choices &= after
            if not best or left < fewest:
                best, fewest = ways, left
        return best

    def search(self, state: int, run: Run, patience: int) -> Iterator[list[int] | None]:
        """Each way to finish, as the bits placed, in a list that is reused.

        If `patience` guesses find no solution at all, it gives up and yields None.
        """
        placed: list[int] = []
        stack: list[tuple[int, int, int]] = []
        while True:
            state = self.propagate(state, placed)
            # Locking costs more than it saves, except where no other branch is waiting.
            while state > 0 and not stack and (locked := self.lock(state)) != state:
                state = self.propagate(locked, placed)
            if not state:
                patience = -1
                yield placed
            elif not patience:
                yield None
                return
            elif state != BROKEN:
                check_limits()
                patience -= 1
                run.stats["guesses"] += 1
                stack += [(len(placed), bit, after) for bit, after in self.branches(state)]
            if not stack:
                return
            depth, bit, state = stack.pop()
            placed[depth:] = [bit]

    def start(self, givens: Grid) -> int:
        return self.place(self.empty, filled(givens))

    def written(self, givens: Grid, placed: Iterable[int]) -> Grid:
        grid = list(givens)
        for bit in placed:
            cell, grid[cell] = self.candidate[bit]
        return tuple(grid)


@cache
def cover_of(shape: Shape) -> Cover:
    return Cover(shape)
