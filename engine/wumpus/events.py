"""The steps of an agent in the cave."""

from __future__ import annotations

from dataclasses import dataclass

from engine.events import Conclusion, Decision, Detail, Event
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import Fact
from engine.wumpus.world import Action, Percept, Situation


@dataclass(frozen=True, slots=True)
class Perceived(Event):
    time: int
    percept: Percept


@dataclass(frozen=True, slots=True)
class Located(Event):
    """The fluents, as the agent has worked them out."""

    detail = Detail.FINE
    time: int
    situation: Situation


@dataclass(frozen=True, slots=True)
class Told(Event):
    """What this percept says about the cave itself, with the axioms for its square."""

    square: Square
    facts: tuple[Fact, ...]


@dataclass(frozen=True, slots=True)
class Asked(Event):
    """None is the answer where neither the symbol nor its negation follows."""

    square: Square
    pit: bool | None
    wumpus: bool | None


@dataclass(frozen=True, slots=True)
class AskedAgain(Asked):
    """The answers have not changed."""

    detail = Detail.FINE


@dataclass(frozen=True, slots=True)
class Inferred(Event):
    """Literals about the squares away from the frontier."""

    detail = Detail.FINE
    answers: tuple[Asked, ...]


@dataclass(frozen=True, slots=True)
class Forgot(Event):
    """1-CNF cannot hold that one of these squares has a pit."""

    breeze: Square
    squares: tuple[Square, ...]


@dataclass(frozen=True, slots=True)
class Latched(Event):
    """Registers of the circuit that one AND gate has switched on."""

    kind: str  # such as "¬P", for the registers K(¬P...)
    squares: tuple[Square, ...]
    inputs: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Planned(Decision):
    goal: str  # gold, explore, shoot, risk or leave; for a reflex also retreat
    actions: tuple[Action, ...]
    route: tuple[Square, ...]
    targets: tuple[Square, ...] = ()  # for a shot, the possible lairs in the arrow's path
    chance: float = 0.0  # of hitting, for a shot; of dying, for a risk taken or declined


@dataclass(frozen=True, slots=True)
class Acted(Event):
    detail = Detail.OUTLINE
    time: int
    action: Action
    scripted: bool = False


@dataclass(frozen=True, slots=True)
class AxiomsTold(Event):
    """The action, and the successor-state axioms from `time` to the next."""

    detail = Detail.FINE
    time: int
    action: Action


@dataclass(frozen=True, slots=True)
class Ended(Conclusion):
    outcome: str
    score: int
