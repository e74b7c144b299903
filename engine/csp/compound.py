"""Constraints on a whole array, which search and arc consistency take in parts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations

from engine.csp.conditions import Condition, constraint
from engine.csp.constraints import NotEqual
from engine.csp.expressions import Expression, Operation, Variable, variables
from engine.csp.problem import Candidates, Constraint, Domains, Value
from engine.limits import check_limits


def compound(expression: Expression, label: str, domains: Domains) -> Constraint:
    """As `constraint`, but an alldiff of expressions and a circuit come with their parts."""
    rule = constraint(expression, label, domains)
    if type(rule) is Condition and isinstance(expression, Operation):
        operands = expression.operands
        if expression.operator == "alldiff" and len(operands) > 2:
            return Distinct(expression, label)
        plain = len(operands) == len(rule.scope) and all(isinstance(x, Variable) for x in operands)
        if expression.operator == "circuit" and plain and len(operands) > 2:
            return Circuit(expression, label)
    return rule


class Distinct(Condition):
    """An alldiff of expressions. It counts as its pairs, as one of variables does."""

    expression: Operation

    def parts(self) -> Iterable[Constraint]:
        return self._pairs

    @cached_property
    def _pairs(self) -> list[Constraint]:
        pairs = (Operation("!=", pair) for pair in combinations(self.expression.operands, 2))
        parts: list[Constraint] = []
        fixed: list[Constraint] = []  # pairs with no variable; a part needs one to be looked at
        for pair in pairs:
            check_limits()
            (parts if variables(pair) else fixed).append(Condition(pair, self.label))
        return parts if all(part.holds(()) for part in fixed) else [self]


class Loop(Condition):
    """The successors make one tour. A value has support if some tour takes that step."""

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        size = len(candidates)
        steps = [
            [v - 1 for v in values if isinstance(v, int) and 0 < v <= size] for values in candidates
        ]
        kept = {n + 1 for n in steps[position] if _has_tour(steps, position, n)}
        return [value for value in candidates[position] if value in kept]


class Circuit(Loop):
    """No place follows itself, no two share a successor, and there is only one loop."""

    def parts(self) -> Iterator[Constraint]:
        for place, name in enumerate(self.scope, 1):
            yield Condition(Operation("!=", (Variable(name), place)), self.label)
        yield from (NotEqual(*pair, self.label) for pair in combinations(self.scope, 2))
        yield Loop(self.expression, self.label)


def _has_tour(steps: Sequence[Sequence[int]], start: int, second: int) -> bool:
    """Depth first, taking the place with the fewest ways in first."""
    ways = [0] * len(steps)
    forced = {choices[0]: place for place, choices in enumerate(steps) if len(choices) == 1}
    for place, choices in enumerate(steps):
        for after in choices:
            ways[after] += after != place
    if not all(ways) or not all(steps) or len(forced) < sum(len(c) == 1 for c in steps):
        return False
    path, untried = [start], [[second]]
    seen = {start}
    while untried:
        check_limits()
        if not untried[-1]:
            untried.pop()
            seen.remove(path.pop())
        elif (at := untried[-1].pop()) not in seen and forced.get(at, path[-1]) == path[-1]:
            if len(path) + 1 == len(steps) and start in steps[at]:
                return True
            path.append(at)
            seen.add(at)
            alive = len(steps[at]) == 1 or _can_finish(steps, seen, start, at)
            untried.append(sorted(steps[at], key=lambda n: -ways[n]) if alive else [])
    return False


def _can_finish(steps: Sequence[Sequence[int]], seen: set[int], start: int, at: int) -> bool:
    """Whether the start, and every place that is left, can still be reached from here."""
    left = set(range(len(steps))) - seen | {start}
    frontier = [at]
    while frontier and left:
        fresh = left.intersection(steps[frontier.pop()])
        left -= fresh
        frontier += fresh - {start}
    return not left
