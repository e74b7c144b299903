"""What one line of a Sudoku file holds: cells, a rule, a title, or whole puzzles."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from engine.sudoku.grid import BOXES
from puzzles.text.source import Row, Source, plain

AREAS = {size * size: size for size in BOXES}
BLANKS = frozenset(["", *"0._-*xX?·•"])
_BARS = "|│┃║¦!"
_RULE = re.compile(r".*[+=:~─-╿].*|.*(?:-[\s|]*[*.'_]|[*.'_][\s|]*-).*")
_LIBRARY = re.compile(r":[\w-]+:\d*:((?:\+?[\d.]){81}):.*")
_LABEL = re.compile(r"\s*(?:row\s*\w{1,2}\b:?|r\d{1,2}\b:?|\w{1,2}\s*[:)])", re.IGNORECASE)


class Cell(NamedTuple):
    """What is written for one square, with its place for messages."""

    text: str
    line: int
    column: int


class Line(NamedTuple):
    """A line cut into cells, before it is known whether they make a row."""

    number: int
    cells: list[Cell]
    delimiter: str = ""  # of a spreadsheet's row, whose cells may be empty

    @property
    def texts(self) -> list[str]:
        return [cell.text for cell in self.cells]


def _found(pattern: str, text: str, number: int) -> list[Cell]:
    return [Cell(m[0], number, m.start() + 1) for m in re.finditer(pattern, text)]


def whole_puzzles(source: Source, row: Row) -> list[list[Cell]]:
    """Puzzles written as one word each, perhaps beside a name, a rating or their solution."""
    if library := _LIBRARY.fullmatch(row.text.strip()):
        note = "only the givens of HoDoKu's library lines are read, not the moves made since"
        if not any(warning.endswith(note) for warning in source.warnings):
            source.warn(note, row.number)
        return [_found(".", re.sub(r"\+\d", ".", library[1]), row.number)]
    words = [
        word
        for word in _found(r"""[^\s,;:="'|\[\]]+""", row.text, row.number)
        if len(word.text) in AREAS and _could_be_cells(word.text)
    ]
    most = max((len(word.text) for word in words), default=0)
    longest = [word for word in words if len(word.text) == most]
    # Sixteen cells may be one row of a large grid; that is settled once its neighbours are seen.
    if not longest or (len(longest[0].text) == 16 and not _is_beside_notes(longest[0], row)):
        return []
    for word in longest[1:]:
        refuse_regions(source, word.text, row.number)
    unsolved = [word for word in longest if not BLANKS.isdisjoint(word.text)]
    return [
        [Cell(text, row.number, column) for column, text in enumerate(word.text, word.column)]
        for word in unsolved or longest[:1]
    ]


def refuse_regions(source: Source, cells: Sequence[str], line: int) -> None:
    """A second grid in which each symbol covers a patch of the right size is a jigsaw's."""
    size = AREAS[len(cells)]
    touching = sum(a == b for a, b in pairwise(cells))
    if touching >= size and set(Counter(cells).values()) == {size}:
        cause = "these are the regions of a jigsaw Sudoku, which tutor does not read"
        raise source.error(cause, "Write it for tutor csp, with an alldiff for each region.", line)


def _could_be_cells(word: str) -> bool:
    if len(word) > 81:
        return True
    if len(word) == 81:
        return sum(c.isdigit() or c in BLANKS for c in word) > 60
    return set(word) <= BLANKS | set("123456"[: AREAS[len(word)]]) and set(word) != {"-"}


def _is_beside_notes(word: Cell, row: Row) -> bool:
    return len(row.text.strip()) > len(word.text) + 4


def is_rule(row: Row) -> bool:
    """Dashes alone are not counted here, as they may be a row of blanks."""
    text = row.text
    if any(c.isalnum() for c in text) or re.search("[,;]", text.strip(",; ")):
        return False
    return bool(_RULE.fullmatch(re.sub(f"[{_BARS}]", "|", text)) or re.fullmatch(r"[][`\s]+", text))


