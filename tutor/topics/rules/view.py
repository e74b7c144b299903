"""Watching a proof being written."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from engine.events import Event, Run, Steps, finish
from engine.logic.deduction import proving as events
from engine.logic.deduction.rules import ASSUMPTION, DISCHARGING, ProofStep, premises
from engine.logic.rewriting.laws import LAWS
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import Size, Span, Target, Text, counted, fill, pad, width, wrap
from tutor.families.logic.writing import brief, model_pane
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View
from tutor.topics.rules import wording
from tutor.topics.rules.board import ProofBoard, rule_of


def side_width(room: Size) -> int:
    return max(26, room.width * 3 // 10)


def _schema(rule: wording.Rule | None, size: Size) -> Picture:
    if rule is None:
        return Picture(wrap(Span("Each step's rule is shown here.", "dim"), size.width))
    length = max(width(rule.above), width(rule.below))
    middle = Span("≡" if rule.equivalence else "─" * length, "accent")
    title = wrap(Span(rule.title, "bold"), size.width)
    rows: list[Text] = [*title, "", rule.above, middle, rule.below]
    return Picture([pad(row, size.width, "centre") for row in rows], centred=True)


class ProofView(View[list[ProofStep]]):
    """Watch a proof by inference rules grow a line at a time."""

    pseudocode = {  # noqa: RUF012
        "choose": "pick the premises",
        "match": "match a rule",
        "infer": "  infer a sentence",
        "rewrite": "  or rewrite one",
        "assume": "or use a subproof",
        "done": "stop at the goal",
        "model": "or at a countermodel",
    }

    def __init__(self, page: ProofBoard, style: str) -> None:
        self.page, self.style, self.given = page, style, len(page.knowledge.sentences)

    def steps(self, run: Run) -> Steps[object]:
        return events.prove(self.page.knowledge, self.style, run)

    def start(self) -> list[ProofStep]:
        return list(premises(self.page.knowledge))

    def copy(self, state: list[ProofStep]) -> list[ProofStep]:
        return list(state)

    def apply(self, state: list[ProofStep], event: Event) -> None:
        if isinstance(event, events.Derived):
            parents, box = (tuple(n - 1 for n in ns) for ns in (event.lines, event.assumptions))
            state.append(ProofStep(event.sentence, event.rule, parents, box))

    def tell(self, state: list[ProofStep], event: Event | None) -> Text:
        page = self.page
        match event:
            case events.PremisesChosen(()):
                return "No premise is needed: the goal is true in every model."
            case events.PremisesChosen(lines):
                spare = " A proof may ignore the other premises." if len(lines) < self.given else ""
                return fill("This proof needs {}.{}", page.names([n - 1 for n in lines]), spare)
            case events.RuleMatched(rule, lines):
                return fill(
                    "Next, {} applies to {}.", wording.tag(rule), page.names([n - 1 for n in lines])
                )
            case events.Derived(_, "assumption"):
                return [page.told(state, state[-1]), self._purpose(len(state) - 1)]
            case events.Derived():
                return page.told(state, state[-1])
            case events.Proved():
                sound = " Every rule preserves truth, so the premises entail it."
                return [
                    page.verdict(None, len(state) - self.given),
                    sound if page.knowledge.query else "",
                ]
            case events.NoProof(model):
                return page.verdict(model)
        how = ". Each new line must follow from earlier ones by a rule that preserves truth."
        if page.knowledge.query is None:
            return ["With no query the goal is False, to show that the sentences clash", how]
        return ["The goal is ", brief(page.goal), how]

    @cached_property
    def _proof(self) -> tuple[ProofStep, ...]:
        return finish(events.prove(self.page.knowledge, self.style, Run())).steps

    def _purpose(self, first: int) -> Text:
        return self.page.purpose(self._proof, first)

    def code_line(self, state: list[ProofStep], event: Event) -> str:
        if isinstance(event, events.Derived):
            if event.rule in (ASSUMPTION, *DISCHARGING):
                return "assume"
            return "rewrite" if event.rule in (*LAWS, "reordering", "clause-form") else "infer"
        lines = {
            events.PremisesChosen: "choose",
            events.RuleMatched: "match",
            events.Proved: "done",
        }
        return lines.get(type(event), "model")

    def scene(
        self, state: list[ProofStep], event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        marks: dict[int, str] = {}
        rule = None
        if isinstance(event, events.PremisesChosen | events.RuleMatched | events.Derived):
            marks = {n - 1: "cause" for n in event.lines}
        if isinstance(event, events.Derived):
            marks[len(state) - 1], rule = "focus", rule_of(state, state[-1])
        elif isinstance(event, events.RuleMatched) and event.rule != "constant":
            rule = wording.rule(event.rule, state[event.lines[0] - 1].formula)
        elif isinstance(event, events.Proved):
            marks = {event.line - 1: "done"}
        top = Pane("Rule", lambda size: _schema(rule, size), "α β γ: any sentence" if rule else "")
        if isinstance(event, events.NoProof):
            top = model_pane(event.model, "Model")
        return beside(
            self.page.pane(state, marks), above(top.sized(8), Tabs(shared), size=side_width(room))
        )

    def counters(self, state: list[ProofStep]) -> Sequence[str]:
        return [
            counted(self.given, "premise"),
            f"{counted(len(state) - self.given, 'line')} derived",
        ]

    def questions(
        self, state: list[ProofStep], event: Event | None, target: Target
    ) -> Sequence[Question]:
        return self.page.questions(state, target)

    def diagram(self, state: list[ProofStep]) -> Diagram:
        return self.page.diagram(state)
