"""A step points to its grounds, so an argument is whatever its last step can reach."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import cached_property
from operator import attrgetter
from typing import Any, Literal, NamedTuple, TypeAlias

from engine.csp.problem import Domains, Value
from engine.limits import check_limits

# An Among, a constraint, a sentence, a count, a linear row, or a list of those that all hold.
# None is a contradiction.
Claim: TypeAlias = Any
Role: TypeAlias = Literal["given", "supposed", "derived"]


class Among(NamedTuple):
    """The variable has one of the values; or if it does not hold, none of them."""

    variable: str
    values: Sequence[Value]
    holds: bool = True

    def admits(self, value: Value) -> bool:
        return (value in self.values) == self.holds


class Step:
    """A claim and what it rests on. `how` is whatever the topic needs to put it into words."""

    def __init__(
        self,
        claim: Claim,
        grounds: Iterable[Step] | Callable[[], Iterable[Step]] = (),
        how: Any = None,
        role: Role = "derived",
        closes: Step | None = None,
    ) -> None:
        """Grounds given as a function are worked out only if the step is needed."""
        self.claim, self.how, self.role = claim, how, role
        self.closes = closes  # the supposition that it refutes
        self._grounds = grounds if callable(grounds) else tuple(grounds)

    @cached_property
    def grounds(self) -> tuple[Step, ...]:
        found = self._grounds() if callable(self._grounds) else self._grounds
        return tuple(dict.fromkeys([*filter(None, [self.closes]), *found]))


class Setting(NamedTuple):
    """What an argument may take for granted."""

    premises: Collection[Claim]
    domains: Domains | None = None  # None where the variables are symbols, or real numbers
    rules: Sequence[Claim] = ()  # of the game: any step may use them without saying so
    choices: Collection[Claim] = ()  # suppositions that stand on the board, and may stay open


def given(claim: Claim, how: Any = None) -> Step:
    """A step that needs no grounds, because the problem states it."""
    return Step(claim, (), how, "given")


def supposed(claim: Claim, how: Any = None) -> Step:
    """A step that opens a case, to be refuted later."""
    return Step(claim, (), how, "supposed")


def in_order(
    last: Step, before: Callable[[Step], Iterable[Step]] = attrgetter("grounds")
) -> list[Step]:
    """Just the steps that the last one needs, each after its grounds."""
    done: dict[Step, None] = {}
    stack = [(last, iter(before(last)))]
    while stack:
        check_limits()
        step, grounds = stack[-1]
        if (ground := next((g for g in grounds if g not in done), None)) is None:
            done[step] = None
            stack.pop()
        else:
            stack.append((ground, iter(before(ground))))
    return list(done)


def suppositions(last: Step) -> Mapping[Step, frozenset[Step]]:
    """For each step in order, the suppositions that it still depends on."""
    found: dict[Step, frozenset[Step]] = {}
    for step in in_order(last):
        own = frozenset([step] if step.role == "supposed" else [])
        found[step] = own.union(*(found[ground] for ground in step.grounds)) - {step.closes}
    return found


def in_cases(last: Step) -> list[Step]:
    """In order, with what a case needs from outside placed before its supposition."""
    resting = suppositions(last)

    def before(step: Step) -> Iterable[Step]:
        needed = in_order(step)[:-1] if step.closes else ()
        return (*(other for other in needed if resting[other] <= resting[step]), *step.grounds)

    return in_order(last, before)
