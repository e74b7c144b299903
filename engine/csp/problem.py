"""Variables, domains and constraints."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from itertools import product
from math import prod
from typing import TypeAlias

from engine.limits import check_limits

Value: TypeAlias = int | str
Assignment: TypeAlias = Mapping[str, Value]
Binding: TypeAlias = tuple[str, Value]
Candidates: TypeAlias = Sequence[Sequence[Value]]  # the values left, for each place in a scope
Domains: TypeAlias = Mapping[str, Sequence[Value]]
Worth: TypeAlias = int | Fraction | float  # of an objective; a float only as an infinite bound


class Constraint(ABC):
    """A relation over distinct variables. Only `holds` is required; the rest is for speed."""

    def __init__(self, scope: Iterable[str], label: str) -> None:
        self.scope = tuple(scope)
        self.label = label  # as the user wrote it

    @abstractmethod
    def holds(self, values: Sequence[Value]) -> bool:
        """Whether these values, in the order of the scope, are allowed."""

    def parts(self) -> Iterable[Constraint]:
        """The smaller constraints that search and arc consistency use in its place."""
        return (self,)

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        """The candidates at `position` that belong to some allowed combination."""
        rest = list(candidates)
        for value in candidates[position]:
            rest[position] = (value,)
            if any(map(self.holds, combinations(rest))):
                yield value

    def __repr__(self) -> str:
        return f"<{self.label}>"


def combinations(candidates: Candidates) -> Iterator[tuple[Value, ...]]:
    """The product of the candidates, which may be long enough to need stopping."""
    for number, values in enumerate(product(*candidates), 1):
        if not number & 0x3FF:
            check_limits()
        yield values


def combinations_of(domains: Domains, variables: Iterable[str]) -> int:
    """How many ways there are to give these variables values."""
    return prod(len(domains[variable]) for variable in variables)


class Objective(ABC):
    """What makes one solution better than another."""

    label: str  # names the quantity, as in "A + B"
    maximize = False
    quick_to_bound = True  # if not, solving ever tighter problems beats branch and bound

    @abstractmethod
    def value(self, solution: Assignment) -> Worth: ...

    @abstractmethod
    def bound(self, domains: Domains) -> Worth:
        """No solution within these domains is better than this."""

    @abstractmethod
    def demand(self, value: Worth, *, strictly: bool = True) -> Constraint:
        """Only better solutions meet it (or equal ones), and one does if there are any."""

    def better(self, value: Worth, other: Worth) -> bool:
        return value > other if self.maximize else value < other

    def tightened(self, csp: CSP, value: Worth, *, strictly: bool = True) -> CSP:
        """The problem with the demand in place of the objective."""
        demand = self.demand(value, strictly=strictly)
        return replace(csp, constraints=(*csp.constraints, demand), objective=None)


@dataclass(frozen=True)
class CSP:
    """A constraint satisfaction problem, perhaps with an objective."""

    domains: Mapping[str, Sequence[Value]]  # its order is the static order of the variables
    constraints: tuple[Constraint, ...]
    helpers: frozenset[str] = frozenset()  # fixed by the others, and left out of solutions
    objective: Objective | None = None

    @cached_property
    def variables(self) -> tuple[str, ...]:
        return tuple(self.domains)

    @cached_property
    def constraints_on(self) -> dict[str, list[int]]:
        """For each variable, the positions of its constraints."""
        found: dict[str, list[int]] = {variable: [] for variable in self.domains}
        for position, constraint in enumerate(self.constraints):
            for variable in constraint.scope:
                found[variable].append(position)
        return found

    @cached_property
    def neighbours(self) -> dict[str, tuple[str, ...]]:
        found: dict[str, dict[str, None]] = {variable: {} for variable in self.domains}
        for constraint in self.constraints:
            for variable in constraint.scope:
                found[variable].update(dict.fromkeys(constraint.scope))
        return {x: tuple(y for y in others if y != x) for x, others in found.items()}

    @cached_property
    def absurd(self) -> bool:
        """Whether a domain is empty from the start, or a constraint on no variable is false."""
        return not all(self.domains.values()) or any(
            not c.scope and not c.holds(()) for c in self.constraints
        )

    def is_solution(self, assignment: Assignment) -> bool:
        return all(
            variable in assignment and assignment[variable] in domain
            for variable, domain in self.domains.items()
        ) and all(c.holds([assignment[x] for x in c.scope]) for c in self.constraints)

    @cached_property
    def parts_on(self) -> dict[str, list[tuple[int, Constraint]]]:
        """For each variable, the parts it is in, each with the position of its constraint."""
        found: dict[str, list[tuple[int, Constraint]]] = {name: [] for name in self.domains}
        for position, constraint in enumerate(self.constraints):
            for part in constraint.parts():
                for variable in part.scope:
                    found[variable].append((position, part))
        return found

    def broken(self, assignment: Assignment, variable: str) -> Iterator[tuple[int, Constraint]]:
        """The parts on `variable` that the assignment breaks."""
        for position, part in self.parts_on[variable]:
            values = [assignment[x] for x in part.scope if x in assignment]
            if len(values) == len(part.scope) and not part.holds(values):
                yield position, part

    def legal(self, assignment: Assignment, variable: str) -> Sequence[Value]:
        """The variable's values that break no constraint together with the others' values."""
        values = self.domains[variable]
        for _, part in self.parts_on[variable]:
            if all(x in assignment or x == variable for x in part.scope):
                candidates = [values if x == variable else (assignment[x],) for x in part.scope]
                kept = set(part.supported(part.scope.index(variable), candidates))
                values = [value for value in values if value in kept]
        return values
