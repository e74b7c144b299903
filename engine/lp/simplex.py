"""The two-phase simplex method."""

from __future__ import annotations

from engine.events import Run, Steps, finish
from engine.lp import events
from engine.lp.program import Outcome, Program
from engine.lp.tableau import StandardForm, Tableau


def simplex(program: Program, rule: str, run: Run) -> Steps[Outcome]:
    """Solves the relaxation. `rule` is "largest" or "bland"."""
    form = StandardForm(program)
    tableau = form.tableau()
    if run.watching:
        for number, equation in enumerate(form.equations):
            yield events.EquationMade(number, *equation)
    if form.artificials:
        tableau, _ = yield from _phase(tableau.begun(1), rule, run)
        if tableau.costs[-1]:
            return (yield from answered(Outcome("unsatisfiable", None, tableau.weights()), run))
        while lingering := tableau.lingering():
            row, column = lingering
            if run.watching:
                entering = "" if column is None else form.columns[column]
                yield events.DrivenOut(tableau.basic(row), entering)
            if column is None:
                tableau = tableau.without(row)
            else:
                tableau = yield from _pivot(tableau, row, column, run)
    tableau, endless = yield from _phase(tableau.begun(2), rule, run)
    if endless is None:
        return (yield from answered(Outcome("solved", tableau.point(), tableau.weights()), run))
    return (
        yield from answered(Outcome("unbounded", tableau.point(), ray=tableau.ray(endless)), run)
    )


def relaxation(program: Program, run: Run | None = None) -> Outcome:
    """With nobody watching, whatever `run` says; its pivots are counted there."""
    quiet = Run()
    outcome = finish(simplex(program, "largest", quiet))
    if run:
        run.stats.update(quiet.stats)
    return outcome


def answered(outcome: Outcome, run: Run) -> Steps[Outcome]:
    """End a trace with the outcome's event, and return the outcome."""
    if run.watching:
        yield events.Answered(outcome.status, outcome.point, outcome.weights, outcome.ray)
    return outcome


def _phase(tableau: Tableau, rule: str, run: Run) -> Steps[tuple[Tableau, int | None]]:
    """The last tableau, and the column that nothing limits if there is one."""
    names = tableau.form.columns
    if run.watching:
        yield events.PhaseBegun(tableau.phase, tableau.costs)
    stalled: list[frozenset[int]] = []  # the bases met since the objective last moved
    while tableau.improving() and (tableau.phase == 2 or tableau.costs[-1]):
        basis = frozenset(tableau.basis)
        if rule != "bland" and basis in stalled:
            rule = "bland"
            if run.watching:
                yield events.Cycled(len(stalled) - stalled.index(basis))
        stalled.append(basis)
        column, *tied = tableau.improving()[:1] if rule == "bland" else tableau.steepest()
        if run.watching:
            others = tuple(names[other] for other in tied)
            yield events.Entering(names[column], tableau.costs[column], rule, others)
        rows = tableau.tightest(column)
        if not rows:
            return tableau, column
        row, *tied = sorted(rows, key=tableau.basis.__getitem__) if rule == "bland" else rows
        ratio = tableau.rows[row][-1] / tableau.rows[row][column]
        if run.watching:
            yield events.Leaving(tableau.basic(row), ratio, tuple(map(tableau.basic, tied)))
        tableau = yield from _pivot(tableau, row, column, run)
        if ratio:
            stalled.clear()
    return tableau, None


def _pivot(tableau: Tableau, row: int, column: int, run: Run) -> Steps[Tableau]:
    run.stats["pivots"] += 1
    after = tableau.pivoted(row, column)
    if run.watching:
        for n in (row, *(n for n in range(len(after.rows)) if n != row)):
            if factor := tableau.rows[n][column]:
                yield events.RowRewritten(n, factor, after.rows[n])
        yield events.Pivoted(after.basic(row), tableau.basic(row), bool(after.rows[row][-1]))
    return after
