"""The steps of local search. A part is named by its position in `Landscape.parts`."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from engine.csp.problem import Value
from engine.events import Conclusion, Decision, Detail, Event


@dataclass(frozen=True, slots=True)
class Placed(Event):
    """One variable of the starting assignment."""

    detail = Detail.FINE
    variable: str
    value: Value
    how: Literal["kept", "random", "greedy"]


@dataclass(frozen=True, slots=True)
class Started(Decision):
    conflicts: int


@dataclass(frozen=True, slots=True)
class Picked(Event):
    """The variable to change, with what each of its values would cost."""

    variable: str
    costs: tuple[tuple[Value, int], ...]


@dataclass(frozen=True, slots=True)
class Proposed(Event):
    """Annealing drew a move at random, and will take it with probability `chance`."""

    variable: str
    value: Value
    change: int
    temperature: float
    chance: float


@dataclass(frozen=True, slots=True)
class Moved(Decision):
    """`change` is in weighted conflicts, and `conflicts` is the plain total afterwards."""

    variable: str
    old: Value
    new: Value
    change: int
    conflicts: int


@dataclass(frozen=True, slots=True)
class Stayed(Event):
    variable: str


@dataclass(frozen=True, slots=True)
class Reweighted(Event):
    """Each of these broken parts now weighs one more."""

    parts: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Restarted(Event):
    detail = Detail.OUTLINE
    reason: Literal["local-minimum", "no-progress", "no-move"]


@dataclass(frozen=True, slots=True)
class Satisfied(Conclusion):
    """No constraint is broken."""


@dataclass(frozen=True, slots=True)
class GaveUp(Conclusion):
    gave_up = True
    steps: int
