"""The one player: position, stepping back and bounded memory, for every topic."""

from __future__ import annotations

from collections import OrderedDict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import islice
from typing import Generic, TypeVar

from engine.events import Detail, Event, Run
from engine.limits import check_limits
from tutor.draw.text import Line, line
from tutor.study.view import View

S = TypeVar("S")
CHUNK = 256  # events between checkpoints
WINDOW = 48  # chunks kept; to go further back, the algorithm runs again from the start
Counts = tuple[int, ...]  # steps so far at each level of detail


@dataclass
class Chunk(Generic[S]):
    """A checkpoint of the state, with the events after it, from which steps are replayed."""

    position: int
    state: S
    event: Event | None
    counts: Counts
    events: list[Event] = field(default_factory=list)


class Player(Generic[S]):
    """Steps forwards and back through an algorithm's events.

    `position` counts all events applied; `step` counts those at the chosen detail.

    Stopped or Refused may come out of any move. The player is then whole, wherever it got to.
    """

    def __init__(self, view: View[S], seed: int = 0, detail: Detail = Detail.NORMAL) -> None:
        self.view, self.seed, self.detail = view, seed, detail
        self._told: OrderedDict[int, Line] = OrderedDict()
        self._restart()

    def _restart(self) -> None:
        self._source: Iterator[Event] | None = None
        self._chunks = deque([Chunk(0, self.view.start(), None, (0, 0, 0))], maxlen=WINDOW)
        self._load(self._chunks[0])

    def _load(self, chunk: Chunk[S]) -> None:
        self.state = self.view.copy(chunk.state)
        self.position, self.event, self._counts = chunk.position, chunk.event, chunk.counts

    @property
    def step(self) -> int:
        return self._counts[self.detail]

    @property
    def finished(self) -> bool:
        return self.event is not None and self.event.final

    def next(self) -> bool:
        return self.run_until(lambda event: True)

    def next_decision(self) -> bool:
        return self.run_until(lambda event: event.decision)

    def run_until(self, stop: Callable[[Event], bool]) -> bool:
        """Step until a visible event meets `stop`, or to the end. False if already there."""
        if self.finished:
            return False
        while True:
            event = self._advance()
            if event.final or (event.detail <= self.detail and stop(event)):
                return True

    def back(self) -> None:
        on_a_step = self.event is None or self.event.detail <= self.detail
        self.go_to(self.step - on_a_step)

    def go_to(self, step: int) -> None:
        step = max(0, step)
        if step <= self.step:
            self.rewind(step)
        if self.step < step:
            self.run_until(lambda event: self.step >= step)

    def rewind(self, step: int) -> None:
        """Return to the last checkpoint from which stepping reaches `step`."""
        self._rewind(lambda chunk: not chunk.position or chunk.counts[self.detail] < step)

    def seek(self, position: int) -> None:
        if position < self.position:
            self._rewind(lambda chunk: chunk.position <= position)
        while self.position < position and not self.finished:
            self._advance()

    def recent(self, most: int) -> list[tuple[int, Line]]:
        """The last few steps, oldest first, each with its number and its sentence."""
        found: list[tuple[int, Line]] = []
        for chunk in reversed(self._chunks):
            passed = chunk.events[: max(0, self.position - chunk.position)]
            visible = [
                n for n, e in enumerate(passed, chunk.position + 1) if e.detail <= self.detail
            ]
            wanted = visible[max(0, len(visible) - most + len(found)) :]
            self._tell(chunk, wanted)
            found += [
                (self.step - len(found) - n, self._told[p]) for n, p in enumerate(wanted[::-1])
            ]
            if len(found) >= most:
                break
        while len(self._told) > 1000:
            self._told.popitem(last=False)
        return found[::-1]

    def _tell(self, chunk: Chunk[S], positions: list[int]) -> None:
        if self.position in positions and self.position not in self._told:
            self._told[self.position] = line(self.view.tell(self.state, self.event))
        if missing := {position for position in positions if position not in self._told}:
            state = self.view.copy(chunk.state)
            events = chunk.events[: max(missing) - chunk.position]
            for position, event in enumerate(events, chunk.position + 1):
                self.view.apply(state, event)
                if position in missing:
                    self._told[position] = line(self.view.tell(state, event))

    def _rewind(self, early_enough: Callable[[Chunk[S]], bool]) -> None:
        chunk = next(filter(early_enough, reversed(self._chunks)), None)
        if chunk is None:
            self._restart()
        else:
            self._load(chunk)

    def _advance(self) -> Event:
        check_limits()
        number, offset = divmod(self.position - self._chunks[0].position, CHUNK)
        if number == len(self._chunks):
            state = self.view.copy(self.state)
            self._chunks.append(Chunk(self.position, state, self.event, self._counts))
            number = -1
        chunk = self._chunks[number]
        if offset == len(chunk.events):
            chunk.events.append(self._pull())
        self.event = event = chunk.events[offset]
        self.view.apply(self.state, event)
        self.position += 1
        outline, normal, fine = self._counts
        self._counts = outline + (event.detail < 1), normal + (event.detail < 2), fine + 1
        return event

    def _pull(self) -> Event:
        # An exception ends a generator, so after one the algorithm runs up to here again.
        source, self._source = self._source, None
        if source is None:
            source = islice(
                self.view.steps(Run(watching=True, seed=self.seed)), self.position, None
            )
        event = next(source)
        self._source = source
        return event
