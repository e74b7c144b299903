"""The panes that Watch and Try share."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from engine.logic.clauses import Clause, Literal
from engine.logic.knowledge import KnowledgeBase
from engine.logic.resolution.proof import QUERY, ProofLine, premises, unfactored
from tutor.draw.layout import Layout, Pane, Picture, above, beside
from tutor.draw.text import LazyLines, Line, Size, Span, Text, line, pad, styled, width, wrap
from tutor.families.logic.proofs import source_label
from tutor.families.logic.writing import clause_text, formula_text, sentence_text

MAX_SENTENCES = 80  # shown at once; in a longer list, those round the current one
Lit = Mapping[Literal, str]
Look = Callable[[ProofLine], tuple[str, str, Lit]]  # a line's mark, its style and its lit literals


def listing(proof: Sequence[ProofLine], knowledge: KnowledgeBase) -> list[Line]:
    """A proof as numbered lines, none of them cut."""
    clauses = [clause_text(entry.clause) for entry in proof]
    digits, column = len(str(proof[-1].id)), min(48, max(map(width, clauses)))
    return [
        line(
            Span(f"{entry.id:>{digits}}  ", "dim"),
            shown,
            " " * (max(0, column - width(shown)) + 3),
            Span(source_label(entry, knowledge), "dim"),
            Span(f" on {entry.pivot.symbol}" if entry.pivot else "", "dim"),
        )
        for entry, shown in zip(proof, clauses, strict=True)
    ]


def ending(proof: Pane, others: Sequence[Layout], room: Size) -> Layout:
    """The proof gets the whole of a small screen."""
    return proof if room.height < 28 else above(proof, beside(*others, size=room.height // 3))


def clauses_width(lines: Sequence[ProofLine], knowledge: KnowledgeBase) -> int:
    """Room for the longest clause with its number, its source and the pane's border."""
    rows = (line(clause_text(entry.clause), source_label(entry, knowledge)) for entry in lines)
    return 10 + max(map(width, rows), default=0)


def clauses_pane(
    lines: Sequence[ProofLine], knowledge: KnowledgeBase, look: Look, current: int, note: str = ""
) -> Pane:
    def draw(size: Size) -> Picture:
        if not lines:
            return Picture(wrap(Span("The clauses will be listed here.", "dim"), size.width))
        digits = max(2, len(str(len(lines))))
        length = min(size.width, 64)

        def row(position: int) -> Text:
            entry = lines[position]
            mark, style, lit = look(entry)
            source = Span(f" {source_label(entry, knowledge)}", "dim" if entry.parents else "note")
            shown = styled(clause_text(entry.clause, lit), style)
            if style == "dim strike":
                shown = [span._replace(style=style) for span in shown]
            number = Span(f"{entry.id:>{digits}}", "key" if entry.id == current else "dim")
            spare = max(0, length - digits - 3 - width(source) - width(shown))
            body = styled(
                [number, Span(f" {mark or ' '} ", "warn"), shown], "", ("clause", entry.id)
            )
            return [body, " " * spare, source]

        return Picture(LazyLines(len(lines), row), row=max(0, current - 1))

    return Pane("Clauses", draw, note)


def sentences_pane(
    knowledge: KnowledgeBase, current: Sequence[int] = (), negated: bool = True
) -> Pane:
    def draw(size: Size) -> Picture:
        count = len(knowledge.sentences)
        centre = 0 if not current else count if current[0] == QUERY else current[0]
        first = max(0, min(centre - MAX_SENTENCES // 2, count - MAX_SENTENCES))
        items: list[tuple[int, Text]] = [
            (n, sentence_text(knowledge, n))
            for n in range(first, min(count, first + MAX_SENTENCES))
        ]
        if first + MAX_SENTENCES < count:
            items.append((count, Span(f"and {count - first - MAX_SENTENCES:,} more", "dim")))
        if knowledge.query is not None:
            items.append((count, [Span("query: ", "note"), formula_text(knowledge.query)]))
            if negated:
                denial = formula_text(premises((), knowledge.query)[0][1])
                items.append((QUERY, [Span("¬query: ", "note"), denial]))
        rows: list[Line] = []
        row = 0
        for origin, text in items:
            row = len(rows) if origin in current[:1] else row
            if origin in current:
                text = [span._replace(style="cause") for span in line(text)]
            rows += wrap(
                styled(text, "", ("sentence", origin) if origin < count else None), size.width, 4
            )
        return Picture(rows, row=row)

    return Pane("Sentences", draw)


def step_pane(
    parents: Sequence[ProofLine], pivot: Literal | None, made: Clause | None, tag: Text = ""
) -> Pane:
    """Two clauses above a rule and their resolvent below it; fewer while they are being chosen."""

    def bare(row: Line) -> Line:
        return [span for span in row if span.style != "dim"]

    def draw(size: Size) -> list[Line]:
        if not parents:
            return [row if size.width >= max(map(width, RULE)) else bare(row) for row in RULE]
        lit = {} if pivot is None else {pivot: "clash"}, {} if pivot is None else {-pivot: "clash"}
        digits = max(2, *(len(str(entry.id)) for entry in parents))
        margin, rows = digits + 2, []
        for entry, lights in zip(parents, lit, strict=False):
            label = Span(f"{entry.id:>{digits}}  ", "dim")
            rows += wrap([label, clause_text(entry.clause, lights)], size.width, margin)
        rows += [line(" " * margin, Span("?", "dim"))] * (2 - len(parents))
        below: list[Line] = []
        if made is not None and pivot is not None:
            kept = unfactored(parents[0].clause, parents[1].clause, pivot)
            if len(kept) > len(made):
                twice = {a: "underline" for a in made if kept.count(a) > 1}
                below += wrap([" " * margin, clause_text(kept, twice)], size.width, margin)
            result = [span._replace(style="focus") for span in clause_text(made)]
            below += wrap([" " * margin, result, "  ", tag], size.width, margin)
        note = "" if pivot is None else f" on {pivot.symbol}"
        length = min(max(map(width, rows + below)), size.width - len(note)) - margin
        rule = line(" " * margin, Span("─" * max(length, 3), "border"), Span(note, "dim"))
        return [*rows, pad(rule, size.width), *below]

    return Pane("Step", draw)


RULE = (
    line("  A ∨ ", Span("P", "clash"), Span("      one clause has P,", "dim")),
    line("  B ∨ ", Span("¬P", "clash"), Span("     the other has ¬P;", "dim")),
    line(Span("  ──────", "border")),
    line("  A ∨ B", Span("      the rest must hold", "dim")),
)
