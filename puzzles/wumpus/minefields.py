"""Reading and writing Minesweeper grids, top row first.

A whole field has * for a mine and . for a covered safe square. A position has ? for every covered
square instead. In both, a digit is an open square.
"""

from __future__ import annotations

import re

from engine.wumpus.grid import Grid, Square
from engine.wumpus.mines import Minefield
from puzzles.text.source import InputError, Row, Source, counted, quoted

MAX_WIDTH, MAX_HEIGHT = 30, 20
MAX_FIELDS = 1_000
LEGEND = "Use * for a mine, . for a covered safe square, 0 to 8 for an open one, ? for unknown."
_TOTAL = re.compile(r"(?i)\s*(?:mines?[\s:=,;]*(\d{1,9})|(\d{1,9})\s*mines?)[\s,;]*")
_SIZE = re.compile(r"\s*([0-9]{1,3})(?:\s*[x×,]\s*|\s+)([0-9]{1,3})(?:[\s,]+([0-9]{1,3}))?")
_HASHED = re.compile(r"(?=.*\d)(?=\s*[^#\s].*#|.*#.*#)[#?F0-8._\s,;]+")  # a row, with # as a square
_SQUARES = re.compile(r"[#?F0-8._\s,;]+")
_SPELLINGS = str.maketrans(
    {"x": "*", "X": "*", "M": "*", "m": "*", "💣": "*", "_": "0", "-": ".", "·": "."}
    | dict.fromkeys("Ff#HhUu■□▢◻◼▓▒░█⬜⬛🚩", "?")
)


def read_minefields(source: Source) -> list[Minefield]:
    """What reads as plain rows is never taken for a size, nor an x in them for a covered square."""
    rows = _rows(source)
    try:
        return _read_all(source, _by_totals(rows))
    except InputError:
        if rows and _SIZE.fullmatch(rows[0].text):
            source.note("a line of numbers above a field is read as its size")
            return _read_all(source, _by_sizes(source, rows))
        if (
            not re.search("[*.?-]", "".join(row.text for row in rows))
            and "x" in source.text.lower()
        ):
            source.note("x is read as a covered square, since the numbers do not fit it as a mine")
            covered = [row._replace(text=re.sub("[xX]", "?", row.text)) for row in rows]
            return _read_all(source, _by_totals(covered))
        raise


def _rows(source: Source) -> list[Row]:
    rows = list(source.rows(blank=True))
    if any(_HASHED.fullmatch(row.raw) for row in rows):
        source.note("# in a row of squares is read as a covered square, not as a comment")
        rows = [row._replace(text=row.raw) if _SQUARES.fullmatch(row.raw) else row for row in rows]
    return [row for row in rows if row.text.strip(" \t,;")]


def _by_totals(rows: list[Row]) -> list[list[Row]]:
    """A `mines N` line starts a field, unless it is the only one."""
    several = sum(_TOTAL.fullmatch(row.text) is not None for row in rows) > 1
    blocks: list[list[Row]] = [[]]
    for row in rows:
        if several and blocks[-1] and _TOTAL.fullmatch(row.text):
            blocks.append([])
        blocks[-1].append(row)
    return blocks


def _by_sizes(source: Source, rows: list[Row]) -> list[list[Row]]:
    """Each field follows its two sides, in either order, and perhaps its count of mines."""
    blocks, place = [], 0
    while place < len(rows) and rows[place].text.split() != ["0", "0"]:
        head, place = rows[place], place + 1
        if not (size := _SIZE.fullmatch(head.text)):
            fix = "Correct the size, or start another field with its own."
            raise source.error("this row is beyond the size that was given", fix, head.number)
        block = [head._replace(text=f"mines {size[3]}")] if size[3] else []
        if place < len(rows) and _TOTAL.fullmatch(rows[place].text):
            block, place = [rows[place]], place + 1
        width = len(_cells(source, rows[place])) if place < len(rows) else 0
        height = int(size[1]) + int(size[2]) - width
        if width not in (int(size[1]), int(size[2])) or place + height > len(rows) or not width:
            cause = f"the rows below do not make a field of {size[1]} by {size[2]}"
            raise source.error(cause, "Correct the size, or the rows.", head.number)
        blocks.append(block + rows[place : place + height])
        place += height
    return blocks or [[]]


