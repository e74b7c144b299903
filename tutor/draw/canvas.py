"""A grid of cells to write and draw on at any position."""

from __future__ import annotations

from itertools import groupby
from operator import itemgetter

from tutor.draw.glyphs import TERMINAL
from tutor.draw.text import Line, Span, Target, Text, cells, line

_BRAILLE = ((1, 8), (2, 16), (4, 32), (64, 128))
_BLANK = Span(" ")
Point = tuple[float, float]  # in cells; (0.5, 0.5) is the middle of the first


class Canvas:
    """A rectangle of cells to draw on. Whatever falls outside it is dropped."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._wide = False  # whether any character takes other than one cell
        self._cells: list[list[tuple[str, str, Target]]] = [[_BLANK] * width for _ in range(height)]
        self._dots: dict[tuple[int, int], int] = {}

    def put(self, x: int, y: int, text: Text) -> None:
        if not 0 <= y < self.height:
            return
        row = self._cells[y]
        for span in line(text):
            end = x + len(span.text)
            narrow = cells(span.text) == len(span.text) and not self._wide
            if narrow and x >= 0 and end <= self.width:
                row[x:end] = [span] if end == x + 1 else [(c, *span[1:]) for c in span.text]
                x = end
                continue
            self._wide |= not narrow
            for character in span.text:
                size = cells(character)
                if size and 0 <= x <= self.width - size:
                    # Half of a wide character cannot stay behind.
                    if not row[x][0]:
                        row[x - 1] = _BLANK
                    if x + size < self.width and not row[x + size][0]:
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
                Span("".join([cell[0] for cell in run]), *look)
                for look, run in groupby(row, key=itemgetter(1, 2))
            ]
            for row in self._cells
        ]
