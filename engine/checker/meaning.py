"""What sentences mean, by truth table. For the checkers, so only for a few symbols."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

from engine.logic.formula import Formula, evaluate, symbols


def rows(*formulas: Formula) -> Iterator[dict[str, bool]]:
    """Every assignment to the symbols of the formulas."""
    names = symbols(*formulas)
    for values in product((False, True), repeat=len(names)):
        yield dict(zip(names, values, strict=True))


def equivalent(left: Formula, right: Formula) -> bool:
    return all(evaluate(left, row) == evaluate(right, row) for row in rows(left, right))


def implies(left: Formula, right: Formula) -> bool:
    return all(evaluate(right, row) for row in rows(left, right) if evaluate(left, row))
