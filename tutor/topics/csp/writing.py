"""Try: write the constraints that a story calls for."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from engine.csp.comparing import escapes, lost_solution
from engine.csp.problem import CSP
from engine.limits import Refused
from puzzles.csp.reader import read_csp
from puzzles.text.source import InputError, Source
from tutor.draw.layout import Pane
from tutor.draw.text import Size, Text, flow, listing
from tutor.families.csp.model import Shown
from tutor.study.modelling import Modelling, Values
from tutor.topics.csp.model import WrittenModel


class Constraining(Modelling[CSP]):
    """Try: write a story's constraints. Declaring the variables is optional."""

    def __init__(self, model: WrittenModel, source: Source) -> None:
        super().__init__(source)
        self.model, self.csp = model, model.csp
        rows = [row.text.strip() for row in source.rows()]
        self._declared = [text for text in rows if text.lower().startswith(("var ", "let "))] or [
            f"var {x} in {_written(values)}" for x, values in self.csp.domains.items()
        ]
        self.vocabulary = "\n".join(self._declared)
        self.example = " != ".join(self.csp.variables[:2])

    def parse(self, text: str) -> CSP:
        with suppress(Refused):
            own = read_csp(Source(text)).csp
            return replace(own, domains={**self.csp.domains, **own.domains})
        try:
            return read_csp(Source("\n".join([*self._declared, text]))).csp
        except InputError as fault:
            if "twice" in fault.cause:  # it has declarations, so its own error is the true one
                read_csp(Source(text))
            fault.line = max(0, fault.line - len(self._declared))
            raise

    def lost(self, model: CSP) -> Values | None:
        return lost_solution(self.csp, model)

    def gained(self, model: CSP) -> list[Values | None]:
        found = list(escapes(model, self.csp))
        shown = [one and {x: one[x] for x in self.csp.domains} for one in found]
        return [*shown] if shown[0] else [*shown[1:]]

    def reference(self) -> Sequence[str]:
        return [constraint.label for constraint in self.csp.constraints]

    def own_names(self, model: CSP) -> list[str]:
        return []  # they have to be declared, so none is a slip of the pen

    def say_values(self, values: Values) -> Text:
        return listing((f"{x} = {value}" for x, value in values.items()), most=12)

    def picture(self, values: Values, title: str, room: Size) -> Pane:
        if self.model.sketches and all(v in self.csp.domains[x] for x, v in values.items()):
            unruled = WrittenModel(replace(self.csp, constraints=()), self.model.sketches)
            return replace(unruled.board(Shown(values), room), title=title, size=None)
        pairs = [[self.model.name(x), f" = {value}"] for x, value in values.items()]
        return Pane(title, lambda size: flow(pairs, size.width, "   "))


def _written(values: Sequence[object]) -> str:
    if isinstance(values, range) and values.step == 1:
        return f"{values.start}..{values.stop - 1}"
    return f"{{{', '.join(map(str, values))}}}"
