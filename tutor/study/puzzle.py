"""A puzzle as the user gave it: its text, its settings and what was read from them."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any

from engine.events import Run
from puzzles.library.builtins import builtins
from puzzles.library.inputs import open_input
from puzzles.text.foreign import refuse_foreign
from puzzles.text.source import Source
from puzzles.text.stories import story_of
from tutor.registry.options import SEED, Settings
from tutor.registry.topic import Algorithm, Result, Topic

if TYPE_CHECKING:
    from puzzles.work.submissions import LineReading, Vocabulary
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer


@dataclass(frozen=True)
class Puzzle:
    """A text that a topic has read, with its settings and the problems that it holds."""

    topic: Topic[Any]
    source: Source
    settings: Settings
    problems: Sequence[Any]
    index: int = 0  # which of the problems is on screen
    own: bool = False  # typed or opened by the student, and so kept for good

    @property
    def problem(self) -> Any:
        return self.problems[self.index]

    @property
    def name(self) -> str:
        many = f" {self.index + 1}/{len(self.problems)}" if len(self.problems) > 1 else ""
        return self.source.name + many

    @cached_property
    def vocabulary(self) -> Vocabulary:
        from puzzles.work.submissions import Vocabulary

        return Vocabulary(lambda: self.topic.names(self.problem))

    @cached_property
    def story(self) -> str:
        """If it has one, its text is the reference for a model, and stays hidden."""
        story = story_of(self.source)
        return story if story and self.topic.modelling(self.problem, self.source) else ""

    def exercises(self, algorithm: str) -> list[Exercise[Any]]:
        """The first is the default of `check`."""
        found = list(self.topic.exercises(self.problem, algorithm, self.settings))
        if (modelling := self.topic.modelling(self.problem, self.source)) is None:
            return found
        return [modelling, *found] if self.story else [*found, modelling]

    def why(self, text: str, here: Callable[[str], Answer | None] = lambda _: None) -> Answer:
        """Answer a typed question: from the step on screen if `here` can, or else by the topic."""

        from puzzles.work.submissions import understood

        def answer(reading: LineReading) -> Answer:
            fact = reading.moves[0].text
            return here(fact) or self.topic.why(self.problem, fact, self.settings)

        return understood(self.vocabulary.unlabelled(text), answer)[1]

    @property
    def watched(self) -> Algorithm:
        """The algorithm that the screen and `explain` run."""
        return self.topic.algorithm(self.settings, watching=True, problem=self.problem)

    @classmethod
    def read(cls, topic: Topic[Any], source: Source, settings: Settings) -> Puzzle:
        for option in (SEED, *topic.options):
            settings[option]  # a bad value is refused now, not halfway through
        topic.algorithm(settings, watching=False)
        source.check_size(topic.max_lines)
        refuse_foreign(source)
        return cls(topic, source, settings, topic.read(source, settings))

    @classmethod
    def open(
        cls,
        topic: Topic[Any],
        argument: str | None = None,
        typed: Mapping[str, str] | None = None,
        encoding: str | None = None,
    ) -> Puzzle:
        """From an INPUT argument; by default, the first built-in."""
        kind = topic.card.kind
        argument = next(iter(builtins(kind))) if argument is None else argument
        source, preset = open_input(kind, argument, encoding, topic.is_puzzle)
        puzzle = cls.read(topic, source, Settings(preset) | (typed or {}))
        return replace(puzzle, own=source.name not in builtins(kind))

    @classmethod
    def generated(cls, topic: Topic[Any], settings: Settings) -> Puzzle:
        text = topic.generate(settings, Random(settings[SEED]))
        used = {option.name for option in topic.generate_options}
        kept = Settings({name: value for name, value in settings.typed.items() if name not in used})
        return cls.read(topic, Source(text, f"random {settings[SEED]}"), kept)

    def answer(self) -> Result:
        """By the topic's default algorithm, whichever the settings name."""
        return self.topic.solve(self.problem, self.topic.algorithms[0].name, self.settings, Run())

    def with_settings(self, settings: Settings) -> Puzzle:
        again = self.read(self.topic, Source(self.source.text, self.source.name), settings)
        return replace(again, index=self.index, own=self.own)
