"""The state of an algorithm that uses structure, as a fold of its events."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import prod
from typing import NamedTuple

from engine.csp.problem import CSP, Value, combinations_of
from engine.csp.structure import events
from engine.csp.structure.pieces import usable_domains
from engine.events import Event


class Loss(NamedTuple):
    """Values that a variable lost, and what the other variables concerned had at the time."""

    values: tuple[Value, ...]
    constraints: tuple[int, ...]
    others: tuple[tuple[str, Sequence[Value]], ...]


class BagRows(NamedTuple):
    """What is shown of a bag: how many rows it has, a few of them, and the one chosen."""

    rows: int
    sample: tuple[events.Row, ...]
    chosen: events.Row | None = None


class StructureState:
    """What an algorithm that uses structure has found and assigned so far."""

    def __init__(self, csp: CSP) -> None:
        self.csp = csp
        self.assignment: dict[str, Value] = {}
        self.counts: Counter[str] = Counter()
        self.worst: int | None = None  # combinations to test, once the structure is known
        self.plain = combinations_of(csp.domains, csp.domains)  # and without using it
        self.components: tuple[tuple[str, ...], ...] = ()
        self.searched: list[events.Searched] = []
        self.alike: tuple[Value, ...] = ()
        self.fixed: list[events.Fixed] = []
        self.cuts: list[events.Cut] = []
        self.parents: dict[str, str | None] = {}
        self.domains = dict(csp.domains)
        self.losses: dict[str, tuple[Loss, ...]] = {}
        self.tree: events.Decomposed | None = None
        self.tables: dict[int, BagRows] = {}

    @property
    def cutset(self) -> list[str]:
        return [cut.variable for cut in self.cuts]

    @property
    def copies(self) -> int:
        return prod(fixed.ways for fixed in self.fixed)

    def apply(self, event: Event) -> None:
        domains = self.csp.domains
        match event:
            case events.Split(components):
                self.components = components
                self.worst = sum(combinations_of(domains, names) for names in components)
            case events.Tried(variable, value) | events.Settled(variable, value):
                self.assignment[variable] = value
                self.counts["assignments"] += 1
            case events.Undone(variable):
                del self.assignment[variable]
            case events.Searched(solution):
                self.searched.append(event)
                self.assignment.update(solution)
            case events.Interchangeable(values):
                self.alike = values
            case events.Fixed(variable, value):
                self.fixed.append(event)
                self.assignment[variable] = value
                self.worst = combinations_of(
                    domains, (x for x in domains if x not in self.assignment)
                )
            case events.Cut():
                self.cuts.append(event)
            case events.Rooted(parents, worst):
                self.parents, self.worst = dict(parents), worst
                # That count leaves out what one-variable constraints forbid, so this must too.
                self.plain = combinations_of(usable_domains(self.csp), domains)
            case events.Conditioned(bindings):
                self.assignment, self.losses = dict(bindings), {}
                self.domains = {**domains, **{variable: (value,) for variable, value in bindings}}
                self.counts.update(attempts=1, assignments=len(bindings))
            case events.Narrowed(variable, values, constraint, others):
                self._lose(variable, values, (constraint,), others)
            case events.Revised(variable, values, constraints, children):
                self.counts["revisions"] += 1
                self._lose(variable, values, constraints, children)
            case events.Tallied(solutions):
                self.counts["solutions"] += solutions
            case events.Decomposed(bags):
                self.tree, self.worst = event, sum(combinations_of(domains, bag) for bag in bags)
            case events.Tabulated(bag, rows, sample):
                self.tables[bag] = BagRows(rows, sample)
                self.counts["rows"] += rows
            case events.Joined(bag, _, removed, rows, sample):
                self.tables[bag] = BagRows(rows, sample)
                self.counts["dropped"] += removed
            case events.RowChosen(bag, row) if self.tree:
                self.tables[bag] = self.tables[bag]._replace(chosen=row)
                self.assignment.update(zip(self.tree.bags[bag], row, strict=True))

    def _lose(
        self,
        variable: str,
        values: tuple[Value, ...],
        constraints: tuple[int, ...],
        others: Sequence[str],
    ) -> None:
        if gone := set(values):
            loss = Loss(values, constraints, tuple((x, self.domains[x]) for x in others))
            self.losses[variable] = (*self.losses.get(variable, ()), loss)
            self.domains[variable] = tuple(v for v in self.domains[variable] if v not in gone)
            self.counts["removed"] += len(gone)
