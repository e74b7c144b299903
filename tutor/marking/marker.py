"""Marking written work with the judges of Try."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import Any

from engine.limits import Limit, Refused, Stopped, limited
from puzzles.text.source import InputError, Row, Source, quoted
from puzzles.work.class_list import student_key
from puzzles.work.html import handed_in
from puzzles.work.submissions import is_heading
from tutor.draw.text import listing, plain
from tutor.marking.marks import Mark
from tutor.marking.script import Script
from tutor.registry.options import ALGORITHM, Option, flag
from tutor.study.exercise import Exercise
from tutor.study.puzzle import Puzzle

EXERCISE = Option("exercise", "Which of the topic's exercises the work is for.", "", str)
STRICT = flag("strict", "Mark a doubtful move, such as one that skips steps, as wrong.")
SECOND_LOOK = 2  # seconds spent on whether failed work fits other options
HEADING = 6  # lines, within which a title, a name and the task may stand
# So much space means no more than two spaces do, and slows the readers' patterns.
_PADDING = re.compile(r" [^\S\n]{30,}|\t{100,}")


def exercise_to_mark(puzzle: Puzzle) -> Exercise[Any]:
    exercises = {one.name: one for one in puzzle.exercises(puzzle.watched.name)}
    name = puzzle.settings[EXERCISE] or next(iter(exercises))
    if name not in exercises:
        raise Refused(f"there is no exercise {quoted(name)}", f"There are {', '.join(exercises)}.")
    return exercises[name]


class Marker:
    """Marks any number of answers to one puzzle."""

    def __init__(self, puzzle: Puzzle) -> None:
        self.puzzle, self.exercise = puzzle, exercise_to_mark(puzzle)
        self.vocabulary = puzzle.vocabulary

    def mark(self, work: Source, student: str = "", *, leniently: bool = False) -> Mark:
        """The message also says what a teacher may want to judge: doubts, and words passed over.

        A line that is no move is refused; `leniently`, it costs a step and the rest earn theirs.
        """
        work = handed_in(work)
        puzzle, rows = self.puzzle, self._moves(work, student)
        script = Script(puzzle, self.exercise, work, lambda: self.status, puzzle.settings[STRICT])
        for row in rows:
            try:
                script.take(row, row.number == rows[-1].number)
            except InputError as fault:
                if not leniently:
                    raise
                script.unreadable(row, fault)
        mark = script.close()
        notes, doubts = [mark.message], [one for one in mark.lines if one.verdict == "doubtful"]
        if doubts and mark.status != "wrong":
            more = f" ({len(doubts) - 1} more)" if doubts[1:] else ""
            notes.append(f"Doubtful{more}: line {doubts[0].line}: {doubts[0].message}")
        if script.skipped:
            words = listing((quoted(text, 30) for text in script.skipped), most=4)
            notes.append(f"Passed over: {plain(words)}.")
        last = rows[-1].text if rows and puzzle.topic.decides else ""
        closing = last if last in script.skipped and len(last.split()) > 2 else ""
        return mark._replace(message=" ".join(notes), closing_words=closing)

    def alternatives(self, work: Source) -> list[tuple[str, Mark]]:
        """For a choice that was left to the default: the other options that can read the work."""
        puzzle, options, found = self.puzzle, [], []
        if EXERCISE not in puzzle.settings:
            options += [(EXERCISE, one.name) for one in puzzle.exercises(puzzle.watched.name)[1:]]
        elif ALGORITHM not in puzzle.settings:
            options += [(ALGORITHM, name) for name in self.exercise.variants]
        with suppress(Stopped), limited(Limit(SECOND_LOOK)):
            for option, value in options:
                with suppress(Refused):
                    other = replace(puzzle, settings=puzzle.settings | {option.name: value})
                    if (mark := Marker(other).mark(work)).lines:
                        found.append((f"--{option.name} {value}", mark))
        return found

    def _moves(self, work: Source, student: str) -> list[Row]:
        rows = [row._replace(text=_PADDING.sub("  ", row.text.strip())) for row in work.rows()]
        dashed = [row for row in rows if row.text.startswith("- ")]
        if len(dashed) > 1 and all(r in dashed or self.vocabulary.is_foreign(r.text) for r in rows):
            bullets = self.vocabulary.names and not any(
                self.vocabulary.is_foreign(r.text) for r in dashed
            )
            rows = [r._replace(text=r.text.removeprefix("- ")) if bullets else r for r in rows]
        own = set(student_key(student).split("-"))

        def heads(text: str) -> bool:
            signed = (
                text.isalpha() and student_key(text) in own and self.vocabulary.is_foreign(text)
            )
            return signed or is_heading(text) or text.startswith(f"{self.puzzle.topic.card.title}:")

        rows = [row for row in rows[:HEADING] if not heads(row.text)] + rows[HEADING:]
        try:
            return list(self.exercise.transcribe(rows))
        except InputError as fault:
            raise work.error(fault.cause, fault.fix, fault.line) from None

    @cached_property
    def status(self) -> str:
        return self.puzzle.answer().status
