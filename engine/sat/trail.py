"""A search in progress, with the reason for each literal: what Watch shows and Try judges."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from engine.sat.analysis import resolve
from engine.sat.cnf import CNF, Clause
from engine.sat.residual import Residual

# A "second" literal is the other value of a decision whose first value is done with.
Kind: TypeAlias = Literal["decision", "second", "unit", "pure"]


class TrailEntry(NamedTuple):
    """A literal on the trail, with its level and how it came to be set."""

    literal: int
    kind: Kind
    level: int
    position: int
    clause: int | None = None  # the unit clause that forced it


class Trail(Residual):
    """The literals set so far, in order, with their levels and reasons."""

    def __init__(self, cnf: CNF) -> None:
        super().__init__(cnf)
        self.entries: dict[int, TrailEntry] = {}  # by symbol, in the order of the trail
        self.starts: list[int] = []  # where each level's first literal is
        self.learned: dict[int, Clause] = {}

    @property
    def level(self) -> int:
        return len(self.starts)

    def clause(self, number: int) -> Clause:
        given = self.cnf.clauses
        return given[number] if number < len(given) else self.learned[number]

    def entry(self, literal: int) -> TrailEntry:
        return self.entries[abs(literal)]

    def push(self, literal: int, kind: Kind, clause: int | None = None) -> None:
        if kind in ("decision", "second"):
            self.starts.append(len(self.trail))
        self.entries[abs(literal)] = TrailEntry(literal, kind, self.level, len(self.trail), clause)
        self.assign(literal)

    def undo(self, length: int) -> None:
        for literal in self.trail[length:]:
            del self.entries[abs(literal)]
        while self.starts and self.starts[-1] >= length:
            self.starts.pop()
        super().undo(length)

    def jump(self, level: int) -> None:
        self.undo(self.starts[level])

    def backtrack(self, literal: int) -> None:
        self.undo(self.entry(literal).position)
        self.push(literal, "second")

    def last_choice(self) -> int | None:
        """The latest decision whose other value is untried."""
        firsts = (self.trail[start] for start in reversed(self.starts))
        return next((x for x in firsts if self.entry(x).kind == "decision"), None)

    def left(self, clause: Clause) -> list[int] | None:
        """The clause's unassigned literals; None if it is true."""
        return None if any(map(self.value.__getitem__, clause)) else self.unassigned(clause)

    def false_clause(self) -> int | None:
        learned = (number for number, clause in self.learned.items() if self.left(clause) == [])
        return min(self.false) if self.false else next(learned, None)

    def forced(self) -> dict[int, int]:
        """Each literal that a unit clause forces, with the first such clause."""
        found: dict[int, int] = {}
        for number in [*sorted(self.units), *self.learned]:
            if (left := self.left(self.clause(number))) and len(left) == 1:
                found.setdefault(left[0], number)
        return found

    def propagate(self) -> None:
        """Follow unit clauses until there are none, or a clause is false."""
        while self.false_clause() is None and (forced := self.forced()):
            for literal, number in forced.items():
                if self.value[literal] is None and not self.false:
                    self.push(literal, "unit", number)

    def causes(self, literal: int) -> list[int]:
        """The literals on the trail that left this one's clause unit."""
        number = self.entry(literal).clause
        return [] if number is None else [-x for x in self.clause(number) if x != literal]

    def at_top(self, clause: Iterable[int]) -> list[int]:
        """Its literals that were assigned at the current level."""
        return [literal for literal in clause if self.entry(literal).level == self.level]

    def first_uip(self, conflict: int) -> Clause:
        clause = self.clause(conflict)
        while len(top := self.at_top(clause)) > 1:
            latest = max(map(self.entry, top), key=lambda entry: entry.position)
            assert latest.clause is not None  # only a level's first literal is a decision
            clause = resolve(clause, latest.literal, self.clause(latest.clause))
        return tuple(literal for literal in clause if self.entry(literal).level)

    def jump_level(self, clause: Sequence[int]) -> int:
        levels = sorted(self.entry(literal).level for literal in clause)
        return levels[-2] if len(levels) > 1 else 0

    def derives(self, clause: Clause) -> bool:
        """Whether making its literals false leads to a conflict by unit propagation alone."""
        fresh = Trail(self.cnf)
        fresh.learned = self.learned
        for literal in clause:
            fresh.push(-literal, "decision")
        fresh.propagate()
        return fresh.false_clause() is not None
