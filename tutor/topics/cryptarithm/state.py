"""The state of reasoning about a cryptarithm, with what each fact rests on."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from engine.cryptarithm import events
from engine.cryptarithm.human import Domains
from engine.events import Event

KEPT_CASES = 6  # refuted cases listed at each depth


class DigitFact(NamedTuple):
    """A step, with the candidates before it and the earlier facts about its variables."""

    event: events.Deduced | events.Supposed | events.Refuted
    before: Domains
    history: dict[str, tuple[DigitFact, ...]]
    contradiction: DigitFact | None = None  # of a refuted case
    cases: tuple[DigitFact, ...] = ()  # of a refuted case: the suppositions in force, its own last


class Notes:
    """The digits left to each letter and carry, and the facts that narrowed them.

    The dictionaries are replaced, never changed, so facts can share them.
    """

    def __init__(self, domains: Domains, whole: bool = False) -> None:
        """If `whole`, even cases within cases are kept."""
        self.domains, self.whole = domains, whole
        self.history: dict[str, tuple[DigitFact, ...]] = {}
        self.cases: list[DigitFact] = []
        self.refuted: list[tuple[events.Refuted, ...]] = [()]  # at each depth
        self.last: DigitFact | None = None
        self.counts: Counter[str] = Counter()

    def apply(self, event: Event) -> None:
        match event:
            case events.Deduced():
                self.counts["deductions"] += not isinstance(event, events.Tidied)
                self._note(DigitFact(event, self.domains, self.history), dict(event.changes))
            case events.Supposed(variable, value):
                self.counts["cases"] += 1
                self.cases.append(DigitFact(event, self.domains, self.history))
                self.refuted.append(())
                self._note(self.cases[-1], {variable: (value,)})
            case events.Refuted(variable, value):
                cases = tuple(self.cases)
                _, self.domains, self.history, *_ = self.cases.pop()
                nested = self.refuted.pop() and not self.whole
                self.refuted[-1] = (*self.refuted[-1], event)[-KEPT_CASES:]
                # Cases within cases are not kept, so that a long search stays small.
                fact = DigitFact(
                    event, self.domains, self.history, None if nested else self.last, cases
                )
                self._note(fact, {variable: tuple(v for v in self.domains[variable] if v != value)})

    def _note(self, fact: DigitFact, changes: Domains) -> None:
        self.last = fact
        self.domains = {**self.domains, **changes}
        self.history = {**self.history, **{x: (*self.history.get(x, ()), fact) for x in changes}}
