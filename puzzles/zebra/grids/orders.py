"""Which categories have an order, and what kind of thing each measures."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from engine.zebra.puzzle import Scale
from puzzles.text.source import unaccented
from puzzles.zebra.grids.values import MONTHS, UNITS, WEEKDAYS, Value, converted, read_value, stem
from puzzles.zebra.items import Item
from puzzles.zebra.lexicon import roots

# Words of a heading, a unit or a clue that hint at what is measured. They only rank the readings.
_TRAITS = {
    "money": """price cost fee fare rent salary wage budget pay paid spend spent sell sold charge
        earn worth bid tip dollar cent euro $ £ € ¥""",
    "age": "age old",
    "time": "date born birthday vintage",
    "height": "height tall high elevation altitude",
    "length": "length long distance range width diameter depth wingspan",
    "weight": "weight weigh pound lb ounce oz kg gram ton",
    "duration": "time length duration",
    "rank": "place placement placing rank ranking position order finish seed standing",
    "speed": "speed mph kph",
    "size": "size area capacity volume sq square acre",
    "level": "floor level storey story shelf deck",
    "loudness": "decibel db loudness volume",
    "heat": "temperature degree",
    "row": "house door seat live sit stand",
}
_FAMILY_TRAITS = {"metric": "length", "mass": "weight", "calendar": "duration"}
_SEQUENCES = {
    "month": MONTHS,
    "day": WEEKDAYS,
    "season": ["spring", "summer", "autumn|fall", "winter"],
    "time": ["dawn", "morning", "noon|midday", "afternoon", "evening", "night"],
    "size": ["tiny|extra small", "small", "medium", "large|big", "huge|extra large"],
    "grade": [f"{letter}{sign}" for letter in "fedcba" for sign in ("-", "", r"\+")],
    "letter": list("abcdefghijklmnopqrstuvwxyz"),
}
_PERIODS = {"month": 12, "day": 7, "season": 4}


class Order(NamedTuple):
    """A scale, with what clues may say of it."""

    scale: Scale
    items: tuple[Item, ...]
    kind: str  # of its values; "" if they are not written as values
    cues: frozenset[str]  # roots of the words of its heading and its unit
    traits: frozenset[str]
    written: tuple[Value, ...] = ()

    def cued(self, word: str) -> bool:
        """Whether the word, in some form, points to this order."""
        return word in self.cues or not self.cues.isdisjoint(roots(word))


def traits_of(words: Sequence[str]) -> set[str]:
    """What the words say that a category measures, such as time or money."""
    said = {root for word in words for root in (word, stem(word), *roots(word))}
    return {trait for trait, cues in _TRAITS.items() if said.intersection(cues.split())}


def cues_of(words: Sequence[str]) -> frozenset[str]:
    """The forms of these words by which a clue may point to their category."""
    nouns = (word for word in words if word not in ("of", "the", "in", "per", "a", "has", "each"))
    return frozenset(root for word in nouns for root in (word, stem(word), *roots(word)))


def orders_of(items: Sequence[Item]) -> Iterator[Order]:
    """For one category. The first is its own order, if it has one."""
    names = [unaccented(item.names[0]) for item in items]
    title, heading = (
        items[0].category.title,
        re.findall(r"\w+", unaccented(items[0].category.heading)),
    )
    if found := _values(names):
        yield from _measured(items, heading, *found)
        return
    for unit, words in _SEQUENCES.items():
        places = [_place(name, words, unit) for name in names]
        if -1 not in places and (unit != "grade" or "grade" in map(stem, heading)):
            temporal = unit in ("month", "day", "season", "time")
            values = _unwrapped(list(map(Fraction, places)), _PERIODS.get(unit), names)
            traits = {"time"} if temporal else {unit} if unit != "letter" else {"rank"}
            scale = Scale(title, values, unit, temporal)
            yield Order(scale, tuple(items), "", cues_of([*heading, unit]), frozenset(traits))
            return


def _place(name: str, words: Sequence[str], unit: str) -> int:
    name = name.rstrip(".")
    for n, word in enumerate(words):
        if re.fullmatch(word, name) or (
            unit in _PERIODS and len(name) > 2 and word.startswith(name)
        ):
            return n
    return -1


def _values(names: Sequence[str]) -> tuple[list[Value], list[str]] | None:
    """Each name's one value, and the words round the values, if those are alike for all."""
    values, frames = [], []
    for name in names:
        starts = (m.start() for m in re.finditer(r"(?<![\w.,$£€¥])\S", name))
        start, value = next(((n, v) for n in starts if (v := read_value(name, n))), (0, None))
        if value is None or re.search(r"\d", name[value.end :]):
            return None
        if re.fullmatch(r" ?b\.?c\.?e?\.?", name[value.end :]):
            value = value._replace(number=-value.number, unit="year")
        values.append(value)
        frames.append(
            [stem(w) for w in re.findall(r"[^\W\d]+|%", f"{name[:start]} {name[value.end :]}")]
        )
    alike = {
        tuple(w for w in frame if w not in UNITS and w not in ("bc", "ad", "in"))
        for frame in frames
    }
    if len(alike) > 1 or len({value.kind for value in values}) > 1:
        return None
    return values, [word for frame in frames for word in frame]


