"""The application: it passes keys to the shell and paints the frames that come back."""

from __future__ import annotations

import asyncio
import gc
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from time import monotonic

from textual import events
from textual.app import App, ComposeResult
from textual.containers import Horizontal
from textual.filter import LineFilter
from textual.message import Message
from textual.timer import Timer
from textual.widgets import Input

from engine import oracle
from engine.limits import Limit, limited
from tutor.draw.text import Size, Span, line, width, wrap
from tutor.pages.menu import TextPage
from tutor.pages.page import Edit, Request
from tutor.pages.shell import Shell
from tutor.study.chrome import Frame, apology
from tutor.study.mode import Prompt
from tutor.widgets.editing import edit_with
from tutor.widgets.filters import PlainText
from tutor.widgets.stage import Stage
from tutor.widgets.worker import Worker

PATIENCE = 0.25  # seconds after which work is announced, and Escape may cancel it
LONG_WAIT = 3.0  # seconds after which any key cancels it
SETTLED = 0.1  # seconds after which the first screen has surely been written
PROMPT_KEYS = (
    "escape",
    "tab",
    "up",
    "ctrl+z",
    "f1",
    "f2",
)  # what the page still hears while a line is typed
FOOTER_KEYS = {"→": "right", "←": "left", "esc": "escape", "^z": "ctrl+z", "↑": "up", "F2": "f2"}


@dataclass(eq=False)
class Job:
    """A piece of work given to the worker thread, with the limit that can cancel it."""

    key: str
    limit: Limit
    started: float


class SavingChanged(Message):
    """Saving has begun to fail, or works again."""


