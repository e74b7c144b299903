"""Local search: GSAT, the random walk, the textbook's WalkSAT, and Selman and Kautz's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from random import Random

from engine.events import Run, Steps
from engine.limits import check_limits
from engine.sat import events
from engine.sat.cnf import CNF, SatOutcome
from engine.sat.scores import Scores

METHODS = ("walksat", "walksat-sk", "gsat", "random-walk")
MAX_SCORED = 12  # candidates whose counts are told one by one


@dataclass(frozen=True)
class Walk:
    """The settings of a local search for a model."""

    method: str = "walksat"
    noise: float = 0.5
    max_flips: int = 100_000  # over all attempts
    restart_after: int | None = None  # flips


def greedy(method: str, scores: Scores, symbols: Sequence[int]) -> list[int]:
    """Those of `symbols` that the method may flip when it is not making a random move."""
    if method == "random-walk":
        return list(symbols)
    makes, breaks = scores.makes, scores.breaks
    if method == "walksat-sk":
        costs = [breaks[symbol] for symbol in symbols]
    else:
        costs = [breaks[symbol] - makes[symbol] for symbol in symbols]
    least = min(costs)
    return [symbol for symbol, cost in zip(symbols, costs, strict=True) if cost == least]


def local_search(cnf: CNF, walk: Walk, run: Run) -> Steps[SatOutcome]:
    run.stats.update(flips=0, restarts=0)
    random, flips, attempt = run.random, 0, 0
    # A symbol in no clause would offer GSAT a sideways move for ever.
    used = sorted(set(cnf.symbols).difference(cnf.unused)) if walk.method == "gsat" else []
    hopeless = not all(cnf.clauses)  # no flip can mend an empty clause
    while True:
        run.stats["restarts"], attempt = attempt, attempt + 1
        true = tuple(symbol for symbol in cnf.symbols if random.random() < 0.5)
        scores = Scores(cnf, true)
        if run.watching:
            yield events.Randomised(true, attempt)
        stop = min(walk.max_flips, flips + (walk.restart_after or walk.max_flips))
        while scores.false and flips < stop and not hopeless:
            check_limits()
            noisy = random.random() < walk.noise
            symbols = used
            if noisy or walk.method != "gsat":
                number = random.choice(scores.false)
                symbols = list(map(abs, cnf.clauses[number]))
                if run.watching:
                    yield events.ClausePicked(number)
            symbol, rule = _choose(walk.method, scores, symbols, noisy, random)
            if run.watching:
                makes, breaks = scores.makes, scores.breaks
                if len(symbols) <= MAX_SCORED and rule not in ("walk", "noise"):
                    yield from (events.Scored(s, makes[s], breaks[s]) for s in symbols)
                yield events.Flipped(-scores.literal[symbol], rule, makes[symbol], breaks[symbol])
            scores.flip(symbol)
            run.stats["flips"] = flips = flips + 1
        if not scores.false or flips >= walk.max_flips or hopeless:
            break
    outcome = SatOutcome(gave_up=bool(scores.false))
    if not scores.false:
        outcome.keep(scores.literal, (), "one")
    if run.watching:
        yield events.GaveUp(flips) if scores.false else events.Satisfied()
    return outcome


def _choose(
    method: str, scores: Scores, symbols: Sequence[int], noisy: bool, random: Random
) -> tuple[int, events.Rule]:
    if method == "random-walk":
        return random.choice(symbols), "walk"
    best = greedy(method, scores, symbols)
    if method == "walksat-sk" and not scores.breaks[best[0]]:
        return random.choice(best), "free"
    if noisy:
        return random.choice(symbols), "noise"
    return random.choice(best), "least-break" if method == "walksat-sk" else "best"
