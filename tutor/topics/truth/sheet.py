"""A truth table's columns, and how its rows are drawn."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

from engine.limits import Refused
from engine.logic.formula import Formula, Iff, Symbol, conjoin, subformulas
from engine.logic.knowledge import KnowledgeBase
from engine.logic.rewriting.shapes import Shapes
from engine.logic.truth.table import TruthTable
from tutor.draw.layout import Pane
from tutor.draw.text import Line, Size, Span, Text, line, pad, shorten, width, wrap
from tutor.families.logic.writing import formula_text, sentence_label, sentence_text

ENTAILMENT, VALIDITY, EQUIVALENCE = QUESTIONS = ("entailment", "validity", "equivalence")
MAX_COLUMNS = 60
MAX_HEADING = 40


VALUES = dict.fromkeys(("t", "true", "1", "⊤"), True) | dict.fromkeys(
    ("f", "false", "0", "⊥"), False
)


class Cell(NamedTuple):
    """A place in a truth table that the cursor can point at."""

    row: int
    part: Formula


class Column(NamedTuple):
    """A column of a truth table: the part whose values it shows, and how it is headed."""

    part: Formula
    label: str  # above the heading
    heading: Line
    width: int
    gap: str  # before it
    repeat: bool  # of an earlier column


def letter(value: bool) -> str:
    return "T" if value else "F"


def value_span(value: bool) -> Span:
    return Span(letter(value), "good" if value else "bad")


def _posed(knowledge: KnowledgeBase, question: str) -> KnowledgeBase:
    """Validity and equivalence are entailment from no premises."""
    if question == ENTAILMENT:
        return knowledge
    whole, query = conjoin(knowledge.formulas), knowledge.query
    if question == VALIDITY:
        if query is not None and knowledge.sentences:
            raise Refused("validity is asked of one sentence", "Drop the query or the sentences.")
        return KnowledgeBase((), query or whole, knowledge.symbols)
    sides = knowledge.formulas if query is None else (whole, query)
    if len(sides) != 2 or not knowledge.sentences:
        raise Refused(
            "equivalence needs two sides", "Give two sentences, or sentences and a query."
        )
    return KnowledgeBase((), Iff(*sides), knowledge.symbols)


class TruthSheet:
    """A truth table as it is drawn: its columns, its header and its rows."""

    def __init__(self, knowledge: KnowledgeBase, question: str, true_first: bool) -> None:
        self.knowledge, self.question = _posed(knowledge, question), question
        self.table = TruthTable(self.knowledge, true_first)
        self.query, self.premised = self.knowledge.query, bool(self.knowledge.sentences)
        self.values = lru_cache(maxsize=600)(self.table.values)
        self.digits = len(str(self.table.size))

    @cached_property
    def detailed(self) -> list[Column]:
        """With a column for each sub-sentence."""
        return self._columns(True)

    @cached_property
    def brief(self) -> list[Column]:
        return self._columns(False)

    @cached_property
    def labelled(self) -> dict[str, Formula]:
        """The sentences by the names that may head their columns on paper, in lower case."""
        knowledge = self.knowledge
        labels = {sentence_label(knowledge, n).lower(): f for n, f in enumerate(knowledge.formulas)}
        if self.query is not None:
            labels |= dict.fromkeys(("query", "goal", "α", "alpha", "same"), self.query)
        return labels | {"kb": self.table.whole}

    def as_headed(self, formula: Formula) -> Formula:
        """The column's own sentence, for one that differs from it only in order or brackets."""
        shape, parts = Shapes(), [column.part for column in self.detailed]
        alike = (part for part in parts if shape(part) == shape(formula))
        return formula if formula in parts else next(alike, formula)

    def _columns(self, detailed: bool) -> list[Column]:
        knowledge, table = self.knowledge, self.table
        labels = {f: sentence_label(knowledge, n) for n, f in enumerate(knowledge.formulas)}
        sentences = list(subformulas(*labels) if detailed else labels)
        groups: list[list[tuple[Formula, str]]] = [
            [(Symbol(name), "") for name in table.symbols],
            [(f, labels.get(f, "")) for f in sentences if f.operands or f in labels][:MAX_COLUMNS],
            [(table.whole, "KB")] if self.premised else [],
        ]
        if len(knowledge.sentences) == 1:
            groups[1] = [pair for pair in groups[1] if pair[0] is not table.whole]
        if self.query is not None:
            shown = {part for group in groups for part, _ in group}
            sides = self.query.operands if self.question == EQUIVALENCE else ()
            parts = [f for f in (subformulas(self.query) if detailed else sides) if f.operands]
            inner = [(f, "") for f in parts if f not in shown and f is not self.query]
            groups.append([*inner[-MAX_COLUMNS:], (self.query, "same" if sides else "query")])
        columns: list[Column] = []
        for group in groups:
            for place, (part, label) in enumerate(group):
                named = label == "same" or (label == "KB" and len(knowledge.sentences) > 1)
                if label and (named or not detailed):
                    label, heading = "", line(Span(label, "bold"))
                else:
                    heading = shorten(formula_text(part), MAX_HEADING)
                gap = " │ " if not place else "  " if detailed else " "
                repeat = any(column.part is part for column in columns)
                needed = max(width(heading), len(label))
                columns.append(Column(part, label, heading, needed, gap, repeat))
        return columns

    def width(self, columns: Sequence[Column]) -> int:
        return self.digits + 2 + sum(column.width + len(column.gap) for column in columns)

    def edge(self, columns: Sequence[Column], part: Formula) -> int:
        """Where a part's column ends, for scrolling to it."""
        place = next((n for n, column in enumerate(columns) if column.part is part), -1)
        return self.width(columns[: place + 1]) - 1

    def header(
        self, columns: Sequence[Column], marks: Mapping[Formula, str] | None = None
    ) -> list[Line]:
        def across(cell: Callable[[Column], Text]) -> Line:
            cells = (line(Span(c.gap, "border"), pad(cell(c), c.width, "centre")) for c in columns)
            return line(" " * (self.digits + 2), *cells)

        def heading(column: Column) -> Text:
            style = (marks or {}).get(column.part)
            return (
                [span._replace(style=style) for span in column.heading] if style else column.heading
            )

        rule = "".join(c.gap.replace(" ", "─").replace("│", "┼") + "─" * c.width for c in columns)
        labels = [across(lambda c: Span(c.label, "note"))] if any(c.label for c in columns) else []
        return [*labels, across(heading), line(Span("─" * (self.digits + 2) + rule, "border"))]

    def badge(self, row: int) -> Span:
        values = self.values(row)
        if not values[self.table.whole]:
            return Span(" ")
        if self.query is not None and not values[self.query]:
            return Span("✗", "bold bad")
        return Span("●" if self.premised else "✓", "good")

    def row(
        self,
        row: int,
        columns: Sequence[Column],
        cell: Callable[[Formula], Span],
        badge: Text,
        style: str = "dim",
    ) -> Line:
        spans = line(badge, " ", Span(str(row + 1).rjust(self.digits), style))
        for column in columns:
            before = (column.width - 1) // 2
            spans += [
                Span(column.gap + " " * before, "border"),
                cell(column.part)._replace(
                    target=None if column.repeat else Cell(row, column.part)
                ),
                Span(" " * (column.width - 1 - before)),
            ]
        return spans

    def whole_row(self, row: int, columns: Sequence[Column]) -> Line:
        values = self.values(row)
        return self.row(row, columns, lambda part: value_span(values[part]), self.badge(row))

    @property
    def legend(self) -> str:
        if self.question == EQUIVALENCE:
            return "✓ they agree  ✗ they differ"
        return ("● model of KB" if self.premised else "✓ true") + (
            "  ✗ counterexample" if self.query is not None else ""
        )

    def sentences_pane(
        self, row: int | None = None, known: Collection[Formula] | None = None
    ) -> Pane:
        """With their values in a row, if one is given: all, or the parts `known` so far."""

        def draw(size: Size) -> list[Line]:
            knowledge = self.knowledge
            listed = [
                (f, sentence_text(knowledge, n)) for n, f in enumerate(knowledge.formulas[:200])
            ]
            if self.query is not None:
                listed.append((self.query, [Span("query: ", "note"), formula_text(self.query)]))
            lines: list[Line] = []
            for formula, text in listed:
                value = Span("·", "dim")
                if row is not None and (known is None or formula in known or not formula.operands):
                    value = value_span(self.values(row)[formula])
                lines += wrap([value, " ", text], size.width, 4)
            return lines

        return Pane("Sentences", draw, "" if row is None else f"in row {row + 1:,}")
