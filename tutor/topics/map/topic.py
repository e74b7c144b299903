"""Map colouring."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING, Any

from engine.csp.colouring import FewestColours, colouring, greedy_count
from puzzles.maps.generating import MAX_SIZE, random_map
from puzzles.maps.reader import MAX_COLOURS, read_map, write_map
from puzzles.text.source import Source
from tutor.draw.text import Line, Size, Span, counted, wrap
from tutor.families.csp.options import GIVEN
from tutor.families.csp.topic import CspTopic
from tutor.registry.options import DIFFICULTY, Option, Settings, size_option, whole
from tutor.topics.map import CARD
from tutor.topics.map.model import MapModel

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise

FEWEST = 0


def _colours(text: str) -> int:
    try:
        return FEWEST if text.strip().lower() == "min" else whole(1, MAX_COLOURS)(text)
    except ValueError as fault:
        raise ValueError(f"{fault} With min it finds the fewest.") from None


COLOURS: Option[int | None] = Option(
    "colors",
    "How many colours, or min for the fewest that will do: 3 unless the map says.",
    None,
    _colours,
    aliases=("colours",),
)
SIZE = size_option("How many regions.", 1, MAX_SIZE)
SIZES = {"easy": 6, "medium": 10, "hard": 18}


class MapTopic(CspTopic[MapModel]):
    """The `map` kind: colour the regions so that neighbours differ."""

    card = CARD
    max_lines = 500_000
    own_options = (COLOURS,)
    generate_options = (DIFFICULTY, SIZE)
    fact_example = "SA != red"
    setting = "The regions below must be coloured so that those that share a border differ."
    assignment = (
        "Colour the regions so that neighbours differ, taking the colours from red, green, blue, "
        "yellow in that order. Write them like A=red, or write 'none' if it cannot be done."
    )
    syntax = (
        "A region and its neighbours a line:\n  SA: WA NT Q\n  T:\n"
        "Or a border a line:\n  SA WA\n  New York, Vermont\n"
        "Optionally, for four colours:\n  colors 4\nJSON and DIMACS .col are read too."
    )

    def models(self, source: Source, settings: Settings) -> Sequence[MapModel]:
        drawn = read_map(source)
        if settings[COLOURS] != FEWEST:
            return [MapModel(drawn, settings[COLOURS] or drawn.colours or 3)]
        # A given may take a colour that the greedy order was counting on.
        enough = greedy_count(colouring(drawn.regions, drawn.borders, ())) + len(settings[GIVEN])
        return [MapModel(drawn, max(4, enough))]

    def read(self, source: Source, settings: Settings) -> Sequence[MapModel]:
        models = super().read(source, settings)
        for model in models if settings[COLOURS] == FEWEST else ():
            model.csp = replace(model.csp, objective=FewestColours(model.csp))
        return models

    def describe(self, problem: MapModel, size: Size) -> Sequence[Line]:
        counts = (
            (len(problem.map.regions), "region"),
            (len(problem.map.borders), "border"),
            (problem.colours, "colour"),
        )
        fewest = " at most" if problem.csp.objective is not None else ""
        text = ", ".join(counted(*pair) for pair in counts) + fewest
        summary = wrap(Span(text, "dim"), size.width)
        return [
            *summary,
            *super().describe(problem, Size(size.width, size.height - len(summary)))[:500],
        ]

    def main_exercise(self, model: MapModel) -> Exercise[Any]:
        from tutor.families.csp.exercises.assigning import Assigning

        return Assigning(model, "colour the map")

    def generate(self, settings: Settings, random: Random) -> str:
        return write_map(random_map(settings[SIZE] or SIZES[settings[DIFFICULTY]], random))


TOPIC = MapTopic()
