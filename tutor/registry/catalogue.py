"""Finds the topics. A card is light, so listing them loads no algorithm."""

from __future__ import annotations

import pkgutil
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.limits import Refused
from puzzles.library.builtins import builtins
from puzzles.text.source import quoted, suggest
from tutor import topics
from tutor.registry.card import GROUPS, Card

if TYPE_CHECKING:
    from tutor.registry.topic import Topic

REQUIRED = ("card", "algorithms", "instructive", "syntax", "assignment", "fact_example")


@cache
def cards() -> list[Card]:
    packages = (module.name for module in pkgutil.iter_modules(topics.__path__))
    found: list[Card] = [import_module(f"{topics.__name__}.{name}").CARD for name in packages]
    return sorted(found, key=lambda card: (GROUPS.index(card.group), card.order))


def kinds() -> list[str]:
    return sorted(module.name for module in pkgutil.iter_modules(topics.__path__))


def load(kind: str) -> Topic[Any]:
    """Import a kind's topic. An unknown kind is refused, with the nearest name."""
    if kind not in kinds():
        fix = f"{suggest(kind, kinds())} The kinds are {', '.join(kinds())}.".strip()
        raise Refused(f"there is no kind called {quoted(kind)}", fix)
    return completed(kind, getattr(import_module(f"{topics.__name__}.{kind}.topic"), "TOPIC", None))


@cache
def completed(kind: str, topic: Topic[Any] | None) -> Topic[Any]:
    """A part that is left out is named now, and not when a student first reaches for it."""
    if topic is None:
        raise TypeError(f"the topic {kind} lacks TOPIC")
    lacking = [part for part in REQUIRED if not getattr(topic, part, None)]
    lacking += [] if builtins(kind) else [f"a built-in in puzzles/data/{kind}/index.toml"]
    if not lacking and topic.instructive not in (one.name for one in topic.algorithms):
        lacking = [f"the algorithm {topic.instructive}"]
    if lacking:
        raise TypeError(f"the topic {kind} lacks {', '.join(lacking)}")
    return topic
