"""A comparison over the puzzles of an input, and the experiment on growing random maps."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from random import Random
from typing import Any

from puzzles.text.source import Source
from tutor.comparing.trials import Entrant, Trial, entrant, trial
from tutor.registry import catalogue
from tutor.registry.options import SEED, Settings
from tutor.registry.topic import Topic

TIME = "time"
CLASSIC = ("assignments", "checks", "backtracks")
STRIKES = 3  # an algorithm that is stopped this often running is not tried again
SIZES = (5, 10, 15, 20, 30, 40, 60, 80)
MAPS = 5
GROWING = ("backtracking", "forward-checking", "mac", "min-conflicts")
Number = Fraction | float  # a count of solutions can be too large for a float


class EntrantRow:
    """One entrant's trials."""

    def __init__(self, who: Entrant) -> None:
        self.who = who
        self.trials: list[Trial] = []

    @property
    def statuses(self) -> Counter[str]:
        return Counter(found.status for found in self.trials)

    @property
    def retired(self) -> bool:
        """Whether it has been too slow so often that it is not tried again."""
        return [found.status for found in self.trials[-STRIKES:]] == ["stopped"] * STRIKES

    def mean(self, measure: str) -> Number | None:
        """Over the puzzles that it took on. If it was stopped on any, this is a lower bound."""
        ran = [found for found in self.trials if found.status != "refused"]
        if measure == TIME:
            return sum(found.seconds for found in ran) / len(ran) if ran else None
        if results := [found.results[measure] for found in ran if measure in found.results]:
            return sum(map(Fraction, results), Fraction()) / len(results)
        if any(measure in found.stats for found in ran):
            return Fraction(sum(found.stats.get(measure, 0) for found in ran), len(ran))
        return None


class Contest:
    """Several entrants, each given the same puzzles in turn."""

    def __init__(self, topic: Topic[Any], who: Sequence[Entrant], settings: Settings) -> None:
        self.topic, self.settings = topic, settings
        self.rows = [EntrantRow(one) for one in who]
        self.done = 0  # puzzles
        self.running: EntrantRow | None = None

    def run(self, problem: Any) -> list[tuple[EntrantRow, Trial]]:
        """One more puzzle, for every entrant that is still in."""
        found = []
        try:
            for row in self.rows:
                if not row.retired:
                    self.running = row
                    row.trials.append(trial(self.topic, problem, row.who, self.settings))
                    found.append((row, row.trials[-1]))
        finally:
            self.running = None
        self.done += 1
        return found

    @property
    def unsolvable(self) -> int:
        """How many of the puzzles some algorithm showed to have no solution."""
        trials = (enumerate(row.trials) for row in self.rows)
        return len({n for row in trials for n, found in row if found.status == "unsatisfiable"})

    def measures(self) -> list[str]:
        """What the answers hold, then the counts that most algorithms keep. Time is apart."""
        trials = [found for row in self.rows for found in row.trials[:50]]
        kept = Counter(name for found in trials for name in found.stats)
        # A count that is the same for all, such as the clauses read, compares nothing.
        alike = {
            name for name in kept if len({row.mean(name) for row in self.rows if row.trials}) == 1
        }
        classic = [name for name in CLASSIC if "checks" in kept and name in kept]
        counts = [*classic, *sorted(kept, key=lambda name: (name in alike, -kept[name]))]
        return list(dict.fromkeys([*(name for found in trials for name in found.results), *counts]))


class Growth:
    """Every algorithm meets the same maps. One that is stopped on most of a size drops out."""

    def __init__(
        self,
        settings: Settings,
        names: Sequence[str] = GROWING,
        sizes: Sequence[int] = SIZES,
        maps: int = MAPS,
    ) -> None:
        self.topic, self.settings = catalogue.load("map"), settings
        self.entrants = [entrant(self.topic, name) for name in names]
        self.sizes, self.maps = sizes, maps
        self.rounds: list[tuple[int, Contest]] = []

    def run(self) -> Iterator[tuple[int, Contest]]:
        random, left = Random(self.settings[SEED]), self.entrants
        for size in self.sizes:
            contest = Contest(self.topic, left, self.settings)
            self.rounds.append((size, contest))
            for _ in range(self.maps):
                text = self.topic.generate(Settings({"size": str(size)}), random)
                contest.run(self.topic.read(Source(text), self.settings)[0])
            yield size, contest
            left = [
                row.who for row in contest.rows if 2 * row.statuses["stopped"] <= len(row.trials)
            ]
            if not left:
                return

    def series(self, who: Entrant) -> list[tuple[int, EntrantRow]]:
        """Its row at each size that it reached."""
        rows = ((size, row) for size, contest in self.rounds[:] for row in contest.rows)
        return [(size, row) for size, row in rows if row.who == who and row.trials]
