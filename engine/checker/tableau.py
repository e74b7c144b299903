"""Verifies a tableau by meaning: each expansion must be equivalent to what it expands."""

from __future__ import annotations

from collections.abc import Sequence

from engine.checker import require
from engine.events import Event
from engine.logic.entailment import difference, find_model
from engine.logic.formula import TRUE, Formula, Not, conjoin, disjoin, evaluate
from engine.logic.knowledge import KnowledgeBase
from engine.logic.tableau import search as events


def check_tableau(knowledge: KnowledgeBase, trace: Sequence[Event]) -> None:
    require(trace and trace[-1].final, "the trace has no conclusion")
    given = [*knowledge.formulas, *([Not(knowledge.query)] if knowledge.query else [])] or [TRUE]
    count = len(given)
    branches: dict[int, dict[int, Formula]] = {count: dict(enumerate(given, 1))}  # the open ones
    for event in trace:
        if isinstance(event, events.AllClosed):
            require(not branches, "a branch is open", event)
            continue
        if isinstance(event, events.TooLarge):
            require(count > event.limit, "the limit is not reached", event)
            continue
        require(getattr(event, "leaf", None) in branches, "there is no such open branch", event)
        match event:
            case events.Stacked(line, _, leaf) | events.Branched(line, _, leaf):
                branch = branches.pop(leaf)
                stacks = event.branches if isinstance(event, events.Branched) else [event.sentences]
                require(line in branch, "the line is not on the branch", event)
                meaning = disjoin(map(conjoin, stacks))
                require(difference(branch[line], meaning) is None, "a wrong expansion", event)
                for stack in stacks:
                    branches[count + len(stack)] = branch | dict(enumerate(stack, count + 1))
                    count += len(stack)
            case events.BranchClosed(leaf, lines):
                branch = branches.pop(leaf)
                require(branch.keys() >= set(lines), "the lines are not on the branch", event)
                a, b = branch[lines[0]], branch[lines[-1]]
                clash = find_model(a) is None if len(lines) == 1 else a is Not(b) or b is Not(a)
                require(clash, "the lines do not clash", event)
            case events.BranchOpen(leaf, model):
                holds = all(evaluate(formula, model) for formula in branches[leaf].values())
                require(holds, "the model does not satisfy the branch", event)
