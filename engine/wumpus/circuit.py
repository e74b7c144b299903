"""The circuit agent: registers, fixed gates and reflexes. It proves nothing and plans nothing.

An unknown X takes two registers, K(X) and K(¬X). A gate is an OR of ANDs over wires, and every
gate is local, so the circuit misses what needs a global fact such as "there is one wumpus".
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

from engine.events import Run, Steps
from engine.wumpus import events
from engine.wumpus.fluents import SENSES
from engine.wumpus.grid import Heading, Square
from engine.wumpus.routes import turns
from engine.wumpus.world import Action, Floor, Percept, Situation, entrance

Gate: TypeAlias = list[tuple[str, ...]]  # a wire written with ¬ in front is inverted
# Each layer reads only those before it, so the circuit has no loop but its delay lines.
LAYERS = (("B", 0), ("¬B", 0), ("S", 0), ("¬S", 0), ("¬P", 1), ("¬W", 1), ("P", 3), ("W", 3))


def bit(kind: str, square: Square) -> str:
    """The name of a register, such as K(¬P1,2)."""
    return f"K({kind}{square.key})"


def knowledge_gate(floor: Floor, kind: str, square: Square) -> Gate:
    """What switches the register on. A delay line then keeps it on."""
    here, letter = f"L{square.key}", kind[-1]
    if letter in "BS":
        return [(here, kind[:-1] + ("Breeze" if letter == "B" else "Stench"))]
    sign = "B" if letter == "P" else "S"

    def reach(centre: Square) -> tuple[Square, ...]:
        return (*floor.beside(centre), centre) if letter == "W" else floor.beside(centre)

    if kind != letter:
        survived = (here,) if letter == "P" else (here, "WumpusAlive")
        return [*((bit(f"¬{sign}", near),) for near in reach(square)), survived]
    return [
        (bit(sign, near), *(bit(f"¬{letter}", other) for other in reach(near) if other != square))
        for near in reach(square)
    ]


def fluent_gates(floor: Floor, centre: Square) -> Iterator[tuple[str, Gate]]:
    """Their inputs are the registers and the action of one tick ago, and the percept of now."""
    for square in (centre, *floor.beside(centre)):
        here = f"L{square.key}"
        arrivals: Gate = [
            (f"L{square.towards(way.left.left).key}", _facing(way), "Forward") for way in Heading
        ]
        yield here, [(here, "¬Forward"), (here, "Bump"), *arrivals]
    for way in Heading:
        turned: Gate = [(_facing(way.right), "TurnLeft"), (_facing(way.left), "TurnRight")]
        yield _facing(way), [(_facing(way), "¬TurnLeft", "¬TurnRight"), *turned]
    yield "HaveArrow", [("HaveArrow", "¬Shoot")]
    yield "HaveGold", [("HaveGold",), ("Glittered", "Grab")]
    yield "Glittered", [("Glitter",)]
    yield "WumpusAlive", [("WumpusAlive", "¬Scream")]


def _facing(heading: Heading) -> str:
    return f"Facing{heading.name.title()}"


def _firing(gate: Gate, *wires: set[str]) -> tuple[str, ...] | None:
    def high(wire: str) -> bool:
        return any(wire.lstrip("¬") in group for group in wires) != wire.startswith("¬")

    return next((term for term in gate if all(map(high, term))), None)


class CircuitAgent:
    """An agent whose knowledge is registers set by gates, and whose actions are reflexes."""

    def __init__(self, floor: Floor, run: Run) -> None:
        self.floor, self.run, self.time = floor, run, 0
        self.now = entrance(floor)
        self.fluents = {f"L{floor.start.key}", _facing(self.now.facing), "HaveArrow"}
        self.fluents |= {"WumpusAlive"} if floor.has_wumpus else set()
        self.bits: set[str] = set()
        self.way_back: dict[Square, Heading] = {}  # latched when a square is first entered
        self._inputs: set[str] = set()

    def perceive(self, percept: Percept) -> Steps[None]:
        floor = self.floor
        self._inputs |= {name for name, felt in zip(SENSES, percept, strict=True) if felt}
        gates = list(fluent_gates(floor, self.now.square))
        on = {name for name, gate in gates if _firing(gate, self.fluents, self._inputs)}
        self.run.stats["gates"] += len(gates)
        close = (self.now.square, *floor.beside(self.now.square))
        self.fluents = on
        self.now = now = Situation(
            next(square for square in close if f"L{square.key}" in on),
            next(heading for heading in Heading if _facing(heading) in on),
            "HaveArrow" in on,
            "HaveGold" in on,
            "WumpusAlive" in on,
        )
        if self.run.watching:
            yield events.Located(self.time, now)
        if now.square not in self.way_back:  # elsewhere no input of a knowledge gate has changed
            self.way_back[now.square] = now.facing.left.left
            for kind, radius in LAYERS:
                yield from self._settle(kind, radius)

    def _settle(self, kind: str, radius: int) -> Steps[None]:
        fired: dict[tuple[str, ...], list[Square]] = {}
        for square in self.floor.squares:
            if square.distance(self.now.square) <= radius and bit(kind, square) not in self.bits:
                self.run.stats["gates"] += 1
                gate = knowledge_gate(self.floor, kind, square)
                if term := _firing(gate, self.bits, self.fluents, self._inputs):
                    fired.setdefault(term, []).append(square)
        for term, squares in fired.items():
            self.bits.update(bit(kind, square) for square in squares)
            if self.run.watching:
                yield events.Latched(kind, tuple(squares), term)

    def choose(self) -> Steps[Action]:
        here, ahead = self.now.square, self.now.facing
        ways = (ahead, ahead.left, ahead.right, ahead.left.left)
        way = next((way for way in ways if self._is_new_and_safe(here.towards(way))), None)
        route: tuple[Square, ...] = (here,)
        if "Glitter" in self._inputs:
            goal, action = "gold", Action.GRAB
        elif here == self.floor.start and (self.now.have_gold or way is None):
            goal, action = "leave", Action.CLIMB
        else:
            goal = "explore"
            if way is None or self.now.have_gold:
                goal, way = "retreat", self.way_back[here]
            action, route = (*turns(ahead, way), Action.FORWARD)[0], (here, here.towards(way))
        if self.run.watching:
            yield events.Planned(goal, (action,), route)
        return action

    def _is_new_and_safe(self, square: Square) -> bool:
        harmless = bit("¬W", square) in self.bits or not self.now.wumpus_alive
        return square not in self.way_back and bit("¬P", square) in self.bits and harmless

    def record(self, action: Action) -> Steps[None]:
        self._inputs = {action.value}
        self.time += 1
        yield from ()
