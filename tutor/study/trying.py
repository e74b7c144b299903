"""The Try mode."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from tutor.draw.layout import Layout
from tutor.draw.text import Size, Span, Target, Text, advice, counted, styled
from tutor.study.attempt import Attempt
from tutor.study.exercise import OpenPrompt
from tutor.study.mode import Keys, Mode, Prompt

_GRADES = {
    "right": ("✓ Right", "good", "done"),
    "doubtful": ("! Careful", "warn", "cause"),
    "wrong": ("✗ Not quite", "bad", "clash"),
    "note": ("", "border", "cause"),
}
_POINT = ("←↑↓→", "point")


class Trying(Mode):
    """The Try mode: takes the student's moves, and shows verdicts and hints."""

    name = "Try"

    def __init__(self, attempt: Attempt[Any], origin: int = 0, choices: int = 1) -> None:
        self.attempt, self.exercise = attempt, attempt.exercise
        self.origin = origin  # the position in Watch that the attempt carries on from
        self.choices = choices  # how many exercises there are to switch among
        self.inherited = 0  # mistakes from an earlier run, which are on record already
        self.passed = False  # a lesson has seen enough right moves
        self._typing = False  # the student opened the answer line, so it stays open
        self._shown: Any = None  # a state to draw for as long as the feedback stands
        self.pointing = self.exercise.pointing
        self._point = self.exercise.aim(attempt.state)
        self.say("")
        self.resume()

    @property
    def right_moves(self) -> int:
        return self.attempt.right_moves

    def resume(self) -> None:
        open_ = self.exercise.typed and not self.attempt.finished
        self.prompt = self._prompt() if open_ else None

    def subject(self) -> str:
        return self.exercise.title

    def progress(self) -> str:
        return "finished" if self.attempt.finished else f"move {len(self.attempt.moves) + 1}"

    def layout(self, room: Size, cursor: Target) -> Layout:
        return self.exercise.scene(self._shown or self.attempt.state, room, cursor)

    def message(self, cursor: Target) -> Text:
        gap = " " if self.feedback else ""
        if (closing := self.exercise.finished(self.attempt.state)) is not None:
            return [self.feedback, gap, styled(self.unearned() or closing, "bold")]
        if self._tone[1] in ("bad", "note", "warn"):
            return self.feedback
        task = self.exercise.task(self.attempt.state)
        if not (task or self.feedback):  # some exercises state their task only at the start
            task = self.exercise.task(self.exercise.start())
        return [self.feedback, gap, styled(task, "accent" if gap else "")]

    def tone(self) -> tuple[str, str]:
        if self.attempt.finished and self._tone[1] != "bad":
            return ("! Finished", "warn") if self.unearned() else ("★ Finished", "good")
        return self._tone

    def marks(self) -> Mapping[Target, str]:
        return self._marks

    def counters(self) -> Sequence[str]:
        attempt = self.attempt
        tally = [counted(len(attempt.mistakes), "mistake"), counted(attempt.hints_taken, "hint")]
        if self.choices > 1 and not (attempt.moves or attempt.mistakes or attempt.hints_taken):
            key = f"esc {self.exercise.switch_key}" if self.prompt else self.exercise.switch_key
            tally = [f"{key}: {counted(self.choices - 1, 'other exercise')}"]
        return [*self.exercise.counters(attempt.state), *tally]

    def keys(self) -> Keys:
        if self.prompt:
            copy = [("↑", "copy")] if self.exercise.draft(self.attempt.state) else []
            return [
                ("enter", "check"),
                ("tab", "hint"),
                *copy,
                ("^z", "undo"),
                ("esc", "other keys"),
            ]
        other = [(self.exercise.switch_key, "next exercise")] if self.choices > 1 else []
        if self.attempt.finished:
            return [("g", "new puzzle"), *other, ("u", "undo"), ("w", "why"), ("o", "open")]
        typing = ("enter" if self.exercise.typed and not self.pointing else "/", "type")
        own = [*self.exercise.keys, *([typing] if self.exercise.typed else [])]
        rest = [("w", "why"), *other, *([] if self.exercise.typed else [typing]), ("tab", "pane")]
        keys = [*own, ("h", "hint"), ("u", "undo"), *rest]
        if _POINT in keys:  # the cursor speaks for itself, so a full footer drops this before Why
            keys.remove(_POINT)
            keys.insert(keys.index(("w", "why")) + 1, _POINT)
        return keys

    def press(self, key: str, cursor: Target) -> bool:
        attempt = self.attempt
        if key in ("u", "ctrl+z"):
            self.say("The last move is undone." if attempt.undo() else "There is nothing to undo.")
        elif attempt.finished:
            return False
        elif key == "h" or (key == "tab" and self.prompt):
            self._hint()
        elif key == "up" and self.prompt:
            self.prompt = self._prompt(self.exercise.draft(attempt.state))
        elif (move := self.exercise.press(attempt.state, key, cursor)) is not None:
            if isinstance(move, OpenPrompt):
                self.prompt, self._typing = self._prompt(move.start), False
            else:
                self.play(move)
        elif key == "/" or (key == "enter" and self.exercise.typed):
            self.prompt, self._typing = self._prompt(), True
        else:
            return False
        return True

    def submit(self, text: str) -> None:
        if self.play(text):
            self._ask_again()

    def _ask_again(self) -> None:
        self.resume()
        if self._typing and not self.attempt.finished:
            self.prompt = self._prompt()

    def play(self, move: str) -> bool:
        verdict = self.attempt.play(move)
        title, border, mark = _GRADES[verdict.grade]
        mark = "cause" if verdict.grade == "wrong" and not self.exercise.blames else mark
        message = [verdict.message, advice(verdict.advice)]
        self.say(message, (title, border), dict.fromkeys(verdict.marks, mark))
        self._point, self._shown = verdict.point, verdict.finding.data.get("shows")
        return verdict.state is not None

    def replay(self, move: str) -> bool:
        made = self.attempt.replay(move)
        self._point = self.exercise.aim(self.attempt.state)
        return made

    def unearned(self) -> str:
        """Why a finished attempt shows no mastery, if it shows none."""
        return self.exercise.shortfall(self.attempt.state) if self.attempt.finished else ""

    def _hint(self) -> None:
        if (found := self.attempt.hint()) is None:
            if (move := self.attempt.hinted_move()) is not None and self.play(move) and self.prompt:
                self._ask_again()
            return
        hint, rung, rungs = found
        key = "tab" if self.prompt else "h"
        more = f" ({key}: {'make this move' if hint.move is not None else 'more'})"
        text = [hint.text, Span(more if rung < rungs or hint.move is not None else "", "dim")]
        self.say(text, (f"Hint {rung} of {rungs}", "note"), dict.fromkeys(hint.marks, "cause"))

    def _prompt(self, start: str = "") -> Prompt:
        return Prompt("Your move", start, self.exercise.example, self.token)

    def say(
        self,
        feedback: Text,
        tone: tuple[str, str] = ("", "border"),
        marks: Mapping[Target, str] | None = None,
    ) -> None:
        self.feedback, self._tone, self._marks = feedback, tone, marks or {}
        self._shown = None
