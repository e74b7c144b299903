"""Entailment by model checking: try every way of filling in the squares in doubt."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from engine.events import Conclusion, Decision, Event, Run, Steps
from engine.limits import Refused, check_limits
from engine.logic.formula import Formula, Not, Symbol, conjoin, evaluate, symbols
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import Fact, Knowledge, at, signed

MAX_SYMBOLS = 10
FRONTIER_SHOWN = 6


class WorldRejected(Event):
    """A possible world is ruled out by these facts."""

    number: int
    against: tuple[Fact, ...]


class WorldKept(Decision):
    """A possible world is a model of the knowledge base."""

    number: int
    query_holds: bool


class Checked(Conclusion):
    """Every possible world has been tried."""

    models: int
    agreeing: int  # the models in which the query is true


class Worlds(NamedTuple):
    """The possible worlds to check a query in.

    A world gives a value to `names`. It is kept if the other symbols can be made to fit.
    """

    facts: tuple[Fact, ...]
    query: Formula
    names: tuple[str, ...]

    def world(self, number: int) -> dict[str, bool]:
        return {name: bool(number >> place & 1) for place, name in enumerate(self.names)}


def possible_worlds(facts: Sequence[Fact], query: Formula, frontier: Sequence[Square]) -> Worlds:
    """Varies the query's symbols, and the pits of the first few squares of the frontier."""
    asked = symbols(query)
    if len(asked) > MAX_SYMBOLS:
        cause = f"the query has {len(asked)} symbols, and the limit for drawing is {MAX_SYMBOLS}"
        raise Refused(cause, "Ask about fewer squares, or use tutor why.")
    names = list(dict.fromkeys([*asked, *(at("P", square).name for square in frontier)]))
    return Worlds(tuple(facts), query, tuple(sorted(names[: max(FRONTIER_SHOWN, len(asked))])))


def check_world(
    worlds: Worlds, number: int, knowledge: Knowledge | None = None
) -> WorldKept | WorldRejected:
    knowledge, world = knowledge or Knowledge(worlds.facts), worlds.world(number)
    described = conjoin(signed(Symbol(name), value) for name, value in world.items())
    against = knowledge.reason(Not(described))
    if against is None:
        return WorldKept(number, evaluate(worlds.query, world))
    return WorldRejected(number, tuple(against))


def check_models(worlds: Worlds, run: Run) -> Steps[Checked]:
    knowledge = Knowledge(worlds.facts)
    models = agreeing = 0
    for number in range(2 ** len(worlds.names)):
        check_limits()
        found = check_world(worlds, number, knowledge)
        run.stats["worlds"] += 1
        if isinstance(found, WorldKept):
            models, agreeing = models + 1, agreeing + found.query_holds
        if run.watching:
            yield found
    if run.watching:
        yield Checked(models, agreeing)
    return Checked(models, agreeing)
