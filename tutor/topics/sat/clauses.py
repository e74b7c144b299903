"""The board: the clauses, as an assignment leaves them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import compress, count
from operator import not_

from engine.sat.cnf import Clause
from engine.sat.trail import Trail
from tutor.draw.layout import FRAME, Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import LazyLines, Line, Size, Span, Text, join, line, pad, shorten, wrap
from tutor.topics.sat.words import Words, clause_target

GAP = 2
WIDE = 116  # columns from which two of the tabs stand side by side
NARROWEST = 34


@dataclass(frozen=True)
class ShownClauses:
    """What the board is to show."""

    value: Callable[[int], bool | None]  # of a literal
    learned: Mapping[int, Clause] = field(default_factory=dict)
    lit: Mapping[int, str] = field(
        default_factory=dict
    )  # a style, by clause; the first stays in view
    changed: int = 0  # the symbol that this step is about
    watched: Callable[[int], Sequence[int]] | None = None
    shrinks: bool = False  # show what is left of each clause
    note: str = ""
    crowded: Callable[[], Sequence[int]] | None = None  # the clauses to show if not all fit


def shrinking(trail: Trail, lit: Mapping[int, str], changed: int = 0) -> ShownClauses:
    """DPLL's board, where true clauses vanish and false literals drop out."""

    def still_open() -> list[int]:
        true_in = trail.true_in.copy()
        for number in lit:
            true_in[number] = 0
        return list(compress(count(), map(not_, true_in)))

    note = f"{trail.open:,} open · ! unit · ✗ false"
    return ShownClauses(trail.value.__getitem__, {}, lit, changed, None, True, note, still_open)


def clauses_pane(words: Words, sheet: ShownClauses, room: Size) -> Pane:
    board = _Board(words, sheet)
    wide, double = room.width >= WIDE, 2 * board.cell + GAP + FRAME.width
    most = room.width * 2 // 5 if wide else room.width // 2
    wanted = (board.paired if sheet.shrinks else board.cell) + FRAME.width
    size = min(most, max(NARROWEST + (4 if wide else 0), wanted))
    if len(words.cnf.clauses) > room.height * 3 // 4 and double <= most + 2:
        size = max(size, double)
    return Pane("Clauses", board.draw, sheet.note, size)


def arrange(
    board: Pane, rows: int, below: Pane, main: Pane, tabs: Sequence[Pane], room: Size
) -> Layout:
    """`rows` is the height that the board would like, and `below` the assignment."""
    under = max(4, min(room.height - rows, room.height // 3 + 1), room.height // 4)
    left = above(board.sized(None), below.sized(under), size=board.size)
    rest = _side_by_side(tabs) if room.width >= WIDE else Tabs(tabs)
    return beside(left, above(main.sized((room.height + 1) // 2), rest))


def _side_by_side(tabs: Sequence[Pane]) -> Layout:
    return beside(tabs[0], Tabs(tabs[1:])) if len(tabs) > 1 else Tabs(tabs)


class _Board:
    def __init__(self, words: Words, sheet: ShownClauses) -> None:
        self.words, self.sheet, self.given = words, sheet, words.cnf.clauses
        self.margin = len(words.label(len(self.given) - 1)) + 1
        self.cell = self.margin + 2 + words.clause_width
        self.paired = self.cell + GAP + max(words.clause_width, 9)

    def draw(self, size: Size) -> Picture:
        sheet, learned = self.sheet, list(self.sheet.learned)
        fitting = max(1, (size.width + GAP) // (self.cell + GAP))
        columns = min(fitting, -(-len(self.given) // max(1, size.height)))
        shown: Sequence[int] = range(len(self.given))
        if sheet.crowded and len(shown) > fitting * size.height:
            shown = sheet.crowded()
        if not shown:
            return Picture(wrap(Span("No clause is left to satisfy.", "dim"), size.width))
        paired = sheet.shrinks and columns == 1 and self.paired <= size.width
        header = int(paired and len(self.given) != size.height)
        rows = -(-len(shown) // columns)

        def row(index: int) -> Text:
            index -= header
            if index < 0:
                return Span("what is left".rjust(self.cell + GAP + 12)[: size.width], "dim")
            if index >= rows:
                return shorten(self._whole(learned[index - rows]), size.width)
            if paired:
                return [pad(self._whole(shown[index]), self.cell + GAP), self._left(shown[index])]
            cells = list(map(self._cell, shown[index * columns : (index + 1) * columns]))
            spans = join(" " * GAP, [*(pad(cell, self.cell) for cell in cells[:-1]), cells[-1]])
            return shorten(spans, size.width)  # x14 cut off unmarked would read as x1

        focus = first = next(iter(sheet.lit), 0)
        if first in sheet.learned:
            focus = rows + learned.index(first)
        elif sheet.lit:
            focus = shown.index(first) // columns
        lines = LazyLines(header + rows + len(learned), row)
        return Picture(lines, row=header + focus, header=header)

    def _clause(self, number: int) -> Clause:
        return self.given[number] if number < len(self.given) else self.sheet.learned[number]

    def _start(self, number: int) -> tuple[Line, list[bool | None]]:
        """The label and the sign of the clause's status, and the value of each literal."""
        values = list(map(self.sheet.value, self._clause(number)))
        left = values.count(None)
        sign = Span("✓", "good") if True in values else Span(" ")
        if True not in values and left < 2:
            sign = Span("!", "bold warn") if left else Span("✗", "bold bad")
        plain = "dim" if number < self.words.problem.told else "note"
        text = self.words.label(number)
        label = Span(text, self.sheet.lit.get(number, plain), clause_target(number))
        return line(label, " " * max(1, self.margin - len(text)), sign, " "), values

    def _literal(self, number: int, literal: int, style: str) -> Line:
        sheet = self.sheet
        if sheet.watched and literal in sheet.watched(number):
            style += " underline"
        if abs(literal) == sheet.changed:
            style += " focus" if sheet.value(literal) is not False else " bad"
        target = ("literal", number, literal)
        legible = style.replace("strike", "")
        sign = Span("¬" if literal < 0 else "", legible, target)
        return line(sign, Span(self.words.name(literal), style, target))

    def _whole(self, number: int) -> Line:
        start, values = self._start(number)
        styles = {True: "bold good", False: "dim strike", None: "dim" if True in values else ""}
        pairs = zip(self._clause(number)[:60], values, strict=False)
        literals = (self._literal(number, literal, styles[value]) for literal, value in pairs)
        return line(
            start, join(Span(" ∨ ", "dim"), literals) or "□", " …" if len(values) > 60 else ""
        )

    def _cell(self, number: int) -> Line:
        """A clause that this step is about is shown whole."""
        if not self.sheet.shrinks or number in self.sheet.lit:
            return self._whole(number)
        start, values = self._start(number)
        if True in values:
            return start
        left = [x for x, value in zip(self._clause(number), values, strict=True) if value is None]
        literals = (self._literal(number, literal, "") for literal in left[:60])
        return line(start, join(Span(" ∨ ", "dim"), literals) or Span("□", "bad"))

    def _left(self, number: int) -> Text:
        clause, value = self._clause(number), self.sheet.value
        if any(map(value, clause)):
            return ""
        left = [literal for literal in clause if value(literal) is None]
        style = "clash" if not left else "bold warn" if len(left) == 1 else "bold"
        style = "dim" if len(left) == len(clause) > 1 else style
        return Span(self.words.whole(left), style)
