"""What a row of houses and a logic grid have in common: items, clues, ticks and crosses."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from engine.csp.problem import Assignment
from engine.csp.reasons import Explainer
from engine.limits import Refused
from engine.zebra.grid import Deduction, Mark, Marks
from engine.zebra.puzzle import Clue, Statement, Zebra
from engine.zebra.supposing import Deducer
from puzzles.work.claims import read_claim
from puzzles.zebra.sentences import ClueReader
from tutor.draw.layout import Layout, Pane, Picture
from tutor.draw.text import Size, Span, Target, Text, fill, shorten
from tutor.families.csp.model import Model

MAX_CITED = 110  # cells of a clue, so that the step still fits the message box


def cell_target(item: str, column: object) -> Target:
    return ("value", item, column)


class Lighting(NamedTuple):
    """What stands out on the grid."""

    lit: Mapping[Target, str] = {}
    supposed: Collection[Mark] = ()  # marks that stand only under a supposition


class PuzzleModel(Model):
    """The base of the models for a row of houses and for a logic grid.

    A kind of grid supplies its drawing, and the words for its marks and its rules.
    """

    noun = "item"
    constraint_noun = "clue"
    introduction: str  # how to read the grid
    instructions: str
    complete: str  # what a full grid shows
    counting = ""  # what a reading takes for granted
    pseudocode: Mapping[str, str]  # for the easy steps that need no clue

    def __init__(self, puzzle: Zebra, reader: ClueReader) -> None:
        super().__init__(puzzle.csp())
        self.puzzle, self.reader = puzzle, reader

    @property
    @abstractmethod
    def reasoner(self) -> Deducer[Any]: ...

    @abstractmethod
    def marked(self, marks: Sequence[Mark], firmly: bool = False) -> Text:
        """The marks as a clause. `firmly` says "cannot" for "does not"."""

    @abstractmethod
    def about(self, mark: Mark, why: bool) -> Text:
        """The question why a mark is so, or else whether it can be."""

    @abstractmethod
    def by_clue_alone(self, step: Deduction) -> Text:
        """The sentence that follows a clue which needs no marks."""

    @abstractmethod
    def by_rules(self, step: Deduction) -> Text: ...

    @abstractmethod
    def dead_end(self, step: Deduction) -> Text:
        """A contradiction of the rules, in a few words."""

    @abstractmethod
    def nudge(self, step: Deduction) -> tuple[Text, Text]:
        """Where to look, and what to ask oneself. For a clue, only the question is used."""

    @abstractmethod
    def as_marks(self, statement: Statement) -> list[Mark]:
        """The tick or the crosses that a statement comes to, if it is as simple as that."""

    @abstractmethod
    def as_statement(self, mark: Mark) -> Statement: ...

    @abstractmethod
    def find_column(self, item: str, text: str) -> Mark:
        """The tick for an item and a typed house, or another item."""

    @abstractmethod
    def tick_in(self, solution: Assignment, mark: Mark) -> Mark:
        """What the solution has in that mark's row of its block."""

    @abstractmethod
    def layout(
        self, grid: Any, lighting: Lighting, clues: Pane, room: Size, shared: Sequence[Pane] = ()
    ) -> Layout: ...

    @abstractmethod
    def draw_empty(self, size: Size) -> Picture: ...

    @abstractmethod
    def draw_answer(self, solution: Assignment, lit: Collection[str], size: Size) -> Picture:
        """The items in `lit` are starred too."""

    @property
    @abstractmethod
    def answer_width(self) -> int:
        """With every name in full."""

    @cached_property
    def explainer(self) -> Explainer:
        return self.reasoner.explainer

    @cached_property
    def worked(self) -> Marks:
        """Filled in only as far as Why has needed."""
        grid: Marks = self.reasoner.start()
        return grid

    def witness(self, solution: Assignment, statement: Statement) -> Text:
        """The facts of a solution that bear on a statement."""
        return self.facts((x, solution[x]) for x in dict.fromkeys(statement.items))

    def background(self) -> Collection[int]:
        return self.puzzle.rules

    def number(self, clue: int) -> str:
        """As the puzzle numbers it. Givens follow the last clue."""
        constraint = self.csp.constraints[clue]
        if isinstance(constraint, Clue):
            return str(constraint.number)
        last = max((one.number for one in self.puzzle.clues), default=0)
        return str(last + 1 + clue - self.puzzle.rules.stop)

    def reading(self, clue: int) -> str:
        constraint = self.csp.constraints[clue]
        return (
            self.reader.worded(constraint.statement)
            if isinstance(constraint, Clue)
            else constraint.label
        )

    def cited(self, clue: int) -> Text:
        """The clue's number and its own words, as a sentence."""
        written = shorten(Span(self.csp.constraints[clue].label.rstrip("."), "accent"), MAX_CITED)
        return fill("Clue {}: {}.", self.number(clue), written)

    def relation(self, constraint: int, variables: Sequence[str]) -> Text:
        if constraint in self.puzzle.rules:
            return [self.names(variables), f" cannot share a {self.value_noun}"]
        written = shorten(Span(self.csp.constraints[constraint].label.rstrip("."), "accent"), 60)
        return fill('clue {} says "{}"', self.number(constraint), written)

    def find_variable(self, text: str) -> str:
        """By any name that a clue could use."""
        if f"{text}." in self.csp.domains:  # its own stop was taken for the end of the line
            return f"{text}."
        try:
            return super().find_variable(text)
        except Refused:
            spotter = self.reader.spotter
            found = [t for t in spotter.find(text, loosely=True) if t.text != "the"]
            if len(found) == 1 and len(found[0].items) == 1:
                return found[0].items[0].key
            raise

    def read_statement(self, text: str) -> Statement:
        """Anything that could be a clue."""
        first, *others = self.reader.readings(text.strip().rstrip("?"), [])
        if others and any(not fork.custom for fork in first.answers):
            one, other = (self.reader.worded(r.statement) for r in (first, others[0]))
            raise Refused(f"this may mean that {one}, or that {other}", "Name the category.")
        return first.statement

    def read_marks(self, text: str) -> list[Mark]:
        """`Ada = 2`, `Ada != 1, 3` or the like in English. Empty for any other statement."""
        claim = read_claim(text, self.csp.domains)
        claim = claim or read_claim(re.sub(r" (?=\d+\.?$)", "=", text))  # as in "Ada 2"
        faults = []
        if claim and claim.values:
            for columns in ([claim.said], claim.said.split(", "), claim.values):
                try:
                    ticks = [
                        self.find_column(self.find_variable(claim.subject), x) for x in columns
                    ]
                except Refused as fault:
                    faults.append(fault)
                    continue
                if len(ticks) == 1 or not claim.holds:
                    return [tick if claim.holds else -tick for tick in ticks]
        if (
            faults
            and claim
            and claim.said.isdecimal()
            and "=" in text
            and claim.subject in self.csp.domains
        ):
            raise faults[0]
        try:
            return self.as_marks(self.read_statement(text))
        except Refused as fault:
            raise (faults[0] if faults and re.search("[=≠]", text) else fault) from None
