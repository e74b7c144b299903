"""`tutor explain KIND INPUT`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import click

from engine.events import Detail
from tutor.cli import output
from tutor.cli.request import JSON, KindCommand, Request, solving_options
from tutor.draw.glyphs import TERMINAL
from tutor.exports import FORMATS
from tutor.exports.working import Working
from tutor.options import choice
from tutor.topic import Topic

SUMMARY = "Print the steps as they are found."
FORMAT = choice("format", "How to write them.", tuple(FORMATS))
DETAIL = choice("detail", "How many steps to show.", ("normal", "outline", "fine"))


def command(topic: Topic[Any]) -> click.Command:
    options = [*solving_options(topic), FORMAT, DETAIL, JSON]
    return KindCommand(topic, SUMMARY, ["INPUT"], options, _perform)


def _perform(request: Request) -> int:
    settings, puzzle = request.settings, request.puzzle()
    form = FORMATS["jsonl" if settings[JSON] else settings[FORMAT]]
    TERMINAL.colours = 0  # boards must then read without colour
    gave_up = False
    for index in range(len(puzzle.problems)):
        working = Working(replace(puzzle, index=index), Detail[settings[DETAIL].upper()])
        for text in form.write(working):
            output.write(text + "\n")
        gave_up |= working.event is not None and working.event.gave_up
    return 3 if gave_up else 0
