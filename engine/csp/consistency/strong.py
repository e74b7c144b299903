"""A test of strong k-consistency. It removes nothing."""

from __future__ import annotations

from itertools import combinations
from math import comb

from engine.csp.consistency import events
from engine.csp.network import require_listable
from engine.csp.outcome import CspOutcome
from engine.csp.problem import CSP, Assignment
from engine.csp.problem import combinations as rows_of
from engine.events import Run, Steps
from engine.limits import Refused, check_limits

MAX_WORK = 5_000_000


def require_testable(csp: CSP, k: int) -> None:
    """Refuse a test that would try too many assignments."""
    require_listable(csp)
    widest = max(map(len, csp.domains.values()), default=0)
    work = sum(comb(len(near), j) * widest**j for near in csp.neighbours.values() for j in range(k))
    if work > MAX_WORK:
        cause = f"the test would try more than the limit of {MAX_WORK:,} assignments"
        raise Refused(cause, "Use a smaller --k.")


def is_consistent(csp: CSP, assignment: Assignment) -> bool:
    return not any(any(csp.broken(assignment, variable)) for variable in assignment)


def strong_consistency(csp: CSP, k: int, run: Run) -> Steps[CspOutcome]:
    """Only neighbours need trying: a failure that involves others shows at a lower level."""
    require_testable(csp, k)
    for level in range(1, k + 1):
        for variable in csp.variables:
            for given in combinations(csp.neighbours[variable], level - 1):
                check_limits()
                rows = rows_of([csp.domains[x] for x in given])
                tried = 0
                for assignment in (dict(zip(given, row, strict=True)) for row in rows):
                    if not is_consistent(csp, assignment):
                        continue
                    tried += 1
                    run.stats["assignments"] += 1
                    if not csp.legal(assignment, variable):
                        if run.watching:
                            yield events.LevelFailed(level, tuple(assignment.items()), variable)
                        stuck = {"assignment": assignment, "variable": variable}
                        findings = {"k": k, "consistent_up_to": level - 1, "counterexample": stuck}
                        return CspOutcome(
                            "reduced" if given else "unsatisfiable", findings=findings
                        )
                if run.watching:
                    yield events.Extended(variable, given, tried)
        if run.watching and level < k:
            yield events.LevelHeld(level)
    if run.watching:
        yield events.StronglyConsistent(k)
    return CspOutcome("reduced", findings={"k": k, "consistent_up_to": k})
