"""Judging the next line of a conversion."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Literal, NamedTuple

from engine.limits import check_limits
from engine.logic.entailment import Reasoner, difference
from engine.logic.formula import Formula, Path, Xor, symbols
from engine.logic.rewriting.laws import LAWS
from engine.logic.rewriting.shapes import Shapes, flattened, places, splice
from engine.logic.rewriting.slips import FAMILY, miscopies, slips

EFFORT = 80_000  # the sizes, summed, of the lines tried in each way of explaining a line


class Application(NamedTuple):
    """A law or a slip applied at one place, with the line that it gives."""

    name: str  # of a law or a slip
    path: Path
    before: Formula  # the part at the path
    after: Formula
    result: Formula  # the whole line


class RewriteJudgement(NamedTuple):
    """How a student's line stands to the one before, and the moves that lead to it."""

    kind: Literal["unchanged", "one-step", "backwards", "several", "equivalent", "wrong"]
    moves: tuple[
        Application, ...
    ] = ()  # those found that lead to the line; for a wrong one, the slip
    model: dict[str, bool] | None = None  # on which a wrong line differs from the one before
    certain: bool = True  # False if the slip only gives a line that means the same


Rules = Callable[[Formula], Iterable[tuple[str, Formula]]]


def _laws(part: Formula) -> Iterator[tuple[str, Formula]]:
    return ((name, after) for name, law in LAWS.items() for after in law(part))


def moves(formula: Formula, rules: Rules = _laws) -> Iterator[Application]:
    """By default, the legal ones."""
    for path, part in places(formula):
        check_limits()
        for name, after in rules(part):
            yield Application(name, path, part, after, splice(formula, path, after)[0])


def judge(before: Formula, line: Formula) -> RewriteJudgement:
    shape = Shapes()
    if shape(before) == shape(line):
        return RewriteJudgement("unchanged")
    most = EFFORT // max(before.size, line.size, 30) + 1
    if (model := difference(before, line)) is not None:
        found, certain = _diagnose(flattened(before), line, most)
        return RewriteJudgement("wrong", found, model, certain)
    legal = list(islice(chain(moves(flattened(before)), moves(before)), most))
    for move in legal:
        if shape(move.result) == shape(line):
            return RewriteJudgement("one-step", (move,))
    for move in islice(moves(flattened(line)), most):
        if shape(move.result) == shape(before):
            return RewriteJudgement("backwards", (move,))
    for first, second in islice(((a, b) for a in legal for b in moves(a.result)), most):
        if shape(second.result) == shape(line):
            return RewriteJudgement("several", (first, second))
    return RewriteJudgement(
        "several" if len(legal) < most else "equivalent"
    )  # not every law was tried


def _diagnose(before: Formula, line: Formula, most: int) -> tuple[tuple[Application, ...], bool]:
    """Explanations are tried from the most direct to the most far-fetched."""
    exact, lenient, reasoner = Shapes(), Shapes(ignore_double_negation=True), Reasoner()
    legal = list(islice(moves(before), most))
    wrong = list(islice(moves(before, slips), most))
    penned = list(islice(moves(before, miscopies), most))

    def same(left: Formula, right: Formula) -> bool:
        return not reasoner.satisfiable(Xor(left, right))

    def matching(
        shape: Shapes, tried: Iterable[tuple[Application, Formula]]
    ) -> Iterator[Application]:
        for slip, result in islice(tried, most):
            if shape(result) == shape(line) and not same(slip.before, slip.after):
                yield slip

    unbracketed = (
        move._replace(name="lost-bracket")
        for move in [*legal, Application("", (), before, before, before)]
        if _unbracketed(move.result) == _unbracketed(line)
    )
    for found in chain(
        matching(exact, ((slip, slip.result) for slip in wrong)),
        matching(lenient, ((slip, slip.result) for slip in wrong)),
        unbracketed,
        matching(exact, ((slip, slip.result) for slip in penned)),
        # A slip made last shows in the line itself, so what is said of it can be seen there.
        matching(lenient, ((s, s.result) for move in legal for s in moves(move.result, slips))),
        matching(lenient, ((slip, then.result) for slip in wrong for then in moves(slip.result))),
        matching(
            lenient,
            ((a, b.result) for a in wrong for b in moves(a.result, slips) if a.name == b.name),
        ),
        matching(exact, ((s, s.result) for move in legal for s in moves(move.result, miscopies))),
    ):
        return (found,), True
    if set(symbols(line)) <= set(symbols(before)):
        alike = [slip for slip in wrong[:200] if same(slip.result, line)]
        if len({FAMILY[slip.name] for slip in alike}) == 1:
            return (alike[0],), False
    return (), False


def _unbracketed(formula: Formula) -> str:
    return re.sub("[()]", "", str(formula))
