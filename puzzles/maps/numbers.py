"""Maps written in numbers: adjacency matrices, and borders under a line that counts them."""

from __future__ import annotations

import re

from puzzles.maps.builder import Builder
from puzzles.text.source import Row, plain, quoted

_CELL = re.compile(r'"[^"]*"|[^\s,;:|\[\]()]+')
_WHOLE = re.compile(r'^"?(\d+)(?:\.0+)?(?:[eE]\+00?)?"?$')
_COUNTS = re.compile(r"\s*+([0-9]{1,7})(?:[\s,;]+([0-9]{1,7}))?")
_WRAPPING = re.compile(r"^\s*+\w+\s*+=\s*+(?:[\w.]+\()?(?=\[)|^[-+|:\s]+$")


def read_matrix(builder: Builder, rows: list[Row]) -> str:
    """The form's name, or nothing if the rows are no matrix. Rows and columns may have names."""
    lines = [
        (row.number, cells)
        for row in _with_zeros(rows)
        for piece in re.split(r"\]\s*+,?\s*+\[", _WRAPPING.sub("", row.text))
        if (cells := _cells(piece)) and not row.text.startswith("sep=")
    ]
    if len(lines) < 3:
        return ""
    last = lines[-1][1]
    for size in (len(last), len(last) - 1):
        body, above = lines[-size:], lines[:-size]
        named = len(last) - size
        if size < 3 - named or len(body) < size or len(above) > 2:
            continue
        values = [cells[named:] for _, cells in body]
        if all(len(row) == size for row in values) and _is_matrix(values):
            names = [cells[0] for _, cells in body] if named else []
            _add(builder, _names(builder, above, names, size), values, [line for line, _ in body])
            return "an adjacency matrix"
    if sum(len(cells) > 3 and set(cells[1:]) <= {"0", "1"} for _, cells in lines) > 1:
        for line, cells in lines[1:]:
            if odd := [cell for cell in cells[1:] if cell not in ("0", "1")]:
                cause = f"{quoted(odd[0])} cannot stand in this adjacency matrix"
                raise builder.source.error(cause, "Write 1 for a border, and 0 for none.", line)
        fix = "It needs one number for each region in every row."
        raise builder.source.error("this adjacency matrix is not square", fix, lines[0][0])
    return ""


def _with_zeros(rows: list[Row]) -> list[Row]:
    """Where rows and columns have the same names, a blank cell or a dash says "no border"."""
    for mark in ",;\t" if len(rows) > 2 else "":
        names = [name.strip(' "') for name in rows[0].text.split(mark)[1:]]
        if names != [row.text.partition(mark)[0].strip(' "') for row in rows[1:]]:
            continue
        table = [row.raw.partition("#")[0].split(mark) for row in rows[1:]]
        if all(len(cells) == len(rows) for cells in table):
            filled = ([cell if plain(cell).strip(' "-') else "0" for cell in one] for one in table)
            texts = (plain(mark.join(cells)) for cells in filled)
            return [rows[0], *(r._replace(text=t) for r, t in zip(rows[1:], texts, strict=True))]
    return rows


def _cells(text: str) -> list[str]:
    """Spreadsheets may quote every cell and write 1 as 1.0, and NumPy writes 1.000e+00."""
    return [_WHOLE.sub(r"\1", cell) for cell in _CELL.findall(text) if cell != '""']


def _is_matrix(values: list[list[str]]) -> bool:
    used = {value for row in values for value in row}
    symmetric = list(map(list, zip(*values, strict=True))) == values
    hollow = all(row[n] == "0" for n, row in enumerate(values))
    weighted = symmetric and hollow and all(map(str.isdecimal, used))
    return weighted or (used <= {"0", "1"} and len(values) > 2)


def _names(
    builder: Builder, above: list[tuple[int, list[str]]], names: list[str], size: int
) -> list[str]:
    for line, cells in above:
        if cells == [str(size)]:
            continue
        if (line, cells) != above[-1] and not cells[0].isdecimal():
            builder.source.warn("taken as a title", line)
            continue
        same = not names or [x.casefold() for x in cells[-size:]] == [x.casefold() for x in names]
        if len(cells) not in (size, size + 1) or not same:
            fix = "Name the columns as the rows are named, in the same order."
            raise builder.source.error("this line does not fit the matrix below it", fix, line)
        names = names or cells[-size:]
    if len(set(names)) < len(names):
        fix = "It needs as many rows as columns, and a different name for each."
        raise builder.source.error("this adjacency matrix repeats a name, or is not square", fix)
    return names or [str(number) for number in range(1, size + 1)]


def _add(builder: Builder, names: list[str], values: list[list[str]], lines: list[int]) -> None:
    for name, line in zip(names, lines, strict=True):
        builder.region(name, line)
    for r, row in enumerate(values):
        for c, value in enumerate(row):
            if value != "0":
                builder.border(names[r], names[c], lines[r])
                if values[c][r] == "0":
                    doubt = f"{names[r]} has {names[c]} as a neighbour, but not the other way round"
                    builder.source.warn(f"{doubt}; they are taken to touch", lines[r])


def read_counted(builder: Builder, rows: list[Row]) -> str:
    """The form's name, or nothing if the first line does not count the vertices and edges."""
    if len(rows) < 2 or not (counts := _COUNTS.fullmatch(rows[0].text)):
        return ""
    vertices, edges, first, rest = int(counts[1]), counts[2], rows[0].number, rows[1:]
    if edges is None and rest[0].text.strip() == str(len(rest) - 1):
        edges, rest = rest[0].text, rest[1:]
    pairs = [re.split(r"[\s,;]+", row.text.strip(" \t,;"), maxsplit=3) for row in rest]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        return ""
    names = {name for pair in pairs for name in pair}
    numbered = all(name.isdecimal() and len(name) < 9 for name in names)
    start = 0 if "0" in names else 1
    every = [str(number) for number in range(start, start + min(vertices, 10_000))]
    if not (names <= set(every) if numbered else len(names) == vertices):
        return ""
    if edges is not None and int(edges) != len(pairs):
        if edges not in names or edges == counts[1]:
            doubt = f"if this line counts vertices and edges, {int(edges):,} are promised"
            builder.source.warn(f"{doubt} and {len(pairs):,} given; it is read as a border", first)
        return ""
    if edges in names and counts[1] in names and edges != counts[1]:
        doubt = "this line is read as counts of vertices and edges"
        builder.source.warn(f"{doubt}; if it is a border, move it down", first)
    for name in every if numbered else ():
        builder.region(name, first)
    for row, (one, other) in zip(rest, pairs, strict=True):
        builder.border(one, other, row.number)
    return "a line of counts, and then the borders"
