"""One topic's screen, with no terminal: keys go in and frames come out."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from typing import Any

from engine.limits import Refused
from tutor.draw.text import Line, Size
from tutor.registry.options import Settings
from tutor.study import chrome
from tutor.study.asking import Asking
from tutor.study.attempt import Attempt
from tutor.study.chrome import Frame
from tutor.study.exercise import Exercise
from tutor.study.mode import Keys, Mode
from tutor.study.pane_controls import PaneControls
from tutor.study.puzzle import Puzzle
from tutor.study.reasons import Link
from tutor.study.trying import Trying
from tutor.study.watching import Watching

DIALOG_KEYS = frozenset([*"acegox?", "f1"])
Request = str | Link | None  # a key that the session has no use for, or a puzzle to open


class Session:
    """One puzzle being studied: its Watch, Try and Why modes, and which of them is showing."""

    def __init__(self, puzzle: Puzzle) -> None:
        self.controls = PaneControls()
        self.trying: Trying | None = None
        self.mode: Mode
        self.title: Sequence[str] = ()  # a lesson's header, in place of the usual one
        self.first_keys: Keys = ()  # a lesson's own, for the footer
        self.recipe = Settings()  # the options that the last puzzle was generated with
        self._left_watch_at = 0
        self._attempts: dict[tuple[object, ...], Trying] = {}  # by puzzle and exercise
        self.notice: chrome.Notice | None = None  # shown until the next key
        for library in puzzle.topic.libraries:
            import_module(library)
        self._load(puzzle)

    def _load(self, puzzle: Puzzle) -> None:
        self.watching = Watching(puzzle)
        self.mode = self.watching
        self.puzzle, self.trying = puzzle, None
        self.controls.spot = None  # it pointed into the last puzzle
        self.controls.follow()
        if warnings := puzzle.source.warnings:
            title = "Note · r: pick another reading" if puzzle.source.doubts else "Note"
            self.notice = "\n".join([*warnings, *puzzle.source.guesses]), (title, "warn")
        elif puzzle.own and puzzle.source.notes and not self.concealed:
            self.notice = " ".join(puzzle.source.guesses), ("How it was read", "border")
        if self.concealed:
            self.start_exercise()

    def open(self, puzzle: Puzzle) -> None:
        """Change the puzzle or its settings. A student who was in Try stays there."""
        exercise = self.mode.exercise.name if isinstance(self.mode, Trying) else None
        same = puzzle.settings.typed.get("algorithm") == self.puzzle.settings.typed.get("algorithm")
        detail = self.watching.player.detail
        self._load(puzzle)
        self.watching.player.detail = detail
        if exercise is not None:
            with suppress(Refused):  # a puzzle with no exercise opens in Watch
                self.start_exercise(exercise if same else None)

    def exercises(self) -> list[Exercise[Any]]:
        """While a story's reference is hidden, there is only the one."""
        found = self.puzzle.exercises(self.watching.algorithm.name)
        return found[:1] if self.concealed else sorted(found, key=lambda one: not one.opens)

    @property
    def concealed(self) -> bool:
        modelled = (t for t in self._attempts.values() if t.exercise.name == "model")
        own = (t.attempt for t in modelled if t.attempt.vocabulary is self.puzzle.vocabulary)
        return bool(self.puzzle.story) and not any(attempt.finished for attempt in own)

    def start_exercise(self, name: str | None = None) -> Trying:
        """An unfinished attempt is resumed. A new one carries on from Watch, where it can."""
        exercises, player, puzzle = self.exercises(), self.watching.player, self.puzzle
        exercise = next((e for e in exercises if e.name == name), exercises[0])
        key = exercise.name, puzzle.source.text, puzzle.index, *puzzle.settings.typed.items()
        if (kept := self._attempts.get(key)) and kept.attempt.moves and not kept.attempt.finished:
            kept.resume()
            self.trying = self.mode = kept
            return kept
        state = None
        if player.position and not player.finished:
            state = exercise.take_over(player.view.copy(player.state))
            state = None if state is None or exercise.finished(state) is not None else state
        origin = 0 if state is None else player.position
        attempt = Attempt(exercise, state, self.puzzle.vocabulary)
        self.trying = self.mode = self._attempts[key] = Trying(attempt, origin, len(exercises))
        self._left_watch_at = player.position
        return self.trying

    def submit(self, text: str) -> None:
        self.notice = None
        if text:
            self.mode.submit(text)
            self.controls.follow()
        elif isinstance(self.mode, Trying) and not self.mode.exercise.typed:
            self.mode.prompt = None

    def tick(self) -> None:
        self.mode.tick()
        self.controls.follow()

    def frame(self, size: Size, notice: chrome.Notice | None = None) -> Frame:
        mode = self.mode
        height = size.height - 2 - bool(mode.prompt)
        box = self._message(size, notice)
        body = self.controls.draw(mode, Size(size.width, height - len(box)))
        if mode.pointing and len(settled := self._message(size, notice)) == len(box):
            box = settled  # drawing may have placed the cursor, which the message can depend on
        parts = self.puzzle.topic.card.title, self.puzzle.name, mode.subject()
        top = chrome.header(size.width, self.title or parts, mode.name, mode.progress())
        leave = "home" if mode is self.watching and not self.title else "back"
        always = [] if mode.prompt else [("?", "help"), ("q", leave)]
        keys = [*self.first_keys, *mode.keys()]
        if self.puzzle.source.doubts and not mode.prompt:
            keys.insert(5, ("r", "readings"))
        if self.puzzle.topic.card.family and ("o", "open") in keys:
            keys.insert(keys.index(("o", "open")) + 1, ("k", "other topic"))
        keys = [pair for pair in keys if not (self.title and pair[0] in ("a", "o", "e", "g", "k"))]
        if mode.prompt and mode is self.watching:
            keys = [("enter", "go"), ("esc", "cancel")]
        bottom = chrome.footer(size.width, keys, always)
        return Frame([top, *body, *box], bottom, mode.prompt, mode.delay())

    def _message(self, size: Size, notice: chrome.Notice | None) -> list[Line]:
        text, tone = (
            notice or self.notice or (self.mode.message(self.controls.cursor), self.mode.tone())
        )
        return chrome.message_box(
            text, Size(size.width, size.height // 3), tone, self.mode.counters()
        )

    def press(self, key: str) -> Request:
        mode, self.notice = self.mode, None
        if key == "escape" and (mode.prompt or self.controls.zoomed or mode.delay() is not None):
            self.controls.zoomed = self.controls.zoomed and bool(mode.prompt)
            mode.prompt = None
            self.watching.pause()
        elif key in ("q", "escape"):
            if mode is self.watching or (mode is self.trying and self.concealed):
                return key
            self._enter(mode.base if isinstance(mode, Asking) else self.watching)
        elif key in tuple("acekx") and self.concealed:
            raise Refused("the reference stays hidden until your model is right")
        elif (
            key in DIALOG_KEYS
            or (key == "r" and self.puzzle.source.doubts)
            or (key == "k" and self.puzzle.topic.card.family and not self.title)
        ):
            return key
        elif mode is self.watching and (link := self.watching.view.link(key)):
            self.watching.pause()
            return link
        elif key == (mode.exercise.switch_key if isinstance(mode, Trying) else "t"):
            self._try()
        elif key in ("[", "]") and (count := len(self.puzzle.problems)) > 1:
            index = (self.puzzle.index + (1 if key == "]" else -1)) % count
            self.open(replace(self.puzzle, index=index))
        elif key == "w" and isinstance(mode, Watching | Trying):
            self._enter(Asking(self.puzzle, mode))
        else:
            return self._press_in_mode(key, mode)
        return None

    def _press_in_mode(self, key: str, mode: Mode) -> Request:
        arrow = key in ("left", "right", "up", "down") and mode.pointing
        arranges = arrow or key in ("tab", "shift+tab", "z", "pageup", "pagedown", "<", ">")
        if not mode.prompt and arranges and self.controls.press(key, mode):
            return None
        if not mode.press(key, self.controls.cursor):
            self.controls.press(key, mode)
        elif not mode.pointing or isinstance(mode, Asking):
            self.controls.follow()
        if isinstance(mode, Asking) and mode.followed:
            link, mode.followed = mode.followed, None
            return link
        return None

    def _try(self) -> None:
        self.watching.pause()
        if isinstance(self.mode, Trying):
            names = [exercise.name for exercise in self.exercises()]
            if len(names) > 1 or self.mode.attempt.finished:
                self.start_exercise(names[(names.index(self.mode.exercise.name) + 1) % len(names)])
        elif self.trying and (
            self._left_watch_at == self.watching.player.position
            or (self.trying.attempt.moves and not self.trying.attempt.finished)
        ):
            self.trying.resume()
            self.mode = self.trying
        else:
            self.start_exercise()
        self._enter(self.mode)

    def _enter(self, mode: Mode) -> None:
        self.watching.pause()
        self.mode = mode
        self.controls.zoomed = False
        self.controls.follow()
