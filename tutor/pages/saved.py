"""The student's saved puzzles, attempts and drafts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from tutor.course import syllabus
from tutor.course.progress import practice_of
from tutor.draw.text import Text, shorten
from tutor.pages.captions import dated, summary, title
from tutor.pages.menu import ForgettingMenu, Item
from tutor.pages.page import Close, Page
from tutor.registry import catalogue
from tutor.storage.profile import Profile
from tutor.storage.records import Draft


def resume(name: str, profile: Profile) -> Page:
    """The page for a piece of saved work, inside its lesson if it was left in one."""
    from tutor.pages.study import StudyPage
    from tutor.study.saving import restore

    work = profile.works[name]
    if work.lesson and work.unfinished:
        from tutor.pages.course import take

        for lesson in syllabus.load().lessons:
            if lesson.name == work.lesson and (part := practice_of(lesson, work)):
                return take(lesson, profile, lesson.parts.index(part))
    return StudyPage(*restore(name, profile))


def draft_summary(draft: Draft) -> Text:
    start = shorten(" ".join(draft.text[:200].split()), 24)
    return [start, ", in the editor"]


def reopen(draft: Draft) -> Page:
    """The page that puts a draft back in the editor."""
    from tutor.pages.study import StudyPage
    from tutor.study.puzzle import Puzzle

    page = StudyPage(Puzzle.open(catalogue.load(draft.kind)))
    page.first = partial(page.edit, draft.text)
    return page


def latest(profile: Profile) -> tuple[str, Item] | None:
    """What home offers to continue, with its kind. A finished attempt is not offered."""
    offers = [
        (draft.time, draft.kind, draft_summary(draft), partial(reopen, draft))
        for draft in profile.drafts.values()
    ]
    for name, work in profile.recent():
        if not work.finished:
            offers.append((work.time, work.kind, summary(work), partial(resume, name, profile)))
            break
    if not (known := [offer for offer in offers if offer[1] in catalogue.kinds()]):
        return None
    _, kind, text, action = max(known, key=lambda offer: offer[0])
    return kind, Item("Continue", [f"{title(kind)}: ", text], action)


class SavedMenu(ForgettingMenu):
    """The list of saved work, to continue or to forget."""

    title = ("Saved work",)
    keys = (("↑↓", "move"), ("enter", "continue"), ("del", "forget"))

    def items(self) -> Sequence[Item]:
        profile, items = self.profile, [Item("Puzzles and attempts, newest first")]
        self.forget = {}
        for name, work in profile.recent():
            self.forget[len(items)] = partial(profile.forget, name)
            about = dated(summary(work), work.time)
            items.append(Item(title(work.kind), about, partial(resume, name, profile)))
        if profile.drafts:
            items.append(Item("Left in the editor"))
        for draft in profile.drafts.values():
            self.forget[len(items)] = partial(profile.keep_draft, draft.kind, "", None, draft.text)
            about = dated(draft_summary(draft), draft.time)
            items.append(Item(title(draft.kind), about, partial(reopen, draft)))
        return items if self.forget else [*items, Item("back", "Nothing is saved yet.", Close)]
