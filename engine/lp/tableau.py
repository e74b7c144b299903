"""The simplex tableau.

It always maximises: the objective, its negative, or in phase 1 the negative of the sum of the
artificial variables. The bottom row is `z - c·x = 0`, so a negative entry marks a gain.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from engine.limits import Refused, check_limits
from engine.lp.program import ONE, TURNED, ZERO, Point, Program, Weights, completed

Entries: TypeAlias = tuple[Fraction, ...]  # a row, with its right side last
MAX_CELLS = 250_000


class Equation(NamedTuple):
    """How a row of the program became a row of the tableau."""

    turned: bool
    slack: str
    artificial: str


def cells(program: Program) -> int:
    """At most this many entries are in the program's tableau."""
    rows = len(program.rows)
    return (rows + 1) * (len(program.variables) + len(program.free) + 2 * rows + 1)


class StandardForm:
    """The program as equations over variables that are at least 0."""

    def __init__(self, program: Program) -> None:
        if cells(program) > MAX_CELLS:
            cause = f"the tableau would be over the limit of {MAX_CELLS:,} entries"
            raise Refused(cause, "Use --algorithm auto.")
        self.program, taken = program, {*program.variables, program.name}

        def fresh(name: str) -> str:
            while name in taken:
                name += "'"
            taken.add(name)
            return name

        self.parts: dict[str, tuple[str, int]] = {}  # a free variable is the difference of two
        for x in program.variables:
            split = x in program.free
            self.parts |= (
                {fresh(f"{x}_p"): (x, 1), fresh(f"{x}_n"): (x, -1)} if split else {x: (x, 1)}
            )
        self.equations = []
        for number, row in enumerate(program.rows, 1):
            turned = row.bound < 0 or (row.bound == 0 and row.sense == ">=")
            sense = TURNED[row.sense] if turned else row.sense
            slack = "" if sense == "=" else fresh(f"s{number}")
            self.equations.append(
                Equation(turned, slack, "" if sense == "<=" else fresh(f"a{number}"))
            )
        self.artificials = [e.artificial for e in self.equations if e.artificial]
        self.total = fresh("w")  # of the artificial variables
        slacks = (e.slack for e in self.equations if e.slack)
        self.columns = (*self.parts, *slacks, *self.artificials)
        self.place = {name: n for n, name in enumerate(self.columns)}
        self.real = len(self.columns) - len(self.artificials)

    def tableau(self) -> Tableau:
        """Before either phase has begun."""
        rows = []
        for row, (turned, slack, artificial) in zip(self.program.rows, self.equations, strict=True):
            side = -1 if turned else 1
            entries = [side * sign * row.terms.get(x, ZERO) for x, sign in self.parts.values()]
            entries += [ZERO] * (len(self.columns) - len(entries))
            if slack:
                entries[self.place[slack]] = -ONE
            entries[self.place[artificial or slack]] = ONE
            rows.append((*entries, side * row.bound))
        basis = tuple(self.place[e.artificial or e.slack] for e in self.equations)
        return Tableau(self, 0, basis, (*rows, (ZERO,) * (len(self.columns) + 1)))

    def gains(self, phase: int) -> Entries:
        """What each column adds to the quantity that the phase maximises, then its constant."""
        if phase == 1:
            return (*[ZERO] * self.real, *[-ONE] * len(self.artificials), ZERO)
        program = self.program
        own = [
            program.sign * sign * program.objective.get(x, ZERO) for x, sign in self.parts.values()
        ]
        return (*own, *[ZERO] * (len(self.columns) - len(own)), program.sign * program.constant)


def less(row: Entries, factor: Fraction, other: Entries) -> Entries:
    """`row` minus `factor` times `other`."""
    return tuple([a - factor * b if b else a for a, b in zip(row, other, strict=True)])


