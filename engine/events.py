"""An algorithm is a generator of events that returns its result."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator
from dataclasses import dataclass, field
from enum import IntEnum
from random import Random
from typing import ClassVar, SupportsFloat, TypeAlias, TypeVar, dataclass_transform

R = TypeVar("R")


class Detail(IntEnum):
    """How fine a step is. A level shows its own events and those of the levels before it."""

    OUTLINE = 0
    NORMAL = 1
    FINE = 2


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
class Record:
    """The base of events. Every subclass is a frozen dataclass."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        dataclass(frozen=True)(cls)


class Event(Record):
    """What changed and why, as data. Subclasses set the class attributes."""

    detail: ClassVar[Detail] = Detail.NORMAL
    decision: ClassVar[bool] = False  # a choice, where "next decision" stops
    final: ClassVar[bool] = False  # the conclusion; a trace ends with exactly one
    gave_up: ClassVar[bool] = False  # a conclusion that is no answer


class Decision(Event):
    """A choice that the algorithm makes."""

    detail = Detail.OUTLINE
    decision = True


class Conclusion(Event):
    """The last event of a trace."""

    detail = Detail.OUTLINE
    final = True


Steps: TypeAlias = Generator[Event, None, R]


class Counts(Counter[str]):
    """Counter's own `__delitem__` takes every `+=` off dict's quick path, so it is put back."""

    __delitem__ = dict.__delitem__  # type: ignore[assignment]


class Run:
    """One run of an algorithm. Events are built only `if run.watching`."""

    __slots__ = ("best", "bound", "random", "salvages", "stats", "stop", "watching")

    def __init__(self, *, watching: bool = False, seed: int = 0) -> None:
        self.watching = watching
        self.stats: Counter[str] = Counts()
        self.random = Random(seed)
        self.best: SupportsFloat | None = None  # while optimising, for a line of progress
        self.bound: SupportsFloat | None = None
        # What may end optimising early with the best so far, and what did. Others propagate.
        self.salvages: tuple[type[BaseException], ...] = ()
        self.stop: BaseException | None = None


def record(steps: Steps[R]) -> tuple[list[Event], R]:
    """Run an algorithm to its end, and return its events with its result."""
    events = []
    while True:
        try:
            events.append(next(steps))
        except StopIteration as stop:
            result: R = stop.value
            return events, result


def finish(steps: Steps[R]) -> R:
    """Run to the end and return the result."""
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            result: R = stop.value
            return result
