"""Marking written work with the judges of Try."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NamedTuple

from engine.events import Run
from engine.limits import Refused
from puzzles.class_list import student_key
from puzzles.source import InputError, Row, Source, quoted
from puzzles.submissions import Vocabulary, conclusion, restates_task
from tutor.draw.text import listing, plain
from tutor.options import Option, flag
from tutor.study.exercise import Exercise, Verdict
from tutor.study.puzzle import Puzzle

EXERCISE = Option("exercise", "Which of the topic's exercises the work is for.", "", str)
STRICT = flag("strict", "Mark a doubtful move, such as one that skips steps, as wrong.")
HEADING = 4  # lines, within which the task may be copied out
_CORRECTIONS = {  # by what was claimed and what is so
    ("entailed", "not-entailed"): "The query is not entailed.",
    ("not-entailed", "entailed"): "The query is entailed.",
    ("solved", "unsatisfiable"): "There is no solution.",
    ("unsatisfiable", "solved"): "There is a solution.",
}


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


class Marker:
    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle, self.exercise = puzzle, exercise_to_mark(puzzle)
        self.vocabulary = Vocabulary(frozenset(puzzle.topic.names(puzzle.problem)))

    def mark(self, work: Source, student: str = "") -> Mark:
        """Words that are passed over are quoted, so that a teacher can see what was not judged."""
        skipped: list[str] = []
        mark = self._judged(work, self._moves(work, student), skipped)
        if not skipped:
            return mark
        remarks = plain(listing((quoted(text, 30) for text in skipped), most=4))
        return mark._replace(message=f"{mark.message} Passed over: {remarks}.")

    def _moves(self, work: Source, student: str) -> list[Row]:
        rows = [row._replace(text=row.text.strip()) for row in work.rows()]
        if rows and student_key(rows[0].text[:200]) in student_key(student).split("-"):
            signed = rows[0].text.isalpha() and self.vocabulary.is_foreign(rows[0].text)
            rows = rows[signed:]
        rows = [row for row in rows[:HEADING] if not restates_task(row.text)] + rows[HEADING:]
        try:
            return list(self.exercise.transcribe(rows))
        except InputError as fault:
            raise work.error(fault.cause, fault.fix, fault.line) from None

    def _judged(self, work: Source, rows: list[Row], skipped: list[str]) -> Mark:
        exercise, begun = self.exercise, False
        state, unread = exercise.start(), list[InputError]()
        for row in rows:
            try:
                verdicts = self._played(state, row.text, skipped)
            except Refused as refusal:
                closes = row is rows[-1] or exercise.finished(state) is not None
                claimed = conclusion(row.text) if closes or not begun else None
                if closes and claimed and (correction := _CORRECTIONS.get((claimed, self._status))):
                    return Mark("wrong", correction, row.number, "conclusion", "wrong-conclusion")
                if (claimed and claimed == self._status) or _squeezed(row) in self._given:
                    continue
                unread.append(work.error(refusal.cause, refusal.fix, row.number))
                if not self.vocabulary.is_remark(row.text, heading=not begun):
                    raise unread[-1] from None
                skipped.append(row.text)
                continue
            begun = True
            for verdict in verdicts:
                if fault := self._fault(verdict, row.number):
                    return fault
                state = state if verdict.state is None else verdict.state
        if unread and not begun:
            raise unread[0]
        if (closing := exercise.finished(state)) is not None:
            return Mark("correct", plain(closing))
        if not begun:
            return Mark("incomplete", "There are no moves in it.")
        return Mark("incomplete", "Every line is right, but the work is not finished.")

    def _played(self, state: Any, text: str, skipped: list[str]) -> list[Verdict[Any]]:
        """By the first reading that the exercise understands."""
        refusals = []
        for moves, rest in self.vocabulary.readings(text):
            verdicts, reached = list[Verdict[Any]](), state
            try:
                for move in moves:
                    verdicts.append(verdict := self.exercise.play(reached, move))
                    reached = reached if verdict.state is None else verdict.state
            except Refused as refusal:
                refusals.append(refusal)
                continue
            # Words can happen to form a sentence of logic, as "Tom and Eva" does.
            worded = refusals or self.vocabulary.is_remark(text, heading=False)
            if worded and verdict.slip == "unknown-symbol" and self.vocabulary.is_foreign(move):
                refusals.append(Refused(f"{quoted(text)} has none of the puzzle's symbols"))
                continue
            skipped += [rest] * bool(rest)
            return verdicts
        raise refusals[0]

    def _fault(self, verdict: Verdict[Any], line: int) -> Mark | None:
        if verdict.grade == "wrong":
            return Mark("wrong", plain(verdict.message), line, verdict.mistake, verdict.slip)
        if verdict.grade == "doubtful" and self.puzzle.settings[STRICT]:
            mistake, slip = verdict.mistake or "doubtful", verdict.slip or "doubtful"
            return Mark("wrong", plain(verdict.message), line, mistake, slip)
        return None

    @cached_property
    def _given(self) -> set[str]:
        return set(map(_squeezed, self.puzzle.source.rows()))

    @cached_property
    def _status(self) -> str:
        topic, puzzle = self.puzzle.topic, self.puzzle
        return topic.solve(puzzle.problem, topic.algorithms[0].name, puzzle.settings, Run()).status


def _squeezed(row: Row) -> str:
    return "".join(row.text.split())
