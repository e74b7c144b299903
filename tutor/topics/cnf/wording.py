"""The stages and the rewrites of a conversion, in words."""

from __future__ import annotations

from engine.logic.formula import And, Formula, Not, Or
from engine.logic.rewriting.shapes import CNF, DNF, NNF
from tutor.draw.text import Line, Text, fill, shorten, styled
from tutor.families.logic.laws import law_for
from tutor.families.logic.writing import formula_text

STAGES = {
    "biconditionals": ("remove ⇔", "No ⇔ or ⊕ is left."),
    "implications": ("remove ⇒", "No implication is left: only ¬, ∧ and ∨."),
    "negations": ("move ¬ in", "Every ¬ now stands before a symbol: this is negation normal form."),
    "distribution": ("distribute", "Nothing is left to distribute."),
    "simplification": ("simplify", ""),
}
GOALS = {
    CNF: "a conjunction of clauses, each a disjunction of literals",
    DNF: "a disjunction of terms, each a conjunction of literals",
    NNF: "only ∧ and ∨ over literals",
}


def bindings(name: str, part: Formula) -> list[tuple[str, Formula]]:
    """What the law's letters stand for, where the part has just the law's shape."""
    values: tuple[Formula, ...] = part.operands
    if name in ("or-over-and", "and-over-or"):
        over = And if isinstance(part, Or) else Or
        at = next(n for n, operand in enumerate(values) if isinstance(operand, over))
        rest = (*values[:at], *values[at + 1 :])
        values = (part.rebuilt(rest) if rest[1:] else rest[0], *values[at].operands)
        return list(zip("αβγ", values, strict=True)) if len(values) == 3 else []
    if name in ("constant", "complement", "idempotence", "absorption"):
        return []
    values = part.operand.operands if isinstance(part, Not) else values
    return list(zip("αβ", values, strict=False)) if len(values) <= 2 else []


def pseudocode(form: str) -> dict[str, str]:
    lines = {
        "biconditionals": "1 replace each ⇔ by two ⇒",
        "implications": "2 replace each α ⇒ β by ¬α ∨ β",
        "negations": "3 move each ¬ inwards",
        "distribution": "4 distribute " + ("∨ over ∧" if form == CNF else "∧ over ∨"),
        "simplification": "simplify where possible",
        "done": f"the line is in {form}",
    }
    return {k: text for k, text in lines.items() if form != NNF or k != "distribution"}


def part(formula: Formula, length: int = 46, style: str = "bold") -> Line:
    """A formula, cut to a length that fits in a sentence."""
    return styled(shorten(formula_text(formula), length), style)


def rewritten(name: str, before: Formula, after: Formula) -> Text:
    """The sentence for one use of a law."""
    found = law_for(name, before)
    room = max(24, 100 - min(50, len(str(before)) if before.size < 50 else 50))
    return fill(
        "By {}, {} becomes {}. {}",
        found.title,
        part(before, 50),
        part(after, min(room, 64)),
        found.reason,
    )
