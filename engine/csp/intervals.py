"""Interval arithmetic: what an expression can come to, knowing only the ends of each domain."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from math import inf
from typing import Any, TypeAlias

from engine.csp.expressions import (
    CONNECTIVES,
    FUNCTIONS,
    MAX_POWER_BITS,
    TESTS,
    Expression,
    Operation,
    Variable,
)
from engine.csp.problem import Value

Interval: TypeAlias = tuple[Any, Any]  # numbers, or words in alphabetical order; truths are 0 and 1
Box: TypeAlias = Mapping[str, Interval]
UNKNOWN: Interval = (-inf, inf)  # any number, or none; the only interval with an infinite end


def extent(values: Sequence[Value]) -> Interval:
    """The least and greatest of a domain that is not empty. A range is never listed."""
    return (values[0], values[-1]) if isinstance(values, range) else (min(values), max(values))


def enclose(expression: Expression, box: Box) -> Interval:
    """An interval that holds every value the expression takes in the box."""
    if isinstance(expression, Variable):
        return box[expression.name]
    if not isinstance(expression, Operation):
        return expression, expression
    if expression.operator == "element":
        return _element(expression.operands, box)
    name, parts = expression.operator, [enclose(x, box) for x in expression.operands]
    if name in CONNECTIVES:
        return _connect(name, parts)
    if UNKNOWN in parts:
        return (0, 1) if name in TESTS else UNKNOWN
    return _test(name, parts) if name in TESTS else _calculate(name, parts)


def _element(operands: Sequence[Expression], box: Box) -> Interval:
    low, high = enclose(operands[0], box)
    if low < 1 or high >= len(operands) or not type(low) is type(high) is int:
        return UNKNOWN
    parts = [enclose(item, box) for item in operands[low : high + 1]]
    if UNKNOWN in parts:
        return UNKNOWN
    return min(part[0] for part in parts), max(part[1] for part in parts)


def _may_be_circuit(parts: list[Interval]) -> bool:
    """No two of the settled steps lead to one place, and none closes a loop too soon."""
    steps = {place: low for place, (low, high) in enumerate(parts, 1) if low == high}
    if len(set(steps.values())) < len(steps):
        return False
    unseen = dict(steps)
    for start in steps:
        at, length = start, 0
        while at in unseen:
            at, length = unseen.pop(at), length + 1
        if at == start and 0 < length < len(parts):
            return False
    return all(high >= 1 and low <= len(parts) for low, high in parts)


def _may_fit(capacity: Interval, *tasks: Interval) -> bool:
    """A task surely runs from its latest start to its earliest end."""
    triples = list(zip(tasks[::3], tasks[1::3], tasks[2::3], strict=True))
    sure = [(start[1], start[0] + length[0], use[0]) for start, length, use in triples]
    loads = (sum(use for a, b, use in sure if a <= t < b) for t, end, _ in sure if t < end)
    return any(use < 0 for _, _, use in sure) or all(load <= capacity[1] for load in loads)


def _connect(name: str, parts: list[Interval]) -> Interval:
    lows, highs = zip(*parts, strict=True)
    if name == "and":
        return min(lows), min(highs)
    if name == "or":
        return max(lows), max(highs)
    if name == "not":
        return 1 - highs[0], 1 - lows[0]
    if name == "=>":
        return max(1 - highs[0], lows[1]), max(1 - lows[0], highs[1])
    return _test("=", parts)


def _test(name: str, parts: list[Interval]) -> Interval:
    if name == "alldiff":
        fixed = [low for low, high in parts if low == high]
        distinct = int(len(set(fixed)) == len(fixed))
        return distinct if len(fixed) == len(parts) else 0, distinct
    if name in ("circuit", "cumulative"):
        if all(low == high for low, high in parts):
            return (int(TESTS[name](*(low for low, _ in parts))),) * 2
        return 0, int(_may_be_circuit(parts) if name == "circuit" else _may_fit(*parts))
    (a, b), (c, d) = parts
    if name in ("=", "!="):
        surely, perhaps = int(a == b == c == d), int(a <= d and c <= b)
        return (surely, perhaps) if name == "=" else (1 - perhaps, 1 - surely)
    compare = FUNCTIONS[name]
    ends = int(compare(b, c)), int(compare(a, d))
    return min(ends), max(ends)


def _calculate(name: str, parts: list[Interval]) -> Interval:
    if name in ("+", "min", "max"):
        lows, highs = zip(*parts, strict=True)
        return FUNCTIONS[name](*lows), FUNCTIONS[name](*highs)
    if name == "*":
        return reduce(lambda left, right: _corners("*", left, right), parts)
    low, high = parts[0]
    if name == "neg":
        return -high, -low
    if name == "abs":
        return max(low, -high, 0), max(-low, high)
    least, most = parts[1]
    if name == "letter":
        return (low[least - 1],) * 2 if low == high and 0 < least <= len(low) else UNKNOWN
    if name == "^":
        return _power(parts[0], parts[1])
    if least <= 0 <= most:
        return UNKNOWN
    if name != "%":
        return _corners(name, parts[0], parts[1])
    if least == most and low // least == high // least:
        return low % least, high % least
    return min(least, 0), max(most, 0)


def _corners(name: str, left: Interval, right: Interval) -> Interval:
    values = [FUNCTIONS[name](a, b) for a in left for b in right]
    return min(values), max(values)


def _power(base: Interval, exponent: Interval) -> Interval:
    (low, high), (least, most) = base, exponent
    # An exponent that comes from a division may be a fraction, which has no value here.
    if isinstance(least, Fraction) or isinstance(most, Fraction) or least != most or least < 0:
        return UNKNOWN
    size = max(max(abs(x.numerator), x.denominator).bit_length() - 1 for x in base)
    if size * most > MAX_POWER_BITS:
        return UNKNOWN
    ends = [low**most, high**most, *([0**most] if low < 0 < high else [])]
    return min(ends), max(ends)
