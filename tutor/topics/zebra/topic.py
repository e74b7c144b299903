"""Zebra puzzles."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING, Any

from engine.csp.outcome import CspOutcome
from engine.csp.problem import Assignment
from engine.events import Run, finish
from engine.zebra import human
from engine.zebra.grids.puzzle import LogicGrid
from puzzles.text.source import Source
from puzzles.zebra.grids.stories import GRID_SIZES, random_grid
from puzzles.zebra.reader import read_zebra
from puzzles.zebra.streets import MAX_SIZE, SIZES, random_zebra
from tutor.draw.text import Line, Size, Span, Text, counted, listing, wrap
from tutor.families.csp import options
from tutor.families.csp.topic import PAGE, CspTopic
from tutor.registry.options import DIFFICULTY, Settings, choice, size_option
from tutor.registry.topic import Algorithm, Result
from tutor.topics.zebra import CARD
from tutor.topics.zebra.grids import GridModel
from tutor.topics.zebra.houses import HousesModel
from tutor.topics.zebra.model import PuzzleModel
from tutor.topics.zebra.scene import draw_clues

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

HUMAN = Algorithm("human", "by reasoning", "The deduction with the smallest reason comes first.")
SIZE = size_option("How many houses, or items in a category.", 2, MAX_SIZE)
STYLE = choice("style", "A row of houses, or a logic grid with no houses.", ("houses", "grid"))
TALL = 10_000  # a height that nothing has to be left out for


class ZebraTopic(CspTopic[PuzzleModel]):
    """The `zebra` kind: puzzles with clues in English, about a row of houses or a logic grid."""

    card = CARD
    instructive = HUMAN.name
    own_algorithms = (HUMAN,)
    expects_one = True
    generate_options = (DIFFICULTY, SIZE, STYLE)
    fact_example = "Chen = 3"
    assignment = (
        "Fill in the grid. Write each tick as 'item = column' and each cross as "
        "'item != column', one a line, with the clue that gives it in brackets."
    )
    worked_key = True
    syntax = (
        "A category a line:\n  name: Ada, Boris, Chen\n  pet: cat/kitten, dog, fox\n"
        "Then a clue a line:\n  Ada keeps the dog.\n  Chen is not next to the fox.\n"
        "  Ada is directly left of Chen.\n  cat = Boris + 1\n"
        "Or with no houses:\n  age: 7, 9, 11\n  Ada is 2 years older than Chen."
    )

    def models(self, source: Source, settings: Settings) -> Sequence[PuzzleModel]:
        puzzle, reader = read_zebra(source)
        return [(GridModel if isinstance(puzzle, LogicGrid) else HousesModel)(puzzle, reader)]

    def describe(self, problem: PuzzleModel, size: Size) -> Sequence[Line]:
        puzzle = problem.puzzle
        counts = f"{counted(puzzle.size, problem.value_noun)}, {counted(len(puzzle.clues), 'clue')}"
        lines = wrap([Span(f"{counts}: ", "dim"), listing(puzzle.categories, most=12)], size.width)
        room = Size(size.width, size.height - len(lines) - 1)
        return [*lines, [], *draw_clues(problem, problem.reasoner.scopes, room, {}).lines]

    def handout(self, problem: PuzzleModel, source: Source, size: Size) -> Sequence[Text]:
        grid = problem.draw_empty(Size(size.width, TALL))
        clues = (f"{clue.number}. {clue.label}" for clue in problem.puzzle.clues)
        return [*(row for clue in clues for row in wrap(clue, size.width, 3)), "", *grid.lines]

    def solve(self, problem: PuzzleModel, algorithm: str, settings: Settings, run: Run) -> Result:
        if algorithm != HUMAN.name:
            result = super().solve(problem, algorithm, settings, run)
        elif options.wanted(settings).most is None:
            result = super().solve(problem, "auto", settings, run)
        else:
            result = self._by_hand(problem, settings, run)
        result.data["readings"] = {
            str(clue.number): problem.reading(n) for n, clue in enumerate(problem.puzzle.clues)
        }
        if problem.reader.guessed:
            result.data["guessed"] = list(problem.reader.guessed)
        answer = result.draw
        return replace(result, draw=lambda: [*_readings(problem), *answer()])

    def _by_hand(self, model: PuzzleModel, settings: Settings, run: Run) -> Result:
        outcome: CspOutcome = finish(human.solve(model.reasoner, run))
        result = self.result(model, outcome, settings)
        if outcome.solutions:
            result.data["unique"] = len(outcome.solutions) == 1
        return replace(result, draw=lambda: self._draw_puzzle(model, outcome.solutions))

    def draw_solution(
        self, model: PuzzleModel, solution: Assignment, lit: Sequence[str] = ()
    ) -> Iterator[Text]:
        room = Size(
            max(PAGE.width - 1, model.answer_width + (model.puzzle.size if lit else 0)), TALL
        )
        yield from model.draw_answer(solution, lit, room).lines
        yield ""

    def view(self, problem: PuzzleModel, algorithm: str, settings: Settings) -> View[Any]:
        if algorithm != HUMAN.name:
            return super().view(problem, algorithm, settings)
        from tutor.topics.zebra.view import HumanView

        return HumanView(problem)

    def main_exercise(self, model: PuzzleModel) -> Exercise[Any]:
        from tutor.topics.zebra.exercise import Marking

        return Marking(model)

    def why(self, problem: PuzzleModel, fact: str, settings: Settings) -> Answer:
        from tutor.topics.zebra.why import why_fact

        return why_fact(problem, fact)

    def generate(self, settings: Settings, random: Random) -> str:
        difficulty = settings[DIFFICULTY]
        if settings[STYLE] == "grid":
            return random_grid(settings[SIZE] or GRID_SIZES[difficulty], difficulty, random)
        return random_zebra(settings[SIZE] or SIZES[difficulty], difficulty, random)


def _readings(model: PuzzleModel) -> list[Text]:
    clues = draw_clues(model, model.reasoner.scopes, Size(PAGE.width - 1, TALL), {})
    return [Span("How the clues were read", "bold"), *clues.lines, ""]


TOPIC = ZebraTopic()
