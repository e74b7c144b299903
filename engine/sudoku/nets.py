"""Forcing chains and nets: suppose a candidate, and follow singles to a contradiction."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Literal, NamedTuple

from engine.limits import check_limits
from engine.masks import bits
from engine.sudoku.cover import BROKEN, Cover, cover_of
from engine.sudoku.events import (
    Contradicted,
    Deduction,
    Followed,
    Link,
    Loss,
    Supposed,
    elimination,
)
from engine.sudoku.grid import Candidate, Need, Position
from engine.sudoku.solving import first_two

# A chain follows only needs that had two candidates. A nested net supposes again when it stalls.
Reach = Literal["chain", "net", "nested"]
COMPARED = {"chain": 6, "net": 6, "nested": 3}  # arguments written out, to pick the shortest
IDLE = 3  # how much longer an argument counts if it leaves no single
LARGEST_NESTED = 16
MAX_LINKS = 3_000  # followed in one argument, before the unused ones are dropped


class _Move(NamedTuple):
    """A link in brief. Most are never used, so their losses are looked up only at the end."""

    candidate: Candidate
    need: Need | None  # none for a supposition
    lost: dict[Candidate, int]  # each with the move that ruled it out
    closes: int | None = None  # the supposition that this move refutes


class _Argument:
    def __init__(self, position: Position, technique: str, reach: Reach) -> None:
        self.base, self.technique, self.reach = position, technique, reach
        self.position = position.copy()
        self.moves: list[_Move] = []
        self.lost: dict[Candidate, int] = {}
        self.open: list[tuple[int, Position, dict[Candidate, int]]] = []  # suppositions
        self.singles: deque[Need] = deque()
        self.used: dict[int, list[Candidate]] = {}  # the moves that count, with their losses

    def refute(self, candidate: Candidate, singles: Iterable[Need] = ()) -> bool:
        empty = self._suppose(candidate)
        self.singles += singles
        while len(self.moves) < MAX_LINKS:
            if empty is not None:
                empty = self._contradict(empty)
                if not self.open:
                    self._trace()
                    return True
            elif self.singles:
                need = self.singles.popleft()
                if (left := self.position.ways(need)) and (
                    self.reach != "chain" or self.base.ways(need).bit_count() == 2
                ):
                    option = self.base.shape.option(need, left.bit_length() - 1)
                    self.moves.append(_Move(option, need, self.lost))
                    empty = self._place(option)
            elif self.reach == "nested" and not self.position.solved:
                empty = self._suppose(_promising(self.position)[0])
            else:
                break
        return False

    def _suppose(self, candidate: Candidate) -> Need | None:
        check_limits()
        self.open.append((len(self.moves), self.position.copy(), self.lost.copy()))
        self.moves.append(_Move(candidate, None, self.lost))
        return self._place(candidate)

    def _contradict(self, need: Need) -> Need | None:
        number, self.position, lost = self.open.pop()
        supposed = self.moves[number].candidate
        self.moves.append(_Move(supposed, need, self.lost, number))
        self.lost = lost
        self.singles.clear()
        self.position.remove([supposed])
        return self._lose([supposed], None)

    def _place(self, candidate: Candidate) -> Need | None:
        return self._lose(self.position.place(candidate), candidate)

    def _lose(self, gone: list[Candidate], placed: Candidate | None) -> Need | None:
        """Blame the newest move. Returns a need that is left with no candidate, if there is one."""
        marks, places, shape = self.position.marks, self.position.places, self.position.shape
        number, lost, singles = len(self.moves) - 1, self.lost, self.singles
        met = shape.needs_of(placed) if placed else ()
        for candidate in gone:
            lost[candidate] = number
        for candidate in gone:
            cell, digit = candidate
            own, (box, row, column), kind = places[digit], shape.masks_of[cell], 0
            for ways in (marks[cell], own & box, own & row, own & column):
                if ways.bit_count() < 2:
                    need = shape.needs_of(candidate)[kind]
                    if ways:
                        singles.append(need)
                    elif need not in met:
                        return need
                kind += 1  # noqa: SIM113 (enumerate is slower)
        return None

    def _trace(self) -> None:
        """Back from the last move, through what each rests on."""
        waiting = [len(self.moves) - 1]
        while waiting:
            if (number := waiting.pop()) not in self.used:
                candidate, need, lost, closes = self.moves[number]
                gone = self.used[number] = self.base.options(need) if need else []
                if closes is not None:
                    waiting.append(closes)
                elif need:
                    gone.remove(candidate)
                waiting += map(lost.__getitem__, gone)

    def _link(self, number: int) -> Link:
        candidate, need, lost, closes = self.moves[number]
        if need is None:
            return Supposed(self.technique, candidate, True)
        causes = [(gone, self.moves[lost[gone]]) for gone in self.used[number]]
        losses = tuple(Loss(c, by.candidate if by.closes is None else None) for c, by in causes)
        return (Followed if closes is None else Contradicted)(candidate, need, losses)

    def deduction(self) -> Deduction:
        links = tuple(map(self._link, sorted(self.used)))
        needs = [link.need for link in links if not isinstance(link, Supposed)]
        removed = [self.moves[0].candidate]
        return Deduction(elimination(self.base, self.technique, removed, needs), links)


def refutation(
    position: Position, candidate: Candidate, singles: Iterable[Need] = ()
) -> Deduction | None:
    """Why the candidate cannot hold. `singles` are those that the position has not yet taken."""
    argument = _Argument(position, "forcing-net", "net")
    return argument.deduction() if argument.refute(candidate, singles) else None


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


@lru_cache(1)  # a net is sought where a chain was not found
def _failing(cover: Cover, state: int) -> list[Candidate]:
    """The few candidates that singles alone refute the quickest, in that order."""
    paired = {cover.candidate[bit] for bit in bits(cover.narrowest(state))}
    found: list[tuple[int, Candidate]] = []
    harmless: set[Candidate] = set()  # they follow from one that does not fail
    for bit in sorted(bits(state & cover.cells), key=lambda b: cover.candidate[b] not in paired):
        if (candidate := cover.candidate[bit]) in harmless:
            continue
        check_limits()
        weight, placed = 1 if candidate in paired else IDLE, list[int]()
        most = found[-1][0] // weight if len(found) == COMPARED["net"] else cover.shape.area
        after = cover.propagate(state & cover.survivors[bit], placed, most)
        if after == BROKEN:
            found = sorted([*found, (len(placed) * weight, candidate)])[: COMPARED["net"]]
        elif len(placed) <= most:
            harmless.update(map(cover.candidate.__getitem__, placed))
    return [candidate for _, candidate in found]


def nets(position: Position, technique: str, *, reach: Reach) -> Iterator[Deduction]:
    """Shortest first. The solution only saves trying true candidates; no argument uses it."""
    if reach != "nested":
        cover = cover_of(position.shape)
        suspects = _failing(cover, cover.pack(position))
    elif (
        position.shape.size <= LARGEST_NESTED and len(found := first_two(tuple(position.grid))) == 1
    ):
        suspects = [c for c in _promising(position) if found[0][c.cell] != c.digit]
    else:
        return
    tried = [(_Argument(position, technique, reach), c) for c in suspects[: COMPARED[reach]]]
    sound = [argument for argument, candidate in tried if argument.refute(candidate)]
    yield from map(_Argument.deduction, sorted(sound, key=lambda argument: len(argument.used)))
