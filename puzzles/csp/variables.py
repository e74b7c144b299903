"""The `var` and `let` lines of a model."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import prod
from typing import Any, TypeVar

from engine.csp.expressions import Variable
from engine.csp.problem import Value
from engine.limits import Refused, check_limits
from puzzles.csp.domains import DECLARE, MAX_NUMBER, MAX_SET, read_domain, read_name
from puzzles.csp.expressions import MAX_SIGNS, Part
from puzzles.csp.indexed import MAX_RANK, IndexedReader
from puzzles.csp.templates import LetTable
from puzzles.text.passages import Passage
from puzzles.text.source import InputError, quoted, suggest

T = TypeVar("T")
MAX_VARIABLES = 5_000
MAX_LETS = 1_000
_ARRAY = re.compile(r"([^\W\d]\w*)\s*(\[.*\])", re.S)
_LET = re.compile(r"([^\W\d]\w*)\s*:?=\s*(?=\S)")


class Variables:
    """What a model has declared so far."""

    def __init__(self, overrides: Mapping[str, str]) -> None:
        self.domains: dict[str, Sequence[Value]] = {}
        self.expressions = IndexedReader(self.domains)
        self.expressions.allowance = MAX_SIGNS
        self.overrides, self.lets = overrides, list[str]()
        self.words: set[str] = set()

    def at(self, passage: Passage, read: Callable[[], T]) -> T:
        """Read the passage's text, and give any errors and doubts their place."""
        check_limits()
        try:
            found = read()
        except InputError as fault:
            raise (fault if fault.line else passage.placed(fault)) from None
        while self.expressions.doubts:
            passage.warn(self.expressions.doubts.pop(0))
        return found

    def let(self, body: Passage) -> None:
        """Take what follows the word `let`, which may define several names."""
        for part in body.split(r";|,(?=\s*\w+\s*=)") or [body]:
            if not (named := _LET.match(part.text)):
                raise part.error("this gives no name a value", "Write it like: let n = 8.")
            name, written = self.at(part, partial(self._fresh, named[1])), part.cut(named.end())
            self.lets.append(name)
            if len(self.lets) > MAX_LETS:
                raise part.error(f"the limit is {MAX_LETS:,} `let` names", "Put them in a table.")
            if name not in self.overrides:
                self.at(written, partial(self.expressions.define, name, written.text))
                continue
            try:
                self.expressions.define(name, self.overrides[name])
            except InputError as fault:
                raise Refused(f"in --let {name}, {fault.cause}", fault.fix) from None

    def check_overrides(self) -> None:
        """Refuse a `--let` for a name that the model never defines."""
        for name in self.overrides:
            if name not in self.lets:
                known = f"It has {', '.join(self.lets[:12])}." if self.lets else ""
                raise Refused(f"the model has no `let {name}`", suggest(name, self.lets, known))

    def var(self, body: Passage) -> None:
        """Take what follows the word `var`."""
        if not (sign := next(body.outside(r"(?i:\bin\b)|∈|:"), None)):
            raise body.error("this declaration gives no values", DECLARE)
        if not (names := body.cut(0, sign.start()).split(r",|(?<!\s)\s++(?!\[)")):
            raise body.error("this declaration names no variable", DECLARE)
        self.declare(names, body.cut(sign.end()))

    def declare(self, names: list[Passage], written: Passage) -> None:
        """Make variables, or arrays of them, that share the written domain."""
        values = self.at(written, partial(self._domain, written))
        words = [] if isinstance(values, range) else [v for v in values if isinstance(v, str)]
        self.words.update(words)
        for passage in names:
            for name in self._names(passage, "word" if words else "number"):
                if name in self.domains:
                    raise passage.error(f"{name} is declared twice", "Keep one declaration.")
                self._make_room(passage, 1)
                self.domains[name] = values
                words = [*words, name] if name in self.words else words
        for name in words:
            if name in self.words and (name in self.domains or name in self.expressions.names):
                raise names[0].error(
                    f"{name} is both a variable and a value", "Rename one of them."
                )
        vars(self.expressions).pop("_words", None)

    def _fresh(self, text: str) -> str:
        name = read_name(text, 1)
        if name in self.expressions.names or name in self.domains:
            raise InputError(f"{name} is declared twice", "Keep one declaration.")
        return name

    def _make_room(self, passage: Passage, count: int) -> None:
        if len(self.domains) + count > MAX_VARIABLES:
            raise passage.error(f"the limit is {MAX_VARIABLES:,} variables", "Use fewer.")

    def _names(self, passage: Passage, sort: str) -> list[str]:
        if not (array := _ARRAY.fullmatch(passage.text)):
            return [self.at(passage, partial(self._fresh, passage.text))]
        name = self.at(passage, partial(self._fresh, array[1]))
        brackets = passage.cut(array.start(2)).rewritten(re.compile(r"\]\s*\["), ",").cut(1, -1)
        spans = [self.at(part, partial(self._span, part.text)) for part in brackets.split(",")]
        if not 0 < len(spans) <= MAX_RANK:
            raise passage.error(f"an array has from 1 to {MAX_RANK} indices", "Write Q[1..8].")
        self._make_room(passage, prod(map(len, spans)))
        table = _array(name, spans, ())
        self.expressions.names[name] = Part(table, 0, sort, 0, len(spans))
        return [variable.name for variable in table.leaves()]

    def _span(self, text: str) -> range:
        value = self.expressions.value(text).expression
        span = (
            range(1, value + 1)
            if isinstance(value, int) and value < MAX_NUMBER
            else getattr(value, "items", None)
        )
        if not isinstance(span, range) or not span:
            raise InputError(f"{quoted(text)} is not a range that holds something", "Write 1..n.")
        return span

    def _domain(self, written: Passage) -> Sequence[Value]:
        bare = re.sub(r"\"[^\"]*\"", "", written.text)
        names = re.findall(r"[^\W\d]\w*", bare)
        computed = re.search(r"[*^(+]", bare[1:]) and ".." in bare and "," not in bare
        if not computed and not any(name in self.expressions.names for name in names):
            if len(names) == 1 and re.fullmatch(r"\w+\s*\.\.\s*\w+", bare):
                self.expressions.value(bare)  # says that the name has no value
            return read_domain(written.text, 1, written.warn)
        text = re.sub(r"^[{\[]([^,]*\.\.[^,]*)[}\]]$", r" \1", written.text)
        part = self.expressions.value(text)
        items = part.expression.items if part.rank == 1 else ()
        if not items:
            raise InputError(f"{quoted(written.tidy)} holds no values", DECLARE)
        if isinstance(items, range):
            return items
        if len(items) <= MAX_SET and all(isinstance(x, str) for x in items):
            return tuple(dict.fromkeys(items))
        if len(items) <= MAX_SET and all(
            isinstance(x, int) and abs(x) <= MAX_NUMBER for x in items
        ):
            return tuple(sorted(set(map(int, items))))
        raise InputError(f"a set has up to {MAX_SET:,} words, or as many fixed whole numbers")


def _array(name: str, spans: Sequence[range], at: tuple[int, ...]) -> Any:
    if not spans:
        return Variable(f"{name}[{','.join(map(str, at))}]")
    return LetTable(tuple(_array(name, spans[1:], (*at, n)) for n in spans[0]), spans[0].start)
