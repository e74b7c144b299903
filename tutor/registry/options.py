"""Options that a topic declares once, for the command line and the algorithm picker alike."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from engine.limits import Refused
from puzzles.text.source import quoted, suggest

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


@dataclass(frozen=True)
class Option(Generic[T_co]):
    """A setting that the user can give: its name, its help, its default and how it is read."""

    name: str  # without the dashes
    help: str
    default: T_co
    parse: Callable[[str], T_co]  # raises ValueError, saying what it takes
    choices: tuple[str, ...] = ()
    is_flag: bool = False  # --name and --no-name on the command line
    repeats: bool = False  # may be given several times; the values are joined with commas
    aliases: tuple[str, ...] = ()
    algorithms: tuple[str, ...] = ()  # the only ones it affects, if it does not affect all


@dataclass(frozen=True)
class Settings:
    """Options as the user typed them, so that they can be saved and shown again."""

    typed: Mapping[str, str] = field(default_factory=dict)

    def __getitem__(self, option: Option[T]) -> T:
        if option.name not in self.typed:
            return option.default
        text = self.typed[option.name]
        try:
            return option.parse(text)
        except ValueError as fault:
            raise Refused(f"--{option.name} cannot be {quoted(text)}", str(fault)) from None

    def __contains__(self, option: Option[object]) -> bool:
        return option.name in self.typed

    def __or__(self, more: Mapping[str, str]) -> Settings:
        return Settings({**self.typed, **more})


def choice(
    name: str, help: str, choices: tuple[str, ...], algorithms: tuple[str, ...] = ()
) -> Option[str]:
    """The first choice is the default."""

    def parse(text: str) -> str:
        if text.lower() not in choices:
            raise ValueError(f"{suggest(text, choices)} It takes {', '.join(choices)}.".strip())
        return text.lower()

    return Option(name, help, choices[0], parse, choices, algorithms=algorithms)


def flag(
    name: str, help: str, default: bool = False, algorithms: tuple[str, ...] = ()
) -> Option[bool]:
    choices = ("on", "off") if default else ("off", "on")
    word = choice(name, help, choices).parse
    return Option(
        name, help, default, lambda text: word(text) == "on", choices, True, algorithms=algorithms
    )


def whole(low: int, high: int) -> Callable[[str], int]:
    """A parser for an option that takes a whole number in this range."""

    def parse(text: str) -> int:
        digits = text.strip().removeprefix("-")
        if not (digits.isdecimal() and len(digits) < 30 and low <= int(text) <= high):
            raise ValueError(f"It takes a whole number from {low:,} up to the limit of {high:,}.")
        return int(text)

    return parse


def real(low: float, high: float) -> Callable[[str], float]:
    """A parser for an option that takes any number in this range."""

    def parse(text: str) -> float:
        try:
            if low <= (number := float(text)) <= high:
                return number
        except ValueError:
            pass
        raise ValueError(f"It takes a number from {low:g} to {high:,g}.")

    return parse


def names(text: str) -> tuple[str, ...]:
    """Read an option's list of names, separated by commas."""
    return tuple(name.strip() for name in text.split(",") if name.strip())


ALGORITHM = Option("algorithm", "Which algorithm to run.", "", str.lower)
SEED = Option("seed", "Makes random choices repeat exactly.", 0, whole(-(2**63), 2**63))
COUNT = flag("count", "Count every solution.")
ALL = flag("all", "List every solution.")
QUERY: Option[str | None] = Option("query", "The sentence to ask about.", None, str)
DIFFICULTY = choice("difficulty", "How hard to make it.", ("easy", "medium", "hard"))


def size_option(help: str, low: int, high: int) -> Option[int | None]:
    """--size for `generate`. Without it, the difficulty decides."""
    return Option("size", help, None, whole(low, high))
