"""Write the model yourself. It is right if it has just the solutions of a hidden reference."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, Generic, NamedTuple, TypeVar

from engine.findings import Finding, Ruling, note, right, wrong
from engine.limits import Refused
from puzzles.text.source import InputError, Row, Source
from puzzles.text.stories import story_of
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane, above, beside
from tutor.draw.text import Size, Span, Target, Text, counted, fill, wrap
from tutor.study.exercise import Exercise, Hint
from tutor.study.phrasing import Sentences
from tutor.study.reasons import Answer, Question

M = TypeVar("M")
Values = Mapping[str, Any]
DONE = "done"
MAX_BLAMED = 60  # lines, among which the one that forbids a solution is sought


class Modelled(Ruling):
    """The rulings on a line of a student's own model."""

    SOUND = right()
    SAME = right()
    DROPPED = note()
    TOO_STRONG = wrong("model", "too-strong")
    TOO_WEAK = wrong("model", "too-weak")


SENTENCES: Sentences = {
    Modelled.SOUND: "That loses no solution.",
    Modelled.SAME: "",
    Modelled.DROPPED: "That line is taken out.",
    Modelled.TOO_STRONG: "That is too strong. It forbids this, which the story allows: "
    "{solution:values}.",
    Modelled.TOO_WEAK: (
        "Your model is too weak. It allows this, which the story does not: {solution:values}.",
        "?The story has no {own:own}, so that may take any value.",
    ),
}


class ModelDraft(NamedTuple):
    """The lines so far, and the last solution on which they and the reference differ."""

    lines: tuple[str, ...] = ()
    witness: Values | None = None
    allowed: bool = False  # whether the story allows the witness
    done: bool = False


class ModelMove(NamedTuple):
    """The student's model as it would be after the line just typed."""

    lines: tuple[str, ...]  # all of them, with the new ones
    model: Any
    final: bool
    drops: bool = False


