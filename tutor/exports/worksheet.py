"""A different puzzle for each student, and the answer key."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random
from typing import Any

from engine.limits import Refused
from puzzles.text.source import Source
from puzzles.work.class_list import student_key
from tutor.draw.glyphs import on_paper
from tutor.draw.text import Size, plain, wrap
from tutor.exports.blocks import Block, picture
from tutor.marking.marker import EXERCISE, exercise_to_mark
from tutor.registry.options import ALGORITHM, SEED, Settings
from tutor.registry.topic import Topic
from tutor.study.attempt import Attempt
from tutor.study.puzzle import Puzzle

TRIES = 60  # for a puzzle that nobody else has
MAX_MOVES = 3_000
PAGE = Size(76, 22)


def variants(
    topic: Topic[Any], settings: Settings, students: Sequence[str], solving: Settings
) -> list[Puzzle]:
    """Seeded by name, so that adding a student to the end changes nobody else's puzzle."""
    puzzles: dict[str, Puzzle] = {}
    for student in students:
        random = Random(f"{settings[SEED]} {student_key(student)}")
        for _ in range(TRIES):
            source = Source(topic.generate_for_paper(settings, random), student)
            if (content := "\n".join(row.text for row in source.rows())) not in puzzles:
                puzzles[content] = Puzzle.read(topic, source, solving)
                break
        else:
            cause = f"only {len(puzzles)} different puzzles of this sort were found"
            fix = (
                "Ask for fewer students. With most kinds a larger --size or --difficulty has more."
            )
            raise Refused(cause, fix)
    return list(puzzles.values())


def worksheet(puzzles: Sequence[Puzzle]) -> Iterator[Block]:
    """A page for each student, under their name."""
    for puzzle in puzzles:
        yield Block("heading", plain(f"{puzzle.topic.card.title}: {puzzle.source.name}"))
        yield from question(puzzle)


def question(puzzle: Puzzle) -> Iterator[Block]:
    """The task and the puzzle, with nothing that gives the answer away."""
    yield Block("paragraph", task(puzzle))
    yield picture(drawn(puzzle), "board")


def task(puzzle: Puzzle) -> str:
    """What to do, and how to write it for `check`."""
    exercise, topic = exercise_to_mark(puzzle), puzzle.topic
    usual = topic.exercises(puzzle.problem, topic.instructive_for(puzzle.problem), Settings())[0]
    if exercise.name == usual.name and topic.assignment != topic.setting:
        return topic.assignment
    return (
        exercise.instructions()
        if puzzle.story
        else f"{topic.setting} {exercise.instructions()}".strip()
    )


def answer_key(puzzles: Sequence[Puzzle]) -> Iterator[Block]:
    yield Block("heading", "Answer key")
    for puzzle in puzzles:
        yield Block("subheading", plain(puzzle.source.name))
        yield from answer(puzzle)


def answer(puzzle: Puzzle) -> Iterator[Block]:
    """The solution, and the moves too where it is the working that is marked."""
    with on_paper():
        rows = [plain(row) for row in puzzle.answer().draw()]
    yield picture(rows)
    chosen = EXERCISE in puzzle.settings or ALGORITHM in puzzle.settings or puzzle.story
    if (puzzle.topic.worked_key or chosen) and (moves := list(worked(puzzle))):
        yield Block("paragraph", "One way to work it:")
        yield picture(moves)


def worked(puzzle: Puzzle) -> Iterator[str]:
    """The moves that the hints lead along."""
    attempt = Attempt(exercise_to_mark(puzzle))
    while not attempt.finished and (move := attempt.exercise.hints(attempt.state)[-1].move):
        if len(attempt.moves) >= MAX_MOVES:
            cause = (
                f"working {puzzle.source.name} by hand takes over the limit of {MAX_MOVES:,} moves"
            )
            raise Refused(cause, "Set a smaller puzzle, or a stronger algorithm.")
        attempt.play(move)
        yield move


def drawn(puzzle: Puzzle) -> list[str]:
    """The puzzle as a student is handed it. A story is shown without its model."""
    if puzzle.story:
        return [plain(row) for row in wrap(puzzle.story, PAGE.width)]
    with on_paper():
        return [plain(row) for row in puzzle.topic.handout(puzzle.problem, puzzle.source, PAGE)]
