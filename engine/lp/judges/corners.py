"""Judging the graphical method: corners, their values, and the best of them."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from engine.findings import Finding, Ruling, note, right, wrong
from engine.lp.events import Spot
from engine.lp.plane import Plane
from engine.lp.program import Outcome, Status


class Survey(NamedTuple):
    """The corners that the student has found, and whether they have concluded."""

    found: tuple[Spot, ...] = ()
    done: bool = False


class CornerMove(NamedTuple):
    """A corner, or with a status the conclusion."""

    spot: Spot | None = None
    value: Fraction | None = None
    status: Status | None = None
    tolerance: Fraction = Fraction(0)  # half the last decimal place that was written


class CornerRuling(Ruling):
    """What can be said of a corner or a conclusion."""

    CORNER = right()
    AGAIN = note()
    CONCLUDED = right()
    OUTSIDE = wrong("region", "outside-region")
    SWAPPED = wrong("region", "swapped-coordinates")
    NO_CORNER = wrong("region", "not-a-corner")
    VALUE = wrong("arithmetic", "objective-value")
    NOT_BEST = wrong("optimum", "not-best")
    WORST = wrong("optimum", "wrong-direction")
    STATUS = wrong("conclusion", "wrong-conclusion")


class CornerFinding(Finding[Survey]):
    """A ruling in the graphical method. `other` is a better corner."""

    spot: Spot | None = None
    other: Spot | None = None


def judge(plane: Plane, truth: Outcome, state: Survey, move: CornerMove) -> CornerFinding:
    program, (spot, value, status, tolerance) = plane.program, move
    best = plane.spot(truth.point) if truth.status == "solved" and truth.point else None
    if status and status != truth.status:
        return CornerFinding(CornerRuling.STATUS)
    if spot is None and best is not None:  # the value alone is claimed
        met = value is not None and abs(value - plane.value(best)) <= tolerance
        ruling = CornerRuling.CONCLUDED if met else CornerRuling.NOT_BEST
        return CornerFinding(
            ruling, state._replace(done=True) if met else None, best if met else None
        )
    if spot is None:
        return CornerFinding(CornerRuling.CONCLUDED, state._replace(done=True))
    near = (c for c in plane.corners if max(abs(c[0] - spot[0]), abs(c[1] - spot[1])) <= tolerance)
    written, spot = spot, spot if spot in plane.corners else next(near, spot)
    feasible = program.broken(plane.point(spot)) is None
    if spot not in plane.corners and spot[::-1] in plane.corners and not feasible:
        return CornerFinding(CornerRuling.SWAPPED, None, spot)
    if not feasible:
        return CornerFinding(CornerRuling.OUTSIDE, None, spot)
    if value is not None and min(abs(value - plane.value(s)) for s in (spot, written)) > tolerance:
        return CornerFinding(CornerRuling.VALUE, None, spot)
    if status and best is not None:
        if plane.value(spot) == plane.value(best):
            return CornerFinding(CornerRuling.CONCLUDED, state._replace(done=True), spot)
        worse = [c for c in plane.region if program.better(plane.value(spot), plane.value(c))]
        return CornerFinding(
            CornerRuling.NOT_BEST if worse else CornerRuling.WORST, None, spot, best
        )
    if spot not in plane.corners:
        return CornerFinding(CornerRuling.NO_CORNER, None, spot)
    if spot in state.found:
        return CornerFinding(CornerRuling.AGAIN, None, spot)
    return CornerFinding(CornerRuling.CORNER, state._replace(found=(*state.found, spot)), spot)
