"""Try: write the sentences that a story calls for."""

from __future__ import annotations

import re
from collections.abc import Sequence

from engine.limits import Refused, check_limits
from engine.logic.clauses import Literal
from engine.logic.entailment import Reasoner
from engine.logic.formula import Formula, Not, conjoin
from engine.logic.knowledge import KnowledgeBase
from puzzles.logic.sentences import read_sentences
from puzzles.text.source import Source
from tutor.draw.layout import Pane, Picture
from tutor.draw.table import table
from tutor.draw.text import Line, Size, Span, Text, join, listing
from tutor.families.logic.writing import model_pane, truth_text
from tutor.study.modelling import Modelling, Values

MAX_LISTED = 20_000  # models tried one by one, against sentences with symbols of their own
_ON_A_SQUARE = re.compile(r"(\D+)(\d),(\d)")


class Axiomatising(Modelling[KnowledgeBase]):
    """Try: write a story's sentences.

    Symbols of the student's own may take whatever values suit.
    """

    def __init__(self, knowledge: KnowledgeBase, source: Source) -> None:
        super().__init__(source)
        self.knowledge, self.symbols = knowledge, list(knowledge.symbols)
        self.vocabulary = f"Symbols: {' '.join(sorted(self.symbols))}"
        self.example = " => ".join(self.symbols[:2])

    def parse(self, text: str) -> KnowledgeBase:
        return read_sentences(Source(text), None, asks=False) if text else KnowledgeBase((), None)

    def _model(self, *formulas: Formula) -> Values | None:
        reasoner = Reasoner()
        return reasoner.model(self.symbols) if reasoner.satisfiable(*formulas) else None

    def lost(self, model: KnowledgeBase) -> Values | None:
        if not self.own_names(model):
            return self._model(*self.knowledge.formulas, Not(conjoin(model.formulas)))
        ours, theirs = Reasoner(), Reasoner()
        for _ in range(MAX_LISTED):
            check_limits()
            if not ours.satisfiable(*self.knowledge.formulas):
                return None
            values = ours.model(self.symbols)
            row = conjoin(Literal(name, value).formula for name, value in values.items())
            if not theirs.satisfiable(*model.formulas, row):
                return values
            ours.tell(Not(row))
        cause = f"with symbols of your own, the limit is {MAX_LISTED:,} models to compare"
        raise Refused(cause, "Use only the symbols of the problem.")

    def gained(self, model: KnowledgeBase) -> list[Values | None]:
        return [self._model(*model.formulas, Not(one)) for one in self.knowledge.formulas]

    def reference(self) -> Sequence[str]:
        return list(map(str, self.knowledge.formulas))

    def own_names(self, model: KnowledgeBase) -> list[str]:
        return [name for name in model.symbols if name not in self.symbols]

    def _fluents(self) -> list[str]:
        """Those with a symbol for time 0 and one for time 1, if every symbol has a time."""
        timed = all(re.fullmatch(r"\D+[01]", name) for name in self.symbols)
        return [
            x[:-1] for x in self.symbols if timed and x[-1] == "1" and f"{x[:-1]}0" in self.symbols
        ]

    def say_values(self, values: Values) -> Text:
        true = [name for name, value in values.items() if value]
        if len(true) in (0, len(values)):
            return "every symbol true" if true else "every symbol false"
        return [listing(true, most=10), " true, and the rest false"]

    def picture(self, values: Values, title: str, room: Size) -> Pane:
        """A transition, a floor of squares, or failing those a list."""
        if fluents := self._fluents():
            stems = dict.fromkeys([*fluents, *(name[:-1] for name in values)])
            rows: list[list[Text]] = [
                [stem, *(truth_text(values[stem + t]) if stem + t in values else "" for t in "01")]
                for stem in stems
            ]
            return Pane(title, lambda size: table(rows, ["", "at time 0", "at time 1"]))
        if all(map(_ON_A_SQUARE.fullmatch, values)):
            return Pane(title, lambda size: Picture(_floor(values), centred=True), "· false")
        return model_pane(dict(values), title)


def _floor(values: Values) -> list[Line]:
    squares: dict[tuple[int, int], list[str]] = {}
    for name, value in values.items():
        if found := _ON_A_SQUARE.fullmatch(name):
            squares.setdefault((int(found[2]), int(found[3])), []).append(found[1] if value else "")
    xs, ys = (range(min(axis), max(axis) + 1) for axis in zip(*squares, strict=True))

    def cell(x: int, y: int) -> Text:
        held = "".join(squares.get((x, y), [" "])) or "·"
        return Span(held.center(3), "bold" if held != "·" else "dim")

    rows = [join("│", [Span(f"{y} ", "dim"), *(cell(x, y) for x in xs), ""]) for y in reversed(ys)]
    return [*rows, join(" ", ["  ", *(Span(f" {x} ", "dim") for x in xs), ""])]
