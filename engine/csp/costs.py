"""Objectives written as expressions, and preferences that cost something to break."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from engine.csp.conditions import Condition, constraint
from engine.csp.expressions import Expression, Operation, evaluator, variables
from engine.csp.intervals import enclose, extent
from engine.csp.problem import Assignment, Constraint, Domains, Objective, Worth
from engine.limits import Refused


class Preference(NamedTuple):
    """A soft constraint: a solution may break it, at a cost."""

    condition: Condition
    cost: int


class Cost(Objective):
    """The goal, made worse by the cost of each preference that is broken."""

    def __init__(
        self,
        goal: Expression,
        label: str,
        domains: Domains,
        preferences: Sequence[Preference] = (),
        maximize: bool = False,
    ) -> None:
        self.label, self.preferences, self.maximize = label, preferences, maximize
        self.domains = domains
        fines = [
            Operation("*", (-cost if maximize else cost, Operation("not", (wish.expression,))))
            for wish, cost in preferences
        ]
        self.expression = Operation("+", (goal, *fines))
        self.scope = variables(self.expression)
        self._value = evaluator(self.expression, self.scope)

    def value(self, solution: Assignment) -> Worth:
        try:
            return _plain(self._value([solution[x] for x in self.scope]))
        except ArithmeticError:
            values = ", ".join(f"{x} = {solution[x]}" for x in self.scope)
            cause = f"the objective has no value when {values}"
            raise Refused(cause, "Add a constraint that rules out dividing by zero.") from None

    def bound(self, domains: Domains) -> Worth:
        box = {x: extent(domains[x]) for x in self.scope}
        return _plain(enclose(self.expression, box)[self.maximize])

    def demand(self, value: Worth, *, strictly: bool = True) -> Constraint:
        sign = (">" if self.maximize else "<") + ("" if strictly else "=")
        top, bottom = value.as_integer_ratio()
        limit = top if bottom == 1 else Operation("/", (top, bottom))
        label = f"{self.label} {sign} {value}"
        return constraint(Operation(sign, (self.expression, limit)), label, self.domains)


def _plain(worth: Worth) -> Worth:
    return int(worth) if isinstance(worth, Fraction) and worth.denominator == 1 else worth