def is_title(row: Row) -> bool:
    """Words, or a short number such as the size. A broken puzzle is no title."""
    text = row.text.strip(' \t,;"')
    if (
        re.fullmatch(r"\d{1,2}(?:[.):]|(?:\s*+[x×]|(?= ))\s*+\d{1,2})?", text)
        and text == row.text.strip()
    ):
        return "\t" not in row.raw and not re.fullmatch(r"\dx\d\d|\d\dx\d", text)  # 4x4 rows
    text = _LABEL.sub("", text, count=1) if _LABEL.match(text) and len(text) > 12 else text
    symbols = re.sub(rf"[\s,;\"{_BARS}]", "", text)
    fields = re.split("[,;\t]", row.text)
    spreadsheet_row = len(fields) > 3 and sum(field.strip().isdecimal() for field in fields) > 1
    if spreadsheet_row or (
        re.search(r"[\d._*xX-]{30}", symbols) and sum(map(str.isdigit, symbols)) > 11
    ):
        return False
    lettered = len(symbols) in (16, 17, 18, 25, 26, 27, 256, 625) and not (
        re.search(r"[A-Z][a-z]{2}|[a-z]{3,} [a-z]{3}", text) or _has_repeat(symbols)
    )
    word = re.search(r"[^\W\d_]{3}", re.sub("[xX]{2,}", "", text))
    return bool(word or re.match(r"(?i)no\b", text)) and not lettered


def _has_repeat(symbols: str) -> bool:
    """Which no row of a grid has, its label apart."""
    letters = [c for c in symbols[1:] if c.isalpha() and c not in BLANKS]
    return len(symbols) < 256 and len(set(letters)) < len(letters) - 1


def split(row: Row) -> Line:
    """The cells of a line, with its label unless that is plainly one, such as `A:`."""
    text, number = plain(row.raw.partition("#")[0]), row.number
    if re.fullmatch(r"(?i)(?:[\s|]+c\d\d?){4,}[\s|]*", f" {text}"):  # column headings
        return Line(number, _found(r"\w+", text, number))
    if label := _LABEL.match(text):
        text = " " * label.end() + re.sub("^[,;\t]", " ", text[label.end() :])
    text = re.sub(r"[\]})][\s,;]*$", "", text)
    text = re.sub(r"""[][{}()"']""", " ", text)
    if delimiter := next((mark for mark in ";,\t" if mark in text), ""):
        fields = _fields(text, delimiter, number)
        # One bad cell is still a cell, so that it can be named.
        odd = sum(not re.fullmatch(r"\S{0,2}|c\d+", field.text) for field in fields)
        if odd <= (len(fields) in BOXES or len(fields) - 1 in BOXES):
            return Line(number, fields, delimiter)
    text = re.sub(f"[{_BARS}]", "|", text)
    boxed = _fields(text.rstrip(), "|", number)
    boxed = boxed[not boxed[0].text : len(boxed) - (not boxed[-1].text)]
    if (len(boxed) in BOXES or len(boxed) - 1 in BOXES) and all(
        len(cell.text) <= (1 if len(boxed) < 16 else 2) for cell in boxed
    ):
        return Line(number, boxed)
    words = _found(r"[^\s|/,;]+", text, number)
    if len(words) > 12 and all(len(word.text) <= 2 for word in words):
        return Line(number, words)
    return Line(number, _found(r"[^\s|/,;]", text, number))


def _fields(text: str, delimiter: str, number: int) -> list[Cell]:
    cells, column = [], 1
    for field in text.split(delimiter):
        # Spreadsheets write 5 as 5.0 in a column that has gaps.
        bare = re.sub(r"^(\d+)[.,]0+$", r"\1", field.strip())
        cells.append(Cell(bare, number, column + len(field) - len(field.lstrip())))
        column += len(field) + 1
    return cells
