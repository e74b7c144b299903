"""Bounds as bars, AC-4's counters, PC-2's tables of pairs, and an alldiff's matching."""

from __future__ import annotations

from collections.abc import Sequence

from engine.csp.consistency import events
from engine.csp.consistency.domains import is_numeric
from engine.csp.intervals import extent
from engine.csp.problem import Value
from engine.events import Event
from tutor.draw.layout import Pane, Picture
from tutor.draw.table import side_by_side, table
from tutor.draw.text import LazyLines, Line, Size, Span, Text, cells, flow, line, pad, styled, width
from tutor.families.csp.consistency.state import Narrowing
from tutor.families.csp.consistency.wording import span_text
from tutor.families.csp.model import Model, Shown, variable_target
from tutor.families.csp.panes import LISTED, domain_text, domains_pane
from tutor.families.csp.wording import arc_text

MOST_COLUMNS = 40


def values_pane(model: Model, state: Narrowing, shown: Shown) -> Pane:
    """Bars for a few wide domains; otherwise each value in its place."""
    domains = model.csp.domains
    wide = any(len(values) > LISTED and is_numeric(values) for values in domains.values())
    return (
        bounds_pane(model, state, shown)
        if wide and len(domains) <= 6
        else domains_pane(model, shown)
    )


def bounds_pane(model: Model, state: Narrowing, shown: Shown) -> Pane:
    full, variables = model.csp.domains, model.csp.variables
    ends = [int(end) for d in full.values() if d and is_numeric(d) for end in extent(d)]
    least, most = min(ends, default=0), max(ends, default=0)
    names, digits = (
        min(12, max(map(cells, variables))),
        2 * max(len(str(least)), len(str(most))) + 2,
    )

    def draw(size: Size) -> Picture:
        length = min(max(4, size.width - names - digits - 2), 3 * (most - least + 1))

        def covered(values: Sequence[Value]) -> range:
            if not values:
                return range(0)
            start, stop = (
                (int(v) - least + n) * length // (most - least + 1)
                for n, v in enumerate(extent(values))
            )
            return range(start, max(stop, start + 1))

        def row(number: int) -> Text:
            variable = variables[number]
            left, target = state.domains[variable], variable_target(variable)
            name = pad(Span(variable, f"bold {shown.style(variable)}", target), names)
            if not is_numeric(full[variable]):
                return [name, " ", domain_text(model, variable, left, shown)]
            lit = variable in shown.focus and variable in state.changes
            layers = [
                (covered(left), Span("■", "accent")),
                (covered(state.last(variable).before if lit else ()), Span("×", "bold warn")),
                (covered(full[variable]), Span("·", "dim")),
            ]
            bar = [next((mark for span, mark in layers if n in span), " ") for n in range(length)]
            return [
                name,
                " ",
                pad(span_text(left) if left else Span("none", "bad"), digits, "right"),
                " ",
                bar,
            ]

        current = next(iter((*shown.focus, *shown.clashes)), variables[0])
        return Picture(LazyLines(len(variables), row), row=variables.index(current))

    return Pane("Bounds", draw, "■ left  × just removed")


def counters_pane(model: Model, state: Narrowing, event: Event | None) -> Pane:
    arcs = list(state.supports)
    lit = (
        {(arc, v) for arc, v, _ in event.counters} if isinstance(event, events.Withdrawn) else set()
    )
    active = (
        [event.arc]
        if isinstance(event, events.Counted)
        else [arc for arc in arcs if any(a == arc for a, _ in lit)]
    )
    if isinstance(event, events.Removed):
        active = [a for a in arcs if a == (event.variable, event.others, event.constraint)]
        lit = {(arc, value) for arc in active for value in event.values}

    def draw(size: Size) -> Picture:
        if not arcs:
            return Picture([line(Span("nothing counted yet", "dim"))])
        at = arcs.index(active[0]) if active else 0
        first = at // 60 * 60
        page = arcs[first : first + 60]
        every = dict.fromkeys(
            v for arc in page for v in model.csp.domains[arc.variable][:MOST_COLUMNS]
        )
        values = sorted(every, key=lambda v: (isinstance(v, str), isinstance(v, str) or v))
        rows: list[list[Text]] = [["", *(styled(model.chip(value), "bold") for value in values)]]
        for arc in page:
            row: list[Text] = [Span(arc_text(model, arc), "bold" if arc in active else "dim")]
            for value in values:
                count, live = state.supports[arc].get(value), value in state.domains[arc.variable]
                style = (
                    "focus"
                    if (arc, value) in lit
                    else "dim"
                    if not live
                    else ""
                    if count
                    else "bad"
                )
                text = "" if count is None else str(count) if live or (arc, value) in lit else "·"
                row.append(Span(text, style, ("value", arc.variable, value)))
            rows.append(row)
        return Picture(
            table(rows, align="<" + ">" * len(values), gap=1), row=at - first + 1, header=1
        )

    return Pane("Supports", draw, f"{len(state.pending):,} to withdraw" if state.pending else "")


