"""The laws of equivalence, in words."""

from __future__ import annotations

from typing import NamedTuple

from engine.logic.formula import TRUE, And, Constant, Formula, Not, Or


class Law(NamedTuple):
    """A law of equivalence as it is shown: its name, its two sides and why it holds."""

    title: str
    tag: str  # beside a line of the working
    left: str
    right: str
    reason: str


_LAWS = {
    "biconditional": Law(
        "biconditional elimination", "remove ⇔", "α ⇔ β", "(α ⇒ β) ∧ (β ⇒ α)",
        "Each side implies the other.",
    ),
    "biconditional-cases": Law(
        "a biconditional by cases", "⇔ by cases", "α ⇔ β", "(α ∧ β) ∨ (¬α ∧ ¬β)",
        "Both sides are true, or both are false.",
    ),
    "exclusive-or": Law(
        "exclusive-or elimination", "remove ⊕", "α ⊕ β", "(α ∨ β) ∧ (¬α ∨ ¬β)",
        "One side is true, and one is false.",
    ),
    "nand": Law("nand elimination", "remove ↑", "α ↑ β", "¬(α ∧ β)", "Nand says: not both."),
    "nor": Law("nor elimination", "remove ↓", "α ↓ β", "¬(α ∨ β)", "Nor says: neither."),
    "implication": Law(
        "implication elimination", "remove ⇒", "α ⇒ β", "¬α ∨ β",
        "Either the premise is false or the conclusion is true.",
    ),
    "contraposition": Law(
        "contraposition", "contrapose", "α ⇒ β", "¬β ⇒ ¬α",
        "If the conclusion is false, the premise must be too.",
    ),
    "negated-implication": Law(
        "negating an implication", "negate ⇒", "¬(α ⇒ β)", "α ∧ ¬β",
        "It fails only when the premise is true and the conclusion false.",
    ),
    "double-negation": Law(
        "double-negation elimination", "drop ¬¬", "¬¬α", "α", "Two negations cancel."
    ),
    "de-morgan": Law(
        "De Morgan's law", "De Morgan", "¬(α ∧ β)", "¬α ∨ ¬β",
        "If they are not all true, at least one is false.",
    ),
    "or-over-and": Law(
        "distributing ∨ over ∧", "distribute", "α ∨ (β ∧ γ)", "(α ∨ β) ∧ (α ∨ γ)",
        "Each part of the ∧ gets its own copy of the rest.",
    ),
    "and-over-or": Law(
        "distributing ∧ over ∨", "distribute", "α ∧ (β ∨ γ)", "(α ∧ β) ∨ (α ∧ γ)",
        "Each part of the ∨ gets its own copy of the rest.",
    ),
    "constant": Law("simplifying a constant", "constant", "", "", ""),
    "complement": Law(
        "the complement law", "complement", "α ∧ ¬α", "False",
        "A sentence and its negation are never both true.",
    ),
    "idempotence": Law("idempotence", "repeat", "α ∧ α", "α", "Saying it twice adds nothing."),
    "absorption": Law(
        "absorption", "absorb", "α ∧ (α ∨ β)", "α",
        "The shorter clause subsumes the longer: it makes it true anyway.",
    ),
}  # fmt: skip
_SWAP = str.maketrans("∧∨", "∨∧")
_FOR_OR = {
    "de-morgan": "If none of them is true, each one is false.",
    "complement": "One of a sentence and its negation is always true.",
    "idempotence": _LAWS["idempotence"].reason,
    "absorption": (
        "Whenever the longer part is true the shorter is too, so the longer adds nothing."
    ),
}


def law_for(name: str, part: Formula) -> Law:
    """The version of the law that fits the part."""
    found = _LAWS[name]
    if name == "constant":
        left, right, reason = _constant(part)
        return found._replace(left=left, right=right, reason=reason)
    if name in _FOR_OR and isinstance(part.operand if isinstance(part, Not) else part, Or):
        right = found.right.translate(_SWAP).replace("False", "True")
        return found._replace(left=found.left.translate(_SWAP), right=right, reason=_FOR_OR[name])
    return found


def _constant(part: Formula) -> tuple[str, str, str]:
    if isinstance(part, Not):
        return str(part), str(part.operand is not TRUE), "Negating one constant gives the other."
    sign, deciding = ("∧", False) if isinstance(part, And) else ("∨", True)
    if Constant(deciding) in part.operands:
        return f"α {sign} {deciding}", str(deciding), f"One {deciding} decides the whole {sign}."
    return f"α {sign} {not deciding}", "α", f"{not deciding} makes no difference to an {sign}."
