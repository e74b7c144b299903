"""Replays traces and verifies every step, using the definitions and none of the solvers."""


class BadStep(Exception):
    """A trace holds a step that does not follow."""


def require(holds: object, fault: str, step: object = None) -> None:
    if not holds:
        raise BadStep(fault if step is None else f"{fault}: {step!r}")
