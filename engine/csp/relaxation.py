"""A closer bound on a linear objective: keep one linear constraint, and allow fractions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from engine.csp.conditions import LinearCondition
from engine.csp.costs import Cost
from engine.csp.expressions import Linear, linear
from engine.csp.problem import CSP, Worth

MAX_BUDGETS = 20  # each is looked at in every branch


class Relaxation:
    """Dantzig's bound for the knapsack, taken for each constraint that works against the goal."""

    def __init__(self, csp: CSP, goal: Linear, sign: int) -> None:
        self.sign, self.constant = sign, sign * goal.constant
        self.gains = {x: sign * weight for x, weight in goal.weights.items()}  # to be maximised
        # The weights, their limit, and the variables that pay for their gain, worst buy first.
        self.budgets: list[tuple[dict[str, int], int, list[str]]] = []
        for rule in csp.constraints:
            if isinstance(rule, LinearCondition):
                for side in (1, -1) if rule.exact else (1,):
                    weights = {x: side * w for x, w in zip(rule.scope, rule.weights, strict=True)}
                    self._add(weights, side * rule.total)
        self.budgets = sorted(self.budgets, key=lambda budget: -len(budget[2]))[:MAX_BUDGETS]

    def _add(self, weights: dict[str, int], total: int) -> None:
        costly = [x for x, weight in weights.items() if weight * self.gains.get(x, 0) > 0]
        if len(costly) > 1:  # propagation deals with one
            costly.sort(key=lambda x: Fraction(self.gains[x], weights[x]))
            self.budgets.append((weights, total, costly))

    def bound(self, domains: Mapping[str, Sequence[Any]]) -> Worth:
        """For ascending domains."""
        gains, loss = self.gains, 0
        for weights, total, costly in self.budgets:
            spans = {x: domains[x][-1] - domains[x][0] for x in costly}
            least = sum([w * domains[x][-(w < 0)] for x, w in weights.items()])
            excess = least + sum([abs(weights[x]) * spans[x] for x in costly]) - total
            lost = 0
            for x in costly:
                if excess <= 0:
                    break
                saved = min(excess, abs(weights[x]) * spans[x])
                lost -= -saved * abs(gains[x]) // abs(weights[x])  # the optimum is a whole number
                excess -= saved
            loss = max(loss, lost)
        best: int = sum([gain * domains[x][-(gain > 0)] for x, gain in gains.items()])
        return self.sign * (self.constant + best - loss)


def relax(csp: CSP) -> Relaxation | None:
    """None where it would be no better than the ends of the domains."""
    if not isinstance(csp.objective, Cost) or not (goal := linear(csp.objective.expression)):
        return None
    relaxation = Relaxation(csp, goal, 1 if csp.objective.maximize else -1)
    return relaxation if relaxation.budgets else None
