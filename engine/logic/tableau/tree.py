"""A tableau as it stands. Lines are numbered from 1, and a branch is known by its last line."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from engine.logic.formula import TRUE, Formula, Not, Symbol
from engine.logic.knowledge import KnowledgeBase
from engine.logic.tableau.rules import ABSURDITIES, Branches, expansion, opposites


class TableauLine(NamedTuple):
    """A sentence in a tableau, with the line above it and the line that it came from."""

    formula: Formula
    parent: int  # 0 for the first
    source: int = 0  # the line that was expanded to give it; 0 for a root


def roots(knowledge: KnowledgeBase) -> list[Formula]:
    """The sentences that a tableau starts with: those given, and the negated query."""
    negated = [] if knowledge.query is None else [Not(knowledge.query)]
    return [*knowledge.formulas, *negated] or [TRUE]


def read_model(formulas: Iterable[Formula], names: Iterable[str]) -> dict[str, bool]:
    """From a complete open branch. A symbol that it leaves free is made false."""
    true = {formula.name for formula in formulas if isinstance(formula, Symbol)}
    return {name: name in true for name in names}


@dataclass
class Tableau:
    """The tree of lines so far, with the branches that are closed."""

    lines: dict[int, TableauLine] = field(default_factory=dict)
    children: dict[int, tuple[int, ...]] = field(default_factory=dict)
    closed: dict[int, tuple[int, ...]] = field(default_factory=dict)  # with the lines that clash
    expanded: set[int] = field(default_factory=set)  # on at least one branch
    complete: int = 0  # a branch that stays open, once one is found

    @classmethod
    def planted(cls, knowledge: KnowledgeBase) -> Tableau:
        tableau = cls()
        tableau.grow(0, 0, (tuple(roots(knowledge)),))
        return tableau

    def copy(self) -> Tableau:
        parts = dict(self.lines), dict(self.children), dict(self.closed), set(self.expanded)
        return Tableau(*parts, self.complete)

    def grow(self, leaf: int, source: int, branches: Branches) -> None:
        self.expanded.add(source)
        for stack in branches:
            parent = leaf
            for formula in stack:
                number = len(self.lines) + 1
                self.lines[number] = TableauLine(formula, parent, source)
                self.children[parent] = (*self.children.get(parent, ()), number)
                parent = number

    def branch(self, leaf: int) -> list[int]:
        """From the top down."""
        numbers = []
        while leaf:
            numbers.append(leaf)
            leaf = self.lines[leaf].parent
        return numbers[::-1]

    def formulas(self, leaf: int) -> dict[Formula, int]:
        """Each with its first line."""
        found: dict[Formula, int] = {}
        for number in self.branch(leaf):
            found.setdefault(self.lines[number].formula, number)
        return found

    def open_leaves(self, under: int = 1) -> Iterator[int]:
        """From left to right."""
        stack = [under]
        while stack:
            number = stack.pop()
            stack += reversed(self.children.get(number, ()))
            if number not in self.children and number not in self.closed:
                yield number

    def clash(self, leaf: int) -> tuple[int, ...]:
        """A sentence and its negation on the branch, or a lone absurdity; else nothing."""
        present = self.formulas(leaf)
        for formula, number in present.items():
            if formula in ABSURDITIES:
                return (number,)
            if earlier := [
                present[f] for f in opposites(formula) if present.get(f, number) < number
            ]:
                return earlier[0], number
        return ()

    def due(self, leaf: int) -> list[int]:
        """The lines still to be expanded on a branch."""
        present = self.formulas(leaf)
        used = {
            self.lines[self.lines[n].source].formula
            for n in self.branch(leaf)
            if self.lines[n].source
        }
        return [
            number
            for formula, number in present.items()
            if formula not in used
            and (found := expansion(formula))
            and not any(all(part in present for part in stack) for stack in found.branches)
        ]

    def is_ticked(self, number: int) -> bool:
        """Whether the line has been used, and no open branch through it still needs it."""
        formula = self.lines[number].formula
        return number in self.expanded and not any(
            self.lines[due].formula is formula
            for leaf in self.open_leaves(number)
            for due in self.due(leaf)
        )
