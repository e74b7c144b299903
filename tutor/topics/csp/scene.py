"""What each of a model's pictures is drawn from."""

from __future__ import annotations

from collections.abc import Sequence

from engine.csp.problem import Value
from puzzles.csp.pictures import Sketch
from tutor.draw.text import Line, Text, styled
from tutor.families.csp.model import Model, Shown, variable_target


class Scene:
    """The values and arguments from which one picture of a model is drawn."""

    def __init__(self, model: Model, sketches: Sequence[Sketch], shown: Shown) -> None:
        self.model, self.sketches, self.shown = model, sketches, shown
        self.domains, self.entries = model.csp.domains, sketches[0].entries
        self.arguments = sketches[0].arguments

    def left(self, variable: str) -> Sequence[Value]:
        if variable in self.shown.assignment:
            return (self.shown.assignment[variable],)
        return (self.shown.candidates or self.domains.__getitem__)(variable)

    def settled(self, variable: str) -> Value | None:
        values = self.left(variable)
        return values[0] if len(values) == 1 else None

    def label(self, variable: str, text: Text | None = None, style: str = "") -> Line:
        look = f"bold {self.shown.style(variable) or style}"
        return styled(variable if text is None else text, look, variable_target(variable))
