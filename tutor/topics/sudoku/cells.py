"""One cell of the board: a written digit, a small grid of marks, or marks run together."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from engine.masks import bits, mask_of
from engine.sudoku.grid import Shape
from tutor.draw.text import Line, Size, Span
from tutor.families.csp.model import variable_target


class CellLook(NamedTuple):
    """All that a cell's picture depends on, so that the unchanged ones are not drawn again."""

    shape: Shape
    cell: int
    room: Size
    digit: int
    given: bool
    marks: int | None  # None on a board with no marks
    lit: tuple[tuple[int, str], ...]  # marks with a style of their own
    ground: str
    ink: str

    def mark(self, digit: int) -> Span:
        return Span(str(digit), dict(self.lit).get(digit, self.ink))


@lru_cache(maxsize=4096)
def run_length(size: int, marks: int) -> int:
    """How wide a cell's marks are when they are run together on one line."""
    return len(("," if size > 9 else "").join(map(str, bits(marks))))


def centred(shape: Shape, spans: Line, length: int, ink: str) -> Line:
    """Leaning right where numbers have two figures, so that their units line up."""
    spare = length - sum(len(span.text) for span in spans)
    before = (spare + (shape.size > 9)) // 2
    return [Span(" " * before, ink), *spans, Span(" " * (spare - before), ink)]


@lru_cache(maxsize=8192)
def cell_line(look: CellLook, part: int, underlined: bool) -> Line:
    """Line `part` of the cell. The list is shared: do not change it."""
    if look.digit:
        spans = _written(look) if part == (look.room.height - 1) // 2 else []
    else:
        spans = _small_grid(look, part) if look.room.height > 1 else _run(look)
    target = variable_target(look.shape.name(look.cell))
    merged: Line = []
    for text, style, _ in centred(look.shape, spans, look.room.width, look.ink):
        if underlined and text.strip():
            style += " underline"
        elif underlined:
            text, style = "_" * len(text), look.ground or "border"
        if merged and merged[-1].style == style:
            text = merged.pop().text + text
        if text:
            merged.append(Span(text, style, target))
    return merged


def _written(look: CellLook) -> Line:
    """Brackets tell a written digit from a lone mark: square for a given."""
    digit = Span(str(look.digit), f"bold {look.ground or ('' if look.given else 'accent')}".strip())
    if look.marks is None or look.room.width < len(str(look.shape.size)) + 2:
        return [digit]
    left, right = "[]" if look.given else "()"
    return [Span(left, look.ink), digit, Span(right, look.ink)]


def _small_grid(look: CellLook, part: int) -> Line:
    shape, spans = look.shape, []
    for n, digit in enumerate(shape.digits[part * shape.box_width :][: shape.box_width]):
        mark = look.mark(digit) if (look.marks or 0) >> digit & 1 else Span("", look.ink)
        spans += [Span(" " * (len(str(shape.size)) + bool(n) - len(mark.text)), look.ink), mark]
    return spans


def _run(look: CellLook) -> Line:
    """If not all fit, the lit ones stay and an ellipsis stands for the rest."""
    size, length, lit = look.shape.size, look.room.width, dict(look.lit)
    digits = list(bits(look.marks or 0))
    # Without room for brackets, a mark would pass for a written number.
    shown = [] if size > 9 and length < 4 else sorted(digits, key=lambda digit: digit not in lit)
    while shown and run_length(size, mask_of(shown)) + (len(shown) < len(digits)) > length:
        shown.pop()
    if not shown:
        return [Span("·", next(iter(lit.values()), look.ink))]
    spans = []
    for n, digit in enumerate(sorted(shown)):
        spans += [Span("," if n > 0 and size > 9 else "", look.ink), look.mark(digit)]
    return [*spans, Span("…" if len(shown) < len(digits) else "", look.ink)]
