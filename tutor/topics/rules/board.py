"""A proof on the page, and the questions that can be asked of it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice

from engine.logic.deduction.proving import goal_of
from engine.logic.deduction.rules import (
    ASSUMPTION,
    DISCHARGING,
    IFF_IN,
    PREMISE,
    ProofStep,
    support,
)
from engine.logic.formula import FALSE, Model
from engine.logic.knowledge import KnowledgeBase
from engine.logic.rewriting.judge import Application, moves
from engine.logic.rewriting.laws import LAWS
from engine.logic.rewriting.shapes import Shapes
from tutor.draw.layout import Pane, Picture
from tutor.draw.text import (
    Size,
    Span,
    Target,
    Text,
    counted,
    fill,
    line,
    listing,
    pad,
    styled,
    width,
    wrap,
)
from tutor.families.logic.topic import why_entailed
from tutor.families.logic.writing import brief, formula_text, model_text
from tutor.study.reasons import Answer, Question
from tutor.study.view import Diagram
from tutor.topics.rules import wording

MAX_SHOWN = 400  # lines; a longer proof shows its newest
MAX_CITED = 12
# A line's target is its position.


def rewriting(steps: Sequence[ProofStep], step: ProofStep) -> Application | None:
    """The part to which a law was applied, whichever way round."""
    if step.rule not in LAWS:
        return None
    shape, parent = Shapes(), steps[step.parents[0]].formula
    for before, after in (parent, step.formula), (step.formula, parent):
        for move in islice(moves(before), 300):
            if move.name == step.rule and shape(move.result) == shape(after):
                return move
    return None


def rule_of(steps: Sequence[ProofStep], step: ProofStep) -> wording.Rule:
    move = rewriting(steps, step)
    if step.rule == "constant" and move is None:
        return wording.RULES["leap"]
    return wording.rule(step.rule, move.before if move else step.formula)


class ProofBoard:
    """Names, draws and explains the lines of a proof."""

    def __init__(self, knowledge: KnowledgeBase) -> None:
        self.knowledge, self.goal = knowledge, goal_of(knowledge)
        self.labels = [sentence.label for sentence in knowledge.sentences]
        stem = re.sub(r"\d+$", "", self.labels[0]) if self.labels else ""
        numbered = all(label == f"{stem}{n}" for n, label in enumerate(self.labels, 1))
        self.stem = stem if numbered else ""  # so that R1 to R5 go on with R6
        self.own = not all(label.isdecimal() for label in filter(None, self.labels))

    def name(self, position: int) -> str:
        given = self.labels[position] if self.own and position < len(self.labels) else ""
        return given or f"{self.stem}{position + 1}"

    def names(self, positions: Sequence[int]) -> Text:
        names = [self.name(position) for position in positions]
        noun = ("lines " if names[1:] else "line ") if names and names[0].isdecimal() else ""
        return [noun, listing(names, most=5)]

    def citation(self, step: ProofStep, between: str = ",") -> str:
        """Such as 1,4-5,6-7. A subproof is cited by its first and last line."""
        names = list(map(self.name, step.parents))
        plain = len(names) % 2 if step.rule in DISCHARGING else len(names)
        if step.rule == IFF_IN and len(names) == 2:  # from two implications
            plain = 2
        spans = map("-".join, zip(names[plain::2], names[plain + 1 :: 2], strict=True))
        return between.join([*names[:plain], *spans][:MAX_CITED])

    def told(self, steps: Sequence[ProofStep], step: ProofStep) -> Text:
        rule = rule_of(steps, step)
        if step.rule == ASSUMPTION:
            return ["Assume ", brief(step.formula), f". {rule.reason}"]
        source: Text = [" from ", self.names(step.parents)] if step.parents else ""
        if step.rule in DISCHARGING and step.parents:
            source = f" from {self.citation(step, ', ')}"
        how = f"in {rule.title}" if step.rule in ("leap", "joined") else f"by {rule.title}"
        return [
            styled(brief(step.formula, 60), "bold"),
            " follows",
            source,
            f" {how}. {rule.reason}",
        ]

    def purpose(self, steps: Sequence[ProofStep], first: int) -> Text:
        """What the subproof that starts at this line is for, in a finished proof."""
        for step in steps[first:]:
            if step.rule in DISCHARGING and first in step.parents[len(step.parents) % 2 :: 2]:
                last = steps[step.parents[step.parents.index(first) + 1]].formula
                title = rule_of(steps, step).title
                aim = " The aim is {}, to get {} by {}."
                return fill(aim, brief(last, 30), brief(step.formula, 30), title)
        return ""

    def verdict(self, model: Model | None, length: int = 0) -> Text:
        if model is None:
            if self.goal is FALSE:
                return "False is derived, so the sentences cannot all be true."
            steps = f" in {counted(length, 'step')}" if length else ": it is a premise"
            return [brief(self.goal), f" is proved{steps}."]
        case: Text = [" when ", model_text(model, 6)] if model else ""
        if self.knowledge.query is None:
            return ["False cannot be derived: every sentence is true", case, "."]
        return ["No proof exists. Every premise is true and the goal is false", case, "."]

    def picture(
        self,
        steps: Sequence[ProofStep],
        marks: Mapping[int, str],
        size: Size,
        most: int = MAX_SHOWN,
    ) -> Picture:
        shown = range(max(0, len(steps) - most), len(steps))
        notes = {
            n: f"{wording.tag(steps[n].rule)} {self.citation(steps[n])}".strip() for n in shown
        }
        left = len(max((self.name(n) for n in shown), key=len, default="")) + 2
        texts = {n: formula_text(steps[n].formula) for n in shown}
        longest = max([21, *map(len, notes.values())])
        widest = max([28, *(width(texts[n]) + 2 * len(steps[n].box) for n in shown)])
        roomy = left + widest + 3 + longest <= size.width  # if not, notes go to the right edge
        lines = wrap([Span("Goal: ", "note"), brief(self.goal, 2 * size.width - 20)], size.width, 6)
        header, row = len(lines), 0
        for n, text in texts.items():
            if style := marks.get(n, ""):
                text = [Span(span.text, style) for span in text]
            note = Span(notes[n], "dim" if steps[n].rule == PREMISE else "accent")
            bars = ["│ "] * min(len(steps[n].box), size.width // 6)
            opens = [*bars[:-1], "┌ "] if steps[n].rule == ASSUMPTION else bars
            pieces = wrap(styled(text, "", n), size.width - left - width(bars), 2)
            pieces = [
                line(styled(bars if k else opens, "note"), row) for k, row in enumerate(pieces)
            ]
            if width([pieces[-1], note]) + 2 > size.width - left:
                pieces.append(styled(bars, "note"))
            column = widest + 3 if roomy else size.width - left - width(note)
            pieces[-1] += line(" " * max(2, column - width(pieces[-1])), note)
            for part, piece in enumerate(pieces):
                name = pad(Span("" if part else self.name(n), "dim"), left - 2, "right")
                lines.append(line(name, "  ", piece))
            row = len(lines) - 1 if n <= max(marks, default=len(steps)) else row
        return Picture(lines, row=row, header=header)

    def pane(self, steps: Sequence[ProofStep], marks: Mapping[int, str]) -> Pane:
        supposing = any(step.rule == ASSUMPTION for step in steps)
        return Pane(
            "Proof", partial(self.picture, steps, marks), "┌ opens a subproof" if supposing else ""
        )

    def _how(self, steps: Sequence[ProofStep], position: int) -> Answer:
        step = steps[position]
        if step.rule == PREMISE:
            return Answer("It is a premise, and rests on nothing else.", marks=[position])
        grounds = [self._ground(steps, parent) for parent in step.parents]
        return Answer(self.told(steps, step), grounds, step.parents)

    def _ground(self, steps: Sequence[ProofStep], position: int) -> Question:
        text: Text = [Span(f"{self.name(position)}: ", "dim"), brief(steps[position].formula, 60)]
        return Question(
            text, None if steps[position].rule == PREMISE else partial(self._how, steps, position)
        )

    def _roots(self, steps: Sequence[ProofStep], position: int) -> Answer:
        used = support(steps, position)
        roots = [n for n in used if steps[n].rule == PREMISE or n in steps[position].box]
        text = fill("Its derivation starts from {} alone.", self.names(roots) if roots else "logic")
        return Answer(text, [self._ground(steps, n) for n in roots[:30]], used)

    def questions(self, steps: Sequence[ProofStep], target: Target) -> list[Question]:
        steps = tuple(steps)
        if not isinstance(target, int) or target >= len(steps):
            return [
                Question("Does the goal follow?", partial(why_entailed, self.knowledge, self.goal))
            ]
        found = [
            Question(
                fill("Why does {} hold?", brief(steps[target].formula, 24)),
                partial(self._how, steps, target),
            )
        ]
        if steps[target].parents:
            found.append(
                Question("Which premises does it use?", partial(self._roots, steps, target))
            )
        return found

    def diagram(self, steps: Sequence[ProofStep]) -> Diagram:
        nodes = {
            str(n): f"{self.name(n)}: {s.formula} ({wording.tag(s.rule)})"
            for n, s in enumerate(steps)
        }
        return Diagram(
            nodes, [(str(p), str(n)) for n, step in enumerate(steps) for p in step.parents]
        )
