"""What happens in a resolution proof. Clauses are known by their line numbers."""

from __future__ import annotations

from dataclasses import dataclass

from engine.events import Conclusion, Decision, Detail, Event
from engine.logic.clauses import Clause, Literal
from engine.logic.formula import Formula
from engine.logic.resolution.proof import ProofLine


@dataclass(frozen=True, slots=True)
class QueryNegated(Event):
    detail = Detail.OUTLINE
    negation: Formula


@dataclass(frozen=True, slots=True)
class Converted(Event):
    """A sentence, or a run of sentences that are clauses already."""

    origins: tuple[int, ...]
    lines: tuple[ProofLine, ...]


@dataclass(frozen=True, slots=True)
class SupportChosen(Decision):
    clauses: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class SupportWidened(Decision):
    """The support ran dry, but the clauses outside it contradict each other."""


@dataclass(frozen=True, slots=True)
class RoundStarted(Decision):
    number: int
    clauses: int


@dataclass(frozen=True, slots=True)
class Picked(Event):
    decision = True
    clause: int
    partners: int  # how many clauses it has yet to be resolved with


@dataclass(frozen=True, slots=True)
class Resolved(Event):
    detail = Detail.OUTLINE
    line: ProofLine


@dataclass(frozen=True, slots=True)
class Discarded(Event):
    parents: tuple[int, int]
    pivot: Literal
    clause: Clause


@dataclass(frozen=True, slots=True)
class Tautology(Discarded):
    pass


@dataclass(frozen=True, slots=True)
class Redundant(Discarded):
    detail = Detail.FINE
    because: int  # the same clause, or one that subsumes it


@dataclass(frozen=True, slots=True)
class Subsumed(Event):
    clauses: tuple[int, ...]
    by: int


@dataclass(frozen=True, slots=True)
class Refuted(Conclusion):
    empty: int
    contradictory: bool  # the knowledge base has no model, whatever the query


@dataclass(frozen=True, slots=True)
class Satisfied(Conclusion):
    model: dict[str, bool]


@dataclass(frozen=True, slots=True)
class GaveUp(Conclusion):
    gave_up = True
    resolutions: int
