"""Watch the statements become sentences, and then the reasoning by cases."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.events import Event, Run, Steps
from engine.knaves import cases
from engine.knaves.island import Island
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import Size, Span, Target, Text, counted, fill, line, shorten
from tutor.families.logic.translating import LINK_KEYS, linked
from tutor.families.logic.writing import formula_text
from tutor.study.reasons import Link, Question
from tutor.study.view import View
from tutor.topics.knaves import why, wording

Step = cases.Forced | cases.Supposed | cases.Otherwise


class _Case(NamedTuple):
    before: int  # how many islanders had a kind when it was opened
    first: bool


@dataclass
class CasesState:
    """The kinds so far, each with the step that gave it, and the cases that are open."""

    stated: int = 0
    steps: dict[str, Step] = field(default_factory=dict)
    open: list[_Case] = field(default_factory=list)
    outline: list[tuple[int, Event]] = field(default_factory=list)  # each with its depth
    supposed: int = 0
    solutions: int = 0


class CasesView(View[CasesState]):
    """Watch the statements become sentences, and the islanders be settled by cases."""

    pseudocode = {  # noqa: RUF012
        "state": "write 'A says S' as A ⇔ S",
        "force": "take what one statement forces",
        "suppose": "if none does, suppose a kind",
        "break": "  until something contradicts",
        "fit": "  or everything fits,",
        "other": "  then take the other case",
        "stop": "stop when no case is left",
    }
    keys = LINK_KEYS

    def __init__(self, island: Island) -> None:
        self.island = island

    def steps(self, run: Run) -> Steps[object]:
        return cases.solve(self.island, run)

    def start(self) -> CasesState:
        return CasesState()

    def apply(self, state: CasesState, event: Event) -> None:
        depth = len(state.open)
        match event:
            case cases.Stated(place):
                state.stated = place + 1
                return
            case cases.Supposed():
                state.open.append(_Case(len(state.steps), True))
                state.supposed += 1
            case cases.Otherwise(_, refuted):
                while not (case := state.open.pop()).first:
                    pass
                state.steps, depth = dict(list(state.steps.items())[: case.before]), len(state.open)
                state.open += [] if refuted else [_Case(case.before, False)]
            case cases.Fitted():
                state.solutions += 1
        if isinstance(event, Step):
            state.steps[event.kind.symbol] = event
        if not event.final:
            state.outline.append((depth, event))

    def tell(self, state: CasesState, event: Event | None) -> Text:
        island = self.island
        match event:
            case cases.Stated(place):
                return wording.stated(island, place)
            case cases.Forced():
                return wording.forced(island, event)
            case cases.Broken():
                return wording.broken(island, event)
            case cases.Supposed(kind):
                return fill(
                    "No one statement settles anyone now, so take cases. Suppose that {}.",
                    wording.kinds(island, [kind]),
                )
            case cases.Otherwise(kind, True):
                return fill(
                    "Supposing that {} led to a contradiction. So {}.",
                    wording.kinds(island, [-kind]),
                    wording.kinds(island, [kind]),
                )
            case cases.Otherwise(kind):
                return fill(
                    "There may be another solution. In the other case, {}.",
                    wording.kinds(island, [kind]),
                )
            case cases.Fitted():
                return "Every knight's claim is true and every knave's false: a solution."
            case None:
                return (
                    "Knights always tell the truth and knaves always lie. Each islander gets a "
                    "symbol, which is true for a knight. First each statement becomes a sentence."
                )
        return wording.outcome(island)

    def code_line(self, state: CasesState, event: Event) -> str:
        kinds = (
            cases.Stated,
            cases.Forced,
            cases.Supposed,
            cases.Broken,
            cases.Fitted,
            cases.Otherwise,
        )
        return dict(zip(kinds, self.pseudocode, strict=False)).get(type(event), "stop")

    def scene(
        self, state: CasesState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        island = self.island
        known: dict[str, bool | None] = {x: step.kind.knight for x, step in state.steps.items()}
        supposed = list(known)[state.open[0].before :] if state.open else []
        if event and event.final and island.solution() is not None:
            known, supposed = {x: island.settled.get(x) for x in island.names}, []
        elif event and event.final:
            known, supposed = {}, []
        style = "clash" if isinstance(event, cases.Broken) else "cause"
        lit = {kind.symbol: style for kind in getattr(event, "grounds", ())}
        lit |= {event.kind.symbol: "focus"} if isinstance(event, Step) else {}
        board = wording.statements_pane(
            island,
            getattr(event, "statement", None),
            lambda n: formula_text(island.formulas[n]) if n < state.stated else "",
            style,
        )
        people = wording.islanders_pane(island, known, supposed, lit)
        people = people.sized(min(people.size or 0, room.height // 2 + 1))
        tabs = Tabs([Pane("Cases", lambda size: self._outline(state, size)), *shared])
        return beside(board, above(people, tabs, size=max(36, room.width * 2 // 5)))

    def _outline(self, state: CasesState, size: Size) -> Picture:
        lines = []
        for depth, event in state.outline[-200:]:
            text: Text = Span("✓ a solution", "good")
            if isinstance(event, cases.Broken):
                text = Span(f"✗ breaks {event.statement + 1}", "bad")
            elif isinstance(event, cases.Forced):
                text = [
                    wording.kinds(self.island, [event.kind]),
                    Span(f" by {event.statement + 1}", "dim"),
                ]
            elif isinstance(event, Step):
                lead = "so " if getattr(event, "refuted", False) else "if "
                text = [Span(lead, "note"), wording.kinds(self.island, [event.kind])]
            lines.append(shorten([Span("│ " * depth, "border"), text], size.width))
        return Picture(lines or [line(Span("None yet.", "dim"))], row=len(lines))

    def counters(self, state: CasesState) -> Sequence[str]:
        return [counted(state.supposed, "supposition"), counted(state.solutions, "solution")]

    def link(self, key: str) -> Link | None:
        return linked(key, wording.as_sentences(self.island)) if key in dict(self.keys) else None

    def questions(
        self, state: CasesState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        steps = {} if event and event.final else state.steps
        found = why.questions(self.island, target, steps)
        if target is None and isinstance(event, Step):
            return [*why.questions(self.island, ("islander", event.kind.symbol), steps), *found]
        return found
