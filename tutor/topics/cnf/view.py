"""Watching a conversion, a rewrite at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.events import Event, Run, Steps
from engine.logic.formula import Formula
from engine.logic.knowledge import KnowledgeBase
from engine.logic.rewriting.conversion import (
    STAGES,
    TIDYING,
    Normalised,
    PartChosen,
    Rewritten,
    SentenceStarted,
    StageEnded,
    convert,
    units,
)
from engine.logic.rewriting.shapes import CNF, DNF, NNF, groups, splice
from tutor.draw.layout import Layout, Pane, Tabs, above, beside
from tutor.draw.text import Size, Span, Target, Text, counted, fill, join
from tutor.families.logic.laws import law_for
from tutor.families.logic.writing import sentence_label
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View, tree_diagram
from tutor.topics.cnf import wording, working
from tutor.topics.cnf.working import WorkingLine


@dataclass
class ConversionState:
    """A conversion so far: its lines of working, and the stage that it is in."""

    entries: list[WorkingLine] = field(default_factory=list)
    done: list[Formula] = field(default_factory=list)  # what the earlier sentences became
    stage: str = ""
    rewrites: int = 0


class ConversionView(View[ConversionState]):
    """Watch sentences being rewritten into a normal form, a law at a time."""

    def __init__(self, knowledge: KnowledgeBase, form: str) -> None:
        self.knowledge, self.form = knowledge, form
        self.units = units(knowledge.formulas, form)
        self.pseudocode = wording.pseudocode(form)
        if len(self.units) > 1:
            self.pseudocode = {"sentence": "for each sentence", **self.pseudocode}

    def steps(self, run: Run) -> Steps[object]:
        return convert(self.knowledge.formulas, self.form, run)

    def start(self) -> ConversionState:
        whole = len(self.units) < len(self.knowledge.sentences)
        return ConversionState(
            [WorkingLine(formula, None if whole else 0) for formula in self.units[:1]]
        )

    def apply(self, state: ConversionState, event: Event) -> None:
        match event:
            case SentenceStarted(0, formula):
                if formula is not (given := state.entries[0]).formula:
                    state.entries.append(WorkingLine(formula, given.sentence, 0))
            case SentenceStarted(number, formula):
                state.done.append(state.entries[-1].formula)
                state.entries.append(WorkingLine(formula, number))
                state.stage = ""
            case PartChosen(rewrite):
                state.stage = rewrite.stage
            case Rewritten((_, law, path, before, after)):
                last, position = state.entries[-1], len(state.entries) - 1
                formula, changed = splice(last.formula, path, after)
                entry = WorkingLine(
                    formula, last.sentence, position, law, path, before, after, changed
                )
                state.entries.append(entry)
                state.rewrites += 1
            case Normalised():
                state.stage = "done"

    def tell(self, state: ConversionState, event: Event | None) -> Text:
        match event:
            case SentenceStarted(number, formula):
                merged = formula is not self.units[number]
                note = " Brackets inside a chain of ∧, or of ∨, make no difference, so they go."
                name = sentence_label(self.knowledge, number) if self.units[1:] else "the sentence"
                return [f"Take {name}: ", wording.part(formula, 100), ".", note if merged else ""]
            case PartChosen(rewrite):
                title = law_for(rewrite.law, rewrite.before).title
                return fill(
                    "Next comes {}. It calls for {}.", wording.part(rewrite.before, 100), title
                )
            case Rewritten(rewrite):
                return wording.rewritten(rewrite.law, rewrite.before, rewrite.after)
            case StageEnded(stage):
                return f"Stage {STAGES.index(stage) + 1} is done. {wording.STAGES[stage][1]}"
            case Normalised():
                return self._result(state)
        return (
            f"The aim is {self.form}: {wording.GOALS[self.form]}. Each step rewrites one part by "
            "one law, so the meaning never changes."
        )

    def _result(self, state: ConversionState) -> Text:
        was = "This is" if state.rewrites else "It was already in"
        if self.form == NNF:
            return f"{was} NNF: {wording.GOALS[NNF]}."
        count = sum(len(groups(formula, self.form)) for formula in self._lines(state))
        if not count:
            value = "true" if self.form == CNF else "false"
            return f"Nothing is left but a constant: the sentence is {value} in every model."
        noun, needed = ("term", "at least one is") if self.form == DNF else ("clause", "all are")
        meaning = f" The input is true exactly when {needed} true." if count > 1 else ""
        return f"{was} {self.form}, with {counted(count, noun)}.{meaning}"

    def _lines(self, state: ConversionState) -> list[Formula]:
        return [*state.done, *(entry.formula for entry in state.entries[-1:])]

    def code_line(self, state: ConversionState, event: Event) -> str:
        match event:
            case PartChosen(rewrite) | Rewritten(rewrite):
                return "simplification" if rewrite.law in TIDYING else rewrite.stage
            case StageEnded(stage):
                return stage
            case SentenceStarted():
                return next(iter(self.pseudocode))
        return "done"

    def scene(
        self, state: ConversionState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        last = len(state.entries) - 1
        lit: dict[int, working.Lit] = {}
        side = working.laws_pane(self.form)
        match event:
            case PartChosen(rewrite):
                lit = {last: ((rewrite.path, "cause"),)}
                side = working.law_pane(rewrite.law, rewrite.before)
            case Rewritten(rewrite):
                changed = tuple((path, "focus") for path in state.entries[-1].changed)
                lit = {last - 1: ((rewrite.path, "cause"),), last: changed}
                side = working.law_pane(rewrite.law, rewrite.before)
            case Normalised():
                side = working.result_pane(self._lines(state), self.form)
        board = working.working_pane(state.entries, self.knowledge, lit, self._stages(state, event))
        trees = [working.tree_pane(e.formula, lit.get(last, ())) for e in state.entries[-1:]]
        if room.height >= 26 and room.width >= 110:
            left = above(board, *(tree.sized(room.height * 2 // 5 + 1) for tree in trees))
            return beside(left, above(side.sized(9), Tabs(shared), size=40))
        return above(board, beside(side, Tabs([*shared, *trees]), size=8))

    def _stages(self, state: ConversionState, event: Event | None) -> Text:
        order = [*STAGES, "done"]
        reached = order.index(state.stage) if state.stage else -1
        parts = []
        for number, stage in enumerate(STAGES):
            name = wording.STAGES[stage][0]
            if stage not in self.pseudocode:
                continue
            if number < reached or (number == reached and isinstance(event, StageEnded)):
                parts.append(Span(f"✓ {name}", "good"))
            else:
                parts.append(
                    Span(f"▶ {name}", "bold warn")
                    if number == reached
                    else Span(f"· {name}", "dim")
                )
        return join("   ", parts)

    def counters(self, state: ConversionState) -> Sequence[str]:
        sentences = (
            [f"sentence {len(state.done) + 1:,} of {len(self.units):,}"]
            if len(self.units) > 1
            else []
        )
        return [*sentences, counted(state.rewrites, "rewrite")]

    def questions(
        self, state: ConversionState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return working.questions(state.entries, self.knowledge, self.form, target)

    def diagram(self, state: ConversionState) -> Diagram | None:
        return (
            tree_diagram(working.parse_tree(state.entries[-1].formula)) if state.entries else None
        )
