"""Why a letter has its digits: the deductions that a person would make, and no others."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import islice

from engine.argument.steps import Among, Step, supposed
from engine.cryptarithm import events
from engine.cryptarithm.columns import Column
from engine.cryptarithm.events import Change, Deduced
from engine.cryptarithm.human import solve_by_reasoning
from engine.csp.problem import CSP
from engine.events import Run
from tutor.draw.text import Target, Text, fill
from tutor.families.csp import arguing
from tutor.families.csp.facts import why_solvable
from tutor.families.csp.model import pointed_value, pointed_variable, variable_target
from tutor.study.arguments import refuting, supposing
from tutor.study.reasons import Answer, Question, Told
from tutor.topics.cryptarithm import wording
from tutor.topics.cryptarithm.model import SumModel
from tutor.topics.cryptarithm.state import DigitFact, Notes

MAX_EVENTS = 600  # of reasoning, after which an argument would not be short


def _changes(fact: DigitFact) -> dict[str, tuple[int, ...]]:
    event = fact.event
    if isinstance(event, Deduced):
        return dict(sorted(event.changes, key=lambda change: len(change.kept)))
    keep = isinstance(event, events.Supposed)
    before = fact.before[event.variable]
    return {event.variable: tuple(v for v in before if (v == event.value) == keep)}


class SumReasons:
    """Turns deductions into an argument. A step is what one deduction says of one variable."""

    def __init__(self, model: SumModel, denial: Step | None = None) -> None:
        """`denial` is a supposition that the reasoning started from."""
        self.model, self.denial = model, denial
        self.premise = cache(partial(arguing.premise, model))
        self._steps: dict[tuple[int, str], Step] = {}

    def step(self, fact: DigitFact, variable: str = "") -> Step:
        """By default, about the variable that it narrows most."""
        variable = variable or next(iter(_changes(fact)))
        if (key := (id(fact), variable)) not in self._steps:
            self._steps[key] = self._step(fact, variable)
        return self._steps[key]

    def known(self, history: dict[str, tuple[DigitFact, ...]], variable: str) -> Iterator[Step]:
        """The steps that give a variable's digits: each says all that is left, or what went."""
        for fact in reversed(history.get(variable, ())):
            yield (step := self.step(fact, variable))
            if step.claim is None or step.claim.holds:
                return
        if self.denial and self.denial.claim.variable == variable:
            yield self.denial

    def _step(self, fact: DigitFact, variable: str) -> Step:
        model, event, kept = self.model, fact.event, _changes(fact)[variable]
        marks = [variable_target(variable)]
        if isinstance(event, events.Supposed):
            told = supposing(model.fact(variable, event.value))
            return supposed(Among(variable, kept), told._replace(marks=marks))
        if isinstance(event, events.Refuted):
            return self._refuted(fact, event, kept)
        gone = tuple(digit for digit in fact.before[variable] if digit not in kept)
        alone = event.rule in ("given", "taken") and len(kept) > 1
        claim = Among(variable, gone, False) if alone else Among(variable, kept) if kept else None

        def grounds() -> Iterator[Step]:
            yield from map(self.premise, self._constraints(event))
            for other in dict.fromkeys([*event.uses, *([] if alone else [variable])]):
                yield from self.known(fact.history, other)

        def words() -> Told:
            change, before = Change(variable, kept), fact.before[variable]
            said = wording.claim(model, change, before)
            reason = wording.deduction(model, replace(event, changes=(change,)), fact.before)
            if alone and event.rule == "taken":
                reason = fill("{}, so {}.", model.fact(event.uses[0], gone[0]), said)
            return Told(said, reason, marks)

        return Step(claim, grounds, words)

    def _constraints(self, event: Deduced) -> list[int]:
        reasoner, rule = self.model.reasoner, self.model.csp.constraints[event.constraint]
        if event.rule == "size" and isinstance(rule, Column):
            return [n for n, column in reasoner.columns if column.relation == rule.relation]
        differing = event.rule in ("ways", "ending") and len(self.model.puzzle.letters) > 1
        second = [event.second] if event.sign else []
        return [event.constraint, *second, *([reasoner.alldiff] if differing else [])]

    def _refuted(self, fact: DigitFact, event: events.Refuted, kept: tuple[int, ...]) -> Step:
        model, variable = self.model, event.variable
        case, claim = self.step(fact.cases[-1]), Among(variable, (event.value,), False)

        def clash() -> Iterator[Step]:
            if fact.contradiction:
                yield self.step(fact.contradiction)
                return
            rules = map(self.premise, range(len(model.csp.constraints)))
            said = "Every case within this one failed. Step back to see them."
            yield Step(None, [*rules, *map(self.step, fact.cases)], Told("every case failed", said))

        told = refuting(model.fact(variable, event.value), arguing.stated(model, claim))
        step = Step(claim, clash, told._replace(marks=[variable_target(variable)]), closes=case)
        if len(kept) > 1:
            return step
        return self.gathered(lambda: [step, *self.known(fact.history, variable)], variable, kept)

    def gathered(
        self, grounds: Callable[[], list[Step]], variable: str, kept: tuple[int, ...]
    ) -> Step:
        claim = Among(variable, kept) if kept else None
        said = wording.claim(self.model, Change(variable, kept), range(10))
        reason = fill("Every other digit is ruled out, so {}.", said) if kept else ""
        return Step(claim, grounds, Told(said, reason, [variable_target(variable)]))


