"""The sorts of part in a lesson. `complete` says that Enter may move on."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from engine.events import Detail
from engine.limits import Refused
from puzzles.library.lessons import Part
from tutor.course import examples
from tutor.course.modes import Interlude, Quiz
from tutor.course.prose import inline, paragraphs
from tutor.draw.layout import FRAME
from tutor.draw.text import Line, Size, Span, Text, line, styled, wrap
from tutor.pages.menu import TextPage
from tutor.pages.page import Request
from tutor.pages.study import StudyPage
from tutor.study.chrome import Frame
from tutor.study.mode import Keys
from tutor.study.saving import Saver
from tutor.study.session import Session
from tutor.study.trying import Trying

MEASURE = 76  # columns of prose
ONWARD = ("enter", "next part")
FORWARD = ("right", ".", "space", "enter")


class Credited:
    """A part that has things to put on record, each as an item and its outcome."""

    @cached_property
    def credits(self) -> list[tuple[str, str]]:
        return []


class ReadingPart(TextPage, Credited):
    """A part of a lesson that is text to read."""

    keys: Keys = (ONWARD, ("[", "previous part"), ("↑↓", "scroll"), ("F2", "glossary"))

    def __init__(self, title: Sequence[str], part: Part) -> None:
        super().__init__(title, self._draw)
        self.part = part

    def rows(self, length: int) -> list[Line]:
        return paragraphs(self.part.text, length)

    def _draw(self, size: Size) -> list[Line]:
        rows = [*([[]] if size.height > 30 else []), *self.rows(min(size.width, MEASURE))]
        return [line(" " * max(0, (size.width - MEASURE) // 2), row) for row in rows]

    @property
    def complete(self) -> bool:
        return self.at_end

    def press(self, key: str) -> Request:
        if key == "?":
            from tutor.pages.help import help_page

            return help_page()
        return super().press("space" if key == "enter" else key)


class QuestionPart(ReadingPart):
    """A question about an idea. Each choice is answered in its place."""

    def __init__(self, title: Sequence[str], part: Part) -> None:
        super().__init__(title, part)
        self.chosen: list[str] = []
        self._reply_row, self._follow = 0, False  # a new reply is scrolled into view
        self.keys = ((f"1-{len(part.replies)}", "answer"), *self.keys[1:])

    @property
    def complete(self) -> bool:
        return self.part.answer in self.chosen

    def rows(self, length: int) -> list[Line]:
        rows = super().rows(length)
        for number, (choice, reply) in enumerate(self.part.replies.items(), 1):
            sign, style = ("✓", "good") if choice == self.part.answer else ("✗", "warn")
            mark = Span(f" {sign}", style) if choice in self.chosen else ""
            rows += [[], *wrap([Span(f"{number}) ", "key"), inline(choice), mark], length, 3)]
            if [choice] == self.chosen[-1:]:
                self._reply_row = len(rows)
                rows += [line("   ", row) for row in wrap(styled(inline(reply), style), length - 3)]
        return rows

    def frame(self, size: Size) -> Frame:
        if self._follow:
            self.rows(min(size.width - FRAME.width, MEASURE))
            self.row, self._follow = max(0, self._reply_row + 8 - size.height), False
        return super().frame(size)

    def press(self, key: str) -> Request:
        choices = dict(zip("123456789", self.part.replies, strict=False))
        if key not in choices:
            return super().press(key)
        if not self.chosen:
            right = choices[key] == self.part.answer
            self.credits.append((self.part.id, "recalled" if right else "missed"))
        self.chosen.append(choices[key])
        self._follow = True
        if self.complete:
            self.keys = (ONWARD, (f"1-{len(choices)}", "see each reply"), *ReadingPart.keys[1:])
        return None


class SessionPart(StudyPage, Credited):
    """A part of a lesson that is a topic's screen, on a puzzle that cannot be changed."""

    complete = False

    def __init__(self, title: Sequence[str], session: Session, saver: Saver | None) -> None:
        super().__init__(session, saver)
        session.title = title

    def press(self, key: str) -> Request:
        if key in ("a", "o", "e", "g", "c") and not self.session.mode.prompt:
            raise Refused(
                "the puzzle is fixed in a lesson", "Press ] to skip this part, or q to leave."
            )
        return super().press(key)

    def follow_up(self) -> None:
        """React to what the last key did."""


