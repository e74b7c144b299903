"""The widget that paints frames, sending the terminal only the cells that changed."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby, zip_longest

from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tutor.draw.glyphs import TERMINAL
from tutor.draw.palette import rich_style
from tutor.draw.text import Line, Target, cells, span_cells


class Stage(Widget):
    ALLOW_SELECT = False

    def __init__(self, id: str) -> None:
        super().__init__(id=id)
        self.lines: Sequence[Line] = []

    def show(self, lines: Sequence[Line]) -> None:
        before, self.lines = self.lines, lines
        blank: Line = []
        changed = [
            Region(start, y, end - start, 1)
            for y, (old, new) in enumerate(zip_longest(before, lines, fillvalue=blank))
            if old != new
            for start, end in _differences(old, new)
        ]
        if changed:
            self.refresh(*changed)

    def target_at(self, x: int, y: int) -> Target:
        for span in self.lines[y] if y < len(self.lines) else ():
            x -= cells(span.text)
            if x < 0:
                return span.target
        return None

    def render_line(self, y: int) -> Strip:
        row = self.lines[y] if y < len(self.lines) else []
        segments = [
            Segment("".join(span.text for span in spans), rich_style(style, TERMINAL.colours))
            for style, spans in groupby(row, key=lambda span: span.style)
        ]
        return Strip(segments).adjust_cell_length(self.size.width, rich_style("", 0))


def _differences(old: Line, new: Line) -> list[tuple[int, int]]:
    """The runs of cells that differ. Near ones are joined, as moving the cursor costs too."""
    offset = same = 0
    while same < min(len(old), len(new)) and old[same] == new[same]:
        offset, same = offset + cells(old[same].text), same + 1
    old, new = old[same:], new[same:]
    widths = [span_cells(old), span_cells(new)]
    while widths[0] == widths[1] and old and new and old[-1] == new[-1]:
        widths = [widths[0] - cells(old.pop().text)] * 2
        new.pop()
    before, after = ([(c, style) for text, style, _ in row for c in text] for row in (old, new))
    if widths != [len(before), len(after)]:
        return [(offset, offset + max(widths))]
    runs: list[tuple[int, int]] = []
    for x, (one, other) in enumerate(zip_longest(before, after), offset):
        if one != other:
            runs.append((runs.pop()[0] if runs and x - runs[-1][1] < 8 else x, x + 1))
    return runs
