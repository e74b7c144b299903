"""Try the simplex method."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from engine.limits import Refused
from engine.lp.judges.pivots import (
    Choice,
    NewRow,
    PivotFinding,
    PivotJudge,
    PivotRuling,
    PivotWork,
    Stop,
    conclusion,
    settled,
)
from engine.lp.program import Program
from engine.lp.tableau import StandardForm, Tableau
from puzzles.lp.moves import read_pivot
from puzzles.text.source import Row
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, counted, fill
from tutor.study.exercise import Exercise, Hint, Said
from tutor.study.reasons import Question
from tutor.topics.lp import why, why_tableau, writing
from tutor.topics.lp.exercises.pivot_wording import recipe, said_of
from tutor.topics.lp.panes import Lights, chart_of, grid, program_pane, row_name, tableau_scene
from tutor.topics.lp.region import RegionChart
from tutor.topics.lp.simplex_view import Pivoting, corner_pane
from tutor.topics.lp.view import relaxed_note

_ENDINGS = {"solved": "optimal", "unbounded": "unbounded", "unsatisfiable": "infeasible"}


class Pivots(Exercise[PivotWork]):
    """The student chooses each pivot and, `by_hand`, works out the new rows."""

    example, typed = "x enters", True
    keys = (("←↑↓→", "point"), ("space", "choose"))

    def __init__(self, program: Program, rule: str, by_hand: bool) -> None:
        self.note, self.program = relaxed_note(program), program.relaxed()
        self.referee = PivotJudge(rule == "bland", by_hand)
        self.name, self.title = (
            ("simplex", "Pivot by hand") if by_hand else ("pivots", "Choose the pivots")
        )

    @cached_property
    def chart(self) -> RegionChart | None:
        return chart_of(self.program)

    def start(self) -> PivotWork:
        form = StandardForm(self.program)
        tableau = settled(form.tableau().begun(1))
        return PivotWork(tableau, (tableau.point(),))

    def take_over(self, watched: Any) -> PivotWork | None:
        if not isinstance(watched, Pivoting) or not watched.tableau.phase:
            return None
        return PivotWork(settled(watched.tableau), tuple(watched.path), watched.column)

    def instructions(self) -> str:
        rows = ", and then each row that changes, as 'x: 1 1/2 1/2 0 | 6'"
        return (
            "Solve it by the simplex method, with slack variables s1, s2 and so on. Write each "
            f"pivot, as 'x enters' and 's1 leaves'{rows if self.name == 'simplex' else ''}. "
            "End with 'optimal', 'unbounded' or 'infeasible'."
        )

    def task(self, state: PivotWork) -> Text:
        tableau = state.tableau
        if owed := state.owed():
            name = row_name(state.after(), owed[0])
            return fill(
                "Give the new row of {}, as `{}:` and {}.",
                name,
                name,
                counted(tableau.width + 1, "number"),
            )
        if state.column is not None:
            return fill(
                "Which variable leaves as {} enters? If none can, say `unbounded`.",
                tableau.form.columns[state.column],
            )
        rule = ", by Bland's rule" if self.referee.bland else ""
        if tableau.phase == 1:
            return fill("Phase 1: which variable enters{}? If none can, say `infeasible`.", rule)
        return fill(
            "{}Which variable enters{}? If none can, say `optimal`.",
            "" if state.seen else self.note,
            rule,
        )

    def transcribe(self, rows: Sequence[Row]) -> Iterable[Row]:
        """Without the line of column names over a tableau."""
        first = StandardForm(self.program).columns[:3]
        return (
            row
            for row in rows
            if len(first) < 3 or " ".join(first) not in " ".join(row.text.replace("|", " ").split())
        )

    def read(self, state: PivotWork, line: WorkLine) -> Choice | NewRow | Stop:
        old, new = state.tableau, state.after()
        names = [[row_name(new, n), row_name(old, n), f"R{n + 1}"] for n in range(len(old.rows))]
        names[-1] += [names[-1][0].lstrip("-"), "R0", "obj", *({"z"} - set(old.form.columns))]
        move = read_pivot(old, names, line.text)
        if isinstance(move, Choice) and move.entering is None and state.column is None:
            if line.text.strip() in old.form.columns:
                return Choice(move.leaving, None)
            raise Refused("no variable is entering yet", "Choose that first, as in `x enters`.")
        return move

    def judge(self, state: PivotWork, move: Choice | NewRow | Stop) -> PivotFinding:
        return self.referee.judge(state, move)

    def say(self, state: PivotWork, finding: PivotFinding) -> Said:
        return said_of(state, finding)

    def press(self, state: PivotWork, key: str, cursor: Target) -> str | None:
        match key, cursor:
            case "space", ("column", int(column)) if column < state.tableau.width:
                return f"{state.tableau.form.columns[column]} enters"
            case "space", ("basic", int(row)) if row < len(state.tableau.basis):
                return f"{state.tableau.basic(row)} leaves"
        return None

    def draft(self, state: PivotWork) -> str:
        owed = state.owed()
        return _written(row_name(state.after(), owed[0]), state.tableau, owed[0]) if owed else ""

    def hints(self, state: PivotWork) -> Sequence[Hint]:
        tableau, names = state.tableau, state.tableau.form.columns
        bland = self.referee.bland or state.cycling
        if owed := state.owed():
            name, marks = row_name(state.after(), owed[0]), [("basic", owed[0])]
            move = _written(name, state.after(), owed[0])
            return [
                Hint(
                    "The pivot column must end with 1 in the pivot row and 0 everywhere else.",
                    marks,
                ),
                Hint(recipe(state, owed[0]), marks),
                Hint(f"The row becomes {move}.", marks, move),
            ]
        status = conclusion(tableau)
        if status and (state.column is None or not tableau.ratios(state.column)):
            look = (
                "Is there a negative bottom entry with nothing positive above it?"
                if status == "unbounded"
                else "Is any entry of the bottom row negative, apart from its right side?"
            )
            return [
                Hint(look),
                Hint(writing.verdict(self.program, status, tableau.point()), move=_ENDINGS[status]),
            ]
        if state.column is None:
            column = (tableau.improving() if bland else tableau.steepest())[0]
            rule = (
                "Bland's rule takes the first negative entry, and never cycles."
                if bland
                else "A negative entry marks a gain. The usual choice is the most negative."
            )
            return [
                Hint("Look along the bottom row.", [("basic", len(tableau.basis))]),
                Hint(rule),
                Hint(
                    f"Let {names[column]} enter.", [("column", column)], f"{names[column]} enters"
                ),
            ]
        rows = tableau.tightest(state.column)
        row = min(rows, key=tableau.basis.__getitem__) if bland else rows[0]
        ratios = ", ".join(
            f"{tableau.basic(n)}: {r}" for n, r in tableau.ratios(state.column).items()
        )
        return [
            Hint(
                f"Divide each right side by its entry under {names[state.column]}, where that is "
                "positive."
            ),
            Hint(f"The ratios are {ratios}. The least wins."),
            Hint(
                f"Let {tableau.basic(row)} leave.", [("basic", row)], f"{tableau.basic(row)} leaves"
            ),
        ]

    def finished(self, state: PivotWork) -> Text | None:
        return state.status and writing.verdict(self.program, state.status, state.tableau.point())

    def shortfall(self, state: PivotWork) -> str:
        return "The pivots are right, but some new rows were not given." if state.skipped else ""

    def scene(self, state: PivotWork, room: Size, cursor: Target) -> Layout:
        shown, after = state.tableau, state.after()
        for row in state.given:
            shown = shown.with_row(row, after.rows[row])
        if state.row is not None and state.row not in state.owed():
            shown = shown.exchanged(state.row, state.column or 0)
        lights = Lights(
            state.column, state.row, fresh=state.given, more=dict.fromkeys(state.owed(), "to do")
        )
        region = corner_pane(self.chart, state.tableau, state.path)
        return tableau_scene(shown, lights, room, region, [program_pane(self.program)])

    def counters(self, state: PivotWork) -> Sequence[str]:
        return [counted(len(state.path) - 1, "pivot")]

    def invites(self, mistake: str) -> bool:
        return self.referee.by_hand or mistake not in (PivotRuling.SIGN.value.mistake, "arithmetic")

    def questions(self, state: PivotWork, target: Target) -> Sequence[Question]:
        own = why_tableau.questions(state.tableau, state.column, target)
        return [*own, *why.questions(self.program, target)]


def _written(name: str, tableau: Tableau, row: int) -> str:
    _, *entries, side = grid(tableau)[row + 1]
    return f"{name}: {' '.join(entries)} | {side}"
