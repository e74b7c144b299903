"""The part of a lesson in which the student works a problem."""

from __future__ import annotations

from collections.abc import Sequence

from engine.limits import Refused
from puzzles.library.lessons import Part
from tutor.course.modes import Interlude
from tutor.course.prose import inline
from tutor.draw.text import Text, counted, styled
from tutor.pages.lesson_parts import ONWARD, SessionPart
from tutor.pages.page import Close, Request
from tutor.study.saving import Saver
from tutor.study.session import Session

MOVES_A_SLIP, MOST_SLIPS = 3, 2  # more than this, and the moves may have been found by guessing


class PracticePart(SessionPart):
    """A part of a lesson in which the student works a problem.

    A `test` counts only if it is done unaided. Any other is a warm-up, where hints are free.
    """

    def __init__(
        self, title: Sequence[str], part: Part, session: Session, saver: Saver, test: bool
    ) -> None:
        super().__init__(title, session, saver)
        assert session.trying is not None
        self.trying, self.part, self.test = session.trying, part, test
        self.trying.choices = 1
        self.again = "g", "start again" if part.puzzle else "fresh problem"
        self.aided = ""  # why the finished problem does not count, if it does not
        self._warned = False
        left = max(0, part.moves - self.trying.right_moves)
        goal = "On your own" if test else "Warm-up"
        if left:
            goal += f": make {counted(left, 'right move')}, or finish"
        elif test:
            goal += ": it counts if you take no hint"
        task = self.trying.exercise.task(self.trying.attempt.state)
        self.trying.say([inline(part.text), " " if part.text else "", task], (goal, "note"))

    def press(self, key: str) -> Request:
        session, warned, self._warned = self.session, self._warned, False
        if session.mode.prompt:
            return super().press(key)
        if key == "t" and session.mode is not self.trying:
            self.complete, session.mode = False, self.trying
            self.trying.resume()
            return None
        if key == "q" and (session.mode is self.trying or self.complete):
            return Close()
        if self.test and not self.trying.passed:
            if key == "x":
                raise Refused("an export would show the answer", "Finish the problem first.")
            if key == "w" and session.mode is self.trying:
                if not (warned or self.trying.attempt.hints_taken):
                    text = "Here, asking why counts as a hint. Press w again to ask."
                    self.notice, self._warned = (text, ("Sure?", "warn")), True
                    return None
                self.trying.attempt.hints_taken += 1
        return None if key == self.trying.exercise.switch_key else super().press(key)

    def follow_up(self) -> None:
        session, trying = self.session, self.trying
        if session.mode is session.watching:
            session.mode = trying  # the answer is not on show here
        if session.mode is trying and not trying.passed and (reason := trying.unearned()):
            trying.attempt.undo()
            trying.resume()
            trying.say(f"{reason} The move is taken back.", ("! Not yet", "warn"))
        enough = not trying.passed and 0 < self.part.moves <= trying.right_moves
        if session.mode is trying and (enough or trying.attempt.finished):
            if not trying.passed:
                trying.passed, self.aided = True, self._aid()
                self.credits.append((self.part.id, "practised" if self.aided else "done"))
            self._close()
        self.complete = isinstance(session.mode, Interlude)

    def _aid(self) -> str:
        attempt = self.trying.attempt
        slips, allowed = len(attempt.mistakes), min(MOST_SLIPS, attempt.right_moves // MOVES_A_SLIP)
        if self.test and attempt.hints_taken:
            return f"You took {counted(attempt.hints_taken, 'hint')}."
        if self.test and (slips > allowed or not attempt.right_moves):
            return f"You made {counted(slips, 'slip')}." if slips else "No step was shown."
        return ""

    def _close(self) -> None:
        trying = self.trying
        more = [] if trying.attempt.finished else [("t", "keep going")]
        text: Text = trying.message(None) if trying.attempt.finished else trying.feedback
        if self.aided:
            what = "it again" if self.part.puzzle else "a fresh one"
            left = f"{self.aided} For it to count, do {what} with no hint or guess: press g."
            text = [styled(left, "warn"), "\n", text]
            keys = [self.again, ONWARD, *more]
            self.session.mode = Interlude(trying, text, "Practised", keys, "warn")
        else:
            self.session.mode = Interlude(trying, text, "★ Done", [ONWARD, *more, self.again])
