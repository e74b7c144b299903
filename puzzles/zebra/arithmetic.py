"""Clues written as constraints over house numbers."""

from __future__ import annotations

import re
from collections.abc import Sequence

from engine.limits import Refused
from engine.zebra.puzzle import Arithmetic
from puzzles.text.source import InputError, quoted
from puzzles.zebra.items import Item

_ARITHMETIC = re.compile(r"[=<>≠≤≥∈]|\b(?:alldiff|atmost)\(|\bin\s*(?:\{|\d+\.\.)")


def is_arithmetic(text: str) -> bool:
    """Whether a clue is a constraint such as `A = B + 1`, and not English."""
    return _ARITHMETIC.search(text) is not None


def read_arithmetic(text: str, items: Sequence[Item], size: int) -> Arithmetic:
    """A constraint over house numbers. Names may hold spaces, and be in any case."""
    from engine.csp.conditions import constraint
    from engine.csp.expressions import variables
    from puzzles.csp.expressions import ExpressionReader

    meanings: dict[str, list[str]] = {}
    for item in items:
        for name in item.names:
            for spelling in (name, f"{item.category.title}.{name}"):
                meanings.setdefault(_spelling(spelling), []).append(item.key)
    names = sorted((name for name in meanings if not name.isdecimal()), key=len, reverse=True)
    pattern = "|".join(re.escape(name).replace("_", "[ _]?") for name in names)
    squashed = {name.replace("_", ""): keys for name, keys in meanings.items()}

    def quote(match: re.Match[str]) -> str:
        keys = list(dict.fromkeys(squashed[_spelling(match[1]).replace("_", "")]))
        if len(keys) > 1:
            raise Refused(f"{quoted(match[1])} is in two categories", f"Write {' or '.join(keys)}.")
        return f'"{keys[0]}"'

    domains = {item.key: range(1, size + 1) for item in items}
    text = text.rstrip(".;")
    try:
        expression = ExpressionReader(domains).condition(
            re.sub(rf"(?i)(?<![\w.])[\"']?({pattern})[\"']?(?![\w.])", quote, text)
        )
    except InputError as fault:
        raise Refused(
            fault.cause.replace("neither a variable nor a value", "not an item"), fault.fix
        ) from None
    if not variables(expression):
        raise Refused("this constraint names none of the items", "Write it like green = ivory + 1.")
    made = constraint(expression, text, domains)
    return Arithmetic(made, made.scope, text)


def _spelling(name: str) -> str:
    return name.lower().replace(" ", "_")
