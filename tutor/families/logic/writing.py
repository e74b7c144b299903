"""Formulas, clauses and models as styled text."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from engine.logic.clauses import Literal
from engine.logic.formula import SIGNS, Formula, Model, Path, pieces
from engine.logic.knowledge import KnowledgeBase
from tutor.draw.layout import Pane
from tutor.draw.text import Line, Size, Span, Text, flow, join, line, listing, shorten, styled

MAX_PIECES = 2_000  # a longer formula is cut off
_CONNECTIVES = frozenset(SIGNS.values())


def formula_text(formula: Formula, lit: Mapping[Path, str] | None = None) -> Line:
    """`lit` styles whole parts, by their paths; the deepest one wins."""
    spans = []
    for number, (text, path) in enumerate(pieces(formula)):
        if number == MAX_PIECES:
            spans.append(Span(" …", "dim"))
            break
        inside = [part for part in lit or () if path[: len(part)] == part]
        plain = "accent" if text.strip() in _CONNECTIVES and text != "¬" else ""
        spans.append(Span(text, lit[max(inside, key=len)] if lit and inside else plain))
    return line(spans)


def brief(formula: Formula, length: int = 40) -> Line:
    """Cut short, to stand in a sentence."""
    return shorten(formula_text(formula), length)


def clause_text(clause: Iterable[Literal], lit: Mapping[Literal, str] | None = None) -> Line:
    literals = [Span(str(literal), (lit or {}).get(literal, "")) for literal in clause]
    return join(Span(" ∨ ", "accent"), literals) or line("□")


def truth_text(value: bool) -> Span:
    return Span("true", "good") if value else Span("false", "bad")


def model_text(model: Model, most: int = 10) -> Line:
    """Such as "A is true and B is false"."""
    return listing(([name, " is ", truth_text(value)] for name, value in model.items()), most=most)


def model_lines(model: Model, length: int) -> list[Line]:
    return flow(([Span(name, "bold"), "=", truth_text(v)] for name, v in model.items()), length)


def model_pane(model: Model, title: str = "A model") -> Pane:
    def draw(size: Size) -> list[Line]:
        return model_lines(model, size.width)

    return Pane(title, draw)


def sentence_label(knowledge: KnowledgeBase, position: int) -> str:
    return knowledge.sentences[position].label or f"S{position + 1}"


def sentence_text(knowledge: KnowledgeBase, position: int) -> Text:
    label = styled(f"{sentence_label(knowledge, position)}: ", "dim")
    return [label, formula_text(knowledge.sentences[position].formula)]


def assignment_text(model: Model, most: int = 8) -> Line:
    """Such as "A=true B=false": shorter than `model_text`. A large one names only the true."""
    if len(model) <= most:
        return join(" ", ([name, "=", truth_text(value)] for name, value in model.items()))
    true = [name for name, value in model.items() if value]
    if not true:
        return line("every symbol ", truth_text(False))
    return line("only ", listing(true, most=2 * most), " ", truth_text(True))


def literal_data(clause: Iterable[Literal]) -> list[str]:
    """As JSON has them: "A" and "~A"."""
    return [literal.symbol if literal.positive else f"~{literal.symbol}" for literal in clause]