class TutorApp(App[None], inherit_bindings=False):
    """The Textual application, which joins the terminal to the shell of pages."""

    ENABLE_COMMAND_PALETTE = False
    AUTO_FOCUS = None
    CSS = """
    Screen { overflow: hidden; }
    #stage { height: 1fr; }
    #footer, #prompt { height: 1; }
    #prompt { display: none; }
    Input, Input:focus { border: none; height: 1; width: 1fr; padding: 0; }
    Input > .input--placeholder { color: ansi_default; text-style: dim; }
    Input > .input--cursor { color: ansi_default; background: ansi_default; text-style: reverse; }
    """

    def __init__(self, shell: Shell) -> None:
        super().__init__(ansi_color=True)
        self.shell = shell  # only the worker's thread touches its pages
        self.worker = Worker()
        self.jobs: list[Job] = []
        self.faults: list[Exception] = []
        self.stage, self.footer, self.label = Stage("stage"), Stage("footer"), Stage("label")
        self.input = Input(select_on_focus=False)
        self.input.cursor_blink = False  # blinking would write to an idle terminal
        self.row = Horizontal(self.label, self.input, id="prompt")
        self._prompt: Prompt | None = None
        self._unsent: dict[tuple[str, str], str] = {}  # text left at a prompt that was cancelled
        self._timer: Timer | None = None
        self._pasted: deque[str] = deque()  # lines that wait for the one at the prompt to be taken
        self._offered_at: Prompt | None = None
        if shell.profile.folder:
            shell.profile.folder.on_trouble = lambda: self.post_message(SavingChanged())

    def compose(self) -> ComposeResult:
        yield from (self.stage, self.row, self.footer)

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), PlainText()]

    async def on_resize(self, event: events.Resize) -> None:
        await self.perform(lambda: None, size=Size(*event.size))
        self.screen.refresh()  # the same size is announced again after a suspend

    async def on_saving_changed(self) -> None:
        if show_header := getattr(self.screen, "show_header", None):
            show_header()
        await self.perform(lambda: None)

    def on_ready(self) -> None:
        # Spared what was imported, and run more often, the collector never holds up a key.
        gc.freeze()
        gc.set_threshold(20_000)
        self.set_timer(SETTLED, lambda: self.worker.submit(oracle.preload))

    def on_unmount(self) -> None:
        for job in self.jobs:
            job.limit.cancel()
        self.worker.close()

    async def on_event(self, event: events.Event) -> None:
        # Keys are taken here, in order, so that typing ahead never lands on the wrong screen.
        if isinstance(event, events.Key) and event.key in ("ctrl+c", "ctrl+q"):
            self.exit(return_code=130 if event.key == "ctrl+c" else 0)
        elif isinstance(event, events.Key) and event.key == "ctrl+l":
            self.screen.refresh()
        elif isinstance(event, events.Paste) and self._prompt and len(self.screen_stack) == 1:
            await self._paste(self._prompt, event.text)
        elif (
            isinstance(event, events.Key) and len(self.screen_stack) == 1 and not event.is_forwarded
        ):
            typed = event.character if event.is_printable and event.key != "space" else None
            if not await self._take(typed or event.key):
                await super().on_event(event)
        elif isinstance(event, events.Paste) and len(self.screen_stack) == 1 and not self._prompt:
            text = event.text
            await self.perform(lambda: self.shell.act(lambda page: page.paste(text)), "paste")
        else:
            await super().on_event(event)

    async def _take(self, key: str) -> bool:
        """False for a key that edits the prompt in Textual's own way."""
        if self._prompt is None or key in PROMPT_KEYS:
            if self._prompt and key == "escape":
                self._unsent[self._prompt.label, self._prompt.owner] = self.input.value
                self._pasted.clear()
            await self.perform(lambda: self.shell.press(key), key)
        elif key == "enter":
            text = self.input.value
            await self.perform(lambda: self.shell.submit(text), key)
        elif len(key) == 1 or key == "space":
            self.input.insert_text_at_cursor(" " if key == "space" else key)
        else:
            return await edit_with(self.input, Input, key)
        return True

    async def _paste(self, prompt: Prompt, text: str) -> None:
        lines = [row for row in text.splitlines() if row.strip()]
        if len(lines) > 1 and prompt.owner:
            self._pasted, self._offered_at = deque(lines), None
            await self._play_pasted()
        else:
            self.input.insert_text_at_cursor(" ".join(lines))

    async def _play_pasted(self) -> None:
        """A line that is not taken stays at the prompt, and the rest follow once it is mended."""
        while self._pasted and not self.jobs:
            if self._prompt is None:
                await self.perform(lambda: self.shell.press("/"))
            if self._prompt is None:
                self._pasted.clear()
            elif self._prompt is self._offered_at:
                return
            else:
                self._offered_at = self._prompt
                self.input.insert_text_at_cursor(self._pasted.popleft())
                await self._take("enter")

    async def on_click(self, event: events.Click) -> None:
        x, y = event.screen_x, event.screen_y
        if event.widget is self.stage:
            await self.perform(lambda: self.shell.act(lambda page: page.click(x, y)), "click")
        elif event.widget is self.footer and isinstance(
            found := self.footer.target_at(x, 0), tuple
        ):
            await self._take(FOOTER_KEYS.get(str(found[1]), str(found[1])))

    async def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        await self._wheel(event, 2)

    async def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        await self._wheel(event, -2)

    async def _wheel(self, event: events.MouseEvent, rows: int) -> None:
        x, y = event.screen_x, event.screen_y
        if event.widget is self.stage:
            await self.perform(lambda: self.shell.act(lambda page: page.wheel(x, y, rows)), "wheel")

    async def perform(
        self, action: Callable[[], None], key: str = "", size: Size | None = None
    ) -> None:
        """Run the action and paint what follows. Quick work is awaited; slow work is announced."""
        waited = monotonic() - self.jobs[0].started if self.jobs and key else 0
        if waited > PATIENCE and key == self.jobs[0].key:
            return  # a key held down
        # Typing ahead on a busy machine must not cancel a move, so only a long wait is cut short.
        if waited > (PATIENCE if key in ("escape", "q") else LONG_WAIT):
            for slow in self.jobs:
                slow.limit.cancel()
            action = action if key != "escape" else lambda: None
        if self._timer:
            self._timer.stop()
        job = Job(key, Limit(), monotonic())
        self.jobs.append(job)
        room = size or Size(*self.size)
        future = asyncio.wrap_future(self.worker.submit(lambda: self._work(action, job, room)))
        await asyncio.wait([future], timeout=PATIENCE)
        if future.done():
            self._paint(job, future.result())
        else:
            self.footer.show([line(Span(" Working… ", "badge"), " esc stops it")])
            future.add_done_callback(lambda done: self.call_later(self._paint, job, done.result()))

    def _work(self, action: Callable[[], None], job: Job, size: Size) -> Frame | None:
        shell = self.shell
        try:
            if shell.pages:
                with limited(job.limit):
                    action()
        except Exception as fault:
            self._apologise(fault)
        while shell.pages:
            try:
                return shell.frame(size)
            except Exception as fault:
                shell.pages.pop()  # it cannot be drawn; what it held is saved
                self._apologise(fault)
        return None

    def _apologise(self, fault: Exception) -> None:
        self.faults.append(fault)
        self.shell.open(TextPage(("A fault",), lambda room: wrap(apology(fault), room.width)))

    def _paint(self, job: Job, frame: Frame | None) -> None:
        if job not in self.jobs:
            return  # a later frame is up already
        del self.jobs[: self.jobs.index(job) + 1]
        if frame is None:
            self.exit()
            return
        self.stage.show(frame.lines)
        self.footer.show([frame.footer])
        if frame.prompt is not self._prompt:
            self._show_prompt(frame.prompt)
        if self.jobs:
            return
        if self._pasted:
            self.call_later(self._play_pasted)
        if self.shell.editing:
            self._edit(self.shell.editing)
        elif frame.delay is not None:
            self._timer = self.set_timer(frame.delay, self._tick)

    async def _tick(self) -> None:
        if not self.jobs:
            await self.perform(self.shell.tick)

    def _show_prompt(self, prompt: Prompt | None) -> None:
        self._prompt = prompt
        self.row.display = prompt is not None
        if prompt:
            label = line(Span(f" {prompt.label} › ", "key"))
            self.label.styles.width = width(label)
            self.label.show([label])
            self.input.placeholder = f"such as {prompt.example}" if prompt.example else ""
            self.input.value = prompt.start or self._unsent.pop((prompt.label, prompt.owner), "")
            self.input.cursor_position = len(self.input.value)
        self.screen.set_focus(self.input if prompt else None)

    def _edit(self, edit: Edit) -> None:
        from tutor.widgets.editor import Editor

        async def closed(accept: Callable[[], Request] | None) -> None:
            await self.perform(lambda: self.shell.act(lambda page: accept() if accept else None))

        self.shell.editing = None
        self.push_screen(Editor(edit, self.worker, self.shell), closed)
