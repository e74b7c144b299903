"""Watch, for solving by hand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from engine.events import Event, Run, Steps
from engine.zebra import events, human
from engine.zebra.grid import Deduction, Mark, Marks
from tutor.draw.layout import Layout, Pane, Tabs, beside
from tutor.draw.text import Size, Span, Target, Text, advice, counted, fill
from tutor.families.csp.model import variable_target
from tutor.study.reasons import Answer, Question
from tutor.study.view import View
from tutor.topics.zebra import why, wording
from tutor.topics.zebra.arguing import targets
from tutor.topics.zebra.model import Lighting, PuzzleModel
from tutor.topics.zebra.scene import clash_pane, clues_pane, pair_pane

SUPPOSING = {
    "suppose": "  suppose a tick, and go on",
    "fail": "    until something fails,",
    "refute": "    then undo, and cross it out",
    "stop": "stop when nothing more follows",
}


@dataclass
class ZebraState:
    """The marks so far, with the grids to go back to when suppositions are refuted."""

    grid: Marks
    # For each supposition in force: the grid before it, and the steps taken since.
    pending: list[tuple[Marks, tuple[Deduction, ...]]] = field(default_factory=list)
    last: Deduction | None = None
    counts: Counter[str] = field(default_factory=Counter)

    @property
    def settled(self) -> Marks:
        return self.pending[0][0] if self.pending else self.grid

    def take(self, step: Deduction) -> None:
        self.grid.apply(step)
        self.last = step
        if self.pending:
            before, steps = self.pending[-1]
            self.pending[-1] = before, (*steps, step)
        else:
            self.counts["deductions"] += 1


class HumanView(View[ZebraState]):
    """Watch the grid being ticked and crossed as a person would do it."""

    def __init__(self, model: PuzzleModel) -> None:
        self.model = model
        self.pseudocode = {"repeat": "take the easiest of these:", **model.pseudocode, **SUPPOSING}

    def steps(self, run: Run) -> Steps[object]:
        return human.solve(self.model.reasoner, run)

    def start(self) -> ZebraState:
        return ZebraState(self.model.reasoner.start())

    def apply(self, state: ZebraState, event: Event) -> None:
        match event:
            case events.Deduced(rule, marks, grounds, clue):
                state.take(Deduction(rule, marks, grounds, clue))
            case events.Supposed(mark):
                state.counts["suppositions"] += 1
                state.pending.append((state.grid.copy(), ()))
                state.take(Deduction("supposed", (mark,)))
            case events.Refuted(mark, grounds):
                before, steps = state.pending.pop()
                state.grid = before.copy()
                state.take(Deduction("refuted", (mark,), grounds, None, steps))

    def tell(self, state: ZebraState, event: Event | None) -> Text:
        model = self.model
        match event:
            case None:
                how = " Each step ticks or crosses whatever has the smallest reason."
                return [model.introduction, how, advice("Press → to begin.")]
            case events.Supposed(mark):
                lead = (
                    "No single clue gives more, so test a case."
                    if len(state.pending) == 1
                    else "Test a case within this case."
                )
                return fill(
                    "{} Suppose that {}. If that leads to a contradiction, it can be crossed out.",
                    lead,
                    model.marked([mark]),
                )
            case events.ClueSpent(clue):
                return (
                    f"Clue {model.number(clue)} now holds however the grid is "
                    "finished, so it has nothing more to give."
                )
            case events.Solved():
                return f"{model.complete} Each step was forced, so this is the only solution."
            case events.SeveralSolutions(first, second):
                return [
                    "Nothing more follows. ",
                    wording.several(model, _houses(first), _houses(second)),
                ]
            case events.CluesClash(clues):
                return wording.clash(model, clues)
        assert state.last is not None  # every other event is a deduction
        text = wording.deduction(model, state.last)
        if state.pending:
            supposed = state.pending[-1][1][0].marks[0]
            joint = "with" if isinstance(supposed.house, str) else "in"
            return [Span(f"(Supposing {supposed.item} {joint} {supposed.house}.) ", "note"), text]
        return text

    def code_line(self, state: ZebraState, event: Event) -> str:
        if isinstance(event, events.Deduced):
            return event.rule if event.marks else "fail" if state.pending else "stop"
        labels = {events.Supposed: "suppose", events.Refuted: "refute", events.ClueSpent: "spent"}
        return labels.get(type(event), "stop")

    def scene(
        self, state: ZebraState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        model, grid, sheet = self.model, state.grid, Lighting()
        clues: dict[int, str] = {}
        if state.pending:
            sheet = sheet._replace(supposed=grid.reasons.keys() - state.settled.reasons.keys())
        if isinstance(event, events.ClueSpent):
            clues = {event.clue: "done"}
        elif event and not event.final and (step := state.last):
            sheet = sheet._replace(lit=_lights(step))
            clues = {} if step.clue is None else {step.clue: "cause" if step.marks else "clash"}
        listed = clues_pane(model, state.settled, clues)
        if isinstance(event, events.SeveralSolutions):
            pair = pair_pane(model, _houses(event.first), _houses(event.second))
            wide = min(max(model.answer_width + 10, 40), room.width - 28)
            return beside(pair.sized(wide), Tabs([listed, *shared]))
        if isinstance(event, events.CluesClash):
            listed = clash_pane(model, event.clues)
        return model.layout(grid, sheet, listed, room, shared)

    def counters(self, state: ZebraState) -> Sequence[str]:
        grid = state.settled
        return [
            wording.progress(grid),
            counted(state.counts["deductions"], "deduction"),
            counted(state.counts["suppositions"], "supposition"),
        ]

    def questions(
        self, state: ZebraState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        found = why.questions(self.model, state.grid, target)
        if target is None and event and not event.final and (step := state.last):
            reasons = state.grid.reasons.copy()
            if step.marks:
                return [why.about_mark(self.model, reasons, step.marks[0]), *found]
            return [
                Question("Why does this fail?", partial(why.why_step, self.model, reasons, step)),
                *found,
            ]
        return found

    def ask(self, state: ZebraState, fact: str) -> Answer | None:
        return why.on_the_grid(self.model, state.settled, fact)


def _houses(ticks: Sequence[Mark]) -> dict[str, int]:
    return {tick.item: tick.house for tick in ticks}


def _lights(step: Deduction) -> dict[Target, str]:
    lit: dict[Target, str] = {}
    for marks, style in ((step.grounds, "cause" if step.marks else "clash"), (step.marks, "focus")):
        lit |= dict.fromkeys(targets(marks), style)
        names = (variable_target(x) for mark in marks for x in mark[:2] if isinstance(x, str))
        lit |= dict.fromkeys(names, "bold" if style == "cause" else style)
    return lit
