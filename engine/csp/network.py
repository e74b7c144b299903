"""A CSP made ready for search: variables are numbers, and a domain is a mask over its values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, cached_property, lru_cache

from engine.csp.constraints import NotEqual
from engine.csp.events import ArcId
from engine.csp.problem import CSP, Constraint, Value
from engine.limits import Refused, check_limits
from engine.masks import bits

MAX_DOMAIN = 10_000
MAX_VALUES = 1_000_000
MAX_ARCS = 1_000_000


@lru_cache(512)
def descending(mask: int) -> tuple[int, ...]:
    """Each bit as a mask, the highest first."""
    return tuple(map(_mask, bits(mask)))[::-1]


@cache
def _mask(bit: int) -> int:
    """Shared, since the mask of a late value in a wide domain takes a kilobyte."""
    return 1 << bit


class Arc:
    """One variable of a constraint, looking to the others for support."""

    __slots__ = ("constraint", "network", "origin", "others", "scope", "supports", "target")

    def __init__(
        self, network: Network, constraint: Constraint, origin: int, scope: list[int], target: int
    ) -> None:
        self.network = network
        self.constraint = constraint
        self.origin = origin  # the position in the CSP of the constraint this is part of
        self.scope = scope
        self.target = target
        self.others = [variable for variable in scope if variable != target]
        self.supports: dict[int, int] = {}  # binary arcs: the other's one value -> what it allows

    @property
    def id(self) -> ArcId:
        names = self.network.names
        return ArcId(names[self.target], tuple(names[x] for x in self.others), self.origin)

    def revise(self, domains: Sequence[int]) -> int:
        """The target's values that have support."""
        if len(self.others) != 1:
            return self._search([domains[variable] for variable in self.scope])
        wanted, rest, found = domains[self.target], domains[self.others[0]], 0
        if (allowed := self.supports.get(rest)) is not None:  # the usual case in a search
            return wanted & allowed
        while rest and wanted & ~found:
            value = rest & -rest
            rest ^= value
            allowed = self.supports.get(value)
            if allowed is None:
                full = self.network.full[self.target]
                allowed = self._search([full if x == self.target else value for x in self.scope])
                self.supports[value] = allowed
            found |= allowed
        return wanted & found

    def _search(self, masks: list[int]) -> int:
        check_limits()
        candidates = [self.network.listed(x, m) for x, m in zip(self.scope, masks, strict=True)]
        kept = self.constraint.supported(self.scope.index(self.target), candidates)
        return self.network.mask(self.target, kept)


class DifferenceArc(Arc):
    """X ≠ Y over one list of values."""

    __slots__ = ()

    def revise(self, domains: Sequence[int]) -> int:
        other = domains[self.others[0]]
        if other & (other - 1):
            return domains[self.target]
        return domains[self.target] & ~other if other else 0


def require_listable(csp: CSP) -> None:
    """Refuse domains that are too wide to list value by value."""
    for name, domain in csp.domains.items():
        if len(domain) > MAX_DOMAIN:
            cause = f"{name} has {len(domain):,} values; the limit for listing is {MAX_DOMAIN:,}"
            raise Refused(cause, "Narrow it, or use --algorithm bounds.")
    if sum(map(len, csp.domains.values())) > MAX_VALUES:
        cause = f"the domains hold more values in all than the limit of {MAX_VALUES:,} for listing"
        raise Refused(cause, "Narrow them, or use --algorithm bounds.")


class Network:
    """A CSP compiled for search, with numbered variables, domains as masks, and arcs."""

    def __init__(self, csp: CSP) -> None:
        require_listable(csp)
        self.csp = csp
        self.names = csp.variables
        self.number = {name: number for number, name in enumerate(self.names)}
        self.values = [tuple(domain) for domain in csp.domains.values()]
        self.bit = [{v: _mask(n) for n, v in enumerate(values)} for values in self.values]
        self.full = [(1 << len(values)) - 1 for values in self.values]
        self.unary: list[Arc] = []
        self.arcs: list[Arc] = []
        self.arcs_of: list[list[Arc]] = [[] for _ in self.names]  # by target
        self.watchers: list[list[Arc]] = [[] for _ in self.names]  # by each of the others
        self.neighbours = [[self.number[y] for y in csp.neighbours[x]] for x in self.names]
        self._link()

    @cached_property
    def _unequal(self) -> dict[int, int]:
        """What X ≠ Y allows X, for each value of Y. Every such arc shares it."""
        return {mask: ~mask for mask in map(_mask, range(max(map(len, self.values))))}

    def _link(self) -> None:
        different: set[frozenset[int]] = set()
        for origin, constraint in enumerate(self.csp.constraints):
            for part in constraint.parts():
                check_limits()
                scope = [self.number[name] for name in part.scope]
                kind = Arc
                if isinstance(part, NotEqual):
                    if frozenset(scope) in different:
                        continue
                    different.add(frozenset(scope))
                    if self.values[scope[0]] == self.values[scope[1]]:
                        kind = DifferenceArc
                for target in scope:
                    arc = kind(self, part, origin, scope, target)
                    if kind is DifferenceArc:
                        arc.supports = self._unequal
                    if not arc.others:
                        self.unary.append(arc)
                        continue
                    self.arcs.append(arc)
                    self.arcs_of[target].append(arc)
                    for other in arc.others:
                        self.watchers[other].append(arc)
                if len(self.arcs) > MAX_ARCS:
                    cause = f"the problem has more arcs than the limit of {MAX_ARCS:,}"
                    raise Refused(cause, "Use a smaller one, or --algorithm min-conflicts.")

    def listed(self, variable: int, mask: int) -> tuple[Value, ...]:
        values = self.values[variable]
        return values if mask == self.full[variable] else tuple(values[n] for n in bits(mask))

    def mask(self, variable: int, values: Iterable[Value]) -> int:
        bit = self.bit[variable]
        return sum({bit[value] for value in values})

    def value(self, variable: int, mask: int) -> Value:
        """The value of a domain that holds just one."""
        return self.values[variable][mask.bit_length() - 1]
