"""Finding the items and the values in a clue. Whatever else is there is just a word."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from puzzles.text.source import unaccented
from puzzles.zebra.grids.comparing import COMPARATIVES
from puzzles.zebra.grids.orders import Order, orders_of
from puzzles.zebra.grids.values import UNITS, Value, converted, read_value, stem
from puzzles.zebra.items import Item, Mention, Vocabulary
from puzzles.zebra.lexicon import DOUBTFUL, TAGS, singulars

_WORD = re.compile(r"'s\b|[^\W\d_](?:[^\W_]|-\d|'(?!s\b)\w)*|\d\w*|[^\w\s.'\"`-]")
_GRAMMAR = {word for word, tag in TAGS.items() if tag not in "TVDL"} | {*DOUBTFUL, "i", "more"}
# "A year older", "half an hour after" and "the day before" are amounts.
_ONE_UNIT = re.compile(
    r"(?:(?P<half>half an? |(?:an?|one) half[ -])|an? |the (?=(?:day|night|week|month|year) [ab]))"
    rf"(?P<unit>\w+)(?P<more> and a half)?(?= (?:apart|{'|'.join(COMPARATIVES)})\b)"
)


class Token(NamedTuple):
    """A word, a name of an item, or a value, which may be an item too."""

    text: str  # in lower case
    written: str
    items: tuple[Item, ...] = ()  # those that it may name
    value: Value | None = None


def lowered(text: str) -> str:
    """Letter for letter, so that places stay the same."""
    return text.lower() if text.isascii() else "".join(unaccented(c)[:1] or " " for c in text)


class Spotter:
    """Knows a puzzle's items by their names and by their values."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.categories: dict[str, list[Item]] = {}
        for item in vocabulary.items:
            self.categories.setdefault(item.category.title, []).append(item)
        self.orders = [order for items in self.categories.values() for order in orders_of(items)]
        self._kinds = {order.kind for order in self.orders}
        valued = {item for order in self.orders if order.written for item in order.items}
        # A value is found by what it comes to, as "$5" may also be "5 dollars", or an amount.
        self._names: dict[str, list[tuple[re.Pattern[str], str, Item]]] = {}  # by first letter
        for item in vocabulary.items:
            for name in dict.fromkeys((*item.names, item.key)):
                if item not in valued or name != item.names[0] or not read_value(lowered(name), 0):
                    initial, pattern = _pattern(name)
                    self._names.setdefault(initial, []).append((pattern, name, item))
        self._tokens = lru_cache(maxsize=8)(lambda text: list(self._scan(text, lowered(text))))
        self._valued = lru_cache(maxsize=256)(self._with_value)
        parts = [
            (word, item)
            for item in vocabulary.items
            if item not in valued
            for word in dict.fromkeys(item.names[0].split())
            if word.istitle() or item.names[0].endswith(word)
        ]
        uses = Counter(lowered(word) for word, _ in parts)
        self._parts = {
            lowered(w): item for w, item in parts if uses[lowered(w)] == 1 and len(w) > 2
        }

    def find(self, text: str, loosely: bool = False) -> list[Token]:
        """`loosely` also takes part of a name, a related word or a slip of one letter."""
        text = re.sub(
            r"(?i)\bcannot\b|\b(?:do|does|did|is|was|were|has|had)nt\b|\b[a-z]+'t\b",
            "does not",
            text,
        )
        tokens = self._tokens(text)
        return [self._loosely(token) for token in tokens] if loosely else tokens

    def _scan(self, text: str, low: str) -> Iterator[Token]:
        start = 0
        while start < len(low):
            end, items = self._named(text, low, start)
            value = self._value(low, start)
            if value and value.end >= end:
                items = (*(items if value.end == end else ()), *self._valued(value._replace(end=0)))
                yield Token(low[start : value.end], text[start : value.end], items, value)
                end = value.end
            elif items:
                yield Token(low[start:end], text[start:end], items)
            elif word := _WORD.match(low, start):
                end = word.end()
                yield Token(word[0], text[start:end])
            start = max(end, start + 1)

    def _named(self, text: str, low: str, start: int) -> tuple[int, tuple[Item, ...]]:
        found = [
            (match.end(), item)
            for pattern, name, item in self._names.get(low[start], ())
            if (match := pattern.match(low, start)) and _is_name(name, text, match)
        ]
        end = max((end for end, _ in found), default=start)
        return end, tuple(dict.fromkeys(item for length, item in found if length == end))

    def _value(self, low: str, start: int) -> Value | None:
        if start and low[start - 1].isalnum():
            return None
        one = _ONE_UNIT.match(low, start)
        unit = stem(one["unit"]) if one else ""
        if one and (unit in UNITS or any(order.cued(unit) for order in self.orders)):
            halves = 1 if one["half"] else 3 if one["more"] else 2
            return Value("number", Fraction(halves, 2), one.end(), unit, exact=False)
        return read_value(low, start, self._kinds)

    def _with_value(self, value: Value) -> tuple[Item, ...]:
        return tuple(
            item
            for order in self.orders
            for item, listed in zip(order.items, order.written, strict=False)
            if _equal(value, listed, order)
        )

    def _loosely(self, token: Token) -> Token:
        if token.items or token.value or token.text in _GRAMMAR:
            return token
        if item := self._parts.get(token.text):
            heading = lowered(item.category.heading)
            return token if stem(token.text) in heading else token._replace(items=(item,))
        found = self.vocabulary.find(token.written)
        return (
            token._replace(items=found[0].items)
            if found and isinstance(found[0], Mention)
            else token
        )

    def order_of(self, item: Item) -> Order | None:
        """The order of the item's category, if it has one."""
        return next((order for order in self.orders if item in order.items), None)


