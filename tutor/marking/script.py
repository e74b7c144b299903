"""One student's work, taken a line at a time. Marking goes on past a wrong line."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from engine.limits import Refused
from puzzles.text.source import InputError, Row, Source
from puzzles.work.submissions import conclusion, is_instruction, properties
from tutor.draw.text import counted, without_advice
from tutor.marking.marks import LineMark, Mark
from tutor.study.attempt import after, play_line
from tutor.study.exercise import Exercise, Verdict
from tutor.study.puzzle import Puzzle

_CORRECTIONS = {  # by what was claimed and what is so
    ("entailed", "not-entailed"): "The query is not entailed.",
    ("not-entailed", "entailed"): "The query is entailed.",
    ("solved", "unsatisfiable"): "There is no solution.",
    ("unsatisfiable", "solved"): "There is a solution.",
}
_EXAMPLES = {"solved": "model", "not-entailed": "counterexample"}
_PROPERTIES = {"valid": "valid", "contingent": "contingent", "contradictory": "a contradiction"}
_NUMBERING = re.compile(r"^\(?\d+[.)]\s+|\s+")
MAX_WRONG = 40  # lines, after which the rest are not judged


class Script:
    """Plays a student's lines through an exercise, and keeps the mark for each.

    `status` gives the puzzle's own answer, which is found only if a line speaks of it.
    """

    def __init__(
        self,
        puzzle: Puzzle,
        exercise: Exercise[Any],
        work: Source,
        status: Callable[[], str],
        strict: bool,
    ) -> None:
        self.puzzle, self.exercise, self.work, self.status = puzzle, exercise, work, status
        self.vocabulary, self.strict = puzzle.vocabulary, strict
        self.state = self._sound = exercise.start()  # with the wrong lines, and before the last
        self.lines: list[LineMark] = []
        self.wrong: list[LineMark] = []
        self.skipped: list[str] = []
        self._given = {"".join(row.text.split()) for row in puzzle.source.rows()}
        self._owed = 0.0  # the worth of wrong lines that were not let stand
        self._in_prose = False  # the work is finished, and is now being talked about
        self._made: set[str] = set()
        self._repeated = 0.0  # earned by lines that were written before
        self._unread: list[InputError] = []

    def take(self, row: Row, last: bool) -> None:
        if len(self.wrong) >= MAX_WRONG:
            return
        claimed = self._claim(row.text)
        if self._in_prose and not claimed:
            # An exercise may have added a closing move of its own, which the student never wrote.
            self.skipped += [row.text] if not last or row.text in self.work.text else []
            return
        if claimed and self._false_example(row, claimed):
            return
        short = len(row.text.split()) <= 3 and self.vocabulary.is_foreign(row.text)
        if short and (self._classifies(row) or claimed):
            self._conclude(row, claimed, last)
            return
        try:
            verdicts = self._played(row.text)
        except Refused as refusal:
            closes = last or self.exercise.finished(self.state) is not None
            opens = not self.lines and not is_instruction(row.text)
            if self._classifies(row) or (claimed and (closes or opens)):
                self._conclude(row, claimed, last)
            else:
                self._pass_over(row, refusal)
            return
        for verdict in verdicts:
            self._accept(verdict, row.number)
        if (move := _NUMBERING.sub("", row.text)) in self._made and self.lines:
            self._repeated += self.lines[-1].earned
        self._made.add(move)

    def close(self) -> Mark:
        if self._unread and not self.lines:
            raise self._unread[0]
        closing, left = self.exercise.finished(self.state), 0.0
        if closing is None and any(line.earned for line in self.lines):
            with suppress(Refused):
                left = self.exercise.remaining(self.state) - self._owed
            left = max(left, 0 if self.wrong else 1)
        lacking = "" if closing is None else self.exercise.shortfall(self.state)
        earned, worth = (
            sum(getattr(line, key) for line in self.lines) for key in ("earned", "worth")
        )
        padding = self._padding(earned, closing is not None)
        earned, worth = earned - padding, worth - padding
        worth += left + bool(lacking and earned == worth)
        score = earned / worth if worth else float(closing is not None)
        score = round(min(score, self.exercise.ceiling(self.state)), 3)
        if self.wrong:
            line, _, message, mistake, slip, _, _, more = self.wrong[0]
            return Mark("wrong", message, line, mistake, slip, min(score, 0.99), self.lines, more)
        if closing is not None and not lacking:
            return Mark("correct", without_advice(closing), score=score, lines=self.lines)
        if closing is None:
            unfinished = "Every line is right, but the work is not finished."
            lacking = f"{unfinished} {self.exercise.missing(self.state)}".strip()
        message = lacking if self.lines or closing is not None else "There are no moves in it."
        return Mark("incomplete", message, score=min(score, 0.99), lines=self.lines)

    def _padding(self, earned: float, finished: bool) -> float:
        """What repeated lines earned beyond the progress made. A search may rightly repeat one."""
        if not self._repeated or (finished and not self.wrong):
            return 0
        with suppress(Refused):
            left = 0 if finished else self.exercise.remaining(self.state)
            progress = self.exercise.remaining(self.exercise.start()) - left
            return min(self._repeated, max(0, earned - progress))
        return 0

    def unreadable(self, row: Row, fault: InputError) -> None:
        message = f"This line could not be read: {fault.cause}. {fault.fix}".strip()
        self._owed += 1
        self._add(LineMark(row.number, "wrong", message, "unreadable", "unreadable", worth=1))

    def _played(self, text: str) -> list[Verdict[Any]]:
        """A dash may be a bullet, and a line after a wrong one may be its correction."""
        texts = [text, text[2:].lstrip()] if text[:2] == "- " else [text]
        states = [self.state] if self._sound is self.state else [self.state, self._sound]
        tried, refusals = [], []
        for state, one in ((state, one) for state in states for one in texts):
            try:
                tried.append(found := play_line(self.exercise, self.vocabulary, state, one))
            except Refused as refusal:
                refusals.append(refusal)
                continue
            if all(verdict.grade != "wrong" for verdict in found[1]):
                tried, self.state = [found], state
                break
        if not tried:
            raise refusals[0]
        if tried[0][0].rest:
            self.skipped.append(tried[0][0].rest)
        return tried[0][1]

    def _accept(self, verdict: Verdict[Any], number: int) -> None:
        data, grade = verdict.finding.data, verdict.grade
        mistake, slip = verdict.mistake, verdict.slip
        if grade == "doubtful" and self.strict:
            grade, mistake, slip = "wrong", mistake or "doubtful", slip or "doubtful"
        steps = data.get("steps", grade != "note")
        steps = (steps or 1) if grade == "wrong" else steps
        earned = steps * data.get("credit", 0 if grade == "wrong" else 1)
        worth, message = steps + data.get("skipped", 0), without_advice(verdict.message)
        more = {"solution": data["solution"]} if "solution" in data else {}
        line = data.get("line", number)
        self._add(LineMark(line, grade, message, mistake, slip, earned, worth, more))
        before, self.state = self.state, after(self.state, verdict)
        self._sound = before if verdict.grade == "wrong" else self.state
        if grade == "wrong" and self.state is before:
            self._owed += steps

    def _add(self, mark: LineMark) -> None:
        """A line of several moves gets the worst of their verdicts."""
        if mark.verdict == "wrong":
            self.wrong.append(mark)
        if self.lines and self.lines[-1].line == mark.line:
            old, order = self.lines.pop(), ("unread", "note", "right", "doubtful", "wrong")
            worse = max(old, mark, key=lambda one: order.index(one.verdict))
            mark = worse._replace(earned=old.earned + mark.earned, worth=old.worth + mark.worth)
        self.lines.append(mark)

    def _deny(self, row: Row, message: str, slip: str) -> None:
        """A false verdict costs a quarter of the work so far."""
        worth = max(1, sum(line.worth for line in self.lines) / 3)
        self._add(LineMark(row.number, "wrong", message, "conclusion", slip, worth=worth))

    def _claim(self, text: str) -> str | None:
        """The status that the line claims, if it answers this puzzle's question."""
        claimed = conclusion(text) if self.puzzle.topic.decides else None
        answers = claimed and (claimed == self.status() or (claimed, self.status()) in _CORRECTIONS)
        return claimed if answers else None

    def _classifies(self, row: Row) -> bool:
        """Whether the line says that the problem is valid, or the like. That is checked."""
        puzzle, judged = self.puzzle, False
        for name, said in properties(row.text).items():
            if (true := puzzle.topic.property_of(puzzle.problem, name, puzzle.settings)) is None:
                continue
            judged = True
            if said == true:
                self._add(LineMark(row.number, "right", "That is so."))
            elif name == "count":
                noun = "solution" if "solution" in row.text.lower() else "model"
                self._deny(row, f"It has {counted(true, noun)}.", "wrong-count")
            else:
                what = _PROPERTIES[name] if true else f"not {_PROPERTIES[name]}"
                self._deny(row, f"It is {what}.", "wrong-conclusion")
        return judged

    def _conclude(self, row: Row, claimed: str | None, last: bool) -> None:
        """A conclusion is also a move, in an exercise that can be ended by one."""
        correction = _CORRECTIONS.get((claimed or "", self.status()))
        ended = not claimed or self.exercise.finished(self.state) is not None
        for move in () if ended else (row.text, "none"):
            with suppress(Refused):
                verdict = self.exercise.play(self.state, move)
                named = last and move is row.text and verdict.mistake == "conclusion"
                if named or (verdict.grade == "right" and not correction):
                    self._accept(verdict, row.number)
                    return
        if correction is not None:
            self._deny(row, correction, "wrong-conclusion")

    def _false_example(self, row: Row, claimed: str) -> bool:
        values = self.vocabulary.truth_values(row.text)
        shows = values and claimed == self.status() and claimed in _EXAMPLES
        if not shows or self.puzzle.topic.admits(self.puzzle.problem, values):
            return False
        message = f"The conclusion is right, but no {_EXAMPLES[claimed]} has those values."
        self._deny(row, message, "wrong-example")
        return True

    def _pass_over(self, row: Row, refusal: Refused) -> None:
        if "".join(row.text.split()) in self._given:
            return
        self._unread.append(self.work.error(refusal.cause, refusal.fix, row.number))
        if self.vocabulary.is_remark(row.text, heading=not self.lines):
            self.skipped.append(row.text)
        elif self.lines and self.exercise.finished(self.state) is not None:
            self.skipped.append(row.text)
            self._in_prose = True
        elif self.wrong:  # it may make no sense only because of the slip
            self._add(LineMark(row.number, "unread", str(refusal)))
        else:
            raise self._unread[-1] from None
