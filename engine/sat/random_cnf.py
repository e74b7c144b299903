"""Random k-CNF."""

from __future__ import annotations

from random import Random

from engine.limits import check_limits
from engine.sat.cnf import CNF

# Clauses a symbol at which large random sentences turn unsatisfiable, by the clauses' length.
THRESHOLDS = {2: 1.0, 3: 4.27, 4: 9.93, 5: 21.12}


def random_cnf(symbols: int, clauses: int, length: int, random: Random) -> CNF:
    """Each clause has `length` different symbols, each negated with probability one half."""
    population, drawn = range(1, symbols + 1), []
    for number in range(clauses):
        if not number & 0xFFF:
            check_limits()
        chosen = sorted(random.sample(population, length))
        drawn.append(tuple([s if random.random() < 0.5 else -s for s in chosen]))
    return CNF(symbols, drawn)
