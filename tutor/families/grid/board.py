"""A grid of squares, drawn as large as the room allows."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from engine.wumpus.grid import Grid, Square
from tutor.draw.glyphs import TERMINAL
from tutor.draw.layout import FRAME, Pane, Picture
from tutor.draw.text import LazyLines, Line, Size, Span, Text, crop, line, width

MARGIN = 3  # for the row numbers
SIDE = 38  # columns left for the panes beside the board


class Scale(NamedTuple):
    """One size at which squares can be drawn, with or without lines between them."""

    width: int
    height: int
    ruled: bool = True

    def size(self, columns: int, rows: int) -> Size:
        return Size(
            MARGIN + columns * (self.width + self.ruled) + self.ruled,
            rows * (self.height + self.ruled) + self.ruled + 1,
        )


SMALL = (Scale(3, 1), Scale(3, 1, False), Scale(2, 1, False))


class Tile(NamedTuple):
    """What is drawn in one square."""

    rows: Sequence[Text] = ()  # centred in the square
    fill: Span = Span(" ")
    light: str = ""  # a style for the whole square


Painter = Callable[[Square, Scale], Tile]


def fit(columns: int, rows: int, size: Size, scales: Sequence[Scale]) -> Scale:
    """The first scale that fits. If none does, the board scrolls."""
    narrow = [scale for scale in scales if scale.size(columns, rows).width <= size.width]
    whole = (scale for scale in narrow if scale.size(columns, rows).height <= size.height)
    return next(whole, next((scale for scale in narrow if not scale.ruled), scales[-1]))


def draw_squares(columns: range, rows: range, scale: Scale, paint: Painter) -> Sequence[Line]:
    """Only the rows that scroll into view are painted."""
    bar = [Span("│", "border")] if scale.ruled else []
    pitch = scale.height + scale.ruled
    last = len(rows) * pitch + scale.ruled

    @cache
    def cells(y: int) -> list[list[Line]]:
        tiles = ((square, paint(square, scale)) for square in (Square(x, y) for x in columns))
        return [
            _cell(square, scale, tile._replace(rows=tuple(map(_frozen, tile.rows))), TERMINAL.ascii)
            for square, tile in tiles
        ]

    def draw(number: int) -> Text:
        if number == last:
            # Where two-digit numbers would touch, every other one is left out.
            labels = ("" if scale.width < 3 and x > 9 and x % 2 == 0 else str(x) for x in columns)
            axis = "".join(
                f"{label:^{scale.width}}" + (" " if scale.ruled else "") for label in labels
            )
            return Span(" " * (MARGIN + scale.ruled) + axis, "dim")
        band, n = divmod(number - scale.ruled, pitch)
        if n == scale.height:
            left, joint, right = "┌┬┐" if band < 0 else "└┴┘" if number == last - 1 else "├┼┤"
            middle = joint.join(["─" * scale.width] * len(columns))
            return Span(" " * MARGIN + left + middle + right, "border")
        y = rows[-band - 1]
        label = f"{y:>2} " if n == (scale.height - 1) // 2 else " " * MARGIN
        return [Span(label, "dim"), *bar, *(span for c in cells(y) for span in (*c[n], *bar))]

    return LazyLines(last + 1, draw)


def _frozen(text: Text) -> Text:
    return text if isinstance(text, str | Span) else tuple(map(_frozen, text))


@lru_cache(maxsize=4096)
def _cell(square: Square, scale: Scale, tile: Tile, ascii_only: bool) -> list[Line]:
    """`ascii_only` is there to key the cache."""
    shown = tile.rows[: scale.height]
    top = (scale.height - len(shown)) // 2
    drawn = []
    for n in range(-top, scale.height - top):
        spans = line(shown[n]) if 0 <= n < len(shown) else []
        if (spare := scale.width - width(spans)) < 0:
            spans, spare = crop(spans, 0, scale.width), 0
        glyph, style, _ = tile.fill
        row = line(Span(glyph * (spare // 2), style), spans, Span(glyph * -(-spare // 2), style))
        drawn.append([Span(s.text, f"{s.style} {tile.light}".strip(), square) for s in row])
    return drawn


def draw_board(grid: Grid, size: Size, scales: Sequence[Scale], paint: Painter) -> Sequence[Line]:
    scale = fit(grid.width, grid.height, size, scales)
    return draw_squares(range(1, grid.width + 1), range(1, grid.height + 1), scale, paint)


def board_pane(
    title: str,
    grid: Grid,
    room: Size,
    scales: Sequence[Scale],
    paint: Painter,
    centre: Square | None,
    note: str = "",
) -> Pane:
    """A board too large for its pane scrolls to keep `centre` in view."""

    def draw(size: Size) -> Picture:
        scale = fit(grid.width, grid.height, size, scales)
        x, y = centre or Square(1, grid.height)
        column, row = scale.size(x, grid.height - y)
        return Picture(draw_board(grid, size, scales, paint), row, column - 1, centred=True)

    most = Size(room.width - SIDE - FRAME.width, room.height - FRAME.height)
    needed = fit(grid.width, grid.height, most, scales).size(grid.width, grid.height).width
    if needed > most.width:  # the panes beside it give way before the board scrolls sideways
        needed = min(needed, most.width + SIDE // 2)
    return Pane(title, draw, note, max(needed + FRAME.width, min(room.width // 2, most.width + 4)))
