"""A crossword as a drawn grid and a list of words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from puzzles.csp.domains import MAX_SET
from puzzles.text.source import Source, counted, plain

MAX_SIDE = 25
MAX_TEXT = 1_000_000  # characters
_WORDS = re.compile(r"(?im)^[ \t]*words[ \t]*:")
_SHADED, _OPEN = "#*■█", "._·□?"


class Slot(NamedTuple):
    """A run of two or more open squares, each a row and a column from 0."""

    name: str
    squares: list[tuple[int, int]]


def is_crossword(source: Source) -> bool:
    """Whether it has a line `words:`, and nothing of the modelling language."""
    return bool(_WORDS.search(source.text)) and not re.search(
        r"[=<>{]|\bvar\b", re.sub("#.*", "", source.text)
    )


def crossword_model(source: Source) -> str:
    """By words: a variable for each slot, and a constraint for each crossing."""
    source.check_content(MAX_TEXT, "Use a shorter list of words.")
    start = next(n for n, text in enumerate(source.lines) if _WORDS.match(text))
    grid = _grid(source, start)
    listed = " ".join(row.text for row in source.rows() if row.number > start).partition(":")[2]
    words = list(dict.fromkeys(re.findall(r"[^\W\d_]+", re.sub(r"['-]", "", listed.upper()))))
    if not (slots := list(_slots(grid))):
        raise source.error(
            "the grid has no room for a word", "Draw it with . and #, above the words.", 1
        )
    lines, users = [], dict[tuple[int, int], list[str]]()
    for name, squares in slots:
        fitting = [f'"{word}"' for word in words if len(word) == len(squares)]
        if not 0 < len(fitting) <= MAX_SET:
            cause = (
                f"{name} needs from 1 to {MAX_SET:,} words of {len(squares)} letters to choose from"
            )
            raise source.error(cause, f"The list has {len(fitting):,}.", start + 1)
        lines.append(f"var {name} in {{{', '.join(fitting)}}}")
        for place, square in enumerate(squares, 1):
            users.setdefault(square, []).append(f"letter({name}, {place})")
    if len(slots) > 1:
        lines.append(f"alldiff({', '.join(slot.name for slot in slots)})")
    lines.append(
        f"let alphabet = {sorted({c for text in (*words, *grid) for c in text if c.isalpha()})}"
    )
    for (row, column), letters in users.items():
        lines += [" = ".join(letters)] if len(letters) > 1 else []
        lines += [f'{letters[0]} = "{grid[row][column]}"'] if grid[row][column].isalpha() else []
    shown = (
        f"{name} {at[0][0] + 1} {at[0][1] + 1} {name.rstrip('0123456789').lower()}"
        for name, at in slots
    )
    return "\n".join([*lines, f"show crossword: {', '.join(shown)}", ""])


def _grid(source: Source, end: int) -> list[str]:
    """`#` is a shaded square here, so a comment is a line of words after `# `."""
    grid: list[str] = []
    for number, raw in enumerate(source.lines[:end], 1):
        text = plain(raw).replace("…", "...").strip()
        spaced = all(len(word) == 1 for word in text.split())
        if not text or text.startswith("```") or (text.startswith("# ") and not spaced):
            continue
        row = "".join(text.split()).upper()
        if any(c not in _SHADED + _OPEN and not c.isalpha() for c in row):
            fix = "Use . for an open square, # for a shaded one, or a letter that is given."
            raise source.error("this is not a row of a grid", fix, number)
        if grid and len(row) != len(grid[0]):
            raise source.error(
                f"this row has {counted(len(row), 'square')}, not {len(grid[0])}", "", number
            )
        if len(row) > MAX_SIDE or len(grid) == MAX_SIDE:
            raise source.error(f"the limit for a grid is {MAX_SIDE} by {MAX_SIDE}", "", number)
        grid.append(row)
    return grid


def _slots(grid: list[str]) -> Iterator[Slot]:
    """Numbered as a printed crossword is."""
    free = [
        (r, c) for r, row in enumerate(grid) for c, mark in enumerate(row) if mark not in _SHADED
    ]
    is_free, number = set(free).__contains__, 0
    for r, c in free:
        ways = {"Across": (0, 1), "Down": (1, 0)}
        starts = {
            way: (y, x)
            for way, (y, x) in ways.items()
            if is_free((r + y, c + x)) and not is_free((r - y, c - x))
        }
        number += bool(starts)
        for way, (y, x) in starts.items():
            squares = [(r, c)]
            while is_free(after := (squares[-1][0] + y, squares[-1][1] + x)):
                squares.append(after)
            yield Slot(f"{way}{number}", squares)
