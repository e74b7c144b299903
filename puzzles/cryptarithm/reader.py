"""Reading cryptarithms, a line each or stacked in columns."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any
from unicodedata import normalize

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from engine.cryptarithm.puzzle import Cryptarithm, Expression, Number, Relation, fold
from puzzles.text.source import Row, Source, quoted

MAX_WORD = 40
MAX_LENGTH = 20_000  # characters in a line
MAX_TEXT, MAX_PUZZLES = 250_000, 20_000
MAX_DIGITS = 20_000  # of any number on the way, which bounds powers
_GRAMMAR = r"""
start: chain (_AND chain)*
chain: sum (COMPARISON sum)+
?sum: product | sum ADD product -> binary
?product: signed | product MULTIPLY signed -> binary
?signed: power | ADD signed -> unary
?power: atom | atom POWER signed -> binary
?atom: WORD | NUMBER | "(" sum ")" | "[" sum "]"
_AND.2: "&&" | "&" | ";" | /and\b/i
COMPARISON: /==?|<=?|>=?|!=|[≠≤≥]/
ADD: /[-+]/
POWER.2: /\^|\*\*/
MULTIPLY: /[*×·⋅\/÷]/
WORD.1: /[0-9]*[^\W\d_](?:[^\W\d_]|[0-9])*/
NUMBER: /\d+(\.\d+)?|'\d+'|"\d+"/
%ignore /\s+/
"""
_SIGNS = {
    "==": "=",
    "!=": "≠",
    "<=": "≤",
    ">=": "≥",
    "**": "^",
    "÷": "/",
    **dict.fromkeys("×·⋅", "*"),
}
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_RULE = re.compile(r"\s*(?:[-=_─━] ?){2,}\s*")
_FORM = "Write it like SEND + MORE = MONEY, with + - * / ^, brackets, = or <, and &&."


def read_cryptarithms(source: Source) -> list[Cryptarithm]:
    """Every puzzle in the text, at least one. A title above the first is skipped."""
    source.check_content(MAX_TEXT, "Split the file.")
    puzzles: list[Cryptarithm] = []
    pending: list[Row] = []  # lines with no comparison, which may be a stack
    rows = iter(source.rows())
    for row in rows:
        if len(puzzles) == MAX_PUZZLES:
            cause = f"there are more puzzles than the limit of {MAX_PUZZLES:,}"
            raise source.error(cause, "Split the file.", row.number)
        if _RULE.fullmatch(row.text) or (pending and row.text.lstrip().startswith("=")):
            total = next(rows, None) if _RULE.fullmatch(row.text) else row
            if not pending or total is None:
                raise source.error(
                    "a rule needs words above it and a result below", _FORM, row.number
                )
            result = re.sub(r"(?<=\b\w) +(?=\w\b)", "", total.text.strip().lstrip("="))
            text = f"{_unstacked(source, pending)} = {result}"
            puzzles.append(_parse(source, Row(pending[0].number, text, ""), stacked=True))
            pending = []
        elif re.search("[=<>≠≤≥]", row.text):
            _drop_title(source, pending, bool(puzzles))
            puzzles.append(_parse(source, row))
            pending = []
        else:
            pending.append(row)
    if pending or not puzzles:
        line = pending[0].number if pending else 0
        raise source.error("there is no '=', and no rule under the words", _FORM, line)
    return puzzles


def _drop_title(source: Source, rows: list[Row], later: bool) -> None:
    if rows and (later or len(rows) > 1 or re.search(r"[+*/^]", rows[0].text)):
        raise source.error("this line has no '='", f"{_FORM} Keep it on one line.", rows[0].number)
    if rows:
        source.warn("taken as a title", rows[0].number)


def _unstacked(source: Source, rows: list[Row]) -> str:
    """Written by hand, only the last addend need carry the sign."""
    if re.search(r"\w\s+\w\w|:", rows[0].text) and len(rows) > 2:
        source.warn("taken as a title", rows.pop(0).number)
    signs, words = [], []
    # In `x C` the x is a sign, unless the letters of every word are spaced out.
    times = r"[xX](?=\s+\w)" if re.search(r"\w\w", rows[0].text) else r"[xX](?=\s+\w\w)"
    for row in rows:
        text = row.text.strip()
        match = re.fullmatch(rf"([-+*×/÷]|{times})?([\w\s]+?)([-+*×])?", text)
        if not match or re.search(r"\w\w\s+\w|\w\s+\w\w", match[2]):
            raise source.error(
                "a stacked line is one word, with or without a sign", _FORM, row.number
            )
        signs.append((match[1] or match[3] or "").lower().replace("x", "*"))
        words.append("".join(match[2].split()))
    used = set(signs) - {""}
    if len(words) > 1 and not used:
        source.warn("there is no sign, so the words are added", rows[0].number)
    if (len(words) > 2 and used - {"+"} and not all(signs[1:])) or (signs[0] and len(used) > 1):
        raise source.error(
            "it is unclear which sign goes where",
            "Put one before each word but the first.",
            rows[0].number,
        )
    usual = min(used, default="+")
    return " ".join(
        [
            words[0],
            *(f"{sign or usual} {word}" for sign, word in zip(signs[1:], words[1:], strict=True)),
        ]
    )


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr")


def _parse(source: Source, row: Row, *, stacked: bool = False) -> Cryptarithm:
    text = _RAISED.sub(_as_power, row.text.rstrip(" .,;?\t"))
    text = re.sub(r"(?<=[\w)] )x(?= [\w(])", "*", text)  # two words cannot stand side by side
    if len(text) > MAX_LENGTH:
        raise source.error(
            f"the line is over the limit of {MAX_LENGTH:,} characters", line=row.number
        )
    try:
        tree: Any = _parser().parse(text)
    except (UnexpectedCharacters, UnexpectedToken) as fault:
        found = fault.char if isinstance(fault, UnexpectedCharacters) else fault.token.value
        cause = f"{quoted(found)} is not expected here" if found else "it ends too soon"
        raise source.error(
            cause, _FORM, row.number, 0 if stacked or _RAISED.search(row.text) else fault.column
        ) from None
    relations, chains = [], []
    for chain in tree.children:
        sides = [tuple(_postfix(side)) for side in chain.children[::2]]
        signs = [_SIGNS.get(str(sign), str(sign)) for sign in chain.children[1::2]]
        if (
            any(len(str(x)) > MAX_WORD for side in sides for x in side)
            or max(map(_digits, sides)) > MAX_DIGITS
        ):
            cause = f"the limits are {MAX_WORD} letters a word and {MAX_DIGITS:,} digits a number"
            raise source.error(cause, "Use shorter words or smaller powers.", row.number)
        written = list(map(write_expression, sides))
        for n, sign in enumerate(signs):
            relations.append(
                Relation(sides[n], sign, sides[n + 1], f"{written[n]} {sign} {written[n + 1]}")
            )
        chains.append(
            written[0] + "".join(f" {s} {w}" for s, w in zip(signs, written[1:], strict=True))
        )
    puzzle = Cryptarithm(tuple(relations), " && ".join(chains))
    if not puzzle.letters:
        raise source.error("there are no letters to find", _FORM, row.number)
    for word in puzzle.words:
        if word[0] == "0":
            raise source.error(f"{word} starts with 0", "Leave the 0 out.", row.number)
        if product := re.fullmatch(r"([0-9]+)(\D+)", word):
            meant = f"{product[1]} * {product[2]}"
            source.warn(
                f"{word} is read as digits in a row; for a product write {meant}", row.number
            )
    if len(puzzle.letters) > 10:
        source.warn(f"{len(puzzle.letters)} different letters cannot share ten digits", row.number)
    return puzzle


def _as_power(raised: re.Match[str]) -> str:
    return "^" + normalize("NFKC", raised[0])


def _postfix(tree: Any) -> Iterator[str | Number]:
    stack = [tree]
    while stack:
        node = stack.pop()
        if not isinstance(node, Token):
            *left, sign, right = node.children
            stack += [sign, right, *(left or [Token("NUMBER", "0")])]
        elif node.type == "NUMBER":
            value = Fraction(node.strip("'\"")[: MAX_WORD + 1])
            yield value.numerator if value.denominator == 1 else value
        else:
            yield _SIGNS.get(node, "".join(c.upper() if len(c.upper()) == 1 else c for c in node))


def _digits(expression: Expression) -> float:
    """At most how many digits a numerator or denominator on the way can have."""

    def step(sign: str, a: tuple[float, float], b: tuple[float, float]) -> tuple[float, float]:
        size = (
            a[0] * b[1] if sign == "^" else a[0] + b[0] if sign in "*/" else max(a[0], b[0]) + 0.1
        )
        return size, 10 ** min(size, 9)

    def leaf(item: str | Number) -> tuple[float, float]:
        size = len(str(item))
        return size, 10 ** min(size, 9) if isinstance(item, str) else max(1, abs(item.numerator))

    return fold(expression, leaf, step)[0]


def write_expression(expression: Expression) -> str:
    """From postfix to the usual form, with only the brackets that it needs."""

    def leaf(item: str | Number) -> tuple[str, int]:
        return str(item), 1 if isinstance(item, Fraction) else 3

    def step(sign: str, a: tuple[str, int], b: tuple[str, int]) -> tuple[str, int]:
        level = "+-*/^".index(sign) // 2
        left = a[0] if a[1] >= level + (sign == "^") else f"({a[0]})"
        right = b[0] if b[1] > level else f"({b[0]})"
        return f"{left}^{right}" if sign == "^" else f"{left} {sign} {right}", level

    return fold(expression, leaf, step)[0]
