"""Arithmetic and Boolean expressions over a CSP's variables, and their values.

Division is exact, and `div` and `%` round down. In arithmetic a truth counts as 1 or 0.
A comparison with an undefined side, such as 1 / 0 or an index outside its table, is false.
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
    """A variable's name as a leaf of an expression."""

    name: str


@dataclass(frozen=True, slots=True)
class Operation:
    """An operator applied to operands.

    `operator` is a key of FUNCTIONS. A difference is a sum with a `neg` in it.
    """

    operator: str
    operands: tuple[Expression, ...]


Expression: TypeAlias = int | str | Variable | Operation  # a str is a word, such as red
Number: TypeAlias = int | Fraction
TRUE, FALSE = Operation("=", (0, 0)), Operation("=", (0, 1))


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
    """The letter at a place in a word, counted from 1."""
    if not 0 < place <= len(word):
        raise ArithmeticError
    return word[place - 1]


def element(index: Number, *items: Any) -> Any:
    """The item at that place, from 1."""
    if index.denominator != 1 or not 0 < index <= len(items):
        raise ArithmeticError
    return items[int(index) - 1]


def is_circuit(*successors: Number) -> bool:
    """Whether following them from place 1 visits every place once and comes back."""
    at: Number = 1
    for step in range(1, len(successors) + 1):
        if at.denominator != 1 or not 0 < at <= len(successors):
            return False
        at = successors[int(at) - 1]
        if at == 1:
            return step == len(successors)
    return not successors


def is_within_capacity(capacity: Number, *tasks: Number) -> bool:
    """`tasks` is a start, a length and a use, and so on. The load only rises as a task starts."""
    triples = list(zip(tasks[::3], tasks[1::3], tasks[2::3], strict=True))
    loads = (sum(use for s, length, use in triples if s <= t < s + length) for t in tasks[::3])
    return all(load <= capacity for load in loads)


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
TESTS: dict[str, Callable[..., Any]] = {
    **COMPARISONS,
    "alldiff": lambda *values: len(set(values)) == len(values),
    "circuit": is_circuit,
    "cumulative": is_within_capacity,
}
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
    "element": element,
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
    """The expression and all its parts, parents first."""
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

        def look_up(values: Sequence[Value]) -> Any:
            place = parts[0](values)
            if place.denominator != 1 or not 0 < place < len(parts):
                raise ArithmeticError
            return parts[int(place)](values)

        def test(values: Sequence[Value]) -> Any:
            try:
                return function(*[part(values) for part in parts])
            except ArithmeticError:
                return False

        return test if node.operator in TESTS else look_up if function is element else apply

    return build(expression)


def summands(expression: Expression) -> tuple[list[tuple[Number, Expression]], Number]:
    """As weighted terms and a constant. No term is a sum, or a multiple of anything."""
    terms: list[tuple[Number, Expression]] = []
    constant: Number = 0
    stack: list[tuple[Number, Expression]] = [(1, expression)]
    while stack:
        weight, node = stack.pop()
        match node:
            case int():
                constant += weight * node
            case Operation("+", operands):
                stack += [(weight, operand) for operand in reversed(operands)]
            case Operation("neg", (operand,)):
                stack.append((-weight, operand))
            case Operation("*", (int(factor), operand)) | Operation("*", (operand, int(factor))):
                stack.append((weight * factor, operand))
            case Operation("/", (operand, int(divisor))) if divisor:
                stack.append((Fraction(weight, divisor), operand))
            case _:
                terms.append((weight, node))
    return terms, constant


def difference(left: Expression, right: Expression) -> Expression:
    return Operation("+", (left, Operation("neg", (right,))))


class Linear(NamedTuple):
    """A weighted sum of variables, plus a constant."""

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
