"""A worked solution, written out."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from tutor.exports.plain import write_jsonl, write_text
from tutor.exports.working import Working


class Format(NamedTuple):
    summary: str
    suffix: str
    write: Callable[[Working], Iterator[str]]  # yields lines


FORMATS = {
    "text": Format("The steps as plain text.", ".txt", write_text),
    "jsonl": Format("A JSON object for each step.", ".jsonl", write_jsonl),
}
