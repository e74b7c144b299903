"""The picture of a program in two variables."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations, pairwise
from math import ceil, floor, hypot

from engine.lp.events import Spot
from engine.lp.plane import Plane, Polygon, rectangle
from engine.lp.program import ZERO, Row
from tutor.draw.canvas import Canvas, Point
from tutor.draw.layout import Pane
from tutor.draw.text import Line, Size, Span, cells
from tutor.topics.lp import writing

REACH = Fraction(
    3, 2
)  # a line's crossing with an axis is shown if it is within this many times the region
STOPS = 24  # places along a line at which its name may stand
CLEAR = 3  # columns


@dataclass
class Sketch:
    """What to draw. By default: every line, and the feasible region."""

    conditions: Sequence[int] | None = None
    pieces: Sequence[Sequence[Row]] = ((),)  # each shades the region within some further cuts
    lit: int | None = None  # a condition
    cuts: Sequence[Row] = ()
    level: Fraction | None = None  # of the objective line
    path: Sequence[Spot] = ()
    spots: Mapping[Spot, Span] = field(default_factory=dict)
    here: Spot | None = None  # marked, with its coordinates
    lattice: bool = False


class RegionChart:
    """Draws a program's plane. The window on the plane stays the same from step to step."""

    def __init__(self, plane: Plane) -> None:
        self.plane, program = plane, plane.program
        spots = [(ZERO, ZERO), *plane.corners]
        pairs = [(row, axis) for row in program.rows for axis in plane.axes]
        pairs += [] if plane.corners else list(combinations(program.rows, 2))
        signs = program.conditions[len(program.rows) :]
        others = [
            spot
            for spot in (plane.crossing(*pair) for pair in pairs)
            if spot and all(row.slack(plane.point(spot)) >= 0 for row in signs)
        ]
        closed = 0 < len(plane.corners) == len(plane.region)
        ends = []
        for axis, name in enumerate(program.variables):
            own = [spot[axis] for spot in spots]
            size = max(map(abs, own))
            own += [s[axis] for s in others if not size or abs(s[axis]) <= REACH * size]
            low, high = min(own), max(own)
            margin = (high - low or Fraction(8)) / (10 if closed else 3)
            ends.append((low - margin if name in program.free else low, high + margin))
        self.low, self.high = (ends[0][0], ends[1][0]), (ends[0][1], ends[1][1])
        self.window = rectangle(self.low, self.high)

    def pane(self, sketch: Sketch, note: str = "░ feasible") -> Pane:
        return Pane("Region", lambda size: _Drawing(self, size).draw(sketch), note)


def ticks(low: Fraction, high: Fraction, most: int) -> list[Fraction]:
    """Round numbers between the two."""
    rough = (high - low) / max(1, most)
    unit = Fraction(10) ** (len(str(rough.numerator)) - len(str(rough.denominator)) - 1)
    step = next(unit * n for n in (1, 2, 5, 10, 20, 50, 100) if unit * n >= rough)
    return [n * step for n in range(ceil(low / step), floor(high / step) + 1)]


