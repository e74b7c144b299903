"""The parts of Why that are the same on both boards."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from engine.limits import Refused
from engine.logic.formula import Formula
from engine.wumpus.grid import Grid, Square
from engine.wumpus.knowledge import Fact, premises
from tutor.draw.layout import Pane, Picture
from tutor.draw.table import side_by_side
from tutor.draw.text import Line, Size, Span, listing, plain, wrap
from tutor.families.grid.board import MARGIN, SMALL, Painter, draw_squares, fit
from tutor.study.reasons import Link

SQUARE = r"[\[(]?\s*(\d{1,9})\s*[, ]\s*(\d{1,9})\s*[\])]?"


def typed_square(text: str, grid: Grid) -> Square | None:
    """None if the text is not written like a square."""
    if not (found := re.fullmatch(SQUARE, text.strip())):
        return None
    square = Square(int(found[1]), int(found[2]))
    if square not in grid:
        fix = f"Squares run from [1,1] at the bottom left to [{grid.width},{grid.height}]."
        raise Refused(f"{square} is off the board", fix)
    return square


def named(squares: Iterable[Square], word: str = "and", most: int = 5) -> str:
    return plain(listing(map(str, squares), word, most))


def percent(chance: Fraction | float) -> str:
    """Only certainty is written as 0% or 100%."""
    rounded = round(100 * chance)
    if rounded in (0, 100) and 0 < chance < 1:
        return ">99%" if rounded else "<1%"
    return f"{rounded}%"


def exactly(chance: Fraction) -> str:
    """A probability as a fraction and a percentage, or as a decimal if the fraction is long."""
    return f"{chance} ({percent(chance)})" if chance.denominator < 10**6 else f"{float(chance):.6f}"


def proof_link(facts: Sequence[Fact], goal: Formula) -> Link | None:
    """A link that opens the proof of the goal in the resolution topic, if one can be made."""
    if (sentences := premises(facts, goal)) is None:
        return None
    text = "\n".join([*map(str, sentences), f"? {goal}"]) + "\n"
    return Link("open in Resolution", "resolution", text, {"algorithm": "auto"})


def two_worlds(grid: Grid, centre: Square, worlds: Sequence[tuple[str, Painter]]) -> Pane:
    """Side by side under their captions. Of a large board, only the part round `centre`."""

    def window(middle: int, most: int, length: int) -> range:
        first = max(1, min(middle - most // 2, length - most + 1))
        return range(first, min(first + most, length + 1))

    def draw(size: Size) -> Picture:
        half = Size((size.width - 2) // 2, size.height - 2)
        columns = window(centre.x, max(3, (half.width - MARGIN) // 2), grid.width)
        rows = window(centre.y, max(3, half.height - 1), grid.height)
        scale = fit(len(columns), len(rows), half, SMALL)
        blocks: list[list[Line]] = [
            [
                *wrap([" " * MARGIN, Span(caption, "bold")], half.width, MARGIN),
                *draw_squares(columns, rows, scale, paint),
            ]
            for caption, paint in worlds
        ]
        return Picture(side_by_side(*blocks, gap=2), centred=True)

    return Pane("Two possible worlds", draw, "both fit all that has been seen")
