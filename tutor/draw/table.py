"""Tables and bars."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest

from tutor.draw.text import Line, Span, Text, line, span_cells, styled

_BEFORE = {"<": 0, "^": 1, ">": 2}  # halves of the spare room


def table(
    rows: Sequence[Sequence[Text]], header: Sequence[Text] = (), align: str = "", gap: int = 2
) -> list[Line]:
    """`align` has one of `<`, `>` and `^` for each column; the default is `<`."""
    rows = [[styled(cell, "dim") for cell in header], *rows] if header else rows
    grid = [[line(cell) for cell in row] for row in rows]
    sizes = [list(map(span_cells, row)) for row in grid]
    widths = [max(column) for column in zip_longest(*sizes, fillvalue=0)]
    shares = [_BEFORE[side] for side in align.ljust(len(widths), "<")]
    lines = []
    for row, used in zip(grid, sizes, strict=True):
        spans: Line = []
        owed = -gap  # spaces not yet written
        for cell, size, column, share in zip(row, used, widths, shares, strict=False):
            before = (column - size) * share // 2
            spans += [Span(" " * lead), *cell] if (lead := owed + gap + before) else cell
            owed = column - size - before
        lines.append([*spans, Span(" " * owed)] if owed > 0 else spans)
    return lines


def bar(value: float, largest: float, length: int, style: str = "accent") -> Line:
    """Any positive value gets at least one cell."""
    filled = max(1, round(length * value / largest)) if value > 0 else 0
    return line(Span("■" * filled, style), Span("·" * (length - filled), "border"))


def side_by_side(*blocks: Sequence[Line], gap: int = 3) -> list[Line]:
    blank: Line = []
    return table(list(zip_longest(*blocks, fillvalue=blank)), gap=gap)
