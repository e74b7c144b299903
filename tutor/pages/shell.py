"""The stack of open pages."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from engine.limits import Refused, Stopped
from tutor.draw.text import Size
from tutor.pages.page import AskHelp, Close, Edit, Page, Request, Resume
from tutor.storage.profile import Profile
from tutor.study import chrome
from tutor.study.chrome import Frame


class Shell:
    """Holds the open pages, passes keys to the top one and carries out what it asks for."""

    def __init__(self, *pages: Page, profile: Profile | None = None) -> None:
        self.profile = profile or Profile()
        self.pages: list[Page] = []  # empty once the student has quit
        for page in pages:
            self.open(page)
        self.editing: Edit | None = None  # for the application to take and open

    def open(self, page: Page) -> None:
        page.profile = self.profile
        self.pages.append(page)

    def act(self, action: Callable[[Page], Request]) -> None:
        self._act(action)
        for page in self.pages:
            page.keep()

    def _act(self, action: Callable[[Page], Request]) -> None:
        page = self.pages[-1]
        try:
            request = self._resolved(action(page))
        except Refused as refusal:
            page.notice = chrome.refusal_notice(refusal)
            return
        except Stopped:
            page.stopped()
            return
        if isinstance(request, Close):
            for _ in range(request.leaves):
                self.pages.pop().keep()
            if request.notice and self.pages:
                self.pages[-1].notice = request.notice
            request = request.then
        if isinstance(request, Edit):
            self.editing = request
        elif isinstance(request, Page):
            self.open(request)

    def _resolved(self, request: Request) -> Request:
        """With pages made for the requests that only name one."""
        if isinstance(request, AskHelp):
            from tutor.pages.help import help_page

            return help_page()
        if isinstance(request, Close) and isinstance(request.then, Resume):
            from tutor.pages.saved import resume

            return replace(request, then=resume(request.then.name, self.profile))
        return request

    def press(self, key: str) -> None:
        self.pages[-1].notice = None
        if key == "f2":
            self.look_up()
        else:
            self.act(lambda page: page.press(key))

    def look_up(self, then: Edit | None = None) -> None:
        """Open the glossary, which every screen can reach."""
        from tutor.pages.glossary import Glossary

        if not isinstance(self.pages[-1], Glossary):
            self.open(Glossary(then))

    def submit(self, text: str) -> None:
        self.pages[-1].notice = None
        self.act(lambda page: page.submit(text.strip()))

    def tick(self) -> None:
        self.act(lambda page: page.tick())

    def frame(self, size: Size) -> Frame:
        if (warning := chrome.too_small(size)) is not None:
            return Frame(warning, [])
        page = self.pages[-1]
        frame = page.frame(size)
        if reports := self.profile.take_reports():  # drawing may be what first reads a file
            page.notice = "\n".join(reports), ("! Saved work", "warn")
            frame = page.frame(size)
        top, *rest = frame.lines
        return frame._replace(lines=[chrome.with_trouble(top, self.profile.trouble), *rest])
