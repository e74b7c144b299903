"""Sets of assignments known to have no solution."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence

from engine.csp.propagation import Store

MAX_NOGOODS = 5_000  # the oldest are forgotten, so that an endless search stays small
Nogood = tuple[tuple[int, int], ...]  # variables, each with its value as a mask


class Nogoods:
    """The no-goods learned so far, to tell when an assignment would complete one."""

    def __init__(self) -> None:
        self._by_member: dict[tuple[int, int], deque[Nogood]] = {}
        self._by_age: deque[Nogood] = deque()

    def learn(self, members: Sequence[tuple[int, int]]) -> None:
        nogood = tuple(members)
        self._by_age.append(nogood)
        for member in nogood:
            self._by_member.setdefault(member, deque()).append(nogood)
        if len(self._by_age) > MAX_NOGOODS:
            for member in self._by_age.popleft():
                self._by_member[member].popleft()

    def completed_by(self, variable: int, value: int, store: Store) -> list[int] | None:
        """The other variables of a no-good that this assignment would complete."""
        domains, depth = store.domains, store.depth
        for nogood in self._by_member.get((variable, value), ()):
            if all(x == variable or (depth[x] >= 0 and domains[x] == v) for x, v in nogood):
                return [x for x, _ in nogood if x != variable]
        return None
