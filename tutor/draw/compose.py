"""Lays panes out, scrolls them and draws their borders."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tutor.draw.layout import FRAME, Layout, Pane, Picture, Tabs
from tutor.draw.text import (
    Line,
    Size,
    Span,
    Target,
    Text,
    cells,
    crop,
    join,
    line,
    shorten,
    span_cells,
    width,
)

SMALLEST = 3  # a border and one line
TAB_ROWS = 8  # a tab gets a place of its own once there are this many rows for it
NEAR = 120  # in a longer picture, targets are sought only this far from the visible lines


class Box(NamedTuple):
    """A rectangle of the screen, in cells."""

    x: int
    y: int
    width: int
    height: int


@dataclass
class Viewport:
    """How the student has arranged the panes. Panes are known by their titles."""

    fronts: list[str] = field(default_factory=list)  # tabs brought forward, newest first
    active: str | None = None
    scrolled: dict[str, tuple[int, int]] = field(default_factory=dict)  # column, row
    cursor: Target = None
    cursor_pane: str | None = None


@dataclass
class Placed:
    """A pane as it was drawn. Cell (column, row) of its picture is at `origin` + (column, row)."""

    pane: Pane
    box: Box
    tabs: Sequence[Pane]
    picture: Picture
    scroll: tuple[int, int] = (0, 0)
    origin: tuple[int, int] = (0, 0)

    @property
    def overflows(self) -> bool:
        return len(self.picture.lines) > self.box.height - FRAME.height

    def targets(self) -> dict[Target, Box]:
        """Where each target is in the picture."""
        found: dict[Target, Box] = {}
        lines, top = self.picture.lines, self.scroll[1]
        for y in range(max(0, top - NEAR), min(len(lines), top + self.box.height + NEAR)):
            x = 0
            for span in lines[y]:
                size = cells(span.text)
                if span.target is not None:
                    old = found.get(span.target, Box(x, y, size, 1))
                    left, right = min(old.x, x), max(old.x + old.width, x + size)
                    found[span.target] = Box(left, old.y, right - left, y - old.y + 1)
                x += size
        return found


def compose(
    layout: Layout, size: Size, viewport: Viewport, marks: Mapping[Target, str] | None = None
) -> tuple[list[Line], list[Placed]]:
    """`marks` gives further styles to the spans that carry those targets."""
    marks = dict(marks or {})
    if viewport.cursor is not None:
        marks[viewport.cursor] = "cursor"
    pieces: list[list[tuple[int, Line]]] = [[] for _ in range(size.height)]
    placed = []
    for pane, box, tabs in _place(layout, Box(0, 0, *size), viewport):
        inside = Size(
            box.width - (FRAME.width if pane.framed else 0),
            box.height - (FRAME.height if pane.framed else 0),
        )
        placed.append(Placed(pane, box, tabs, pane.picture(inside)))
        for y, row in enumerate(_draw(placed[-1], inside, viewport, marks), box.y):
            pieces[y].append((box.x, row))
    rows = [
        [span for _, row in sorted(parts, key=lambda p: p[0]) for span in row] for parts in pieces
    ]
    whole = sum(one.box.width * one.box.height for one in placed) == size.width * size.height
    return rows if whole else [crop(row, 0, size.width) for row in rows], placed


def boxed(
    rows: Sequence[Line], length: int, title: Text = "", note: Text = "", style: str = "border"
) -> list[Line]:
    """A border `length` cells wide, round rows that are already the right width."""
    left, right = line(Span("│ ", style)), line(Span(" │", style))
    return [
        _rule("╭", title, "╮", length, style),
        *(left + row + right for row in rows),
        _rule("╰", note, "╯", length, style),
    ]


def _rule(start: str, label: Text, end: str, length: int, style: str) -> Line:
    shown = line(" ", shorten(label, length - 6), " ") if label else []
    rest = "─" * (length - 3 - width(shown))
    return line(Span(start + "─", style), shown, Span(rest + end, style))


def _place(
    layout: Layout, box: Box, viewport: Viewport
) -> Iterator[tuple[Pane, Box, Sequence[Pane]]]:
    if box.width <= FRAME.width or box.height < SMALLEST:
        return
    if isinstance(layout, Pane):
        yield _front([layout], box, viewport)
    elif isinstance(layout, Tabs):
        count = 1 if layout.alone else max(1, min(len(layout.panes), box.height // TAB_ROWS))
        if (layout.panes[0].size or 0) > box.width // 2 and box[:2] == (0, 0):
            count = 1  # a board too wide to have anything beside it needs the whole height
        groups = [*([pane] for pane in layout.panes[: count - 1]), layout.panes[count - 1 :]]
        for group, part in zip(groups, _divide(box, [None] * count, False), strict=True):
            yield _front(group, part, viewport)
    else:
        parts = _divide(box, [child.size for child in layout.children], layout.across)
        for child, part in zip(layout.children, parts, strict=True):
            yield from _place(child, part, viewport)


def _front(group: Sequence[Pane], box: Box, viewport: Viewport) -> tuple[Pane, Box, Sequence[Pane]]:
    tabs = [*group, *(other for pane in group for other in pane.behind)]
    by_title = {pane.title: pane for pane in tabs}
    front = next((by_title[t] for t in viewport.fronts if t in by_title), tabs[0])
    return front, box, tabs if len(tabs) > 1 else ()


def _divide(box: Box, wanted: Sequence[int | None], across: bool) -> Iterator[Box]:
    total, start = (box.width, box.x) if across else (box.height, box.y)
    shared = [n for n, size in enumerate(wanted) if size is None] or [len(wanted) - 1]
    sizes = [0 if n in shared else size or 0 for n, size in enumerate(wanted)]
    while max(sizes) and sum(sizes) + len(shared) * (16 if across else SMALLEST) > total:
        sizes[sizes.index(max(sizes))] -= 1
    share, spare = divmod(total - sum(sizes), len(shared))
    for turn, n in enumerate(shared):
        sizes[n] = share + (turn < spare)
    for size in sizes:
        yield Box(start, box.y, size, box.height) if across else Box(box.x, start, box.width, size)
        start += size


def _follow(position: int, room: int) -> int:
    """Scroll by half pages, so that most steps leave the picture where it is."""
    stride = max(1, room // 2)
    return max(0, -((room - 1 - (room > 4) - position) // stride)) * stride


def _scroll(placed: Placed, inside: Size, viewport: Viewport) -> tuple[int, int]:
    picture, title = placed.picture, placed.pane.title
    room = inside.height - picture.header
    lowest = max(0, len(picture.lines) - inside.height)
    start = _follow(picture.column, inside.width), _follow(picture.row - picture.header, room)
    x, y = viewport.scrolled.get(title, start)
    placed.scroll = max(0, x), max(0, min(y, lowest))
    if title == viewport.cursor_pane and (spot := placed.targets().get(viewport.cursor)):
        x = min(max(x, spot.x + spot.width - inside.width), spot.x)
        if spot.y >= picture.header:
            y = min(max(y, spot.y + spot.height - inside.height), spot.y - picture.header)
        viewport.scrolled[title] = x, y
    return max(0, x), max(0, min(y, lowest))


def _draw(
    placed: Placed, inside: Size, viewport: Viewport, marks: Mapping[Target, str]
) -> list[Line]:
    picture = placed.picture
    x, y = _scroll(placed, inside, viewport)
    header = min(picture.header, inside.height - 1)
    rows = [*picture.lines[:header], *picture.lines[y + header : y + inside.height]]
    rows = [line(row) for row in rows]
    widths = list(map(span_cells, rows))
    widest = max(widths, default=0)
    x = min(x, max(0, widest - inside.width))
    left = max(0, inside.width - widest) // 2 if picture.centred else 0
    top = (inside.height - len(rows)) // 2 if picture.centred else 0
    placed.scroll = x, y
    framed = placed.pane.framed
    placed.origin = placed.box.x + (2 if framed else 0) + left - x, placed.box.y + framed + top - y
    margin, blank = line(" " * left), line(" " * inside.width)
    body = [blank] * top
    for row, used in zip(rows, widths, strict=True):
        row = margin + _marked(row, marks)
        spare = inside.width - left - used
        body.append(crop(row, x, inside.width) if x or spare < 0 else row + line(" " * spare))
    body += [blank] * (inside.height - len(body))
    hidden = (x > 0, y > 0, y + inside.height < len(picture.lines), widest > x + inside.width)
    arrows = "".join(arrow for arrow, more in zip("◀▲▼▶", hidden, strict=True) if more)
    if not framed:
        last = crop(body[-1], 0, inside.width - 3) + line(Span(arrows.rjust(3), "key"))
        return [*body[:-1], last] if arrows else body
    note = join(" ", [s for s in (Span(arrows, "key"), Span(placed.pane.note, "dim")) if s.text])
    style = "accent" if placed.pane.title == viewport.active else "border"
    return boxed(body, placed.box.width, _title(placed), note, style)


def _marked(row: Line, marks: Mapping[Target, str]) -> Line:
    if marks:
        row = [s._replace(style=f"{s[1]} {marks[s[2]]}") if s[2] in marks else s for s in row]
    return [s._replace(text=s[0].replace("\n", " ")) if "\n" in s[0] else s for s in row]


def _title(placed: Placed) -> Line:
    tabs = list(placed.tabs or [placed.pane])
    # Tabs before the front one give way when the border is too short for all of them.
    while tabs[0] is not placed.pane:
        if (
            sum(cells(tab.title) + 3 for tab in tabs[: tabs.index(placed.pane) + 1])
            < placed.box.width - 4
        ):
            break
        del tabs[0]
    while (
        tabs[-1] is not placed.pane
        and sum(cells(tab.title) + 3 for tab in tabs) > placed.box.width - 3
    ):
        del tabs[-1]
    more = Span(" ›" if len(tabs) < len(placed.tabs) else "", "dim")
    names = (Span(t.title, "title" if t is placed.pane else "dim", ("tab", t.title)) for t in tabs)
    title = join(Span(" · ", "border"), names)
    return line(title, more) if width(title) + 8 <= placed.box.width else title
