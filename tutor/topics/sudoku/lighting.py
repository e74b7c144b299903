"""What the board lights for a step, and for an argument in progress."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from engine.sudoku.events import Contradicted, Eliminated, Link, Placed, Supposed
from engine.sudoku.grid import Candidate, Grid, Need, Position, Unit
from tutor.topics.sudoku.board import OTHER, REMOVED, UNTRUE, USED, ShownSudoku
from tutor.topics.sudoku.ledger import LedgerEntry, blockers


def _units(needs: Sequence[Need]) -> list[Unit]:
    return [need.unit for need in needs if need.kind != "cell"]


def step_sheet(givens: Grid, entry: LedgerEntry) -> ShownSudoku:
    """The position as the step found it, with what it writes and what it removes."""
    step, before = entry.step, entry.before
    lit = dict.fromkeys(step.removed, REMOVED)
    if isinstance(step, Eliminated):
        return _elimination(givens, entry, step, lit)
    assert isinstance(step, Placed)
    grid = list(before.grid)
    grid[step.candidate.cell] = step.candidate.digit
    causes, _ = blockers(givens, before.grid, entry.absent())
    cells = {step.candidate.cell: "focus"} | dict.fromkeys(causes, "cause")
    return ShownSudoku(givens, grid, before.marks, cells, lit, _units(entry.needs))


def _elimination(
    givens: Grid, entry: LedgerEntry, step: Eliminated, removed: dict[Candidate, str]
) -> ShownSudoku:
    before = entry.before
    if entry.links:
        base = argument_sheet(givens, before, entry.links)
        ends = {side[0].cell: "cause" for side in step.sides} or base.cells
        cells = {cell: "focus" for cell, _ in step.removed}
        cells |= {cell: style for cell, style in ends.items() if cell not in cells}
        lit = {**base.lit, **{side[0]: USED for side in step.sides}, **removed}
        return replace(base, cells=cells, lit=lit, units=() if step.sides else base.units)
    lit = dict.fromkeys(step.pattern, USED)
    if step.sides:
        lit |= dict.fromkeys(step.sides[1], OTHER)
    cells = {cell: "cause" for cell, _ in step.pattern}
    lines = step.technique in ("x-wing", "swordfish", "jellyfish")
    units = [*(() if step.sides else _units(step.needs)), *(() if lines else step.units)]
    return ShownSudoku(givens, before.grid, before.marks, cells, lit | removed, units)


def argument_sheet(givens: Grid, position: Position, links: Sequence[Link]) -> ShownSudoku:
    """What is supposed or follows is lit as true or untrue; the newest link has the focus."""
    lit: dict[Candidate, str] = {}
    outer: list[dict[Candidate, str]] = []
    for link in links:
        if isinstance(link, Supposed):
            outer.append(lit.copy())
            lit[link.candidate] = OTHER if link.holds else UNTRUE
            continue
        lit |= {loss.candidate: UNTRUE for loss in link.losses}
        if not isinstance(link, Contradicted):
            lit[link.candidate] = USED
        elif link is not links[-1]:
            lit = {**outer.pop(), link.supposition: UNTRUE}
    last = links[-1]
    if isinstance(last, Supposed):
        return ShownSudoku(
            givens, position.grid, position.marks, {last.candidate.cell: "focus"}, lit
        )
    if isinstance(last, Contradicted):
        cells = {option.cell: "clash" for option in position.options(last.need)}
        lit |= {loss.candidate: "strike bold clash" for loss in last.losses}
    else:
        cells = {last.candidate.cell: "focus"}
        lit |= {c: "strike focus" for c, _ in last.losses if c.cell == last.candidate.cell}
    cells |= {cause.cell: "cause" for _, cause in last.losses if cause and cause.cell not in cells}
    return ShownSudoku(givens, position.grid, position.marks, cells, lit, _units([last.need]))
