"""Any CSP as its constraint graph, with a box for each constraint on three or more variables."""

from __future__ import annotations

from collections.abc import Collection
from itertools import combinations, islice

from engine.csp.problem import CSP
from tutor.draw.graph import draw_graph
from tutor.draw.layout import Picture
from tutor.draw.text import Size, Span, Target, Text, cells, pad, plain, shorten, styled, width
from tutor.families.csp.model import Model, Shown, variable_target

LONGEST_NAME = 12


def constraint_target(position: int) -> Target:
    return ("constraint", position)


def box_name(position: int) -> str:
    return f"[{position + 1}]"


def hyperedges(csp: CSP, skip: Collection[int] = ()) -> tuple[list[str], list[tuple[str, str]]]:
    """The boxes, numbered as their constraints are, and the edges."""
    boxes: list[str] = []
    edges: dict[frozenset[str], tuple[str, str]] = {}
    for position, constraint in enumerate(csp.constraints):
        if position not in skip:
            if len(constraint.scope) > 2:
                boxes.append(box_name(position))
            for edge in _edges(csp, position):
                edges.setdefault(frozenset(edge), edge)
    return boxes, list(edges.values())


def _edges(csp: CSP, position: int) -> list[tuple[str, str]]:
    scope = csp.constraints[position].scope
    if len(scope) > 2:
        return [(box_name(position), variable) for variable in scope]
    return list(combinations(scope, 2))


def draw_hypergraph(model: Model, shown: Shown, size: Size, skip: Collection[int] = ()) -> Picture:
    """The constraints in `skip` are left out."""
    csp = model.csp
    boxes, edges = hyperedges(csp, skip)
    names = min(LONGEST_NAME, max(map(cells, csp.variables)))
    ends = (v for values in islice(csp.domains.values(), 50) for v in (*values[:12], *values[-1:]))
    full = names + 1 + max((width(model.chip(value)) for value in ends), default=1)
    labels: dict[str, Text] = {}
    for variable in csp.variables:
        text, style = plain(shorten(variable, names)), "reverse"
        if variable in shown.assignment:
            text, style = f"{text}={model.chip(shown.assignment[variable]).text}", "done"
        elif variable in shown.clashes:
            text += "✗"
        look = f"bold {shown.style(variable) or style}"
        labels[variable] = styled(pad(text, full, "centre"), look, variable_target(variable))
    active = None if shown.constraint is None else box_name(shown.constraint)
    for box in boxes:
        style = "bold warn underline" if box == active else "accent"
        labels[box] = Span(box, style, constraint_target(int(box[1:-1]) - 1))
    changed = [*shown.focus, *shown.clashes]
    lit = [(a, b) for a in changed for b in shown.causes]
    if shown.constraint is not None:
        lit = _edges(csp, shown.constraint)
    return draw_graph(
        labels, edges, size, dict.fromkeys(lit, "bad" if shown.clashes else "warn"), changed
    )
