"""What DPLL or CDCL has done so far, as a fold of its events."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from engine.events import Event
from engine.sat import events
from engine.sat.activity import DECAY
from engine.sat.cnf import CNF, Clause
from engine.sat.trail import Trail
from tutor.topics.sat.tree import SearchTree


class SearchState:
    """The trail and the counts, which DPLL and CDCL both keep."""

    def __init__(self, cnf: CNF, counting: bool) -> None:
        self.trail = Trail(cnf)
        self.counting = counting
        self.counts: Counter[str] = Counter()
        self.conflict: int | None = None  # until it has been dealt with
        self.undone: tuple[int, ...] = ()  # by the last step back

    def apply(self, event: Event) -> None:
        match event:
            case events.Decided(literal):
                self.trail.push(literal, "decision")
                self.counts["decisions"] += 1
            case events.Propagated(literal, clause):
                self.trail.push(literal, "unit", clause)
                self.counts["propagations"] += 1
            case events.Conflict(clause):
                self.conflict = clause
                self.counts["conflicts"] += 1

    def cut(self, length: int) -> None:
        self.undone, self.conflict = tuple(self.trail.trail[length:]), None
        self.trail.undo(length)


class DpllState(SearchState):
    """DPLL so far: the trail, and the tree of branches."""

    def __init__(self, cnf: CNF, counting: bool) -> None:
        super().__init__(cnf, counting)
        self.tree = SearchTree()

    def apply(self, event: Event) -> None:
        super().apply(event)
        self.tree.apply(event)
        match event:
            case events.PureAssigned(literal):
                self.trail.push(literal, "pure")
                self.counts["pure"] += 1
            case events.Backtracked(literal):
                self.cut(self.trail.entry(literal).position)
                self.trail.push(literal, "second")
            case events.ComponentSolved(symbols, models) if models is not None:
                entries = self.trail.entries
                self.cut(min(entries[s].position for s in symbols if s in entries))


class CdclState(SearchState):
    """CDCL so far: the trail, the watches, the activities and any conflict being analysed."""

    def __init__(self, cnf: CNF, counting: bool) -> None:
        super().__init__(cnf, counting)
        self.resolutions: list[events.Resolved | events.Minimised] = []  # of this conflict
        self.fresh: int | None = None  # the clause just learned, until the jump
        self.sources: dict[int, tuple[int, ...]] = {}  # what each learned clause was resolved from
        self._watches: dict[int, Clause] = {}  # where they are not the first two literals
        self._bumps: dict[int, tuple[float, int]] = {}  # an activity, and at which conflict

    def apply(self, event: Event) -> None:
        super().apply(event)
        trail = self.trail
        match event:
            case events.WatchMoved(clause, old, new):
                self._watches[clause] = tuple(new if x == old else x for x in self.watched(clause))
            case events.Resolved() | events.Minimised():
                self.resolutions.append(event)
            case events.Learned(clause, literals):
                assert self.conflict is not None
                reasons = (r.clause for r in self.resolutions if isinstance(r, events.Resolved))
                self.sources[clause] = (self.conflict, *reasons, *self._minimised_by())
                trail.learned[clause], self.fresh = literals, clause
                self.counts["learned"] += 1
            case events.Blocked(clause, literals):
                trail.learned[clause], self.fresh = literals, clause
            case events.Bumped(activities):
                self._bumps.update({s: (a, self.counts["learned"]) for s, a in activities})
            case events.Backjumped(level):
                self.cut(trail.starts[level])
                self.resolutions, self.fresh = [], None
            case events.Restarted():
                self.cut(trail.starts[0])
                self.counts["restarts"] += 1
            case events.Deleted(clauses):
                for clause in clauses:
                    del trail.learned[clause], self.sources[clause]
                    self._watches.pop(clause, None)

    def _minimised_by(self) -> list[int]:
        last = self.resolutions[-1] if self.resolutions else None
        dropped = last.dropped if isinstance(last, events.Minimised) else ()
        return [n for x in dropped if (n := self.trail.entry(x).clause) is not None]

    def watched(self, number: int) -> Sequence[int]:
        return self._watches.get(number) or self.trail.clause(number)[:2]

    @property
    def resolvent(self) -> Clause:
        if self.resolutions:
            return self.resolutions[-1].resolvent
        return () if self.conflict is None else self.trail.clause(self.conflict)

    def activities(self) -> dict[int, float]:
        now = self.counts["learned"]
        return {s: activity * DECAY ** (now - then) for s, (activity, then) in self._bumps.items()}