@dataclass(frozen=True)
class Tableau:
    """A simplex tableau in exact fractions.

    The artificial columns stay, unseen, in phase 2, because the duals are read from them.
    """

    form: StandardForm
    phase: int
    basis: tuple[int, ...]
    rows: tuple[Entries, ...]  # the bottom row is the last

    @property
    def costs(self) -> Entries:
        return self.rows[-1]

    @property
    def width(self) -> int:
        """How many columns are in play."""
        return self.form.real if self.phase == 2 else len(self.form.columns)

    def basic(self, row: int) -> str:
        return self.form.columns[self.basis[row]]

    def begun(self, phase: int) -> Tableau:
        *gains, constant = self.form.gains(phase)
        costs = (*(-gain for gain in gains), constant)
        for row, column in zip(self.rows, self.basis, strict=False):
            costs = less(costs, costs[column], row) if costs[column] else costs
        return replace(self, phase=phase, rows=(*self.rows[:-1], costs))

    def improving(self) -> list[int]:
        return [column for column in range(self.width) if self.costs[column] < 0]

    def steepest(self) -> list[int]:
        least = min(self.costs[: self.width])
        return [column for column in self.improving() if self.costs[column] == least]

    def ratios(self, column: int) -> dict[int, Fraction]:
        rows = enumerate(self.rows[:-1])
        return {n: row[-1] / row[column] for n, row in rows if row[column] > 0}

    def tightest(self, column: int) -> list[int]:
        ratios = self.ratios(column)
        least = min(ratios.values(), default=None)
        return [row for row, ratio in ratios.items() if ratio == least]

    def pivoted(self, row: int, column: int) -> Tableau:
        check_limits()
        pivot = self.rows[row][column]
        unit = tuple([entry / pivot if entry else entry for entry in self.rows[row]])
        rows = [
            unit if n == row else less(old, old[column], unit) if old[column] else old
            for n, old in enumerate(self.rows)
        ]
        return replace(self, rows=tuple(rows)).exchanged(row, column)

    def exchanged(self, row: int, column: int) -> Tableau:
        return replace(self, basis=(*self.basis[:row], column, *self.basis[row + 1 :]))

    def with_row(self, row: int, entries: Entries) -> Tableau:
        return replace(self, rows=(*self.rows[:row], entries, *self.rows[row + 1 :]))

    def without(self, row: int) -> Tableau:
        basis = (*self.basis[:row], *self.basis[row + 1 :])
        return replace(self, basis=basis, rows=(*self.rows[:row], *self.rows[row + 1 :]))

    def lingering(self) -> tuple[int, int | None] | None:
        """A row whose basic variable is artificial, and a column that could replace it."""
        for row, column in enumerate(self.basis):
            if column >= self.form.real:
                return row, next((n for n in range(self.form.real) if self.rows[row][n]), None)
        return None

    def point(self) -> Point:
        return self._own({c: row[-1] for c, row in zip(self.basis, self.rows, strict=False)})

    def ray(self, column: int) -> Point:
        """How the program's variables move as this column's variable grows by 1."""
        moves = {c: -row[column] for c, row in zip(self.basis, self.rows, strict=False)}
        return self._own(moves | {column: ONE})

    def _own(self, values: dict[int, Fraction]) -> Point:
        point = dict.fromkeys(self.form.program.variables, ZERO)
        for column, (x, sign) in enumerate(self.form.parts.values()):
            point[x] += sign * values.get(column, ZERO)
        return point

    def weights(self) -> Weights:
        """The certificate, once no column improves: of the optimum, or in phase 1 of a clash."""
        form, program, gains = self.form, self.form.program, self.form.gains(self.phase)
        sign = program.sign if self.phase == 2 else 1
        units: Sequence[int] = [form.place[e.artificial or e.slack] for e in form.equations]
        weights = (
            (-sign if equation.turned else sign) * (self.costs[unit] + gains[unit])
            for equation, unit in zip(form.equations, units, strict=True)
        )
        return completed(program, weights, program.objective if self.phase == 2 else {})
