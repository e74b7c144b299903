"""Reading a lesson. docs/lessons.md describes the format."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple, TypeVar

from puzzles.text.source import Source, quoted, suggest
from puzzles.text.toml import read_toml

T = TypeVar("T")
FORMAT = 1
_PART_KEYS = (
    "type id text kind puzzle pool options detail stop exercise moves invites shows length "
    "answer replies exam"
)


class Stop(NamedTuple):
    """Where an example pauses: before an event of some name, passing over the first `skip`."""

    before: str
    skip: int
    ask: str
    exercise: str  # either the student makes a move of this exercise,
    field: str  # or picks the value of this field of the event
    choices: Mapping[str, str]  # value to label
    hint: str = ""  # shown after a wrong choice that has no reply
    replies: Mapping[str, str] = {}  # by value


class Part(NamedTuple):
    """One page of a lesson. Its type says which of the fields count."""

    type: str  # read, example, question or practice
    text: str
    kind: str = ""
    puzzle: str = ""  # a built-in's name or a puzzle's text; practice generates one without it
    options: Mapping[str, str] = {}
    detail: str = "normal"
    stops: tuple[Stop, ...] = ()
    exercise: str = ""
    moves: int = 0  # right moves that complete a practice; 0 for all of them
    invites: str = ""  # a family of mistake that a generated puzzle should give a chance of
    id: str = ""  # what progress is stored under: its own, or its number among those with none
    pool: tuple[str, ...] = ()  # puzzles that a practice sets in turn
    shows: str = ""  # an event that the algorithm should come to on a generated puzzle
    length: tuple[int, ...] = ()  # the fewest and most moves that its worked answer should have
    answer: str = ""  # a question's right choice
    replies: Mapping[str, str] = {}  # to each of its choices
    exam: bool = False  # whether a practice can be done on paper, with no verdicts on the way


class Lesson(NamedTuple):
    """A file of parts to be done in order, and its place in the course."""

    name: str
    title: str
    summary: str
    kind: str
    order: int
    requires: tuple[str, ...]
    parts: Sequence[Part]
    file: str = ""

    @property
    def test(self) -> Part | None:
        """The practice that must be done unaided: the last, and a fresh one if there is any."""
        practices = [part for part in self.parts if part.type == "practice"]
        return max(reversed(practices), key=lambda part: not part.puzzle, default=None)

    @property
    def slots(self) -> list[Part]:
        """As saved attempts count them. Parts with an id come last, so adding one moves none."""
        return sorted(self.parts, key=lambda part: not part.id.isdecimal())


class _Table:
    """A TOML table whose keys are checked as they are taken."""

    def __init__(self, source: Source, where: str, table: Any, keys: str) -> None:
        self.source, self.where, self.table = source, where, table
        if not isinstance(table, dict):
            raise source.error(f"{where} must be a table")
        for key in table:
            if key not in keys.split():
                fix = suggest(key, keys.split(), f"Its keys are: {keys}.")
                raise source.error(f"{where} has an unknown key {quoted(key)}", fix)

    def get(self, key: str, default: T, *, required: bool = False) -> T:
        value: T = self.table.get(key, default)
        if required and key not in self.table:
            raise self.source.error(f"{self.where} has no {key}", f"Add a line `{key} = ...`.")
        if type(value) is not type(default):
            sort = {str: "text in quotes", int: "a whole number", list: "a list"}.get(type(default))
            raise self.source.error(f"in {self.where}, {key} must be {sort or 'a table'}")
        return value

    def texts(self, key: str) -> dict[str, str]:
        found: dict[str, Any] = self.get(key, {})
        if not all(isinstance(text, str) for text in found.values()):
            fix = "Put a choice in quotes too, if it has a dot."
            raise self.source.error(f"in {self.where}, each of {key} must be text in quotes", fix)
        return found

    def one_of(self, key: str, *choices: str) -> str:
        if (value := self.get(key, choices[0])) not in choices:
            raise self.source.error(f"in {self.where}, {key} must be one of {', '.join(choices)}")
        return value


def read_lesson(name: str, source: Source) -> Lesson:
    data = read_toml(source, "this is not valid TOML")
    if data.get("format") != FORMAT:
        raise source.error(f"this tutor reads lessons with `format = {FORMAT}`")
    top = _Table(source, "the lesson", data, "format title summary kind order requires part")
    kind = top.get("kind", "", required=True)
    tables: list[Any] = top.get("part", [], required=True)
    requires: list[Any] = top.get("requires", [])
    if not tables:
        raise source.error("the lesson has no parts", "Add a [[part]].")
    parts: dict[str, Part] = {}
    unnamed = count(1)
    for number, table in enumerate(tables, 1):
        part = _part(source, f"part {number}", table, kind)
        if part.id in parts:
            raise source.error(f"part {number} has the same id as an earlier one", "Change it.")
        key = part.id or str(next(unnamed))
        parts[key] = part._replace(id=key)
    return Lesson(
        name,
        top.get("title", "", required=True),
        top.get("summary", ""),
        kind,
        top.get("order", 1000),
        tuple(map(str, requires)),
        tuple(parts.values()),
        source.name,
    )


def read_lesson_lazily(name: str, source: Source) -> Lesson:
    """For a lesson known to be sound. Its parts wait, as home needs only what stands above them."""
    top = source.text.partition("\n[[part]]")[0]
    lesson = read_lesson(name, Source(f'{top}\n[[part]]\ntext = ""', source.name))
    return lesson._replace(parts=_LaterParts(name, source))


class _LaterParts(Sequence[Part]):
    def __init__(self, name: str, source: Source) -> None:
        self._name, self._source = name, source

    @cached_property
    def _parts(self) -> Sequence[Part]:
        return read_lesson(self._name, self._source).parts

    def __len__(self) -> int:
        return len(self._parts)

    def __getitem__(self, index: Any) -> Any:
        return self._parts[index]


def _part(source: Source, where: str, data: Any, kind: str) -> Part:
    table = _Table(source, where, data, _PART_KEYS)
    type_ = table.one_of("type", "read", "example", "question", "practice")
    if (id_ := table.get("id", "")) and not re.fullmatch(r"[^\W\d][\w-]*", id_):
        raise source.error(f"in {where}, id must be one word that starts with a letter")
    length: list[Any] = table.get("length", [])
    if length and not ([*map(type, length)] == [int, int] and length[0] <= length[1]):
        raise source.error(f"in {where}, length must be the fewest and most moves, as in [4, 12]")
    asks = type_ == "question"
    answer, replies = table.get("answer", "", required=asks), table.texts("replies")
    if asks and not 2 <= len(replies) <= 9:
        raise source.error(f"{where} needs from 2 to 9 replies", 'Write replies."a choice" = "..."')
    if asks and answer not in replies:
        fix = suggest(answer, replies, "Give it a reply too.")
        raise source.error(f"the answer of {where} is not among its replies", fix)
    pool: list[Any] = table.get("pool", [])
    if not all(isinstance(one, str) and one for one in pool) or (pool and "puzzle" in data):
        raise source.error(f"in {where}, pool must be a list of puzzles, in place of puzzle")
    options: dict[str, Any] = table.get("options", {})
    stops: list[Any] = table.get("stop", [])
    return Part(
        type_,
        table.get("text", "", required=asks or type_ == "read").strip("\n"),
        table.get("kind", kind),
        table.get("puzzle", "", required=type_ == "example"),
        {key: ("off", "on")[v] if isinstance(v, bool) else str(v) for key, v in options.items()},
        table.one_of("detail", "normal", "outline", "fine"),
        tuple(_stop(source, f"stop {n} of {where}", stop) for n, stop in enumerate(stops, 1)),
        table.get("exercise", ""),
        table.get("moves", 0),
        table.get("invites", ""),
        id_,
        tuple(pool),
        table.get("shows", ""),
        tuple(length),
        answer,
        replies,
        table.get("exam", False),
    )


def _stop(source: Source, where: str, data: Any) -> Stop:
    table = _Table(source, where, data, "before skip ask exercise field choices hint replies")
    exercise = table.get("exercise", "")
    choices = data.get("choices", [])
    labelled = {c: c for c in map(str, choices)} if isinstance(choices, list) else choices
    if not exercise and not (isinstance(labelled, dict) and 2 <= len(labelled) <= 9):
        raise source.error(f"{where} needs an exercise, or a field and from 2 to 9 choices")
    replies = table.texts("replies")
    for value in (value for value in replies if exercise or value not in labelled):
        raise source.error(f"{where} has a reply to {quoted(value)}, which is none of its choices")
    return Stop(
        table.get("before", "", required=True),
        table.get("skip", 0),
        table.get("ask", ""),
        exercise,
        table.get("field", "", required=not exercise),
        {} if exercise else {value: str(label) for value, label in labelled.items()},
        table.get("hint", ""),
        replies,
    )
