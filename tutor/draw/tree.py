"""Trees, as an indented outline or from the top down."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from tutor.draw.canvas import Canvas
from tutor.draw.layout import Picture
from tutor.draw.text import LazyLines, Line, Size, Span, Text, line, width

MAX_DRAWN = 150  # nodes; a larger tree is always an outline


class Branch(NamedTuple):
    """A node of a tree to draw, with all that hangs from it."""

    label: Text
    children: Sequence[Branch] = ()
    current: bool = False  # kept in view


class _Row(NamedTuple):
    branch: Branch
    parent: int
    depth: int
    last: bool


def draw_tree(root: Branch, size: Size) -> Picture:
    """From the top down where that fits, else as an outline."""
    return top_down(root, size) or outline(root, size)


def _rows(root: Branch) -> list[_Row]:
    rows: list[_Row] = []
    stack = [_Row(root, -1, 0, True)]
    while stack:
        rows.append(row := stack.pop())
        for number, child in enumerate(reversed(row.branch.children)):
            stack.append(_Row(child, len(rows) - 1, row.depth + 1, number == 0))
    return rows


def outline(root: Branch, size: Size) -> Picture:
    """A node a line. Around a deep current node, the outer levels of indentation are cut off."""
    rows = _rows(root)
    current = next((n for n, row in enumerate(rows) if row.branch.current), 0)
    levels = max(2, size.width // 6)
    cut = max(
        0,
        (rows[current].depth - levels + levels // 2) // (levels // 2) * (levels // 2) - levels // 2,
    )

    def draw(number: int) -> Line:
        row = ancestor = rows[number]
        guides = ["└ " if row.last else "├ "] if row.depth > cut else []
        while ancestor.depth > cut + 1:
            ancestor = rows[ancestor.parent]
            guides.append("  " if ancestor.last else "│ ")
        return line(
            Span(("⋮ " if cut else "") + "".join(reversed(guides)), "border"), row.branch.label
        )

    return Picture(LazyLines(len(rows), draw), row=current)


def top_down(root: Branch, size: Size, *, upside_down: bool = False) -> Picture | None:
    """None if it does not fit. Upside down, the root is last, as in a proof."""
    rows = _rows(root)
    height = 2 * max(row.depth for row in rows) + 1
    if len(rows) > MAX_DRAWN or height > size.height:
        return None
    children: list[list[int]] = [[] for _ in rows]
    spans = [0] * len(rows)  # the columns that each subtree needs, with a gap
    for n in reversed(range(len(rows))):
        spans[n] = max(width(rows[n].branch.label) + 2, sum(spans[c] for c in children[n]))
        if n:
            children[rows[n].parent].insert(0, n)
    if spans[0] - 2 > size.width:
        return None
    lefts = [-1] * len(rows)
    for n in range(len(rows)):
        left = lefts[n] + (spans[n] - sum(spans[child] for child in children[n])) // 2
        for child in children[n]:
            lefts[child], left = left, left + spans[child]
    centres = [left + span // 2 for left, span in zip(lefts, spans, strict=True)]
    canvas = Canvas(spans[0] - 2, height)
    flip = str.maketrans("┌┐└┘┬┴", "└┘┌┐┴┬") if upside_down else {}
    for n, row in enumerate(rows):
        y = height - 1 - 2 * row.depth if upside_down else 2 * row.depth
        canvas.put(centres[n] - width(row.branch.label) // 2, y, row.branch.label)
        if ends := [centres[child] for child in children[n]]:
            joint = fork(centres[n], ends).translate(flip)
            canvas.put(
                min(centres[n], ends[0]), y + (-1 if upside_down else 1), Span(joint, "border")
            )
    return Picture(canvas.lines(), centred=True)


def fork(parent: int, children: list[int]) -> str:
    """The line of box-drawing characters that joins a parent's column to its children's."""
    first, last = min(parent, children[0]), max(parent, children[-1])
    if first == last:
        return "│"
    joints = ("─┬┴┼", " ┌└├", " ┐┘┤")
    return "".join(
        joints[(x == first) + (2 if x == last else 0)][(x in children) + (2 if x == parent else 0)]
        for x in range(first, last + 1)
    )
