"""The state of a search or of AC-3, as a fold of its events."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Sequence
from typing import NamedTuple

from engine.csp import events
from engine.csp.events import ArcId
from engine.csp.problem import CSP, Binding, Value
from engine.events import Event

KEPT_NODES = 60  # a larger finished subtree keeps only its top, so that memory stays bounded
KEPT_NOGOODS = 8


class Removal(NamedTuple):
    """Values that one revision removed, and how the arc's other variables stood at the time."""

    arc: ArcId
    values: tuple[Value, ...]
    depth: int
    others: tuple[Standing, ...]


class Standing(NamedTuple):
    """A variable at one moment: the values that it has left, and how it lost the others."""

    variable: str
    domain: Sequence[Value]
    assigned: bool
    removals: tuple[Removal, ...]


class SearchNode(NamedTuple):
    """A finished branch. `end` says how it finished."""

    number: int
    variable: str
    value: Value
    end: events.Rejected | events.DeadEnd | events.Found | Standing | None  # None: jumped over
    children: tuple[SearchNode, ...] = ()
    size: int = 1
    solutions: int = 0
    emptied: Standing | None = None  # at a dead end, the next variable as it stood
    blame: tuple[Binding, ...] | None = None  # the conflict set of the dead end that undid it


class Level(NamedTuple):
    """One depth of the search: the branches finished there, and the one that is open."""

    finished: tuple[SearchNode, ...] = ()
    conflicts: tuple[Binding, ...] = ()
    number: int = 0
    mark: int = 0  # the length of the trail before the open branch's assignment


class SearchState:
    """A search or AC-3 so far: the assignment, the domains, the queue and the tree."""

    def __init__(self, csp: CSP) -> None:
        self.domains = dict(csp.domains)
        self.removals: dict[str, tuple[Removal, ...]] = {}
        self.assignment: dict[str, Value] = {}  # in the order made
        self.trail: list[tuple[str, Sequence[Value], tuple[Removal, ...]]] = []
        self.queue: deque[ArcId] = deque()
        self.levels = [Level()]  # one more than there are assignments
        self.ending: events.DeadEnd | events.Found | Standing | None = None  # of the open branch
        self.nogoods: deque[tuple[Binding, ...]] = deque(maxlen=KEPT_NOGOODS)
        # How each variable was last chosen, and how its values were ordered.
        self.picks: dict[str, events.Reached | events.Selected] = {}
        self.orders: dict[str, events.Ordered] = {}
        self.counts: Counter[str] = Counter()

    def standing(self, variable: str) -> Standing:
        removals = self.removals.get(variable, ())
        return Standing(variable, self.domains[variable], variable in self.assignment, removals)

    def apply(self, event: Event) -> None:
        level = self.levels[-1]
        match event:
            case events.Reached(variable) | events.Selected(variable):
                self.picks[variable] = event
                self.orders.pop(variable, None)
            case events.Ordered(variable):
                self.orders[variable] = event
            case events.Assigned(variable, value):
                self.counts.update(("assignments", "nodes"))
                self.levels[-1] = level._replace(number=self.counts["nodes"], mark=len(self.trail))
                self.levels.append(Level())
                self._narrow(variable, (value,))
                self.assignment[variable] = value
            case events.Rejected(variable, value, _, culprits):
                self.counts["nodes"] += 1
                node = SearchNode(self.counts["nodes"], variable, value, event)
                conflicts = {*level.conflicts, *culprits}
                ordered = tuple(pair for pair in self.assignment.items() if pair in conflicts)
                self.levels[-1] = Level((*level.finished, node), ordered)
            case events.Queued(arcs):
                self.queue = deque(arcs)
            case events.Kept(arc):
                self.counts["revisions"] += 1
                self.queue.remove(arc)
            case events.Pruned(arc, values, rule, requeued):
                self.counts["removed"] += len(values)
                if rule == "arc":
                    self.counts["revisions"] += 1
                    self.queue.remove(arc)
                    self.queue += requeued
                removal = Removal(
                    arc, values, len(self.assignment), tuple(map(self.standing, arc.others))
                )
                gone = set(values)
                self._narrow(
                    arc.variable, tuple(v for v in self.domains[arc.variable] if v not in gone)
                )
                self.removals[arc.variable] = (*self.removals.get(arc.variable, ()), removal)
            case events.WipedOut(variable):
                self.ending = self.standing(variable)
                self.queue.clear()
            case events.DeadEnd() | events.Found():
                self.ending = event
                self.counts["solutions"] += isinstance(event, events.Found)
            case events.Learned(nogood):
                self.counts["nogoods"] += 1
                self.nogoods.append(nogood)
            case events.Retracted():
                self.counts["backtracks"] += not isinstance(self.ending, events.Found)
                self._close()
            case events.WentBack(_, _, skipped, conflicts):
                self.counts["backtracks"] += 1
                blame = getattr(self.ending, "conflicts", None)
                for _ in range(len(skipped) + 1):
                    self._close(blame)
                if conflicts is not None:
                    self.levels[-1] = self.levels[-1]._replace(conflicts=conflicts)

    def _narrow(self, variable: str, domain: Sequence[Value]) -> None:
        self.trail.append((variable, self.domains[variable], self.removals.get(variable, ())))
        self.domains[variable] = domain

    def _close(self, blame: tuple[Binding, ...] | None = None) -> None:
        """Undo the newest assignment, and file its branch as finished."""
        children, level, end = self.levels.pop().finished, self.levels[-1], self.ending
        emptied = self.standing(end.variable) if isinstance(end, events.DeadEnd) else None
        size = 1 + sum(child.size for child in children)
        solutions = isinstance(end, events.Found) + sum(child.solutions for child in children)
        if size > KEPT_NODES:
            children = tuple(child._replace(children=()) for child in children)
        node = SearchNode(
            level.number, *self.assignment.popitem(), end, children, size, solutions, emptied, blame
        )
        self.levels[-1] = Level((*level.finished, node), level.conflicts)
        self.ending = None
        while len(self.trail) > level.mark:
            variable, self.domains[variable], self.removals[variable] = self.trail.pop()
