"""Judging a player's step by what could be proved before it, not by how it turned out."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from engine.wumpus.beliefs import Beliefs
from engine.wumpus.grid import Square
from engine.wumpus.world import Observation


class RiskJudgement(NamedTuple):
    """How risky a step was on what could be proved, and any better square."""

    kind: str  # safe, deadly, needless or forced
    danger: Fraction = Fraction(0)
    better: Square | None = None  # a provably safe square or, in a forced gamble, a likelier one
    better_danger: Fraction = Fraction(0)


def judge_step(beliefs: Beliefs, last: Observation, square: Square) -> RiskJudgement:
    """A risk is needless while a safe square is unexplored, or once the gold is found."""
    if beliefs.is_safe(square):
        return RiskJudgement("safe")
    if beliefs.is_deadly(square):
        return RiskJudgement("deadly", Fraction(1))
    dangers, now = beliefs.dangers(), last.situation
    if now.have_gold or last.percept.glitter:
        return RiskJudgement("needless", dangers[square])
    best = min(beliefs.frontier, key=lambda other: (dangers[other], now.square.distance(other)))
    kind = "needless" if beliefs.is_safe(best) else "forced"
    better = best if dangers[best] < dangers[square] else None
    return RiskJudgement(kind, dangers[square], better, dangers[best])
