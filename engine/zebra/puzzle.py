"""Categories of items, and clues as statements about the items' house numbers."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from engine.csp.constraints import AllDifferent
from engine.csp.problem import CSP, Constraint, Value

Houses: TypeAlias = Mapping[str, int]  # item to house, counted from 1 at the left

# Each takes the relation's numbers, then its items' houses.
_TESTS: dict[str, Callable[..., bool]] = {
    "at": lambda houses, a: a in houses,
    "same": lambda _, a, b: a == b,
    "distance": lambda steps, a, b: abs(a - b) == steps[0],
    "offset": lambda steps, a, b: a - b == steps[0],
    "left": lambda _, a, b: a < b,
    "right": lambda _, a, b: a > b,
    "between": lambda _, a, b, c: b < a < c or c < a < b,
    "different": lambda _, *houses: len(set(houses)) == len(houses),
    "paired": lambda _, a, b, x, y: a != b and {a, b} == {x, y},
}
# Each takes the amount, then the greater item's value and the lesser's.
_MEASURES: dict[str, Callable[[Fraction, Fraction, Fraction], bool]] = {
    "more": lambda amount, a, b: a - b > amount,
    "by": lambda amount, a, b: a - b == amount,
    "at-least": lambda amount, a, b: a - b >= amount,
    "at-most": lambda amount, a, b: 0 < a - b <= amount,
    "apart": lambda amount, a, b: abs(a - b) == amount,
    "times": lambda amount, a, b: a == amount * b and a != b,
}


@dataclass(frozen=True)
class Relation:
    """A simple statement about the houses of some items, such as that two are neighbours."""

    kind: str  # a key of _TESTS
    items: tuple[str, ...]
    numbers: tuple[int, ...] = ()

    def holds(self, houses: Houses) -> bool:
        return _TESTS[self.kind](self.numbers, *(houses[item] for item in self.items))


@dataclass(frozen=True)
class Combined:
    """A statement made of others, as by and, or, either-or and not."""

    needs: Literal["all", "any", "one", "none"]  # how many of the parts hold
    parts: tuple[Statement, ...]

    @property
    def items(self) -> tuple[str, ...]:
        return tuple(item for part in self.parts for item in part.items)

    def holds(self, houses: Houses) -> bool:
        true = sum(part.holds(houses) for part in self.parts)
        if self.needs == "any":
            return true > 0
        return true == {"all": len(self.parts), "one": 1, "none": 0}[self.needs]


@dataclass(frozen=True)
class Arithmetic:
    """A clue written as a constraint, whose scope stands for `items`."""

    constraint: Constraint
    items: tuple[str, ...]
    text: str

    def holds(self, houses: Houses) -> bool:
        return self.constraint.holds([houses[item] for item in self.items])


class Scale(NamedTuple):
    """A category that has an order: a value for each of its items."""

    category: str
    values: tuple[Fraction, ...]
    unit: str = ""
    temporal: bool = False


@dataclass(frozen=True)
class Comparison:
    """A statement that compares two items along a scale, such as age or price.

    Here an item's "house" is the place, in the scale's category, of the item it goes with.
    """

    kind: str  # a key of _MEASURES
    items: tuple[str, ...]  # the greater, then the lesser
    scale: Scale
    amount: Fraction = Fraction(0)

    def holds(self, houses: Houses) -> bool:
        a, b = (self.scale.values[houses[item] - 1] for item in self.items)
        return _MEASURES[self.kind](self.amount, a, b)

    @property
    def possible(self) -> bool:
        values = self.scale.values
        return any(_MEASURES[self.kind](self.amount, a, b) for a in values for b in values)


Statement: TypeAlias = Relation | Combined | Arithmetic | Comparison


def negation(statement: Statement) -> Statement:
    return Combined("none", (statement,))


def same(one: str, other: str, holds: bool = True) -> Statement:
    """The statement that two items go together or, if it does not hold, that they do not."""
    relation = Relation("same", (one, other))
    return relation if holds else negation(relation)


def simple_parts(statement: Statement) -> list[Statement]:
    """The statements inside this one that are not made of others."""
    parts = [statement]
    for part in parts:
        parts += part.parts if isinstance(part, Combined) else ()
    return [part for part in parts if not isinstance(part, Combined)]


def is_positional(statement: Statement) -> bool:
    """Whether it speaks of a row, and not just of what goes with what."""
    return any(
        isinstance(part, Arithmetic)
        or (isinstance(part, Relation) and part.kind not in ("same", "different", "paired"))
        for part in simple_parts(statement)
    )


class Clue(Constraint):
    """A statement as a constraint, with its wording and its number in the puzzle."""

    def __init__(self, statement: Statement, text: str = "", number: int = 0) -> None:
        super().__init__(dict.fromkeys(statement.items), text)
        self.statement, self.number = statement, number

    def holds(self, values: Sequence[Value]) -> bool:
        return self.statement.holds(dict(zip(self.scope, map(int, values), strict=True)))


@dataclass(frozen=True)
class Zebra:
    """A puzzle that puts one item of each category in each of a row of houses."""

    categories: Mapping[str, tuple[str, ...]]  # each has one item for every house
    clues: tuple[Clue, ...]

    @property
    def size(self) -> int:
        return len(next(iter(self.categories.values())))

    @property
    def houses(self) -> range:
        return range(1, self.size + 1)

    @cached_property
    def category(self) -> dict[str, str]:
        return {item: name for name, items in self.categories.items() for item in items}

    @property
    def rules(self) -> range:
        """Where the alldiffs stand among the constraints: after the clues."""
        return range(len(self.clues), len(self.clues) + len(self.categories))

    def csp(self) -> CSP:
        rules = (AllDifferent(items, name) for name, items in self.categories.items())
        return CSP(dict.fromkeys(self.category, tuple(self.houses)), (*self.clues, *rules))
