"""TOML, as lessons and assignments are written."""

from __future__ import annotations

import re
import tomllib
from typing import Any

from puzzles.text.source import Source

MAX_LENGTH = 2_000_000  # characters
MAX_KEY_PARTS = 50  # tomllib's time and memory grow with their square
MAX_DIGITS = 3_000  # Python converts no number that is much longer
_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+"""
_DOTTED = re.compile(rf"(?m)(?:^|[{{,])[ \t\[]*+(?:{_PART}\.[ \t]*+){{{MAX_KEY_PARTS},}}+{_PART}")
_OUTER_FENCE = re.compile(r"\A```\w*|(?<=\n)```\s*\Z")
_NUMBER = re.compile(rf"[=,\[]\s*+[-+]?\d\w{{{MAX_DIGITS}}}")


def read_toml(source: Source, complaint: str, fix: str = "") -> dict[str, Any]:
    """The top table. A fault of syntax is reported after the `complaint`, with its place."""
    text = source.text
    if len(text) > MAX_LENGTH:
        raise source.error(f"the file is over the limit of {MAX_LENGTH:,} characters", "Split it.")
    for pattern, cause in (
        (_DOTTED, f"a key is over the limit of {MAX_KEY_PARTS} parts"),
        (_NUMBER, f"a number is over the limit of {MAX_DIGITS:,} digits"),
    ):
        if found := pattern.search(text):
            raise source.error(cause, "", text.count("\n", 0, found.end()) + 1)
    try:
        return _parsed(text)
    except RecursionError:
        raise source.error("the brackets are nested too deeply to be read") from None
    except ValueError as fault:
        place = re.search(r" \(at line (\d+), column (\d+)\)", str(fault))
        cause = str(fault)[: place.start() if place else None][:200].lower()
        line, column = map(int, place.groups()) if place else (0, 0)
        raise source.error(f"{complaint}: {cause}", fix, line, column) from None


def _parsed(text: str) -> dict[str, Any]:
    """What is valid as it stands keeps its text whole. Anything else may have been pasted."""
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return tomllib.loads(_OUTER_FENCE.sub("", text).replace("\xa0", " "))
