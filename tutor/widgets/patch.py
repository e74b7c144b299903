"""The fewest bytes, near enough, that turn one frame on the terminal into the next."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest

from tutor.draw.glyphs import TERMINAL
from tutor.draw.palette import rich_style
from tutor.draw.text import Line, cells, crop, span_cells

SAVE_CURSOR, RESTORE_CURSOR, PLAIN = "\x1b7", "\x1b8", "\x1b[0m"
NEAR = 6  # unchanged cells that cost less to write again than to jump over


def patch(before: Sequence[Line], after: Sequence[Line], left: int, top: int) -> str:
    """For frames of one height, whose corner is at column `left` and row `top`, from 0."""
    pieces, pen = [], PLAIN
    for y, (old, new) in enumerate(zip(before, after, strict=True), top + 1):
        for start, end in _differences(old, new) if old != new else ():
            pieces.append(f"\x1b[{y};{left + start + 1}H")
            for text, style, _ in crop(new, start, end - start):
                wanted = _pen(style, TERMINAL.colours)
                pieces.append(text if wanted == pen else wanted + text)
                pen = wanted
    return "".join([SAVE_CURSOR, *pieces, PLAIN, RESTORE_CURSOR]) if pieces else ""


@lru_cache(maxsize=1024)
def _pen(style: str, colours: int) -> str:
    codes = rich_style(style, colours).render("|").partition("|")[0]
    return codes.replace("[", "[0;") or PLAIN


def _differences(old: Line, new: Line) -> list[tuple[int, int]]:
    """The runs of cells that differ."""
    offset = same = 0
    while same < min(len(old), len(new)) and old[same] == new[same]:
        offset, same = offset + cells(old[same].text), same + 1
    old, new = old[same:], new[same:]
    widths = [span_cells(old), span_cells(new)]
    while widths[0] == widths[1] and old and new and old[-1] == new[-1]:
        widths = [widths[0] - cells(old.pop().text)] * 2
        new.pop()
    before, after = ([(c, style) for text, style, _ in row for c in text] for row in (old, new))
    if widths != [len(before), len(after)]:  # some character is not one cell wide
        return [(offset, offset + max(widths))]
    runs: list[tuple[int, int]] = []
    for x, (one, other) in enumerate(zip_longest(before, after), offset):
        if one != other:
            runs.append((runs.pop()[0] if runs and x - runs[-1][1] < NEAR else x, x + 1))
    return runs
