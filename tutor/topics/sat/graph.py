"""The implication graph, as many of its latest levels as fit, drawn from left to right."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from statistics import fmean

from engine.sat.trail import Trail
from tutor.draw.canvas import Canvas
from tutor.draw.layout import Pane, Picture
from tutor.draw.text import LazyLines, Size, Span, Text, join, pad, width, wrap
from tutor.study.view import Diagram
from tutor.topics.sat.trail import entry_text
from tutor.topics.sat.words import Words, clause_target

CONFLICT = 0  # the node that a false clause's literals lead to
MAX_DRAWN = 16  # nodes or arrows; more are a tangle, and read better as a list
NARROWEST_GAP, WIDEST_GAP = 3, 10
Causes = dict[int, list[int]]  # for each literal drawn, in the order of the trail
Slot = tuple[int, int]  # a literal and a column; past its own column, it is an edge passing through


def implications(trail: Trail, conflict: int | None, start: int) -> Causes:
    """Of the trail from `start` on."""
    causes = {literal: trail.causes(literal) for literal in trail.trail[start:]}
    if conflict is not None:
        causes[CONFLICT] = [-literal for literal in trail.clause(conflict)]
    return causes


def leading_to_last(causes: Causes) -> Causes:
    """The part of an implication graph from which its last node can be reached."""
    needed = set(list(causes)[-1:])
    for literal in reversed(causes):
        if literal in needed:
            needed.update(causes[literal])
    return {literal: before for literal, before in causes.items() if literal in needed}


class ImplicationGraph:
    """Draws which literals forced which, up to any conflict."""

    def __init__(
        self, words: Words, trail: Trail, conflict: int | None, lit: Mapping[int, str]
    ) -> None:
        self.words, self.trail, self.conflict, self.lit = words, trail, conflict, lit

    def pane(self) -> Pane:
        return Pane("Implication graph", self._draw, "literal@level, [decision]")

    def diagram(self) -> Diagram:
        causes = implications(self.trail, self.conflict, self._starts()[0])
        edges = [(cause, literal) for literal, before in causes.items() for cause in before]
        nodes = {str(x): self._label(x).text for x in [*causes, *(cause for cause, _ in edges)]}
        return Diagram(nodes, [(str(a), str(b)) for a, b in edges])

    def _starts(self) -> list[int]:
        """Where on the trail a drawing might begin. The last is the current level's start."""
        *earlier, current = dict.fromkeys([0, *self.trail.starts[-MAX_DRAWN:]])
        return [*(n for n in earlier if len(self.trail.trail) - n <= MAX_DRAWN), current]

    def _label(self, literal: int) -> Span:
        if literal == CONFLICT and self.conflict is not None:
            return Span(
                f"✗{self.words.label(self.conflict)}", "clash", clause_target(self.conflict)
            )
        entry = self.trail.entry(literal)
        earlier = "dim" if entry.level < self.trail.level else ""
        return entry_text(self.words, entry, self.lit.get(literal, earlier), f"@{entry.level}")

    def _draw(self, size: Size) -> Picture:
        *wider, causes = (implications(self.trail, self.conflict, n) for n in self._starts())
        if not causes:
            text = "Each forced literal will appear here, with an arrow from those that forced it."
            return Picture(wrap(Span(text, "dim"), size.width))
        cone = leading_to_last(causes)
        drawings = (self._layered(part, size) for part in [*wider, causes, cone])
        return next(filter(None, drawings), None) or self._list(causes, cone)

    def _list(self, causes: Causes, cone: Causes) -> Picture:
        """For a graph that does not fit: a node a line."""
        nodes = list(causes if self.conflict is None else cone)
        margin = max(width(self._label(x)) for x in nodes[-2 * MAX_DRAWN :])

        def row(index: int) -> Text:
            literal = nodes[index]
            before = [self._label(x)._replace(target=None) for x in causes[literal][:12]]
            label = self._label(literal)
            start = pad(label, max(margin, width(label)))
            return [start, Span(" ← " if before else "", "dim"), join(" ", before)]

        lit = (n for n, literal in enumerate(nodes) if self.lit.get(literal) in ("focus", "done"))
        return Picture(LazyLines(len(nodes), row), row=next(lit, len(nodes) - 1))

    def _layered(self, causes: Causes, size: Size) -> Picture | None:
        if len(causes) > MAX_DRAWN or sum(map(len, causes.values())) > MAX_DRAWN:
            return None
        home = _columns(causes)
        columns, edges = _slots(causes, home)
        tallest = max(map(len, columns))
        widths = [max(width(self._label(x)) for x, c in slots if home[x] == c) for slots in columns]
        gap = min(WIDEST_GAP, (size.width - sum(widths)) // max(1, len(columns) - 1))
        if tallest > size.height or gap < NARROWEST_GAP:
            return None
        pitch = min(3, (size.height - 1) // max(1, tallest - 1))
        canvas = Canvas(sum(widths) + gap * (len(widths) - 1), pitch * (tallest - 1) + 1)
        lefts = [sum(widths[:column]) + gap * column for column in range(len(widths))]
        rows = {slot: pitch * place for slots in columns for place, slot in enumerate(slots)}
        if len(columns) > 1 and len(columns[-1]) == 1:
            (last,) = columns[-1]
            rows[last] = int(fmean(rows[start] for start, end in edges if end == last))
        for start, end in sorted(edges, key=lambda edge: self._into(edge[1], home)):
            (literal, column), y = start, rows[start] + 0.5
            style = "warn" if self._into(end, home) else "dim"
            right = lefts[column] + widths[column]
            own = width(self._label(literal)) if home[literal] == column else -1
            canvas.segment((lefts[column] + own, y), (right, y), style)
            canvas.segment((right, y), (lefts[column + 1] - 1, rows[end] + 0.5), style)
        for (literal, column), row in rows.items():
            if home[literal] == column:
                canvas.put(lefts[column], row, self._label(literal))
                if causes.get(literal):
                    canvas.put(lefts[column] - 1, row, Span("▸", "dim"))
        return Picture(canvas.lines(), centred=True)

    def _into(self, slot: Slot, home: Mapping[int, int]) -> bool:
        """Whether an edge that ends here ends at the literal in focus."""
        return home[slot[0]] == slot[1] and self.lit.get(slot[0]) == "focus"


def _columns(causes: Causes) -> dict[int, int]:
    """A literal stands right of its causes; one from an earlier level, just before it is used."""
    home: dict[int, int] = {}
    for literal, before in causes.items():
        home[literal] = max((home.get(cause, 0) + 1 for cause in before), default=0)
    for literal, before in causes.items():
        for cause in before:
            if cause not in causes:
                home[cause] = min(home.get(cause, len(causes)), home[literal] - 1)
    return home


def _slots(
    causes: Causes, home: Mapping[int, int]
) -> tuple[list[list[Slot]], list[tuple[Slot, Slot]]]:
    """A long edge gets a row in each column it crosses, so that it never runs behind a label."""
    edges: dict[tuple[Slot, Slot], None] = {}
    for literal, before in causes.items():
        for cause in before:
            route = [(cause, column) for column in range(home[cause], home[literal])]
            edges.update(dict.fromkeys(pairwise([*route, (literal, home[literal])])))
    columns: list[list[Slot]] = [[] for _ in range(max(home.values()) + 1)]
    for slot in dict.fromkeys([*home.items(), *(start for start, _ in edges)]):
        columns[slot[1]].append(slot)
    place = {slot: (n + 0.5) / len(slots) for slots in columns for n, slot in enumerate(slots)}
    for side in (0, 1, 0):  # fewer edges cross when a slot is level with its neighbours
        for slots in columns[::-1] if side else columns:
            for slot in slots:
                near = [place[edge[side]] for edge in edges if edge[1 - side] == slot]
                place[slot] = fmean(near) if near else place[slot]
            slots.sort(key=place.__getitem__)
            place.update({slot: (n + 0.5) / len(slots) for n, slot in enumerate(slots)})
    return columns, list(edges)
