"""The constraints that every kind of puzzle draws on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from operator import contains

from engine.csp.problem import Candidates, Constraint, Value


class Given(Constraint):
    """A variable has this value."""

    def __init__(self, variable: str, value: Value, label: str = "") -> None:
        super().__init__((variable,), label or f"{variable} = {value}")
        self.value = value

    def holds(self, values: Sequence[Value]) -> bool:
        return values[0] == self.value


class NotEqual(Constraint):
    """Two variables differ."""

    def __init__(self, left: str, right: str, label: str = "") -> None:
        super().__init__((left, right), label or f"{left} ≠ {right}")

    def holds(self, values: Sequence[Value]) -> bool:
        return values[0] != values[1]


class AllDifferent(Constraint):
    """No two of the variables are equal. Its parts are the pairs."""

    def __init__(self, scope: Sequence[str], label: str = "") -> None:
        super().__init__(scope, label or f"alldiff({', '.join(scope)})")

    def holds(self, values: Sequence[Value]) -> bool:
        return len(set(values)) == len(values)

    def parts(self) -> Iterable[Constraint]:
        return (NotEqual(left, right) for left, right in combinations(self.scope, 2))


class Predicate(Constraint):
    """Any relation, as a function of the scope's values."""

    def __init__(self, scope: Sequence[str], test: Callable[..., bool], label: str) -> None:
        super().__init__(scope, label)
        self.test = test

    def holds(self, values: Sequence[Value]) -> bool:
        return self.test(*values)


class Table(Constraint):
    """A relation given as the list of rows that it allows."""

    def __init__(self, scope: Sequence[str], rows: Iterable[Sequence[Value]], label: str) -> None:
        super().__init__(scope, label)
        self.rows = dict.fromkeys(map(tuple, rows))

    def holds(self, values: Sequence[Value]) -> bool:
        return tuple(values) in self.rows

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        left = [values if isinstance(values, range) else set(values) for values in candidates]
        live = {row[position] for row in self.rows if all(map(contains, left, row))}
        if isinstance(candidates[position], range):
            return sorted(live)
        return [value for value in candidates[position] if value in live]


def negation(rule: Constraint) -> Constraint:
    return Predicate(rule.scope, lambda *values: not rule.holds(values), f"not {rule.label}")
