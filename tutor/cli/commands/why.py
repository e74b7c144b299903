"""`tutor why KIND INPUT FACT`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import click

from tutor.cli import output
from tutor.cli.request import JSON, KindCommand, Request, solving_options
from tutor.draw.text import Size, Span, Text, plain, wrap
from tutor.exports.data import json_line
from tutor.registry.options import Option, whole
from tutor.registry.topic import Topic
from tutor.study.arguments import written_out
from tutor.study.reasons import Answer

SUMMARY = "Print a short argument for a fact, or a counterexample."
DEPTH = Option("depth", "How many times to ask why again of each reason given.", 0, whole(0, 8))
PAGE = Size(78, 22)


def command(topic: Topic[Any]) -> click.Command:
    summary = f"{SUMMARY} A FACT looks like: {topic.fact_example}"
    options = [*solving_options(topic), JSON, DEPTH]
    return KindCommand(topic, summary, ["INPUT", "FACT"], options, _perform)


def _perform(request: Request) -> int:
    puzzle, fact, depth = request.puzzle(), request.arguments[1], request.settings[DEPTH]
    for index in range(len(puzzle.problems)):
        answer = replace(puzzle, index=index).why(fact)
        if request.settings[JSON]:
            known = {"kind": request.topic.card.kind, "fact": fact}
            found = {**answer.data, **_as_json(answer, depth), "steps": _steps(answer)}
            output.write(json_line({**known, **found}) + "\n")
        else:
            picture = [[], *answer.picture.picture(PAGE).lines] if answer.picture else []
            whole = answer.argument and answer.grounds and not depth
            output.show([*(_argument(answer) if whole else _as_text(answer, depth, 0)), *picture])
    return 0


def _argument(answer: Answer) -> Iterator[Text]:
    """The last step, and then all of them in order. Bars mark what is under a supposition."""
    yield from wrap(answer.text, PAGE.width)
    yield ""
    steps = written_out(answer)
    digits = len(str(len(steps)))
    for number, step in enumerate(steps, 1):
        margin = f"{number:>{digits + 1}}. " + "│ " * min(step.depth, 8)
        cited = ", ".join(str(place + 1) for place in step.grounds)
        source = Span(f" [from {cited}]" if cited else "", "dim")
        yield from wrap([Span(margin, "key"), step.text, source], PAGE.width, len(margin))


def _steps(answer: Answer) -> list[dict[str, Any]]:
    return [
        {"text": plain(step.text), "from": list(step.grounds)}
        | ({"supposed": True} if step.supposed else {})
        for step in written_out(answer)
    ]


def _as_text(answer: Answer, depth: int, indent: int) -> Iterator[Text]:
    yield from wrap([" " * indent, answer.text], PAGE.width, indent)
    for ground in answer.grounds:
        yield from wrap([" " * indent, Span("  • ", "key"), ground.text], PAGE.width, indent + 4)
        if depth and ground.answer:
            yield from _as_text(ground.answer(), depth - 1, indent + 4)


def _as_json(answer: Answer, depth: int) -> dict[str, Any]:
    grounds = [
        {"fact": plain(text), **(_as_json(deeper(), depth - 1) if depth and deeper else {})}
        for text, deeper in (answer.premises() if answer.premises else answer.grounds)
    ]
    return {"text": plain(answer.text), "grounds": grounds}
