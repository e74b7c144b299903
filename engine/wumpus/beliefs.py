"""What follows from the percepts about each square, and the odds where nothing does."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache

from engine.wumpus.axioms import all_facts
from engine.wumpus.counting import Among, weigh
from engine.wumpus.grid import Square
from engine.wumpus.knowledge import Fact, Knowledge, at
from engine.wumpus.world import PIT_PRIOR, Floor, Observation


class Beliefs:
    """What is known of each square. `pit` and `wumpus` hold only what has been proved."""

    def __init__(self, floor: Floor, facts: Iterable[Fact]) -> None:
        self.floor = floor
        self.knowledge = Knowledge(facts)
        self.pit: dict[Square, bool] = {}
        self.wumpus: dict[Square, bool] = {}
        self.visited: dict[Square, None] = {}
        self.wumpus_alive = floor.has_wumpus

    def ask(self, squares: Sequence[Square]) -> list[Square]:
        """Returns the squares about which something new was proved."""
        questions = {
            at(letter, square): (proved, square)
            for letter, proved in (("P", self.pit), ("W", self.wumpus))
            for square in squares
            if square not in proved
        }
        changed = set()
        for symbol, value in self.knowledge.decide(questions).items():
            proved, square = questions[symbol]
            proved[square] = value
            changed.add(square)
        return sorted(changed)

    @property
    def frontier(self) -> list[Square]:
        return self.floor.frontier(self.visited)

    def is_safe(self, square: Square) -> bool:
        harmless = not self.wumpus_alive or self.wumpus.get(square) is False
        return square in self.visited or (self.pit.get(square) is False and harmless)

    def is_deadly(self, square: Square) -> bool:
        return bool(self.pit.get(square) or (self.wumpus_alive and self.wumpus.get(square)))

    def pit_chances(self) -> dict[Square, Fraction]:
        """Exact, provided that the frontier has been asked about."""
        breezes = [fact.region for fact in self.knowledge.facts if fact.kind == "breeze"]
        open_ = [
            tuple(square for square in region if square not in self.pit)
            for region in breezes
            if not any(self.pit.get(square) for square in region)
        ]
        yes = PIT_PRIOR.numerator
        total, weights = weigh(
            [Among(s, 1, len(s)) for s in open_], yes, PIT_PRIOR.denominator - yes
        )
        chances = dict.fromkeys(self.floor.squares, PIT_PRIOR)
        chances.update((square, Fraction(pit)) for square, pit in self.pit.items())
        chances.update((square, Fraction(weight, total)) for square, weight in weights.items())
        return chances

    def lairs(self) -> list[Square]:
        """Where the wumpus may be, each as likely as the next."""
        self.ask(self.floor.squares)
        return [square for square in self.floor.squares if self.wumpus.get(square) is not False]

    def dangers(self) -> dict[Square, Fraction]:
        """The chance of dying in each square. Pits and the wumpus are placed independently."""
        lairs = self.lairs() if self.wumpus_alive else []
        dangers = self.pit_chances()
        for square in lairs:
            dangers[square] += (1 - dangers[square]) / len(lairs)
        return dangers


def beliefs_after(floor: Floor, seen: Sequence[Observation]) -> Beliefs:
    """A perfect reasoner, asked up to the frontier. It is shared, so TELL it nothing."""
    return _beliefs(floor, tuple(all_facts(floor, seen)), seen[-1].situation.wumpus_alive)


@lru_cache(maxsize=8)
def _beliefs(floor: Floor, facts: tuple[Fact, ...], wumpus_alive: bool) -> Beliefs:
    beliefs = Beliefs(floor, facts)
    beliefs.visited = {f.square: None for f in facts if f.square and f.kind == "not-fallen"}
    beliefs.wumpus_alive = wumpus_alive
    beliefs.ask([*beliefs.visited, *beliefs.frontier])
    return beliefs
