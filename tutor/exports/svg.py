"""A screen as SVG, every character on the grid whatever font the viewer has."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from html import escape

from rich.terminal_theme import TerminalTheme

from tutor.draw.glyphs import TERMINAL
from tutor.draw.palette import rich_style
from tutor.draw.text import Line, Span, cells, line, width

CELL_WIDTH, CELL_HEIGHT, MARGIN = 9, 18, 9
THEME = TerminalTheme(
    (22, 24, 29),
    (222, 224, 228),
    [
        (0, 0, 0),
        (224, 80, 70),
        (60, 180, 100),
        (220, 170, 50),
        (60, 110, 220),
        (190, 100, 200),
        (50, 170, 200),
        (210, 210, 210),
    ],
    [
        (128, 128, 128),
        (255, 120, 110),
        (110, 220, 140),
        (250, 220, 100),
        (110, 160, 255),
        (230, 150, 240),
        (110, 220, 240),
        (255, 255, 255),
    ],
)


def as_svg(lines: Sequence[Line]) -> str:
    return _document(lines, _shapes(lines))


def as_film(frames: Sequence[Sequence[Line]], seconds: float) -> str:
    """Each frame in turn, for ever. A viewer that cannot animate shows the last."""
    count, body = len(frames), []
    for number, lines in enumerate(frames):
        values = ";".join("inline" if n == number else "none" for n in range(count))
        body += [
            f'<g display="{"inline" if number == count - 1 else "none"}">',
            f'<animate attributeName="display" values="{values}" dur="{seconds * count:g}s" '
            'calcMode="discrete" repeatCount="indefinite"/>',
            *_shapes(lines),
            "</g>",
        ]
    return _document(frames[-1], body)


def _document(lines: Sequence[Line], body: Sequence[str]) -> str:
    across = max(map(width, lines)) * CELL_WIDTH + 2 * MARGIN
    down = len(lines) * CELL_HEIGHT + 2 * MARGIN
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{across}" height="{down}" '
            f'viewBox="0 0 {across} {down}" font-size="14.95" shape-rendering="crispEdges" '
            'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" xml:space="preserve">',
            f'<rect width="100%" height="100%" fill="{THEME.background_color.hex}"/>',
            *body,
            "</svg>\n",
        ]
    )


def _shapes(lines: Sequence[Line]) -> list[str]:
    shapes: list[str] = []
    for row, spans in enumerate(lines):
        column = 0
        for span in line(spans):
            shapes += _draw(span, MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT)
            column += cells(span.text)
    return sorted(shapes, key=lambda shape: shape.startswith("<text"))


def _draw(span: Span, x: int, y: int) -> Iterator[str]:
    style = rich_style(span.style, TERMINAL.colours)
    ink = style.color.get_truecolor(THEME) if style.color else THEME.foreground_color
    paper = style.bgcolor.get_truecolor(THEME, False) if style.bgcolor else THEME.background_color
    if style.reverse:
        ink, paper = paper, ink

    def rectangle(left: int, top: int, length: int, height: int, fill: str) -> str:
        return f'<rect x="{left}" y="{top}" width="{length}" height="{height}" fill="{fill}"/>'

    if paper != THEME.background_color:
        yield rectangle(x, y, cells(span.text) * CELL_WIDTH, CELL_HEIGHT, paper.hex)
    looks = (' font-weight="bold"' if style.bold else "") + (' opacity=".6"' if style.dim else "")
    if style.underline or style.strike:
        looks += f' text-decoration="{"underline" if style.underline else "line-through"}"'
    for run in re.finditer(r"▀+|▄+|[^ ▀▄]+(?: [^ ▀▄]+)*", span.text):
        left, length = x + cells(span.text[: run.start()]) * CELL_WIDTH, cells(run[0]) * CELL_WIDTH
        if run[0][0] in "▀▄":
            half = CELL_HEIGHT // 2
            yield rectangle(left, y + half if run[0][0] == "▄" else y, length, half, ink.hex)
        else:
            place = f'x="{left}" y="{y + 14}" textLength="{length}"'
            yield f'<text {place} fill="{ink.hex}"{looks}>{escape(run[0], quote=False)}</text>'
