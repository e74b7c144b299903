"""Numbers, money, times and dates, as they are written in lists and in clues."""

from __future__ import annotations

import re
from collections.abc import Collection
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from puzzles.zebra.lexicon import CALENDAR, NUMBERS, ORDINALS, singulars

MONTHS, WEEKDAYS = CALENDAR[:12], CALENDAR[12:]
_TEENS = "thirteen fourteen fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_CARDINALS = {word: n for n, word in enumerate(["zero", *NUMBERS[1:], *_TEENS.split()])}
_CARDINALS |= {word: 10 * n for n, word in enumerate(_TENS.split(), 2)}
_ORDINALS = {word: n for n, word in enumerate([*ORDINALS, *(f"{w}th" for w in _TEENS.split())])}
_MULTIPLES = {
    "dozen": 12,
    "hundred": 100,
    "k": 1000,
    "thousand": 1000,
    "million": 10**6,
    "billion": 10**9,
}
# Units that convert into one another, each with its size.
_FAMILIES = {
    "duration": "second sec 1/60, minute min 1, hour hr 60, day night 1440, week 10080",
    "calendar": "month 1, year yr 12, decade 120, century 1200",
    "money": "dollar euro buck yen $ £ € ¥ 1, cent pence penny p ¢ 1/100",
    "length": "inch \" 1, foot feet ft ' 12, yard yd 36, mile 63360",
    "metric": "mm 1, cm centimeter centimetre 10, m meter metre 1000, km kilometer 1000000",
    "weight": "ounce oz 1, pound lb 16",
    "mass": "g gram 1, kg kilo kilogram 1000",
}
UNITS = {
    word: (family, Fraction(entry.split()[-1]))
    for family, entries in _FAMILIES.items()
    for entry in entries.split(", ")
    for word in entry.split()[:-1]
}
_MONTH = rf"(?:{'|'.join(m[:3] + f'(?:{m[3:]})?' for m in MONTHS)}|sept)\b\.?"
_DAY, _YEAR = r"\d\d?(?:st|nd|rd|th)?\b", r"(?:,? (?P<year>\d{4})\b)?"
_DATES = [
    re.compile(rf"(?P<month>{_MONTH}) (?:the )?(?P<day>{_DAY}){_YEAR}"),
    re.compile(rf"(?P<day>{_DAY}) (?:of )?(?P<month>{_MONTH}){_YEAR}"),
    re.compile(r"(?P<year>\d{4})-(?P<month>\d\d)-(?P<day>\d\d)\b"),
    re.compile(rf"(?P<month>{_MONTH}),? (?P<year>\d{{4}})\b(?P<day>)"),
]
_TIME = re.compile(
    r"(?:12(?::00)? ?)?(?P<noon>noon|midday|midnight)\b"
    r"|(?P<h>\d\d?)(?=:\d\d|(?:\.\d\d)? ?[ap]\.?m\b| o'clock)(?:[:.](?P<m>\d\d))?(?::(?P<s>\d\d))?"
    r"(?: ?(?P<half>[ap])\.?m\b\.?| o'clock)?"
)
_NUMBER = re.compile(
    r"(?P<minus>(?<!\w)-)?(?P<sign>[$£€¥])?"
    r"(?:(?P<digits>\d{1,3}(?:,\d{3}){1,5}(?!\d)(?:\.\d{1,9})?|\d{1,18}(?:\.\d{1,9})?|\.\d{1,9})"
    r"(?:(?P<th>st|nd|rd|th)\b|/(?P<over>[1-9]\d?)\b| (?P<part>\d/[1-9]\d?)\b)?"
    rf"|(?P<word>{'|'.join(_CARDINALS)})\b(?:[- ](?P<ones>{'|'.join(NUMBERS[1:10])})\b)?"
    rf"|(?P<nth>{'|'.join(_ORDINALS)})\b)"
    rf"(?P<half> and a half\b)?(?: ?(?P<times>{'|'.join(_MULTIPLES)})\b)?(?!\d)"
)
_UNIT = re.compile(r"[ -]?([^\W\d]+|[%¢°€])|(['\"])(?!s)")


