"""Maps written a line at a time: neighbour lists, and tables of borders."""

from __future__ import annotations

import csv
import re

from puzzles.maps.builder import SHAPES, Builder
from puzzles.text.source import Row, counted, plain, quoted

_NOTHING = ("-", "none", "(none)", "∅")
_HEADING = re.compile(
    r"((from|to|source|target|src|dst|dest|origin|destination|start|end|first|second|adjacent"
    r"|region|node|vertex|state|country|county|province|district|city|name|area|id|side"
    r"|neighbou?r|border|kraj|soused|column|weight|length)s?[ _-]?){1,3}[12ab]?",
    re.IGNORECASE,
)


def _written(row: Row) -> str:
    """The line with its own dashes and quotes, which may be part of a name."""
    return row.raw[: len(row.text)]


def read_lists(builder: Builder, rows: list[Row]) -> None:
    """Lines such as `SA: WA NT`."""
    entries = []
    for row in rows:
        if ":" not in row.text and row is rows[0] and len(row.text.split()) > 2:
            builder.source.warn("taken as a title", row.number)
            continue
        for entry in re.split(r";(?=[^;]*:)", _written(row).rstrip(" \t;,")):
            head, colon, rest = entry.partition(":")
            if ":" in rest or (not colon and len(head.split()) > 1):
                cause = "this entry has two colons" if colon else "this entry has no colon"
                raise builder.source.error(cause, f"{SHAPES} Keep to one form.", row.number)
            entries.append((builder.region(head, row.number), rest, row.number))
    heads = {plain(head) for head, _, _ in entries}
    spaced = any(" " in head for head in heads)
    for head, rest, line in entries:
        whole = " ".join(plain(rest).split())
        if whole.lower() in _NOTHING and whole not in heads:
            continue
        if re.search("[,;]", rest) or whole in heads:
            others = re.split("[,;]", rest)
        elif spaced and "\t" in rest.strip():
            others = rest.split("\t")
        else:
            others = rest.split()
            if spaced and len(others) > 1 and not heads.issuperset(whole.split()):
                fix = "Put commas between names, or one after a single name that holds spaces."
                raise builder.source.error(
                    f"{quoted(whole)} may be one region or several", fix, line
                )
        for other in filter(str.strip, others):
            builder.border(head, other, line)


def read_edges(builder: Builder, rows: list[Row]) -> None:
    """A border a line, as a spreadsheet saves it or with a space between the names."""
    source = builder.source
    rows = [row for row in rows if not re.fullmatch(r"sep=.", row.text)]
    for row in rows:
        if row.text.count('"') % 2:
            raise source.error("a quote is never closed", "Keep a name on one line.", row.number)
    marks = {mark: sum(mark in row.text.strip() for row in rows) for mark in "\t;,"}
    mark = max(marks, key=marks.__getitem__)
    mark = mark if 2 * marks[mark] >= len(rows) else " "
    table = _table(rows, mark)
    heading = _heading([fields for _, fields in table])
    if heading is not None and all(
        len(fields) != 2 or mark == " " for _, fields in table[:heading]
    ):
        columns, table = len(table[heading][1]), table[heading + 1 :]
        table = [(line, fields[:2] if len(fields) <= columns else fields) for line, fields in table]
    elif len(table) > 1 and _is_title(table[0][1], mark):
        source.warn("taken as a title", table.pop(0)[0])
    for line, fields in table:
        if len(fields) == 1:
            if re.fullmatch(r"\w+\s*-+\s*\w+", plain(fields[0])) and all(
                len(f) == 1 for _, f in table
            ):
                fix = (
                    "For a border, put the same separator between its names as on "
                    "the other lines, or a space. For a lone region, add a colon."
                )
                raise source.error(f"{quoted(fields[0])} may be one region or a border", fix, line)
            builder.region(fields[0].rstrip(":"), line)
        elif len(fields) == 2 and not fields[0].endswith(":"):
            builder.border(fields[0], fields[1], line)
        elif fields:
            fix = f"{SHAPES} Separate names that hold spaces with commas."
            raise source.error(
                f"a border joins 2 regions, and this line has {counted(len(fields), 'name')}",
                fix,
                line,
            )
    if len(builder.names) > 1 and not builder.borders:
        source.warn("no line names two regions, so there are no borders")


def _table(rows: list[Row], mark: str) -> list[tuple[int, list[str]]]:
    """Each line's names. A line may have another separator than the usual `mark`."""
    table = [(row.number, _fields(_written(row), mark)) for row in rows]
    known = {name for _, fields in table if len(fields) > 1 for name in fields}
    spaced = any(" " in name for name in known)
    for row, (_, fields) in zip(rows, table, strict=True):
        if mark == " " and len(fields) == 2:
            fields[0] = fields[0].rstrip(",;")
        elif len(fields) == 1 and fields[0] not in known:
            for other in "\t;, ":
                pair = _fields(_written(row), other)
                # Two words may be one lone region's name.
                sure = other != " " or known.issuperset(pair) or (known & set(pair) and not spaced)
                if len(pair) == 2 and sure:
                    fields[:] = pair
                    break
    return table


def _heading(table: list[list[str]]) -> int | None:
    """Which line names the columns: by its words, or as the only one that is not numbers."""
    for n, fields in enumerate(table[:4]):
        if len(fields) > 1 and all(map(_HEADING.fullmatch, fields[:2])):
            return n
    if len(table) > 2 and len(table[0]) > 1 and not any(map(str.isdecimal, table[0])):
        return 0 if all(name.isdecimal() for fields in table[1:] for name in fields) else None
    return None


def _is_title(fields: list[str], mark: str) -> bool:
    return len(fields) > 3 if mark == " " else len(fields) == 1 and len(fields[0].split()) > 2


def _fields(text: str, mark: str) -> list[str]:
    if mark == " ":
        words = re.findall(r'"[^"]*"|\S+', text.rstrip(";,"))
        joined = len(words) == 3 and re.fullmatch(r"<?-+>?|!=|≠", plain(words[1]))
        return words[::2] if joined else words
    try:
        cells = next(csv.reader([text], delimiter=mark, skipinitialspace=True))
    except csv.Error:
        cells = text.split(mark)
    return [cell.strip(" \t;") for cell in cells if cell.strip(" \t;")]
