"""Try: derive the empty clause, keeping to the set of support."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from engine.findings import Finding
from engine.logic.resolution import judge, support
from engine.logic.resolution.paper import Paper, Resolved
from engine.logic.resolution.proof import ProofLine
from tutor.draw.text import Text
from tutor.topics.resolution.moves import ResolutionMove
from tutor.topics.resolution.proving import Proving


class Supporting(Proving):
    """Try: resolve within the set of support.

    Where the strategy cannot reach a proof, any step is allowed.
    """

    name = "support"
    title = "prove it by set of support"

    @staticmethod
    def planner(lines: Sequence[ProofLine]) -> list[ProofLine] | None:
        return support.plan(lines) or judge.plan(lines)

    def take_over(self, watched: Any) -> Paper | None:
        return None

    def instructions(self) -> str:
        return (
            "Negate the query, and derive the empty clause by set of support: each step needs a "
            "parent that comes from the negated query, or that you have derived. Write a resolvent "
            "a line."
        )

    def task(self, state: Paper) -> Text:
        if state.owed or state.picked or state.derived:
            return super().task(state)
        return (
            "Derive the empty clause, written []. Each step needs a parent from the negated query, "
            "or one that you have derived. Pick two clauses with enter."
        )

    def judge(self, state: Paper, move: ResolutionMove) -> Finding[Paper]:
        found = super().judge(state, move)
        if found.is_wrong or found.state is None or found.state.derived != state.derived + 1:
            return found
        last = found.state.lines[-1]
        if support.is_supported(last.clause, state.lines) or not support.plan(state.lines):
            return found
        return Resolved.OFF_SUPPORT(lit=last.parents, carried=found.state)
