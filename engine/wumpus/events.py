"""The steps of an agent in the cave."""

from __future__ import annotations

from engine.events import Conclusion, Decision, Detail, Event
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import Fact
from engine.wumpus.world import Action, Percept, Situation


class Perceived(Event):
    """The agent receives its percept for this time step."""

    time: int
    percept: Percept


class Located(Event):
    """The agent works out its fluents, such as where it is and which way it faces."""

    detail = Detail.FINE
    time: int
    situation: Situation


class Told(Event):
    """What this percept says about the cave itself, with the axioms for its square."""

    square: Square
    facts: tuple[Fact, ...]


class Asked(Event):
    """The agent ASKs whether a square holds a pit or the wumpus.

    None is the answer where neither the symbol nor its negation follows.
    """

    square: Square
    pit: bool | None
    wumpus: bool | None


class AskedAgain(Asked):
    """The answers have not changed."""

    detail = Detail.FINE


class Inferred(Event):
    """Literals about the squares away from the frontier."""

    detail = Detail.FINE
    answers: tuple[Asked, ...]


class Forgot(Event):
    """1-CNF cannot hold that one of these squares has a pit."""

    breeze: Square
    squares: tuple[Square, ...]


class Latched(Event):
    """Registers of the circuit that one AND gate has switched on."""

    kind: str  # such as "¬P", for the registers K(¬P...)
    squares: tuple[Square, ...]
    inputs: tuple[str, ...]


class Planned(Decision):
    """The agent settles on a goal, and on the actions that lead to it."""

    goal: str  # gold, explore, shoot, risk or leave; for a reflex also retreat
    actions: tuple[Action, ...]
    route: tuple[Square, ...]
    targets: tuple[Square, ...] = ()  # for a shot, the possible lairs in the arrow's path
    chance: float = 0.0  # of hitting, for a shot; of dying, for a risk taken or declined


class Acted(Event):
    """The agent takes one action."""

    detail = Detail.OUTLINE
    time: int
    action: Action
    scripted: bool = False


class AxiomsTold(Event):
    """The action, and the successor-state axioms from `time` to the next."""

    detail = Detail.FINE
    time: int
    action: Action


class Ended(Conclusion):
    """The episode is over."""

    outcome: str
    score: int
