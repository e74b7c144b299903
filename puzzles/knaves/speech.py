"""Cutting a story into sentences, and telling who says what in each."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from puzzles.text.meanings import MEANS
from puzzles.text.source import Source

NAME = r"(?:(?:Mr|Mrs|Ms|Dr|St)\. )?[^\W\d_a-z][\w-]{0,30}(?:'[^\W\d_a-z]\w+)?"
NOT_A_TITLE = r"(?<!\bMrs)(?<!\b[MD][sr])(?<!\bSt)"  # a stop after one of these ends nothing
_BULLET = re.compile(r"\s*(?:(?:\d{1,3}[.)]|\(\w\)|[-*•>])\s+)?")
_OPENS_SPEECH = re.compile(
    rf"[\"'`]|(?:{NAME} ?){{1,2}}(?::| (?:says|said|claims|tells|replies)\b)"
)
# A quotation, a meaning that was picked, the end of a sentence, or the start of another speaker.
_PIECE = re.compile(
    r'"(?P<double>[^"]*)"|(?<![\w.,!?])[`\'](?P<single>(?:[^\']|(?<=\w)\'(?=\w))*)\''
    rf"|(?P<means>{MEANS.pattern})|(?P<end>{NOT_A_TITLE}(?<![.!?]{{2}})[.!?]++(?=\s|$)|\n)"
    rf"|(?P<next>[,;]? (?:and|but|while|whereas|then) "
    rf"(?={NAME} (?:says|said|claims|replies|adds)\b)"
    rf"|; (?={NAME}(?::| says| said)))"
)


class Sentence(NamedTuple):
    """A sentence of the story, with its quotations taken out."""

    line: int
    written: str
    frame: str
    quotes: tuple[str, ...] = ()
    meaning: str | None = None


def _paragraphs(source: Source) -> Iterator[tuple[int, str]]:
    """Each line, after a space if it carries on the last one's sentence and else a line feed."""
    last = ""
    for row in source.rows(blank=True):
        bullet = _BULLET.match(row.text)
        text = " ".join(row.text[bullet.end() if bullet else 0 :].replace("*", "").split())
        fresh = not last or not text or (bullet and bullet[0].strip()) or _OPENS_SPEECH.match(text)
        unfinished = last.endswith((",", ":")) and text[:1] in "\"'`" and text
        yield row.number, ("\n" if fresh and not unfinished else " ") + text
        last = text


def sentences(source: Source) -> list[Sentence]:
    """The story cut at each full stop outside quotes, and at each new speaker."""
    lines = list(_paragraphs(source))
    text = "".join(piece for _, piece in lines) + "\n"
    numbers = [number for number, piece in lines for _ in piece]
    found: list[Sentence] = []
    start, position, frame, quotes = 0, 0, "", list[str]()

    def close(end: int) -> None:
        nonlocal start, frame, quotes
        if written := text[start:end].strip():
            line = numbers[text.index(written, start)]
            found.append(Sentence(line, written, " ".join(frame.split()), tuple(quotes)))
        start, frame, quotes = end, "", []

    for piece in _PIECE.finditer(text):
        frame += text[position : piece.start()]
        position = piece.end()
        if piece["means"]:
            close(piece.start())
            found[-1:] = [one._replace(meaning=MEANS.sub(r"\1", piece[0])) for one in found[-1:]]
            start = position
        elif piece["next"]:
            close(piece.start())
            start = position
        elif piece["end"]:
            frame += "?" if "?" in piece[0] else ""
            close(position)
        else:
            quote = " ".join((piece["double"] or piece["single"] or "").split())
            attributed = bool(frame.strip())
            quotes.append(quote)
            frame += " … "
            goes_on = re.match(r" ?(?:[-,]|[a-z])", text[position : position + 2])
            if quote.endswith((".", "!", "?")) and attributed and not goes_on:
                close(position)
    return found
