"""Finds the topics. A card is light, so listing them loads no algorithm."""

from __future__ import annotations

import pkgutil
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from engine.limits import Refused
from puzzles.source import quoted, suggest
from tutor import topics

if TYPE_CHECKING:
    from tutor.topic import Topic

CONSTRAINTS, LOGIC, AGENTS = GROUPS = ("Constraints", "Logic", "Agents")


class Card(NamedTuple):
    kind: str  # the package's name, and KIND on the command line
    title: str
    group: str
    order: int  # within the group, prerequisites first
    blurb: str  # one line of at most 52 characters


@cache
def cards() -> list[Card]:
    packages = (module.name for module in pkgutil.iter_modules(topics.__path__))
    found: list[Card] = [import_module(f"{topics.__name__}.{name}").CARD for name in packages]
    return sorted(found, key=lambda card: (GROUPS.index(card.group), card.order))


def kinds() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(topics.__path__))


def load(kind: str) -> Topic[Any]:
    if kind not in kinds():
        fix = f"{suggest(kind, kinds())} The kinds are {', '.join(kinds())}.".strip()
        raise Refused(f"there is no kind called {quoted(kind)}", fix)
    topic: Topic[Any] = import_module(f"{topics.__name__}.{kind}.topic").TOPIC
    return topic
