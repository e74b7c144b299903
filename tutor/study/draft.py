"""What the editor says about the text as it stands."""

from __future__ import annotations

from dataclasses import replace

from engine.limits import Refused
from puzzles.source import Source
from tutor.draw.compose import Viewport, compose
from tutor.draw.layout import FRAME, Pane, above
from tutor.draw.text import Size, counted, wrap
from tutor.options import Settings
from tutor.study import chrome
from tutor.study.puzzle import Puzzle

NAME = "your puzzle"


class Draft:
    def __init__(self, original: Puzzle, text: str, room: Size, box: Size) -> None:
        topic = original.topic
        self.puzzle: Puzzle | None = None
        self.refusal: Refused | None = None
        syntax = Pane("How to write it", lambda size: wrap(topic.syntax, size.width, 2))
        notice: chrome.Notice = "Type or paste a puzzle on the left.", ("", "border")
        try:
            self.puzzle = self._read(original, text) if text.strip() else None
        except Refused as refusal:
            self.refusal = refusal
            notice = chrome.refusal_notice(refusal)[0], ("✗ Cannot be read yet", "bad")
        shown = [syntax]
        if puzzle := self.puzzle:
            many = counted(len(puzzle.problems), "puzzle") if len(puzzle.problems) > 1 else ""
            shown = [
                Pane("How it was read", lambda size: topic.describe(puzzle.problem, size), many)
            ]
            rows = len(wrap(topic.syntax, room.width - FRAME.width, 2)) + FRAME.height
            shown += [syntax.sized(rows)] * (room.height - rows >= 16)
            notice = "Press Ctrl+S to step through it.", ("✓ Read", "good")
            if puzzle.source.warnings:
                notice = "\n".join(puzzle.source.warnings), ("! Read, with a warning", "warn")
        self.reading = compose(above(*shown), room, Viewport())[0]
        self.verdict = chrome.message_box(notice[0], box, notice[1])

    @staticmethod
    def _read(original: Puzzle, text: str) -> Puzzle:
        """Options that belonged to the old text, such as its query, are left behind."""
        options = {option.name: option for option in original.topic.options}
        kept = {
            name: value
            for name, value in original.settings.typed.items()
            if name == "algorithm" or (name in options and options[name].choices)
        }
        puzzle = Puzzle.read(original.topic, Source(text), Settings(kept))
        puzzle.source.name = NAME
        return replace(puzzle, own=True)
