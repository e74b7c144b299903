"""`tutor check KIND INPUT WORK`."""

from __future__ import annotations

from typing import Any

import click

from puzzles.inputs import open_file
from tutor.cli import output
from tutor.cli.request import ENCODING, JSON, KindCommand, Request, solving_options
from tutor.exports.plain import json_line
from tutor.marking import EXERCISE, exercise_to_mark, mark
from tutor.topic import Topic

SUMMARY = "Mark written steps, one a line."


def command(topic: Topic[Any]) -> click.Command:
    options = [*solving_options(topic), EXERCISE, JSON]
    return KindCommand(topic, SUMMARY, ["INPUT", "WORK"], options, _perform)


def _perform(request: Request) -> int:
    exercise = exercise_to_mark(request.puzzle())
    result = mark(exercise, open_file(request.arguments[1], request.settings[ENCODING]))
    if request.settings[JSON]:
        found = {key: value for key, value in result._asdict().items() if value}
        output.write(json_line({"kind": request.topic.card.kind, **found}) + "\n")
    else:
        place = f"line {result.line}: " if result.line else ""
        output.show([f"{result.status.capitalize()}: {place}{result.message}"])
    return 0 if result.status == "correct" else 1
