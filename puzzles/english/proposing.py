"""Proposing a key for sentences that came without one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain, count

from puzzles.english import clauses
from puzzles.english.clauses import BE, DETERMINERS, ECHOES, HELPERS, PRONOUNS, is_finite, stem
from puzzles.english.connectives import words
from puzzles.english.key import Key, KeyStatement
from puzzles.english.sentences import Clauses

MAX_PROPOSED = 26
_JOINT = re.compile(
    r"(?i)\b(?:it is (?:not the case|not true|false) that|but not both|if and only if"
    r"|(?:it )?is (?:an? )?(?:necessary|sufficient)(?: and sufficient)?(?: condition)? (?:for|that)"
    r"|only (?:if|when)|provided(?: that)?|as long as|just in case|exactly when|even though|or else"
    r"|if|then|unless|when(?:ever)?|iff|n?either|n?or|and|but|although|because|since)\b|[,;:]"
)
_WEATHER = re.compile(r"rain|snow|hail|sunny|cloudy|wind|cold|hot|warm|dark|late|freez|fog|day\b")
_PERSONAL = (*PRONOUNS, "i", "we", "you", "there")
_SINGULAR = {"are": "is", "were": "was", "have": "has", "do": "does"}


def propose(sentences: Sequence[str]) -> list[KeyStatement]:
    """Short statements come first, so that 'a mortal mammal' is known to be two of them."""
    said = {word.text for sentence in sentences for word in words(sentence)}
    filler = _Filler()
    filled = (one for sentence in sentences for one in filler.clauses(sentence))
    whole = [text for text in dict.fromkeys(_affirmed(one, said) for one in filled) if text]
    kept: list[KeyStatement] = []
    for text in sorted(whole[: 4 * MAX_PROPOSED], key=lambda text: len(_chief(text.split()))):
        found = Clauses(Key(kept)).readings(words(text), ()) if kept else []
        if not (found and found[0].cost == 0) and len(kept) < MAX_PROPOSED:
            kept.append(KeyStatement(f"S{len(kept)}", text, ""))
    texts = sorted((statement.text for statement in kept), key=whole.index)
    return [KeyStatement(name, text, "") for name, text in zip(_symbols(texts), texts, strict=True)]


def _chief(written: Sequence[str]) -> tuple[str, ...]:
    return clauses.clause([word.lower() for word in written]).stems


class _Filler:
    """Fills out each fragment between two connectives from its neighbours."""

    def __init__(self) -> None:
        self.subject: list[str] = []
        self.predicate: list[str] = []

    def clauses(self, sentence: str) -> Iterator[list[str]]:
        pieces = list(filter(None, map(_written, _JOINT.split(sentence))))
        waiting: list[list[str]] = []  # subjects whose verb is still to come
        for place, piece in enumerate(pieces):
            low = [word.lower() for word in piece]
            length = clauses.subject_length(low, piece)
            opens = low[0] in (*_PERSONAL, *DETERMINERS - {"a", "an"}) or piece[0][0].isupper()
            alone = length == len(piece)
            if low[0] in ECHOES or (low[0] in HELPERS and "".join(piece[1:2]).istitle()):
                self.subject = [w for w in piece if w not in (*ECHOES, *HELPERS)] or self.subject
                yield [*self.subject, *self.predicate]  # so is Bob
            elif alone and opens and (not place or waiting or _verb_follows(pieces[place + 1 :])):
                waiting.append(piece)
            elif place and not waiting and (alone or not (opens or HELPERS & {*low[1:]})):
                yield [*self.subject, *self._shared_verb(low), *piece]
            else:
                self._take(piece[:length], piece[length:], several=bool(waiting))
                yield from ([*one, *self.predicate] for one in (*waiting, self.subject))
                waiting = []

    def _take(self, subject: list[str], predicate: list[str], several: bool) -> None:
        weather = subject == ["it"] and _WEATHER.search(" ".join(predicate))
        refers = subject[0] in PRONOUNS and self.subject and self.subject[0] not in _PERSONAL
        if weather or not refers:
            self.subject = subject
        if _chief(predicate) or "it" in predicate:
            self.predicate = _singular(predicate) if several else predicate

    def _shared_verb(self, piece: Sequence[str]) -> list[str]:
        """What 'or a cook' and 'or dance' take from the last predicate."""
        helpers = [word for word in self.predicate if word in (*HELPERS, "not")]
        if piece[0] in HELPERS or (is_finite(piece[0]) and not BE & {*helpers}):
            return []
        takes_object = len(self.predicate) > len(helpers) + 1 and not BE & {*helpers}
        return self.predicate[: len(helpers) + takes_object]


def _verb_follows(pieces: Sequence[list[str]]) -> bool:
    later = list(chain(*pieces))[:5]
    return any(word in HELPERS or (word.islower() and is_finite(word)) for word in later)


def _written(text: str) -> list[str]:
    """As written, but for contractions and a capital that only starts the sentence."""
    found: list[str] = []
    for word in words(text):
        written = text[word.start : word.end]
        if word.text == "'s" and found:
            found[-1] += word.text
        elif word.text not in ("both", "also", "too"):
            small = word.text in (*_PERSONAL, *DETERMINERS, *ECHOES) and word.text != "i"
            found.append(word.text if small or written.casefold() != word.text else written)
    return found


def _singular(predicate: list[str]) -> list[str]:
    first, *rest = predicate
    if first in ("are", "were") and len(rest) == 1 and re.search("[^su]s$", rest[0]):
        noun = re.sub("ies$", "y", rest[0]).removesuffix("s")
        rest = ["an" if noun[0] in "aeiou" else "a", noun]
    if first.isalpha() and first not in HELPERS and not is_finite(first):
        first = re.sub("(?<=[^aeiou])y$", "ie", first)
        first += "es" if first.endswith(("s", "x", "sh", "ch", "o")) else "s"
    return [_SINGULAR.get(first, first), *rest]


def _affirmed(said: list[str], everywhere: set[str]) -> str:
    text = re.sub(r"\bdoes not (\w+)", lambda verb: _singular([verb[1]])[0], " ".join(said))
    kept = re.sub(r"\b(?:do )?not\b", "", re.sub(r"\bno\b", "a", text)).split()
    if BE & {*kept}:
        kept = [bare if (bare := clauses.undenied(w) or "") in everywhere else w for w in kept]
    return " ".join(kept) if _chief(kept) else ""


def _symbols(texts: Sequence[str]) -> Iterator[str]:
    """The initial of the word that the statement shares with the fewest others."""
    chief = [re.findall("[a-z]+", " ".join(_chief(text.split()))) or ["p"] for text in texts]
    taken = {"V", "Or", "And", "Not", "Nor", "Iff", "Xor"}
    for own in chief:
        rarest = min(reversed(own), key=lambda word: sum(stem(word) in other for other in chief))
        options = (rarest[:length].title() for length in (1, 2, 3))
        numbered = (f"{rarest[0].upper()}{n}" for n in count(2))
        taken.add(symbol := next(x for x in chain(options, numbered) if x not in taken))
        yield symbol
