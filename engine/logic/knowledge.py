"""A knowledge base and its query: the problem every logic topic starts from."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from engine.logic.formula import Formula, symbols


class Sentence(NamedTuple):
    """A formula of a knowledge base, with its label and its place in the input."""

    formula: Formula
    label: str = ""  # the user's own, such as "R2"
    line: int = 0  # where it was read, for messages


@dataclass(frozen=True)
class KnowledgeBase:
    """Sentences that are taken as true, and perhaps a query to ask of them."""

    sentences: tuple[Sentence, ...]
    query: Formula | None = None
    declared: tuple[str, ...] = ()  # symbols that count even if no sentence uses them

    @property
    def numbered(self) -> bool:
        """Whether the symbols are numbers, as in DIMACS."""
        return bool(self.declared) and self.declared[0].isdecimal()

    @cached_property
    def formulas(self) -> tuple[Formula, ...]:
        return tuple(sentence.formula for sentence in self.sentences)

    @cached_property
    def symbols(self) -> tuple[str, ...]:
        """Every symbol, the query's too: declared ones first, then in order of appearance."""
        asked = () if self.query is None else (self.query,)
        return tuple(dict.fromkeys([*self.declared, *symbols(*self.formulas, *asked)]))
