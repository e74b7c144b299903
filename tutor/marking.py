"""Marking written work with the judges of Try."""

from __future__ import annotations

from typing import Any, NamedTuple

from engine.limits import Refused
from puzzles.source import Source, quoted
from tutor.draw.text import plain
from tutor.options import Option, flag
from tutor.study.attempt import Attempt
from tutor.study.exercise import Exercise
from tutor.study.puzzle import Puzzle

EXERCISE = Option("exercise", "Which of the topic's exercises the work is for.", "", str)
STRICT = flag("strict", "Mark a doubtful move, such as one that skips steps, as wrong.")


class Mark(NamedTuple):
    status: str  # correct, incomplete or wrong
    message: str
    line: int = 0
    mistake: str = ""
    slip: str = ""

    def as_json(self) -> dict[str, Any]:
        return {key: value for key, value in self._asdict().items() if value}


def exercise_to_mark(puzzle: Puzzle) -> Exercise[Any]:
    algorithm = puzzle.watched.name
    exercises = {
        e.name: e for e in puzzle.topic.exercises(puzzle.problem, algorithm, puzzle.settings)
    }
    name = puzzle.settings[EXERCISE] or next(iter(exercises))
    if name not in exercises:
        raise Refused(f"there is no exercise {quoted(name)}", f"There are {', '.join(exercises)}.")
    return exercises[name]


def mark(exercise: Exercise[Any], work: Source, strict: bool = False) -> Mark:
    attempt = Attempt(exercise)
    for row in work.rows():
        try:
            verdict = attempt.play(row.text.strip())
        except Refused as refusal:
            raise work.error(refusal.cause, refusal.fix, row.number) from None
        if verdict.grade == "wrong":
            return Mark("wrong", plain(verdict.message), row.number, verdict.mistake, verdict.slip)
        if strict and verdict.grade == "doubtful":
            mistake, slip = verdict.mistake or "doubtful", verdict.slip or "doubtful"
            return Mark("wrong", plain(verdict.message), row.number, mistake, slip)
    closing = exercise.finished(attempt.state)
    if closing is None and not attempt.moves:
        return Mark("incomplete", "There are no moves in it.")
    if closing is None:
        return Mark("incomplete", "Every line is right, but the work is not finished.")
    return Mark("correct", plain(closing))
