"""The tree of splits, and the bound beside the best solution."""

from __future__ import annotations

from collections.abc import Sequence

from engine.csp.consistency import events
from engine.csp.events import WipedOut
from engine.csp.problem import Assignment, Value, Worth
from engine.events import Event
from tutor.draw.layout import Pane
from tutor.draw.text import Line, Size, Span, Text, join, line, plain, shorten, styled
from tutor.draw.tree import Branch, draw_tree
from tutor.families.csp.consistency.wording import is_run, span_text
from tutor.families.csp.model import Model
from tutor.families.csp.panes import ranges
from tutor.families.csp.splitting.state import History, SplitNode

UNFOLDED = 9  # a larger finished subtree is one line


def part_text(model: Model, variable: str, values: Sequence[Value]) -> str:
    if isinstance(values[0], int):
        runs = span_text(values) if is_run(values) else plain(shorten(ranges(model, values), 16))
        return f"{variable}={runs.replace(' ', ',')}"
    chips = [model.chip(value).text for value in values[:3]]
    return f"{variable}={'/'.join(chips)}{'…' if len(values) > 3 else ''}"


def _mark(end: Event | None) -> Text:
    match end:
        case WipedOut(variable):
            return [Span(" ✗", "bad"), Span(f"{variable}:∅", "dim")]
        case events.Cut(bound):
            return Span(f" cut {bound}", "note")
        case events.Improved(value):
            return Span(f" ★{value}", "good")
    return Span(" ✓" if end else "", "good")


def _finished(model: Model, part: SplitNode) -> Branch:
    folded = part.size > UNFOLDED
    label: list[Text] = [Span(part_text(model, part.variable, part.values), "dim"), _mark(part.end)]
    if folded:
        label += [
            Span(" ✓", "good") if part.solutions else Span(" ✗", "bad"),
            Span(f" +{part.size - 1:,}", "dim"),
        ]
    children = [] if folded else [_finished(model, child) for child in part.children]
    return Branch(styled(label, "", ("part", part.number)), children)


def split_tree(model: Model, state: History, levels: int | None = None) -> Branch:
    """The open path, with the parts that are finished or still wait, for the deepest `levels`."""
    forks = state.forks[-levels:] if levels else state.forks
    below: list[Branch] = []
    for fork in reversed(forks):
        text = part_text(model, fork.variable, fork.current)
        label: Text = (
            Span(text, "bold") if below else [Span(text, "bold underline"), _mark(state.end)]
        )
        here = Branch(label, below, not below)
        waiting = Branch(Span(part_text(model, fork.variable, fork.second), "dim"))
        below = [_finished(model, fork.done), here] if fork.done else [here, waiting]
    return Branch(Span("…" if len(forks) < len(state.forks) else "start", "dim"), below, not below)


def tree_pane(model: Model, state: History) -> Pane:
    return Pane("Splits", lambda size: draw_tree(split_tree(model, state, size.height + 40), size))


def objective_pane(
    model: Model,
    bound: Worth | None,
    values: Sequence[Worth],
    best: Assignment,
    hidden: bool = False,
) -> Pane:
    """`values` are those of the last few improvements. A hidden bound is the student's to find."""
    objective = model.csp.objective
    assert objective is not None

    def draw(size: Size) -> list[Line]:
        sign = "≤" if objective.maximize else "≥"
        trail = [Span(f"{value} → ", "dim") for value in values[-3:-1]]
        record: Text = (
            [trail, Span(str(values[-1]), "bold good")] if values else Span("none yet", "dim")
        )
        limit = Span(
            "?"
            if hidden
            else "none"
            if bound is None or abs(bound) == float("inf")
            else f"{sign} {bound}",
            "bold warn",
        )
        pairs = join(
            " ", (f"{x}={model.chip(value).text}" for x, value in list(best.items())[: size.width])
        )
        rows: list[Text] = [
            [Span("bound ", "dim"), limit, Span("   best ", "dim"), record],
            styled(pairs, "dim"),
        ]
        return [shorten(line(row), size.width) for row in rows]

    return Pane(
        "Objective",
        draw,
        f"{'maximise' if objective.maximize else 'minimise'} {objective.label}",
        4,
    )
