"""Place the queens by hand, by pointing at squares."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from engine.findings import Finding
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text
from tutor.families.csp import panes
from tutor.families.csp.exercises.assigning import Assigned, Assigning, HandAssignment
from tutor.families.csp.model import Shown
from tutor.study.exercise import OpenPrompt
from tutor.topics.queens.model import QueensModel


class Placing(Assigning):
    """Try: put the queens on the board, by pointing or by typing."""

    def __init__(self, model: QueensModel) -> None:
        super().__init__(model, "place the queens")
        self.size = model.size
        self.keys = [("←↑↓→", "point"), ("enter", "place or lift"), ("!", "impossible")]

    def aim(self, state: HandAssignment) -> Target:
        free = (name for name in self.model.csp.variables if name not in state.assignment)
        return "value", next(free, "Q1"), 1

    def task(self, state: HandAssignment) -> Text:
        if state.assignment:
            return super().task(state)
        return (
            "Put one queen in each column, with no two on a row or a diagonal. "
            "Point at a square and press Enter. If you think it cannot be done, press !."
        )

    def press(self, state: HandAssignment, key: str, cursor: Target) -> str | OpenPrompt | None:
        match cursor:
            case ("value", str(name), row) if key in ("enter", "space"):
                return f"{name}={'' if state.assignment.get(name) == row else row}"
        return super().press(state, key, cursor)

    def read(self, state: HandAssignment, line: WorkLine) -> Any:
        """On paper a whole placement is often one line of rows: 2 4 1 3."""
        rows = line.text.strip("[]()").replace(",", " ").split()
        if len(rows) != self.size or not all(row.isdecimal() for row in rows):
            return super().read(state, line)
        return [self.model.find_restriction(f"Q{n}={row}") for n, row in enumerate(rows, 1)]

    def judge(self, state: HandAssignment, move: Any) -> Finding[HandAssignment]:
        if not isinstance(move, list):
            return super().judge(state, move)
        placed = self.start()
        for said in move:
            if (finding := self.restrict(placed, said)).state is None:
                return finding
            placed = finding.state
        return Assigned.LEGAL(placed, steps=self.size)

    def scene(self, state: HandAssignment, room: Size, cursor: Target) -> Layout:
        shown = Shown(state.assignment, lambda name: self.model.csp.legal(state.assignment, name))
        board = replace(self.model.board(shown, room), note="× attacked")
        return panes.arrange(board, room, [panes.domains_pane(self.model, shown)])
