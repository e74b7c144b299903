"""Forward and backward chaining side by side, to show what each touches."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from engine.events import Event, Run, Steps
from engine.logic.horn import events
from engine.logic.horn.both import chain_both_ways
from tutor.draw.layout import Layout, Pane, above, beside
from tutor.draw.text import Size, Span, Target, Text, counted, fill
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View, twin
from tutor.topics.chaining import why
from tutor.topics.chaining.backward import Backward, BackwardView
from tutor.topics.chaining.forward import Forward, ForwardView
from tutor.topics.chaining.graph import graph_diagram, graph_pane
from tutor.topics.chaining.rulebook import Rulebook, named


class Both(NamedTuple):
    """The states of forward and backward chaining on one problem."""

    forward: Forward
    backward: Backward
    latest: dict[bool, Event]  # of each direction; True is forward


def _is_forward(event: Event) -> bool:
    if isinstance(event, events.DirectionFinished):
        return event.forward
    return isinstance(event, events.ForwardStep)


class BothView(View[Both]):
    """Watch the two directions take turns."""

    pseudocode = {  # noqa: RUF012
        "forward": "take a step forward from the facts",
        "backward": "take a step back from the query",
        "compare": "compare what each touched",
    }

    def __init__(self, book: Rulebook) -> None:
        self.book, self.ahead, self.behind = book, ForwardView(book), BackwardView(book)

    def steps(self, run: Run) -> Steps[object]:
        return chain_both_ways(self.book.program, run)

    def start(self) -> Both:
        return Both(self.ahead.start(), self.behind.start(), {})

    def copy(self, state: Both) -> Both:
        return Both(twin(state.forward), twin(state.backward), dict(state.latest))

    def apply(self, state: Both, event: Event) -> None:
        self.ahead.apply(state.forward, event)
        self.behind.apply(state.backward, event)
        state.latest[_is_forward(event)] = event

    def tell(self, state: Both, event: Event | None) -> Text:
        if event is None:
            return (
                "The two directions take turns on the same rules. Forward infers whatever the "
                "facts allow; backward looks only at what the query needs."
            )
        if isinstance(event, events.Answered):
            sides = (state.forward.known, state.backward.opened)
            only = [[name for name in sides[n] if name not in sides[1 - n]] for n in (0, 1)]
            differences: list[Text] = [
                fill(" Only {} touched {}.", side, named(names))
                for side, names in zip(("forward", "backward"), only, strict=True)
                if names
            ]
            same = " Both touched the same symbols."
            return [self.book.verdict(state.forward.known), differences or same]
        forward = _is_forward(event)
        side = Span("Forward: " if forward else "Backward: ", "key")
        if isinstance(event, events.DirectionFinished):
            event = events.Answered(event.entailed)
        if forward:
            return [side, self.ahead.tell(state.forward, event)]
        return [side, self.behind.tell(state.backward, event)]

    def code_line(self, state: Both, event: Event) -> str:
        return "compare" if event.final else "forward" if _is_forward(event) else "backward"

    def scene(self, state: Both, event: Event | None, room: Size, shared: Sequence[Pane]) -> Layout:
        forward, backward, latest = state

        def note(symbols: int, rules: int) -> str:
            return f"touched {counted(symbols, 'symbol')}, {counted(rules, 'rule')}"

        left = self.ahead.lights(forward, latest.get(True))
        right = self.behind.lights(backward, latest.get(False))
        ahead = graph_pane(
            self.book, left, room, "Forward", note(len(forward.known), len(forward.counts))
        )
        behind = graph_pane(
            self.book, right, room, "Backward", note(len(backward.opened), len(backward.reached))
        )
        graphs = beside(ahead.sized(None), behind.sized(None))
        return graphs if room.height < 28 else above(graphs, beside(*shared, size=8))

    def counters(self, state: Both) -> Sequence[str]:
        inferred, goals = len(state.forward.known), len(state.backward.opened)
        return [f"forward: {inferred:,} inferred", f"backward: {counted(goals, 'goal')}"]

    def questions(self, state: Both, event: Event | None, target: Target) -> Sequence[Question]:
        known = state.backward.known if target in state.backward.known else state.forward.known
        return why.questions(self.book, known, target)

    def diagram(self, state: Both) -> Diagram:
        return graph_diagram(self.book, {*state.forward.known, *state.backward.known})
