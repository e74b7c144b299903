"""The rules and the fallacies, in words."""

from __future__ import annotations

from typing import NamedTuple

from engine.logic.deduction import rules
from engine.logic.deduction.draft import JOINED, Inferred
from engine.logic.formula import FALSE, Formula
from engine.logic.rewriting.laws import LAWS
from tutor.families.logic.laws import law_for
from tutor.families.logic.slips import slip_sentences
from tutor.study.phrasing import Sentences


class Rule(NamedTuple):
    """An inference rule or a fallacy as it is shown: its name, its schema and its reason."""

    title: str
    above: str  # the line of its schema
    below: str
    reason: str
    equivalence: bool = False


RULES = {
    "modus-ponens": Rule(
        "modus ponens",
        "α ⇒ β,  α",
        "β",
        "The implication's premise holds, so its conclusion does.",
    ),
    "and-elimination": Rule("and-elimination", "α ∧ β", "α", "If both hold, each does."),
    "and-introduction": Rule("and-introduction", "α,  β", "α ∧ β", "Each holds, so both do."),
    "or-introduction": Rule("or-introduction", "α", "α ∨ β", "One true part is enough."),
    "resolution": Rule(
        "resolution",
        "α ∨ β,  ¬β ∨ γ",
        "α ∨ γ",
        "One of the opposed parts is false, so something else must hold.",
    ),
    "modus-tollens": Rule(
        "modus tollens", "α ⇒ β,  ¬β", "¬α", "The conclusion fails, so the premise cannot hold."
    ),
    "syllogism": Rule("syllogism", "α ⇒ β,  β ⇒ γ", "α ⇒ γ", "Implications join end to end."),
    "reordering": Rule(
        "reordering", "α ∧ β", "β ∧ α", "Order and grouping make no difference.", True
    ),
    "clause-form": Rule(
        "clause form",
        "α",
        "a clause of its CNF",
        "It is one of the clauses that the sentence converts to.",
    ),
    "assumption": Rule(
        "assumption",
        "",
        "assume α",
        "It holds only inside the subproof that it opens.",
    ),
    "contradiction": Rule(
        "contradiction", "¬α … False", "α", "Its denial leads to False, so it holds."
    ),
    rules.IMPLIES_IN: Rule("⇒ introduction", "α … β", "α ⇒ β", "Assuming α gave β."),
    rules.NOT_IN: Rule("¬ introduction", "α … False", "¬α", "Assuming it led to False."),
    rules.NOT_OUT: Rule("¬ elimination", "¬α,  α", "False", "They cannot both hold."),
    rules.IFF_IN: Rule("⇔ introduction", "α … β,  β … α", "α ⇔ β", "Each side gives the other."),
    rules.IFF_OUT: Rule("⇔ elimination", "α ⇔ β,  α", "β", "One side holds, so the other does."),
    rules.CASES: Rule("∨ elimination", "α ∨ β, α … γ, β … γ", "γ", "It holds in every case."),
    rules.EXCLUDED_MIDDLE: Rule("excluded middle", "", "α ∨ ¬α", "One of the two must hold."),
    rules.EXPLOSION: Rule("explosion", "False", "α", "This case cannot arise, so anything holds."),
    rules.REITERATION: Rule("reiteration", "α", "α", "What holds outside a subproof holds in it."),
    rules.TRUTH: Rule("truth", "", "True", "It always holds."),
    JOINED: Rule("two steps", "", "", "One rule after another gives it."),
    "premise": Rule("premise", "", "", "It is given."),
    "leap": Rule(
        "several steps", "", "", "It is true wherever they are, though no one rule gives it."
    ),
}
_TAGS = {
    "biconditional": "⇔ elimination",
    "implication": "⇒ elimination",
    "exclusive-or": "⊕ elimination",
    "nand": "↑ elimination",
    "nor": "↓ elimination",
    "double-negation": "double negation",
    "de-morgan": "De Morgan",
    "or-over-and": "distribution",
    "and-over-or": "distribution",
    "biconditional-cases": "⇔ by cases",
    "negated-implication": "negated ⇒",
}
FALLACIES = {
    "affirming-the-consequent": "That is affirming the consequent: α ⇒ β and β say nothing of α.",
    "denying-the-antecedent": "That is denying the antecedent: α ⇒ β and ¬α say nothing of β.",
    "partial-antecedent": "Modus ponens needs the whole premise of the implication, not a part.",
    "shared-consequent": "Two implications with one conclusion do not link their premises.",
    "affirming-a-disjunct": "That is affirming a disjunct: in α ∨ β, both may be true.",
    "denying-a-conjunct": "That is denying a conjunct: in ¬(α ∧ β), both may be false.",
    "two-pairs": "Resolution cancels one pair of opposites at a time, never two.",
    "or-elimination": "And-elimination has no twin for ∨: α ∨ β does not say which part holds.",
    "negated-conjunction": "¬(α ∧ β) says that one part fails, but not which.",
    "missing-antecedent": "α ⇒ β gives β only once α is a line of the proof.",
    "assumed-antecedent": "α ⇒ β does not say that α is true.",
    "side-of-biconditional": "α ⇔ β does not say that either side is true: both may be false.",
}


def rule(name: str, part: Formula) -> Rule:
    """`part` picks the version: De Morgan for ∧ or for ∨; a resolution that gives False."""
    if name == "resolution" and part is FALSE:
        return Rule(name, "β,  ¬β", "False", "A sentence and its negation cannot both hold.")
    if name in LAWS:
        found = law_for(name, part)
        return Rule(found.title, found.left, found.right, found.reason, True)
    return RULES[name]


def tag(name: str) -> str:
    """The short name of a rule, to stand beside a line."""
    return RULES[name].title if name in RULES else _TAGS.get(name, name)


_CASE = (
    "?When {model:model}, {cited:holds} and yours fails.",
    "?When {model:model}, every line so far holds and yours fails.{uncited:if}",
)
SENTENCES: Sentences = {
    Inferred.STEP: "{proof:told}",
    Inferred.TWO_STEPS: "{proof:told}",
    Inferred.NO_PROOF: "",
    Inferred.HAVE_IT: "You have that line already.",
    Inferred.ENDED: "That subproof is ended: its lines can now be cited only as a whole.",
    Inferred.REMARK: "",
    Inferred.LEAP: "That does follow, but it takes several steps. A full proof shows each.",
    Inferred.NO_RULE_NAMED: "The line is right, but its reason names no rule. It is {proof:title}.",
    Inferred.GAVE_UP: "There is a proof: no model makes the premises true and the goal false.",
    Inferred.UNFOUNDED: "That is not a premise. To suppose it, open a subproof with 'assume'.",
    Inferred.DOES_NOT_FOLLOW: ("That does not follow.", *_CASE),
    Inferred.MISNAMED: "The line follows, but not by the rule you name. It is {proof:title}.",
    Inferred.WRONG_LINES: ("That follows, but not from the lines you cite.", *_CASE),
    Inferred.NO_SUCH_LINE: "There is no line {cited} above this one. Cite earlier lines only.",
    Inferred.WRONG_SUBPROOF: ("What you cite does not give that line.", "?{rule:schema}."),
    Inferred.CLOSED: "That uses {cited:sentences}, from a subproof that has ended. It held only "
    "under that subproof's assumption.",
    Inferred.NOT_A_SUBPROOF: "What you cite is not a subproof that can be used here. One runs from "
    "an assumption to a line at the same depth, and uses nothing from a subproof beside it.",
    **{Inferred[slip.upper().replace("-", "_")]: (s, *_CASE) for slip, s in FALLACIES.items()},
    **slip_sentences((), _CASE),
}
