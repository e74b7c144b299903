"""What is said of a move in the simplex method."""

from __future__ import annotations

from engine.lp.judges.pivots import PivotFinding, PivotRuling, PivotWork, conclusion
from engine.lp.tableau import Tableau
from tutor.draw.text import Text, fill
from tutor.study.exercise import Said
from tutor.topics.lp import writing
from tutor.topics.lp.panes import bottom_name, row_name
from tutor.topics.lp.simplex_view import operation, standing
from tutor.topics.lp.why_tableau import allowance

_ROW_SLIPS = {
    PivotRuling.UNDIVIDED: "The pivot has to become 1.",
    PivotRuling.SIGN: (
        "The sign is the wrong way round, which doubles the entry in the pivot column."
    ),
    PivotRuling.OLD_ROW: "That uses the pivot row as it was before it was divided.",
    PivotRuling.NOT_CLEARED: "The entry in the pivot column has to become 0.",
    PivotRuling.RIGHT_SIDE: "The right side is part of the row, and changes with it.",
}


def recipe(work: PivotWork, row: int) -> str:
    """How to work out one row of the next tableau, in words."""
    factor = work.tableau.rows[row][work.column or 0]
    if row == work.row:
        return f"Divide the whole pivot row by {factor}."
    return f"{operation(factor)} the row of {row_name(work.tableau, row)}."


def said_of(work: PivotWork, finding: PivotFinding) -> Said:
    tableau, ruling, row = finding.tableau or work.tableau, finding.ruling, finding.row
    if ruling in _ROW_SLIPS:
        return Said(f"{_ROW_SLIPS[ruling]} {recipe(work, row)}", [("basic", row)])
    match ruling:
        case PivotRuling.ROW:
            return Said(
                [f"That is the new row of {row_name(tableau, row)}.", _progress(work, finding)]
            )
        case PivotRuling.UNCHANGED:
            return Said(f"That is the row of {row_name(tableau, row)}, and it needs no more work.")
        case PivotRuling.ARITHMETIC:
            return Said(_sum(work, tableau, row, finding.column), [("basic", row)])
        case PivotRuling.ROWS_SKIPPED:
            return Said("That is right, but the new rows of the last pivot were not all given.")
        case PivotRuling.CONCLUDED | PivotRuling.STATUS | PivotRuling.EARLY | PivotRuling.MISREAD:
            return Said(_ending(tableau, finding))
    marks = [("column", finding.column)]
    return Said([_choice(tableau, finding), _progress(work, finding)], marks)


def _progress(work: PivotWork, finding: PivotFinding) -> Text:
    after = finding.state
    if after is None or len(after.path) == len(work.path):
        return ""
    phase = " Phase 1 is over." if after.tableau.phase != work.tableau.phase else ""
    again = (
        " We have had this basis before."
        if frozenset(after.tableau.basis) in after.seen and not phase
        else ""
    )
    return fill("{} We are at {}.{}", phase, standing(after.tableau), again)


def _choice(tableau: Tableau, finding: PivotFinding) -> Text:
    column, row, other, names = finding.column, finding.row, finding.other, tableau.form.columns
    name, cost, goal = names[column], tableau.costs[column], bottom_name(tableau)
    match finding.ruling:
        case PivotRuling.ENTERS:
            return f"Each unit of {name} adds {-cost} to {goal}."
        case PivotRuling.BASIC:
            return f"{name} is in the basis already. The one that enters is outside it, at 0."
        case PivotRuling.NO_GAIN:
            effect = f"take {cost} from {goal}" if cost else f"leave {goal} as it is"
            return (
                f"The bottom entry of {name} is {cost}, so each unit of it would {effect}. Only a "
                "negative entry marks a gain."
            )
        case PivotRuling.NOT_BLAND:
            return (
                "Bland's rule takes the candidate whose column comes first, which is "
                f"{names[other]}."
            )
        case PivotRuling.NOT_BASIC:
            return (
                f"{names[other]} is not in the basis, so it cannot leave. The basic variables "
                "name the rows."
            )
        case PivotRuling.NOT_POSITIVE:
            return f"Only a positive entry has a ratio. {allowance(tableau, row, column)}"
        case PivotRuling.LEAVES:
            return (
                f"The ratio of {tableau.basic(row)}, {tableau.ratios(column)[row]}, is the least."
            )
    ratios = tableau.ratios(column)
    negative = tableau.rows[other][-1] - ratios[row] * tableau.rows[other][column]
    zero = " A ratio of 0 counts too." if finding.ruling is PivotRuling.ZERO_PASSED else ""
    return (
        f"The ratio of {tableau.basic(row)} is {ratios[row]}, but that of {tableau.basic(other)} "
        f"is {ratios[other]}.{zero} With {name} = {ratios[row]}, {tableau.basic(other)} would be "
        f"{negative}, below 0."
    )


def _sum(work: PivotWork, after: Tableau, row: int, column: int) -> str:
    column = column if column < after.width else -1
    where = "The right side" if column < 0 else f"The entry under {after.form.columns[column]}"
    old, new = work.tableau.rows[row], after.rows[row][column]
    if work.row is None or work.column is None or old == after.rows[row]:
        return f"{where} in the row of {row_name(after, row)} stays {new}."
    factor, unit = old[work.column], after.rows[work.row][column]
    if row == work.row:
        return f"{where} is wrong: it is {old[column]} divided by {factor}, which is {new}."
    times = f"{'-' if factor > 0 else '+'} {abs(factor)} × {f'({unit})' if unit < 0 else unit}"
    return f"{where} is wrong: it is {old[column]} {times}, which is {new}."


def _ending(tableau: Tableau, finding: PivotFinding) -> Text:
    form, status = tableau.form, conclusion(tableau)
    if finding.ruling is PivotRuling.MISREAD:
        program, point = form.program, tableau.point()
        worth = writing.number(program.value(point))
        return (
            "A basic variable equals its row's right side, and the others are 0. So "
            f"{writing.values(point)}, and {program.name} = {worth}."
        )
    if finding.ruling is PivotRuling.EARLY:
        name, cost = form.columns[finding.column], tableau.costs[finding.column]
        return (
            f"It is too soon to say: the bottom entry of {name} is {cost}, so {name} can "
            "still enter."
        )
    if status == "unbounded":
        name = form.columns[next(c for c in tableau.improving() if not tableau.ratios(c))]
        return f"{name} brings a gain, and no entry in its column is positive, so nothing stops it."
    if status is None:
        return (
            "This tableau does not show that: each column that brings a gain has a positive "
            "entry, which limits it."
        )
    if status == "solved":
        return "No bottom entry is negative, so this corner is optimal."
    return (
        f"No bottom entry is negative, yet {form.total} is still {-tableau.costs[-1]}: the "
        "artificial variables cannot all be 0."
    )
