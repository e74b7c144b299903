"""The options of CSP search, and what they mean to the engine."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, Literal

from engine.csp.constraints import Given
from engine.csp.outcome import Wanted
from engine.csp.search import Strategy
from engine.limits import Refused
from tutor.families.csp.model import Model
from tutor.registry.options import ALL, COUNT, Option, Settings, choice, flag, names

INFERENCE: dict[str, Literal["none", "forward", "mac"]] = {
    "backtracking": "none",
    "forward-checking": "forward",
    "mac": "mac",
    "backjumping": "none",
}
SEARCHES = tuple(INFERENCE)
SPLITTING = ("branch-and-bound", "splitting")
Names = Option[tuple[str, ...]]

VARIABLE = choice(
    "variable",
    "Which variable next: in order, fewest values left (mrv), most unassigned neighbours "
    "(degree), or mrv with ties broken by degree.",
    ("static", "mrv", "degree", "mrv-degree"),
    (*SEARCHES, *SPLITTING),
)
VALUE = choice(
    "value",
    "Which value first: in order, or the one that rules out fewest for the neighbours (lcv).",
    ("static", "lcv"),
    SEARCHES,
)
JUMP = choice(
    "jump",
    "Simple backjumping jumps only from a variable whose every value clashed outright; "
    "conflict-directed jumps from any dead end.",
    ("conflict-directed", "simple"),
    ("backjumping",),
)
NOGOODS = flag(
    "nogoods", "Remember each conflict set, and never try it again.", False, ("backjumping",)
)
ORDER = Names(
    "order",
    "Variables to take first, such as A,B,C.",
    (),
    names,
    algorithms=(*SEARCHES, *SPLITTING),
)
FIRST = Names(
    "first",
    "Opening moves such as A=1,B=2. Unlike givens, the search may undo them.",
    (),
    names,
    repeats=True,
    algorithms=SEARCHES,
)
GIVEN = Names("given", "Values that are fixed, such as A=1,B=2.", (), names, repeats=True)
STEERING: tuple[Option[Any], ...] = (VARIABLE, VALUE, ORDER, FIRST)


def strategy(model: Model, algorithm: str, settings: Settings) -> Strategy:
    jumps = algorithm == "backjumping"
    if jumps and settings[NOGOODS] and settings[JUMP] == "simple":
        raise Refused(
            "no-goods are learned from conflict-directed jumps", "Leave out --jump simple."
        )
    return Strategy(
        INFERENCE[algorithm],
        settings[VARIABLE],
        settings[VALUE],
        settings[JUMP] if jumps else "none",
        jumps and settings[NOGOODS],
        named_variables(model, settings[ORDER]),
        tuple(map(model.find_binding, bindings(settings[FIRST]))),
    )


def steered(settings: Settings) -> bool:
    """Whether the user has said how to search, which `auto` then respects."""
    return any(option in settings for option in STEERING)


def wanted(settings: Settings) -> Wanted:
    return Wanted(None if settings[COUNT] or settings[ALL] else 1, listed=settings[ALL])


def add_givens(model: Model, settings: Settings) -> None:
    """Call this before anything else has used the model."""
    givens = [Given(*model.find_binding(text)) for text in bindings(settings[GIVEN])]
    if givens:
        model.csp = replace(model.csp, constraints=(*model.csp.constraints, *givens))


def bindings(pieces: tuple[str, ...]) -> list[str]:
    """A comma that comes before the '=' belongs to a name."""
    joined: list[str] = []
    for piece in pieces:
        joined.append(f"{joined.pop()},{piece}" if joined and "=" not in joined[-1] else piece)
    return joined


def named_variables(model: Model, pieces: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(model.find_variable, rejoined(model, pieces)))


def rejoined(model: Model, pieces: tuple[str, ...]) -> list[str]:
    """Put back together the names that hold a comma, which splitting a list has cut in two."""
    joined: list[str] = []
    for piece in pieces:
        whole = joined and f"{joined[-1]},{piece}" in model.csp.domains
        joined.append(f"{joined.pop()},{piece}" if whole else piece)
    return joined
