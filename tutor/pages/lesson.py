"""Taking a lesson: its parts, one after another."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

from engine.limits import Refused
from puzzles.library.lessons import Lesson, Part
from tutor.course import examples
from tutor.course.progress import CourseProgress, practice_of
from tutor.draw.text import Size
from tutor.pages.lesson_parts import ExamplePart, QuestionPart, ReadingPart
from tutor.pages.page import Close, Page, Request
from tutor.pages.practice import PracticePart
from tutor.storage.profile import Profile
from tutor.study.chrome import Frame
from tutor.study.saving import Saver, restore
from tutor.study.session import Session

AnyPart = ReadingPart | ExamplePart | PracticePart


class LessonPage(Page):
    """Leads through a lesson's parts. It opens at the first that is still to be done."""

    def __init__(self, lesson: Lesson, profile: Profile, at: int | None = None) -> None:
        self.lesson, self.profile = lesson, profile
        first = next(iter(self.progress.left(lesson)), lesson.parts[0])
        self._open(lesson.parts.index(first) if at is None else at)

    @property
    def progress(self) -> CourseProgress:
        return CourseProgress.of([self.lesson], self.profile)

    def _open(self, index: int) -> None:
        lesson = self.lesson
        place = [f"{index + 1} of {len(lesson.parts)}"] if len(lesson.parts) > 1 else []
        self.part = self.page_for(lesson.parts[index], (lesson.title, *place))
        self.index, self._credited = index, False

    def page_for(self, part: Part, title: tuple[str, ...]) -> AnyPart:
        if part.type == "practice":
            return PracticePart(title, part, *self.problem(part), part is self.lesson.test)
        if part.type == "example":
            return ExamplePart(title, part)
        return (QuestionPart if part.type == "question" else ReadingPart)(title, part)

    def problem(self, part: Part) -> tuple[Session, Saver]:
        """The attempt that was left unfinished here, or else a fresh one."""
        found = None
        for name, work in self.profile.recent():
            if not found and work.unfinished and practice_of(self.lesson, work) is part:
                with suppress(Refused):
                    found = restore(name, self.profile)
        session, saver = found or (self.fresh(part, part.invites), Saver())
        saver.lesson, saver.part = self.lesson.name, self.lesson.slots.index(part)
        return session, saver

    def fresh(self, part: Part, mistake: str) -> Session:
        setting = self.lesson.name, part.id, "set"
        turn = sum(credit[:3] == setting for credit in self.profile.credits())
        if part.pool:
            self.profile.keep_credit(*setting)
        return examples.practice(part, mistake, turn)

    def frame(self, size: Size) -> Frame:
        self.part.notice = self.notice
        return self.part.frame(size)

    def press(self, key: str) -> Request:
        part = self.part
        if key == "[":
            self._open(max(0, self.index - 1))
        elif key == "]" or (key == "enter" and part.complete):
            return self._onward()
        elif key == "g" and isinstance(part, PracticePart):
            part.saver.lesson = ""  # it stays among the saved work, but is not set here again
            self.keep()
            self._open(self.index)
        else:
            return self._pass(lambda page: page.press(key))
        return None

    def submit(self, text: str) -> Request:
        return self._pass(lambda page: page.submit(text))

    def tick(self) -> Request:
        return self._pass(lambda page: page.tick())

    def click(self, x: int, y: int) -> Request:
        return self._pass(lambda page: page.click(x, y))

    def wheel(self, x: int, y: int, rows: int) -> Request:
        return self.part.wheel(x, y, rows)

    def stopped(self) -> None:
        self.part.stopped()

    def keep(self) -> None:
        self.part.profile = self.profile
        self.part.keep()

    def _pass(self, action: Callable[[Page], Request]) -> Request:
        self.part.notice = None
        request = action(self.part)
        self.notice = self.part.notice
        if not isinstance(self.part, ReadingPart):
            self.part.follow_up()
        if type(self.part) is not ReadingPart:  # a reading is done once the student moves on
            self._credit()
        return request

    def _credit(self) -> None:
        part = self.part
        if part.complete and not self._credited and not isinstance(part, PracticePart):
            part.credits.append((self.lesson.parts[self.index].id, "done"))
            self._credited = True
        while part.credits:
            self.record(*part.credits.pop(0))

    def record(self, item: str, outcome: str) -> None:
        finished = self.progress.finished(self.lesson)
        self.profile.keep_credit(self.lesson.name, item, outcome)
        if not finished and self.progress.finished(self.lesson):
            self.profile.keep_credit(self.lesson.name, "", "done")  # whatever parts it gains later

    def _onward(self) -> Request:
        self._credit()
        if self.index + 1 == len(self.lesson.parts):
            return self.close()
        self._open(self.index + 1)
        return None

    def close(self) -> Close:
        lesson, progress = self.lesson, self.progress
        if progress.finished(lesson):
            return Close(notice=(f"You have finished {lesson.title}.", ("★ Well done", "good")))
        title = "Practised" if progress.practised(lesson) else "Skipped"
        return Close(notice=(progress.what_is_left(lesson), (title, "warn")))
