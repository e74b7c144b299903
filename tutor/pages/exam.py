"""Sitting a mock paper. Nothing is judged until it is handed in."""

from __future__ import annotations

from tutor.course import exams
from tutor.draw.compose import Viewport, compose
from tutor.draw.layout import FRAME, Pane, Picture, above, beside
from tutor.draw.text import Line, Size, Span, counted, line, styled, wrap
from tutor.marking.marker import Marker
from tutor.pages.captions import title
from tutor.pages.exam_marks import MarksMenu, question_pane, record
from tutor.pages.page import AskHelp, Close, Page, Request
from tutor.storage.records import Answered, Exam
from tutor.study import chrome
from tutor.study.chrome import Frame
from tutor.study.mode import Prompt

SIDE_BY_SIDE = 120  # columns
LEAST_ANSWER = 6  # rows
KEYS = (
    ("enter", "write"),
    ("←→", "question"),
    ("e", "edit"),
    ("del", "delete"),
    ("H", "hand in"),
    ("pgdn", "scroll"),
    ("↑↓", "line"),
    ("u", "undo"),
)


class ExamPage(Page):
    """The page on which a mock paper is answered.

    New lines go in below the chosen one, or on top if that is line 0.
    """

    def __init__(self, exam: Exam, name: str = "") -> None:
        self.exam, self.name = exam, name
        self.prompt: Prompt | None = None
        self._editing = self._warned = False
        self._markers = list(map(exams.marker_of, exam.questions))
        self._turn_to(exam.place)

    @property
    def question(self) -> Answered:
        return self.exam.questions[self.exam.place]

    @property
    def marker(self) -> Marker:
        return self._markers[self.exam.place]

    def _turn_to(self, place: int) -> None:
        self.exam = self.exam._replace(place=place)
        self._asked = question_pane(self.question, self.marker)
        self.chosen, self._scroll = len(self.question.lines), 0
        self._earlier: list[list[str]] = []
        self._unread = self._unreadable()

    def _write(self, lines: list[str], chosen: int) -> None:
        questions = list(self.exam.questions)
        self._earlier.append(self.question.lines)
        questions[self.exam.place] = self.question._replace(lines=lines)
        self.exam, self.chosen = self.exam._replace(questions=tuple(questions)), chosen
        self._unread = self._unreadable()

    def _unreadable(self) -> dict[int, str]:
        """Nobody should lose marks for notation unwarned. This says nothing of right or wrong."""
        return exams.unreadable(exams.mark(self.marker, self.question.lines))

    def keep(self) -> None:
        self.name = self.profile.keep_exam(self.exam, self.name)

    def frame(self, size: Size) -> Frame:
        exam, question = self.exam, self.question
        place = f"question {exam.place + 1} of {len(exam.questions)}"
        top = chrome.header(size.width, (exam.title, title(question.kind)), "Exam", place)
        unread = self._unread.get(self.chosen)
        notice = self.notice or (
            (unread, ("? Not understood, so it will be left out", "warn")) if unread else None
        )
        box = chrome.message_box(notice[0], Size(size.width, 6), notice[1]) if notice else []
        room = Size(size.width, size.height - 2 - len(box) - bool(self.prompt))
        asked, answer = self._asked, Pane("Your answer", self._draw_answer)
        if size.width >= SIDE_BY_SIDE:
            layout = beside(asked.sized(80), answer)
        else:
            needed = len(asked.picture(Size(room.width - FRAME.width, 0)).lines) + FRAME.height
            layout = above(asked.sized(min(needed, room.height - LEAST_ANSWER)), answer)
        body, placed = compose(layout, room, Viewport(scrolled={"Question": (0, self._scroll)}))
        self._scroll = placed[0].scroll[1]
        if self.prompt:
            bottom = chrome.footer(
                size.width, [("enter", "write it down"), ("esc", "stop writing")]
            )
        else:
            bottom = chrome.footer(size.width, KEYS, [("q", "leave")])
        return Frame([top, *body, *box], bottom, self.prompt)

    def _draw_answer(self, size: Size) -> Picture:
        if not self.question.lines:
            return Picture([line(Span("Press enter, and write one step a line.", "dim"))])
        rows: list[Line] = [] if self.chosen else [line("▶")]
        row = 0
        for number, text in enumerate(self.question.lines, 1):
            chosen = number == self.chosen
            sign = Span("?", "warn") if number in self._unread else " "
            head = ["▶" if chosen else " ", Span(f"{number:>3}", "dim"), sign, " "]
            rows += wrap([head, styled(text, "bold" if chosen else "")], size.width, 6)
            row = len(rows) - 1 if chosen else row
        return Picture(rows, row=row)

    def press(self, key: str) -> Request:
        lines, chosen, warned, self._warned = self.question.lines, self.chosen, self._warned, False
        if key in ("pageup", "pagedown"):
            self._scroll += 6 if key == "pagedown" else -6
        elif key in ("?", "f1"):
            return AskHelp()
        elif self.prompt:
            self.prompt = None if key == "escape" else self.prompt
        elif key in ("enter", "/") or (key == "e" and chosen):
            self._ask(editing=key == "e")
        elif key in ("up", "down"):
            self.chosen = min(max(0, chosen + (1 if key == "down" else -1)), len(lines))
        elif key in ("left", "right"):
            self._turn_to(
                (self.exam.place + (1 if key == "right" else -1)) % len(self.exam.questions)
            )
        elif key in ("delete", "backspace") and chosen:
            self._write(lines[: chosen - 1] + lines[chosen:], chosen - 1)
        elif key in ("u", "ctrl+z") and self._earlier:
            before = self._earlier.pop()
            self._write(before, len(before))
            self._earlier.pop()
        elif key == "H":
            return self._hand_in(warned)
        elif key in ("q", "escape"):
            return Close(notice=("Your paper is saved, to go on with later.", ("Exam", "note")))
        return None

    def _ask(self, editing: bool = False) -> None:
        self._editing = editing
        label = f"line {self.chosen + (not editing)}"
        start = self.question.lines[self.chosen - 1] if editing else ""
        self.prompt = Prompt(label, start, self.marker.exercise.example, f"exam {self.exam.place}")

    def submit(self, text: str) -> Request:
        lines, kept = self.question.lines, self.chosen - self._editing
        self.prompt = None
        if text:
            self._write([*lines[:kept], text, *lines[self.chosen :]], kept + 1)
        if text and not self._editing:
            self._ask()
        return None

    def paste(self, text: str) -> Request:
        lines, chosen = self.question.lines, self.chosen
        new = [row.rstrip() for row in text.splitlines() if row.strip()]
        self._write([*lines[:chosen], *new, *lines[chosen:]], chosen + len(new))
        return None

    def wheel(self, x: int, y: int, rows: int) -> Request:
        self._scroll += rows
        return None

    def _hand_in(self, warned: bool) -> Request:
        if not warned:
            blank = sum(not question.lines for question in self.exam.questions)
            left = f"You have left {counted(blank, 'question')} blank. " if blank else ""
            marks = map(exams.mark, self._markers, (q.lines for q in self.exam.questions))
            if unread := sum(len(exams.unreadable(mark)) for mark in marks):
                left += f"Marking will leave out {counted(unread, 'line')} with a ?. "
            text = f"{left}Press H again to hand the paper in. It cannot be changed after that."
            self.notice, self._warned = (text, ("Sure?", "warn")), True
            return None
        marked = MarksMenu(self.exam)  # first, as marking may be cancelled
        self.exam = self.exam._replace(handed_in=True)
        self.keep()
        record(marked.marked, self.name, self.profile)
        return Close(then=marked)
