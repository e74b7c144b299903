"""The domain table, the queue, the scores, the conflict sets and the search tree."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby, islice

from engine.csp import events
from engine.csp.events import ArcId
from engine.csp.heuristics import RANKS
from engine.csp.problem import Value
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.table import bar, table
from tutor.draw.text import (
    LazyLines,
    Line,
    Size,
    Span,
    Text,
    flow,
    join,
    line,
    pad,
    styled,
    width,
    wrap,
)
from tutor.draw.tree import Branch, draw_tree
from tutor.families.csp.model import Model, Shown, variable_target
from tutor.families.csp.state import SearchNode, SearchState, Standing
from tutor.families.csp.wording import arc_text, conflict_set

TABULATED = 15  # variables, beyond which domains are listed and not put in a table
LISTED = 12  # a larger domain is shown as ranges
SHOWN_ARCS = 200
UNFOLDED = 14  # a larger finished subtree is one line
NARROWEST = 30


def arrange(board: Pane, room: Size, main: Sequence[Pane], tabs: Sequence[Pane] = ()) -> Layout:
    """The board, with `main` over the tabs beside it. By a wide board, all are tabs.

    Where one pane would have the side to itself, what is behind the board comes out under it.
    """
    if room.width - (board.size or 0) < NARROWEST:
        return (
            Tabs([board, *main, *tabs])
            if room.height < 26
            else above(board.sized(room.height - 8), Tabs([*main, *tabs]))
        )
    if len(main) == 1 and not tabs:
        board, tabs = replace(board, behind=board.behind[1:]), board.behind[:1]
    return beside(board, above(*main, *([Tabs(tabs)] if tabs else [])))


def domain_text(model: Model, variable: str, left: Sequence[Value], shown: Shown) -> Line:
    """Each value in its place: a dot if it is gone, and struck if this step removed it."""
    full = model.csp.domains[variable]
    if len(full) > LISTED:
        return styled(ranges(model, left), "", variable_target(variable))
    chips = [model.chip(value) for value in full]
    cells: list[Text] = []
    for value, chip in zip(full, chips, strict=True):
        if (variable, value) in shown.struck:
            chip = Span("×".center(width(chip)), "bold focus")
        elif value not in left:
            chip = Span("·".center(width(chip)), "dim")
        cells.append(chip._replace(target=("value", variable, value)))
    return join("" if all(width(chip) == 1 and chip.style for chip in chips) else " ", cells)


def ranges(model: Model, values: Sequence[Value]) -> Line:
    """Values in short, with each run of numbers written as `1..9`."""
    if isinstance(values, range) and len(values) > 2:
        return line(f"{values[0]}..{values[-1]}")
    parts: list[Text] = []
    for _, group in groupby(
        enumerate(values), lambda p: p[1] - p[0] if isinstance(p[1], int) else p
    ):
        run = [value for _, value in group]
        parts += [f"{run[0]}..{run[-1]}"] if len(run) > 2 else map(model.chip, run)
    return join(" ", parts) or line(Span("none", "bad"))


def domains_pane(model: Model, shown: Shown, history: SearchState | None = None) -> Pane:
    """With a history, and room for it, a row for each assignment as in the book."""

    def draw(size: Size) -> Picture:
        rows = (
            _history(model, shown, history)
            if history and len(model.csp.domains) <= TABULATED
            else []
        )
        if rows and width(rows[0]) <= size.width:
            return Picture(rows, row=len(rows) + size.height, header=1)
        return _domain_list(model, shown, size)

    return Pane("Domains", draw)


def _history(model: Model, shown: Shown, state: SearchState) -> list[Line]:
    variables, steps = model.csp.variables, list(state.assignment.items())
    rows: list[list[Text]] = [["", *(Span(x, f"bold {shown.style(x)}") for x in variables)]]
    for depth in range(len(steps) + 1):
        made, now = dict(steps[:depth]), depth == len(steps)
        label = (
            [steps[depth - 1][0], "=", model.chip(steps[depth - 1][1]).text] if depth else "start"
        )
        row: list[Text] = [styled(label, "bold" if now else "dim")]
        for x in variables:
            gone = {v for r in state.removals.get(x, ()) if r.depth <= depth for v in r.values}
            left = [value for value in model.csp.domains[x] if value not in gone]
            cell = domain_text(model, x, left, shown if now else Shown({}))
            if x in made:
                cell = line("[", model.chip(made[x])._replace(target=("value", x, made[x])), "]")
            row.append(cell if now else [Span(span.text, "dim") for span in cell])
        rows.append(row)
    rows[0][0] = " " * (max(map(width, variables)) + 2)  # so that the columns never move
    return table(rows, gap=1)


def _domain_list(model: Model, shown: Shown, size: Size) -> Picture:
    variables, candidates = model.csp.variables, shown.candidates or model.csp.domains.__getitem__
    names = min(max(map(len, variables)), 16)
    distinct = {tuple(full[: LISTED + 1]): x for x, full in model.csp.domains.items()}
    values = max(
        16 if len(full) > LISTED else width(domain_text(model, x, full, Shown({})))
        for full, x in islice(distinct.items(), 40)
    )
    columns = max(1, (size.width + 2) // (names + values + 3))
    rows = -(-len(variables) // columns)
    length = (size.width + 2) // columns - 2

    def cell(variable: str) -> Text:
        name = Span(variable, f"bold {shown.style(variable)}", variable_target(variable))
        left = (
            [shown.assignment[variable]] if variable in shown.assignment else candidates(variable)
        )
        text: Text = [pad(name, names), " ", domain_text(model, variable, left, shown)]
        return pad(text, length) if columns > 1 else text

    def draw(row: int) -> Text:
        return join("  ", map(cell, variables[row * columns : (row + 1) * columns]))

    current = next(iter((*shown.focus, *shown.clashes)), None)
    return Picture(LazyLines(rows, draw), row=variables.index(current) // columns if current else 0)


def queue_pane(model: Model, queue: Collection[ArcId], fresh: Collection[ArcId] = ()) -> Pane:
    def draw(size: Size) -> list[Line]:
        arcs = [
            Span(arc_text(model, arc), "bold warn underline" if arc in fresh else "", ("arc", arc))
            for arc in islice(queue, SHOWN_ARCS)
        ]
        more = [Span("…", "dim")] if len(queue) > SHOWN_ARCS else []
        return flow([*arcs, *more], size.width) or [line(Span("empty", "dim"))]

    return Pane("Queue", draw, f"{len(queue):,} waiting" if queue else "")


def scores_pane(model: Model, event: events.Selected | events.Ordered) -> Pane:
    rows: list[list[Text]]
    if isinstance(event, events.Ordered):
        header = [model.value_noun, "rules out", ""]
        most = event.scores[-1][1]
        rows = [
            [model.value(value), str(cost), bar(cost, most, 12)] for value, cost in event.scores
        ]
    else:
        rank = RANKS[event.heuristic]
        header = [model.noun, f"{model.value_noun}s left", "degree", ""]
        rows = [
            [
                Span(score.variable, "focus" if score.variable == event.variable else ""),
                Span(str(score.remaining), "bold" if "mrv" in event.heuristic else "dim"),
                Span(str(score.degree), "bold" if "degree" in event.heuristic else "dim"),
                Span("best" if rank(score) == rank(event.scores[0]) else "", "good"),
            ]
            for score in event.scores
        ]
    return Pane("Scores", lambda size: Picture(table(rows, header, "<>>"), header=1))


def conflicts_pane(model: Model, state: SearchState, trying: str | None) -> Pane:
    def draw(size: Size) -> Picture:
        labels = [_label(model, *binding) for binding in state.assignment.items()]
        if trying is not None and trying not in state.assignment:
            labels.append(line(Span(f"{trying}=?", "focus")))
        sets = [conflict_set(level.conflicts) for level in state.levels]
        rows = table(list(zip(labels, sets, strict=False)))
        for nogood in state.nogoods:
            pairs = join(" ", (_label(model, *binding) for binding in nogood))
            rows += wrap([Span("no-good ", "note"), pairs], size.width, 2)
        return Picture(rows or [line(Span("none yet", "dim"))], row=len(labels) - 1)

    return Pane("Conflict sets", draw)


def tree_pane(model: Model, state: SearchState) -> Pane:
    return Pane("Tree", lambda size: draw_tree(search_tree(model, state, size.height + 60), size))


def search_tree(model: Model, state: SearchState, levels: int | None = None) -> Branch:
    """The open path and the finished branches beside it, for at most the deepest `levels`."""
    steps = list(state.assignment.items())
    top = 0 if levels is None else max(0, len(steps) - levels)
    below: list[Branch] = []
    for depth in range(len(steps), top - 1, -1):
        children = [*(_finished(model, node) for node in state.levels[depth].finished), *below]
        newest = depth == len(steps)
        if newest and children:
            children[-1] = children[-1]._replace(current=True)
        label = line(Span("…" if top else "start", "dim"))
        if depth > top:
            label = styled(_label(model, *steps[depth - 1]), "bold underline" if newest else "bold")
        below = [Branch(label, children, newest and not children)]
    return below[0]


def _finished(model: Model, node: SearchNode) -> Branch:
    mark = (
        Span("✓", "good") if node.solutions else Span("✗", "bad") if node.end else Span("↑", "note")
    )
    folded = node.size > UNFOLDED or (node.size > 1 and not node.children)
    note = f" +{node.size - 1:,}" if folded else ""
    note += f" {node.end.variable}:∅" if isinstance(node.end, Standing) else ""
    label = [Span(f"{node.variable}={model.chip(node.value).text}", "dim"), mark, Span(note, "dim")]
    children = [] if folded else [_finished(model, child) for child in node.children]
    return Branch(styled(label, "", ("node", node.number)), children)


def _label(model: Model, variable: str, value: Value) -> Line:
    return line(variable, "=", model.chip(value))
