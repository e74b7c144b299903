"""An assignment: one TOML file with a title and several questions."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from puzzles.text.source import Source, quoted, suggest
from puzzles.text.toml import read_toml

FORMAT = 1
MAX_QUESTIONS = 40
_TOP = {"format": int, "title": str, "seed": int, "question": list}
_KEYS: dict[str, Any] = {
    **dict.fromkeys(("kind", "exercise", "algorithm", "puzzle", "text"), str),
    **dict.fromkeys(("options", "generate"), dict),
    "points": int | float,
    "strict": bool,
}


class Question(NamedTuple):
    """With no `puzzle`, each student gets one generated."""

    kind: str
    points: float
    text: str  # the teacher's own words, printed above it
    puzzle: str  # a built-in, a file beside the assignment, or the puzzle itself
    options: Mapping[str, str]  # as typed for `check`
    generate: Mapping[str, str]  # as typed for `generate`


class Assignment(NamedTuple):
    """The same seed gives each student the same puzzles again."""

    title: str
    seed: int
    questions: list[Question]


def read_assignment(source: Source) -> Assignment:
    table = read_toml(source, "this is not TOML", "Put text in straight quotes.")
    _check(source, table, _TOP, "the assignment", 0)
    if table.get("format", FORMAT) > FORMAT:
        raise source.error("this assignment is for a newer tutor", "Upgrade tutor.")
    listed = table.get("question", [])
    if not 0 < len(listed) <= MAX_QUESTIONS or not all(isinstance(one, dict) for one in listed):
        fix = "Start each with a line [[question]]."
        raise source.error(f"an assignment has from 1 to {MAX_QUESTIONS} questions", fix)
    starts = [n for n, text in enumerate(source.lines, 1) if re.match(r"\s*\[\[\s*question", text)]
    places = zip(listed, [*starts, *[0] * len(listed)], strict=False)
    questions = [_question(source, one, n, line) for n, (one, line) in enumerate(places, 1)]
    return Assignment(table.get("title") or "Assignment", table.get("seed", 0), questions)


def _question(source: Source, table: dict[str, Any], number: int, line: int) -> Question:
    _check(source, table, _KEYS, f"question {number}", line)
    if "kind" not in table:
        raise source.error(f"question {number} has no kind", 'Add a line like kind = "cnf".', line)
    if "puzzle" in table and "generate" in table:
        raise source.error(f"question {number} has both puzzle and generate", "Keep one.", line)
    if not 0 < (points := table.get("points", 1)) <= 10_000:
        raise source.error(f"question {number} cannot be worth {points}", "Give 1 to 10,000.", line)
    named: dict[str, Any] = {
        key: table[key] for key in ("exercise", "algorithm", "strict") if key in table
    }
    options, generate = (
        _typed({**table.get("options", {}), **named}),
        _typed(table.get("generate", {})),
    )
    return Question(
        table["kind"], points, table.get("text", ""), table.get("puzzle", ""), options, generate
    )


def _check(
    source: Source, table: dict[str, Any], keys: Mapping[str, Any], what: str, line: int
) -> None:
    for key, value in table.items():
        if key not in keys:
            fix = suggest(key, keys, f"It takes {', '.join(keys)}.")
            raise source.error(f"{what} has no setting called {quoted(key)}", fix, line)
        if not isinstance(value, keys[key]):
            raise source.error(f"{key} in {what} cannot be {quoted(str(value))}", "", line)


def _typed(table: Mapping[str, Any]) -> dict[str, str]:
    def text(value: Any) -> str:
        if isinstance(value, bool):
            return "on" if value else "off"
        return ",".join(map(str, value)) if isinstance(value, list) else str(value)

    return {key: text(value) for key, value in table.items()}