class _Drawing:
    def __init__(self, chart: RegionChart, size: Size) -> None:
        self.chart, self.plane, self.program = chart, chart.plane, chart.plane.program
        self.rows = max(2, size.height - 2)
        self.marks = ticks(chart.low[1], chart.high[1], min(8, self.rows // 2))
        self.left = max([1, *(len(writing.number(n)) for n in self.marks)]) + 1
        self.columns = max(2, size.width - self.left)
        self.canvas = Canvas(self.left + self.columns, self.rows + 2)
        self.taken: set[tuple[int, int]] = set()

    def at(self, spot: Spot) -> Point:
        (a, b), (c, d) = self.chart.low, self.chart.high
        across, up = (
            float(min(Fraction(2), max(Fraction(-1), n)))
            for n in ((spot[0] - a) / (c - a), (spot[1] - b) / (d - b))
        )
        # The window's lower left corner is where the two rules meet.
        return self.left - 0.5 + across * self.columns, self.rows + 0.5 - up * self.rows

    def draw(self, sketch: Sketch) -> list[Line]:
        plane, program, window = self.plane, self.program, self.chart.window
        shown = range(len(program.conditions)) if sketch.conditions is None else sketch.conditions
        region = plane.within(window, (program.conditions[n] for n in shown))
        pieces = [plane.within(region, cuts) for cuts in sketch.pieces]
        for piece in pieces:
            self._shade(piece)
        for name, axis in zip(program.variables, plane.axes, strict=True):
            if name in program.free:
                self._line(axis, "border")
        rows = sorted((n for n in shown if n < len(program.rows)), key=lambda n: n == sketch.lit)
        ends = {n: self._line(program.rows[n], "warn" if n == sketch.lit else "dim") for n in rows}
        for piece in pieces:  # one with no area has no shading
            if len(piece) == 2:
                self.canvas.segment(self.at(piece[0]), self.at(piece[1]), "bold accent")
        for cut in sketch.cuts:
            self._line(cut, "warn")
        level: Polygon = ()
        if sketch.level is not None:
            level = self._line(Row(program.objective, "=", sketch.level - program.constant), "note")
        self._axes()
        for start, end in pairwise(sketch.path):
            self.canvas.segment(self.at(start), self.at(end), "bold good")
        if sketch.lattice:
            self._lattice()
        for spot, mark in sketch.spots.items():
            self._put(spot, mark._replace(target=("corner", spot)))
        if sketch.here is not None:
            self._put(sketch.here, Span("◉", "focus", ("corner", sketch.here)))
            self._beside(sketch.here, Span(writing.pair(sketch.here), "bold"))
        for n, spots in ends.items():
            style = "bold warn" if n == sketch.lit else ""
            if label := program.rows[n].label:
                self._along(spots, Span(label[:10], style, ("row", n)), [*ends.values(), level])
        self._along(level, Span(program.name[:10], "bold note", "objective"), ends.values())
        return self.canvas.lines()

    def _shade(self, polygon: Polygon) -> None:
        spots = [self.at(spot) for spot in polygon]
        edges = list(zip(spots, spots[1:] + spots[:1], strict=True))
        for row in range(self.rows):
            y = row + 0.5
            xs = [
                a + (c - a) * (y - b) / (d - b) for (a, b), (c, d) in edges if (b <= y) != (d <= y)
            ]
            if xs:
                first, last = ceil(min(xs) - 0.5), floor(max(xs) - 0.5)
                self.canvas.put(first, row, Span("░" * (last - first + 1), "accent"))

    def _line(self, row: Row, style: str) -> Polygon:
        ends = self.plane.within(self.chart.window, [row._replace(sense="=")]) if row.terms else ()
        if len(ends) > 1:
            self.canvas.segment(self.at(min(ends)), self.at(max(ends)), style)
        return sorted(ends, key=lambda spot: (-spot[1], -spot[0]))

    def _axes(self) -> None:
        canvas, (low, high), left = self.canvas, (self.chart.low, self.chart.high), self.left
        x, y = (name[:12] for name in self.program.variables)
        for row in range(self.rows):
            canvas.put(left - 1, row, Span("│", "border"))
        canvas.put(left - 1, self.rows, Span("└" + "─" * self.columns, "border"))
        for mark in self.marks:
            row = int(self.at((low[0], mark))[1])
            canvas.put(0, row, Span(writing.number(mark).rjust(left - 1), "dim"))
            canvas.put(left - 1, row, Span("┤" if row < self.rows else "└", "border"))
        free, end = 0, canvas.width - cells(x)
        for mark in ticks(low[0], high[0], self.columns // 5):
            column, text = int(self.at((mark, low[1]))[0]), writing.number(mark)
            start = column - (len(text) - 1) // 2
            if free <= start and start + len(text) < end:
                canvas.put(column, self.rows, Span("┬" if column >= left else "┼", "border"))
                canvas.put(start, self.rows + 1, Span(text, "dim"))
                free = start + len(text) + 1
        canvas.put(end, self.rows + 1, Span(x, "italic"))
        canvas.put(left, 0, Span(y, "italic"))
        self.taken |= {(left + n, 0) for n in range(cells(y) + 1)}

    def _lattice(self) -> None:
        (a, b), (c, d) = self.chart.low, self.chart.high
        if len(self.program.integers) < 2 or c - a > self.columns // 2 or d - b > self.rows:
            return
        for x in range(ceil(a), floor(c) + 1):
            for y in range(ceil(b), floor(d) + 1):
                spot = Fraction(x), Fraction(y)
                if self.program.broken(self.plane.point(spot)) is None:
                    self._put(spot, Span("•", "", ("corner", spot)))

    def _put(self, spot: Spot, mark: Span) -> None:
        x, y = map(floor, self.at(spot))
        if x >= self.left - 1 and y <= self.rows:
            self.canvas.put(x, y, mark)
            self.taken.add((x, y))

    def _beside(self, spot: Spot, label: Span) -> None:
        (x, y), size = map(floor, self.at(spot)), cells(label.text)
        offsets = ((2, 0), (1, -1), (-size - 1, 0), (-size, -1))
        self._write(label, [(x + dx, y + dy) for dx, dy in offsets])

    def _along(self, ends: Polygon, label: Span, lines: Iterable[Polygon]) -> None:
        """On its own line, as far as can be from the others."""
        if len(ends) < 2:
            return
        (a, b), (c, d), size = self.at(ends[0]), self.at(ends[-1]), cells(label.text)
        others = [(self.at(o[0]), self.at(o[-1])) for o in lines if len(o) > 1 and o != ends]
        points = [(a + (c - a) * n / STOPS, b + (d - b) * n / STOPS) for n in range(1, STOPS)]
        points.sort(key=lambda p: -min([CLEAR + size, *(_distance(p, *other) for other in others)]))
        self._write(label, [(floor(x) - size // 2, floor(y)) for x, y in points])

    def _write(self, label: Span, places: Iterable[tuple[int, int]]) -> None:
        """In the first of the places that is free."""
        size = cells(label.text)
        for start, row in places:
            inside = self.left <= start <= self.canvas.width - size and 0 <= row < self.rows
            needed = {(start + n, row) for n in range(-1, size + 1)}
            if inside and not needed & self.taken:
                self.canvas.put(start, row, label)
                self.taken |= needed
                return


def _distance(point: Point, start: Point, end: Point) -> float:
    """From the line through the two, in columns. A row counts as two."""
    dx, dy = end[0] - start[0], 2 * (end[1] - start[1])
    return abs(dy * (point[0] - start[0]) - 2 * dx * (point[1] - start[1])) / (hypot(dx, dy) or 1)
