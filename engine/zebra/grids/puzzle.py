"""A logic grid as a CSP: an item's value is its row, numbered along the first category."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import combinations, product

from engine.csp.constraints import Predicate
from engine.csp.problem import CSP, Constraint, Value
from engine.limits import Refused
from engine.zebra.grid import Mark
from engine.zebra.puzzle import (
    Clue,
    Combined,
    Comparison,
    Houses,
    Relation,
    Statement,
    Zebra,
    is_positional,
    same,
    simple_parts,
)

MAX_ITEMS, MAX_CATEGORIES = 10, 8


@dataclass(frozen=True)
class LogicGrid(Zebra):
    """A puzzle that matches the items of several categories, with no row of houses.

    The first category's items stay in rows 1, 2, ..., so each pairing is one solution.
    """

    row: str = ""  # the category that "left of" and "next to" count along, if there is one
    added: bool = False  # whether the row was added, for a puzzle that has houses too

    @cached_property
    def first(self) -> str:
        return next(iter(self.categories))

    @cached_property
    def order(self) -> dict[str, int]:
        return {item: n for n, item in enumerate(self.category)}

    def link(self, one: str, other: str, holds: bool = True) -> Mark:
        if self.order[one] > self.order[other]:
            one, other = other, one
        return Mark(one, other, holds)

    def axis(self, statement: Statement) -> str:
        """The category along which a statement counts, if it counts."""
        found = {
            part.scale.category if isinstance(part, Comparison) else self.row or self.first
            for part in simple_parts(statement)
            if isinstance(part, Comparison) or is_positional(part)
        }
        if len(found) > 1:
            raise Refused("this compares by two categories at once", "Give each a clue of its own.")
        return found.pop() if found else ""

    def meets(self, statement: Statement, rows: Houses) -> bool:
        """`rows` has the statement's items, and those of any category that it counts along."""
        for part in conjuncts(statement):
            places = rows
            if (axis := self.axis(part)) not in ("", self.first):
                place = {rows[x]: n for n, x in enumerate(self.categories[axis], 1)}
                if len(place) < self.size:
                    return False
                places = {x: place[rows[x]] for x in part.items}
            if not part.holds(places):
                return False
        return True

    def csp(self) -> CSP:
        free = super().csp()
        pinned = {item: (n,) for n, item in enumerate(self.categories[self.first], 1)}
        clues = (GridClue(clue, self) for clue in self.clues)
        return replace(
            free,
            domains={**free.domains, **pinned},
            constraints=(*clues, *free.constraints[len(self.clues) :]),
            helpers=frozenset(pinned if self.added else ()),
        )


def conjuncts(statement: Statement) -> Iterator[Statement]:
    """The smallest statements that all have to hold."""
    parts = [statement]
    for part in parts:
        match part:
            case Combined("all", inner):
                parts += inner
            case Relation("different", items):
                parts += (same(a, b, False) for a, b in combinations(items, 2))
            case _:
                yield part


class GridClue(Clue):
    """A clue of a logic grid, as a constraint on rows.

    A comparison by a later category is about that category's items too.
    """

    def __init__(self, clue: Clue, puzzle: LogicGrid) -> None:
        super().__init__(clue.statement, clue.label, clue.number)
        self.puzzle = puzzle
        axes = (puzzle.axis(part) for part in conjuncts(clue.statement))
        along = (x for a in axes if a not in ("", puzzle.first) for x in puzzle.categories[a])
        self.scope = tuple(dict.fromkeys((*self.scope, *along)))

    def holds(self, values: Sequence[Value]) -> bool:
        rows = dict(zip(self.scope, map(int, values), strict=True))
        return self.puzzle.meets(self.statement, rows)

    def parts(self) -> list[Constraint]:
        return self._parts

    @cached_property
    def _parts(self) -> list[Constraint]:
        """Such a comparison is split into the pairs of values that it forbids."""
        found: list[Constraint] = []
        for part in conjuncts(self.statement):
            if (axis := self.puzzle.axis(part)) in ("", self.puzzle.first):
                found.append(Clue(part, self.label, self.number))
                continue
            named = tuple(dict.fromkeys(part.items))
            for case in product(enumerate(self.puzzle.categories[axis], 1), repeat=len(named)):
                if not part.holds({x: n for x, (n, _) in zip(named, case, strict=True)}):
                    pairs = [(x, y) for x, (_, y) in zip(named, case, strict=True)]
                    scope = list(dict.fromkeys(x for pair in pairs for x in pair))
                    places = [(scope.index(x), scope.index(y)) for x, y in pairs]
                    found.append(Predicate(scope, partial(_not_all_equal, places), self.label))
        return found


def _not_all_equal(places: Sequence[tuple[int, int]], *rows: Value) -> bool:
    return any(rows[one] != rows[other] for one, other in places)
