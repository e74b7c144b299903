"""`tutor solve KIND INPUT`."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import click

from engine.events import Run
from engine.limits import Stopped
from tutor.cli import output
from tutor.cli.request import JSON, KindCommand, Request, solving_options
from tutor.draw.text import Span
from tutor.options import SEED, choice
from tutor.study.puzzle import Puzzle
from tutor.topic import Result, Topic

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
    algorithm = topic.algorithm(settings, watching=False).name
    run = Run(seed=settings[SEED])
    if form in topic.outputs:
        with output.progress(run):
            text, status = topic.outputs[form].write(puzzle.problem, settings, run)
        output.write(text)
        return status
    try:
        with output.progress(run):
            result = topic.solve(puzzle.problem, algorithm, settings, run)
    except Stopped as stop:
        message = f"No answer: {stop}."
        result = Result("unknown", lambda: [message])
    algorithm = result.algorithm or algorithm
    if form == "json":
        from tutor.exports.data import json_line

        known = {"kind": topic.card.kind, "algorithm": algorithm, "status": result.status}
        output.write(json_line({**known, **result.data, "stats": dict(run.stats)}) + "\n")
    else:
        many = len(puzzle.problems) > 1
        work = " · ".join([algorithm, *(f"{name} {count:,}" for name, count in run.stats.items())])
        output.show(
            [*[Span(puzzle.name, "bold")] * many, *result.draw(), Span(work, "dim"), *[""] * many]
        )
    return NO_ANSWER if result.status == "unknown" else 0
