"""Any sentence about the cave can be ASKed. This finds the axioms that its symbols need."""

from __future__ import annotations

import re
from collections.abc import Sequence

from engine.limits import Refused
from engine.logic.formula import And, Formula, Iff, Not, Symbol, fold, symbols
from engine.wumpus import fluents
from engine.wumpus.axioms import all_facts, square_axioms
from engine.wumpus.grid import Heading, Square
from engine.wumpus.knowledge import Fact, at
from engine.wumpus.world import Action, Floor, Observation

_HEADINGS = (f"Facing{heading.name.title()}" for heading in Heading)
_WORDS = {w.lower(): str(w) for w in (*fluents.FLAGS, *fluents.SENSES, *Action, *_HEADINGS)}
_SYMBOL = re.compile(
    r"(?i)(?:(P|W|B|S|L|OK)_?(?:(\d{1,9}),(\d{1,9})|(\d)(\d))|([a-z]+))(?:_(\d{1,9}))?"
)
VOCABULARY = (
    "The symbols are P1,2 (pit), W1,2 (wumpus), B1,2 (breeze), S1,2 (stench), OK1,2, L1,2 "
    "(location), FacingEast, HaveArrow, HaveGold and WumpusAlive; add _3 for time 3."
)


def parts(name: str) -> tuple[str, Square | None, int | None]:
    """A symbol's letter or word, its square and its time."""
    found = _SYMBOL.fullmatch(name)
    if not found or (found[6] and found[6].lower() not in _WORDS):
        raise Refused(f"the cave has no symbol {name[:30]}", VOCABULARY)
    time = int(found[7]) if found[7] else None
    if found[6]:
        return _WORDS[found[6].lower()], None, time
    return found[1].upper(), Square(int(found[2] or found[4]), int(found[3] or found[5])), time


def standard(query: Formula, floor: Floor, now: int) -> Formula:
    """The query in the knowledge base's own spelling. A fluent with no time is about now."""

    def respell(part: Formula, operands: list[Formula]) -> Formula:
        if not isinstance(part, Symbol):
            return part.rebuilt(operands)
        word, square, time = parts(part.name)
        if square and square not in floor:
            fix = f"It runs from [1,1] to [{floor.width},{floor.height}]."
            raise Refused(f"{square} is outside the cave", fix)
        if square and word in "PWBS":
            if time is not None:
                raise Refused(f"{at(word, square)} does not change with time", f"Drop the _{time}.")
            return at(word, square)
        if time is not None and time > now:
            raise Refused(f"time {time} has not come yet", f"It is now time {now}.")
        return fluents.timed(word + (square.key if square else ""), now if time is None else time)

    return fold(query, respell)


def facts_for(query: Formula, floor: Floor, seen: Sequence[Observation]) -> list[Fact]:
    """All that is known and could bear on a query in standard spelling."""
    facts = all_facts(floor, seen)
    latest = -1
    for name in symbols(query):
        word, square, time = parts(name)
        if time is not None:
            latest = max(latest, time + 1)
        if square and word in "BS":
            facts += square_axioms(floor, square)
        elif square and time is not None and word == "L":
            facts.append(fluents.one_place(seen[time].situation.square, [square], time))
        elif square and time is not None:
            beast = And(at("W", square), fluents.timed("WumpusAlive", time))
            facts.append(Fact("ok-axiom", Iff(Symbol(name), And(Not(at("P", square)), Not(beast)))))
    return [*facts, *(fluents.history(floor, seen[: latest + 1]) if latest >= 0 else ())]
