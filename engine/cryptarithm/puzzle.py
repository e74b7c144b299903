"""Relations between words, and exact arithmetic on them."""

from __future__ import annotations

import operator
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, TypeAlias, TypeVar

from engine.cryptarithm import polynomials
from engine.cryptarithm.polynomials import Polynomial

T = TypeVar("T")
Number: TypeAlias = int | Fraction
Digits: TypeAlias = Mapping[str, int]
Expression: TypeAlias = tuple[str | Number, ...]  # postfix: words, numbers and operators
OPERATORS = frozenset("+-*/^")
FIGURES = frozenset("0123456789")
COMPARISONS: dict[str, Callable[[Number, Number], bool]] = {
    "=": operator.eq, "≠": operator.ne, "<": operator.lt, "≤": operator.le,
    ">": operator.gt, "≥": operator.ge,
}  # fmt: skip


class Undefined(ArithmeticError):
    """A division by zero or an inexact root, or a question that does not apply."""


def fold(
    expression: Expression, leaf: Callable[[str | Number], T], apply: Callable[[str, T, T], T]
) -> T:
    """Work out a postfix expression, with `leaf` for its operands and `apply` for its signs."""
    stack: list[T] = []
    for item in expression:
        if isinstance(item, str) and item in OPERATORS:
            right = stack.pop()
            stack[-1] = apply(item, stack[-1], right)
        else:
            stack.append(leaf(item))
    return stack[0]


def number(word: str, digits: Digits) -> int:
    """The number that a word spells."""
    value = 0
    for letter in word:
        value = 10 * value + (int(letter) if letter in FIGURES else digits[letter])
    return value


def letters_of(*words: str) -> tuple[str, ...]:
    """Each once. A word may also hold figures, which stand for themselves."""
    return tuple(letter for letter in dict.fromkeys("".join(words)) if letter not in FIGURES)


def fixed_part(word: str) -> int:
    """What its figures are worth."""
    return number(word, dict.fromkeys(word, 0))


def evaluate(expression: Expression, digits: Digits) -> Number:
    return fold(expression, lambda x: number(x, digits) if isinstance(x, str) else x, calculate)


def calculate(sign: str, a: Number, b: Number) -> Number:
    """One exact arithmetic operation. Raises Undefined where it has no value."""
    if sign in "+-*":
        return a + b if sign == "+" else a - b if sign == "-" else a * b
    if (sign == "/" and not b) or (sign == "^" and not a and b < 0):
        raise Undefined
    if sign == "/":
        return Fraction(a, b)
    if b.denominator > 1:
        a = Fraction(_root(a.numerator, b.denominator), _root(a.denominator, b.denominator))
    power: Number = a**b.numerator if b >= 0 else Fraction(a) ** b.numerator
    return power


