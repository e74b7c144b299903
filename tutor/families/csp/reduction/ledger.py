"""The clauses written so far, and what each symbol and clause stands for."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from engine.csp.encoding import Encoding
from engine.csp.problem import Binding, Value
from engine.events import Event
from engine.sat import reduction
from tutor.draw.text import Span, Text, fill, join, listing
from tutor.families.csp.model import Model

KEPT = 400  # the latest clauses; the DIMACS export has them all
MAX_LITERALS = 40
AT_LEAST, AT_MOST, FORBIDDEN = "at least one", "at most one", "forbidden"


class EncodedClause(NamedTuple):
    """A clause of the encoding, with its number and the reason that it is there."""

    number: int  # from 1, as in the DIMACS export
    family: str
    literals: tuple[int, ...]
    constraint: int = 0  # for a forbidden combination


class Ledger:
    """How far the reduction has got: the clauses written, and then the model read back."""

    def __init__(self) -> None:
        self.variables: list[str] = []  # those that have their indicators
        self.clauses: deque[EncodedClause] = deque(maxlen=KEPT)
        self.counts: Counter[str] = Counter()
        self.true: frozenset[int] | None = None  # the model
        self.assignment: dict[str, Value] = {}

    def apply(self, event: Event) -> None:
        match event:
            case reduction.IndicatorsMade(variable):
                self.variables.append(variable)
            case reduction.AtLeastOne(_, clause):
                self._write(AT_LEAST, clause)
            case reduction.PairExcluded(_, clause):
                self._write(AT_MOST, clause)
            case reduction.CombinationForbidden(constraint, clause):
                self._write(FORBIDDEN, clause, constraint)
            case reduction.ModelFound(true):
                self.true = frozenset(true)
            case reduction.Decoded(variable, value):
                self.assignment[variable] = value

    def _write(self, family: str, clause: tuple[int, ...], constraint: int = 0) -> None:
        self.counts[family] += 1
        self.clauses.append(EncodedClause(self.counts.total(), family, clause, constraint))


class Glossary:
    """Says what each symbol and clause of the encoding means in the puzzle."""

    def __init__(self, model: Model) -> None:
        self.model, self.encoding = model, Encoding(model.csp)

    @cached_property
    def bindings(self) -> list[Binding]:
        return [(x, value) for x, values in self.encoding.indicator.items() for value in values]

    def binding(self, literal: int) -> Binding:
        return self.bindings[abs(literal) - 1]

    def name(self, literal: int) -> str:
        variable, value = self.binding(literal)
        return f"{'¬' if literal < 0 else ''}{variable}_{value}"

    def clause(self, literals: Sequence[int], style: str = "") -> Text:
        spans = (Span(self.name(literal), style) for literal in literals[:MAX_LITERALS])
        return [
            join(Span(" ∨ ", "dim"), spans) or "□",
            " …" if len(literals) > MAX_LITERALS else "",
        ]

    def meaning(self, written: EncodedClause) -> Text:
        """Why the clause is there."""
        model, bindings = self.model, list(map(self.binding, written.literals))
        if written.family == AT_LEAST:
            if not bindings:
                return f"A {model.noun} with no {model.value_noun} to take gives the empty clause."
            return [model.name(bindings[0][0]), f" needs at least one {model.value_noun}."]
        if written.family == AT_MOST:
            values = model.values(value for _, value in bindings)
            return fill("{} cannot be both {}.", model.name(bindings[0][0]), values)
        relation = model.relation(written.constraint, [x for x, _ in bindings])
        if not bindings:
            return [relation, ", and it never does."]
        facts = listing((model.fact(*binding) for binding in bindings), most=4)
        return fill("{}, so it cannot be that {}.", relation, facts)

    def dimacs(self) -> str:
        from puzzles.sat.dimacs import write_dimacs

        legend = (f"{n} {x}={value}" for n, (x, value) in enumerate(self.bindings, 1))
        return write_dimacs(self.encoding.size, list(reduction.all_clauses(self.encoding)), legend)
