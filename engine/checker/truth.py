"""Verifies a walk down a truth table, a row at a time."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

from engine.checker import require
from engine.events import Event
from engine.logic.formula import evaluate
from engine.logic.knowledge import KnowledgeBase
from engine.logic.truth import enumeration as events


def check_table(
    knowledge: KnowledgeBase, order: Sequence[str], trace: Sequence[Event], true_first: bool = False
) -> None:
    """`order` lists the symbols as the table's columns do."""
    require(sorted(order) == sorted(knowledge.symbols), "the columns are not the symbols")
    require(trace and trace[-1].final, "the trace has no conclusion")
    values = product((true_first, not true_first), repeat=len(order))
    rows = [dict(zip(order, row, strict=True)) for row in values]
    query = knowledge.query

    def counts(first: int, last: int) -> tuple[int, int]:
        stretch = rows[first : last + 1]
        models = [m for m in stretch if all(evaluate(f, m) for f in knowledge.formulas)]
        return len(models), sum(query is not None and not evaluate(query, m) for m in models)

    due = 0
    for event in trace:
        match event:
            case events.CellFilled(row, part, value):
                require(row == due and evaluate(part, rows[row]) == value, "a wrong cell", event)
            case events.RowsRuledOut(first, last, sentence):
                formula = knowledge.formulas[sentence]
                holds = any(evaluate(formula, model) for model in rows[first : last + 1])
                require(first == due <= last and not holds, "a row is wrongly ruled out", event)
                due = last + 1
            case events.ModelFound(row, bad):
                require(row == due and counts(row, row) == (1, bad), "a misread row", event)
                due += 1
            case events.RowsSwept(first, last, models, refuting):
                require(
                    first == due and counts(first, last) == (models, refuting), "miscounted", event
                )
                due = last + 1
            case events.TableFinished(models, refuting):
                require(due == len(rows), "rows are left", event)
                require(counts(0, due) == (models, refuting), "the totals are wrong", event)
            case _:
                require(False, "not a step of a truth table", event)
