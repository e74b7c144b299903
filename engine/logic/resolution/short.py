"""A short refutation: narrow to a few clauses that clash, then prove it several ways."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from engine.limits import Refused, check_limits
from engine.logic.clauses import Clause, Literal
from engine.logic.formula import Formula
from engine.logic.resolution.conflicts import Chain, Refuter
from engine.logic.resolution.proof import (
    Proof,
    ProofLine,
    ancestry,
    given_lines,
    premises,
    renumbered,
    steps_in,
)
from engine.oracle import Oracle

MAX_CONFLICTS = 12_000
SMALL_CORE = 120  # clauses; a larger core is not minimised, and is refuted only once
CORES, TRIES = 4, 8
MANY_CLAUSES = 10_000  # from here on the first core has to do


def short_proof(sentences: Sequence[Formula], query: Formula | None = None) -> Proof | None:
    """A refutation of the sentences and the negated query; None if there is none.

    It holds only the lines used, numbered from 1. It is short, but not always the shortest.
    """
    proof = refute(given_lines(premises(sentences, query)))
    return None if proof is None else renumbered(proof)


def refute(lines: Sequence[ProofLine]) -> Proof | None:
    """Every line counts as given. They keep their numbers, which run from 1; new ones follow."""
    given = [line._replace(parents=(), pivot=None) for line in lines]
    if empty := [line for line in given if not line.clause]:
        return (empty[0],)
    codes: dict[Literal, int] = {}
    for line in given:
        for literal in line.clause:
            if literal not in codes:
                code = len(codes) // 2 + 1
                codes[literal], codes[-literal] = code, -code
    clauses = [[codes[literal] for literal in line.clause] for line in given]
    literals = {code: literal for literal, code in codes.items()}
    random = Random(0)
    best: Proof | None = None
    for core in _cores(clauses, len(codes) // 2, random):
        for _ in range(TRIES if len(core) <= SMALL_CORE else 1):
            if best is not None and steps_in(best) < len(core):
                break  # joining n clauses takes at least n - 1 steps
            chains = Refuter([clauses[position] for position in core], random).refute(MAX_CONFLICTS)
            if chains is None:
                raise Refused(
                    f"no proof was found within the limit of {MAX_CONFLICTS:,} learned clauses",
                    "The clauses are unsatisfiable; the sat topic shows that without a proof.",
                )
            proof = _spelled_out(given, clauses, core, chains, literals)
            best = proof if best is None or steps_in(proof) < steps_in(best) else best
            if len(chains) > SMALL_CORE:
                return best
    return best


def _cores(clauses: list[list[int]], symbols: int, random: Random) -> Iterator[list[int]]:
    """Positions of clauses that cannot all be true, found in a few different ways."""
    oracle = Oracle([*clause, -switch] for switch, clause in enumerate(clauses, symbols + 1))
    order = sorted(range(len(clauses)), key=lambda position: (len(clauses[position]), -position))
    seen = []
    for _ in range(CORES if len(clauses) < MANY_CLAUSES else 1):
        switches = [symbols + 1 + position for position in order]
        if oracle.solve(switches):
            return
        found = oracle.core()
        small = len(found) <= SMALL_CORE
        if small:
            found = set(oracle.minimal_core([s for s in switches if s in found]) or ())
        if (core := sorted(switch - symbols - 1 for switch in found)) not in seen:
            seen.append(core)
            yield core
        if not small:
            return
        random.shuffle(order)


def _spelled_out(
    given: list[ProofLine],
    clauses: list[list[int]],
    core: list[int],
    chains: dict[int, Chain],
    literals: dict[int, Literal],
) -> Proof:
    needed = {max(chains)}
    for position in reversed(chains):
        if position in needed:
            needed.add(chains[position].start)
            needed.update(reason for _, reason in chains[position].links)
    lines, coded = list(given), list(clauses)
    numbers = {position: index + 1 for position, index in enumerate(core)}
    known = {tuple(sorted(clause)): number for number, clause in enumerate(clauses, 1)}
    last = 0
    for position in sorted(needed & chains.keys()):
        check_limits()
        last = numbers[chains[position].start]
        for pivot, reason in chains[position].links:
            both = dict.fromkeys(coded[last - 1] + coded[numbers[reason] - 1])
            del both[pivot], both[-pivot]
            parents = last, numbers[reason]
            last = known.setdefault(tuple(sorted(both)), len(lines) + 1)
            if last > len(lines):
                clause: Clause = tuple([literals[code] for code in both])
                lines.append(ProofLine(last, clause, parents, literals[pivot]))
                coded.append(list(both))
        numbers[position] = last
    return ancestry(lines, last)
