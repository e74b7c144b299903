"""Alldiff as a whole: by counting, and by matching variables to values."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from engine.csp.consistency.domains import Shrinking
from engine.csp.consistency.events import Crowded, Matched, Outnumbered, Tallied
from engine.csp.constraints import AllDifferent, NotEqual
from engine.csp.outcome import CspOutcome
from engine.csp.problem import CSP, Candidates, Constraint, Domains, Value
from engine.events import Run, Steps
from engine.limits import Refused, check_limits

MAX_GROUPS = 2_000


def groups(csp: CSP) -> list[tuple[str, ...]]:
    """Each alldiff, and each largest set of variables that separate ≠ constraints keep apart."""
    found = [c.scope for c in csp.constraints if isinstance(c, AllDifferent)]
    if pairs := [c.scope for c in csp.constraints if isinstance(c, NotEqual)]:
        import networkx as nx

        names = csp.variables
        place = {name: n for n, name in enumerate(names)}
        graph: nx.Graph[int] = nx.Graph([(place[a], place[b]) for a, b in pairs])
        cliques = sorted(map(sorted, islice(nx.find_cliques(graph), MAX_GROUPS + 1)))
        if len(cliques) > MAX_GROUPS:
            cause = f"the ≠ constraints form more groups than the limit of {MAX_GROUPS:,}"
            raise Refused(cause, "Use --algorithm ac3.")
        found += [tuple(names[n] for n in clique) for clique in cliques]
    if not found:
        raise Refused("this problem has no alldiff and no ≠ constraint", "Use --algorithm gac.")
    return found


def largest_matching(scope: Sequence[str], domains: Domains) -> dict[Value, str]:
    """Each matched value with its variable, by shortest augmenting paths."""
    owner: dict[Value, str] = {}
    held: dict[str, Value] = {}
    for start in scope:
        wanted_by = _reach(start, domains, owner)[1]
        value = next((v for v in wanted_by if v not in owner), None)
        while value is not None:
            variable = owner[value] = wanted_by[value]
            released, held[variable] = held.get(variable), value
            value = released
    return owner


def _reach(
    start: str, domains: Domains, owner: dict[Value, str]
) -> tuple[list[str], dict[Value, str]]:
    """From a variable to its values, from those to their owners, and so on, until one is free."""
    variables, wanted_by = [start], dict[Value, str]()
    for variable in variables:
        for value in domains[variable]:
            if value not in wanted_by:
                wanted_by[value] = variable
                if value not in owner:
                    return variables, wanted_by
                if owner[value] != start:
                    variables.append(owner[value])
    return variables, wanted_by


def tight_sets(
    scope: Sequence[str], domains: Domains, owner: dict[Value, str]
) -> Iterator[tuple[tuple[str, ...], tuple[Value, ...]]]:
    """Sets of variables with no value to spare, and their values: the smallest first."""
    reached = [_reach(variable, domains, owner) for variable in scope]
    for variables, values in sorted(reached, key=lambda pair: len(pair[0])):
        if all(value in owner for value in values):
            yield tuple(x for x in scope if x in variables), tuple(sorted(values))


class Whole(Constraint):
    """An alldiff that is not taken apart, so that arc consistency sees all of it."""

    def holds(self, values: Sequence[Value]) -> bool:
        return len(set(values)) == len(values)

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        domains = dict(zip(self.scope, candidates, strict=True))
        owner = largest_matching(self.scope, domains)
        if len(owner) < len(self.scope):
            return []
        sets = tight_sets(self.scope, domains, owner)
        taken = {
            v for members, values in sets if self.scope[position] not in members for v in values
        }
        return [value for value in candidates[position] if value not in taken]


def kept_whole(csp: CSP) -> CSP:
    """The same CSP, with each alldiff as one constraint instead of its pairs."""
    rules = (Whole(c.scope, c.label) if isinstance(c, AllDifferent) else c for c in csp.constraints)
    return replace(csp, constraints=tuple(rules))


def propagate_alldiff(csp: CSP, matching: bool, run: Run) -> Steps[CspOutcome]:
    """Applies one-variable constraints and the groups, and no other constraints."""
    store, every = _Groups(csp, run), groups(csp)
    yield from store.node_consistency()
    queue = deque(every)
    while store.alive and queue:
        check_limits()
        scope = queue.popleft()
        before = {x: len(store.domains[x]) for x in scope}
        run.stats["revisions"] += 1
        yield from store.match(scope) if matching else store.count(scope)
        changed = {x for x in scope if len(store.domains[x]) < before[x]}
        queue += [g for g in every if g != scope and not changed.isdisjoint(g) and g not in queue]
    return (yield from store.conclude())


class _Groups(Shrinking):
    def count(self, scope: tuple[str, ...]) -> Steps[None]:
        """Set each settled variable aside with its value; the rest need a value each."""
        free = list(scope)
        while self.alive and (settled := [x for x in free if len(self.domains[x]) == 1]):
            free.remove(settled[0])
            yield from self._reserve(scope, (settled[0],), tuple(self.domains[settled[0]]))
        values = tuple(sorted({value for x in free for value in self.domains[x]}))
        if self.alive and len(values) < len(free):
            yield from self._fail(tuple(free), values)
        elif self.alive and self.run.watching:
            yield Tallied(tuple(free) or scope, values)

    def match(self, scope: tuple[str, ...]) -> Steps[None]:
        owner = largest_matching(scope, self.domains)
        if self.run.watching:
            held = {variable: value for value, variable in owner.items()}
            yield Matched(scope, tuple((x, held[x]) for x in scope if x in held))
        for members, values in list(tight_sets(scope, self.domains, owner)):
            if len(values) < len(members):
                yield from self._fail(members, values)
                return
            if len(owner) == len(scope):
                yield from self._reserve(scope, members, values)

    def _reserve(
        self, scope: Sequence[str], members: tuple[str, ...], taken: tuple[Value, ...]
    ) -> Steps[None]:
        for variable in scope:
            gone = tuple(value for value in self.domains[variable] if value in taken)
            if gone and variable not in members and self.alive:
                yield from self.remove(Crowded(variable, None, members, gone, taken))

    def _fail(self, variables: tuple[str, ...], values: tuple[Value, ...]) -> Steps[None]:
        self.alive = False
        if self.run.watching:
            yield Outnumbered(variables, values)
