"""What every command on a kind shares: its options, and opening its INPUT."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import click

from engine.limits import Limit, Refused, limited
from puzzles.library.builtins import builtins
from puzzles.library.inputs import open_input
from puzzles.text.source import InputError, Source, quoted, suggest
from tutor.cli import output
from tutor.registry.options import ALGORITHM, SEED, Option, Settings, flag, real
from tutor.registry.topic import Topic
from tutor.study.puzzle import Puzzle
from tutor.study.recognising import kinds_of, rivals

SOURCE = "tutor.source"  # in click's context: the INPUT, if it was read to find its kind
JSON = flag("json", "Print one JSON object a puzzle.")
ASCII = flag("ascii", "Draw with ASCII only.")
ENCODING: Option[str | None] = Option("encoding", "The input's encoding.", None, str)
TIME_LIMIT: Option[float | None] = Option(
    "time-limit", "Give up after this many seconds.", None, real(0, 1e9)
)
COMMON: tuple[Option[Any], ...] = (SEED, TIME_LIMIT, ENCODING, ASCII)


@dataclass(frozen=True)
class Request:
    """A command on one kind, as typed: its topic, its arguments and its options."""

    topic: Topic[Any]
    arguments: Sequence[str]
    settings: Settings  # only what was typed; a built-in's own options are in the puzzle's

    def puzzle(self) -> Puzzle:
        """From the first argument, with any warnings printed."""
        argument = self.arguments[0] if self.arguments else None
        kind, context = self.topic.card.kind, click.get_current_context(silent=True)
        source: Source | None = context.meta.get(SOURCE) if context else None
        if argument is None or (source is None and argument.lower() in builtins(kind)):
            puzzle = Puzzle.open(self.topic, argument, self.settings.typed, self.settings[ENCODING])
        elif source is None:
            source, _ = open_input(kind, argument, self.settings[ENCODING], self.topic.is_puzzle)
            puzzle = self._checked(source)
        else:
            puzzle = replace(Puzzle.read(self.topic, source, self.settings), own=True)
        output.warn(puzzle.source)
        return puzzle

    def _checked(self, source: Source) -> Puzzle:
        """Text that was meant for another kind is told so, whether this one reads it or not."""
        card = self.topic.card
        try:
            puzzle = Puzzle.read(self.topic, source, self.settings)
        except InputError as fault:
            if others := rivals(card, source, refused=True):
                fault.fix = f"{fault.fix} It can be read by the kind {kinds_of(others)}.".strip()
            raise
        if others := rivals(card, source, refused=False):
            source.warn(f"this is read by {card.kind}, but looks like input for {kinds_of(others)}")
        return replace(puzzle, own=True)


def solving_options(topic: Topic[Any]) -> list[Option[Any]]:
    listed = ", ".join(algorithm.name for algorithm in topic.algorithms)
    return [Option(ALGORITHM.name, f"One of {listed}.", "", str), *topic.options]


class KindCommand(click.Command):
    """Arguments may start with a minus, as the sentence `-A v B` does."""

    def __init__(
        self,
        topic: Topic[Any],
        summary: str,
        arguments: Sequence[str],
        options: Sequence[Option[Any]],
        perform: Callable[[Request], int],
    ) -> None:
        self.topic, self.arguments, self.perform = topic, arguments, perform
        self.options = list({option.name: option for option in (*options, *COMMON)}.values())
        words = click.Argument(["words"], nargs=-1, metavar=" ".join(arguments), type=click.Path())
        super().__init__(
            topic.card.kind,
            {"ignore_unknown_options": True},
            self._call,
            [words, *map(_parameter, self.options)],
            help=summary,
        )

    def _call(self, words: Sequence[str], **values: Any) -> int:
        for word in words:
            if re.match(r"--[a-z][a-z-]+(=|$)", word):
                known = [f"--{option.name}" for option in self.options]
                fix = suggest(word.partition("=")[0], known, "--help lists the options.")
                raise Refused(f"there is no option {quoted(word)} here", fix)
        required = [name for name in self.arguments if not name.startswith("[")]
        if len(words) < len(required):
            fix = f"`tutor list {self.name}` shows the built-ins; `-` reads standard input."
            raise Refused(f"{required[len(words)]} is missing", fix)
        if len(words) > len(self.arguments):
            fix = "Put quotes round a puzzle that holds spaces."
            raise Refused(f"{quoted(words[len(self.arguments)])} is one argument too many", fix)
        settings = Settings(_typed(self.options, values))
        for option in self.options:
            settings[option]  # refuses a bad value before any work is done
        with limited(Limit(settings[TIME_LIMIT])):
            return self.perform(Request(self.topic, words, settings))


def _parameter(option: Option[Any]) -> click.Option:
    key = option.name.replace("-", "_")
    if option.is_flag:
        shown = "" if option in (JSON, ASCII) else f"/--no-{option.name}"
        return click.Option(
            [key, f"--{option.name}{shown}"], is_flag=True, default=None, help=option.help
        )
    spellings = [f"--{name}" for name in (option.name, *option.aliases)]
    return click.Option(
        [key, *spellings],
        multiple=option.repeats,
        metavar="|".join(option.choices) or "VALUE",
        help=option.help,
        shell_complete=lambda _, __, start: [c for c in option.choices if c.startswith(start)],
    )


def _typed(options: Sequence[Option[Any]], values: Mapping[str, Any]) -> dict[str, str]:
    typed = {}
    for option in options:
        value = values[option.name.replace("-", "_")]
        if isinstance(value, bool):
            typed[option.name] = "on" if value else "off"
        elif value not in (None, ()):
            typed[option.name] = ",".join(value) if option.repeats else value
    return typed
