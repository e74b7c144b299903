"""A student's own work in Try, written out to keep or to hand in."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from tutor.draw.text import counted, plain, without_advice
from tutor.exports import worksheet
from tutor.exports.blocks import Block, picture
from tutor.exports.working import printed_board
from tutor.study.attempt import Attempt
from tutor.study.puzzle import Puzzle


def attempt_blocks(puzzle: Puzzle, attempt: Attempt[Any]) -> Iterator[Block]:
    """The puzzle, the moves as `tutor check` reads them, and the board that they lead to."""
    exercise, state = attempt.exercise, attempt.state
    yield Block(
        "heading", plain(f"{puzzle.topic.card.title}: {puzzle.name}, {exercise.title.lower()}")
    )
    yield picture(worksheet.drawn(puzzle))
    yield Block("subheading", "Moves")
    yield picture([plain(move) for move in attempt.moves])
    yield Block("subheading", "Result")
    yield picture(printed_board(lambda room: exercise.scene(state, room, None)))
    closing = without_advice(exercise.finished(state) or "Not finished.")
    tally = f"{counted(len(attempt.mistakes), 'mistake')}, {counted(attempt.hints_taken, 'hint')}"
    yield Block("paragraph", f"{closing} ({tally})")
