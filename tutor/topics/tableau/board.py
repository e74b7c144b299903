"""Drawing a tableau: from the top down where it fits, and else as an outline."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from engine.logic.tableau.tree import Tableau
from tutor.draw.canvas import Canvas
from tutor.draw.layout import Pane, Picture
from tutor.draw.text import LazyLines, Line, Size, Span, line, shorten, styled, width
from tutor.draw.tree import fork
from tutor.families.logic.writing import formula_text
from tutor.study.view import Diagram

MAX_DRAWN = 120  # lines; a larger tableau is always an outline
MAX_GUIDES = 14
LEGEND = "✓ used  (n) from line n  ✗ closed"

# A line's target is its number. The row that ends a branch has the negated number of its leaf.


class _Run(NamedTuple):
    """Rows with no branching between them."""

    rows: list[int]
    parent: int
    last: bool


def _runs(tableau: Tableau) -> list[_Run]:
    """Each before those under it, left to right."""
    runs: list[_Run] = []
    stack = [(1, -1, True)]
    while stack:
        number, parent, last = stack.pop()
        rows = [number]
        while len(below := tableau.children.get(rows[-1], ())) == 1:
            rows += below
        if rows[-1] in tableau.closed or rows[-1] == tableau.complete:
            rows.append(-rows[-1])
        stack += [(child, len(runs), child == below[-1]) for child in reversed(below)]
        runs.append(_Run(rows, parent, last))
    return runs


def _row(
    tableau: Tableau, marks: Mapping[int, str], number: int, longest: int, sources: bool
) -> Line:
    if number < 0:
        pair = tableau.closed.get(-number)
        text, style = (f"✗ {','.join(map(str, pair))}", "bad") if pair else ("○ open", "good")
        return line(Span(text, marks.get(number, f"bold {style}"), number))
    formula, _, source = tableau.lines[number]
    written = shorten(formula_text(formula), longest)
    if style := marks.get(number, ""):
        written = [Span(span.text, style) for span in written]
    return line(
        Span(f"{number} ", "dim"),
        styled(written, "", number),
        Span(f" ({source})" if source and sources else "", "dim"),
        Span(" ✓" if tableau.is_ticked(number) else "", "good"),
    )


def _top_down(
    runs: list[_Run], draw: Callable[[int], Line], focus: int, size: Size
) -> Picture | None:
    blocks = [[draw(row) for row in run.rows] for run in runs]
    # Room is kept for the tick, so that ticking a line moves nothing.
    own = [
        max(width(row) - (2 if row[-1].text == " ✓" else 0) for row in block) + 2
        for block in blocks
    ]
    children: list[list[int]] = [[] for _ in runs]
    spans = [0] * len(runs)
    for n in reversed(range(len(runs))):
        spans[n] = max(own[n] + 1, sum(spans[child] for child in children[n]))
        if n:
            children[runs[n].parent].insert(0, n)
    if spans[0] - 1 > size.width:
        return None
    lefts, tops = [0] * len(runs), [0] * len(runs)
    for n, block in enumerate(blocks):
        left = lefts[n] + (spans[n] - sum(spans[child] for child in children[n])) // 2
        for child in children[n]:
            lefts[child], tops[child], left = left, tops[n] + len(block) + 1, left + spans[child]
    starts = [lefts[n] + (spans[n] - 1 - own[n]) // 2 for n in range(len(runs))]
    stems = [start + min(3, (own[n] - 2) // 2) for n, start in enumerate(starts)]
    canvas = Canvas(
        spans[0] - 1, max(top + len(block) for top, block in zip(tops, blocks, strict=True))
    )
    at = 0
    for n, block in enumerate(blocks):
        for y, (number, row) in enumerate(zip(runs[n].rows, block, strict=True), tops[n]):
            canvas.put(starts[n], y, row)
            at = y if number == focus else at
        if ends := [stems[child] for child in children[n]]:
            canvas.put(
                min(stems[n], ends[0]), tops[n] + len(block), Span(fork(stems[n], ends), "border")
            )
    margin = " " * ((size.width - canvas.width) // 2)
    return Picture([line(margin, row) for row in canvas.lines()], row=at)


def _outline(runs: list[_Run], draw: Callable[[int], Line], focus: int) -> Picture:
    rows = [(run, number) for run in runs for number in run.rows]

    def outlined(place: int) -> Line:
        run, number = rows[place]
        guides: list[str] = []
        while run.parent >= 0:
            starts = not guides and number == run.rows[0]
            guides.append(("└ " if run.last else "├ ") if starts else "  " if run.last else "│ ")
            run = runs[run.parent]
        cut = len(guides) > MAX_GUIDES
        lead = (
            f"⋮{len(guides):>{2 * MAX_GUIDES - 3}} {guides[0][0]} "
            if cut
            else "".join(guides[::-1])
        )
        return line(Span(lead, "border"), draw(number))

    at = next((place for place, (_, number) in enumerate(rows) if number == focus), 0)
    return Picture(LazyLines(len(rows), outlined), row=at)


def draw_tableau(tableau: Tableau, marks: Mapping[int, str], focus: int, size: Size) -> Picture:
    runs = _runs(tableau)

    def draw(number: int, sources: bool = True) -> Line:
        return _row(tableau, marks, number, max(size.width - 10, 30), sources)

    for row in (draw, partial(draw, sources=False)) if len(tableau.lines) <= MAX_DRAWN else ():
        if drawn := _top_down(runs, row, focus, size):
            return drawn
    return _outline(runs, draw, focus)


def tableau_pane(tableau: Tableau, marks: Mapping[int, str], focus: int) -> Pane:
    return Pane("Tableau", lambda size: draw_tableau(tableau, marks, focus, size), LEGEND)


def tableau_diagram(tableau: Tableau) -> Diagram:
    nodes = {str(n): f"{n}. {one.formula}" for n, one in tableau.lines.items()}
    for leaf, pair in tableau.closed.items():
        nodes[str(leaf)] += f"  ✗ {', '.join(map(str, pair))}"
    edges = [(str(one.parent), str(n)) for n, one in tableau.lines.items() if one.parent]
    return Diagram(nodes, edges, directed=False)
