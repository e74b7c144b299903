"""Arithmetic and Boolean expressions over a CSP's variables, and their values.

Division is exact, and `div` and `%` round down. In arithmetic a truth counts as 1 or 0.
A comparison with an undefined side, such as 1 / 0, is false.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Any, NamedTuple, TypeAlias

from engine.csp.problem import Value
from engine.limits import Refused

MAX_DEPTH = 100  # readers refuse deeper trees, which bounds every recursion over one
MAX_POWER_BITS = 4096


@dataclass(frozen=True, slots=True)
class Variable:
    name: str


@dataclass(frozen=True, slots=True)
class Operation:
    """`operator` is a key of FUNCTIONS. A difference is a sum with a `neg` in it."""

    operator: str
    operands: tuple[Expression, ...]


Expression: TypeAlias = int | str | Variable | Operation  # a str is a word, such as red
Number: TypeAlias = int | Fraction


def power(base: Number, exponent: Number) -> Number:
    if exponent.denominator != 1:
        raise ArithmeticError
    size = max(abs(base.numerator), base.denominator).bit_length() - 1
    if size * abs(exponent.numerator) > MAX_POWER_BITS:
        cause = f"a power is larger than the limit of {MAX_POWER_BITS:,} bits"
        raise Refused(cause, "Use a smaller exponent, or narrow its domain.")
    result: Number = (base if exponent >= 0 else Fraction(base)) ** int(exponent)
    return result


def letter(word: str, place: int) -> str:
    if not 0 < place <= len(word):
        raise ArithmeticError
    return word[place - 1]


COMPARISONS: dict[str, Callable[..., Any]] = {
    "=": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
    ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
CONNECTIVES: dict[str, Callable[..., Any]] = {
    "and": lambda *truths: all(truths),
    "or": lambda *truths: any(truths),
    "not": operator.not_,
    "=>": lambda premise, conclusion: not premise or conclusion,
    "<=>": operator.eq,
}
TESTS = {**COMPARISONS, "alldiff": lambda *values: len(set(values)) == len(values)}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "+": lambda *terms: sum(terms),
    "*": lambda *factors: prod(factors),
    "neg": operator.neg,
    "/": lambda top, bottom: Fraction(top) / bottom,
    "div": operator.floordiv,
    "%": operator.mod,
    "^": power,
    "abs": abs,
    "letter": letter,
    "min": lambda *terms: min(terms),
    "max": lambda *terms: max(terms),
    **TESTS,
    **CONNECTIVES,
}


def is_condition(expression: Expression) -> bool:
    return isinstance(expression, Operation) and (
        expression.operator in TESTS or expression.operator in CONNECTIVES
    )


def walk(expression: Expression) -> Iterator[Expression]:
    stack = [expression]
    while stack:
        yield (node := stack.pop())
        if isinstance(node, Operation):
            stack += reversed(node.operands)


def variables(expression: Expression) -> tuple[str, ...]:
    """In order of first appearance."""
    return tuple(dict.fromkeys(x.name for x in walk(expression) if isinstance(x, Variable)))


def evaluator(expression: Expression, scope: Sequence[str]) -> Callable[[Sequence[Value]], Any]:
    """A function of the scope's values. An undefined number raises ArithmeticError."""
    places = {name: place for place, name in enumerate(scope)}

    def build(node: Expression) -> Callable[[Sequence[Value]], Any]:
        if isinstance(node, Variable):
            return operator.itemgetter(places[node.name])
        if not isinstance(node, Operation):
            return lambda values: node
        function, parts = FUNCTIONS[node.operator], [build(x) for x in node.operands]

        def apply(values: Sequence[Value]) -> Any:
            return function(*[part(values) for part in parts])

        def test(values: Sequence[Value]) -> Any:
            try:
                return function(*[part(values) for part in parts])
            except ArithmeticError:
                return False

        return test if node.operator in TESTS else apply

    return build(expression)


class Linear(NamedTuple):
    weights: dict[str, int]
    constant: int


def linear(expression: Expression) -> Linear | None:
    """The expression as a weighted sum, if it is one."""
    match expression:
        case int():
            return Linear({}, expression)
        case Variable(name):
            return Linear({name: 1}, 0)
        case Operation("+" | "*" | "neg" as name, operands):
            parts = [part for part in map(linear, operands) if part is not None]
        case _:
            return None
    if len(parts) < len(operands):
        return None
    factor = -1 if name == "neg" else 1
    if name == "*":
        factor = prod(part.constant for part in parts if not part.weights)
        parts = [part for part in parts if part.weights] or [Linear({}, 1)]
        if len(parts) > 1:
            return None
    weights: dict[str, int] = {}
    for part in parts:
        for variable, weight in part.weights.items():
            weights[variable] = weights.get(variable, 0) + factor * weight
    return Linear(weights, factor * sum(part.constant for part in parts))