def pairs_pane(model: Model, state: Narrowing, event: Event | None) -> Pane:
    shown: list[tuple[str, str]] = list(state.relations)[:6:2]
    struck: Sequence[tuple[Value, Value]] = ()
    if isinstance(event, events.PathKept | events.PairsRemoved):
        shown = [(event.left, event.right), (event.left, event.via), (event.via, event.right)]
        struck = event.pairs if isinstance(event, events.PairsRemoved) else ()
    elif isinstance(event, events.Unpaired):
        shown = [(event.variable, event.others[0])]

    words = {v for pair in shown for x in pair for v in model.csp.domains[x] if isinstance(v, str)}
    initials = len({word[0] for word in words}) == len(words)

    def chip(value: Value) -> Span:
        whole = model.chip(value)
        return whole._replace(text=whole.text[:1]) if initials and whole.text in words else whole

    def grid(left: str, right: str, fresh: Sequence[tuple[Value, Value]]) -> list[Line]:
        allowed, full = state.relations.get((left, right)), model.csp.domains

        def cell(a: Value, b: Value) -> Span:
            live = (
                a in state.domains[left]
                and b in state.domains[right]
                and (allowed is None or b in allowed[a])
            )
            look = (
                ("×", "bold focus") if (a, b) in fresh else ("✓", "good") if live else ("·", "dim")
            )
            return Span(*look, ("pair", left, a, right, b))

        rows: list[list[Text]] = [[chip(a), *(cell(a, b) for b in full[right])] for a in full[left]]
        title = line(Span(left, "bold"), Span("↓ ", "dim"), Span(right, "bold"), Span("→", "dim"))
        return [
            title,
            *table(
                [["", *map(chip, full[right])], *rows],
                align=">" + "^" * len(full[right]),
                gap=1,
            ),
        ]

    def draw(size: Size) -> list[Line]:
        bands: list[list[list[Line]]] = [[]]
        for number, pair in enumerate(shown):
            block = grid(*pair, () if number else struck)
            if bands[-1] and width(side_by_side(*bands[-1], block)[0]) > size.width:
                bands.append([])
            bands[-1].append(block)
        return [row for band in bands for row in side_by_side(*band)]

    return Pane("Pairs", draw, "✓ allowed  × just removed")


def group_pane(model: Model, state: Narrowing, shown: Shown) -> Pane:
    """The variables of one alldiff against their values."""

    def draw(size: Size) -> Picture:
        values = sorted({v for x in state.group for v in model.csp.domains[x]})[:MOST_COLUMNS]
        rows: list[list[Text]] = [["", *(styled(model.chip(value), "bold") for value in values)]]
        for x in state.group:
            row: list[Text] = [Span(x, f"bold {shown.style(x)}", variable_target(x))]
            for value in values:
                look = ("·" if value in model.csp.domains[x] else "", "dim")
                if (x, value) in shown.struck:
                    look = ("×", "bold focus")
                elif value in state.domains[x]:
                    look = ("●", "good") if state.matching.get(x) == value else ("○", "")
                row.append(Span(*look, ("value", x, value)))
            rows.append(row)
        if not state.group:
            return Picture(flow([Span("no group has been taken up yet", "dim")], size.width))
        at = next((n for n, x in enumerate(state.group, 1) if x in shown.focus), 0)
        return Picture(table(rows, align="<" + "^" * len(values)), row=at, header=1)

    return Pane("Matching", draw, "● matched  ○ possible")
