"""The minefield, and the list of constraints beside it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from engine.wumpus.grid import Grid, Square
from engine.wumpus.mines import Need, Numbers, Proved
from tutor.draw.layout import Pane
from tutor.draw.text import Line, Size, Span, counted, line, wrap
from tutor.families.grid.board import SMALL, Scale, Tile, board_pane, draw_board

SCALES = (Scale(7, 3), Scale(5, 2), Scale(5, 1), *SMALL)
DIGITS = ("dim", "accent", "good", "bad", "note", "warn", "fg:teal", "", "")
LEGEND = "▶ mine  ✓ safe  ░ covered"


@dataclass
class Board:
    """A minefield as it is to be drawn."""

    grid: Grid
    numbers: Numbers
    proved: Proved = field(default_factory=dict)
    mines: Collection[Square] = ()  # those to be shown
    lights: Mapping[Square, str] = field(default_factory=dict)
    notes: Mapping[Square, str] = field(default_factory=dict)

    def pane(self, room: Size) -> Pane:
        centre = next(iter(self.lights), None)
        return board_pane("Minefield", self.grid, room, SCALES, self.tile, centre, LEGEND)

    def lines(self, size: Size) -> Sequence[Line]:
        return draw_board(self.grid, size, SCALES, self.tile)

    def tile(self, square: Square, scale: Scale) -> Tile:
        light = self.lights.get(square, "")
        if square in self.numbers:
            number = self.numbers[square]
            return Tile(
                [Span(str(number or "·"), f"{'bold ' if number else ''}{DIGITS[number]}")],
                light=light,
            )
        if square in self.proved:
            mark = Span("▶", "bold bad") if self.proved[square] else Span("✓", "bold good")
        elif square in self.mines:
            mark = Span("✗" if light == "clash" else "●", "bold")
        elif square in self.notes:
            mark = Span(
                self.notes[square] if scale.width > 3 else self.notes[square].strip("%<>"), "warn"
            )
        else:
            mark = Span("" if scale.ruled else "░" * (scale.width - 1), "border")
        covered = scale.ruled and not mark.text
        return Tile([mark], Span("░", "border") if covered else Span(" "), light)


def constraints_pane(open_: Sequence[Need], lit: Collection[Square] = ()) -> Pane:
    """The numbers in `lit` come first."""
    ordered = sorted(open_, key=lambda need: (need.square not in lit, len(need.among), need.square))

    def draw(size: Size) -> list[Line]:
        lines: list[Line] = []
        for square, mines, among in ordered[: 2 * size.height]:
            name = Span(str(square), "cause" if square in lit else "dim")
            says = f" needs {counted(mines, 'mine')} in " if mines else " allows no mine in "
            lines += wrap([name, Span(says, "bold"), " ".join(map(str, among))], size.width, 2)
        if (unlisted := len(ordered) - 2 * size.height) > 0:
            lines.append(line(Span(f"and {unlisted} more", "dim")))
        return lines or wrap(Span("No number has a square left in doubt.", "dim"), size.width)

    return Pane("Constraints", draw, "what each number still says")
