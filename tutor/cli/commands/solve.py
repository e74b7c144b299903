"""`tutor solve KIND INPUT`."""

from __future__ import annotations

from contextlib import nullcontext
from dataclasses import replace
from typing import Any

import click

from engine.events import Run
from engine.limits import unlimited
from tutor.cli import output
from tutor.cli.request import JSON, KindCommand, Request, solving_options
from tutor.draw.text import Span, Text
from tutor.registry.options import SEED, choice
from tutor.registry.topic import Topic
from tutor.study.puzzle import Puzzle
from tutor.study.solving import as_json, solve

SUMMARY = "Print the answer."
NO_ANSWER = 3


def command(topic: Topic[Any]) -> click.Command:
    form = choice("format", "How to print it.", ("text", "json", *topic.outputs))

    def perform(request: Request) -> int:
        chosen = "json" if request.settings[JSON] else request.settings[form]
        puzzle = request.puzzle()
        return max(_solve(replace(puzzle, index=n), chosen) for n in range(len(puzzle.problems)))

    return KindCommand(topic, SUMMARY, ["INPUT"], [*solving_options(topic), JSON, form], perform)


def _solve(puzzle: Puzzle, form: str) -> int:
    topic, settings = puzzle.topic, puzzle.settings
    run = Run(seed=settings[SEED])
    if form in topic.outputs:
        with output.progress(run):
            text, status = topic.outputs[form].write(puzzle.problem, settings, run)
        output.write(text)
        return status
    run.salvages = (KeyboardInterrupt,)
    with output.progress(run):
        result = solve(puzzle, run)
    if form == "json":
        from tutor.exports.data import json_line

        output.write(json_line(as_json(puzzle, result, run)) + "\n")
    else:
        many = len(puzzle.problems) > 1
        counts = [f"{name} {count:,}" for name, count in run.stats.items()]
        work = " · ".join([result.algorithm, *counts]) if counts else f"by {result.algorithm}"
        with unlimited() if run.stop else nullcontext():
            drawn = list(result.draw())
        rows: list[Text] = [*drawn, Span(work, "dim")]
        output.show([Span(puzzle.name, "bold"), *rows, ""] if many else rows)
    if isinstance(run.stop, KeyboardInterrupt):  # the best found has been printed
        raise run.stop
    return NO_ANSWER if result.status == "unknown" else 0
