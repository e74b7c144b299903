"""What the terminal can show, and plain stand-ins for what it cannot."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import lru_cache
from unicodedata import category, east_asian_width, normalize

_on_paper = ContextVar("on_paper", default=False)


class Terminal:
    """What the terminal in use can show: how many colours, and whether only ASCII."""

    ascii = False
    _colours = 256

    @property
    def colours(self) -> int:
        """256, 16 or 0."""
        return 0 if _on_paper.get() else self._colours

    @colours.setter
    def colours(self, number: int) -> None:
        self._colours = number


TERMINAL = Terminal()  # set once, at start-up


@contextmanager
def on_paper() -> Iterator[None]:
    """Within this block, and only in this thread, pictures are drawn to read without colour."""
    token = _on_paper.set(True)
    try:
        yield
    finally:
        _on_paper.reset(token)


_ONE_FOR_ONE = {
    "-": "─━╌┄–—−╴╶▔",
    "=": "═≡▄▀▬",
    "|": "│┃║╎┆▏▕▎▊▌▐╵╷∨",
    "+": "┌┐└┘├┤┬┴┼╭╮╰╯┏┓┗┛┣┫┳┻╋┠┨┯┷╂┿╔╗╚╝╠╣╦╩╬╟╢╤╧╪╫✓✔⊕±",
    "/": "╱÷",
    "\\": "╲",
    "x": "╳✗✘×",
    "#": "█▓■▇▆▅",
    ":": "▒⋮",
    ".": "░·…⋯",
    "_": "▁▂▃",
    "*": "•●★◆✦",
    "o": "○◇◦",
    "@": "◉◎↺↻",
    ">": "→▶▸►›»↳",
    "<": "←◀◂◄‹«↩⏎",
    "^": "↑▲▴",
    "v": "↓▼▾",
    "~": "¬≈",
    "&": "∧",
    "T": "⊤",
    "Q": "♛♕",
    "N": "♞♘",
    "'": "‘’′",
    '"': "“”",
    "2": "²",
}
_PLAIN = {glyph: plain for plain, glyphs in _ONE_FOR_ONE.items() for glyph in glyphs}
# Between sentences, ^ and v would say the opposite of these arrows.
_STROKE = re.compile(r"(?:(?<=^ )|(?<=[\w)] ))[↑↓](?= $| [\w(¬])")
_SPELLED = {
    "⇒": "=>", "⇐": "<=", "⇔": "<=>", "↔": "<->", "≠": "!=", "≤": "<=", "≥": ">=", "□": "[]",
    "⊥": "False", "⊤": "True", "⊕": "xor", "⊨": "|=", "⊭": "|/=", "⊢": "|-", "∈": "in",
    "∉": "not in", "∅": "{}", "∞": "inf", "α": "a", "β": "b", "γ": "c",
}  # fmt: skip


def clean(text: str) -> str:
    """Text that is safe to send to the terminal. Line feeds are kept, for wrapping."""
    if text.isprintable() and (not TERMINAL.ascii or text.isascii()):
        return text
    return _clean(text, TERMINAL.ascii)


@lru_cache(maxsize=4096)
def _clean(text: str, ascii_only: bool) -> str:
    text = "".join(map(_printable, text))
    if ascii_only:
        text = _STROKE.sub(lambda sign: "nand" if sign[0] == "↑" else "nor", text)
    return "".join(_SPELLED.get(c) or plain_cell(c) for c in text) if ascii_only else text


def _printable(character: str) -> str:
    if character.isprintable() or character == "\n":
        return character
    return " " if character == "\t" or category(character) == "Zs" else "\ufffd"


@lru_cache(maxsize=4096)
def plain_cell(character: str) -> str:
    """An ASCII stand-in of the same width."""
    if character.isascii():
        return character
    if character in _PLAIN:
        return _PLAIN[character]
    if "\u2800" <= character <= "\u28ff":
        return "." if character > "\u2800" else " "
    if category(character) in ("Mn", "Me"):
        return ""
    base = normalize("NFKD", character)[0]
    return (base if base.isascii() else "?") * (2 if east_asian_width(character) in "WF" else 1)
