"""A proof, told a line at a time."""

from __future__ import annotations

from typing import NamedTuple

from engine.events import Conclusion, Decision, Detail, Event, Run, Steps
from engine.logic.deduction.natural import NATURAL, natural_proof
from engine.logic.deduction.rules import ASSUMPTION, CONTRADICTION, ProofStep, premises
from engine.logic.deduction.search import find_proof
from engine.logic.entailment import Reasoner
from engine.logic.formula import FALSE, Formula, Not
from engine.logic.knowledge import KnowledgeBase


class PremisesChosen(Event):
    """The premises that the proof will use are picked out."""

    lines: tuple[int, ...]  # numbered from 1, as in all of these events


class RuleMatched(Event):
    """These lines fit the premises of an inference rule."""

    detail = Detail.FINE
    rule: str
    lines: tuple[int, ...]


class Derived(Decision):
    """A new line is added to the proof, with its rule and the lines that it cites."""

    sentence: Formula
    rule: str
    lines: tuple[int, ...]
    assumptions: tuple[int, ...] = ()  # the lines that open the subproofs it stands in


class Proved(Conclusion):
    """The goal stands on this line."""

    line: int


class NoProof(Conclusion):
    """There is no proof: the model makes the premises true and the goal false."""

    model: dict[str, bool]


class DeductionOutcome(NamedTuple):
    """A proof by inference rules, or the countermodel that shows there is none."""

    steps: tuple[ProofStep, ...]  # the premises, and then what was derived
    model: dict[str, bool] | None = None  # if there is no proof


def goal_of(knowledge: KnowledgeBase) -> Formula:
    """With no query, the aim is to show that the sentences contradict each other."""
    return knowledge.query or FALSE


def refuting_model(knowledge: KnowledgeBase) -> dict[str, bool] | None:
    """A model of the sentences in which the goal is false, if there is one."""
    reasoner = Reasoner()
    found = reasoner.satisfiable(*knowledge.formulas, Not(goal_of(knowledge)))
    return reasoner.model(knowledge.symbols) if found else None


def _boxed(given: tuple[ProofStep, ...], goal: Formula, style: str) -> list[ProofStep] | None:
    """A proof by contradiction has one subproof, from its assumption to its last line but one."""
    steps, box = find_proof(given, goal, style), tuple[int, ...]()
    for n, step in enumerate(steps or ()):
        box = (len(given) + n,) if step.rule == ASSUMPTION else box
        if steps and step.rule != CONTRADICTION:
            steps[n] = step._replace(box=box)
    return steps


def prove(knowledge: KnowledgeBase, style: str, run: Run) -> Steps[DeductionOutcome]:
    given, goal = premises(knowledge), goal_of(knowledge)
    new = natural_proof(given, goal) if style == NATURAL else _boxed(given, goal, style)
    if new is None:
        model = refuting_model(knowledge) or {}
        if run.watching:
            yield NoProof(model)
        return DeductionOutcome(given, model)
    steps = (*given, *new)
    run.stats["steps"] = len(new)
    if run.watching:
        last = len(steps) if new else knowledge.formulas.index(goal) + 1
        cited = {last, *(parent + 1 for step in new for parent in step.parents)}
        yield PremisesChosen(tuple(sorted(line for line in cited if line <= len(given))))
        for formula, rule, parents, box in new:
            lines = tuple(parent + 1 for parent in parents)
            if lines:
                yield RuleMatched(rule, lines)
            yield Derived(formula, rule, lines, tuple(first + 1 for first in box))
        yield Proved(last)
    return DeductionOutcome(steps)
