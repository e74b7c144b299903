"""An expression with indices in it, and its instances.

A template is an expression whose leaves may also be the classes below. It is read and checked
once, and then filled in for each value of its loops, with whatever is constant worked out.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice
from typing import Any, NamedTuple, TypeAlias

from engine.csp.expressions import (
    CONNECTIVES,
    FALSE,
    FUNCTIONS,
    TESTS,
    TRUE,
    Operation,
    Variable,
    variables,
    walk,
)
from engine.csp.intervals import enclose, extent
from engine.csp.problem import Domains
from engine.limits import Refused, check_limits
from puzzles.text.source import InputError, quoted

MAX_WORK = 3_000_000  # terms, counted once for each time a loop comes to them
MAX_BITS = 4096  # of a number that is worked out
Scope: TypeAlias = dict[str, Any]  # the value of each loop's name
Filler: TypeAlias = Callable[[Scope], Any]  # gives an expression, a Table, or a bool


class LetTable(NamedTuple):
    """A table or an array: values, variables or further tables, numbered from `low`."""

    items: Sequence[Any]
    low: int = 1

    def leaves(self) -> Iterator[Any]:
        """The single values, however deeply the rows are nested."""
        for item in self.items:
            if type(item) is LetTable:
                yield from item.leaves()
            else:
                yield item


class Index(NamedTuple):
    """The name that a loop binds."""

    name: str


class Lookup(NamedTuple):
    """`base[indices]`."""

    name: str
    base: Any
    indices: tuple[Any, ...]
    column: int


class Span(NamedTuple):
    """`low..high`."""

    low: Any
    high: Any


class Listing(NamedTuple):
    """`[a, b]`, `{a, b}` or `(a, b)`."""

    items: tuple[Any, ...]


class Loop(NamedTuple):
    """`for names in source`, or with no names `if source`."""

    names: tuple[str, ...]
    source: Any
    column: int


class Each(NamedTuple):
    """A comprehension."""

    body: Any
    loops: tuple[Loop, ...]


def weight(template: Any) -> int:
    """About how much work one instance is, apart from the loops within it."""
    if isinstance(template, Lookup):
        return 2 + sum(map(weight, template.indices))
    if isinstance(template, Operation | Listing):
        return 1 + sum(
            map(weight, template.operands if isinstance(template, Operation) else template.items)
        )
    return 1


def as_condition(value: Any) -> Any:
    """Python's True and False as the engine's constants; anything else as it is."""
    return (TRUE if value else FALSE) if isinstance(value, bool) else value


class Expander:
    """Makes fillers, and keeps all of a model's expansion within one limit."""

    def __init__(self, domains: Domains, doubts: list[str]) -> None:
        self.domains, self.doubts, self.left = domains, doubts, MAX_WORK

    def spend(self, work: int, column: int = 0) -> None:
        """Count work towards the limit on expansion, and refuse the model past it."""
        self.left -= work
        if self.left < 0:
            cause = f"the model expands past the limit of {MAX_WORK:,} terms"
            raise InputError(cause, "Use shorter ranges.", column=column)

    def leaves(self, table: LetTable) -> list[Any]:
        """The table's single values, counted as work."""
        self.spend(len(table.items))
        found = list(islice(table.leaves(), self.left + 1))
        self.spend(len(found))
        return found

    def scopes(self, loops: Sequence[Loop], each: int) -> Callable[[Scope], list[Scope]]:
        """Every way through the loops. Each costs `each`, which is charged before any is filled."""
        fillers = [self.filler(loop.source) for loop in loops]

        def run(outer: Scope) -> list[Scope]:
            scopes = [outer]
            for loop, source in zip(loops, fillers, strict=True):
                check_limits()
                self.spend(len(scopes) * weight(loop.source), loop.column)
                found = [_fixed(source(scope), loop) for scope in scopes]
                if not loop.names:
                    scopes = [scope for scope, kept in zip(scopes, found, strict=True) if kept]
                    continue
                self.spend(sum(4 * len(table.items) for table in found), loop.column)
                pairs = zip(scopes, found, strict=True)
                scopes = [scope | _bound(loop, x) for scope, table in pairs for x in table.items]
            self.spend(len(scopes) * each, loops[0].column)
            return scopes

        return run

    def filler(self, template: Any) -> Filler:
        """A function that fills the template in, given the loops' indices."""
        match template:
            case Index(name):
                return lambda scope: scope[name]
            case Span(low, high):
                ends = self.filler(low), self.filler(high)
                return lambda scope: _span(ends[0](scope), ends[1](scope))
            case Lookup(_, base, indices):
                table, places = self.filler(base), [self.filler(index) for index in indices]
                return lambda scope: self._at(template, table(scope), [p(scope) for p in places])
            case Each(body, loops):
                scopes, item = self.scopes(loops, weight(body)), self.filler(body)
                return lambda scope: LetTable([item(inner) for inner in scopes(scope)])
            case Listing(items):
                parts = [(self.filler(item), isinstance(item, Each)) for item in items]
                return lambda scope: LetTable(
                    [
                        x
                        for part, many in parts
                        for x in (part(scope).items if many else [part(scope)])
                    ]
                )
            case Operation(name, operands):
                fillers = [self.filler(operand) for operand in operands]
                return lambda scope: self._apply(name, (fill(scope) for fill in fillers))
        return lambda scope: template

    def _at(self, lookup: Lookup, table: Any, places: list[Any]) -> Any:
        for depth, place in enumerate(places):
            low, high = table.low, table.low + len(table.items) - 1
            if isinstance(place, int) and low <= place <= high:
                table = table.items[place - low]
            elif not variables(place) or not table.items:
                shown = ",".join(str(p) if isinstance(p, int) else "…" for p in places)
                fix = f"That index is a whole number from {low} to {high}."
                raise InputError(f"there is no {lookup.name}[{shown}]", fix, column=lookup.column)
            else:
                return self._element(lookup, table, place, places[depth + 1 :])
        return table

    def _element(self, lookup: Lookup, table: LetTable, place: Any, rest: list[Any]) -> Operation:
        self.spend(len(table.items), lookup.column)
        items = [self._at(lookup, item, rest) for item in table.items] if rest else table.items
        if any(type(item) is LetTable for item in items):
            cause = f"with a variable as an index, {quoted(lookup.name)} needs all its indices"
            raise InputError(cause, column=lookup.column)
        self.spend(sum(1 for x in items if type(x) is Operation for _ in walk(x)), lookup.column)
        place = self._apply("+", iter((place, 1 - table.low)))
        least, most = enclose(place, {x: extent(self.domains[x]) for x in variables(place)})
        doubt = f"a variable index may fall outside {lookup.name}; a comparison is then false"
        if (least < 1 or most > len(items)) and doubt not in self.doubts:
            self.doubts.append(doubt)
        return Operation("element", (place, *(int(x) if type(x) is bool else x for x in items)))

    def _spread(self, values: Iterator[Any]) -> Iterator[Any]:
        for value in values:
            if type(value) is LetTable:
                yield from self.leaves(value)
            else:
                yield value

    def _apply(self, name: str, values: Iterator[Any]) -> Any:
        if name == "len":
            return len(next(values).items)
        if name == "circuit":  # its places are counted from 1
            tables = list(values)
            shift = 1 - tables[0].low if len(tables) == 1 and type(tables[0]) is LetTable else 0
            values = (self._apply("+", iter((x, shift))) for x in self._spread(iter(tables)))
        if name in CONNECTIVES or name == "all":
            return _connected("and" if name == "all" else name, self._spread(values))
        operands = [int(x) if type(x) is bool else x for x in self._spread(values)]
        if name == "nooverlap":
            return self._apart(list(zip(operands[::2], operands[1::2], strict=True)))
        if name == "cumulative" and any(type(x) is int and x < 0 for x in operands[::3]):
            raise InputError("a capacity or a use is below 0")
        if name == "letter" and type(operands[1]) is not int:
            raise InputError("letter takes a fixed place", "Write letter(A, 1).")
        if all(map(_is_constant, operands)):
            return _worked_out(name, operands)
        if name == "+":
            constant = sum(x for x in operands if type(x) is int)
            operands = [x for x in operands if type(x) is not int] + (
                [constant] if constant else []
            )
        return (
            operands[0]
            if name in ("+", "min", "max") and len(operands) == 1
            else Operation(name, tuple(operands))
        )

    def _apart(self, tasks: list[tuple[Any, Any]]) -> Any:
        self.spend(30 * len(tasks) * (len(tasks) - 1))
        ends = [(start, self._apply("+", iter((start, length)))) for start, length in tasks]
        orders = (
            (
                self._apply("<=", iter((one[1], other[0]))),
                self._apply("<=", iter((other[1], one[0]))),
            )
            for one, other in combinations(ends, 2)
        )
        return _connected("and", (_connected("or", iter(order)) for order in orders))


