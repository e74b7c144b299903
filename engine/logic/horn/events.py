"""The steps of chaining. A `rule` is a position in the program."""

from __future__ import annotations

from typing import NamedTuple

from engine.events import Conclusion, Decision, Detail, Event


class ChainingOutcome(NamedTuple):
    """Whether chaining reached the query, and the rules that it used."""

    entailed: bool
    reasons: dict[str, int]  # each proved symbol with its rule, premises first


class ForwardStep(Event):
    """The base of forward chaining's events, which tells them from backward chaining's."""


class Inferred(ForwardStep):
    """A symbol comes off the agenda, and is now known to be true."""

    detail = Detail.OUTLINE
    decision = True
    symbol: str
    rule: int


class AlreadyInferred(ForwardStep):
    """A symbol comes off the agenda again, and is skipped."""

    symbol: str


class QueryStillOpen(ForwardStep):
    """The symbol just inferred does not settle the query."""

    detail = Detail.FINE
    symbol: str


class CountLowered(ForwardStep):
    """A rule has one premise fewer to wait for."""

    rule: int
    premise: str
    count: int


class RuleFired(ForwardStep):
    """A rule's count has reached zero, and its head joins the agenda."""

    rule: int
    premise: str
    head: str


class GoalOpened(Event):
    """Backward chaining sets out to prove a symbol."""

    goal: str
    rule: int | None  # that needs it; None for the query


class RuleTried(Decision):
    """A rule that concludes the current goal is taken up."""

    rule: int


class RuleResumed(Event):
    """A rule that was waiting goes on, as its premise has now been proved."""

    rule: int
    premise: str


class PremiseMet(Event):
    """The subgoal just opened for this rule came back proved."""

    detail = Detail.FINE
    rule: int
    premise: str


class PremiseRemembered(Event):
    """The premise was proved earlier, and needs no second proof."""

    rule: int
    premise: str


class RuleFailed(Event):
    """The rule is given up, because this premise cannot be proved."""

    rule: int
    premise: str
    remembered: bool


class RuleWaits(Event):
    """The premise is not settled, so pursuing it would loop."""

    rule: int
    premise: str


class GoalProved(Event):
    """Every premise of the rule is proved, and so the goal is."""

    detail = Detail.OUTLINE
    goal: str
    rule: int


class GoalWaits(Event):
    """A goal's rules are all tried, and it is settled only when `ancestor` is."""

    goal: str
    ancestor: str


class GoalsFailed(Event):
    """Every rule for one of these needs a failed goal or another of these."""

    detail = Detail.OUTLINE
    goals: tuple[str, ...]


class DirectionFinished(Event):
    """One of two runs made side by side has its answer."""

    detail = Detail.OUTLINE
    forward: bool
    entailed: bool


class Answered(Conclusion):
    """Chaining ends, and the query is entailed or it is not."""

    entailed: bool
