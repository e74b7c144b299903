"""A queens puzzle is the size of its board. A file may hold several, one a line."""

from __future__ import annotations

import re

from puzzles.text.source import Row, Source, quoted

MAX_SIZE = 2_000_000
_SIZE = re.compile(
    r"(?:(?:n|size|queens)\s*+[=:]?\s*+)?(?P<size>\d{1,3}(?:[,_ ]\d{3})+|\d+)"
    r"(?:\s*[x×]\s*(?P<other>\d+)|[\s-]*queens)?[\s,;]*",
    re.IGNORECASE,
)
_PLACED = re.compile(r"(?i)\s*Q\d{1,3} ?= ?\d{1,3}[\s,;]*")
_FIX = "Write the number of queens, such as 8."


def is_size(text: str) -> bool:
    """Whether an argument is meant as a board's size, even a bad one, and not as a file."""
    return bool(_SIZE.fullmatch(text.strip()) or re.fullmatch(r"[-+\d.e]+", text))


def read_sizes(source: Source) -> list[int]:
    sizes: list[int] = []
    for row in source.rows():
        if sizes and _PLACED.fullmatch(row.text):
            continue
        text, column = row.text.strip(), len(row.text) - len(row.text.lstrip()) + 1
        if not (match := _SIZE.fullmatch(text.strip('"'))):
            raise source.error(f"{quoted(text)} is not a board size", _FIX, row.number, column)
        digits = re.sub(r"\D", "", match["size"])
        if match["other"] not in (None, digits):
            raise source.error("the board is not square", _FIX, row.number, column)
        if len(digits) > 20 or not 1 <= int(digits) <= MAX_SIZE:
            cause = f"the size must be from 1 up to the limit of {MAX_SIZE:,}"
            raise source.error(cause, _FIX, row.number, column)
        sizes.append(int(digits))
    if not sizes:
        raise source.error("there is no board size", _FIX)
    return sizes


def placed_queens(source: Source) -> list[Row]:
    """Lines such as Q1=2, which give queens that stand on the board from the start."""
    placed: dict[str, Row] = {}
    for row in source.rows():
        if _PLACED.fullmatch(row.text):
            placed.setdefault(row.text, row)
    return list(placed.values())
