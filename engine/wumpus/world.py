"""The cave and its rules. Agents get a Floor and percepts, never a Cave."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from engine.limits import Refused
from engine.wumpus.grid import Grid, Heading, Square

PIT_PRIOR = Fraction(1, 5)
GOLD, DEATH, ARROW = 1000, -1000, -10


class Action(StrEnum):
    """What the agent can do in one time step."""

    FORWARD = "Forward"
    TURN_LEFT = "TurnLeft"
    TURN_RIGHT = "TurnRight"
    GRAB = "Grab"
    SHOOT = "Shoot"
    CLIMB = "Climb"


class Percept(NamedTuple):
    """What the agent senses in one time step."""

    stench: bool = False
    breeze: bool = False
    glitter: bool = False
    bump: bool = False
    scream: bool = False


@dataclass(frozen=True)
class Floor(Grid):
    """What an agent knows before it enters."""

    start: Square = Square(1, 1)  # noqa: RUF009
    has_wumpus: bool = True


class Situation(NamedTuple):
    """The fluents: all that can change as the agent acts."""

    square: Square
    facing: Heading = Heading.EAST
    have_arrow: bool = True
    have_gold: bool = False
    wumpus_alive: bool = True


class Observation(NamedTuple):
    """One time step as the agent lived it: what it did, how it stood and what it sensed."""

    action: Action | None  # the one that led here
    situation: Situation
    percept: Percept


def entrance(floor: Floor) -> Situation:
    """The situation in which the agent starts."""
    return Situation(floor.start, wumpus_alive=floor.has_wumpus)


@dataclass(frozen=True)
class Cave:
    """The true world, with the wumpus, the gold and the pits that the agent cannot see."""

    floor: Floor
    wumpus: Square | None
    gold: frozenset[Square]  # any one heap wins
    pits: frozenset[Square]

    def result(self, now: Situation, action: Action) -> Situation:
        if action is Action.FORWARD:
            ahead = now.square.towards(now.facing)
            return now._replace(square=ahead) if ahead in self.floor else now
        if action in (Action.TURN_LEFT, Action.TURN_RIGHT):
            left = action is Action.TURN_LEFT
            return now._replace(facing=now.facing.left if left else now.facing.right)
        if action is Action.GRAB and now.square in self.gold:
            return now._replace(have_gold=True)
        if action is Action.SHOOT and now.have_arrow:
            hit = self.wumpus in self.floor.ray(now.square, now.facing)
            return now._replace(have_arrow=False, wumpus_alive=now.wumpus_alive and not hit)
        return now

    def fate(self, now: Situation) -> str:
        """ "fell", "eaten", or "" for an agent that is alive."""
        if now.square in self.pits:
            return "fell"
        return "eaten" if now.wumpus_alive and now.square == self.wumpus else ""

    def sense(self, now: Situation) -> Percept:
        return Percept(
            stench=self.wumpus is not None and now.square.distance(self.wumpus) <= 1,
            breeze=any(near in self.pits for near in self.floor.beside(now.square)),
            glitter=now.square in self.gold and not now.have_gold,
        )

    @property
    def winnable(self) -> bool:
        """The wumpus is no barrier: it can always be shot from the square before it."""
        return bool(self.gold & self.floor.flood([self.floor.start], self.pits))


@dataclass(frozen=True)
class Game:
    """An episode in a cave so far. Each action gives a new one."""

    cave: Cave
    now: Situation
    seen: tuple[Observation, ...]  # one for each time step that the agent lived to see
    actions: tuple[Action, ...] = ()
    score: int = 0
    outcome: str = ""  # "won", "left", "fell" or "eaten", once it is over

    @classmethod
    def begin(cls, cave: Cave, actions: Iterable[Action] = ()) -> Game:
        now = entrance(cave.floor)
        game = cls(cave, now, (Observation(None, now, cave.sense(now)),))
        for action in actions:
            if game.outcome:
                how = {"fell": "falls into the pit", "eaten": "is eaten"}.get(game.outcome)
                raise Refused(
                    f"the agent {how or 'climbs out'} in {game.now.square} at action "
                    f"{len(game.actions)}, so {action} cannot follow",
                    "Shorten the list of actions.",
                )
            game = game.after(action)
        return game

    def after(self, action: Action) -> Game:
        cave, before = self.cave, self.now
        now = cave.result(before, action)
        outcome = cave.fate(now)
        score = self.score - 1 + (ARROW if before.have_arrow != now.have_arrow else 0)
        if outcome:
            score += DEATH
        if action is Action.CLIMB and now.square == cave.floor.start:
            outcome = "won" if now.have_gold else "left"
            if now.have_gold:
                score += GOLD
        percept = cave.sense(now)._replace(
            bump=action is Action.FORWARD and now == before,
            scream=before.wumpus_alive and not now.wumpus_alive,
        )
        seen = self.seen if outcome else (*self.seen, Observation(action, now, percept))
        return Game(cave, now, seen, (*self.actions, action), score, outcome)
