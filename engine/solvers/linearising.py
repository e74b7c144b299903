"""A model as a mixed-integer program, if it is one by nature: sums, choices and a tour.

Nothing here needs a big-M, so the relaxation is tight. Whatever would need one is unsuited.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from itertools import product
from math import inf, lcm
from typing import Any

from engine.csp.conditions import is_word
from engine.csp.expressions import (
    COMPARISONS,
    Expression,
    Number,
    Operation,
    Variable,
    difference,
    summands,
    variables,
)
from engine.csp.intervals import extent
from engine.csp.problem import Value, combinations_of
from engine.limits import check_limits
from engine.solvers.matrix import Matrix
from engine.solvers.model import Model, Unsuited, tabulated

MAX_CHOICES = 1_000  # values of a variable that gets a 0/1 column for each
MAX_JOINT = 500  # combinations of several variables that do
MAX_COLUMNS = 300_000
# HiGHS takes anything within 1e-6 of a whole number for it, so larger factors could hide a unit.
MAX_FACTOR, MAX_VALUE = 10**5, 10**7


class Linearised:
    """`matrix` minimises `scale` times the goal, less its `constant`."""

    def __init__(self, model: Model) -> None:
        self.domains, self.matrix = model.domains, Matrix()
        self.numbers: dict[str, int] = {}
        self.choices: dict[tuple[str, ...], dict[tuple[Value, ...], int]] = {}
        for condition in model.conditions:
            check_limits()
            self._require(condition)
        costs, self.constant = self._sum(model.goal or 0)
        self.scale = lcm(*(cost.denominator for cost in costs.values()))
        self.matrix.costs, self.matrix.whole_costs = self._whole(costs, self.scale), True
        for x, column in self.numbers.items():
            if (x,) in self.choices or not isinstance(self.domains[x], range):
                terms = {n: int(value) for (value,), n in self._choices((x,)).items()}
                self.matrix.row(self._whole({**terms, column: -1}, 1), 0, 0)
        if not self.matrix.columns:
            raise Unsuited

    def solution(self, values: Sequence[float]) -> dict[str, Value]:
        found = {x: domain[0] for x, domain in self.domains.items()}
        found |= {x: round(values[column]) for x, column in self.numbers.items()}
        for (x, *others), columns in self.choices.items():
            if not others:
                found[x] = max(columns.items(), key=lambda pair: values[pair[1]])[0][0]
        return found

    def goal(self, cost: float) -> Number:
        """The model's own value for a cost in the matrix."""
        return Fraction(round(cost), self.scale) + self.constant

    def _whole(self, terms: dict[int, Any], scale: int) -> dict[int, float]:
        if any(abs(factor * scale) > MAX_FACTOR for factor in terms.values()):
            raise Unsuited
        return {column: float(factor * scale) for column, factor in terms.items() if factor}

    def _number(self, x: str) -> int:
        if x not in self.numbers:
            low, high = extent(self.domains[x])
            if max(-low, high) > MAX_VALUE:
                raise Unsuited
            self.numbers[x] = self.matrix.column(low, high)
        return self.numbers[x]

    def _choices(self, scope: tuple[str, ...]) -> dict[tuple[Value, ...], int]:
        """A column for each combination, which is 1 just when the variables have it."""
        if scope not in self.choices:
            size, alone = combinations_of(self.domains, scope), len(scope) == 1
            if (
                size > (MAX_CHOICES if alone else MAX_JOINT)
                or len(self.matrix.columns) > MAX_COLUMNS
            ):
                raise Unsuited
            every = product(*(self.domains[x] for x in scope))
            columns = self.choices[scope] = {
                values: self.matrix.column(0, 1, alone) for values in every
            }
            if alone:
                self.matrix.row(dict.fromkeys(columns.values(), 1), 1, 1)
            for place, x in enumerate(() if alone else scope):
                for (value,), own in self._choices((x,)).items():
                    agreeing = {n: 1 for values, n in columns.items() if values[place] == value}
                    self.matrix.row({**agreeing, own: -1}, 0, 0)
        return self.choices[scope]

    def _outcomes(self, node: Expression) -> list[tuple[int, Any]]:
        """Each value that the expression may take, with its column. It must have a value."""
        if not (scope := variables(node)):
            raise Unsuited
        columns, found = self._choices(scope), []
        for values, result in tabulated(node, self.domains, MAX_CHOICES):
            if result is None:
                self._forbid(columns[values])
            else:
                found.append((columns[values], result))
        return found

    def _forbid(self, column: int) -> None:
        self.matrix.columns[column] = (0, 0, True)

    def _sum(self, expression: Expression) -> tuple[dict[int, Number], Number]:
        weighted, constant = summands(expression)
        terms: dict[int, Number] = defaultdict(int)
        for weight, term in weighted:
            if isinstance(term, Variable):
                terms[self._number(term.name)] += weight
            elif not variables(term) and (value := next(tabulated(term, {}, 1))[1]) is not None:
                constant += weight * value
            else:
                for column, result in self._outcomes(term):
                    terms[column] += weight * result
        return terms, constant

    def _require(self, condition: Expression) -> None:
        if not isinstance(condition, Operation):
            raise Unsuited
        name, operands, scope = condition.operator, condition.operands, variables(condition)
        apart = name == "alldiff" or (
            name == "!=" and len(scope) != 1 and all(map(variables, operands))
        )
        if name == "and":
            for operand in operands:
                self._require(operand)
        elif apart:
            self._all_different(operands)
        elif name == "circuit":
            self._circuit(operands)
        elif name in COMPARISONS and name != "!=" and not is_word(operands[0], self.domains):
            self._compare(name, *operands)
        else:
            self._allow(condition, scope)

    def _compare(self, sign: str, left: Expression, right: Expression) -> None:
        terms, constant = self._sum(difference(left, right))
        scale = lcm(constant.denominator, *(factor.denominator for factor in terms.values()))
        side = int(-constant * scale)
        if abs(side) > MAX_FACTOR * MAX_VALUE:
            raise Unsuited
        low = {"=": side, ">=": side, ">": side + 1}.get(sign, -inf)
        high = {"=": side, "<=": side, "<": side - 1}.get(sign, inf)
        self.matrix.row(self._whole(terms, scale), low, high)

    def _all_different(self, operands: Sequence[Expression]) -> None:
        takers: dict[Any, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for operand in operands:
            for column, result in self._outcomes(operand):
                takers[result][column] += 1
        for terms in takers.values():
            if sum(terms.values()) > 1:
                self.matrix.row(dict(terms), high=1)

    def _circuit(self, operands: Sequence[Expression]) -> None:
        if any(len(variables(operand)) != 1 for operand in operands):
            raise Unsuited
        arcs: dict[tuple[int, int], int] = {}
        for city, operand in enumerate(operands):
            for column, after in self._outcomes(operand):
                if after not in range(1, len(operands) + 1) or (after == city + 1 and operands[1:]):
                    self._forbid(column)
                elif arcs.setdefault((city, int(after) - 1), column) != column:
                    raise Unsuited
        if len(set(arcs.values())) < len(arcs):
            raise Unsuited
        self._all_different(operands)
        self.matrix.circuits.append((len(operands), arcs))

    def _allow(self, condition: Operation, scope: tuple[str, ...]) -> None:
        """Any condition on a few small variables."""
        if len(scope) != 2:
            for column, holds in self._outcomes(condition):
                if not holds:
                    self._forbid(column)
            return
        clashing: dict[Value, dict[int, float]] = defaultdict(dict)
        for (one, other), holds in tabulated(condition, self.domains, MAX_JOINT):
            if not holds:
                clashing[one][self._choices(scope[1:])[other,]] = 1
        for one, terms in clashing.items():
            self.matrix.row({**terms, self._choices(scope[:1])[one,]: 1}, high=1)