def _fixed(value: Any, loop: Loop) -> Any:
    if type(value) is not (LetTable if loop.names else bool):
        cause = "the condition of a loop cannot depend on a variable"
        fix = "Move it into the constraint, with =>, or multiply the term by it."
        raise InputError(cause, fix, column=loop.column)
    return value


def _bound(loop: Loop, item: Any) -> Scope:
    if len(loop.names) == 1:
        return {loop.names[0]: item}
    if len(item.items) != len(loop.names):
        cause = f"a row has {len(item.items)} entries, not {len(loop.names)}"
        raise InputError(cause, column=loop.column)
    return dict(zip(loop.names, item.items, strict=True))


def _span(low: Any, high: Any) -> LetTable:
    if not isinstance(low, int) or not isinstance(high, int):
        raise InputError("the ends of this range must be fixed whole numbers", "Use div for /.")
    if max(abs(low), abs(high)) > 10**15:
        raise InputError(f"the limit for a value is {10**15:,}", "Use a smaller one.")
    return LetTable(range(low, high + 1))


def _is_constant(value: Any) -> bool:
    """A fraction is kept as the quotient of two numbers."""
    if type(value) is Operation:
        return value.operator == "/" and all(type(x) is int for x in value.operands)
    return type(value) is not Variable


def _worked_out(name: str, operands: list[Any]) -> Any:
    if not operands and name in ("min", "max"):
        raise InputError(f"{name} has nothing to choose from")
    try:
        value = FUNCTIONS[name](
            *(FUNCTIONS["/"](*x.operands) if type(x) is Operation else x for x in operands)
        )
    except ArithmeticError:
        cause = "a word has no letter there" if name == "letter" else "this divides by zero"
        raise InputError(cause) from None
    except Refused as refusal:
        raise InputError(refusal.cause, refusal.fix) from None
    if name in TESTS or isinstance(value, str):
        return value
    if max(abs(value.numerator), value.denominator).bit_length() > MAX_BITS:
        raise InputError(f"a number is larger than the limit of {MAX_BITS:,} bits")
    return int(value) if value.denominator == 1 else Operation("/", value.as_integer_ratio())


def _connected(name: str, values: Iterator[Any]) -> Any:
    """From the left, and no further than needed: `i > 1 => Q[i-1] < Q[i]` never seeks Q[0]."""
    if name in ("and", "or"):
        kept = []
        for value in values:
            if value is (name == "or"):
                return value
            if type(value) is not bool:
                kept.append(value)
        return Operation(name, tuple(kept)) if len(kept) > 1 else kept[0] if kept else name == "and"
    first = next(values)
    if name == "not":
        return not first if type(first) is bool else Operation(name, (first,))
    if name == "=>" and first is False:
        return True
    second = next(values)
    if name == "<=>" and type(second) is bool:
        first, second = second, first
    if type(first) is bool:
        return second if first else _connected("not", iter([second]))
    if type(second) is bool:
        return second or _connected("not", iter([first]))
    return Operation(name, (first, second))
