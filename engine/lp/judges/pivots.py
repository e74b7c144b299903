"""Judging the simplex method: the pivot, the new rows, and when to stop."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from engine.lp.program import Point, Status
from engine.lp.tableau import Entries, Tableau, less


class PivotWork(NamedTuple):
    """Simplex by hand so far.

    `tableau` stays as it was until every row of a pivot has been given.
    """

    tableau: Tableau
    path: tuple[Point, ...]
    column: int | None = None
    row: int | None = None
    given: frozenset[int] = frozenset()
    seen: tuple[frozenset[int], ...] = ()  # earlier bases
    skipped: bool = False  # some rows were never given
    status: Status | None = None

    def after(self) -> Tableau:
        """Once the chosen pivot is made."""
        if self.row is None or self.column is None:
            return self.tableau
        return self.tableau.pivoted(self.row, self.column)

    def owed(self) -> list[int]:
        """The rows that the pivot changes and that are still to be given, its own first."""
        if self.row is None:
            return []
        old, new = self.tableau.rows, self.after().rows
        changed = [n for n in range(len(old)) if old[n] != new[n] and n not in self.given]
        return sorted(changed, key=lambda n: n != self.row)

    @property
    def cycling(self) -> bool:
        return len(set(self.seen)) < len(self.seen) or frozenset(self.tableau.basis) in self.seen


class Choice(NamedTuple):
    """The variable that enters, the one that leaves, or both; as columns."""

    entering: int | None
    leaving: int | None


class NewRow(NamedTuple):
    """A row after the pivot, with or without its place."""

    row: int | None
    entries: Entries
    tolerances: Entries


class Stop(NamedTuple):
    """A conclusion, perhaps with the optimum's value and some variables' values."""

    status: Status
    value: Fraction | None = None
    point: Point = MappingProxyType({})
    tolerance: Fraction = Fraction(0)


class PivotRuling(Ruling):
    """What can be said of a move in the simplex method."""

    ENTERS = right()
    LEAVES = right()
    ROW = right()
    CONCLUDED = right()
    UNCHANGED = note()
    ROWS_SKIPPED = doubtful("", "rows-skipped")
    NOT_BLAND = wrong("pivot-column", "not-blands-choice")
    BASIC = wrong("pivot-column", "already-basic")
    NO_GAIN = wrong("pivot-column", "no-gain")
    NOT_BASIC = wrong("ratio-test", "not-basic")
    NOT_POSITIVE = wrong("ratio-test", "entry-not-positive")
    ZERO_PASSED = wrong("ratio-test", "zero-ratio-passed-over")
    NOT_LEAST = wrong("ratio-test", "not-least-ratio")
    UNDIVIDED = wrong("row-operation", "pivot-row-not-divided")
    SIGN = wrong("row-operation", "wrong-sign")
    OLD_ROW = wrong("row-operation", "old-pivot-row")
    NOT_CLEARED = wrong("row-operation", "column-not-cleared")
    RIGHT_SIDE = wrong("row-operation", "right-side-forgotten")
    ARITHMETIC = wrong("arithmetic", "wrong-entry")
    EARLY = wrong("conclusion", "stopped-early")
    STATUS = wrong("conclusion", "wrong-conclusion")
    MISREAD = wrong("conclusion", "misread-tableau")


class PivotFinding(Finding[PivotWork]):
    """A ruling in the simplex method, with the places in `tableau` that it is about."""

    tableau: Tableau | None = None
    column: int = 0
    row: int = 0
    other: int = 0  # the row or column that should have been taken


def settled(tableau: Tableau) -> Tableau:
    """Goes on to phase 2 once phase 1 has done its work."""
    if tableau.phase == 2 or tableau.costs[-1]:
        return tableau
    while lingering := tableau.lingering():
        row, column = lingering
        tableau = tableau.without(row) if column is None else tableau.pivoted(row, column)
    return tableau.begun(2)


def conclusion(tableau: Tableau) -> Status | None:
    """What the tableau shows, if it is a last one."""
    if not (improving := tableau.improving()):
        return "solved" if tableau.phase == 2 else "unsatisfiable"
    return "unbounded" if not all(map(tableau.ratios, improving)) else None


class PivotJudge(NamedTuple):
    """Judges simplex by hand. Any improving column is right, unless Bland's rule was chosen."""

    bland: bool
    by_hand: bool  # whether the student gives the new rows

    def judge(self, work: PivotWork, move: Choice | NewRow | Stop) -> PivotFinding:
        if isinstance(move, NewRow):
            return self._row(work, move)
        if isinstance(move, Choice) and work.row is not None and self._repeats(work, move):
            return PivotFinding(PivotRuling.LEAVES, work, work.tableau, work.column or 0, work.row)
        owing = bool(work.owed())
        if owing:
            work = self._made(work)._replace(skipped=True)
        found = self._stop(work, move) if isinstance(move, Stop) else self._choice(work, move)
        return replace(found, ruling=PivotRuling.ROWS_SKIPPED) if owing and found.state else found

    def _repeats(self, work: PivotWork, move: Choice) -> bool:
        leaving = work.tableau.basis[work.row or 0]
        return move.entering in (None, work.column) and move.leaving in (None, leaving)

    def _made(self, work: PivotWork) -> PivotWork:
        tableau, seen = settled(work.after()), (*work.seen, frozenset(work.tableau.basis))
        return PivotWork(tableau, (*work.path, tableau.point()), seen=seen, skipped=work.skipped)

    def _choice(self, work: PivotWork, move: Choice) -> PivotFinding:
        tableau = work.tableau
        column = (work.column or 0) if move.entering is None else move.entering

        def found(
            ruling: PivotRuling, row: int = 0, other: int = 0, state: PivotWork | None = None
        ) -> PivotFinding:
            return PivotFinding(ruling, state, tableau, column, row, other)

        if column in tableau.basis:
            return found(PivotRuling.BASIC)
        if column not in tableau.improving():
            return found(PivotRuling.NO_GAIN)
        if self.bland and column != tableau.improving()[0]:
            return found(PivotRuling.NOT_BLAND, other=tableau.improving()[0])
        if move.leaving is None:
            return found(PivotRuling.ENTERS, state=work._replace(column=column))
        if move.leaving not in tableau.basis:
            return found(PivotRuling.NOT_BASIC, other=move.leaving)
        row, ratios, least = (
            tableau.basis.index(move.leaving),
            tableau.ratios(column),
            tableau.tightest(column),
        )
        if row not in ratios:
            return found(PivotRuling.NOT_POSITIVE, row)
        if row not in least:
            return found(
                PivotRuling.NOT_LEAST if ratios[least[0]] else PivotRuling.ZERO_PASSED,
                row,
                least[0],
            )
        if self.bland and move.leaving != (first := min(tableau.basis[n] for n in least)):
            return found(PivotRuling.NOT_BLAND, other=first)
        chosen = work._replace(column=column, row=row)
        return found(PivotRuling.LEAVES, row, state=chosen if self.by_hand else self._made(chosen))

    def _row(self, work: PivotWork, move: NewRow) -> PivotFinding:
        tableau, after, owed = work.tableau, work.after(), work.owed()
        width = len(move.entries) - 1

        def differing(entries: Entries) -> list[int]:
            shown = zip((*entries[:width], entries[-1]), move.entries, move.tolerances, strict=True)
            return [n for n, (a, b, slack) in enumerate(shown) if abs(a - b) > slack]

        row = move.row
        if row is None:  # it is the row that it is nearest to
            row = min([*owed, *range(len(after.rows))], key=lambda n: len(differing(after.rows[n])))
        if not (faults := differing(after.rows[row])):
            if row not in owed:
                return PivotFinding(PivotRuling.UNCHANGED, None, after, row=row)
            state = work._replace(given=work.given | {row})
            return PivotFinding(
                PivotRuling.ROW, state if state.owed() else self._made(state), after, row=row
            )
        ruling, old = PivotRuling.ARITHMETIC, tableau.rows[row]
        if work.row is not None and work.column is not None and row in owed:
            factor, unit = old[work.column], after.rows[work.row]
            slips = {PivotRuling.UNDIVIDED: old}
            if row != work.row:
                slips = {
                    PivotRuling.SIGN: less(old, -factor, unit),
                    PivotRuling.OLD_ROW: less(old, factor, tableau.rows[work.row]),
                }
            slips[PivotRuling.RIGHT_SIDE] = (*after.rows[row][:-1], old[-1])
            if work.column in faults:
                ruling = PivotRuling.UNDIVIDED if row == work.row else PivotRuling.NOT_CLEARED
            ruling = next((slip for slip, made in slips.items() if not differing(made)), ruling)
        return PivotFinding(ruling, None, after, faults[0], row)

    def _stop(self, work: PivotWork, move: Stop) -> PivotFinding:
        tableau, status = work.tableau, conclusion(work.tableau)
        if move.status != status:
            early = tableau.improving() and move.status != "unbounded"
            column = next(iter(tableau.steepest()), 0)
            return PivotFinding(
                PivotRuling.EARLY if early else PivotRuling.STATUS, None, tableau, column
            )
        point = {**dict.fromkeys(tableau.form.columns, Fraction(0)), **tableau.point()}
        point |= {tableau.basic(n): row[-1] for n, row in enumerate(tableau.rows[:-1])}
        errors = [point[x] - value for x, value in move.point.items()]
        errors += [] if move.value is None else [tableau.form.program.value(point) - move.value]
        if any(abs(error) > move.tolerance for error in errors):
            return PivotFinding(PivotRuling.MISREAD, None, tableau)
        return PivotFinding(PivotRuling.CONCLUDED, work._replace(status=status), tableau)
