"""What Watch, Try and Why have in common."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count

from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text

Keys = Sequence[tuple[str, str]]  # each with what it does, most useful first
_serials = count(1)


@dataclass(frozen=True)
class Prompt:
    """The line at the bottom, where the student types."""

    label: str
    start: str = ""
    example: str = ""
    owner: str = ""  # text that is left unsent comes back only at the same owner's prompt


class Mode(ABC):
    """The base of Watch, Try and Why: the panes, the message and the keys of a session."""

    name: str
    prompt: Prompt | None = None
    pointing = False  # whether the arrows move a cursor
    _point: Target = None

    @cached_property
    def token(self) -> str:
        """Tells this one from others when it is saved."""
        return str(next(_serials))

    @abstractmethod
    def layout(self, room: Size, cursor: Target) -> Layout: ...

    @abstractmethod
    def message(self, cursor: Target) -> Text: ...

    @abstractmethod
    def keys(self) -> Keys: ...

    @abstractmethod
    def press(self, key: str, cursor: Target) -> bool:
        """False if the key means nothing here."""

    @abstractmethod
    def submit(self, text: str) -> None:
        """Take what was typed at the prompt."""

    @abstractmethod
    def progress(self) -> str:
        """For the header, such as "step 7"."""

    def subject(self) -> str:
        """For the header: the algorithm or the exercise."""
        return ""

    def counters(self) -> Sequence[str]:
        return ()

    def marks(self) -> Mapping[Target, str]:
        return {}

    def tone(self) -> tuple[str, str]:
        """A title and a style for the border of the message."""
        return "", "border"

    def aim(self) -> Target:
        """Where the cursor should jump to, asked once after each move."""
        point, self._point = self._point, None
        return point

    def delay(self) -> float | None:
        """Seconds until `tick` is due, if it is."""
        return None

    def tick(self) -> None:
        """Carry on with autoplay or a long jump."""
        return
