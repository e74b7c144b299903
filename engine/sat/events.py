"""The steps of the SAT algorithms. A `clause` that is a number is a position, counted from 0.

Learned clauses take the positions after the given ones.
"""

from __future__ import annotations

from typing import Literal, TypeAlias

from engine.events import Conclusion, Decision, Detail, Event
from engine.sat.cnf import Clause

Rule: TypeAlias = Literal["best", "noise", "free", "least-break", "walk"]


class Decided(Decision):
    """Nothing is forced, so the search guesses a literal."""

    literal: int
    score: float = 0  # under the branching heuristic, or the activity
    saved: bool = False  # the sign is the one the symbol had last


class Propagated(Event):
    """A unit clause forces its last literal."""

    literal: int
    clause: int


class PureAssigned(Event):
    """A symbol has only one sign in the open clauses, and is set that way."""

    literal: int


class Simplified(Event):
    """What the last assignment did to the open clauses."""

    detail = Detail.FINE
    literal: int
    satisfied: tuple[int, ...]
    shortened: tuple[int, ...]


class Conflict(Event):
    """Every literal of the clause is false."""

    detail = Detail.OUTLINE
    clause: int


class Backtracked(Decision):
    """The opposite decision and all after it are undone, and `literal` is tried."""

    literal: int


class ComponentStarted(Event):
    """Work begins on a group of clauses that shares no open symbol with the rest."""

    detail = Detail.OUTLINE
    symbols: tuple[int, ...]
    number: int  # from 1
    total: int


class ComponentSolved(Event):
    """A component is finished.

    With `models` they were counted, and the component's assignments are undone.
    """

    symbols: tuple[int, ...]
    models: int | None = None


class ModelsFound(Event):
    """While counting: the trail is a model, however `free` other symbols are set."""

    detail = Detail.OUTLINE
    free: int


class WatchMoved(Event):
    """A watched literal has become false, so the clause watches another."""

    detail = Detail.FINE
    clause: int
    old: int
    new: int


class Resolved(Event):
    """Conflict analysis resolves its clause with the reason for one literal."""

    literal: int  # on the trail; its negation leaves the clause
    clause: int  # its reason
    resolvent: Clause


class Minimised(Event):
    """Literals that the others make redundant are dropped from the clause being learned."""

    dropped: tuple[int, ...]
    resolvent: Clause


class Learned(Event):
    """The clause from conflict analysis joins the others."""

    detail = Detail.OUTLINE
    clause: int
    literals: Clause  # the first is the only one from the conflict's level


class Blocked(Event):
    """While counting: a clause against the decisions, so that their model is not found again."""

    clause: int
    literals: Clause


class Bumped(Event):
    """The symbols that took part in the conflict gain activity."""

    detail = Detail.FINE
    activities: tuple[tuple[int, float], ...]  # symbols, in units of this conflict's bump


class Backjumped(Event):
    """The search undoes every level above `level`, coming from level `origin`."""

    detail = Detail.OUTLINE
    level: int
    origin: int


class Restarted(Event):
    """The search drops its decisions, and keeps what it has learned."""

    detail = Detail.OUTLINE
    conflicts: int  # since the last one


class Deleted(Event):
    """These learned clauses are forgotten."""

    detail = Detail.OUTLINE
    clauses: tuple[int, ...]


class Randomised(Decision):
    """Local search starts from a random assignment, in which these symbols are true."""

    true: tuple[int, ...]
    attempt: int  # from 1


class ClausePicked(Event):
    """Local search picks a false clause to mend."""

    clause: int


class Scored(Event):
    """How many clauses a flip of the symbol would make true, and how many it would break."""

    detail = Detail.FINE
    symbol: int
    makes: int
    breaks: int


class Flipped(Decision):
    """Local search changes the value of one symbol."""

    literal: int  # now true
    rule: Rule
    makes: int
    breaks: int


class Satisfied(Conclusion):
    """The assignment makes every clause true."""


class Unsatisfiable(Conclusion):
    """No assignment makes every clause true."""


class Counted(Conclusion):
    """Every model has been counted."""

    models: int


class GaveUp(Conclusion):
    """Local search ends without a model, which does not show that there is none."""

    gave_up = True
    flips: int
