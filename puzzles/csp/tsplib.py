"""TSPLIB files. The published optima depend on each kind of distance being rounded its own way."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from math import acos, ceil, cos, dist, isfinite, sqrt
from typing import TypeAlias

from engine.limits import check_limits
from puzzles.text.source import Source, quoted

MAX_CITIES = 320
Place: TypeAlias = Sequence[float]
_HEADER = re.compile(r"\s*([A-Za-z_]+)\s*:?\s*(.*)")
_MODEL = """let distance = {distances}
let x = {xs}
let y = {ys}
let n = len(distance)
var Next[1..n] in 1..n
circuit(Next)
let length = sum(distance[i, Next[i]] for i in 1..n)
minimize length
show tour(Next, x, y)
"""
# Any other section, such as fixed edges or a list of the only edges, would change the problem.
_SECTIONS = ("NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION", "DISPLAY_DATA_SECTION", "TOUR_SECTION")
# Which cells each layout lists, row by row. By columns it is the other triangle by rows.
_LAYOUTS: dict[str, Callable[[int, int], bool]] = {
    "FULL_MATRIX": lambda i, j: True,
    **dict.fromkeys(("UPPER_ROW", "LOWER_COL"), lambda i, j: i < j),
    **dict.fromkeys(("LOWER_ROW", "UPPER_COL"), lambda i, j: i > j),
    **dict.fromkeys(("UPPER_DIAG_ROW", "LOWER_DIAG_COL"), lambda i, j: i <= j),
    **dict.fromkeys(("LOWER_DIAG_ROW", "UPPER_DIAG_COL"), lambda i, j: i >= j),
}


def _radians(angle: float) -> float:
    """From degrees.minutes, with TSPLIB's own value of pi."""
    return 3.141592 * (int(angle) + 5 * (angle - int(angle)) / 3) / 180


def _geographic(a: Place, b: Place) -> int:
    (north, east), (other_north, other_east) = map(_radians, a), map(_radians, b)
    q1, q2, q3 = cos(east - other_east), cos(north - other_north), cos(north + other_north)
    return int(6378.388 * acos(max(-1, min(1, ((1 + q1) * q2 - (1 - q1) * q3) / 2))) + 1)


