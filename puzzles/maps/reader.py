"""Reading and writing maps. The form is named first, and then read by its own module."""

from __future__ import annotations

import re

from puzzles.maps import formats, nested, numbers, tables
from puzzles.maps.builder import MAX_COLOURS, Builder, Map
from puzzles.text.source import InputError, Row, Source

__all__ = ["MAX_COLOURS", "Map", "read_map", "write_map"]
MAX_LINE = 6_000_000  # characters
MAX_TEXT = 16_000_000
MAX_NESTED = 1_000_000  # in the forms with brackets or signs, except JSON
_BULLET = re.compile(r"\s*[-*•]\s+(?=\S)")
_KEY = re.compile(r"[^:]++:")
_WRAPPER = re.compile(r"\s*(?:edges|borders|graph|map|adjacency(?: list)?|neighbou?rs):|---", re.I)
_REGIONS = re.compile(r"\s*(?:regions|nodes|vertices|countries|states):", re.I)


def read_map(source: Source) -> Map:
    """From any of the forms, which the content tells apart."""
    if len(source.text) > MAX_TEXT or max(map(len, source.lines)) > MAX_LINE:
        cause = f"the limit for a map is {MAX_TEXT:,} characters, and {MAX_LINE:,} in a line"
        raise source.error(cause, "Use a smaller one.")
    builder, rows = Builder(source), list(source.rows())
    if _is_json(rows):
        try:
            formats.read_json(builder)
            return builder.built()
        except InputError as fault:
            try:
                return _read_rows(Builder(source), rows)
            except InputError as other:
                raise (other if "'" in source.text else fault) from None
    return _read_rows(builder, rows)


def _is_json(rows: list[Row]) -> bool:
    if not rows or re.match(
        r"[\s\[]*\d+\s*,\s*\d+\s*,", "".join(row.text[:99] for row in rows[:9])
    ):  # a matrix
        return False
    opens = re.match(r'\s*(\{\s*($|")|\[\s*($|[\["]))', rows[0].text)
    return bool(opens and (opens[1][0] == "{" or rows[-1].text[-1] == "]"))


def _read_rows(builder: Builder, rows: list[Row]) -> Map:
    source = builder.source
    if formats.is_col(rows):
        formats.read_col(builder, rows)
        return builder.built()
    rows = [row for row in rows if not builder.take_colours(row) and row.text.strip(" \t,;")]
    form = _read_small(builder, rows) if len(source.text) <= MAX_NESTED else ""
    if not form and not (form := numbers.read_counted(builder, rows)):
        lists = [row for row in rows if ":" in row.text]
        (tables.read_lists if 2 * len(lists) >= len(rows) else tables.read_edges)(builder, rows)
    if form:
        source.note(f"read as {form}")
    return builder.built()


def _read_small(builder: Builder, rows: list[Row]) -> str:
    """The name of the form, if the text is in one of these. Otherwise bullets are taken out."""
    for name, start in (("GML", formats.GML), ("GraphML", formats.GRAPHML)):
        if start.match(builder.source.text):
            formats.read_with_networkx(builder, name)
            return name
    if "{" in builder.source.text and formats.DOT.match((dot := formats.dot_text(builder)).text):
        formats.read_dot(builder, dot)
        return "Graphviz"
    if form := numbers.read_matrix(builder, rows):
        return form
    rows[:] = _without_bullets(builder.source, rows)
    return nested.read_nested(builder, rows)


def _without_bullets(source: Source, rows: list[Row]) -> list[Row]:
    """YAML's lists of neighbours are brought up beside their region."""
    kept: list[Row] = []
    listing, sectioned = False, any(_WRAPPER.fullmatch(row.text) for row in rows)
    for row in rows:
        heads = _WRAPPER.fullmatch(row.text) or (sectioned and _REGIONS.fullmatch(row.text))
        if heads and row is not rows[-1]:
            source.note(f"'{row.text.strip()}' is read as a heading")
            listing = False
        elif not (bullet := _BULLET.match(row.text)):
            kept.append(row)
            listing = bool(_KEY.fullmatch(row.text))
        elif listing and ":" not in row.text:
            source.note("read as YAML")
            text = f"{kept[-1].text} {row.text[bullet.end() :]},"
            kept[-1] = Row(kept[-1].number, text, text)
        else:
            kept.append(Row(row.number, row.text[bullet.end() :], row.raw[bullet.end() :]))
    return kept


def write_map(drawn: Map) -> str:
    """As neighbour lists."""
    near: dict[str, list[str]] = {region: [] for region in drawn.regions}
    for a, b in drawn.borders:
        near[a].append(b)
        near[b].append(a)
    lines = [f"colors {drawn.colours}"] if drawn.colours else []
    gap = ", " if any(" " in region for region in drawn.regions) else " "
    return (
        "\n".join(lines + [f"{x}: {gap.join(others)}".rstrip() for x, others in near.items()])
        + "\n"
    )
