"""Multiplying an expression out into a quotient of polynomials over its words."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction

Polynomial = Mapping[tuple[str, ...], int]  # each product of words, with its coefficient
Quotient = tuple[Polynomial, Polynomial]
MAX_TERMS = 400
MAX_POWER = 12


def evaluate(polynomial: Polynomial, values: Mapping[str, int]) -> int:
    total = 0
    for words, term in polynomial.items():
        for word in words:
            term *= values[word]
        total += term
    return total


def leaf(item: str | int | Fraction) -> Quotient:
    """A word or a number as a quotient of polynomials."""
    if isinstance(item, str):
        return {(item,): 1}, {(): 1}
    return {(): item.numerator}, {(): item.denominator}


def step(sign: str, x: Quotient, y: Quotient) -> Quotient:
    """Raises OverflowError where the result is no polynomial, or too long a one."""
    (a, b), (c, d) = x, y
    if sign == "^":
        if set(c) - {()} or d != {(): 1} or not 0 <= c.get((), 0) <= MAX_POWER:
            raise OverflowError
        power = leaf(1)
        for _ in range(c.get((), 0)):
            power = step("*", power, x)
        return power
    if sign in "*/":
        return (_times(a, c), _times(b, d)) if sign == "*" else (_times(a, d), _times(b, c))
    total = Counter(_times(a, d))
    (total.update if sign == "+" else total.subtract)(_times(c, b))
    return dict(total), _times(b, d)


def _times(left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) * len(right) > MAX_TERMS:
        raise OverflowError
    product: Counter[tuple[str, ...]] = Counter()
    for words, coefficient in left.items():
        for others, factor in right.items():
            product[tuple(sorted(words + others))] += coefficient * factor
    return dict(product)
