"""Resolution proofs, drawn: as a tree where that fits, else as ladders."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from engine.logic.clauses import Literal
from engine.logic.knowledge import KnowledgeBase
from engine.logic.resolution.proof import QUERY, Proof, ProofLine, steps_in
from tutor.draw.layout import Pane, Picture
from tutor.draw.table import side_by_side
from tutor.draw.text import LazyLines, Line, Size, Span, Text, counted, line, styled, width
from tutor.draw.tree import Branch, top_down
from tutor.families.logic.writing import clause_text, sentence_label

MAX_TREE = 60  # lines


class _Row(NamedTuple):
    """Of a ladder. Line 0 is the gap between two ladders."""

    number: int
    cancelled: Literal | None = None
    rung: bool = False  # joins from the side


def source_label(entry: ProofLine, knowledge: KnowledgeBase) -> str:
    """Such as "R2", "¬query" or "3, 5"."""
    if entry.origin is None:
        return ", ".join(map(str, sorted(entry.parents)))
    return "¬query" if entry.origin == QUERY else sentence_label(knowledge, entry.origin)


def numbered(entry: ProofLine, lit: Mapping[Literal, str] | None = None) -> Line:
    """A clause after its number, for use in a sentence."""
    return line(Span(f"({entry.id}) ", "dim"), styled(clause_text(entry.clause, lit), "bold"))


def proof_pane(proof: Proof, knowledge: KnowledgeBase, title: str = "Proof") -> Pane:
    """Each line can be pointed at, as ("clause", its number)."""

    def draw(size: Size) -> Picture:
        return draw_proof(proof, knowledge, size)

    return Pane(title, draw, f"{counted(steps_in(proof), 'step')} · underlined: cancels")


def draw_proof(proof: Proof, knowledge: KnowledgeBase, size: Size) -> Picture:
    drawing = _Drawing(proof, knowledge)
    if len(proof) <= MAX_TREE and (tree := top_down(drawing.tree(), size, upside_down=True)):
        return tree
    ladders = drawing.ladders()
    if len(proof) <= MAX_TREE and len(ladders) > size.height >= 5:
        columns = side_by_side(*(list(map(drawing.row, c)) for c in _columns(ladders, size.height)))
        if max(map(width, columns)) <= size.width:
            return Picture(columns, centred=True)
    rows = LazyLines(len(ladders), lambda n: drawing.row(ladders[n]))
    return Picture(rows, row=len(rows), centred=len(rows) <= size.height)


def _columns(rows: list[_Row], height: int) -> list[list[_Row]]:
    """A ladder that is cut carries on in the next column, from the clause it had reached."""
    columns = []
    while len(rows) > height:
        ends = [n for n in range(1, height) if rows[n - 1].rung]
        cut = max(ends, key=lambda n: (not rows[n + 1].rung and 2 * n >= height, n))
        columns.append(rows[: cut + 1])
        rows = rows[cut:] if rows[cut + 1].rung else rows[cut + 2 :]
    return [*columns, rows]


class _Drawing:
    def __init__(self, proof: Proof, knowledge: KnowledgeBase) -> None:
        self.proof, self.knowledge = proof, knowledge
        self.lines = {entry.id: entry for entry in proof}
        self.digits = len(str(proof[-1].id))
        self.uses = Counter(parent for entry in proof for parent in entry.parents)

    def label(self, number: int, cancelled: Literal | None, digits: int = 0) -> Line:
        entry = self.lines[number]
        lit = {} if cancelled is None else {cancelled: "underline"}
        look = "bold good" if entry is self.proof[-1] else "" if entry.parents else "note"
        clause = styled(clause_text(entry.clause, lit), look)
        return styled([Span(f"{number:>{digits}} ", "dim"), clause], "", ("clause", number))

    def tree(self) -> Branch:
        """A derived line that is used again is not derived again."""
        owner: dict[int, int] = {}
        for entry in self.proof:
            for parent in entry.parents:
                owner.setdefault(parent, entry.id)
        below: dict[int, list[Branch]] = {}
        for entry in self.proof:
            below[entry.id] = [
                Branch(self.label(n, pivot), below[n] if owner[n] == entry.id else ())
                for n, pivot in _pivots(entry)
            ]
        return Branch(self.label(self.proof[-1].id, None), below[self.proof[-1].id])

    def ladders(self) -> list[_Row]:
        """Each step carries on from a parent that nothing else uses, if it has one."""
        runs: dict[int, list[_Row]] = {}
        for entry in self.proof:
            if not entry.parents:
                continue
            main = max(
                entry.parents,
                key=lambda n: (
                    len(runs.get(n, ())) if self.uses[n] == 1 else 0,
                    self.lines[n].origin == QUERY,
                ),
            )
            carried = main in runs and self.uses[main] == 1
            run = runs[entry.id] = runs.pop(main) if carried else [_Row(main)]
            first, second = sorted(_pivots(entry), key=lambda pair: pair[0] != main)
            run[-1:] = [_Row(*first), _Row(*second, rung=True), _Row(entry.id)]
        rows = [row for run in runs.values() for row in [*run, _Row(0)]]
        return rows[:-1] or [_Row(self.proof[-1].id)]

    def row(self, row: _Row) -> Line:
        if not row.number:
            return []
        joint = Span(" " * self.digits + " ├── " if row.rung else "", "border")
        label = self.label(row.number, row.cancelled, 0 if row.rung else self.digits)
        return line(joint, label, self._from(row.number))

    def _from(self, number: int) -> Text:
        entry = self.lines[number]
        return "" if entry.parents else Span(f"  {source_label(entry, self.knowledge)}", "dim")


def _pivots(entry: ProofLine) -> list[tuple[int, Literal]]:
    """Each parent, with the literal that it loses."""
    pivot = entry.pivot
    return [] if pivot is None else list(zip(entry.parents, (pivot, -pivot), strict=True))
