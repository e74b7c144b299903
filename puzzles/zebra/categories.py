"""A puzzle's lines without their markup, and the categories among them."""

from __future__ import annotations

import html
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeAlias
from unicodedata import category as unicode_category

from puzzles.text.source import Source, plain, quoted, unaccented
from puzzles.zebra.arithmetic import is_arithmetic
from puzzles.zebra.items import Category, Item, folded
from puzzles.zebra.lexicon import DOUBTFUL, NUMBERS, ORDINALS, TAGS, tag_of

MAX_HOUSES, MAX_CATEGORIES = 12, 12
MAX_LINES, MAX_LINE = 1_000, 2_000

_MARKER = re.compile(
    r"(?i)[\s>]*(?:(?:clue|hint)\s*#?(\d{1,4})\s*[.:)-]|\(?(\d{1,4})[.):](?!\d)|[-*•+](?=\s)|:#|[a-z]\)(?=\s))?\s*"
)
_TAG = re.compile(r"</?(?:span|b|i|u|em|strong|br|p|li|ul|ol|font|code)(?: [^<>]*=[^<>]*)?/?>")
ROW_TITLES = {
    "house",
    "number",
    "position",
    "place",
    "seat",
    "room",
    "flat",
    "apartment",
    "office",
}
_NOT_IN_TITLES = {"unique", "favorite", "favourite", "type", "level", "something", "accompanied"}
_MEANINGFUL_SIGNS = "❌❎🚫⛔✗✘✖🙅👎⬅➡👈👉◀▶"


class Line(NamedTuple):
    """A line without its marker, markup or comment."""

    number: int
    text: str
    label: int  # the number that it has in a list, or 0
    marker: str  # its bullet, or what is written around its number


Declared: TypeAlias = dict[Line, tuple[str, list[str]]]  # a category's heading and its names


def read_lines(source: Source) -> list[Line]:
    """The lines that say something, without bullets, markup and comments."""
    lines = list(islice(_lines(source), MAX_LINES + 1))
    if len(lines) > MAX_LINES:
        cause = f"the limit for a puzzle is {MAX_LINES:,} lines"
        raise source.error(cause, "Give one puzzle a file.", lines[-1].number)
    return lines


def declarations(lines: Sequence[Line]) -> Declared:
    """A long sentence of the story may hold a colon and a list too."""
    found = {line: parts for line in lines if (parts := _declaration(line.text))}
    told = [
        line
        for line, (heading, _) in found.items()
        if len(heading.split()) > 16 or re.search(r"\w{4}[.!] ", heading)
    ]
    return _last_pairs_split(
        {line: parts for line, parts in found.items() if line not in told} or found
    )


def _lines(source: Source) -> Iterator[Line]:
    for row in source.rows(blank=True):
        if len(row.text) > MAX_LINE:
            cause = f"the limit for a line is {MAX_LINE:,} characters"
            raise source.error(cause, "Give one clue a line.", row.number)
        text = plain(html.unescape(_TAG.sub("", row.raw[: 2 * MAX_LINE])))
        marker = _MARKER.match(text)
        assert marker is not None  # every part of it is optional
        # "House #2" holds no comment.
        text = re.split(r"^#|#(?!\d)", text[marker.end() :])[0]
        text = "".join(c for c in text if not _is_decoration(c))
        if not is_arithmetic(text):
            text = re.sub(r"\*|(?<!\w)_+|_+(?!\w)", "", text)
        if text := " ".join(text.split()):
            label = int(marker[1] or marker[2] or 0)
            yield Line(row.number, text, label, re.sub(r"[\w\s>]", "", marker[0]))


def _is_decoration(character: str) -> bool:
    picture = character > "\u25ff" and unicode_category(character) in ("So", "Sk", "Mn", "Cf")
    return picture and character not in _MEANINGFUL_SIGNS


def _declaration(text: str) -> tuple[str, list[str]] | None:
    heading, colon, listed = text.partition(":")
    if re.search(r"\d$", heading) and re.match(r"\d\d", listed):
        return None  # a time of day
    # Where the list has spaces after its commas, "1,200" is one name. So is "May 3, 2001".
    comma = r";|,(?!\d{3}(?!\d))" if re.search("[,;] ", listed) else "[,;]"
    listed = re.sub(
        r"([A-Z][a-z]+\.? \d\d?\w{0,2}),(?= \d{4}\b)", "\\1\0", listed.strip().rstrip(",; ")
    )
    names = re.split(rf"(?:{comma})(?![^(]*\))", listed.removesuffix("...").removesuffix("."))
    names = [
        _unquoted(re.sub(r"^(?:and|or) ", "", name.strip()).replace("\0", ",")) for name in names
    ]
    if not (colon and re.fullmatch(r"[^\[\]?]+", heading)) or len(names) < 2 or is_arithmetic(text):
        return None
    worded = sum(bool(re.search(r"\b(?:is|are|was|were|lives|who)\b|\?", name)) for name in names)
    titles = all(name[:1].isupper() for name in names) and len(names) > 2 * worded
    if (worded and not titles) or all(
        any(word.endswith("s") and tag_of(word) in ("O", "L", "V") for word in name.split()[1:-1])
        for name in names
    ):
        return None  # sentences, not names
    return None if max(len(name.split()) for name in names) > 7 else (heading.strip(), names)


