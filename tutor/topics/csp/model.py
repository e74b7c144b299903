"""A written model, with its board and its words."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from typing import TYPE_CHECKING

from engine.csp.auto import is_wide
from engine.csp.problem import CSP
from puzzles.csp_pictures import Sketch
from tutor.draw.layout import Pane, Picture
from tutor.draw.text import Line, Size, Span, Text, line, shorten, styled, width
from tutor.families.csp.model import Model, Shown

if TYPE_CHECKING:
    from engine.csp.reasons import Explainer

LONGEST_LABEL = 48


class WrittenModel(Model):
    def __init__(self, csp: CSP, sketches: Sequence[Sketch] = ()) -> None:
        super().__init__(csp)
        self.sketches = sketches

    def relation(self, constraint: int, variables: Sequence[str]) -> Text:
        rule = self.csp.constraints[constraint]
        label = rule.label
        if len(label) > LONGEST_LABEL and " in {" in label:
            label = f"{label.partition(' in {')[0]} in {{…}}"
        return [styled(shorten(label, LONGEST_LABEL), "accent"), " must hold"]

    @cached_property
    def explainer(self) -> Explainer:
        from engine.csp.reasons import Explainer
        from engine.csp.wide_reasons import WideExplainer

        return (WideExplainer if is_wide(self.csp) else Explainer)(self.csp)

    def board(self, shown: Shown, room: Size) -> Pane:
        if self.sketches:
            from tutor.topics.csp.pictures import picture_pane

            return picture_pane(self, self.sketches, shown, room)
        wide = any(len(constraint.scope) > 2 for constraint in self.csp.constraints)
        title = "Constraint hypergraph" if wide else "Constraint graph"
        return Pane(title, partial(self._graph, shown), size=max(38, room.width * 9 // 20))

    def _graph(self, shown: Shown, size: Size) -> Picture:
        """The graph, over as many of the constraints as there is room for."""
        from tutor.families.csp.hypergraph import draw_hypergraph

        count = min(len(self.csp.constraints), size.height // 3)
        graph = draw_hypergraph(self, shown, Size(size.width, size.height - count - 1))
        if not graph.centred:
            return graph
        margin = " " * ((size.width - width(graph.lines[0])) // 2)
        spare = size.height - len(graph.lines) - 1
        listed = self._constraints(shown, min(spare, len(self.csp.constraints)), size.width)
        above: list[Line] = [[]] * ((spare - len(listed)) // 2)
        below: list[Line] = [[]] * (spare - len(listed) - len(above) + 1)
        return Picture([*above, *(line(margin, row) for row in graph.lines), *below, *listed])

    def _constraints(self, shown: Shown, count: int, length: int) -> list[Line]:
        from tutor.families.csp.hypergraph import box_name, constraint_target

        rules, active = self.csp.constraints, shown.constraint
        page = count - (1 < count < len(rules))
        first = (active or 0) // page * page if page > 0 else 0
        rows = []
        for number in range(first, min(len(rules), first + page)):
            mark = Span("▶" if number == active else " ", "warn")
            label = Span(
                rules[number].label,
                "bold warn" if number == active else "",
                constraint_target(number),
            )
            rows.append(shorten([mark, Span(f"{box_name(number)} ", "dim"), label], length))
        if page < count:
            rows += [[]] * (page - len(rows))
            rows.append(line(Span(f" … {len(rules):,} constraints in all", "dim")))
        return rows
