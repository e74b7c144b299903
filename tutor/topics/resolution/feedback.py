"""What to tell a student whose resolvent is wrong."""

from __future__ import annotations

from collections.abc import Sequence

from engine.logic.clauses import Clause, clause_formula
from engine.logic.entailment import countermodel
from engine.logic.resolution.judge import Slip
from engine.logic.resolution.proof import ProofLine
from tutor.draw.text import Text, listing
from tutor.families.logic.writing import assignment_text
from tutor.topics.resolution import wording

FAMILIES = {
    "two-pairs": "two-pairs",
    "same-sign": "no-pair",
    "no-pair": "no-pair",
    "kept-pivot": "resolvent",
    "lost-literal": "resolvent",
    "flipped-sign": "resolvent",
    "extra-literal": "resolvent",
}


def explain(slip: Slip, wrote: Clause) -> Text:
    both = f"{slip.left.id} and {slip.right.id}"
    literals = listing(map(str, slip.literals), most=3)
    pair = wording.pair(slip.pivot) if slip.pivot else ""
    texts: dict[str, Text] = {
        "two-pairs": [
            f"You cancelled {'two' if len(slip.literals) == 2 else 'several'} pairs at once, on ",
            listing((literal.symbol for literal in slip.literals), most=3),
            f". A step cancels one; the rest stay, so {both} give only a tautology.",
        ],
        "same-sign": [
            f"Clauses {both} both hold ",
            literals,
            " with the same sign. Only a literal and its negation cancel.",
        ],
        "no-pair": f"Clauses {both} have no complementary pair, so they do not resolve.",
        "kept-pivot": [
            f"In resolving {both} the whole pair goes, but you kept ",
            literals,
            ". That is true but weaker, and it is not the resolvent.",
        ],
        "lost-literal": [
            f"Resolving {both} cancels only {pair}. You lost ",
            literals,
            ": every other literal stays.",
        ],
        "flipped-sign": [
            f"In resolving {both} you changed the sign of ",
            literals,
            ". The literals that stay are copied as they are.",
        ],
        "extra-literal": [
            "You added ",
            literals,
            f", which is in neither of {both}. A resolvent takes all its literals from "
            "its parents.",
        ],
    }
    return [texts[slip.name], counterexample([slip.left, slip.right], wrote)]


def counterexample(lines: Sequence[ProofLine], wrote: Clause) -> Text:
    """Nothing if the clause does follow from the lines."""
    model = countermodel([clause_formula(entry.clause) for entry in lines], clause_formula(wrote))
    if model is None:
        return ""
    which = "both are" if len(lines) == 2 else "every clause is"
    return [" With ", assignment_text(model), f", {which} true and yours is false."]
