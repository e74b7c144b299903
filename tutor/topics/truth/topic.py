"""Truth tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random
from typing import TYPE_CHECKING, Any

from engine.checker import require
from engine.events import Run, finish
from engine.limits import Refused
from engine.logic.formula import evaluate
from engine.logic.knowledge import KnowledgeBase
from engine.logic.truth.enumeration import check_all
from engine.logic.truth.table import ALL as ALL_ROWS
from engine.logic.truth.table import COUNTEREXAMPLES, MODELS, ROW_KINDS
from puzzles.logic.random_arguments import MAX_SYMBOLS, random_argument
from puzzles.logic.sentences import write_sentences
from puzzles.text.source import Source
from tutor.draw.text import Span, Text, counted, plain
from tutor.families.logic.topic import SYMBOLS, LogicTopic
from tutor.registry.options import ALL, COUNT, DIFFICULTY, QUERY, Settings, choice, size_option
from tutor.registry.topic import Algorithm, Result
from tutor.topics.truth import CARD
from tutor.topics.truth.horn import horn_verdict
from tutor.topics.truth.sheet import ENTAILMENT, QUESTIONS, TruthSheet
from tutor.topics.truth.why import verdict

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.view import View

QUESTION = choice("question", "What the table is to decide.", QUESTIONS)
ROWS = choice("rows", "Which rows to show.", ROW_KINDS)
FIRST = choice("first", "The symbols' value in the first row.", ("false", "true"))
SIZE = size_option("How many symbols.", 2, MAX_SYMBOLS)
LEVELS = {
    "easy": (2, 2, 1),
    "medium": (3, 2, 2),
    "hard": (4, 3, 2),
}  # symbols, sentences, connectives
MAX_PRINTED, MAX_LISTED = 32, 100_000
PAGE = 100


def _sheet(problem: KnowledgeBase, settings: Settings) -> TruthSheet:
    return TruthSheet(problem, settings[QUESTION], settings[FIRST] == "true")


class TruthTopic(LogicTopic):
    """The `truth` kind: truth tables, for entailment, validity and counting models."""

    card = CARD
    classifies = True
    algorithms = (
        Algorithm(
            "enumeration", "model checking", "Test the query in every model of the sentences."
        ),
    )
    instructive = "enumeration"
    options = (QUERY, SYMBOLS, QUESTION, ROWS, FIRST, COUNT, ALL)
    generate_options = (DIFFICULTY, SIZE)
    fact_example = "B | C"
    assignment = (
        "Write the truth table in T and F, under a heading that has the symbols, each sentence "
        "and the query. Say whether the query follows."
    )

    def solve(self, problem: KnowledgeBase, algorithm: str, settings: Settings, run: Run) -> Result:
        sheet = _sheet(problem, settings)
        table, query = sheet.table, sheet.query
        models, refuting = finish(check_all(table, run))
        data: dict[str, Any] = {"rows": table.size}
        if settings[QUESTION] == ENTAILMENT:
            data["count"] = models
        # With no premises, these describe the query.
        true = models if sheet.premised else models - refuting
        data |= {"satisfiable": true > 0, "valid": true == table.size}
        if query is None:
            status, kind = "solved" if models else "unsatisfiable", MODELS
        else:
            status, kind = "not-entailed" if refuting else "entailed", COUNTEREXAMPLES
            data["counterexamples"] = refuting
        if table.count(kind):
            data["solution"] = model = table.model(table.nth(kind, 0))
            holds = evaluate(table.whole, model) and not (query and evaluate(query, model))
            require(holds, "the model is wrong")
        horn = horn_verdict(problem) if problem.sentences else None
        if horn:
            data |= {"horn": horn.horn} | (
                {"not_horn": plain(horn.text)} if horn.horn is False else {}
            )
        if settings[ALL]:
            if models > MAX_LISTED:
                raise Refused(
                    f"{models:,} models are over the limit of {MAX_LISTED:,} for --all",
                    "Use --count.",
                )
            data["solutions"] = [table.model(table.nth(MODELS, n)) for n in range(models)]

        def draw() -> Iterator[Text]:
            shown = settings[ROWS]
            if ROWS not in settings and (table.size > MAX_PRINTED or settings[ALL]):
                shown = COUNTEREXAMPLES if refuting and not settings[ALL] else MODELS
            count = table.count(shown)
            printed = min(count, MAX_LISTED if ROWS in settings or settings[ALL] else MAX_PRINTED)
            columns = sheet.detailed if sheet.width(sheet.detailed) <= PAGE else sheet.brief
            if count:
                yield from sheet.header(columns)
                yield from (sheet.whole_row(table.nth(shown, n), columns) for n in range(printed))
                only = f"  (only the {shown})" if shown != ALL_ROWS else ""
                more = f"  … and {counted(count - printed, 'more row')}" if count > printed else ""
                yield Span(sheet.legend + only + more, "dim")
            yield verdict(sheet, models, refuting)
            if horn:  # as a comment, so that `check` takes the whole page
                yield Span(f"# {plain(horn.text)}", "dim")

        return Result(status, draw, data)

    def view(self, problem: KnowledgeBase, algorithm: str, settings: Settings) -> View[Any]:
        from tutor.topics.truth.view import TableView

        return TableView(_sheet(problem, settings), settings[ROWS])

    def exercises(
        self, problem: KnowledgeBase, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.truth.filling import WHOLE_UP_TO, Filling
        from tutor.topics.truth.refuting import Refuting

        sheet = _sheet(problem, settings)
        both: list[Exercise[Any]] = [Filling(sheet), Refuting(sheet)]
        return both if sheet.table.size <= WHOLE_UP_TO else both[::-1]

    def modelling(self, problem: KnowledgeBase, source: Source) -> Exercise[Any]:
        from tutor.topics.truth.axioms import Axiomatising

        return Axiomatising(problem, source)

    def generate(self, settings: Settings, random: Random) -> str:
        size, sentences, connectives = LEVELS[settings[DIFFICULTY]]
        size = settings[SIZE] or size
        return write_sentences(random_argument(size, max(sentences, size - 1), connectives, random))


TOPIC = TruthTopic()
