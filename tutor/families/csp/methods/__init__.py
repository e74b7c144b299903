"""The algorithms that every kind of CSP gets. Each module here lists its own in METHODS.

Every command on a CSP imports all of these, so they import their engines and views where used.
"""

from __future__ import annotations

import pkgutil
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from engine.csp.outcome import CspOutcome
from engine.events import Run
from tutor.draw.text import Text
from tutor.families.csp.model import Model
from tutor.registry.options import Option, Settings
from tutor.registry.topic import Algorithm, Output

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.view import View


@dataclass(frozen=True)
class Method:
    """A CSP algorithm as the tutor offers it.

    Its functions take the model, the algorithm's name and the settings.
    """

    order: int
    algorithm: Algorithm
    solve: Callable[[Model, str, Settings, Run], CspOutcome]
    view: Callable[[Model, str, Settings], View[Any]] | None = None
    options: Sequence[Option[Any]] = ()
    exercises: Callable[[Model, str, Settings], Sequence[Exercise[Any]]] | None = None
    outputs: Sequence[tuple[str, Output]] = ()  # whose `write` takes the model
    optimises: bool = False  # by itself; the others are run again and again for a better answer
    report: Callable[[Model, CspOutcome], Iterable[Text]] | None = (
        None  # instead of the usual words
    )


@cache
def methods() -> dict[str, Method]:
    """Every CSP algorithm by name, gathered from the modules of this package."""
    modules = (import_module(f"{__name__}.{m.name}") for m in pkgutil.iter_modules(__path__))
    found: list[Method] = [method for module in modules for method in module.METHODS]
    return {method.algorithm.name: method for method in sorted(found, key=lambda m: m.order)}
