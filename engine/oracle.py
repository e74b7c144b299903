"""python-sat, for the answers nobody steps through. Literals are non-zero integers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from importlib import import_module
from itertools import combinations, islice
from weakref import finalize

from engine.limits import Refused, check_limits

# Solving in slices of this many propagations keeps time limits and Ctrl+C working.
SLICE = 200_000
CONFLICTS = 1_000  # the same, for the solver that cannot count propagations
BATCH = 4_096  # clauses added between two looks at the limits
MAX_CORE = 6_000  # minimising takes a solve for each member
COUNTING = "gluecard4"


def preload() -> None:
    """Import python-sat ahead of need; that takes longer than most steps."""
    import_module("pysat.solvers")


class Oracle:
    """An incremental SAT solver. It frees its memory when it is collected."""

    def __init__(self, clauses: Iterable[Sequence[int]] = (), *, solver: str = "glucose4") -> None:
        from pysat.solvers import Solver

        self._solver = Solver(name=solver)
        finalize(self, self._solver.delete)  # at exit, before python-sat is taken apart
        self.extend(clauses)

    def add(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def exactly_one(self, literals: Sequence[int]) -> None:
        """Needs the COUNTING solver, which takes this whole instead of a clause for each pair."""
        self._solver.add_clause(literals)
        self._solver.add_atmost(literals, 1)

    def extend(self, clauses: Iterable[Sequence[int]]) -> None:
        remaining = iter(clauses)
        while batch := list(islice(remaining, BATCH)):
            check_limits()
            self._solver.append_formula(batch)

    def solve(self, assumptions: Sequence[int] = ()) -> bool:
        # Glucose opens a level for each, and overruns its memory with more levels than variables.
        assumptions = list(dict.fromkeys(assumptions))
        while True:
            check_limits()
            if (answer := self._slice(assumptions)) is not None:
                return answer

    def _slice(self, assumptions: Sequence[int]) -> bool | None:
        self._solver.prop_budget(SLICE)
        # Expecting an interrupt makes the solver release the GIL and leave SIGINT alone.
        answer: bool | None = self._solver.solve_limited(assumptions, expect_interrupt=True)
        return answer

    def model(self) -> set[int]:
        """The symbols that are true in the last model; all others are false."""
        return {literal for literal in self._solver.get_model() or () if literal > 0}

    def core(self) -> set[int]:
        """Assumptions that were enough for the last failure."""
        return set(self._solver.get_core() or ())

    def prefer(self, literals: Sequence[int]) -> None:
        """Try these polarities first."""
        self._solver.set_phases(literals)

    def stats(self) -> dict[str, int]:
        return dict(self._solver.accum_stats())

    def minimal_core(self, soft: Sequence[int], hard: Sequence[int] = ()) -> list[int] | None:
        """A subset of `soft` that clashes with `hard` and has no spare member.

        None when there is no clash. Later members are dropped first, so list the preferred first.
        """
        if self.solve([*hard, *soft]):
            return None
        needed: list[int] = []
        core = self.core()
        untried = [literal for literal in soft if literal in core]
        if len(untried) > MAX_CORE:
            cause = f"the reason rests on more premises than the limit of {MAX_CORE:,}"
            raise Refused(cause, "For a long chain of rules, use tutor chaining.")
        while untried:
            literal = untried.pop()
            if self.solve([*hard, *needed, *untried]):
                needed.append(literal)
            else:
                core = self.core()
                untried = [literal for literal in untried if literal in core]
        return needed[::-1]


class PatientOracle(Oracle):
    """For one long search of a problem with little structure, such as a hard 25x25 Sudoku.

    There CaDiCaL does best if it seldom restarts and spends no time on simplifying.
    """

    def __init__(self) -> None:
        super().__init__(solver="cadical195")
        self._solver.configure(
            {"stabilizeonly": 1, "phase": 0, "elim": 0, "subsume": 0, "vivify": 0}
        )

    def exactly_one(self, literals: Sequence[int]) -> None:
        self.extend([literals, *combinations([-literal for literal in literals], 2)])

    def _slice(self, assumptions: Sequence[int]) -> bool | None:
        from concurrent.futures import ThreadPoolExecutor

        self._solver.conf_budget(CONFLICTS)
        # On the main thread it would take over Ctrl+C, and be left unfit even to be freed.
        with ThreadPoolExecutor(1) as aside:
            answer: bool | None = aside.submit(self._solver.solve_limited, assumptions).result()
        return answer
