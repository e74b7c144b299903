"""What an INPUT argument stands for: a built-in, a file, standard input or the puzzle itself."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable

from puzzles.library.builtins import builtins
from puzzles.text.decoding import decode, read_stream
from puzzles.text.source import InputError, Source, quoted, suggest

_WORD = re.compile(r"\w[\w-]*")
_PATH = re.compile(
    r"(?:[A-Za-z]:|~(?=/))?[\w .,()+/\\-]*\.[A-Za-z]\w{0,5}"  # ends in a usual extension
    r"|~?[\w.-]*(?:/[\w.-]*)+"
    r"|[\w.-]*\.\w+"
    r"|[A-Za-z]:(?:\\[\w .-]+)+"
)


def open_input(
    kind: str,
    argument: str,
    encoding: str | None = None,
    is_puzzle: Callable[[str], bool] = lambda word: False,
) -> tuple[Source, dict[str, str]]:
    """The text, and the options a built-in comes with.

    Text that looks like a name or a path is the puzzle only if `is_puzzle` says so.
    """
    known = builtins(kind) if kind else {}
    if argument in known:
        source = known[argument].source()
        if os.path.isfile(argument):
            source.warn(f"this is the built-in; write ./{argument} for the file of that name")
        return source, dict(known[argument].options)
    if argument == "-" or os.path.exists(os.path.expanduser(argument)):
        return open_file(argument, encoding), {}
    if argument.lower() in known:
        return open_input(kind, argument.lower())
    if not is_puzzle(argument):
        if _PATH.fullmatch(argument[:4096]):
            raise _missing(argument)
        if _WORD.fullmatch(argument):
            listing = f"`tutor list {kind}` shows the built-ins; `-` reads standard input."
            fix = suggest(argument, [*known, *_neighbours(argument)], listing)
            raise InputError(f"there is no built-in or file called {quoted(argument)}", fix)
    return decode(os.fsencode(argument), "the input"), {}


def is_name(argument: str) -> bool:
    """Whether it is one word, and no path."""
    return bool(_WORD.fullmatch(argument))


def open_file(path: str, encoding: str | None = None) -> Source:
    """Read a file, or standard input for `-`."""
    if path == "-":
        if sys.stdin is None:
            raise InputError("standard input is closed", "Name a file instead of `-`.")
        return read_stream(sys.stdin.buffer, "standard input", encoding)
    try:
        with open(os.path.expanduser(path), "rb") as stream:
            return read_stream(stream, path, encoding)
    except FileNotFoundError:
        raise _missing(path) from None
    except (OSError, ValueError) as fault:
        if os.path.isdir(os.path.expanduser(path)):  # Windows calls that a lack of permission
            raise InputError("this is a folder", "Name a file in it.", source=path) from None
        cause = getattr(fault, "strerror", None) or str(fault)
        raise InputError(f"cannot be read: {cause.lower()}", source=path) from None


def _missing(path: str) -> InputError:
    fix = suggest(os.path.basename(path), _neighbours(path), "Check the name and the folder.")
    return InputError(f"there is no file called {quoted(path, 200)}", fix)


def _neighbours(path: str) -> list[str]:
    try:
        return sorted(os.listdir(os.path.expanduser(os.path.dirname(path)) or "."))[:2000]
    except (OSError, ValueError):
        return []
