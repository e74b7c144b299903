"""Watching a real solver on a CSP."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from engine.csp.consulting import consult_solver
from engine.events import Event, Run, Steps
from tutor.draw.layout import Pane
from tutor.draw.text import Size, Target, plain, shorten
from tutor.families.csp.model import Model, Shown
from tutor.families.csp.optimum import about_the_answer
from tutor.families.solver import Pursuit, SolverView
from tutor.study.reasons import Question


class ConsultingView(SolverView):
    """Watch a real solver on a CSP. The model's own board shows the best solution so far."""

    def __init__(self, model: Model) -> None:
        self.model, objective = model, model.csp.objective
        self.goal = plain(shorten(objective.label, 40)) if objective else ""

    def steps(self, run: Run) -> Steps[object]:
        return consult_solver(self.model.csp, run)

    def board(self, solution: Mapping[str, Any] | None, room: Size) -> Pane:
        return self.model.board(Shown(solution or {}), room).sized(None)

    def questions(self, state: Pursuit, event: Event | None, target: Target) -> Sequence[Question]:
        return [about_the_answer(self.model)]
