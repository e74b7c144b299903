"""Forcing chains and nets: suppose a candidate, and follow singles to a contradiction."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from typing import Literal

from engine.limits import check_limits
from engine.sudoku.cover import BROKEN, cover_of
from engine.sudoku.events import (
    Contradicted,
    Deduction,
    Followed,
    Link,
    Loss,
    Supposed,
    elimination,
)
from engine.sudoku.grid import Candidate, Need, Position, bits
from engine.sudoku.solving import first_two

# A chain follows only needs that had two candidates. A nested net supposes again when it stalls.
Reach = Literal["chain", "net", "nested"]
COMPARED = {"chain": 6, "net": 6, "nested": 3}  # arguments written out, to pick the shortest
IDLE = 3  # how much longer an argument counts if it leaves no single
LARGEST_NESTED = 16
MAX_LINKS = 3_000  # followed in one argument, before the unused ones are dropped


class _Argument:
    def __init__(self, position: Position, technique: str, reach: Reach) -> None:
        self.base, self.technique, self.reach = position, technique, reach
        self.position = position.copy()
        self.links: list[Link] = []
        self.uses: list[list[int]] = []  # for each link, the earlier ones it rests on
        self.lost: dict[Candidate, int] = {}  # with the link that ruled it out
        self.open: list[tuple[int, Position, dict[Candidate, int]]] = []  # suppositions
        self.singles: deque[Need] = deque()

    def refute(self, candidate: Candidate, singles: Iterable[Need]) -> list[Link] | None:
        empty = self._suppose(candidate)
        self.singles += singles
        while len(self.links) < MAX_LINKS:
            check_limits()
            if empty is not None:
                empty = self._contradict(empty)
                if not self.open:
                    return self._used()
            elif self.singles:
                need = self.singles.popleft()
                for option in self.position.options(need):
                    losses, uses = self._losses(need)
                    if self.reach != "chain" or len(losses) == 1:
                        self._add(Followed(option, need, losses), uses)
                        empty = self._place(option)
            elif self.reach == "nested" and not self.position.solved:
                empty = self._suppose(_promising(self.position)[0])
            else:
                break
        return None

    def _add(self, link: Link, uses: list[int]) -> None:
        self.links.append(link)
        self.uses.append(uses)

    def _losses(self, need: Need) -> tuple[tuple[Loss, ...], list[int]]:
        gone = [option for option in self.base.options(need) if option not in self.position]
        uses = [self.lost[option] for option in gone]
        causes = [self.links[n] for n in uses]
        rivals = [None if isinstance(link, Contradicted) else link.candidate for link in causes]
        return tuple(map(Loss, gone, rivals)), uses

    def _suppose(self, candidate: Candidate) -> Need | None:
        self.open.append((len(self.links), self.position.copy(), self.lost.copy()))
        self._add(Supposed(self.technique, candidate, True), [])
        return self._place(candidate)

    def _contradict(self, need: Need) -> Need | None:
        losses, uses = self._losses(need)
        number, self.position, self.lost = self.open.pop()
        supposed = self.links[number]
        assert isinstance(supposed, Supposed)
        self._add(Contradicted(supposed.candidate, need, losses), [number, *uses])
        self.singles.clear()
        self.position.remove([supposed.candidate])
        return self._lose([supposed.candidate], [])

    def _place(self, candidate: Candidate) -> Need | None:
        rivals = self.position.rivals(candidate)
        self.position.place(candidate)
        return self._lose(rivals, self.position.shape.needs_of(candidate))

    def _lose(self, gone: list[Candidate], met: list[Need]) -> Need | None:
        """Blame the newest link. Returns a need that is left with no candidate, if there is one."""
        position, shape = self.position, self.position.shape
        self.lost.update(dict.fromkeys(gone, len(self.links) - 1))
        for cell, digit in gone:
            places = position.places[digit]
            left = [position.marks[cell], *(places & shape.masks[u] for u in shape.units_of[cell])]
            for n, ways in enumerate(left):
                if ways.bit_count() < 2:
                    need = Need(*shape.units_of[cell][n - 1], digit) if n else Need("cell", cell)
                    if ways:
                        self.singles.append(need)
                    elif need not in met:
                        return need
        return None

    def _used(self) -> list[Link]:
        used = {len(self.links) - 1}
        for number in reversed(range(len(self.links))):
            if number in used:
                used.update(self.uses[number])
        return [self.links[number] for number in sorted(used)]


def refutation(
    position: Position,
    candidate: Candidate,
    technique: str = "forcing-net",
    reach: Reach = "net",
    singles: Iterable[Need] = (),
) -> Deduction | None:
    """Why the candidate cannot hold. `singles` are those that the position has not yet taken."""
    links = _Argument(position, technique, reach).refute(candidate, singles)
    if links is None:
        return None
    needs = [link.need for link in links if not isinstance(link, Supposed)]
    return Deduction(elimination(position, technique, [candidate], needs), tuple(links))


def _promising(position: Position) -> list[Candidate]:
    """Of the narrowest needs: first those that fail at once, then those that force the most."""
    cover = cover_of(position.shape)
    state = cover.pack(position)

    def outlook(candidate: Candidate) -> tuple[bool, int]:
        check_limits()
        after = cover.propagate(cover.place(state, [candidate]), [])
        if fails := after == BROKEN:
            after = cover.propagate(cover.remove(state, [candidate]), [])
        return not fails, after.bit_count()

    return sorted(sorted({cover.candidate[b] for b in bits(cover.narrowest(state))}), key=outlook)


def _failing(position: Position) -> list[Candidate]:
    """The candidates that singles alone refute, the quickest first."""
    cover = cover_of(position.shape)
    state, found = cover.pack(position), []
    paired = {cover.candidate[bit] for bit in bits(cover.narrowest(state))}
    for candidate in position.candidates():
        check_limits()
        placed: list[int] = []
        if cover.propagate(cover.place(state, [candidate]), placed) == BROKEN:
            found.append((len(placed) * (1 if candidate in paired else IDLE), candidate))
    return [candidate for _, candidate in sorted(found)]


def nets(position: Position, technique: str, *, reach: Reach) -> Iterator[Deduction]:
    """Shortest first. The solution only saves trying true candidates; no argument uses it."""
    if reach != "nested":
        suspects = _failing(position)
    elif (
        position.shape.size <= LARGEST_NESTED and len(found := first_two(tuple(position.grid))) == 1
    ):
        suspects = [c for c in _promising(position) if found[0][c.cell] != c.digit]
    else:
        return
    tried = (refutation(position, c, technique, reach) for c in suspects[: COMPARED[reach]])
    yield from sorted(filter(None, tried), key=lambda deduction: len(deduction.links))
