"""The AND-OR graph in layers: facts at the bottom, and an arc joining the premises of each rule."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from engine.logic.horn.program import ABSURD
from tutor.draw.canvas import Canvas
from tutor.draw.layout import FRAME, Pane, Picture
from tutor.draw.text import Line, Size, Span, Target, cells, pad, styled, wrap
from tutor.draw.wires import Cell
from tutor.study.view import Diagram
from tutor.topics.chaining.layers import Arc, Figure, extent, figure
from tutor.topics.chaining.rulebook import Rulebook

MAX_DRAWN = 40  # premises in all, and symbols; of a larger graph, only a part is drawn
NEARBY = 6
LEGEND = "╭∧╮ all of these  ✓ proved"
SIDE = 26  # columns left for the panes beside it
TANGLED = "These rules are too tangled to draw."
_SIGNS = {"true": "✓", "due": "•", "open": "?", "waiting": "↺", "failed": "✗"}
_STYLES = {"true": "good", "due": "warn", "open": "note", "waiting": "warn", "failed": "bad"}


@dataclass
class Lights:
    """How the AND-OR graph is lit.

    Symbols and rules are "true", "due", "open", "waiting" or "failed", or else untouched.
    """

    status: Mapping[Target, str]
    marks: Mapping[Target, str] = field(default_factory=dict)  # the first is kept in view


def graph_pane(
    book: Rulebook, lights: Lights, room: Size, title: str = "AND-OR graph", note: str = LEGEND
) -> Pane:
    """It takes half of `room`, and more if the graph needs it."""
    focus = next(iter(lights.marks), None)
    legs = sum(len(book.rules[n].premises) for n in book.proper[: MAX_DRAWN + 1])
    whole = legs <= MAX_DRAWN and len(book.knowledge.symbols) <= MAX_DRAWN
    extra = [*book.program.facts, *book.goals] if whole else [focus]
    symbols = [s for s in extra if isinstance(s, str) and (book.asked or s != ABSURD)]
    drawn = _figure(book, book.proper if whole else _near(book, focus), symbols, room)
    needed = len(_columns(drawn)) + FRAME.width if whole and drawn else 0
    return Pane(
        title,
        partial(_draw, book, drawn, lights, focus),
        note if whole or note != LEGEND else "only the rules near this step",
        max(room.width // 2, min(needed, room.width - max(SIDE, room.width // 4))),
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
    return [n for n in sorted(found) if len(book.rules[n].premises) <= 2 * NEARBY]


def _figure(
    book: Rulebook, numbers: Sequence[int], symbols: Sequence[str], room: Size
) -> Figure | None:
    """The rules that prove something come first, so that theirs are the arcs that point up."""
    rules = book.rules
    arcs = tuple(
        Arc(n, tuple(dict.fromkeys(rules[n].premises)), rules[n].head)
        for n in sorted(numbers, key=lambda n: book.provable.get(rules[n].head) != n)
    )
    names = tuple(
        dict.fromkeys((*(s for arc in arcs for s in (*arc.premises, arc.head)), *symbols))
    )
    drawn = figure(arcs, names, False) if names else None
    if drawn and 2 * len(_columns(drawn)) + FRAME.width <= room.width // 2 - SIDE // 2:
        return figure(arcs, names, True) or drawn
    return drawn


def _cells(drawn: Figure) -> list[Cell]:
    return [*drawn.wiring.solid, *(cell for cell, _, _ in drawn.wiring.strokes())]


def _columns(drawn: Figure) -> range:
    used = [x for x, _ in _cells(drawn)]
    return range(min(used), max(used) + 1)


def _draw(
    book: Rulebook, drawn: Figure | None, lights: Lights, focus: Target, size: Size
) -> Picture:
    if drawn is None:
        return Picture(wrap(Span(TANGLED, "dim"), size.width) if book.proper else [])
    status, columns, used = lights.status, _columns(drawn), [y for _, y in _cells(drawn)]
    top, height = min(used), max(used) - min(used) + 1
    # Given the height, a row goes in under each layer of arcs.
    bars = {y for _, y in drawn.arcs.values()}
    bars = bars if height + len(bars) <= size.height - 6 else set()
    canvas = Canvas(len(columns), height + len(bars))
    at: dict[Target, Cell] = {}

    def spot(cell: Cell) -> Cell:
        return cell[0] - columns.start, cell[1] - top + sum(y < cell[1] for y in bars)

    def look(target: Target) -> str:
        return _STYLES.get(status.get(target, ""), "border")

    def stroke(cell: Cell, glyph: str, style: str, hangs: bool) -> None:
        x, y = spot(cell)
        canvas.put(x, y, Span(glyph, style))
        if hangs and cell[1] in bars:
            canvas.put(x, y + 1, Span("│", style))

    owner = {
        cell: arc.number
        for arc in sorted(drawn.arcs, key=lambda arc: status.get(arc.number) == "true")
        for cell in drawn.arrows[arc]
    }
    for cell, net, glyph in drawn.wiring.strokes():
        stroke(
            cell,
            glyph,
            look(net if isinstance(net, str) else owner[cell]),
            drawn.wiring.hangs(cell),
        )
    for arc, (x, y) in drawn.arcs.items():
        number, tip = arc.number, drawn.arrows[arc][-1]
        pointer = "▲" if tip[1] == y - 1 else "▶" if x < drawn.symbols[arc.head][0] else "◀"
        stroke(tip, pointer, look(owner[tip]), False)
        for n in range(-arc.reach, arc.reach + 1):
            hangs = drawn.wiring.hangs((x + n, y))
            stroke((x + n, y), "┬" if hangs else "─", look(number), hangs)
        style = f"bold {lights.marks.get(number) or _STYLES.get(status.get(number, ''), '')}"
        at[number] = spot((x, y))
        canvas.put(*at[number], Span("∧" if len(arc.premises) > 1 else "◆", style, number))
    for symbol, (x, y) in drawn.symbols.items():
        canvas.put(*spot((x + extent(symbol).start, y)), _label(book, lights, symbol))
        at[symbol] = spot((x + extent(symbol).stop, y))
    column, row = at.get(focus, (0, canvas.height - 1))
    column = column if len(columns) > size.width else 0
    return Picture(canvas.lines(), row=row, column=column, centred=True)


def _label(book: Rulebook, lights: Lights, symbol: str) -> Line:
    state = lights.status.get(symbol, "due" if symbol in book.program.facts else "")
    style = lights.marks.get(symbol) or ("done" if state == "true" else _STYLES.get(state, ""))
    text = pad(f" {symbol} {_SIGNS.get(state, '')}", cells(symbol) + 3)
    return styled(text, f"bold {style}", symbol)


def graph_diagram(book: Rulebook, known: Collection[str]) -> Diagram:
    nodes = {name: name + (" ✓" if name in known else "") for name in book.knowledge.symbols}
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
