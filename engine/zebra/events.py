"""The steps of solving a zebra puzzle by hand. A clue is its position among the constraints."""

from __future__ import annotations

from engine.events import Conclusion, Decision, Detail, Event
from engine.zebra.grid import Mark, Rule


class Deduced(Event):
    """Crosses, or any easy step under a supposition. With no marks, a contradiction."""

    rule: Rule
    marks: tuple[Mark, ...]
    grounds: tuple[Mark, ...]
    clue: int | None


class Placed(Deduced):
    """A tick that will stay."""

    detail = Detail.OUTLINE


class Supposed(Decision):
    """The start of a hard step. The mark is about to be shown impossible."""

    mark: Mark


class Refuted(Event):
    """All that came from the newest supposition is undone, and its opposite is marked."""

    detail = Detail.OUTLINE
    mark: Mark
    grounds: tuple[Mark, ...]


class ClueSpent(Event):
    """A clue has nothing more to give."""

    detail = Detail.FINE
    clue: int


class Solved(Conclusion):
    """Every item has its place."""


class SeveralSolutions(Conclusion):
    """The clues allow at least these two solutions."""

    first: tuple[Mark, ...]
    second: tuple[Mark, ...]


class CluesClash(Conclusion):
    """These clues cannot all hold, though they can without any one of them."""

    clues: tuple[int, ...]
