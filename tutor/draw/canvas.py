"""A grid of cells to write and draw on at any position."""

from __future__ import annotations

from itertools import groupby

from tutor.draw.glyphs import TERMINAL, clean
from tutor.draw.text import Line, Span, Text, cells, line

_BRAILLE = ((1, 8), (2, 16), (4, 32), (64, 128))
_BLANK = Span(" ")
Point = tuple[float, float]  # in cells; (0.5, 0.5) is the middle of the first


class Canvas:
    """Whatever falls outside it is dropped."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._cells = [[_BLANK] * width for _ in range(height)]
        self._dots: dict[tuple[int, int], int] = {}

    def put(self, x: int, y: int, text: Text) -> None:
        if not 0 <= y < self.height:
            return
        row = self._cells[y]
        for span in line(text):
            for character in span.text:
                size = cells(character)
                if size and 0 <= x <= self.width - size:
                    # Half of a wide character cannot stay behind.
                    if not row[x].text:
                        row[x - 1] = _BLANK
                    if x + size < self.width and not row[x + size].text:
                        row[x + size] = _BLANK
                    row[x] = Span(character, span.style, span.target)
                    if size == 2:
                        row[x + 1] = Span("", span.style, span.target)
                x += size

    def dot(self, point: Point, style: str = "", plain: str = "*") -> None:
        """One of the eight braille dots in a cell, or `plain` on an ASCII terminal."""
        x, y = int(point[0]), int(point[1])
        if min(point) >= 0 and x < self.width and y < self.height:
            dots = (
                self._dots.get((x, y), 0) | _BRAILLE[int(point[1] * 4) % 4][int(point[0] * 2) % 2]
            )
            self._dots[x, y] = dots
            self._cells[y][x] = Span(plain if TERMINAL.ascii else chr(0x2800 + dots), style)

    def segment(self, start: Point, end: Point, style: str = "") -> None:
        dx, dy = end[0] - start[0], end[1] - start[1]
        slant = "\\" if dx * dy > 0 else "/"
        plain = "-" if abs(dx) > 5 * abs(dy) else "|" if abs(dy) > 2 * abs(dx) else slant
        steps = max(
            1, round(max(abs(dx), abs(dy)) if TERMINAL.ascii else max(abs(2 * dx), abs(4 * dy)))
        )
        for step in range(steps + 1):
            self.dot((start[0] + dx * step / steps, start[1] + dy * step / steps), style, plain)

    def lines(self) -> list[Line]:
        return [
            [
                Span(clean("".join(cell.text for cell in run)), *look)
                for look, run in groupby(row, key=lambda cell: (cell.style, cell.target))
            ]
            for row in self._cells
        ]
