"""A set of clauses over numbered symbols, and what a solver returns for it."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Literal, TypeAlias

from engine.limits import Refused, check_limits

Clause: TypeAlias = tuple[int, ...]
Model: TypeAlias = frozenset[int]  # the symbols that are true; the rest are false
MAX_LISTED = 100_000


def check_listable(count: int) -> None:
    """Refuse to list more models than the limit."""
    if count > MAX_LISTED:
        cause = f"there are more models than the limit of {MAX_LISTED:,} for listing"
        raise Refused(cause, "Use --count.")


@dataclass(frozen=True)
class CNF:
    """Clauses over the symbols 1 to n, with a negative number for a negated symbol.

    A list "by literal" has 2n + 1 items, so that a negative literal indexes it from the end.
    """

    variables: int
    written: Sequence[Clause]  # as read: a literal may be repeated

    @cached_property
    def clauses(self) -> list[Clause]:
        return [c if len(set(c)) == len(c) else tuple(dict.fromkeys(c)) for c in self.written]

    @cached_property
    def occurrences(self) -> list[list[int]]:
        """By literal, the positions of the clauses that hold it."""
        found: list[list[int]] = [[] for _ in range(2 * self.variables + 1)]
        for number, clause in enumerate(self.clauses):
            if not number & 0xFFF:
                check_limits()
            for literal in clause:
                found[literal].append(number)
        return found

    @property
    def symbols(self) -> range:
        return range(1, self.variables + 1)

    @cached_property
    def unused(self) -> list[int]:
        used = {abs(literal) for clause in self.written for literal in clause}
        return [symbol for symbol in self.symbols if symbol not in used]

    def literals(self, model: Collection[int]) -> list[int]:
        return [symbol if symbol in model else -symbol for symbol in self.symbols]

    def is_model(self, model: Collection[int]) -> bool:
        return not any(map(set(self.literals(model)).isdisjoint, self.written))


Goal: TypeAlias = Literal["one", "count", "all"]


@dataclass
class SatOutcome:
    """What a SAT algorithm found. No models means unsatisfiable, unless it gave up."""

    models: list[Model] = field(default_factory=list)
    count: int | None = None  # known only when every model was sought
    gave_up: bool = False

    def keep(self, literals: Iterable[int], free: Sequence[int], goal: Goal) -> None:
        """Store a model; for "all", one for each way to fill in the `free` symbols."""
        if goal != "all" and self.models:
            return
        true = frozenset(literal for literal in literals if literal > 0)
        free = free if goal == "all" else ()
        check_listable(len(self.models) + 2 ** len(free))
        for values in product((False, True), repeat=len(free)):
            self.models.append(true | {s for s, on in zip(free, values, strict=True) if on})
