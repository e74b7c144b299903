"""Counting placements with a bit for each attacked row, which no general search can match."""

from __future__ import annotations

from engine.events import Run
from engine.limits import Refused, check_limits

MAX_COUNTED = 16


def count_placements(size: int, run: Run) -> int:
    if size > MAX_COUNTED:
        cause = f"the limit for counting every solution is {MAX_COUNTED} queens"
        raise Refused(cause, "Use a smaller board, or ask for one solution.")
    full, total = (1 << size) - 1, 0
    for first in range((size + 1) // 2):
        # Turning the board upside down gives the solutions of the opposite row.
        mirrors = 1 if 2 * first + 1 == size else 2
        stack, placed = [(1 << first, 2 << first, 1 << first >> 1)], 0
        while stack:
            rows, falling, rising = stack.pop()
            placed += 1
            if not placed & 0x3FFF:
                check_limits()
            if rows == full:
                total += mirrors
            free = full & ~(rows | falling | rising)
            while free:
                row = free & -free
                free ^= row
                stack.append((rows | row, (falling | row) << 1, (rising | row) >> 1))
        run.stats["assignments"] += placed
    return total
