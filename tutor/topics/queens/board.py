"""The chessboard, and a sketch of one too large to draw."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from itertools import combinations

from tutor.draw.canvas import Canvas
from tutor.draw.glyphs import TERMINAL
from tutor.draw.layout import Picture
from tutor.draw.text import LazyLines, Size, Span, Text
from tutor.families.csp.model import Shown, variable_target

QUEEN = "♛"
SQUARES = (Size(7, 3), Size(5, 2), Size(3, 1), Size(2, 1))
Square = tuple[int, int]  # column and row, from 1


def margin(size: int) -> int:
    """The width of the row numbers beside a board of this size."""
    return len(str(size)) + 1


def square_size(size: int, room: Size) -> Size:
    fits = (
        square
        for square in SQUARES
        if size * square.width + margin(size) <= room.width and size * square.height < room.height
    )
    return next(fits, SQUARES[2] if 3 * size + margin(size) <= room.width else SQUARES[3])


def attacks(a: Square, b: Square) -> bool:
    return a[0] != b[0] and abs(a[1] - b[1]) in (0, abs(a[0] - b[0]))


def draw_board(size: int, shown: Shown, room: Size) -> Picture:
    square, left = square_size(size, room), margin(size)
    names = {column: f"Q{column}" for column in range(1, size + 1)}
    queens = {c: int(shown.assignment[x]) for c, x in names.items() if x in shown.assignment}
    struck = {(int(name[1:]), int(row)) for name, row in shown.struck}
    lit = [column for column, name in names.items() if name in shown.focus]
    # Local search weighs every square of the column that it is changing.
    weighed = lit[0] if len(lit) == 1 and shown.candidates is None and len(queens) == size else 0
    causes = [(c, row) for c, row in queens.items() if names[c] in shown.causes]
    fighting = [(c, row) for c, row in queens.items() if names[c] in shown.clashes or c == weighed]
    pairs = [(queen, target) for queen in causes for target in sorted(struck)]
    pairs += [pair for pair in combinations(fighting, 2) if weighed in (0, pair[0][0], pair[1][0])]
    rays = _rays(pairs)

    def look(column: int, row: int) -> tuple[str, str]:
        name = names[column]
        if queens.get(column) == row:
            return QUEEN, f"bold {shown.style(name)}"
        if (column, row) in struck:
            return "✗", "clash" if name in shown.clashes else "focus"
        if column == weighed:
            attackers = sum(attacks((column, row), queen) for queen in queens.items())
            return str(attackers), "" if attackers else "done"
        if (column, row) in rays:
            return rays[column, row], "bold"
        if shown.candidates and column not in queens and row not in shown.candidates(name):
            return "×", ""
        return "" if TERMINAL.colours else "·", ""

    def draw(number: int) -> Text:
        if not number:
            return [" " * left, [_heading(c, square.width, shown) for c in names]]
        row, part = divmod(number - 1, square.height)
        row, middle = row + 1, part == (square.height - 1) // 2
        spans = [Span((f"{row} " if middle else "").rjust(left), "dim")]
        for column, name in names.items():
            text, style = look(column, row)
            ground = f"fg:black bg:{'land4' if (column + row) % 2 == 0 else 'land2'}"
            text = (text if middle else "").center(square.width)
            spans.append(Span(text, f"{ground} {style}", ("value", name, row)))
        return spans

    column = next(iter(lit), 0) or next((c for c, x in names.items() if x in shown.clashes), 1)
    row = queens.get(column) or min((row for _, row in struck), default=1)
    lines = LazyLines(size * square.height + 1, draw)
    return Picture(lines, row * square.height, left + column * square.width - 1, 1, centred=True)


def _heading(column: int, length: int, shown: Shown) -> Span:
    name = f"Q{column}"
    text = name if len(name) < length else str(column % 100)
    if len(text) >= length and column % 5:  # the numbers would run together
        text = "·"
    style = "bold" if shown.style(name) else "dim"
    return Span(text.center(length), style, variable_target(name))


def _rays(pairs: Iterable[tuple[Square, Square]]) -> dict[Square, str]:
    """The squares between those that attack each other."""
    found = {}
    for a, b in map(sorted, pairs):
        if attacks(a, b):
            slope = (b[1] > a[1]) - (b[1] < a[1])
            for step in range(1, b[0] - a[0]):
                found[a[0] + step, a[1] + slope * step] = "╱─╲"[slope + 1]
    return found


def draw_sketch(
    size: int, placed: int, row_of: Callable[[int], int], marked: Mapping[int, str], room: Size
) -> Picture:
    """Dots for a sample of the first `placed` queens, and the `marked` columns in their styles."""
    canvas = Canvas(*room)
    stride = -(-size // max(1, room.width * room.height // 2))

    def point(column: int) -> tuple[float, float]:
        return (column - 0.5) / size * room.width, (row_of(column) - 0.5) / size * room.height

    for column in range(1, placed + 1, stride):
        canvas.dot(point(column), "dim", ".")
    for column, style in marked.items():
        x, y = point(column)
        canvas.put(int(x), int(y), Span(QUEEN, style, variable_target(f"Q{column}")))
    return Picture(canvas.lines())
