"""The history of the splits, as a fold of events."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from engine.csp.consistency import events
from engine.csp.consistency.domains import between
from engine.csp.events import Found, WipedOut
from engine.csp.problem import CSP, Assignment, Value, Worth
from engine.events import Event
from tutor.families.csp.consistency.state import Change, Narrowing

KEPT_PARTS = 30  # a larger finished subtree keeps only its top, so that memory stays bounded


class SplitNode(NamedTuple):
    """A finished branch. A leaf has the step that ended it."""

    number: int
    variable: str
    values: Sequence[Value]
    end: Event | None
    reason: Change | None  # of the empty domain
    children: tuple[SplitNode, ...]
    size: int
    solutions: int


class Fork(NamedTuple):
    """A split on the open path, with how things stood before it."""

    variable: str
    first: Sequence[Value]
    second: Sequence[Value]
    domains: dict[str, Sequence[Value]]
    changes: dict[str, tuple[Change, ...]]
    done: SplitNode | None = None  # the first part, once the search is in the second

    @property
    def current(self) -> Sequence[Value]:
        return self.second if self.done else self.first


class History(Narrowing):
    """The domains of a search by splitting, with the tree of splits that led to them."""

    def __init__(self, csp: CSP) -> None:
        super().__init__(csp)
        self.forks: list[Fork] = []
        self.end: Event | None = None  # of the open branch
        self.solution: Assignment = {}  # the best so far
        self.values: tuple[Worth, ...] = ()  # of the last few improvements

    def apply(self, event: Event) -> None:
        match event:
            case events.Split(variable, first, second):
                whole = self.domains[variable]
                parts = between(whole, first), between(whole, second)
                self.split(variable, *parts)
            case events.Resumed():
                self.resume()
            case WipedOut() | events.Cut() | Found():
                self.end = event
                self.counts.update(
                    cuts=isinstance(event, events.Cut), solutions=isinstance(event, Found)
                )
            case events.Improved(value):
                self.end, self.best, self.values = event, value, (*self.values[-5:], value)
                self.solution = {x: values[0] for x, values in self.domains.items()}
                self.counts["solutions"] += 1
            case events.Optimal():
                self.domains = {x: (value,) for x, value in self.solution.items()}
                self.changes = {}
            case _:
                super().apply(event)

    def split(self, variable: str, first: Sequence[Value], second: Sequence[Value]) -> None:
        self.counts["splits"] += 1
        self.forks.append(Fork(variable, first, second, dict(self.domains), dict(self.changes)))
        self.change(variable, first, None)

    def resume(self) -> None:
        """File the branch as finished, with every split above it that has no part left."""
        end, children = self.end, tuple[SplitNode, ...]()
        reason = self.last(end.variable) if isinstance(end, WipedOut) else None
        while True:
            fork = self.forks.pop()
            self.counts["parts"] += 1
            size = 1 + sum(child.size for child in children)
            found = isinstance(end, Found | events.Improved) + sum(c.solutions for c in children)
            kept = children if size <= KEPT_PARTS else ()
            part = SplitNode(
                self.counts["parts"], fork.variable, fork.current, end, reason, kept, size, found
            )
            if fork.done is None:
                break
            end, reason, children = None, None, (fork.done, part)
        self.forks.append(fork._replace(done=part))
        self.domains, self.changes, self.end = dict(fork.domains), dict(fork.changes), None
        self.change(fork.variable, fork.second, None)
