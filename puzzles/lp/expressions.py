"""The words of a linear program, and its linear expressions."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from engine.limits import check_limits
from puzzles.text.source import InputError, Source, quoted

MAX_DEPTH = 50
MAX_DIGITS = 300
MAX_WORK = 600_000  # terms that are read, added or multiplied
RELATIONS = ("<=", ">=", "=", "<", ">")
CONSTANT = ""  # the key of the constant among an expression's terms
_NUMBER = r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
_SIGN = r"(?P<sign>[<>=]=|=[<>]|!=|\\[a-z]+|\S)"
_PLAIN = re.compile(
    rf"(?P<name>(?i:s\.\s?t\.?)(?!\w)|[^\W\d²³¹](?:_\{{[\w,]+\}}|[^\W²³¹])*(?:\[[\w,]+\])?'*)"
    rf"|{_NUMBER}|{_SIGN}"
)
_CPLEX = re.compile(rf"{_NUMBER}|(?P<name>[^\s\d.,+\-*/^<>=:\[\]][^\s+\-*^<>=:]*)|{_SIGN}")
_SPELLINGS = {
    **dict.fromkeys(("≤", "⩽", "≦", "=<", r"\le", r"\leq", r"\leqslant"), "<="),
    **dict.fromkeys(("≥", "⩾", "≧", "=>", r"\ge", r"\geq", r"\geqslant"), ">="),
    **dict.fromkeys(("×", "·", "⋅", r"\cdot", r"\times"), "*"),
    "==": "=", "≠": "!=", "∞": "inf", r"\max": "max", r"\min": "min", "∈": "in", r"\in": "in",
}  # fmt: skip
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789", "{}")
_ONE = Fraction(1)
_fraction = lru_cache(maxsize=1024)(Fraction)  # most programs repeat a few numbers
_HALVES = {"½": "0.5", "¼": "0.25", "¾": "0.75"}


class Token(NamedTuple):
    """A name, a number or a sign, with its place."""

    kind: str
    text: str
    line: int
    column: int


def tokens(text: str, line: int, *, cplex: bool = False) -> Iterator[Token]:
    """A line's words, with every spelling of a sign made the same."""
    for count, found in enumerate((_CPLEX if cplex else _PLAIN).finditer(text)):
        if not count & 0xFFF:
            check_limits()
        kind, word = found.lastgroup or "", _SPELLINGS.get(found[0], found[0])
        if word[0] in _HALVES and not cplex:
            yield Token("number", _HALVES[word[0]], line, found.start() + 1)
            word = word[1:]
        if kind == "name" and not cplex:
            word = word.translate(_SUBSCRIPTS)
        if word and (cplex or word not in "$&"):  # LaTeX's
            yield Token("name" if word.isalpha() else kind, word, line, found.start() + 1)


def number(source: Source, token: Token) -> Fraction:
    """The token's exact value. One with too many digits is refused."""
    digits, _, exponent = token.text.lower().partition("e")
    if len(token.text) > MAX_DIGITS or len(digits) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise fault(source, token, f"this number is over the limit of {MAX_DIGITS} digits")
    return _fraction(token.text)


def fault(source: Source, token: Token, cause: str, fix: str = "") -> InputError:
    """An error that points at the token."""
    return source.error(cause, fix, token.line, token.column)


class Expression:
    """Reads tokens as a sum of terms. `near` is blamed if there are none."""

    def __init__(self, source: Source, words: Sequence[Token], near: Token) -> None:
        self.source, self.words, self.at = source, words, 0
        self.last = words[-1] if words else near
        self.work, self.allowance = 0, MAX_WORK

    def read(self, allowance: int = MAX_WORK) -> dict[str, Fraction]:
        """The factor of each variable, found with no more work than is allowed."""
        self.allowance = allowance
        terms = self._sum(0)
        if self.at < len(self.words):
            raise self._unexpected(self.words[self.at])
        return terms

    def _next(self) -> str:
        return self.words[self.at].text if self.at < len(self.words) else ""

    def _sum(self, depth: int) -> dict[str, Fraction]:
        terms: dict[str, Fraction] = {}
        while True:
            sign = 1
            while self._next() in ("+", "-"):
                sign *= -1 if self._next() == "-" else 1
                self.at += 1
            for name, factor in self._counted(self._product(depth)).items():
                factor = factor if sign > 0 else -factor
                terms[name] = self._bounded(terms[name] + factor) if name in terms else factor
            if self._next() not in ("+", "-"):
                return terms

    def _product(self, depth: int) -> dict[str, Fraction]:
        terms = self._factor(depth)
        while self.at < len(self.words):
            token = self.words[self.at]
            if token.text in ("*", "/"):
                self.at += 1
            elif token.kind != "name" and token.text != "(":
                break
            other = self._factor(depth)
            if token.text != "/" and set(terms) == {CONSTANT}:
                terms, other = other, terms
            if set(other) != {CONSTANT}:
                verb = "dividing by a variable" if token.text == "/" else "a product of variables"
                fix = "A term is a number times one variable, with + or - before the next."
                raise fault(self.source, token, f"{verb} is not linear", fix)
            scale = other[CONSTANT]
            if token.text == "/" and not scale:
                raise fault(self.source, token, "this divides by zero")
            scale = 1 / scale if token.text == "/" else scale
            terms = {x: self._bounded(n * scale) for x, n in self._counted(terms).items()}
        return terms

    def _counted(self, terms: dict[str, Fraction]) -> dict[str, Fraction]:
        self.work += len(terms)
        if self.work > self.allowance:
            cause = f"multiplied out, the program is over the limit of {MAX_WORK:,} terms"
            raise fault(self.source, self.words[self.at - 1], cause)
        return terms

    def _bounded(self, number: Fraction) -> Fraction:
        if max(abs(number.numerator), number.denominator).bit_length() > 1000:
            cause = f"this is over the limit of {MAX_DIGITS} digits"
            raise fault(self.source, self.words[self.at - 1], cause)
        return number

    def _factor(self, depth: int) -> dict[str, Fraction]:
        if self.at == len(self.words):
            cause = f"a term is missing next to {quoted(self.last.text)}"
            raise fault(self.source, self.last, cause, "Write a constraint as 2x + y <= 8.")
        token = self.words[self.at]
        self.at += 1
        if not self.at & 0xFFF:
            check_limits()
        if token.kind == "number":
            return {CONSTANT: number(self.source, token)}
        if token.kind == "name":
            if self._next() == "(":
                cause = f"{quoted(token.text + '(...)')} is not linear"
                raise fault(self.source, token, cause, "Use only sums of terms such as 3x.")
            return {token.text: _ONE}
        if token.text not in ("(", "-"):
            raise self._unexpected(token)
        if depth == MAX_DEPTH:
            raise fault(self.source, token, f"the nesting is over the limit of {MAX_DEPTH} levels")
        if token.text == "-":
            return {
                name: -factor for name, factor in self._counted(self._factor(depth + 1)).items()
            }
        terms = self._sum(depth + 1)
        if self._next() != ")":
            raise fault(self.source, token, "this bracket is not closed", "Add a ')'.")
        self.at += 1
        return terms

    def _unexpected(self, token: Token) -> InputError:
        if token.text in ("^", "²", "³", "[", "|", "!="):
            cause = f"a program with {quoted(token.text)} is not linear"
            return fault(self.source, token, cause, "The csp topic takes it, on whole numbers.")
        fix = "Put + or - between terms." if token.kind == "number" else "Write 2x + y <= 8."
        return fault(self.source, token, f"{quoted(token.text)} is not expected here", fix)
