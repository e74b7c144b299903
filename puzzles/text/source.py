"""A puzzle's text, and the one way to report what is wrong with it."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate
from string import ascii_letters, digits
from typing import NamedTuple
from unicodedata import combining, normalize

from engine.limits import Refused, check_limits

MAX_WARNINGS = 20
MAX_WORD = 10_000
_LONG_WORD = re.compile(rf"(?<!\w)\w{{{MAX_WORD + 1}}}")
# One character for one, so that columns in messages still match the file.
_TYPED = str.maketrans(
    dict.fromkeys("‐‑‒–—―−", "-")
    | dict.fromkeys("‘’‚‛′´", "'")
    | dict.fromkeys("“”„‟″«»", '"')
    | dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000\f\v", " ")
    # East Asian keyboards type these at full width.
    | {chr(ord(c) + 0xFEE0): c for c in ascii_letters + digits + "()[]{}&|~!<=>+-*/"}
)
_COLOUR = r"\x1b\[[\d;]*m"  # a terminal's colour code
_INVISIBLE = re.compile(rf"[\ufeff\u200b\u2060\xad]|\x1a\s*\Z|{_COLOUR}")


class Choice(NamedTuple):
    """One way to settle a doubt: a line of the text, written anew."""

    label: str
    line: int
    written: str
    review: bool = False  # whether the text should then open in the editor


class Doubt(NamedTuple):
    """A question about the text that the student can answer by picking."""

    source: Source
    question: str
    choices: tuple[Choice, ...]
    worded: Callable[[str], Choice] | None = None  # for an answer in the student's own words


class InputError(Refused):
    """Bad input, with its place. Lines and columns count from 1; 0 means unknown."""

    doubt: Doubt | None = None

    def __init__(
        self,
        cause: str,
        fix: str = "",
        *,
        source: str = "",
        line: int = 0,
        column: int = 0,
        excerpt: str = "",
    ) -> None:
        super().__init__(cause, fix)
        self.source, self.line, self.column, self.excerpt = source, line, column, excerpt

    @property
    def place(self) -> str:
        return _place(self.source, self.line, self.column)

    def __str__(self) -> str:
        return f"{self.place}: {super().__str__()}" if self.place else super().__str__()


class Row(NamedTuple):
    """A line of input."""

    number: int
    text: str  # without comment or trailing space; typographic characters made plain
    raw: str  # as it was written


@dataclass
class Source:
    """A text with its name, and what its readers have had to say about it."""

    text: str
    name: str = ""
    warnings: list[str] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)  # settled by a guess, and warned of
    notes: list[str] = field(default_factory=list)  # the forms that the text was taken to be in

    def __post_init__(self) -> None:
        if self.text.isascii() and not any(map(self.text.__contains__, "\r\x1a\x1b")):
            return
        text = re.sub("\r\r?\n|[\r\x85\u2028\u2029]", "\n", self.text)
        self.text = normalize("NFC", _INVISIBLE.sub("", text))

    @cached_property
    def lines(self) -> list[str]:
        return self.text.split("\n")

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *accumulate(len(line) + 1 for line in self.lines[:-1])]

    def locate(self, offset: int) -> tuple[int, int]:
        """The line and column of a character."""
        line = bisect_right(self._starts, offset)
        return line, offset - self._starts[line - 1] + 1

    def rows(self, *, blank: bool = False) -> Iterator[Row]:
        """The lines that hold something, or with `blank` every line."""
        for number, raw in enumerate(self.lines, 1):
            if not number & 0x3FF:
                check_limits()
            text = plain(raw.partition("#")[0]).rstrip()
            if text.startswith("```"):  # pasted from a chat or a README
                text = ""
            if blank or text:
                yield Row(number, text, raw)

    def check_size(self, max_lines: int) -> None:
        """Refuse, before any reader holds it all, what is far too large to be a puzzle."""
        self.check_lines(max_lines)
        if max(map(len, self.lines)) > MAX_WORD and (word := _LONG_WORD.search(self.text)):
            line = self.text.count("\n", 0, word.start()) + 1
            raise self.error(f"a word is over the limit of {MAX_WORD:,} characters", "", line)

    def check_lines(self, most: int) -> None:
        if self.text.count("\n") > most:
            raise self.error(f"the input is over the limit of {most:,} lines", "Split it up.")

    def check_content(self, most: int, fix: str = "Split it up.") -> None:
        """Refuse more than `most` characters. Comments and spaces cost little, and do not count."""
        left = most
        for row in self.rows() if len(self.text) > most else ():
            if (left := left - len(row.text) + row.text.count(" ")) < 0:
                cause = f"the input is over the limit of {most:,} characters"
                raise self.error(cause, fix, row.number)

    def error(self, cause: str, fix: str = "", line: int = 0, column: int = 0) -> InputError:
        """`cause` is a clause in lower case; `fix` is whole sentences."""
        excerpt = self.lines[line - 1] if 0 < line <= len(self.lines) else ""
        return InputError(cause, fix, source=self.name, line=line, column=column, excerpt=excerpt)

    def note(self, message: str) -> None:
        """Say, once, what form the text was taken to be in."""
        if message not in self.notes:
            self.notes.append(message)

    def mended(self, choice: Choice) -> Source:
        """A copy with one line written as the choice has it."""
        lines = [*self.lines[: choice.line - 1], choice.written, *self.lines[choice.line :]]
        return Source("\n".join(lines), self.name)

    @property
    def guesses(self) -> list[str]:
        """The notes as sentences."""
        return [
            f"{note[0].upper() if note.split()[0].islower() else note[0]}{note[1:]}."
            for note in self.notes
        ]

    def warn(self, message: str, line: int = 0) -> None:
        """Keep a warning for the user. Only the first few are kept."""
        if len(self.warnings) < MAX_WARNINGS:
            place = _place(self.name, line, 0)
            self.warnings.append(f"{place}: {message}" if place else message)
        elif len(self.warnings) == MAX_WARNINGS:
            self.warnings.append("further warnings are not shown")


def plain(text: str) -> str:
    """Undo the dashes, quotes, spaces and wide letters that editors substitute."""
    if text.isascii():
        return text
    if len(text) < MAX_WORD:
        return text.translate(_TYPED)
    for typed, meant in _TYPED.items():  # far quicker on a long text
        text = text.replace(chr(typed), meant)
    return text


def unaccented(text: str) -> str:
    """In lower case too, for comparing names as people type them."""
    return "".join(c for c in normalize("NFKD", text.casefold()) if not combining(c))


def quoted(text: str, longest: int = 40) -> str:
    """The user's text, fit to stand in a message."""
    return f"'{text}'" if len(text) <= longest else f"'{text[: longest - 3]}...'"


def suggest(word: str, choices: Iterable[str], otherwise: str = "") -> str:
    """'Did you mean ...?' with the nearest choices, or `otherwise` if none is near."""
    from difflib import get_close_matches

    by_key = {choice.casefold(): choice for choice in choices}
    near = get_close_matches(word.casefold()[:80], list(by_key), n=3)
    return f"Did you mean {' or '.join(by_key[key] for key in near)}?" if near else otherwise


def _place(source: str, line: int, column: int) -> str:
    parts = [source, line and f"line {line}", column and f"column {column}"]
    return ", ".join(part for part in parts if part)


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
