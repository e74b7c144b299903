"""A written model, with its board and its words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from engine.csp.auto import is_wide
from engine.csp.consistency.domains import numbered_parts
from engine.csp.problem import CSP, combinations_of
from puzzles.csp.labels import parted
from puzzles.csp.pictures import Sketch
from tutor.draw.layout import Pane, Picture
from tutor.draw.text import LazyLines, Line, Size, Span, Text, line, shorten, styled, width, wrap
from tutor.families.csp.model import Model, Shown

if TYPE_CHECKING:
    from engine.csp.reasons import Explainer

LONGEST_LABEL = 48
QUICK_TO_ENCODE = 50_000  # combinations


class WrittenModel(Model):
    """A CSP from the modelling language, with any pictures that it asks for."""

    def __init__(self, csp: CSP, sketches: Sequence[Sketch] = (), text: str = "") -> None:
        super().__init__(csp)
        self.sketches, self.text = sketches, text
        self.fills_page = any(sketch.arguments for sketch in sketches)

    def relation(self, constraint: int, variables: Sequence[str]) -> Text:
        rule = self.csp.constraints[constraint]
        label, origin = parted(rule.label)
        if len(label) > LONGEST_LABEL and " in {" in label:
            label = f"{label.partition(' in {')[0]} in {{…}}"
        if len(label) > LONGEST_LABEL and origin:
            label = "the constraint"  # its line and indices say more than half of its text would
        return [styled(shorten(label, LONGEST_LABEL), "accent"), Span(origin, "dim"), " must hold"]

    @cached_property
    def explainer(self) -> Explainer:
        from engine.csp.reasons import Explainer
        from engine.csp.wide_reasons import WideExplainer

        parts = numbered_parts(self.csp)
        large = (
            sum(combinations_of(self.csp.domains, part.scope) for _, part in parts)
            > QUICK_TO_ENCODE
        )
        return (WideExplainer if large or is_wide(self.csp) else Explainer)(self.csp)

    def board(self, shown: Shown, room: Size) -> Pane:
        from tutor.families.csp.references import constraints_pane, neighbours_pane

        behind = [constraints_pane(self, shown), neighbours_pane(self, shown)]
        if self.sketches:
            from tutor.topics.csp.pictures import picture_pane

            return replace(picture_pane(self, self.sketches, shown, room), behind=behind)
        wide = any(len(constraint.scope) > 2 for constraint in self.csp.constraints)
        title = "Constraint hypergraph" if wide else "Constraint graph"
        size = max(38, room.width * 9 // 20)
        return Pane(title, partial(self._graph, shown), size=size, behind=behind)

    def is_worth_printing(self, board: Sequence[Line]) -> bool:
        """A graph too dense to draw is only a list of neighbours."""
        return bool(self.sketches) or not isinstance(board, LazyLines)

    def _graph(self, shown: Shown, size: Size) -> Picture:
        """The graph, over as many of the constraints as there is room for."""
        from tutor.families.csp.hypergraph import draw_hypergraph

        rows = self._constraints(shown, size.height // 3, size.width)
        graph = draw_hypergraph(self, shown, Size(size.width, size.height - len(rows) - 1))
        if not graph.centred:
            return graph
        margin = " " * ((size.width - width(graph.lines[0])) // 2)
        spare = size.height - len(graph.lines) - 1
        listed = self._constraints(shown, spare, size.width)
        above: list[Line] = [[]] * ((spare - len(listed)) // 2)
        below: list[Line] = [[]] * (spare - len(listed) - len(above) + 1)
        return Picture([*above, *(line(margin, row) for row in graph.lines), *below, *listed])

    def _constraints(self, shown: Shown, count: int, length: int) -> list[Line]:
        from tutor.families.csp.references import constraint_entry

        rules, active = self.csp.constraints, shown.constraint
        entry = partial(constraint_entry, self, shown)
        if len(rules) <= count:
            whole = [row for n in range(len(rules)) for row in wrap(entry(n), length, 5)]
            return (
                whole
                if len(whole) <= count
                else [shorten(entry(n), length) for n in range(len(rules))]
            )
        if count < 2:
            return []
        page = count - 1
        first = (active or 0) // page * page
        rows = [
            shorten(entry(n), length) if n < len(rules) else [] for n in range(first, first + page)
        ]
        return [*rows, line(Span(f" … {len(rules):,} constraints in all", "dim"))]
