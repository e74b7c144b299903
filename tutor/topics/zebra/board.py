"""The elimination grid and the row of houses."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

from engine.zebra.grid import Mark
from engine.zebra.puzzle import Houses, Zebra
from tutor.draw.glyphs import TERMINAL
from tutor.draw.layout import Picture
from tutor.draw.palette import COLOURS
from tutor.draw.text import Line, Size, Span, Target, Text, cells, join, line, pad, styled, width
from tutor.families.csp.model import variable_target
from tutor.topics.zebra.model import cell_target

LEGEND = "✓ lives there  × cannot  · open"
_NAME = 18  # the most cells that a name gets in the grid
_PAINTS = {name: name for name in COLOURS if name != "black"} | {
    "ivory": "land4",
    "grey": "land3",
    "gray": "land3",
}


@dataclass(frozen=True)
class ShownGrid:
    """A grid as it is to be drawn."""

    puzzle: Zebra
    open: Mapping[str, Collection[object]]
    placed: Houses
    lit: Mapping[Target, str] = field(default_factory=dict)  # styles of cells and of names
    supposed: Collection[Mark] = ()  # marks that stand only under a supposition
    starred: Collection[str] = ()
    named: bool = False  # whether names, as well as cells, can be pointed at

    def short(self, item: str) -> str:
        """Beside its category, an item needs no prefix."""
        return item.removeprefix(f"{self.puzzle.category[item]}.")

    @cached_property
    def lengths(self) -> list[int]:
        """For each category, the room that its names would like."""
        return [
            max(min(cells(name), 11), *(cells(self.short(item)) for item in items))
            for name, items in self.puzzle.categories.items()
        ]


def draw_grid(sheet: ShownGrid, size: Size) -> Picture:
    """A block for each category, as roomy as will fit; failing that, as short as can be."""
    categories = list(sheet.puzzle.categories)
    shapes = [
        (pitch, longest, across)
        for pitch, longest in ((3, _NAME), (2, _NAME), (2, 10), (1, _NAME), (1, 10), (1, 8))
        for across in range(len(categories), 0, -1)
    ]
    sizes = {shape: _measure(sheet, *shape) for shape in shapes}
    narrow = [shape for shape in shapes if sizes[shape].width <= size.width] or shapes[-1:]
    whole = [shape for shape in narrow if sizes[shape].height <= size.height]
    pitch, longest, across = whole[0] if whole else min(narrow, key=lambda s: sizes[s].height)
    bands = -(-len(categories) // across)
    across = -(-len(categories) // bands)
    names = _name_widths(sheet, longest, across)
    used = _measure(sheet, pitch, longest, across)
    gap = " " * min(4, 1 + max(0, size.width - used.width) // across)
    lines: list[Line] = []
    for start in range(0, len(categories), across):
        band = zip(categories[start : start + across], names, strict=False)
        blocks = [_block(sheet, name, room, pitch) for name, room in band]
        if lines and used.height + bands - 1 <= size.height:
            lines.append([])
        lines += [join(gap, parts) for parts in zip(*blocks, strict=True)]
    lit = [
        n
        for n, row in enumerate(lines)
        if any("focus" in s.style or "clash" in s.style for s in row)
    ]
    return Picture(lines, row=lit[0] if lit else 0, centred=True)


def grid_size(sheet: ShownGrid, room: Size) -> Size:
    """What the grid takes when it is given this room."""
    lines = draw_grid(sheet, room).lines
    return Size(max(map(width, lines)), len(lines))


def _name_widths(sheet: ShownGrid, longest: int, across: int) -> list[int]:
    each = [min(longest, length) for length in sheet.lengths]
    return [max(each[column::across]) for column in range(across)]


def _measure(sheet: ShownGrid, pitch: int, longest: int, across: int) -> Size:
    houses, bands = sheet.puzzle.size, -(-len(sheet.puzzle.categories) // across)
    block = pitch * houses + (pitch == 1)
    names = _name_widths(sheet, longest, across)
    return Size(sum(names) + across * (block + 1) - 1, bands * (houses + 1))


def _block(sheet: ShownGrid, category: str, room: int, pitch: int) -> list[Line]:
    def row(label: Text, marks: Sequence[Span]) -> Line:
        if pitch == 3:
            return line(pad(label, room), [m._replace(text=f" {m.text} ") for m in marks])
        return line(pad(label, room), " ", join(" " * (pitch - 1), marks))

    houses = sheet.puzzle.houses
    lines = [row(Span(category, "title"), [Span(str(h)[-1], "accent") for h in houses])]
    for item in sheet.puzzle.categories[category]:
        target = variable_target(item)
        name = Span(sheet.short(item), sheet.lit.get(target, ""), target if sheet.named else None)
        lines.append(row(name, [_cell(sheet, item, house) for house in houses]))
    return lines


def _cell(sheet: ShownGrid, item: str, house: int) -> Span:
    if house not in sheet.open[item]:
        glyph, style = "×", "note" if Mark(item, house, False) in sheet.supposed else "dim"
    elif sheet.placed.get(item) != house:
        glyph, style = "·", "bold"
    elif Mark(item, house) in sheet.supposed:
        glyph, style = "?", "bold note"
    else:
        glyph, style = "✓", "bold good"
    target = cell_target(item, house)
    return Span(glyph, sheet.lit.get(target, style), target)


def draw_houses(sheet: ShownGrid, size: Size) -> Picture:
    """What is known to be in each house, under a roof of its colour."""
    puzzle = sheet.puzzle
    longest = max(cells(sheet.short(item)) for item in puzzle.category)
    each = max(4, min((size.width - 1) // puzzle.size - 1, max(longest, 6) + 2))
    each -= each > longest and each % 2 == 0  # a roof is even on both sides of its number
    apart = (each + 3) * puzzle.size - 1 <= size.width
    spare = size.height - len(puzzle.categories) - 1
    within = {(puzzle.category[item], house): item for item, house in sheet.placed.items()}
    columns = []
    for house in puzzle.houses:
        items = [within.get((name, house)) for name in puzzle.categories]
        columns.append(_house(sheet, house, items, each, spare))
    lines = [
        join(" ", parts) if apart else line(parts[0], [part[1:] for part in parts[1:]])
        for parts in zip_longest(*columns)
    ]
    return Picture(lines, centred=True)


def houses_width(puzzle: Zebra) -> int:
    """With every name in full."""
    return (max(6, *map(cells, puzzle.category)) + 1) * puzzle.size + 1


def _house(
    sheet: ShownGrid, house: int, items: Sequence[str | None], inner: int, spare: int
) -> list[Line]:
    """Each line starts with a span one cell wide, which a terrace shares with its neighbour."""
    painted = (
        _PAINTS.get(sheet.short(item).lower())
        for item in items
        if item and "hair" not in sheet.puzzle.category[item]
    )
    lines = [
        line(" ", row, " ") for row in _roof(house, next(filter(None, painted), "land2"), inner)
    ]
    if spare < 2:
        del lines[:-1]
    wall = Span("│", "border")
    for item in items:
        label: Text = Span("·", "dim")
        if item:
            supposed = Mark(item, house) in sheet.supposed
            style = sheet.lit.get(cell_target(item, house), "note" if supposed else "")
            label = styled(
                ("?" if supposed else ("*" if item in sheet.starred else "")) + sheet.short(item),
                style,
            )
        lines.append(line(wall, pad(label, inner, "centre"), wall))
    if spare >= 1:
        lines.append([Span("┴", "border"), Span("─" * inner + "┴", "border")])
    return lines


def _roof(house: int, paint: str, length: int) -> list[Line]:
    if TERMINAL.ascii or not TERMINAL.colours:
        number = Span(str(house).center(length - 2), "bold")
        return [line(" ", "_" * (length - 2), " "), line("╱", number, "╲")]
    edge = Span("▄", f"fg:{paint}")
    number = Span(str(house).center(length - 2), f"bold fg:black bg:{paint}")
    ridge = "▄" * (length - 4) if length < 9 else f"▄{'█' * (length - 6)}▄"
    return [pad(edge._replace(text=ridge), length, "centre"), line(edge, number, edge)]
