"""What any CSP algorithm returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from engine.csp.problem import Assignment, Value, Worth
from engine.limits import Refused

MAX_LISTED = 100_000


@dataclass
class CspOutcome:
    """The result of any CSP algorithm: a status, with the solutions or domains that it found."""

    status: Literal["solved", "unsatisfiable", "reduced", "unknown"]
    solutions: list[Assignment] = field(default_factory=list)
    count: int | None = None  # known only when every solution was sought
    domains: Mapping[str, Sequence[Value]] | None = None  # after propagation
    algorithm: str = ""  # what `auto` used
    objective: Worth | None = None  # of the first solution; the optimum if the status is solved
    bound: Worth | None = None  # if optimising was stopped: no solution is better than this
    bounds: Mapping[str, Sequence[Value]] | None = None  # domains that may be too wide to list
    findings: dict[str, Any] = field(default_factory=dict)  # an algorithm's own, as plain data


@dataclass(frozen=True)
class Wanted:
    """How many solutions to look for, and whether to keep more than the first."""

    most: int | None = 1  # None: all of them
    listed: bool = False


class Collector:
    """Gathers solutions until there are as many as are wanted."""

    def __init__(self, wanted: Wanted) -> None:
        self.wanted = wanted
        self.solutions: list[Assignment] = []
        self.count = 0

    @property
    def keeps(self) -> bool:
        """Whether the next solution will be kept, and so is worth building."""
        return self.wanted.listed or not self.solutions

    @property
    def satisfied(self) -> bool:
        return self.wanted.most is not None and self.count >= self.wanted.most

    def add(self, solution: Assignment | None) -> None:
        self.count += 1
        if solution is not None and self.keeps:
            if len(self.solutions) == MAX_LISTED:
                cause = f"there are more solutions than the limit of {MAX_LISTED:,} for listing"
                raise Refused(cause, "Use --count.")
            self.solutions.append(solution)

    def outcome(self) -> CspOutcome:
        count = self.count if self.wanted.most is None else None
        return CspOutcome("solved" if self.count else "unsatisfiable", self.solutions, count)


def finite(bound: Worth | None) -> Worth | None:
    """The bound, or None if it is infinite."""
    return None if isinstance(bound, float) else bound
