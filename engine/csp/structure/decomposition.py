"""Tree decomposition: solve each bag, then solve the tree whose values are the bags' rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import islice
from math import prod

from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import CSP, Assignment, combinations_of
from engine.csp.structure import events
from engine.csp.structure.events import Row
from engine.csp.structure.graphs import ConstraintGraph
from engine.csp.structure.pieces import Piece, concluded, extensions, usable_domains
from engine.events import Run, Steps
from engine.limits import Refused, check_limits

MAX_BAG = 10**12  # combinations
MAX_ROWS = 200_000  # in all the bags
SAMPLE = 30
_TOO_WIDE = "The tree is too wide to help. Use --algorithm mac."


class Bag:
    """A node of a tree decomposition: its rows, each with how many ways it extends below."""

    def __init__(self, variables: tuple[str, ...], above: Sequence[str], rows: list[Row]) -> None:
        self.variables = variables
        self.shared = [variable for variable in variables if variable in above]
        self.ways = dict.fromkeys(rows, 1)  # row -> the ways to complete the bags under it

    def projection(self, variables: Sequence[str]) -> Callable[[Row], Row]:
        places = [self.variables.index(variable) for variable in variables]
        return lambda row: tuple(row[place] for place in places)

    def join(self, child: Bag) -> None:
        check_limits()
        theirs, ours = child.projection(child.shared), self.projection(child.shared)
        totals: Counter[Row] = Counter()
        for row, ways in child.ways.items():
            totals[theirs(row)] += ways
        self.ways = {row: ways * n for row, ways in self.ways.items() if (n := totals[ours(row)])}

    def agreeing(self, chosen: Assignment) -> list[Assignment]:
        """Only for use once every join is done."""
        return self._by_shared[tuple(chosen[variable] for variable in self.shared)]

    @cached_property
    def _by_shared(self) -> dict[Row, list[Assignment]]:
        found: dict[Row, list[Assignment]] = {}
        project = self.projection(self.shared)
        for row in self.ways:
            found.setdefault(project(row), []).append(dict(zip(self.variables, row, strict=True)))
        return found

    @property
    def sample(self) -> tuple[Row, ...]:
        return tuple(islice(self.ways, SAMPLE))


def decompose(csp: CSP) -> events.Decomposed:
    """A tree decomposition of the CSP. One with too large a bag is refused."""
    domains = usable_domains(csp)
    tree = events.Decomposed(*ConstraintGraph(csp).decomposition())
    for names in tree.bags:
        if combinations_of(domains, names) > MAX_BAG:
            cause = f"a bag of {len(names)} variables has more combinations than the limit of 10^12"
            raise Refused(cause, _TOO_WIDE)
    return tree


def solve_decomposed(
    csp: CSP, tree: events.Decomposed, wanted: Wanted, run: Run
) -> Steps[CspOutcome]:
    stats, domains = run.stats, usable_domains(csp)
    stats.update(assignments=0, checks=0, backtracks=0, rows=0)
    stats["bags"] = len(tree.bags)
    stats["width"] = max(map(len, tree.bags), default=1) - 1
    if run.watching:
        yield tree
    bags: list[Bag] = []
    room = MAX_ROWS
    alive = not csp.absurd
    for names, parent in zip(tree.bags, tree.parents, strict=True):
        if not alive:
            break
        inside = {p: None for x in names for _, p in csp.parts_on[x] if {*p.scope} <= {*names}}
        rows = list(islice(Piece(names, inside, run).rows(domains, {}), room + 1))
        stats["rows"] += len(rows)
        if (room := room - len(rows)) < 0:
            raise Refused(f"the bags have more rows than the limit of {MAX_ROWS:,}", _TOO_WIDE)
        bags.append(Bag(names, () if parent is None else tree.bags[parent], rows))
        alive = bool(rows)
        if run.watching:
            yield events.Tabulated(len(bags) - 1, len(rows), bags[-1].sample)
    for child, parent in reversed(list(enumerate(tree.parents))):
        if alive and parent is not None:
            bag, before = bags[parent], len(bags[parent].ways)
            bag.join(bags[child])
            stats["checks"] += before
            alive = bool(left := len(bag.ways))
            if run.watching:
                yield events.Joined(parent, child, before - left, left, bag.sample)
    if not alive:
        return (yield from concluded([], 0, wanted, run))
    stages = [bag.agreeing for bag in bags]
    stats["assignments"] += len(csp.domains)
    if run.watching:
        first = next(extensions(stages, {}))
        for number, names in enumerate(tree.bags):
            yield events.RowChosen(number, tuple(first[variable] for variable in names))
    roots = (bag for bag, parent in zip(bags, tree.parents, strict=True) if parent is None)
    count = prod(sum(bag.ways.values()) for bag in roots)
    enough = count if wanted.most is None else min(count, wanted.most)
    return (yield from concluded(extensions(stages, {}), enough, wanted, run))
