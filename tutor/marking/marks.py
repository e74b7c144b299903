"""A mark for a piece of work, and the verdict on each of its lines."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from tutor.draw.text import counted

SIGNS = {"right": "✓", "note": "✓", "wrong": "✗", "doubtful": "!", "unread": "?"}  # by verdict


def points(worth: float) -> str:
    return counted(int(worth), "point") if worth % 1 == 0 else f"{worth:g} points"


class LineMark(NamedTuple):
    """The verdict on one line.

    `earned` of `worth` steps, where the worth includes any that the line skips.
    """

    line: int
    verdict: str  # right, doubtful, wrong, note or unread
    message: str
    mistake: str = ""
    slip: str = ""
    earned: float = 0
    worth: float = 0
    more: Mapping[str, Any] = {}  # further keys of the JSON, such as `solution`

    def as_json(self) -> dict[str, Any]:
        named = {key: getattr(self, key) for key in ("mistake", "slip") if getattr(self, key)}
        return {"line": self.line, "verdict": self.verdict, "message": self.message, **named}


class Mark(NamedTuple):
    """The mark for a piece of work.

    `line`, `mistake` and `slip` are those of the first wrong line.
    """

    status: str  # correct, incomplete, wrong, unreadable or missing
    message: str
    line: int = 0
    mistake: str = ""
    slip: str = ""
    score: float = 0
    lines: Sequence[LineMark] = ()
    more: Mapping[str, Any] = {}
    closing_words: str = ""  # that were passed over, though they may state a verdict

    def as_json(self) -> dict[str, Any]:
        told = {key: value for key, value in zip(self._fields[:5], self, strict=False) if value}
        lines = [line.as_json() for line in self.lines]
        return {**told, **self.more, "score": self.score, "lines": lines}