class Value(NamedTuple):
    """A quantity as written."""

    kind: str  # number, ordinal, time or date
    number: Fraction  # a time in minutes, and a date in days
    end: int  # of its text, without a unit that follows
    unit: str = ""  # its sign of money, or the word that follows it
    exact: bool = True  # not a time without am or pm, a date without a year, or "a day"

    @property
    def day(self) -> tuple[int, int]:
        """Of a date: its month, and its day of the month."""
        return date.fromordinal(int(self.number)).timetuple()[1:3]


def stem(word: str) -> str:
    """The singular, with a unit preferred where several forms are possible."""
    if len(word) > 2 and word.removesuffix("s") in UNITS:
        return word.removesuffix("s")
    return min(singulars(word), key=lambda form: (form not in UNITS, len(form), form))


def read_value(text: str, start: int, kinds: Collection[str] = ("date", "time")) -> Value | None:
    """The value at this place in a text in lower case. Dates and times only if in `kinds`."""
    dated = _date(text, start) if "date" in kinds else None
    return dated or (_time(text, start) if "time" in kinds else None) or _number(text, start)


def _date(text: str, start: int) -> Value | None:
    if not (found := next(filter(None, (form.match(text, start) for form in _DATES)), None)):
        return None
    name = found["month"][:3]
    month = int(name) if name.isdecimal() else [m[:3] for m in MONTHS].index(name) + 1
    try:
        day = date(int(found["year"] or 2001), month, int(found["day"].rstrip("stndrh") or 1))
    except ValueError:
        return None
    return Value("date", Fraction(day.toordinal()), found.end(), "day", bool(found["year"]))


def _time(text: str, start: int) -> Value | None:
    if not (found := _TIME.match(text, start)):
        return None
    if found["noon"]:
        return Value(
            "time", Fraction(0 if found["noon"] == "midnight" else 720), found.end(), "minute"
        )
    hour = (
        int(found["h"]) % 12 + {"a": 0, "p": 12}[found["half"]]
        if found["half"]
        else int(found["h"])
    )
    minutes = 60 * hour + int(found["m"] or 0) + Fraction(int(found["s"] or 0), 60)
    return Value("time", minutes, found.end(), "minute", bool(found["half"]))


def _number(text: str, start: int, whole: bool = True) -> Value | None:
    if not (found := _NUMBER.match(text, start)):
        return None
    if found["digits"]:
        number = Fraction(found["digits"].replace(",", "")) / int(found["over"] or 1)
    else:
        number = Fraction(_CARDINALS.get(found["word"], 0) + _ORDINALS.get(found["nth"], 0))
    number += Fraction(found["part"] or ("1/2" if found["half"] else 0)) + _CARDINALS.get(
        found["ones"], 0
    )
    number *= _MULTIPLES.get(found["times"], 1) * (-1 if found["minus"] else 1)
    after, end = _UNIT.match(text, found.end()), found.end()
    unit = found["sign"] or (stem(after[1] or after[2]) if after else "")
    if whole and after and unit in UNITS and not found["sign"]:
        rest = _number(text, after.end() + text.startswith(" ", after.end()), whole=False)
        family, size = UNITS[unit]
        smaller = UNITS.get(rest.unit, ("", size)) if rest else None
        if rest and smaller and smaller[0] == family and smaller[1] < size:  # 5 ft 2 in
            number, end = number + rest.number * smaller[1] / size, rest.end
        elif rest and size == 12 and family == "length" and rest.unit in ("in", ""):
            number, end = number + rest.number / 12, rest.end
    return Value("ordinal" if found["th"] or found["nth"] else "number", number, end, unit)


def converted(number: Fraction, unit: str, into: str) -> Fraction | None:
    """None if the units are not of one family."""
    if unit in UNITS and into in UNITS and UNITS[unit][0] == UNITS[into][0]:
        return number * UNITS[unit][1] / UNITS[into][1]
    return None
