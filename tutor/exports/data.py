"""Values made safe for JSON and for spreadsheets."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

from engine.events import Event
from engine.logic.clauses import Literal
from tutor.draw.glyphs import TERMINAL


def spreadsheet_cell(text: str) -> str:
    """With an apostrophe before anything that a spreadsheet would take for a formula."""
    text = "".join(c if c.isprintable() else " " for c in text)
    # Where the list separator is a semicolon, one in a name starts a new cell.
    return re.sub(r"""(^|;)(?=[\s"]*[=+\-@＝＋－＠])""", r"\1'", text)


def json_line(value: Any) -> str:
    """With escapes only where the terminal could not show a character, or would obey it."""
    text = json.dumps(value, ensure_ascii=TERMINAL.ascii)
    return text if text.isprintable() else json.dumps(value)


def event_name(event: Event) -> str:
    """`BoundMoved` is `bound-moved`."""
    return re.sub(r"(?<!^)(?=[A-Z])", "-", type(event).__name__).lower()


def event_data(value: Any) -> Any:
    """An event, or any part of one, in the types that JSON has."""
    if isinstance(value, Enum):
        return value.name.lower()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Literal):
        return value.symbol if value.positive else f"~{value.symbol}"
    if is_dataclass(value):
        return {field.name: event_data(getattr(value, field.name)) for field in fields(value)}
    if hasattr(value, "_asdict"):
        return event_data(value._asdict())
    if isinstance(value, Mapping):
        return {str(key): event_data(item) for key, item in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(map(event_data, value), key=repr)
    return list(map(event_data, value)) if isinstance(value, tuple | list) else str(value)