class ExamplePart(SessionPart):
    """A worked example, which stops to ask what happens next.

    With `only`, it opens at the stop of that number and asks nothing else.
    """

    def __init__(self, title: Sequence[str], part: Part, only: int = 0) -> None:
        puzzle = examples.puzzle_of(part)
        super().__init__(title, Session(puzzle), None)
        if part.text:
            self.session.notice = inline(part.text), ("Example: press → to step", "note")
        self.pauses = list(examples.pauses(puzzle, part))
        self.session.watching.player.detail = Detail[part.detail.upper()]
        self._asked: Trying | None = None
        self._items = [f"{part.id}.{number}" for number, _ in enumerate(self.pauses, 1)]
        self._judged: set[str] = set()
        self._only = only
        if only:
            self.pauses, self._items = [self.pauses[only - 1]], [self._items[only - 1]]
            self.session.watching.player.go_to(self.pauses[0].step + 1)
            self.session.notice = None
        self.follow_up()

    def keep(self) -> None:
        """The lesson keeps its own place."""

    def press(self, key: str) -> Request:
        session = self.session
        if type(session.mode) is Interlude and key in FORWARD:
            self._move_on()
        elif isinstance(session.mode, Quiz) and key in ("left", ","):
            session.mode = session.watching
            session.press(key)
        elif key == "enter" and session.mode is session.watching:
            session.press("right")
        elif key != "d" or not self.pauses or session.mode is not session.watching:
            return super().press(key)
        return None

    def follow_up(self) -> None:
        session, mode = self.session, self.session.mode
        watching, player = session.watching, session.watching.player
        if isinstance(mode, Quiz):
            self._judge(bool(mode.rejected), mode.answered)
        elif isinstance(mode, Trying) and mode is self._asked:
            attempt = mode.attempt
            self._judge(bool(attempt.mistakes), bool(mode.right_moves and not attempt.hints_taken))
        if isinstance(mode, Quiz) and mode.answered:
            self._move_on()
            reply = inline(mode.pause.stop.replies.get(mode.pause.answer, ""))
            session.notice = [watching.message(None), " ", reply], ("✓ Right", "good")
        elif isinstance(mode, Trying) and mode is self._asked and mode.right_moves:
            text: Text = [mode.feedback, styled(" Now see what the algorithm does.", "accent")]
            session.mode = Interlude(mode, text, "✓ Right", [("→", "carry on")])
        elif self.pauses and player.step > self.pauses[0].step:
            watching.pause()
            player.go_to(self.pauses[0].step)
            self._ask(self.pauses[0])
        self.complete = not self.pauses and session.mode is watching
        self.complete &= player.finished or bool(self._only)
        self.complete &= not watching.prompt
        rest = [("end", "see it finish")] if not self.pauses and session.mode is watching else []
        session.first_keys = [ONWARD] if self.complete else rest

    def _judge(self, wrong: bool, right: bool) -> None:
        """Only the first answer at a stop counts."""
        if (wrong or right) and self._items[0] not in self._judged:
            self._judged.add(self._items[0])
            self.credits.append((self._items[0], "missed" if wrong else "recalled"))

    def _ask(self, pause: examples.Pause) -> None:
        session = self.session
        if not pause.stop.exercise:
            session.mode = Quiz(session.watching, pause)
            return
        self._asked = trying = session.start_exercise(pause.stop.exercise)
        trying.choices = 1
        if trying.exercise.name != pause.stop.exercise or (pause.step and not trying.origin):
            session.mode = session.watching
            cause = f"the exercise '{pause.stop.exercise}' cannot carry on from step {pause.step}"
            raise Refused(cause, "The lesson needs another stop. Press ] to skip this part.")
        question = inline(pause.stop.ask) or trying.exercise.task(trying.attempt.state)
        trying.say(question, ("What happens next? You make the move", "note"))

    def _move_on(self) -> None:
        del self.pauses[0], self._items[0]
        self.session.mode, self.session.trying = self.session.watching, None
        self.session.press("right")
