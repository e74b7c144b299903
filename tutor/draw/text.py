"""Lines of styled text. Nothing here is markup, so a user's text stays text."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias, overload

from tutor.draw.glyphs import clean

Target: TypeAlias = Hashable  # names a thing on the board that the student can point at


class Size(NamedTuple):
    width: int
    height: int


class Span(NamedTuple):
    text: str
    style: str = ""  # names from the palette, separated by spaces; later ones win
    target: Target = None


Line: TypeAlias = list[Span]
Text: TypeAlias = "str | Span | Sequence[Text]"


def line(*parts: Text) -> Line:
    """Flatten strings, spans and lists of them into one clean line."""
    spans: Line = []
    for part in parts:
        if isinstance(part, str):
            part = Span(part)
        if not isinstance(part, Span):
            spans += line(*part)
        elif part.text:
            text = clean(part.text)
            spans.append(part if text is part.text else Span(text, part.style, part.target))
    return spans


def styled(text: Text, style: str, target: Target = None) -> Line:
    """Lay a style under the text's own styles, and give it a target where it has none."""
    return [
        Span(s.text, f"{style} {s.style}".strip(), target if s.target is None else s.target)
        for s in line(text)
    ]


def plain(text: Text) -> str:
    return "".join(span.text for span in line(text))


def cells(text: str) -> int:
    return len(text) if text.isascii() else _cells(text)


@lru_cache(maxsize=8192)
def _cells(text: str) -> int:
    if all(c < "\u0300" or "\u2190" <= c <= "\u22ff" or "\u2500" <= c <= "\u25fc" for c in text):
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def width(text: Text) -> int:
    return sum(cells(span.text) for span in line(text))


def crop(spans: Line, start: int, length: int) -> Line:
    """Exactly `length` cells from cell `start` on, padded with spaces."""
    result: Line = []
    position, end = 0, start + length
    for span in spans:
        if position >= end:
            break
        size = cells(span.text)
        if start <= position and position + size <= end:
            result.append(span)
        elif position + size > start:
            text = _slice(span.text, max(0, start - position), min(size, end - position))
            result.append(Span(text, span.style, span.target))
        position += size
    if position < end and length > 0:
        result.append(Span(" " * (end - max(position, start))))
    return result


def _slice(text: str, start: int, end: int) -> str:
    if cells(text) == len(text):
        return text[start:end]
    kept, position = "", 0
    for character in text:
        after = position + cells(character)
        inside = min(after, end) - max(position, start)
        kept += character if start <= position and after <= end else " " * inside
        position = after
    return kept + " " * (end - start - cells(kept))


def shorten(text: Text, length: int) -> Line:
    """At most `length` cells, ending in … if something was cut."""
    spans = line(text)
    if width(spans) <= length:
        return spans
    return line(crop(spans, 0, length - 1), Span("…", "dim")) if length > 0 else []


def pad(text: Text, length: int, align: str = "left") -> Line:
    """Exactly `length` cells, aligned "left", "right" or "centre"."""
    spans = shorten(text, length)
    spare = length - width(spans)
    before = {"left": 0, "right": spare, "centre": spare // 2}[align]
    return line(" " * before, spans, " " * (spare - before))


def join(separator: Text, parts: Iterable[Text]) -> Line:
    spans: Line = []
    for number, part in enumerate(parts):
        spans += line(separator if number else "", part)
    return spans


def wrap(text: Text, length: int, indent: int = 0) -> list[Line]:
    """Break at spaces and line feeds. Continuation lines are indented by `indent`."""
    length = max(length, 2)
    indent = min(indent, length // 2)
    lines: list[Line] = [[]]
    used = 0
    for gap, word in _words(line(text)):
        if not word:
            lines.append([])
            used = 0
            continue
        size, space = width(word), width(gap)
        if used > indent and used + space + size > length:
            lines.append(line(" " * indent))
            used = indent
        elif gap:
            lines[-1] += gap
            used += space
        while used + size > length:
            room = max(0, length - used)
            lines[-1] += crop(word, 0, room)
            word, size = crop(word, room, size - room), size - room
            lines.append(line(" " * indent))
            used = indent
        lines[-1] += word
        used += size
    return lines


def _words(spans: Line) -> Iterable[tuple[Line, Line]]:
    """Each word with the gap before it. A line feed is an empty word."""
    gap: Line = []
    word: Line = []
    for span in spans:
        for piece in re.findall(r"\n| +|[^ \n]+", span.text):
            if piece[0] in " \n" and word:
                yield gap, word
                gap, word = [], []
            if piece == "\n":
                yield [], []
                gap = []
            else:
                (gap if piece[0] == " " else word).append(Span(piece, span.style, span.target))
    if word:
        yield gap, word


def flow(items: Iterable[Text], length: int, gap: Text = "  ") -> list[Line]:
    """Fill lines with whole items."""
    lines: list[Line] = []
    used, space = length, width(gap)
    for item in items:
        spans = line(item)
        size = width(spans)
        if not lines or used + space + size > length:
            lines.append(spans)
            used = size
        else:
            lines[-1] += line(gap, spans)
            used += space + size
    return lines


def listing(items: Iterable[Text], word: str = "and", most: int = 8) -> Line:
    """ "A, B and C", or "A, B and 7 more" when there are too many."""
    parts = list(items)
    if len(parts) > most:
        parts = [*parts[: most - 1], f"{len(parts) - most + 1:,} more"]
    return line(join(", ", parts[:-1]), f" {word} " if len(parts) > 1 else "", parts[-1:])


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


class LazyLines(Sequence[Line]):
    """Lines that are drawn only as they scroll into view."""

    def __init__(self, count: int, draw: Callable[[int], Text]) -> None:
        self._count, self._draw = count, draw

    def __len__(self) -> int:
        return self._count

    @overload
    def __getitem__(self, index: int) -> Line: ...
    @overload
    def __getitem__(self, index: slice) -> list[Line]: ...
    def __getitem__(self, index: int | slice) -> Line | list[Line]:
        if isinstance(index, slice):
            return [line(self._draw(row)) for row in range(self._count)[index]]
        return line(self._draw(range(self._count)[index]))
