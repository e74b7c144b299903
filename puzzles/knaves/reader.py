"""A puzzle of knights and knaves, as a paragraph or a statement a line."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from difflib import get_close_matches

from engine.knaves.cases import MAX_NAMED
from engine.knaves.island import Island, Statement
from engine.limits import Refused, check_limits
from engine.logic.formula import Formula, Symbol, fold, symbols
from engine.logic.translation import Phrase
from puzzles.english.connectives import Word, Words, distinct, words
from puzzles.knaves.claims import Claims
from puzzles.knaves.speech import NOT_A_TITLE, sentences
from puzzles.knaves.story import (
    MEETS,
    Speech,
    is_silence,
    islanders,
    names_in,
    require_named_speakers,
    roles_in,
    speeches_in,
)
from puzzles.logic.formulas import parse_formula
from puzzles.text.meanings import NOTHING, doubt_about
from puzzles.text.source import InputError, Source, quoted

MAX_ISLANDERS, MAX_STATEMENTS, MAX_LENGTH = 26, 100, 20_000
_UNSAID = re.compile(
    r"(?i)\b(?:not|never|n't|would|could|might|if|whether|ask(?:s|ed)?|thinks?|believes?|denie[sd]|nor)\b|n't\b"
)
_FORMS = 'Write it like: Ann says, "Bob and I are both knaves."'


def read_island(source: Source) -> Island:
    """The islanders that a story names, and what each says as a formula."""
    if len(source.text) > MAX_LENGTH:
        raise source.error(
            f"the puzzle is over the limit of {MAX_LENGTH:,} characters", "Shorten it."
        )
    story = sentences(source)
    require_named_speakers(source, story)
    roles = roles_in(source, story)
    speeches = [speech for sentence in story for speech in speeches_in(sentence, roles)]
    names = islanders(story, speeches, roles)
    first = story[0].line if story else 0
    if len(names) > MAX_ISLANDERS or len(speeches) > MAX_STATEMENTS:
        cause = f"the limit is {MAX_ISLANDERS} islanders and {MAX_STATEMENTS} statements"
        raise source.error(cause, "Use fewer.", first)
    reader = _Reader(source, names, roles)
    statements = [statement for speech in speeches for statement in reader.statements(speech)]
    spoken = {speech.sentence for speech in speeches}
    for sentence in (s for s in story if s not in spoken and not s.frame.endswith("?")):
        if (
            not is_silence(sentence)
            and set(names_in(sentence.frame, roles)) & set(names)
            and not MEETS.search(sentence.frame)
        ):
            source.warn(
                f"passed over, as it is no statement: {quoted(sentence.written)}", sentence.line
            )
    speakers = {statement.speaker for statement in statements}
    for symbol, name in zip(reader.symbols, names, strict=True):
        others = [other for other in names if other != name]
        if symbol not in speakers and (alike := get_close_matches(name, others, 1, 0.8)):
            source.warn(f"{quoted(name)} is taken for another islander than {alike[0]}")
    if not any(statement.speaker for statement in statements):
        raise source.error("I found nobody who says anything", _FORMS, first)
    return Island(dict(zip(reader.symbols, names, strict=True)), statements)


def symbols_for(names: Sequence[str]) -> list[str]:
    """Initials if they all differ, and else the names themselves."""
    for forms in (
        [name.split()[-1][0] for name in names],
        [re.sub(r"\W", "", name) for name in names],
    ):
        if len(set(forms)) == len(forms) and all(map(_is_symbol, forms)):
            return forms
    return [f"P{n}" for n in range(1, len(names) + 1)]


def _is_symbol(name: str) -> bool:
    try:
        return symbols(parse_formula(f"X & {name} & X")) in (["X", name], [name])
    except InputError:
        return False


def read_formula(text: str, names: Mapping[str, str]) -> Formula:
    """An islander goes by symbol or by name."""
    meant = {re.sub(r"\W", "", name).casefold(): symbol for symbol, name in names.items()}
    meant |= {symbol.casefold(): symbol for symbol in names}

    def renamed(part: Formula, operands: list[Formula]) -> Formula:
        if not isinstance(part, Symbol):
            return part.rebuilt(operands)
        if part.name.casefold() not in meant:
            raise Refused(f"{quoted(part.name)} is no islander", f"Use {', '.join(names)}.")
        return Symbol(meant[part.name.casefold()])

    return fold(parse_formula(text), renamed)


def read_claim(text: str, island: Island) -> Formula:
    """What a student asks or says of the islanders, in English."""
    reader = _Reader(Source(""), list(island.names.values()), roles_in(Source(""), ()))
    found = reader.readings(text, None, reported=False)
    if len(found) > 1:
        raise Refused(f"this may mean {found[0].formula} or {found[1].formula}", "Use a formula.")
    return found[0].formula


class _Reader:
    def __init__(self, source: Source, names: Sequence[str], roles: Mapping[str, str]) -> None:
        self.source, self.names, self.roles = source, names, roles
        self.symbols = symbols_for(names)
        self._last: int | None = None  # who spoke last
        self._line = 0

    def statements(self, speech: Speech) -> Iterator[Statement]:
        check_limits()
        sentence, self._line = speech.sentence, speech.sentence.line
        if sentence.meaning == NOTHING:
            return
        meanings: list[str] = []
        try:
            speaker = self._speaker(speech.frame) if speech.frame else None
            symbol = "" if speaker is None else self.symbols[speaker]
            parts = re.split(rf"{NOT_A_TITLE}[.!] +", speech.said.strip(" .,!"))
            if sentence.meaning:
                formula = read_formula(
                    sentence.meaning, dict(zip(self.symbols, self.names, strict=True))
                )
                claims = [(". ".join(parts), [Phrase(0, 0, formula, "given")])]
            else:
                claims = [(part, self.readings(part, speaker, speech.reported)) for part in parts]
            for text, (first, *others) in claims:
                if others:
                    meanings = (
                        [str(one.formula) for one in (first, *others)] if len(claims) == 1 else []
                    )
                    raise Refused(
                        f"this may mean {first.formula} or {others[0].formula}",
                        "Put a comma at the main break.",
                    )
                if len(symbols(first.formula, Symbol(symbol))) > MAX_NAMED + 1:
                    raise Refused(
                        f"the limit is {MAX_NAMED} islanders in one statement", "Name fewer."
                    )
                yield Statement(symbol, text, first)
        except Refused as fault:
            fix = f"{fault.fix} Or give the claim's formula after it, as in [means: A & ~B]."
            error = self.source.error(fault.cause, fix, sentence.line)
            error.doubt = doubt_about(
                self.source, sentence.line, sentence.written, [*meanings, NOTHING]
            )
            raise error from None
        if len(claims) > 1:
            self.source.warn("each sentence of one speech is a statement of its own", sentence.line)

    def _speaker(self, frame: str) -> int:
        if unsaid := _UNSAID.search(frame):
            raise Refused(f"{quoted(unsaid[0])} leaves it in doubt whether this was said", _FORMS)
        named = names_in(frame, self.roles)
        addressed = len(named) == 2 and re.search(
            rf"\b(?:to|at|of|about|tells|told) {re.escape(named[1])}", frame
        )
        if not named and re.search(r"(?i)\bs?he\b", frame) and self._last is not None:
            return self._last
        if len(named) != 1 and not addressed:
            raise Refused("I cannot tell who says this", _FORMS)
        known = [name.casefold() for name in self.names]
        if named[0].casefold() not in known:
            raise Refused(
                f"{quoted(named[0])} is not among {', '.join(self.names)}", "Check the name."
            )
        self._last = known.index(named[0].casefold())
        return self._last

    def readings(self, text: str, speaker: int | None, reported: bool) -> list[Phrase]:
        if len(self.names) == 1 and (plural := re.search(r"(?i)\b(?:we|us|they|them)\b", text)):
            cause = f"{quoted(plural[0])} means several, but only {self.names[0]} is named"
            raise Refused(cause, "Start with who is there, as in: You meet A and B.")
        claims = Claims(self.symbols, None if reported else speaker, self.roles)
        span = claims.spelt_out(self._people(words(text), text, speaker, reported))
        if not (found := distinct(claims.read(span))):
            strange = next(
                (name for name in names_in(text, self.roles) if name not in self.names), None
            )
            if strange:
                raise Refused(
                    f"{quoted(strange)} is not among {', '.join(self.names)}", "Check the name."
                )
            raise Refused(f"I cannot read {quoted(text, 60)}", _FORMS)
        for doubt in claims.doubts:
            self.source.warn(doubt, self._line)
        return found

    def _people(self, span: Words, text: str, speaker: int | None, reported: bool) -> Words:
        """With each name, and each pronoun that is clear, as @ and a number."""
        spelt = {tuple(word.text for word in words(name)): n for n, name in enumerate(self.names)}
        found: list[Word] = []
        named = [speaker] if reported else []
        place = 0
        while place < len(span):
            word, ahead = span[place], tuple(w.text for w in span[place : place + 3])
            name = max((s for s in spelt if ahead[: len(s)] == s), key=len, default=())
            common = name in (("a",), ("will",), ("can",)) and text[word.start].islower()
            article = common or (name == ("a",) and self.roles.keys() & {*ahead[1:2]})
            who = (
                spelt[name]
                if name and not article
                else self._pronoun(word.text, found, named, speaker)
            )
            length = len(name) if name and not article else 1
            if who is not None and word.text not in ("i", "me", "myself"):
                named.append(who)
            found.append(
                word if who is None else Word(f"@{who}", word.start, span[place + length - 1].end)
            )
            place += length
        return tuple(found)

    def _pronoun(
        self, word: str, before: Sequence[Word], named: Sequence[int | None], speaker: int | None
    ) -> int | None:
        others = [n for n in range(len(self.names)) if n != speaker]
        if word in ("i", "me", "myself"):
            return speaker
        if word not in ("he", "she", "him", "her", "you") or (
            word == "you" and before and before[-1].text == "tell"
        ):
            return None
        if word != "you" and len(set(named)) == 1:
            return named[0]
        return others[0] if len(others) == 1 and not (named and named[0] == speaker) else None