def _pattern(name: str) -> tuple[str, re.Pattern[str]]:
    """Its first character, and a pattern.

    With or without its article, its stops and its hyphens, and in the singular or the plural.
    """
    low = lowered(name).strip()
    *first, last = re.findall(
        r"[^\W_]+|[^\w\s.'\"-]|(?<=\w)-$", re.sub(r"^(?:the|an?) (?=\w)", "", low)
    ) or [low]
    forms = {last}
    if last.isalpha() and len(last) > 2:
        forms |= {*singulars(last), f"{last}s", f"{last}es", re.sub("y$", "ies", last)} - _GRAMMAR
    ending = f"(?:{'|'.join(map(re.escape, sorted(forms, reverse=True)))})"
    body = "".join(rf"{re.escape(piece)}[\s.'\"_-]{{0,3}}" for piece in first)
    return (*first, last)[0][0], re.compile(rf"(?<![^\W_]){body}{ending}(?![^\W_]|-\d)")


def _is_name(name: str, text: str, match: re.Match[str]) -> bool:
    """An item may be called A, May or Guy, if the capital tells it from the ordinary word."""
    if (match[0] not in _GRAMMAR and len(match[0]) > 1) or name.islower():
        return match[0] not in ("a", "the", "and", "or", "not", "is")
    article = match.start() == 0 and re.match(r"An? (?!is|was|has|and|or|does|\w+(?:s|ed)\b)", text)
    return text[match.start()].isupper() and not article


def _equal(value: Value, listed: Value, order: Order) -> bool:
    if value.kind == "number" and not value.exact:
        return False
    if value.kind == listed.kind == "time" and not (value.exact and listed.exact):
        return (value.number - listed.number) % 720 == 0
    if value.kind == listed.kind == "date" and value.exact != listed.exact:
        return value.day == listed.day
    if listed.kind == "date" and value.kind == "ordinal":  # on the 21st
        return value.number == listed.day[1]
    if value.kind != listed.kind and {value.kind, listed.kind} != {"number", "ordinal"}:
        return False
    return (
        abs(listed.number) == abs(value.number)
        if "bc" in order.cues
        else listed.number == (converted(value.number, value.unit, listed.unit) or value.number)
    )
