"""The rules that take a sentence apart, and the usual ways of getting them wrong."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from engine.logic.formula import (
    FALSE,
    TRUE,
    And,
    Denial,
    Formula,
    Iff,
    Implies,
    Junction,
    Nand,
    Nor,
    Not,
    Or,
    Xor,
)

Branches: TypeAlias = tuple[tuple[Formula, ...], ...]  # alternatives, each a stack of sentences
_NAMES = {
    And: "and",
    Or: "or",
    Implies: "implies",
    Iff: "iff",
    Xor: "xor",
    Not: "not",
    Nand: "nand",
    Nor: "nor",
}
ABSURDITIES = (FALSE, Not(TRUE))


class Expansion(NamedTuple):
    """What a tableau rule makes of a sentence: the sentences to add on each branch."""

    rule: str  # such as "and" or "not-implies"
    branches: Branches


def _stacked(parts: Iterable[Formula]) -> Branches:
    return (tuple(parts),)


def _split(parts: Iterable[Formula]) -> Branches:
    return tuple((part,) for part in parts)


def _cases(a: Formula, b: Formula, same: bool) -> Branches:
    return ((a, b), (Not(a), Not(b))) if same else ((a, Not(b)), (Not(a), b))


@lru_cache(maxsize=8192)
def expansion(formula: Formula) -> Expansion | None:
    """None for a literal or a constant."""
    negated = isinstance(formula, Not)
    inner = formula.operands[0] if negated else formula
    if not (parts := inner.operands):
        return None
    if isinstance(inner, Not):
        branches = _stacked(parts)
    elif isinstance(inner, Junction):
        shape = _stacked if isinstance(inner, And) != negated else _split
        branches = shape(map(Not, parts) if negated else parts)
    elif isinstance(inner, Denial):
        shape = _stacked if isinstance(inner, Nand) == negated else _split
        branches = shape(parts if negated else map(Not, parts))
    elif isinstance(inner, Implies):
        a, b = parts
        branches = _stacked([a, Not(b)]) if negated else _split([Not(a), b])
    else:
        branches = _cases(parts[0], parts[1], isinstance(inner, Iff) != negated)
    return Expansion(("not-" if negated else "") + _NAMES[type(inner)], branches)


@lru_cache(maxsize=8192)
def opposites(formula: Formula) -> tuple[Formula, ...]:
    """The sentences that close a branch which holds this one."""
    return (formula.operand, Not(formula)) if isinstance(formula, Not) else (Not(formula),)


def _bare(formula: Formula) -> Formula:
    while isinstance(formula, Not) and isinstance(formula.operand, Not):
        formula = formula.operand.operand
    return formula


def alike(left: Branches, right: Branches) -> bool:
    """Whether they differ only in order and in double negations."""
    a, b = ({frozenset(map(_bare, stack)) for stack in side} for side in (left, right))
    return a == b


def slips(formula: Formula) -> Iterator[tuple[str, Branches]]:
    """Misremembered rules, the likeliest first."""
    if (right := expansion(formula)) is None:
        return
    rule, branches = right
    parts = [part for stack in branches for part in stack]
    shape, other = (_stacked, _split) if len(branches) == 1 else (_split, _stacked)
    swapped = "branched-a-stack" if len(branches) == 1 else "stacked-a-branch"
    inner = formula.operands[0] if rule.startswith("not-") else formula
    if rule == "not-not":
        yield "kept-a-negation", _stacked([inner])
    elif isinstance(inner, Iff | Xor):
        yield "opposite-cases", _cases(inner.left, inner.right, rule in ("xor", "not-iff"))
        yield "one-case-only", branches[:1]
        yield "split-the-sides", _split(inner.operands)
    else:
        yield swapped, other(parts)
        if isinstance(inner, Implies):
            yield "negated-the-wrong-side", shape([Not(part) for part in parts])
            yield "lost-negation", shape(inner.operands)
            yield swapped, other(inner.operands)
        elif (inner is formula) != isinstance(inner, Denial):
            yield "lost-a-part", _stacked(parts[:1])
        else:
            yield "lost-negation", shape(inner.operands)
            yield swapped, other(inner.operands)
