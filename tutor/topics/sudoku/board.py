"""The grid with its pencil marks, drawn as large as the room allows.

With the height for it, each cell is a small grid of marks. Otherwise a row of cells is one line,
with the marks run together and each column as wide as its marks were at the start.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from operator import or_
from typing import NamedTuple

from engine.masks import bits
from engine.sudoku.grid import Candidate, Grid, Shape, Unit, shape_of
from tutor.draw.layout import FRAME, Pane, Picture
from tutor.draw.table import side_by_side
from tutor.draw.text import Line, Size, Span, Text, flow, line, width
from tutor.families.csp.model import variable_target
from tutor.topics.sudoku.cells import CellLook, cell_line, centred, run_length

# How single marks are lit. Each differs from the others without colour too.
REMOVED, USED, OTHER, UNTRUE = (
    "strike clash",
    "bold done",
    "underline fg:black bg:purple",
    "strike warn",
)
MARGIN = 2  # the row's letter
WIDEST = 7  # a one-line cell grows no wider just to fill the room


@dataclass(frozen=True)
class ShownSudoku:
    """What the board shows."""

    givens: Grid
    grid: Sequence[int]
    marks: Sequence[int] | None = None  # for each cell, a mask of digits
    cells: Mapping[int, str] = field(default_factory=dict)  # styles; the first is kept in view
    lit: Mapping[Candidate, str] = field(default_factory=dict)  # drawn even if no longer a mark
    units: Collection[Unit] = ()
    steady: Sequence[int] = ()  # marks that the columns keep room for

    @cached_property
    def shown(self) -> list[int]:
        """For each cell, a mask of the marks to draw."""
        masks = list(self.marks or [0] * len(self.grid))
        for cell, digit in self.lit:
            masks[cell] |= 1 << digit
        return [0 if digit else mask for digit, mask in zip(self.grid, masks, strict=True)]

    @cached_property
    def longest(self) -> list[int]:
        """For each column, the room that its marks take when run together."""
        size = shape_of(self.grid).size
        masks = list(map(or_, self.shown, self.steady or self.shown))
        return [max(run_length(size, mask) for mask in masks[n::size]) for n in range(size)]


class GridLayout(NamedTuple):
    """One way to draw the grid: the sizes of its cells, and what stands between them."""

    widths: list[int]  # of the columns of cells
    tall: int  # lines in a cell
    between: str  # between cells
    wall: str  # between boxes
    ruled: bool = False  # whether a line of its own parts the rows
    whole: bool = True  # whether every mark has room

    def size(self, shape: Shape) -> Size:
        walls, floors = shape.box_height - 1, shape.box_width - 1
        gaps = walls * len(self.wall) + (shape.size - 1 - walls) * len(self.between)
        rules = shape.size - 1 if self.ruled else floors
        return Size(MARGIN + sum(self.widths) + gaps, 1 + shape.size * self.tall + rules)


def plan(sheet: ShownSudoku, room: Size) -> GridLayout:
    """Choose how to draw the grid in this much room."""
    shape = shape_of(sheet.grid)
    n, figures = shape.size, len(str(shape.size))
    if sheet.marks is None:
        plans = [GridLayout([figures] * n, 1, " ", wall) for wall in (" │ ", "│")]
        return plans[plans[0].size(shape).width > room.width]
    inner = shape.box_width * (figures + 1) - 1
    for ruled in (True, False):
        for padding in (2, 0):
            full = GridLayout([inner + padding] * n, shape.box_height, "│", "┃", ruled)
            if all(need <= have for need, have in zip(full.size(shape), room, strict=True)):
                return full
    least = 3 if n <= 9 else 2
    wanted = [max(least, length) for length in sheet.longest]
    row = GridLayout(wanted, 1, " ", " │ ")
    if row.size(shape).width > room.width:
        row = row._replace(wall="│")
    spare = room.width - row.size(shape).width
    row = row._replace(whole=spare >= 0, ruled=room.height >= 2 * n)
    if spare < 0 and n > 9:
        return row._replace(widths=[max(least, (sum(wanted) + spare) // n)] * n)
    while spare < 0 and max(wanted) > least:
        wanted[wanted.index(max(wanted))] -= 1
        spare += 1
    while spare > 0 and min(wanted) < min(WIDEST, n + 1):
        wanted[wanted.index(min(wanted))] += 1
        spare -= 1
    return row


class _Drawing:
    def __init__(self, sheet: ShownSudoku, chosen: GridLayout) -> None:
        self.sheet, self.plan, self.shape = sheet, chosen, shape_of(sheet.grid)
        self.inside = {cell for unit in sheet.units for cell in self.shape.cells[unit]}
        self.lit: dict[int, tuple[tuple[int, str], ...]] = {}
        for (cell, digit), style in sheet.lit.items():
            self.lit[cell] = (*self.lit.get(cell, ()), (digit, style))

    def lines(self) -> tuple[list[Line], list[int]]:
        """With the line on which each row ends."""
        shape, chosen = self.shape, self.plan
        heads = [
            centred(shape, [Span(str(column + 1), self._label(Unit("column", column)))], length, "")
            for column, length in enumerate(chosen.widths)
        ]
        lines, ends = [self._across(Span("  "), heads, " ", " " * len(chosen.wall))], []
        for row in range(shape.size):
            if row and (chosen.ruled or not row % shape.box_height):
                lines.append(self._rule(not row % shape.box_height))
            # Where there is no line to spare between rows, underlining parts them.
            parted = chosen.tall > 1 and not chosen.ruled and (row + 1) % shape.box_height
            for part in range(chosen.tall):
                under = bool(parted) and part == chosen.tall - 1
                cells = [self._cell(row * shape.size + n, part, under) for n in range(shape.size)]
                letter = shape.name(row * shape.size)[0] if part == (chosen.tall - 1) // 2 else " "
                label = Span(f"{letter} ", self._label(Unit("row", row)) if letter != " " else "")
                lines.append(self._across(label, cells, chosen.between, chosen.wall))
            ends.append(len(lines) - 1)
        return lines, ends

    def _label(self, unit: Unit) -> str:
        return "badge" if unit in self.sheet.units else "accent"

    def _across(self, label: Span, cells: Sequence[Line], between: str, wall: str) -> Line:
        spans = [label]
        for column, cell in enumerate(cells):
            if column:
                inner = column % self.shape.box_width
                spans.append(Span(between, "border") if inner else Span(wall, self._wall_style))
            spans += cell
        return spans

    @property
    def _wall_style(self) -> str:
        return "" if self.plan.tall > 1 else "border"

    def _rule(self, floor: bool) -> Line:
        chosen = self.plan
        if chosen.tall > 1:
            dash, between, wall = "━┿╋" if floor else "─┼╂"
        elif floor:
            dash, between, wall = "─", "─", "┼".center(len(chosen.wall), "─")
        else:
            dash, between, wall = " ", " ", chosen.wall
        style = self._wall_style if floor else "border"
        cells = [[Span(dash * length, style)] for length in chosen.widths]
        return self._across(Span("  "), cells, between, wall)

    def _cell(self, cell: int, part: int, under: bool) -> Line:
        sheet, size = self.sheet, self.shape.size
        ground = sheet.cells.get(cell, "")
        look = CellLook(
            self.shape,
            cell,
            Size(self.plan.widths[cell % size], self.plan.tall),
            sheet.grid[cell],
            bool(sheet.givens[cell]),
            None if sheet.marks is None else sheet.shown[cell],
            self.lit.get(cell, ()),
            ground,
            ground or ("note" if cell in self.inside else "dim"),
        )
        return cell_line(look, part, under)


def draw(sheet: ShownSudoku, room: Size) -> Picture:
    chosen, shape = plan(sheet, room), shape_of(sheet.grid)
    lines, ends = _Drawing(sheet, chosen).lines()
    row, column = divmod(next(iter(sheet.cells), 0), shape.size)
    size = chosen.size(shape)
    return Picture(
        lines,
        ends[row],
        size.width * column // shape.size,
        header=1,
        centred=size.width <= room.width,
    )


def pane(sheet: ShownSudoku, room: Size, note: str = "") -> Pane:
    """Sized to the width it wants in `room`."""
    chosen = plan(sheet, Size(room.width - FRAME.width, room.height - FRAME.height))
    wanted = chosen.size(shape_of(sheet.grid)).width + FRAME.width
    return Pane("Grid", partial(draw, sheet), note, min(wanted, room.width))


def marks_in_full(sheet: ShownSudoku, cells: Iterable[int], length: int) -> list[Line]:
    """For a grid whose cells are too narrow for them."""
    shape = shape_of(sheet.grid)
    entries: Iterable[Text] = (
        [
            Span(shape.name(cell), "bold"),
            *(
                [" ", Span(str(d), sheet.lit.get(Candidate(cell, d), ""))]
                for d in bits(sheet.shown[cell])
            ),
        ]
        for cell in dict.fromkeys(cells)
        if not sheet.grid[cell]
    )
    return flow(entries, length, "   ")


def differences(first: Grid, second: Grid) -> list[int]:
    return [cell for cell, digit in enumerate(first) if digit != second[cell]]


def two_solutions(givens: Grid, first: Grid, second: Grid, room: Size) -> Picture:
    """Side by side if they fit, with the cells that differ lit and starred."""
    differing = differences(first, second)
    names = {variable_target(shape_of(givens).name(cell)) for cell in differing}
    blocks = []
    for title, grid in (("One solution", first), ("Another", second)):
        lines = draw(ShownSudoku(givens, grid, cells=dict.fromkeys(differing, "focus")), room).lines
        blocks.append([line(Span(f"  {title}", "bold")), *(_starred(r, names) for r in lines)])
    if 2 * max(map(width, blocks[0])) + 3 <= room.width:
        return Picture(side_by_side(*blocks), centred=True)
    return Picture([*blocks[0], [], *blocks[1]])


def _starred(row: Line, targets: Collection[object]) -> Line:
    """A star in the gap after each of the targets, so that paper shows them too."""
    spans = [*row, Span(" ")]
    for n, span in enumerate(row):
        if span.target in targets and spans[n + 1].text[0] == " " and not spans[n + 1].target:
            spans[n + 1] = Span("*" + spans[n + 1].text[1:], spans[n + 1].style)
    return spans


def lit_givens(givens: Grid, chosen: Iterable[Candidate]) -> ShownSudoku:
    """Only the chosen givens, so that it can be seen that they are enough."""
    cells = dict(chosen)
    grid = tuple(cells.get(cell, 0) for cell in range(len(givens)))
    return ShownSudoku(givens, grid, cells=dict.fromkeys(cells, "clash"))
