"""A page that is a list to choose from, and a page that is a text to read."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tutor.draw.compose import Placed, Viewport, compose
from tutor.draw.layout import Layout, Pane, Picture
from tutor.draw.pointing import spot_at
from tutor.draw.text import Line, Size, Span, Text, line, pad, styled, width
from tutor.pages.page import AskHelp, Close, Page, Request
from tutor.study import chrome
from tutor.study.chrome import Frame
from tutor.study.mode import Keys, Prompt


class Item(NamedTuple):
    """A row of a menu, and what choosing it does."""

    label: Text
    summary: Text = ""
    choose: Callable[[], Request] | None = None  # None makes it a heading
    about: Text = ""  # shown below the list while the item is selected


class Menu(Page):
    """The base of every page that is a list to choose from."""

    title: Sequence[str]
    keys: Keys = (("↑↓", "move"), ("enter", "choose"))
    leave = "back"
    framed = True
    folds = False  # whether headings give way when the list is too long for the screen

    def __init__(self) -> None:
        self.selected = 0
        self.prompt: Prompt | None = None
        self._answer: Callable[[str], Request] = lambda text: None
        self._placed: list[Placed] = []
        self._top = 1

    @abstractmethod
    def items(self) -> Sequence[Item]: ...

    def layout(self, listing: Pane, room: Size) -> Layout:
        """Override to put something beside the list."""
        return listing

    def heading(self, size: Size) -> list[Line]:
        return [chrome.header(size.width, self.title)]

    def ask(self, prompt: Prompt, answer: Callable[[str], Request]) -> None:
        """Open the prompt. It stays open, with its text, if `answer` refuses."""
        self.prompt, self._answer = prompt, answer

    def current(self) -> Item:
        items = self.items()
        choices = [n for n, item in enumerate(items) if item.choose]
        self.selected = next((n for n in choices if n >= self.selected), choices[-1])
        return items[self.selected]

    def frame(self, size: Size) -> Frame:
        about = self.current().about
        text, tone = self.notice or (about, ("", "border"))
        box = chrome.message_box(text, Size(size.width, size.height // 3), tone) if text else []
        top = self.heading(size)
        self._top = len(top)
        room = Size(size.width, size.height - len(top) - 1 - len(box) - bool(self.prompt))
        body, self._placed = compose(
            self.layout(Pane("", self._draw, framed=self.framed), room), room, Viewport()
        )
        if self.prompt:
            bottom = chrome.footer(size.width, [("enter", "accept"), ("esc", "cancel")])
        else:
            bottom = chrome.footer(size.width, self.keys, [("?", "help"), ("q", self.leave)])
        return Frame([*top, *body, *box], bottom, self.prompt)

    def press(self, key: str) -> Request:
        item = self.current()
        choices = [n for n, other in enumerate(self.items()) if other.choose]
        jumps = {"up": -1, "down": 1, "pageup": -8, "pagedown": 8, "home": -9999, "end": 9999}
        if self.prompt and key != "f1":
            self.prompt = None if key == "escape" else self.prompt
        elif key in jumps:
            place = choices.index(self.selected) + jumps[key]
            wraps = abs(jumps[key]) == 1
            self.selected = choices[
                place % len(choices) if wraps else min(max(place, 0), len(choices) - 1)
            ]
        elif key in ("enter", "space", "right") and item.choose:
            return item.choose()
        elif key in ("q", "escape"):
            return Close()
        elif key in ("?", "f1"):
            return AskHelp()
        return None

    def submit(self, text: str) -> Request:
        asked = self.prompt
        request = self._answer(text)
        self.prompt = None if self.prompt is asked else self.prompt
        return request

    def click(self, x: int, y: int) -> Request:
        """The first click selects and the second chooses."""
        spot = spot_at(self._placed[:1], x, y - self._top)
        if spot is None or self.prompt or not isinstance(spot[1], int):
            return None
        again, self.selected = spot[1] == self.selected, spot[1]
        return self.press("enter") if again else None

    def _draw(self, size: Size) -> Picture:
        items = self.items()
        column = max((width(item.label) for item in items if item.summary), default=0)
        column = min(column, size.width // 2) + 2
        spaced = len(items) + sum(not item.choose for item in items[1:]) <= size.height
        lines: list[Line] = []
        row = 0
        for number, item in enumerate(items):
            if not item.choose and self.folds and len(items) > size.height:
                continue
            if not item.choose:
                lines += ([[]] if spaced and lines else []) + [
                    line(
                        styled([item.label, " "], "title"),
                        Span("─" * (size.width - width(item.label) - 2), "border"),
                    )
                ]
                continue
            chosen = number == self.selected
            row = len(lines) if chosen else row
            label = pad(item.label, column) if item.summary else item.label
            text = ["▶ " if chosen else "  ", styled(label, "bold"), item.summary]
            spans = [
                Span(s.text, f"{s.style} cause" if chosen else s.style, number)
                for s in pad(text, size.width)
            ]
            lines.append(spans)
        return Picture(lines, row=row)


class ForgettingMenu(Menu):
    """Delete, twice, forgets an item. `items` fills in how, by each one's place."""

    def __init__(self) -> None:
        super().__init__()
        self.forget: dict[int, Callable[[], None]] = {}
        self._doomed: int | None = None

    def press(self, key: str) -> Request:
        doomed, self._doomed = self._doomed, None
        self.current()
        if key not in ("delete", "backspace") or self.selected not in self.forget:
            return super().press(key)
        if doomed == self.selected:
            self.forget[self.selected]()
        else:
            self._doomed = self.selected
            self.notice = "Press the key again to forget this for good.", ("Sure?", "warn")
        return None


class TextPage(Page):
    """A page of text that scrolls."""

    keys: Keys = (("↑↓", "scroll"), ("space", "page"), ("F2", "glossary"))

    def __init__(self, title: Sequence[str], draw: Callable[[Size], Sequence[Line]]) -> None:
        self.title, self.pane = title, Pane("", draw)
        self.row, self.at_end = 0, False

    def frame(self, size: Size) -> Frame:
        viewport = Viewport(scrolled={"": (0, self.row)})
        box = (
            chrome.message_box(self.notice[0], Size(size.width, 8), self.notice[1])
            if self.notice
            else []
        )
        body, placed = compose(self.pane, Size(size.width, size.height - 2 - len(box)), viewport)
        self.row = placed[0].scroll[1]
        self.at_end = self.row + size.height - 4 >= len(placed[0].picture.lines)
        bottom = chrome.footer(size.width, self.keys, [("q", "back")])
        return Frame([chrome.header(size.width, self.title), *body, *box], bottom)

    def press(self, key: str) -> Request:
        rows = {
            "up": -1,
            "down": 1,
            "pageup": -18,
            "pagedown": 18,
            "space": 18,
            "home": -(10**9),
            "end": 10**9,
        }
        self.row += rows.get(key, 0)
        return Close() if key in ("q", "escape", "?", "enter") else None
