"""Verifies a proof by meaning: every line must follow from the lines it cites."""

from __future__ import annotations

from collections.abc import Sequence

from engine.checker import require
from engine.events import Event
from engine.logic.deduction import proving as events
from engine.logic.entailment import countermodel, difference
from engine.logic.formula import FALSE, And, Formula, Implies, Not, Or, conjoin, evaluate
from engine.logic.knowledge import KnowledgeBase

_ONE_WAY = ("and-elimination", "or-introduction", "resolution", "clause-form")


def check_deduction(knowledge: KnowledgeBase, trace: Sequence[Event]) -> None:
    require(trace and trace[-1].final, "the trace has no conclusion")
    goal = knowledge.query or FALSE
    lines = dict(enumerate(knowledge.formulas, 1))
    supposed: set[int] = set()  # the lines that rest on the denial of the goal
    for event in trace:
        match event:
            case events.PremisesChosen(chosen):
                require(countermodel([lines[n] for n in chosen], goal) is None, "too few", event)
            case events.Derived(sentence, rule, cited):
                require(lines.keys() >= set(cited), "it cites a later line", event)
                parents = [lines[n] for n in cited]
                if rule == "assumption":
                    require(sentence is Not(goal), "only the goal's denial may be assumed", event)
                elif rule == "contradiction":
                    require(sentence is goal and FALSE in parents, "no contradiction", event)
                else:
                    require(countermodel(parents, sentence) is None, "it does not follow", event)
                    require(_fits(rule, parents, sentence), "the rule is misnamed", event)
                lines[len(lines) + 1] = sentence
                if rule == "assumption" or (rule != "contradiction" and supposed & set(cited)):
                    supposed.add(len(lines))
            case events.Proved(line):
                require(lines.get(line) is goal and line not in supposed, "not proved", event)
            case events.NoProof(model):
                holds = evaluate(conjoin([*knowledge.formulas, Not(goal)]), model)
                require(holds, "the model is no countermodel", event)


def _fits(rule: str, parents: Sequence[Formula], sentence: Formula) -> bool:
    def same(a: Formula, b: Formula) -> bool:
        return difference(a, b) is None

    match rule, parents:
        case "modus-ponens", [Implies(a, b), minor]:
            return same(a, minor) and same(b, sentence)
        case "modus-tollens", [Implies(a, b), minor]:
            return same(Not(b), minor) and same(Not(a), sentence)
        case "syllogism", [Implies(a, b), Implies(c, d)]:
            return same(b, c) and same(Implies(a, d), sentence)
        case "and-elimination", [And(operands)]:
            return any(same(operand, sentence) for operand in operands)
        case "and-introduction", _:
            return isinstance(sentence, And) and same(conjoin(parents), sentence)
        case "or-introduction", [_]:
            return isinstance(sentence, Or)
        case ("resolution", [_, _]) | ("clause-form", [_]):
            return True
        case _, [before]:
            return rule not in _ONE_WAY and same(before, sentence)
    return False
