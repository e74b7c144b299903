"""The tree solver, and cutset conditioning, which runs it for each assignment of a cutset."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import prod
from typing import NamedTuple

from engine.csp.outcome import MAX_LISTED, CspOutcome, Wanted
from engine.csp.problem import (
    CSP,
    Assignment,
    Candidates,
    Constraint,
    Domains,
    Value,
    combinations_of,
)
from engine.csp.structure import events
from engine.csp.structure.graphs import ConstraintGraph
from engine.csp.structure.pieces import Piece, Stage, allowed, concluded, extensions, usable_domains
from engine.events import Run, Steps
from engine.limits import Refused, check_limits

MAX_WORST = 10**15
MAX_LINK = 10**7  # combinations of the variables of one link


class Link(NamedTuple):
    """A parent and the children tied to it: one child, unless a constraint is wider than two."""

    parent: str
    children: tuple[str, ...]
    constraints: tuple[int, ...]
    piece: Piece


class _Projection(Constraint):
    """What a constraint asks of its variables in the cutset, whatever its others take."""

    def __init__(self, part: Constraint, cutset: Sequence[str], domains: Domains) -> None:
        super().__init__((x for x in part.scope if x in cutset), part.label)
        self.part, self.domains = part, domains

    def holds(self, values: Sequence[Value]) -> bool:
        return bool(list(self.supported(0, [(value,) for value in values])))

    def supported(self, position: int, candidates: Candidates) -> Iterable[Value]:
        own, scope = dict(zip(self.scope, candidates, strict=True)), self.part.scope
        every = [own[x] if x in own else self.domains[x] for x in scope]
        return self.part.supported(scope.index(self.scope[position]), every)


def _on_cutset(csp: CSP, cutset: Sequence[str], domains: Domains) -> Iterator[Constraint]:
    """What an assignment of the cutset must meet before the trees are worth solving."""
    for part in (part for constraint in csp.constraints for part in constraint.parts()):
        inside = sum(variable in cutset for variable in part.scope)
        if inside and inside == len(part.scope):
            yield part
        elif inside > 1:
            yield _Projection(part, cutset, domains)


class Forest:
    """The variables outside the cutset, which must leave no cycle."""

    def __init__(self, csp: CSP, cutset: Sequence[str], run: Run) -> None:
        self.csp, self.cutset, self.run = csp, cutset, run
        self.usable = usable_domains(csp)
        graph = ConstraintGraph(csp)
        ties: dict[str, list[tuple[str, ...]]] = {x: [] for x in csp.domains if x not in cutset}
        for scope in map(graph.named, graph.links(cutset)):
            for variable in scope:
                ties[variable].append(scope)
        self.parents: dict[str, str | None] = {}
        self.links: list[Link] = []
        for root in ties:
            if root not in self.parents:
                self._grow(root, ties)
        # The parts that have only one variable outside the cutset.
        self.narrowing = [
            (variable, origin, part)
            for variable in self.parents
            for origin, part in csp.parts_on[variable]
            if all(x == variable or x in cutset for x in part.scope)
        ]
        sizes = [combinations_of(self.usable, link.piece.variables) for link in self.links]
        alone = sum(len(self.usable[x]) for x, near in ties.items() if not near)
        self.worst = combinations_of(self.usable, cutset) * max(1, sum(sizes) + alone)
        if max(sizes, default=0) > MAX_LINK:
            cause = (
                f"a constraint has more combinations than the tree solver's limit of {MAX_LINK:,}"
            )
            raise Refused(cause, "Narrow the domains, or use --algorithm mac.")
        if self.worst > MAX_WORST:
            cause = (
                f"a cutset of {len(cutset)} variables leaves more combinations than "
                "the limit of 10^15"
            )
            raise Refused(cause, "This problem is far from a tree. Use --algorithm mac.")

    def _grow(self, root: str, ties: dict[str, list[tuple[str, ...]]]) -> None:
        self.parents[root] = None
        reached = [root]
        for parent in reached:
            for scope in ties[parent]:
                if children := tuple(x for x in scope if x not in self.parents):
                    self.parents.update(dict.fromkeys(children, parent))
                    reached += children
                    self.links.append(self._link(parent, children))

    def _link(self, parent: str, children: tuple[str, ...]) -> Link:
        inside = {parent, *children}
        rules: dict[Constraint, int] = {}
        for origin, part in (pair for child in children for pair in self.csp.parts_on[child]):
            free = {variable for variable in part.scope if variable not in self.cutset}
            if len(free) > 1 and free <= inside:
                rules[part] = origin
        origins = tuple(dict.fromkeys(rules.values()))
        return Link(parent, children, origins, Piece((parent, *children), rules, self.run))

    def narrow(self, fixed: Assignment) -> Steps[dict[str, Sequence[Value]] | None]:
        """The domains that the cutset's values leave, or None if one is empty."""
        domains = {variable: self.csp.domains[variable] for variable in self.parents}
        for variable, origin, part in self.narrowing:
            before = domains[variable]
            domains[variable] = kept = allowed(part, variable, before, fixed, self.run)
            if self.run.watching and len(kept) < len(before):
                others = tuple(x for x in part.scope if x != variable)
                yield events.Narrowed(variable, _lost(before, kept), origin, others)
            if not kept:
                break
        emptied = next((variable for variable, values in domains.items() if not values), None)
        if emptied is not None and self.run.watching:
            yield events.Emptied(emptied)
        return domains if emptied is None else None

    def supported(self, link: Link, domains: Domains, fixed: Assignment) -> list[Value]:
        return [v for v in domains[link.parent] if any(self.below(link, v, domains, fixed))]

    def below(
        self, link: Link, value: Value, domains: Domains, fixed: Assignment
    ) -> Iterator[dict[str, Value]]:
        """The children's values that go with this value of the parent."""
        near = {link.parent: (value,), **{child: domains[child] for child in link.children}}
        for row in link.piece.rows(near, fixed):
            yield dict(zip(link.children, row[1:], strict=True))

    def make_consistent(
        self, domains: dict[str, Sequence[Value]], fixed: Assignment
    ) -> Steps[bool]:
        """Directed arc consistency: every child is final before its parent is revised."""
        for link in reversed(self.links):
            before = domains[link.parent]
            domains[link.parent] = kept = self.supported(link, domains, fixed)
            if self.run.watching:
                yield events.Revised(
                    link.parent, _lost(before, kept), link.constraints, link.children
                )
            if not kept:
                if self.run.watching:
                    yield events.Emptied(link.parent)
                return False
        return True

    def count(self, domains: Domains, fixed: Assignment) -> int:
        """A value counts the ways to complete the subtree under it."""
        ways = {variable: dict.fromkeys(values, 1) for variable, values in domains.items()}
        for link in reversed(self.links):
            for value in domains[link.parent]:
                rows = self.below(link, value, domains, fixed)
                ways[link.parent][value] *= sum(
                    prod(ways[x][v] for x, v in row.items()) for row in rows
                )
        return prod(sum(ways[x].values()) for x, parent in self.parents.items() if parent is None)

    def solutions(self, domains: Domains, fixed: Assignment) -> Iterator[Assignment]:
        """From the roots down. Once the domains are consistent no choice leads to a dead end."""

        def at_root(root: str) -> Stage:
            return lambda chosen: ({root: value} for value in domains[root])

        def along(link: Link) -> Stage:
            return lambda chosen: self.below(link, chosen[link.parent], domains, fixed)

        roots = [at_root(variable) for variable, parent in self.parents.items() if parent is None]
        return extensions([*roots, *map(along, self.links)], fixed)


