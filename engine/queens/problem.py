"""Queen Qi stands in column i, and its value is its row. Both count from 1."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations
from operator import add, sub

from engine.csp.problem import CSP, Candidates, Constraint, Value
from engine.limits import Refused

MAX_PAIRWISE = 200


class NoAttack(Constraint):
    """Two queens share no row and no diagonal."""

    def __init__(self, left: int, right: int) -> None:
        super().__init__((f"Q{left}", f"Q{right}"), f"Q{left} does not attack Q{right}")
        self.distance = right - left

    def holds(self, values: Sequence[Value]) -> bool:
        return abs(int(values[0]) - int(values[1])) not in (0, self.distance)

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        """A queen attacks at most three squares of another column."""
        rows, others = candidates[position], candidates[1 - position]
        if len(others) > 3:
            return rows
        hit = [{int(row) + step * self.distance for step in (-1, 0, 1)} for row in others]
        lost = set.intersection(*hit) if hit else set(rows)
        return [row for row in rows if row not in lost]


def queens(size: int) -> CSP:
    if size > MAX_PAIRWISE:
        cause = (
            "this needs a constraint for each pair of queens, and the limit for "
            f"that is {MAX_PAIRWISE} queens"
        )
        raise Refused(cause, "Use a smaller board, or plain --algorithm min-conflicts.")
    rows = range(1, size + 1)
    pairs = tuple(NoAttack(*pair) for pair in combinations(rows, 2))
    return CSP({f"Q{column}": rows for column in rows}, pairs)


def is_placement(rows: Sequence[int]) -> bool:
    """Whether these rows, column by column, solve the puzzle. It takes linear time."""
    size = len(rows)
    columns = range(size)
    return sorted(rows) == list(range(1, size + 1)) and all(
        len(set(map(slope, rows, columns))) == size for slope in (add, sub)
    )
