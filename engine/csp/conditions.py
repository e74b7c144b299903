"""Constraints made from expressions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from math import gcd
from typing import Any

from engine.csp.constraints import AllDifferent, Given, NotEqual, Table
from engine.csp.expressions import (
    COMPARISONS,
    Expression,
    Number,
    Operation,
    Variable,
    difference,
    evaluator,
    linear,
    summands,
    variables,
    walk,
)
from engine.csp.intervals import enclose, extent
from engine.csp.problem import Candidates, Constraint, Value
from engine.limits import check_limits

MAX_SPREAD = 20_000_000  # the widest range of sums that is kept as a set of bits
MAX_SUMS = 1_000_000  # combinations of a separable equation that are added up one by one


class Condition(Constraint):
    """A constraint that holds where a Boolean expression is true."""

    def __init__(self, expression: Expression, label: str) -> None:
        super().__init__(variables(expression), label)
        self.expression = expression

    @cached_property
    def _test(self) -> Callable[[Sequence[Value]], Any]:
        return evaluator(self.expression, self.scope)

    @cached_property
    def size(self) -> int:
        return sum(1 for _ in walk(self.expression))

    def holds(self, values: Sequence[Value]) -> bool:
        return bool(self._test(values))

    def possible(self, candidates: Candidates) -> bool:
        """False only if no combination can do, as the ends of the domains show."""
        box = dict(zip(self.scope, map(extent, candidates), strict=True))
        return bool(enclose(self.expression, box)[1])

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        if not all(candidates):
            return []
        rest = list(candidates)
        kept = []
        for value in candidates[position]:
            rest[position] = (value,)
            if self._satisfiable(rest):
                kept.append(value)
        return kept

    def _satisfiable(self, candidates: Candidates) -> bool:
        """Halves the widest domain until the ends settle it, so that few combinations are tried."""
        stack = [list(candidates)]
        while stack:
            box = stack.pop()
            if self.holds([values[0] for values in box]):
                return True
            widest = max(range(len(box)), key=lambda place: len(box[place]))
            values = box[widest]
            if len(values) == 2 and sum(map(len, box)) == len(box) + 1:
                if self.holds([values[-1] for values in box]):
                    return True
            elif len(values) > 1 and self.possible(box):
                check_limits()
                for half in (values[len(values) // 2 :], values[: len(values) // 2]):
                    stack.append([*box[:widest], half, *box[widest + 1 :]])
        return False


class LinearCondition(Condition):
    """The weighted sum of the scope is at most `total`, or, if `exact`, equal to it."""

    def __init__(
        self,
        expression: Expression,
        label: str,
        weights: Mapping[str, int],
        total: int,
        exact: bool,
    ) -> None:
        super().__init__(expression, label)
        self.weights = [weights[variable] for variable in self.scope]
        self.total, self.exact = total, exact
        self.indivisible = exact and bool(total % (gcd(*self.weights) or 1))  # as 2A = 2B + 1 is

    def holds(self, values: Sequence[Any]) -> bool:
        found: int = sum([w * v for w, v in zip(self.weights, values, strict=True)])
        return found == self.total if self.exact else found <= self.total

    def others(self, position: int, candidates: Candidates) -> tuple[int, int]:
        """The least and the most that the other terms can add up to."""
        least = most = 0
        for place, weight in enumerate(self.weights):
            if place != position:
                low, high = extent(candidates[place])
                least += weight * (low if weight > 0 else high)
                most += weight * (high if weight > 0 else low)
        return least, most

    def is_slack(self, candidates: Sequence[Sequence[Any]]) -> bool:
        """For ascending domains: whether any one term can take its worst end and still fit."""
        pairs = zip(self.weights, candidates, strict=True)
        ends = [(weight * values[0], weight * values[-1]) for weight, values in pairs]
        spread = max([abs(a - b) for a, b in ends], default=0)
        return not self.exact and sum(map(min, ends)) + spread <= self.total

    def supported(self, position: int, candidates: Sequence[Sequence[Any]]) -> Iterable[Value]:
        if not all(candidates):
            return []
        weight, (least, most) = self.weights[position], self.others(position, candidates)
        room = self.total - least
        if not self.exact:
            return [value for value in candidates[position] if weight * value <= room]
        if most - least > MAX_SPREAD:
            return super().supported(position, candidates)
        sums = 1  # bit n: the other terms can add up to least + n
        for place, values in enumerate(candidates):
            if place != position:
                check_limits()
                terms = [self.weights[place] * value for value in values]
                lowest, before, sums = min(terms), sums, 0
                for term in terms:
                    sums |= before << (term - lowest)
        return [
            v for v in candidates[position] if weight * v <= room and sums >> room - weight * v & 1
        ]


class Tally(Condition):
    """A comparison of terms that have one variable each, as a count of conditions has."""

    def __init__(
        self, expression: Expression, label: str, sign: str, terms: Sequence[Expression]
    ) -> None:
        """The sum of the terms has this sign, against zero."""
        super().__init__(expression, label)
        self.sign = sign
        self.shares = [share_of(own, x) for x, own in by_variable(terms, self.scope).items()]

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        if max(map(len, candidates)) > MAX_SUMS:
            return super().supported(position, candidates)
        pairs = enumerate(zip(self.shares, candidates, strict=True))
        others = ({*map(share, values)} - {None} for n, (share, values) in pairs if n != position)
        *rest, widest = sorted(others, key=len)
        own = ((value, self.shares[position](value)) for value in candidates[position])
        defined = [(value, mine) for value, mine in own if mine is not None]
        if not (widest and all(rest)):
            return []
        if self.sign != "=":
            ends = [sum(map(end, (*rest, widest))) for end in (min, max)]
            meets = COMPARISONS[self.sign]
            return [
                v for v, mine in defined if meets(mine + ends[0], 0) or meets(mine + ends[1], 0)
            ]
        sums = {0}
        for shares in rest:
            check_limits()
            if len(sums) * len(shares) > MAX_SUMS:
                return super().supported(position, candidates)
            sums = {total - share for total in sums for share in shares}
        return [v for v, mine in defined if not widest.isdisjoint([s - mine for s in sums])]


class Separable(Tally):
    """An equation whose terms have one variable each, such as A^2 + B^2 = C^2."""


def by_variable(terms: Sequence[Expression], scope: Sequence[str]) -> dict[str, Expression]:
    """The sum of each variable's terms. Constants go with the first."""
    grouped: dict[str, list[Expression]] = {variable: [] for variable in scope}
    for term in terms:
        grouped[(variables(term) or scope)[0]].append(term)
    return {variable: Operation("+", tuple(own)) for variable, own in grouped.items()}


