"""Finding, replacing and comparing the parts of a sentence."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from engine.logic.clauses import as_literal
from engine.logic.formula import (
    And,
    Constant,
    Denial,
    Formula,
    Iff,
    Junction,
    Not,
    Or,
    Path,
    Xor,
    conjoin,
    disjoin,
    fold,
    part_at,
    replace_at,
    subformulas,
)

CNF, DNF, NNF = "CNF", "DNF", "NNF"


def dual(kind: type) -> type[Junction]:
    """Or for And, and And for Or."""
    return Or if kind is And else And


def members_of(formula: Formula, kind: type) -> tuple[Formula, ...]:
    """The operands if the sentence is a junction of this kind, or else the sentence alone."""
    return formula.operands if type(formula) is kind else (formula,)


def chain(kind: type, operands: Iterable[Formula]) -> Formula:
    """A conjunction or disjunction, with no brackets round operands of its own kind."""
    flat = (member for operand in operands for member in members_of(operand, kind))
    return conjoin(flat) if kind is And else disjoin(flat)


def flattened(formula: Formula) -> Formula:
    """The sentence without brackets inside chains of ∧ or of ∨."""

    def combine(part: Formula, operands: list[Formula]) -> Formula:
        return chain(type(part), operands) if isinstance(part, Junction) else part.rebuilt(operands)

    return fold(formula, combine)


def splice(formula: Formula, path: Path, new: Formula) -> tuple[Formula, tuple[Path, ...]]:
    """Put `new` at `path`, merging it into a chain of its own kind. Also says where it went."""
    parent = part_at(formula, path[:-1])
    if not path or not isinstance(new, Junction) or type(parent) is not type(new):
        return replace_at(formula, path, new), (path,)
    above, at = path[:-1], path[-1]
    merged = parent.rebuilt((*parent.operands[:at], *new.operands, *parent.operands[at + 1 :]))
    places = tuple((*above, at + offset) for offset in range(len(new.operands)))
    return replace_at(formula, above, merged), places


def places(formula: Formula) -> Iterator[tuple[Path, Formula]]:
    """Every part with its path, outermost first."""
    stack: list[tuple[Path, Formula]] = [((), formula)]
    while stack:
        path, part = stack.pop()
        yield path, part
        stack += reversed([((*path, n), operand) for n, operand in enumerate(part.operands)])


class Shapes:
    """Numbers sentences so that those which differ only in order and grouping get one number."""

    def __init__(self, *, ignore_double_negation: bool = False) -> None:
        self._lenient = ignore_double_negation
        self._known: dict[Formula, int] = {}
        self._numbers: dict[tuple[object, tuple[int, ...]], int] = {}
        self._parts: list[tuple[object, tuple[int, ...]]] = []

    def __call__(self, formula: Formula) -> int:
        known, stack = self._known, [formula]
        while stack:
            if missing := [operand for operand in stack[-1].operands if operand not in known]:
                stack += missing
            elif (part := stack.pop()) not in known:
                known[part] = self._number(part, [known[operand] for operand in part.operands])
        return known[formula]

    def _number(self, part: Formula, inner: list[int]) -> int:
        kind, parts = type(part), self._parts
        if self._lenient and kind is Not and parts[inner[0]][0] is Not:
            return parts[inner[0]][1][0]
        if isinstance(part, Junction):
            inner = [m for n in inner for m in (parts[n][1] if parts[n][0] is kind else (n,))]
        if isinstance(part, Junction | Iff | Xor | Denial):
            inner.sort()
        key = kind if inner else part, tuple(inner)
        if key not in self._numbers:
            self._numbers[key] = len(parts)
            parts.append(key)
        return self._numbers[key]


def is_normal(formula: Formula, form: str) -> bool:
    """A constant counts only as the whole sentence."""
    if isinstance(formula, Constant):
        return True
    if form == NNF:
        return all(isinstance(p, Junction) or as_literal(p) for p in subformulas(formula))
    outer = And if form == CNF else Or
    return all(
        as_literal(member)
        for group in members_of(flattened(formula), outer)
        for member in members_of(group, dual(outer))
    )


def groups(formula: Formula, form: str) -> tuple[Formula, ...]:
    """The clauses or the terms of a finished line."""
    if formula is Constant(form != DNF):
        return ()
    return members_of(formula, Or if form == DNF else And)
