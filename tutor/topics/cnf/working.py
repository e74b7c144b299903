"""The lines of a conversion so far, drawn and asked about. Watch and Try share it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache, partial
from itertools import product
from typing import NamedTuple

from engine.logic.clauses import as_clause
from engine.logic.formula import SIGNS, Formula, Path, evaluate, symbols
from engine.logic.knowledge import KnowledgeBase
from engine.logic.rewriting.shapes import CNF, DNF, groups, places
from puzzles.logic.formulas import parse_formula
from tutor.draw.glyphs import TERMINAL
from tutor.draw.layout import Pane, Picture
from tutor.draw.table import table
from tutor.draw.text import (
    LazyLines,
    Line,
    Size,
    Span,
    Target,
    Text,
    fill,
    flow,
    line,
    pad,
    shorten,
    styled,
    width,
    wrap,
)
from tutor.draw.tree import Branch, draw_tree
from tutor.families.logic.laws import Law, law_for
from tutor.families.logic.writing import assignment_text, formula_text, sentence_label, truth_text
from tutor.study.reasons import Answer, Question
from tutor.topics.cnf import wording

TAG = 11  # columns for the name of the law
WHOLE = 24  # the latest lines are shown whole; older ones get a row each
MAX_GROUPS = 200
Lit = tuple[tuple[Path, str], ...]


class WorkingLine(NamedTuple):
    """A line of the working."""

    formula: Formula
    sentence: int | None  # which one it restates; None for all of them together
    previous: int | None = None  # the position of the line it was rewritten from
    law: str = ""  # none for a given line, or for one that took several steps
    path: Path = ()
    before: Formula | None = None
    after: Formula | None = None
    changed: tuple[Path, ...] = ()  # where `after` is in this line


def tag(entry: WorkingLine, knowledge: KnowledgeBase) -> str:
    """The note beside a line of the working: its law, or the sentence that it is."""
    if entry.law and entry.before is not None:
        return law_for(entry.law, entry.before).tag
    if entry.previous is not None:
        return "equivalent"
    alone = len(knowledge.sentences) == 1 and not knowledge.sentences[0].label
    return "given" if alone or entry.sentence is None else sentence_label(knowledge, entry.sentence)


def working_pane(
    entries: Sequence[WorkingLine],
    knowledge: KnowledgeBase,
    lit: Mapping[int, Lit],
    header: Text = "",
    note: str = "",
) -> Pane:
    """`lit` styles parts of the lines at those positions."""

    def draw(size: Size) -> Picture:
        digits = max(2, len(str(len(entries))))
        older = max(0, len(entries) - WHOLE)

        def rows(position: int) -> Sequence[Line]:
            entry = entries[position]
            lights = lit.get(position, ())
            layout = (
                digits,
                min(size.width, 64 + 3 * entries[0].formula.size),
                position < older,
                TERMINAL.ascii,
            )
            return _rows(entry, position, tag(entry, knowledge), lights, layout)

        top = [shorten(header, size.width)] if header else []
        recent = [row for position in range(older, len(entries)) for row in rows(position)]

        def row(number: int) -> Line:
            number -= len(top)
            return (
                top[0]
                if number < 0
                else rows(number)[0]
                if number < older
                else recent[number - older]
            )

        last = len(rows(len(entries) - 1)) if entries else 0
        count = len(top) + older + len(recent)
        changed = (n for n in range(count - last, count) if any("focus" in s.style for s in row(n)))
        return Picture(LazyLines(count, row), row=max(changed, default=count - 1), header=len(top))

    return Pane("Working", draw, note)


@lru_cache(maxsize=256)
def _rows(
    entry: WorkingLine, position: int, label: str, lit: Lit, layout: tuple[int, int, bool, bool]
) -> Sequence[Line]:
    digits, length, one_row, _ = layout
    room = length - digits - 3 - TAG - 1
    text = formula_text(entry.formula, dict(lit))
    pieces = [shorten(text, room)] if one_row else _broken(text, entry.formula, room)
    number = Span(f"{position + 1:>{digits}} {' ' if entry.previous is None else '≡'} ", "dim")
    target = "line", position
    first = line(
        styled(number, "", target), pad(pieces[0], room), " ", shorten(Span(label, "note"), TAG)
    )
    return [first, *(line(" " * (digits + 3), piece) for piece in pieces[1:])]


def _broken(text: Line, formula: Formula, room: int) -> list[Line]:
    """Between the outermost operands, where each of them fits a row."""
    if width(text) <= room:
        return [text]
    operands: list[Line] = [[]]
    depth = 0
    for span in text:
        depth += (span.text == "(") - (span.text == ")")
        if not depth and span.text.startswith(" "):
            operands.append([span._replace(text=span.text[1:])])
        else:
            operands[-1].append(span)
    if len(formula.operands) > 1 and max(map(width, operands)) <= room:
        return flow(operands, room, " ")
    return wrap(text, room, 2)


def law_pane(name: str, before: Formula) -> Pane:
    def draw(size: Size) -> list[Line]:
        law = law_for(name, before)
        schema = flow(
            [Span(law.left, "cause"), [Span("≡ ", "dim"), Span(law.right, "focus")]],
            size.width,
            " ",
        )
        letters = [
            shorten([Span(f"{letter} is ", "dim"), formula_text(value)], size.width)
            for letter, value in wording.bindings(name, before)
        ]
        title = line(Span(law.title[0].upper() + law.title[1:], "bold"))
        gap: list[Line] = [[]] if 2 + len(schema) + len(letters) <= size.height else []
        return [title, *schema, *gap, *(letters or wrap(Span(law.reason, "dim"), size.width))]

    return Pane("Law", draw)


def laws_pane(form: str) -> Pane:
    """The laws that a conversion needs, to look up."""
    rows = [
        ("α ⇔ β", "(α ⇒ β) ∧ (β ⇒ α)"),
        ("α ⇒ β", "¬α ∨ β"),
        ("¬¬α", "α"),
        ("¬(α ∧ β)", "¬α ∨ ¬β"),
        ("¬(α ∨ β)", "¬α ∧ ¬β"),
        *([("α ∨ (β ∧ γ)", "(α ∨ β) ∧ (α ∨ γ)")] if form == CNF else []),
        *([("α ∧ (β ∨ γ)", "(α ∧ β) ∨ (α ∧ γ)")] if form == DNF else []),
    ]
    return Pane("Laws", lambda size: table([(a, Span("≡", "dim"), b) for a, b in rows], gap=1))


def result_pane(formulas: Sequence[Formula], form: str) -> Pane:
    found = [group for formula in formulas for group in groups(formula, form)]

    def draw(size: Size) -> Sequence[Line]:
        if not found:
            return [line(Span(f"None: it is always {'false' if form == DNF else 'true'}.", "dim"))]
        return [
            row
            for n, group in enumerate(found[:MAX_GROUPS], 1)
            for row in wrap(
                styled([Span(f"{n:>2} ", "dim"), formula_text(group)], "", ("group", group)),
                size.width,
                5,
            )
        ]

    note = f"the first {MAX_GROUPS}" if len(found) > MAX_GROUPS else ""
    return Pane({CNF: "Clauses", DNF: "Terms"}.get(form, "Conjuncts"), draw, note)


def parse_tree(formula: Formula, lit: Lit = ()) -> Branch:
    """Literals are leaves."""
    below: dict[Path, list[Branch]] = {}
    for path, part in reversed(list(places(formula))):
        style = next((style for top, style in lit if path[: len(top)] == top), "")
        children = below.pop(path, [])[::-1]
        if part.depth <= 1 and len(part.operands) <= 1:
            branch = Branch(Span(str(part), style))
        else:
            current = any(path == top for top, _ in lit[:1])
            branch = Branch(Span(SIGNS[type(part)], style or "accent"), children, current)
        below.setdefault(path[:-1], []).append(branch)
    return branch


def tree_pane(formula: Formula, lit: Lit = ()) -> Pane:
    return Pane("Tree", lambda size: draw_tree(parse_tree(formula, lit), size))


def questions(
    entries: Sequence[WorkingLine], knowledge: KnowledgeBase, form: str, target: Target
) -> list[Question]:
    match target:
        case ("group", Formula() as group):
            text: Text = fill("What does {} say?", wording.part(group))
            return [Question(text, partial(_why_group, entries, knowledge, form, group))]
        case ("line", int(position)) if position < len(entries):
            return [Question(f"Why line {position + 1}?", partial(why_line, entries, position))]
        case None if entries:
            return questions(entries, knowledge, form, ("line", len(entries) - 1))
    return []


def why_line(entries: Sequence[WorkingLine], position: int) -> Answer:
    entry = entries[position]
    if entry.previous is None:
        return Answer("It is given.", marks=[("line", position)])
    earlier = entries[entry.previous]
    label: Text = [f"Line {entry.previous + 1}: ", wording.part(earlier.formula, 120, "")]
    grounds = [Question(label, partial(why_line, entries, entry.previous))]
    marks = [("line", entry.previous)]
    if entry.before is None or entry.after is None:
        return Answer("It is true in just the same models as the line before.", grounds, marks)
    law = law_for(entry.law, entry.before)
    text: Text = [
        wording.rewritten(entry.law, entry.before, entry.after),
        " The law's two sides agree in every row of the table.",
    ]
    return Answer(text, grounds, marks, Pane("Truth table", lambda size: _truth_table(law)))


def _truth_table(law: Law) -> list[Line]:
    sides = [parse_formula(law.left), parse_formula(law.right)]
    letters = symbols(*sides)
    models = [
        dict(zip(letters, v, strict=True)) for v in product((False, True), repeat=len(letters))
    ]
    rows: list[list[Text]] = [
        [
            *(Span("T" if value else "F", "dim") for value in model.values()),
            *(truth_text(evaluate(side, model)) for side in sides),
        ]
        for model in models
    ]
    return table(rows, [*letters, law.left, law.right], "^" * (len(letters) + 2))


def _why_group(
    entries: Sequence[WorkingLine], knowledge: KnowledgeBase, form: str, group: Formula
) -> Answer:
    position = max(n for n, e in enumerate(entries) if group in groups(e.formula, form))
    grounds = [Question(f"Line {position + 1}", partial(why_line, entries, position))]
    text: Text = "It must be true for the sentence to be true."
    if form == DNF:
        text = "It is one way to make the sentence true, whatever the other symbols are."
    elif clause := as_clause(group):
        model = {literal.symbol: not literal.positive for literal in clause}
        text = fill(
            "It rules out {}. The sentence is false then, whatever the other symbols are.",
            assignment_text(model, 40),
        )
    return Answer(text, grounds, [("line", position)])
