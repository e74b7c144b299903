"""Min-conflicts in linear memory: a count of queens on each line replaces the constraints.

Events number columns and rows from 1, and the board from 0.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from random import Random

from engine.csp.local.events import GaveUp, Restarted, Satisfied, Started
from engine.events import Decision, Event, Run, Steps
from engine.limits import check_limits

DRAWS = 250  # random rows tried for a safe square before the whole column is weighed
PATIENCE = 600  # steps with no new low before a restart
BATCHES, LARGEST_BATCH = 8, 2_500


class Filled(Event):
    """The greedy start has placed the queens of these further columns."""

    first: int
    rows: Sequence[int]
    conflicts: int
    attacked: tuple[int, ...]  # columns


class Repaired(Decision):
    """An attacked queen takes a least attacked row of its column, which may be its own."""

    column: int
    old: int
    new: int
    before: tuple[int, ...]  # the columns of its attackers
    after: tuple[int, ...]
    histogram: tuple[int, ...]  # how many rows have 0, 1, 2, and 3 or more attackers
    conflicts: int
    attacked: tuple[int, ...]


class Board:
    """Queens, one to a column, with a count of those on each row and diagonal."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.rows = array("i")
        # Lines are numbered: the rows, then the falling diagonals, then the rising ones.
        self.counts = bytearray(5 * size)
        self.owners = array("i", bytes(20 * size))  # the xor of the columns on each line
        self.suspects: dict[int, None] = {}  # every attacked queen is among these
        self.conflicts = 0

    def lines(self, column: int, row: int) -> tuple[int, int, int]:
        return row, 2 * self.size + row - column, 3 * self.size + row + column

    def put(self, column: int, row: int) -> None:
        counts, owners = self.counts, self.owners
        for line in self.lines(column, row):
            if counts[line]:
                self.conflicts += counts[line]
                self.suspects[column] = None
                if counts[line] == 1:
                    self.suspects[owners[line]] = None
            counts[line] += 1
            owners[line] ^= column

    def lift(self, column: int) -> None:
        for line in self.lines(column, self.rows[column]):
            self.counts[line] -= 1
            self.owners[line] ^= column
            self.conflicts -= self.counts[line]

    def attacked(self) -> list[int]:
        found = [
            column
            for column in self.suspects
            if any(self.counts[line] > 1 for line in self.lines(column, self.rows[column]))
        ]
        self.suspects = dict.fromkeys(found)
        return found

    def attackers(self, column: int) -> tuple[int, ...]:
        row = self.rows[column]
        return _from_one(
            [
                x
                for x in self.suspects
                if x != column and abs(self.rows[x] - row) in (0, abs(x - column))
            ]
        )

    def weigh(self, column: int) -> bytes:
        """The attackers of each row of an empty column.

        Three runs of bytes are added as huge integers. A queen only ever goes to a least
        attacked square, so no count comes near a carry.
        """
        runs = (self.counts[start : start + self.size] for start in self.lines(column, 0))
        return sum(int.from_bytes(run, "little") for run in runs).to_bytes(self.size, "little")


def min_conflicts(size: int, max_steps: int, run: Run) -> Steps[Sequence[int] | None]:
    """The rows, from 1, or None if the steps ran out."""
    stats, random = run.stats, run.random
    stats.update(assignments=0, checks=0, steps=0, restarts=0)
    while True:
        board = Board(size)
        yield from _greedy(board, run)
        fewest, stale = board.conflicts, 0
        while board.conflicts and stats["steps"] < max_steps and stale < PATIENCE:
            check_limits()
            column = random.choice(board.attacked())
            old, before = board.rows[column], board.attackers(column)
            board.lift(column)
            weights = board.weigh(column)
            board.rows[column] = new = _lightest(weights, random)
            board.put(column, new)
            stats.update(assignments=int(new != old), checks=size, steps=1)
            fewest, stale = (
                (board.conflicts, 0) if board.conflicts < fewest else (fewest, stale + 1)
            )
            if run.watching:
                few = [weights.count(attackers) for attackers in range(3)]
                histogram, after = (*few, size - sum(few)), board.attackers(column)
                left = board.conflicts, _from_one(board.attacked())
                yield Repaired(column + 1, old + 1, new + 1, before, after, histogram, *left)
        if not board.conflicts or stats["steps"] >= max_steps:
            break
        stats["restarts"] += 1
        if run.watching:
            yield Restarted("no-progress")
    if run.watching:
        yield GaveUp(stats["steps"]) if board.conflicts else Satisfied()
    return None if board.conflicts else array("i", (row + 1 for row in board.rows))


def _greedy(board: Board, run: Run) -> Iterator[Event]:
    """Each column in turn takes a least attacked row; nearly always a few draws find a safe one."""
    size, counts, draw = board.size, board.counts, run.random.random
    rows, owners = board.rows, board.owners
    empty = array("i", range(size))  # the rows with no queen
    batch = min(-(-size // BATCHES), LARGEST_BATCH)
    for first in range(0, size, batch):
        check_limits()
        checks = 0
        for column in range(first, min(size, first + batch)):
            falling, rising = 2 * size - column, 3 * size + column
            for _ in range(DRAWS):
                checks += 1
                row = empty[place := int(draw() * len(empty))]
                if not (counts[falling + row] or counts[rising + row]):
                    break
            else:
                checks += size
                row = _lightest(board.weigh(column), run.random)
                place = -1 if counts[row] else empty.index(row)
            if place >= 0:
                empty[place] = empty[-1]
                empty.pop()
            rows.append(row)
            down, up = falling + row, rising + row
            if place < 0 or counts[down] or counts[up]:
                board.put(column, row)
            else:  # what `put` comes to on a safe square, without the cost of a call
                counts[row] = counts[down] = counts[up] = 1
                owners[row] = owners[down] = owners[up] = column
        run.stats.update(assignments=len(board.rows) - first, checks=checks)
        if run.watching:
            yield Filled(
                first + 1, _from_one(rows[first:]), board.conflicts, _from_one(board.attacked())
            )
    if run.watching:
        yield Started(board.conflicts)


def _lightest(weights: bytes, random: Random) -> int:
    """One of the least attacked rows, each as likely as any other."""
    least = next(weight for weight in range(256) if weight in weights)
    ties = weights.count(least)
    if ties * ties > len(weights):
        while weights[row := random.randrange(len(weights))] != least:
            pass
        return row
    row = -1
    for _ in range(random.randint(1, ties)):
        row = weights.index(least, row + 1)
    return row


def _from_one(numbers: Sequence[int]) -> tuple[int, ...]:
    return tuple(number + 1 for number in numbers)