def _read_all(source: Source, blocks: list[list[Row]]) -> list[Minefield]:
    if len(blocks) > MAX_FIELDS:
        raise source.error(
            f"there are more fields than the limit of {MAX_FIELDS:,}", "Split the file."
        )
    return [_read_field(source, block) for block in blocks]


def _read_field(source: Source, block: list[Row]) -> Minefield:
    total, total_line, rows = None, 0, []
    for row in block:
        if found := _TOTAL.fullmatch(row.text):
            total, total_line = int(found[1] or found[2]), row.number
        else:
            rows.append(row)
    if not rows:
        raise source.error("there is no minefield here", f"Draw it a row a line. {LEGEND}")
    cells = [_cells(source, row) for row in rows]
    grid = Grid(len(cells[0]), len(rows))
    if grid.width > MAX_WIDTH or grid.height > MAX_HEIGHT:
        cause = f"the field is {grid.width}x{grid.height}; the limit is {MAX_WIDTH}x{MAX_HEIGHT}"
        raise source.error(cause, "Use a smaller one.", rows[0].number)
    marks: dict[Square, str] = {}
    for y, row, text in zip(range(len(rows), 0, -1), rows, cells, strict=True):
        if len(text) != grid.width:
            cause = f"this row has {counted(len(text), 'square')} and the first has {grid.width}"
            raise source.error(cause, LEGEND, row.number)
        marks |= {Square(x, y): mark for x, mark in enumerate(text, 1)}
    shown = tuple(sorted((square, int(mark)) for square, mark in marks.items() if mark.isdigit()))
    mines = frozenset(square for square, mark in marks.items() if mark == "*")
    if not mines:
        if "?" in marks.values() and "." in marks.values():
            fix = "Write ? for every covered square and 0 for an open blank."
            raise source.error("beside ? it is not clear what . means", fix, rows[0].number)
        return Minefield(grid, shown, total)
    if "?" in marks.values():
        fix = "Write ? for every covered square, or * and . for all of them."
        raise source.error(
            "the grid shows some mines but leaves others unknown", fix, rows[0].number
        )
    if total not in (None, len(mines)):
        cause = f"the grid has {len(mines)} mine{'s' if len(mines) > 1 else ''}, not {total}"
        raise source.error(cause, "Correct the count.", total_line)
    for square, number in shown:
        if number != (real := sum(near in mines for near in grid.around(square))):
            cause = f"{square} shows {number}, but the mines round it come to {real}"
            raise source.error(cause, f"Write {real} there.", rows[grid.height - square.y].number)
    return Minefield(grid, shown, len(mines), mines)


def _cells(source: Source, row: Row) -> str:
    text = row.text.translate(_SPELLINGS)
    if odd := re.search(r'[^*.?0-8\s,;|"…]', text):
        raise source.error(f"{quoted(odd[0])} is no square", LEGEND, row.number, odd.start() + 1)
    if gap := re.search(r"[,;] *[,;] *[^\s,;]", text.lstrip(",; ")):
        fix = "Write 0 for an open blank, or ? for a covered square."
        raise source.error(f"the empty cell in {quoted(gap[0])} is no square", fix, row.number)
    return re.sub(r'[\s,;|"]', "", text).replace("…", "...")


def write_minefield(field: Minefield) -> str:
    numbers, grid = dict(field.shown), field.grid

    def mark(square: Square) -> str:
        covered = "?" if field.mines is None else "*" if square in field.mines else "."
        return str(numbers.get(square, covered))

    rows = [
        " ".join(mark(Square(x, y)) for x in range(1, grid.width + 1))
        for y in range(grid.height, 0, -1)
    ]
    heading = [] if field.total is None else [f"mines {field.total}"]
    return "\n".join(heading + rows) + "\n"
