"""The steps of solving a cryptarithm by reasoning."""

from __future__ import annotations

from typing import Literal, NamedTuple

from engine.events import Conclusion, Decision, Detail, Event

Rule = Literal[
    "given",
    "taken",
    "only-place",
    "arithmetic",
    "bounds",
    "parity",
    "ways",
    "ending",
    "size",
    "whole",
]


class Change(NamedTuple):
    """The digits that a deduction leaves to one letter or carry."""

    variable: str
    kept: tuple[int, ...]  # none, in a contradiction


class Deduced(Event):
    """A constraint, named by its position in the CSP, narrows some letters or carries.

    The rules: a `given` value or a leading letter; a digit `taken` by another letter; the
    `only-place` for a digit; a column's `arithmetic`, `bounds`, `parity` or few `ways`; the last
    `places` digits of a relation, its `ending`; the `size` of its sides; the `whole` of it.
    """

    rule: Rule
    constraint: int
    changes: tuple[Change, ...]
    uses: tuple[str, ...]  # the variables whose candidates it rests on
    places: int = 0
    second: int = 0  # with a sign, another column that is added to the first or taken from it
    sign: int = 0


class Tidied(Deduced):
    """A digit is crossed out for the other letters, and that settles none of them."""

    detail = Detail.FINE


class Supposed(Decision):
    """Nothing more can be deduced, so a value is tried as a case."""

    variable: str
    value: int


class Refuted(Event):
    """The newest supposition led to a contradiction: it is undone, and its value excluded."""

    detail = Detail.OUTLINE
    variable: str
    value: int


class Solved(Conclusion):
    """Every letter has its digit."""

    suppositions: int  # still standing; with none, the solution is the only one


class Impossible(Conclusion):
    """No choice of digits works."""

    letters: int
