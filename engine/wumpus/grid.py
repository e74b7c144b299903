"""Squares and headings. [1,1] is at the bottom left."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from functools import cached_property
from typing import NamedTuple


class Heading(Enum):
    """The way that the agent faces, as a step in x and y."""

    EAST = (1, 0)
    NORTH = (0, 1)
    WEST = (-1, 0)
    SOUTH = (0, -1)

    __hash__ = object.__hash__  # Enum's own is slow, and headings are keys in inner loops

    @cached_property
    def left(self) -> Heading:
        dx, dy = self.value
        return Heading((-dy, dx))

    @cached_property
    def right(self) -> Heading:
        dx, dy = self.value
        return Heading((dy, -dx))

    def __str__(self) -> str:
        return self.name.lower()


class Square(NamedTuple):
    """A place on the board, by column and row from 1."""

    x: int
    y: int

    def __str__(self) -> str:
        return f"[{self.x},{self.y}]"

    @property
    def key(self) -> str:
        return f"{self.x},{self.y}"

    def towards(self, heading: Heading) -> Square:
        dx, dy = heading._value_
        return Square(self.x + dx, self.y + dy)

    def distance(self, other: Square) -> int:
        return abs(self.x - other.x) + abs(self.y - other.y)


@dataclass(frozen=True)
class Grid:
    """A rectangle of squares, and which of them are neighbours."""

    width: int
    height: int

    def __contains__(self, square: Square) -> bool:
        return 1 <= square.x <= self.width and 1 <= square.y <= self.height

    @cached_property
    def squares(self) -> tuple[Square, ...]:
        columns, rows = range(1, self.width + 1), range(1, self.height + 1)
        return tuple(Square(x, y) for x in columns for y in rows)

    def beside(self, square: Square) -> tuple[Square, ...]:
        """The squares that share a side with it."""
        x, y = square
        near = Square(x - 1, y), Square(x, y - 1), Square(x, y + 1), Square(x + 1, y)
        return tuple(other for other in near if other in self)

    def around(self, square: Square) -> tuple[Square, ...]:
        """The squares that share a side or a corner with it."""
        return self._rings[square]

    @cached_property
    def _rings(self) -> dict[Square, tuple[Square, ...]]:
        steps = [(dx, dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1) if dx or dy]
        return {
            square: tuple(
                near for dx, dy in steps if (near := Square(square.x + dx, square.y + dy)) in self
            )
            for square in self.squares
        }

    def ray(self, square: Square, heading: Heading) -> tuple[Square, ...]:
        """The squares ahead, up to the wall."""
        found = []
        while (square := square.towards(heading)) in self:
            found.append(square)
        return tuple(found)

    def frontier(self, visited: Iterable[Square]) -> list[Square]:
        inside = set(visited)
        return sorted({near for square in inside for near in self.beside(square)} - inside)

    def flood(self, sources: Iterable[Square], barred: frozenset[Square]) -> set[Square]:
        """Everywhere that can be walked to without entering a barred square."""
        stack = [square for square in sources if square not in barred]
        reached = set(stack)
        while stack:
            fresh = [s for s in self.beside(stack.pop()) if s not in reached and s not in barred]
            reached.update(fresh)
            stack += fresh
        return reached
