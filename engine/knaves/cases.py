"""Reasoning by cases: take what one statement forces, and when none does, suppose."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_, or_

from engine.events import Conclusion, Decision, Detail, Event, Run, Steps
from engine.knaves.island import Island, Kind
from engine.limits import check_limits
from engine.logic.formula import And, Constant, Formula, Iff, Implies, Model, Not, Or, Symbol, fold

MAX_NAMED = 10  # islanders in one statement


class Stated(Event):
    """A statement is written as a sentence."""

    statement: int


class Forced(Event):
    """One statement leaves an islander only one kind."""

    detail = Detail.OUTLINE
    statement: int
    kind: Kind
    grounds: tuple[Kind, ...]


class Broken(Event):
    """A statement could not have been made."""

    detail = Detail.OUTLINE
    statement: int
    grounds: tuple[Kind, ...]


class Supposed(Decision):
    """The first of two cases."""

    kind: Kind


class Otherwise(Event):
    """The second case. All that came from the first is undone."""

    detail = Detail.OUTLINE
    kind: Kind
    refuted: bool  # whether the first case failed, so that this one is no guess


class Fitted(Event):
    """Everyone has a kind, and every statement suits its speaker."""

    detail = Detail.OUTLINE


class Decided(Conclusion):
    """No solution is a paradox, and two leave the puzzle open."""

    solutions: int


class TruthMask:
    """A sentence's truth table, as a mask with a bit for each row."""

    def __init__(self, formula: Formula, names: Sequence[str]) -> None:
        rows = range(1 << len(names))
        self.every = (1 << len(rows)) - 1
        self.columns = {
            name: sum(1 << row for row in rows if row >> place & 1)
            for place, name in enumerate(names)
        }
        self.true = fold(formula, self._combine)

    def _combine(self, part: Formula, masks: list[int]) -> int:
        match part:
            case Symbol(name):
                return self.columns[name]
            case Constant(value):
                return self.every if value else 0
            case Not():
                return self.every ^ masks[0]
            case And() | Or():
                return reduce(and_ if isinstance(part, And) else or_, masks)
            case Implies():
                return (self.every ^ masks[0]) | masks[1]
        return masks[0] ^ masks[1] ^ (self.every if isinstance(part, Iff) else 0)

    def allows(self, kinds: Sequence[Kind]) -> bool:
        left = self.true
        for symbol, knight in kinds:
            left &= self.columns[symbol] if knight else ~self.columns[symbol]
        return bool(left)

    def grounds(self, known: Sequence[Kind], *fixed: Kind) -> tuple[Kind, ...]:
        """Of kinds that rule out every row, those that are needed for it."""
        kept = list(known)
        for kind in reversed(known):
            if not self.allows([*fixed, *(fewer := [other for other in kept if other != kind])]):
                kept = fewer
        return tuple(kept)


class Cases:
    """Finds the next step from any position."""

    def __init__(self, island: Island) -> None:
        self.island = island
        self.tables = list(map(TruthMask, island.formulas, island.scopes))

    def step(self, known: Model) -> Forced | Broken | None:
        """A contradiction if there is one, or else what is forced on the fewest grounds."""
        check_limits()
        found = []
        for place, (table, scope) in enumerate(zip(self.tables, self.island.scopes, strict=True)):
            given = [Kind(symbol, known[symbol]) for symbol in scope if symbol in known]
            if not table.allows(given):
                return Broken(place, table.grounds(given))
            for kind in (
                Kind(x, knight) for x in scope if x not in known for knight in (True, False)
            ):
                if not table.allows([*given, -kind]):
                    found.append(Forced(place, kind, table.grounds(given, -kind)))
        return min(found, key=lambda step: len(step.grounds), default=None)

    def following(self, known: Model) -> Iterator[Forced | Broken]:
        known = dict(known)
        while step := self.step(known):
            yield step
            if isinstance(step, Broken):
                return
            known[step.kind.symbol] = step.kind.knight

    def supposition(self, known: Model) -> Kind:
        """The case that fails soonest; or if none fails, the one that settles most."""

        def promise(kind: Kind) -> tuple[bool, int]:
            steps = list(self.following({**known, kind.symbol: kind.knight}))
            fails = bool(steps) and isinstance(steps[-1], Broken)
            return not fails, len(steps) if fails else -len(steps)

        unknown = (symbol for symbol in self.island.names if symbol not in known)
        return min((Kind(x, knight) for x in unknown for knight in (True, False)), key=promise)


def solve(island: Island, run: Run) -> Steps[list[Model]]:
    """Stops at a second solution."""
    cases, known, solutions = Cases(island), dict[str, bool](), list[Model]()
    # For each case whose other half is untried: what was known, and how many solutions were.
    pending: list[tuple[dict[str, bool], Kind, int]] = []
    run.stats.update(deductions=0, suppositions=0, guesses=0)
    if run.watching:
        yield from map(Stated, range(len(island.statements)))
    while True:
        step: Event | None = cases.step(known)
        ended = isinstance(step, Broken) or len(known) == len(island.names)
        if isinstance(step, Forced):
            known[step.kind.symbol] = step.kind.knight
            run.stats["deductions"] += 1
        elif not ended:
            pending.append((dict(known), kind := cases.supposition(known), len(solutions)))
            known[kind.symbol], step = kind.knight, Supposed(kind)
            run.stats["suppositions"] += 1
        elif step is None:
            solutions.append({symbol: known[symbol] for symbol in island.names})
        if run.watching:
            yield step or Fitted()
        if ended and (not pending or len(solutions) > 1):
            break
        if ended:
            known, kind, before = pending.pop()
            known[kind.symbol] = not kind.knight
            if run.watching:
                yield Otherwise(-kind, len(solutions) == before)
    if run.watching:
        yield Decided(len(solutions))
    return solutions
