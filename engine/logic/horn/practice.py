"""Backward chaining in which somebody else picks the rules."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from engine.limits import check_limits
from engine.logic.horn.forward import closure
from engine.logic.horn.program import ABSURD, Program


class GoalFrame(NamedTuple):
    """A goal on the stack, with the rules tried for it."""

    goal: str
    tried: tuple[int, ...] = ()  # the last is being pursued, unless this is the top frame


class Pursuit(NamedTuple):
    """Where backward chaining by hand stands.

    The top goal needs a rule. With no goal left, the search is over.
    """

    stack: tuple[GoalFrame, ...]
    proved: Mapping[str, int]
    failed: tuple[str, ...]


class Happening(NamedTuple):
    """Something that followed by itself from the choice of a rule."""

    what: str  # proved, failed, loop or dead-end
    symbol: str


def untried(program: Program, frame: GoalFrame) -> list[int]:
    return [rule for rule in program.concluding.get(frame.goal, ()) if rule not in frame.tried]


def promising(program: Program, pursuit: Pursuit) -> list[int]:
    """The untried rules that prove the top goal with no use of a goal on the stack."""
    provable = closure(program, {frame.goal for frame in pursuit.stack})
    rules = untried(program, pursuit.stack[-1])
    return [n for n in rules if all(p in provable for p in program.rules[n].premises)]


def pursue(
    program: Program, pursuit: Pursuit, rule: int | None = None
) -> tuple[Pursuit, list[Happening]]:
    """Take `rule` for the top goal, and go on until there is another choice to make."""
    stack, proved, failed = list(pursuit.stack), dict(pursuit.proved), list(pursuit.failed)
    provable = closure(program)
    log: list[Happening] = []
    choosing = rule is None
    if rule is not None:
        stack[-1] = GoalFrame(stack[-1].goal, (*stack[-1].tried, rule))
    while True:
        check_limits()
        if not stack:
            lost = any(goal in failed for goal in program.goals)
            goals = ([ABSURD] if ABSURD in program.concluding else []) if lost else program.goals
            left = [goal for goal in goals if goal not in proved and goal not in failed]
            if not left:
                break
            stack.append(GoalFrame(left[0]))
            choosing = True
        top = stack[-1]
        if choosing:
            if untried(program, top):
                break
            stack.pop()
            log.append(Happening("failed", top.goal))
            # A failure that came only from cutting a loop must not be remembered.
            if top.goal not in provable:
                failed.append(top.goal)
            continue
        needed = next((p for p in program.rules[top.tried[-1]].premises if p not in proved), None)
        if needed is None:
            proved[stack.pop().goal] = top.tried[-1]
            log.append(Happening("proved", top.goal))
            continue
        choosing = True
        if any(frame.goal == needed for frame in stack):
            log.append(Happening("loop", needed))
        elif needed in failed:
            log.append(Happening("dead-end", needed))
        else:
            stack.append(GoalFrame(needed))
    return Pursuit(tuple(stack), proved, tuple(failed)), log


def begin(program: Program) -> Pursuit:
    return pursue(program, Pursuit((), program.facts, ()))[0]
