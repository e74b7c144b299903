"""The home screen."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from engine.limits import Refused
from puzzles.text.source import Source
from tutor.course import syllabus
from tutor.course.progress import CourseProgress
from tutor.draw.glyphs import TERMINAL
from tutor.draw.layout import Layout, Pane, Picture, beside
from tutor.draw.text import Line, Size, Span, Text, crop, line, pad, shorten, styled
from tutor.pages import course, saved
from tutor.pages.captions import title
from tutor.pages.menu import Item, Menu
from tutor.pages.page import Edit, Request
from tutor.pages.review import ReviewMenu
from tutor.registry import catalogue
from tutor.registry.card import GROUPS
from tutor.study.chrome import Frame

if TYPE_CHECKING:
    from tutor.study.puzzle import Puzzle

LIST_WIDTH = 80
PREVIEW_WIDTH = 42
LOGO = (
    ("╺┳╸", "╻ ╻", "╺┳╸", "┏━┓", "┏━┓"),
    (" ┃ ", "┃ ┃", " ┃ ", "┃ ┃", "┣┳┛"),
    (" ╹ ", "┗━┛", " ╹ ", "┗━┛", "╹┗╸"),
)
PLAIN_LOGO = (
    ("_|_", "    ", "_|_ ", " _  ", " __"),
    (" | ", "| | ", " |  ", "| | ", "|  "),
    (" |_", "|_| ", " |_ ", "|_| ", "|  "),
)
HUES = ("bad", "warn", "good", "accent", "note")
PITCH: Sequence[Text] = (
    [Span("Watch", "bold"), " an algorithm think, forwards and back."],
    [Span("Try", "bold"), " the next move, and learn what went wrong."],
    ["Ask ", Span("why", "bold"), " of anything you see."],
)


class Home(Menu):
    """The first page: the topics, and the ways to lessons, review and saved work."""

    title = ("tutor",)
    keys = (
        ("enter", "start"),
        ("l", "lessons"),
        ("e", "paste"),
        ("o", "open"),
        ("r", "review"),
        ("s", "saved"),
        ("F2", "glossary"),
    )
    leave = "quit"
    framed = False
    folds = True

    def __init__(self) -> None:
        super().__init__()
        self._kinds: dict[int, str] = {}  # of each item
        self._tops = 0  # how many items stand above the topics
        self._previews: dict[str, Puzzle] = {}

    @cached_property
    def syllabus(self) -> syllabus.Syllabus:
        found = syllabus.load()
        if found.faults:
            self.notice = "\n".join(found.faults), ("! Some lessons were left out", "warn")
        return found

    def items(self) -> Sequence[Item]:
        progress = CourseProgress.of(self.syllabus.lessons, self.profile)
        entries = self._next_steps(progress)
        for group in GROUPS:
            entries.append(("", Item(group)))
            for card in (card for card in catalogue.cards() if card.group == group):
                summary = [pad(card.blurb, 52), _standing(progress, card.kind)]
                entries.append(
                    (card.kind, Item(card.title, summary, partial(self._study, card.kind)))
                )
        # The rows at the top come and go; the selection stays on its topic.
        if self._kinds and self.selected >= self._tops:
            self.selected += len(entries) - len(self._kinds)
        self._tops = next(n for n, (kind, _) in enumerate(entries) if not kind)
        self._kinds = {number: kind for number, (kind, _) in enumerate(entries)}
        return [item for _, item in entries]

    def _next_steps(self, progress: CourseProgress) -> list[tuple[str, Item]]:
        kinds = sorted(card.kind for card in catalogue.cards())
        steps = [offer] if (offer := saved.latest(self.profile)) else []
        if (lesson := progress.next_lesson()) and lesson.kind in kinds:
            label = "Next lesson" if progress.begun else "Start the course"
            place = f"{progress.lessons.index(lesson) + 1} of {len(progress.lessons)}"
            summary: Text = [shorten(lesson.title, 36), Span(f"  lesson {place}", "dim")]
            if progress.practised(lesson):
                summary = [shorten(lesson.title, 24), Span("  practised: now with no hint", "warn")]
            steps.append(
                (lesson.kind, Item(label, summary, partial(course.take, lesson, self.profile)))
            )
        if due := [card for card in progress.due() if card.kind in kinds]:
            summary = [f"{len(due)} due, such as '", shorten(due[0].name, 34), "'"]
            steps.append((due[0].kind, Item("Review", summary, partial(ReviewMenu, self.syllabus))))
        begun = any(not exam.handed_in for exam in self.profile.exams.values())
        summary = "Go on with your paper." if begun else "A paper with no hints, marked at the end."
        return [*steps, (kinds[0], Item("Mock exam", summary, _exams))]

    def heading(self, size: Size) -> list[Line]:
        if len(self._kinds) - len(GROUPS) + 1 == size.height:  # the list fits only by itself
            return []
        logo = PLAIN_LOGO if TERMINAL.ascii else LOGO
        rows = [
            line("  ", list(map(Span, letters, HUES)), "    ", words)
            for letters, words in zip(logo, PITCH, strict=True)
        ]
        if len(rows) + len(self._kinds) >= size.height:  # the logo gives way to the last topics
            motto = Span("Watch it, try it, ask why. Or paste a problem.", "dim")
            rows = [line("  ", styled(list(map(Span, "tutor", HUES)), "bold"), " " * 14, motto)]
        if self.profile.name != "default":
            rows[-1] += line(Span(f"  ({self.profile.name})", "dim"))
        return [crop(row, 0, size.width) for row in ([[], *rows, []] if size.height > 30 else rows)]

    def layout(self, listing: Pane, room: Size) -> Layout:
        if room.width < LIST_WIDTH + PREVIEW_WIDTH:
            return listing
        kind = self._kinds[self.selected]
        return beside(listing.sized(LIST_WIDTH), Pane(title(kind), partial(self._preview, kind)))

    def frame(self, size: Size) -> Frame:
        frame = super().frame(size)
        # The list is painted before a topic is loaded for its picture.
        waiting = len(self._placed) > 1 and self._kinds[self.selected] not in self._previews
        return frame._replace(delay=0.05 if waiting else None)

    def tick(self) -> Request:
        self._puzzle(self._kinds[self.selected])
        return None

    def press(self, key: str) -> Request:
        if key == "e":
            return self._edit("")
        if key == "o":
            from tutor.pages.pickers import OpenMenu
            from tutor.pages.study import StudyPage, page_for

            self.current()
            page = StudyPage(self._puzzle(self._kinds[self.selected]))
            page.first = partial(OpenMenu, page.session, page_for)
            return page
        if key in ("l", "r"):
            return (course.LessonMenu if key == "l" else ReviewMenu)(self.syllabus)
        if key == "s":
            return saved.SavedMenu()
        return None if key == "escape" else super().press(key)

    def paste(self, text: str) -> Request:
        from tutor.pages.study import page_for
        from tutor.study.draft import NAME
        from tutor.study.recognising import recognise

        source = Source(text, NAME)
        try:
            return page_for(recognise(source))
        except Refused:
            return self._edit(source.text)  # which shows the fault in its place

    def _edit(self, text: str) -> Request:
        self.current()
        return Edit(self._puzzle(self._kinds[self.selected]), lambda _: None, text, any_kind=True)

    def _puzzle(self, kind: str) -> Puzzle:
        from tutor.study.puzzle import Puzzle

        if kind not in self._previews:
            self._previews[kind] = Puzzle.open(catalogue.load(kind))
        return self._previews[kind]

    def _study(self, kind: str) -> Request:
        from tutor.pages.study import StudyPage

        return StudyPage(self._puzzle(kind))

    def _preview(self, kind: str, size: Size) -> Picture:
        puzzle = self._previews.get(kind)
        return Picture(puzzle.topic.describe(puzzle.problem, size) if puzzle else [], centred=True)


def _exams() -> Request:
    from tutor.pages.exam_menu import ExamMenu

    return ExamMenu()


def _standing(progress: CourseProgress, kind: str) -> Text:
    done, total = progress.lessons_done(kind)
    if progress.mastered(kind):
        return Span("  ★", "good")
    return Span(f" {done}/{total}", "warn") if done else ""
