"""The formats of `tutor explain` and the export key."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from engine.events import Detail
from tutor.draw.glyphs import clean
from tutor.draw.text import plain
from tutor.exports.blocks import Block, picture, tabulated
from tutor.exports.data import event_data, event_name, json_line
from tutor.exports.markup import MARKUPS
from tutor.exports.working import Step, Working
from tutor.study.view import Diagram

MAX_CHAIN = 200  # steps drawn for an algorithm that has no tree or graph of its own
MAX_QUOTED = 60  # lines of a puzzle that a handout repeats


class Format(NamedTuple):
    """One way to write a worked solution, with its line in the menu and its files' ending."""

    summary: str
    suffix: str
    write: Callable[[Iterable[Working]], Iterator[str]]  # yields lines


def blocks(working: Working) -> Iterator[Block]:
    """The puzzle, the board before and after, and every step between."""
    yield Block("heading", plain(working.title))
    written = [row.raw for row in working.puzzle.source.rows()]
    if len(working.puzzle.problems) == 1 and 1 < len(written) <= MAX_QUOTED:
        yield picture([plain(row) for row in written])  # a board may not show the rules or clues
    yield picture(working.board())
    yield Block("paragraph", working.introduction)
    for step in working.steps():
        yield Block("step", step.sentence, step.number)
        if sheet := working.view.printed(working.state, step.event):
            yield tabulated([list(map(plain, row)) for row in sheet], "table")
    yield picture(working.board())
    if len(working.ledger) > 2:
        yield Block("paragraph", "The domains after each choice:")
        yield tabulated([list(map(plain, row)) for row in working.ledger], "ledger")
    yield Block("paragraph", plain(" · ".join(working.view.counters(working.state))))


def _document(markup: str) -> Callable[[Iterable[Working]], Iterator[str]]:
    return lambda workings: MARKUPS[markup](block for one in workings for block in blocks(one))


def step_json(step: Step) -> dict[str, Any]:
    """One line of `--format jsonl`."""
    number, event, sentence = step
    return {
        "step": number,
        "event": event_name(event),
        "detail": event.detail.name.lower(),
        "decision": event.decision,
        "final": event.final,
        "text": sentence,
        "data": event_data(event),
    }


def _jsonl(workings: Iterable[Working]) -> Iterator[str]:
    return (json_line(step_json(step)) for working in workings for step in working.steps())


def _dot(workings: Iterable[Working]) -> Iterator[str]:
    for working in workings:
        chain: list[str] = []
        for step in working.steps():
            if step.event.detail == Detail.OUTLINE and (len(chain) < MAX_CHAIN or step.event.final):
                chain.append(f"{step.number}. {step.sentence}")
        diagram = working.view.diagram(working.state) or Diagram(
            {str(n): text for n, text in enumerate(chain)},
            [(str(n), str(n + 1)) for n in range(len(chain) - 1)],
        )
        number = {node: n for n, node in enumerate(diagram.nodes)}
        yield "digraph {" if diagram.directed else "graph {"
        yield f"  label={_quoted(working.title)}; node [shape=box, style=rounded];"
        yield from (f"  n{number[x]} [label={_quoted(text)}];" for x, text in diagram.nodes.items())
        arrow = "->" if diagram.directed else "--"
        yield from (f"  n{number[a]} {arrow} n{number[b]};" for a, b in diagram.edges)
        yield "}"


def _quoted(text: str) -> str:
    text = clean(text[:2000]).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return '"' + re.sub(r"(.{48,}?) ", r"\1\n", text).replace("\n", "\\n") + '"'


FORMATS = {
    "text": Format("The steps as plain text.", ".txt", _document("text")),
    "markdown": Format("The steps as Markdown.", ".md", _document("markdown")),
    "latex": Format("The steps as a document for pdflatex.", ".tex", _document("latex")),
    "dot": Format("The tree or graph, for Graphviz.", ".dot", _dot),
    "jsonl": Format("A JSON object for each step.", ".jsonl", _jsonl),
}
