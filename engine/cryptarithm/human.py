"""Solving as a person does: the easiest deduction first, and a case split when there is none."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import chain, pairwise
from math import prod

from engine.cryptarithm import events
from engine.cryptarithm.columns import Column, Whole
from engine.cryptarithm.events import Change, Deduced
from engine.cryptarithm.puzzle import Cryptarithm, Digits
from engine.csp.constraints import AllDifferent
from engine.csp.problem import CSP, combinations
from engine.events import Run, Steps
from engine.limits import check_limits

Domains = Mapping[str, tuple[int, ...]]
Rows = list[tuple[int, ...]]
MAX_TRIED = 2_500  # combinations that one deduction may go through
PROBE = 12  # deductions to look ahead for a contradiction when choosing a case


class SumReasoner:
    """Finds the next deduction, or the case to try, from the digits that are left."""

    def __init__(self, puzzle: Cryptarithm, csp: CSP) -> None:
        self.puzzle, self.csp = puzzle, csp
        numbered = list(enumerate(csp.constraints))
        self.columns = [(n, c) for n, c in reversed(numbered) if isinstance(c, Column)]
        self.wholes = [(n, c) for n, c in numbered if isinstance(c, Whole)]
        self.unary = [
            (n, c) for n, c in numbered if len(c.scope) == 1 and not isinstance(c, Column | Whole)
        ]
        self.alldiff = next((n for n, c in numbered if isinstance(c, AllDifferent)), 0)
        self.ways = lru_cache(maxsize=2048)(self._ways)

    def start(self) -> dict[str, tuple[int, ...]]:
        return {variable: tuple(map(int, values)) for variable, values in self.csp.domains.items()}

    def deduce(self, domains: Domains) -> Deduced | None:
        """A contradiction if one is in sight, else a step that settles a variable, else any."""
        check_limits()
        if obvious := next(chain(self._givens(domains), self._differences(domains)), None):
            return obvious

        def left(step: Deduced) -> tuple[int, bool]:
            return min((len(kept), x in self.csp.helpers) for x, kept in step.changes)

        narrowing = []
        for rules in (self._columns, self._pairs, self._column_ways, self._relations):
            best = min(rules(domains), key=left, default=None)
            if best and left(best)[0] < 2:
                return best
            narrowing += [best] if best else []
        return min(narrowing, key=lambda step: max(left(step)[0], 2), default=None)

    def choose_case(self, domains: Domains) -> tuple[str, int]:
        """The supposition that fails soonest, among the variables with few values."""
        open_ = sorted((x for x in domains if len(domains[x]) > 1), key=lambda x: len(domains[x]))
        few = [x for x in open_ if len(domains[x]) <= max(3, len(domains[open_[0]]))][:4]
        cases = [(variable, value) for variable in few for value in domains[variable][:4]]
        return min(cases, key=lambda case: len(self.refutation(domains, *case) or [None] * 99))

    def refutation(self, domains: Domains, variable: str, value: int) -> list[Deduced] | None:
        """The deductions from the supposition to a contradiction, if they are few."""
        trial, steps = {**domains, variable: (value,)}, list[Deduced]()
        while len(steps) < PROBE and (step := self.deduce(trial)):
            steps.append(step)
            trial.update(step.changes)
            if not all(kept for _, kept in step.changes):
                return steps
        return None

    def _givens(self, domains: Domains) -> Iterator[Deduced]:
        for number, constraint in self.unary:
            (variable,) = constraint.scope
            kept = tuple(value for value in domains[variable] if constraint.holds([value]))
            if kept != domains[variable]:
                yield Deduced("given", number, (Change(variable, kept),), ())

    def _differences(self, domains: Domains) -> Iterator[Deduced]:
        letters = self.puzzle.letters
        for letter in letters:
            if len(own := domains[letter]) == 1:
                others = (x for x in letters if x != letter and own[0] in domains[x])
                changes = tuple(
                    Change(x, tuple(d for d in domains[x] if d != own[0])) for x in others
                )
                if changes:
                    settles = any(len(kept) < 2 for _, kept in changes)
                    yield (Deduced if settles else events.Tidied)(
                        "taken", self.alldiff, changes, (letter,)
                    )
                    return
        for digit in range(10) if len(letters) == 10 else ():
            places = [letter for letter in letters if digit in domains[letter]]
            if len(places) == 1 and len(domains[places[0]]) > 1:
                yield Deduced("only-place", self.alldiff, (Change(places[0], (digit,)),), letters)

    def _columns(self, domains: Domains) -> Iterator[Deduced]:
        return (step for pair in self.columns for step in _simple_steps(*pair, domains))

    def _pairs(self, domains: Domains) -> Iterator[Deduced]:
        """Two neighbouring columns together, where that cancels unknowns."""
        for (number, upper), (second, lower) in pairwise(self.columns):
            most = max(_unknowns(upper, domains), _unknowns(lower, domains))
            for sign in (1, -1) if min(_unknowns(c, domains) for c in (upper, lower)) else ():
                if 0 < _unknowns(both := upper.plus(lower, sign), domains) < most:
                    uses = tuple(dict.fromkeys((*upper.scope, *lower.scope)))
                    for step in _simple_steps(number, both, domains):
                        yield replace(step, uses=uses, second=second, sign=sign)

    def _column_ways(self, domains: Domains) -> Iterator[Deduced]:
        for number, column in self.columns:
            if (rows := self.rows(number, column.scope, 0, domains)) is not None:
                yield from self._projected("ways", number, column.scope, 0, rows, domains)

    def _relations(self, domains: Domains) -> Iterator[Deduced]:
        for number, whole in self.wholes:
            relation = whole.relation
            endings = (
                range(1, max(map(len, relation.words), default=0)) if relation.polynomial else ()
            )
            for places in (*endings, 0):
                scope = relation.ending_letters(places) if places else relation.letters
                rows = self.rows(number, scope, places, domains)
                if rows is not None:
                    steps = list(
                        self._projected(
                            "ending" if places else "whole", number, scope, places, rows, domains
                        )
                    )
                    yield from steps
                    if steps:
                        return
        yield from self._sizes(domains)

    def _sizes(self, domains: Domains) -> Iterator[Deduced]:
        low, high = ({x: domains[x][end] for x in self.puzzle.letters} for end in (0, -1))
        tall = [(n, c) for n, c in self.columns if _unknowns(c, domains) > 5]
        firsts = {c.relation: n for n, c in tall} | {c.position: n for n, c in self.wholes}
        for position, number in sorted(firsts.items()):
            relation = self.puzzle.relations[position]
            for x in relation.letters:
                kept = tuple(
                    d for d in domains[x] if relation.may_hold(low | {x: d}, high | {x: d})
                )
                if kept != domains[x]:
                    yield Deduced("size", number, (Change(x, kept),), relation.letters)

    def rows(
        self, constraint: int, scope: Sequence[str], places: int, domains: Domains
    ) -> Rows | None:
        """The ways that work, with the letters different; None if there are too many to try."""
        candidates = tuple(domains[variable] for variable in scope)
        if prod(map(len, candidates)) > MAX_TRIED:
            return None
        return self.ways(constraint, tuple(scope), places, candidates)

    def _ways(
        self,
        constraint: int,
        scope: tuple[str, ...],
        places: int,
        candidates: tuple[tuple[int, ...], ...],
    ) -> Rows:
        rule = self.csp.constraints[constraint]
        letters = [n for n, variable in enumerate(scope) if variable not in self.csp.helpers]

        def works(row: tuple[int, ...]) -> bool:
            if places and isinstance(rule, Whole):
                return rule.relation.endings_agree(dict(zip(scope, row, strict=True)), places)
            return rule.holds(row)

        rows = (tuple(map(int, row)) for row in combinations(candidates))
        return [
            row for row in rows if len({row[n] for n in letters}) == len(letters) and works(row)
        ]

    @staticmethod
    def _projected(
        rule: events.Rule,
        constraint: int,
        scope: Sequence[str],
        places: int,
        rows: Rows,
        domains: Domains,
    ) -> Iterator[Deduced]:
        kept = [Change(x, tuple(sorted({row[n] for row in rows}))) for n, x in enumerate(scope)]
        if changes := tuple(change for change in kept if change.kept != domains[change.variable]):
            yield Deduced(rule, constraint, changes if rows else changes[:1], tuple(scope), places)


def _unknowns(column: Column, domains: Domains) -> int:
    return sum(len(domains[variable]) > 1 for variable in column.scope)


def _simple_steps(number: int, column: Column, domains: Domains) -> Iterator[Deduced]:
    open_ = [x for x in column.scope if len(domains[x]) > 1]
    ends = {x: sorted((t * domains[x][0], t * domains[x][-1])) for x, t in column.terms.items()}
    least, most = (column.constant + sum(pair[end] for pair in ends.values()) for end in (0, 1))
    known = column.constant + sum(ends[x][0] for x in column.scope if x not in open_)
    for x in open_ or column.scope[-1:]:
        times, others = column.terms[x], tuple(y for y in column.scope if y != x)
        step = partial(Deduced, constraint=number, uses=others)
        kept = tuple(v for v in domains[x] if least - ends[x][0] <= -times * v <= most - ends[x][1])
        if kept != domains[x]:
            yield step("bounds" if len(open_) > 1 else "arithmetic", changes=(Change(x, kept),))
        elif x in open_ and times % 2 and not any(column.terms[y] % 2 for y in open_ if y != x):
            kept = tuple(value for value in domains[x] if (value + known) % 2 == 0)
            if kept != domains[x]:
                yield step("parity", changes=(Change(x, kept),))


def solve_by_reasoning(puzzle: Cryptarithm, csp: CSP, run: Run) -> Steps[Digits | None]:
    reasoner = SumReasoner(puzzle, csp)
    domains = reasoner.start()
    cases: list[tuple[dict[str, tuple[int, ...]], str, int]] = []
    run.stats.update(deductions=0, guesses=0)
    possible = len(puzzle.letters) <= 10 and all(c.scope or c.holds(()) for c in csp.constraints)
    while possible:
        if not all(domains.values()):
            if not cases:
                break
            domains, variable, value = cases.pop()
            domains[variable] = tuple(other for other in domains[variable] if other != value)
            if run.watching:
                yield events.Refuted(variable, value)
        elif step := reasoner.deduce(domains):
            domains.update(step.changes)
            run.stats["deductions"] += 1
            if run.watching:
                yield step
        elif all(len(values) == 1 for values in domains.values()):
            if run.watching:
                yield events.Solved(len(cases))
            return {variable: values[0] for variable, values in domains.items()}
        else:
            variable, value = reasoner.choose_case(domains)
            cases.append((domains, variable, value))
            domains = {**domains, variable: (value,)}
            run.stats["guesses"] += 1
            if run.watching:
                yield events.Supposed(variable, value)
    if run.watching:
        yield events.Impossible(len(puzzle.letters))
    return None
