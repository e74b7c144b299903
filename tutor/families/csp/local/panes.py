"""The conflict count of every value, the broken constraints and the plot."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import chain

from engine.csp.local.landscape import Landscape
from engine.csp.problem import Value
from tutor.draw.layout import Pane, Picture
from tutor.draw.plot import Series, plot
from tutor.draw.text import LazyLines, Size, Span, Text, cells, counted, join, line, pad, width
from tutor.families.csp.model import Model, variable_target

History = Sequence[tuple[float, float]]
_LEVELS = "▁▂▃▄▅▆▇█"
LISTED = 40  # of a larger domain, only the value held and the cheapest few


def part_text(model: Model, land: Landscape, number: int, first: str | None = None) -> Text:
    origin, rule = land.parts[number]
    return model.relation(origin, sorted(rule.scope, key=lambda variable: variable != first))


def _common_values(domains: Sequence[Sequence[Value]]) -> list[Value]:
    """Column headings, if the domains are small and alike enough to share them."""
    widest = max(domains, key=len)
    if len(widest) > LISTED:
        return []
    values = list(dict.fromkeys(chain(widest, *domains)))
    if len(values) > max(10, len(widest)):
        return []
    return sorted(values) if all(isinstance(value, int) for value in values) else values


def costs_pane(model: Model, land: Landscape, focus: str | None, history: History) -> Pane:
    domains = model.csp.domains
    variables = [x for x in domains if len(domains[x]) > 1 or x == focus] or list(domains)
    margin = min(14, max(map(cells, variables)))
    common = _common_values(list(domains.values()))
    conflicted = set(land.conflicted())

    def cell(variable: str, value: Value, costs: dict[Value, int], label: str) -> Span:
        held, tabu = land.values.get(variable) == value, (variable, value) in land.tabu
        cost = costs.get(value, land.cost(variable) if held else "·")
        text = f"[{label}{cost}]" if held else f" {label}{cost}{'×' if tabu else ' '}"
        style = ("bold bad" if cost else "bold") if held else "note" if tabu else "dim"
        if variable == focus and cost == min(costs.values()) and not tabu:
            style = "done"
        elif variable == focus and style == "dim":
            style = ""
        return Span(text, style, ("value", variable, value))

    def draw(size: Size) -> Picture:
        column = max([3, *(width(model.chip(value)) + 1 for value in common)])
        column += (column + 1) * len(common) + margin < size.width

        def row(number: int) -> Text:
            if common and not number:
                heads = [pad([" ", model.chip(value)], column) for value in common]
                return [" " * (margin + 1), heads]
            variable = variables[number - bool(common)]
            costs = land.costs(variable)
            style = "focus" if variable == focus else "bad" if variable in conflicted else ""
            name = pad(Span(variable, f"bold {style}", variable_target(variable)), margin)
            if common:
                found = [cell(variable, value, costs, "") for value in common]
                return [name, " ", [[c, " " * (column - len(c.text))] for c in found]]
            values = list(costs)
            if len(values) > 6:
                values = sorted(values, key=lambda v: (v != land.values.get(variable), costs[v]))
            found = [cell(variable, v, costs, f"{model.chip(v).text}:") for v in values[:LISTED]]
            return [name, " ", found]

        header = int(bool(common))
        at = variables.index(focus) + header if focus else 0
        return Picture(LazyLines(len(variables) + header, row), at, header=header)

    legend = "× tabu" if land.tabu else "weighted" if land.weights else "[now]"
    return Pane("Conflicts of each value", draw, f"{legend} {sparkline(history)}".strip())


def broken_pane(model: Model, land: Landscape, title: str = "Broken") -> Pane:
    """With the weights, once there are any."""

    def draw(size: Size) -> Picture:
        numbers = sorted(land.broken | set(land.weights), key=lambda n: (-land.weight(n), n))

        def row(place: int) -> Text:
            number = numbers[place]
            mark = Span("✗", "bad") if number in land.broken else Span("✓", "good")
            weight = [Span(f"{land.weight(number):>2}", "accent")] if land.weights else []
            return join(" ", [mark, *weight, part_text(model, land, number)])

        return Picture(LazyLines(len(numbers), row) if numbers else [line(Span("none", "dim"))])

    return Pane(title, draw, counted(len(land.broken), "conflict"))


def plot_pane(history: History) -> Pane:
    return Pane("Plot", lambda size: plot([Series("", list(history))], size, "conflicts by step"))


def sparkline(history: History, length: int = 24) -> str:
    recent = [conflicts for _, conflicts in list(history)[-length:]]
    top = max(recent, default=0) or 1
    return "".join(_LEVELS[round(conflicts / top * (len(_LEVELS) - 1))] for conflicts in recent)
