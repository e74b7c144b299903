"""Watching forward chaining."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from engine.events import Event, Run, Steps
from engine.logic.horn import events
from engine.logic.horn.forward import forward_chain
from engine.logic.horn.program import ABSURD
from tutor.draw.layout import Layout, Pane, Tabs, above, beside
from tutor.draw.text import Line, Size, Span, Target, Text, counted, fill, join, line, shorten
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View
from tutor.topics.chaining import why
from tutor.topics.chaining.graph import Lights, graph_diagram, graph_pane
from tutor.topics.chaining.rulebook import Rulebook, named


@dataclass
class Forward:
    """Forward chaining so far: the agenda, what is inferred, and each rule's count."""

    agenda: deque[str]
    status: dict[Target, str]
    known: dict[str, int] = field(default_factory=dict)
    counts: dict[int, int] = field(default_factory=dict)  # of the rules touched
    fired: int = 0


def symbol_row(label: str, names: Iterable[str], style: str, length: int) -> Line:
    spans = [Span(name, style, name) for name in islice(names, length)]
    return shorten([Span(f"{label:<9}", "dim"), join(" ", spans) or Span("none", "dim")], length)


class ForwardView(View[Forward]):
    """Watch forward chaining work from the facts up to the query."""

    pseudocode = {  # noqa: RUF012
        "start": "put the facts on the agenda",
        "take": "take the agenda's first symbol",
        "skip": "  if inferred already, skip it",
        "test": "  if the query is proved, stop",
        "count": "  lower its rules' counts",
        "fire": "  at 0, the head joins the agenda",
        "empty": "agenda empty: not entailed",
    }

    def __init__(self, book: Rulebook) -> None:
        self.book = book

    def steps(self, run: Run) -> Steps[object]:
        return forward_chain(self.book.program, run)

    def start(self) -> Forward:
        facts = self.book.program.facts
        return Forward(deque(facts), dict.fromkeys(facts, "due"))

    def apply(self, state: Forward, event: Event) -> None:
        match event:
            case events.Inferred(symbol, rule):
                state.known[state.agenda.popleft()] = rule
                state.status[symbol] = "true"
            case events.AlreadyInferred():
                state.agenda.popleft()
            case events.CountLowered(rule, _, count):
                state.counts[rule], state.status[rule] = count, "due"
            case events.RuleFired(rule, _, head):
                state.counts[rule], state.status[rule] = 0, "true"
                state.status.setdefault(head, "due")
                state.agenda.append(head)
                state.fired += 1

    def tell(self, state: Forward, event: Event | None) -> Text:
        book = self.book
        match event:
            case events.Inferred(symbol, rule):
                by: Text = ["by ", book.written(rule)] if book.rules[rule].premises else "as a fact"
                count = len(book.program.using.get(symbol, ()))
                uses = counted(count, "rule") if count else "no rule"
                after = "" if book.answered(state.known) else f" It is a premise of {uses}."
                return fill(
                    "{} leaves the agenda and is inferred, {}.{}", named([symbol]), by, after
                )
            case events.AlreadyInferred(symbol):
                again = ", and lowering its rules' counts twice would fire them too early."
                return [named([symbol]), " is skipped: it is inferred already", again]
            case events.QueryStillOpen(symbol):
                return [named([symbol]), " does not settle the question, so its rules are next."]
            case events.CountLowered(rule, premise, count):
                waits: Text = fill(". It still needs {}.", named(book.missing(rule, state.known)))
                falls = f", so that rule's count falls to {count:,}"
                return fill(
                    "{} is a premise of {}{}{}", named([premise]), book.written(rule), falls, waits
                )
            case events.RuleFired(rule, premise, head):
                fires: Text = fill(
                    ". Its count is 0, so it fires and {} joins the agenda.", named([head])
                )
                return fill(
                    "{} was the last premise missing from {}{}",
                    named([premise]),
                    book.written(rule),
                    fires,
                )
            case events.Answered(entailed):
                empty = "" if entailed else "The agenda is empty: nothing more follows. "
                return [empty, book.verdict(state.known)]
        aim: Text = fill("Can the rules prove {}? ", named(book.goals) or "True")
        how = "The facts start on the agenda. Each rule counts the premises it still lacks, and "
        return [aim if book.asked else "What follows? ", how, "fires when the count reaches 0."]

    def code_line(self, state: Forward, event: Event) -> str:
        if isinstance(event, events.Answered):
            return "test" if event.entailed else "empty"
        lines = {events.Inferred: "take", events.AlreadyInferred: "skip", events.RuleFired: "fire"}
        return lines.get(type(event), "count" if isinstance(event, events.CountLowered) else "test")

    def lights(self, state: Forward, event: Event | None) -> Lights:
        marks: dict[Target, str] = {}
        match event:
            case events.Inferred(name) | events.AlreadyInferred(name) | events.QueryStillOpen(name):
                marks = {name: "focus"}
            case events.CountLowered(rule, premise):
                marks = {rule: "focus", premise: "cause"}
            case events.RuleFired(rule, premise, head):
                marks = {rule: "focus", premise: "cause", head: "focus"}
            case events.Answered(entailed):
                goals = [ABSURD] if ABSURD in state.known else self.book.goals
                marks = {
                    g: "focus" if entailed else "clash"
                    for g in goals
                    if entailed or g not in state.known
                }
        return Lights(state.status, marks)

    def scene(
        self, state: Forward, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        book, lights = self.book, self.lights(state, event)

        def count(number: int) -> Text:
            left = state.counts.get(number, len(book.rules[number].premises))
            return Span(f" {left} ", lights.marks.get(number) or ("bold" if left else "done"))

        def lists(size: Size) -> list[Line]:
            recent = list(islice(reversed(state.known), size.width))
            room_left, fitting = size.width - 10, 0
            while fitting < len(recent) and (room_left := room_left - len(recent[fitting]) - 1) > 0:
                fitting += 1
            label = "inferred" + ("…" if fitting < len(state.known) else "")
            inferred = symbol_row(label, recent[:fitting][::-1], "good", size.width)
            return [symbol_row("to take", state.agenda, "warn", size.width), line(inferred)]

        current = next((target for target in lights.marks if isinstance(target, int)), None)
        if isinstance(event, events.Inferred):
            current = book.program.using.get(event.symbol, [event.rule])[0]
        rules = book.pane(state.known, {}, count, "count = premises lacking", current)
        height = min(max(len(book.proper), 1) + 2, (room.height + 1) // 2)
        side = above(rules.sized(height), Pane("Agenda", lists, size=4), Tabs(shared))
        return beside(graph_pane(book, lights, room), side)

    def counters(self, state: Forward) -> Sequence[str]:
        touched = f"{len(state.counts):,} of {counted(len(self.book.proper), 'rule')} touched"
        return [f"{len(state.known):,} inferred", touched, f"{state.fired:,} fired"]

    def questions(self, state: Forward, event: Event | None, target: Target) -> Sequence[Question]:
        return why.questions(self.book, state.known, target)

    def diagram(self, state: Forward) -> Diagram:
        return graph_diagram(self.book, state.known)
