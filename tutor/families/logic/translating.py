"""What to say of each construction of English, and of each slip in translating it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from engine.logic.formula import Model, evaluate
from engine.logic.translation import Comparison, Phrase, Rendering
from puzzles.text.source import Row
from puzzles.work.submissions import Vocabulary
from tutor.draw.text import Line, Span, Text, fill, line
from tutor.families.logic.writing import formula_text
from tutor.study.reasons import Answer, Link, Question

LINK_KEYS = (("b", "table"), ("s", "resolution"))
RULES = {
    "not": "'Not A', or 'it is not the case that A', is ¬A.",
    "and": "'A and B' is A ∧ B: both are claimed.",
    "but": "'A but B' is A ∧ B. The contrast adds nothing to when it is true.",
    "or": "'A or B' is A ∨ B, which allows both.",
    "not-both": "'A or B, but not both' is (A ∨ B) ∧ ¬(A ∧ B): exactly one.",
    "neither": "'Neither A nor B' is ¬A ∧ ¬B: each is denied.",
    "if-then": "'If A then B' is A ⇒ B. It is false only when A holds and B does not.",
    "if": "'A if B' is B ⇒ A: the condition is the premise, wherever it stands.",
    "only-if": "'A only if B' is A ⇒ B: A cannot hold without B.",
    "iff": "'A if and only if B' is A ⇔ B: both or neither.",
    "unless": "'A unless B' is ¬B ⇒ A: without B, A holds. With B it promises nothing.",
    "unless-first": "'Unless B, A' is ¬B ⇒ A: without B, A holds. With B it promises nothing.",
    "only-if-first": "'Only if B, A' is A ⇒ B: A cannot hold without B.",
    "sufficient": "'A is sufficient for B' is A ⇒ B: A is enough to bring B.",
    "necessary": "'A is necessary for B' is B ⇒ A: there is no B without A.",
    "needs": "'For A it is necessary that B' is A ⇒ B: there is no A without B.",
    "suffices": "'For A it is sufficient that B' is B ⇒ A: B is enough to bring A.",
    "both-conditions": "'A is necessary and sufficient for B' is A ⇔ B: both or neither.",
    "because": "'A because B' claims both, A ∧ B. That one is the reason is lost in logic.",
    "both-words": "Two words that describe one thing claim both: 'a tall spy' is tall ∧ a spy.",
    "says": "'A says S' is A ⇔ S: S is true if A is a knight, and false if A is a knave.",
    "given": "The formula was given with the sentence.",
    "": "A simple statement is its symbol in the key, with ¬ if it is denied.",
}
SLIP_NAMES = {
    "lost-negation": "A negation is lost.",
    "or-for-and": "That has ∨ where both are claimed.",
    "and-for-or": "That has ∧ where one is enough.",
    "but-negates": "'But' does not negate.",
    "exclusive-for-inclusive": "That is exclusive or.",
    "inclusive-for-exclusive": "That allows both: this or is exclusive.",
    "not-both-for-neither": "That says only 'not both'.",
    "converse": "That is the converse.",
    "if-comes-second": "That is the converse.",
    "both-ways": "That claims the converse too.",
    "and-for-if": "That claims the condition itself.",
    "if-for-only-if": "That reads 'only if' as 'if'.",
    "iff-for-only-if": "That reads 'only if' as 'if and only if'.",
    "one-way": "That is only one direction.",
    "unless-reversed": "That is the converse of 'unless'.",
    "unless-both-ways": "That makes 'unless' go both ways.",
    "if-for-unless": "That reads 'unless' as 'if'.",
    "necessary-for-sufficient": "That swaps necessary and sufficient.",
    "speaker-left-out": "That is only the claim, as if it had to be true.",
    "knave-left-out": "That leaves out that a knave's claim is false.",
    "speaker-trusted": "That takes the speaker for a knight.",
    "knight-for-knave": "That is just the opposite: knight and knave are swapped somewhere.",
    "not-equivalent": "That means something else.",
}


def linked(key: str, sentences: str) -> Link | None:
    """The same sentences in another topic."""
    kind = {"b": "truth", "s": "resolution"}.get(key)
    return Link(f"open them in {kind}", kind, sentences) if kind else None


def verdict(
    finding: Comparison,
    worded: Callable[[Model], Text],
    truths: tuple[str, str] = ("the English is false", "the English is true"),
) -> Text:
    """What is said of a student's translation, with a situation that shows any difference."""
    answer, meant = formula_text(finding.answer), formula_text(finding.meant)
    if finding.situation is None:
        if finding.answer is finding.meant:
            return fill("{} says just that.", answer)
        return fill("{} says just that. It is equivalent to {}.", answer, meant)
    if finding.ruling is Rendering.BRACKETS:
        slip = fill("Check the brackets: yours reads as {}.", answer)
    else:
        rule = RULES[finding.construction] if finding.construction not in ("", "not") else ""
        slip = f"{SLIP_NAMES[finding.ruling.value.slip]} {rule}".strip()
    holds = evaluate(finding.meant, finding.situation)
    yours = "false" if holds else "true"
    return fill(
        "{} When {}, {} but yours is {}.", slip, worded(finding.situation), truths[holds], yours
    )


def marked(text: str, phrase: Phrase | None) -> Line:
    """The clause's own words in focus, and its parts as causes."""
    if phrase is None:
        return line(text)
    spans, position = [Span(text[: phrase.start])], phrase.start
    for part in phrase.parts:
        start, end = max(part.start, position), max(part.end, position)  # parts may share words
        spans += [Span(text[position:start], "focus"), Span(text[start:end], "cause")]
        position = end
    return line(
        spans, Span(text[position : phrase.end], "focus"), text[max(phrase.end, position) :]
    )


def meaning(text: str, phrase: Phrase) -> Answer:
    """Why a phrase has its formula, with its parts as the grounds."""
    grounds = [
        Question(
            [f"'{text[part.start : part.end]}' is ", formula_text(part.formula)],
            partial(meaning, text, part),
        )
        for part in phrase.parts
    ]
    return Answer(
        fill("{} So this is {}.", RULES[phrase.construction], formula_text(phrase.formula)), grounds
    )


def answered_place(label: str, sentences: int, done: int) -> int:
    """Which sentence an answer is for: the one that its label numbers, or else the next."""
    return int(label) - 1 if label.isdecimal() and 0 < int(label) <= sentences else done


def in_numbered_order(rows: Sequence[Row]) -> Sequence[Row]:
    """Answers may come in any order, if each of them has a number."""
    labels = [[*Vocabulary().unlabelled(row.text)][-1].moves[0].label for row in rows]
    if not all(map(str.isdecimal, labels)):
        return rows
    return [row for _, row in sorted(zip(map(int, labels), rows, strict=True))]
