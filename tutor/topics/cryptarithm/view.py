"""Watch a cryptarithm being reasoned out."""

from __future__ import annotations

from collections.abc import Sequence

from engine.cryptarithm import events
from engine.cryptarithm.human import solve_by_reasoning
from engine.events import Event, Run, Steps
from tutor.draw.layout import Layout, Pane, Tabs, above, beside
from tutor.draw.text import Size, Span, Target, Text, counted
from tutor.draw.tree import Branch, outline
from tutor.families.csp.model import Shown
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View, tree_diagram
from tutor.topics.cryptarithm import why, wording
from tutor.topics.cryptarithm.model import SumModel
from tutor.topics.cryptarithm.state import Notes

LINES = {
    "given": "given",
    "taken": "different",
    "only-place": "different",
    "ending": "whole",
    "size": "whole",
    "whole": "whole",
}


def arrange(model: SumModel, shown: Shown, room: Size, tabs: Sequence[Pane]) -> Layout:
    """Lay out the sum and these tabs beside the grid of digits."""
    board = model.board(shown, room).sized(
        min(model.board_rows() + room.height // 26 * 2, room.height - 6)
    )
    grid = model.grid(shown).sized(38 if room.width < 120 else 62)
    return beside(above(board, Tabs([*tabs[:2], model.hypergraph(shown), *tabs[2:]])), grid)


class ReasoningView(View[Notes]):
    """Watch a cryptarithm being solved by columns, carries and cases."""

    pseudocode = {  # noqa: RUF012
        "given": "no number starts with 0",
        "different": "no two letters share a digit",
        "column": "narrow a column: bounds, parity",
        "whole": "or use last digits, or sizes",
        "suppose": "if stuck, suppose a value",
        "refute": "  if that fails, exclude it",
        "end": "stop when every letter is known",
    }

    def __init__(self, model: SumModel) -> None:
        self.model = model

    def steps(self, run: Run) -> Steps[object]:
        return solve_by_reasoning(self.model.puzzle, self.model.csp, run)

    def start(self) -> Notes:
        return Notes(self.model.reasoner.start())

    def apply(self, state: Notes, event: Event) -> None:
        state.apply(event)

    def tell(self, state: Notes, event: Event | None) -> Text:
        match event:
            case None:
                carries = (
                    " Each c is the carry out of the column of that number, counted from the right."
                )
                return "Each letter is a different digit, and no number starts with 0." + (
                    carries if self.model.csp.helpers else ""
                )
            case events.Solved(0):
                return "Solved. Every step was forced, so this is the only solution."
            case events.Solved():
                return (
                    "Solved. A supposition still stands, so the other cases may "
                    "hold further solutions."
                )
            case events.Impossible(letters) if letters > 10:
                return f"There are {letters} letters and only ten digits, so there is no solution."
            case events.Impossible():
                return "The contradiction rests on no supposition, so there is no solution."
        return wording.tell(self.model, state.last) if state.last else ""

    def code_line(self, state: Notes, event: Event) -> str:
        if isinstance(event, events.Deduced):
            return LINES.get(event.rule, "column")
        return "end" if event.final else "suppose" if event.decision else "refute"

    def scene(
        self, state: Notes, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        shown = wording.shown(state, lit=event is not None and not event.final)
        cases = Pane("Cases", lambda size: outline(self._cases(state), size))
        return arrange(self.model, shown, room, [*shared[:1], cases, *shared[1:]])

    def counters(self, state: Notes) -> Sequence[str]:
        supposed = ", ".join(
            f"{x}={state.domains[x][0]}"
            for x in (getattr(c.event, "variable", "") for c in state.cases)
            if state.domains[x]
        )
        return [
            counted(state.counts["deductions"], "deduction"),
            counted(state.counts["cases"], "case"),
            *([f"supposing {supposed}"] if supposed else []),
        ]

    def questions(self, state: Notes, event: Event | None, target: Target) -> Sequence[Question]:
        return why.questions(self.model, state, target)

    def diagram(self, state: Notes) -> Diagram | None:
        return tree_diagram(self._cases(state))

    @staticmethod
    def _cases(state: Notes) -> Branch:
        below: list[Branch] = []
        for depth in range(len(state.cases), -1, -1):
            closed = [
                Branch([Span(f"{e.variable} = {e.value} ", "dim"), Span("✗", "bad")])
                for e in state.refuted[depth]
            ]
            case = state.cases[depth - 1].event if depth else None
            label = (
                f"suppose {case.variable} = {case.value}"
                if isinstance(case, events.Supposed)
                else "what is certain"
            )
            below = [Branch(Span(label, "bold"), [*closed, *below], current=not below)]
        return below[0]
