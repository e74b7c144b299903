"""Try: tick and cross the grid."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from engine.csp.problem import Assignment
from engine.csp.reasons import Claim
from engine.findings import Ruling
from engine.limits import Refused
from engine.zebra.grid import Deduction, Mark, Marks
from engine.zebra.judge import MarkFinding, Ticking, judge
from engine.zebra.supposing import clues_used
from puzzles.text.source import Row, quoted
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane, beside
from tutor.draw.text import Size, Target, Text, fill
from tutor.families.csp.model import variable_target
from tutor.study.exercise import Exercise, Hint, Said
from tutor.study.reasons import Answer, Question
from tutor.topics.zebra import why, wording
from tutor.topics.zebra.arguing import targets
from tutor.topics.zebra.model import Lighting, PuzzleModel, cell_target
from tutor.topics.zebra.scene import clash_pane, clue_target, clues_pane, pair_pane
from tutor.topics.zebra.view import ZebraState

_MISREADINGS: dict[Ruling, str] = {
    Ticking.REVERSED: "That takes the comparison the wrong way round.",
    Ticking.SWAPPED: "Left means a lower house number, and right a higher one.",
    Ticking.AS_DIRECTLY: "'Somewhere' need not be next door.",
    Ticking.ONE_SIDE: "That may be on either side.",
    Ticking.MISCOUNTED: "Two houses away leaves one house in between; three away leaves two.",
}


def _move(marks: Sequence[Mark]) -> str:
    """A tick, or the crosses of one item."""
    item, column, holds = marks[0]
    numbered = isinstance(column, str) and not item[0].isalpha() and len(marks) == 1
    sign = "=" if holds else "!="
    if numbered or any(mark.item != item for mark in marks):
        return f"{column} {sign} {', '.join(mark.item for mark in marks)}"
    return f"{item} {sign} {', '.join(str(mark.house) for mark in marks)}"


class Marking(Exercise[Marks]):
    """Try: tick and cross the grid. Any mark that follows is taken, on either kind of grid."""

    name = "grid"
    title = "tick and cross the grid"
    keys = (("←↑↓→", "point"), ("enter", "tick"), ("space", "cross"))

    def __init__(self, model: PuzzleModel) -> None:
        self.model, self.reasoner = model, model.reasoner
        self.example = _move([-self.start().undecided()[0]]) if model.puzzle.size > 1 else ""

    def start(self) -> Marks:
        grid: Marks = self.reasoner.start()
        return grid

    def take_over(self, watched: Any) -> Marks | None:
        return watched.settled.copy() if isinstance(watched, ZebraState) else None

    def task(self, state: Marks) -> Text:
        return "What else follows?" if state.reasons else self.model.instructions

    def aim(self, state: Marks) -> Target:
        cells = state.undecided()
        return cell_target(*cells[0][:2]) if cells else None

    def press(self, state: Marks, key: str, cursor: Target) -> str | None:
        match cursor:
            case ("value", str(item), column):
                if isinstance(column, int) and key.isdecimal() and int(key) in state.puzzle.houses:
                    return f"{item} = {key}"
                if key in ("enter", "y", "space", "n"):
                    return _move([Mark(item, column, key in ("enter", "y"))])
        return None

    def transcribe(self, rows: Sequence[Row]) -> Iterator[Row]:
        """A line may fill a house, as in `House 1: Ada, red, cat`."""
        for row in rows:
            if house := re.fullmatch(r"(?i)house (\d\d?) *: *(.+?)\.?", row.text):
                items = re.split(r" *[,;] *| and ", house[2])
                yield from (row._replace(text=f"{item} = {house[1]}") for item in items)
            else:
                yield row

    def read(self, state: Marks, line: WorkLine) -> list[Mark]:
        if marks := self.model.read_marks(line.text):
            return marks
        tick = self.start().undecided()[0]
        fix = f"Write '{_move([tick])}' to tick, or '{_move([-tick])}' to cross."
        raise Refused(f"{quoted(line.text)} is not a tick or a cross", fix)

    def judge(self, state: Marks, move: list[Mark]) -> MarkFinding:
        return judge(self.reasoner, state, move)

    def say(self, state: Marks, finding: MarkFinding) -> Said:
        model, lit = self.model, targets(finding.marks)
        if finding.ruling is Ticking.NO_SOLUTION:
            return Said(wording.clash(model, self.reasoner.clash))
        if finding.ruling in (Ticking.KNOWN, Ticking.ALREADY_MARKED):
            shown = finding.steps[-1].marks if finding.steps else finding.marks
            return Said(fill("The grid already shows that {}.", model.marked(shown)), lit)
        if finding.ruling is Ticking.FOLLOWS and len(finding.marks) > 1:
            return Said(fill("It does follow that {}.", model.marked(finding.marks)), lit)
        if finding.ruling is Ticking.FOLLOWS:
            return Said(self._because(finding.steps), lit)
        if finding.ruling is Ticking.LEAP:
            clues = self._clues_for(state, finding.marks[0])
            text = fill(
                "True, but it does not follow in one step yet: to show that {} takes {}. It "
                "is marked; try for smaller steps.",
                model.marked(finding.marks),
                wording.clue_numbers(model, clues) if clues else "several steps",
            )
            return Said(text, list(map(clue_target, clues)))
        if finding.steps:
            lit += targets(finding.steps[-1].grounds)
            lit += map(clue_target, clues_used(finding.steps))
            return Said(self._because(finding.steps), lit)
        if (clue := finding.misread) is None:
            return Said(self._truth(state, finding.marks[0]), lit)
        text = [model.cited(clue), " ", _MISREADINGS[finding.ruling], " "]
        return Said([text, self._truth(state, finding.marks[0], True)], [*lit, clue_target(clue)])

    def _because(self, steps: Sequence[Deduction]) -> Text:
        if len(steps) == 1:
            return wording.deduction(self.model, steps[0])
        clues = clues_used(steps)
        return fill(
            "{} and the grid, {}. So {}.",
            ["By ", wording.clue_numbers(self.model, clues)] if clues else "By elimination",
            self.model.marked([mark for step in steps[:-1] for mark in step.marks]),
            self.model.marked(steps[-1].marks),
        )

    def _truth(self, grid: Marks, mark: Mark, brief: bool = False) -> Text:
        model = self.model
        if not self.reasoner.follows(-mark):
            other = model.explainer.solution([-Claim(*mark)]) or {}
            return fill(
                "The clues do not settle that: there is a solution in which {}.",
                model.marked([model.tick_in(other, mark)]),
            )
        if brief:
            return fill("In fact {}.", model.marked([-mark]))
        clues = self._clues_for(grid, -mark)
        return fill(
            "That breaks no clue yet, but it does not follow, and it leads nowhere: from {}, {}.",
            wording.clue_numbers(model, clues) if clues else "the marks so far",
            model.marked([-mark]),
        )

    def _clues_for(self, grid: Marks, mark: Mark) -> list[int]:
        """Clues that give the mark from this grid, with none to spare."""
        conflict = self.model.explainer.conflict(
            [Claim(*known) for known in (-mark, *grid.reasons)]
        )
        return conflict.constraints if conflict else []

    def hints(self, state: Marks) -> Sequence[Hint]:
        model, step = self.model, self.reasoner.next_step(state)
        if step is None or not step.marks:
            return []
        where, question = model.nudge(step)
        lit = [variable_target(step.marks[0].item)]
        if step.clue is not None:
            where = fill("Look at clue {}.", model.number(step.clue))
            question, lit = [model.cited(step.clue), " ", question], [clue_target(step.clue)]
        elif step.rule == "refuted":
            where = fill(
                "No single clue gives more. Test a case for {}.", model.name(step.marks[0].item)
            )
            used = clues_used([step])
            through = wording.clue_numbers(model, used) if used else "the grid"
            question = fill(
                "Suppose that {}, and follow it through {}.",
                model.marked([-step.marks[0]]),
                through,
            )
        step = self._typable(step)
        return [
            Hint(where, lit),
            Hint(question, [*lit, *targets(step.grounds)]),
            Hint(wording.deduction(model, step), targets(step.marks), _move(step.marks)),
        ]

    @staticmethod
    def _typable(step: Deduction) -> Deduction:
        """One move names the crosses of one item."""
        first = step.marks[0]
        if all(first.house == mark.house for mark in step.marks):
            return step
        return step._replace(marks=tuple(m for m in step.marks if m.item == first.item))

    @cached_property
    def _pair(self) -> tuple[Assignment, Assignment]:
        first = self.model.explainer.solution() or {}
        return first, why.second_solution(self.model, first) or first

    def _exhausted(self, grid: Marks) -> bool:
        """Whether the grid is not full, and yet holds all that the clues can give."""
        if grid.full or self._pair[0] == self._pair[1]:
            return False
        return not any(self.reasoner.follows(x) for mark in grid.undecided() for x in (mark, -mark))

    def finished(self, state: Marks) -> Text | None:
        if self.reasoner.clash:
            return wording.clash(self.model, self.reasoner.clash)
        if self._exhausted(state):
            return ["Nothing more follows. ", wording.several(self.model, *self._pair)]
        return self.model.complete if state.full else None

    def scene(self, state: Marks, room: Size, cursor: Target) -> Layout:
        model = self.model
        lit: dict[Target, str] = {}
        about: dict[int, str] = {}
        match cursor:
            case ("value", str(item), column):
                lit = {variable_target(str(x)): "bold underline" for x in (item, column)}
                naming = (
                    n for n, c in enumerate(model.puzzle.clues) if {item, column} & {*c.scope}
                )
                about = {n: "bold" for n in naming if not self.reasoner.spent(state, n)}
        clues: Pane = (
            clash_pane(model, self.reasoner.clash)
            if self.reasoner.clash
            else clues_pane(model, state, about)
        )
        if not self.reasoner.clash and self._exhausted(state):
            return beside(pair_pane(model, *self._pair), clues.sized(max(28, room.width // 3)))
        return model.layout(state, Lighting(lit), clues, room)

    def invites(self, mistake: str) -> bool:
        return mistake != "misread-clue" or any(
            word in self.model.reading(clue)
            for clue in self.reasoner.scopes
            for word in ("left", "right", "next", "more", "after")
        )

    def counters(self, state: Marks) -> Sequence[str]:
        return [wording.progress(state)]

    def questions(self, state: Marks, target: Target) -> Sequence[Question]:
        return why.questions(self.model, state, target)

    def ask(self, state: Marks, fact: str) -> Answer | None:
        return why.on_the_grid(self.model, state, fact)
