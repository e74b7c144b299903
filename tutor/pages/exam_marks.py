"""A mock paper that has been handed in: its marks, its slips and what to revisit."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from engine.limits import Refused
from tutor.course import exams, syllabus
from tutor.draw.layout import Pane
from tutor.draw.text import Line, Size, Span, Text, line, styled, wrap
from tutor.exports import worksheet
from tutor.marking.marker import Marker
from tutor.marking.marks import SIGNS, Mark, points
from tutor.pages.captions import title
from tutor.pages.course import take
from tutor.pages.menu import Item, Menu, TextPage
from tutor.storage.profile import Profile
from tutor.storage.records import Answered, Exam, Result

_STYLES = {"right": "good", "wrong": "bad", "doubtful": "warn", "unread": "warn"}


class Marked(NamedTuple):
    """A question, with the mark for its answer."""

    question: Answered
    marker: Marker
    mark: Mark

    @property
    def earned(self) -> float:
        return round(self.mark.score * self.question.points, 2)


def question_pane(question: Answered, marker: Marker) -> Pane:
    """As a worksheet would print it."""
    task = f"{question.text} {worksheet.task(marker.puzzle)}".strip()
    picture = list(map(line, worksheet.drawn(marker.puzzle)))
    return Pane(
        "Question", lambda size: [*wrap(task, size.width), [], *picture], points(question.points)
    )


def record(marked: Sequence[Marked], name: str, profile: Profile) -> None:
    """So that the slips come back in Review."""
    for number, (question, marker, mark) in enumerate(marked):
        slips = [one.mistake for one in mark.lines if one.verdict == "wrong"]
        slips = [slip for slip in slips if slip not in ("", "unreadable")]
        if question.lines:
            exercise, algorithm = marker.exercise.name, marker.puzzle.watched.name
            result = Result(question.kind, exercise, algorithm, slips, 0, mark.status == "correct")
            profile.keep_result(f"{name} {number}", result)


class MarksMenu(Menu):
    """The marks for a mock paper. Each question opens on its lines, and what was wrong."""

    def __init__(self, exam: Exam) -> None:
        super().__init__()
        self.marked = []
        for question in exam.questions:
            marker = exams.marker_of(question)
            self.marked.append(Marked(question, marker, exams.final_mark(marker, question.lines)))
        total = round(sum(one.earned for one in self.marked), 2)
        self.title = exam.title, f"{total:g} of {points(sum(q.points for q in exam.questions))}"
        lessons = syllabus.load().lessons
        short = (one for one in self.marked if one.mark.status != "correct")
        found = (exams.lesson_for(one.question, one.marker, lessons) for one in short)
        self._revisit = {lesson.name: lesson for lesson in found if lesson}

    def items(self) -> Sequence[Item]:
        items = [Item("Your marks")]
        for number, one in enumerate(self.marked, 1):
            mark, label = one.mark, f"{number}. {title(one.question.kind)}"
            style = "good" if mark.status == "correct" else "warn" if mark.score else "bad"
            summary = Span(f"{one.earned:g} of {one.question.points:g}, {mark.status}", style)
            placed = not mark.line or mark.status == "unreadable"  # a refusal names its own line
            about = mark.message if placed else f"Line {mark.line}: {mark.message}"
            items.append(Item(label, summary, partial(_review, label, one), about))
        if self._revisit:
            items.append(Item("Lessons to revisit"))
        for lesson in self._revisit.values():
            items.append(Item(lesson.title, lesson.summary, partial(take, lesson, self.profile, 0)))
        return items


def _review(label: str, marked: Marked) -> TextPage:
    question, marker, mark = marked
    verdicts = {one.line: one for one in mark.lines}
    texts: list[Text] = ["", Span("Your answer", "title")]
    for number, written in enumerate(question.lines, 1):
        found = verdicts.get(number)
        verdict = found.verdict if found else ""
        sign, style = SIGNS.get(verdict, " "), _STYLES.get(verdict, "")
        texts.append([Span(f"{number:>3} ", "dim"), Span(sign, style), " ", written])
        if found and style not in ("", "good"):
            texts.append([" " * 6, styled(found.message, style)])
    if mark.status != "wrong":
        texts.append([" " * 6, mark.message])
    if mark.status != "correct" and (moves := _worked(marker)):
        texts += ["", Span("One way to work it", "title"), *([" " * 6, move] for move in moves)]

    asked = question_pane(question, marker)

    def draw(size: Size) -> list[Line]:
        rows = (row for text in texts for row in wrap(text, size.width, 6) or [[]])
        return [*asked.picture(size).lines, *rows]

    return TextPage((label, f"{marked.earned:g} of {points(question.points)}"), draw)


def _worked(marker: Marker) -> list[str]:
    try:
        return list(worksheet.worked(marker.puzzle))
    except Refused:  # too long to work by hand
        return []
