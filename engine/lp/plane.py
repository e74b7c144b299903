"""The graphical method: a program in two variables, as a polygon."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from typing import TypeAlias

from engine.events import Run, Steps
from engine.limits import Refused
from engine.lp import events
from engine.lp.events import Spot
from engine.lp.program import ZERO, Outcome, Point, Program, Row, limit
from engine.lp.simplex import answered, relaxation

Polygon: TypeAlias = Sequence[Spot]  # convex, anticlockwise; it may be a segment or a point
MAX_ROWS = 40


def is_planar(program: Program) -> bool:
    return len(program.variables) == 2 and len(program.rows) <= MAX_ROWS


def rectangle(low: Spot, high: Spot) -> Polygon:
    return [low, (high[0], low[1]), high, (low[0], high[1])]


class Plane:
    """The feasible region of a program in two variables.

    An unbounded region is cut off by a frame that lies beyond every crossing of two lines.
    """

    def __init__(self, program: Program) -> None:
        if not is_planar(program):
            cause = f"the graphical method needs two variables and at most {MAX_ROWS} constraints"
            raise Refused(cause, "Use --algorithm simplex.")
        self.program = program
        self.axes = [limit(x, "=", 0) for x in program.variables]
        pairs = combinations([*program.rows, *self.axes], 2)
        spots = filter(None, (self.crossing(*pair) for pair in pairs))
        self.far = 2 * max(abs(n) for spot in spots for n in spot) + 1
        self.frame = rectangle((-self.far, -self.far), (self.far, self.far))
        self.region = self.within(self.frame, program.conditions)
        self.corners = self.corners_of(self.region)

    def point(self, spot: Spot) -> Point:
        return dict(zip(self.program.variables, spot, strict=True))

    def spot(self, point: Point) -> Spot:
        x, y = self.program.variables
        return point.get(x, ZERO), point.get(y, ZERO)

    def value(self, spot: Spot) -> Fraction:
        return self.program.value(self.point(spot))

    def crossing(self, one: Row, other: Row) -> Spot | None:
        (a, b), (c, d) = self.spot(one.terms), self.spot(other.terms)
        if not (scale := a * d - b * c):
            return None
        return (one.bound * d - b * other.bound) / scale, (a * other.bound - one.bound * c) / scale

    def within(self, polygon: Polygon, rows: Iterable[Row]) -> Polygon:
        """Sutherland and Hodgman's clipping."""
        for half in (half for row in rows for half in row.halves()):
            room = [half.slack(self.point(spot)) for spot in polygon]
            kept = []
            for n, (x, y) in enumerate(polygon):
                if room[n - 1] * room[n] < 0:
                    (u, v), share = polygon[n - 1], room[n] / (room[n] - room[n - 1])
                    kept.append((x + share * (u - x), y + share * (v - y)))
                if room[n] >= 0:
                    kept.append((x, y))
            polygon = list(dict.fromkeys(kept))
        return polygon

    def corners_of(self, polygon: Polygon) -> list[Spot]:
        return [spot for spot in polygon if max(map(abs, spot)) < self.far]

    def order(self) -> list[int]:
        """The conditions as they are drawn: the quadrant first."""
        rows = len(self.program.rows)
        return [*range(rows, len(self.program.conditions)), *range(rows)]


def graphical(program: Program, run: Run) -> Steps[Outcome]:
    """The corner is found by geometry. Simplex supplies the certificate that vouches for it."""
    plane = Plane(program)
    polygon, proof = plane.frame, relaxation(program)
    for number in plane.order():
        before, polygon = polygon, plane.within(polygon, [program.conditions[number]])
        run.stats["half-planes"] += 1
        if run.watching:
            same = set(before) == set(polygon)
            yield events.HalfPlaneAdded(
                number, "nothing" if same else "cuts" if polygon else "empties"
            )
        if not polygon:
            return (yield from answered(Outcome("unsatisfiable", None, proof.weights), run))
    if run.watching:
        yield events.RegionFound(tuple(plane.corners), len(plane.corners) == len(polygon))
    corners = sorted(plane.corners, key=lambda spot: program.sign * plane.value(spot))
    for corner in corners:
        run.stats["corners"] += 1
        if run.watching:
            yield events.LineSlid(corner, plane.value(corner))
    if corners and not any(
        program.better(plane.value(s), plane.value(corners[-1])) for s in polygon
    ):
        proof = Outcome("solved", plane.point(corners[-1]), proof.weights)
    return (yield from answered(proof, run))
