"""The last check on what Textual's own widgets send to the terminal."""

from __future__ import annotations

from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

from tutor.draw.glyphs import TERMINAL, plain_cell


class PlainText(LineFilter):
    """Lets no control character through, and on an ASCII terminal nothing but ASCII."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [segment if _safe(segment.text) else _mended(segment) for segment in segments]


def _safe(text: str) -> bool:
    return text.isprintable() and (not TERMINAL.ascii or text.isascii())


def _mended(segment: Segment) -> Segment:
    text = "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in segment.text)
    return Segment("".join(map(plain_cell, text)) if TERMINAL.ascii else text, segment.style)
