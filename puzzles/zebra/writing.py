"""Statements in English: to show how a clue was read, and to word a new puzzle."""

from __future__ import annotations

from collections.abc import Callable

from engine.zebra.puzzle import Arithmetic, Combined, Relation, Statement
from puzzles.zebra.lexicon import NUMBERS


def reading(statement: Statement) -> str:
    """One fixed wording for each relation, with the items by their declared names."""
    match statement:
        case Arithmetic():
            return statement.text
        case Relation():
            return f"{statement.items[0]} is {placing(statement)}"
        case Combined("none", (Relation() as denied,)):
            return f"{denied.items[0]} is not {placing(denied)}"
        case Combined("none", (Combined("none", (inner,)),)):
            return reading(inner)
    parts = [part for part in statement.parts if isinstance(part, Relation)]
    word = {"all": " and ", "none": " nor "}.get(statement.needs, " or ")
    lead = "neither " * (statement.needs == "none")
    tail = ", but not both" * (statement.needs == "one")
    if len(parts) == len(statement.parts) and len({part.items[0] for part in parts}) == 1:
        return f"{parts[0].items[0]} is {lead}{word.join(map(placing, parts))}{tail}"
    inner_parts = (
        f"({reading(p)})" if isinstance(p, Combined) and len(p.parts) > 1 else reading(p)
        for p in statement.parts
    )
    return f"{lead}{word.join(inner_parts)}{tail}"


def placing(relation: Relation, name: Callable[[str], str] = str) -> str:
    """Where the relation puts its first item."""
    others = [name(item) for item in relation.items[1:]]
    match relation.kind, relation.numbers:
        case "at", (*some, last):
            return f"in house {', '.join(map(str, some))}{' or ' * bool(some)}{last}"
        case "same", _:
            return f"with {others[0]}"
        case "distance", (1,):
            return f"next to {others[0]}"
        case "distance", (steps,):
            return f"{_houses(steps)} from {others[0]}"
        case "offset", (steps,):
            how = "directly" if abs(steps) == 1 else _houses(abs(steps))
            return f"{how} {'right' if steps > 0 else 'left'} of {others[0]}"
        case "between", _:
            return f"somewhere between {others[0]} and {others[1]}"
    return f"somewhere {relation.kind} of {others[0]}"


def _houses(count: int) -> str:
    return f"{NUMBERS[count] if 0 < count < len(NUMBERS) else count} houses"
