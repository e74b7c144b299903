"""What a student says of one variable: that it is, or is not, among some values or in bounds."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import Any, NamedTuple

from engine.csp.consistency.domains import without
from engine.csp.network import MAX_DOMAIN
from engine.csp.problem import Value
from engine.limits import Refused


class Restriction(NamedTuple):
    """A claim that narrows one variable.

    With no values and no bounds, as in `X=`, it leaves nothing.
    """

    variable: str
    values: tuple[Value, ...] = ()
    holds: bool = True
    low: int | None = None
    high: int | None = None

    @property
    def bounded(self) -> bool:
        return self.low is not None or self.high is not None

    def kept(self, domain: Sequence[Any]) -> Sequence[Value]:
        """What it leaves of a domain. With bounds, the domain must be in order."""
        if self.bounded:
            start = 0 if self.low is None else bisect_left(domain, self.low)
            end = len(domain) if self.high is None else bisect_right(domain, self.high)
            named = domain[start:end]
        else:
            named = tuple(sorted({v for v in self.values if v in domain}, key=domain.index))
        if self.holds:
            return named
        if len(domain) > MAX_DOMAIN:
            fix = f"Move one of its ends, as in {self.variable} > {domain[0]}."
            raise Refused(f"{self.variable} is too wide to list", fix)
        return without(domain, named)
