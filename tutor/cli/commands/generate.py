"""`tutor generate KIND`."""

from __future__ import annotations

from random import Random
from typing import Any

import click

from tutor.cli import output
from tutor.cli.request import KindCommand, Request
from tutor.options import SEED
from tutor.topic import Topic

SUMMARY = "Print a new puzzle. Without --seed it is different every time."


def command(topic: Topic[Any]) -> click.Command:
    return KindCommand(topic, SUMMARY, [], topic.generate_options, _perform)


def _perform(request: Request) -> int:
    settings = request.settings
    random = Random(settings[SEED]) if SEED in settings else Random()
    output.write(request.topic.generate(settings, random).rstrip("\n") + "\n")
    return 0
