"""Random k-CNF."""

from __future__ import annotations

from math import comb
from random import Random

from engine.limits import check_limits
from engine.sat.cnf import CNF, Clause

# Clauses a symbol at which large random sentences turn unsatisfiable, by the clauses' length.
THRESHOLDS = {2: 1.0, 3: 4.27, 4: 9.93, 5: 21.12}


def possible_clauses(symbols: int, length: int) -> int:
    """How many different clauses of this length there are."""
    return comb(symbols, length) << length


def random_cnf(symbols: int, clauses: int, length: int, random: Random) -> CNF:
    """Each clause has `length` different symbols, each negated with probability one half.

    No clause is repeated until every possible one has been drawn.
    """
    population, possible = range(1, symbols + 1), possible_clauses(symbols, length)
    drawn: list[Clause] = []
    while len(drawn) < clauses:
        fresh: dict[Clause, None] = {}
        wanted = min(possible, clauses - len(drawn))
        while len(fresh) < wanted:
            if not len(fresh) & 0xFF:
                check_limits()
            chosen = sorted(random.sample(population, length))
            fresh[tuple([s if random.random() < 0.5 else -s for s in chosen])] = None
        drawn += fresh
    return CNF(symbols, drawn)
