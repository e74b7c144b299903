"""An assignment with its conflicts, and what each change of one value would cost."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from typing import NamedTuple

from engine.csp.constraints import NotEqual
from engine.csp.network import MAX_ARCS, require_listable
from engine.csp.problem import CSP, Binding, Constraint, Value
from engine.limits import Refused, check_limits


class ConstraintPart(NamedTuple):
    """A piece of a constraint that counts as one conflict when it is broken."""

    origin: int  # the position in the CSP of the constraint it belongs to
    rule: Constraint


class ValueChange(NamedTuple):
    """A new value for one variable, and what taking it would cost."""

    variable: str
    value: Value
    change: int  # in the total weight of the broken parts


class Landscape:
    """The assignment that a local search changes, with its conflicts kept up to date.

    A conflict is a broken part, so an alldiff counts once for each equal pair.

    One check is one value tested against one part.
    """

    def __init__(self, csp: CSP) -> None:
        require_listable(csp)
        self.parts = _parts(csp)
        self.parts_on: dict[str, list[int]] = {variable: [] for variable in csp.domains}
        for number, part in enumerate(self.parts):
            for variable in part.rule.scope:
                self.parts_on[variable].append(number)
        self.options = {variable: _options(csp, variable) for variable in csp.domains}
        self.checks = 0
        self.clear()

    def clear(self) -> None:
        self.values: dict[str, Value] = {}
        self.broken = {
            number
            for number, (_, rule) in enumerate(self.parts)
            if not rule.scope and not rule.holds(())
        }
        self.weights: dict[int, int] = {}  # of the parts that weigh more than 1
        self.tabu: dict[Binding, int] = {}  # the last move during which each may not come back
        self.moves = 0
        self.fewest = len(self.parts)  # conflicts, in any complete assignment since the start
        self._clashing: dict[tuple[int, str], tuple[Value, ...]] = {}

    def copy(self) -> Landscape:
        other = copy(self)
        other.values, other.broken = dict(self.values), set(self.broken)
        other.weights, other.tabu, other._clashing = dict(self.weights), dict(self.tabu), {}
        return other

    def place(self, variable: str, value: Value) -> None:
        values = self.values
        values[variable] = value
        for number in self.parts_on[variable]:
            rule = self.parts[number].rule
            for other in rule.scope:
                if other != variable:
                    self._clashing.pop((number, other), None)
            if self._breaks(rule, variable, value):
                self.broken.add(number)
            else:
                self.broken.discard(number)
        if len(values) == len(self.options):
            self.fewest = min(self.fewest, len(self.broken))

    def move(self, variable: str, value: Value, tenure: int = 0) -> None:
        """The old value is then tabu for the next `tenure` moves."""
        self.moves += 1
        if tenure:
            self.tabu = {pair: end for pair, end in self.tabu.items() if end > self.moves}
            self.tabu[variable, self.values[variable]] = self.moves + tenure
        self.place(variable, value)

    def reweight(self) -> None:
        for number in self.broken:
            self.weights[number] = self.weight(number) + 1

    def weight(self, part: int) -> int:
        return self.weights.get(part, 1)

    def conflicted(self) -> list[str]:
        scopes = (self.parts[number].rule.scope for number in sorted(self.broken))
        return list(dict.fromkeys(variable for scope in scopes for variable in scope))

    def movable(self) -> list[str]:
        """The variables in a conflict that have another value to go to."""
        return [x for x in self.conflicted() if self.options[x] != (self.values[x],)]

    def clashes(self, variable: str, value: Value) -> list[int]:
        """The parts that the value would break, the other variables staying as they are."""
        return [
            number
            for number in self.parts_on[variable]
            if self._breaks(self.parts[number].rule, variable, value)
        ]

    def cost(self, variable: str) -> int:
        """Of the value it has now."""
        return sum(self.weight(n) for n in self.parts_on[variable] if n in self.broken)

    def costs(self, variable: str) -> dict[Value, int]:
        check_limits()
        costs = dict.fromkeys(self.options[variable], 0)
        for number in self.parts_on[variable]:
            clashing = self._clashing.get((number, variable))
            if clashing is None:
                clashing = self._clashing[number, variable] = self._test(number, variable)
            weight = self.weights.get(number, 1)
            for value in clashing:
                costs[value] += weight
        return costs

    def changes(self, variables: Sequence[str]) -> Iterator[ValueChange]:
        for variable in variables:
            now, held = self.cost(variable), self.values[variable]
            for value, cost in self.costs(variable).items():
                if value != held:
                    yield ValueChange(variable, value, cost - now)

    def forbidden(self, move: ValueChange) -> bool:
        """A tabu move is allowed after all if it gives the fewest conflicts yet."""
        return move[:2] in self.tabu and len(self.broken) + move.change >= self.fewest

    def best_moves(self) -> list[ValueChange]:
        """Over all variables in a conflict. If every move is tabu, the list is ignored."""
        moves = list(self.changes(self.movable()))
        moves = [move for move in moves if not self.forbidden(move)] or moves
        least = min((move.change for move in moves), default=0)
        return [move for move in moves if move.change == least]

    def _breaks(self, rule: Constraint, variable: str, value: Value) -> bool:
        values = self.values
        row = [
            value if x == variable else values[x]
            for x in rule.scope
            if x in values or x == variable
        ]
        self.checks += 1
        return len(row) == len(rule.scope) and not rule.holds(row)

    def _test(self, number: int, variable: str) -> tuple[Value, ...]:
        rule, options, values = self.parts[number].rule, self.options[variable], self.values
        if not all(x in values or x == variable for x in rule.scope):
            return ()
        self.checks += len(options)
        candidates = [options if x == variable else (values[x],) for x in rule.scope]
        kept = set(rule.supported(rule.scope.index(variable), candidates))
        return tuple(value for value in options if value not in kept)


def _parts(csp: CSP) -> list[ConstraintPart]:
    """Two cells that share both a row and a box are still only one conflict."""
    parts: list[ConstraintPart] = []
    different: set[frozenset[str]] = set()
    for origin, constraint in enumerate(csp.constraints):
        for rule in constraint.parts():
            check_limits()
            if isinstance(rule, NotEqual):
                if frozenset(rule.scope) in different:
                    continue
                different.add(frozenset(rule.scope))
            parts.append(ConstraintPart(origin, rule))
            if len(parts) > MAX_ARCS:
                cause = f"the problem has more constraints than the limit of {MAX_ARCS:,}"
                raise Refused(cause, "Use a smaller one.")
    return parts


def _options(csp: CSP, variable: str) -> tuple[Value, ...]:
    """Values that break a constraint all by themselves are not worth visiting."""
    domain = csp.domains[variable]
    if not domain:
        raise Refused(f"{variable} has no values for local search to start from")
    return tuple(csp.legal({}, variable) or domain)