def _squared(a: Place, b: Place) -> float:
    return (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2


DISTANCES: dict[str, Callable[[Place, Place], int]] = {
    "EUC_2D": lambda a, b: int(sqrt(_squared(a, b)) + 0.5),
    "CEIL_2D": lambda a, b: ceil(sqrt(_squared(a, b))),
    "ATT": lambda a, b: ceil(sqrt(_squared(a, b) / 10)),
    "GEO": _geographic,
    "MAN_2D": lambda a, b: int(abs(a[0] - b[0]) + abs(a[1] - b[1]) + 0.5),
    "MAX_2D": lambda a, b: int(max(abs(a[0] - b[0]), abs(a[1] - b[1])) + 0.5),
}


def is_tsplib(source: Source) -> bool:
    return bool(
        re.search(r"(?im)^[ \t]*(?:EDGE_WEIGHT_TYPE[ \t]*:|NODE_COORD_SECTION)", source.text)
    )


def tour_model(source: Source) -> str:
    """The file in the modelling language, with a map to draw the tour on."""
    file = _File(source)
    kind = file.choice("EDGE_WEIGHT_TYPE", [*DISTANCES, "EXPLICIT"])
    places = file.places("DISPLAY_DATA_SECTION")
    if kind == "EXPLICIT":
        table = file.matrix()
        if file.choice("TYPE", ["TSP", "ATSP"]) == "TSP" and not _is_symmetric(table):
            source.warn("the distances differ with the direction, so this is read as an ATSP")
        places = places or file.places("NODE_COORD_SECTION") or _flattened(table)
    elif not (nodes := file.places("NODE_COORD_SECTION")):
        raise source.error("there is no NODE_COORD_SECTION", "", file.lines["EDGE_WEIGHT_TYPE"])
    else:
        table = [[0 if a is b else DISTANCES[kind](a, b) for b in nodes] for a in nodes]
        places = places or ([(east, north) for north, east in nodes] if kind == "GEO" else nodes)
    xs, ys = ([place[axis] for place in places] for axis in (0, 1))
    scale = 1000 / (max(max(xs) - min(xs), max(ys) - min(ys)) or 1)
    across, down = (
        [round((x - min(xs)) * scale) for x in xs],
        [round((max(ys) - y) * scale) for y in ys],
    )
    return _MODEL.format(
        distances=str(table).replace(" ", "").replace("],", "],\n"), xs=across, ys=down
    )


class _File:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.values: dict[str, str] = {}
        self.lines: dict[str, int] = {}
        self.sections: dict[str, list[tuple[int, list[str]]]] = {}
        section = None
        for row in source.rows():
            if not (header := _HEADER.fullmatch(row.text)):
                if section is None:
                    raise source.error("these numbers are in no section", "", row.number)
                section.append((row.number, row.text.split()))
            elif (key := header[1].upper()) == "EOF":
                break
            else:
                self.values[key], self.lines[key] = header[2], row.number
                section = self.sections.setdefault(key, []) if key.endswith("_SECTION") else None
        self.values.setdefault("TYPE", "TSP")
        self.choice("TYPE", ["TSP", "ATSP"])
        if key := next((key for key in self.sections if key not in _SECTIONS), ""):
            fix = "Without it, the file is read as a plain tour on which any edge may be used."
            raise source.error(f"{quoted(key)} is not read", fix, self.lines[key])
        size = self.values.get("DIMENSION", "")
        if not re.fullmatch("[0-9]{1,9}", size) or not 2 <= int(size) <= MAX_CITIES:
            cause = f"DIMENSION must be from 2 to the limit of {MAX_CITIES} cities"
            raise source.error(cause, "", self.lines.get("DIMENSION", 1))
        self.size = int(size)

    def choice(self, key: str, choices: Sequence[str]) -> str:
        value = "".join(self.values.get(key, "").upper().split()[:1])
        if value not in choices:
            cause = f"{key} {quoted(value)} is not read" if value else f"there is no {key}"
            raise self.source.error(
                cause, f"It may be {', '.join(choices)}.", self.lines.get(key, 1)
            )
        return value

    def _number(self, word: str, line: int) -> float:
        try:
            if isfinite(value := float(word)) and abs(value) < 1e12:
                return value
        except ValueError:
            pass
        raise self.source.error(
            f"{quoted(word)} is not a number within the limit of 10¹²", "", line
        )

    def places(self, key: str) -> list[Place]:
        found: dict[float, Place] = {}
        for line, words in self.sections.get(key, []):
            city, *place = (self._number(word, line) for word in words)
            if len(place) != 2 or city in found or city not in range(1, self.size + 1):
                fix = f"Give each city from 1 to {self.size} one line: its number, x and y."
                raise self.source.error("this line does not place a new city", fix, line)
            found[city] = place
        if key in self.sections and len(found) < self.size:
            cause = f"{key} has {len(found)} cities, and DIMENSION says {self.size}"
            raise self.source.error(cause, "The file may have been cut short.", self.lines[key])
        return [found[city] for city in sorted(found)]

    def matrix(self) -> list[list[int]]:
        layout, key, cities = (
            self.choice("EDGE_WEIGHT_FORMAT", list(_LAYOUTS)),
            "EDGE_WEIGHT_SECTION",
            range(self.size),
        )
        cells = [(i, j) for i in cities for j in cities if _LAYOUTS[layout](i, j)]
        words = [(word, line) for line, row in self.sections.get(key, []) for word in row]
        if len(words) != len(cells):
            cause = (
                f"{layout} for {self.size} cities takes {len(cells):,} numbers, not {len(words):,}"
            )
            raise self.source.error(cause, "", self.lines.get(key, 1))
        table = [[0] * self.size for _ in cities]
        for (i, j), (word, line) in zip(cells, words, strict=True):
            if not (value := self._number(word, line)).is_integer():
                raise self.source.error(f"the distance {word} is not a whole number", "", line)
            table[i][j] = 0 if i == j else int(value)
            if layout != "FULL_MATRIX":
                table[j][i] = table[i][j]
        return table


def _is_symmetric(table: list[list[int]]) -> bool:
    return table == [list(column) for column in zip(*table, strict=True)]


def _flattened(table: list[list[int]]) -> list[Place]:
    """Places that roughly have these distances, by FastMap: each axis joins a far pair."""
    cities = range(len(table))
    places: list[list[float]] = [[] for _ in cities]

    def left(a: int, b: int) -> float:
        return max(0, ((table[a][b] + table[b][a]) / 2) ** 2 - dist(places[a], places[b]) ** 2)

    for _ in range(2):
        check_limits()
        one = max(cities, key=lambda city: left(0, city))
        other = max(cities, key=lambda city: left(one, city))
        span = left(one, other)
        axis = [(left(one, c) + span - left(other, c)) / (2 * sqrt(span) or 1) for c in cities]
        places = [[*place, value] for place, value in zip(places, axis, strict=True)]
    return list(places)
