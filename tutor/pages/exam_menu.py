"""Choosing a mock paper: new, from a teacher's assignment, or one that was begun."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from random import Random

from engine.limits import Refused
from tutor.course import exams, syllabus
from tutor.draw.text import Span, counted
from tutor.pages.captions import dated
from tutor.pages.exam import ExamPage
from tutor.pages.exam_marks import MarksMenu
from tutor.pages.menu import ForgettingMenu, Item
from tutor.pages.page import Page, Request
from tutor.registry import catalogue
from tutor.study.mode import Prompt


class ExamMenu(ForgettingMenu):
    """The menu of mock papers. Topics are ticked, and then the paper is started."""

    title = ("Mock exam",)
    keys = (("↑↓", "move"), ("enter", "tick or choose"), ("s", "start"), ("del", "forget a paper"))

    def __init__(self) -> None:
        super().__init__()
        self.kinds: set[str] = set()

    def items(self) -> Sequence[Item]:
        saved = sorted(self.profile.exams.items(), key=lambda paper: -paper[1].time)
        items, self.forget = [Item("Your papers")] if saved else [], {}
        for name, exam in saved:
            answered = sum(bool(question.lines) for question in exam.questions)
            state = "handed in" if exam.handed_in else f"{answered} of {len(exam.questions)} begun"
            self.forget[len(items)] = partial(self.profile.forget_exam, name)
            items.append(Item(exam.title, dated(state, exam.time), partial(self._open, name)))
        items.append(Item("A new paper"))
        ticked = f"on {counted(len(self.kinds), 'topic')}" if self.kinds else "tick topics below"
        about = "There are no hints or verdicts until you hand it in. It is saved as you go."
        items.append(Item("Start", ticked, self._start, about))
        items.append(Item("From an assignment", "a teacher's TOML file", self._ask_file, about))
        items.append(Item("Topics"))
        for card in catalogue.cards():
            tick = Span("[✓]", "good") if card.kind in self.kinds else Span("[ ]", "dim")
            items.append(Item([tick, " ", card.title], card.blurb, partial(self._tick, card.kind)))
        return items

    def press(self, key: str) -> Request:
        return self._start() if key == "s" and not self.prompt else super().press(key)

    def _tick(self, kind: str) -> None:
        self.kinds ^= {kind}

    def _start(self) -> Page:
        if not self.kinds:
            raise Refused("no topic is ticked", "Move down to a topic, and press enter.")
        kinds = [kind for kind in catalogue.kinds() if kind in self.kinds]
        self.selected = 0
        return ExamPage(exams.mock_paper(kinds, syllabus.load().lessons, Random()))

    def _ask_file(self) -> None:
        self.ask(Prompt("file", example="week3.toml"), self._assigned)

    def _assigned(self, file: str) -> Request:
        if file == "-":
            raise Refused("the keyboard cannot be read as a file", "Name the assignment.")
        return ExamPage(exams.assigned_paper(file, Random())) if file else None

    def _open(self, name: str) -> Page:
        exam = self.profile.exams[name]
        return MarksMenu(exam) if exam.handed_in else ExamPage(exam, name)
