"""Whether a CSP has a solution, and if it has none, the few constraints that are to blame."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from engine.csp.constraints import Given, Predicate
from engine.csp.encoding import Encoding, TooLargeToEncode
from engine.csp.outcome import Wanted
from engine.csp.problem import CSP, Assignment, Constraint, Value
from engine.csp.search import Strategy, search
from engine.events import Run, finish
from engine.oracle import Oracle

_FAST = Strategy("mac", "mrv-degree", jump="conflict-directed")


class Claim(NamedTuple):
    """That a variable has a value or, if it does not hold, that it has another."""

    variable: str
    value: Value
    holds: bool = True

    def __neg__(self) -> Claim:
        return self._replace(holds=not self.holds)


class Conflict(NamedTuple):
    """Constraints and claims that cannot all hold, though they can without any one of them."""

    constraints: list[int]
    claims: list[Claim]


class Explainer:
    """Finds solutions and minimal conflicts under claims, for Why and the judges.

    Answers by SAT, or by search where the encoding would be too large.
    """

    def __init__(self, csp: CSP, background: Collection[int] = ()) -> None:
        """The `background` constraints are the rules of the game: always on, never blamed."""
        self.csp, self.background = csp, sorted(background)
        self._blamable = sorted(set(range(len(csp.constraints))) - set(background))
        self._sat = self._encoded(csp)

    @staticmethod
    def _encoded(csp: CSP) -> tuple[Encoding, Oracle] | None:
        try:
            encoding = Encoding(csp)
        except TooLargeToEncode:
            return None
        oracle = Oracle(encoding.domain_clauses())
        for switch, constraint in enumerate(csp.constraints, encoding.size + 1):
            clauses = (*encoding.forbidden(constraint), *encoding.implied(constraint))
            oracle.extend([*clause, -switch] for clause in clauses)
        return encoding, oracle

    def solution(
        self, claims: Sequence[Claim] = (), constraints: Sequence[int] | None = None
    ) -> Assignment | None:
        """An assignment that meets the claims and the constraints (by default, all of them)."""
        constraints = [*self.background, *(self._blamable if constraints is None else constraints)]
        if self._sat is None:
            kept = [*map(_as_constraint, claims), *(self.csp.constraints[n] for n in constraints)]
            smaller = replace(self.csp, constraints=tuple(kept))
            return next(iter(finish(search(smaller, _FAST, Wanted(), Run())).solutions), None)
        encoding, oracle = self._sat
        items: list[int | Claim] = [*constraints, *claims]
        found = oracle.solve([_literal(encoding, item) for item in items])
        return encoding.decode(oracle.model()) if found else None

    def narrowed(self, variable: str, values: Sequence[Value]) -> Explainer:
        """For the same problem with only these of the variable's values."""
        domains = {**self.csp.domains, variable: values}
        return type(self)(replace(self.csp, domains=domains), self.background)

    def conflict(self, hard: Sequence[Claim] = (), soft: Sequence[Claim] = ()) -> Conflict | None:
        """What clashes with the `hard` claims, out of the constraints and the `soft` claims."""
        items: list[int | Claim] = [*self._nearest_first(hard), *soft]
        if self._sat is not None:
            encoding, oracle = self._sat
            by_literal = {_literal(encoding, item): item for item in items}
            fixed: list[int | Claim] = [*self.background, *hard]
            core = self._small_core(
                list(by_literal), [_literal(encoding, c) for c in fixed], oracle
            )
            return None if core is None else as_conflict([by_literal[literal] for literal in core])

        def clashes(chosen: list[int | Claim]) -> bool:
            constraints, claims = as_conflict(chosen)
            return self.solution([*hard, *claims], constraints) is None

        if not clashes(items):
            return None
        # From the last back, in strides that double for as long as whole runs can be spared.
        untried, stride = len(items), 1
        while untried:
            start = max(0, untried - stride)
            if clashes(fewer := items[:start] + items[untried:]):
                items, untried, stride = fewer, start, 2 * stride
            elif stride == 1:
                untried -= 1
            else:
                stride = 1
        return as_conflict(items)

    def _nearest_first(self, claims: Sequence[Claim]) -> list[int]:
        """Constraints in breadth-first order from the claims, so that reasons stay local."""
        order: dict[int, None] = {}
        frontier = [claim.variable for claim in claims]
        seen = set(frontier)
        for variable in frontier:
            order.update(dict.fromkeys(self.csp.constraints_on[variable]))
            fresh = [other for other in self.csp.neighbours[variable] if other not in seen]
            seen.update(fresh)
            frontier += fresh
        blamable = dict.fromkeys(self._blamable)
        return [position for position in order | blamable if position in blamable]

    @staticmethod
    def _small_core(soft: list[int], hard: list[int], oracle: Oracle) -> list[int] | None:
        """Minimal is not smallest, so try a few rotations where that is cheap."""
        best = oracle.minimal_core(soft, hard)
        if best is not None and len(soft) <= 400:
            for turn in range(1, 8):
                cut = len(soft) * turn // 8
                other = oracle.minimal_core(soft[cut:] + soft[:cut], hard)
                best = other if other is not None and len(other) < len(best) else best
        return best


def _literal(encoding: Encoding, item: int | Claim) -> int:
    if isinstance(item, int):
        return encoding.size + 1 + item
    return encoding.indicator[item.variable][item.value] * (1 if item.holds else -1)


def as_conflict(items: list[int | Claim]) -> Conflict:
    constraints = sorted(item for item in items if isinstance(item, int))
    return Conflict(constraints, [item for item in items if isinstance(item, Claim)])


def _as_constraint(claim: Claim) -> Constraint:
    if claim.holds:
        return Given(claim.variable, claim.value)
    return Predicate([claim.variable], lambda value: value != claim.value, "excluded")
