"""The deductions behind a grid's marks, as the steps of an argument."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from typing import Any

from engine.argument.steps import Among, Claim, Step, given, supposed
from engine.zebra.grid import Deduction, Mark
from engine.zebra.puzzle import Clue, Statement
from puzzles.zebra.writing import reading
from tutor.draw.text import Span, Target, Text, fill
from tutor.families.csp.arguing import setting
from tutor.study.arguments import argued, as_grounds, leap
from tutor.study.reasons import Answer, Told
from tutor.topics.zebra import wording
from tutor.topics.zebra.model import PuzzleModel, cell_target
from tutor.topics.zebra.scene import clue_target

Reasons = Mapping[Mark, Deduction]


def targets(marks: Sequence[Mark]) -> list[Target]:
    return [cell_target(mark.item, mark.house) for mark in marks]


def how_read(model: PuzzleModel, clue: int) -> Answer:
    """The answer that quotes a clue, and shows how it was understood."""
    text: Text = [
        f'Clue {model.number(clue)} says: "{model.csp.constraints[clue].label}" It was read as: ',
        Span(model.reading(clue), "accent"),
        f".{model.counting}",
    ]
    return Answer(text, marks=[clue_target(clue)])


def clue_step(model: PuzzleModel, clue: int) -> Step:
    constraint = model.csp.constraints[clue]
    text = f"Clue {model.number(clue)}: {constraint.label}"
    return given(
        constraint, Told(text, marks=[clue_target(clue)], more=partial(how_read, model, clue))
    )


class Reasoning:
    """Turns the deductions on one grid into an argument.

    Of one grid. Under a supposition, `outer` has the marks that were there before it.
    """

    def __init__(
        self,
        model: PuzzleModel,
        reasons: Reasons,
        outer: Reasoning | None = None,
        inherited: Collection[Mark] = (),
    ) -> None:
        self.model, self.reasons, self.outer, self.inherited = model, reasons, outer, inherited
        self._clues: dict[int, Step] = outer._clues if outer else {}
        self._steps: dict[Deduction, Step] = {}

    def answer(self, last: Step, lead: Text = "", **more: Any) -> Answer:
        choices = [self._claim(m) for m, step in self.reasons.items() if step.rule == "supposed"]
        return argued(last, setting(self.model)._replace(choices=choices), lead=lead, **more)

    def only(self, mark: Mark) -> Step:
        """The step that made the mark, for that mark alone."""
        return self.of_deduction(self.reasons[mark]._replace(marks=(mark,)))

    def of_mark(self, mark: Mark) -> Step:
        """The crosses that come with a tick need no step of their own."""
        if self.outer and mark in self.inherited:
            return self.outer.of_mark(mark)
        deduction = self.reasons[mark]
        if deduction.rule == "one-each":
            return self.of_mark(deduction.grounds[0])
        if deduction.rule == "leap":
            return self.of_deduction(deduction._replace(marks=(mark,)))
        return self.of_deduction(deduction)

    def of_deduction(self, deduction: Deduction) -> Step:
        if deduction not in self._steps:
            self._steps[deduction] = self._step(deduction)
        return self._steps[deduction]

    def _step(self, deduction: Deduction) -> Step:
        model, marks, told = self.model, deduction.marks, partial(self._told, deduction)
        claims = list(map(self._claim, marks))
        claim = claims[0] if len(claims) == 1 else claims or None
        if deduction.rule == "supposed":
            return supposed(claim, told)
        if deduction.rule == "leap":
            return worked_out(model, marks, self._clues).only(marks[0])
        if deduction.steps:
            scratch = model.reasoner.start()
            for inner in deduction.steps:
                scratch.apply(inner)
            inside = Reasoning(model, scratch.reasons, self, deduction.grounds)
            case, clash = (inside.of_deduction(deduction.steps[n]) for n in (0, -1))
            return Step(claim, [clash], told, closes=case)
        clues = [] if deduction.clue is None else [self.clue(deduction.clue)]
        return Step(claim, lambda: [*clues, *map(self.of_mark, deduction.grounds)], told)

    def clue(self, clue: int) -> Step:
        if clue not in self._clues:
            self._clues[clue] = clue_step(self.model, clue)
        return self._clues[clue]

    def _claim(self, mark: Mark) -> Claim:
        if isinstance(mark.house, int):
            return Among(mark.item, (mark.house,), mark.holds)
        return Clue(self.model.as_statement(mark))

    def _told(self, deduction: Deduction) -> Told:
        model = self.model
        plain = deduction.marks and deduction.rule != "supposed"
        statement = model.marked(deduction.marks) if plain else wording.outcome(model, deduction)
        lit = targets((*deduction.marks, *deduction.grounds))
        return Told(statement, wording.deduction(model, deduction), lit)


def worked_out(
    model: PuzzleModel, wanted: Collection[Mark], clues: dict[int, Step] | None = None
) -> Reasoning:
    """Solve as Watch does until the marks are made, or with none wanted, to the end."""
    grid = model.worked
    while not (wanted and all(mark in grid for mark in wanted)):
        if not (step := model.reasoner.next_step(grid)) or not step.marks:
            break
        grid.apply(step)
    reasoning = Reasoning(model, grid.reasons)
    reasoning._clues = {} if clues is None else clues
    return reasoning


def entailed(model: PuzzleModel, statement: Statement, core: Sequence[int], **more: Any) -> Answer:
    """For a statement that the core of clues gives, with none to spare."""
    said = Span(reading(statement, "goes"), "bold")
    marks = model.as_marks(statement)
    reasoning = worked_out(model, marks)
    more["premises"] = lambda: as_grounds(map(reasoning.clue, core))
    lead = fill("In every solution {}.", said)
    if len(marks) == 1:
        return reasoning.answer(reasoning.only(marks[0]), lead, **more)
    if marks := marks or _places(model, statement):
        told = Told(said, fill("Since {}, {}.", model.marked(marks), said), targets(marks))
        last = Step(Clue(statement), map(reasoning.of_mark, marks), told)
    else:
        last = Step(Clue(statement), map(reasoning.clue, core), leap(said, len(core), "clue"))
    return reasoning.answer(last, lead, **more)


def _places(model: PuzzleModel, statement: Statement) -> list[Mark]:
    """The ticks that place the statement's items, if the clues place them all."""
    grid, items = model.worked, set(statement.items)
    if not items <= grid.placed.keys():
        return []
    first = getattr(model.puzzle, "first", None)
    return [
        mark
        for mark in grid.reasons
        if mark.holds
        and (mark.house if first else mark.item) in items
        and first in (None, model.puzzle.category[mark.item])
    ]
