"""Judging a clause that a student derived, and naming what went wrong with it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from engine.limits import check_limits
from engine.logic.clauses import Clause, Literal, is_tautology
from engine.logic.resolution.proof import Proof, ProofLine, ancestry, clashes, resolvent, steps_in
from engine.logic.resolution.short import refute
from engine.logic.subsumption import ClauseIndex
from engine.masks import bits

MAX_COMPARED = 250  # lines, the newest, among which unnamed parents are sought
MAX_LOOKAHEAD = 600  # resolvents, in looking for a derivation of a few steps
SLIPS = (
    "two-pairs",
    "same-sign",
    "kept-pivot",
    "lost-literal",
    "flipped-sign",
    "no-pair",
    "extra-literal",
)


class Slip(NamedTuple):
    """A mistake in resolving two clauses that would explain what the student wrote."""

    name: str  # one of SLIPS, which lists the most telling first
    left: ProofLine
    right: ProofLine
    literals: tuple[Literal, ...] = ()  # those at fault
    pivot: Literal | None = None  # the pair that was rightly cancelled, where a literal is lost


def step_to(clause: Clause, lines: Sequence[ProofLine], number: int) -> ProofLine | None:
    """The clause as line `number`, if two of the lines resolve to it."""
    wanted = set(clause)
    near = [line for line in reversed(lines) if len(set(line.clause) - wanted) <= 1]
    for right, left in combinations(near, 2):
        for pivot in clashes(left.clause, right.clause):
            if set(resolvent(left.clause, right.clause, pivot)) == wanted:
                return ProofLine(number, clause, (left.id, right.id), pivot)
    return None


def steps_to(clause: Clause, lines: Sequence[ProofLine]) -> list[ProofLine] | None:
    """New lines that end in exactly this clause, if some are found."""
    found = [way for way in (_by_refuting(clause, lines), _by_looking(clause, lines)) if way]
    return min(found, key=len, default=None)


def _by_refuting(clause: Clause, lines: Sequence[ProofLine]) -> list[ProofLine] | None:
    """Refute the lines with the clause's literals struck out, then put those literals back."""
    wanted = set(clause)
    usable = [line for line in lines if not clashes(clause, line.clause)]
    usable = [line for line in usable if not is_tautology(line.clause)]
    proof = refute(
        [
            ProofLine(number, tuple(a for a in line.clause if a not in wanted))
            for number, line in enumerate(usable, 1)
        ]
    )
    lifted = dict(enumerate(usable, 1))
    new: list[ProofLine] = []
    for line in proof or ():
        if line.pivot is not None:
            left, right = (lifted[parent] for parent in line.parents)
            made = resolvent(left.clause, right.clause, line.pivot)
            new.append(ProofLine(len(lines) + len(new) + 1, made, (left.id, right.id), line.pivot))
            lifted[line.id] = new[-1]
    return new if new and set(new[-1].clause) == wanted else None


def _by_looking(clause: Clause, lines: Sequence[ProofLine]) -> list[ProofLine] | None:
    """Breadth first, for a clause that is derivable although a shorter one is too."""
    if len(lines) > MAX_COMPARED:
        return None
    grown, seen = list(lines), {frozenset(line.clause) for line in lines}
    for right in grown:
        check_limits()
        for left in grown[: min(right.id - 1, MAX_COMPARED)]:
            if len(pivots := clashes(left.clause, right.clause)) != 1:
                continue
            made = resolvent(left.clause, right.clause, pivots[0])
            if frozenset(made) not in seen:
                seen.add(frozenset(made))
                grown.append(ProofLine(len(grown) + 1, made, (left.id, right.id), pivots[0]))
                if set(made) == set(clause):
                    return following(ancestry(grown, len(grown)), len(lines))
        if len(grown) > MAX_LOOKAHEAD or right.id > 2 * MAX_COMPARED:
            break
    return None


def following(proof: Proof, count: int) -> list[ProofLine]:
    """The lines after the first `count`, numbered straight on from them."""
    fresh = [line for line in proof if line.id > count]
    new = {line.id: number for number, line in enumerate(fresh, count + 1)}
    return [
        line._replace(id=new[line.id], parents=tuple(new.get(p, p) for p in line.parents))
        for line in fresh
    ]


def slip_in(clause: Clause, lines: Sequence[ProofLine]) -> Slip | None:
    """The most telling way in which two of the lines might have been misread to give the clause."""
    pairs = combinations(reversed(lines[-MAX_COMPARED:]), 2)
    slips = (slip for right, left in pairs if (slip := _slip(set(clause), left, right)))
    return min(slips, key=lambda s: (SLIPS.index(s.name), len(s.literals)), default=None)


def _slip(wrote: set[Literal], left: ProofLine, right: ProofLine) -> Slip | None:
    both = tuple(dict.fromkeys(left.clause + right.clause))
    gone = tuple(literal for literal in both if literal not in wrote)
    added = tuple(sorted(wrote.difference(both)))
    pivots = clashes(left.clause, right.clause)
    cancelled = tuple(pivot for pivot in pivots if pivot in gone and -pivot in gone)
    if len(cancelled) > 1 and len(gone) == 2 * len(cancelled) and not added:
        return Slip("two-pairs", left, right, cancelled)
    if not pivots:
        shared = tuple(a for a in left.clause if a in right.clause and a in gone)
        if shared and len(shared) == len(gone) and not added:
            return Slip("same-sign", left, right, shared)
        return None if gone or added else Slip("no-pair", left, right)
    if not cancelled:
        kept = tuple(a for a in (pivots[0], -pivots[0]) if a in wrote)
        return None if added or len(gone) + len(kept) > 2 else Slip("kept-pivot", left, right, kept)
    lost = tuple(literal for literal in gone if literal.symbol != cancelled[0].symbol)
    if not added:
        return Slip("lost-literal", left, right, lost, cancelled[0]) if lost else None
    if set(lost) == {-literal for literal in added}:
        return Slip("flipped-sign", left, right, lost)
    return None if lost else Slip("extra-literal", left, right, added)


def new_resolvents(lines: Sequence[ProofLine]) -> Iterator[ProofLine]:
    """The legal moves that are of use: neither tautologies nor subsumed by a line."""
    index = ClauseIndex()
    for line in lines:
        index.add(line.id, line.clause)
    for right in reversed(lines):
        check_limits()
        for number in bits(index.clashing(right.clause) & (1 << right.id) - 1):
            left = lines[number - 1]
            pivot = clashes(left.clause, right.clause)[0]
            made = resolvent(left.clause, right.clause, pivot)
            if not is_tautology(made) and not index.subsets(made):
                yield ProofLine(len(lines) + 1, made, (left.id, right.id), pivot)


def plan(lines: Sequence[ProofLine]) -> list[ProofLine] | None:
    """The steps of a short way from these lines to the empty clause; None if there is no way."""
    usable = [line for line in lines if not is_tautology(line.clause)]
    proof = refute([line._replace(id=number) for number, line in enumerate(usable, 1)])
    if proof is None:
        return None
    old = {number: line.id for number, line in enumerate(usable, 1)}
    shift = len(lines) - len(usable)
    moved = tuple(
        line._replace(
            id=line.id + shift, parents=tuple(old.get(p, p + shift) for p in line.parents)
        )
        for line in proof[len(proof) - steps_in(proof) :]
    )
    return following(moved, len(lines))
