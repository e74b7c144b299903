"""A map as a CSP, with its picture and its words."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial

from engine.csp.colouring import colour_quickly, colouring
from engine.csp.constraints import Given
from engine.csp.outcome import CspOutcome, Wanted
from engine.csp.problem import Value
from engine.events import Run
from puzzles.maps.reader import Map
from puzzles.maps.shapes import Shape, shapes
from tutor.draw.layout import FRAME, Pane, Picture
from tutor.draw.text import Line, Size, Span, Text, cells, fill, line, shorten, styled
from tutor.families.csp.model import Model, Shown, variable_target
from tutor.families.csp.references import neighbours_pane
from tutor.topics.map.board import Painter, shades

LETTERS = {
    "red": "R", "green": "G", "blue": "B", "yellow": "Y", "purple": "P", "cyan": "C",
    "orange": "O", "lime": "L", "teal": "T", "navy": "N", "pink": "K", "brown": "W",
}  # fmt: skip
SIGNS = dict(zip(LETTERS, "●▲■○▼◀▶+%@&~", strict=True))  # where there is no room for "=R"
SIDE = 42  # columns left for the panes beside the map
LONGEST_NAME = 12


def colour_names(count: int) -> list[str]:
    return [*LETTERS, *(f"colour{n}" for n in range(len(LETTERS) + 1, count + 1))][:count]


class MapModel(Model):
    """A map for the CSP algorithms, with regions as variables and colours as values."""

    noun = "region"
    value_noun = "colour"

    def __init__(self, drawn: Map, colours: int) -> None:
        super().__init__(colouring(drawn.regions, drawn.borders, colour_names(colours)))
        self.map, self.colours = drawn, colours

    def solve_quickly(self, wanted: Wanted, run: Run) -> CspOutcome:
        return colour_quickly(self.csp, wanted, run)

    def value(self, value: Value) -> Text:
        return Span(str(value), self.chip(value).style)

    def chip(self, value: Value) -> Span:
        if isinstance(value, str) and value in LETTERS:
            return Span(LETTERS[value], f"fg:black bg:{value}")
        return Span(str(value).removeprefix("colour"), "reverse")

    def relation(self, constraint: int, variables: Sequence[str]) -> Text:
        rule = self.csp.constraints[constraint]
        if isinstance(rule, Given):
            return fill("{} is given as {}", self.name(rule.scope[0]), self.value(rule.value))
        return [self.name(variables[0]), " borders ", self.name(variables[1])]

    def board(self, shown: Shown, room: Size) -> Pane:
        behind = [neighbours_pane(self, shown)]
        if not self._shapes:
            size = max(38, room.width * 9 // 20)
            return Pane("Constraint graph", partial(self._graph, shown), size=size, behind=behind)
        # The largest picture that leaves room beside it; failing that, the largest that fits.
        shape = (
            self._fitting(room.width - SIDE, room.height) or self._fitting(*room) or self._shapes[0]
        )
        named = colour_names(min(self.colours, len(SIGNS))) if shape.extra < 2 else []
        legend = "  ".join(f"{SIGNS[colour]} {colour}" for colour in named)
        size = len(shape.pixels[0]) + FRAME.width
        return Pane("Map", partial(self._picture, shown), legend, size, behind=behind)

    @cached_property
    def _shapes(self) -> list[Shape]:
        return shapes(self.map)

    @cached_property
    def _shades(self) -> dict[str, int]:
        return shades(self.csp.neighbours)

    @cached_property
    def _painters(self) -> list[Painter]:
        return [Painter(shape, self._shades) for shape in self._shapes]

    def _fitting(self, width: int, height: int) -> Shape | None:
        fits = (
            shape
            for shape in reversed(self._shapes)
            if len(shape.pixels[0]) + FRAME.width <= width
            and len(shape.pixels) // 2 + FRAME.height <= height
        )
        return next(fits, None)

    def _colour(self, shown: Shown, region: str) -> Value | None:
        """A region is painted once it is assigned, or given."""
        return shown.assignment.get(region, self._givens.get(region))

    @cached_property
    def _givens(self) -> dict[str, Value]:
        return {c.scope[0]: c.value for c in self.csp.constraints if isinstance(c, Given)}

    def _picture(self, shown: Shown, size: Size) -> Picture:
        shape = (
            self._fitting(size.width + FRAME.width, size.height + FRAME.height) or self._shapes[0]
        )
        colours = {region: self._colour(shown, region) for region in self.map.regions}
        fills = {
            x: colour
            for x, colour in colours.items()
            if isinstance(colour, str) and colour in LETTERS
        }

        def label(region: str) -> Text:
            colour, lit = colours[region], shown.style(region)
            text = region.center(len(region) + shape.extra)
            if colour is not None:
                letter = self.chip(colour).text
                text = (
                    f"{region}={letter}"
                    if shape.extra > 1
                    else region + SIGNS.get(str(colour), letter)
                )
            elif region in shown.clashes:
                text = f"{region}✗".center(len(text))
            ground = fills.get(region, f"land{self._shades[region]}")
            return Span(
                text, f"bold {lit}" if lit else f"fg:black bg:{ground}", variable_target(region)
            )

        painter = self._painters[self._shapes.index(shape)]
        return Picture(painter.draw(fills, label), centred=True)

    def _graph(self, shown: Shown, size: Size) -> Picture:
        from tutor.draw.graph import draw_graph

        longest = min(
            LONGEST_NAME if len(self.map.regions) < 20 else 30, max(map(cells, self.map.regions))
        )

        def label(region: str) -> Line:
            colour, name = self._colour(shown, region), shorten(region, longest)
            chip = (
                Span("?" if region in shown.clashes else " ")
                if colour is None
                else self.chip(colour)
            )
            lit = shown.style(region) or ("reverse" if colour is None else chip.style)
            text = line(" ", name, " " if colour is None else "=", chip.text)
            return styled([span.text for span in text], f"bold {lit}", variable_target(region))

        changed = [*shown.focus, *shown.clashes]
        lit = {(a, b): "bad" if shown.clashes else "warn" for a in changed for b in shown.causes}
        return draw_graph(
            {x: label(x) for x in self.map.regions}, self.map.borders, size, lit, changed
        )