def _reasoning(model: SumModel, csp: CSP) -> Iterator[Notes]:
    """The notes after each step that stands under no supposition."""
    notes = Notes({x: tuple(map(int, digits)) for x, digits in csp.domains.items()}, whole=True)
    for event in islice(solve_by_reasoning(model.puzzle, csp, Run(watching=True)), MAX_EVENTS):
        notes.apply(event)
        if not notes.cases and notes.last:
            yield notes


def _refutation(reasons: SumReasons, csp: CSP) -> Step | None:
    for notes in _reasoning(reasons.model, csp):
        if notes.last and not all(notes.domains.values()):
            return reasons.step(notes.last)
    return None


def argue(model: SumModel, claim: Among | None, lead: Text) -> Answer | None:
    """Reason until the claim shows. If it takes a guess first, refute its opposite instead."""
    csp, reasons = model.csp, SumReasons(model)
    if claim is None:
        last = _refutation(reasons, csp)
        return arguing.answer(model, last, lead) if last else None
    variable, said = claim.variable, arguing.stated(model, claim)
    if not (others := tuple(digit for digit in csp.domains[variable] if not claim.admits(digit))):
        return None
    for notes in _reasoning(model, csp):
        if not set(others) & set(notes.domains[variable]):
            steps = list(reasons.known(notes.history, variable))
            last = next((s for s in steps if not any(map(s.claim.admits, others))), None)
            told = Told(said, fill("Every other digit is ruled out, so {}.", said))
            return arguing.answer(model, last or Step(claim, steps, told), lead)
    denial = supposed(claim._replace(holds=not claim.holds))
    narrowed = replace(csp, domains={**csp.domains, variable: others})
    clash = _refutation(SumReasons(model, denial), narrowed)
    return arguing.answer(model, Step(claim, [clash], closes=denial), lead) if clash else None


def questions(model: SumModel, notes: Notes, target: Target) -> list[Question]:
    cases = [(x, kept[0]) for case in notes.cases for x, kept in _changes(case).items()]

    def answer(fact: DigitFact, variable: str = "") -> Answer:
        return arguing.answer(model, SumReasons(model).step(fact, variable), choices=cases)

    if target is None:
        step = [Question("Why this step?", partial(answer, notes.last))] if notes.last else []
        return [*step, Question("Is there a solution?", partial(why_solvable, model))]
    if (variable := pointed_variable(target)) is None:
        return []
    pointed = pointed_value(target)
    facts = notes.history.get(variable, ())[::-1]
    return [
        Question(fill("Why is it that {}?", said), partial(answer, fact, variable))
        for fact in sorted(facts, key=lambda fact: pointed not in fact.before[variable])
        for change in [Change(variable, _changes(fact)[variable])]
        for said in [wording.claim(model, change, fact.before[variable])]
    ]
