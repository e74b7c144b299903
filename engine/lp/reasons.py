"""What follows from a program's constraints, and what does not."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from engine.events import Run
from engine.limits import Refused
from engine.lp.auto import solve
from engine.lp.program import ONE, Outcome, Point, Program, Row, limit
from engine.lp.simplex import relaxation

_EXCESS = "#excess"


def decided(program: Program) -> Outcome:
    """Solve the program, and refuse if the search ends without an answer."""
    outcome = solve(program, Run())
    if outcome.status == "unknown":
        raise Refused("the search for whole numbers does not end", "Give each variable a bound.")
    return outcome


def counterexample(program: Program, claim: Row) -> Point | None:
    """A solution that breaks the claim, if any does."""
    for half in claim.halves():
        # The excess over the bound is capped, so that there is always a greatest.
        over = half.sense == "<="
        terms = {**half.terms, _EXCESS: -ONE if over else ONE}
        rows = [Row(terms, ">=" if over else "<=", half.bound), limit(_EXCESS, "<=", 1)]
        posed = replace(program.with_rows(rows), variables=(*program.variables, _EXCESS))
        outcome = decided(posed.seeking({_EXCESS: ONE}))
        if outcome.point and outcome.point[_EXCESS] > (0 if outcome.exact else 1e-5):
            return {x: outcome.point[x] for x in program.variables}
    return None


def clash(program: Program) -> dict[int, Fraction] | None:
    """Weights that refute the relaxation, on rows of which none can be spared."""
    proof = relaxation(program.seeking({}))
    if proof.point is not None or proof.weights is None:
        return None
    rows = len(program.rows)
    weights = dict(proof.weights)
    for spare in reversed(range(rows)):
        if spare in weights:
            kept = [n for n in weights if n < rows and n != spare]
            fewer = relaxation(
                replace(program.seeking({}), rows=tuple(program.rows[n] for n in kept))
            )
            if fewer.point is None and fewer.weights is not None:
                places = [*kept, *range(rows, len(program.conditions))]
                weights = {places[n]: weight for n, weight in fewer.weights.items()}
    return weights


def shifted(program: Program, label: str, amount: Fraction) -> Program:
    """With more on the right side of one constraint."""
    rows = (r._replace(bound=r.bound + amount) if r.label == label else r for r in program.rows)
    return replace(program, rows=tuple(rows))
