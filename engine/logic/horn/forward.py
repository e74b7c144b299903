"""Forward chaining, in time linear in the size of the rules."""

from __future__ import annotations

from array import array
from collections import deque
from collections.abc import Collection

from engine.events import Run, Steps, finish
from engine.limits import check_limits
from engine.logic.horn import events
from engine.logic.horn.events import ChainingOutcome
from engine.logic.horn.program import ABSURD, Program

_NEVER = ""  # a goal that no rule concludes


def forward_chain(program: Program, run: Run) -> Steps[ChainingOutcome]:
    outcome = yield from _chain(program, run, {ABSURD})
    if run.watching:
        yield events.Answered(outcome.entailed)
    return outcome


def closure(program: Program, without: Collection[str] = ()) -> dict[str, int]:
    """All that the rules prove with no use of `without`, each with its rule, premises first."""
    rules = tuple(r._replace(premises=(_NEVER,)) if r.head in without else r for r in program.rules)
    return finish(_chain(Program(rules, (_NEVER,)), Run(), ())).reasons


def _chain(program: Program, run: Run, decisive: Collection[str]) -> Steps[ChainingOutcome]:
    (using, facts, heads, sizes), watching, stats = program.index, run.watching, run.stats
    count = array("i", sizes)  # premises not yet inferred
    agenda = deque(facts.values())  # the rules whose heads wait their turn
    inferred: dict[str, int] = {}
    wanted = set(program.goals)
    while agenda and wanted:
        reason = agenda.popleft()
        symbol = heads[reason]
        if symbol in inferred:
            if watching:
                yield events.AlreadyInferred(symbol)
            continue
        if not len(inferred) & 0xFF:
            check_limits()
        inferred[symbol] = reason
        stats["inferred"] += 1
        wanted.discard(symbol)
        if watching:
            yield events.Inferred(symbol, reason)
        if not wanted or symbol in decisive:
            return ChainingOutcome(True, inferred)
        if watching:
            yield events.QueryStillOpen(symbol)
        users = using.get(symbol, ())
        stats["premises"] += len(users)
        for number in users:
            count[number] = left = count[number] - 1
            if not left:
                agenda.append(number)
                if watching:
                    yield events.RuleFired(number, symbol, heads[number])
            elif watching:
                yield events.CountLowered(number, symbol, left)
    return ChainingOutcome(not wanted, inferred)
