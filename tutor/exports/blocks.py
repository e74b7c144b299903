"""The parts of a document, before a markup is chosen."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

# A board is a picture to write on. A table holds numbers, as a tableau does; a ledger holds words.
Kind: TypeAlias = Literal[
    "heading", "subheading", "paragraph", "step", "picture", "board", "table", "ledger"
]


class Block(NamedTuple):
    """One heading, paragraph, step, picture or table."""

    kind: Kind
    text: str  # free of control characters but for line feeds, and tabs between a table's cells
    number: int = 0  # of a step


def picture(rows: Sequence[str], kind: Kind = "picture") -> Block:
    """Lines that keep their spacing."""
    return Block(kind, "\n".join(row.rstrip() for row in rows).strip("\n"))


def tabulated(rows: Sequence[Sequence[str]], kind: Kind) -> Block:
    """Short rows are filled out with empty cells."""
    columns = max(map(len, rows))
    return Block(kind, "\n".join("\t".join([*row, *[""] * (columns - len(row))]) for row in rows))


def cells_of(table: str) -> list[list[str]]:
    """The rows that `tabulated` was given."""
    return [row.split("\t") for row in table.split("\n")]
