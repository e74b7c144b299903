"""The student's saved puzzles, attempts and drafts."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from functools import partial

from tutor import catalogue
from tutor.draw.text import Span, Text, counted, shorten
from tutor.pages.menu import Item, Menu
from tutor.pages.page import Close, Page, Request
from tutor.storage.profile import Profile
from tutor.storage.records import Draft, Work


def title(kind: str) -> str:
    return next((card.title for card in catalogue.cards() if card.kind == kind), kind)


def summary(work: Work) -> Text:
    place = f"{counted(len(work.moves), 'move')} made" if work.unfinished else f"step {work.step:,}"
    return [shorten(work.name, 24), f", {place}", Span(f"  {_when(work.time)}", "dim")]


def resume(name: str, profile: Profile) -> Page:
    from tutor.pages.study import StudyPage
    from tutor.study.keeping import restore

    return StudyPage(*restore(name, profile))


def _when(moment: float) -> str:
    return time.strftime("%d %b %H:%M", time.localtime(min(max(moment, 0), 2**32)))


class SavedMenu(Menu):
    title = ("Saved work",)
    keys = (("↑↓", "move"), ("enter", "continue"), ("del", "forget"))

    def __init__(self) -> None:
        super().__init__()
        self._forget: dict[int, Callable[[], None]] = {}
        self._doomed: int | None = None

    def items(self) -> Sequence[Item]:
        profile, items = self.profile, [Item("Puzzles and attempts, newest first")]
        self._forget = {}
        for name, work in profile.recent():
            self._forget[len(items)] = partial(profile.forget, name)
            items.append(Item(title(work.kind), summary(work), partial(resume, name, profile)))
        items += [Item("Left in the editor")] * bool(profile.drafts)
        for draft in profile.drafts.values():
            self._forget[len(items)] = partial(profile.keep_draft, draft.kind, "", None, draft.text)
            start = shorten(" ".join(draft.text[:200].split()), 36)
            items.append(
                Item(
                    title(draft.kind),
                    [start, Span(f"  {_when(draft.time)}", "dim")],
                    partial(self._edit, draft),
                )
            )
        return items if self._forget else [*items, Item("back", "Nothing is saved yet.", Close)]

    def press(self, key: str) -> Request:
        doomed, self._doomed = self._doomed, None
        self.current()
        if key not in ("delete", "backspace") or self.selected not in self._forget:
            return super().press(key)
        if doomed == self.selected:
            self._forget[self.selected]()
        else:
            self._doomed = self.selected
            self.notice = "Press the key again to forget this for good.", ("Sure?", "warn")
        return None

    def _edit(self, draft: Draft) -> Request:
        from tutor.pages.study import StudyPage
        from tutor.study.puzzle import Puzzle

        page = StudyPage(Puzzle.open(catalogue.load(draft.kind)))
        page.first = partial(page.edit, draft.text)
        return page