class Modelling(Exercise[ModelDraft], Generic[M]):
    """The base of the exercises in which the student writes the model.

    A line that forbids a true solution is wrong at once; `done` asks whether any is missing.
    """

    name, title, sentences = "model", "write the model", SENTENCES
    typed, pointing = True, False
    vocabulary: str  # the names to write it in

    def __init__(self, source: Source) -> None:
        self.story = story_of(source) or "Write a model of your own with the same solutions."

    @abstractmethod
    def parse(self, text: str) -> M: ...

    @abstractmethod
    def lost(self, model: M) -> Values | None:
        """A solution of the reference that the model forbids."""

    @abstractmethod
    def gained(self, model: M) -> list[Values | None]:
        """For each line of the reference, a solution of the model that breaks it."""

    @abstractmethod
    def reference(self) -> Sequence[str]:
        """Those lines, as they are typed."""

    @abstractmethod
    def own_names(self, model: M) -> list[str]: ...

    @abstractmethod
    def picture(self, values: Values, title: str, room: Size) -> Pane: ...

    @abstractmethod
    def say_values(self, values: Values) -> Text: ...

    say_own = " or ".join

    def start(self) -> ModelDraft:
        return ModelDraft()

    def task(self, state: ModelDraft) -> Text:
        if state.lines:
            return f"Add a line, or type {DONE} to check. 'drop 2' takes out line 2."
        return f"Write what the story says, a line at a time. Type {DONE} to have it checked."

    def instructions(self) -> str:
        return f"Write a model of this story, a line for each rule. {self.vocabulary}"

    def transcribe(self, rows: Sequence[Row]) -> Iterator[Row]:
        """A model is read as a whole, with each line kept in its place."""
        texts = {row.number: row.text for row in rows if row.text.lower() != DONE}
        whole = "\n".join(texts.get(n, "") for n in range(1, max(texts, default=0) + 1))
        if whole:
            self.parse(whole)
            yield rows[-1]._replace(text=f"{whole}\n{DONE}")

    def read(self, state: ModelDraft, line: WorkLine) -> ModelMove:
        *new, last = line.text.split("\n")
        final, verb = last.lower() == DONE, last.lower().split()
        if len(verb) == 2 and verb[0] == "drop" and verb[1].isdecimal():
            kept = tuple(text for n, text in enumerate(state.lines, 1) if str(n) != verb[1])
            if kept == state.lines:
                raise Refused(f"there is no line {verb[1]}", "The lines are numbered on the board.")
            return ModelMove(kept, None, False, True)
        lines = (*state.lines, *new, *([] if final else [last]))
        try:
            return ModelMove(lines, self.parse("\n".join(lines)), final)
        except InputError as fault:
            raise Refused(fault.cause, fault.fix) from None

    def judge(self, state: ModelDraft, move: ModelMove) -> Finding[ModelDraft]:
        if move.drops:
            return Modelled.DROPPED(ModelDraft(move.lines))
        lost = self.lost(move.model)
        if lost is None and not move.final:
            return Modelled.SOUND(ModelDraft(move.lines))
        breaches = self.gained(move.model)
        met = breaches.count(None) / (len(breaches) + 1)
        if lost is not None:
            shown = ModelDraft(
                state.lines, lost, True
            )  # the line is not kept, but its fault is drawn
            found = Modelled.TOO_STRONG(solution=lost, credit=met / 2, shows=shown)
            return found.plus(line=self._blamed(move.lines)) if move.final else found
        for gained in (one for one in breaches if one is not None):
            about = {"solution": gained, "own": self.own_names(move.model), "credit": met}
            return Modelled.TOO_WEAK(**about, shows=ModelDraft(move.lines, gained))
        return Modelled.SAME(ModelDraft(move.lines, done=True))

    def _blamed(self, lines: Sequence[str]) -> int:
        for count in [n for n, text in enumerate(lines, 1) if text][:MAX_BLAMED]:
            with suppress(Refused):
                if self.lost(self.parse("\n".join(lines[:count]))) is not None:
                    return count
        return len(lines)

    def remaining(self, state: ModelDraft) -> float:
        return 1

    def _next(self, state: ModelDraft) -> tuple[Values, str] | None:
        breaches = zip(
            self.gained(self.parse("\n".join(state.lines))), self.reference(), strict=False
        )
        return next(((values, text) for values, text in breaches if values is not None), None)

    def hints(self, state: ModelDraft) -> Sequence[Hint]:
        if (found := self._next(state)) is None:
            return [Hint("Is any rule of the story left out?"), Hint("None is.", move=DONE)]
        return [
            Hint(fill("Which part of the story rules this out? {}.", self.say_values(found[0]))),
            Hint("Say what must hold in every solution, and not how to find one."),
            Hint(f"One line that does it is {found[1]}", move=found[1]),
        ]

    def finished(self, state: ModelDraft) -> Text | None:
        return "Your model has exactly the solutions that it should have." if state.done else None

    def scene(self, state: ModelDraft, room: Size, cursor: Target) -> Layout:
        told: Text = [self.story, "\n", Span(self.vocabulary, "accent")]
        story = Pane("Story", lambda size: wrap(told, size.width))
        numbered: list[Text] = [
            [Span(f"{n} ", "dim"), text] for n, text in enumerate(state.lines, 1)
        ]
        yours = Pane(
            "Your model",
            lambda size: [row for text in numbered for row in wrap(text, size.width, 2)][
                -size.height :
            ],
        )
        if state.witness is None:
            return beside(story, yours)
        title = "Yours forbids this" if state.allowed else "Yours allows this"
        half = Size(room.width, room.height - 5)
        return beside(story, above(self.picture(state.witness, title, half), yours.sized(5)))

    def counters(self, state: ModelDraft) -> Sequence[str]:
        return [counted(len(state.lines), "line")]

    def questions(self, state: ModelDraft, target: Target) -> Sequence[Question]:
        return [Question("What does my model still allow?", lambda: self.ask(state, ""))]

    def ask(self, state: ModelDraft, fact: str) -> Answer:
        """Any other answer would quote the reference."""
        if (found := self._next(state)) is None:
            return Answer("Your model allows only what the story does.")
        text = fill(
            "Your model allows this, and the story does not: {}.", self.say_values(found[0])
        )
        return Answer(text, picture=self.picture(found[0], "Yours allows this", Size(80, 17)))
