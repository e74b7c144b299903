"""The Why mode: point at something, ask, and ask again of what the answer rests on."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from tutor.draw.layout import FRAME, Layout, Pane, Picture, above, beside, panes
from tutor.draw.text import (
    Line,
    Size,
    Span,
    Target,
    Text,
    flow,
    line,
    plain,
    shorten,
    styled,
    width,
    wrap,
)
from tutor.study.mode import Keys, Mode, Prompt
from tutor.study.puzzle import Puzzle
from tutor.study.reasons import Answer, Link, Question
from tutor.study.trying import Trying
from tutor.study.watching import Watching

NARROWEST = 32  # columns that an answer needs to stand beside the board


@dataclass
class Asked:
    """A question on the trail of Why, with its answer."""

    question: Text
    answer: Answer
    chosen: int = 0  # which ground is selected


class Asking(Mode):
    """The Why mode: offers questions, and follows an answer's grounds down."""

    name = "Why"

    def __init__(self, puzzle: Puzzle, base: Watching | Trying) -> None:
        self.puzzle, self.base = puzzle, base
        self.trail: list[Asked] = []
        self.pointing = True
        self.followed: Link | None = None
        self._room = Size(80, 17)
        self._offered: dict[Target, list[Question]] = {}
        if isinstance(base, Trying) and not base.pointing:  # it had no cursor to carry over
            self._point = base.exercise.aim(base.attempt.state)

    def subject(self) -> str:
        return self.base.subject()

    def progress(self) -> str:
        return self.base.progress()

    def tone(self) -> tuple[str, str]:
        return ("Asked so far" if self.trail else "Point with the arrows, then ask"), "note"

    def marks(self) -> Mapping[Target, str]:
        return dict.fromkeys(self.trail[-1].answer.marks, "cause") if self.trail else {}

    def keys(self) -> Keys:
        if self.prompt:
            return [("enter", "ask"), ("esc", "cancel")]
        if not self.trail:
            step = [(", .", "step")] if isinstance(self.base, Watching) else []
            asking = [("←↑↓→", "point"), ("enter", "ask"), ("/", "type a fact")]
            return [*asking, *step, ("tab", "pane")]
        answer = self.trail[-1].answer
        deeper = [("↑↓", "choose"), ("enter", "ask why")] if answer.grounds else []
        link = [("l", answer.link.label)] if answer.link else []
        return [*link, *deeper, ("←", "previous"), ("z", "zoom"), ("/", "type a fact")]

    def questions(self, cursor: Target) -> list[Question]:
        if cursor not in self._offered:
            base = self.base
            if isinstance(base, Watching):
                found = base.view.questions(base.player.state, base.player.event, cursor)
            else:
                found = base.exercise.questions(base.attempt.state, cursor)
            every = [*found, *(() if cursor is None else self.questions(None))]
            self._offered[cursor] = list({plain(q.text): q for q in every}.values())
        return self._offered[cursor]

    def message(self, cursor: Target) -> Text:
        length = self._room.width - FRAME.width
        if self.trail:
            asked = [styled(step.question, "dim") for step in self.trail[-3:]]
            asked[-1] = line(self.trail[-1].question)
            return [
                [
                    shorten([" " * n, "↳ " if n else "", q], length),
                    "\n" if n < len(asked) - 1 else "",
                ]
                for n, q in enumerate(asked)
            ]
        questions = self.questions(cursor)
        if not questions:
            return "There is nothing to ask here yet. Point elsewhere, or press / to type a fact."
        items = [[Span(f"{n} ", "key"), q.text] for n, q in enumerate(questions[:9], 1)]
        rows = [shorten(row, length) for row in flow(items, length, "   ")]
        if len(rows) > 3 or len(questions) > 9:
            rows[2:] = [line(Span("enter", "key"), f" lists all {len(questions)} questions")]
        return [["\n" if n else "", row] for n, row in enumerate(rows)]

    def layout(self, room: Size, cursor: Target) -> Layout:
        self._room = room
        scene = self.base.layout(room, cursor)
        if not self.trail:
            return scene
        board = self.trail[-1].answer.picture or panes(scene)[0]
        answer = Pane("Why", self._answer)
        spare = Size(room.width - min(NARROWEST, room.width // 2), room.height)
        drawn = board.picture(Size(spare.width - FRAME.width, spare.height - FRAME.height))
        needed = FRAME.width + max(map(width, drawn.lines[: 2 * room.height]), default=0)
        if needed <= spare.width:
            return beside(board.sized(max(needed, min(spare.width, room.width * 2 // 5))), answer)
        rows = len(self._answer(Size(room.width - FRAME.width, 0)).lines) + FRAME.height
        return above(board.sized(None), answer.sized(min(rows, room.height // 2)))

    def press(self, key: str, cursor: Target) -> bool:
        if key == "/":
            self.prompt = Prompt("Why", example=self.puzzle.topic.fact_example)
        elif self.trail:
            return self._press_in_answer(key, self.trail[-1])
        elif key in (".", ",") and isinstance(self.base, Watching):
            self._offered.clear()
            self.base.press(key, cursor)
        elif key in ("enter", "space") and len(questions := self.questions(cursor)) > 1:
            self._push("What would you like to know?", Answer("", questions))
        else:
            return self._ask(self.questions(cursor), "1" if key in ("enter", "space") else key)
        return True

    def _press_in_answer(self, key: str, asked: Asked) -> bool:
        grounds = asked.answer.grounds
        if key in ("left", "backspace"):
            self.trail.pop()
            self.pointing = not self.trail
        elif key in ("up", "down") and grounds:
            asked.chosen = min(
                max(asked.chosen + (1 if key == "down" else -1), 0), len(grounds) - 1
            )
        elif key == "l" and asked.answer.link:
            self.followed = asked.answer.link
        else:
            chosen = key in ("enter", "right", "space", "w")
            return self._ask(grounds, str(asked.chosen + 1) if chosen else key)
        return True

    def submit(self, text: str) -> None:
        base = self.base
        if isinstance(base, Watching):
            answer = self.puzzle.why(text, partial(base.view.ask, base.player.state))
        else:
            answer = self.puzzle.why(text, partial(base.exercise.ask, base.attempt.state))
        self.prompt, self.trail = None, []
        self._push(text, answer)

    def _ask(self, questions: Sequence[Question], number: str) -> bool:
        if not (number.isdecimal() and 0 < int(number) <= len(questions)):
            return False
        question = questions[int(number) - 1]
        given = Answer("This is given. It rests on nothing else.")
        self._push(question.text, question.answer() if question.answer else given)
        return True

    def _push(self, question: Text, answer: Answer) -> None:
        self.trail.append(Asked(question, answer))
        self.pointing = False

    def _answer(self, size: Size) -> Picture:
        asked = self.trail[-1]
        answer = asked.answer
        lines: list[Line] = wrap(styled(asked.question, "bold"), size.width)
        if answer.text:
            told = plain(answer.text) == plain(asked.question)  # a ground may give its own reason
            lines += [] if told else wrap(answer.text, size.width)
            lines += [[], line(Span("It rests on", "dim"))] if answer.grounds else []
        row = 0
        for number, ground in enumerate(answer.grounds):
            chosen = number == asked.chosen
            label = Span(f"{'▶' if chosen else ' '}{number + 1}", "cursor" if chosen else "key")
            more = Span(" ›" if ground.answer and answer.text else "", "key")
            lines += wrap([label, " ", ground.text, more], size.width, len(label.text) + 1)
            row = len(lines) - 1 if chosen and number else row
        return Picture(lines, row=row)
