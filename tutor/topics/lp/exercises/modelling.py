"""Try turning a story into a program."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction

from engine.limits import Refused
from engine.lp.judges.models import ProgramDraft, ProgramFinding, ProgramRuling, judge, lacking
from engine.lp.program import Program, Row, total
from puzzles.lp.reader import read_draft
from puzzles.text import source
from puzzles.text.source import InputError, Source, quoted
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane, Picture, beside
from tutor.draw.text import Line, Size, Span, Target, Text, fill, line, listing, wrap
from tutor.study.exercise import Exercise, Hint, Said
from tutor.study.reasons import Question
from tutor.topics.lp import optimality, writing
from tutor.topics.lp.panes import program_lines

SPARE_LINES = 20
DONE = "done"


class Modelling(Exercise[ProgramDraft]):
    """Try: write the linear program for a story.

    Any program with the story's solutions and its ranking of them is right.
    """

    name, title, example = "model", "Write the program", "2x + y <= 8"
    typed, pointing = True, False

    def __init__(self, program: Program) -> None:
        self.truth = program

    def start(self) -> ProgramDraft:
        return ProgramDraft((), Program(self.truth.variables, {}, True, ()))

    def task(self, state: ProgramDraft) -> Text:
        if state.lines:
            return "Add the next line, or say `done`."
        return fill(
            "Write the objective and the constraints, a line at a time, in {}. A variable is at "
            "least 0 unless you say it is free.",
            listing(self.truth.variables),
        )

    def instructions(self) -> str:
        return (
            "Write this as a linear program: the objective on one line, starting with maximize or "
            f"minimize, and then a constraint a line. Use {', '.join(self.truth.variables)}."
        )

    def transcribe(self, rows: Sequence[source.Row]) -> Iterable[source.Row]:
        """Work that is handed in is all there is."""
        return [*rows, rows[-1]._replace(text=DONE)] if rows else rows

    def read(self, state: ProgramDraft, line: WorkLine) -> ProgramDraft:
        if line.text.lower().strip(" .") in (DONE, "end"):
            return state._replace(closing=True)
        lines, known = (*state.lines, line.text), self.truth.variables
        # Each new line has them all solved again, which is quick only while they are few.
        if len(lines) > (most := 2 * len(self.truth.conditions) + SPARE_LINES):
            raise Refused(f"the limit for this model is {most} lines", "Use fewer.")
        try:
            draft = read_draft(Source(";\n".join(lines) + ";"), known)
        except InputError as fault:
            raise Refused(fault.cause, fault.fix) from None
        if strange := [x for x in draft.variables if x not in known]:
            raise Refused(
                f"the story has no variable {quoted(strange[0])}", f"Use {', '.join(known[:12])}."
            )
        return ProgramDraft(lines, draft.program(), draft.objective is not None)

    def judge(self, state: ProgramDraft, move: ProgramDraft) -> ProgramFinding:
        return judge(self.truth, state, move)

    def say(self, state: ProgramDraft, finding: ProgramFinding) -> Said:
        x, point, row = finding.variable, finding.solution, finding.row
        if point is not None and row is not None:
            where, left = writing.values(point), writing.number(total(row.terms, point))
            if finding.ruling is ProgramRuling.TOO_STRONG:
                return Said(
                    f"That rules out too much. The story allows {where}, which breaks "
                    f"{writing.inequality(row)}: its left side is {left}."
                )
            return Said(
                f"Your program allows {where}, but the story does not: think of {_about(row)}."
            )
        return Said(
            {
                ProgramRuling.OBJECTIVE: "That ranks the plans as the story does.",
                ProgramRuling.FOLLOWS: "Every plan that the story allows meets that.",
                ProgramRuling.COMPLETE: "Nothing is missing.",
                ProgramRuling.DIRECTION: (
                    "That seeks the worst plan. Should it be as large or as small as possible?"
                ),
                ProgramRuling.COSTS: (
                    f"That is not what the story optimises. What does one more of {x} add?"
                ),
                ProgramRuling.NO_OBJECTIVE: (
                    "There is no objective yet. Start a line with `maximize` or `minimize`."
                ),
                ProgramRuling.NOT_WHOLE: (
                    f"That rules out too much: the story lets {x} be a fraction."
                ),
                ProgramRuling.FRACTIONS: (
                    f"Your program lets {x} be a fraction, but the story does not. Add "
                    f"`integer {x}`."
                ),
            }[ProgramRuling(finding.ruling.value)]
        )

    def hints(self, state: ProgramDraft) -> Sequence[Hint]:
        truth, gap = self.truth, lacking(self.truth, state)
        if gap is None:
            return []
        if gap.ruling is ProgramRuling.NO_OBJECTIVE:
            move = (
                f"{writing.aim(truth)} "
                f"{_typed(Row(truth.objective, '=', truth.constant)).partition(' =')[0]}"
            )
            return [
                Hint("What should be as large or as small as possible?"),
                Hint("Multiply each variable by what one of it adds, and sum them."),
                Hint(f"Write: {move}", move=move),
            ]
        if gap.row is None:
            move = f"integer {', '.join(x for x in truth.variables if x in truth.integers)}"
        elif gap.ruling is ProgramRuling.TOO_STRONG:
            move = f"free {next(iter(gap.row.terms))}"
        else:
            move = _typed(gap.row)
        return [Hint(self.say(state, gap).message), Hint(f"Write: {move}", move=move)]

    def finished(self, state: ProgramDraft) -> Text | None:
        return "Your program says just what the story says." if state.complete else None

    def scene(self, state: ProgramDraft, room: Size, cursor: Target) -> Layout:
        def story(size: Size) -> Sequence[Line]:
            return (
                wrap(self.truth.story, size.width)
                if self.truth.story
                else program_lines(self.truth)
            )

        def own(size: Size) -> Picture:
            lines = [row for text in state.lines for row in wrap(text, size.width, 2)]
            return Picture(lines or [line(Span("Nothing yet.", "dim"))], row=len(lines))

        return beside(Pane("Story", story), Pane("Your program", own))

    def questions(self, state: ProgramDraft, target: Target) -> Sequence[Question]:
        if not state.aimed:
            return []
        own = replace(state.program, name=self.truth.name)
        return [
            Question("What is the optimum of my program so far?", lambda: optimality.optimum(own))
        ]


def _about(row: Row) -> str:
    unnamed = not row.label or row.label.rstrip("0123456789") == "c"
    return (
        f"a limit on {', '.join(list(row.terms)[:6])}" if unnamed else row.label.replace("_", " ")
    )


def _typed(row: Row) -> str:
    """Exactly, and whole."""
    terms = " ".join(
        f"{'-' if c < 0 else '+'} {'' if abs(c) == 1 else f'{_exact(abs(c))} '}{x}"
        for x, c in row.terms.items()
    )
    return f"{terms.removeprefix('+ ') or 0} {row.sense} {_exact(row.bound)}"


def _exact(value: Fraction) -> str:
    return writing.number(value) if value.denominator < writing.LONG else str(value)
