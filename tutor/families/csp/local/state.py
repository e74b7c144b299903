"""The state of a local search, as a fold of its events."""

from __future__ import annotations

from collections import Counter, deque

from engine.csp.local import events
from engine.csp.local.landscape import Landscape
from engine.csp.local.search import LocalPlan
from engine.events import Event

PLOTTED = 120  # steps


class LocalState:
    """A local search so far: its assignment, its conflicts and their history."""

    def __init__(self, land: Landscape, plan: LocalPlan) -> None:
        self.land, self.plan = land, plan
        self.history: deque[tuple[float, float]] = deque(maxlen=PLOTTED)  # step, conflicts
        self.counts: Counter[str] = Counter()
        self.origins: dict[str, events.Placed | events.Moved] = {}  # how each got its value
        self.proposal: events.Proposed | None = None
        self.unweighed = False  # between a move and the rise in weights that follows it

    @property
    def complete(self) -> bool:
        return len(self.land.values) == len(self.land.options)

    def apply(self, event: Event) -> None:
        land = self.land
        match event:
            case events.Placed(variable, value):
                land.place(variable, value)
                self.origins[variable] = event
            case events.Proposed():
                self.proposal = event
            case events.Moved(variable, _, new, change):
                land.move(variable, new, self.plan.tenure)
                self.origins[variable] = event
                self.counts.update(
                    steps=1, moves=1, sideways=int(change == 0), worse=int(change > 0)
                )
            case events.Stayed():
                self.counts["steps"] += 1
            case events.Reweighted():
                land.reweight()
            case events.Restarted():
                land.clear()
                self.origins = {}
                self.counts.update(("steps", "restarts"))
        self.unweighed = isinstance(event, events.Moved) and self.plan.rule == "weighting"
        if isinstance(event, events.Started | events.Moved | events.Stayed):
            self.history.append((self.counts["steps"], len(land.broken)))

    def changed(self) -> list[str]:
        """Since the assignment that is being repaired."""
        values = self.land.values
        return [x for x, value in self.plan.start if values.get(x, value) != value]
