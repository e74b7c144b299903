"""Watching backward chaining."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from engine.events import Event, Run, Steps
from engine.logic.horn import events
from engine.logic.horn.backward import backward_chain
from engine.logic.horn.program import ABSURD
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import Line, Size, Span, Target, Text, counted, fill, join, line, width
from tutor.draw.tree import Branch, outline
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View
from tutor.topics.chaining import why
from tutor.topics.chaining.graph import Lights, graph_diagram, graph_pane, status_span
from tutor.topics.chaining.rulebook import Rulebook, named

MAX_GOALS = 200  # in the proof tree; a larger one shows the newest
LEGEND = "? open ↺ waits ✓ proved ✗ failed"
_LINES = {
    events.GoalOpened: "open",
    events.RuleTried: "rule",
    events.PremiseMet: "premise",
    events.PremiseRemembered: "recall",
    events.RuleFailed: "recall",
    events.RuleWaits: "wait",
    events.GoalWaits: "wait",
    events.GoalProved: "proved",
    events.RuleResumed: "resume",
    events.GoalsFailed: "fail",
}


class _Frame(NamedTuple):
    goal: str
    resumed: bool = False  # back on the stack for one rule only


@dataclass
class Backward:
    """Backward chaining so far: the stack of goals, and what is proved or has failed."""

    stack: list[_Frame] = field(default_factory=list)
    status: dict[Target, str] = field(default_factory=dict)
    known: dict[str, int] = field(default_factory=dict)
    opened: dict[str, int | None] = field(default_factory=dict)  # with the rule that needed it
    reached: dict[int, tuple[str, ...]] = field(default_factory=dict)  # premises, by rule tried
    loops: int = 0


def stack_pane(goals: Sequence[str]) -> Pane:
    def draw(size: Size) -> list[Line]:
        shown = [Span(goal, "note", goal) for goal in goals[-1 - size.width // 4 :]]
        shown[-1:] = [span._replace(style="bold note") for span in shown[-1:]]
        row = join(Span(" › ", "dim"), shown) or line(Span("empty", "dim"))
        while width(row) > size.width and len(shown) > 1:
            del shown[0]
            row = join(Span(" › ", "dim"), [Span("…", "dim"), *shown])
        return [row]

    return Pane("Goal stack", draw, size=3)


class BackwardView(View[Backward]):
    """Watch backward chaining work from the query down to the facts."""

    pseudocode = {  # noqa: RUF012
        "open": "to prove a goal:",
        "rule": "  try each rule that concludes it",
        "premise": "    for each premise, in turn",
        "recall": "      settled: use its result",
        "wait": "      unsettled: the rule waits",
        "new": "      new: prove it as a goal",
        "proved": "    all proved: the goal is proved",
        "resume": "      resume the rules that waited",
        "fail": "  no rule or wait left: it fails",
        "answer": "answer the query",
    }

    def __init__(self, book: Rulebook) -> None:
        self.book = book

    def steps(self, run: Run) -> Steps[object]:
        return backward_chain(self.book.program, run)

    def start(self) -> Backward:
        return Backward()

    def apply(self, state: Backward, event: Event) -> None:
        stack, status = state.stack, state.status

        def reach(rule: int, premise: str) -> None:
            if state.reached[rule][-1:] != (premise,):
                state.reached[rule] += (premise,)

        match event:
            case events.GoalOpened(goal, needed_by):
                stack.append(_Frame(goal))
                status[goal], state.opened[goal] = "open", needed_by
                if needed_by is not None:
                    reach(needed_by, goal)
            case events.RuleTried(rule):
                status[rule], state.reached[rule] = "open", ()
            case events.PremiseRemembered(rule, premise):
                reach(rule, premise)
            case events.RuleResumed(rule):
                stack.append(_Frame(self.book.rules[rule].head, True))
                status[rule] = "open"
            case events.RuleFailed(rule, premise) | events.RuleWaits(rule, premise):
                reach(rule, premise)
                waits = isinstance(event, events.RuleWaits)
                status[rule] = "waiting" if waits else "failed"
                state.loops += waits and status[premise] == "open"
                if stack[-1].resumed:
                    stack.pop()
            case events.GoalProved(goal, rule):
                stack.pop()
                status[goal] = status[rule] = "true"
                state.known[goal] = rule
            case events.GoalWaits(goal):
                stack.pop()
                status[goal] = "waiting"
            case events.GoalsFailed(goals):
                if stack and stack[-1].goal == goals[0]:
                    stack.pop()
                for goal in goals:
                    status |= dict.fromkeys(
                        [goal, *self.book.program.concluding.get(goal, ())], "failed"
                    )

    def tell(self, state: Backward, event: Event | None) -> Text:
        book = self.book
        match event:
            case events.GoalOpened(goal, None):
                if goal == ABSURD and book.goals != (ABSURD,):
                    return (
                        "The query failed, but a contradiction would entail it. The goal is False."
                    )
                return fill("The goal is {}. {}", named([goal]), self._choices(goal))
            case events.GoalOpened(goal, int(rule)):
                needs: Text = [book.written(rule), " needs ", named([goal])]
                return fill("{}, which goes on the stack. {}", needs, self._choices(goal))
            case events.RuleTried(rule):
                premises, head, _ = book.rules[rule]
                return fill(
                    "To prove {}, try {}. It needs {}.",
                    named([head]),
                    book.cited(rule),
                    named(premises),
                )
            case events.PremiseMet(rule, premise):
                return fill("Back in {}, with {} proved.", book.written(rule), named([premise]))
            case events.PremiseRemembered(rule, premise):
                saved = ", which was proved earlier. The result is remembered, not proved again."
                return [book.written(rule), " needs ", named([premise]), saved]
            case events.RuleFailed(rule, premise, remembered):
                when = "failed earlier" if remembered else "has failed"
                return fill(
                    "{} is no use: its premise {} {}.", book.written(rule), named([premise]), when
                )
            case events.RuleWaits(rule, premise):
                cause = "is itself waiting on a goal below"
                if state.status[premise] == "open":
                    cause = "is already on the stack: a loop"
                waits = (
                    f". The rule is set aside, and resumes only if {premise} is proved another way."
                )
                return fill(
                    "{} needs {}, which {}{}", book.written(rule), named([premise]), cause, waits
                )
            case events.RuleResumed(rule, premise):
                return fill(
                    "{} is proved, so {}, which waited for it, resumes.",
                    named([premise]),
                    book.written(rule),
                )
            case events.GoalProved(goal, rule):
                if not book.rules[rule].premises:
                    return [named([goal]), " is a fact, so that goal is proved."]
                return fill(
                    "Every premise of {} is proved, so {} is proved.",
                    book.written(rule),
                    named([goal]),
                )
            case events.GoalWaits(goal, ancestor):
                undecided = ", which is still open. So it waits, and no failure is recorded."
                return fill(
                    "{} has no rule left, but its fate is tied to {}{}",
                    named([goal]),
                    named([ancestor]),
                    undecided,
                )
            case events.GoalsFailed(goals):
                return self._failure(goals)
            case events.Answered():
                return book.verdict(state.known)
        aim: Text = fill("Can the rules prove {}? ", named(book.goals) or "True")
        how = "Work back from it: pick a rule that concludes the goal, and make its premises the "
        return [
            aim if book.asked else "Can False be proved? ",
            how,
            "new goals, down to the facts.",
        ]

    def _choices(self, goal: str) -> str:
        count = len(self.book.program.concluding.get(goal, ()))
        if goal in self.book.program.facts or not count:
            return ""
        return f"{counted(count, 'rule')} conclude{'s' if count == 1 else ''} it."

    def _failure(self, goals: Sequence[str]) -> Text:
        if len(goals) > 1:
            loop = " fail together: each of their rules needs one of them or a failed goal."
            return [named(goals), loop, " A loop proves nothing."]
        if goals[0] in self.book.program.concluding:
            return fill(
                "No rule for {} can succeed, so it fails. That is remembered.", named(goals)
            )
        return [named(goals), " is not a fact and no rule concludes it, so it fails."]

    def code_line(self, state: Backward, event: Event) -> str:
        if isinstance(event, events.GoalOpened) and event.rule is not None:
            return "new"
        return _LINES.get(type(event), "answer")

    def lights(self, state: Backward, event: Event | None) -> Lights:
        marks: dict[Target, str] = {}
        match event:
            case events.GoalOpened(goal) | events.GoalProved(goal) | events.GoalWaits(goal):
                marks = {goal: "focus"}
            case events.RuleTried(rule):
                marks = {rule: "focus", self.book.rules[rule].head: "cause"}
            case events.RuleFailed(rule, premise) | events.RuleWaits(rule, premise):
                marks = {rule: "focus", premise: "clash"}
            case events.GoalsFailed(goals):
                marks = dict.fromkeys(goals, "clash")
            case events.PremiseMet() | events.PremiseRemembered() | events.RuleResumed():
                marks = {event.rule: "focus", event.premise: "cause"}
            case _:
                marks = dict.fromkeys(self.book.goals[:1], "")
        return Lights(state.status, marks)

    def _tree(self, state: Backward, lights: Lights) -> Branch:
        book, status = self.book, state.status
        focus = next(iter(lights.marks), None)
        trees: dict[str, Branch] = {}

        def label(target: Target, text: Text, leaf: str = "") -> Text:
            sign = status_span(status[target], "" if leaf else lights.marks.get(target, ""))
            return [sign, " ", text, Span(leaf, "dim")]

        def below(premise: str, rule: int) -> Branch:
            if state.opened[premise] == rule and premise in trees:
                return trees.pop(premise)
            loop = status[rule] == "waiting" and premise == state.reached[rule][-1]
            if loop:
                return Branch([status_span("waiting"), " ", premise, Span(" loop", "dim")])
            return Branch(
                label(premise, premise, " met before" if state.opened[premise] != rule else " …")
            )

        for goal in islice(reversed(state.opened), MAX_GOALS):
            tried = [n for n in book.program.concluding.get(goal, ()) if n in state.reached]
            rules = [
                Branch(
                    label(n, [Span(f"{book.labels[n]}: ", "dim"), book.body(n)]),
                    [below(p, n) for p in state.reached[n]],
                    n == focus,
                )
                for n in tried[-MAX_GOALS:]
            ]
            fact = Span(" fact" if goal in book.program.facts else "", "dim")
            trees[goal] = Branch(
                label(goal, [Span(goal, "bold", goal), fact]), rules, goal == focus
            )
        roots = list(trees.values())[::-1]
        if len(roots) == 1:
            return roots[0]
        return Branch(
            Span("goals" if roots else "The goals and rules tried grow here.", "dim"), roots
        )

    def scene(
        self, state: Backward, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        lights = self.lights(state, event)

        def tree(size: Size) -> Picture:
            return outline(self._tree(state, lights), Size(2 * size.width, size.height))

        stack = stack_pane([frame.goal for frame in state.stack[-room.width :]])
        graph, proof = graph_pane(self.book, lights, room, note=LEGEND), Pane("Proof tree", tree)
        if room.width >= 120:
            return beside(graph.sized(None), above(stack, proof, size=42), Tabs(shared, 40))
        return beside(graph, above(stack, Tabs([proof, *shared])))

    def counters(self, state: Backward) -> Sequence[str]:
        tried = f"{len(state.reached):,} of {counted(len(self.book.proper), 'rule')} tried"
        loops = f"{counted(state.loops, 'loop')} cut"
        return [counted(len(state.opened), "goal"), tried, f"{len(state.known):,} proved", loops]

    def questions(self, state: Backward, event: Event | None, target: Target) -> Sequence[Question]:
        return why.questions(self.book, state.known, target)

    def diagram(self, state: Backward) -> Diagram:
        return graph_diagram(self.book, state.known)
