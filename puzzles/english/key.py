"""The key, and which of its statements a clause is."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from engine.logic.formula import Formula, Not, Symbol
from puzzles.english.clauses import (
    BE,
    DETERMINERS,
    GENDERS,
    MODALS,
    QUANTIFIERS,
    Clause,
    clause,
    denial_of,
    stem,
    subject_length,
    undenied,
)
from puzzles.english.connectives import words

_SIGNS = set(map(stem, (*QUANTIFIERS, *MODALS, "ever", "only", "if", "or", "almost", "something")))


class KeyStatement(NamedTuple):
    """A line of the key."""

    symbol: str
    text: str
    denial: str  # its negation in English, if the key gives one

    def worded(self, holds: bool) -> str:
        """The statement in English, or its denial."""
        return self.text if holds else self.denial or denial_of(self.text)


class Entry(NamedTuple):
    """A statement of the key, or its denial, as clauses are compared with it."""

    symbol: str
    clause: Clause  # which holds if these words, without any "not", affirm the symbol
    subject: tuple[str, ...]
    predicate: tuple[str, ...]
    gender: str
    owners: frozenset[str]  # its words that have an 's


class Match(NamedTuple):
    """A clause taken as an entry."""

    entry: Entry
    holds: bool
    cost: float  # the entry's words that the clause lacks

    @property
    def literal(self) -> Formula:
        symbol = Symbol(self.entry.symbol)
        return symbol if self.holds else Not(symbol)


class Key:
    """Finds statements by their chief words."""

    def __init__(self, statements: Sequence[KeyStatement]) -> None:
        self.statements = statements
        self._candidates = cache(lambda said: list(self.candidates(said)))
        self.entries = [
            _entry(symbol, said, affirms)
            for symbol, text, denial in statements
            for said, affirms in ((text, True), (denial, False))
            if words(said)
        ]
        self.stems = {word for entry in self.entries for word in entry.clause.stems}
        self._opposites = {
            stem(bare): stem(word.text)
            for statement in statements
            for word in words(statement.text)
            if (bare := undenied(word.text)) and BE.intersection(statement.text.split())
        }

    def knows(self, word: str) -> bool:
        """Whether a statement uses the word, in some form or as its opposite."""
        return all(x in self.stems or self._opposite(word) for x in clause([word]).stems)

    def _opposite(self, word: str) -> str | None:
        """For 'immortal', the key's 'mortal', and the other way round."""
        bare = undenied(word)
        if stem(word) in self.stems:
            return None
        return stem(bare) if bare and stem(bare) in self.stems else self._opposites.get(stem(word))

    def clause(self, said: Sequence[str]) -> Clause:
        """With opposites written as denials."""
        found = clause(said)
        for word in said if BE.intersection(said) else ():
            if opposite := self._opposite(word):
                stems = tuple(opposite if x == stem(word) else x for x in found.stems)
                found = found._replace(stems=stems, holds=not found.holds)
        return found

    def candidates(self, said: Clause) -> Iterator[Match]:
        """The entries that have all its words, in the same order unless the voice is changed."""
        for entry in self.entries:
            own, stems = entry.clause, said.stems
            if own.passive and not said.passive and stems[:1] == (stem("someone"),):
                stems = stems[1:] if stems[0] not in own.stems else stems
            lacking = [word for word in own.stems if word not in stems]
            turned = own.passive != said.passive and len(set(stems) & set(entry.predicate)) > 0
            order = [word for word in dict.fromkeys(own.stems) if word in stems]
            if _SIGNS.intersection(lacking) or list(dict.fromkeys(stems)) != (
                order[::-1] if turned else order
            ):
                continue
            if (turned and len(order) < 2) or not _may_lack(entry, said, stems):
                continue
            tie = len(set(own.said) ^ set(said.said)) / 100
            yield Match(entry, own.holds == said.holds, len(lacking) + tie)

    def matches(self, said: Clause, earlier: Sequence[Entry]) -> list[Match]:
        """The likeliest statements. What a clause leaves out, it takes from the earlier ones."""
        found = [
            match for match in self._candidates(said) if self._fits(said, match.entry, earlier)
        ]
        least = min((match.cost for match in found), default=0)
        tied = least if least < 1 and said.stems and not said.pronoun else None
        if tied is not None:
            return [match for match in found if match.cost == tied]
        if not said.stems and not said.pronoun:
            return found[:1]
        return [
            match for match in found if _unsaid(said, match) == min(_unsaid(said, m) for m in found)
        ]

    def _fits(self, said: Clause, entry: Entry, earlier: Sequence[Entry]) -> bool:
        named = any(word in said.stems for word in entry.subject)
        meant = self._meant(said.pronoun, earlier)
        if entry.predicate and not any(word in said.stems for word in entry.predicate):
            # "Bob did not", "so is Bob", "she is" and "or not" repeat an earlier predicate.
            last = {other.subject: other for other in meant}.get(entry.subject)
            repeats = earlier and earlier[-1].predicate == entry.predicate
            if not (repeats or (said.pronoun and not named and last == entry)):
                return False
            if not (said.auxiliary or not (said.stems or said.holds)):
                return False
        elif not entry.predicate and not said.auxiliary:
            return False
        if named or (not entry.subject and said.stems):
            return named or said.pronoun in ("", entry.clause.pronoun) or not entry.clause.pronoun
        if not said.pronoun:
            return said.verbal or (not said.stems and bool(earlier) and entry == earlier[-1])
        subjects = [other.subject for other in meant or self._meant(said.pronoun, self.entries)]
        return entry.subject in subjects and bool(meant or not earlier)

    def _meant(self, pronoun: str, entries: Sequence[Entry]) -> list[Entry]:
        """Those whose subject the pronoun may stand for. 'It' is a name only for want of others."""
        if pronoun == "it":
            return [entry for entry in entries if entry.gender == "it"] or list(entries)
        known = (entry for entry in self.entries if entry.gender in ("he", "she"))
        others = {
            entry.subject for entry in known if pronoun in ("he", "she") and entry.gender != pronoun
        }
        return [e for e in entries if e.subject not in others and e.clause.pronoun in ("", pronoun)]


def _may_lack(entry: Entry, said: Clause, stems: Sequence[str]) -> bool:
    """A predicate may be cut short, as 'passed' is of 'passed the exam', but not cut into."""
    kept = tuple(word for word in entry.predicate if word in stems)
    if not kept:
        return True
    if entry.clause.having and not said.having and BE.intersection(said.said):
        return False
    whole = kept == entry.predicate
    return whole or (kept == entry.predicate[: len(kept)] and kept[-1] not in entry.owners)


def _unsaid(said: Clause, match: Match) -> int:
    """A pronoun stands for a subject of any length."""
    words = match.entry.predicate if said.pronoun else match.entry.clause.stems
    return sum(word not in said.stems for word in words)


def _entry(symbol: str, text: str, affirms: bool) -> Entry:
    found = words(text)
    said, written = [w.text for w in found], [text[w.start : w.end] for w in found]
    whole, verb = clause(said), subject_length(said, written)
    subject = clause(said[:verb]).stems
    gender = next((GENDERS[word] for word in said[verb:][-2:-1] if word in GENDERS), "")
    gender = gender or ("it" if said[0] in (*DETERMINERS, "it") or written[0].islower() else "")
    owners = frozenset(stem(word) for word, after in pairwise(said) if after == "'s")
    signed = whole._replace(holds=whole.holds == affirms)
    return Entry(symbol, signed, subject, whole.stems[len(subject) :], gender, owners)
