"""Why: questions, and answers that lead to further questions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tutor.draw.layout import Pane
from tutor.draw.text import Target, Text


class Link(NamedTuple):
    """A puzzle to open on a screen of its own."""

    label: str  # such as "open the proof in Resolution"
    kind: str
    text: str
    settings: Mapping[str, str] = {}


class Question(NamedTuple):
    """Offered as a question ("Why is SA not red?"); as a ground, a statement ("SA is not red")."""

    text: Text
    answer: Callable[[], Answer] | None = None  # None for a ground that is simply given


@dataclass(frozen=True)
class Answer:
    text: Text
    grounds: Sequence[Question] = ()  # the few facts and constraints it rests on
    marks: Collection[Target] = ()  # lit on the board
    picture: Pane | None = None  # shown in place of the board: a proof, a counterexample
    link: Link | None = None
    data: Mapping[str, Any] = field(default_factory=dict)  # further keys for `why --json`
