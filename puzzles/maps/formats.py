"""Maps that programs write: DIMACS .col, JSON, Graphviz, GML and GraphML."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from itertools import pairwise, product
from typing import Any

from puzzles.maps.builder import Builder
from puzzles.text.passages import Passage
from puzzles.text.source import Row, counted, quoted

_JSON_PIECE = r'"(?:[^"\\\n]|\\.)*"|[“”„][^“”„"\n]*[“”"]|#.*|[^\S\n]'
_ID = r'"[^"\n]*"|[\w.]+'
DOT = re.compile(rf"\s*+(?:strict\s+)?(?:di)?graph\b\s*+(?:{_ID})?\s*+(?=\{{)", re.I)
_DOT_COMMENT = re.compile(r'("[^"\n]*")|/\*.*?(?:\*/|\Z)|//[^\n]*', re.S)
_DOT_SETTING = re.compile(
    rf'("[^"\n]*")(?!\s*+=)|(?:\b(?:graph|node|edge)\s*+)?\[(?:"[^"]*"|[^\]\["])*\]|(?<![\w.])(?>{_ID})\s*+=\s*+(?:{_ID})'
)
_SUBGRAPH = re.compile(rf"subgraph\b\s*+(?:{_ID})?\s*+")
GML = re.compile(r"(?:\s*+(?:Creator|Version) .*\n)*\s*+graph\s*+\[")
GRAPHML = re.compile(r"\s*+(?:<\?xml[^>]*>)?\s*+(?:<!--.*?-->\s*+)?<graphml", re.S)


def is_col(rows: list[Row]) -> bool:
    """Whether the rows are a graph in DIMACS's .col format."""
    pattern = re.compile(r"\s*+(p\s+(edges?|col)\s+\d|e\s+\d+\s+\d)", re.IGNORECASE)
    return any(pattern.match(row.text) for row in rows)


def read_col(builder: Builder, rows: list[Row]) -> None:
    source = builder.source
    header: tuple[int, int, int] | None = None
    edges = []
    for row in rows:
        kind, *words = row.text.lower().split()
        numbers = [int(word) for word in words if word.isdecimal() and len(word) < 20]
        if kind == "p" and len(numbers) >= 2 and header is None:
            header = row.number, numbers[0], numbers[1]
        elif kind == "e" and len(numbers) == len(words) >= 2 and min(numbers[:2]) > 0:
            edges.append((row.number, numbers[0], numbers[1]))
        elif kind[0] not in "cn%":
            fix = "A .col file has `p edge VERTICES EDGES`, then `e 1 2` lines, numbered from 1."
            raise source.error("this line cannot be read", fix, row.number)
    vertices = header[1] if header else max((max(edge[1:]) for edge in edges), default=0)
    for vertex in range(1, vertices + 1):
        builder.region(str(vertex), header[0] if header else 0)
    for line, a, b in edges:
        if max(a, b) > vertices:
            raise source.error(
                f"the header declares only {vertices:,} vertices", "Correct one of them.", line
            )
        builder.border(str(a), str(b), line)
    # Some files list each edge once and count it twice.
    repeats = len(builder.borders) < len(edges)
    if header and len(edges) < header[2] and (repeats or header[2] != 2 * len(edges)):
        cause = f"the header promises {counted(header[2], 'edge')} but the file has {len(edges):,}"
        raise source.error(
            cause, "The file looks cut short: copy it again, or correct the header.", header[0]
        )


