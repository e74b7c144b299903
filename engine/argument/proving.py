"""Finds a short argument by propagation, and where that stalls, by refuting a case."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from engine.argument.steps import Among, Claim, Step, in_order, supposed, suppositions
from engine.csp.constraints import AllDifferent
from engine.csp.problem import Constraint, Domains, Value, combinations_of
from engine.limits import check_limits

MAX_STEPS = 120  # deductions in an argument that still counts as short
MAX_DEPTH = 5  # suppositions inside one another
MAX_VALUES = 20_000  # in all domains together
REVISION = 70_000  # combinations that one revision may go through
WORK = 1_500_000  # and all of them together
OVERHEAD = 150  # what any revision counts for
PROBED = 12  # cases that are tried, to find one that fails at once


class Premise(NamedTuple):
    """A step, with its claim in a form that can be propagated."""

    step: Step
    constraint: Constraint


class DomainFact(NamedTuple):
    """A step about one variable, and the values that it alone leaves."""

    step: Step
    kept: frozenset[Value]


class Gathered(NamedTuple):
    """How a step was found that only puts together what is known of these variables."""

    left: Domains


class Outnumbered(NamedTuple):
    """How a contradiction was found: these variables must differ, and have too few values."""

    premise: Step
    left: Domains


Known: TypeAlias = Mapping[str, tuple[DomainFact, ...]]


class _TooLong(Exception):
    """The search for an argument has used up its work."""


class Inference:
    """How a step was found: a premise rules out these values, or with none, cannot hold."""

    def __init__(
        self, prover: Prover, premise: Premise, known: Known, lost: Among | None = None
    ) -> None:
        self.prover, self.premise, self.lost = prover, premise, lost
        own = lost.variable if lost else None
        self._known = {x: known.get(x, ()) for x in premise.constraint.scope if x != own}

    @cached_property
    def facts(self) -> Known:
        """With none to spare. The newest are dropped first, as they have the longest history."""
        kept = dict(self._known)
        for variable, facts in self._known.items():
            for fact in reversed(facts):
                fewer = {**kept, variable: tuple(f for f in kept[variable] if f is not fact)}
                kept = fewer if self._suffice(fewer) else kept
        return kept

    @cached_property
    def left(self) -> Domains:
        """The other variables' values, as far as the grounds narrow them."""
        return {x: self.prover.left(x, facts) for x, facts in self.facts.items()}

    def known(self) -> list[Step]:
        return [step for x, facts in self.facts.items() for step in self.prover.cited(x, facts)]

    def step(self, claim: Claim) -> Step:
        return Step(claim, lambda: [self.premise.step, *self.known()], self)

    def _suffice(self, known: Known) -> bool:
        check_limits()
        rule, left = self.premise.constraint, {x: self.prover.left(x, f) for x, f in known.items()}
        if self.lost:
            left[self.lost.variable] = self.lost.values
        if _cost(rule, left) > REVISION:
            return False
        position = rule.scope.index(self.lost.variable) if self.lost else 0
        return not list(rule.supported(position, [left[x] for x in rule.scope]))


def _cost(rule: Constraint, domains: Domains) -> int:
    """A constraint with a `supported` of its own does not try every combination."""
    if effort := getattr(rule, "effort", 0):
        return int(effort)
    every = combinations_of(domains, rule.scope)
    if type(rule).supported is Constraint.supported:
        return every
    return min(every, 10 * len(rule.scope) * sum(len(domains[x]) for x in rule.scope))


class _Position(NamedTuple):
    domains: dict[str, Sequence[Value]]
    known: dict[str, tuple[DomainFact, ...]]

    def copy(self) -> _Position:
        return _Position(dict(self.domains), dict(self.known))

    def note(self, variable: str, fact: DomainFact) -> None:
        self.domains[variable] = [v for v in self.domains[variable] if v in fact.kept]
        self.known[variable] = (*self.known.get(variable, ()), fact)


