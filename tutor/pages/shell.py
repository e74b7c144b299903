"""The stack of open pages."""

from __future__ import annotations

from collections.abc import Callable

from engine.limits import Refused, Stopped
from tutor.draw.text import Size
from tutor.pages.page import Close, Edit, Page, Request
from tutor.study import chrome
from tutor.study.chrome import Frame


class Shell:
    def __init__(self, *pages: Page) -> None:
        self.pages = list(pages)  # empty once the student has quit
        self.editing: Edit | None = None  # for the application to take and open

    def act(self, action: Callable[[Page], Request]) -> None:
        page = self.pages[-1]
        try:
            request = action(page)
        except Refused as refusal:
            page.notice = chrome.refusal_notice(refusal)
            return
        except Stopped:
            page.stopped()
            return
        if isinstance(request, Close):
            self.pages.pop()
            request = request.then
        if isinstance(request, Edit):
            self.editing = request
        elif request is not None:
            self.pages.append(request)

    def press(self, key: str) -> None:
        self.pages[-1].notice = None
        self.act(lambda page: page.press(key))

    def submit(self, text: str) -> None:
        self.pages[-1].notice = None
        self.act(lambda page: page.submit(text.strip()))

    def tick(self) -> None:
        self.act(lambda page: page.tick())

    def frame(self, size: Size) -> Frame:
        if (warning := chrome.too_small(size)) is not None:
            return Frame(warning, [])
        return self.pages[-1].frame(size)