def share_of(terms: Expression, variable: str) -> Callable[[Value], Any]:
    """What the variable's terms come to for a value; None where they are undefined."""
    evaluate = evaluator(terms, (variable,))

    @lru_cache(maxsize=10_000)
    def share(value: Value) -> Any:
        try:
            return evaluate((value,))
        except ArithmeticError:
            return None

    return share


class Disjunction(Condition):
    """One of several cases must hold, and each is a conjunction of linear conditions."""

    def __init__(
        self, expression: Expression, label: str, cases: Sequence[Sequence[LinearCondition]]
    ) -> None:
        super().__init__(expression, label)
        # Each condition comes with the places of its variables in the whole scope.
        self.cases = [
            [(rule, [self.scope.index(x) for x in rule.scope]) for rule in case] for case in cases
        ]


def constraint(
    expression: Expression, label: str, domains: Mapping[str, Sequence[Value]]
) -> Constraint:
    """The quickest constraint that says what the condition says."""
    if not isinstance(expression, Operation):
        return Condition(expression, label)
    name, operands, scope = expression.operator, expression.operands, variables(expression)
    if len(scope) == len(operands) and all(isinstance(x, Variable) for x in operands):
        if name in ("!=", "alldiff") and len(scope) == 2:
            return NotEqual(scope[0], scope[1], label)
        if name == "alldiff":
            return AllDifferent(scope, label)
    if name == "or" and (rows := _rows(operands, scope)):
        return Table(scope, rows, label)
    if name == "or":
        cases = [
            [constraint(test, label, domains) for test in _conjuncts(case)] for case in operands
        ]
        sums = [[c for c in case if isinstance(c, LinearCondition) and c.scope] for case in cases]
        if sums == cases:
            return Disjunction(expression, label, sums)
    numeric = all(isinstance(value, int) for x in scope for value in domains[x][:1])
    if name in ("=", "<", "<=", ">", ">=") and numeric:
        left, right = operands[::-1] if ">" in name else operands
        if gap := linear(difference(left, right)):
            total = -gap.constant - (name in ("<", ">"))
            return LinearCondition(expression, label, gap.weights, total, name == "=")
    if name in COMPARISONS and len(scope) > 2 and (terms := separated(expression, domains)):
        return (Separable if name == "=" else Tally)(expression, label, name, terms)
    return Condition(expression, label)


def separated(test: Operation, domains: Mapping[str, Sequence[Value]]) -> list[Expression]:
    """The terms of left minus right, if they are numbers and have at most one variable each."""
    weighted, constant = summands(difference(*test.operands))
    if any(len(variables(term)) > 1 or is_word(term, domains) for _, term in weighted):
        return []
    terms = [*weighted, (constant, 1)]
    return [Operation("*", (_number(weight), term)) for weight, term in terms]


def _number(value: Number) -> Expression:
    return value if isinstance(value, int) else Operation("/", value.as_integer_ratio())


def is_word(expression: Expression, domains: Mapping[str, Sequence[Value]]) -> bool:
    match expression:
        case Variable(name):
            return any(isinstance(value, str) for value in domains[name][:1])
        case Operation("element", (_, first, *_)):
            return is_word(first, domains)
        case Operation(name):
            return name == "letter"
    return isinstance(expression, str)


def as_expression(rule: Constraint) -> Expression | None:
    """What the constraint says, unless it is only a function in Python."""
    scope = tuple(map(Variable, rule.scope))
    if isinstance(rule, Condition):
        return rule.expression
    if isinstance(rule, NotEqual | AllDifferent):
        return Operation("alldiff", scope)
    if isinstance(rule, Given):
        return Operation("=", (scope[0], rule.value))
    if not isinstance(rule, Table):
        return None
    rows = (zip(scope, row, strict=True) for row in rule.rows)
    cases = (Operation("and", tuple(Operation("=", pair) for pair in row)) for row in rows)
    return Operation("or", tuple(cases))


def _conjuncts(case: Expression) -> Sequence[Expression]:
    return case.operands if isinstance(case, Operation) and case.operator == "and" else [case]


def _rows(cases: Sequence[Expression], scope: Sequence[str]) -> list[list[Value]] | None:
    """The cases as rows of a table, if each just gives every variable a value."""
    rows = []
    for case in cases:
        tests = _conjuncts(case)
        row: dict[str, Value] = {}
        for test in tests:
            match test:
                case Operation("=", (Variable(name), int() | str() as value)):
                    row[name] = value
        if not len(row) == len(tests) == len(scope):
            return None
        rows.append([row[name] for name in scope])
    return rows
