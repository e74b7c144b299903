"""The resolution rule, and proofs made with it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from engine.events import Run, record
from engine.limits import check_limits
from engine.logic.clausal import BlowsUp, to_clauses
from engine.logic.clauses import Clause, Literal
from engine.logic.formula import Formula, Not, symbols
from engine.logic.tseitin import Named, encode

QUERY = -1  # the origin of a clause of the negated query


class ProofLine(NamedTuple):
    """A numbered clause of a proof, and where it came from."""

    id: int  # from 1
    clause: Clause
    parents: tuple[int, ...] = ()  # none for a given clause
    pivot: Literal | None = None  # in the first parent; its negation is in the second
    origin: int | None = None  # for a given clause: the position of its sentence, or QUERY
    names: tuple[tuple[str, Formula], ...] = ()  # a given clause's Tseitin symbols, and their parts


Proof: TypeAlias = tuple[ProofLine, ...]  # parents come first, and the conclusion last


def clashes(left: Clause, right: Clause) -> list[Literal]:
    """The literals of `left` whose negations are in `right`."""
    return [literal for literal in left if -literal in right]


def unfactored(left: Clause, right: Clause, pivot: Literal) -> Clause:
    """The resolvent before repeated literals are merged."""
    opposite = -pivot
    return (*(a for a in left if a != pivot), *(b for b in right if b != opposite))


def resolvent(left: Clause, right: Clause, pivot: Literal) -> Clause:
    return tuple(dict.fromkeys(unfactored(left, right, pivot)))


def premises(sentences: Sequence[Formula], query: Formula | None) -> list[tuple[int, Formula]]:
    """What a refutation starts from, each with its origin."""
    return [*enumerate(sentences), *([] if query is None else [(QUERY, Not(query))])]


def given_lines(sources: Sequence[tuple[int, Formula]]) -> list[ProofLine]:
    """A sentence too large to distribute gets Tseitin's encoding."""
    lines: list[ProofLine] = []
    taken: list[str] = []
    for origin, formula in sources:
        check_limits()
        parts: dict[str, Formula] = {}
        try:
            clauses = to_clauses(formula)
        except BlowsUp:
            taken = taken or list(symbols(*(formula for _, formula in sources)))
            trace, (clauses, _) = record(encode([formula], Run(watching=True), taken))
            parts = {event.symbol: event.part for event in trace if isinstance(event, Named)}
            taken += parts
        for clause in clauses:
            names = tuple((name, parts[name]) for name, _ in clause if name in parts)
            lines.append(ProofLine(len(lines) + 1, clause, origin=origin, names=names))
    return lines


def ancestry(lines: Sequence[ProofLine], last: int) -> Proof:
    """The lines that line `last` rests on, itself included. Line n is at position n - 1."""
    used, stack = {last}, [last]
    while stack:
        fresh = [parent for parent in lines[stack.pop() - 1].parents if parent not in used]
        used.update(fresh)
        stack += fresh
    return tuple(lines[number - 1] for number in sorted(used))


def renumbered(proof: Proof) -> Proof:
    """The same proof, with its lines numbered from 1 and no gaps."""
    new = {line.id: number for number, line in enumerate(proof, 1)}
    return tuple(
        ProofLine(
            new[old], clause, tuple([new[parent] for parent in parents]), pivot, origin, names
        )
        for old, clause, parents, pivot, origin, names in proof
    )


def steps_in(proof: Proof) -> int:
    """How many lines of the proof are derived, not given."""
    return sum(bool(line.parents) for line in proof)
