"""Whether the sentences are Horn, and why not."""

from __future__ import annotations

from typing import NamedTuple

from engine.logic.horn.program import NotHorn, horn_rules
from engine.logic.knowledge import KnowledgeBase
from tutor.draw.text import Text, fill, listing, shorten
from tutor.families.logic.writing import clause_text, sentence_label

MAX_SIZE = 20_000  # symbols and connectives in the sentences that are tested


class HornVerdict(NamedTuple):
    """Whether the sentences are Horn, and the words that say so.

    `horn` is None where the sentences are too large to tell.
    """

    horn: bool | None
    text: Text


def horn_verdict(knowledge: KnowledgeBase) -> HornVerdict:
    too_large = HornVerdict(None, "The sentences are too large to test for Horn form.")
    if sum(formula.size for formula in knowledge.formulas) > MAX_SIZE:
        return too_large
    try:
        horn_rules(knowledge)
    except NotHorn as fault:
        if fault.clause is None:
            return too_large
        text = fill(
            "{} is not Horn: it needs the clause {}, in which {} are positive. "
            "A Horn clause has at most one positive literal.",
            sentence_label(knowledge, fault.sentence),
            shorten(clause_text(fault.clause), 40),
            listing([literal.symbol for literal in fault.clause if literal.positive], most=4),
        )
        return HornVerdict(False, text)
    return HornVerdict(
        True,
        "Each sentence is Horn: it can be written as clauses with at most one positive literal.",
    )
