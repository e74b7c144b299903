"""Text and JSON lines."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

from engine.logic.clauses import Literal
from tutor.draw.glyphs import TERMINAL
from tutor.draw.text import plain
from tutor.exports.working import Working


def write_text(working: Working) -> Iterator[str]:
    yield from (plain(working.title), "", working.introduction, "")
    for step in working.steps():
        yield f"{step.number:>4}. " + step.sentence.replace("\n", "\n      ")
    yield ""
    yield from (plain(row).rstrip() for row in working.board())
    yield from ("", plain(" · ".join(working.view.counters(working.state))))


def write_jsonl(working: Working) -> Iterator[str]:
    for number, event, sentence in working.steps():
        name = re.sub(r"(?<!^)(?=[A-Z])", "-", type(event).__name__).lower()
        yield json_line(
            {
                "step": number,
                "event": name,
                "detail": event.detail.name.lower(),
                "decision": event.decision,
                "final": event.final,
                "text": sentence,
                "data": _data(event),
            }
        )


def json_line(value: Any) -> str:
    text = json.dumps(value, ensure_ascii=TERMINAL.ascii)
    return text if text.isprintable() else json.dumps(value)


def _data(value: Any) -> Any:
    if isinstance(value, Enum):
        return value.name.lower()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Literal):
        return value.symbol if value.positive else f"~{value.symbol}"
    if is_dataclass(value):
        return {field.name: _data(getattr(value, field.name)) for field in fields(value)}
    if hasattr(value, "_asdict"):
        return _data(value._asdict())
    if isinstance(value, Mapping):
        return {str(key): _data(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(map(_data, value), key=repr)
    return list(map(_data, value)) if isinstance(value, tuple | list) else str(value)
