"""The editor: the text, how it was read, and any error in its place."""

from __future__ import annotations

import asyncio
from collections.abc import Callable
from functools import partial
from typing import ClassVar

from rich.text import Text as RichText
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.screen import Screen
from textual.timer import Timer
from textual.widgets import TextArea

from engine.limits import Limit, Refused, Stopped, limited
from puzzles.text.source import InputError, Source
from tutor.draw.glyphs import TERMINAL
from tutor.draw.palette import rich_style
from tutor.draw.text import Size
from tutor.pages.doubts import DoubtMenu
from tutor.pages.page import Edit, Request
from tutor.pages.shell import Shell
from tutor.pages.study import doubting, page_for
from tutor.registry import catalogue
from tutor.study import chrome
from tutor.study.draft import Preview
from tutor.study.puzzle import Puzzle
from tutor.study.recognising import candidates
from tutor.widgets.editing import edit_with
from tutor.widgets.stage import Stage
from tutor.widgets.worker import Worker

PAUSE = 0.2  # seconds without typing before the text is read again
GUTTER, PICTURE = 6, 38  # columns for the border and line numbers, and the least for the picture
KEYS = (
    ("^s", "use it"),
    ("esc", "back, keeping the text"),
    ("^z", "undo"),
    ("F7", "select all"),
    ("F2", "glossary"),
)


class MarkedText(TextArea):
    """A text area that marks the line and column of an error."""

    fault: tuple[int, int] = (0, 0)  # line and column from 1; 0 for none

    def get_line(self, line_index: int) -> RichText:
        text = super().get_line(line_index)
        row, column = self.fault
        text.highlight_regex(r"(?:^|\s)#\s.*", "dim")  # so that a wrapped comment reads as one
        if line_index + 1 == row:
            start = min(max(column - 1, 0), max(len(text) - 1, 0))
            text.stylize(rich_style("bad underline", TERMINAL.colours))
            text.stylize(rich_style("clash", TERMINAL.colours), start, start + bool(column))
        return text

    async def on_key(self, event: events.Key) -> None:
        if await edit_with(self, TextArea, event.key):
            event.stop().prevent_default()

    def mark(self, fault: tuple[int, int]) -> None:
        if fault != self.fault:
            self.fault = fault
            self.notify_style_update()  # drops the cached lines
            self.refresh()


