"""The clauses of a sentence in one go, for algorithms that start from CNF."""

from __future__ import annotations

from math import inf, prod

from engine.limits import Refused, check_limits
from engine.logic.clauses import Clause, Literal, is_tautology
from engine.logic.formula import (
    And,
    Constant,
    Denial,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Symbol,
    subformulas,
)

MAX_CLAUSES = 20_000
PATIENCE = 60_000  # literals built, after which the size of the full product decides
Signed = tuple[Formula, bool]


class BlowsUp(Refused):
    """Distributing would give more clauses than the limit."""

    def __init__(self, limit: int = MAX_CLAUSES) -> None:
        super().__init__(
            f"distributing would give more than {limit:,} clauses, which is the limit",
            "Tseitin's encoding stays small: use the cnf topic with --algorithm tseitin.",
        )


def to_clauses(formula: Formula, limit: int = MAX_CLAUSES) -> list[Clause]:
    """Equivalent clauses, with no tautology and no repeated literal or clause."""
    done: dict[Signed, list[Clause]] = {}
    stack: list[Signed] = [(formula, True)]
    most = limit + 2 * formula.size  # a long conjunction is large, but it has not blown up
    patience: float = PATIENCE + 4 * formula.size
    while stack:
        part, positive = key = stack[-1]
        if isinstance(part, Symbol):
            done[key] = [(Literal(part.name, positive),)]
        elif isinstance(part, Constant):
            done[key] = [] if part.value == positive else [()]
        elif key not in done:
            shape = _shape(part, positive)
            missing = [signed for group in shape for signed in group if signed not in done]
            if missing:
                stack += missing
                continue
            clauses: list[Clause] = []
            for group in shape:
                clauses += _distribute([done[signed] for signed in group], limit)
                if len(clauses) > most:
                    raise BlowsUp(limit)
            done[key] = _distinct(clauses)
            patience -= sum(map(len, clauses))
            if patience < 0:
                if _unsimplified(formula, most + 1) > most:
                    raise BlowsUp(limit)
                patience = inf
        stack.pop()
    return done[formula, True]


def _unsimplified(formula: Formula, cap: int) -> int:
    """How many clauses there would be if none were dropped, up to `cap`."""
    counts: dict[Signed, int] = {}
    for part in (each for one in subformulas(formula) for each in _with_denied(one)):
        for sign in (True, False):
            shape = _shape(part, sign) if part.operands else [[]]
            counts[part, sign] = min(cap, sum(prod(counts[s] for s in group) for group in shape))
    return counts[formula, True]


def _with_denied(part: Formula) -> tuple[Formula, ...]:
    return (part.denied, part) if isinstance(part, Denial) else (part,)


def _shape(formula: Formula, positive: bool) -> list[list[Signed]]:
    """The formula, or its negation, as a conjunction of disjunctions of its signed operands."""
    match formula:
        case Not(operand):
            return [[(operand, not positive)]]
        case Denial():
            return [[(formula.denied, not positive)]]
        case And() | Or():
            signed = [(operand, positive) for operand in formula.operands]
            return [[one] for one in signed] if isinstance(formula, And) == positive else [signed]
        case Implies(left, right) if positive:
            return [[(left, False), (right, True)]]
        case Implies(left, right):
            return [[(left, True)], [(right, False)]]
    left, right = formula.operands
    if isinstance(formula, Iff) == positive:
        return [[(left, False), (right, True)], [(right, False), (left, True)]]
    return [[(left, True), (right, True)], [(left, False), (right, False)]]


def _distribute(disjuncts: list[list[Clause]], limit: int) -> list[Clause]:
    if len(disjuncts) == 1:
        return disjuncts[0]
    if not all(disjuncts):
        return []
    if all(len(clauses) == 1 for clauses in disjuncts):
        clause = tuple(dict.fromkeys(literal for (one,) in disjuncts for literal in one))
        return [] if is_tautology(clause) else [clause]
    if prod(map(len, disjuncts)) > limit and _independent(disjuncts):
        raise BlowsUp(limit)
    result: list[Clause] = [()]
    for clauses in disjuncts:
        check_limits()
        if len(result) * len(clauses) > 10 * limit:
            raise BlowsUp(limit)
        rights = [(right, {-literal for literal in right}) for right in clauses]
        result = _distinct(
            [
                tuple(dict.fromkeys(left + right))
                for left in result
                for right, opposites in rights
                if opposites.isdisjoint(left)
            ]
        )
        if len(result) > limit:
            raise BlowsUp(limit)
    return result


def _independent(disjuncts: list[list[Clause]]) -> bool:
    """With no symbol in common, no clause of the product is a tautology or a repeat."""
    names = [{literal.symbol for clause in clauses for literal in clause} for clauses in disjuncts]
    return sum(map(len, names)) == len(set().union(*names))


def _distinct(clauses: list[Clause]) -> list[Clause]:
    first: dict[frozenset[Literal], Clause] = {}
    for clause in clauses:
        first.setdefault(frozenset(clause), clause)
    return list(first.values())
