"""The resolution rule, and proofs made with it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from engine.limits import check_limits
from engine.logic.clausal import to_clauses
from engine.logic.clauses import Clause, Literal
from engine.logic.formula import Formula, Not

QUERY = -1  # the origin of a clause of the negated query


class ProofLine(NamedTuple):
    id: int  # from 1
    clause: Clause
    parents: tuple[int, ...] = ()  # none for a given clause
    pivot: Literal | None = None  # in the first parent; its negation is in the second
    origin: int | None = None  # for a given clause: the position of its sentence, or QUERY


Proof: TypeAlias = tuple[ProofLine, ...]  # parents come first, and the conclusion last


def clashes(left: Clause, right: Clause) -> list[Literal]:
    """The literals of `left` whose negations are in `right`."""
    return [literal for literal in left if -literal in right]


def unfactored(left: Clause, right: Clause, pivot: Literal) -> Clause:
    opposite = -pivot
    return (*(a for a in left if a != pivot), *(b for b in right if b != opposite))


def resolvent(left: Clause, right: Clause, pivot: Literal) -> Clause:
    return tuple(dict.fromkeys(unfactored(left, right, pivot)))


def premises(sentences: Sequence[Formula], query: Formula | None) -> list[tuple[int, Formula]]:
    """What a refutation starts from, each with its origin."""
    return [*enumerate(sentences), *([] if query is None else [(QUERY, Not(query))])]


def given_lines(sources: Sequence[tuple[int, Formula]]) -> Iterator[ProofLine]:
    number = 0
    for origin, formula in sources:
        check_limits()
        for clause in to_clauses(formula):
            number += 1
            yield ProofLine(number, clause, origin=origin)


def ancestry(lines: Sequence[ProofLine], last: int) -> Proof:
    """The lines that line `last` rests on, itself included. Line n is at position n - 1."""
    used, stack = {last}, [last]
    while stack:
        fresh = [parent for parent in lines[stack.pop() - 1].parents if parent not in used]
        used.update(fresh)
        stack += fresh
    return tuple(lines[number - 1] for number in sorted(used))


def renumbered(proof: Proof) -> Proof:
    new = {line.id: number for number, line in enumerate(proof, 1)}
    return tuple(
        ProofLine(new[old], clause, tuple([new[parent] for parent in parents]), pivot, origin)
        for old, clause, parents, pivot, origin in proof
    )


def steps_in(proof: Proof) -> int:
    return sum(bool(line.parents) for line in proof)