class Prover:
    """One search for an argument, from premises that are known to give the claim."""

    def __init__(self, domains: Domains, premises: Sequence[Premise]) -> None:
        self.domains, self.work = domains, 0
        self.premises: list[Premise] = []
        self.parts: list[Premise] = []
        self.parts_on: dict[str, list[int]] = {}
        self._gathered: dict[tuple[DomainFact, ...], Step] = {}
        for premise in premises:
            self._add(premise)

    def left(self, variable: str, facts: Sequence[DomainFact]) -> Sequence[Value]:
        values = self.domains[variable]
        return [v for v in values if all(v in fact.kept for fact in facts)] if facts else values

    def cited(self, variable: str, facts: tuple[DomainFact, ...]) -> list[Step]:
        """Facts that settle a variable, or are many, are first put together in one step."""
        left = self.left(variable, facts)
        if len(facts) < 2 or (len(facts) == 2 and len(left) > 1):
            return [fact.step for fact in facts]
        if facts not in self._gathered:
            claim, how = Among(variable, tuple(left)), Gathered({variable: left})
            self._gathered[facts] = Step(claim, [fact.step for fact in facts], how)
        return [self._gathered[facts]]

    def prove(self, claim: Claim, denial: Premise | None = None) -> Step | None:
        """`denial` supposes the opposite; with none, the claim is a contradiction.

        None if no short argument is found.
        """
        names = dict.fromkeys([*self.parts_on, *(denial.constraint.scope if denial else ())])
        if sum(len(self.domains[x]) for x in names) > MAX_VALUES:
            return None
        position = _Position({x: self.domains[x] for x in names}, {})
        try:
            last = self._prove(position, claim, denial)
        except _TooLong:
            return None
        short = sum(step.role == "derived" for step in in_order(last)) <= MAX_STEPS
        return last if short else None

    def _add(self, premise: Premise) -> range:
        first = len(self.parts)
        self.premises.append(premise)
        for part in premise.constraint.parts():
            for variable in part.scope:
                self.parts_on.setdefault(variable, []).append(len(self.parts))
            self.parts.append(Premise(premise.step, part))
        return range(first, len(self.parts))

    def _prove(self, position: _Position, claim: Claim, denial: Premise | None) -> Step:
        everything = range(len(self.parts))
        if denial is None:
            return self._refute(position, everything, 0)
        if clash := self._propagate(position, everything, denial.constraint):
            return Step(claim, [clash], Gathered({}))
        if self._excluded(position, denial.constraint):
            return self._conclusion(claim, Inference(self, denial, position.known))
        return Step(claim, [self._refute(position, self._add(denial), 1)], closes=denial.step)

    def _conclusion(self, claim: Claim, end: Inference) -> Step:
        grounds = end.known()
        if len(end.facts) == len(grounds) == 1 and grounds[0].role == "derived":
            (step,), ((variable, left),) = grounds, end.left.items()
            if isinstance(step.how, Inference) and step.how.lost and isinstance(claim, Among):
                return self._just_for(claim, step.how, step.how.lost)
            denied = end.premise.constraint.supported(0, [self.domains[variable]])
            if len(left) + len(list(denied)) == len(self.domains[variable]):
                return step  # it says just what the claim says
        steps = [f.step for facts in end.facts.values() for f in facts]
        return Step(claim, steps if len(end.facts) == 1 else grounds, Gathered(end.left))

    def _just_for(self, claim: Among, wider: Inference, lost: Among) -> Step:
        """The same deduction, for no more values than were asked about."""
        values = tuple(value for value in lost.values if not claim.admits(value))
        return Inference(self, wider.premise, wider.facts, lost._replace(values=values)).step(claim)

    def _excluded(self, position: _Position, rule: Constraint) -> bool:
        if not rule.scope:
            return not rule.holds(())
        return self._supported(position, rule, 0) == []

    def _supported(self, position: _Position, rule: Constraint, place: int) -> list[Value] | None:
        """None if there are too many combinations to try yet."""
        check_limits()
        cost = _cost(rule, position.domains)
        self.work += OVERHEAD + (cost if cost <= REVISION else 0)
        if self.work > WORK:
            raise _TooLong
        candidates = [position.domains[x] for x in rule.scope]
        return list(rule.supported(place, candidates)) if cost <= REVISION else None

    def _propagate(
        self, position: _Position, stale: Sequence[int], denial: Constraint | None = None
    ) -> Step | None:
        """The contradiction, if one is met. It stops early once `denial` is ruled out."""
        queue = dict.fromkeys(stale)

        def open_variables(number: int) -> tuple[int, bool]:
            scope = self.parts[number].constraint.scope
            return min(sum(len(position.domains[x]) > 1 for x in scope), 2), len(scope) > 1

        while queue:
            # What known values force is easier to follow than a lack of support.
            number = min(queue, key=open_variables)
            self.work += len(queue)
            if open_variables(number)[0] > 1 and (crowd := self._outnumbered(position)):
                return crowd
            del queue[number]
            for variable, fact in self._revise(position, self.parts[number]):
                if variable is None:
                    return fact.step
                position.note(variable, fact)
                queue.update(dict.fromkeys(self.parts_on[variable]))
                if denial and variable in denial.scope and self._excluded(position, denial):
                    return None
        return None

    def _revise(
        self, position: _Position, part: Premise
    ) -> Iterator[tuple[str | None, DomainFact]]:
        rule = part.constraint
        if self._excluded(position, rule):
            yield None, DomainFact(Inference(self, part, position.known).step(None), frozenset())
        for place, variable in enumerate(rule.scope):
            before, domain = position.domains[variable], self.domains[variable]
            found = self._supported(position, rule, place) if len(before) > 1 else None
            if found is None or len(found) == len(before):
                continue
            gone = set(before) - set(found)
            if len(rule.scope) == 1 and any(rule is whole for _, whole in self.premises):
                yield variable, DomainFact(part.step, frozenset(rule.supported(0, [domain])))
                continue
            lost = Among(variable, tuple(v for v in before if v in gone), False)
            kept = frozenset(domain) - gone
            claim = Among(variable, tuple(kept)) if len(kept) == 1 else lost
            yield (
                variable,
                DomainFact(Inference(self, part, position.known, lost).step(claim), kept),
            )

    def _outnumbered(self, position: _Position) -> Step | None:
        for step, rule in self.premises:
            if not isinstance(rule, AllDifferent):
                continue
            sets = {x: set(position.domains[x]) for x in rule.scope}
            self.work += len(sets) ** 2
            for values in (*sets.values(), set[Value]().union(*sets.values())):
                crowd = [x for x in sets if sets[x] <= values][: len(values) + 1]
                if len(crowd) > len(values):
                    known = [s for x in crowd for s in self.cited(x, position.known.get(x, ()))]
                    left = {x: position.domains[x] for x in crowd}
                    return Step(None, [step, *known], Outnumbered(step, left))
        return None

    def _refute(self, position: _Position, stale: Sequence[int], depth: int) -> Step:
        while (clash := self._propagate(position, stale)) is None:
            variable, value = self._case(position)
            case, inside = self._supposing(position, variable, value)
            if depth == MAX_DEPTH:
                raise _TooLong
            clash = self._refute(inside, self.parts_on[variable], depth + 1)
            if case not in suppositions(clash)[clash]:
                break
            kept = frozenset(self.domains[variable]) - {value}
            claim = Among(variable, (value,), False)
            claim = Among(variable, tuple(kept)) if len(kept) == 1 else claim
            position.note(variable, DomainFact(Step(claim, [clash], closes=case), kept))
            stale = self.parts_on[variable]
        return clash

    @staticmethod
    def _supposing(position: _Position, variable: str, value: Value) -> tuple[Step, _Position]:
        case, inside = supposed(Among(variable, (value,))), position.copy()
        inside.known[variable] = ()
        inside.note(variable, DomainFact(case, frozenset([value])))
        return case, inside

    def _case(self, position: _Position) -> tuple[str, Value]:
        """The one that fails soonest; failing that, the first value of the tightest variable."""
        names = [x for x in self.parts_on if len(position.domains[x]) > 1]
        names.sort(key=lambda x: (len(position.domains[x]), -len(self.parts_on[x])))
        if not names or len(position.domains[names[0]]) > PROBED:
            raise _TooLong
        fewest = len(position.domains[names[0]])
        tight = (x for x in names if len(position.domains[x]) == fewest)
        cases = [(x, value) for x in tight for value in position.domains[x]][:PROBED]

        def length(case: tuple[str, Value]) -> int:
            inside = self._supposing(position, *case)[1]
            failed = self._propagate(inside, self.parts_on[case[0]])
            return sum(map(len, inside.known.values())) if failed else WORK

        return min(cases, key=length)
