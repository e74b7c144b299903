"""Judging a student's own program against the one that a story stands for."""

from __future__ import annotations

from typing import NamedTuple

from engine.findings import Finding, Ruling, note, right, wrong
from engine.lp.program import ONE, Point, Program, Row, total
from engine.lp.reasons import counterexample, decided


class ProgramDraft(NamedTuple):
    """The student's lines and the program that they make."""

    lines: tuple[str, ...]
    program: Program
    aimed: bool = False  # it has an objective
    complete: bool = False
    closing: bool = False  # as a move: the student says that this is all


class ProgramRuling(Ruling):
    """What can be said of a line of a program."""

    OBJECTIVE = right()
    FOLLOWS = right()
    COMPLETE = note()
    DIRECTION = wrong("model", "wrong-direction")
    COSTS = wrong("model", "wrong-objective")
    NO_OBJECTIVE = wrong("model", "no-objective")
    TOO_STRONG = wrong("model", "too-strong")
    NOT_WHOLE = wrong("model", "too-strong")
    TOO_WEAK = wrong("model", "too-weak")
    FRACTIONS = wrong("model", "too-weak")


class ProgramFinding(Finding[ProgramDraft]):
    """A ruling on a line of a student's program.

    `solution` is a point on which the two programs differ, and `row` what it breaks.
    """

    solution: Point | None = None
    row: Row | None = None
    variable: str = ""


def judge(truth: Program, state: ProgramDraft, move: ProgramDraft) -> ProgramFinding:
    own = move.program
    if move.closing:
        return lacking(truth, state) or ProgramFinding(ProgramRuling.COMPLETE, state)
    if move.aimed and not state.aimed and (fault := _objective(truth, own)):
        return fault
    for row in (row for row in own.rows if row not in state.program.rows):
        if (point := counterexample(truth, row)) is not None:
            return ProgramFinding(ProgramRuling.TOO_STRONG, None, point, row)
    if extra := [x for x in own.variables if x in own.integers - truth.integers]:
        return ProgramFinding(ProgramRuling.NOT_WHOLE, variable=extra[0])
    ruling = ProgramRuling.FOLLOWS if move.aimed == state.aimed else ProgramRuling.OBJECTIVE
    return ProgramFinding(ruling, move._replace(complete=not lacking(truth, move)))


def lacking(truth: Program, state: ProgramDraft) -> ProgramFinding | None:
    """The first way in which the program still differs from the story."""
    own = state.program
    if not state.aimed:
        return ProgramFinding(ProgramRuling.NO_OBJECTIVE)
    # Whole numbers are assumed here, so that one fault is named at a time.
    whole = Program(own.variables, {}, True, own.rows, own.free, truth.integers)
    for row in truth.conditions:
        if (point := counterexample(whole, row)) is not None:
            return ProgramFinding(ProgramRuling.TOO_WEAK, None, point, row)
    if loose := [x for x in own.variables if x in truth.integers - own.integers]:
        return ProgramFinding(ProgramRuling.FRACTIONS, variable=loose[0])
    for row in own.conditions[len(own.rows) :]:
        if (point := counterexample(truth, row)) is not None:
            return ProgramFinding(ProgramRuling.TOO_STRONG, None, point, row)
    return None


def _objective(truth: Program, own: Program) -> ProgramFinding | None:
    """Any objective that ranks the solutions as the story's does is right."""
    first = next((x for x in truth.objective if x in own.objective), None)
    fitted = ONE if first is None else truth.objective[first] / own.objective[first]
    anchor = decided(truth.seeking({})).point
    gaps = {}
    for scale in (ONE, fitted, -ONE):
        gap = {
            x: truth.objective.get(x, 0) - scale * own.objective.get(x, 0) for x in truth.variables
        }
        gaps[scale] = [x for x, difference in gap.items() if difference]
        if not gaps[scale] or (
            anchor and not counterexample(truth, Row(gap, "=", total(gap, anchor)))
        ):
            agrees = (scale > 0) == (own.maximize == truth.maximize)
            return None if agrees else ProgramFinding(ProgramRuling.DIRECTION)
    return ProgramFinding(ProgramRuling.COSTS, variable=gaps[ONE][0])
