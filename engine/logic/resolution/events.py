"""What happens in a resolution proof. Clauses are known by their line numbers."""

from __future__ import annotations

from engine.events import Conclusion, Decision, Detail, Event
from engine.logic.clauses import Clause, Literal
from engine.logic.formula import Formula
from engine.logic.resolution.proof import ProofLine


class QueryNegated(Event):
    """The negation of the query joins the sentences."""

    detail = Detail.OUTLINE
    negation: Formula


class Converted(Event):
    """A sentence becomes clauses, or a run of sentences are clauses already."""

    origins: tuple[int, ...]
    lines: tuple[ProofLine, ...]


class SupportChosen(Decision):
    """These clauses start the set of support."""

    clauses: tuple[int, ...]


class SupportWidened(Decision):
    """The support ran dry, but the clauses outside it contradict each other."""


class RoundStarted(Decision):
    """Saturation begins another round, with this many clauses in play."""

    number: int
    clauses: int


class Picked(Event):
    """A clause is taken up, to be resolved with those that it clashes with."""

    decision = True
    clause: int
    partners: int  # how many clauses it has yet to be resolved with


class Resolved(Event):
    """Two clauses give a resolvent that is kept."""

    detail = Detail.OUTLINE
    line: ProofLine


class Discarded(Event):
    """Two clauses give a resolvent that is not kept."""

    parents: tuple[int, int]
    pivot: Literal
    clause: Clause


class Tautology(Discarded):
    """The resolvent holds a literal and its negation, so it says nothing."""


class Redundant(Discarded):
    """The resolvent says no more than a clause that is there already."""

    detail = Detail.FINE
    because: int  # the same clause, or one that subsumes it


class Subsumed(Event):
    """These clauses are set aside, because the clause `by` implies each of them."""

    clauses: tuple[int, ...]
    by: int


class Refuted(Conclusion):
    """The empty clause has been derived, on line `empty`."""

    empty: int
    contradictory: bool  # the knowledge base has no model, whatever the query


class Satisfied(Conclusion):
    """The empty clause cannot be derived, and this model shows why."""

    model: dict[str, bool]


class GaveUp(Conclusion):
    """The search has reached its limit with neither a proof nor a model."""

    gave_up = True
    resolutions: int
