"""Pictures of the maps we can draw, found by their regions and borders."""

from __future__ import annotations

import json
from string import ascii_letters
from typing import NamedTuple

from puzzles.library.builtins import DATA
from puzzles.maps.reader import Map, read_map
from puzzles.text.source import Source

_KNOWN = {7: "australia", 14: "czechia", 49: "usa"}  # by the number of regions


class Shape(NamedTuple):
    """A drawing of a known map's regions, at one size."""

    pixels: list[list[str | None]]  # two rows to a character cell; None is sea
    labels: dict[str, tuple[int, int]]  # the leftmost cell of each label
    extra: int  # cells a label has beyond the region's name


def shapes(drawn: Map) -> list[Shape]:
    """From small to large. A map of the user's own gets them too, if it is the same map."""
    if (name := _KNOWN.get(len(drawn.regions))) is None:
        return []
    known = read_map(Source((DATA / "map" / f"{name}.txt").read_text(encoding="utf-8")))
    if set(known.regions) != set(drawn.regions) or set(map(frozenset, known.borders)) != set(
        map(frozenset, drawn.borders)
    ):
        return []
    data = json.loads((DATA / "map" / "shapes" / f"{name}.json").read_text(encoding="utf-8"))
    region = dict(zip(ascii_letters.swapcase(), data["regions"], strict=False))
    return [
        Shape(
            [[region.get(letter) for letter in row] for row in size["pixels"]],
            {name: (x, y) for name, (x, y) in size["labels"].items()},
            size["extra"],
        )
        for size in data["sizes"]
    ]
