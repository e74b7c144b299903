"""Try: the workbench, where each line of a proof is checked."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any, NamedTuple

from engine.findings import Finding, Ruling
from engine.logic.deduction import rules
from engine.logic.deduction.draft import LEAP, DraftLine, Inferred, ProofDraft, judge_step
from engine.logic.deduction.natural import NATURAL, natural_proof
from engine.logic.deduction.proving import refuting_model
from engine.logic.deduction.rules import ASSUMPTION, ProofStep, premises
from engine.logic.deduction.search import find_proof
from engine.logic.entailment import difference
from engine.logic.formula import FALSE, Formula, Implies, Not, subformulas
from engine.logic.knowledge import KnowledgeBase
from engine.logic.rewriting.shapes import Shapes
from puzzles.text.source import InputError, Row, quoted
from puzzles.work.claims import says_no_proof
from puzzles.work.derivations import read_step
from puzzles.work.fitch import END, unboxed
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane, beside
from tutor.draw.text import (
    Line,
    Size,
    Span,
    Target,
    Text,
    counted,
    fill,
    line,
    listing,
    plain,
    width,
)
from tutor.families.logic.writing import brief, model_text
from tutor.study.exercise import Exercise, Hint
from tutor.study.reasons import Question
from tutor.topics.rules import wording
from tutor.topics.rules.board import ProofBoard, rule_of
from tutor.topics.rules.view import side_width

MAX_LINES = 1_000
_CLOSING = re.compile(r"(?i)q\.?e\.?d\.?|∎|proof:?|.* is proved\b.*|[-─_=]{3,}")
_REFERENCE = (  # a schema, its short name and its full one
    ("α⇒β, α ⊢ β", "MP", "modus ponens"),
    ("α⇒β, ¬β ⊢ ¬α", "MT", "modus tollens"),
    ("α∧β ⊢ α", "and-elim", "and-elimination"),
    ("α, β ⊢ α∧β", "and-intro", "and-introduction"),
    ("α ⊢ α∨β", "or-intro", "or-introduction"),
    ("α∨β, ¬β∨γ ⊢ α∨γ", "res", "resolution"),
    ("α⇒β, β⇒γ ⊢ α⇒γ", "HS", "syllogism"),
    ("α⇔β ≡ (α⇒β)∧(β⇒α)", "", "biconditional"),
    ("α⇒β ≡ ¬β⇒¬α ≡ ¬α∨β", "", ""),
    ("¬(α∨β) ≡ ¬α∧¬β", "DeM", "De Morgan"),
    ("¬(α∧β) ≡ ¬α∨¬β", "DeM", "De Morgan"),
    ("¬¬α ≡ α", "DN", "double negation"),
    ("assume ¬goal … False", "", "contradiction"),
    ("none", "if no proof", "if there is no proof"),
)
_NATURAL = (
    ("α, β ⊢ α∧β", "&I", "∧ introduction"),
    ("α∧β ⊢ α", "&E", "∧ elimination"),
    ("α ⊢ α∨β", "|I", "∨ introduction"),
    ("α∨β, α…γ, β…γ ⊢ γ", "|E", "∨ elimination"),
    ("α…β ⊢ α⇒β", "->I", "⇒ introduction"),
    ("α⇒β, α ⊢ β", "->E", "⇒ elimination"),
    ("α…β, β…α ⊢ α⇔β", "<->I", "⇔ introduction"),
    ("α⇔β, α ⊢ β", "<->E", "⇔ elimination"),
    ("α…False ⊢ ¬α", "~I", "¬ introduction"),
    ("α, ¬α ⊢ False", "~E", "¬ elimination"),
    ("¬α…False ⊢ α", "IP", "indirect proof"),
    ("False ⊢ α", "X", "explosion"),
    ("assume α", "opens α…", "opens a subproof"),
    ("end", "closes it", "closes it"),
)
_SHORT = {
    "and-introduction": "∧I",
    "and-elimination": "∧E",
    "or-introduction": "∨I",
    rules.CASES: "∨E",
    rules.IMPLIES_IN: "→I",
    "modus-ponens": "→E",
    rules.IFF_IN: "↔I",
    rules.IFF_OUT: "↔E",
    rules.NOT_IN: "¬I",
    rules.NOT_OUT: "¬E",
    rules.CONTRADICTION: "IP",
    rules.EXPLOSION: "X",
    rules.REITERATION: "R",
    "double-negation": "DNE",
    ASSUMPTION: "AS",
    "exclusive-or": "exclusive-or",
}
FULL_NAMES_FROM = 34  # columns


def _reference(rules: Sequence[tuple[str, str, str]], size: Size) -> list[Line]:
    length = min(size.width, FULL_NAMES_FROM)
    rows = ((schema, names[length == FULL_NAMES_FROM]) for schema, *names in rules)
    return [
        line(schema, Span(name.rjust(max(1, length - width(schema))), "dim"))
        for schema, name in rows
    ]


class Miscited(NamedTuple):
    """A step without its citations, one of which names no earlier line."""

    claimed: DraftLine
    name: str


class Proving(Exercise[ProofDraft]):
    """Try: write a proof. Any rule, law or subproof is taken, whatever the hints' style."""

    sentences = wording.SENTENCES
    name, title = "prove", "write the proof"
    typed, pointing = True, False
    example = "B by modus ponens 1, 2"

    def __init__(self, page: ProofBoard, style: str) -> None:
        self.page, self.style = page, style
        self.knowledge, self.goal, self.shape = page.knowledge, page.goal, Shapes()
        self.given = len(self.knowledge.sentences)
        self._planned: list[
            ProofStep
        ] = []  # a whole proof, kept for as long as the student follows it

    def start(self) -> ProofDraft:
        return ProofDraft(premises(self.knowledge), {})

    def take_over(self, watched: Any) -> ProofDraft | None:
        if not isinstance(watched, list) or not watched:
            return None
        draft = ProofDraft(tuple(watched), {}, watched[-1].box)
        return None if self.finished(draft) else draft

    def invites(self, mistake: str) -> bool:
        implies = any(isinstance(part, Implies) for part in subformulas(*self.knowledge.formulas))
        return mistake != "fallacy" or implies

    def task(self, state: ProofDraft) -> Text:
        if len(state.steps) > self.given:
            return "What next?"
        aim: Text = fill("Prove {}, a line at a time. ", brief(self.goal))
        how = "Type a sentence that follows by one rule, or 'assume' one to open a subproof. "
        return [aim, how, "Naming the rule and its lines is optional."]

    def _names(self, state: ProofDraft) -> dict[str, int]:
        positions = range(len(state.steps))
        return {
            **{f"{stem}{n + 1}": n for stem in ("", "R", "S", "L") for n in positions},
            **{self.page.name(n): n for n in positions},
            **{label: n for n, label in enumerate(self.page.labels) if label and self.page.own},
            **state.labels,
        }

    def transcribe(self, rows: Sequence[Row]) -> Iterable[Row]:
        if len(rows) > MAX_LINES:  # each line is judged against all before it
            raise InputError(
                f"the limit for a proof is {MAX_LINES:,} lines", line=rows[MAX_LINES].number
            )
        return unboxed(rows, self.knowledge)

    def read(self, state: ProofDraft, line: WorkLine) -> DraftLine | Miscited | Ruling:
        text, names = line.text, self._names(state)
        if text not in self.knowledge.symbols:
            if text.lower() == END:
                return Inferred.ENDED if state.scope else Inferred.REMARK
            if says_no_proof(text) or _CLOSING.fullmatch(text):
                return Inferred.NO_PROOF if says_no_proof(text) else Inferred.REMARK
        written = read_step(text, self.knowledge, names.keys() - self.knowledge.symbols)
        for name in (*written.cited, *sum(written.spans, ())):
            if name not in names:
                label = written.label or line.label
                return Miscited(DraftLine(written.formula, label, written.rule, (), ()), name)
        cited = tuple(dict.fromkeys(names[name] for name in written.cited))
        spans = tuple((names[first], names[last]) for first, last in written.spans)
        listed = any(state.steps[first].rule != ASSUMPTION for first, _ in spans)
        if listed and written.rule not in rules.DISCHARGING:  # as in "from 1-3"
            cited, spans = (*cited, *(n for a, b in spans for n in range(a, b + 1))), ()
        formula, label = written.formula, written.label or line.label
        return DraftLine(formula, label, written.rule, cited, spans, written.idle_reason)

    def judge(self, state: ProofDraft, move: DraftLine | Miscited | Ruling) -> Finding[ProofDraft]:
        if isinstance(move, Miscited):
            found = judge_step(state, move.claimed, self.goal)
            carried, credit = found.state or found.data.get("carried"), 0 if found.is_wrong else 0.5
            return Inferred.NO_SUCH_LINE(cited=quoted(move.name), carried=carried, credit=credit)
        if isinstance(move, DraftLine):
            return judge_step(state, move, self.goal)
        if move is Inferred.NO_PROOF:
            none = refuting_model(self.knowledge) is not None
            return move(state._replace(refuted=True)) if none else Inferred.GAVE_UP()
        return move(state._replace(scope=state.scope[:-1]) if move is Inferred.ENDED else state)

    def say_told(self, steps: Sequence[ProofStep]) -> Text:
        return self.page.told(steps[:-1], steps[-1])

    def say_title(self, steps: Sequence[ProofStep]) -> Text:
        return rule_of(steps, steps[-1]).title

    def say_schema(self, name: str) -> Text:
        rule = wording.RULES[name]
        return f"For {rule.title}, {rule.above} gives {rule.below}"

    def say_model(self, model: dict[str, bool]) -> Text:
        return model_text(model, 5)

    def say_sentences(self, formulas: Sequence[Formula]) -> Text:
        return listing((brief(formula, 24) for formula in formulas), most=3)

    def say_holds(self, formulas: Sequence[Formula]) -> Text:
        return [self.say_sentences(formulas), " hold" if formulas[1:] else " holds"]

    def _is_natural(self, state: ProofDraft) -> bool:
        assumed = [n for n, step in enumerate(state.steps) if step.rule == ASSUMPTION]
        denies = tuple(assumed) == state.scope and self._denies_goal(state, state.scope)
        return self.style == NATURAL or bool(assumed and not denies)

    def _denies_goal(self, state: ProofDraft, box: Sequence[int]) -> bool:
        return len(box) == 1 and difference(state.steps[box[0]].formula, Not(self.goal)) is None

    def _plan(self, state: ProofDraft) -> list[ProofStep] | None:
        if not self._is_natural(state):
            return find_proof(state.steps, self.goal, self.style)
        count = len(state.steps)
        same = [s[::3] for s in self._planned[:count]] == [s[::3] for s in state.steps]
        ahead = self._planned[count:] if same else []
        outer = ahead[0].box[: -1 if ahead[0].rule == ASSUMPTION else None] if ahead else ()
        if not ahead or state.scope[: len(outer)] != outer:
            if (found := natural_proof(state.steps, self.goal, state.scope)) is None:
                return None
            self._planned, ahead = [*state.steps, *found], found
        return ahead

    def remaining(self, state: ProofDraft) -> float:
        return len(self._plan(state) or ()) or 1

    def missing(self, state: ProofDraft) -> str:
        if state.scope:
            assumed = plain(brief(state.steps[state.scope[-1]].formula))
            return f"The assumption {assumed} is never discharged."
        return f"No line outside every subproof says {plain(brief(self.goal))}."

    def hints(self, state: ProofDraft) -> Sequence[Hint]:
        if not (plan := self._plan(state)):
            return [
                Hint("Before going on, check that the goal follows at all."),
                Hint("Can you make every premise true and the goal false?"),
                Hint("You can, so there is no proof. Type none.", move="none"),
            ]
        formula, name, parents, box = step = plan[0]
        rule, steps = rule_of(state.steps, step), [*state.steps, *plan]
        look: Text = (
            fill("Look at {}.", self.page.names(parents)) if parents else "Look at the goal."
        )
        link = "≡" if rule.equivalence else "gives"
        use: Text = f"Use {rule.title}: {rule.above} {link} {rule.below}."
        reasons = {ASSUMPTION: "  (assumption)", "clause-form": "  (clause form)"}
        move = f"{formula}{reasons.get(name, '')}"
        if name == ASSUMPTION:
            use = ["Open a subproof.", self.page.purpose(steps, len(state.steps))]
        if self._is_natural(state):
            outer = box[:-1] if name == ASSUMPTION else box
            if len(outer) < len(state.scope) and state.scope[len(outer)] not in parents:
                return [
                    Hint("This subproof has given all that it can."),
                    Hint("Type end.", move=END),
                ]
            aim = next((s.formula for s in reversed(plan) if s.box == outer), self.goal)
            look = [fill("Work back from {}. ", brief(aim)), look if parents else ""]
            cited = self._cited(state, step)
            move = f"{formula}  {_SHORT[name]} {cited}".strip() if name in _SHORT else move
        lead = "Assume " if name == ASSUMPTION else "Write "
        return [
            Hint(look, parents),
            Hint(use, parents),
            Hint([lead, brief(formula, 120), "."], parents, move),
        ]

    def _cited(self, state: ProofDraft, step: ProofStep) -> str:
        """Its citation, unless the student's own labels would make that mean other lines."""
        names, plain = self._names(state), step.parents
        if any(names.get(str(n + 1)) != n for n in plain):
            return ""
        return ProofBoard(KnowledgeBase((), None)).citation(step, ", ")

    def finished(self, state: ProofDraft) -> Text | None:
        if state.refuted:
            return self.page.verdict(refuting_model(self.knowledge))
        goal = self.shape(self.goal)
        proved = any(self.shape(s.formula) == goal and not s.box for s in state.steps)
        absurd = (s.box for s in state.steps if s.formula is FALSE)
        implicit = (
            self.style != NATURAL
        )  # the last step of a proof by contradiction may be left out
        if proved:
            return self.page.verdict(None, len(state.steps) - self.given)
        if implicit and any(not box or self._denies_goal(state, box) for box in absurd):
            return fill("That is a contradiction, so {} is proved.", brief(self.goal))
        return None

    def shortfall(self, state: ProofDraft) -> str:
        leaps = sum(step.rule == LEAP for step in state.steps)
        return f"Each line follows, but {counted(leaps, 'line')} left out steps." if leaps else ""

    def scene(self, state: ProofDraft, room: Size, cursor: Target) -> Layout:
        listed = partial(_reference, _NATURAL if self.style == NATURAL else _REFERENCE)
        rules = Pane("Rules", listed, "⊢ gives  ≡ both ways", side_width(room))
        return beside(self.page.pane(state.steps, {}), rules)

    def draft(self, state: ProofDraft) -> str:
        return str(state.steps[-1].formula) if state.steps else ""

    def counters(self, state: ProofDraft) -> Sequence[str]:
        return [f"{counted(len(state.steps) - self.given, 'line')} derived"]

    def questions(self, state: ProofDraft, target: Target) -> Sequence[Question]:
        return self.page.questions(state.steps, target)
