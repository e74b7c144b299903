"""Deductions in words."""

from __future__ import annotations

from collections.abc import Sequence

from engine.csp.problem import Assignment
from engine.zebra.grid import Deduction, Marks
from engine.zebra.grids.puzzle import LogicGrid
from tutor.draw.text import Text, fill, listing, wrap
from tutor.topics.zebra.model import PuzzleModel

ROOM = 66  # cells of a line of the message box, less some for what is supposed


def clue_numbers(model: PuzzleModel, clues: Sequence[int]) -> Text:
    if len(clues) > 12:
        return f"{len(clues)} of the clues"
    return ["clue " if len(clues) == 1 else "clues ", listing(map(model.number, clues), most=12)]


def deduction(model: PuzzleModel, step: Deduction) -> Text:
    marks, grounds = step.marks, step.grounds
    result = model.marked(marks, True)
    if step.clue is not None:
        if step.rule == "broken-clue":
            use = (
                fill("But {}, so the clue cannot hold.", model.marked(grounds))
                if grounds
                else "That can never hold."
            )
        else:
            use = (
                fill("Since {}, {}.", model.marked(grounds), result)
                if grounds
                else model.by_clue_alone(step)
            )
        if len(wrap(whole := [model.cited(step.clue), " ", use], ROOM)) <= 3:
            return whole
        return fill("See clue {}. {}", model.number(step.clue), use)
    if step.rule == "supposed":
        return fill("Suppose that {}.", model.marked(marks))
    if step.rule == "refuted":
        return fill(
            "Supposing that {} leads to a contradiction, so {}.", model.marked([-marks[0]]), result
        )
    return model.by_rules(step)


def outcome(model: PuzzleModel, step: Deduction) -> Text:
    """What a step of a refutation comes to, in a few words."""
    if step.rule == "supposed":
        return ["Suppose: ", model.marked(step.marks)]
    if step.marks:
        by = "" if step.clue is None else f" (clue {model.number(step.clue)})"
        return ["Then ", model.marked(step.marks), by]
    if step.clue is not None:
        return f"But then clue {model.number(step.clue)} cannot hold"
    return model.dead_end(step)


def several(model: PuzzleModel, first: Assignment, second: Assignment) -> Text:
    """The sentence that says where two solutions differ."""
    differing = listing((model.name(x) for x in first if first[x] != second[x]), most=8)
    return fill("The clues allow several solutions. These two differ in {}.", differing)


def clash(model: PuzzleModel, clues: Sequence[int]) -> Text:
    """The sentence that names the clues which cannot all hold."""
    if len(clues) == 1:
        return fill("There is no solution: {} can never hold.", clue_numbers(model, clues))
    return fill(
        "There is no solution: {} cannot all hold, though they can if any one of them is dropped.",
        clue_numbers(model, clues),
    )


def progress(grid: Marks) -> str:
    """A logic grid's first category is in place from the start."""
    given = grid.puzzle.size if isinstance(grid.puzzle, LogicGrid) else 0
    return f"{len(grid.placed) - given} of {len(grid.puzzle.category) - given} placed"
