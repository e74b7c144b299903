"""`tutor` and `tutor KIND [INPUT]`."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Sequence
from contextvars import Context
from typing import TYPE_CHECKING, Any, TypeVar

import click

from engine.limits import Refused
from puzzles.text.source import InputError
from tutor.cli.request import ASCII, KindCommand, Request, solving_options
from tutor.registry.options import Option
from tutor.registry.topic import Topic
from tutor.study.puzzle import Puzzle

if TYPE_CHECKING:
    from tutor.pages.page import Page

F = TypeVar("F", bound=Callable[..., Any])
CHOICES = "tutor.choices"  # in click's context: the readings of an INPUT that several kinds fit
PROFILE = Option("profile", "Whose progress to keep, on a shared account.", "", str)


def screen_options(function: F) -> F:
    """Add --profile and --ascii to a command."""
    function = click.option("--profile", metavar="NAME", help=PROFILE.help)(function)
    return click.option("--ascii", is_flag=True, help=ASCII.help)(function)


def command(topic: Topic[Any]) -> click.Command:
    def perform(request: Request) -> int:
        refusal = None
        try:
            puzzle = request.puzzle()
        except InputError as fault:
            if not (fault.doubt and sys.stdout.isatty()):
                raise
            puzzle, refusal = Puzzle.open(topic), fault  # to stand behind the question
        if request.arguments == ("-",):
            _reopen_keyboard()
        earlier = click.get_current_context().find_root().params.get("profile")
        return open_screen(request.settings[PROFILE] or earlier, [puzzle], refusal)

    options = [*solving_options(topic), PROFILE]
    return KindCommand(topic, topic.card.blurb, ["[INPUT]"], options, perform)


def has_terminal(argument: str = "") -> bool:
    if argument == "-":
        _reopen_keyboard()
    streams = sys.stdin, sys.stdout, sys.stderr  # Textual draws on standard error
    return all(stream and stream.isatty() for stream in streams) and os.getenv("TERM") != "dumb"


def open_screen(
    profile_name: str | None, puzzles: Sequence[Puzzle] = (), refusal: InputError | None = None
) -> int:
    def first() -> Page:
        from tutor.pages.study import doubting, page_for

        return doubting(puzzles[0], refusal) if refusal else page_for(puzzles)

    return show(profile_name, first if puzzles else None)


def show(profile_name: str | None, first: Callable[[], Page] | None) -> int:
    """Start the screens, with the page that `first` makes on top of home."""
    if not has_terminal():
        fix = "`tutor explain KIND INPUT` prints the steps as text. Over SSH, use `ssh -t`."
        raise Refused("the screens need a terminal", fix)
    from tutor.storage.profile import open_profile
    from tutor.widgets.launch import launch

    profile = open_profile(profile_name or os.getenv("TUTOR_PROFILE") or "default")
    if first is None:
        return launch(profile)
    # A fresh context leaves behind --time-limit, which was for reading the puzzle.
    return Context().run(launch, profile, first())


def _reopen_keyboard() -> None:
    """The puzzle came through standard input, so the keys must come from the terminal itself."""
    try:
        keyboard = os.open("/dev/tty", os.O_RDWR)
    except OSError:
        return
    os.dup2(keyboard, 0)
    os.close(keyboard)
