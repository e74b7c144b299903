"""The phase transition: satisfiability and cost, against clauses a symbol."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import NamedTuple

from engine.events import Conclusion, Detail, Event, Run, Steps, finish
from engine.sat.dpll import Rules, dpll
from engine.sat.local import Walk, local_search
from engine.sat.random_cnf import THRESHOLDS, random_cnf

RULES = Rules(branching="jeroslow-wang")
WALK = Walk(max_flips=5_000)


@dataclass(frozen=True)
class Experiment:
    """The size and number of the random problems that measure the phase transition."""

    symbols: int = 50
    length: int = 3
    samples: int = 20  # at each ratio

    @property
    def ratios(self) -> list[float]:
        return [round(THRESHOLDS[self.length] * tenths / 10, 1) for tenths in range(2, 19)]


class Sampled(Event):
    """One random problem is solved, at this cost."""

    ratio: float
    clauses: int
    satisfiable: bool
    calls: int  # of DPLL: one, and one more for each assignment it made
    flips: int | None  # of WalkSAT, which is run only where there is a model to find


class SweepFinished(Event):
    """Every ratio has had one more sample."""

    detail = Detail.OUTLINE
    decision = True
    sweep: int


class ExperimentFinished(Conclusion):
    """Every sample has been taken."""


class Point(NamedTuple):
    """What the samples at one ratio of clauses to symbols add up to."""

    ratio: float
    samples: int
    satisfiable: float  # a fraction
    dpll_calls: float  # a median, as are the flips
    walksat_flips: float | None


def experiment(plan: Experiment, run: Run) -> Steps[list[Point]]:
    """Each sweep takes one sample at every ratio, so the whole curve sharpens together."""
    samples = []
    for sweep in range(1, plan.samples + 1):
        for ratio in plan.ratios:
            samples.append(_sample(plan, ratio, run))
            if run.watching:
                yield samples[-1]
        if run.watching:
            yield SweepFinished(sweep)
    if run.watching:
        yield ExperimentFinished()
    return summarise(samples)


def _sample(plan: Experiment, ratio: float, run: Run) -> Sampled:
    cnf = random_cnf(plan.symbols, round(ratio * plan.symbols), plan.length, run.random)
    inner = Run(seed=run.random.getrandbits(32))
    satisfiable = bool(finish(dpll(cnf, RULES, inner)).models)
    work = inner.stats
    calls = 1 + work["decisions"] + work["backtracks"] + work["propagations"] + work["pure symbols"]
    if satisfiable:
        finish(local_search(cnf, WALK, inner))
    run.stats["sentences"] += 1
    flips = work["flips"] if satisfiable else None
    return Sampled(ratio, len(cnf.written), satisfiable, calls, flips)


def summarise(samples: Sequence[Sampled]) -> list[Point]:
    by_ratio: dict[float, list[Sampled]] = {}
    for sample in samples:
        by_ratio.setdefault(sample.ratio, []).append(sample)
    points = []
    for ratio, group in by_ratio.items():
        flips = [sample.flips for sample in group if sample.flips is not None]
        calls = median(sample.calls for sample in group)
        walked = median(flips) if flips else None
        points.append(Point(ratio, len(group), len(flips) / len(group), calls, walked))
    return points
