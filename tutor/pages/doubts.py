"""Settling what a reader could not, by picking from the possible readings."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from engine.limits import Refused
from puzzles.text.source import Choice, Doubt, InputError, Source
from tutor.draw.layout import FRAME, Layout, Pane, above
from tutor.draw.text import Size, wrap
from tutor.pages.menu import Item, Menu
from tutor.pages.page import Close, Edit, Request
from tutor.registry.options import ALGORITHM, Settings
from tutor.study.draft import NAME
from tutor.study.mode import Prompt
from tutor.study.puzzle import Puzzle

Accept = Callable[[Puzzle], None]


class DoubtMenu(Menu):
    """Offers the possible readings of a doubtful line.

    A pick is written into the text. If that still cannot be read, the next doubt is put.
    """

    def __init__(
        self,
        like: Puzzle,
        doubts: Sequence[Doubt],
        accept: Accept,
        refusal: InputError | None = None,
    ) -> None:
        """`like` gives the topic and the algorithm. Without a refusal, the doubts are guesses."""
        super().__init__()
        self.like, self.doubts, self.accept, self.refusal = like, doubts, accept, refusal
        self.source = doubts[0].source
        self.title = like.topic.card.title, "Readings"

    def items(self) -> Sequence[Item]:
        about = "What you pick is written into the puzzle's text, where you can change it."
        if self.refusal:
            about = f"Line {self.refusal.line}: {self.refusal.cause}. {about}"
        found: list[Item] = []
        for doubt in self.doubts:
            if len(self.doubts) > 1:
                found.append(Item(doubt.question))
            for choice in doubt.choices:
                told = choice.label if len(choice.label) > 70 else about
                found.append(Item(choice.label, "", partial(self._pick, choice), told))
            if doubt.worded:
                found.append(Item("something else…", "", partial(self._ask, doubt.worded), about))
        return [*found, Item("edit the text", "", partial(self._edit, self.source), about)]

    def layout(self, listing: Pane, room: Size) -> Layout:
        if len(self.doubts) > 1:
            return listing
        lines = wrap(self.doubts[0].question, room.width - FRAME.width)
        tall = min(len(lines) + FRAME.height, room.height * 2 // 3)
        return above(Pane("Question", lambda _: lines, size=tall), listing)

    def press(self, key: str) -> Request:
        leaving = key in ("q", "escape") and self.refusal
        return self._edit(self.source) if leaving else super().press(key)

    def click(self, x: int, y: int) -> Request:
        self._placed = self._placed[-1:]  # the list, without the question above it
        return super().click(x, y)

    def _ask(self, worded: Callable[[str], Choice]) -> Request:
        self.ask(Prompt("It means"), lambda text: self._pick(worded(text)) if text else None)
        return None

    def _edit(self, source: Source) -> Request:
        return Close(Edit(self.like, self.accept, source.text))

    def _pick(self, choice: Choice) -> Request:
        source = self.source.mended(choice)
        if choice.review:
            return self._edit(source)
        kept = {name: x for name, x in self.like.settings.typed.items() if name == ALGORITHM.name}
        try:
            puzzle = Puzzle.read(self.like.topic, source, Settings(kept))
        except Refused as refusal:
            return Close(settling(self.like, source, self.accept, refusal))
        source.name = source.name or NAME
        self.accept(replace(puzzle, own=True))
        return Close()


def settling(like: Puzzle, source: Source, accept: Accept, refusal: Refused) -> DoubtMenu | Edit:
    """Where to go with a text that was refused."""
    if isinstance(refusal, InputError) and refusal.doubt:
        return DoubtMenu(like, [refusal.doubt], accept, refusal)
    return Edit(like, accept, source.text)
