"""Cryptarithms."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from random import Random
from typing import TYPE_CHECKING, Any

from engine.cryptarithm.human import solve_by_reasoning
from engine.csp.outcome import CspOutcome
from engine.csp.problem import Assignment
from engine.events import Run, finish
from engine.limits import Refused
from puzzles.cryptarithm.generating import random_sum
from puzzles.cryptarithm.reader import read_cryptarithms
from puzzles.text.source import Source
from tutor.draw.text import Text, wrap
from tutor.families.csp import options
from tutor.families.csp.topic import PAGE, CspTopic
from tutor.registry.options import DIFFICULTY, Settings, size_option
from tutor.registry.topic import Algorithm, Result
from tutor.topics.cryptarithm import CARD
from tutor.topics.cryptarithm.model import SumModel

if TYPE_CHECKING:
    from engine.argument.steps import Among
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

SIZE = size_option("How many letters the result has.", 3, 6)
SHAPES = {"easy": (3, 2), "medium": (5, 2), "hard": (6, 3)}  # the result's length, the addends


def _argue(model: SumModel, claim: Among | None, lead: Text) -> Answer | None:
    from tutor.topics.cryptarithm.why import argue

    return argue(model, claim, lead)


class CryptarithmTopic(CspTopic[SumModel]):
    """The `cryptarithm` kind: sums such as SEND + MORE = MONEY."""

    card = CARD
    searched_by = "mac"
    instructive = "human"
    expects_one = True
    own_algorithms = (
        Algorithm("human", "by reasoning", "Columns, carries and cases, as a person would."),
    )
    generate_options = (DIFFICULTY, SIZE)
    fact_example = "M = 1"
    assignment = (
        "Find the digit that each letter stands for. Different letters "
        "differ, and no number starts with 0. Write a finding a line, as A=1 or A!=1."
    )
    syntax = (
        "One on a line:\n  SEND + MORE = MONEY\n  PI * R^2 = AREA\n  A < B < C && A + B = C\n"
        "Or stacked, with a rule:\n    TWO\n  + TWO\n  -----\n   FOUR"
    )

    def models(self, source: Source, settings: Settings) -> Sequence[SumModel]:
        return [SumModel(puzzle, _argue) for puzzle in read_cryptarithms(source)]

    def solve(self, problem: SumModel, algorithm: str, settings: Settings, run: Run) -> Result:
        if algorithm != "human":
            return super().solve(problem, algorithm, settings, run)
        if options.wanted(settings).most is None:
            raise Refused("reasoning stops at the first solution", "Count with --algorithm auto.")
        digits = finish(solve_by_reasoning(problem.puzzle, problem.csp, run))
        return self.result(
            problem,
            CspOutcome("solved", [digits]) if digits else CspOutcome("unsatisfiable"),
            settings,
        )

    def draw_solution(
        self, model: SumModel, solution: Assignment, lit: Sequence[str] = ()
    ) -> Iterator[Text]:
        text = model.puzzle.text
        digits = re.sub(r"[^\W\d_]", lambda letter: str(solution[letter[0]]), text)
        for rows in zip(wrap(text, PAGE.width), wrap(digits, PAGE.width), strict=False):
            yield from rows
        yield " ".join(f"{letter}={solution[letter]}" for letter in sorted(model.puzzle.letters))

    def view(self, problem: SumModel, algorithm: str, settings: Settings) -> View[Any]:
        from tutor.topics.cryptarithm.view import ReasoningView

        return (
            ReasoningView(problem)
            if algorithm == "human"
            else super().view(problem, algorithm, settings)
        )

    def main_exercise(self, model: SumModel) -> Exercise[Any]:
        from tutor.topics.cryptarithm.exercise import Deducing

        return Deducing(model)

    def generate(self, settings: Settings, random: Random) -> str:
        length, addends = SHAPES[settings[DIFFICULTY]]
        return random_sum(random, settings[SIZE] or length, addends)

    def generate_for_paper(self, settings: Settings, random: Random) -> str:
        length, addends = SHAPES[settings[DIFFICULTY]]
        return random_sum(random, settings[SIZE] or length, addends, for_class=True)


TOPIC = CryptarithmTopic()
