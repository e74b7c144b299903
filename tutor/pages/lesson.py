"""Taking a lesson: its parts, one after another."""

from __future__ import annotations

from collections.abc import Callable

from puzzles.lessons import Lesson
from tutor.draw.text import Size
from tutor.pages.lesson_parts import ExamplePart, PracticePart, ReadingPart
from tutor.pages.page import Close, Page, Request
from tutor.storage.records import Result
from tutor.study.chrome import Frame


class LessonPage(Page):
    """`done` counts the parts completed in order, so a part that is skipped stays to be done."""

    def __init__(self, lesson: Lesson, done: int = 0, mistake: str = "") -> None:
        self.lesson, self.done, self.mistake = lesson, done, mistake
        self._open(done if done < len(lesson.parts) else 0)

    def _open(self, index: int) -> None:
        lesson = self.lesson
        part, title = lesson.parts[index], (lesson.title, f"{index + 1} of {len(lesson.parts)}")
        self.part: ReadingPart | ExamplePart | PracticePart
        if part.type == "read":
            self.part = ReadingPart(title, part.text)
        elif part.type == "example":
            self.part = ExamplePart(title, part)
        else:
            self.part = PracticePart(title, part, self.mistake)
        self.index = index

    def frame(self, size: Size) -> Frame:
        self.part.notice = self.notice
        return self.part.frame(size)

    def press(self, key: str) -> Request:
        if key == "[":
            self._open(max(0, self.index - 1))
        elif key == "]" or (key == "enter" and self.part.complete):
            return self._onward()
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
        self._record()

    def _pass(self, action: Callable[[Page], Request]) -> Request:
        request = action(self.part)
        if not isinstance(self.part, ReadingPart):
            self.part.follow_up()
            self._credit()
        return request

    def _credit(self) -> None:
        self.done += self.part.complete and self.index == self.done

    def _record(self) -> None:
        if self.done and self.lesson.name:
            result = Result(self.lesson.kind, lesson=self.lesson.name, part=self.done)
            self.profile.keep_result(self.lesson.name, result)

    def _onward(self) -> Request:
        self._credit()
        if self.index + 1 < len(self.lesson.parts):
            self._open(self.index + 1)
            return None
        self._record()
        if self.done < len(self.lesson.parts):
            return Close(notice=(f"Part {self.done + 1} is still to be done.", ("Skipped", "warn")))
        return Close(notice=(f"You have finished {self.lesson.title}.", ("★ Well done", "good")))