def _measured(
    items: Sequence[Item], heading: list[str], written: list[Value], frame: list[str]
) -> Iterator[Order]:
    kind, title = written[0].kind, items[0].category.title
    unit = written[0].unit or next((stem(w) for w in heading if stem(w) in UNITS), "")
    numbers = [converted(v.number, v.unit, unit) or v.number for v in written]
    traits = traits_of([*heading, *frame, unit])
    if "age" in traits:
        unit = unit or "year"
    elif kind in ("date", "time"):
        traits = {"time", "duration"} if "duration" in traits and not written[0].exact else {"time"}
    elif "bc" in frame or (not frame and _are_years(numbers, unit, traits)):
        traits, unit = {"time"}, "year"
    elif unit in UNITS:
        traits.add(_FAMILY_TRAITS.get(UNITS[unit][0], UNITS[unit][0]))
    elif kind == "ordinal" and "level" not in traits:
        traits.add("rank")
    if "ago" in (*heading, *frame):
        traits.add("age")
    period = {
        "time": 1440 if written[0].exact else 720,
        "date": None if written[0].exact else 365,
    }.get(kind)
    values = _unwrapped(numbers, period, [item.names[0] for item in items])
    scale = Scale(title, values, unit, bool(traits & {"time", "rank"}))
    order = Order(
        scale,
        tuple(items),
        kind,
        cues_of([*heading, *frame, unit]),
        frozenset(traits),
        tuple(written),
    )
    if len(set(values)) < len(values):
        return
    yield order
    if kind == "date":
        days = [date.fromordinal(int(value)) for value in values]
        if len({day.day for day in days}) == 1:
            months = tuple(Fraction(12 * day.year + day.month) for day in days)
            yield order._replace(
                scale=Scale(title, months, "month", True), kind="months", written=()
            )


def _are_years(numbers: Sequence[Fraction], unit: str, traits: set[str]) -> bool:
    if unit == "year" or traits == {"time"}:
        return min(numbers) >= 200
    likely = all(number.denominator == 1 and 1000 <= number <= 2200 for number in numbers)
    return likely and not (unit or traits) and any(number % 25 for number in numbers)


def _unwrapped(
    values: list[Fraction], period: int | None, names: Sequence[str]
) -> tuple[Fraction, ...]:
    """November, December, January is in order as listed: its January is next year's."""
    drops = [n for n in range(1, len(values)) if values[n] < values[n - 1]]
    if period and len(drops) == 1:
        later = [*values[: drops[0]], *(value + period for value in values[drops[0] :])]
        span, longest = later[-1] - later[0], max(values) - min(values)
        if span < longest or (span < period and period == 7 and list(names) != sorted(names)):
            return tuple(later)
    return tuple(values)


def by_spelling(items: Sequence[Item], unit: str) -> Order:
    """Any category can be compared by the length of its names, or in the order of the alphabet."""
    names = [unaccented(item.names[0]) for item in items]
    keys = [sum(map(str.isalpha, n)) if unit == "letter" else sorted(names).index(n) for n in names]
    scale = Scale(items[0].category.title, tuple(map(Fraction, keys)), unit)
    cues = cues_of(unaccented(scale.category).split())
    return Order(scale, tuple(items), "", cues, frozenset())
