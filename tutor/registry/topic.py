"""What a kind of puzzle offers. `tutor/topics/KIND/topic.py` holds one of these as TOPIC."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

from engine.events import Run
from engine.limits import Refused
from puzzles.text.source import Source, quoted, suggest
from tutor.registry.card import Card
from tutor.registry.options import ALGORITHM, DIFFICULTY, Option, Settings

if TYPE_CHECKING:
    from tutor.draw.text import Line, Size, Text
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

P = TypeVar("P")


class Algorithm(NamedTuple):
    """An algorithm as menus and the help list it."""

    name: str  # for --algorithm
    title: str
    summary: str  # one line of at most 54 characters
    watchable: bool = True  # False for one, such as auto, that has no steps
    solves: bool = True  # False for an experiment or a test, which Compare leaves out


@dataclass
class Result:
    """What solving a puzzle gave, ready to be printed as text or as JSON."""

    status: str  # as in docs/commands.md; "unknown" makes the exit status 3
    draw: Callable[[], Iterable[Text]]  # the answer for a person, a line an item
    data: dict[str, Any] = field(default_factory=dict)  # further keys of the JSON
    algorithm: str = ""  # what `auto` used


class Output(NamedTuple):
    """A format of a topic's own, for `solve --format` and the export key."""

    summary: str
    suffix: str  # of a file that holds it
    write: Callable[[Any, Settings, Run], tuple[str, int]]  # problem -> text, exit status


class Topic(ABC, Generic[P]):
    """One kind of puzzle: how to read, solve, watch, try, explain and generate it.

    Any method may raise Refused. Screens, exercises and grammars are imported where used.
    """

    card: Card
    algorithms: Sequence[Algorithm]  # the first is the default of `solve`
    instructive: str  # the default of the screen and of `explain`
    options: Sequence[Option[Any]] = ()
    generate_options: Sequence[Option[Any]] = (DIFFICULTY,)
    outputs: Mapping[str, Output] = {}
    syntax: str  # a few short lines on how to write one, shown in the editor
    assignment: str  # on a worksheet: the task, and how to write it for `check`
    setting = ""  # on a worksheet for another exercise: what the puzzle is
    decides = False  # whether its status answers a question, so that `check` can test a conclusion
    worked_key = False  # whether the answer key shows the moves as well as the answer
    fact_example: str  # a FACT that `why` takes on the first built-in
    max_lines = 250_000  # of input
    libraries: Sequence[str] = ()  # slow to import, so loaded with the screen and not in a step

    @abstractmethod
    def read(self, source: Source, settings: Settings) -> Sequence[P]:
        """The puzzles in the text, at least one. Raises InputError."""

    @abstractmethod
    def describe(self, problem: P, size: Size) -> Sequence[Line]:
        """How the text was read, for the editor and the home screen."""

    @abstractmethod
    def solve(self, problem: P, algorithm: str, settings: Settings, run: Run) -> Result:
        """Check any solution against the problem before returning it."""

    @abstractmethod
    def view(self, problem: P, algorithm: str, settings: Settings) -> View[Any]:
        """Watch. Making the view is quick; the work happens as its steps are pulled."""

    @abstractmethod
    def exercises(self, problem: P, algorithm: str, settings: Settings) -> Sequence[Exercise[Any]]:
        """Try. The first suits the algorithm best. Making them is quick."""

    @abstractmethod
    def why(self, problem: P, fact: str, settings: Settings) -> Answer:
        """The smallest reason found for a typed fact, or a counterexample."""

    @abstractmethod
    def generate(self, settings: Settings, random: Random) -> str:
        """A new puzzle, as text that `read` takes."""

    def handout(self, problem: P, source: Source, size: Size) -> Sequence[Text]:
        """The puzzle as a worksheet prints it."""
        return [row.text for row in source.rows()]

    def generate_for_paper(self, settings: Settings, random: Random) -> str:
        """For a worksheet, where nothing can be uncovered as the student goes."""
        return self.generate(settings, random)

    def names(self, problem: P) -> Iterable[str]:
        """The puzzle's own words. `check` never takes a line that has one for a remark."""
        return ()

    def property_of(self, problem: P, name: str, settings: Settings) -> int | None:
        """For `check`: valid, contingent, contradictory (1 or 0) or count. None if it is moot."""
        return None

    def modelling(self, problem: P, source: Source) -> Exercise[Any] | None:
        """The exercise of writing the problem oneself, from the story in its source."""
        return None

    def admits(self, problem: P, values: Mapping[str, bool]) -> bool:
        """Whether a model, or with a query a counterexample, gives symbols these truth values."""
        return True

    def is_puzzle(self, text: str) -> bool:
        """Whether an argument that looks like a name or a path is really a puzzle."""
        return False

    def instructive_for(self, problem: P) -> str:
        return self.instructive

    def algorithm(
        self, settings: Settings, *, watching: bool, problem: P | None = None
    ) -> Algorithm:
        instructive = self.instructive if problem is None else self.instructive_for(problem)
        by_name = {algorithm.name: algorithm for algorithm in self.algorithms}
        name = settings[ALGORITHM] or (instructive if watching else self.algorithms[0].name)
        if name not in by_name:
            fix = f"{suggest(name, by_name)} There are {', '.join(by_name)}.".strip()
            raise Refused(f"{self.card.kind} has no algorithm called {quoted(name)}", fix)
        return by_name[instructive if watching and not by_name[name].watchable else name]