def _root(value: int, degree: int) -> int:
    if value < 0 and degree % 2:
        return -_root(-value, degree)
    if value in (0, 1):
        return value
    low, high = 0, 1 << (value.bit_length() // degree + 1) if degree < value.bit_length() else 0
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if middle**degree < value else (low, middle)
    if low**degree != value:
        raise Undefined
    return low


class Linear(NamedTuple):
    """Whole multiples of words, plus a constant."""

    words: Mapping[str, int]
    constant: int

    def weights(self) -> dict[str, int]:
        """What each letter's digit is multiplied by."""
        weights: Counter[str] = Counter()
        for word, times in self.words.items():
            for place, letter in enumerate(reversed(word)):
                weights[letter] += times * 10**place
        return {letter: weight for letter, weight in weights.items() if letter not in FIGURES}

    @property
    def offset(self) -> int:
        """The constant, and the figures in the words."""
        return self.constant + sum(times * fixed_part(word) for word, times in self.words.items())


@dataclass(frozen=True)
class Relation:
    """An equation or inequality between two expressions over words."""

    left: Expression
    sign: str
    right: Expression
    text: str

    @cached_property
    def words(self) -> tuple[str, ...]:
        items = (*self.left, *self.right)
        return tuple(dict.fromkeys(x for x in items if isinstance(x, str) and x not in OPERATORS))

    @cached_property
    def letters(self) -> tuple[str, ...]:
        return self.ending_letters(max(map(len, self.words), default=1))

    def ending_letters(self, places: int) -> tuple[str, ...]:
        return letters_of(*(word[-places:] for word in self.words))

    @cached_property
    def linear(self) -> Linear | None:
        """Left minus right, if no word is multiplied by a word."""
        try:
            return fold((*self.left, *self.right, "-"), _linear_leaf, _linear_step)
        except Undefined:
            return None

    @cached_property
    def polynomial(self) -> Polynomial | None:
        """For an equation: left minus right, multiplied out and cleared of fractions.

        The last digits of the words then settle its last digits, which must be zero.
        """
        try:
            found = fold((*self.left, *self.right, "-"), polynomials.leaf, polynomials.step)[0]
        except OverflowError:
            return None
        return found if self.sign == "=" else None

    def holds(self, digits: Digits) -> bool:
        try:
            return COMPARISONS[self.sign](evaluate(self.left, digits), evaluate(self.right, digits))
        except Undefined:
            return False

    def endings_agree(self, digits: Digits, places: int) -> bool:
        values = {word: number(word[-places:], digits) for word in self.words}
        return not polynomials.evaluate(self.polynomial or {}, values) % 10**places

    def gap(self, low: Digits, high: Digits) -> tuple[Number, Number]:
        """Bounds on left minus right. Raises Undefined where there are none to be had."""
        if self.linear:
            ends = [sorted((w * low[x], w * high[x])) for x, w in self._weights.items()]
            least, most = (self._offset + sum(pair[n] for pair in ends) for n in (0, 1))
            return least, most

        def leaf(item: str | Number) -> tuple[Number, Number]:
            return (
                (number(item, low), number(item, high)) if isinstance(item, str) else (item, item)
            )

        return fold((*self.left, *self.right, "-"), leaf, _interval_step)

    def may_hold(self, low: Digits, high: Digits) -> bool:
        try:
            least, most = self.gap(low, high)
        except Undefined:
            return True
        if self.sign == "=":
            return least <= 0 <= most
        return any(COMPARISONS[self.sign](end, 0) for end in (least, most))

    @cached_property
    def _offset(self) -> int:
        return self.linear.offset if self.linear else 0

    @cached_property
    def _weights(self) -> dict[str, int]:
        return self.linear.weights() if self.linear else {}


@dataclass(frozen=True)
class Cryptarithm:
    """A puzzle in which each letter stands for a different digit."""

    relations: tuple[Relation, ...]  # all must hold
    text: str

    @cached_property
    def words(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(word for relation in self.relations for word in relation.words))

    @cached_property
    def letters(self) -> tuple[str, ...]:
        return letters_of(*self.words)

    @cached_property
    def leading(self) -> dict[str, str]:
        """Each letter that may not be zero, with a word that it starts."""
        return {
            word[0]: word for word in reversed(self.words) if word[1:] and word[0] not in FIGURES
        }

    def is_solution(self, digits: Digits) -> bool:
        distinct = len({digits[letter] for letter in self.letters}) == len(self.letters)
        leads = all(digits[letter] for letter in self.leading)
        return distinct and leads and all(relation.holds(digits) for relation in self.relations)


def _linear_leaf(item: str | Number) -> Linear:
    if isinstance(item, Fraction):
        raise Undefined
    return Linear({item: 1}, 0) if isinstance(item, str) else Linear({}, item)


def _linear_step(sign: str, a: Linear, b: Linear) -> Linear:
    if sign in "+-":
        factor = 1 if sign == "+" else -1
        added = {word: a.words.get(word, 0) + factor * times for word, times in b.words.items()}
        return Linear({**a.words, **added}, a.constant + factor * b.constant)
    if sign != "*" or (a.words and b.words):
        raise Undefined
    scaled, factor = (a, b.constant) if a.words else (b, a.constant)
    return Linear(
        {word: times * factor for word, times in scaled.words.items()}, a.constant * b.constant
    )


def _interval_step(
    sign: str, x: tuple[Number, Number], y: tuple[Number, Number]
) -> tuple[Number, Number]:
    whole_power = y[0] == y[1] and y[0].denominator == 1 and y[0] >= 0 <= x[0]
    if (sign == "/" and y[0] <= 0 <= y[1]) or (sign == "^" and not whole_power and x[0] < 1):
        raise Undefined
    if sign == "^" and not y[0].denominator == y[1].denominator == 1:
        if x[1] > 10**15 or y[0] < -20 or y[1] > 20:
            raise Undefined
        roots = [Fraction(float(a) ** float(b)) for a in x for b in y]
        return min(roots) * Fraction(999_999, 10**6), max(roots) * Fraction(1_000_001, 10**6)
    corners = [calculate(sign, a, b) for a in x for b in y]
    return min(corners), max(corners)
