"""Every placement, with a bit for each attacked row, which no general search can match."""

from __future__ import annotations

from collections.abc import Iterator

from engine.events import Run
from engine.limits import Refused, check_limits

MAX_COUNTED = 16
LARGEST_LISTED = 13  # 14 queens have 365,596 solutions, more than any listing may hold
Chain = tuple[int, "Chain"] | None  # a queen's row as a mask, and the queens to its left


def _placements(size: int, first: int, run: Run) -> Iterator[Chain]:
    """Those whose first queen is in this row, from 0."""
    full, placed = (1 << size) - 1, 0
    rows, falling, rising = 1 << first, 2 << first, 1 << first >> 1
    chain: Chain = (rows, None)
    free = full & ~(rows | falling | rising)
    stack: list[tuple[int, int, int, int, Chain]] = []  # where other rows are still to be tried
    while True:
        placed += 1
        if not free:
            if rows == full:
                yield chain
            if not stack:
                break
            if not placed & 0xFFF:
                check_limits()
            free, rows, falling, rising, chain = stack.pop()
        row = free & -free
        if free != row:
            stack.append((free ^ row, rows, falling, rising, chain))
        rows, falling, rising = rows | row, (falling | row) << 1, (rising | row) >> 1
        chain, free = (row, chain), full & ~(rows | falling | rising)
    run.stats["assignments"] += placed


def count_placements(size: int, run: Run) -> int:
    """Turning the board upside down gives the other half of the solutions."""
    if size > MAX_COUNTED:
        cause = f"the limit for counting every solution is {MAX_COUNTED} queens"
        raise Refused(cause, "Use a smaller board, or ask for one solution.")
    return sum(
        1 if 2 * first + 1 == size else 2
        for first in range((size + 1) // 2)
        for _ in _placements(size, first, run)
    )


def require_few_placements(size: int) -> None:
    if size > LARGEST_LISTED:
        cause = f"the limit for listing every solution is {LARGEST_LISTED} queens"
        raise Refused(cause, f"Use a smaller board, or --count for up to {MAX_COUNTED}.")


def list_placements(size: int, run: Run) -> list[tuple[int, ...]]:
    """Each as the rows of its queens, from 1, in ascending order."""
    require_few_placements(size)
    found = set()
    for first in range((size + 1) // 2):
        for chain in _placements(size, first, run):
            rows = []
            while chain:
                row, chain = chain
                rows.append(row.bit_length())
            found.add(tuple(rows[::-1]))
            found.add(tuple([size + 1 - row for row in rows[::-1]]))
    return sorted(found)
