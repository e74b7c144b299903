"""Reads and writes Sudoku grids, in the many ways that people and programs set them out."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from string import ascii_uppercase
from typing import Any

from engine.limits import check_limits
from engine.sudoku.grid import BOXES, Grid, shape_of
from puzzles.sudoku.lines import (
    AREAS,
    BLANKS,
    Cell,
    Line,
    is_rule,
    is_title,
    refuse_regions,
    split,
    whole_puzzles,
)
from puzzles.text.source import Source, counted, quoted

MAX_PUZZLES = 100_000
MAX_LINE = 10_000
MAX_ROWS, MAX_LAID_OUT = 80_000, 1_500_000  # lines and characters, besides puzzles of one word
PATIENCE = 1_000  # lines in a run, with no row among them, before the rest goes unread
SIZES = "A grid is 4, 6, 9, 16 or 25 cells wide, which is the limit."
_WHOLE = re.compile(r"[0-9.]{81}")
_ONE_A_LINE = re.compile(r"(?:[0-9.]{81}(?:\n++|\Z))++")
_NUMBERS = bytes.maketrans(b".0123456789", bytes([0, *range(10)]))
JSON_KEYS = ("puzzle", "puzzles", "givens", "grid", "board", "rows", "sudoku", "quiz", "solution")


def read_sudokus(source: Source) -> list[Grid]:
    too_many = f"there are more puzzles than the limit of {MAX_PUZZLES:,}"
    # Published collections have a puzzle a line, and are told at a glance.
    if sum(bool(_WHOLE.search(line, 0, MAX_LINE)) for line in source.lines) > MAX_PUZZLES:
        raise source.error(too_many, "Split the file.")
    if _ONE_A_LINE.fullmatch(source.text):
        return [tuple(word.encode().translate(_NUMBERS)) for word in source.text.split()]
    _check_layout(source)
    if len(source.text) < MAX_LINE:
        _refuse_jigsaw(source)
    grids: list[Grid] = []
    for cells in _from_json(source) or _from_lines(source):
        check_limits()
        if len(grids) == MAX_PUZZLES:
            raise source.error(too_many, "Split the file.", cells[0].line)
        grids.append(_digits(source, cells))
    if not grids:
        raise source.error("there is no grid here", "Write a row a line, with . for a blank.")
    return grids


def _check_layout(source: Source) -> None:
    """Any other layout takes far longer to read than a puzzle that is one word."""
    fix = "Split the file, or write each puzzle on one line."
    rest = Source(_WHOLE.sub("", source.text), source.name)
    rest.check_content(MAX_LAID_OUT, fix)
    rows = (row for row in source.rows() if not _WHOLE.search(row.text))
    if beyond := next(islice(rows, MAX_ROWS, None), None):
        cause = f"the grids and titles are over the limit of {MAX_ROWS:,} lines"
        raise source.error(cause, fix, beyond.number)


def _refuse_jigsaw(source: Source) -> None:
    """Its regions come as a second grid, which would pass for a title or for another puzzle."""
    rows = [(row.number, re.findall(r"[^\s,;|]", row.text)) for row in source.rows()]
    for size in BOXES:
        fitting = [(number, cells) for number, cells in rows if len(cells) == size]
        fitting = [(number, cells) for number, cells in fitting if "".join(cells).isalnum()]
        for start in range(len(fitting) - size + 1 if len(rows) > size else 0):
            cells = [cell for _, row in fitting[start : start + size] for cell in row]
            refuse_regions(source, cells, fitting[start][0])


def write_sudoku(grid: Grid) -> str:
    shape, lines = shape_of(grid), []
    for number, row in enumerate(shape.rows(grid)):
        cells = [str(digit or ".").rjust(len(str(shape.size))) for digit in row]
        boxes = [
            " ".join(cells[n : n + shape.box_width]) for n in range(0, len(row), shape.box_width)
        ]
        if number and not number % shape.box_height:
            lines.append("-+-".join("-" * len(box) for box in boxes))
        lines.append(" | ".join(boxes))
    return "\n".join(lines) + "\n"


def _digits(source: Source, cells: Sequence[Cell]) -> Grid:
    size, used = AREAS[len(cells)], {cell.text.upper() for cell in cells}
    symbols = [str(digit) for digit in range(1, size + 1)]
    if size > 9 and not used.isdisjoint(ascii_uppercase[:16]) and max(map(len, used)) == 1:
        if used.isdisjoint("123456789"):
            symbols = list(ascii_uppercase[:size])
        elif size == 16 and "0" in used and "G" not in used and len(used & BLANKS) > 1:
            symbols = list("0123456789ABCDEF")
        else:
            symbols = [*"123456789", *ascii_uppercase[: size - 9]]
        source.warn(f"{symbols[0]} to {symbols[-1]} are read as 1 to {size}", cells[0].line)
    digit = _values(tuple(symbols))
    for text, line, column in cells if not used <= digit.keys() else ():
        if text.upper() not in digit:
            fix = f"Write {symbols[0]} to {symbols[-1]}, or . for a blank."
            cause = f"{quoted(text)} cannot stand in a {size}x{size} grid"
            raise source.error(cause, fix, line, column)
    return tuple([digit[cell.text.upper()] for cell in cells])


@cache
def _values(symbols: tuple[str, ...]) -> dict[str, int]:
    small = range(1, min(len(symbols), 9) + 1)
    digit = dict.fromkeys([*BLANKS, "00", "..", "--", "__", "０"], 0)
    digit |= {f"0{n}": n for n in small} | {chr(ord("０") + n): n for n in small}  # full width
    return digit | {symbol: n for n, symbol in enumerate(symbols, 1)}


def _from_json(source: Source) -> list[list[Cell]]:
    rows = list(source.rows())
    text = "\n".join(row.text for row in rows).strip()
    if not text.startswith(("[", "{")):
        return []
    values, position, decoder = [], 0, json.JSONDecoder()
    try:
        while position < len(text):
            value, position = decoder.raw_decode(text, position)
            values.append(value)
            while text[position : position + 1].isspace():
                position += 1
    except (ValueError, RecursionError) as fault:
        if not re.match(r'\{\s*"', text):
            return []  # rows in brackets, or a heading such as [Puzzle]
        line = rows[getattr(fault, "lineno", 1) - 1].number
        cause = f"this is not valid JSON ({getattr(fault, 'msg', 'it passes a limit').lower()})"
        raise source.error(cause, "", line, getattr(fault, "colno", 0)) from None
    found, pending = [], [values]
    while pending:
        value = pending.pop()
        if isinstance(value, dict):
            key = next((key for key in JSON_KEYS if key in value), None)
            if key is None:
                raise source.error("the JSON object has no grid", 'Put the rows under "puzzle".')
            pending.append(value[key])
        elif (cells := _json_grid(source, value)) is None:
            pending += value[::-1]
        else:
            found.append(cells)
    return found


def _json_grid(source: Source, value: Any) -> list[Cell] | None:
    """None for a list of puzzles."""

    def cells(row: Any) -> list[Cell] | None:
        if isinstance(row, str):
            return [Cell(symbol, 0, 0) for symbol in row if not symbol.isspace()]
        if isinstance(row, list) and not any(
            isinstance(x, list | dict) or (isinstance(x, str) and len(x) > 2) for x in row
        ):
            return [Cell("" if x is None else str(x).strip().removesuffix(".0"), 0, 0) for x in row]
        return None

    if (flat := cells(value)) is not None:
        if len(flat) not in AREAS:
            raise source.error(f"a puzzle in the JSON has {len(flat)} cells", SIZES)
        return flat
    if not isinstance(value, list):
        raise source.error(f"the JSON holds {quoted(str(value))} where a grid should be")
    rows = [row for row in map(cells, value) if row is not None]
    if len(rows) < len(value) or all(len(r) in AREAS and len(r) != len(rows) for r in rows):
        return None
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows) or len(row) not in BOXES:
            cause = f"the JSON has {len(rows)} rows, and row {number} has {len(row)} cells"
            raise source.error(cause, f"A grid has as many rows as cells in a row. {SIZES}")
    return [cell for row in rows for cell in row]


def _from_lines(source: Source) -> Iterator[list[Cell]]:
    block: list[Line] = []
    for row in source.rows(blank=True):
        if len(row.text) > MAX_LINE:
            cause = f"the limit for a line is {MAX_LINE:,} characters"
            raise source.error(cause, "Give a row or a puzzle a line.", row.number)
        if (not row.text and "\t\t\t" not in row.raw.partition("#")[0]) or is_rule(row):
            continue
        puzzles = whole_puzzles(source, row)
        if not puzzles and not is_title(row):
            line = split(row)
            if len(line.cells) == 16 or len(line.cells) not in AREAS or _is_dashes(line):
                block.append(line)
                if len(block) != PATIENCE or any(map(_could_be_row, block)):
                    continue
                line = line._replace(cells=[])  # the block is judged now, and not at its end
            puzzles = [line.cells] if any(line.texts) else []
        yield from _grids(source, block)
        yield from puzzles
        block = []
    yield from _grids(source, block)


def _could_be_row(line: Line) -> bool:
    return bool(line.delimiter) or len(line.cells) in BOXES or len(line.cells) - 1 in BOXES


def _is_dashes(line: Line) -> bool:
    return set("".join(line.texts)) in ({"-"}, {"_"})


def _grids(source: Source, block: list[Line]) -> Iterator[list[Cell]]:
    """The grids in a run of lines with no title between them."""
    written = [line for line in block if any(line.texts) and not _is_dashes(line)]
    if not written:
        written = [line for line in block if len(line.cells) == len(block) and len(block) in BOXES]
        if not written:
            return
    width = Counter(len(line.cells) for line in written).most_common(1)[0][0]
    if all(line.delimiter == "\t" for line in written):
        # Editors drop the tabs at the end of a line.
        width = max(len(line.cells) for line in written)
        block = [_padded(line, width) for line in block]
    symbols = {text for line in written for text in line.texts}
    if width == 16 and symbols <= BLANKS | set("1234") and len(symbols) > 1 + (len(written) == 16):
        yield from (_checked(source, line, 16, "a 4x4 puzzle on one line") for line in written)
        return
    if width > 27 or (len(block) == 1 and width > 9):
        size = min(BOXES, key=lambda size: abs(size * size - width))
        what = f"a {size}x{size} puzzle on one line"
        yield from (_checked(source, line, size * size, what) for line in written)
        return
    if written[0].delimiter:
        block, width = _without_margins(block, width)
    size = width if width in BOXES else width - 1
    labelled = size != width and size in BOXES and _has_labels(block, size)
    if width not in BOXES and not labelled:
        first = next(line for line in block if len(line.cells) == width)
        raise source.error(f"this row has {width} cells", SIZES, first.number)
    rows = _without_extras(block, size, labelled, symbols)
    what = f"a row of this {size}x{size} grid"
    cells = [_checked(source, r._replace(cells=r.cells[labelled:]), size, what) for r in rows]
    if len(rows) % size:
        cause = (
            f"this grid is {size} cells wide, but has "
            f"{counted(len(rows) % size if len(rows) > 2 * size else len(rows), 'row')}"
        )
        first = rows[len(rows) // size * size if len(rows) > 2 * size else 0]
        raise source.error(cause, f"It needs {size}. Write . for each blank.", first.number)
    for start in range(0, len(rows), size):
        yield [cell for row in cells[start : start + size] for cell in row]


def _checked(source: Source, line: Line, count: int, what: str) -> list[Cell]:
    if len(line.cells) != count:
        cause = f"this line has {len(line.cells)} cells, and {what} needs {count}"
        raise source.error(cause, "Write . for each blank.", line.number)
    return line.cells


def _padded(line: Line, width: int) -> Line:
    missing = [Cell("", line.number, 0)] * (width - len(line.cells))
    return line if _is_dashes(line) else line._replace(cells=line.cells + missing)


def _without_margins(block: list[Line], width: int) -> tuple[list[Line], int]:
    """A spreadsheet may have empty columns beside the grid."""
    used = [n for line in block for n, text in enumerate(line.texts) if text]
    if width in BOXES or not used:
        return block, width
    left, span = min(used), max(used) + 1 - min(used)
    inner = [line._replace(cells=line.cells[left : left + span]) for line in block]
    if span in BOXES or (span - 1 in BOXES and _has_labels(inner, span - 1)):
        return inner, span
    if not left and width - 1 in BOXES and span < width and not _has_labels(block, width - 1):
        return [line._replace(cells=line.cells[: width - 1]) for line in block], width - 1
    return block, width


def _numberings(size: int) -> list[list[str]]:
    numbers = [str(n) for n in range(size + 1)]
    return [numbers[1:], numbers[:-1], list(ascii_uppercase[:size]), [f"C{n}" for n in numbers[1:]]]


def _has_labels(block: list[Line], size: int) -> bool:
    labels = [line.texts[0].upper() for line in block if len(line.cells) == size + 1]
    labels = [label for label in labels if label.isalnum()][:size]
    return len(labels) > size // 2 and any(
        all(label in numbering for label in labels)
        and labels == sorted(set(labels), key=numbering.index)
        for numbering in _numberings(size)
    )


def _without_extras(block: list[Line], size: int, labelled: bool, symbols: set[str]) -> list[Line]:
    """Drop rules, column headings and padding, all of which can look like rows."""

    def is_heading(line: Line) -> bool:
        texts = [text.upper() for text in line.texts]
        return [text for text in texts if text] in _numberings(size) and not (
            labelled and len(texts) > size and texts[0]
        )

    rows = [
        line
        for line in block
        if (not _is_dashes(line) and (any(line.texts) or len(line.cells) == size))
        or (len(line.cells) == size + labelled and line.texts[0] in symbols - {""})
        or (len(line.cells) == size and symbols <= {line.texts[0]})
    ]
    if labelled:
        return [line for line in rows if any(line.texts) and not is_heading(line)]
    if len(rows) % size and rows and is_heading(rows[0]):
        heading = rows[0].texts
        period = size + 1 if len(rows) % (size + 1) == 0 else len(rows)
        rows = [line for n, line in enumerate(rows) if n % period or line.texts != heading]
    if len(rows) % size:
        rows = _without_spacers(rows, size)
    return rows


def _without_spacers(rows: list[Line], size: int) -> list[Line]:
    """Rows of nothing, where only one reading makes the grid the right height."""
    empty = [not any(line.texts) or _is_dashes(line) for line in rows]
    full = [line for line, spacer in zip(rows, empty, strict=True) if not spacer]
    if len(full) % size == 0:
        return full
    height = BOXES[size][0]
    for border in (0, 1):
        rules = range(height * (1 - border), len(rows), height + 1)
        if len(rows) - len(rules) == size and all(empty[n] for n in rules):
            return [line for n, line in enumerate(rows) if n not in rules]
    if len(rows) > size and not empty[0] and all(empty[size:]):
        return rows[:size]
    return rows
