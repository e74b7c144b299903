"""What a screen is to the shell."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from tutor.draw.text import Size
from tutor.storage.profile import Profile
from tutor.study.chrome import Frame, Notice

if TYPE_CHECKING:
    from tutor.study.puzzle import Puzzle


@dataclass(frozen=True)
class Close:
    """Leave this page, perhaps for another."""

    then: Page | Edit | Resume | None = None
    notice: Notice | None = None  # for the page underneath
    leaves: int = 1  # how many pages close


@dataclass(frozen=True)
class Edit:
    """Open the editor on a puzzle's text, or on `text`."""

    puzzle: Puzzle
    accept: Callable[[Puzzle], None]
    text: str | None = None
    any_kind: bool = False  # whether the text's content chooses the topic


@dataclass(frozen=True)
class Resume:
    """Open the saved work of this name where it was left."""

    name: str


class AskHelp:
    """Open the help that belongs to no puzzle."""


Request: TypeAlias = "Page | Close | Edit | Resume | AskHelp | None"


class Page(ABC):
    """One screen: it takes keys and gives frames.

    A method that raises Refused gets it set as the notice, which the next key clears.
    """

    notice: Notice | None = None
    profile: Profile  # set by the shell as the page opens

    @abstractmethod
    def frame(self, size: Size) -> Frame: ...

    @abstractmethod
    def press(self, key: str) -> Request: ...

    def submit(self, text: str) -> Request:
        """Take what was typed at the prompt."""
        return None

    def paste(self, text: str) -> Request:
        """Take text that was pasted while no prompt was open."""
        return None

    def tick(self) -> Request:
        """Called when the frame's delay has passed."""
        return None

    def click(self, x: int, y: int) -> Request:
        return None

    def wheel(self, x: int, y: int, rows: int) -> Request:
        return self.press("down" if rows > 0 else "up")

    def keep(self) -> None:
        """Save whatever has changed."""
        return

    def stopped(self) -> None:
        """The student cancelled what the page was working on."""
        return
