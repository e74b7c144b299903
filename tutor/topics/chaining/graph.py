"""The AND-OR graph, drawn as wiring so that loops and shared premises stay readable.

Each symbol has a vertical wire. A rule is a horizontal one that taps its premises (●), joins
them (∧) and points at its head. A further rule for a head joins that head's wire (∨). Facts are
at the bottom, and what follows from them is above.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import NamedTuple

from engine.logic.horn.program import ABSURD
from tutor.draw.canvas import Canvas
from tutor.draw.layout import FRAME, Pane, Picture
from tutor.draw.text import Size, Span, Target, cells
from tutor.study.view import Diagram
from tutor.topics.chaining.rulebook import Rulebook

MAX_DRAWN = 40  # rules and symbols; of a larger graph, only the part near the action is drawn
NEARBY = 6
LEGEND = "○ needs ∧◆ rule ∨ or ✓ proved"
_SIGNS = {"true": "✓", "due": "•", "open": "?", "waiting": "↺", "failed": "✗"}
_STYLES = {"true": "good", "due": "warn", "open": "note", "waiting": "warn", "failed": "bad"}


@dataclass
class Lights:
    """Symbols and rules are "true", "due", "open", "waiting" or "failed", or else untouched."""

    status: Mapping[Target, str]
    marks: Mapping[Target, str] = field(default_factory=dict)  # the first is kept in view


class _Row(NamedTuple):
    symbol: str | None  # whose wire starts here
    rule: int | None


def graph_pane(
    book: Rulebook, lights: Lights, room: Size, title: str = "AND-OR graph", note: str = LEGEND
) -> Pane:
    """It takes half of `room`, and more if the graph needs it."""
    focus = next(iter(lights.marks), None)
    whole = len(book.proper) <= MAX_DRAWN and len(book.knowledge.symbols) <= MAX_DRAWN
    extra = [*book.program.facts, *book.goals] if whole else [focus]
    symbols = [s for s in extra if isinstance(s, str) and (book.asked or s != ABSURD)]
    rows = _arrange(book, book.proper if whole else _near(book, focus), symbols)
    needed = _columns(rows, 0)[1] + FRAME.width if whole else 0
    return Pane(
        title,
        partial(_draw, book, rows, lights, focus),
        note if whole or note != LEGEND else "only the rules near this step",
        max(room.width // 2, min(needed, room.width * 3 // 5)),
    )


def _near(book: Rulebook, focus: Target) -> list[int]:
    program = book.program
    found = {focus: None} if isinstance(focus, int) and book.rules[focus].premises else {}
    start = book.rules[focus].head if isinstance(focus, int) else focus
    symbols = [start] if isinstance(start, str) else [*islice(program.facts, 1), *book.goals[:1]]
    for symbol in islice(symbols, 4 * NEARBY):
        for index in (program.concluding, program.using):
            for number in index.get(symbol, [])[:NEARBY]:
                rule = book.rules[number]
                if rule.premises and len(found) < NEARBY:
                    found[number] = None
                    symbols += [*rule.premises[:NEARBY], rule.head]
    return [n for n in sorted(found) if len(book.rules[n].premises) <= MAX_DRAWN]


def _arrange(book: Rulebook, numbers: Sequence[int], symbols: Sequence[str]) -> list[_Row]:
    """From the bottom up. A rule comes once the wires of all its premises have started."""
    rules, facts, provable = book.rules, book.program.facts, book.provable
    left = sorted(numbers, key=lambda n: provable.get(rules[n].head) != n)
    heads = {rules[n].head for n in left}
    rows: list[_Row] = []
    started: set[str] = set()

    def unmet(number: int) -> list[str]:
        return book.missing(number, started)

    def given(symbol: str) -> bool:
        return symbol in facts or symbol not in heads

    while left:
        ready = (n for n in left if all(map(given, unmet(n))))
        number = min(ready, key=lambda n: rules[n].head not in started, default=left[0])
        left.remove(number)
        head = rules[number].head
        rows += [_Row(symbol, None) for symbol in unmet(number)]
        started.update(unmet(number))
        if head in facts and head not in started:
            rows.append(_Row(head, None))
            started.add(head)
        rows.append(_Row(None if head in started else head, number))
        started.add(head)
    return [*(_Row(s, None) for s in dict.fromkeys(symbols) if s not in started), *rows]


def _columns(rows: Sequence[_Row], stretch: int) -> tuple[list[int], int]:
    """The rightmost wire at each row, and the width of it all."""
    columns, x, width = [], -2 - stretch, 0
    for symbol, rule in rows:
        x += 0 if symbol is None else stretch + (2 if rule is None else 4)
        columns.append(x)
        width = max(width, x + (4 if symbol is None else cells(symbol) + 2))
    return columns, width


def _draw(
    book: Rulebook, rows: Sequence[_Row], lights: Lights, focus: Target, size: Size
) -> Picture:
    stretch = next((n for n in (5, 4, 3, 2, 1) if _columns(rows, n)[1] <= size.width), 0)
    columns, width = _columns(rows, stretch)
    loops = sum(row.symbol is None for row in rows)
    gap = next((n for n in (3, 2) if n * (len(rows) - 1) + loops < size.height), 1)
    levels, height = [], 0
    for row in rows:
        levels.append(height)
        height += gap + (row.symbol is None)
    height -= gap - 1 if rows else 0
    ys = [height - 1 - level for level in levels]
    wire = {row.symbol: x for row, x in zip(rows, columns, strict=True) if row.symbol}
    spans = {row.symbol: (y, y) for row, y in zip(rows, ys, strict=True) if row.symbol}
    for (symbol, number), y in zip(rows, ys, strict=True):
        if number is not None:
            premises, head, _ = book.rules[number]
            spans |= {name: (min(y, spans[name][0]), spans[name][1]) for name in premises}
            if symbol is None:
                spans[head] = y - 1, spans[head][1]
    canvas, status = Canvas(width, height), lights.status

    def look(target: Target) -> str:
        return _STYLES.get(status.get(target, ""), "border")

    def across(start: int, end: int, y: int, number: int) -> None:
        stroke = "━" if status.get(number) == "true" else "─"
        canvas.put(start, y, Span(stroke * (end - start), look(number)))

    def taps(number: int) -> list[int]:
        return [wire[premise] for premise in book.rules[number].premises]

    for (symbol, number), x, y in zip(rows, columns, ys, strict=True):
        if number is not None:
            across(min(taps(number)), x + 3 * (symbol is None), y, number)
            if symbol is None:
                across(wire[book.rules[number].head], x + 3, y - 1, number)
    for name, (top, bottom) in spans.items():
        for y in range(top, bottom):
            canvas.put(wire[name], y, Span("┃" if status.get(name) == "true" else "│", look(name)))
    at: dict[Target, tuple[int, int]] = {}
    for (symbol, number), x, y in zip(rows, columns, ys, strict=True):
        if number is not None:
            premises, head, _ = book.rules[number]
            for name in premises:
                canvas.put(
                    wire[name], y, Span("●" if status.get(name) == "true" else "○", look(name))
                )
            style = f"bold {lights.marks.get(number) or _STYLES.get(status.get(number, ''), '')}"
            at[number] = (x + 3 if symbol is None else x - 2 - (stretch > 1)), y
            canvas.put(*at[number], Span("∧" if len(premises) > 1 else "◆", style, number))
            if symbol is None:
                canvas.put(
                    x + 3, y - 1, Span("┓" if status.get(number) == "true" else "┐", look(number))
                )
                canvas.put(wire[head], y - 1, [Span("∨", "bold"), Span("◀", look(number))])
            else:
                canvas.put(x - 1, y, Span("▶", look(number)))
        if symbol is not None:
            state = status.get(symbol, "due" * (symbol in book.program.facts))
            style = lights.marks.get(symbol) or (
                "done" if state == "true" else _STYLES.get(state, "")
            )
            canvas.put(
                x, y, Span(f"{symbol} {_SIGNS.get(state, '')}".strip(), f"bold {style}", symbol)
            )
            at[symbol] = x + cells(symbol) + 1, y
    column, row_in_view = at.get(focus, (0, height - 1))
    column *= width > size.width
    return Picture(canvas.lines(), row=row_in_view, column=column, centred=True)


def graph_diagram(book: Rulebook, known: Collection[str]) -> Diagram:
    nodes = {name: name + " ✓" * (name in known) for name in book.knowledge.symbols}
    edges = []
    for number in book.proper:
        premises, head, _ = book.rules[number]
        gate = f"rule {number}"
        nodes[gate] = f"∧ {book.labels[number]}"
        nodes.setdefault(head, head)
        edges += [*((premise, gate) for premise in premises), (gate, head)]
    return Diagram(nodes, edges)


def status_span(status: str, mark: str = "") -> Span:
    return Span(_SIGNS[status], mark or _STYLES[status])
