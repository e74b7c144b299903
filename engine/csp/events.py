"""The steps of search and propagation. A constraint is named by its position in the CSP."""

from __future__ import annotations

from typing import Literal, NamedTuple

from engine.csp.problem import Binding, Value
from engine.events import Conclusion, Decision, Detail, Event


class ArcId(NamedTuple):
    """Names an arc: the variable to revise, the others that support it, and their constraint."""

    variable: str
    others: tuple[str, ...]
    constraint: int


class Score(NamedTuple):
    """What the variable-ordering heuristics measure of one variable."""

    variable: str
    remaining: int  # legal values
    degree: int  # unassigned neighbours


class Reached(Event):
    """The next variable in the static order."""

    detail = Detail.FINE
    variable: str


class Selected(Event):
    """A heuristic chose the variable. The scores are the best ones, best first."""

    variable: str
    heuristic: str
    scores: tuple[Score, ...]


class Ordered(Event):
    """The legal values, each with how many it would rule out for neighbours, fewest first."""

    variable: str
    scores: tuple[tuple[Value, int], ...]


class Rejected(Event):
    """The value breaks a constraint with earlier assignments, or, without one, a no-good."""

    variable: str
    value: Value
    constraint: int | None
    culprits: tuple[Binding, ...]


class Assigned(Decision):
    """The search gives the variable a value."""

    variable: str
    value: Value


class Queued(Event):
    """AC-3 starts with these arcs in its queue."""

    arcs: tuple[ArcId, ...]


class Pruned(Event):
    """Values with no support. Under "arc" it came off the queue, and others may go back on."""

    arc: ArcId
    values: tuple[Value, ...]
    rule: Literal["node", "forward", "arc"]
    requeued: tuple[ArcId, ...] = ()


class Kept(Event):
    """The arc came off the queue and was already consistent."""

    detail = Detail.FINE
    arc: ArcId


class WipedOut(Event):
    """Inference has left the variable no value."""

    detail = Detail.OUTLINE
    variable: str


class Retracted(Event):
    """The newest assignment is undone, with all that was inferred from it."""

    variable: str
    value: Value


class DeadEnd(Event):
    """Every value has been tried. Backjumping gives the conflict set, oldest first."""

    detail = Detail.OUTLINE
    variable: str
    conflicts: tuple[Binding, ...] | None


class Learned(Event):
    """A no-good is recorded: no solution has all of these assignments."""

    nogood: tuple[Binding, ...]


class WentBack(Event):
    """From a dead end to `variable`, undoing it and the assignments `skipped` on the way."""

    detail = Detail.OUTLINE
    variable: str
    value: Value
    skipped: tuple[str, ...]
    conflicts: tuple[Binding, ...] | None  # the variable's own conflict set, after merging


class Found(Event):
    """A solution, after which the search goes on."""

    detail = Detail.OUTLINE
    decision = True
    number: int


class Solved(Conclusion):
    """Every variable has one value."""


class Exhausted(Conclusion):
    """Nothing is left to try."""

    solutions: int


class Reduced(Conclusion):
    """Propagation can remove no more, and the problem is still open."""
