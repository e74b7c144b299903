"""Domains as they shrink, with the reason for each change, as a fold of events."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from engine.csp.consistency import events
from engine.csp.consistency.domains import between, ordered, without
from engine.csp.consistency.paths import Relations, forbid, relations
from engine.csp.events import ArcId, WipedOut
from engine.csp.problem import CSP, Binding, Domains, Value, Worth
from engine.events import Event
from tutor.families.csp.model import Shown

KEPT_CHANGES = 40  # for each variable, so that a slow convergence takes bounded memory


class Change(NamedTuple):
    """One narrowing of a domain, with all that is needed to explain it later."""

    number: int
    variable: str
    event: events.Narrowed | None  # None: a choice
    before: Sequence[Value]
    after: Sequence[Value]
    others: Domains  # as they stood
    best: Worth | None


class Narrowing:
    """The domains during propagation, and the changes that brought each to where it is."""

    def __init__(self, csp: CSP) -> None:
        self.csp = csp
        self.domains = ordered(csp)
        self.changes: dict[str, tuple[Change, ...]] = {}
        self.counts: Counter[str] = Counter()
        self.best: Worth | None = None
        self.group: tuple[str, ...] = ()  # the alldiff in hand
        self.matching: dict[str, Value] = {}
        self.supports: dict[ArcId, dict[Value, int]] = {}  # AC-4's counters
        self.pending: list[Binding] = []  # removed, but still counted as support
        self.relations: Relations = {}  # PC-2's
        self.lost: dict[
            tuple[str, Value, str, Value], str
        ] = {}  # each pair, with its path's middle

    def with_relations(self) -> Narrowing:
        self.relations = relations(self.csp)
        return self

    def last(self, variable: str) -> Change:
        return self.changes[variable][-1]

    def change(self, variable: str, after: Sequence[Value], event: events.Narrowed | None) -> None:
        before, others = self.domains[variable], event.others if event else ()
        self.counts.update(changes=1, removed=len(before) - len(after) if event else 0)
        standing = {x: self.domains[x] for x in others}
        made = Change(self.counts["changes"], variable, event, before, after, standing, self.best)
        self.changes[variable] = (*self.changes.get(variable, ())[1 - KEPT_CHANGES :], made)
        self.domains[variable] = after

    def apply(self, event: Event) -> None:
        match event:
            case events.Tightened(variable, kept=kept):
                self.change(variable, between(self.domains[variable], kept), event)
            case events.Removed(variable, values=values):
                self.change(variable, without(self.domains[variable], values), event)
                self.pending += [(variable, value) for value in values if self.supports]
            case events.Counted(arc, counts):
                self.supports[arc] = dict(counts)
            case events.Withdrawn(variable, value, counters):
                self.pending.remove((variable, value))
                self.counts["lowered"] += len(counters)
                for arc, other, count in counters:
                    self.supports[arc] = {**self.supports[arc], other: count}
            case events.PathKept():
                self.counts["paths"] += 1
            case events.PairsRemoved(left, right, via, pairs):
                self.counts.update(paths=1, pairs=len(pairs))
                forbid(self.relations, self.csp, left, right, list(pairs))
                for a, b in pairs:
                    self.lost[left, a, right, b] = self.lost[right, b, left, a] = via
            case events.Matched(scope, matching):
                self.group, self.matching = scope, dict(matching)
            case events.Tallied(scope) | events.Outnumbered(scope) if not self.matching:
                self.group = scope

    def shown(self, event: Event | None) -> Shown:
        """What the board lights for this step."""
        settled = {x: values[0] for x, values in self.domains.items() if len(values) == 1}
        left = self.domains.__getitem__
        match event:
            case events.Narrowed(variable, constraint, others):
                change = self.last(variable)
                gone = without(change.before, change.after) if len(change.before) <= 100 else ()
                struck = {(variable, value) for value in gone}
                return Shown(settled, left, [variable], others, (), struck, constraint)
            case events.Stable(constraint, scope):
                return Shown(settled, left, causes=scope, constraint=constraint)
            case events.Counted(arc):
                return Shown(settled, left, [arc.variable], arc.others, constraint=arc.constraint)
            case events.Withdrawn(variable, _, counters):
                return Shown(settled, left, [arc.variable for arc, _, _ in counters], [variable])
            case events.PathKept(a, b, via) | events.PairsRemoved(a, b, via):
                return Shown(settled, left, [a, b], [via])
            case events.Matched(scope) | events.Tallied(scope):
                return Shown(settled, left, causes=scope)
            case events.Outnumbered(variables):
                return Shown(settled, left, clashes=variables)
            case WipedOut(variable):
                return Shown(
                    settled, left, causes=tuple(self.last(variable).others), clashes=[variable]
                )
            case events.Split(variable) | events.Resumed(variable):
                return Shown(settled, left, [variable])
        return Shown(settled, left)
