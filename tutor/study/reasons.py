"""Why: questions, and answers that lead to further questions."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from engine.argument.steps import Setting, Step
from tutor.draw.layout import Pane
from tutor.draw.text import Target, Text


class Link(NamedTuple):
    """A puzzle to open on a screen of its own."""

    label: str  # such as "open the proof in Resolution"
    kind: str
    text: str
    settings: Mapping[str, str] = {}


class Question(NamedTuple):
    """Something that Why can answer.

    Offered as a question ("Why is SA not red?"); as a ground, a statement ("SA is not red").
    """

    text: Text
    answer: Callable[[], Answer] | None = None  # None for a ground that is simply given


class Told(NamedTuple):
    """A step of an argument in words."""

    statement: Text  # what it establishes, as a clause
    reason: Text = ""  # whole sentences that end in the statement; none for a premise
    marks: Collection[Target] = ()  # what it is about
    picture: Callable[[], Pane | None] | None = None
    more: Callable[[], Answer] | None = None  # about a premise, such as how it was read


class Argument(NamedTuple):
    """The steps that lead to the last one, what they take for granted, and their words."""

    last: Step
    setting: Setting
    tell: Callable[[Step], Told]


@dataclass(frozen=True)
class Answer:
    """What Why says, with what it lights and the grounds that can be asked about in turn."""

    text: Text
    grounds: Sequence[Question] = ()  # the few facts and constraints it rests on
    marks: Collection[Target] = ()  # lit on the board
    picture: Pane | None = None  # shown in place of the board: a proof, a counterexample
    link: Link | None = None
    data: Mapping[str, Any] = field(default_factory=dict)  # further keys for `why --json`
    argument: Argument | None = None  # if it is a deduction; see tutor.study.arguments
    # Where the grounds are steps: the premises under them all, which the JSON gives as `grounds`.
    premises: Callable[[], Sequence[Question]] | None = None
