"""A CSP turned into clauses one part at a time, solved, and read back."""

from __future__ import annotations

from collections.abc import Iterator

from engine.csp.auto import solve_by_sat
from engine.csp.encoding import Encoding
from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import Value
from engine.events import Conclusion, Decision, Detail, Event, Run, Steps
from engine.sat.cnf import Clause


class IndicatorsMade(Decision):
    """The variable gets a symbol for each of its values."""

    variable: str


class AtLeastOne(Event):
    """The clause that makes the variable take some value."""

    variable: str
    clause: Clause


class PairExcluded(Event):
    """A clause that keeps the variable from taking two particular values at once."""

    detail = Detail.FINE
    variable: str
    clause: Clause


class AtMostOne(Event):
    """All the clauses that keep the variable to one value are written."""

    variable: str
    clauses: int


class CombinationForbidden(Event):
    """A clause against one combination of values that breaks the constraint."""

    detail = Detail.FINE
    constraint: int
    clause: Clause


class ConstraintEncoded(Decision):
    """All the clauses for one constraint are written."""

    constraint: int
    clauses: int


class ModelFound(Decision):
    """The SAT solver has a model, in which these symbols are true."""

    true: tuple[int, ...]


class Decoded(Event):
    """A true symbol is read back as a variable's value."""

    variable: str
    value: Value


class Concluded(Conclusion):
    """The reduction ends, with or without a solution."""

    solved: bool
    count: int | None


def all_clauses(encoding: Encoding) -> Iterator[list[int]]:
    yield from encoding.domain_clauses()
    for constraint in encoding.csp.constraints:
        yield from encoding.forbidden(constraint)


def reduce_to_sat(encoding: Encoding, wanted: Wanted, run: Run) -> Steps[CspOutcome]:
    if run.watching:
        yield from _spelt_out(encoding)
    outcome = solve_by_sat(encoding.csp, wanted, run)
    if run.watching:
        for solution in outcome.solutions[:1]:
            yield ModelFound(tuple(encoding.indicator[x][value] for x, value in solution.items()))
            yield from (Decoded(variable, value) for variable, value in solution.items())
        yield Concluded(bool(outcome.solutions), outcome.count)
    return outcome


def _spelt_out(encoding: Encoding) -> Iterator[Event]:
    for variable in encoding.csp.variables:
        yield IndicatorsMade(variable)
        yield AtLeastOne(variable, tuple(encoding.at_least_one(variable)))
        pairs = encoding.at_most_one(variable)
        yield from (PairExcluded(variable, tuple(pair)) for pair in pairs)
        if pairs:
            yield AtMostOne(variable, len(pairs))
    for number, constraint in enumerate(encoding.csp.constraints):
        count = 0
        for clause in encoding.forbidden(constraint):
            count += 1
            yield CombinationForbidden(number, tuple(clause))
        yield ConstraintEncoded(number, count)
