"""The header, the message box and the footer that every screen has."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from engine.limits import Refused
from puzzles.text.source import InputError
from tutor.draw.compose import boxed
from tutor.draw.layout import FRAME
from tutor.draw.text import (
    Line,
    Size,
    Span,
    Text,
    crop,
    join,
    line,
    pad,
    shorten,
    styled,
    width,
    wrap,
)
from tutor.study.mode import Keys, Prompt

SMALLEST = Size(80, 24)
MESSAGE_ROWS = 3
Notice = tuple[Text, tuple[str, str]]  # a message, with the title and style of its border


class Frame(NamedTuple):
    """One whole screen, ready to paint."""

    lines: list[Line]  # all but the footer and, while it is open, the prompt's line
    footer: Line
    prompt: Prompt | None = None
    delay: float | None = None  # seconds until the page wants its next tick


def apology(fault: Exception) -> str:
    """What the student is told when tutor itself has a fault."""
    return f"Sorry: tutor itself went wrong, not you. Please report this: {fault!r:.300}"


def refusal_notice(refusal: Refused) -> Notice:
    text = str(refusal)
    named = isinstance(refusal, InputError) and refusal.source
    return text if named else text[:1].upper() + text[1:], ("✗ Cannot do that", "bad")


def header(length: int, parts: Sequence[str], badge: str = "", progress: str = "") -> Line:
    right = line(
        " ", Span(f" {badge} " if badge else "", "badge"), f" {progress} " if progress else ""
    )
    room = length - width(right) - 1
    title, *rest = [line(part) for part in parts if part]
    if rest:
        # A long file name gives way first.
        rest[0] = shorten(rest[0], max(8, room - width(join(" · ", [title, *rest[1:]])) - 3))
    left = join(" · ", [styled(title, "bold"), *rest])
    return styled([" ", pad(left, room), right], "banner")


def message_box(
    text: Text, size: Size, tone: tuple[str, str], counters: Sequence[str] = ()
) -> list[Line]:
    """Three lines high, and higher for a longer message, up to `size`."""
    length = size.width - FRAME.width
    rows = wrap(text, length)
    most = size.height - FRAME.height
    if len(rows) > most:
        rows[most - 1 :] = [shorten([rows[most - 1], " ", rows[most]], length)]
    rows += [[]] * (MESSAGE_ROWS - len(rows))
    title, style = tone
    note = styled(" · ".join(counters), "dim")
    heading = styled(title, f"bold {style}")
    return boxed([crop(row, 0, length) for row in rows], size.width, heading, note, style)


def footer(length: int, keys: Keys, always: Keys = ()) -> Line:
    """As many of `keys` as fit, and all of `always`."""
    shown = [
        line(Span(key, "key", ("key", key)), Span(f" {label}", "", ("key", key)))
        for key, label in (*keys, *always)
    ]
    while len(shown) > len(always) and width(join("  ", shown)) >= length:
        del shown[-len(always) - 1]
    return crop(line(" ", join("  ", shown)), 0, length)


def too_small(size: Size) -> list[Line] | None:
    """The lines that ask for a larger terminal, or None if this one will do."""
    if size.width >= SMALLEST.width and size.height >= SMALLEST.height:
        return None
    text = (
        f"This terminal is too small: {size.width}x{size.height}. Enlarge it to at least "
        f"{SMALLEST.width}x{SMALLEST.height}."
    )
    return [crop(row, 0, size.width) for row in wrap(text, size.width)]


def with_trouble(top: Line, trouble: str) -> Line:
    """The header, with a notice over its left while some work is unsaved."""
    if not trouble:
        return top
    notice = shorten(Span(f" ! Not saved: {trouble}. Still trying. ", "clash"), width(top))
    return [*notice, *crop(top, width(notice), width(top) - width(notice))]
