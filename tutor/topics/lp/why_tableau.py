"""Why, for the parts of a tableau."""

from __future__ import annotations

from functools import partial

from engine.lp.tableau import Tableau
from tutor.draw.text import Target, Text, fill
from tutor.study.reasons import Answer, Question
from tutor.topics.lp import writing
from tutor.topics.lp.panes import bottom_name, row_name


def questions(tableau: Tableau, entering: int | None, target: Target) -> list[Question]:
    match target:
        case ("column", int(column)) if column < tableau.width and tableau.phase:
            name = tableau.form.columns[column]
            return [Question(f"What if {name} grows?", partial(_column, tableau, column))]
        case ("basic", int(row)) if row < len(tableau.rows):
            name = row_name(tableau, row)
            found = [Question(f"What does the row of {name} say?", partial(_row, tableau, row))]
            if entering is not None and row < len(tableau.basis):
                asked = f"How far does it let {tableau.form.columns[entering]} grow?"
                found.append(Question(asked, lambda: Answer(allowance(tableau, row, entering))))
            return found
    return []


def _meaning(tableau: Tableau, name: str) -> Text:
    form = tableau.form
    for number, equation in enumerate(form.equations):
        if name == equation.slack:
            return fill(
                "{} is how far {} is from its limit. ", name, writing.cited(form.program, number)
            )
        if name == equation.artificial:
            return fill(
                "{} is artificial: it makes up what {} still lacks. ",
                name,
                writing.cited(form.program, number),
            )
    return ""


def _row(tableau: Tableau, row: int) -> Answer:
    entries, name = tableau.rows[row], row_name(tableau, row)
    others = {
        tableau.form.columns[c]: -entries[c] for c in range(tableau.width) if c not in tableau.basis
    }
    said = fill(
        "{}The row says {} = {}. The variables outside the basis are 0, so {} is {}.",
        _meaning(tableau, name),
        name,
        writing.terms({"": entries[-1], **others}),
        name,
        writing.number(entries[-1]),
    )
    return Answer(said, marks=[("basic", row)])


def _column(tableau: Tableau, column: int) -> Answer:
    name, cost = tableau.form.columns[column], tableau.costs[column]
    meaning = _meaning(tableau, name)
    if column in tableau.basis:
        value = writing.number(tableau.rows[tableau.basis.index(column)][-1])
        return Answer(
            fill(
                "{}{} is basic, at {}. It changes only as another variable enters.",
                meaning,
                name,
                value,
            )
        )
    goal = bottom_name(tableau)
    effect = (
        f"adds {-cost} to {goal}"
        if cost < 0
        else f"takes {cost} from {goal}"
        if cost
        else f"leaves {goal} as it is"
    )
    ratios = tableau.ratios(column)
    reach = f"It can grow to {min(ratios.values())}." if ratios else "No row limits it."
    reach = reach if all(ratios.values()) else "It cannot grow without changing the basis."
    grounds = [Question(allowance(tableau, row, column)) for row in ratios]
    return Answer(
        fill("{}Each unit of {} {}. {}", meaning, name, effect, reach),
        grounds,
        [("column", column)],
    )


def allowance(tableau: Tableau, row: int, column: int) -> str:
    """How far a row lets the entering variable grow, in words."""
    basic, name = tableau.basic(row), tableau.form.columns[column]
    entry, side = tableau.rows[row][column], tableau.rows[row][-1]
    if entry > 0:
        return (
            f"{basic} is {side} and loses {entry} for each unit of {name}, so it reaches 0 at "
            f"{name} = {side / entry}."
        )
    if entry < 0:
        return (
            f"{basic} gains {-entry} for each unit of {name}, so it never reaches 0 and sets "
            "no limit."
        )
    return f"{basic} does not change with {name}, so it sets no limit."