def require_tree(csp: CSP) -> None:
    """Refuse a constraint graph that has a cycle, and name the cycle."""
    if cycle := ConstraintGraph(csp).cycle():
        shown = cycle if len(cycle) <= 8 else (*cycle[:7], "...")
        cause = (
            "the tree solver needs a graph with no cycle, and this has "
            f"{' - '.join((*shown, cycle[0]))}"
        )
        raise Refused(cause, "Use --algorithm cutset or decomposition.")


def solve_tree(csp: CSP, cutset: Sequence[str], wanted: Wanted, run: Run) -> Steps[CspOutcome]:
    """With an empty cutset this is the plain tree solver."""
    stats = run.stats
    stats.update(assignments=0, checks=0, backtracks=0)
    forest = Forest(csp, cutset, run)
    if cutset:
        stats["cutset"] = len(cutset)
    if run.watching:
        graph = ConstraintGraph(csp)
        for number, variable in enumerate(cutset):
            yield events.Cut(variable, graph.cycle(cutset[:number], variable))
        yield events.Rooted(tuple(forest.parents.items()), forest.worst)
    inner = _on_cutset(csp, cutset, forest.usable)
    rows = () if csp.absurd else Piece(cutset, inner, run).rows(forest.usable, {})
    found: list[Assignment] = []
    count = 0
    for row in rows:
        check_limits()
        fixed = dict(zip(cutset, row, strict=True))
        stats["assignments"] += len(fixed)
        if run.watching and cutset:
            yield events.Conditioned(tuple(fixed.items()))
        domains = yield from forest.narrow(fixed)
        if domains is None or not (yield from forest.make_consistent(domains, fixed)):
            stats["backtracks"] += bool(cutset)
            continue
        if wanted.most is None:
            count += (ways := forest.count(domains, fixed))
            if run.watching:
                yield events.Tallied(ways)
        if (wanted.listed and count <= MAX_LISTED) or not found:
            for solution in forest.solutions(domains, fixed):
                found.append(dict(solution))
                stats["assignments"] += len(forest.parents)
                if not wanted.listed or len(found) == wanted.most:
                    break
        if wanted.most is not None and (not wanted.listed or len(found) == wanted.most):
            if run.watching:
                yield from (events.Settled(x, found[-1][x]) for x in forest.parents)
            break
    return (yield from concluded(found, count or len(found), wanted, run))


def _lost(before: Sequence[Value], after: Sequence[Value]) -> tuple[Value, ...]:
    kept = set(after)
    return tuple(value for value in before if value not in kept)
