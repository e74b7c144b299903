"""Finding a puzzle's items among the words of a clue."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from engine.limits import Refused
from puzzles.text.source import quoted, unaccented
from puzzles.zebra.lexicon import CALENDAR, DOUBTFUL, TAGS, one_slip, roots, singulars, tag_of

_WORD = re.compile(r"(?<=\w)'s\b|(?<=\s)-\d+|[^\W_]+|[^\w\s.'\"`:-]")
_PLACE = ("house", "houses", "position", "number", "door", "doors")
_PEOPLE = {
    *("name", "surname", "nationality", "occupation", "job", "profession", "person", "people"),
    *("owner", "resident", "friend", "student", "man", "woman", "who"),
}
_RELATIONAL = ("left", "right", "next", "first", "second", "third", "last", "middle", "end", "no")


class Category(NamedTuple):
    """A kind of item, by its short title and by the heading that was written."""

    title: str
    heading: str  # as written. Its words may be used of this category's items

    @property
    def cues(self) -> set[str]:
        """The words that name it in a clue, as 'hair' does in 'red hair'."""
        return {min(singulars(word), key=len) for word in folded(self.title)}

    @property
    def of_people(self) -> bool:
        """Whether its items are people, as names and nationalities are."""
        known = [singulars(word) for word in folded(self.title) if tag_of(word) or word in _PEOPLE]
        titles = known or [singulars(word) for word in folded(self.title)]
        return all(forms & _PEOPLE for forms in titles)

    def uses(self, word: str) -> bool:
        """Whether its heading has the word, in some form."""
        return any(roots(word) & roots(other) for other in folded(self.heading))


class Item(NamedTuple):
    """One entry of a category, with every name that clues may call it by."""

    key: str  # the name, or category.name where names repeat
    names: tuple[str, ...]  # the name, then its aliases
    category: Category


class Mention(NamedTuple):
    """Words of a clue that name an item, or any of several that share the name."""

    items: tuple[Item, ...]  # more than one where names repeat
    text: str
    misspelt: bool = False


def words(text: str) -> list[str]:
    """The text cut into words, with "n't" written out."""
    text = re.sub(r"(?i)\b(?:can't|cannot|won't)", "does not", text)
    text = re.sub(r"(?i)n't\b", " not", text)
    return _WORD.findall(re.sub(r"(?<=s)'(?=\s)", "'s", text) if text.count("'") % 2 else text)


def folded(text: str) -> list[str]:
    """Its words in lower case and without accents."""
    return [unaccented(word) for word in words(text)]


class Vocabulary:
    """Finds the items in a clue, also as plurals, related forms and slips of one letter."""

    def __init__(self, items: Sequence[Item]) -> None:
        self.items = items
        self._forms = [("".join(folded(name)), item) for item in items for name in item.names]
        self._longest = 1 + max(len(words(name)) for item in items for name in item.names)

    def find(self, text: str) -> list[Mention | str]:
        """The words in lower case, with each item's words replaced by a mention of it."""
        written = words(text)
        lower = [unaccented(word) for word in written]
        found: list[Mention | str] = []
        start = 0
        while start < len(lower):
            length, mention = self._at(written, lower, start)
            found.append(mention or lower[start])
            start += length
        return found

    def _at(self, written: list[str], lower: list[str], start: int) -> tuple[int, Mention | None]:
        beside = (*lower[max(start - 1, 0) : start], *lower[start + 1 : start + 2])
        if lower[start].isdecimal() and any(word in _PLACE for word in beside):
            said = {*beside, *lower[max(start - 2, 0) : start]}.intersection(_PLACE)
            own = tuple(x for x in self._with([lower[start]]) if said <= x.category.cues)
            return 1, Mention(own, written[start]) if own else None
        for length in range(min(self._longest, len(lower) - start), 0, -1):
            span, text = lower[start : start + length], " ".join(written[start : start + length])
            if length == 1 and (span[0] in _RELATIONAL or TAGS.get(span[0], "T") not in "THDVL"):
                return 1, self._grammar_word(text)
            if items := self._spelt(span):
                return length, Mention(items, text)
            if items := self._misspelt(span):
                return length, Mention(items, text, misspelt=True)
        return 1, None

    def _grammar_word(self, text: str) -> Mention | None:
        """An item may be called A or Will, if the capital tells it from the ordinary word."""
        items = tuple(item for form, item in self._forms if form == text.lower())
        if exact := tuple(i for i in items if text in i.names and not text.islower()):
            return Mention(exact, text)
        if any(name.islower() for item in items for name in item.names):
            cause = f"{quoted(text)} is both an item and a word of the clue's grammar"
            raise Refused(cause, "Rename the item, or write the clue as a constraint.")
        return None

    def _spelt(self, span: Sequence[str]) -> tuple[Item, ...]:
        joined = "".join(span)
        if exact := self._with([joined]):
            return exact
        if joined in DOUBTFUL or (len(span) > 1 and TAGS.get(span[-1], "T") not in "THDV"):
            return ()
        forms = [form for form, _ in self._forms]
        if plural := self._with([f for f in forms if singulars(f) & singulars(joined)]):
            return plural
        if tag_of(span[-1]) not in (None, "V") or (len(span) > 1 and tag_of(span[0])):
            return ()
        # 'Taller' is not 'tall', though 'painter' is 'painting'.
        return self._with(
            [
                form
                for form in forms
                if (
                    roots(form) & roots(joined)
                    and not re.fullmatch(f"{re.escape(form)}.?e?rs?", joined)
                )
                or (joined in CALENDAR and len(form) > 2 and joined.startswith(form))
                or (form in CALENDAR and len(joined) > 2 and form.startswith(joined))
            ]
        )

    def _misspelt(self, span: Sequence[str]) -> tuple[Item, ...]:
        joined = "".join(span)
        known = [bool(tag_of(word)) or word in DOUBTFUL for word in span]
        if len(joined) < 4 or not joined.isalpha() or known[0] or known[-1]:
            return ()
        if len(span) > 1 and min(map(len, span)) < 3:
            return ()
        return self._with([form for form, _ in self._forms if form and one_slip(joined, form)])

    def _with(self, forms: Collection[str]) -> tuple[Item, ...]:
        return tuple(dict.fromkeys(item for form, item in self._forms if form in forms))


def choose(mention: Mention, cues: Sequence[str]) -> Item:
    """Among items of one name, the one whose category is named beside it, as in 'red hair'."""
    if len(mention.items) == 1:
        return mention.items[0]
    said = {form for cue in cues for form in singulars(cue)}
    scores = [(len(i.category.cues & said), -len(i.category.cues)) for i in mention.items]
    best = [item for item, score in zip(mention.items, scores, strict=True) if score == max(scores)]
    if not cues:
        best = [item for item in mention.items if item.category.cues == {"name"}]
    if len(best) == 1 and (max(scores)[0] or not cues):
        return best[0]
    first = mention.items[0]
    raise Refused(
        f"{quoted(mention.text)} could be {' or '.join(item.key for item in mention.items)}",
        f"Put its category beside it, as in 'the {first.category.title} {first.names[0]}'.",
    )
