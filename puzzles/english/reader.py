"""Reading a key of simple statements, and English sentences built from them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from engine.limits import Refused
from engine.logic.entailment import difference
from engine.logic.formula import Formula, Not, Symbol, symbols
from engine.logic.translation import Phrase
from puzzles.english.connectives import CONNECTIVE_WORDS, MAX_WORDS, Word, Words, distinct, words
from puzzles.english.key import Entry, Key, KeyStatement
from puzzles.english.proposing import MAX_PROPOSED, propose
from puzzles.english.sentences import Clauses, Resolved, Verbatim
from puzzles.logic.formulas import parse_formula
from puzzles.text.meanings import MEANS, doubt_about
from puzzles.text.source import InputError, Row, Source, quoted

MAX_STATEMENTS = 8  # in one sentence
MAX_SENTENCES = 200
MAX_LENGTH = 250_000  # characters
MAX_KEY_WORDS = 5_000
MAX_ALL_TRIES = 120_000  # ways of cutting up and joining, over all the sentences
_ENTRY = re.compile(r"\s*(\w+)\s*[:=]\s*+([^/]+?)\.?(?:(?<!\s)\s*/\s*+(.+?)\.?)?")
_END = re.compile(r"(?<=[.!?\]])(?<!\b[A-Z]\.)(?<!\b(?:Mr|Ms|Dr|St)\.)(?<!Mrs\.)\s+(?=[A-Z∴])")
_THUS = r"therefore|hence|thus|consequently|it follows that"
_CONCLUDES = re.compile(
    rf"(?i)(?:{_THUS}|∴|so(?! (?:is|are|was|were|do|does|did|has|will)\b))(?:\b|(?<=∴))[,:]?\s*"
)
_THEN_CONCLUDES = re.compile(rf"(?i)[,;] (?:and )?(?=(?:{_THUS})\b)|; (?=so\b)")
_KEY = "Start with a key, a line for each symbol: `R: it rains / it does not rain`."
_GIVE = "give its formula after it: [means: A => B]"


class Passage(NamedTuple):
    """Sentences, each with its meaning."""

    key: tuple[KeyStatement, ...]
    texts: tuple[str, ...]
    sentences: tuple[Phrase, ...]
    conclusion: int | None = None  # the sentence after "therefore"
    proposed: bool = False  # whether the key is ours


def read_passage(source: Source) -> Passage:
    """The key and each sentence's formula. With no key, one is proposed."""
    source.check_content(MAX_LENGTH, "Use fewer sentences.")
    key, rows = _key_and_sentences(source)
    if sum(len(words(f"{one.text} {one.denial}")) for one in key) > MAX_KEY_WORDS:
        raise source.error(f"the key is over the limit of {MAX_KEY_WORDS:,} words", "Shorten it.")
    if not rows:
        raise source.error("there is no sentence to translate", "Write one under the key.")
    if len(rows) > MAX_SENTENCES:
        raise source.error(f"the limit is {MAX_SENTENCES} sentences", "Use fewer.")
    if long := next((row for row in rows if len(row.text.split()) > MAX_WORDS), None):
        raise source.error(f"the limit is {MAX_WORDS} words a sentence", "Split it.", long.number)
    concluding = [n for n, row in enumerate(rows) if _CONCLUDES.match(row.text)]
    if proposed := not key:
        key = propose(
            [
                _CONCLUDES.sub("", r.text, 1) if n in concluding else r.text
                for n, r in enumerate(rows)
                if not MEANS.search(r.text)
            ]
        )
        if not key:
            raise source.error(
                "there is no key, and I found no statement to propose", _KEY, rows[0].number
            )
        if len(key) >= MAX_PROPOSED:
            cause = f"there is no key, and the limit for proposing one is {MAX_PROPOSED - 1} lines"
            raise source.error(cause, _KEY, rows[0].number)
        listed = "; ".join(f"{symbol}: {text}" for symbol, text, _ in key)
        source.warn(f"there is no key, so this one is used: {listed}")
    reader = _Reader(source, key)
    sentences = tuple(map(reader.sentence, rows))
    texts = tuple(MEANS.sub("", row.text) for row in rows)
    return Passage(tuple(key), texts, sentences, concluding[-1] if concluding else None, proposed)


def _key_and_sentences(source: Source) -> tuple[list[KeyStatement], list[Row]]:
    key: dict[str, KeyStatement] = {}
    rows: list[Row] = []
    for row in source.rows():
        entry = (
            None
            if MEANS.search(row.text)
            or (_CONCLUDES.match(row.text.split(":")[0] + ":") and len(row.text.split(":")[0]) > 2)
            else _ENTRY.fullmatch(row.text)
        )
        if entry is None:
            rows += _sentences(source, row)
        elif entry[1] in key or not _is_symbol(entry[1]):
            fault = "is used twice in the key" if entry[1] in key else "cannot be a symbol"
            cause = f"{quoted(entry[1])} {fault}"
            raise source.error(cause, _KEY, row.number)
        else:
            key[entry[1]] = KeyStatement(entry[1], entry[2], entry[3] or "")
        if len(rows) > MAX_SENTENCES or len(key) > MAX_SENTENCES:
            raise source.error(f"the limit is {MAX_SENTENCES} sentences", "Use fewer.", row.number)
    return list(key.values()), rows


