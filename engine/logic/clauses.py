"""Literals and clauses over named symbols."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from engine.logic.formula import FALSE, Formula, Not, Or, Symbol, disjoin


class Literal(NamedTuple):
    """A symbol or its negation."""

    symbol: str
    positive: bool = True

    def __neg__(self) -> Literal:
        return Literal(self.symbol, not self.positive)

    def __str__(self) -> str:
        return self.symbol if self.positive else f"¬{self.symbol}"

    @property
    def formula(self) -> Formula:
        return Symbol(self.symbol) if self.positive else Not(Symbol(self.symbol))


Clause: TypeAlias = tuple[Literal, ...]  # in written order; compare clauses as frozensets


def as_literal(formula: Formula) -> Literal | None:
    match formula:
        case Symbol(name):
            return Literal(name)
        case Not(Symbol(name)):
            return Literal(name, False)
    return None


def as_clause(formula: Formula) -> Clause | None:
    """The literals of a disjunction however bracketed, repeats kept; None if it is not one."""
    literals = []
    stack = [formula]
    while stack:
        part = stack.pop()
        if isinstance(part, Or):
            stack.extend(reversed(part.operands))
        elif (literal := as_literal(part)) is not None:
            literals.append(literal)
        elif part is not FALSE:
            return None
    return tuple(literals)


def clause_formula(clause: Iterable[Literal]) -> Formula:
    return disjoin(literal.formula for literal in clause)


def is_tautology(clause: Iterable[Literal]) -> bool:
    literals = set(clause)
    return any(-literal in literals for literal in literals)
