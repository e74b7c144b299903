"""VSIDS: decide on the symbol that took part in the most recent conflicts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from heapq import heapify, heappop, heappush

from engine.sat.watched import Literal

DECAY = 0.95


class Activity:
    """Each symbol's VSIDS score.

    The bump grows, which has the effect of decaying every activity.

    Each unassigned symbol is on the heap with its present score. Stale entries are skipped.
    """

    def __init__(self, variables: int, symbols: Sequence[int]) -> None:
        self.symbols = symbols
        self.score = [0.0] * (variables + 1)
        self.phase: list[Literal | None] = [None] * (variables + 1)  # the one that was last true
        self.bump_size = 1.0
        self._rebuild()

    def _rebuild(self) -> None:
        self._heap = [(-self.score[symbol], symbol) for symbol in self.symbols]
        heapify(self._heap)
        self._queued = [True] * len(self.score)

    def bump(self, literals: Iterable[Literal]) -> None:
        """These must be assigned, so that `release` queues them again."""
        if self.bump_size > 1e100:
            self.score = [score / self.bump_size for score in self.score]
            self.bump_size = 1.0
            self._rebuild()
        self.bump_size /= DECAY
        score, queued, size = self.score, self._queued, self.bump_size
        for literal in literals:
            score[literal.symbol] += size
            queued[literal.symbol] = False

    def release(self, literals: Iterable[Literal]) -> None:
        score, queued, heap, phase = self.score, self._queued, self._heap, self.phase
        for literal in literals:
            symbol = literal.symbol
            phase[symbol] = literal
            if not queued[symbol]:
                queued[symbol] = True
                heappush(heap, (-score[symbol], symbol))
        if len(heap) > 4 * len(score):
            self._rebuild()

    def pop(self, literals: Mapping[int, Literal]) -> int | None:
        """The most active unassigned symbol; among equals, the first."""
        while self._heap:
            key, symbol = heappop(self._heap)
            if -key == self.score[symbol]:
                self._queued[symbol] = False
                if literals[symbol].value is None:
                    return symbol
        return None

    def relative(self, symbol: int) -> float:
        return self.score[symbol] / self.bump_size