def _sentences(source: Source, row: Row) -> Iterator[Row]:
    for sentence in _END.split(re.sub(r"^\s*(?:\(?(?:\d+|[a-z])[.)]\s+|[-*•]\s+)?", "", row.text)):
        if sentence.endswith("?"):
            source.warn(f"passed over, as it is a question: {quoted(sentence)}", row.number)
        else:
            yield from (row._replace(text=part) for part in _THEN_CONCLUDES.split(sentence))


def _is_symbol(name: str) -> bool:
    try:
        return parse_formula(name) is Symbol(name)
    except InputError:
        return False


class _Reader:
    def __init__(self, source: Source, statements: Sequence[KeyStatement]) -> None:
        self.source, self.key = source, Key(statements)
        self.earlier: Sequence[Entry] = ()  # what the last sentence named, for pronouns
        self._tries = 0
        self._shortened = False  # whether the last reading left out words of the key
        self.literals: dict[tuple[str, ...], Formula] = {}
        for name, text, denial in statements:
            for written, literal in ((text, Symbol(name)), (denial, Not(Symbol(name)))):
                said = tuple(word.text for word in words(written))
                if said and self.literals.setdefault(said, literal) is not literal:
                    raise source.error(f"{quoted(written)} stands in the key twice", "Keep one.")

    def sentence(self, row: Row) -> Phrase:
        given, text = MEANS.search(row.text), MEANS.sub("", row.text)
        lead = _CONCLUDES.match(text)
        span = tuple(word for word in words(text) if word.start >= (lead.end() if lead else 0))
        try:
            if given:
                return self._given(given[1], text, span)
            first, *others = self._readings(span)
        except Refused as fault:
            error = self.source.error(fault.cause, fault.fix, row.number, self._column(row, span))
            error.doubt = doubt_about(self.source, row.number, text, ())
            raise error from None
        if others:
            cause = f"this may mean {first.formula} or {others[0].formula}"
            fix = f"Put a comma at the main break, name who is meant, or {_GIVE}"
            error = self.source.error(cause, fix, row.number)
            error.doubt = doubt_about(
                self.source, row.number, text, (str(x.formula) for x in (first, *others))
            )
            raise error
        if self._shortened:
            warning = f"this leaves out some words of the key, and is read as {first.formula}"
            self.source.warn(warning, row.number)
        return first

    def _given(self, written: str, text: str, span: Words) -> Phrase:
        """The teacher's formula is the reference. A reading that agrees explains it."""
        formula = parse_formula(written)
        known = [statement.symbol for statement in self.key.statements]
        if strange := [name for name in symbols(formula) if name not in known]:
            raise Refused(f"{quoted(strange[0])} is not in the key", f"Use {', '.join(known)}.")
        with suppress(Refused):
            for reading in self._readings(span):
                if difference(reading.formula, formula) is None:
                    return reading
        return Phrase(0, len(text), formula, "given")

    def _readings(self, span: Words) -> list[Phrase]:
        self._shortened = False
        found = distinct(Verbatim().read(self._verbatim(span)))
        if found:
            named = symbols(found[0].formula)
            self.earlier = [e for name in named for e in self.key.entries if e.symbol == name]
        elif resolved := self._resolved(span):
            found = [one.phrase for one in resolved]
            self.earlier, self._shortened = resolved[0].named, resolved[0].cost > 0
        elif strange := self._strange(span):
            cause = f"{quoted(strange.text)} is in no statement of the key, and is no connective"
            raise Refused(cause, f"Use the key's own words, or {_GIVE}")
        else:
            fix = "Join statements with and, or, if ... then, only if, unless, neither ... nor"
            raise Refused("this sentence cannot be read", f"{fix}, or {_GIVE}")
        return found

    def _resolved(self, span: Words) -> list[Resolved]:
        grammar = Clauses(self.key)
        found = grammar.readings(span, self.earlier)
        self._tries += grammar.tries
        if self._tries > MAX_ALL_TRIES:
            cause = "the ways to read these sentences are over the limit"
            raise Refused(cause, "Use shorter sentences, or fewer.")
        return found

    def _verbatim(self, span: Words) -> Words:
        """With each statement that stands exactly as in the key made one word."""
        if len(span) > 3 * MAX_WORDS:  # commas and the like count here
            raise Refused(f"the limit is {MAX_WORDS} words a sentence", "Split it.")
        found: list[Word] = []
        while span:
            texts = tuple(word.text for word in span)
            said = max((s for s in self.literals if texts[: len(s)] == s), key=len, default=())
            found.append(
                Word("", span[0].start, span[len(said) - 1].end, self.literals[said])
                if said
                else span[0]
            )
            span = span[len(said) or 1 :]
        if sum(word.literal is not None for word in found) > MAX_STATEMENTS:
            raise Refused(f"the limit is {MAX_STATEMENTS} statements a sentence", "Split it.")
        return tuple(found)

    def _strange(self, span: Words) -> Word | None:
        known = (*CONNECTIVE_WORDS, ":", "them", "one", "least", "at", "course")
        return next((w for w in span if w.text not in known and not self.key.knows(w.text)), None)

    def _column(self, row: Row, span: Words) -> int:
        strange, start = self._strange(span), row.raw.find(row.text)
        return start + strange.start + 1 if strange and start >= 0 else 0
