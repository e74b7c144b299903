"""Judging a line of a student's proof."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice, permutations
from typing import Literal, NamedTuple

from engine.limits import check_limits
from engine.logic.deduction.rules import (
    EXCLUDED_MIDDLE,
    EXPLOSION,
    IFF_IN,
    IFF_OUT,
    NOT_OUT,
    REITERATION,
    TRUTH,
    ProofStep,
    disjuncts,
    fallacies,
    inferences,
    lone_fallacies,
)
from engine.logic.entailment import Reasoner, countermodel
from engine.logic.formula import FALSE, TRUE, And, Formula, Iff, Implies, Not, Or, symbols
from engine.logic.rewriting.judge import judge, moves
from engine.logic.rewriting.shapes import Shapes, flattened, members_of

MAX_COMPARED = 60  # lines, among which unnamed parents are sought
MAX_MOVES = 300  # ways to rewrite one line
MAX_DIAGNOSED = 8


class LineJudgement(NamedTuple):
    """Whether a line follows from earlier ones, and by which rule or fallacy."""

    kind: Literal["step", "leap", "wrong"]  # a leap is valid, but no one rule makes it
    rule: str  # that gives the line; for a wrong one, the fallacy or slip, if it is known
    parents: tuple[int, ...]
    model: dict[str, bool] | None = None  # of the parents, with the wrong line false


def judge_line(
    steps: Sequence[ProofStep],
    line: Formula,
    cited: Sequence[int] = (),
    named: Collection[str] = (),
) -> LineJudgement:
    """If lines are `cited`, it must follow from those. A `named` rule is preferred."""
    names = set(symbols(line))
    related = sorted(
        range(len(steps)), key=lambda n: (names.isdisjoint(symbols(steps[n].formula)), -n)
    )
    pool = list(cited) or related[:MAX_COMPARED]
    for shape in Shapes(), Shapes(ignore_double_negation=True):
        if ways := list(islice(_ways(steps, pool, line, shape), 20)):
            return LineJudgement("step", *min(ways, key=lambda way: way[0] not in named))
    basis, reasoner = list(cited) or related, Reasoner()

    def grounds(among: Sequence[int]) -> tuple[int, ...] | None:
        needed = reasoner.needed([steps[n].formula for n in among], line)
        return None if needed is None else tuple(sorted(among[place] for place in needed))

    # Anything follows from a contradiction, which must not excuse a fallacy.
    parents = grounds(basis)
    others = (grounds([n for n in basis if n != gone]) for gone in (parents or ())[:MAX_DIAGNOSED])
    for found in chain([parents], others):
        if found is not None and (
            line is FALSE
            or len(found) == 1
            or reasoner.satisfiable(*(steps[n].formula for n in found))
        ):
            return LineJudgement("leap", "", found)
    slip, blamed = fallacy_in(steps, pool, line) or ("", tuple(cited))
    if parents is not None and slip in ("", "missing-antecedent"):
        return LineJudgement("leap", "", parents)
    true = [steps[n].formula for n in (basis if parents is None else blamed)]
    return LineJudgement("wrong", slip, blamed, countermodel(true, line))


def _ways(
    steps: Sequence[ProofStep], pool: Sequence[int], line: Formula, shape: Shapes
) -> Iterator[tuple[str, tuple[int, ...]]]:
    wanted = shape(line)

    def parts(formula: Formula, kind: type) -> set[int]:
        return set(map(shape, members_of(flattened(formula), kind)))

    for major, minor in permutations(pool, 2):
        check_limits()
        for rule, result in inferences(steps[major].formula, steps[minor].formula, shape):
            if shape(result) == wanted:
                yield rule, (major, minor)
        a, b = steps[major].formula, steps[minor].formula
        if line is FALSE and shape(a) == shape(Not(b)):
            yield NOT_OUT, (major, minor)
        if isinstance(a, Iff) and sorted(map(shape, a.operands)) == sorted([shape(b), wanted]):
            yield IFF_OUT, (major, minor)
        if (
            isinstance(a, Implies)
            and b is Implies(a.right, a.left)
            and shape(Iff(*a.operands)) == wanted
        ):
            yield IFF_IN, (major, minor)
    if line is TRUE:
        yield TRUTH, ()
    if isinstance(line, Or) and any(shape(Or(a, Not(a))) == wanted for a in line.operands):
        yield EXCLUDED_MIDDLE, ()
    backwards: dict[int, str] = {}
    for move in islice(moves(line), MAX_MOVES):  # the plainer law comes first
        backwards.setdefault(shape(move.result), move.name)
    for n in pool:
        formula = steps[n].formula
        if shape(formula) == wanted:
            yield REITERATION if formula is line else "reordering", (n,)
            continue
        if parts(line, And) < parts(formula, And) or line in members_of(formula, And):
            yield "and-elimination", (n,)
        if isinstance(formula, Iff):
            a, b = formula.operands
            if wanted in (shape(Implies(a, b)), shape(Implies(b, a))):
                yield "biconditional", (n,)
        for move in islice(moves(formula), MAX_MOVES):
            if shape(move.result) == wanted:
                yield move.name, (n,)
        if shape(formula) in backwards:
            yield backwards[shape(formula)], (n,)
        if parts(formula, Or) < parts(line, Or) or formula in members_of(line, Or):
            yield "or-introduction", (n,)
        if formula is FALSE:
            yield EXPLOSION, (n,)
    found = {steps[n].formula: n for n in pool}
    if isinstance(line, And) and found.keys() >= set(line.operands):
        yield "and-introduction", tuple(sorted({found[part] for part in line.operands}))
    missing, joined = parts(line, And), []
    for n in pool if isinstance(line, And) else ():
        if (held := parts(steps[n].formula, And)) <= parts(line, And) and held & missing:
            missing -= held
            joined.append(n)
    if not missing and len(joined) > 1:
        yield "and-introduction", tuple(sorted(joined))


def is_clause_of(line: Formula, source: Formula) -> bool:
    literals = (part.operand if isinstance(part, Not) else part for part in disjuncts(line))
    return not any(atom.operands for atom in literals) and countermodel([source], line) is None


def fallacy_in(
    steps: Sequence[ProofStep], pool: Sequence[int], line: Formula
) -> tuple[str, tuple[int, ...]] | None:
    """The most telling way to misread some of the lines so as to get this one."""
    shape = Shapes(ignore_double_negation=True)

    def suspects() -> Iterator[tuple[str, tuple[int, ...]]]:
        for major, minor in permutations(pool, 2):
            check_limits()
            for name, result in fallacies(steps[major].formula, steps[minor].formula, shape):
                if shape(result) == shape(line):
                    yield name, (major, minor)
        for n in pool:
            for name, result in lone_fallacies(steps[n].formula):
                if shape(result) == shape(line):
                    yield name, (n,)
        names = set(symbols(line))
        for n in [n for n in pool if set(symbols(steps[n].formula)) == names][:MAX_DIAGNOSED]:
            found = judge(steps[n].formula, line)
            if found.kind == "wrong" and found.moves and found.certain:
                yield found.moves[0].name, (n,)

    for name, parents in suspects():
        if countermodel([steps[n].formula for n in parents], line) is not None:
            return name, parents
    return None
