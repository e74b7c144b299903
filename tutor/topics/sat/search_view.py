"""What Watch has in common for DPLL and CDCL."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from engine.events import Event
from engine.sat import events
from engine.sat.cnf import Goal
from engine.sat.problem import Problem
from tutor.draw.text import Span, Target, Text, counted, fill
from tutor.study.reasons import Answer, Question
from tutor.study.view import View
from tutor.topics.sat.reasons import TrailReasons
from tutor.topics.sat.state import SearchState
from tutor.topics.sat.words import Words, clause_target, symbol_target

S = TypeVar("S", bound=SearchState)


class SearchView(View[S]):
    """The base of the views of DPLL and CDCL."""

    def __init__(self, problem: Problem, goal: Goal) -> None:
        self.words, self.cnf, self.goal = Words(problem), problem.cnf, goal

    def reasons(self, state: S) -> TrailReasons:
        return TrailReasons(self.words, state.trail)

    def apply(self, state: S, event: Event) -> None:
        state.apply(event)

    def tell(self, state: S, event: Event | None) -> Text:
        words, trail = self.words, state.trail
        match event:
            case events.Propagated(literal, number):
                return self.reasons(state).forcing(literal, number)
            case events.Conflict(number):
                clause = trail.clause(number)
                cited = [Span("Conflict: ", "bad"), words.cite(number, clause)]
                if not clause:
                    return [cited, " is the empty clause, which nothing makes true."]
                if len(clause) > 3:
                    return [cited, f" is false, as all {len(clause):,} of its literals are."]
                return fill("{} is false, as {}.", cited, words.falsifying([-x for x in clause]))
            case events.ModelsFound(free):
                if not free:
                    return "Every clause here is true, so this counts as one model."
                return (
                    f"Every clause here is true, whatever is done with {counted(free, 'symbol')} "
                    f"still unset. That counts as {_number(2**free)} models."
                )
            case events.Counted(models):
                total = f"There {'is 1 model' if models == 1 else f'are {_number(models)} models'}"
                if words.problem.query is not None:
                    total += " in which the query is false"
                return ["The whole search is done. ", Span(f"{total}.", "bold")]
            case events.Satisfied():
                free = self.cnf.variables - len(trail.trail)
                unset = trail.unassigned(self.cnf.symbols) if 0 < free < 4 else []
                names = words.literals(unset) if unset else f"the other {free:,} symbols"
                spare: Text = fill(", whatever {} may be", names) if free else ""
                verdict = Span(words.has_model(), "bold")
                return fill("Every clause is true{}. The trail is a model. {}", spare, verdict)
        raise AssertionError(event)

    def lights(self, state: S, event: Event | None) -> tuple[dict[int, str], dict[int, str]]:
        """Styles for this step: by clause, and by literal of the trail."""
        trail = state.trail
        match event:
            case events.Propagated(literal, number):
                causes = dict.fromkeys(trail.causes(literal), "cause")
                return {number: "cause"}, {**causes, literal: "focus"}
            case (
                events.Decided(literal) | events.PureAssigned(literal) | events.Backtracked(literal)
            ):
                return {}, {literal: "focus"}
        if state.conflict is None:
            return {}, {}
        return {state.conflict: "clash"}, {-x: "cause" for x in trail.clause(state.conflict)}

    def counters(self, state: S) -> Sequence[str]:
        nouns = ("decision", "propagation", "conflict")
        return [counted(state.counts[f"{noun}s"], noun) for noun in nouns]

    def questions(self, state: S, event: Event | None, target: Target) -> Sequence[Question]:
        reasons = self.reasons(state)
        if target is not None:
            return reasons.questions(target)
        literal = getattr(event, "literal", None)
        step = symbol_target(literal) if literal else None
        if step is None and state.conflict is not None:
            step = clause_target(state.conflict)
        return [*(reasons.questions(step)[:1] if step else ()), *reasons.questions(None)]

    def ask(self, state: S, fact: str) -> Answer | None:
        return self.reasons(state).ask(fact)


def _number(count: int) -> str:
    digits = str(count)
    if len(digits) <= 24:
        return f"{count:,}"
    return f"about {digits[0]}.{digits[1:3]} × 10^{len(digits) - 1}"
