"""Warnings for what is read one way, and was more likely meant another."""

from __future__ import annotations

import re
from collections.abc import Sequence

from puzzles.logic.layout import LaidOut
from puzzles.text.source import Source, quoted

_RAISED = re.compile(r"\b([^\W\d]\w+|[A-Z])\^([tikn])\b")
_DEFINED = re.compile(r"([^\W\d]\w*)\s*=(?![=>])")
_EQUALS = re.compile(r"(?<![<=|:])==?(?![=>])")
_VALUED = re.compile(r"=\s*([TF])\b")


def warn_of_symbols(source: Source, names: Sequence[str]) -> None:
    """Point out names that look like a slip, such as `AvB` or `Cold` beside `cold`."""
    first: dict[str, str] = {}
    for name in names:
        # A and a are commonly meant to differ; whole words seldom are.
        if (other := first.setdefault(name.casefold(), name)) != name and len(name) > 2:
            source.warn(f"{quoted(other)} and {quoted(name)} are two symbols, as case counts")
        pieces = name.split("v")
        if len(pieces) > 1 and all(p in names or re.fullmatch(r"[A-Z]\d*", p) for p in pieces):
            source.warn(f"{quoted(name)} is one symbol; for 'or', put spaces round the v")
        if 1 < len(set(name)) == len(name) < 4 and all(letter in names for letter in name):
            source.warn(f"{quoted(name)} is one symbol; for 'and', write {' & '.join(name)}")
        if name.endswith("'") and name[:-1] in names:
            base = name[:-1]
            source.warn(f"{name} is a symbol of its own; for 'not {base}', write ~{base}")


def warn_of_spellings(items: Sequence[LaidOut]) -> None:
    """Point out signs that may mean something else, such as `=` or a leading dash."""
    everything = " ".join(item.text.text for item in items)
    if len(items) > 1 and all(item.text.text.startswith("- ") for item in items):
        items[0].text.warn("each '-' that starts a line is read as 'not'; use * for a bullet")
    for passage in (item.text for item in items):
        text = passage.text
        if raised := _RAISED.search(text):
            name, index = raised.groups()
            passage.warn(f"{raised[0]} is read as {name} ∧ {index}; for one symbol, {name}_{index}")
        if not _EQUALS.search(text):
            continue
        passage.source.note("'=' is read as ⇔")
        defined = _DEFINED.match(text)
        if valued := _VALUED.search(text):
            passage.warn(f"{valued[1]} is an ordinary symbol; the constants are True and False")
        elif defined and len(re.findall(rf"\b{defined[1]}\b", everything)) == 1:
            passage.warn(f"this is read as {defined[1]} ⇔ …; to name it, write {defined[1]}: …")
