"""A map, put together a region and a border at a time from whichever form it was written in."""

from __future__ import annotations

import re
from dataclasses import dataclass
from unicodedata import normalize

from engine.limits import check_limits
from puzzles.text.passages import unclosed
from puzzles.text.source import Row, Source, plain, quoted, unaccented

MAX_REGIONS = 5_000
MAX_BORDERS = 200_000
MAX_MENTIONS = 500_000  # of borders, each of which may be listed from both sides
MAX_COLOURS = 200
SHAPES = "Write `SA: WA NT Q` for a region and its neighbours, or `SA WA` for one border."
_COLOURS = re.compile(r"\s*+colou?rs(?:\s*+[:=]|(?=\s*? ))\s*+(\d+)\s*+;?", re.IGNORECASE)
# Côte d'Ivoire, 's-Hertogenbosch, A' and Congo (Kinshasa) are names.
_STRAY = re.compile(r"""["{}\[\]=≠→↔|]|->|--|<-|^[(<]|\w\(|\).|^'(?!s\b)|(?<=[^\W\d]{2})'$|^\W+$""")


@dataclass(frozen=True)
class Map:
    """Regions, in the order they were met, and the pairs of them that touch."""

    regions: tuple[str, ...]
    borders: tuple[tuple[str, str], ...]
    colours: int | None = None  # if the text says how many


class Builder:
    """Checks each name and limit as it goes."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.names: dict[str, str] = {}  # without typographic variants, to the first spelling
        self.borders: dict[frozenset[str], tuple[str, str]] = {}
        self.colours: int | None = None
        self._folded: dict[str, str] = {}
        self._met: dict[str, str] = {}  # each text, to its region
        self._mentions = 0

    def region(self, text: str, line: int) -> str:
        """Add the region if it is new, and give the name that it goes by."""
        if text not in self._met:
            self._met[text] = self._region(text, line)
        return self._met[text]

    def _region(self, text: str, line: int) -> str:
        name = " ".join(text.split())
        if len(name) > 1 and plain(name[0]) in "\"'" and plain(name[0]) == plain(name[-1]):
            name = name[1:-1].strip()
        elif (
            _STRAY.search(normalize("NFKC", plain(name))) or unclosed(name)
        ) and not self._is_quoted(name):
            cause = f"{quoted(name)} has a stray bracket, quote or sign: this form is not known"
            raise self.source.error(cause, f"{SHAPES} Put an odd name in quotes.", line)
        if not name:
            raise self.source.error("a region has no name", SHAPES, line)
        if plain(name) not in self.names:
            if len(self.names) == MAX_REGIONS:
                raise self.source.error(
                    f"there are more regions than the limit of {MAX_REGIONS:,}", line=line
                )
            if unclosed(name) or name.count('"') % 2:
                self.source.warn(f"the name {quoted(name)} has a stray bracket or quote", line)
            if (other := self._folded.setdefault(unaccented(name).rstrip("."), name)) != name:
                self.source.warn(
                    f"{quoted(name)} and {quoted(other)} are read as two regions", line
                )
        return self.names.setdefault(plain(name), name)

    def _is_quoted(self, name: str) -> bool:
        """Whether it stands whole in quotes, as in a spreadsheet's cell."""
        return plain(name) in self.names or f'"{name}"' in self.source.text

    def border(self, one: str, other: str, line: int) -> None:
        """Add both regions, and that they touch. A repeat changes nothing."""
        a, b = self.region(one, line), self.region(other, line)
        if a == b:
            self.source.warn(f"{quoted(a)} borders itself; that border is dropped", line)
        else:
            self.borders.setdefault(frozenset((a, b)), (a, b))
        self._mentions += 1
        if not self._mentions & 0xFFF:
            check_limits()
        if len(self.borders) > MAX_BORDERS or self._mentions > MAX_MENTIONS:
            raise self.source.error(
                f"there are more borders than the limit of {MAX_BORDERS:,}", line=line
            )

    def take_colours(self, row: Row) -> bool:
        """Whether the line gives the number of colours, which is then kept."""
        if match := _COLOURS.fullmatch(row.text):
            self.set_colours(int(match[1][:4]), row.number)
        return match is not None

    def set_colours(self, count: int, line: int) -> None:
        if not 0 < count <= MAX_COLOURS:
            raise self.source.error(f"the limit is 1 to {MAX_COLOURS} colours", line=line)
        self.colours = count

    def built(self) -> Map:
        """The finished map. One with no regions is refused."""
        if not self.names:
            raise self.source.error("there are no regions", SHAPES)
        return Map(tuple(self.names.values()), tuple(self.borders.values()), self.colours)
