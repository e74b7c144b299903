"""A topic's screen, and the dialogs that its keys open."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from puzzles.text.source import InputError, Source
from tutor.draw.text import Size
from tutor.pages.doubts import DoubtMenu
from tutor.pages.export import ExportMenu
from tutor.pages.help import help_page
from tutor.pages.kinds import KindMenu
from tutor.pages.page import Close, Edit, Page, Request
from tutor.pages.pickers import AlgorithmMenu, GenerateMenu, OpenMenu
from tutor.registry import catalogue
from tutor.registry.options import Settings
from tutor.study.chrome import Frame
from tutor.study.puzzle import Puzzle
from tutor.study.reasons import Link
from tutor.study.recognising import carried
from tutor.study.saving import Saver
from tutor.study.session import Session


class StudyPage(Page):
    """The page for one puzzle: a session, with its saving and the menus that it opens."""

    def __init__(self, opened: Puzzle | Session, saver: Saver | None = None) -> None:
        self.session = opened if isinstance(opened, Session) else Session(opened)
        self.saver = saver or Saver()
        self.first: Callable[[], Request] | None = None  # done as soon as the page is open
        self._size = Size(80, 24)

    def frame(self, size: Size) -> Frame:
        self._size = size
        frame = self.session.frame(size, self.notice)
        return frame._replace(delay=0.001) if self.first else frame

    def press(self, key: str) -> Request:
        session = self.session
        match found := session.press(key):
            case Link(_, kind, text, settings):
                source = Source(text, f"from {session.puzzle.topic.card.title}")
                return StudyPage(Puzzle.read(catalogue.load(kind), source, Settings(settings)))
            case None:
                return None
        session.watching.pause()
        match found:
            case "q" | "escape":
                return Close()
            case "a":
                return AlgorithmMenu(session)
            case "o":
                return OpenMenu(session)
            case "g":
                return GenerateMenu(session)
            case "c":
                from tutor.pages.compare import ComparePage

                return ComparePage(session)
            case "x":
                return ExportMenu(session, self._size)
            case "r" if doubts := session.puzzle.source.doubts:
                return DoubtMenu(session.puzzle, doubts, session.open)
            case "e":
                return self.edit()
            case "k" if session.puzzle.topic.card.family:
                return KindMenu(carried(session.puzzle), StudyPage)
            case "?" | "f1":
                return help_page(session)
        return None

    def edit(self, text: str | None = None) -> Request:
        return Edit(self.session.puzzle, self.session.open, text)

    def keep(self) -> None:
        self.saver.keep(self.session, self.profile)

    def submit(self, text: str) -> Request:
        self.session.submit(text)
        return None

    def tick(self) -> Request:
        first, self.first = self.first, None
        if first:
            return first()
        self.session.tick()
        return None

    def click(self, x: int, y: int) -> Request:
        """A second click on a thing is Enter."""
        again = self.session.controls.click(x, y - 1)
        return self.press("enter") if again and self.session.mode.pointing else None

    def wheel(self, x: int, y: int, rows: int) -> Request:
        self.session.controls.wheel(x, y - 1, rows)
        return None

    def stopped(self) -> None:
        self.session.watching.pause()


def page_for(puzzles: Sequence[Puzzle]) -> Page:
    """The puzzle's screen, or the question which of several to open."""
    return StudyPage(puzzles[0]) if len(puzzles) == 1 else KindMenu(puzzles, StudyPage)


def doubting(puzzle: Puzzle, refusal: InputError) -> Page:
    """Ask which reading was meant, in front of a puzzle of the same topic."""
    page = StudyPage(puzzle)
    if refusal.doubt:
        page.first = partial(DoubtMenu, puzzle, [refusal.doubt], page.session.open, refusal)
    return page
