"""Proofs by inference rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random
from typing import TYPE_CHECKING, Any

from engine.checker.deduction import check_deduction
from engine.events import Run, record
from engine.logic.deduction.natural import NATURAL
from engine.logic.deduction.proving import prove
from engine.logic.deduction.rules import CONTRADICTION, support
from engine.logic.deduction.search import SHORTCUTS, TEXTBOOK
from engine.logic.knowledge import KnowledgeBase
from puzzles.logic.sentences import write_sentences
from puzzles.work.derivations import MAX_STEPS, random_derivation
from tutor.draw.text import Size, Text
from tutor.families.logic.topic import LogicTopic
from tutor.registry.options import DIFFICULTY, Settings, size_option
from tutor.registry.topic import Algorithm, Result
from tutor.topics.rules import CARD
from tutor.topics.rules.board import ProofBoard

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.view import View

SIZE = size_option("How many premises link the start to the goal.", 1, MAX_STEPS)
LEVELS = {"easy": (2, 3), "medium": (3, 5), "hard": (4, 8)}  # links, kinds of link
PAGE = Size(80, 24)


class RulesTopic(LogicTopic):
    """The `rules` kind: prove a query line by line, with inference rules."""

    card = CARD
    always_valid = True
    algorithms = (
        Algorithm(
            TEXTBOOK, "a direct proof", "Modus ponens, ∧ rules, resolution and equivalences."
        ),
        Algorithm(SHORTCUTS, "with shortcuts", "Also modus tollens and the syllogism."),
        Algorithm(CONTRADICTION, "by contradiction", "Assume the goal is false, and derive False."),
        Algorithm(NATURAL, "natural deduction", "Work back from the goal, with subproofs."),
    )
    instructive = TEXTBOOK
    generate_options = (DIFFICULTY, SIZE)
    fact_example = "Wet"
    assignment = (
        "Prove the query, a sentence a line, and name the rule that gives each; or write "
        "'no proof'."
    )

    def solve(self, problem: KnowledgeBase, algorithm: str, settings: Settings, run: Run) -> Result:
        # A proof is short, so its trace is always made and checked.
        trace, (steps, model) = record(prove(problem, algorithm, Run(watching=True)))
        check_deduction(problem, trace)
        page = ProofBoard(problem)
        length = run.stats["steps"] = len(steps) - len(problem.sentences)
        data: dict[str, Any] = {"solution": model}
        if model is None:
            last = len(steps) - 1 if length else problem.formulas.index(page.goal)
            lines = [(n + 1, *steps[n][:3]) for n in support(steps, last)]
            data = {
                "derivation": [
                    {
                        "id": n,
                        "sentence": str(formula),
                        "rule": rule,
                        "from": [p + 1 for p in parents],
                    }
                    for n, formula, rule, parents in lines
                ]
            }

        def draw() -> Iterator[Text]:
            if model is None:
                yield from page.picture(steps, {}, PAGE, len(steps)).lines
            yield page.verdict(model, length)

        statuses = ("not-entailed", "entailed") if problem.query else ("solved", "unsatisfiable")
        return Result(statuses[model is None], draw, data)

    def view(self, problem: KnowledgeBase, algorithm: str, settings: Settings) -> View[Any]:
        from tutor.topics.rules.view import ProofView

        return ProofView(ProofBoard(problem), algorithm)

    def exercises(
        self, problem: KnowledgeBase, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.rules.exercise import Proving

        return [Proving(ProofBoard(problem), algorithm)]

    def generate(self, settings: Settings, random: Random) -> str:
        links, kinds = LEVELS[settings[DIFFICULTY]]
        return write_sentences(random_derivation(settings[SIZE] or links, random, kinds))


TOPIC = RulesTopic()
