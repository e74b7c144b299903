"""Putting English into logic."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from random import Random
from typing import Any

from engine.events import Run, finish
from engine.logic.knowledge import KnowledgeBase, Sentence
from engine.logic.translation import translate
from puzzles.english.generating import random_passage
from puzzles.english.reader import Passage, read_passage
from puzzles.text.source import Source
from tutor.draw.text import Line, Size, Text, wrap
from tutor.families.logic.topic import typed_formula, why_entailed
from tutor.families.logic.writing import formula_text
from tutor.registry.options import DIFFICULTY, Settings
from tutor.registry.topic import Algorithm, Result, Topic
from tutor.study.exercise import Exercise
from tutor.study.reasons import Answer
from tutor.study.view import View
from tutor.topics.english import CARD, wording
from tutor.topics.english.exercise import Translating
from tutor.topics.english.view import TranslationView


class EnglishTopic(Topic[Passage]):
    """The `english` kind: English sentences to be put into propositional logic."""

    card = CARD
    algorithms = (
        Algorithm(
            "outside-in", "from the outside in", "The main connective first, then its parts."
        ),
    )
    instructive = "outside-in"
    fact_example = "R => ~M"
    assignment = "Write each sentence in propositional logic, with the symbols of the key."
    syntax = (
        "A key, or one is proposed:\n  R: it rains\n  W: the grass is wet\n"
        "Then sentences:\n  The grass is wet if it rains.\n  Therefore it isn't raining.\n"
        "A comma marks the main break. To give a formula:\n  It pours. [means: R]"
    )

    def read(self, source: Source, settings: Settings) -> Sequence[Passage]:
        return [read_passage(source)]

    def names(self, problem: Passage) -> Iterable[str]:
        return (statement.symbol for statement in problem.key)

    def describe(self, problem: Passage, size: Size) -> Sequence[Line]:
        formulas = [formula_text(root.formula) for root in problem.sentences]
        return (
            wording.sentences_pane(problem, len(formulas), None, formulas.__getitem__)
            .picture(size)
            .lines
        )

    def solve(self, problem: Passage, algorithm: str, settings: Settings, run: Run) -> Result:
        formulas = finish(translate(problem.sentences, run))
        rows: list[Text] = []
        for text, formula in zip(problem.texts, formulas, strict=True):
            rows += [text, ["    ", formula_text(formula)]]
        data: dict[str, Any] = {"sentences": list(map(str, formulas))}
        data["key"] = {statement.symbol: statement.text for statement in problem.key}
        if problem.proposed:
            rows[:0] = [*(f"{symbol}: {text}" for symbol, text in data["key"].items()), ""]
        if problem.conclusion is None:
            return Result("solved", lambda: rows, data)
        rows += ["", *wrap(wording.validity(problem), 79)]
        if (model := wording.counterexample(problem)) is None:
            return Result("entailed", lambda: rows, data)
        return Result("not-entailed", lambda: rows, data | {"solution": model})

    def view(self, problem: Passage, algorithm: str, settings: Settings) -> View[Any]:
        return TranslationView(problem)

    def exercises(
        self, problem: Passage, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        return [Translating(problem)]

    def why(self, problem: Passage, fact: str, settings: Settings) -> Answer:
        sentences = tuple(
            Sentence(root.formula, f"Sentence {n + 1}")
            for n, root in enumerate(problem.sentences)
            if n != problem.conclusion
        )
        return why_entailed(KnowledgeBase(sentences), typed_formula(fact))

    def generate(self, settings: Settings, random: Random) -> str:
        return random_passage(random, DIFFICULTY.choices.index(settings[DIFFICULTY]))


TOPIC = EnglishTopic()
