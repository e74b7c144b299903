"""The grid with its pencil marks, drawn as large as the room allows.

With the height for it, each cell is a small grid of marks. Otherwise a row of cells is one line,
with the marks run together and each column as wide as its marks were at the start.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from engine.sudoku.grid import Candidate, Grid, Shape, Unit, bits, shape_of
from tutor.draw.layout import FRAME, Pane, Picture
from tutor.draw.table import side_by_side
from tutor.draw.text import Line, Size, Span, Text, flow, line, width
from tutor.families.csp.model import variable_target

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
class Sheet:
    """What the board shows."""

    givens: Grid
    grid: Sequence[int]
    marks: Sequence[int] | None = None  # for each cell, a mask of digits
    cells: Mapping[int, str] = field(default_factory=dict)  # styles; the first is kept in view
    lit: Mapping[Candidate, str] = field(default_factory=dict)  # drawn even if no longer a mark
    units: Collection[Unit] = ()
    steady: Sequence[int] = ()  # marks that the columns keep room for

    def digits(self, cell: int) -> list[int]:
        marks = self.marks[cell] if self.marks else 0
        extra = [digit for at, digit in self.lit if at == cell and not marks >> digit & 1]
        return sorted([*bits(marks), *extra])


class Plan(NamedTuple):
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


def _run_length(shape: Shape, digits: Iterable[int]) -> int:
    return len(("," if shape.size > 9 else "").join(map(str, digits)))


def plan(sheet: Sheet, room: Size) -> Plan:
    shape = shape_of(sheet.grid)
    n, figures = shape.size, len(str(shape.size))
    if sheet.marks is None:
        plans = [Plan([figures] * n, 1, " ", wall) for wall in (" │ ", "│")]
        return plans[plans[0].size(shape).width > room.width]
    inner = shape.box_width * (figures + 1) - 1
    for ruled in (True, False):
        for padding in (2, 0):
            full = Plan([inner + padding] * n, shape.box_height, "│", "┃", ruled)
            if all(need <= have for need, have in zip(full.size(shape), room, strict=True)):
                return full
    least = 3 if n <= 9 else 2
    wanted = [least] * n
    for cell in range(shape.area):
        kept = bits(sheet.steady[cell]) if sheet.steady else ()
        length = _run_length(shape, {*kept, *(() if sheet.grid[cell] else sheet.digits(cell))})
        wanted[cell % n] = max(wanted[cell % n], length)
    row = Plan(wanted, 1, " ", " │ ")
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
    def __init__(self, sheet: Sheet, chosen: Plan) -> None:
        self.sheet, self.plan, self.shape = sheet, chosen, shape_of(sheet.grid)
        self.inside = {cell for unit in sheet.units for cell in self.shape.cells[unit]}

    def lines(self) -> tuple[list[Line], list[int]]:
        """With the line on which each row ends."""
        shape, chosen = self.shape, self.plan
        heads = [
            self._centred([Span(str(column + 1), self._label(Unit("column", column)))], length, "")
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
        sheet, length = self.sheet, self.plan.widths[cell % self.shape.size]
        ground = sheet.cells.get(cell, "")
        ink = ground or ("note" if cell in self.inside else "dim")
        if sheet.grid[cell]:
            middle = part == (self.plan.tall - 1) // 2
            spans = self._written(cell, length, ground, ink) if middle else []
        elif self.plan.tall > 1:
            spans = self._small_grid(cell, part, ink)
        else:
            spans = self._run(cell, length, ink)
        spans = self._centred(spans, length, ink)
        if under:
            spans = [
                Span(text, f"{style} underline")
                if text.strip()
                else Span("_" * len(text), ground or "border")
                for text, style, _ in spans
            ]
        target = variable_target(self.shape.name(cell))
        return [Span(text, style, target) for text, style, _ in spans if text]

    def _centred(self, spans: Line, length: int, ink: str) -> Line:
        """Leaning right where numbers have two figures, so that their units line up."""
        spare = length - sum(len(span.text) for span in spans)
        before = (spare + (self.shape.size > 9)) // 2
        return [Span(" " * before, ink), *spans, Span(" " * (spare - before), ink)]

    def _written(self, cell: int, length: int, ground: str, ink: str) -> Line:
        """Brackets tell a written digit from a lone mark: square for a given."""
        text, given = str(self.sheet.grid[cell]), self.sheet.givens[cell]
        digit = Span(text, f"bold {ground}" if ground or given else "bold accent")
        if self.sheet.marks is None or length < len(str(self.shape.size)) + 2:
            return [digit]
        left, right = "[]" if given else "()"
        return [Span(left, ink), digit, Span(right, ink)]

    def _mark(self, cell: int, digit: int, ink: str) -> Span:
        return Span(str(digit), self.sheet.lit.get(Candidate(cell, digit), ink))

    def _small_grid(self, cell: int, part: int, ink: str) -> Line:
        shape, digits, spans = self.shape, self.sheet.digits(cell), []
        for n, digit in enumerate(shape.digits[part * shape.box_width :][: shape.box_width]):
            mark = self._mark(cell, digit, ink) if digit in digits else Span("", ink)
            spans += [Span(" " * (len(str(shape.size)) + bool(n) - len(mark.text)), ink), mark]
        return spans

    def _run(self, cell: int, length: int, ink: str) -> Line:
        """If not all fit, the lit ones stay and an ellipsis stands for the rest."""
        shape, lit, digits = self.shape, self.sheet.lit, self.sheet.digits(cell)
        shown = sorted(digits, key=lambda digit: (cell, digit) not in lit)
        if shape.size > 9 and length < 4:  # a mark would pass for a written number
            shown = []
        while shown and _run_length(shape, shown) + (len(shown) < len(digits)) > length:
            shown.pop()
        if not shown:
            return [Span("·", next((lit[c] for c in lit if c.cell == cell), ink))]
        spans = []
        for n, digit in enumerate(sorted(shown)):
            spans += [Span("," * (n > 0 and shape.size > 9), ink), self._mark(cell, digit, ink)]
        return [*spans, Span("…" * (len(shown) < len(digits)), ink)]


def draw(sheet: Sheet, room: Size) -> Picture:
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


def pane(sheet: Sheet, room: Size, note: str = "") -> Pane:
    """Sized to the width it wants in `room`."""
    chosen = plan(sheet, Size(room.width - FRAME.width, room.height - FRAME.height))
    wanted = chosen.size(shape_of(sheet.grid)).width + FRAME.width
    return Pane("Grid", partial(draw, sheet), note, min(wanted, room.width))


def marks_in_full(sheet: Sheet, cells: Iterable[int], length: int) -> list[Line]:
    """For a grid whose cells are too narrow for them."""
    shape = shape_of(sheet.grid)
    entries: Iterable[Text] = (
        [
            Span(shape.name(cell), "bold"),
            *(
                [" ", Span(str(d), sheet.lit.get(Candidate(cell, d), ""))]
                for d in sheet.digits(cell)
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
        lines = draw(Sheet(givens, grid, cells=dict.fromkeys(differing, "focus")), room).lines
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


def lit_givens(givens: Grid, chosen: Iterable[Candidate]) -> Sheet:
    """Only the chosen givens, so that it can be seen that they are enough."""
    cells = dict(chosen)
    grid = tuple(cells.get(cell, 0) for cell in range(len(givens)))
    return Sheet(givens, grid, cells=dict.fromkeys(cells, "clash"))
