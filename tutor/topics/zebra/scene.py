"""The panes that Watch and Try share: the clues, and two solutions."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence

from engine.csp.problem import Assignment
from engine.zebra.grid import Marks
from tutor.draw.layout import Pane, Picture
from tutor.draw.text import Line, Size, Span, Target, Text, cells, line, pad, styled, wrap
from tutor.topics.zebra.model import PuzzleModel


def clue_target(clue: int) -> Target:
    return ("clue", clue)


def draw_clues(
    model: PuzzleModel,
    clues: Collection[int],
    size: Size,
    lit: Mapping[int, str],
    spent: Collection[int] = (),
) -> Picture:
    """Each clue as written and, where there is room, as read."""
    margin = max((len(model.number(clue)) for clue in clues), default=0) + 2
    room = max(2, size.width - margin)
    heights = [-(-cells(model.csp.constraints[clue].label) // room) for clue in clues]
    both = sum(heights) + len(clues) <= size.height
    lines: list[Line] = []
    rows = []
    for clue in clues:
        style = lit.get(clue, "dim" if clue in spent else "")
        sign = "▶" if clue in lit else "✓" if clue in spent else " "
        number = Span(model.number(clue).rjust(margin - 2), style or "accent", clue_target(clue))
        written, read = model.csp.constraints[clue].label, model.reading(clue)
        lead: Text = [Span(sign, "dim" if sign == "✓" else "bold"), number, " "]
        if clue in lit:
            rows.append(len(lines))
        first, *rest = wrap(Span(written, style), size.width - margin)
        if both and written != read:
            rest += wrap(Span(f"↳ {read}", "dim"), size.width - margin, 2)
        lines += [line(lead, first), *(line(" " * margin, row) for row in rest)]
    return Picture(lines or [line("There are no clues.")], row=rows[0] if rows else 0)


def draw_pair(model: PuzzleModel, first: Assignment, second: Assignment, size: Size) -> list[Line]:
    """Two solutions, one above the other. What differs is lit, and starred."""
    differing = [item for item in first if first[item] != second[item]]
    room = Size(size.width, (size.height - 1) // 2)
    one, other = (model.draw_answer(found, differing, room).lines for found in (first, second))
    return [*one, pad(styled("or", "bold"), sum(cells(s.text) for s in one[0]), "centre"), *other]


def pair_pane(model: PuzzleModel, first: Assignment, second: Assignment) -> Pane:
    def draw(size: Size) -> Picture:
        return Picture(draw_pair(model, first, second, size), centred=True)

    return Pane("Two solutions", draw, "* differs")


def clues_pane(model: PuzzleModel, grid: Marks, lit: Mapping[int, str]) -> Pane:
    def draw(size: Size) -> Picture:
        spent = [clue for clue in model.reasoner.scopes if model.reasoner.spent(grid, clue)]
        return draw_clues(model, model.reasoner.scopes, size, lit, spent)

    return Pane("Clues", draw, "✓ used up")


def clash_pane(model: PuzzleModel, clues: Sequence[int]) -> Pane:
    lit = dict.fromkeys(clues, "bad")
    return Pane("Clues", lambda size: draw_clues(model, clues, size, lit), "those that clash")
