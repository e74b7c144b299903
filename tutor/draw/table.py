"""Tables and bars."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from tutor.draw.text import Line, Span, Text, join, line, pad, styled, width

_ALIGN = {"<": "left", ">": "right", "^": "centre"}


def table(
    rows: Sequence[Sequence[Text]], header: Sequence[Text] = (), align: str = "", gap: int = 2
) -> list[Line]:
    """`align` has one of `<`, `>` and `^` for each column; the default is `<`."""
    rows = [[styled(cell, "dim") for cell in header], *rows] if header else rows
    widths = [max(map(width, column)) for column in zip_longest(*rows, fillvalue="")]
    sides = [_ALIGN[side] for side in align.ljust(len(widths), "<")]
    return [join(" " * gap, map(pad, row, widths, sides)) for row in rows]


def bar(value: float, largest: float, length: int, style: str = "accent") -> Line:
    """Any positive value gets at least one cell."""
    filled = max(1, round(length * value / largest)) if value > 0 else 0
    return line(Span("■" * filled, style), Span("·" * (length - filled), "border"))


def side_by_side(*blocks: Sequence[Line], gap: int = 3) -> list[Line]:
    blank: Line = []
    return table(list(zip_longest(*blocks, fillvalue=blank)), gap=gap)
