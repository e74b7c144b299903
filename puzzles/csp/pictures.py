"""A model's `show` lines, which ask for a picture in place of the constraint graph."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from engine.csp.problem import Domains
from puzzles.csp.figures import SHAPES, checked
from puzzles.csp.indexed import IndexedReader
from puzzles.text.source import InputError, quoted, suggest

MAX_ENTRIES = 400
# kind: what each entry after the colon looks like, and an example of the line
FORMS = {
    "gantt": (r"\S+ [0-9]{1,9}", "show gantt Saw: Cut 3, Trim 2"),
    "timetable": (r"\S+", "show timetable Mon Tue: 9am, 11am"),
    "tour": (r"\S+ [0-9]{1,4} [0-9]{1,4}", "show tour: Mill 0 3, Farm 5 1"),
    "knights": (r"(?!)", "show knights"),
    "crossword": (
        r"\S+ [1-9][0-9]? [1-9][0-9]? (?:across|down)",
        "show crossword: A 1 1 across, B 1 3 down",
    ),
}


class Sketch(NamedTuple):
    """What one `show` line asks to have drawn."""

    kind: str
    heading: list[str]  # the words before the colon
    entries: list[list[str]]
    arguments: Sequence[Any] = ()  # in place of both, where they are computed


def square(name: str) -> tuple[int, int] | None:
    """The file and rank, from 0, of a variable named like c2."""
    return (ord(name[0]) - ord("a"), int(name[1]) - 1) if re.fullmatch("[a-h][1-8]", name) else None


def read_sketch(text: str, reader: IndexedReader, earlier: Sequence[Sketch]) -> Sketch:
    """One `show` line, checked against the variables and the `earlier` lines."""
    domains, call = reader.domains, re.fullmatch(r"(\w+)\s*\((.*)\)", text, re.S)
    if earlier and (call or earlier[0].arguments):
        raise InputError("a model has one picture", "Put all its tasks in one show line.")
    if call and call[1] in SHAPES:
        return Sketch(call[1], [], [], checked(call[1], reader.arguments(text), domains))
    head, _, body = text.partition(":")
    kind, *heading = head.split() or [""]
    if kind not in FORMS:
        fix = f"The pictures are {', '.join(FORMS | SHAPES)}."
        if kind in SHAPES:
            fix = f"Write it like: {SHAPES[kind][1]}."
        fix = suggest(kind, FORMS, fix)
        raise InputError(f"there is no picture called {quoted(kind)}", fix)
    if earlier and not kind == earlier[0].kind == "gantt":
        raise InputError("a model has one picture", "Only gantt takes several show lines.")
    sketch = Sketch(kind, heading, [entry.split() for entry in body.split(",") if entry.strip()])
    form, example = FORMS[kind]
    if len(sketch.entries) + len(heading) > MAX_ENTRIES:
        raise InputError(f"the limit for a show line is {MAX_ENTRIES} entries", "Use fewer.")
    well_formed = all(re.fullmatch(form, " ".join(entry)) for entry in sketch.entries)
    if not well_formed or not (sketch.entries or kind == "knights"):
        raise InputError(f"this does not describe a {kind} picture", f"Write it like: {example}.")
    if fault := _mismatch(sketch, domains):
        raise InputError(fault, f"Write it like: {example}.")
    return sketch


def _mismatch(sketch: Sketch, domains: Domains) -> str:
    names = [entry[0] for entry in sketch.entries]
    if sketch.kind in ("gantt", "crossword"):
        sort, noun = (int, "numbers") if sketch.kind == "gantt" else (str, "words")
        bad = [x for x in names if x not in domains or not isinstance(domains[x][0], sort)]
        return f"{quoted(bad[0])} is not a variable that holds {noun}" if bad else ""
    if sketch.kind == "knights":
        fits = all(square(x) and tuple(values[:3]) == (0, 1) for x, values in domains.items())
        return "" if fits else "each variable must be a square such as a1, in 0..1"
    if sketch.kind == "tour":
        stops = [d for d in domains.values() if isinstance(d[0], str)]
        fits = bool(stops) and all(value in names for values in stops for value in values)
        return "" if fits else "the variables that hold words must hold these places"
    slots = range(1, len(sketch.heading) * len(names) + 1)
    fits = all(values[0] in slots and values[-1] in slots for values in domains.values())
    return "" if fits else f"each variable must hold a slot from 1 to {len(slots)}"
