"""Proposing the categories of a puzzle that came with its clues alone."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import count, cycle, islice, pairwise
from string import ascii_uppercase
from typing import NamedTuple

from puzzles.text.source import Choice, Doubt, InputError, Source
from puzzles.zebra import story
from puzzles.zebra.categories import MAX_HOUSES, Line
from puzzles.zebra.grids.comparing import COMPARATIVES
from puzzles.zebra.grids.tokens import lowered
from puzzles.zebra.grids.values import MONTHS, UNITS, WEEKDAYS, Value, read_value, stem
from puzzles.zebra.lexicon import DOUBTFUL, TAGS, tag_of

MAX_READ = 60  # clues
_HOW = "Start with a line for each category, such as 'pet: dog, fox, snail', then give the clues."
_CALENDAR = {"month": MONTHS, "day": WEEKDAYS}
_KNOWN = {
    "colour": """red green blue yellow white black ivory orange purple pink brown grey gray silver
        violet teal""",
    "pet": "dog cat bird fish horse fox snail zebra rabbit parrot hamster turtle owl snake",
    "drink": "tea coffee milk water beer wine cocoa cider soda lemonade",
    "nationality": """brit englishman swede dane german norwegian spaniard ukrainian japanese
        italian french korean american""",
}
_KINDS = {word: kind for kind, words in _KNOWN.items() for word in words.split()}
_KINDS |= {word: kind for kind, words in _CALENDAR.items() for word in words}
_SMALL = """sometime somewhat exactly got get won made gave went came sold cost paid spent wore
    mr mrs ms dr whoever about position"""
_WORD = re.compile(r"'s\b|[^\W_](?:[\w-]|'(?!s\b)\w)*|[,.;]")
# A noun that heads a description, as in "the sailor who" and "Ann's boat", names no item.
_GENERIC = re.compile(
    r"\b[Tt]he ([a-z]+) (?:who|that|whose|with|from|in|[a-z]+(?:ed|ing))\b|'s ([a-z]+)"
    r"|\d ([a-z]+)|\b[Tt]he (?:[A-Z]\w+ )+([a-z]+)\b"
)
_BRACKETED = re.compile(r"\b(\w+) \(([^(),]+(?:, [^(),]+){2,12})\)")  # a list in the story
_NUMBER = "#"  # stands for a value among a clue's words


class _Seen(NamedTuple):
    name: str
    frames: tuple[str, ...]  # the words round it; items with a frame in common are of one kind
    value: float = 0


def without_categories(source: Source, lines: Sequence[Line]) -> InputError:
    """The refusal, with a proposal if the clues give one."""
    outside = story.outside_the_list(lines)
    clues = [x.text for x in lines if x not in outside and not story.is_aside(x.text)][:MAX_READ]
    found = propose(clues)
    for title, listed in _BRACKETED.findall(" ".join(x.text for x in lines if x in outside)[:2000]):
        items = [
            re.sub(r"^(?:an?|the) ", "", item) for item in re.split(", (?:and )?| and ", listed)
        ]
        found = {name: own for name, own in found.items() if not set(own) & set(items)}
        found[title.lower()] = items
    proposal = [f"{title}: {', '.join(items)}" for title, items in found.items()]
    first, listed = lines[0].number if lines else 0, "\n".join(proposal)
    if len(proposal) < 2:
        return source.error("no categories are listed", _HOW, first)
    fix = f"If these are right, put them first:\n{listed}"
    error = source.error("no categories are listed", fix, first)
    written = f"{listed}\n\n{source.lines[0]}"
    choices = Choice("use these", 1, written), Choice("correct them first", 1, written, review=True)
    error.doubt = Doubt(source, f"The clues suggest these categories:\n{listed}", choices)
    return error


def propose(clues: Sequence[str]) -> dict[str, list[str]]:
    """Items that stand among the same words are taken for one category."""
    heads = {"".join(words) for clue in clues for words in _GENERIC.findall(clue)}
    generic = {word for word in heads if TAGS.get(word, "T") in "THD" and word not in _KINDS}
    seen = [one for clue in clues for one in _candidates(clue, generic)]
    company: dict[str, dict[str, float]] = {}
    for one in seen:
        for frame in one.frames:
            company.setdefault(frame, {})[one.name] = one.value
    groups: dict[str, dict[str, float]] = {}
    for frame in sorted(company, key=lambda f: (f[0] != "=", f[0] == "?", -len(company[f]))):
        homes = [group for group in groups.values() if company[frame].keys() & group.keys()]
        fresh = {x: n for x, n in company[frame].items() if not any(x in home for home in homes)}
        if len(homes) == 1 and (frame[0] != "?" or len(fresh) < 2):
            homes[0].update(fresh)
        elif fresh:
            groups[frame] = fresh
    kept = [frame for frame in groups if 1 < len(groups[frame]) <= MAX_HOUSES]
    size = max((len(groups[frame]) for frame in kept), default=0)
    spare = (f"unnamed {letter}" for letter in cycle(ascii_uppercase))
    found: dict[str, list[str]] = {}
    for frame in sorted(kept, key=lambda frame: not any(groups[frame].values())):
        title = frame.strip("=~?").lower()
        if not title or title in found or (frame[0].isalpha() and TAGS.get(title, "V") != "T"):
            title = f"group {len(found) + 1}"
        found[title] = _filled(groups[frame], size, title, spare)
    return found


def _filled(items: dict[str, float], size: int, title: str, spare: Iterator[str]) -> list[str]:
    """An item that is in no clue still needs a name. A gap in an even series gives its own."""
    names = sorted(items, key=lambda name: (items[name], name.lower()))
    step = min(items[b] - items[a] for a, b in pairwise(names))
    digits = re.fullmatch(r"\D?([\d,]+(?:\.(\d+))?)", names[0])
    if not step or not (digits or title in _CALENDAR):
        return [*names, *islice(spare, size - len(names))]
    values = (round(items[names[0]] + n * step, 6) for n in count(1))
    while len(items) < size:
        value = next(v for v in values if v not in items.values())
        if digits:
            number = f"{value:{',' if ',' in digits[1] else ''}.{len(digits[2] or '')}f}"
            items[names[0].replace(digits[1], number)] = value
        elif (name := _CALENDAR[title][int(value - 1) % len(_CALENDAR[title])].title()) in items:
            break
        else:
            items[name] = value
    return sorted(items, key=items.__getitem__)


def _candidates(clue: str, generic: Collection[str]) -> Iterator[_Seen]:
    low, start, words = lowered(clue), 0, list[str]()
    while start < len(clue):
        value = None if low[start - 1 : start].isalnum() else read_value(low, start)
        if value and (re.search(r"\d|noon", low[start : value.end]) or value.kind == "ordinal"):
            after = low[value.end :].split()[:2]
            if not {*COMPARATIVES, "house", "house.", "position", "position."}.intersection(after):
                yield _Seen(clue[start : value.end], (f"={_kind(value)}",), float(value.number))
            words.append(_NUMBER)
            start = value.end
        elif word := _WORD.match(clue, start):
            words.append(word[0])
            start = word.end()
        else:
            start += 1
    yield from _named(words, generic)


def _kind(value: Value) -> str:
    if value.kind != "number":
        return "place" if value.kind == "ordinal" else value.kind
    if value.unit in ("$", "£", "€", "¥"):
        return "price"
    if 1000 <= value.number <= 2200 and value.unit not in UNITS:
        return "year"
    return value.unit if value.unit and TAGS.get(value.unit, "T") == "T" else "number"


def _named(words: Sequence[str], generic: Collection[str]) -> Iterator[_Seen]:
    """Runs of words that are neither grammar nor verbs, and are alike in their capitals."""
    start = 0
    while start < len(words):
        end, capital = start, words[start][0].isupper()
        while end < len(words) and words[end][0].isupper() == capital:
            if not _may_name(words, end, end == start) or words[end] in generic:
                break
            end += 1
        if name := " ".join(words[start:end]):
            yield _framed(name, words[max(start - 2, 0) : start], (*words, ",")[end], generic)
        start = max(end, start + 1)


def _framed(name: str, before: Sequence[str], after: str, generic: Collection[str]) -> _Seen:
    low, capital = name.lower(), name[0].isupper()
    if kind := _KINDS.get(low) or _KINDS.get(stem(low)):
        place = _CALENDAR[kind].index(low) + 1 if low in _CALENDAR.get(kind, ()) else 0
        return _Seen(name if capital else stem(name), (f"={kind}",), place)
    before = [word.lower() for word in before]
    lead = next((word for word in reversed(before) if TAGS.get(word) != "d"), "")
    tells = TAGS.get(lead, "V") in "VLOp" or (lead in ("to", "for") and "the" not in before)
    if lead.isalpha() and tells and lead not in (*COMPARATIVES, "than"):
        frames = [stem(lead).title() if capital else stem(lead)]
    else:
        frames = ["?item" if not capital else "?title" if "the" in before[-1:] else "?name"]
    if after in generic or TAGS.get(after, "?") in "THD":
        frames.append(f"~{stem(after).title() if capital else stem(after)}")
    return _Seen(name, tuple(frames))


def _may_name(words: Sequence[str], place: int, first: bool) -> bool:
    word, low = words[place], lowered(words[place])
    before, after = words[place - 1].lower() if place else "", (*words, ",")[place + 1]
    if stem(low) in _KINDS or (place and word[0].isupper() and low not in _SMALL.split()):
        return True
    small = low in DOUBTFUL or low in COMPARATIVES or low in _SMALL.split() or low.endswith("n't")
    if small or not word[0].isalnum() or tag_of(low) or stem(low) in UNITS:
        return False
    if not word.islower() or (first and TAGS.get(before) == "d"):
        return True
    led = before in ("who", "that", "will", "to", "one", "other", "not") or before.endswith("n't")
    acts = after in (_NUMBER, "the", "somewhat") or (first and TAGS.get(before, "H") in "HC")
    return not (word.endswith("ed") or led or (word.endswith(("s", "ing")) and acts))
