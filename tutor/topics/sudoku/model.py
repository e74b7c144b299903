"""A Sudoku as a CSP: a variable for each cell, whose domain is its pencil marks."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from engine.csp.constraints import AllDifferent, Given, Table
from engine.csp.outcome import Collector, CspOutcome, Wanted
from engine.csp.problem import CSP, Assignment, Value
from engine.events import Run
from engine.limits import Refused
from engine.masks import bits, mask_of
from engine.sudoku.grid import Candidate, Grid, Position, Shape, Unit, filled, shape_of
from engine.sudoku.solving import clashing_givens, first_two, solutions, solver_used
from puzzles.text.source import quoted
from puzzles.work.claims import read_claim
from tutor.draw.layout import FRAME, Pane
from tutor.draw.text import Size, Target, Text
from tutor.families.csp.model import Model, Shown, pointed_variable, variable_target
from tutor.topics.sudoku import board

if TYPE_CHECKING:
    from engine.csp.reasons import Explainer

SIDE = 30  # columns that the panes of a search need beside the board
CELL = r"(?:r\d{1,2}c\d{1,2}|[a-z]\d{1,2})"


def unit_name(unit: Unit) -> str:
    return (
        f"row {chr(ord('A') + unit.number)}"
        if unit.kind == "row"
        else f"{unit.kind} {unit.number + 1}"
    )


@cache
def _rules(shape: Shape) -> tuple[AllDifferent, ...]:
    return tuple(
        AllDifferent([shape.name(cell) for cell in cells], f"{unit_name(unit)} has no repeats")
        for unit, cells in shape.cells.items()
    )


@cache
def _cells(shape: Shape) -> dict[str, int]:
    return {shape.name(cell): cell for cell in range(shape.area)}


class SudokuModel(Model):
    """A Sudoku for the CSP algorithms, with a variable for each cell."""

    noun = "cell"
    value_noun = "digit"
    constraint_noun = "given"

    def __init__(self, givens: Grid, struck: Sequence[Candidate] = ()) -> None:
        """The CSP is built only when asked for, as a file may hold thousands of puzzles."""
        self.givens, self.shape = givens, shape_of(givens)
        self.cells = _cells(self.shape)
        self.struck = struck  # left out of the pencil marks that the puzzle came with

    @cached_property
    def start(self) -> Position:
        """Copy it before changing it."""
        position = Position(self.givens)
        position.remove(self.struck)
        return position

    @cached_property
    def csp(self) -> CSP:  # type: ignore[override]
        domains: dict[str, Sequence[Value]] = {}
        for name, cell in self.cells.items():
            # A cell with no marks keeps every digit, so that a search shows why each one fails.
            marks = tuple(bits(self.start.marks[cell])) or self.shape.digits
            domains[name] = (self.givens[cell],) if self.givens[cell] else marks
        givens = (Given(self.shape.name(cell), digit) for cell, digit in filled(self.givens))
        marked = (self._marks_rule(cell) for cell in dict.fromkeys(c.cell for c in self.struck))
        return CSP(domains, (*_rules(self.shape), *givens, *marked))

    def _marks_rule(self, cell: int) -> Table:
        gone = [digit for place, digit in self.struck if place == cell]
        name, rows = self.shape.name(cell), [[d] for d in self.shape.digits if d not in gone]
        return Table([name], rows, f"the marks of {name} leave out {', '.join(map(str, gone))}")

    def background(self) -> Collection[int]:
        return range(len(self.shape.cells))

    @cached_property
    def explainer(self) -> Explainer:
        """Over full domains, so that a reason names every given it rests on."""
        from engine.csp.reasons import Explainer

        full = dict.fromkeys(self.cells, self.shape.digits)
        return Explainer(CSP(full, self.csp.constraints), self.background())

    @cached_property
    def solutions(self) -> list[Grid]:
        """At most two."""
        return first_two(self.givens, self.struck)

    @cached_property
    def clash(self) -> list[Candidate]:
        return clashing_givens(self.givens)

    def solve_quickly(self, wanted: Wanted, run: Run) -> CspOutcome:
        collector = Collector(wanted)
        for grid in solutions(self.givens, run, self.struck):
            collector.add(self.assignment(grid) if collector.keeps else None)
            if collector.satisfied:
                break
        outcome = collector.outcome()
        outcome.algorithm = solver_used(run)
        return outcome

    def assignment(self, grid: Sequence[int]) -> Assignment:
        return {name: digit for name, digit in zip(self.cells, grid, strict=True) if digit}

    def grid(self, assignment: Assignment) -> Grid:
        return tuple(int(assignment.get(x, self.givens[cell])) for x, cell in self.cells.items())

    def solution_json(self, solution: Assignment) -> Any:
        return self.shape.rows(self.grid(solution))

    def relation(self, constraint: int, variables: Sequence[str]) -> Text:
        rule = self.csp.constraints[constraint]
        if isinstance(rule, Given):
            return [self.name(rule.scope[0]), f" is given as {rule.value}"]
        if isinstance(rule, Table):
            return rule.label
        unit = unit_name(list(self.shape.cells)[constraint])
        if len(variables) == self.shape.size:
            return f"no digit repeats in {unit}"
        return [self.names(variables), f" share {unit}"]

    def board(self, shown: Shown, room: Size) -> Pane:
        cell_of, grid, marks = self.cells, self.grid(shown.assignment), None
        if shown.candidates:
            left = shown.candidates
            marks = [0 if grid[cell] else mask_of(map(int, left(x))) for x, cell in cell_of.items()]
        lit = {Candidate(cell_of[x], int(value)): board.REMOVED for x, value in shown.struck}
        involved = (*shown.clashes, *shown.focus, *shown.causes)
        rules = list(self.shape.cells)
        in_use = shown.constraint is not None and shown.constraint < len(rules)
        sheet = board.ShownSudoku(
            self.givens,
            grid,
            marks,
            {cell_of[x]: shown.style(x) for x in involved if x in cell_of},
            lit,
            [rules[shown.constraint or 0]] if in_use else [],
            self.start.marks,
        )
        beside = board.pane(sheet, Size(room.width - SIDE, room.height))
        narrowest = board.plan(sheet, Size(0, room.height - FRAME.height)).size(self.shape)
        return (
            beside
            if narrowest.width + FRAME.width <= room.width - SIDE
            else board.pane(sheet, room)
        )

    def target(self, cell: int) -> Target:
        return variable_target(self.shape.name(cell))

    def pointed(self, target: Target) -> int | None:
        return self.cells.get(pointed_variable(target) or "")

    def find_variable(self, text: str) -> str:
        """`B7`, or `r2c7` as solvers write it."""
        name = text.strip().upper()
        if match := re.fullmatch(r"R(\d{1,2})C(\d{1,2})", name):
            name = f"{chr(ord('A') + int(match[1]) - 1)}{int(match[2])}"
        if name not in self.cells:
            last = self.shape.name(self.shape.area - 1)
            fix = f"Rows are letters and columns are numbers, from A1 to {last}."
            raise Refused(f"there is no cell called {quoted(text.strip())}", fix)
        return name

    def find_digit(self, text: str) -> int:
        if not (text.isdecimal() and len(text) < 3 and int(text) in self.shape.digits):
            cause = f"{quoted(text)} is not a digit of this grid"
            raise Refused(cause, f"They run from 1 to {self.shape.size}.")
        return int(text)

    def find_claim(self, text: str) -> tuple[list[Candidate], bool]:
        """`A1=5`, or `A1!=5`, which may list several cells and digits: `A1,A2 != 5,7`."""
        claim = read_claim(text) or read_claim(re.sub(r"(?<=\d) +(?=\d)", "=", text, count=1))
        if claim is None or not claim.values:
            cause = f"{quoted(text)} does not say what is in a cell"
            raise Refused(cause, "Write it like A1=4, or A1!=4.")
        names, digits = re.split(r"\s*[, ]\s*", claim.subject), list(claim.values)
        if self.shape.size <= 9 and not claim.holds and "".join(digits).isdecimal():
            digits = list("".join(digits))
        claimed = [
            Candidate(self.cells[self.find_variable(name)], self.find_digit(digit))
            for name in names
            for digit in digits
        ]
        if claim.holds and len(claimed) > 1:
            raise Refused("a digit is written in one cell at a time", "Write it like A1=4.")
        return claimed, claim.holds
