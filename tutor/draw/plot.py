"""Line plots, light enough to redraw on every step."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from tutor.draw.canvas import Canvas, Point
from tutor.draw.text import Line, Size, Span, join, line


class Series(NamedTuple):
    """One named line of a plot."""

    name: str
    points: Sequence[Point]
    style: str = "accent"
    mark: str = ""  # drawn at each point, so that colour is not alone in telling series apart


def plot(
    series: Sequence[Series],
    size: Size,
    x_label: str = "",
    x_range: Point | None = None,
    y_range: Point | None = None,
) -> list[Line]:
    """Axes, curves and a legend. The y axis starts at 0 unless a range is given."""
    xs, ys = ([point[axis] for one in series for point in one.points] or [0] for axis in (0, 1))
    x_low, x_high = x_range or (min(xs), max(xs))
    y_low, y_high = y_range or (min(0, *ys), max(ys))
    ticks = [_number(y_high), _number(y_low)]
    margin = max(map(len, ticks)) + 1
    named = [Span(f"{one.mark or '─'} {one.name}", one.style) for one in series if one.name]
    area = Size(max(1, size.width - margin), max(1, size.height - 2 - bool(named)))
    canvas = Canvas(size.width, area.height + 2)

    def cell(point: Point) -> Point:
        x = (point[0] - x_low) / (x_high - x_low or 1)
        y = (point[1] - y_low) / (y_high - y_low or 1)
        return margin + x * (area.width - 0.01), (1 - min(1, max(0, y))) * (area.height - 0.01)

    for one in series:
        spots = [cell(point) for point in one.points]
        for start, end in zip(spots[:1] + spots, spots, strict=False):
            canvas.segment(start, end, one.style)
        for x, y in spots if one.mark else ():
            canvas.put(int(x), int(y), Span(one.mark, one.style))
    for row in range(area.height):
        tick = ticks[0] if row == 0 else ticks[1] if row == area.height - 1 else ""
        canvas.put(
            0, row, [Span(tick.rjust(margin - 1), "dim"), Span("┤" if tick else "│", "border")]
        )
    canvas.put(margin - 1, area.height, Span("└" + "─" * area.width, "border"))
    low, high = _number(x_low), _number(x_high)
    axis = low + x_label.center(area.width - len(low) - len(high)) + high
    canvas.put(margin, area.height + 1, Span(axis, "dim"))
    return [*([line(" " * margin, join("  ", named))] if named else []), *canvas.lines()]


def _number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 or value == int(value) else f"{value:.3g}"
