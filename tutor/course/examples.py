"""A lesson's puzzles, and the questions at its stops. The engine supplies every answer."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from random import randrange
from typing import Any, NamedTuple

from engine.events import Detail, Run
from engine.limits import Refused
from puzzles.library.builtins import builtins
from puzzles.library.lessons import Lesson, Part, Stop
from puzzles.text.source import Source, quoted
from tutor.exports.data import event_data, event_name
from tutor.exports.working import Working
from tutor.registry import catalogue
from tutor.registry.options import SEED, Settings
from tutor.study.attempt import Attempt
from tutor.study.exercise import Exercise
from tutor.study.puzzle import Puzzle
from tutor.study.session import Session

MAX_STEPS = 2_000  # in which an example must reach its last stop
TRIES = 12  # for a generated puzzle that suits the exercise
PICKY_TRIES = 200  # for one that also has what the part asks for


class Pause(NamedTuple):
    """A place where a lesson's example stops to ask a question."""

    step: int  # the last one shown before the question
    stop: Stop
    answer: str  # the right choice, where there are choices


def puzzle_of(part: Part) -> Puzzle:
    topic, settings = catalogue.load(part.kind), Settings(part.options)
    if not part.puzzle:
        return Puzzle.generated(topic, Settings({"seed": str(randrange(100_000))}) | part.options)
    if builtin := builtins(part.kind).get(part.puzzle):
        return Puzzle.read(topic, builtin.source(), Settings(builtin.options) | part.options)
    return Puzzle.read(topic, Source(part.puzzle, "example"), settings)


def practice(part: Part, mistake: str = "", turn: int = 0) -> Session:
    """On a puzzle with something to do, and if possible one that suits the part and the mistake.

    `turn` counts the puzzles of its pool that have been set before.
    """
    if part.pool:
        part = part._replace(puzzle=part.pool[turn % len(part.pool)])
    best: tuple[tuple[bool, bool], Session] | None = None
    for tried in range(1 if part.puzzle else PICKY_TRIES):
        session = Session(puzzle_of(part))
        trying = session.start_exercise(part.exercise or None)
        if part.exercise in ("", trying.exercise.name) and not trying.attempt.finished:
            suited = bool(part.puzzle) or suits(part, session.puzzle, trying.exercise)
            merit = suited, suited and (not mistake or trying.exercise.invites(mistake))
            best = best if best and best[0] >= merit else (merit, session)
        if (best and all(best[0])) or (tried >= TRIES and (best is None or best[0][0])):
            break
    if best is None:
        cause = f"no {part.kind} puzzle was found for the exercise {quoted(part.exercise)}"
        names = ", ".join(exercise.name for exercise in session.exercises())
        raise Refused(cause, f"With these options the exercises are: {names}.")
    return best[1]


def suits(part: Part, puzzle: Puzzle, exercise: Exercise[Any]) -> bool:
    """Whether the puzzle has what the part `shows`, and an answer of its `length`."""
    if part.shows and not _comes_to(puzzle, part.shows):
        return False
    if not part.length:
        return True
    (fewest, most), attempt = part.length, Attempt(exercise)
    for _ in range(most):
        if attempt.finished or not (hints := exercise.hints(attempt.state)):
            break
        attempt.play(hints[-1].move or "")
    return attempt.finished and attempt.right_moves >= fewest


def _comes_to(puzzle: Puzzle, wanted: str) -> bool:
    """`wanted` is an event, as `name`, `name.field` for a field that is set, or `name.field=v`."""
    path, _, value = wanted.partition("=")
    name, _, field = path.partition(".")
    run = Run(watching=True, seed=puzzle.settings[SEED])
    for event in islice(Working(puzzle, Detail.FINE).view.steps(run), MAX_STEPS):
        if event_name(event) == name:
            found = _field(event_data(event), field) if field else name
            if found == value if value else found not in ("", "false", "none"):
                return True
    return False


def rehearse(lesson: Lesson) -> None:
    """Run every part, so that a teacher need not play up to a mistake to hear of it."""
    for number, part in enumerate(lesson.parts, 1):
        try:
            if part.type == "example":
                list(pauses(puzzle_of(part), part))
            elif part.type == "practice":
                for turn in range(len(part.pool) or 1):
                    practice(part, turn=turn)
        except Refused as refusal:
            place = f"{lesson.file}, part {number}"
            raise Refused(f"{place}: {refusal.cause}", refusal.fix) from None


def pauses(puzzle: Puzzle, part: Part) -> Iterator[Pause]:
    """Each stop is sought from where the one before it was found."""
    steps = Working(puzzle, Detail[part.detail.upper()], MAX_STEPS).steps()
    for stop in part.stops:
        named = (step for step in steps if event_name(step.event) == stop.before)
        step = next((step for number, step in enumerate(named) if number == stop.skip), None)
        if step is None:
            fix = "`tutor explain --format jsonl` lists the events."
            raise Refused(f"the example has no further event {quoted(stop.before)}", fix)
        data = {"event": stop.before, **event_data(step.event)}
        answer = "" if stop.exercise else _field(data, stop.field)
        if not stop.exercise and answer not in stop.choices:
            cause = f"the right answer, {quoted(answer)}, is not among the choices"
            raise Refused(f"{cause} before {quoted(stop.before)}", "Add it.")
        yield Pause(step.number - 1, stop, answer)


def _field(data: Any, path: str) -> str:
    try:
        for key in path.split("."):
            data = data[int(key) if isinstance(data, list) else key]
    except (LookupError, TypeError, ValueError):
        fix = "`tutor explain --format jsonl` shows each event's data."
        fix = f"There are: {', '.join(data)}." if isinstance(data, dict) else fix
        raise Refused(f"the event has no field {quoted(path)}", fix) from None
    return _written(data)


def _written(value: Any) -> str:
    if isinstance(value, list | dict):
        return ", ".join(map(_written, value.values() if isinstance(value, dict) else value))
    return str(value).lower() if isinstance(value, bool) or value is None else str(value)
