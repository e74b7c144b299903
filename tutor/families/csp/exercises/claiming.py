"""What the exercises on a CSP share, and what those that assign or narrow domains share too."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any, TypeVar

from engine.csp import events
from engine.csp.problem import Value
from engine.csp.restriction import Restriction
from engine.findings import Finding
from engine.limits import Refused
from puzzles.work.claims import says_none
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Pane
from tutor.draw.text import Size, Span, Target, Text, flow
from tutor.families.csp import wording
from tutor.families.csp.model import Model, pointed_variable, variable_target
from tutor.families.csp.state import Removal
from tutor.study.exercise import Exercise, OpenPrompt

S = TypeVar("S")


class OnModel(Exercise[S]):
    """The base of exercises on a CSP. They use the model's words, and light its variables."""

    def __init__(self, model: Model) -> None:
        self.model = self.words = model
        self.example = model.example()

    def target(self, lit: Any) -> Target:
        return variable_target(lit)

    def say_choices(self, values: Iterable[Value]) -> Text:
        return self.model.values(values, "or")

    def say_binding(self, variable: str, value: Value) -> Text:
        return [self.model.name(variable), " = ", self.model.value(value)]

    def say_rejection(self, clash: events.Rejected) -> Text:
        return wording.rejection_text(self.model, clash)

    def say_removal(self, removal: Removal) -> Text:
        return wording.removal_text(self.model, removal)


class Claiming(OnModel[S]):
    """The base of the exercises that assign or narrow domains.

    A move restricts one variable, or says that the method can go no further.
    """

    last_word = "none"  # which the ! key stands for

    @abstractmethod
    def restrict(self, state: S, said: Restriction) -> Finding[S]: ...

    @abstractmethod
    def concede(self, state: S) -> Finding[S]: ...

    def is_last_word(self, text: str) -> bool:
        return says_none(text)

    def read(self, state: S, line: WorkLine) -> Any:
        return None if self.is_last_word(line.text) else self.model.find_restriction(line.text)

    def judge(self, state: S, move: Any) -> Finding[S]:
        return self.concede(state) if move is None else self.restrict(state, move)

    def only_value(self, said: Restriction) -> Value:
        if len(said.values) != 1 or not said.holds:
            cause = f"a move here gives {said.variable} one {self.model.value_noun}"
            raise Refused(cause, f"Write it like {self.model.example()}.")
        return said.values[0]

    def press(self, state: S, key: str, cursor: Target) -> str | OpenPrompt | None:
        if key == "!":
            return self.last_word
        variable = pointed_variable(cursor)
        return None if variable is None else self.press_on(state, key, variable, cursor)

    def press_on(
        self, state: S, key: str, variable: str, cursor: Target
    ) -> str | OpenPrompt | None:
        return value_move(self.model, key, variable, cursor)


def value_for_key(model: Model, variable: str, key: str) -> Value | None:
    """Digits stand for themselves in a domain of digits, and otherwise for places in it."""
    domain = model.csp.domains[variable]
    if not (len(key) == 1 and key in "0123456789") or len(domain) > 10:
        return None
    if all(isinstance(value, int) for value in domain):
        return (
            int(key) if int(key) in domain and all(value in range(10) for value in domain) else None
        )
    return domain[int(key) - 1] if 0 < int(key) <= len(domain) else None


def keys_pane(model: Model, variable: str | None) -> Pane:
    def draw(size: Size) -> Any:
        pairs = [(key, value_for_key(model, variable, key)) for key in "1234567890" if variable]
        items: list[Text] = [
            [Span(f"{key} ", "key"), model.value(value)]
            for key, value in pairs
            if value is not None
        ]
        if digits := [key for key, value in pairs if str(value) == key]:  # each stands for itself
            items = [Span(" ".join(sorted(digits)), "key"), f"choose the {model.value_noun}"]
        return flow(items or [[Span("enter ", "key"), f"type a {model.value_noun}"]], size.width)

    return Pane(f"Keys for {variable}" if variable else "Keys", draw, size=4)


def value_move(model: Model, key: str, variable: str, target: Target) -> str | OpenPrompt | None:
    """The move for a digit, or for Enter on a variable or on one of its values."""
    if (value := value_for_key(model, variable, key)) is not None:
        return f"{variable}={value}"
    if key == "enter" and isinstance(target, tuple) and target[:2] == ("value", variable):
        return f"{variable}={target[2]}"
    if key == "enter" or key.isdecimal():
        return OpenPrompt(f"{variable}={'' if key == 'enter' else key}")
    return None
