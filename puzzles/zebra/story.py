"""Telling the clues from the story, the titles and the questions round them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence

from engine.limits import Refused
from puzzles.text.meanings import MEANS
from puzzles.text.source import quoted
from puzzles.zebra.arithmetic import is_arithmetic
from puzzles.zebra.categories import Line
from puzzles.zebra.grids.tokens import Spotter
from puzzles.zebra.lexicon import NUMBERS, ORDINALS

_SENTENCE_END = re.compile(r"(?:(?<=\w{3})|(?<=\d))(?:\.\s+(?=[A-Z])|;\s+)|(?<=\])\s+")
_ABBREVIATION = re.compile(r"\b(?:Mrs|Prof|Capt|Sgt|Col|Gen|Rev|Sen|Gov|Det|Inc|Ltd|Ave|Blvd)$")
_QUESTION = re.compile(
    r"(?i)(?:[^.]*question[^.?]*[:,]\s*)?(?:who|which|what|where|whose)\b[^.]*\?$"
)
_HOUSES = re.compile(r"(?i)\bthere are (\w+) houses\b(?! (?:in )?between)")
_TITLE = re.compile(
    r"(?i)(?:the )?(?:clues?|hints?|facts|rules|categories|items|puzzle):?$|[-=_~]{3,}$"
)
_SCENE = {"each", "every", "everyone", "these", "owners", "inhabitants", "residents"}
_OTHER_ROWS = re.compile(
    r"(?i)\b(?:circle|circular|round table|right to left|false|liars?|lying)\b"
)
_OTHER_RULES = re.compile(r"(?i)\b(?:clues?|statements?)\b[^.]*\b(false|untrue|lies?)\b")


def is_aside(text: str) -> bool:
    """Whether the line is a title or a question, and so no clue."""
    return bool(_TITLE.match(text) or _QUESTION.match(text))


def sentences(text: str, names: Collection[str] = ()) -> list[str]:
    """A stop within a name, or within a reading that was picked, ends nothing."""
    kept = [match.span(1) for match in MEANS.finditer(text)]
    kept += (m.span() for name in names if ". " in name for m in re.finditer(re.escape(name), text))
    found, start = [], 0
    for end in () if is_arithmetic(MEANS.sub("", text)) else _SENTENCE_END.finditer(text):
        inside = any(a <= end.start() < b for a, b in kept)
        if not inside and not _ABBREVIATION.search(text, max(0, end.start() - 5), end.start()):
            found.append(text[start : end.start()])
            start = end.end()
    return [*found, text[start:]]


def outside_the_list(lines: Sequence[Line]) -> set[Line]:
    """If the clues form a list, the lines before and after it."""
    markers = Counter(line.marker for line in lines if line.marker).most_common(1)
    listed = [line.number for line in lines if markers and line.marker == markers[0][0]]
    return {
        line for line in lines if len(listed) > 1 and not listed[0] <= line.number <= listed[-1]
    }


def check_count(text: str, size: int) -> None:
    """Refuse a story whose number of houses differs from the categories'."""
    if (match := _HOUSES.search(text)) and "between" not in text.lower():
        said = match[1].lower()
        if (said.isdecimal() or said in NUMBERS) and said not in (str(size), NUMBERS[size]):
            cause = f"this says there are {said} houses, but each category has {size} items"
            raise Refused(cause, "List one item for each house, even one that is in no clue.")


def counts_houses(text: str, spotter: Spotter) -> bool:
    """Whether the line just says how many houses there are."""
    if not (match := _HOUSES.match(text)):
        return False
    tokens = spotter.find(text[match.end() :])
    return not any(token.text == "between" or (token.items and not token.value) for token in tokens)


def is_story(text: str, spotter: Spotter, outside: bool) -> bool:
    """Whether a line that is no clue may be passed over. In doubt, it may not."""
    tokens = spotter.find(text)
    named = {token.items for token in tokens if token.items}
    said = {token.text for token in tokens if not token.items}
    placing = said & {"left", "right", "next", "between", "middle", *ORDINALS}
    listed = {item for items in named for item in items}
    whole = sum(listed.issuperset(items) for items in spotter.categories.values())
    if outside and whole > 1 and not placing and not said & {"not", "respectively", "order"}:
        return True  # it introduces the items
    if outside:
        telling = placing or "not" in said or len(tokens) <= 12
        return not named or (len(named) == 1 and not telling)
    return not named and not placing and bool(said & _SCENE)


def check_rules(story: str, houses: bool) -> None:
    """Refuse a story that may change the rules, as a circle or a false clue does."""
    if match := (_OTHER_ROWS if houses else _OTHER_RULES).search(story):
        row = ", and the houses stand in a row, numbered from the left" if houses else ""
        word = quoted(match[match.lastindex or 0])
        raise Refused(
            f"{word} may change the rules: here every clue is true{row}",
            "Reword the clues to suit, or start this line with # if it does not matter.",
        )
