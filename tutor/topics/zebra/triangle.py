"""The triangular grid of puzzle books, and the table of answers."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from engine.csp.problem import Assignment
from engine.zebra.grid import Mark
from engine.zebra.grids.puzzle import LogicGrid
from engine.zebra.grids.triangle import Triangle
from tutor.draw.layout import Picture
from tutor.draw.table import table
from tutor.draw.text import (
    Line,
    Size,
    Span,
    Target,
    Text,
    cells,
    crop,
    flow,
    line,
    pad,
    plain,
    shorten,
    styled,
    width,
)
from tutor.families.csp.model import variable_target
from tutor.topics.zebra.model import Lighting, cell_target

_NAME = 20  # the most cells that a name gets


class _Shape(NamedTuple):
    pitch: int  # cells from one column to the next
    margin: int  # for the names of the rows
    ruled: bool  # whether lines part the bands; if not, the last row of each is underlined


def short(puzzle: LogicGrid, item: str) -> str:
    """Beside its category, an item needs no prefix."""
    return item.removeprefix(f"{puzzle.category[item]}.")


def abbreviated(names: Sequence[str], length: int) -> list[str]:
    """Labels that fit and still differ: what all the names share goes first."""
    if max(map(cells, names)) <= length:
        return list(names)
    words = [re.findall(r"[^\W\d]+|\d[\d,.]*|\S", name) for name in names]
    shared = set.intersection(*map(set, words))
    bare = (
        ["".join(w for w in own if w not in shared).replace(",", "") for own in words]
        if shared
        else []
    )
    prefix = next((n for n, c in enumerate(zip(*names, strict=False)) if len(set(c)) > 1), 0)
    forms = (
        bare,
        [
            re.sub(r"(?<=\d):?(?:00)? ?([ap])m$|:", r"\1", re.sub(r"(?i)^the |,", "", name))
            for name in names
        ],
        ["".join(word[0] for word in own[:-1]) + own[-1] for own in words],
        [name[prefix:] for name in names],
        [name[: length - 1] + name[-1] for name in names],
    )
    for form in forms:
        labels = [plain(crop(line(name), 0, length)).rstrip(" .") for name in form]
        if all(labels) and len(set(labels)) == len(names):
            return labels
    return [f"{name[: length - 1]}{n % 10}" for n, name in enumerate(names, 1)]


class Drawing:
    """Draws the triangle of a logic grid.

    The first category runs down the side; the others run along the top, and back down.
    """

    def __init__(self, grid: Triangle, lighting: Lighting) -> None:
        self.grid, self.puzzle, self.lighting = grid, grid.puzzle, lighting
        first, *self.across = self.puzzle.categories
        self.down = [first, *self.across[:0:-1]]
        self.least_height = 2 + len(self.down) * self.puzzle.size

    def _names(self, category: str) -> list[str]:
        return [short(self.puzzle, item) for item in self.puzzle.categories[category]]

    def _shape(self, size: Size) -> _Shape:
        ruled = self.least_height + len(self.down) + 1 <= size.height
        longest = min(_NAME, max(cells(x) for name in self.down for x in self._names(name)))
        if ruled:
            longest = max(longest, min(12, max(map(cells, self.down))))
        label = max(cells(x) for name in self.across for x in self._names(name))
        pitches = range(min(max(label // 2 + 1, 3), 6), 1, -1)
        shapes = [
            _Shape(p, m, ruled)
            for p in pitches
            for m in (longest, min(longest, 13), min(longest, 10))
        ]
        return next((shape for shape in shapes if self._width(shape) <= size.width), shapes[-1])

    def _block(self, shape: _Shape) -> int:
        """A block's width, with the line on its left."""
        return shape.pitch * (self.puzzle.size - 1) + 2 * max(1, shape.pitch // 2) + 2

    def _width(self, shape: _Shape) -> int:
        return shape.margin + len(self.across) * self._block(shape) + max(1, shape.pitch // 2)

    def size(self, room: Size) -> Size:
        return Size(self._width(self._shape(room)), len(self.draw(room).lines))

    def draw(self, size: Size) -> Picture:
        shape = self._shape(size)
        lines = self._heading(shape)
        header = len(lines)
        for band, category in enumerate(self.down):
            blocks = self.across[: len(self.across) - band]
            if shape.ruled:
                lines.append(self._rule(shape, category, len(blocks), band))
            rows = [
                self._row(shape, item, blocks, band) for item in self.puzzle.categories[category]
            ]
            if band == len(self.down) - 1:
                rows = self._with_key(rows, shape, size)
            lines += rows
        if shape.ruled:
            lines.append(self._rule(shape, "", 0, len(self.down)))
        lit = (
            n
            for n, row in enumerate(lines[header:], header)
            if any(s.target and s.style in ("focus", "clash") for s in row)
        )
        return Picture(lines, row=next(lit, 0), header=header)

    def _style(self, item: str, otherwise: str = "") -> str:
        return self.lighting.lit.get(variable_target(item), otherwise)

    def _heading(self, shape: _Shape) -> list[Line]:
        """Labels are wider than columns, so they take turns on two lines."""
        rows: list[Line] = [[], []]
        turn = 0
        for block, category in enumerate(self.across):
            left = shape.margin + block * self._block(shape) + 1 + max(1, shape.pitch // 2)
            labels = abbreviated(self._names(category), 2 * shape.pitch - 1)
            for column, (item, label) in enumerate(
                zip(self.puzzle.categories[category], labels, strict=True)
            ):
                row = rows[turn % 2]
                gap = left + column * shape.pitch - (cells(label) - 1) // 2 - width(row)
                row += line(
                    " " * gap, Span(label, self._style(item, "" if block % 2 else "accent"))
                )
                turn += 1
        if not shape.ruled:
            return rows
        titles = (pad(Span(name, "title"), self._block(shape), "centre") for name in self.across)
        return [line(" " * shape.margin, *titles), *rows]

    def _rule(self, shape: _Shape, title: str, blocks: int, band: int) -> Line:
        """Above a band of so many blocks. The band before it had one more."""
        left, joint, corner = (
            ("┌", "┬", "┐") if not band else ("├", "┼", "┘") if blocks else ("└", "", "┘")
        )
        bar = "─" * (self._block(shape) - 1)
        drawn = left + joint.join([bar] * (blocks + bool(band))) + corner
        return line(pad(Span(title, "title"), shape.margin), Span(drawn, "border"))

    def _row(self, shape: _Shape, item: str, blocks: Sequence[str], band: int) -> Line:
        category = self.puzzle.category[item]
        place = self.puzzle.categories[category].index(item)
        names = self._names(category)
        cut = [plain(shorten(name, shape.margin)) for name in names]
        label = (cut if len(set(cut)) == len(cut) else abbreviated(names, shape.margin))[place]
        spans = pad(
            Span(label, self._style(item, "accent" if band % 2 and not shape.ruled else "")),
            shape.margin,
            "right",
        )
        edge = " " * max(1, shape.pitch // 2)
        for name in blocks:
            spans += line(Span("│", "border"), edge)
            for column, other in enumerate(self.puzzle.categories[name]):
                spans += line(
                    " " * (shape.pitch - 1) if column else "",
                    self._cell(self.puzzle.link(item, other)),
                )
            spans += line(edge)
        spans += line(Span("│", "border"))
        return (
            styled(spans, "underline")
            if not shape.ruled and place == self.puzzle.size - 1
            else spans
        )

    def _cell(self, tick: Mark) -> Span:
        supposed, target = self.lighting.supposed, cell_target(tick.item, tick.house)
        if -tick in self.grid:
            glyph, style = "×", "note" if -tick in supposed else "dim"
        elif tick not in self.grid:
            glyph, style = "·", "bold"
        else:
            glyph, style = ("?", "bold note") if tick in supposed else ("✓", "bold good")
        return Span(glyph, self.lighting.lit.get(target, style), target)

    def _with_key(self, rows: list[Line], shape: _Shape, size: Size) -> list[Line]:
        """One category is on the top only. If it is cut short, the empty corner spells it out."""
        items, names = self.puzzle.categories[self.across[0]], self._names(self.across[0])
        labels = abbreviated(names, 2 * shape.pitch - 1)
        room = max(size.width, self._width(shape)) - width(rows[0]) - 2
        if labels == names or room < 10:
            return rows
        tag = max(map(cells, labels)) + 1
        both = room >= tag + max(map(cells, names))
        keys = (
            [pad(Span(label, "accent"), tag) if both else "", Span(name, self._style(item))]
            for item, name, label in zip(items, names, labels, strict=True)
        )
        return [line(row, "  ", shorten(key, room)) for row, key in zip(rows, keys, strict=True)]


def rows_width(puzzle: LogicGrid) -> int:
    columns = (
        [name, *(short(puzzle, x) for x in items)] for name, items in puzzle.categories.items()
    )
    return sum(max(map(cells, column)) + 2 for column in columns)


def draw_rows(
    puzzle: LogicGrid,
    placed: Assignment,
    lit: Mapping[Target, str],
    size: Size,
    starred: Collection[str] = (),
    spare: bool = False,
) -> Picture:
    """What is known to go together. With `spare`, rows are numbered and the rest is listed."""
    longest = (
        None
        if rows_width(puzzle) + (3 if spare else 0) <= size.width + 2
        else max(4, (size.width - (3 if spare else 0)) // len(puzzle.categories) - 1)
    )

    def name(item: str, most: int | None = longest) -> Line:
        target = variable_target(item)
        text = Span(
            f"*{short(puzzle, item)}" if item in starred else short(puzzle, item),
            lit.get(target, ""),
            target if spare else None,
        )
        return line(text) if most is None else shorten(text, most)

    first = {item: n for n, item in enumerate(puzzle.categories[puzzle.first], 1)}
    within = {(puzzle.category[x], row): x for x, row in {**first, **placed}.items()}
    rows: list[list[Text]] = [
        [
            name(within[title, row]) if (title, row) in within else Span("·", "dim")
            for title in puzzle.categories
        ]
        for row in puzzle.houses
    ]
    titles: list[Text] = [shorten(title, longest or 99) for title in puzzle.categories]
    if spare:
        rows, titles = (
            [[Span(str(n), "accent"), *row] for n, row in enumerate(rows, 1)],
            ["", *titles],
        )
    lines = table(rows, titles, gap=2 if longest is None else 1)
    if spare and (rest := [name(x, None) for x in puzzle.category if x not in within.values()]):
        lines += [[], *flow([Span("Not placed:", "dim"), *rest], size.width)]
    return Picture(lines)
