"""Try: the student makes the moves, and an exercise judges them.

A move is a line of text, whether it was typed or made with keys. An attempt is its list of moves,
so undo, saving and `tutor check` are the same for every topic.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from engine.findings import Finding, Grade
from puzzles.text.source import Row
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text
from tutor.study.phrasing import Sentences, phrased
from tutor.study.reasons import Answer, Question

S = TypeVar("S")
MAX_FOLLOWED = 60  # hints, in finding how much of the work is left


class Said(NamedTuple):
    """A finding in words."""

    message: Text
    marks: Collection[Target] = ()  # lit on the board
    advice: str = ""  # about keys, so the screen adds it and marking does not
    point: Target = None  # where the cursor should go


@dataclass(frozen=True)
class Verdict(Generic[S]):
    """A finding together with its words."""

    finding: Finding[S]
    message: Text
    marks: Collection[Target] = ()
    advice: str = ""
    point: Target = None

    @property
    def state(self) -> S | None:
        return self.finding.state

    @property
    def grade(self) -> Grade:
        return self.finding.ruling.value.grade

    @property
    def mistake(self) -> str:
        return self.finding.ruling.value.mistake

    @property
    def slip(self) -> str:
        return self.finding.ruling.value.slip


class Hint(NamedTuple):
    """One rung of help."""

    text: Text
    marks: Collection[Target] = ()
    move: str | None = None  # the last hint gives the move itself


class OpenPrompt(NamedTuple):
    """Open the answer line with this much already typed."""

    start: str


class Exercise(ABC, Generic[S]):
    """The base of all that can be tried: it reads a move, judges it and says the finding.

    States are never changed in place, and the same moves always give the same state.
    """

    sentences: Sentences  # for each ruling of its judge
    words: Any = None  # names things in those sentences, as do methods called say_FORM
    name: str  # for `check --exercise`
    title: str  # such as "Colour the map"
    example: str  # a move as it is typed
    keys: Sequence[tuple[str, str]] = ()  # its own keys, for the footer: ("1-3", "colour")
    typed = False  # whether the answer line is the main way to move, and stays open
    numbered = False  # whether its lines cite each other, so that any name or number may label one
    opens = False  # whether the screen starts on it, though `check` does not
    blames = True  # whether what a wrong move lights is at fault; if not, it is evidence
    switch_key = "t"  # for the next exercise; another, where t is a move
    pointing = True  # whether the arrows move a cursor; if not, they go to `press`
    variants: Sequence[str] = ()  # the algorithms under which it is judged differently

    @abstractmethod
    def start(self) -> S: ...

    def take_over(self, watched: Any) -> S | None:
        """Carry on from a state of Watch, if it is one this exercise can carry on from."""
        return None

    @abstractmethod
    def task(self, state: S) -> Text:
        """What to do now."""

    @abstractmethod
    def read(self, state: S, line: WorkLine) -> Any:
        """The move, as data. Raises Refused for text that is no move at all.

        A refused line is offered again with its label, bullet or remark taken off.
        """

    @abstractmethod
    def judge(self, state: S, move: Any) -> Finding[S]:
        """Accept any valid move. A judge knows the method and no English."""

    def say(self, state: S, finding: Any) -> Said:
        """`state` is the one before the move."""
        data = finding.data
        message, advice = phrased(self.sentences[finding.ruling], data, self.words, self)
        return Said(message, [*map(self.target, data.get("lit", ()))], advice, data.get("point"))

    def target(self, lit: Any) -> Target:
        """Where on the board a thing that a finding lights is."""
        target: Target = lit
        return target

    def respond(self, state: S, line: WorkLine) -> Verdict[S]:
        """Read, judge and say."""
        finding = self.judge(state, self.read(state, line))
        return Verdict(finding, *self.say(state, finding))

    def play(self, state: S, move: str) -> Verdict[S]:
        return self.respond(state, WorkLine(move))

    @abstractmethod
    def hints(self, state: S) -> Sequence[Hint]:
        """Where to look, which rule, the move. Following the last ones always finishes."""

    @abstractmethod
    def finished(self, state: S) -> Text | None:
        """The closing words, once there is nothing left to do."""

    @abstractmethod
    def scene(self, state: S, room: Size, cursor: Target) -> Layout:
        """The board comes first. Spans that carry the cursor's target are lit for you."""

    def press(self, state: S, key: str, cursor: Target) -> str | OpenPrompt | None:
        """The move that a key stands for: a character, or "enter", "space", "backspace"..."""
        return None

    def transcribe(self, rows: Sequence[Row]) -> Iterable[Row]:
        """Written work as a move a row, where on paper it is laid out otherwise."""
        return rows

    def shortfall(self, state: S) -> str:
        """Why work that has come to an end still leaves the task undone, if it does."""
        return ""

    def instructions(self) -> str:
        """The task as a worksheet sets it."""
        title = self.title[0].upper() + self.title[1:]
        return f"{title}. Write a move a line, such as {self.example}."

    def ceiling(self, state: S) -> float:
        """The most that work which ends here can score."""
        return 1

    def missing(self, state: S) -> str:
        """What unfinished work still lacks, for whoever marks it."""
        return ""

    def remaining(self, state: S) -> float:
        """What the steps still to be made are worth, for a mark. By default the hints tell."""
        left = 0.0
        for _ in range(MAX_FOLLOWED):
            if self.finished(state) is not None or not (hints := self.hints(state)):
                break
            finding = self.judge(state, self.read(state, WorkLine(hints[-1].move or "")))
            state, left = finding.state or state, left + finding.data.get("steps", 1)
        return left

    def aim(self, state: S) -> Target:
        """Where the cursor starts. By default, on the first target."""
        return None

    def draft(self, state: S) -> str:
        """What the up arrow copies into the answer line, for editing."""
        return ""

    def invites(self, mistake: str) -> bool:
        """Whether this puzzle gives a chance to make that family of mistake, for Review."""
        return True

    def counters(self, state: S) -> Sequence[str]:
        return ()

    @abstractmethod
    def questions(self, state: S, target: Target) -> Sequence[Question]:
        """As View.questions."""

    def ask(self, state: S, fact: str) -> Answer | None:
        """As View.ask."""
        return None
