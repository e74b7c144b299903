"""A screen is a tree of panes, each of which draws itself at whatever size it is given."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

from tutor.draw.text import Line, Size

FRAME = Size(4, 2)  # what a pane's border and margin take


@dataclass(frozen=True)
class Picture:
    """The lines that a pane shows.

    A picture larger than its pane scrolls, and starts with `row` and `column` in view.
    """

    lines: Sequence[Line]
    row: int = 0
    column: int = 0
    header: int = 0  # this many top lines stay put
    centred: bool = False


@dataclass(frozen=True)
class Pane:
    """A titled area of the screen.

    `draw` gets the size inside the border, and is called only if the pane is visible.
    """

    title: str
    draw: Callable[[Size], Picture | Sequence[Line]]
    note: str = ""  # a legend or a count, in the bottom border
    size: int | None = None  # cells along its parent's direction, border included; else a share
    framed: bool = True
    behind: Sequence[Pane] = ()  # tabs for looking things up, which never take room of their own

    def picture(self, size: Size) -> Picture:
        drawn = self.draw(size)
        return drawn if isinstance(drawn, Picture) else Picture(drawn)

    def sized(self, size: int | None) -> Pane:
        return replace(self, size=size)


@dataclass(frozen=True)
class Tabs:
    """Panes that take turns in one place. Given the height, more of them show at once."""

    panes: Sequence[Pane]
    size: int | None = None
    alone: bool = False  # one at a time, whatever the height


@dataclass(frozen=True)
class Split:
    """Layouts that share their room, side by side if `across`, or else one above another."""

    children: Sequence[Layout]
    across: bool
    size: int | None = None


Layout: TypeAlias = Pane | Tabs | Split


def beside(*children: Layout, size: int | None = None) -> Split:
    return Split(children, True, size)


def above(*children: Layout, size: int | None = None) -> Split:
    return Split(children, False, size)


def panes(layout: Layout) -> list[Pane]:
    """In reading order, and then those behind. The first is the board."""
    front = _in_front(layout)
    return [*front, *(other for pane in front for other in pane.behind)]


def _in_front(layout: Layout) -> list[Pane]:
    if isinstance(layout, Pane):
        return [layout]
    if isinstance(layout, Tabs):
        return list(layout.panes)
    return [pane for child in layout.children for pane in _in_front(child)]
