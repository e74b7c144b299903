"""The quickest way to an answer when nobody is watching."""

from __future__ import annotations

from dataclasses import replace
from itertools import accumulate
from math import inf

from engine.csp.conditions import Condition, Disjunction, LinearCondition, Tally
from engine.csp.conditions import constraint as condition
from engine.csp.encoding import Encoding, TooLargeToEncode
from engine.csp.expressions import Operation, Variable
from engine.csp.network import MAX_DOMAIN
from engine.csp.outcome import Collector, CspOutcome, Wanted
from engine.csp.problem import CSP, combinations_of
from engine.csp.search import Strategy, search
from engine.events import Run, finish
from engine.oracle import Oracle

PATIENCE = 2_000  # backtracks before an encoding is worth building
WIDE = 100
SHORT = 150_000  # the effort of our own search, which is about what starting a solver takes
ROUNDS = 20  # over every constraint, that a short search must be able to afford
QUICK_TO_LIST = 100_000  # combinations
TANGLED = 10_000_000  # combinations of one constraint


def is_wide(csp: CSP) -> bool:
    """Whether halving domains is likely to beat trying their values one by one."""
    arithmetic = any(isinstance(rule, Condition) for rule in csp.constraints)
    return max(map(len, csp.domains.values()), default=0) > (WIDE if arithmetic else MAX_DOMAIN)


def with_choices(csp: CSP) -> CSP:
    """With a variable for which case of each either-or holds.

    In a schedule, deciding what goes first settles far more than halving a start time does.
    A solution that meets two cases then appears twice, so this is not for counting.
    """
    domains, rules = dict(csp.domains), list(csp.constraints)
    for number, rule in enumerate(csp.constraints):
        if isinstance(rule, Disjunction):
            choice = Variable(f"#{number}")
            domains[choice.name] = range(len(rule.cases))
            cases = (
                Operation("and", (Operation("=", (choice, n)), *(c.expression for c, _ in case)))
                for n, case in enumerate(rule.cases)
            )
            rules[number] = condition(Operation("or", tuple(cases)), rule.label, domains)
    return replace(csp, domains=domains, constraints=tuple(rules))


def solve(csp: CSP, wanted: Wanted, run: Run) -> CspOutcome:
    """A short search of our own, and then whichever solver suits the problem's form."""
    if csp.objective is not None:
        return _optimise(csp, wanted, run)
    if wanted.most is None and not wanted.listed and (counted := _count(csp, run)):
        return counted
    if is_wide(csp) or _is_tangled(csp):
        return by_splitting(csp, wanted, run)
    binary = all(len(part.scope) <= 2 for c in csp.constraints for part in c.parts())
    strategy = Strategy("forward" if binary else "mac", "mrv-degree", jump="conflict-directed")
    name = "forward-checking" if binary else "mac"
    if wanted.most is not None:
        listing = wanted.most == 1 and _combinations(csp) > QUICK_TO_LIST
        patience = PATIENCE // 20 if listing and not binary else PATIENCE
        outcome = finish(search(csp, replace(strategy, give_up=patience), wanted, run))
        if outcome.status != "unknown":
            return replace(outcome, algorithm=name)
        if listing and (found := _consulted(csp, run)):
            return found
        try:
            return solve_by_sat(csp, wanted, run)
        except TooLargeToEncode:
            if not listing and wanted.most == 1 and (found := _consulted(csp, run)):
                return found
    return replace(finish(search(csp, strategy, wanted, run)), algorithm=name)


def _combinations(csp: CSP) -> int:
    """Those that an encoding as clauses would have to try."""
    parts = (part for c in csp.constraints if isinstance(c, Condition) for part in c.parts())
    return sum(combinations_of(csp.domains, part.scope) for part in parts)


def _is_tangled(csp: CSP) -> bool:
    """Whether seeking support for one value may itself be a long search."""
    return any(
        isinstance(rule, Condition)
        and not isinstance(rule, LinearCondition | Tally)
        and any(combinations_of(csp.domains, part.scope) > TANGLED for part in rule.parts())
        for rule in csp.constraints
    )


def _count(csp: CSP, run: Run) -> CspOutcome | None:
    """Without meeting the solutions one by one, where the constraints are mostly sums."""
    sums = (isinstance(c, LinearCondition | Tally) for c in csp.constraints)
    if not any(sums) and not is_wide(csp):
        return None
    from engine.csp.counting import count_solutions

    if (count := count_solutions(csp, run)) is None:
        return None
    example = solve(csp, Wanted(), run) if count else CspOutcome("unsatisfiable")
    return replace(example, count=count, algorithm="dynamic-programming")


def _optimise(csp: CSP, wanted: Wanted, run: Run) -> CspOutcome:
    best = by_splitting(csp, Wanted(), run)
    if csp.objective is None or best.status == "unknown" or wanted.most == 1:
        return best
    if best.objective is None:
        return replace(best, count=0 if wanted.most is None else None)
    equals = csp.objective.tightened(csp, best.objective, strictly=False)
    every = solve(equals, wanted, run)
    return replace(every, objective=best.objective, algorithm=best.algorithm)


def by_splitting(csp: CSP, wanted: Wanted, run: Run) -> CspOutcome:
    """Domain splitting, which hands over to a real solver if one solution is slow to come."""
    from engine.csp.consistency.bounds import effort
    from engine.csp.splitting import SplitPlan, split

    optimising = csp.objective is not None
    name = "branch-and-bound" if optimising else "splitting"

    def own(patience: float) -> CspOutcome:
        posed = with_choices(csp) if wanted.most == 1 else csp
        plan = SplitPlan(optimising, "weighted", shortcuts=not run.watching, patience=patience)
        outcome = finish(split(posed, plan, wanted, run))
        outcome.solutions = [{x: found[x] for x in csp.variables} for found in outcome.solutions]
        return replace(outcome, algorithm=name)

    if wanted.most != 1:
        return own(inf)
    rounds = accumulate(effort(part) for rule in csp.constraints for part in rule.parts())
    hopeful = all(ROUNDS * work <= SHORT for work in rounds)
    first = own(SHORT) if hopeful else CspOutcome("unknown")
    if first.status != "unknown" or run.stop:
        return first
    found = _consulted(csp, run)
    if found is None or found.status != "unknown" or csp.objective is None:
        return found or own(inf)
    if first.objective is None or (
        found.objective is not None and not csp.objective.better(first.objective, found.objective)
    ):
        return found
    return replace(first, bound=found.bound)


def _consulted(csp: CSP, run: Run) -> CspOutcome | None:
    """None if no solver takes the problem."""
    from engine.csp.consulting import consult_solver
    from engine.solvers.child import SolverFailed

    try:
        outcome = finish(consult_solver(csp, run))
    except SolverFailed:
        run.stats["solver failures"] += 1
        return None
    return outcome if outcome.status != "unknown" or run.stop else None


def solve_by_sat(csp: CSP, wanted: Wanted, run: Run) -> CspOutcome:
    encoding = Encoding(csp)
    oracle = Oracle(encoding.domain_clauses())
    for constraint in csp.constraints:
        oracle.extend(encoding.forbidden(constraint))
        oracle.extend(encoding.implied(constraint))
    collector = Collector(wanted)
    while not collector.satisfied and oracle.solve():
        solution = encoding.decode(oracle.model())
        collector.add(solution)
        oracle.add([-encoding.indicator[variable][value] for variable, value in solution.items()])
    run.stats.update({name: oracle.stats()[name] for name in ("decisions", "conflicts")})
    return replace(collector.outcome(), algorithm="sat")
