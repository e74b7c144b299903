"""The clauses of a sentence in one go, for algorithms that start from CNF."""

from __future__ import annotations

from engine.limits import Refused, check_limits
from engine.logic.clauses import Clause, Literal, is_tautology
from engine.logic.formula import And, Constant, Formula, Iff, Implies, Not, Or, Symbol

MAX_CLAUSES = 20_000
Signed = tuple[Formula, bool]


class BlowsUp(Refused):
    def __init__(self, limit: int = MAX_CLAUSES) -> None:
        super().__init__(
            f"distributing would give more than {limit:,} clauses, which is the limit",
            "Tseitin's encoding stays small: use the cnf topic with --algorithm tseitin.",
        )


def to_clauses(formula: Formula, limit: int = MAX_CLAUSES) -> list[Clause]:
    """Equivalent clauses, with no tautology and no repeated literal or clause."""
    done: dict[Signed, list[Clause]] = {}
    stack: list[Signed] = [(formula, True)]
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
                # A long conjunction of clauses is large, but it has not blown up.
                if len(clauses) > limit + len(shape):
                    raise BlowsUp(limit)
            done[key] = _distinct(clauses)
        stack.pop()
    return done[formula, True]


def _shape(formula: Formula, positive: bool) -> list[list[Signed]]:
    """The formula, or its negation, as a conjunction of disjunctions of its signed operands."""
    match formula:
        case Not(operand):
            return [[(operand, not positive)]]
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
        disjuncts = [[tuple(literal for (clause,) in disjuncts for literal in clause)]]
    result: list[Clause] = [()]
    for clauses in disjuncts:
        check_limits()
        if len(result) * len(clauses) > 10 * limit:
            raise BlowsUp(limit)
        merged = (tuple(dict.fromkeys(left + right)) for left in result for right in clauses)
        result = _distinct([clause for clause in merged if not is_tautology(clause)])
        if len(result) > limit:
            raise BlowsUp(limit)
    return result


def _distinct(clauses: list[Clause]) -> list[Clause]:
    first: dict[frozenset[Literal], Clause] = {}
    for clause in clauses:
        first.setdefault(frozenset(clause), clause)
    return list(first.values())
