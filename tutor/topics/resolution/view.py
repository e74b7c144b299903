"""Watching a resolution proof."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from engine.events import Event, Run, Steps
from engine.logic.knowledge import KnowledgeBase
from engine.logic.resolution import events
from engine.logic.resolution.proof import QUERY, ProofLine, ancestry
from engine.logic.resolution.search import resolve
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.text import Size, Span, Target, Text, counted, plain, wrap
from tutor.families.logic.proofs import draw_proof, proof_pane
from tutor.families.logic.writing import clause_text, model_pane
from tutor.study.reasons import Answer, Question
from tutor.study.view import Diagram, View
from tutor.topics.resolution import panes, why, wording

MAX_ANCESTRY = 400  # lines; a longer one is not drawn at every step


@dataclass
class Derivation:
    """A resolution proof so far: its clauses, those set aside, and the counts."""

    lines: list[ProofLine] = field(default_factory=list)
    retired: set[int] = field(default_factory=set)
    support: frozenset[int] | None = None  # the given clauses in it; derived ones always are
    negated: bool = False
    current: int = 0  # the line taken up or made last
    derived: int = 0
    tautologies: int = 0
    redundant: int = 0


class ResolutionView(View[Derivation]):
    """Watch sentences become clauses, and the clauses be resolved."""

    def __init__(self, knowledge: KnowledgeBase, strategy: str, subsumption: bool) -> None:
        self.knowledge, self.strategy, self.subsumption = knowledge, strategy, subsumption
        self.pseudocode = {
            label: text
            for label, text in wording.PSEUDOCODE[strategy].items()
            if subsumption or label != "subsume"
        }
        if knowledge.query is None:
            self.pseudocode = {
                label: text.replace("not entailed", "satisfiable")
                .replace("entailed", "unsatisfiable")
                .replace("query's", "negative")
                for label, text in self.pseudocode.items()
                if label != "negate"
            }

    def steps(self, run: Run) -> Steps[object]:
        return resolve(self.knowledge, self.strategy, run, self.subsumption)

    def start(self) -> Derivation:
        return Derivation()

    def apply(self, state: Derivation, event: Event) -> None:
        match event:
            case events.QueryNegated():
                state.negated = True
            case events.Converted(_, lines):
                state.lines += lines
                state.current = len(state.lines)
            case events.SupportChosen(chosen):
                state.support = frozenset(chosen)
            case events.SupportWidened():
                state.support = frozenset(entry.id for entry in state.lines)
            case events.Picked(number):
                state.current = number
            case events.Resolved(entry):
                state.lines.append(entry)
                state.current = entry.id
                state.derived += 1
            case events.Tautology():
                state.tautologies += 1
            case events.Redundant():
                state.redundant += 1
            case events.Subsumed(weaker):
                state.retired.update(weaker)

    def tell(self, state: Derivation, event: Event | None) -> Text:
        if event is None:
            return wording.introduction(self.knowledge)
        return wording.tell(self.knowledge, self.strategy, state.lines, event)

    def code_line(self, state: Derivation, event: Event) -> str:
        return wording.CODE_LINES[type(event)]

    def counters(self, state: Derivation) -> Sequence[str]:
        return [
            f"{len(state.lines) - state.derived:,} given",
            f"{state.derived:,} derived",
            counted(state.tautologies, "tautology", "tautologies"),
            f"{state.redundant:,} redundant",
            f"{len(state.retired):,} set aside",
        ]

    def scene(
        self, state: Derivation, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        origins = event.origins if isinstance(event, events.Converted) else ()
        origins = (QUERY,) if isinstance(event, events.QueryNegated) else origins
        sentences = panes.sentences_pane(self.knowledge, origins, state.negated)
        clauses, wide = self._clauses(state, event), room.width >= 120
        if isinstance(event, events.Refuted):
            proof = proof_pane(ancestry(state.lines, event.empty), self.knowledge)
            return panes.ending(proof, [clauses, sentences, Tabs(shared)], room)
        if isinstance(event, events.Satisfied):
            title = "Model" if self.knowledge.query is None else "Countermodel"
            model = model_pane(event.model, title)
            if not state.lines:
                return beside(model, Tabs([sentences, *shared]))
            return beside(clauses, above(model.sized(7), Tabs([sentences, *shared])))
        if event is None or isinstance(event, events.QueryNegated):
            rule = panes.step_pane((), None, None).sized(7)
            return beside(sentences, above(rule, Tabs(shared), size=40))
        if origins and not wide:
            rows = min(10, max(7, len(self.knowledge.sentences) + 4))
            return beside(clauses, above(sentences.sized(rows), Tabs(shared), size=40))
        step = self._step(state, event).sized(7)
        if not wide:
            return beside(clauses, above(step, Tabs([*shared, sentences]), size=40))
        middle = above(step, self._ancestry(state))
        return beside(clauses.sized(room.width // 3), middle, Tabs([sentences, *shared], 40))

    def _clauses(self, state: Derivation, event: Event | None) -> Pane:
        lit: dict[int, panes.Lit] = {}
        styles: dict[int, str] = {}
        made = event.line if isinstance(event, events.Resolved) else event
        if isinstance(made, ProofLine | events.Discarded) and made.pivot is not None:
            lit = {made.parents[0]: {made.pivot: "clash"}, made.parents[1]: {-made.pivot: "clash"}}
        match event:
            case events.Converted(_, lines):
                styles = {entry.id: "focus" for entry in lines}
            case events.SupportChosen(chosen):
                styles = dict.fromkeys(chosen, "focus")
            case events.Resolved(entry):
                styles = {entry.id: "focus"}
            case events.Picked(number):
                styles = {number: "cause"}
            case events.Redundant():
                styles = {event.because: "cause"}
            case events.Subsumed(weaker, by):
                styles = {**dict.fromkeys(weaker, "focus strike"), by: "cause"}

        def look(entry: ProofLine) -> tuple[str, str, panes.Lit]:
            retired = entry.id in state.retired
            supports = state.support is not None and (entry.parents or entry.id in state.support)
            style = styles.get(entry.id, "dim strike" if retired else "")
            return "×" if retired else "•" if supports else "", style, lit.get(entry.id, {})

        legend = [] if state.support is None else ["• support"]
        if state.retired:
            legend.append("× set aside")
        return panes.clauses_pane(
            state.lines, self.knowledge, look, state.current, "  ".join(legend)
        )

    def _step(self, state: Derivation, event: Event | None) -> Pane:
        if isinstance(event, events.Picked):
            return panes.step_pane([state.lines[event.clause - 1]], None, None)
        if isinstance(event, events.Discarded):
            tag = Span(
                "tautology" if isinstance(event, events.Tautology) else "nothing new", "warn"
            )
            parents = [state.lines[parent - 1] for parent in event.parents]
            return panes.step_pane(parents, event.pivot, event.clause, tag)
        if isinstance(event, events.Resolved | events.Subsumed):
            entry = state.lines[-1]
            parents = [state.lines[parent - 1] for parent in entry.parents]
            return panes.step_pane(parents, entry.pivot, entry.clause, Span(f"({entry.id})", "dim"))
        return panes.step_pane((), None, None)

    def _ancestry(self, state: Derivation) -> Pane:
        def draw(size: Size) -> Picture:
            text = "The newest clause is traced back to the given ones here."
            if state.derived:
                proof = ancestry(state.lines, len(state.lines))
                if len(proof) <= MAX_ANCESTRY:
                    return draw_proof(proof, self.knowledge, size)
                text = f"The newest clause rests on {len(proof):,} lines. Press w to see them."
            return Picture(wrap(Span(text, "dim"), size.width))

        return Pane("Ancestry", draw)

    def questions(
        self, state: Derivation, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return why.questions(self.knowledge, state.lines, target)

    def ask(self, state: Derivation, fact: str) -> Answer | None:
        return why.ask(self.knowledge, state.lines, fact)

    def diagram(self, state: Derivation) -> Diagram | None:
        lines: Sequence[ProofLine] = state.lines
        if empty := [entry.id for entry in lines if not entry.clause]:
            lines = ancestry(lines, empty[0])
        labels = {str(e.id): f"{e.id}: {plain(clause_text(e.clause))}" for e in lines}
        return Diagram(labels, [(str(parent), str(e.id)) for e in lines for parent in e.parents])
