"""Watch, for an algorithm that pays no heed to the model's objective: it says so."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, TypeVar

from engine.events import Event, Run, Steps
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Span, Target, Text
from tutor.study.reasons import Answer, Question
from tutor.study.view import Diagram, View

S = TypeVar("S")


class IgnoringObjective(View[S], Generic[S]):
    """Wraps a view, to add at its end that the algorithm did not optimise."""

    def __init__(self, inner: View[S]) -> None:
        self.inner = inner
        self.pseudocode, self.autoplay, self.keys = inner.pseudocode, inner.autoplay, inner.keys

    def steps(self, run: Run) -> Steps[object]:
        return self.inner.steps(run)

    def start(self) -> S:
        return self.inner.start()

    def apply(self, state: S, event: Event) -> None:
        self.inner.apply(state, event)

    def copy(self, state: S) -> S:
        return self.inner.copy(state)

    def tell(self, state: S, event: Event | None) -> Text:
        note = " This ignores the objective: branch and bound finds the best."
        return [self.inner.tell(state, event), Span(note if event and event.final else "", "warn")]

    def code_line(self, state: S, event: Event) -> str:
        return self.inner.code_line(state, event)

    def scene(self, state: S, event: Event | None, room: Size, shared: Sequence[Pane]) -> Layout:
        return self.inner.scene(state, event, room, shared)

    def counters(self, state: S) -> Sequence[str]:
        return [*self.inner.counters(state), "objective ignored"]

    def questions(self, state: S, event: Event | None, target: Target) -> Sequence[Question]:
        return self.inner.questions(state, event, target)

    def press(self, key: str) -> bool:
        return self.inner.press(key)

    def ask(self, state: S, fact: str) -> Answer | None:
        return self.inner.ask(state, fact)

    def diagram(self, state: S) -> Diagram | None:
        return self.inner.diagram(state)
