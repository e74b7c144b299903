"""Results to standard output; warnings, progress and errors to standard error."""

from __future__ import annotations

import errno
import io
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from threading import Event, Thread
from time import monotonic
from typing import TypeVar

from engine.events import Run
from engine.limits import Refused
from puzzles.text.source import InputError, Source
from tutor.draw.glyphs import TERMINAL, clean
from tutor.draw.text import Text, cells, figure, line, plain

T = TypeVar("T")


class ReaderGone(Exception):
    """The other end of the pipe has closed, as `head` does."""


def prepare() -> None:
    """Make both streams write UTF-8, whatever the locale."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def is_terminal() -> bool:
    return sys.stdout.isatty()


def write(text: str) -> None:
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except BrokenPipeError:
        raise ReaderGone from None
    except OSError as fault:
        if sys.platform == "win32" and fault.errno == errno.EINVAL:  # its word for a closed pipe
            raise ReaderGone from None
        raise Refused(f"cannot write the output: {str(fault.strerror).lower()}") from None


def show(rows: Iterable[Text]) -> None:
    """Print styled lines to standard output."""
    write("".join(_painted(row).rstrip(" ") + "\n" for row in rows))


def _painted(text: Text) -> str:
    if not TERMINAL.colours:
        return plain(text)
    from tutor.draw.palette import rich_style

    return "".join(
        rich_style(span.style, TERMINAL.colours).render(span.text) for span in line(text)
    )


def note(message: str) -> None:
    """Print a message to standard error."""
    print(f"tutor: {clean(message)}", file=sys.stderr)


def warn(source: Source) -> None:
    """Print what the reader guessed and what it warned of."""
    for guess in source.notes:
        note(guess)
    for warning in source.warnings:
        note(f"warning: {warning}")


def report(refusal: Refused) -> None:
    """Print a refusal, with the place in the input if it has one."""
    note(str(refusal))
    if isinstance(refusal, InputError) and refusal.excerpt.strip():
        start = max(0, refusal.column - 50)
        print(f"  {clean(refusal.excerpt[start : start + 76])}", file=sys.stderr)
        if refusal.column:
            before = clean(refusal.excerpt[start : refusal.column - 1])
            print(f"  {' ' * cells(before)}^", file=sys.stderr)


@contextmanager
def progress(run: Run) -> Iterator[None]:
    """On a terminal, show the work so far once the block has taken a second."""
    if not sys.stderr.isatty():
        yield
        return
    done, started = Event(), monotonic()

    def keep_showing() -> None:
        if done.wait(1):
            return
        while not done.is_set():
            standing = {"best": run.best, "bound": run.bound}
            counts = "".join(f", {k} {figure(n)}" for k, n in standing.items() if n is not None)
            counts += "".join(f", {n:,} {name}" for name, n in list(run.stats.items())[:3])
            sys.stderr.write(f"\rworking: {monotonic() - started:.0f} s{counts}"[:79] + "\x1b[K")
            sys.stderr.flush()
            done.wait(0.5)
        sys.stderr.write("\r\x1b[K")
        sys.stderr.flush()

    thread = Thread(target=keep_showing, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def tracked(items: Iterable[T], doing: str, total: int | None = None) -> Iterable[T]:
    """With a progress bar, on a terminal."""
    if not sys.stderr.isatty() or TERMINAL.ascii:
        return items
    from rich.console import Console
    from rich.progress import track

    return track(items, doing, total, console=Console(stderr=True), transient=True)
