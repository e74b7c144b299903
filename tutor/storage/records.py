"""The stored records. docs/stored-files.md describes them; a change needs a new format number."""

from __future__ import annotations

from hashlib import sha256
from typing import Any, NamedTuple, TypeVar

R = TypeVar("R", "Text", "Work", "Draft", "Result", "Credit", "Answered", "Exam")


class Text(NamedTuple):
    """A puzzle's text, stored once under its digest."""

    text: str = ""


class Work(NamedTuple):
    """A place in a puzzle, with any attempt at it."""

    kind: str = ""
    name: str = ""
    digest: str = ""
    own: bool = False  # typed or opened by the student
    settings: dict[str, str] = {}  # noqa: RUF012
    puzzle: int = 0  # which of those in the text
    step: int = 0
    detail: int = 1
    exercise: str = ""
    origin: int = 0  # the event of Watch that the attempt carries on from
    moves: list[str] = []  # noqa: RUF012
    mistakes: list[str] = []  # noqa: RUF012
    hints: int = 0
    trying: bool = False
    finished: bool = False
    lesson: str = ""  # whose practice this is,
    part: int = 0  # and which of its parts, from 0
    time: float = 0.0

    @property
    def unfinished(self) -> bool:
        return bool(self.moves) and not self.finished


class Draft(NamedTuple):
    """Text left in the editor."""

    kind: str = ""
    digest: str = ""  # of the text it started from
    text: str = ""
    time: float = 0.0


class Result(NamedTuple):
    """How one attempt went. With `lesson`, how many of its parts an earlier tutor saw done."""

    kind: str = ""
    exercise: str = ""
    algorithm: str = ""
    mistakes: list[str] = []  # noqa: RUF012
    hints: int = 0
    finished: bool = False
    lesson: str = ""
    part: int = 0
    time: float = 0.0


class Credit(NamedTuple):
    """Something that happened in a lesson, or in the review of one."""

    lesson: str = ""
    item: str = ""  # a part's id, with ".N" for its Nth stop; none for the whole lesson
    outcome: str = ""  # done, practised or set, of a part; missed or recalled, of a question
    time: float = 0.0


class Answered(NamedTuple):
    """A question of an exam, with the lines written so far."""

    kind: str = ""
    text: str = ""  # the teacher's words
    puzzle: str = ""
    settings: dict[str, str] = {}  # noqa: RUF012
    points: float = 1.0
    lesson: str = ""  # that teaches it, if it was drawn from one
    lines: list[str] = []  # noqa: RUF012


class Exam(NamedTuple):
    """A mock paper."""

    title: str = ""
    questions: tuple[Answered, ...] = ()
    place: int = 0  # the question on screen, from 0
    handed_in: bool = False
    time: float = 0.0


def written(record: R) -> dict[str, Any]:
    """A record as the JSON object that is stored."""
    if isinstance(record, Exam):
        return {**record._asdict(), "questions": [*map(written, record.questions)]}
    return record._asdict()


def digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()[:24]


def parse(kind: type[R], stored: dict[str, Any]) -> R:
    """Every field must be there, with the type of its default."""
    if kind is Exam:
        stored = {**stored, "questions": tuple(parse(Answered, q) for q in stored["questions"])}
        if not 0 <= stored["place"] < len(stored["questions"]):
            raise ValueError(stored["place"])
    for name, default in kind._field_defaults.items():
        value = stored[name]
        inner = (
            value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
        )
        if type(value) is not type(default) or not all(isinstance(item, str) for item in inner):
            raise TypeError(name)
    return kind(**{name: stored[name] for name in kind._fields})
