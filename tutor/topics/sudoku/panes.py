"""What stands round the grid: the ladder of techniques, the argument, and marks in full."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from engine.sudoku.events import Link
from engine.sudoku.grid import shape_of
from engine.sudoku.human import FAMILIES, LADDER
from tutor.draw.layout import FRAME, Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import Line, Size, Span, Text, flow, join, line, width, wrap
from tutor.topics.sudoku import board
from tutor.topics.sudoku.wording import Words, title

SIDE = 30  # columns that a pane needs beside the grid
STRIP = 3  # rows of a pane under it


def arrange(
    sheet: board.ShownSudoku,
    room: Size,
    note: str,
    others: Sequence[Pane],
    cursor: int | None = None,
) -> Layout:
    """The other panes go beside the grid if no mark is lost by that, and otherwise under it."""
    inside = Size(room.width - FRAME.width, room.height - FRAME.height)
    shape = shape_of(sheet.grid)
    widest, narrow = (
        board.plan(sheet, inside),
        board.plan(sheet, Size(inside.width - SIDE, inside.height)),
    )
    if (
        narrow.whole
        and narrow.wall == widest.wall
        and narrow.tall == widest.tall
        and narrow.size(shape).width <= inside.width - SIDE
    ):
        return beside(board.pane(sheet, Size(room.width - SIDE, room.height), note), Tabs(others))
    grid = board.pane(sheet, room, note)
    if not widest.whole and shape.size > 9:
        cells = [*(() if cursor is None else [cursor]), *sheet.cells, *(c.cell for c in sheet.lit)]
        others = [_marks_pane(sheet, cells), *others]
    rows = (
        FRAME.height
        + (widest if widest.tall > 1 else widest._replace(ruled=False)).size(shape).height
    )
    if rows + STRIP <= room.height:
        return above(grid.sized(rows), Tabs(others))
    if shape.size > 9:
        return above(grid.sized(None), Tabs(others, STRIP))
    return grid


def _marks_pane(sheet: board.ShownSudoku, cells: Iterable[int]) -> Pane:
    listed = list(cells)
    idle = [line(Span("The marks of the cells in play are listed here in full.", "dim"))]
    return Pane("Marks", lambda size: board.marks_in_full(sheet, listed, size.width) or idle)


def ladder_pane(used: Counter[str], current: str = "") -> Pane:
    """`current` is a technique or a family. One line names the families; more, each technique."""
    family = next((t.family for t in LADDER if t.name == current), current)

    def draw(size: Size) -> Picture:
        if size.height < 4:
            seen = {technique.family for technique in LADDER if used[technique.name]}
            rungs = [
                Span(f"[{name}]", "badge")
                if name == family
                else Span(name, "" if name in seen else "dim")
                for name in FAMILIES
            ]
            return Picture([join(Span(" › ", "border"), rungs)], centred=True)
        lines: list[Line] = []
        row = 0
        for name in FAMILIES:
            items: list[Text] = [
                Span(
                    title(t.name) + (f" ×{used[t.name]}" if used[t.name] else ""),
                    "badge" if t.name == current else "" if used[t.name] else "dim",
                )
                for t in LADDER
                if t.family == name
            ]
            for n, part in enumerate(flow(items, size.width - 2, Span(" · ", "border"))):
                here = any(span.style == "badge" for span in part) or (name == current and not n)
                row = len(lines) if here else row
                lines.append(line(Span("▶ " if here else "  ", "warn"), part))
        return Picture(lines, row=row)

    return Pane("Techniques", draw)


def argument_pane(words: Words, links: Sequence[Link]) -> Pane:
    def draw(size: Size) -> Picture:
        items = words.argument(links)
        if not items:
            return Picture(
                wrap(Span("A chain is written out here, link by link.", "dim"), size.width)
            )
        if size.height > 1:
            lines = flow(items, size.width, " ")
            return Picture(lines, row=len(lines))
        first, rest = items[0], items[1:][-12:]
        while (
            width(
                shown := join(" ", [first, *(["…"] if len(rest) < len(items) - 1 else []), *rest])
            )
            > size.width
            and rest
        ):
            del rest[0]
        return Picture([shown])

    return Pane("Argument", draw)
