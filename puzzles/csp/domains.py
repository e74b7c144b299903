"""Reading the values of one domain. Errors carry the column."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence

from engine.csp.problem import Value
from puzzles.csp.expressions import unquoted
from puzzles.csp.grammar import NAME
from puzzles.text.source import InputError, quoted

MAX_NUMBER = 10**15
MAX_SET = 10_000
DECLARE = "Write it like: var A, B in 1..9, or var C in {red, green}."
_RESERVED = ("and", "or", "not", "in", "mod", "div", "iff", "implies")
_NUMBER = re.compile(r"[-+]?\s*[0-9]+")
_SPAN = re.compile(rf"({_NUMBER.pattern})\s*(?:\.\.\.?|…|to|-(?=\s*\d))\s*({_NUMBER.pattern})")
_ITEM = re.compile(r"""\s*("[^"]*"|'[^']*'(?=\s*(?:,|$))|[^,\s][^,]*)""")
_DOTS = ("…", "...", "..")


def read_name(text: str, column: int) -> str:
    """The name without its quotes. A reserved word is refused."""
    if not re.fullmatch(NAME, text) or text.lower() in _RESERVED:
        fix = "A name starts with a letter, and is not a word such as and, or, not or in."
        raise InputError(f"{quoted(text)} cannot be a name", fix, column=column)
    return unquoted(text)


def read_domain(text: str, column: int, warn: Callable[[str], None]) -> Sequence[Value]:
    """A range or a set, in braces, in square brackets or bare."""
    brackets = text[:1] + text[-1:]
    enclosed = brackets in ("{}", "[]")
    inner, column = (text[1:-1], column + 1) if enclosed else (text, column)
    if match := _SPAN.fullmatch(inner.strip()):
        return _span(match, column - enclosed)
    pattern = _ITEM if "," in inner or re.search("[\"'.…]", inner) else re.compile(r"(\S+)")
    items = [(m[1].strip(), column + m.start(1)) for m in pattern.finditer(inner[: 100 * MAX_SET])]
    if not enclosed and (len(items) < 2 or "," not in inner) and not inner[:1].isdigit():
        raise InputError(f"{quoted(text)} is not a range or a set", DECLARE, column=column)
    if len(inner) > 100 * MAX_SET:
        raise _too_many(column)
    values = _values(items)
    if not values:
        raise InputError("this set holds no values", DECLARE, column=column - enclosed)
    low, high = values[0], values[-1]
    apart = isinstance(low, int) and isinstance(high, int) and high - low > 1
    if brackets == "[]" and len(items) == 2 and apart:
        warn(f"{text} is read as these two values; write {low}..{high} for all between them")
    return values


def _values(items: list[tuple[str, int]]) -> Sequence[Value]:
    values: dict[Value, None] = {}
    for index, (item, place) in enumerate(items):
        new: Sequence[Value]
        if match := _SPAN.fullmatch(item):
            new = _span(match, place)
        elif item in _DOTS:
            new = _progression([text for text, _ in items[: index + 2]], index, place)
        else:
            new = [_number(item, place) if _NUMBER.fullmatch(item) else read_name(item, place)]
        long_run = isinstance(new, range) and len(new) > MAX_SET and new.step == 1
        if long_run and item in _DOTS and index + 2 == len(items):  # too many to list
            return range(_number(items[0][0], place), _number(items[-1][0], place) + 1)
        if len(values) + len(new) > MAX_SET + (item in _DOTS):
            raise _too_many(place)
        if values and type(new[0]) is not type(next(iter(values))):
            raise InputError(
                "this set mixes numbers and words", "Use only one of the two.", column=place
            )
        values |= dict.fromkeys(new)
    return tuple(sorted(values) if isinstance(next(iter(values), ""), int) else values)


def _progression(items: list[str], dots: int, column: int) -> range:
    """The numbers after those before the dots, up to the one that follows them."""
    around = items[:dots] + items[dots + 1 :]
    if 0 < dots < len(items) - 1 and all(map(_NUMBER.fullmatch, around)):
        *before, last = (_number(item, column) for item in around)
        step = before[1] - before[0] if dots > 1 else 1
        numbers = range(before[0], last + (1 if step > 0 else -1), step or 1)
        if len(numbers) > dots and list(numbers[:dots]) == before and numbers[-1] == last:
            return numbers[dots:]
    fix = "Write the numbers in equal steps, as in {1, 2, …, 9}."
    raise InputError("it is not clear which values the dots stand for", fix, column=column)


def _too_many(column: int) -> InputError:
    return InputError(f"the limit for a set is {MAX_SET:,} values", "Use one range.", column=column)


def _number(text: str, column: int) -> int:
    text = "".join(text.split())
    if len(text) > 20 or abs(int(text)) > MAX_NUMBER:
        raise InputError(
            f"the limit for a value is {MAX_NUMBER:,}", "Use a smaller one.", column=column
        )
    return int(text)


def _span(match: re.Match[str], column: int) -> range:
    low, high = _number(match[1], column), _number(match[2], column)
    if low > high:
        raise InputError(f"{low}..{high} holds no values", f"Write {high}..{low}.", column=column)
    return range(low, high + 1)
