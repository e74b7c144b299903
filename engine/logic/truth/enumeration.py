"""Model checking: go down the truth table, and test the query in each model."""

from __future__ import annotations

from typing import NamedTuple

from engine.events import Conclusion, Decision, Detail, Event, Run, Steps
from engine.logic.formula import Formula
from engine.logic.truth.table import COUNTEREXAMPLES, MODELS, TruthTable, lowest_bit

ROW_BY_ROW = 16  # in a longer table, neighbours that fail on one sentence go together
TOLD = 48  # after this many steps the rest is swept, in stretches that double
MAX_CELLS = 60


class CellFilled(Event):
    """A part of a sentence gets its value in one row."""

    detail = Detail.FINE
    row: int
    part: Formula
    value: bool


class RowsRuledOut(Event):
    """A run of rows are no models, because one sentence is false in them."""

    first: int
    last: int
    sentence: int  # false in all of them


class ModelFound(Decision):
    """The row makes every sentence true. It is a counterexample if the query is false there."""

    row: int
    counterexample: bool


class RowsSwept(Event):
    """Many rows are checked in one step, as the table is too long to tell row by row."""

    detail = Detail.OUTLINE
    first: int
    last: int
    models: int
    counterexamples: int


class TableFinished(Conclusion):
    """Every row has been checked."""

    models: int
    counterexamples: int


class Counts(NamedTuple):
    """How many rows are models of the sentences, and how many of those refute the query."""

    models: int
    counterexamples: int


def check_all(table: TruthTable, run: Run) -> Steps[Counts]:
    """Go through every row, counting the models and the counterexamples."""
    row = models = counterexamples = 0
    for _ in range(TOLD if run.watching else 0):
        if row == table.size:
            break
        values = table.values(row)
        for part in [part for part in values if part.operands][:MAX_CELLS]:
            yield CellFilled(row, part, values[part])
        if values[table.whole]:
            bad = table.query is not None and not values[table.query]
            models, counterexamples = models + 1, counterexamples + bad
            yield ModelFound(row, bad)
            row += 1
        else:
            false = [n for n, f in enumerate(table.knowledge.formulas) if not values[f]]
            sentence = max(false[:20], key=lambda n: _false_until(table, n, row))
            first, row = row, _false_until(table, sentence, row)
            yield RowsRuledOut(first, row - 1, sentence)
    while row < table.size:
        first, row = row, min(table.size, 1 << row.bit_length())
        found = table.count(MODELS, row) - models
        refuting = table.count(COUNTEREXAMPLES, row) - counterexamples
        models, counterexamples = models + found, counterexamples + refuting
        run.stats["rows"] = row
        if run.watching:
            yield RowsSwept(first, row - 1, found, refuting)
    run.stats["rows"] = row
    if run.watching:
        yield TableFinished(models, counterexamples)
    return Counts(models, counterexamples)


def _false_until(table: TruthTable, sentence: int, row: int) -> int:
    if table.size <= ROW_BY_ROW:
        return row + 1
    block, offset = divmod(row, table.block_size)
    true = table.column(table.knowledge.formulas[sentence], block) | table.full + 1
    return row + lowest_bit(true >> offset)
