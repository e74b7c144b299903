"""The topic that every kind which reads sentences extends."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING, Any

from engine.argument.steps import Setting, given
from engine.logic.clauses import Literal
from engine.logic.entailment import Reasoner
from engine.logic.formula import FALSE, Formula, Implies, Not, conjoin, evaluate, opposite, symbols
from engine.logic.knowledge import KnowledgeBase, Sentence
from puzzles.logic.sentences import is_lone_symbol, read_arguments, read_vocabulary, write_sentences
from puzzles.text.source import Source
from tutor.draw.text import Line, Size, Span, Text, counted, fill, wrap
from tutor.families.logic import writing
from tutor.families.logic.arguing import Speaker
from tutor.registry.options import QUERY, Option, Settings
from tutor.registry.topic import Topic
from tutor.study.reasons import Answer, Question, Told

if TYPE_CHECKING:
    from engine.logic.formula import Model
    from puzzles.work.workings import Written

MAX_DESCRIBED = 60
SYMBOLS: Option[tuple[str, ...]] = Option(
    "symbols", "Every symbol, used or not, such as A,B,C.", (), read_vocabulary
)
MOST_GROUNDS = 6  # sentences that are shown to hold in a countermodel
SYNTAX = (
    "TELL a sentence a line:\n  A & B => C\n  R2: ~A | (B <=> C)\nASK with a question "
    "mark:\n  ? C\n"
    "Tightest first: ~ & | => <=>\nor not, and, or, implies, iff."
)


def typed_formula(text: str, knowledge: KnowledgeBase | None = None) -> Formula:
    """A sentence that a student typed as a move or a question."""
    from puzzles.logic.formulas import parse_formula, spaced_or

    text = spaced_or(text, knowledge.symbols) if knowledge else text
    return parse_formula(text, numerals=bool(knowledge and knowledge.numbered))


def written_line(text: str, knowledge: KnowledgeBase) -> Written:
    """A line of working: a sentence, with any number, parents or remark round it."""
    from puzzles.work.workings import read_line

    return read_line(text, knowledge.symbols, numerals=knowledge.numbered)


def why_entailed(knowledge: KnowledgeBase, fact: Formula) -> Answer:
    """An argument for the fact from few sentences, or a countermodel."""
    reasoner = Reasoner()
    needed = reasoner.needed(knowledge.formulas, fact)
    shown = writing.formula_text(fact)
    if needed is None:
        model: Model = reasoner.model(list(dict.fromkeys([*knowledge.symbols, *symbols(fact)])))
        return _not_entailed(knowledge, fact, model, reasoner)
    used = [knowledge.formulas[position] for position in needed]
    if not needed:
        text: Text = [shown, " is true in every model, so it follows from anything."]
    elif not reasoner.satisfiable(*used):
        follows: Text = "" if fact is FALSE else fill(" So anything follows, even {}.", shown)
        text = ["The sentences cannot all be true.", follows]
    else:
        text = [shown, " follows."]
    premises = [
        given(knowledge.formulas[n], Told(writing.sentence_text(knowledge, n))) for n in needed
    ]
    known = Setting(knowledge.formulas)
    return Speaker().answer(premises, fact, known, text, data={"status": "entailed"})


def _not_entailed(
    knowledge: KnowledgeBase, fact: Formula, model: Model, reasoner: Reasoner
) -> Answer:
    """Either the opposite follows, or the question is open."""
    denied = opposite(fact)
    shown, other, about = writing.brief(fact), writing.brief(denied), set(symbols(fact))
    grounds = []
    if not reasoner.satisfiable(*knowledge.formulas, fact):
        text = fill(
            "{} does not follow. Its opposite does, so it is false wherever all the sentences "
            "are true.",
            shown,
        )
        grounds.append(Question([other, " follows"], lambda: why_entailed(knowledge, denied)))
    else:
        text = fill(
            "{} does not follow, and nor does {}. In the model shown every sentence is true, and "
            "yet {} is false.",
            shown,
            other,
            shown,
        )
        for place, formula in enumerate(knowledge.formulas):
            if len(grounds) < MOST_GROUNDS and about.intersection(symbols(formula)):
                idle = isinstance(formula, Implies) and not evaluate(formula.operands[0], model)
                how = ": its premise is false, so it demands nothing" if idle else ""
                grounds.append(Question([writing.sentence_text(knowledge, place), " holds", how]))
    data = {"status": "not-entailed", "solution": model}
    picture = writing.model_pane(model, "A countermodel")
    return Answer(text, grounds, picture=picture, data=data, premises=tuple)


class LogicTopic(Topic[KnowledgeBase]):
    """The base of every topic whose input is sentences and perhaps a query."""

    options: Sequence[Option[Any]] = (QUERY, SYMBOLS)
    syntax = SYNTAX
    decides = True
    always_valid = False  # whether `generate` makes only arguments that have a proof
    classifies = False  # whether words such as tautology can only be about the whole problem

    def read(self, source: Source, settings: Settings) -> Sequence[KnowledgeBase]:
        asks = QUERY in self.options
        return read_arguments(source, settings[QUERY], asks=asks, vocabulary=settings[SYMBOLS])

    def generate_for_paper(self, settings: Settings, random: Random) -> str:
        """One argument in four lacks a premise that it needs, so that the verdict is not given."""
        text = self.generate(settings, random)
        if not self.always_valid or random.random() >= 1 / 4:
            return text
        knowledge = self.read(Source(text), Settings())[0]
        needed = Reasoner().needed(knowledge.formulas, knowledge.query or FALSE) or ()
        gone = random.choice(needed) if len(needed) > 1 else None
        kept = tuple(one for n, one in enumerate(knowledge.sentences) if n != gone)
        return write_sentences(replace(knowledge, sentences=kept))

    def names(self, problem: KnowledgeBase) -> Iterable[str]:
        return problem.symbols

    def admits(self, problem: KnowledgeBase, values: Mapping[str, bool]) -> bool:
        said = [Literal(name, value).formula for name, value in values.items()]
        denied = [] if problem.query is None else [Not(problem.query)]
        return Reasoner().satisfiable(*problem.formulas, *denied, *said)

    def property_of(self, problem: KnowledgeBase, name: str, settings: Settings) -> int | None:
        """Of the sentences; or of the query, if it stands alone."""
        if not self.classifies or (problem.formulas and problem.query and name != "count"):
            return None
        whole = (
            conjoin(problem.formulas) if problem.formulas or not problem.query else problem.query
        )
        if name == "count":
            from engine.logic.truth.table import MODELS, TruthTable

            return TruthTable(replace(problem, sentences=(Sentence(whole),), query=None)).count(
                MODELS
            )
        true, false = Reasoner().satisfiable(whole), Reasoner().satisfiable(Not(whole))
        return {"valid": not false, "contingent": true and false, "contradictory": not true}[name]

    def is_puzzle(self, text: str) -> bool:
        return is_lone_symbol(text)

    def describe(self, problem: KnowledgeBase, size: Size) -> Sequence[Line]:
        count = len(problem.sentences)
        rows: list[Text] = [
            Span(f"{counted(count, 'sentence')}, {counted(len(problem.symbols), 'symbol')}", "dim"),
            *(writing.sentence_text(problem, n) for n in range(min(count, MAX_DESCRIBED))),
        ]
        if problem.query is not None:
            rows.insert(1, [Span("Query: ", "note"), writing.formula_text(problem.query)])
        return [piece for row in rows for piece in wrap(row, size.width, 4)]

    def why(self, problem: KnowledgeBase, fact: str, settings: Settings) -> Answer:
        return why_entailed(problem, typed_formula(fact, problem))
