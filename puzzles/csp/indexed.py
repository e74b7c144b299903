"""Reading expressions that have tables, arrays and comprehensions in them."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from lark import Token, Tree

from engine.csp.expressions import Expression, Operation, Variable, walk
from engine.csp.problem import Value
from puzzles.csp.expressions import TRUTHS, ExpressionReader, Part, check_depth, spelling, unquoted
from puzzles.csp.templates import (
    Each,
    Expander,
    Index,
    LetTable,
    Listing,
    Lookup,
    Loop,
    Scope,
    Span,
    as_condition,
)
from puzzles.text.source import InputError, quoted

MAX_RANK = 8  # indices of a table, and comprehensions within each other
_NUMBERS = re.compile(r"\[[-0-9\s,\[\]]*\]")
_SPREADING = ("sum", "min", "max", "alldiff", "atmost")
_TASKS = {"nooverlap": "(start, length)", "cumulative": "(start, length, use)"}


class IndexedReader(ExpressionReader):
    """What it reads is a template. `indexed` says whether the last one needs filling in."""

    functions = (*ExpressionReader.functions, "count", "all", "any", "len", "circuit", *_TASKS)

    def __init__(self, domains: Mapping[str, Sequence[Value]]) -> None:
        super().__init__(domains)
        self.expander = Expander(domains, self.doubts)
        self.names: dict[str, Part] = {}  # each `let`, each array, and the loops that are open
        self.words: set[str] = set()  # those in tables
        self.indexed = False
        self._naming = False  # whether a new name is a word, as it is in a table
        self._nesting = 0

    def condition(self, text: str) -> Any:
        self.indexed = False
        return self._truth(self._single(self._read(text)))

    def number(self, text: str) -> Any:
        """A template for one number, such as an objective or a cost."""
        self.indexed = False
        return self._number(self._single(self._read(text)))

    def filled(self, template: Any, scope: Scope | None = None) -> Expression:
        """The expression that a template stands for, given the loops' indices."""
        value = self.expander.filler(template)(scope or {}) if self.indexed else template
        found: Expression = as_condition(value)
        return found

    def define(self, name: str, text: str) -> None:
        """Give a `let` name the value of the text."""
        part = _plain_table(text) or self.value(text)
        if part.sort != "number":
            self.words.update(x for x in LetTable([part.expression]).leaves() if isinstance(x, str))
        self.names[name] = part

    def arguments(self, call: str) -> list[Any]:
        """The values in a call's brackets."""
        root = self._parse(call)
        if getattr(root, "data", "") != "call":
            raise InputError("only one pair of brackets may follow the name")
        return [self._value(node).expression for node in root.children[1:]]

    def value(self, text: str) -> Part:
        """A number, an expression or a table, filled in."""
        return self._value(self._parse(text, "set"))

    def _value(self, root: Any) -> Part:
        self._naming = True
        try:
            part = self._source(self._build(root))
        finally:
            self._naming = False
        value = self.expander.filler(part.expression)({})
        if isinstance(value, LetTable) and not isinstance(value.items, range):
            self.expander.leaves(value)
        return part._replace(expression=int(value) if isinstance(value, bool) else value)

    @contextmanager
    def looping(self, loops: str | Tree[Token]) -> Iterator[tuple[Loop, ...]]:
        """Within the block, the loops' names are known."""
        outer, self.names = self.names, dict(self.names)
        self._nesting += 1
        try:
            if self._nesting > MAX_RANK:
                raise InputError(f"the limit is {MAX_RANK} loops within each other")
            clauses = (self._parse(loops, "loops") if isinstance(loops, str) else loops).children
            yield tuple(loop for clause in clauses for loop in self._loops(clause))
        finally:
            self.names, self._nesting = outer, self._nesting - 1

    def _loops(self, clause: Any) -> Iterator[Loop]:
        if not isinstance(clause, Tree) or clause.data not in ("binder", "unpacking"):
            guard = self._single(self._build(clause))
            yield Loop((), self._truth(guard), guard.column)
            return
        children: list[Any] = clause.children
        *names, sign, written = children
        source = self._source(self._build(written))
        rank = source.rank - (2 if clause.data == "unpacking" else 1)
        if rank < 0:
            cause = "a range or a table with enough indices is needed here"
            raise InputError(cause, "Write i in 1..n.", column=sign.column)
        for name in map(str, names):
            if name in self.names or name in self.domains:
                cause = f"{quoted(name)} has a meaning already"
                raise InputError(cause, "Give the index another name.", column=names[0].column)
            self.names[name] = Part(Index(name), 0, source.sort, source.depth, rank)
        groups = [names] if clause.data == "unpacking" else [[name] for name in names]
        yield from (
            Loop(tuple(map(str, group)), source.expression, sign.column) for group in groups
        )

    def _source(self, part: Part) -> Part:
        """A range or a set, as a table."""
        if part.sort == "span":
            low, high = (self._number(self._single(end)) for end in part.expression)
            return Part(Span(low, high), part.expression[0].column, "number", rank=1)
        return self._listed(part.expression, 1) if part.sort in ("set", "row") else part

    def _listed(self, parts: Sequence[Part], column: int) -> Part:
        self.indexed, parts = True, [self._source(part) for part in parts]
        ranks = {part.rank - isinstance(part.expression, Each) for part in parts} or {0}
        sorts = {part.sort for part in parts} or {"number"}
        if len(ranks) > 1:
            raise InputError("this table mixes rows and single values", column=column)
        if max(ranks) >= MAX_RANK:
            raise InputError(f"the limit for a table is {MAX_RANK} indices", column=column)
        sort = sorts.pop() if len(sorts) == 1 else "mixed"
        depth = 1 + max((part.depth for part in parts), default=0)
        return Part(
            Listing(tuple(p.expression for p in parts)), column, sort, depth, 1 + max(ranks)
        )

    def _single(self, part: Part) -> Part:
        if part.rank:
            fix = "Give it an index, as in Q[1], or put it in sum(...) or all(...)."
            raise InputError("a single value is needed here", fix, column=part.column)
        return part

    def _leaf(self, token: Any) -> Any:
        name = str(token)
        if token.type != "NAME" or unquoted(name) in self.domains:
            return super()._leaf(token)
        if name in self.names:
            self.indexed, part = True, self.names[name]
            if isinstance(part.expression, Operation):
                self.expander.spend(sum(1 for _ in walk(part.expression)), token.column)
            return part._replace(column=token.column)
        if self._naming or unquoted(name) in self.words:
            return Part(unquoted(name), token.column, "word")
        if (base := name.rstrip("²³")) in self.names:
            return self._on_raised(
                self._leaf(token.update(value=base)), token.update(value=name[len(base) :])
            )
        return super()._leaf(token)

    def _make(self, name: str, *parts: Part) -> Part:
        return super()._make(name, *map(self._single, parts))

    def _number(self, part: Part) -> Expression:
        if part.sort == "mixed":
            cause = "this table mixes numbers and words"
            raise InputError(cause, "Check the spelling of its names.", column=part.column)
        if self._naming and isinstance(part.expression, str):
            cause = f"{quoted(part.expression)} has no value yet"
            raise InputError(cause, "Define it with `let` on an earlier line.", column=part.column)
        return super()._number(part)

    def _truth(self, part: Part) -> Expression:
        node: Any = part.expression
        if isinstance(node, Each):
            node = node._replace(
                body=self._truth(part._replace(expression=node.body, rank=part.rank - 1))
            )
        elif isinstance(node, Listing):
            node = Listing(
                tuple(self._truth(part._replace(expression=x, rank=0)) for x in node.items)
            )
        elif isinstance(node, Operation) and node.operator in ("all", "nooverlap"):
            pass
        elif isinstance(node, Lookup | LetTable) and (true := self._true_value(node)) is not None:
            levels = [Index(f"#{n}") for n in range(part.rank)]
            sources: list[Any] = [node, *levels]
            loops = tuple(
                Loop((x.name,), source, 0) for x, source in zip(levels, sources, strict=False)
            )
            test = Operation("=", (sources[-1], true))
            node = Each(test, loops) if loops else test
        else:
            node = super()._truth(part)
        found: Expression = node
        return found

    def _true_value(self, node: Lookup | LetTable) -> Value | None:
        """If the table or array holds only truths: how it writes true."""
        table = node.base if isinstance(node, Lookup) else node
        if not isinstance(table, LetTable) or isinstance(table.items, range):
            return None
        held: set[object] = set()
        for leaf in table.leaves():
            held.update(self.domains[leaf.name][:3] if isinstance(leaf, Variable) else [leaf])
        return next((pair[1] for pair in TRUTHS if held <= set(pair)), None)

    def _comprehension(self, body: Any, loops: Tree[Token]) -> Part:
        with self.looping(loops) as read:
            part = self._build(body)
        self.indexed, tasks = True, part.sort == "row"
        width = len(part.expression) if tasks else 0
        item = self._source(part)
        sort = f"row{width}" if tasks and item.sort == "number" and not self._naming else item.sort
        return Part(Each(item.expression, read), part.column, sort, item.depth + 1, item.rank + 1)

    def _on_list(self, bracket: Token, *parts: Part) -> Part:
        return self._listed(parts, bracket.column or 0)

    def _on_held(self, part: Part) -> Part:
        return part

    def _on_lookup(self, base: Part, *indices: Part) -> Part:
        name = next((n for n, p in self.names.items() if p.expression is base.expression), "this")
        if len(indices) > base.rank:
            takes = {0: "no index", 1: "one index"}.get(base.rank, f"{base.rank} indices")
            raise InputError(f"{name} takes {takes}", column=base.column)
        places = tuple(self._number(self._single(index)) for index in indices)
        depth = base.depth + len(indices) + max(index.depth for index in indices)
        check_depth(depth, base.column)
        lookup = Lookup(name, base.expression, places, base.column)
        return Part(lookup, base.column, base.sort, depth, base.rank - len(indices))

    def _on_member(self, left: Part, *items: Any) -> Part:
        sign, held = items[0], items[-1]
        if held.sort in ("set", "span"):
            return super()._on_member(left, *items)
        lefts = left.expression if left.sort == "row" else [left]
        if held.rank != 1 + (left.sort == "row"):
            fix = "Write A in {1, 2}, A in 1..9, or (A, B) in a table of rows."
            raise InputError("a set, a range or a table is needed here", fix, column=held.column)
        if (
            isinstance(held.expression, Listing)
            and len(held.expression.items) == 2 == held.rank + 1
        ):
            self.doubts.append("[a, b] is read as these two values; write a..b for all between")
        names = tuple(f"#{n}" for n in range(len(lefts)))
        members = [Part(Index(name), held.column, held.sort) for name in names]
        same = self._same(left, Part(members, held.column, "row"))
        cases: Any = Each(same.expression, (Loop(names, held.expression, held.column),))
        found = same._replace(expression=Operation("or", (cases,)))
        return self._make("not", found) if sign.type != "IN" else found

    def _on_call(self, token: Token, *parts: Part) -> Part:
        name, column = spelling(token), token.column or 0
        if name in _SPREADING:
            return super()._on_call(token, *(part._replace(rank=0) for part in parts))
        if name in ("count", "all", "any"):
            operator = {"count": "+", "any": "or"}.get(name, name)
            operands = [self._truth(part) for part in parts]
        elif name == "circuit":
            operator, operands = name, [self._number(part) for part in parts]
        elif name == "len" and len(parts) == 1 and parts[0].rank:
            operator, operands = name, [parts[0].expression]
        elif name in _TASKS:
            operator, operands = name, self._tasks(name, parts, column)
        elif name == "len":
            raise InputError("len takes one table or array", column=column)
        else:
            return super()._on_call(token, *map(self._single, parts))
        self.indexed, depth = True, 3 + max(part.depth for part in parts)
        check_depth(depth, column)
        return Part(Operation(operator, tuple(operands)), column, "number", depth)

    def _tasks(self, name: str, parts: Sequence[Part], column: int) -> list[Any]:
        capacity, width = name == "cumulative", _TASKS[name].count(",") + 1
        operands = [self._number(self._single(parts[0]))] if capacity else []
        for part in parts[capacity:]:
            if part.sort == "row" and len(part.expression) == width:
                operands += [self._number(self._single(item)) for item in part.expression]
            elif part.sort == f"row{width}" and part.rank == 2:
                operands.append(part.expression)
            else:
                first = "a capacity, then " if capacity else ""
                raise InputError(
                    f"{name} takes {first}tasks, each {_TASKS[name]}", column=part.column or column
                )
        return operands


def _plain_table(text: str) -> Part | None:
    """A table of bare numbers, which may be far too long for the grammar."""
    with suppress(ValueError, RecursionError):
        if _NUMBERS.fullmatch(text):
            rows, rank = [json.loads(re.sub(r",(?=\s*\])", "", text))], 0
            whole = rows[0]
            while rows and all(isinstance(row, list) for row in rows) and rank < MAX_RANK:
                rows, rank = [item for row in rows for item in row], rank + 1
            if all(isinstance(x, int) and abs(x) < 10**100 for x in rows):
                return Part(_table(whole), 1, "number", 0, rank)
    return None


def _table(rows: Any) -> Any:
    return LetTable(tuple(map(_table, rows))) if isinstance(rows, list) else rows
