"""The steps of local search. A part is named by its position in `Landscape.parts`."""

from __future__ import annotations

from typing import Literal

from engine.csp.problem import Value
from engine.events import Conclusion, Decision, Detail, Event


class Placed(Event):
    """One variable of the starting assignment."""

    detail = Detail.FINE
    variable: str
    value: Value
    how: Literal["kept", "random", "greedy"]


class Started(Decision):
    """The starting assignment is complete, with this many conflicts."""

    conflicts: int


class Picked(Event):
    """The variable to change, with what each of its values would cost."""

    variable: str
    costs: tuple[tuple[Value, int], ...]


class Proposed(Event):
    """Annealing drew a move at random, and will take it with probability `chance`."""

    variable: str
    value: Value
    change: int
    temperature: float
    chance: float


class Moved(Decision):
    """A variable changes its value.

    `change` is in weighted conflicts, and `conflicts` is the plain total afterwards.
    """

    variable: str
    old: Value
    new: Value
    change: int
    conflicts: int


class Stayed(Event):
    """The variable keeps the value that it has."""

    variable: str


class Reweighted(Event):
    """Each of these broken parts now weighs one more."""

    parts: tuple[int, ...]


class Restarted(Event):
    """The search drops its assignment and begins again."""

    detail = Detail.OUTLINE
    reason: Literal["local-minimum", "no-progress", "no-move"]


class Satisfied(Conclusion):
    """No constraint is broken."""


class GaveUp(Conclusion):
    """The search ends without a solution, which does not show that there is none."""

    gave_up = True
    steps: int
