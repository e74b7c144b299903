"""DPLL's branching heuristics. Each weighs a literal; the heaviest symbol is chosen."""

from __future__ import annotations

from collections.abc import Iterable

from engine.sat.residual import Residual

HEURISTICS = ("first", "degree", "moms", "jeroslow-wang")


def choose(heuristic: str, residual: Residual, symbols: Iterable[int]) -> tuple[int, float]:
    """The literal to try first, and its symbol's score. Ties go to the first symbol, and true."""
    candidates = filter(residual.matters, symbols)
    if heuristic == "first":
        return next(candidates), 0
    listed, sizes = list(candidates), residual.not_false_in
    literals = [literal for symbol in listed for literal in (symbol, -symbol)]
    weight: dict[int, float]
    if heuristic == "degree":
        weight = {literal: residual.open_with[literal] for literal in literals}
    else:
        lengths = {x: [sizes[number] for number in residual.open_clauses(x)] for x in literals}
        if heuristic == "moms":
            shortest = min(min(found) for found in lengths.values() if found)
            weight = {x: found.count(shortest) for x, found in lengths.items()}
        else:
            weight = {x: sum([0.5**size for size in found]) for x, found in lengths.items()}
    symbol = max(listed, key=lambda s: weight[s] + weight[-s])
    literal = symbol if weight[symbol] >= weight[-symbol] else -symbol
    return literal, weight[symbol] + weight[-symbol]
