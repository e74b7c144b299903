"""The map as coloured shapes, two pixels to a character cell."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from puzzles.map_shapes import Shape
from tutor.draw.canvas import Canvas
from tutor.draw.glyphs import TERMINAL
from tutor.draw.text import Line, Span, Text

TEXTURES = ("░", "▒", "▓", "·", "█")  # for uncoloured regions where there is no colour
PLAIN_TEXTURES = (".", ":", "'", "~", "#")


def shades(neighbours: Mapping[str, Sequence[str]]) -> dict[str, int]:
    """A grey for each region that differs from its neighbours', so that borders show."""
    order: list[str] = []
    left = dict.fromkeys(neighbours)
    while left:
        order.append(min(left, key=lambda region: sum(x in left for x in neighbours[region])))
        del left[order[-1]]
    shade: dict[str, int] = {}
    for region in reversed(order):
        taken = {shade.get(other) for other in neighbours[region]}
        shade[region] = next((n for n in range(len(TEXTURES)) if n not in taken), 0)
    return shade


def draw_shape(
    shape: Shape, fills: Mapping[str, str], shade: Mapping[str, int], label: Callable[[str], Text]
) -> list[Line]:
    """`fills` gives the palette colour of each region that has one."""
    canvas = Canvas(len(shape.pixels[0]), len(shape.pixels) // 2)
    paint = {region: fills.get(region, f"land{grey}") for region, grey in shade.items()}
    cells: dict[tuple[str | None, str | None], Span] = {}
    for y in range(canvas.height):
        for x, pair in enumerate(zip(shape.pixels[2 * y], shape.pixels[2 * y + 1], strict=True)):
            if pair not in cells:
                cells[pair] = _cell(*pair, paint, fills, shade)
            canvas.put(x, y, cells[pair])
    for region, (x, y) in shape.labels.items():
        canvas.put(x, y, label(region))
    return canvas.lines()


def _cell(
    top: str | None,
    bottom: str | None,
    paint: Mapping[str, str],
    fills: Mapping[str, str],
    shade: Mapping[str, int],
) -> Span:
    region = top or bottom
    if region is None:
        return Span(" ")
    if not TERMINAL.colours or TERMINAL.ascii:
        texture = (PLAIN_TEXTURES if TERMINAL.ascii else TEXTURES)[shade[region]]
        if TERMINAL.colours:
            return Span(" " if region in fills else texture, f"fg:black bg:{paint[region]}")
        return Span(fills[region][0] if region in fills else texture)
    if top and bottom:
        upper, lower = paint[top], paint[bottom]
        return Span(" ", f"bg:{lower}") if upper == lower else Span("▀", f"fg:{upper} bg:{lower}")
    return Span("▀" if top else "▄", f"fg:{paint[region]}")
