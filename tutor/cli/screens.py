"""`tutor` and `tutor KIND [INPUT]`."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Mapping
from contextvars import Context
from typing import Any, TypeVar

import click

from engine.limits import Refused
from tutor import terminal
from tutor.cli.request import ASCII, KindCommand, Request, solving_options
from tutor.study.puzzle import Puzzle
from tutor.topic import Topic

F = TypeVar("F", bound=Callable[..., Any])


def screen_options(function: F) -> F:
    return click.option("--ascii", is_flag=True, help=ASCII.help)(function)


def command(topic: Topic[Any]) -> click.Command:
    def perform(request: Request) -> int:
        puzzle = request.puzzle()
        if request.arguments == ("-",):
            _reopen_keyboard()
        return open_screen({"ascii": request.settings[ASCII]}, puzzle)

    return KindCommand(topic, topic.card.blurb, ["[INPUT]"], solving_options(topic), perform)


def open_screen(options: Mapping[str, Any], puzzle: Puzzle | None = None) -> int:
    # Textual draws on standard error.
    if (
        not all(stream and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr))
        or os.environ.get("TERM") == "dumb"
    ):
        fix = "`tutor explain KIND INPUT` prints the steps as text. Over SSH, use `ssh -t`."
        raise Refused("the screens need a terminal", fix)
    terminal.detect(ascii_only=options["ascii"] or "--ascii" in sys.argv, interactive=True)
    from tutor.widgets.launch import launch

    if puzzle is None:
        return launch()
    from tutor.pages.study import StudyPage

    # A fresh context leaves behind --time-limit, which was for reading the puzzle.
    return Context().run(launch, StudyPage(puzzle))


def _reopen_keyboard() -> None:
    """The puzzle came through standard input, so the keys must come from the terminal itself."""
    try:
        keyboard = os.open("/dev/tty", os.O_RDWR)
    except OSError:
        return
    os.dup2(keyboard, 0)
    os.close(keyboard)
