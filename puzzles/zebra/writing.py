"""Statements in English: to show how a clue was read, and to word a new puzzle."""

from __future__ import annotations

from collections.abc import Callable

from engine.zebra.puzzle import Arithmetic, Combined, Comparison, Relation, Statement
from puzzles.zebra.lexicon import NUMBERS

_COUNTED = ("second", "minute", "hour", "day", "week", "month", "year", "place", "letter")


def reading(statement: Statement, verb: str = "is") -> str:
    """One fixed wording for each relation, with the items by their declared names."""
    match statement:
        case Arithmetic():
            return statement.text
        case Comparison():
            return _compared(statement)
        case Relation("different", (*some, last)):
            return f"{', '.join(some)} and {last} are all different"
        case Relation("paired", (a, b, x, y)):
            return f"of {a} and {b}, one {verb} with {x} and the other with {y}"
        case Relation("same", (a, b)):
            return f"{a} {verb} with {b}"
        case Relation():
            return f"{statement.items[0]} is {placing(statement)}"
        case Combined("none", (Relation("same", (a, b)),)):
            return f"{a} {'is not' if verb == 'is' else 'does not go'} with {b}"
        case Combined("none", (Relation() as denied,)):
            return f"{denied.items[0]} is not {placing(denied)}"
        case Combined("none", (Combined("none", (inner,)),)):
            return reading(inner, verb)
        case Combined("none", (inner,)):
            return f"it is false that {reading(inner, verb)}"
    parts = [
        part
        for part in statement.parts
        if isinstance(part, Relation) and part.kind not in ("different", "paired")
    ]
    word = {"all": " and ", "none": " nor "}.get(statement.needs, " or ")
    lead = "neither " if statement.needs == "none" else ""
    tail = ", but not both" if statement.needs == "one" else ""
    if len(parts) == len(statement.parts) and len({part.items[0] for part in parts}) == 1:
        verb = verb if all(part.kind == "same" for part in parts) else "is"
        return f"{parts[0].items[0]} {verb} {lead}{word.join(map(placing, parts))}{tail}"
    inner_parts = (
        f"({reading(p, verb)})"
        if isinstance(p, Combined) and len(p.parts) > 1
        else reading(p, verb)
        for p in statement.parts
    )
    return f"{lead}{word.join(inner_parts)}{tail}"


def placing(relation: Relation, name: Callable[[str], str] = str) -> str:
    """Where the relation puts its first item."""
    others = [name(item) for item in relation.items[1:]]
    match relation.kind, relation.numbers:
        case "at", (*some, last):
            return f"in house {', '.join(map(str, some))}{' or ' if some else ''}{last}"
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


def _compared(comparison: Comparison) -> str:
    (a, b), scale, amount = comparison.items, comparison.scale, comparison.amount
    number = f"{float(amount):,.6f}".rstrip("0").rstrip(".")
    if comparison.kind == "times":
        return f"{a} is {number} times {b} (by {scale.category})"
    if scale.unit in ("$", "£", "€", "¥"):
        number = scale.unit + (number if amount.denominator == 1 else f"{float(amount):,.2f}")
    elif scale.unit in ("'", "foot", "feet", "ft") and amount.denominator > 1:
        number = "1 inch" if amount * 12 == 1 else f"{float(amount * 12):g} inches"
    elif scale.unit in _COUNTED:
        number += f" {scale.unit}" if amount == 1 else f" {scale.unit}s"
    if comparison.kind == "apart":
        return f"{a} and {b} are {number} apart (by {scale.category})"
    bound = {"by": "", "more": "over "}.get(
        comparison.kind, f"{comparison.kind.replace('-', ' ')} "
    )
    how = "after" if scale.temporal or scale.unit in ("place", "alphabet") else "more than"
    return f"{a} is {f'{bound}{number} ' if amount else ''}{how} {b} (by {scale.category})"


def _houses(count: int) -> str:
    return f"{NUMBERS[count] if 0 < count < len(NUMBERS) else count} houses"
