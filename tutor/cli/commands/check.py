"""`tutor check KIND INPUT WORK`."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import click

from engine.limits import Refused
from puzzles.library.inputs import open_file
from puzzles.text.source import InputError, Source
from puzzles.work.class_list import pair_names
from tutor.cli import output
from tutor.cli.request import ENCODING, JSON, KindCommand, Request, solving_options
from tutor.draw.text import listing, plain
from tutor.exports.data import json_line
from tutor.marking.grading import guarded
from tutor.marking.marker import EXERCISE, STRICT, Marker
from tutor.marking.marks import Mark
from tutor.marking.reports import as_csv
from tutor.registry.topic import Topic

SUMMARY = "Mark written steps, one a line: a file, or a folder of them to CSV."


def command(topic: Topic[Any]) -> click.Command:
    options = [*solving_options(topic), EXERCISE, STRICT, JSON]
    return KindCommand(topic, SUMMARY, ["INPUT", "WORK"], options, _perform)


def _perform(request: Request) -> int:
    puzzle, work = request.arguments
    if puzzle == work == "-":
        raise Refused("only one of INPUT and WORK can be standard input", "Name a file.")
    if Path(work).is_dir():
        return _mark_class(request, Path(work))
    marker = Marker(request.puzzle())
    source = open_file(work, request.settings[ENCODING])
    output.warn(source)
    try:
        result = marker.mark(source, Path(work).stem)
    except InputError as fault:
        if fitting := plain(listing((flag for flag, _ in marker.alternatives(source)), "or")):
            taken = f"It was marked as the exercise {marker.exercise.name}"
            fault.fix += f" {taken}, but it could be {fitting}."
        raise
    if request.settings[JSON]:
        output.write(_as_json(request, result))
    else:
        place = f"line {result.line}: " if result.line else ""
        output.show([f"{result.status.capitalize()}: {place}{result.message}"])
        others = (one for one in result.lines if one.verdict == "wrong" and one.line != result.line)
        output.show(f"Also line {one.line}: {one.message}" for one in others)
        output.show([f"Score: {result.score:.0%}"])
        if result.status == "wrong":
            _suggest_options(marker, source)
    return 0 if result.status == "correct" else 1


def _suggest_options(marker: Marker, work: Source) -> None:
    """Right work looks wrong if it is marked as another exercise, or for another algorithm."""
    for flag, mark in marker.alternatives(work):
        if mark.status == "correct" and mark.score == 1:
            output.note(f"with {flag} this work is correct, if that is what was asked for")
            break


def _mark_class(request: Request, folder: Path) -> int:
    marks = list(_marks(request, folder))
    rows = ([name, m.status, m.line or "", m.mistake, m.slip, m.message] for name, m in marks)
    table = as_csv([["student", "status", "line", "mistake", "slip", "message"], *rows])
    as_json = (_as_json(request, result, student=name) for name, result in marks)
    output.write("".join(as_json) if request.settings[JSON] else table)
    return 0 if all(result.status == "correct" for _, result in marks) else 1


def _marks(request: Request, folder: Path) -> Iterator[tuple[str, Mark]]:
    """If INPUT is a folder too, each student has the puzzle in the file of their own name."""
    own = _files(Path(request.arguments[0])) if Path(request.arguments[0]).is_dir() else []
    puzzles, submissions = {path.stem: path for path in own}, _files(folder)
    owners = pair_names([path.stem for path in submissions], list(puzzles))
    common = None if own else Marker(request.puzzle())

    def marker_for(student: str) -> Marker:
        if common is None and student not in owners:
            raise Refused("this name fits no puzzle's, or fits several", "Rename the file.")
        return common or Marker(
            replace(request, arguments=[str(puzzles[owners[student]])]).puzzle()
        )

    def marked(path: Path) -> Mark:
        source = open_file(str(path), request.settings[ENCODING])
        output.warn(source)
        source.name = ""
        return marker_for(path.stem).mark(source, path.stem)

    for path in output.tracked(submissions, "marking"):
        yield path.stem, guarded(partial(marked, path))
    yield from ((name, Mark("missing", "")) for name in puzzles if name not in owners.values())


def _files(folder: Path) -> list[Path]:
    try:
        found = sorted(p for p in folder.iterdir() if p.is_file() and not p.name.startswith("."))
    except OSError as fault:
        raise Refused(f"cannot read {folder}: {str(fault.strerror).lower()}") from None
    if not found:
        raise Refused(f"there are no files in {folder}", "Put in one file for each student.")
    return found


def _as_json(request: Request, result: Mark, **more: str) -> str:
    return json_line({"kind": request.topic.card.kind, **more, **result.as_json()}) + "\n"
