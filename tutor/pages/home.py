"""The home screen."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from tutor import catalogue
from tutor.draw.layout import Layout, Pane, Picture, beside
from tutor.draw.text import Line, Size, Span, Text, crop, line
from tutor.pages.menu import Item, Menu
from tutor.pages.page import Request
from tutor.study.chrome import Frame

if TYPE_CHECKING:
    from tutor.study.puzzle import Puzzle

LIST_WIDTH = 78
PREVIEW_WIDTH = 42
LOGO = (
    ("╺┳╸", "╻ ╻", "╺┳╸", "┏━┓", "┏━┓"),
    (" ┃ ", "┃ ┃", " ┃ ", "┃ ┃", "┣┳┛"),
    (" ╹ ", "┗━┛", " ╹ ", "┗━┛", "╹┗╸"),
)
HUES = ("bad", "warn", "good", "accent", "note")
PITCH: Sequence[Text] = (
    [Span("Watch", "bold"), " an algorithm think, forwards and back."],
    [Span("Try", "bold"), " the next move, and learn what went wrong."],
    ["Ask ", Span("why", "bold"), " of anything you see."],
)


class Home(Menu):
    title = ("tutor",)
    keys = (("↑↓", "move"), ("enter", "start"), ("o", "open"), ("e", "type your own"))
    leave = "quit"

    def __init__(self) -> None:
        super().__init__()
        self._cards: dict[int, catalogue.Card] = {}
        self._previews: dict[str, Puzzle] = {}

    def items(self) -> Sequence[Item]:
        items: list[Item] = []
        for group in catalogue.GROUPS:
            cards = [card for card in catalogue.cards() if card.group == group]
            items += [Item(group)] * bool(cards)
            for card in cards:
                self._cards[len(items)] = card
                items.append(Item(card.title, card.blurb, partial(self._study, card.kind)))
        return items

    def heading(self, size: Size) -> list[Line]:
        rows = [
            line("  ", list(map(Span, letters, HUES)), "    ", words)
            for letters, words in zip(LOGO, PITCH, strict=True)
        ]
        return [crop(row, 0, size.width) for row in ([[], *rows, []] if size.height > 30 else rows)]

    def layout(self, listing: Pane, room: Size) -> Layout:
        if room.width < LIST_WIDTH + PREVIEW_WIDTH:
            return listing
        card = self._cards[self.selected]
        return beside(
            listing.sized(LIST_WIDTH), Pane(card.title, partial(self._preview, card.kind))
        )

    def frame(self, size: Size) -> Frame:
        frame = super().frame(size)
        # The list is painted before a topic is loaded for its picture.
        waiting = len(self._placed) > 1 and self._cards[self.selected].kind not in self._previews
        return frame._replace(delay=0.05 if waiting else None)

    def tick(self) -> Request:
        self._puzzle(self._cards[self.selected].kind)
        return None

    def press(self, key: str) -> Request:
        if key in ("o", "e"):
            from tutor.pages.study import StudyPage

            self.current()
            page = StudyPage(self._puzzle(self._cards[self.selected].kind))
            page.first_key = key
            return page
        return None if key == "escape" else super().press(key)

    def _puzzle(self, kind: str) -> Puzzle:
        from tutor.study.puzzle import Puzzle

        if kind not in self._previews:
            self._previews[kind] = Puzzle.open(catalogue.load(kind))
        return self._previews[kind]

    def _study(self, kind: str) -> Request:
        from tutor.pages.study import StudyPage

        return StudyPage(self._puzzle(kind))

    def _preview(self, kind: str, size: Size) -> Picture:
        puzzle = self._previews.get(kind)
        return Picture(puzzle.topic.describe(puzzle.problem, size) if puzzle else [], centred=True)
