"""The steps of the SAT algorithms. A `clause` that is a number is a position, counted from 0.

Learned clauses take the positions after the given ones.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from engine.events import Conclusion, Decision, Detail, Event
from engine.sat.cnf import Clause

Rule: TypeAlias = Literal["best", "noise", "free", "least-break", "walk"]


@dataclass(frozen=True, slots=True)
class Decided(Decision):
    literal: int
    score: float = 0  # under the branching heuristic, or the activity
    saved: bool = False  # the sign is the one the symbol had last


@dataclass(frozen=True, slots=True)
class Propagated(Event):
    literal: int
    clause: int


@dataclass(frozen=True, slots=True)
class PureAssigned(Event):
    literal: int


@dataclass(frozen=True, slots=True)
class Simplified(Event):
    """What the last assignment did to the open clauses."""

    detail = Detail.FINE
    literal: int
    satisfied: tuple[int, ...]
    shortened: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Conflict(Event):
    detail = Detail.OUTLINE
    clause: int


@dataclass(frozen=True, slots=True)
class Backtracked(Decision):
    """The opposite decision and all after it are undone, and `literal` is tried."""

    literal: int


@dataclass(frozen=True, slots=True)
class ComponentStarted(Event):
    detail = Detail.OUTLINE
    symbols: tuple[int, ...]
    number: int  # from 1
    total: int


@dataclass(frozen=True, slots=True)
class ComponentSolved(Event):
    """With `models` they were counted, and the component's assignments are undone."""

    symbols: tuple[int, ...]
    models: int | None = None


@dataclass(frozen=True, slots=True)
class ModelsFound(Event):
    """While counting: the trail is a model, however `free` other symbols are set."""

    detail = Detail.OUTLINE
    free: int


@dataclass(frozen=True, slots=True)
class WatchMoved(Event):
    detail = Detail.FINE
    clause: int
    old: int
    new: int


@dataclass(frozen=True, slots=True)
class Resolved(Event):
    literal: int  # on the trail; its negation leaves the clause
    clause: int  # its reason
    resolvent: Clause


@dataclass(frozen=True, slots=True)
class Minimised(Event):
    dropped: tuple[int, ...]
    resolvent: Clause


@dataclass(frozen=True, slots=True)
class Learned(Event):
    detail = Detail.OUTLINE
    clause: int
    literals: Clause  # the first is the only one from the conflict's level


@dataclass(frozen=True, slots=True)
class Blocked(Event):
    """While counting: a clause against the decisions, so that their model is not found again."""

    clause: int
    literals: Clause


@dataclass(frozen=True, slots=True)
class Bumped(Event):
    detail = Detail.FINE
    activities: tuple[tuple[int, float], ...]  # symbols, in units of this conflict's bump


@dataclass(frozen=True, slots=True)
class Backjumped(Event):
    detail = Detail.OUTLINE
    level: int
    origin: int


@dataclass(frozen=True, slots=True)
class Restarted(Event):
    detail = Detail.OUTLINE
    conflicts: int  # since the last one


@dataclass(frozen=True, slots=True)
class Deleted(Event):
    detail = Detail.OUTLINE
    clauses: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Randomised(Decision):
    true: tuple[int, ...]
    attempt: int  # from 1


@dataclass(frozen=True, slots=True)
class ClausePicked(Event):
    clause: int


@dataclass(frozen=True, slots=True)
class Scored(Event):
    detail = Detail.FINE
    symbol: int
    makes: int
    breaks: int


@dataclass(frozen=True, slots=True)
class Flipped(Decision):
    literal: int  # now true
    rule: Rule
    makes: int
    breaks: int


@dataclass(frozen=True, slots=True)
class Satisfied(Conclusion):
    pass


@dataclass(frozen=True, slots=True)
class Unsatisfiable(Conclusion):
    pass


@dataclass(frozen=True, slots=True)
class Counted(Conclusion):
    models: int


@dataclass(frozen=True, slots=True)
class GaveUp(Conclusion):
    gave_up = True
    flips: int
