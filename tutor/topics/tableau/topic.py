"""Semantic tableaux."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random
from typing import TYPE_CHECKING, Any

from engine.checker import require
from engine.events import Run, finish
from engine.logic.formula import evaluate
from engine.logic.knowledge import KnowledgeBase
from engine.logic.tableau.search import MAX_LINES, build_tableau
from engine.logic.tableau.tree import roots
from puzzles.logic.random_arguments import MAX_SYMBOLS, random_argument
from puzzles.logic.sentences import write_sentences
from tutor.draw.text import Size, Span, Text
from tutor.families.logic.topic import LogicTopic
from tutor.families.logic.writing import model_lines
from tutor.registry.options import DIFFICULTY, Settings, size_option
from tutor.registry.topic import Algorithm, Result
from tutor.topics.tableau import CARD

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.view import View

SIZE = size_option("How many symbols.", 2, MAX_SYMBOLS)
LEVELS = {
    "easy": (3, 2, 1),
    "medium": (4, 3, 2),
    "hard": (5, 4, 3),
}  # symbols, sentences, connectives
MAX_PRINTED = 60  # expansions
PAGE = Size(80, 24)


class TableauTopic(LogicTopic):
    """The `tableau` kind: decide sentences by taking them apart into a tree of cases."""

    card = CARD
    classifies = True
    algorithms = (
        Algorithm(
            "tableau", "stack, then branch", "Depth first, and rules that do not branch first."
        ),
    )
    instructive = "tableau"
    generate_options = (DIFFICULTY, SIZE)
    fact_example = "A => C"
    assignment = (
        "Build a tableau, numbering its lines from the sentences and the negated query on. Write "
        "a move a line: '3: A, B' stacks, '3: ~A / B' branches, and 'close 4 7' or 'open 7' ends "
        "a branch. Say whether the query follows."
    )
    worked_key = True

    def solve(self, problem: KnowledgeBase, algorithm: str, settings: Settings, run: Run) -> Result:
        closed, model = finish(build_tableau(problem, run))
        if closed is None:
            message = (
                f"No answer: the tableau passed the limit of {MAX_LINES:,} lines. Try tutor sat."
            )
            return Result("unknown", lambda: [message])
        require(
            model is None or all(evaluate(f, model) for f in roots(problem)), "the model is wrong"
        )

        def draw() -> Iterator[Text]:
            from tutor.topics.tableau.board import LEGEND, draw_tableau
            from tutor.topics.tableau.view import TableauView
            from tutor.topics.tableau.why import verdict

            if run.stats["expansions"] + len(problem.sentences) <= MAX_PRINTED:
                view = TableauView(problem)
                tableau = view.start()
                for event in view.steps(Run(watching=True)):
                    view.apply(tableau, event)
                yield from draw_tableau(tableau, {}, 0, PAGE).lines
                yield Span(LEGEND, "dim")
            yield verdict(problem, model)
            if model and len(model) > 5:
                yield from model_lines(model, PAGE.width)

        statuses = ("not-entailed", "entailed") if problem.query else ("solved", "unsatisfiable")
        return Result(statuses[closed], draw, {} if model is None else {"solution": model})

    def view(self, problem: KnowledgeBase, algorithm: str, settings: Settings) -> View[Any]:
        from tutor.topics.tableau.view import TableauView

        return TableauView(problem)

    def exercises(
        self, problem: KnowledgeBase, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.tableau.exercise import Building

        return [Building(problem)]

    def generate(self, settings: Settings, random: Random) -> str:
        size, sentences, connectives = LEVELS[settings[DIFFICULTY]]
        size = settings[SIZE] or size
        return write_sentences(random_argument(size, max(sentences, size - 1), connectives, random))


TOPIC = TableauTopic()
