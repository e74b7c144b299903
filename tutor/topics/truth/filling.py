"""Try: fill in the cells of a truth table."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from random import Random
from typing import Any, TypeAlias

from engine.findings import Finding, Ruling, right, wrong
from engine.limits import Refused
from engine.logic.formula import (
    And,
    Formula,
    Iff,
    Implies,
    Nand,
    Nor,
    Not,
    Or,
    Symbol,
    Xor,
    evaluate,
    subformulas,
    symbols,
)
from engine.logic.truth.table import COUNTEREXAMPLES, MODELS
from puzzles.text.source import Row, quoted
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import FRAME, Layout, Pane, Picture, above, beside
from tutor.draw.text import Line, Size, Span, Target, Text, fill, flow, line, styled
from tutor.families.logic.topic import typed_formula
from tutor.families.logic.writing import truth_text
from tutor.study.exercise import Exercise, Hint
from tutor.study.phrasing import Sentences
from tutor.study.reasons import Question
from tutor.topics.truth import why, written
from tutor.topics.truth.sheet import VALUES, Cell, TruthSheet, letter, value_span
from tutor.topics.truth.view import TableState

Filled: TypeAlias = frozenset[Cell]
WHOLE_UP_TO = 16  # of a longer table, only a sample of the rows is set
SAMPLE = 6
RULES = {
    Not: "¬ reverses a value.",
    And: "∧ is true only when every part is true.",
    Or: "∨ is true when at least one part is true, and so when both are.",
    Implies: "⇒ is false only when its left is true and its right is false.",
    Iff: "⇔ is true when its sides agree, and so when both are false.",
    Xor: "⊕ is true when its sides differ.",
    Nand: "↑ is false only when both sides are true.",
    Nor: "↓ is true only when both sides are false.",
}


class Cells(Ruling):
    """The rulings on a value written in a truth table."""

    RIGHT = right()
    MISCOPIED = wrong("copying", "wrong-value")
    NOT = wrong("negation", "wrong-value")
    AND = wrong("conjunction", "wrong-value")
    OR = wrong("disjunction", "wrong-value")
    IMPLIES = wrong("implication", "wrong-value")
    IFF = wrong("biconditional", "wrong-value")
    XOR = wrong("exclusive-or", "wrong-value")
    NAND = wrong("nand", "wrong-value")
    NOR = wrong("nor", "wrong-value")
    FALSE_PREMISE = wrong("implication", "false-premise")
    BOTH_TRUE = wrong("disjunction", "exclusive-or")
    BOTH_FALSE = wrong("biconditional", "both-false")


_VALUE = "In row {row}, {part:part} is {value:truth}{part,values:reason}."
SENTENCES: Sentences = dict.fromkeys(Cells, (_VALUE, "?{part:rule}")) | {
    Cells.RIGHT: _VALUE,
    Cells.NOT: _VALUE,
    Cells.FALSE_PREMISE: _VALUE,
}


def _slip(part: Formula, operands: list[bool]) -> Cells:
    if isinstance(part, Implies) and not operands[0]:
        return Cells.FALSE_PREMISE
    if isinstance(part, Or) and all(operands):
        return Cells.BOTH_TRUE
    if isinstance(part, Iff) and not any(operands):
        return Cells.BOTH_FALSE
    return Cells.__members__.get(type(part).__name__.upper(), Cells.MISCOPIED)


class Filling(Exercise[Filled]):
    """Try: fill in a truth table, a cell or a row at a time, in any order."""

    sentences, switch_key = SENTENCES, "s"
    name, title = "cells", "fill in the cells"
    keys = (("←↑↓→", "point"), ("t f", "true, false"))

    def __init__(self, sheet: TruthSheet) -> None:
        self.sheet, self.table, self.columns = sheet, sheet.table, sheet.detailed
        self.parts = list(dict.fromkeys(c.part for c in self.columns if c.part.operands))
        self.example = "row 1: " + " ".join("TF"[n % 2] for n in range(min(len(self.parts), 8)))

    @cached_property
    def rows(self) -> list[int]:
        table, random = self.table, Random(0)
        if table.size <= WHOLE_UP_TO:
            return list(range(table.size))
        rows = {table.nth(kind, 0) for kind in (MODELS, COUNTEREXAMPLES) if table.count(kind)}
        while len(rows) < SAMPLE:
            rows.add(random.randrange(table.size))
        return sorted(rows)

    def _empty(self, state: Filled) -> list[Cell]:
        return [
            cell
            for row in self.rows
            for part in self.parts
            if (cell := Cell(row, part)) not in state
        ]

    def start(self) -> Filled:
        return frozenset()

    def take_over(self, watched: Any) -> Filled | None:
        if not isinstance(watched, TableState):
            return None
        empty = self._empty(self.start())
        seen = [
            c
            for c in empty
            if c.row < watched.checked or (c.row == watched.checked and c.part in watched.filled)
        ]
        return frozenset(seen) if len(seen) < len(empty) else None

    def task(self, state: Filled) -> Text:
        return "Fill in the cells: t or 1 for true, f or 0 for false."

    def read(self, state: Filled, line: WorkLine) -> tuple[list[Cell], list[bool]]:
        """`3: A & B = T`, `3: T F T`, or a whole row that starts with the symbols' values."""
        move = line.text
        numbered = re.match(r"(?i)(?:row\s*)?(\d{1,9})\s*[:.)]\s*|row\s*(\d{1,9})\s+", move)
        rest = move[numbered.end() :] if numbered else move
        row = int(numbered[1] or numbered[2]) - 1 if numbered else None
        if row is not None and not 0 <= row < self.table.size:
            raise Refused(f"there is no row {row + 1}", f"They run from 1 to {self.table.size:,}.")
        left, _, right = rest.rpartition("=")
        if row is not None and left and right.strip().lower() in VALUES:
            kb = left.strip() == "KB" and "KB" not in self.table.symbols
            part = self.table.whole if kb else typed_formula(left, self.sheet.knowledge)
            if strange := set(symbols(part)) - set(self.table.symbols):
                raise Refused(f"there is no symbol {quoted(min(strange))}", "Copy a heading.")
            return [Cell(row, self.sheet.as_headed(part))], [VALUES[right.strip().lower()]]
        words = re.findall(r"true|false|[^\s,;|│]", rest.lower())
        fix = f"Write a row as '{self.example}', or a cell as '1: A & B = T'."
        if not words or not set(words) <= VALUES.keys():
            heading = "A heading names every symbol, and has a column for each value below it."
            raise Refused("this is not a row of T and F", f"{fix} {heading}")
        values, count = [VALUES[word] for word in words], len(self.table.symbols)
        parts = self.parts
        if row is None or len(values) > len(parts):
            if len(values) <= count:
                raise Refused(f"a row starts with {count} values for the symbols, and goes on", fix)
            row = self.table.row_of(dict(zip(self.table.symbols, values, strict=False)))
            values, shown = values[count:], [column.part for column in self.columns[count:]]
            parts = shown if len(values) == len(shown) else parts
            if len(values) == 1 and parts:
                # Only the last column is written; it stands for the working before it.
                working = self.sheet.values(row)
                values, parts = [*values, *(working[p] for p in parts)], [shown[-1], *parts]
        if len(values) > len(parts):
            raise Refused(f"there are only {len(parts)} columns after the symbols", fix)
        return [Cell(row, part) for part in parts[: len(values)]], values

    def transcribe(self, rows: Sequence[Row]) -> Iterable[Row]:
        return written.transcribe(self.sheet, self.parts, rows)

    def judge(self, state: Filled, move: tuple[list[Cell], list[bool]]) -> Finding[Filled]:
        cells, after = move[0], state.union(move[0])
        worth = {"steps": sum(cell.part in self.parts for cell in after - state)}
        for (row, part), answer in zip(*move, strict=True):
            values = self.sheet.values(row)
            if part not in values:  # a column of the student's own
                values = {one: evaluate(one, self.table.model(row)) for one in subformulas(part)}
            about = {"row": f"{row + 1:,}", "part": part, "value": values[part], "values": values}
            if answer != values[part]:
                lit = [Cell(row, operand) for operand in why.deciding(part, values)]
                slip = _slip(part, [values[operand] for operand in part.operands])
                return slip(**about, **worth, lit=lit, carried=after)
        empty = self._empty(after)
        ahead = next((cell for cell in empty if cell.row >= cells[-1].row), next(iter(empty), None))
        return Cells.RIGHT(after, **about, **worth, point=ahead)

    def remaining(self, state: Filled) -> float:
        return len(self._empty(state))

    say_truth = staticmethod(truth_text)

    def say_part(self, part: Formula) -> Text:
        return why.name_of(self.sheet, part)

    def say_reason(self, part: Formula, values: Any) -> Text:
        return [": ", why.reason(part, values)] if part.operands else ""

    def say_rule(self, part: Formula) -> Text:
        return RULES.get(type(part), "")

    def hints(self, state: Filled) -> Sequence[Hint]:
        row, part = cell = self._empty(state)[0]
        value, name = self.sheet.values(row)[part], why.name_of(self.sheet, part)
        operands = [Cell(row, operand) for operand in part.operands]
        heading = "KB" if name == "the KB" and "KB" not in self.table.symbols else part
        return [
            Hint(fill("In row {}, look at the parts of {}.", f"{row + 1:,}", name), operands),
            Hint(self.say_rule(part), operands),
            Hint(
                fill("So it is {}.", truth_text(value)),
                [cell],
                f"{row + 1}: {heading} = {letter(value)}",
            ),
        ]

    def finished(self, state: Filled) -> Text | None:
        if self._empty(state):
            return None
        sample = "These rows are done. " if self.table.size > WHOLE_UP_TO else ""
        models, refuting = map(self.table.count, (MODELS, COUNTEREXAMPLES))
        return [sample, why.verdict(self.sheet, models, refuting, numbered=False)]

    def scene(self, state: Filled, room: Size, cursor: Target) -> Layout:
        sheet, columns = self.sheet, self.columns
        lit: dict[Formula, str] = {}
        if isinstance(cursor, Cell):
            lit = dict.fromkeys(cursor.part.operands, "cause") | {cursor.part: "focus"}

        def draw(size: Size) -> Picture:
            lines = sheet.header(columns, lit)
            header = len(lines)
            for row in self.rows:
                values = sheet.values(row)

                def cell(part: Formula, row: int = row, values: Any = values) -> Span:
                    if part.operands and Cell(row, part) not in state:
                        return Span("·", "dim")
                    return (
                        Span(letter(values[part]))
                        if isinstance(part, Symbol)
                        else value_span(values[part])
                    )

                done = all(Cell(row, part) in state for part in self.parts)
                lines.append(sheet.row(row, columns, cell, sheet.badge(row) if done else " "))
            return Picture(lines, header=header)

        sample = f"{SAMPLE} of {self.table.size:,} rows  " if self.table.size > WHOLE_UP_TO else ""
        board, needed = (
            Pane("Truth table", draw, sample + sheet.legend),
            sheet.width(columns) + FRAME.width,
        )

        def parts(size: Size) -> list[Line]:
            """The cell's operands, which in a wide table may be out of sight."""
            if not isinstance(cursor, Cell):
                return []
            values, rows = sheet.values(cursor.row), []
            for part in (*cursor.part.operands[:30], cursor.part):
                known = not part.operands or Cell(cursor.row, part) in state
                value = value_span(values[part]) if known else Span("?", "warn")
                name = styled(why.name_of(sheet, part), "bold" if part is cursor.part else "")
                rows.append(line(value, " ", name))
            return rows if len(rows) <= size.height else flow(rows, size.width, "   ")

        if needed + 26 > room.width:
            height = max(3, min(8, room.height - len(self.rows) - 5))
            return above(board, Pane("This cell", parts, size=height))
        side = above(Pane("This cell", parts, size=7), sheet.sentences_pane())
        return beside(board.sized(max(needed, room.width // 2)), side)

    def aim(self, state: Filled) -> Target:
        return next(iter(self._empty(state)), None)

    def press(self, state: Filled, key: str, cursor: Target) -> str | None:
        value = {**dict.fromkeys("tT1y", "T"), **dict.fromkeys("fF0n", "F")}.get(key)
        if value is None or not isinstance(cursor, Cell) or cursor.part not in self.parts:
            return None
        return f"{cursor.row + 1}: {cursor.part} = {value}"

    def counters(self, state: Filled) -> Sequence[str]:
        return [f"{len(self._empty(state)):,} cells left"]

    def questions(self, state: Filled, target: Target) -> Sequence[Question]:
        return why.questions(self.sheet, target)
