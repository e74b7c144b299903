"""The inference rules, and the fallacies that resemble them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from engine.logic.formula import And, Formula, Iff, Implies, Not, Or, conjoin, disjoin, opposite
from engine.logic.knowledge import KnowledgeBase
from engine.logic.rewriting.shapes import Shapes, members_of

PREMISE, ASSUMPTION, CONTRADICTION = "premise", "assumption", "contradiction"
IMPLIES_IN, NOT_IN, IFF_IN = (f"{c}-introduction" for c in ("implication", "negation", "iff"))
CASES, EXCLUDED_MIDDLE, NOT_OUT, IFF_OUT = "cases", "excluded-middle", "clash", "iff-elimination"
EXPLOSION, REITERATION, TRUTH = "explosion", "reiteration", "truth"
# These cite each subproof by its first and last line. CASES cites its disjunction before them.
DISCHARGING = (IMPLIES_IN, NOT_IN, IFF_IN, CONTRADICTION, CASES, EXCLUDED_MIDDLE)
MAX_MEMBERS = 12  # of a disjunction, in looking for a fallacy
Inferences: TypeAlias = Iterator[tuple[str, Formula]]


class ProofStep(NamedTuple):
    """A line of a proof, with its rule, its parents and the subproofs that it stands in."""

    formula: Formula
    rule: str  # of inference, or a law of engine.logic.rewriting
    parents: tuple[int, ...] = ()  # positions of earlier steps
    box: tuple[int, ...] = ()  # positions of the assumptions in force, outermost first


def premises(knowledge: KnowledgeBase) -> tuple[ProofStep, ...]:
    return tuple(ProofStep(formula, PREMISE) for formula in knowledge.formulas)


def support(steps: Sequence[ProofStep], last: int) -> list[int]:
    """The positions that a step rests on, itself included, in order."""
    used = {last}
    for position in range(last, -1, -1):
        if position in used:
            used.update(steps[position].parents)
    return sorted(used)


def _opposed(a: Formula, b: Formula, shape: Shapes) -> bool:
    return shape(Not(a)) == shape(b) or shape(a) == shape(Not(b))


def disjuncts(formula: Formula) -> list[Formula]:
    """However they are bracketed."""
    found, stack = [], [formula]
    while stack:
        if isinstance(part := stack.pop(), Or):
            stack += reversed(part.operands)
        else:
            found.append(part)
    return found


def _without(members: Sequence[Formula], gone: Formula) -> list[Formula]:
    return [member for member in members if member is not gone]


def inferences(major: Formula, minor: Formula, shape: Shapes) -> Inferences:
    """What two sentences give in this order. `shape` says which sentences count as the same."""
    if isinstance(major, Implies):
        if shape(major.left) == shape(minor):
            yield "modus-ponens", major.right
        if _opposed(major.right, minor, shape):
            yield "modus-tollens", opposite(major.left)
        if isinstance(minor, Implies) and shape(major.right) == shape(minor.left):
            yield "syllogism", Implies(major.left, minor.right)
    left, right = disjuncts(major), disjuncts(minor)
    for ours, theirs in (left, right), (left, [minor]) if len(right) > 1 else ([], []):
        for a in ours:
            for b in theirs:
                if _opposed(a, b, shape):
                    rest = [*_without(ours, a), *_without(theirs, b)]
                    yield "resolution", disjoin(dict.fromkeys(rest))


def fallacies(major: Formula, minor: Formula, shape: Shapes) -> Inferences:
    """What two sentences seem to give."""
    if isinstance(major, Implies):
        if shape(major.right) == shape(minor):
            for part in (major.left, *members_of(major.left, And)):
                yield "affirming-the-consequent", part
        if any(_opposed(part, minor, shape) for part in (major.left, *members_of(major.left, And))):
            yield "denying-the-antecedent", Not(major.right)
        if isinstance(major.left, And) and shape(minor) in map(shape, major.left.operands):
            yield "partial-antecedent", major.right
        if isinstance(minor, Implies) and shape(major.right) == shape(minor.right):
            yield "shared-consequent", Implies(major.left, minor.left)
    left, right = disjuncts(major)[:MAX_MEMBERS], disjuncts(minor)[:MAX_MEMBERS]
    if shape(minor) in map(shape, left):
        yield from (("affirming-a-disjunct", Not(a)) for a in left if shape(a) != shape(minor))
    if isinstance(major, Not) and isinstance(major.operand, And):
        for denied in major.operand.operands:
            if _opposed(denied, minor, shape):
                yield "denying-a-conjunct", conjoin(_without(major.operand.operands, denied))
    cancelled = [(a, b) for a in left for b in right if _opposed(a, b, shape)]
    if len(cancelled) > 1:
        gone = [member for pair in cancelled for member in pair]
        yield "two-pairs", disjoin(dict.fromkeys(a for a in [*left, *right] if a not in gone))


def lone_fallacies(formula: Formula) -> Inferences:
    """What one sentence seems to give."""
    match formula:
        case Or(operands):
            yield from (("or-elimination", operand) for operand in operands)
        case Not(And(operands)):
            yield from (("negated-conjunction", Not(operand)) for operand in operands)
        case Implies(left, right):
            yield "missing-antecedent", right
            yield "assumed-antecedent", left
        case Iff(left, right):
            yield from (("side-of-biconditional", side) for side in (left, right))
