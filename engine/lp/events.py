"""The steps of the graphical method, of simplex and of branch and bound."""

from __future__ import annotations

from fractions import Fraction
from typing import Literal, TypeAlias

from engine.events import Conclusion, Decision, Detail, Event
from engine.lp.program import Point, Row, Status, Weights

Spot: TypeAlias = tuple[Fraction, Fraction]
Fate: TypeAlias = Literal["open", "infeasible", "beaten", "whole", "split"]


class HalfPlaneAdded(Decision):
    """The region is cut down to one more condition."""

    condition: int
    effect: Literal["cuts", "nothing", "empties"]


class RegionFound(Event):
    """Every condition is drawn."""

    detail = Detail.OUTLINE
    corners: tuple[Spot, ...]
    bounded: bool


class LineSlid(Decision):
    """The objective line reaches a corner."""

    corner: Spot
    value: Fraction


class EquationMade(Event):
    """A row gets its slack, surplus or artificial variable."""

    row: int
    turned: bool  # it was multiplied by -1 first
    slack: str
    artificial: str


class PhaseBegun(Event):
    """The bottom row is set up: for the artificial variables in phase 1, else for the objective."""

    detail = Detail.OUTLINE
    phase: int
    costs: tuple[Fraction, ...]


class Entering(Event):
    """The pivot column is chosen."""

    decision = True
    variable: str
    cost: Fraction
    rule: str
    tied: tuple[str, ...]


class Leaving(Event):
    """The ratio test chooses the pivot row."""

    variable: str
    ratio: Fraction
    tied: tuple[str, ...]


class DrivenOut(Event):
    """An artificial variable is still basic, at 0. With nothing to replace it, its row goes."""

    artificial: str
    entering: str


class RowRewritten(Event):
    """The pivot row is divided by `factor`; any other loses `factor` times the new pivot row."""

    detail = Detail.FINE
    row: int  # one past the last for the bottom row
    factor: Fraction
    entries: tuple[Fraction, ...]


class Pivoted(Event):
    """The basis has changed."""

    detail = Detail.OUTLINE
    entering: str
    leaving: str
    moved: bool


class Cycled(Event):
    """A basis has come back, so Bland's rule takes over."""

    detail = Detail.OUTLINE
    pivots: int


class Relaxed(Event):
    """A node's relaxation is solved. It has no point if it is infeasible."""

    node: int
    point: Point | None
    value: Fraction | None


class Rounded(Event):
    """The first relaxation's answer is rounded, to see what that is worth."""

    point: Point
    broken: int | None


class Branched(Decision):
    """A node is split in two."""

    node: int
    variable: str
    value: Fraction
    cuts: tuple[Row, Row]


class Closed(Event):
    """A node needs no more work."""

    detail = Detail.OUTLINE
    node: int
    fate: Fate


class ObjectiveDropped(Event):
    """The relaxation is unbounded, so it remains only to find one whole solution."""

    detail = Detail.OUTLINE


class Answered(Conclusion):
    """The method ends. The fields are those of `Outcome`."""

    status: Status
    point: Point | None = None
    weights: Weights | None = None
    ray: Point | None = None


class GaveUp(Conclusion):
    """The tree has reached its limit."""

    gave_up = True
    nodes: int
