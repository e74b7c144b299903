"""The Watch mode."""

from __future__ import annotations

from collections.abc import Sequence
from time import monotonic
from typing import Any

from engine.events import Detail
from engine.limits import Refused
from tutor.draw.layout import Layout, Pane, Picture
from tutor.draw.text import Line, Size, Span, Target, Text, line, styled, wrap
from tutor.registry.options import SEED, whole
from tutor.study.mode import Keys, Mode, Prompt
from tutor.study.player import Player
from tutor.study.puzzle import Puzzle

SPEEDS = (0.25, 0.5, 1, 2, 4, 8, 16, 64, 512)  # steps a second
FRAMES = 16  # autoplay draws no more often than this in a second
SLICE = 0.12  # seconds of a long jump between two pictures
END = 10**12


class Watching(Mode):
    """The Watch mode: steps or plays through an algorithm, and tells each step."""

    name = "Watch"

    def __init__(self, puzzle: Puzzle) -> None:
        self.algorithm = puzzle.watched
        self.view = puzzle.topic.view(puzzle.problem, self.algorithm.name, puzzle.settings)
        self.player: Player[Any] = Player(self.view, puzzle.settings[SEED])
        self.playing = self.view.autoplay
        self.speed = SPEEDS.index(16 if self.playing else 1)
        self.goal: int | None = None  # the step that a long jump is heading for

    def subject(self) -> str:
        return self.algorithm.title

    def progress(self) -> str:
        player = self.player
        parts = [
            f"▶ {SPEEDS[self.speed]:g}/s" if self.playing else "",
            player.detail.name.lower() if player.detail != Detail.NORMAL else "",
            f"step {player.step:,}",
            "end" if player.finished else "",
        ]
        return " · ".join(filter(None, parts))

    def layout(self, room: Size, cursor: Target) -> Layout:
        shared = Pane("Algorithm", self._pseudocode), Pane("Steps", self._steps)
        return self.view.scene(self.player.state, self.player.event, room, shared)

    def message(self, cursor: Target) -> Text:
        return self.view.tell(self.player.state, self.player.event)

    def counters(self) -> Sequence[str]:
        return self.view.counters(self.player.state)

    def tone(self) -> tuple[str, str]:
        if self.goal is not None:
            return "Working. Any key stops", "warn"
        return ("Result", "good") if self.player.finished else ("", "border")

    def keys(self) -> Keys:
        if self.playing:
            return [("p", "pause"), ("+ -", "speed"), ("d", "detail"), ("t", "try"), ("w", "why")]
        return [
            ("→", "next"), ("←", "back"), ("p", "play"), ("t", "try"), ("w", "why"),
            *self.view.keys, ("a", "algorithm"), ("o", "open"), ("tab", "pane"), ("n", "decision"),
            ("e", "edit"), ("c", "compare"),
            ("g", "generate"), ("d", "detail"), ("x", "export"), ("z", "zoom"),
        ]  # fmt: skip

    def press(self, key: str, cursor: Target) -> bool:
        player, was_playing = self.player, self.playing
        if key in ("+", "=", "-"):
            self.speed = min(max(self.speed + (-1 if key == "-" else 1), 0), len(SPEEDS) - 1)
            self.playing = not player.finished
            return True
        if key == "d":
            player.detail = Detail((player.detail + 1) % len(Detail))
            return True
        if self.view.press(key):
            return True
        self.pause()
        if key in ("right", ".", "space"):
            player.next()
        elif key in ("left", ","):
            player.back()
        elif key == "n":
            player.next_decision()
        elif key in ("home", "end"):
            self.jump(0 if key == "home" else END)
        elif key == "p" and not was_playing:
            if player.finished:
                player.go_to(0)
            self.playing = True
        elif key == ":":
            self.prompt = Prompt("Go to step", example="25")
        else:
            return key == "p"
        return True

    def submit(self, text: str) -> None:
        try:
            step = whole(0, END)(text.replace(",", ""))
        except ValueError:
            raise Refused("that is not the number of a step", "Type one such as 25.") from None
        self.prompt = None
        self.jump(step)

    def pause(self) -> None:
        self.playing, self.goal = False, None

    def jump(self, step: int) -> None:
        if step <= self.player.step:
            self.player.rewind(step)
        self.goal = step
        self.tick()

    def delay(self) -> float | None:
        if self.goal is not None:
            return 0.001
        return 1 / min(SPEEDS[self.speed], FRAMES) if self.playing else None

    def tick(self) -> None:
        player, goal, playing = self.player, self.goal, self.playing
        target = player.step + max(1, SPEEDS[self.speed] // FRAMES) if goal is None else goal
        self.pause()  # stays paused if the algorithm refuses or is stopped
        deadline = monotonic() + SLICE
        if player.step < target:
            player.run_until(lambda event: player.step >= target or monotonic() > deadline)
        if not player.finished:
            self.playing, self.goal = playing, goal if player.step < target else None

    def _pseudocode(self, size: Size) -> Picture:
        event = self.player.event
        current = None if event is None else self.view.code_line(self.player.state, event)
        lines: list[Line] = []
        row = 0
        for label, text in self.view.pseudocode.items():
            indent = len(text) - len(text.lstrip())
            for number, piece in enumerate(wrap(text, size.width - 2, indent + 2)):
                row = len(lines) if label == current else row
                arrow = Span("▶ " if label == current and not number else "  ", "warn")
                lines.append(line(arrow, styled(piece, "bold warn" if label == current else "")))
        return Picture(lines, row=row)

    def _steps(self, size: Size) -> Picture:
        lines: list[Line] = []
        for number, sentence in self.player.recent(size.height + 10):
            label = Span(f"{number:,} ", "key" if number == self.player.step else "dim")
            lines += wrap([label, sentence], size.width, len(label.text))
        lines = lines or wrap(Span("The steps taken so far are listed here.", "dim"), size.width)
        return Picture(lines, row=len(lines) + size.height)
