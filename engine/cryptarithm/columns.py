"""A cryptarithm as a CSP: alldiff, and for a sum one constraint a column, with carries."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from itertools import islice

from engine.cryptarithm.puzzle import FIGURES, Cryptarithm, Linear, Relation
from engine.cryptarithm.solver import solutions
from engine.csp.constraints import AllDifferent, Table
from engine.csp.problem import CSP, Candidates, Constraint, Value
from engine.events import Run
from engine.limits import Refused

MAX_ROWS = 100_000
MAX_CARRY = 2_000  # a sum with larger multipliers is not split into columns


class NoLeadingZero(Constraint):
    """The first letter of a number is not 0."""

    def __init__(self, word: str) -> None:
        super().__init__(word[0], f"{word[0]} ≠ 0")
        self.word = word

    def holds(self, values: Sequence[Value]) -> bool:
        return values[0] != 0


class Column(Constraint):
    """One column of a sum.

    The terms and the constant add up to zero. A letter on both sides has cancelled.
    """

    def __init__(
        self, relation: int, place: int, terms: Mapping[str, int], constant: int, label: str
    ) -> None:
        self.relation, self.place, self.constant = relation, place, constant
        self.terms = {variable: times for variable, times in terms.items() if times}
        super().__init__(self.terms, label)

    def holds(self, values: Sequence[Value]) -> bool:
        return not self.constant + sum(
            t * int(v) for t, v in zip(self.terms.values(), values, strict=True)
        )

    def plus(self, other: Column, sign: int) -> Column:
        terms = {
            x: self.terms.get(x, 0) + sign * other.terms.get(x, 0)
            for x in (*self.terms, *other.terms)
        }
        return Column(self.relation, self.place, terms, self.constant + sign * other.constant, "")

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        times, totals = list(self.terms.values()), {self.constant}
        for other, values in enumerate(candidates):
            if other != position:
                totals = {total + times[other] * int(value) for total in totals for value in values}
        return [value for value in candidates[position] if -times[position] * int(value) in totals]


class Whole(Constraint):
    """A relation that is no sum, with its letters different. Its solutions serve as supports."""

    def __init__(self, position: int, relation: Relation) -> None:
        super().__init__(relation.letters, relation.text)
        self.position, self.relation = position, relation

    def holds(self, values: Sequence[Value]) -> bool:
        digits = dict(zip(self.scope, map(int, values), strict=True))
        return len(set(values)) == len(values) and self.relation.holds(digits)

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        if sum(len(values) > 1 for values in candidates) <= 3:
            return super().supported(position, candidates)
        return self._table.supported(position, candidates)

    @cached_property
    def _table(self) -> Table:
        alone = Cryptarithm((self.relation,), "")
        found = solutions(alone, dict.fromkeys(self.scope, range(10)), Run())
        rows = [[digits[letter] for letter in self.scope] for digits in islice(found, MAX_ROWS + 1)]
        if len(rows) > MAX_ROWS:
            cause = (
                f"{self.label} has more solutions than the limit of {MAX_ROWS:,} for propagation"
            )
            raise Refused(cause, "Use the algorithm auto, human or backtracking.")
        return Table(self.scope, rows, self.label)


def carry_name(puzzle: Cryptarithm, relation: int, place: int) -> str:
    """Out of the column at `place`, counted from 1 at the units."""
    return f"c{place}" if len(puzzle.relations) == 1 else f"c{relation + 1}.{place}"


def as_csp(puzzle: Cryptarithm) -> CSP:
    """The letters are ordered from the units up, each carry after the column that makes it."""
    domains: dict[str, Sequence[Value]] = {}
    constraints: list[Constraint] = [
        NoLeadingZero(word) for word in reversed(puzzle.leading.values())
    ]
    for position, relation in enumerate(puzzle.relations):
        linear = relation.linear if relation.sign == "=" else None
        if linear and sum(map(abs, linear.words.values())) <= MAX_CARRY:
            constraints += _columns(puzzle, position, linear, domains)
        else:
            constraints.append(Whole(position, relation))
        domains.update(dict.fromkeys(relation.letters, range(10)))
    if len(puzzle.letters) > 1:
        constraints.append(AllDifferent(puzzle.letters))
    return CSP(domains, tuple(constraints), frozenset(domains) - frozenset(puzzle.letters))


def _columns(
    puzzle: Cryptarithm, relation: int, linear: Linear, domains: dict[str, Sequence[Value]]
) -> Iterable[Column]:
    words, constant = dict(linear.words), linear.constant
    if sum(words.values()) < 0:  # so that the addends are on the left, and carries are positive
        words, constant = {word: -times for word, times in words.items()}, -constant
    places = max([len(str(abs(constant))), *map(len, words)])
    carry, low, high = "", 0, 0
    for place in range(1, places + 1):
        digit = abs(constant) // 10 ** (place - 1) % 10 * (1 if constant > 0 else -1)
        sides: tuple[Counter[str], Counter[str]] = Counter(), Counter()
        for word, times in words.items():
            if place <= len(word) and word[-place] in FIGURES:
                digit += times * int(word[-place])
            elif place <= len(word):
                sides[times < 0][word[-place]] += abs(times)
                domains.setdefault(word[-place], range(10))
        if carry:
            sides[0][carry] = 1
        # What the left side can reach, less what the right side's digits can, is ten carries.
        low = -(-(low + digit - 9 * sides[1].total()) // 10)
        high = (high + digit + 9 * (sides[0].total() - bool(carry))) // 10
        if place < places:
            carry = carry_name(puzzle, relation, place)
            sides[1][carry], domains[carry] = 10, range(low, high + 1)
        terms = {x: sides[0][x] - sides[1][x] for x in (*sides[0], *sides[1])}
        label = f"{written(sides[0], max(digit, 0))} = {written(sides[1], max(-digit, 0))}"
        yield Column(relation, place, terms, digit, label)


def written(terms: Mapping[str, int], constant: int) -> str:
    """A sum as text, such as `D + 2·E + 1`."""
    parts = [name if times == 1 else f"{times}·{name}" for name, times in terms.items() if times]
    return " + ".join([*parts, str(constant)] if constant or not parts else parts)
