"""Reasons for problems whose domains are too wide to encode or to list."""

from __future__ import annotations

from collections.abc import Sequence

from engine.csp.conditions import Condition
from engine.csp.expressions import Operation, Variable
from engine.csp.outcome import Wanted
from engine.csp.problem import CSP, Assignment, Constraint
from engine.csp.reasons import Claim, Explainer
from engine.csp.splitting import Plan, split
from engine.events import Run, finish


class WideExplainer(Explainer):
    """Answers by domain splitting, and builds no encoding."""

    @staticmethod
    def _encoded(csp: CSP) -> None:
        return None

    def solution(
        self, claims: Sequence[Claim] = (), constraints: Sequence[int] | None = None
    ) -> Assignment | None:
        every = self.csp.constraints
        rules: list[Constraint] = [
            Condition(Operation("=" if holds else "!=", (Variable(variable), value)), "claim")
            for variable, value, holds in claims
        ]
        chosen = self._blamable if constraints is None else constraints
        rules += [every[n] for n in (*self.background, *chosen)]
        steps = split(CSP(self.csp.domains, tuple(rules)), Plan(False, "weighted"), Wanted(), Run())
        return next(iter(finish(steps).solutions), None)
