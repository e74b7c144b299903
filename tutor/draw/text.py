"""Lines of styled text. Nothing here is markup, so a user's text stays text."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from typing import Any, LiteralString, NamedTuple, SupportsFloat, TypeAlias, overload

from puzzles.text.source import counted as counted
from tutor.draw.glyphs import TERMINAL, clean

Target: TypeAlias = Hashable  # names a thing on the board that the student can point at


class Size(NamedTuple):
    """A width and a height, in cells."""

    width: int
    height: int


class Span(NamedTuple):
    """A run of text in one style, perhaps with something that the cursor can point at."""

    text: str
    style: str = ""  # names from the palette, separated by spaces; later ones win
    target: Target = None


Line: TypeAlias = list[Span]
Text: TypeAlias = "str | Span | Sequence[Text]"
_span: Callable[[tuple[str, str, Target]], Span] = partial(tuple.__new__, Span)  # twice as quick
_MAYBE_WIDE = re.compile("[^\x20-\xac\xae-\u02ff\u2190-\u22ff\u2500-\u25fc\u2800-\u28ff]")


def line(*parts: Text) -> Line:
    """Flatten strings, spans and lists of them into one clean line."""
    spans: Line = []
    _flatten(parts, spans, TERMINAL.ascii)
    return spans


def _flatten(parts: Iterable[Any], spans: Line, ascii_only: bool) -> None:
    # Every cell of every frame passes through here, hence the inlined tests.
    for part in parts:
        kind = type(part)
        if kind is not Span and not isinstance(part, str):
            _flatten(part, spans, ascii_only)
        elif text := part[0] if kind is Span else part:
            if not text.isprintable() or (ascii_only and not text.isascii()):
                spans.append(Span(clean(text), *(part[1:] if kind is Span else ())))
            else:
                spans.append(part if kind is Span else _span((text, "", None)))


def styled(text: Text, style: str, target: Target = None) -> Line:
    """Lay a style under the text's own styles, and give it a target where it has none."""
    return [
        _span((words, f"{style} {own}".strip(), target if aimed is None else aimed))
        for words, own, aimed in line(text)
    ]


def fill(template: LiteralString, *parts: Text | SupportsFloat) -> Text:
    """A whole sentence, with a styled part for each `{}`. Users' text goes in the parts."""
    pieces = zip(template.split("{}"), (*parts, ""), strict=True)
    return [
        (
            words,
            part if isinstance(part, (str, list, tuple, Sequence)) else str(part),
        )  # quickest first
        for words, part in pieces
    ]


def advice(words: str) -> Span:
    """A sentence about keys, to follow another. Paper has no keys, so it is left out there."""
    return Span(f" {words}" if words else "", "advice")


def without_advice(text: Text) -> str:
    """The plain text, less any sentences about keys."""
    return "".join(span.text for span in line(text) if "advice" not in span.style.split())


def plain(text: Text) -> str:
    """The text without its styles."""
    return "".join([span[0] for span in line(text)])


class _Widths(dict[str, int]):
    def __missing__(self, text: str) -> int:
        if text.isascii() or not _MAYBE_WIDE.search(text):
            size = len(text)
        else:
            from rich.cells import cell_len

            size = cell_len(text)
        if len(self) > 8000:
            self.clear()
        if size < 300:
            self[text] = size
        return size


cells: Callable[[str], int] = _Widths().__getitem__  # how many columns a string takes


def span_cells(spans: Line) -> int:
    """The width of a line that is already clean."""
    return sum([cells(span[0]) for span in spans])


def width(text: Text) -> int:
    """How many cells of the terminal the text takes."""
    return span_cells(line(text))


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
    if span_cells(spans) <= length:
        return spans
    return line(crop(spans, 0, length - 1), Span("…", "dim")) if length > 0 else []


def pad(text: Text, length: int, align: str = "left") -> Line:
    """Exactly `length` cells, aligned "left", "right" or "centre"."""
    spans = line(text)
    if (spare := length - span_cells(spans)) <= 0:
        return shorten(spans, length) if spare else spans
    before = {"left": 0, "right": spare, "centre": spare // 2}[align]
    return [*line(" " * before), *spans, *line(" " * (spare - before))]


def join(separator: Text, parts: Iterable[Text]) -> Line:
    between = line(separator)
    return line([piece for part in parts for piece in (between, part)][1:])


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
        size, space = span_cells(word), span_cells(gap)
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
                (gap if piece[0] == " " else word).append(_span((piece, span[1], span[2])))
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
    parted: list[Text] = [", "] * (2 * len(parts) - 1)
    parted[::2] = parts
    if len(parts) > 1:
        parted[-2] = f" {word} "
    return line(*parted)


def figure(number: SupportsFloat) -> str:
    """A whole number in full, and any other to seven digits."""
    whole = getattr(number, "denominator", 0) == 1
    return str(number) if whole else f"{float(number):.7g}"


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
