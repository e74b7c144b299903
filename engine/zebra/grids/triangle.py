"""The triangular grid of puzzle books, and what its rules alone give."""

from __future__ import annotations

from collections.abc import Iterator

from engine.zebra.grid import Deduction, Mark, Marks
from engine.zebra.grids.puzzle import LogicGrid


class Triangle(Marks):
    """The ticks and crosses of a logic grid: items against those of every other category."""

    puzzle: LogicGrid

    def __init__(self, puzzle: LogicGrid) -> None:
        super().__init__(puzzle)
        self.placed = {item: n for n, item in enumerate(puzzle.categories[puzzle.first], 1)}
        # For each item and each other category, what is not crossed out.
        self.open = {
            (item, name): items
            for item, own in puzzle.category.items()
            for name, items in puzzle.categories.items()
            if name != own
        }
        self.partner: dict[tuple[str, str], str] = {}

    def apply(self, deduction: Deduction) -> None:
        puzzle, category = self.puzzle, self.puzzle.category
        for n, mark in enumerate(deduction.marks, 1):
            self.reasons[mark] = deduction
            if deduction.rule == "carried" and len(deduction.marks) > 1:
                grounds = deduction.grounds[0], deduction.grounds[n]
                self.reasons[mark] = Deduction("carried", (mark,), grounds)
            if not mark.holds:
                self._cross(mark)
                continue
            if category[mark.item] == puzzle.first:
                self.placed[mark.house] = self.placed[mark.item]
            for item, other in ((mark.item, mark.house), (mark.house, mark.item)):
                self.partner[item, category[other]] = other
                for rival in (x for x in self.open[item, category[other]] if x != other):
                    cross = puzzle.link(item, rival, False)
                    self.reasons[cross] = Deduction("one-each", (cross,), (mark,))
                    self._cross(cross)

    def _cross(self, mark: Mark) -> None:
        for item, other in ((mark.item, mark.house), (mark.house, mark.item)):
            line = item, self.puzzle.category[other]
            self.open[line] = tuple(x for x in self.open[line] if x != other)

    def undecided(self) -> list[Mark]:
        lines = sorted(
            (x for x in self.open if x not in self.partner), key=lambda x: len(self.open[x])
        )
        return list(dict.fromkeys(self.puzzle.link(x[0], y) for x in lines for y in self.open[x]))

    def _crosses(self, item: str, category: str) -> tuple[Mark, ...]:
        gone = (x for x in self.puzzle.categories[category] if x not in self.open[item, category])
        return tuple(self.puzzle.link(item, x, False) for x in gone)

    def last_options(self) -> Iterator[Deduction]:
        """A row or a column of a block has one cell left, or none."""
        for line, left in self.open.items():
            if not left:
                yield Deduction("no-item", (), self._crosses(*line))
            elif len(left) == 1 and line not in self.partner:
                tick = self.puzzle.link(line[0], left[0])
                yield Deduction("last-item", (tick,), self._crosses(*line))

    def _sides(self) -> Iterator[tuple[str, str, str]]:
        """Two items that go together, each way round, and a third category."""
        for (item, theirs), other in self.partner.items():
            own = self.puzzle.category[item]
            yield from ((item, other, x) for x in self.puzzle.categories if x not in (own, theirs))

    def carried_ticks(self) -> Iterator[Deduction]:
        link = self.puzzle.link
        for item, other, name in self._sides():
            third = self.partner.get((other, name))
            if third is not None and third != self.partner.get((item, name)):
                grounds = link(item, other), link(other, third)
                if third in self.open[item, name]:
                    yield Deduction("carried", (link(item, third),), grounds)
                else:
                    yield Deduction("torn", (), (*grounds, link(item, third, False)))

    def carried_crosses(self) -> Iterator[Deduction]:
        """The grounds are the tick, and then a cross for each new one."""
        link = self.puzzle.link
        for item, other, name in self._sides():
            gone = [x for x in self.open[item, name] if x not in self.open[other, name]]
            if gone and (item, name) not in self.partner:
                grounds = link(item, other), *(link(other, x, False) for x in gone)
                yield Deduction("carried", tuple(link(item, x, False) for x in gone), grounds)

    def overlaps(self) -> Iterator[Deduction]:
        """Two items cannot go together if no item of a third category suits both."""
        puzzle = self.puzzle
        for (item, theirs), left in self.open.items():
            for name in () if (item, theirs) in self.partner else puzzle.categories:
                mine = set(self.open.get((item, name), ()))
                for other in left if mine and name != theirs else ():
                    if puzzle.order[item] < puzzle.order[other] and mine.isdisjoint(
                        self.open[other, name]
                    ):
                        items = puzzle.categories[name]
                        grounds = tuple(
                            puzzle.link(other if x in mine else item, x, False) for x in items
                        )
                        yield Deduction("no-overlap", (puzzle.link(item, other, False),), grounds)
