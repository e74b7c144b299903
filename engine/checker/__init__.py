"""Replays traces and verifies every step, using the definitions and none of the solvers."""

from collections.abc import Sequence

from engine.events import Event


class BadStep(Exception):
    """A trace holds a step that does not follow."""


def require(holds: object, fault: str, step: object = None) -> None:
    if not holds:
        raise BadStep(fault if step is None else f"{fault}: {step!r}")


def require_one_ending(trace: Sequence[Event]) -> None:
    require([e.final for e in trace] == [False] * (len(trace) - 1) + [True], "no single ending")
