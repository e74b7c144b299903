"""Why a mark is on the grid, and why a fact holds in every solution."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from engine.csp.problem import Assignment
from engine.csp.reasons import Claim
from engine.zebra.grid import Deduction, Mark, Marks
from engine.zebra.puzzle import Clue, Statement, negation
from puzzles.zebra.writing import reading
from tutor.draw.layout import Pane
from tutor.draw.text import Span, Target, Text, fill
from tutor.families.csp import arguing
from tutor.study.arguments import as_grounds
from tutor.study.reasons import Answer, Question
from tutor.topics.zebra import wording
from tutor.topics.zebra.arguing import Reasoning, Reasons, clue_step, entailed, how_read
from tutor.topics.zebra.model import PuzzleModel
from tutor.topics.zebra.scene import pair_pane

_WHOLE = ("none", "no solution", "unsatisfiable", "unique")  # facts about the puzzle itself


def questions(model: PuzzleModel, grid: Marks, target: Target) -> list[Question]:
    match target:
        case ("clue", int(clue)):
            return [
                Question(f"How was clue {model.number(clue)} read?", partial(how_read, model, clue))
            ]
        case ("value", str(item), house):
            tick = Mark(item, house)
            if known := [mark for mark in (tick, -tick) if mark in grid]:
                return [about_mark(model, grid.reasons.copy(), known[0])]
            return [Question(model.about(tick, False), partial(_can_be, model, tick))]
        case None:
            return [Question("Is there just one solution?", partial(why_solvable, model))]
    return []


def about_mark(model: PuzzleModel, reasons: Reasons, mark: Mark) -> Question:
    return Question(model.about(mark, True), partial(why_marked, model, reasons, mark))


def why_marked(model: PuzzleModel, reasons: Reasons, mark: Mark) -> Answer:
    reasoning = Reasoning(model, reasons)
    return reasoning.answer(reasoning.only(mark))


def why_step(model: PuzzleModel, reasons: Reasons, step: Deduction) -> Answer:
    reasoning = Reasoning(model, reasons)
    return reasoning.answer(reasoning.of_deduction(step))


def houses_pane(model: PuzzleModel, solution: Assignment, lit: Sequence[str] = ()) -> Pane:
    return Pane("A solution", partial(model.draw_answer, solution, lit))


def second_solution(model: PuzzleModel, first: Assignment) -> Assignment | None:
    found = (model.explainer.solution([Claim(x, house, False)]) for x, house in first.items())
    return next(filter(None, found), None)


def why_solvable(model: PuzzleModel) -> Answer:
    if clash := model.explainer.conflict():
        clues = clash.constraints
        data = {"status": "unsatisfiable", "clues": [int(model.number(clue)) for clue in clues]}
        last = arguing.argue(model, clues, None, "a contradiction")
        listed = partial(as_grounds, [clue_step(model, clue) for clue in clues])
        return arguing.answer(model, last, wording.clash(model, clues), data=data, premises=listed)
    first = model.explainer.solution() or {}
    second = second_solution(model, first)
    found = {"status": "solved", "solution": model.solution_json(first), "unique": second is None}
    if second is None:
        return Answer("The clues allow exactly one solution.", data=found)
    return Answer(
        wording.several(model, first, second), picture=pair_pane(model, first, second), data=found
    )


def read_statement(model: PuzzleModel, text: str) -> Statement:
    marks = model.read_marks(text)
    return model.as_statement(marks[0]) if len(marks) == 1 else model.read_statement(text)


def on_the_grid(model: PuzzleModel, grid: Marks, fact: str) -> Answer | None:
    """How a typed fact came to be marked, if it has been."""
    if fact.strip().lower() in _WHOLE:
        return None
    marks = model.read_marks(fact)
    if len(marks) == 1 and marks[0] in grid:
        return why_marked(model, grid.reasons.copy(), marks[0])
    return None


def why_fact(model: PuzzleModel, fact: str) -> Answer:
    if fact.strip().lower() in _WHOLE:
        return why_solvable(model)
    return why_statement(model, read_statement(model, fact))


def why_statement(model: PuzzleModel, statement: Statement) -> Answer:
    if model.explainer.solution() is None:
        return why_solvable(model)
    csp, said = model.csp, Span(reading(statement, "goes"), "bold")
    denied = replace(csp, constraints=(*csp.constraints, Clue(negation(statement))))
    explainer = model.reasoner.explain(denied, [*model.puzzle.rules, len(csp.constraints)])
    if conflict := explainer.conflict():
        numbers = [int(model.number(clue)) for clue in conflict.constraints]
        data = {"status": "entailed", "clues": numbers}
        return entailed(model, statement, conflict.constraints, data=data)
    solution, items = explainer.solution() or {}, list(dict.fromkeys(statement.items))
    return Answer(
        fill(
            "It does not follow that {}: in this solution {}.",
            said,
            model.witness(solution, statement),
        ),
        picture=houses_pane(model, solution, items),
        data={"status": "not-entailed", "solution": model.solution_json(solution)},
    )


def _can_be(model: PuzzleModel, tick: Mark) -> Answer:
    if solution := model.explainer.solution([Claim(*tick)]):
        if model.reasoner.follows(tick):
            answer = why_statement(model, model.as_statement(tick))
            return replace(answer, text=["Yes. ", answer.text])
        text: Text = ["Yes, as in this solution, though the clues do not settle it."]
        return Answer(text, picture=houses_pane(model, solution, [tick.item]))
    answer = why_statement(model, model.as_statement(-tick))
    return replace(answer, text=["No. ", answer.text])
