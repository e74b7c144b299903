"""Verifies traces of forward and backward chaining, alone or interleaved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

from engine.checker import require
from engine.events import Event
from engine.logic.horn import events
from engine.logic.horn.program import ABSURD, Program


def check_chaining(program: Program, trace: Sequence[Event]) -> None:
    require(trace and isinstance(trace[-1], events.Answered), "the trace has no conclusion")
    ahead, behind = _Forward(program), _Backward(program)
    backward = False
    for event in trace[:-1]:
        if isinstance(event, events.DirectionFinished):
            (ahead if event.forward else behind).conclude(event.entailed)
        elif isinstance(event, events.ForwardStep):
            ahead.step(event)
        else:
            backward = True
            behind.step(event)
    if isinstance(last := trace[-1], events.Answered):
        (behind if backward else ahead).conclude(last.entailed)


def _answers(program: Program, true: Collection[str]) -> bool:
    return ABSURD in true or all(goal in true for goal in program.goals)


class _Forward:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.true: set[str] = set()
        self.agenda = Counter({rule.head for rule in program.rules if not rule.premises})

    def step(self, event: Event) -> None:
        rules = self.program.rules
        match event:
            case events.Inferred(symbol, number):
                require(self.agenda[symbol] and symbol not in self.true, "not due", event)
                require(rules[number].head == symbol, "the rule concludes something else", event)
                require(self.true.issuperset(rules[number].premises), "a premise is open", event)
                self.agenda[symbol] -= 1
                self.true.add(symbol)
            case events.AlreadyInferred(symbol):
                require(self.agenda[symbol] and symbol in self.true, "not a repeat", event)
                self.agenda[symbol] -= 1
            case events.QueryStillOpen():
                require(not _answers(self.program, self.true), "the query is answered", event)
            case events.CountLowered(number, premise) | events.RuleFired(number, premise):
                rule = rules[number]
                require(premise in self.true and premise in rule.premises, "no premise", event)
                count = event.count if isinstance(event, events.CountLowered) else 0
                require(count == len(set(rule.premises) - self.true), "a wrong count", event)
                if isinstance(event, events.RuleFired):
                    require(event.head == rule.head, "the rule concludes something else", event)
                    self.agenda[rule.head] += 1

    def conclude(self, entailed: bool) -> None:
        require(entailed == _answers(self.program, self.true), "the answer is wrong")
        for rule in () if entailed else self.program.rules:
            holds = rule.head in self.true or not self.true.issuperset(rule.premises)
            require(holds, "a rule could still fire", rule)


class _Backward:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.opened: set[str] = set()
        self.true: set[str] = set()
        self.false: set[str] = set()

    def step(self, event: Event) -> None:
        rules = self.program.rules
        unsettled = self.opened - self.true - self.false
        match event:
            case events.GoalOpened(goal, number):
                needed = (*self.program.goals, ABSURD) if number is None else rules[number].premises
                require(goal in needed and goal not in self.opened, "a needless goal", event)
                self.opened.add(goal)
            case events.RuleTried(number):
                require(rules[number].head in unsettled, "its head is not a goal", event)
            case (
                events.PremiseMet(number, premise)
                | events.PremiseRemembered(number, premise)
                | events.RuleResumed(number, premise)
            ):
                require(premise in self.true & set(rules[number].premises), "not proved", event)
            case events.RuleFailed(number, premise):
                require(premise in self.false & set(rules[number].premises), "not failed", event)
            case events.RuleWaits(number, premise):
                require(premise in unsettled & set(rules[number].premises), "settled", event)
            case events.GoalWaits(goal, ancestor):
                require({goal, ancestor} <= unsettled, "there is nothing to wait for", event)
            case events.GoalProved(goal, number):
                require(goal in unsettled and rules[number].head == goal, "a wrong rule", event)
                require(self.true.issuperset(rules[number].premises), "a premise is open", event)
                self.true.add(goal)
            case events.GoalsFailed(goals):
                require(unsettled.issuperset(goals), "not an open goal", event)
                self.false.update(goals)
                for rule in rules:
                    blocked = rule.head not in goals or self.false.intersection(rule.premises)
                    require(blocked, "a rule might still prove it", event)
            case _:
                require(False, "not a step of chaining", event)

    def conclude(self, entailed: bool) -> None:
        require(entailed == _answers(self.program, self.true), "the answer is wrong")
        if not entailed:
            require(self.false.intersection(self.program.goals), "no goal has failed")
            deniable = any(rule.head == ABSURD for rule in self.program.rules)
            require(ABSURD in self.false or not deniable, "the rules may be contradictory")
