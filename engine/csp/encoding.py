"""A CSP as clauses: an indicator for each value, and a clause for each forbidden combination."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from math import prod

from engine.csp.constraints import AllDifferent, NotEqual
from engine.csp.problem import CSP, Constraint, Value, combinations
from engine.limits import Refused

MAX_COMBINATIONS = 2_000_000


class TooLargeToEncode(Refused):
    """The CSP has too many combinations of values to be written as clauses."""

    def __init__(self) -> None:
        cause = f"the encoding would list more than the limit of {MAX_COMBINATIONS:,} combinations"
        super().__init__(cause, "Use narrower domains, or another algorithm.")


class Encoding:
    """Numbers a SAT symbol for each value of each variable, and writes the clauses on them."""

    def __init__(self, csp: CSP) -> None:
        self.csp = csp
        pairs = sum(len(domain) ** 2 // 2 for domain in csp.domains.values())
        for constraint in csp.constraints:
            pairs += self._combinations(constraint)
            if pairs > MAX_COMBINATIONS:
                break
        if pairs > MAX_COMBINATIONS:
            raise TooLargeToEncode
        numbers = itertools.count(1)
        self.indicator = {
            x: {v: next(numbers) for v in values} for x, values in csp.domains.items()
        }
        self.size = next(numbers) - 1

    def at_least_one(self, variable: str) -> list[int]:
        return list(self.indicator[variable].values())

    def at_most_one(self, variable: str) -> list[list[int]]:
        return [[-a, -b] for a, b in itertools.combinations(self.at_least_one(variable), 2)]

    def forbidden(self, constraint: Constraint) -> Iterator[list[int]]:
        for part in constraint.parts():
            scope = [self.indicator[variable] for variable in part.scope]
            if isinstance(part, NotEqual):
                left, right = scope
                yield from ([-left[value], -right[value]] for value in left if value in right)
                continue
            for values in combinations([list(indicators) for indicators in scope]):
                if not part.holds(values):
                    yield [-indicators[v] for indicators, v in zip(scope, values, strict=True)]

    def implied(self, constraint: Constraint) -> list[list[int]]:
        """A shortcut for solvers: with no value to spare, an alldiff uses every one."""
        if not isinstance(constraint, AllDifferent):
            return []
        places: dict[Value, list[int]] = {}
        for variable in constraint.scope:
            for value, indicator in self.indicator[variable].items():
                places.setdefault(value, []).append(indicator)
        if len(places) < len(constraint.scope):
            return [[]]
        return list(places.values()) if len(places) == len(constraint.scope) else []

    def domain_clauses(self) -> Iterator[list[int]]:
        for variable in self.csp.variables:
            yield self.at_least_one(variable)
            yield from self.at_most_one(variable)

    def decode(self, true: set[int]) -> dict[str, Value]:
        return {
            variable: next(value for value, indicator in indicators.items() if indicator in true)
            for variable, indicators in self.indicator.items()
        }

    def _combinations(self, constraint: Constraint) -> int:
        sizes = [len(self.csp.domains[variable]) for variable in constraint.scope]
        if isinstance(constraint, AllDifferent | NotEqual):
            return len(sizes) * (len(sizes) - 1) // 2 * max(sizes, default=0)
        domains = self.csp.domains
        return sum(prod(len(domains[x]) for x in part.scope) for part in constraint.parts())
