"""Resolution."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING, Any

from engine.checker.resolution import check_model, check_proof
from engine.events import Run, finish
from engine.logic.knowledge import KnowledgeBase
from engine.logic.resolution.search import (
    AUTO,
    SATURATION,
    SUPPORT,
    UNITS,
    ResolutionOutcome,
    resolve,
)
from puzzles.logic.generating import MAX_STEPS, entailment_to_prove
from puzzles.logic.sentences import write_sentences
from tutor.draw.text import Text
from tutor.families.logic import writing
from tutor.families.logic.topic import SYMBOLS, LogicTopic, written_line
from tutor.registry.options import ALGORITHM, DIFFICULTY, QUERY, Settings, flag, size_option
from tutor.registry.topic import Algorithm, Result
from tutor.topics.resolution import CARD

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

SUBSUMPTION = flag(
    "subsumption",
    "Drop a clause that holds all the literals of another.",
    True,
    (SATURATION, SUPPORT, UNITS),
)
SIZE = size_option("How many steps the proof takes, at most.", 1, MAX_STEPS)
SIZES = {"easy": 3, "medium": 6, "hard": 10}


class ResolutionTopic(LogicTopic):
    """The `resolution` kind: prove a query by deriving the empty clause from its negation."""

    card = CARD
    always_valid = True
    algorithms = (
        Algorithm(AUTO, "a short proof", "Only the steps that the proof needs."),
        Algorithm(SATURATION, "saturation", "The textbook's: every pair, round after round."),
        Algorithm(SUPPORT, "set of support", "Every step has a parent that comes from the query."),
        Algorithm(UNITS, "unit preference", "Single literals first, as they shorten clauses."),
    )
    instructive = SUPPORT
    options = (QUERY, SYMBOLS, SUBSUMPTION)
    generate_options = (DIFFICULTY, SIZE)
    fact_example = "~P1,2"
    assignment = (
        "Negate the query, if there is one, and derive the empty clause by resolution, "
        "a resolvent a line. If your resolvents lead nowhere, end with 'no proof'."
    )

    def solve(self, problem: KnowledgeBase, algorithm: str, settings: Settings, run: Run) -> Result:
        outcome = finish(resolve(problem, algorithm, run, settings[SUBSUMPTION]))
        asked = problem.query is not None
        status, data = "unknown", dict[str, Any]()
        if outcome.proof is not None:
            from tutor.topics.resolution.why import proof_data

            check_proof(outcome.proof)
            status = "entailed" if asked else "unsatisfiable"
            data = {"proof": proof_data(outcome.proof), "contradictory": outcome.contradictory}
        elif outcome.model is not None:
            check_model(problem, outcome.model)
            status, data = "not-entailed" if asked else "solved", {"solution": outcome.model}
        return Result(status, lambda: _answer(problem, outcome), data)

    def view(self, problem: KnowledgeBase, algorithm: str, settings: Settings) -> View[Any]:
        from tutor.topics.resolution.view import ResolutionView

        return ResolutionView(problem, algorithm, settings[SUBSUMPTION])

    def exercises(
        self, problem: KnowledgeBase, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.resolution.proving import Proving
        from tutor.topics.resolution.supporting import Supporting

        chosen = ALGORITHM in settings and algorithm == "set-of-support"
        if chosen and problem.query is not None:
            return [Proving(problem), Supporting(problem)]
        return [Proving(problem)]

    def why(self, problem: KnowledgeBase, fact: str, settings: Settings) -> Answer:
        from tutor.topics.resolution.why import why_proved

        return why_proved(replace(problem, query=written_line(fact, problem).formula))

    def generate(self, settings: Settings, random: Random) -> str:
        steps = settings[SIZE] or SIZES[settings[DIFFICULTY]]
        return write_sentences(entailment_to_prove(steps, random, 1 + steps // 4))


def _answer(knowledge: KnowledgeBase, outcome: ResolutionOutcome) -> Iterator[Text]:
    from tutor.topics.resolution import panes, wording

    if outcome.proof is not None:
        yield from (wording.refuted(knowledge, outcome.contradictory), "")
        yield from panes.listing(outcome.proof, knowledge)
    elif outcome.model is not None:
        yield from (wording.satisfied(knowledge), "")
        yield from writing.model_lines(outcome.model, 78)
    else:
        yield wording.GAVE_UP


TOPIC = ResolutionTopic()
