"""Finding out what the terminal can show."""

from __future__ import annotations

import os
import sys

from tutor.draw.glyphs import TERMINAL


def detect(*, ascii_only: bool, interactive: bool) -> None:
    """Set TERMINAL from the environment."""
    TERMINAL.ascii = ascii_only or not _speaks_utf8()
    term = os.environ.get("TERM", "")
    if not interactive or os.environ.get("NO_COLOR") or term == "dumb":
        TERMINAL.colours = 0
    elif (
        os.environ.get("COLORTERM")
        or os.name == "nt"
        or any(word in term for word in ("256", "direct", "kitty", "alacritty", "ghostty", "foot"))
    ):
        TERMINAL.colours = 256
    else:
        TERMINAL.colours = 16


def _speaks_utf8() -> bool:
    if os.name == "nt":
        return True
    ctype = os.environ.get("LC_CTYPE")
    if sys.flags.utf8_mode and ctype == "C.UTF-8":
        ctype = None  # Python set this itself, on finding the C locale
    locale = os.environ.get("LC_ALL") or ctype or os.environ.get("LANG") or "C"
    return "utf8" in locale.lower().replace("-", "")
