"""Exact weighted model counting for k-of-n constraints along a frontier.

Squares are taken in an order that keeps few constraints open at a time, and partial worlds that
have put the same numbers into the open constraints are merged.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from engine.limits import Refused, check_limits
from engine.wumpus.grid import Square

MAX_STATES = 400_000
Tallies: TypeAlias = tuple[tuple[int, int], ...]  # open constraint, hazards placed in it so far


class Among(NamedTuple):
    """A constraint: from `least` to `most` of these squares hold a hazard."""

    squares: tuple[Square, ...]
    least: int
    most: int


def weigh(constraints: Sequence[Among], yes: int, no: int) -> tuple[int, dict[Square, int]]:
    """The weight of all models, and of those with a hazard in each square.

    A model weighs the product of `yes` for each hazard and `no` for each empty square.
    """
    if any(not c.least <= len(c.squares) or c.most < 0 for c in constraints):
        return 0, {}
    touching: dict[Square, list[int]] = {}
    for number, constraint in enumerate(constraints):
        for square in constraint.squares:
            touching.setdefault(square, []).append(number)
    left = [len(constraint.squares) for constraint in constraints]
    forward: Counter[Tallies] = Counter({(): 1})
    layers = []
    states = 0
    for square in _order(constraints, touching):
        for number in touching[square]:
            left[number] -= 1
        moves = []
        following: Counter[Tallies] = Counter()
        for tallies, weight in forward.items():
            check_limits()
            for hazard in (0, 1):
                after = _place(tallies, hazard, touching[square], constraints, left)
                if after is not None:
                    moves.append((tallies, hazard, after))
                    following[after] += weight * (yes if hazard else no)
        if (states := states + len(following)) > MAX_STATES:
            cause = f"counting the possible worlds passes the limit of {MAX_STATES:,} cases"
            raise Refused(cause, "Use a position with fewer scattered clues.")
        layers.append((square, forward, moves))
        forward = following
    backward: Counter[Tallies] = Counter({(): 1})
    marginals = dict.fromkeys(touching, 0)
    for square, before, moves in reversed(layers):
        check_limits()
        earlier: Counter[Tallies] = Counter()
        for tallies, hazard, after in moves:
            weight = backward[after] * (yes if hazard else no)
            earlier[tallies] += weight
            if hazard:
                marginals[square] += before[tallies] * weight
        backward = earlier
    return forward[()], marginals


def _place(
    tallies: Tallies, hazard: int, touched: list[int], constraints: Sequence[Among], left: list[int]
) -> Tallies | None:
    placed = dict(tallies)
    for number in touched:
        _, least, most = constraints[number]
        count = placed.pop(number, 0) + hazard
        if count > most or count + left[number] < least:
            return None
        if left[number]:
            # Once the upper bound is out of reach, hazards beyond the lower one change nothing.
            placed[number] = min(count, least) if count + left[number] <= most else count
    return tuple(sorted(placed.items()))


def _order(constraints: Sequence[Among], touching: dict[Square, list[int]]) -> list[Square]:
    order: dict[Square, None] = {}
    for first in sorted(touching):
        queue = deque([first])
        while queue:
            if (square := queue.popleft()) not in order:
                order[square] = None
                queue += [s for number in touching[square] for s in constraints[number].squares]
    return list(order)
