"""What the editor says about the text as it stands."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from engine.limits import Refused
from puzzles.text.source import InputError, Source
from tutor.draw.compose import Viewport, compose
from tutor.draw.layout import FRAME, Pane, above
from tutor.draw.text import Size, counted, wrap
from tutor.registry.options import Settings
from tutor.study import chrome
from tutor.study.puzzle import Puzzle
from tutor.study.recognising import kinds_of, recognise, rivals

NAME = "your puzzle"
ANY_KIND = (
    "Paste it as your course wrote it, and the kind is recognised. Such as:\n\n"
    "  p -> q, p |- q\n\n  SEND + MORE = MONEY\n\n  A, B in {1, 2, 3}\n  A < B\n\n  SA: WA NT Q"
)


class Preview:
    """The editor's text as it was read: a puzzle to preview, or an error.

    With `any_kind` the text chooses its topic; otherwise only if this one cannot read it.
    """

    def __init__(
        self, original: Puzzle, text: str, room: Size, box: Size, any_kind: bool = False
    ) -> None:
        self.puzzle: Puzzle | None = None
        self.elsewhere: list[Puzzle] = []  # as other topics read it, in place of `puzzle`
        self.refusal: Refused | None = None
        help_ = partial(wrap, ANY_KIND if any_kind else original.topic.syntax, indent=2)
        syntax = Pane("How to write it", lambda size: help_(size.width))
        notice: chrome.Notice = "Type or paste a puzzle on the left.", ("", "border")
        shown = [syntax]
        if text.strip():
            notice = self._take(original, text, any_kind)
        if puzzle := self.puzzle or next(iter(self.elsewhere), None):
            rows = len(help_(room.width - FRAME.width)) + FRAME.height
            shown = [_reading(puzzle), *([syntax.sized(rows)] if room.height - rows >= 16 else [])]
        try:
            self.reading = compose(above(*shown), room, Viewport())[0]
        except Refused as refusal:
            self.puzzle, self.elsewhere = None, []
            self.reading, notice = compose(syntax, room, Viewport())[0], self._refused(refusal)
        self.verdict = chrome.message_box(notice[0], box, notice[1])

    def _take(self, original: Puzzle, text: str, any_kind: bool) -> chrome.Notice:
        card = original.topic.card
        try:
            if any_kind:
                self.elsewhere = recognise(Source(text))
            else:
                self.puzzle = self._read(original, text)
        except Refused as refusal:
            others = [] if any_kind else rivals(card, Source(text), refused=True)
            # Within a family the fault is worth more: a sentence that is not Horn, say.
            if not others or (card.family and others[0].topic.card.family == card.family):
                return self._refused(refusal)
            self.elsewhere = others
        for other in self.elsewhere:
            other.source.name = NAME
        source, advice = (
            (self.puzzle or self.elsewhere[0]).source,
            "Press Ctrl+S to step through it.",
        )
        if len(self.elsewhere) > 1:
            advice = "Several topics read this. Press Ctrl+S to choose one."
        elif self.elsewhere:
            advice = f"This is for {self.elsewhere[0].topic.card.title}. {advice}"
        elif others := rivals(card, source, refused=False):
            source.warn(
                f"this looks like input for {kinds_of(others)}; paste it on the home screen"
            )
        if source.warnings:
            return "\n".join(source.warnings), ("! Read, with a warning", "warn")
        return " ".join([advice, *source.guesses]), ("✓ Read", "good")

    def _refused(self, refusal: Refused) -> chrome.Notice:
        self.refusal = refusal
        picks = isinstance(refusal, InputError) and refusal.doubt
        title = "✗ Cannot be read yet" + (" · ^s: pick a reading" if picks else "")
        return chrome.refusal_notice(refusal)[0], (title, "bad")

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


def _reading(puzzle: Puzzle) -> Pane:
    many = counted(len(puzzle.problems), "puzzle") if len(puzzle.problems) > 1 else ""
    return Pane("How it was read", partial(puzzle.topic.describe, puzzle.problem), many)
