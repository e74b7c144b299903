"""What a judge says of a move: a declared ruling and the data that shows it, with no prose."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from typing import Any, Generic, Literal, TypeAlias, TypeVar

from engine.events import Record

S = TypeVar("S")
Grade: TypeAlias = Literal["right", "doubtful", "wrong", "note"]


@dataclass(frozen=True, eq=False)  # compared by identity, or equal rulings would become aliases
class RulingTerms:
    """What a ruling counts as: right, a note, doubtful or wrong, and which slip it is.

    A doubtful move is legal but unwise. A note is neutral, such as picking a clause.
    """

    grade: Grade
    mistake: str = ""  # the family, such as "de-morgan"; it counts against the student
    slip: str = ""  # the exact one within the family


class Ruling(Enum):
    """The base of each judge's list of rulings.

    Each judge declares all that it can find, as in `CLASH = wrong("constraint", "clash")`.
    """

    _value_: RulingTerms

    def __call__(self, state: Any = None, /, **data: Any) -> Finding[Any]:
        return Finding(self, state, data=data)


def right() -> RulingTerms:
    """Declare a ruling on a correct move."""
    return RulingTerms("right")


def note() -> RulingTerms:
    """Declare a ruling that is neither right nor wrong."""
    return RulingTerms("note")


def doubtful(mistake: str = "", slip: str = "") -> RulingTerms:
    """Declare a ruling on a move that is legal but unwise."""
    return RulingTerms("doubtful", mistake, slip)


def wrong(mistake: str, slip: str) -> RulingTerms:
    """Declare a ruling on a mistake, with its general kind and its particular slip."""
    return RulingTerms("wrong", mistake, slip)


class Finding(Record, Generic[S]):
    """A ruling on one move. Its sentences draw on `data`, or on the fields of a subclass.

    These keys of `data` mean the same everywhere:

    - `lit`: what to light on the board; `point`: where the cursor should go;
    - `shows`: a state to draw beside the message, such as one with a counterexample;
    - `carried`: the state had a wrong move stood, from which marking goes on;
    - `steps`: what the move is worth, if not 1; `skipped`: steps that it leaves out;
    - `credit`: the share of its worth that a move earns, if not all.
    """

    ruling: Ruling
    state: S | None = None  # after the move; None if the move was not made
    data: Mapping[str, Any] = field(default_factory=dict, kw_only=True)

    @property
    def is_wrong(self) -> bool:
        return self.ruling.value.grade == "wrong"

    def plus(self, **data: Any) -> Finding[S]:
        return replace(self, data={**self.data, **data})
