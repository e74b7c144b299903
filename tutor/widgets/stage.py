"""The widget that paints frames, sending the terminal only the cells that changed."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby

from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from tutor.draw.glyphs import TERMINAL
from tutor.draw.palette import rich_style
from tutor.draw.text import Line, Target, cells, span_cells
from tutor.widgets.patch import patch
from tutor.widgets.private import terminal_writer


class Stage(Widget):
    """The widget that shows a frame's lines, and repaints only the cells that changed."""

    ALLOW_SELECT = False

    def __init__(self, id: str) -> None:
        super().__init__(id=id)
        self.lines: Sequence[Line] = []

    def show(self, lines: Sequence[Line]) -> None:
        before, self.lines = self.lines, lines
        if not self.is_attached:  # its screen was closed while the lines were being made
            return
        write, (left, top, width, height) = terminal_writer(self.app), self.content_region
        if (
            write
            and self.screen.is_active
            and len(before) == len(lines) == height > 0
            and all(span_cells(row) == width for row in (before[0], lines[0]))
        ):
            # Textual would send each changed row from its first column, once for every change.
            if changes := patch(before, lines, left, top):
                write(changes)
        elif lines != before:
            self.refresh()

    def target_at(self, x: int, y: int) -> Target:
        for span in self.lines[y] if y < len(self.lines) else ():
            x -= cells(span.text)
            if x < 0:
                return span.target
        return None

    def render_lines(self, crop: Region) -> list[Strip]:
        """Uncached, since Textual is not told of the changes that `show` writes itself."""
        return [self.render_line(y).crop(crop.x, crop.right) for y in crop.line_range]

    def render_line(self, y: int) -> Strip:
        row = self.lines[y] if y < len(self.lines) else []
        segments = [
            Segment("".join(span.text for span in spans), rich_style(style, TERMINAL.colours))
            for style, spans in groupby(row, key=lambda span: span.style)
        ]
        return Strip(segments).adjust_cell_length(self.size.width, rich_style("", 0))
