"""Watching HiGHS on a program too large to step through."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from engine.checker.lp import TOLERANCE, check_point
from engine.events import Event, Run, Steps
from engine.lp.auto import by_highs
from engine.lp.program import Program
from engine.solvers.pursuit import Improved
from tutor.draw.layout import Pane
from tutor.draw.table import table
from tutor.draw.text import Size, Target
from tutor.families.solver import Pursuit, SolverView
from tutor.study.reasons import Question
from tutor.topics.lp import why, writing
from tutor.topics.lp.panes import program_pane


class HighsView(SolverView):
    """Watch HiGHS solve a program. The board is the best solution so far."""

    def __init__(self, program: Program) -> None:
        self.program, self.goal = program, program.name

    def steps(self, run: Run) -> Steps[object]:
        for event in by_highs(self.program, run):
            if isinstance(event, Improved):
                check_point(self.program, event.solution, TOLERANCE)
            yield event
        return None

    def board(self, solution: Mapping[str, Any] | None, room: Size) -> Pane:
        if solution is None:
            return program_pane(self.program)
        rows = [[x, writing.decimal(value)] for x, value in solution.items() if value]
        return Pane("Best solution", lambda size: table(rows, align="<>"), "the rest are 0")

    def questions(self, state: Pursuit, event: Event | None, target: Target) -> Sequence[Question]:
        return why.questions(self.program, target)
