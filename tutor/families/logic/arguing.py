"""The steps of an argument about sentences, in words that a topic may make its own."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from engine.argument.proving import MAX_STEPS, Inference
from engine.argument.sentences import argue
from engine.argument.steps import Among, Claim, Setting, Step
from engine.logic.clauses import as_literal
from engine.logic.formula import FALSE, Formula, Not
from tutor.draw.text import Span, Target, Text, fill, listing
from tutor.families.logic.writing import brief, truth_text
from tutor.study.arguments import argued, as_grounds, leap, own_words, refuting, sentence, supposing
from tutor.study.reasons import Answer, Told

CITED = 60  # cells of a sentence inside a step


class Speaker:
    """Puts an argument's steps into words. A premise is a step that comes with its words."""

    noun = "sentence"

    def answer(
        self, premises: Sequence[Step], goal: Formula, known: Setting, lead: Text, **more: Any
    ) -> Answer:
        """The premises entail the goal, with none to spare."""
        last, listed = self.last(premises, goal), partial(as_grounds, premises)
        return argued(last, known, self.tell, lead, premises=listed, **more)

    def last(self, premises: Sequence[Step], goal: Formula) -> Step:
        claim = None if goal is FALSE else goal
        told = leap(self.stated(claim), len(premises), self.noun, claim is None)
        found = argue(premises, goal) if len(premises) <= MAX_STEPS else None
        return found or Step(claim, premises, told)

    def literal(self, symbol: str, holds: bool) -> Text:
        return [Span(symbol, "bold"), " is ", truth_text(holds)]

    def marks(self, symbol: str) -> list[Target]:
        return []

    def stated(self, claim: Claim) -> Text:
        if claim is None:
            return "a contradiction"
        if (literal := literal_of(claim)) is not None:
            return self.literal(*literal)
        inner = claim.operands[0] if isinstance(claim, Not) else claim
        return [brief(inner, CITED), " is ", truth_text(inner is claim)]

    def cited(self, premise: Step) -> Text:
        return self.tell(premise).statement

    def inferred(self, premise: Step, known: Sequence[tuple[str, bool]], claim: Claim) -> Text:
        """With no claim, the premise cannot hold."""
        facts = listing((self.literal(*pair) for pair in known), most=6)
        if premise.role == "supposed":
            cause = fill("we supposed that {}", self.stated(premise.claim))
        else:
            cause = fill("{} must hold", self.cited(premise))
        if claim is None:
            rest: Text = [", yet ", facts] if known else ", which is impossible"
            return fill("But {}{}: a contradiction.", cause, rest)
        beside: Text = [", and ", facts] if known else ""
        return sentence(fill("{}{}, so {}.", cause, beside, self.stated(claim)))

    def tell(self, step: Step) -> Told:
        how, result = step.how, step.claim
        if isinstance(how, Told) or callable(how):
            return own_words(step)
        literal, said = literal_of(result), self.stated(result)
        marks = self.marks(literal[0]) if literal else []
        if step.role == "supposed":
            return supposing(said)._replace(marks=marks)
        if step.closes:
            return refuting(self.stated(step.closes.claim), said)._replace(marks=marks)
        known = [(name, bool(left[0])) for name, left in how.left.items() if len(left) == 1]
        if isinstance(how, Inference):
            reason = self.inferred(how.premise.step, known, result)
            return Told(said, reason, marks)
        if any(ground.claim is None for ground in step.grounds):
            return Told(said, "The premises contradict each other, so anything follows.")
        if not known:
            return Told(said, fill("Whatever its symbols are, {}.", said))
        facts = listing((self.literal(*pair) for pair in known), most=6)
        return Told(said, fill("As {}, {}.", facts, said), marks)


def literal_of(claim: Claim) -> tuple[str, bool] | None:
    if isinstance(claim, Among):
        return claim.variable, claim.admits(1)
    literal = None if claim is None else as_literal(claim)
    return (literal.symbol, literal.positive) if literal else None
