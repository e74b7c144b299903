"""Watching a truth table fill."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from engine.events import Event, Run, Steps
from engine.logic.formula import Formula, Symbol
from engine.logic.truth import enumeration as events
from engine.logic.truth.table import ALL, COUNTEREXAMPLES, MODELS
from tutor.draw.layout import FRAME, Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import LazyLines, Line, Size, Span, Target, Text, counted, fill, line
from tutor.families.logic.writing import brief, sentence_label, truth_text
from tutor.study.reasons import Question
from tutor.study.view import View
from tutor.topics.truth import why
from tutor.topics.truth.sheet import EQUIVALENCE, Column, TruthSheet, letter, value_span

HIDDEN_UP_TO = 32  # in a longer table, the rows not yet checked are shown dimmed
SIDE = 30


@dataclass
class TableState:
    """How far the table is filled, and what has been counted in it."""

    checked: int = 0
    filled: tuple[Formula, ...] = ()  # of the next row
    models: int = 0
    counterexamples: int = 0


class TableView(View[TableState]):
    """Watch a truth table being filled in and checked, row by row."""

    keys = (("f", "filter"), ("s", "sub-sentences"))

    def __init__(self, sheet: TruthSheet, rows: str) -> None:
        self.sheet, self.table, self.rows = sheet, sheet.table, rows
        if sheet.query is None:
            ending = "  KB true: count a model", "some model: satisfiable", "none: unsatisfiable"
        elif sheet.premised:
            ending = (
                "  KB true: test the query",
                "none failed: entailed",
                "one failed: not entailed",
            )
        elif sheet.question == EQUIVALENCE:
            ending = "  compare the two sides", "none differ: equivalent", "else: not equivalent"
        else:
            ending = "  test the whole sentence", "none failed: valid", "one failed: not valid"
        skipping = {"skip": "  KB false: ignore it"} if sheet.premised else {}
        self.pseudocode = {
            "row": "for each row:",
            "cell": "  work out each part",
            **skipping,
            **dict(zip(("model", "yes", "no"), ending, strict=True)),
        }
        self.toggled = False  # from the columns that suit the room
        self._shown: tuple[object, Picture] | None = None

    def press(self, key: str) -> bool:
        if key == "f":
            kinds = [
                ALL,
                *([MODELS] if self.sheet.premised else []),
                *([COUNTEREXAMPLES] if self.sheet.query else []),
            ]
            self.rows = kinds[
                (kinds.index(self.rows) + 1) % len(kinds) if self.rows in kinds else 0
            ]
        self.toggled ^= key == "s"
        return key in ("f", "s")

    def steps(self, run: Run) -> Steps[object]:
        return events.check_all(self.table, run)

    def start(self) -> TableState:
        return TableState()

    def apply(self, state: TableState, event: Event) -> None:
        state.filled = (*state.filled, event.part) if isinstance(event, events.CellFilled) else ()
        match event:
            case events.RowsRuledOut(_, last):
                state.checked = last + 1
            case events.ModelFound(row, bad):
                state.checked, state.models = row + 1, state.models + 1
                state.counterexamples += bad
            case events.RowsSwept(_, last, models, refuting):
                state.checked, state.models = last + 1, state.models + models
                state.counterexamples += refuting

    def tell(self, state: TableState, event: Event | None) -> Text:
        sheet = self.sheet
        match event:
            case events.CellFilled(row, part, value):
                cell: Text = fill(
                    "In row {}, {} is {}",
                    f"{row + 1:,}",
                    why.name_of(sheet, part),
                    truth_text(value),
                )
                return [cell, ": ", why.reason(part, sheet.values(row)), "."]
            case events.RowsRuledOut(first, last, number):
                formula = sheet.knowledge.formulas[number]
                name: Text = [
                    sentence_label(sheet.knowledge, number),
                    ", ",
                    brief(formula),
                    ",",
                ]
                if first < last:
                    span = f" is false in rows {first + 1:,} to {last + 1:,}"
                    return [name, span, ", so none of them is a model of the KB."]
                cause: Text = (
                    [": ", why.reason(formula, sheet.values(first))] if formula.operands else ""
                )
                moot = ", so the query does not matter here" if sheet.query is not None else ""
                return fill(
                    "{} is false in row {}{}. The row is no model{}.",
                    name,
                    f"{first + 1:,}",
                    cause,
                    moot,
                )
            case events.ModelFound(row, bad):
                return self._model(row, bad)
            case events.RowsSwept(first, last, models, refuting):
                found = [counted(models, "model")] if sheet.premised or sheet.query is None else []
                if sheet.query is not None:
                    found.append(counted(refuting, "counterexample"))
                return (
                    f"Rows {first + 1:,} to {last + 1:,} are checked the same way: "
                    f"{' and '.join(found)}."
                )
            case events.TableFinished(models, refuting):
                return why.verdict(sheet, models, refuting)
        size = (
            f"{counted(len(self.table.symbols), 'symbol')} can be set in "
            f"{counted(self.table.size, 'way')}, a row each. "
        )
        if sheet.query is None:
            return [size, "A row in which every sentence is true is a model of the KB."]
        if sheet.question == EQUIVALENCE:
            return [size, "Two sentences are equivalent if they agree in every row."]
        if not sheet.premised:
            return [size, "A sentence is valid if it is true in every row."]
        rule = " if it is true in every model: every row where all the sentences are true."
        return [size, "The knowledge base (KB) entails ", brief(sheet.query), rule]

    def _model(self, row: int, bad: bool) -> Text:
        sheet, query = self.sheet, self.sheet.query
        model = f"Every sentence is true in row {row + 1:,}, so it is a model. "
        if query is None:
            return model.rstrip()
        if not sheet.premised:
            cause: Text = [": ", why.reason(query, sheet.values(row))] if query.operands else ""
            ending = ". This row is a counterexample." if bad else "."
            return fill(
                "In row {}, {} is {}{}{}",
                f"{row + 1:,}",
                brief(query),
                truth_text(not bad),
                cause,
                ending,
            )
        ending = ": a counterexample. One is enough to refute it." if bad else " too."
        return fill(
            "{}{}{} is {} there{}",
            model,
            "Yet the query " if bad else "The query ",
            brief(query),
            truth_text(not bad),
            ending,
        )

    def code_line(self, state: TableState, event: Event) -> str:
        lines = {events.CellFilled: "cell", events.RowsRuledOut: "skip", events.ModelFound: "model"}
        if not event.final:
            return lines.get(type(event), "row")
        holds = state.models if self.sheet.query is None else not state.counterexamples
        return "yes" if holds else "no"

    def _lit(self, state: TableState, event: Event | None) -> tuple[range, dict[Formula, str]]:
        """The rows of this step, and the styles of their cells. The first is kept in view."""
        sheet, whole = self.sheet, self.table.whole
        match event:
            case events.CellFilled(row, part):
                causes = dict.fromkeys(why.deciding(part, sheet.values(row)), "cause")
                return range(row, row + 1), {part: "focus", **causes}
            case events.RowsRuledOut(first, last, number):
                return range(first, last + 1), {
                    whole: "focus",
                    sheet.knowledge.formulas[number]: "cause",
                }
            case events.ModelFound(row, bad):
                tested = {sheet.query: "clash" if bad else "done"} if sheet.query else {}
                return range(row, row + 1), {whole: "focus"} | tested
            case events.RowsSwept(first, last):
                return range(first, last + 1), {}
            case events.TableFinished(models, refuting) if models:
                row = self.table.nth(COUNTEREXAMPLES if refuting else MODELS, 0)
                return range(row, row + 1), {
                    sheet.query: "clash"
                } if sheet.query and refuting else {}
        return range(0), {}

    def _picture(
        self, state: TableState, event: Event | None, columns: Sequence[Column]
    ) -> Picture:
        sheet, table, kind = self.sheet, self.table, self.rows
        # Pointing reads hundreds of rows a frame, so the last picture keeps those it has drawn.
        key = event, kind, id(columns)
        if self._shown and self._shown[0] == key:
            return self._shown[1]
        rows, marks = self._lit(state, event)
        header, count = sheet.header(columns), table.count(kind)
        hide = table.size <= HIDDEN_UP_TO and kind == ALL

        @lru_cache(maxsize=600)
        def draw(place: int) -> Line:
            if place < len(header):
                return header[place]
            if not count:
                return line(Span(f"There are no {kind}. Press f for other rows.", "dim"))
            row = table.nth(kind, place - len(header))
            values, checked = sheet.values(row), row < state.checked

            def cell(part: Formula) -> Span:
                if row in rows and part in marks:
                    return Span(letter(values[part]), marks[part])
                if isinstance(part, Symbol) and (checked or part is not sheet.query):
                    return Span(
                        letter(values[part]), "bold" if checked and values[table.whole] else ""
                    )
                if checked or (row == state.checked and part in state.filled):
                    return value_span(values[part])
                return Span("·" if hide and part.operands else letter(values[part]), "dim")

            badge = sheet.badge(row) if checked else " "
            return sheet.row(row, columns, cell, badge, "bold warn" if row in rows else "dim")

        column = sheet.edge(columns, event.part) if isinstance(event, events.CellFilled) else 0
        lines = LazyLines(len(header) + max(count, 1), draw)
        picture = Picture(lines, len(header) + table.count(kind, rows.start), column, len(header))
        self._shown = key, picture
        return picture

    def scene(
        self, state: TableState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        sheet = self.sheet
        fits = sheet.width(sheet.detailed) + FRAME.width <= room.width
        columns = sheet.detailed if fits != self.toggled else sheet.brief
        note = sheet.legend
        if self.rows != ALL:
            note = (
                f"only the {self.rows}: {self.table.count(self.rows):,} of {self.table.size:,} rows"
            )
        board = Pane("Truth table", lambda size: self._picture(state, event, columns), note)
        rows = self._lit(state, event)[0]
        known = state.filled if isinstance(event, events.CellFilled) else None
        sentences = sheet.sentences_pane(rows.start if rows else None, known)
        needed = max(sheet.width(columns) + FRAME.width, 44)
        if needed + SIDE <= room.width:
            listed = min(
                len(sheet.knowledge.sentences) + 3 + (not sheet.premised), room.height // 2
            )
            side = above(sentences.sized(listed), Tabs(shared))
            return beside(board.sized(max(needed, room.width // 2)), side)
        below = (
            max(5, room.height - self.table.size - 5) if self.table.size <= 16 else room.height // 3
        )
        return above(board, beside(sentences, Tabs(shared), size=below))

    def counters(self, state: TableState) -> Sequence[str]:
        return [
            f"{state.checked:,} of {counted(self.table.size, 'row')}",
            *([counted(state.models, "model")] if self.sheet.premised else []),
            *([counted(state.counterexamples, "counterexample")] if self.sheet.query else []),
        ]

    def questions(
        self, state: TableState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return why.questions(self.sheet, target)
