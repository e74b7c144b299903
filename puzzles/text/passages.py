"""Stretches of the input that remember their place, so that a layout can cut them up freely."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

from engine.limits import check_limits
from puzzles.text.source import InputError, Source

OPENERS, CLOSERS = "([{⟨", ")]}⟩"
_BRACKET = re.compile(r"[()\[\]{}⟨⟩]")
_LINE = re.compile(r"\S(?:[^\n]*\S)?")


@dataclass(slots=True)
class Passage:
    """Its text has one character for each of the source's, from `offset` on."""

    source: Source
    text: str
    offset: int = 0

    @classmethod
    def whole(cls, source: Source) -> Passage:
        """With comments blanked and typographic characters made plain."""
        rows = source.rows(blank=True)
        return cls(source, "\n".join(row.text.ljust(len(row.raw)) for row in rows))

    def __bool__(self) -> bool:
        return bool(self.text)

    @property
    def line(self) -> int:
        """The number of the line that it starts on."""
        return self.source.locate(self.offset)[0]

    @property
    def tidy(self) -> str:
        """The text on one line, with single spaces."""
        return " ".join(self.text.split())

    def cut(self, start: int = 0, end: int | None = None) -> Passage:
        """That part, without the spaces round it."""
        text = self.text[start:end]
        kept = text.lstrip()
        return Passage(self.source, kept.rstrip(), self.offset + start + len(text) - len(kept))

    def after(self, pattern: re.Pattern[str]) -> Passage:
        """What follows the pattern, if the text starts with it."""
        match = pattern.match(self.text)
        return self.cut(match.end()) if match else self

    def through(self, last: Passage) -> Passage:
        """This and a later passage, with blanks between them."""
        return joined([self, last])

    def without(self, trailing: str) -> Passage:
        """With any of these characters taken off its end."""
        return self.cut(0, len(self.text.rstrip(trailing + " \t\n")))

    def rewritten(
        self, pattern: re.Pattern[str], new: str | Callable[[re.Match[str]], str] = ""
    ) -> Passage:
        """Each match is replaced by something no longer, and padded to keep the places."""

        def padded(match: re.Match[str]) -> str:
            return (new if isinstance(new, str) else new(match)).ljust(len(match[0]))

        return Passage(self.source, pattern.sub(padded, self.text), self.offset)

    def lines(self) -> Iterator[Passage]:
        """Those that are not blank, without the spaces round them."""
        for count, match in enumerate(_LINE.finditer(self.text)):
            if not count & 0x3FF:
                check_limits()
            yield Passage(self.source, match[0], self.offset + match.start())

    def outside(self, pattern: str) -> Iterator[re.Match[str]]:
        """The matches that stand outside all brackets and double quotes."""
        if not re.search(pattern, self.text):
            return
        depth = 0
        for count, match in enumerate(_scanner(pattern).finditer(self.text)):
            if not count & 0xFFF:
                check_limits()
            if match.lastgroup == "opener":
                depth += 1
            elif match.lastgroup == "closer":
                depth -= 1
            elif match.lastgroup == "sought" and depth <= 0:
                yield match

    def split(self, pattern: str) -> list[Passage]:
        """At the matches outside brackets. Empty parts are dropped."""
        parts, start = [], 0
        for match in self.outside(pattern):
            parts.append(self.cut(start, match.start()))
            start = match.end()
        return [part for part in (*parts, self.cut(start)) if part]

    def inside(self, pairs: str = "{}") -> Passage | None:
        """What is within the brackets, if one of these pairs encloses it all."""
        ends = self.text[:1], self.text[-1:]
        if ends not in zip(pairs[::2], pairs[1::2], strict=True):
            return None
        depth = 0
        for match in _BRACKET.finditer(self.text, 0, len(self.text) - 1):
            depth += 1 if match[0] in OPENERS else -1
            if not depth:
                return None
        return self.cut(1, -1)

    def error(self, cause: str, fix: str = "", at: int = 0) -> InputError:
        """An error that points `at` characters into the passage."""
        return self.source.error(cause, fix, *self.source.locate(self.offset + at))

    def placed(self, fault: InputError) -> InputError:
        """An error whose column counts in this text, moved to its place in the source."""
        return self.error(fault.cause, fault.fix, max(0, fault.column - 1))

    def warn(self, message: str) -> None:
        self.source.warn(message, self.line)


def joined(parts: list[Passage]) -> Passage:
    """Passages in the order of the source, as one, with blanks between them."""
    first = parts[0]
    if len(parts) == 1:
        return first
    ends = [part.offset for part in parts[1:]]
    padded = [part.text.ljust(end - part.offset) for part, end in zip(parts, ends, strict=False)]
    return Passage(first.source, "".join(padded) + parts[-1].text, first.offset)


def unclosed(text: str, pairs: str = "()[]{}⟨⟩") -> int:
    """How many more brackets it opens than it closes."""
    return sum(map(text.count, pairs[::2])) - sum(map(text.count, pairs[1::2]))


@cache
def _scanner(pattern: str) -> re.Pattern[str]:
    return re.compile(rf'(?P<sought>{pattern})|"[^"\n]*"|(?P<opener>[(\[{{⟨])|(?P<closer>[)\]}}⟩])')
