"""The list of lessons."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from puzzles.library.lessons import Lesson
from tutor.course.progress import CourseProgress
from tutor.course.syllabus import Syllabus, is_built_in
from tutor.draw.text import Span
from tutor.pages.captions import title
from tutor.pages.menu import Item, Menu
from tutor.pages.page import Close, Page
from tutor.storage.profile import Profile


def take(lesson: Lesson, profile: Profile, at: int | None = None) -> Page:
    """Open a lesson. One that is not built in is rehearsed first, to find its faults."""
    from tutor.course.examples import rehearse
    from tutor.pages.lesson import LessonPage

    if not is_built_in(lesson):
        rehearse(lesson)
    return LessonPage(lesson, profile, at)


class CourseMenu(Menu):
    """A list that depends on the student's progress."""

    def __init__(self, syllabus: Syllabus) -> None:
        super().__init__()
        self.syllabus = syllabus

    @property
    def progress(self) -> CourseProgress:
        return CourseProgress.of(self.syllabus.lessons, self.profile)


class LessonMenu(CourseMenu):
    """Every lesson, with how far it has been taken."""

    title = ("Lessons",)

    def items(self) -> Sequence[Item]:
        progress, items = self.progress, []
        lessons = {lesson.name: lesson for lesson in progress.lessons}
        for lesson in progress.lessons:
            begun, practised = lesson.name in progress.begun, progress.practised(lesson)
            mark = Span("•" if begun else "·", "warn" if practised else "dim")
            mark = Span("✓", "good") if progress.finished(lesson) else mark
            summary = Span("practised: now do one with no hint", "warn")
            first = [lessons[x].title for x in lesson.requires if not progress.finished(lessons[x])]
            about = f"{title(lesson.kind)}. {lesson.summary}"
            if begun:
                about += f" {progress.what_is_left(lesson)}"
            elif first:
                about += f" Best taken after: {', '.join(first)}."
            items.append(
                Item(
                    [mark, " ", lesson.title],
                    summary if practised else lesson.summary,
                    partial(take, lesson, self.profile),
                    about,
                )
            )
        return items or [Item("back", "No lessons were found.", Close)]
