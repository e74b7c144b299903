"""The steps of these algorithms. A constraint is named by its position in the CSP."""

from __future__ import annotations

from typing import TypeAlias

from engine.csp.events import ArcId
from engine.csp.problem import Binding, Value, Worth
from engine.events import Conclusion, Decision, Detail, Event

Ends: TypeAlias = tuple[Value, Value]  # the first and the last of a run of a domain's values


class Narrowed(Event):
    """A domain shrinks, because of how `others` stand. No constraint: the demand to improve."""

    variable: str
    constraint: int | None
    others: tuple[str, ...]


class Tightened(Narrowed):
    """A domain keeps only the values between two ends or, with None, no value."""

    kept: Ends | None


class Circular(Tightened):
    """The constraints on `cycle` would push the ends inwards until nothing is left."""

    cycle: tuple[int, ...]


class Removed(Narrowed):
    """A domain loses these values."""

    values: tuple[Value, ...]


class Stable(Event):
    """The constraint was looked at, and removes nothing."""

    detail = Detail.FINE
    constraint: int | None
    scope: tuple[str, ...]


class Counted(Event):
    """AC-4: how many allowed combinations support each value on this arc."""

    arc: ArcId
    counts: tuple[tuple[Value, int], ...]


class Withdrawn(Decision):
    """AC-4: a removed value stops being support. Each counter comes with its new count."""

    variable: str
    value: Value
    counters: tuple[tuple[ArcId, Value, int], ...]


class PathKept(Event):
    """PC-2: every pair for `left` and `right` goes with some value of `via`."""

    detail = Detail.FINE
    left: str
    right: str
    via: str


class PairsRemoved(Decision):
    """No value of `via` goes with both halves of these pairs."""

    left: str
    right: str
    via: str
    pairs: tuple[tuple[Value, Value], ...]


class Unpaired(Removed):
    """PC-2: no pair is left for these values with the one other variable."""


class Tallied(Decision):
    """The open variables of an alldiff, and the values they have between them."""

    scope: tuple[str, ...]
    values: tuple[Value, ...]


class Matched(Decision):
    """A largest matching of an alldiff's variables to different values."""

    scope: tuple[str, ...]
    matching: tuple[Binding, ...]


class Crowded(Removed):
    """`others` must differ and have just as many values, `taken`, so they use them all."""

    taken: tuple[Value, ...]


class Outnumbered(Event):
    """These variables must differ, and have fewer values than that between them."""

    detail = Detail.OUTLINE
    variables: tuple[str, ...]
    values: tuple[Value, ...]


class Extended(Event):
    """Each consistent assignment to `given` leaves the variable a value."""

    variable: str
    given: tuple[str, ...]
    assignments: int


class LevelHeld(Decision):
    """The problem is k-consistent, and the test goes on to the next level."""

    k: int


class LevelFailed(Conclusion):
    """A consistent assignment to k - 1 variables that leaves this one no value."""

    k: int
    assignment: tuple[Binding, ...]
    variable: str


class StronglyConsistent(Conclusion):
    """Every level from 1 to k holds."""

    k: int


class Reified(Decision):
    """A new variable whose values are the allowed rows. No constraint: a variable in none."""

    name: str
    constraint: int | None
    scope: tuple[str, ...]
    rows: int


class Linked(Event):
    """A binary constraint: the two must agree on the `shared` variables."""

    left: str
    right: str
    shared: tuple[str, ...]


class Rewritten(Conclusion):
    """The binary problem is complete, with a solution in the old variables if it has one."""

    solution: tuple[Binding, ...] | None


class Split(Decision):
    """The search goes on in the first part, and keeps the second for later."""

    variable: str
    first: Ends
    second: Ends


class Resumed(Decision):
    """Back to the newest split that has a part left, and into that part."""

    variable: str


class Bounded(Event):
    """Nothing in this branch is better than `bound`. None: the ends show no limit."""

    bound: Worth | None


class Cut(Event):
    """The branch is left, because its bound cannot beat the best solution so far."""

    detail = Detail.OUTLINE
    bound: Worth
    best: Worth


class Improved(Decision):
    """A solution is found that is the best so far."""

    value: Worth


class Optimal(Conclusion):
    """The search is over, and no solution beats this value."""

    value: Worth
