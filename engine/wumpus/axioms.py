"""What is true of the cave at all times, and what each percept adds to it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from engine.logic.formula import And, Formula, Iff, Not, conjoin, disjoin
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import Count, Fact, at, signed
from engine.wumpus.world import Action, Floor, Observation


@lru_cache(maxsize=8)
def cave_axioms(floor: Floor) -> tuple[Fact, ...]:
    lairs = [at("W", square) for square in floor.squares]
    if not floor.has_wumpus:
        return (Fact("no-wumpus", conjoin(map(Not, lairs)), None, floor.squares),)
    return (
        Fact("some-wumpus", disjoin(lairs), None, floor.squares),
        Fact("one-wumpus", Count(tuple(lair.name for lair in lairs), 0, 1)),
    )


@lru_cache(maxsize=1024)
def square_axioms(floor: Floor, square: Square) -> tuple[Fact, Fact]:
    """The wumpus's own square stinks too, or standing on its body would be a contradiction."""
    beside = floor.beside(square)
    close = tuple(sorted((square, *beside)))
    breeze = Iff(at("B", square), disjoin(at("P", near) for near in beside))
    stench = Iff(at("S", square), disjoin(at("W", near) for near in close))
    return Fact("breeze-axiom", breeze, square, beside), Fact("stench-axiom", stench, square, close)


def evidence(floor: Floor, observation: Observation, had_arrow: bool) -> list[Fact]:
    """The timeless facts in one observation."""
    action, now, percept = observation
    here = now.square
    facts = [Fact("not-fallen", Not(at("P", here)), here, (here,))]
    if now.wumpus_alive:
        facts.append(Fact("not-eaten", Not(at("W", here)), here, (here,)))
    for name, felt, axiom in zip(
        ("breeze", "stench"),
        (percept.breeze, percept.stench),
        square_axioms(floor, here),
        strict=True,
    ):
        sentence = signed(at(name[0].upper(), here), felt)
        facts += [Fact(name if felt else f"no-{name}", sentence, here, axiom.region), axiom]
    if action is Action.SHOOT and had_arrow and (path := floor.ray(here, now.facing)):
        lairs = [at("W", square) for square in path]
        if percept.scream:
            facts.append(Fact("scream", disjoin(lairs), here, path))
        else:
            facts.append(Fact("miss", conjoin(map(Not, lairs)), here, path))
    return facts


def all_facts(floor: Floor, seen: Iterable[Observation]) -> list[Fact]:
    """The cave's axioms, with all that these observations say about it."""
    facts = dict.fromkeys(cave_axioms(floor))
    had_arrow = True
    visited = set()
    for observation in seen:
        if observation.situation.square not in visited or observation.action is Action.SHOOT:
            facts.update(dict.fromkeys(evidence(floor, observation, had_arrow)))
        visited.add(observation.situation.square)
        had_arrow = observation.situation.have_arrow
    return list(facts)


def is_ok(square: Square, wumpus_alive: bool) -> Formula:
    """The sentence that says the square is safe to enter."""
    no_pit = Not(at("P", square))
    return And(no_pit, Not(at("W", square))) if wumpus_alive else no_pit
