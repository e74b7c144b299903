"""The trail, level by level."""

from __future__ import annotations

from itertools import groupby

from engine.sat.trail import Trail, TrailEntry
from tutor.draw.layout import Pane, Picture
from tutor.draw.text import Line, Size, Span, Text, join, wrap
from tutor.topics.sat.words import Words, symbol_target

_FORMS = {"decision": "[{}]", "second": "({})", "pure": "{}*", "unit": "{}"}
LEGENDS = {"dpll": "[guess] (second try) pure*", "cdcl": "level: [decision] forced"}


def entry_text(words: Words, entry: TrailEntry, style: str = "", suffix: str = "") -> Span:
    text = _FORMS[entry.kind].format(words.literal(entry.literal) + suffix)
    usual = "" if entry.kind in ("unit", "pure") else "bold accent"
    return Span(text, style or usual, symbol_target(entry.literal))


def trail_pane(words: Words, trail: Trail, lit: dict[int, str], algorithm: str) -> Pane:
    """`lit` styles literals. Of a long trail, only the end is shown."""

    def draw(size: Size) -> Picture:
        most = max(40, size.width * size.height // 5)
        hidden = max(0, len(trail.trail) - most) // (most // 2) * (most // 2)
        levels: list[Text] = [Span(f"{hidden:,} earlier…", "dim")] if hidden else []
        for level, entries in groupby(map(trail.entry, trail.trail[hidden:]), lambda e: e.level):
            literals = (entry_text(words, e, lit.get(e.literal, "")) for e in entries)
            levels.append([Span(f"{level}: ", "dim"), join(" ", literals)])
        if len(levels) > size.height:
            levels = [join("  ", levels)]
        levels = levels or [Span("No symbol has a value yet.", "dim")]
        lines: list[Line] = [row for text in levels for row in wrap(text, size.width, 3)]
        return Picture(lines, row=len(lines) + size.height)

    return Pane("Trail", draw, LEGENDS[algorithm])
