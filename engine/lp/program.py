"""A linear program, and what solving one gives."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

Terms: TypeAlias = Mapping[str, Fraction]
Point: TypeAlias = Mapping[str, Fraction]
Sense: TypeAlias = Literal["<=", ">=", "="]
Status: TypeAlias = Literal["solved", "unsatisfiable", "unbounded", "unknown"]
Weights: TypeAlias = Mapping[int, Fraction]  # by place in `Program.conditions`; none is 0
ZERO, ONE = Fraction(0), Fraction(1)
TURNED: dict[Sense, Sense] = {"<=": ">=", ">=": "<=", "=": "="}


def total(terms: Terms, point: Point) -> Fraction:
    """The value of a weighted sum at a point."""
    return sum((factor * point[name] for name, factor in terms.items()), ZERO)


class Row(NamedTuple):
    """A constraint. The two halves of a range share a label, and a plain bound has none."""

    terms: Terms
    sense: Sense
    bound: Fraction
    label: str = ""

    def slack(self, point: Point) -> Fraction:
        """The room that is left; negative if the point breaks the row."""
        gap = self.bound - total(self.terms, point)
        return gap if self.sense == "<=" else -gap if self.sense == ">=" else -abs(gap)

    def halves(self) -> list[Row]:
        both = [self._replace(sense="<="), self._replace(sense=">=")]
        return both if self.sense == "=" else [self]


def limit(variable: str, sense: Sense, bound: Fraction | int) -> Row:
    """A bound on one variable, as a row."""
    return Row({variable: ONE}, sense, Fraction(bound))


@dataclass(frozen=True)
class Program:
    """A linear program. A variable is at least 0 or else free. Every other bound is a row."""

    variables: tuple[str, ...]
    objective: Terms
    maximize: bool
    rows: tuple[Row, ...]
    free: frozenset[str] = frozenset()
    integers: frozenset[str] = frozenset()
    constant: Fraction = ZERO
    name: str = "z"  # of the objective
    story: str = ""

    @cached_property
    def conditions(self) -> tuple[Row, ...]:
        """The rows, and then each `x >= 0`."""
        return (*self.rows, *(limit(x, ">=", 0) for x in self.variables if x not in self.free))

    @property
    def sign(self) -> int:
        """Times this, more of the objective is better."""
        return 1 if self.maximize else -1

    def value(self, point: Point) -> Fraction:
        return total(self.objective, point) + self.constant

    def better(self, value: Fraction, other: Fraction) -> bool:
        return value > other if self.maximize else value < other

    def broken(self, point: Point) -> int | None:
        """The first condition that the point does not meet."""
        return next((n for n, row in enumerate(self.conditions) if row.slack(point) < 0), None)

    def tight(self, point: Point) -> list[int]:
        return [n for n, row in enumerate(self.conditions) if not row.slack(point)]

    def fractional(self, point: Point) -> list[str]:
        return [x for x in self.variables if x in self.integers and point[x].denominator > 1]

    def relaxed(self) -> Program:
        return replace(self, integers=frozenset())

    def with_rows(self, rows: Iterable[Row]) -> Program:
        return replace(self, rows=(*self.rows, *rows))

    def seeking(self, terms: Terms, *, maximize: bool = True) -> Program:
        return replace(self, objective=terms, maximize=maximize, constant=ZERO)


@dataclass(frozen=True)
class Outcome:
    """The answer, with its certificate where there is one.

    At an optimum the weighted conditions add up to the objective. With no solution they add up to
    `0 <= a negative number`. If it is unbounded, `point` plus any amount of `ray` is a solution.
    """

    status: Status
    point: Point | None = None
    weights: Weights | None = None
    ray: Point = field(default_factory=dict)
    bound: Fraction | None = None  # when a limit stopped the search
    algorithm: str = ""
    exact: bool = True  # False for a solver that works in floating point


def duals(program: Program, weights: Weights) -> dict[str, Fraction]:
    """The rate at which the optimum changes with each labelled right side."""
    found: dict[str, Fraction] = {}
    for number, row in enumerate(program.rows):
        if row.label:
            found[row.label] = found.get(row.label, ZERO) + weights.get(number, ZERO)
    return found


def completed(program: Program, weights: Iterable[Fraction], target: Terms) -> Weights:
    """Weights for the rows, with those for `x >= 0` that make the sum come to `target`."""
    found = {n: weight for n, weight in enumerate(weights) if weight}
    rest = {x: target.get(x, ZERO) for x in program.variables}
    for number, weight in found.items():
        for name, factor in program.rows[number].terms.items():
            rest[name] -= weight * factor
    signed = (rest[x] for x in program.variables if x not in program.free)
    return found | {n: weight for n, weight in enumerate(signed, len(program.rows)) if weight}
