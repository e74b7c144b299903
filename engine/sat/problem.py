"""Sentences, or DIMACS clauses, and perhaps a query, as one set of numbered clauses."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from engine.sat.cnf import CNF, Clause, Model

if TYPE_CHECKING:
    from engine.logic.formula import Formula
    from engine.logic.knowledge import KnowledgeBase

MAX_DISTRIBUTED = 256  # clauses from one sentence; beyond it Tseitin's encoding is used


@dataclass(frozen=True)
class Problem:
    """The clauses to solve, with the names of their symbols and any query.

    Helper symbols follow the user's own. Their values are fixed by those, so counts hold.
    """

    cnf: CNF
    own: int  # how many symbols are the user's
    told: int  # how many clauses come before those of the negated query
    names: Sequence[str] = ()  # of every symbol; none for DIMACS, where they are numbers
    query: Formula | None = None

    def name(self, symbol: int) -> str:
        return self.names[symbol - 1] if self.names else str(symbol)

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {self.name(symbol): symbol for symbol in self.cnf.symbols}

    def solution(self, model: Model) -> dict[str, bool]:
        own = range(1, self.own + 1)
        return dict(zip(self.names or map(str, own), map(model.__contains__, own), strict=False))

    def denying(self, query: Formula) -> Problem:
        """The clauses that were told, and the negation of a query over the same symbols."""
        from engine.logic.formula import Not

        numbers = dict(self.numbers)
        denial = _clauses([Not(query)], numbers)
        cnf = CNF(len(numbers), [*self.cnf.written[: self.told], *denial])
        return replace(self, cnf=cnf, names=list(numbers) if self.names else (), query=query)


def from_knowledge(knowledge: KnowledgeBase) -> Problem:
    """Symbols are numbered in alphabetical order, which is the order DPLL branches in."""
    names = sorted(knowledge.symbols, key=_alphabetical)
    numbers = {name: number for number, name in enumerate(names, 1)}
    clauses = _clauses(knowledge.formulas, numbers)
    problem = Problem(CNF(len(numbers), clauses), len(names), len(clauses), list(numbers))
    return problem if knowledge.query is None else problem.denying(knowledge.query)


def _alphabetical(name: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold())


def _clauses(formulas: Sequence[Formula], numbers: dict[str, int]) -> list[Clause]:
    """Any helper symbols are added to `numbers`."""
    from engine.logic.clausal import BlowsUp, to_clauses

    clauses, large = [], []
    for formula in formulas:
        try:
            clauses += to_clauses(formula, MAX_DISTRIBUTED)
        except BlowsUp:
            large.append(formula)
    if large:
        from engine.logic.tseitin import tseitin

        encoding = tseitin(large, numbers)
        clauses += encoding.clauses
        numbers.update({name: n for n, name in enumerate(encoding.definitions, len(numbers) + 1)})
    return [
        tuple(numbers[name] if positive else -numbers[name] for name, positive in clause)
        for clause in clauses
    ]
