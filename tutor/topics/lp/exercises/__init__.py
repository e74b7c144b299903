"""Try, for linear programs."""

from __future__ import annotations

from typing import Any

from engine.lp.plane import is_planar
from engine.lp.program import Program
from tutor.study.exercise import Exercise
from tutor.topics.lp.exercises.branching import Branching
from tutor.topics.lp.exercises.corners import Cornering
from tutor.topics.lp.exercises.modelling import Modelling
from tutor.topics.lp.exercises.pivoting import Pivots


def offered(program: Program, algorithm: str, rule: str) -> list[Exercise[Any]]:
    """The exercises for a program, with the one that suits the algorithm first."""
    found: list[Exercise[Any]] = [Pivots(program, rule, by_hand) for by_hand in (True, False)]
    if is_planar(program):
        found.insert(len(found) if algorithm == "simplex" else 0, Cornering(program))
    if program.integers:
        found.insert(len(found) if algorithm in ("simplex", "graphical") else 0, Branching(program))
    return [*found, Modelling(program)]
