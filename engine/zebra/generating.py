"""Clues that pin down a random street, with none to spare."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from random import Random

from engine.csp.encoding import Encoding
from engine.oracle import Oracle
from engine.zebra.deductions import HouseReasoner
from engine.zebra.grid import Grid
from engine.zebra.puzzle import Clue, Combined, Houses, Relation, Statement, Zebra, negation

_EASY = ("at", "same", "same", "same", "offset", "offset", "next", "not-at")
_MEDIUM = (*_EASY, "next", "left", "right", "end", "not-same")
FORMS = {"easy": _EASY, "medium": _MEDIUM, "hard": (*_MEDIUM, "gap", "between", "either", "left")}
TRIES = 12


def generate(categories: Mapping[str, tuple[str, ...]], difficulty: str, random: Random) -> Zebra:
    """Hard puzzles need a supposition and the others none, if a few tries can manage that."""
    for _ in range(TRIES):
        puzzle = _minimal(Zebra(categories, ()), FORMS[difficulty], random)
        if _needs_supposing(puzzle) == (difficulty == "hard"):
            break
    return puzzle


def _needs_supposing(puzzle: Zebra) -> bool:
    grid = Grid(puzzle)
    deque(HouseReasoner(puzzle).easy_steps(grid), maxlen=0)
    return not grid.full


def _minimal(empty: Zebra, forms: Sequence[str], random: Random) -> Zebra:
    street = {
        item: house
        for items in empty.categories.values()
        for house, item in enumerate(random.sample(items, len(items)), 1)
    }
    encoding = Encoding(empty.csp())
    oracle = Oracle(encoding.domain_clauses())
    for rule in encoding.csp.constraints:
        oracle.extend([*encoding.forbidden(rule), *encoding.implied(rule)])
    # Any model is now a second solution, so the clues wanted are a minimal clashing set.
    oracle.add([-encoding.indicator[item][house] for item, house in street.items()])
    clues: dict[int, Clue] = {}
    while oracle.solve(list(clues)):
        rival = {x: int(house) for x, house in encoding.decode(oracle.model()).items()}
        true = (
            s for s in _statements(empty, random.choice(forms), street, random) if s.holds(street)
        )
        if statement := next((s for s in true if not s.holds(rival)), None):
            switch = encoding.size + len(clues) + 1
            clues[switch] = Clue(statement)
            oracle.extend([*clause, -switch] for clause in encoding.forbidden(clues[switch]))
    needed = [clues[switch] for switch in oracle.minimal_core(list(clues)) or ()]
    random.shuffle(needed)
    return Zebra(empty.categories, tuple(needed))


def _statements(puzzle: Zebra, form: str, street: Houses, random: Random) -> Iterator[Statement]:
    """Statements of one form, true or not, in a random order."""
    pairs = list(permutations(street, 2))
    random.shuffle(pairs)
    for a, b in pairs:
        c = random.choice(list(street))
        unlike, gap = puzzle.category[a] != puzzle.category[b], abs(street[a] - street[b])
        if form in ("at", "not-at"):
            at = Relation("at", (a,), (street[b],))
            yield at if form == "at" else negation(at)
        elif form in ("same", "not-same") and unlike:
            same = Relation("same", (a, b))
            yield same if form == "same" else negation(same)
        elif form in ("left", "right"):
            yield Relation(form, (a, b))
        elif form == "offset":
            yield Relation(form, (a, b), (random.choice((-1, 1)),))
        elif form == "end":
            yield Relation("at", (a,), (1, puzzle.size))
        elif form == "next" or (form == "gap" and gap > 1):
            yield Relation("distance", (a, b), (1 if form == "next" else gap,))
        elif form == "between":
            yield Relation(form, (a, b, c))
        elif form == "either" and unlike and c != b and puzzle.category[c] == puzzle.category[b]:
            yield Combined("any", (Relation("same", (a, b)), Relation("same", (a, c))))