def read_json(builder: Builder) -> None:
    """An object of neighbour lists, or a list of pairs."""
    source = builder.source
    text = re.sub(_JSON_PIECE, _straightened, "\n".join(source.lines))
    try:
        data = json.loads(text, object_pairs_hook=_Pairs, parse_int=str)
    except json.JSONDecodeError as fault:
        fix = 'Write it like {"SA": ["WA", "NT"], "T": []}.'
        raise source.error(
            f"this is not valid JSON: {fault.msg.lower()}", fix, fault.lineno, fault.colno
        ) from None
    except RecursionError:
        raise source.error("this JSON is nested deeper than the limit") from None

    def names(value: Any, about: str) -> Iterable[str]:
        if type(value) is not list or not all(isinstance(item, str) for item in value):
            raise source.error(f"{about} must be a list of names", 'Write it like ["WA", "NT"].')
        return [f'"{name}"' for name in value]

    if isinstance(data, _Pairs):
        for region, _ in data:
            builder.region(f'"{region}"', 0)
        for region, others in data:
            for other in names(others, f"the neighbours of {quoted(region)}"):
                builder.border(f'"{region}"', other, 0)
        return
    for number, border in enumerate(data, 1):
        if len(pair := list(names(border, f"border {number}"))) != 2:
            raise source.error(
                f"border {number} must name 2 regions", 'Write it like ["WA", "NT"].'
            )
        builder.border(pair[0], pair[1], 0)


def _straightened(match: re.Match[str]) -> str:
    """A string in the quotes that JSON wants; a plain space for a comment or any other space."""
    return f'"{match[0][1:-1]}"' if match[0][0] in '"“”„' else " "


class _Pairs(list[tuple[str, Any]]):
    """A JSON object, keeping every entry of a repeated key."""


def dot_text(builder: Builder) -> Passage:
    """A # in Graphviz is more often a colour than a comment."""
    text = re.sub(r"(?m)^[ \t]*#.*", lambda line: " " * len(line[0]), builder.source.text)
    return Passage(builder.source, text).rewritten(_DOT_COMMENT, lambda match: match[1] or "")


def read_dot(builder: Builder, text: Passage) -> None:
    """Graphviz: only nodes and edges count, and a subgraph is read as its contents."""
    pending = [text.after(DOT).rewritten(_DOT_SETTING, lambda match: match[1] or "").cut()]
    if pending[0].inside() is None:
        raise pending[0].error("the graph's braces do not match", "Check each { and }.")
    for count in range(len(text.text)):
        if not pending:
            return
        statement = pending.pop().after(_SUBGRAPH)
        if (inner := statement.inside()) is not None:
            if count > 100 and inner.text.startswith("{"):
                raise inner.error("the nesting is deeper than the limit", "Flatten it.")
            pending += inner.split(r";|(?<![->\s])[ \t]*\n(?!\s*+[-{])")[::-1]
        elif statement:
            _dot_statement(builder, statement)


def _dot_statement(builder: Builder, statement: Passage) -> None:
    groups, line = [], statement.line
    for end in statement.split("--|->"):
        names = (end.inside() or end).split(r"[,;\s]")
        odd = [name for name in names if not re.fullmatch(_ID, name.text)]
        if odd or (
            len(names) > 1 and end.inside() is None and "," not in end.text and end != statement
        ):
            raise end.error(f"{quoted(end.tidy)} is not a node", "End each statement with ;.")
        groups.append([builder.region(name.text, line) and name.text for name in names])
    if re.match("--|->", statement.text) or statement.text.endswith(("--", "->")):
        raise statement.error("this edge lacks an end", "Write it like a -- b.")
    for ones, others in pairwise(groups):
        for one, other in product(ones, others):
            builder.border(one, other, line)


def read_with_networkx(builder: Builder, form: str) -> None:
    """GML or GraphML, as `form` says."""
    import networkx

    text = builder.source.text.strip()
    if "<!ENTITY" in text:
        raise builder.source.error("XML that defines entities is not read", "Write them out.")
    try:
        if form == "GML":
            graph = networkx.parse_gml(text, label="label" if "label" in text else "id")
        else:
            graph = networkx.parse_graphml(text)
    except Exception as fault:  # its parsers raise errors of many types
        raise builder.source.error(f"this is not valid {form}: {fault!s:.100}") from None
    for node in graph:
        builder.region(f'"{node}"', 0)
    for one, other in graph.edges():
        builder.border(f'"{one}"', f'"{other}"', 0)
