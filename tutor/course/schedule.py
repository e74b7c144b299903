"""When something that was learnt should come back. The fsrs package does the arithmetic."""

from __future__ import annotations

from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple

DAY = 86_400
LONGEST = 180  # days, so that a skill comes back within any term
RETIRED = 30  # days: a slip or a question that could wait longer is not asked again


class Round(NamedTuple):
    """One time that a card was called for."""

    time: float
    passed: bool


class Card(NamedTuple):
    """Something to review: a slip, a question that was missed, or a finished lesson's skill."""

    sort: str  # slip, question or skill
    kind: str
    name: str
    key: tuple[str, str]  # an exercise and a mistake, or a lesson and an item of it
    rounds: tuple[Round, ...] = ()
    owed: int = 0  # rounds to pass before it may wait at all
    algorithm: str = ""

    @property
    def failures(self) -> int:
        return sum(not one.passed for one in self.rounds)

    def after(self, time: float, passed: bool, most_owed: int = 1) -> Card:
        owed = max(0, self.owed - 1) if passed else min(self.owed + 1, most_owed)
        return self._replace(rounds=(*self.rounds, Round(time, passed)), owed=owed)

    def days_left(self, now: float) -> float | None:
        """None once it is retired."""
        if self.owed:
            return 0
        days = interval(self.rounds)
        if days > RETIRED and self.sort != "skill":
            return None
        return max(0, days - (now - self.rounds[-1].time) / DAY)

    def is_due(self, now: float) -> bool:
        # No interval is under a day, so until then the scheduler need not be loaded.
        recent = not self.owed and now - self.rounds[-1].time < DAY
        return not recent and self.days_left(now) == 0


@lru_cache(maxsize=1024)
def interval(rounds: tuple[Round, ...]) -> int:
    """Days from the last round to the next."""
    import fsrs

    scheduler = fsrs.Scheduler(
        learning_steps=(), relearning_steps=(), maximum_interval=LONGEST, enable_fuzzing=False
    )
    card = fsrs.Card(card_id=0)
    for time, passed in rounds:
        moment = datetime.fromtimestamp(time if 0 <= time < 2**33 else 0, UTC)
        rating = fsrs.Rating.Good if passed else fsrs.Rating.Again
        card, _ = scheduler.review_card(card, rating, moment)
    return (card.due - moment).days
