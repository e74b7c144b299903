"""Tseitin's encoding: name each compound part, and the clauses grow only with the sentence.

Each name is defined in both directions, so a model of the sentences extends to exactly one model
of the clauses, and model counts agree.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, count
from typing import NamedTuple

from engine.events import Conclusion, Decision, Detail, Event, Run, Steps, finish
from engine.limits import check_limits
from engine.logic.clauses import Clause, Literal, as_clause, is_tautology
from engine.logic.formula import (
    And,
    Constant,
    Denial,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Symbol,
    subformulas,
    symbols,
)


class TseitinEncoding(NamedTuple):
    """The clauses of Tseitin's encoding, and what each new symbol stands for."""

    clauses: list[Clause]  # with no tautology and no repeated literal
    definitions: dict[str, Formula]  # each new symbol, to one connective over literals


class Named(Decision):
    """A compound part gets a new symbol."""

    sentence: int
    symbol: str
    part: Formula  # as it was written
    gate: Formula  # the same, with its operands replaced by their names


class Defined(Event):
    """The clauses are added that tie a new symbol to its part."""

    symbol: str
    clauses: tuple[Clause, ...]


class Asserted(Event):
    """A clause is added that says a conjunct of the input is true."""

    detail = Detail.OUTLINE
    sentence: int
    clause: Clause  # the name of a whole conjunct, or the conjunct itself if it is a clause


class Dropped(Event):
    """A conjunct is left out, as it is a clause that holds a complementary pair."""

    detail = Detail.FINE
    sentence: int
    clause: Clause


class Encoded(Conclusion):
    """The encoding is complete."""

    clauses: int
    new_symbols: int


def tseitin(formulas: Sequence[Formula], taken: Iterable[str] = ()) -> TseitinEncoding:
    """New symbols differ from those of `formulas` and from `taken`. Clauses pass through."""
    return finish(encode(formulas, Run(), taken))


def encode(
    formulas: Sequence[Formula], run: Run, taken: Iterable[str] = ()
) -> Steps[TseitinEncoding]:
    prefix = fresh_prefix([*taken, *symbols(*formulas)])
    clauses: list[Clause] = []
    definitions: dict[str, Formula] = {}
    names: dict[Formula, Literal] = {}
    for sentence, formula in enumerate(formulas):
        for conjunct in conjuncts(formula):
            check_limits()
            clause = as_clause(conjunct)
            for part in subformulas(conjunct) if clause is None else ():
                if isinstance(part, Symbol):
                    names[part] = Literal(part.name)
                elif isinstance(part, Not):
                    names[part] = -names[part.operand]
                elif part not in names:
                    inputs = [names[operand] for operand in part.operands]
                    name = names[part] = Literal(f"{prefix}{len(definitions) + 1}")
                    gate = definitions[name.symbol] = part.rebuilt([i.formula for i in inputs])
                    defining = gate_clauses(name, part, inputs)
                    clauses += defining
                    if run.watching:
                        yield Named(sentence, name.symbol, part, gate)
                        yield Defined(name.symbol, defining)
            clause = (names[conjunct],) if clause is None else tuple(dict.fromkeys(clause))
            if not (trivial := is_tautology(clause)):
                clauses.append(clause)
            if run.watching:
                yield (Dropped if trivial else Asserted)(sentence, clause)
    run.stats.update(clauses=len(clauses), new_symbols=len(definitions))
    if run.watching:
        yield Encoded(len(clauses), len(definitions))
    return TseitinEncoding(clauses, definitions)


def fresh_prefix(taken: Iterable[str]) -> str:
    """Letters that no taken symbol puts before a number, in either case."""
    used = {match[1].lower() for name in taken if (match := re.fullmatch(r"(\D+)\d+", name))}
    choices = chain("xtz", ("aux" + "_" * length for length in count()))
    return next(prefix for prefix in choices if prefix not in used)


def conjuncts(formula: Formula) -> Iterator[Formula]:
    stack = [formula]
    while stack:
        part = stack.pop()
        if isinstance(part, And):
            stack.extend(reversed(part.operands))
        else:
            yield part


def gate_clauses(name: Literal, part: Formula, inputs: Sequence[Literal]) -> tuple[Clause, ...]:
    """The clauses of: `name` is true exactly when the connective of `part` holds of `inputs`."""
    clauses: list[Clause]
    if isinstance(part, Denial):
        return gate_clauses(-name, part.denied, inputs)
    if isinstance(part, Constant):
        clauses = [(name if part.value else -name,)]
    elif isinstance(part, And):
        clauses = [*((-name, a) for a in inputs), (name, *(-a for a in inputs))]
    elif isinstance(part, Or | Implies):
        inputs = [-inputs[0], inputs[1]] if isinstance(part, Implies) else inputs
        clauses = [(-name, *inputs), *((name, -a) for a in inputs)]
    else:
        a, b = inputs[0], inputs[1] if isinstance(part, Iff) else -inputs[1]
        clauses = [(-name, -a, b), (-name, a, -b), (name, a, b), (name, -a, -b)]
    return tuple(dict.fromkeys(tuple(dict.fromkeys(c)) for c in clauses if not is_tautology(c)))