def _unquoted(name: str) -> str:
    """The marks for feet and inches stay."""
    return name if re.fullmatch(r"\d.*\d['\"]+|\d['\"]", name) else name.strip("`'\" ")


def _last_pairs_split(declared: Declared) -> Declared:
    """'Ada, Boris and Chen' is three names, unless 'fish and chips' makes the count come right."""
    sizes = [len(names) for _, names in declared.values() if " and " not in names[-1]]
    return {
        line: (title, names if len(names) in sizes else [*names[:-1], *names[-1].split(" and ")])
        for line, (title, names) in declared.items()
    }


def numbers_the_row(heading: str, names: Sequence[str]) -> bool:
    """As a category, 'house: 1, 2, 3' would be shuffled over the houses like any other."""
    said = [" ".join(word for word in folded(n) if word not in ROW_TITLES) for n in names]
    return Category(heading, heading).cues <= ROW_TITLES and all(
        re.fullmatch(rf"(?:# )?{n}(?:st|nd|rd|th)?|{NUMBERS[n]}|{ORDINALS[n]}", name)
        for n, name in enumerate(said[:MAX_HOUSES], 1)
    )


def _title(heading: str) -> str:
    """'Each person has a unique type of pet' is about the pet."""
    short = heading.partition("(")[0].strip() or heading
    if len(short.split()) <= 3:
        return short
    said = folded(re.sub(r"(?i)^each \w+", "", short))
    nouns = [w for w in said if w == "name" or w == "drink" or TAGS.get(w, "T") == "T"]
    return " ".join(w for w in nouns if w not in _NOT_IN_TITLES and w not in DOUBTFUL) or short


def _aliases(written: Sequence[str], text: str) -> list[tuple[str, ...]]:
    """In 'Brit/Englishman' the stroke parts two names; in '$750/month' it does not.

    Nor does it in a name that a clue gives whole.
    """
    split = [tuple(filter(None, map(str.strip, re.split(r"[/|()]|,(?! ?\d)", x)))) for x in written]
    uses = Counter(name for names in split if len(names) > 1 for name in names)
    return [
        (name,)
        if re.search(r"\d/", name) or text.count(name) > 1 or any(uses[x] > 1 for x in names)
        else names
        for name, names in zip(written, split, strict=True)
    ]


def _spelt(name: str) -> str:
    """'1.5' is not '15', nor 'C-' 'C'."""
    return unaccented(name) if re.search(r"\d[.:'-]\d|\w-$|^-\d", name) else "".join(folded(name))


def listed_items(source: Source, declared: Declared) -> list[Item]:
    """The items of every category, each with a key that no other has."""
    items: list[Item] = []
    sizes = Counter(len(names) for _, names in declared.values())
    size = sizes.most_common(1)[0][0]
    for count, (line, (heading, written)) in enumerate(declared.items(), 1):
        kind = Category(_title(heading), heading)
        names = _aliases(written, source.text)
        spelt = Counter(f for item in names for f in dict.fromkeys(map(_spelt, item)))
        fault = None
        if len(names) > MAX_HOUSES or count > MAX_CATEGORIES:
            fault = (
                f"the limit is {MAX_HOUSES} houses and {MAX_CATEGORIES} categories",
                "Use fewer.",
            )
        elif not all(names) or "" in spelt:
            fault = "an item has no name", "Remove the extra comma."
        elif len(names) != size:
            cause = f"{quoted(kind.title)} has {len(names)} items, but another category has {size}"
            fault = cause, "List one item for each house, even one that is in no clue."
        elif max(spelt.values()) > 1:
            fault = f"{quoted(spelt.most_common(1)[0][0])} is listed twice", "Rename one of them."
        elif any(item.category.title == kind.title for item in items):
            fault = f"there are two categories called {quoted(kind.title)}", "Rename one of them."
        if fault:
            raise source.error(*fault, line.number)
        items += [Item(aliases[0], aliases, kind) for aliases in names]
    uses = Counter(item.key.casefold() for item in items)
    return [
        item._replace(key=f"{item.category.title}.{item.key}")
        if uses[item.key.casefold()] > 1
        else item
        for item in items
    ]
