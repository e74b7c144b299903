"""The connectives of English. A subclass says what the simple statements between them are."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from engine.limits import Refused, check_limits
from engine.logic.entailment import difference
from engine.logic.formula import Formula
from engine.logic.translation import MEANINGS, Phrase

MAX_WORDS = 100  # in one sentence, which also bounds how deep the reading goes
MAX_TRIES = 40_000  # ways of cutting up and joining, for one grammar
MAX_READINGS = 40  # of one stretch
# For each construction, the words before and between its parts. "/" parts the spellings.
_CONDITIONAL = {
    "if-then": """if _ then/if _ ,/whenever _ ,/when _ ,/provided that _ ,/provided _ ,
        /as long as _ ,/_ implies/_ implies that""",
    "if": "_ if/_ whenever/_ when/_ provided that/_ provided/_ as long as/_ on condition that",
    "only-if": "_ only if/_ only when",
    "only-if-first": "only if _ ,/only when _ ,/only if _ then",
    "iff": "_ if and only if/_ exactly when/_ iff/_ just in case/_ exactly if/_ when and only when",
    "unless": "_ unless",
    "unless-first": "unless _ ,/unless _ then",
    "sufficient": """_ is sufficient for/_ is a sufficient condition for/_ is enough for
        /_ suffices for""",
    "necessary": """_ is necessary for/_ is a necessary condition for/_ is required for""",
    "needs": """for _ it is necessary/it is necessary for _ that/a necessary condition for _ is""",
    "suffices": """for _ it is sufficient/for _ it suffices/for _ it is enough
        /a sufficient condition for _ is""",
    "both-conditions": """_ is necessary and sufficient for
        /_ is a necessary and sufficient condition for
        /a necessary and sufficient condition for _ is""",
}
_PLAIN = {
    "or": "either _ or/_ or/_ or else/either _ or else",
    "neither": "neither _ nor",
    "and": "both _ and/_ and",
    "but": "_ but/_ although/_ though/_ even though/_ yet/_ whereas/although _ ,/even though _ ,",
    "because": "_ because/_ since/because _ ,/since _ ,",
}
_NEGATIONS = re.compile(
    r"it (?:is not (?:the case|true|so)|is (?:false|untrue)|can not be(?: the case| true)?) that\b"
)


class Word(NamedTuple):
    """In lower case, with its place in the sentence."""

    text: str
    start: int
    end: int
    literal: Formula | None = None  # for a whole statement that was recognised in advance


class _Pattern(NamedTuple):
    before: tuple[str, ...]
    between: tuple[str, ...]
    construction: str


Words: TypeAlias = tuple[Word, ...]
_PATTERNS = [
    _Pattern(tuple(before.split()), tuple(between.split()), construction)
    for construction, spellings in (_CONDITIONAL | _PLAIN).items()
    for before, between in (spelling.split("_") for spelling in spellings.split("/"))
]
CONNECTIVE_WORDS = {word for p in _PATTERNS for word in (*p.before, *p.between)} | {*";", "not"}
CONNECTIVE_WORDS |= set(re.findall(r"[a-z]{2,}", _NEGATIONS.pattern))
_SHORT = {"n't": "not", "'re": "are", "'m": "am", "'ll": "will", "'ve": "have"}
_STEMS = {"ca": "can", "wo": "will", "sha": "shall"}
_WORD = re.compile(
    r"(?i)\w+?(?=n't\b)|n't\b|can(?=not\b)|'(?:s|re|m|ll|ve)\b|[^\s,.;:!?'\"()]+|[,;:]"
)
_TAKE_IS = ("it", "he", "she", "there", "that")


def words(text: str) -> Words:
    """Contractions are written out."""
    found: list[Word] = []
    for match in _WORD.finditer(text):
        word = match[0].casefold()
        if word == "'s" and found and found[-1].text in _TAKE_IS:
            word = "is"
        elif text.startswith("n't", match.end()):
            word = _STEMS.get(word, word)
        found.append(Word(_SHORT.get(word, word), *match.span()))
    return tuple(found)


def joined(construction: str, parts: Sequence[Phrase], span: Words) -> Phrase:
    """The phrase that a construction, such as "unless", makes of its parts."""
    formula = MEANINGS[construction](*(part.formula for part in parts))
    return Phrase(span[0].start, span[-1].end, formula, construction, tuple(parts))


def distinct(readings: Iterable[Phrase]) -> list[Phrase]:
    """One of each meaning: the first of those that repeat the fewest statements."""
    found: list[Phrase] = []
    for reading in readings:
        alike = (n for n, x in enumerate(found) if difference(reading.formula, x.formula) is None)
        if (place := next(alike, None)) is None:
            found.append(reading)
        elif _mentions(reading) < _mentions(found[place]):
            found[place] = reading
    return found


def _mentions(phrase: Phrase) -> int:
    return sum(map(_mentions, phrase.parts)) or 1


class Grammar(ABC):
    """A comma marks the main break. Without one, "and" and "or" bind tighter than "if"."""

    def __init__(self) -> None:
        self._known: dict[Words, list[Phrase]] = {}
        self.tries = 0

    @abstractmethod
    def simple(self, span: Words) -> Iterable[Phrase]:
        """The readings of these words other than as two whole clauses."""

    def spend(self, tries: int = 1) -> None:
        """Count tries, and refuse the sentence past the limit."""
        check_limits()
        self.tries += tries
        if self.tries > MAX_TRIES:
            cause = "the ways to read this are over the limit"
            raise Refused(cause, "Use shorter sentences, or fewer.")

    def read(self, span: Words) -> list[Phrase]:
        """Every reading of these words, one for each formula."""
        if span not in self._known:
            self.spend(10 if len(span) <= MAX_WORDS else MAX_TRIES + 1)
            self._known[span] = []
            if span:
                found = {p.formula: p for p in (*self._compound(span), *self.simple(span))}
                self._known[span] = list(found.values())[:MAX_READINGS]
        return self._known[span]

    def _compound(self, span: Words) -> Iterator[Phrase]:
        texts = tuple(word.text for word in span)
        if ";" in texts:
            middle = texts.index(";")
            rest = span[middle + 1 + (texts[middle + 1 :][:1] in (("and",), ("but",))) :]
            for left in self.read(span[:middle]):
                yield from (joined("and", (left, right), span) for right in self.read(rest))
            return
        if (denial := _NEGATIONS.match(" ".join(texts))) and "," not in texts:
            inner = self.read(span[len(denial[0].split()) :])
            yield from (joined("not", [part], span) for part in inner)
        if texts[-3:] == ("but", "not", "both"):
            inner = self.read(span[: -3 - (texts[-4:-3] == (",",))])
            yield from (joined("not-both", p.parts, span) for p in inner if p.construction == "or")
        for pattern in _PATTERNS:
            if texts[: len(pattern.before)] == pattern.before and pattern.between[0] in texts:
                yield from self._split(span, texts, pattern)

    def _split(self, span: Words, texts: tuple[str, ...], pattern: _Pattern) -> Iterator[Phrase]:
        before, between, construction = pattern
        conditional = construction in _CONDITIONAL
        for middle in range(len(before) + 1, len(span) - len(between)):
            if texts[middle : (after := middle + len(between))] != between:
                continue
            comma, parallel = texts[middle - 1] == ",", not conditional and texts[after] == "if"
            marked = comma or between == (",",) or bool(before and conditional) or parallel
            if not marked and "," in texts:
                continue
            for left in self.read(span[len(before) : middle - comma]):
                for right in self.read(span[after:]):
                    self.spend()
                    inner = {left.construction, right.construction} & _CONDITIONAL.keys()
                    loose = left.construction == "if-then" or (inner and not conditional)
                    if (marked or not loose) and not (before and _goes_on(right)):
                        yield joined(construction, (left, right), span)


def _goes_on(phrase: Phrase) -> bool:
    """In 'if A then B, but if C then D' the second 'if' is beside the first, not inside it."""
    return phrase.construction in ("and", "but") and phrase.parts[1].construction == "if-then"