class Editor(Screen[Callable[[], Request] | None]):
    """The screen for typing a puzzle, which shows how the text is read as it changes."""

    AUTO_FOCUS = "MarkedText"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s,f5", "accept", priority=True),
        Binding("f2", "glossary", priority=True),
        Binding("escape", "leave", priority=True),
    ]
    DEFAULT_CSS = """
    Editor #top, Editor #keys { height: 1; }
    Editor Horizontal { height: 1fr; }
    Editor #reading { width: 1fr; height: 100%; }
    Editor #verdict { height: 5; }
    Editor MarkedText, Editor MarkedText:focus {
        width: 1fr; border: round ansi_cyan; padding: 0; scrollbar-size: 1 1;
        color: ansi_default; background: ansi_default; background-tint: transparent;
        & .text-area--cursor { color: ansi_default; background: ansi_default; text-style: reverse; }
        & .text-area--selection { text-style: reverse; }
        & .text-area--gutter { color: ansi_default; text-style: dim; }
    }
    """

    def __init__(self, edit: Edit, worker: Worker, shell: Shell) -> None:
        super().__init__()
        self.edit, self.worker, self.profile = edit, worker, shell.profile
        self.shell = shell
        original = edit.puzzle.source.text if edit.text is None else edit.text
        self.key = "any" if edit.any_kind else edit.puzzle.topic.card.kind, original
        self.opened_with = self.profile.draft(*self.key) or original
        self.area = MarkedText(
            self.opened_with, show_line_numbers=True, highlight_cursor_line=False
        )
        self.area.cursor_blink = False
        self.top, self.reading, self.verdict = Stage("top"), Stage("reading"), Stage("verdict")
        self._limit = Limit()
        self._timer: Timer | None = None

    def compose(self) -> ComposeResult:
        yield self.top
        yield Horizontal(self.area, self.reading)
        yield self.verdict
        yield Stage("keys")

    def on_resize(self) -> None:
        self.show_header()
        # Wide enough for its lines not to wrap, while the picture keeps what it needs.
        longest, room = max(map(len, self.opened_with.splitlines()), default=0), self.size.width
        self.area.styles.width = max(room // 2, min(longest + GUTTER, room - PICTURE))
        self.query_one("#keys", Stage).show([chrome.footer(self.size.width, KEYS)])
        self._read_soon(0.01)

    def show_header(self) -> None:
        kind = "tutor" if self.edit.any_kind else self.edit.puzzle.topic.card.title
        top = chrome.header(self.size.width, (kind, "your own puzzle"), "Edit")
        self.top.show([chrome.with_trouble(top, self.profile.trouble)])

    def on_text_area_changed(self) -> None:
        self._keep(self.area.text)
        self._read_soon(PAUSE)

    def on_unmount(self) -> None:
        self._limit.cancel()

    def action_leave(self) -> None:
        self._keep(self.area.text)
        self.dismiss(None)

    def action_glossary(self) -> None:
        self._keep(self.area.text)
        self.dismiss(partial(self.shell.look_up, self.edit))

    def action_accept(self) -> None:
        # After the refresh, keys typed just before this one have reached the text.
        self.area.call_after_refresh(self._start, True)

    def _keep(self, text: str) -> None:
        self.worker.submit(partial(self.profile.keep_draft, *self.key, text, self.opened_with))

    def _hand_over(self, puzzle: Puzzle) -> None:
        """The draft ends only once the screen has taken the puzzle, which it may yet refuse."""
        self.edit.accept(puzzle)
        self.profile.keep_draft(*self.key, None, self.opened_with)

    def _go_elsewhere(self, puzzles: list[Puzzle]) -> Request:
        page = page_for(puzzles)
        self.profile.keep_draft(*self.key, None, self.opened_with)
        return page

    def _ask_which(self, text: str, refusal: InputError) -> Request:
        if self.edit.any_kind:
            card = candidates(Source(text))[1][0]
            return doubting(Puzzle.open(catalogue.load(card.kind)), refusal)
        doubts = [refusal.doubt] if refusal.doubt else []
        return DoubtMenu(self.edit.puzzle, doubts, self._hand_over, refusal)

    def _read_soon(self, delay: float) -> None:
        if self._timer:
            self._timer.stop()
        self._timer = self.set_timer(delay, partial(self._start, False))

    def _start(self, accept: bool) -> None:
        if self._timer:
            self._timer.stop()
        self._limit.cancel()
        self._limit = Limit()
        self.run_worker(self._read(self.area.text, self._limit, accept))

    async def _read(self, text: str, limit: Limit, accept: bool) -> None:
        room, box = Size(*self.reading.size), Size(*self.verdict.size)
        if warning := chrome.too_small(Size(*self.size)):
            self.verdict.show(warning)
            return

        def read() -> Preview:
            with limited(limit):
                return Preview(self.edit.puzzle, text, room, box, self.edit.any_kind)

        try:
            draft = await asyncio.wrap_future(self.worker.submit(read))
        except Stopped:
            return
        except Exception as fault:  # a fault of ours must not cost the student the text
            self.verdict.show(chrome.message_box(chrome.apology(fault), box, ("A fault", "bad")))
            return
        if limit.cancelled or self not in self.app.screen_stack:
            return
        self.reading.show(draft.reading)
        self.verdict.show(draft.verdict)
        self.area.mark(place := _place(draft.refusal))
        if accept and draft.puzzle:
            self.dismiss(partial(self._hand_over, draft.puzzle))
        elif accept and draft.elsewhere:
            self.dismiss(partial(self._go_elsewhere, draft.elsewhere))
        elif accept and isinstance(refusal := draft.refusal, InputError) and refusal.doubt:
            self.dismiss(partial(self._ask_which, text, refusal))
        elif accept and place[0]:
            self.area.move_cursor((place[0] - 1, max(0, place[1] - 1)))


def _place(refusal: Refused | None) -> tuple[int, int]:
    return (refusal.line, refusal.column) if isinstance(refusal, InputError) else (0, 0)
