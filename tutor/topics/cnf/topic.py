"""Conversion to CNF and the other normal forms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import TYPE_CHECKING, Any

from engine.events import Run, finish
from engine.limits import Refused, check_limits
from engine.logic.clausal import MAX_CLAUSES, BlowsUp
from engine.logic.clauses import Clause, clause_formula
from engine.logic.entailment import difference
from engine.logic.formula import TRUE, Formula, Iff, Symbol, conjoin, disjoin
from engine.logic.knowledge import KnowledgeBase, Sentence
from engine.logic.rewriting.conversion import convert, normal_form
from engine.logic.rewriting.shapes import CNF, DNF, NNF
from engine.logic.tseitin import conjuncts, encode, tseitin
from puzzles.logic.generating import MAX_CONNECTIVES, sentence_to_convert
from puzzles.sat.dimacs import write_dimacs
from puzzles.text.source import Source
from tutor.draw.text import Span, Text, counted
from tutor.families.logic.topic import LogicTopic
from tutor.families.logic.writing import literal_data
from tutor.registry.options import DIFFICULTY, Settings, size_option
from tutor.registry.topic import Algorithm, Output, Result
from tutor.topics.cnf import CARD

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.view import View

TSEITIN = "tseitin"
FORMS = {"distribute": CNF, "nnf": NNF, "dnf": DNF}
SIZE = size_option("How many connectives, not counting ¬.", 1, MAX_CONNECTIVES)
SIZES = {"easy": 2, "medium": 3, "hard": 5}
MAX_STEPWISE = 50  # sentences
MAX_VERIFIED = 2_000  # size of a result; comparing a longer one could take longer than making it


def _pieces(knowledge: KnowledgeBase) -> list[Formula]:
    """The sentences, with a very long conjunction taken as one sentence for each operand."""
    return [
        piece
        for formula in knowledge.formulas
        for piece in (conjuncts(formula) if formula.size > MAX_VERIFIED else [formula])
    ]


def _distributed(knowledge: KnowledgeBase, run: Run) -> list[Clause]:
    """Only what distributing adds counts towards the limit, so a long input is never refused."""
    clauses: dict[frozenset[object], Clause] = {}
    added, pieces = 0, _pieces(knowledge)
    for formula in pieces:
        check_limits()
        own = normal_form(formula, CNF, run, stepwise=len(pieces) <= MAX_STEPWISE)
        if (added := added + max(0, len(own) - 4 * formula.size)) > MAX_CLAUSES:
            raise BlowsUp
        for clause in own:
            clauses.setdefault(frozenset(clause), clause)
    return list(clauses.values())


def _dimacs(knowledge: KnowledgeBase, settings: Settings, run: Run) -> tuple[str, int]:
    algorithm = TOPIC.algorithm(settings, watching=False).name
    names = list(knowledge.symbols)
    if algorithm == TSEITIN:
        clauses, definitions = tseitin(knowledge.formulas, names)
        names += definitions
    elif FORMS[algorithm] == CNF:
        clauses = _distributed(knowledge, run)
    else:
        raise Refused("DIMACS holds only CNF", "Use the algorithm distribute or tseitin.")
    codes = {name: code for code, name in enumerate(names, 1)}
    rows = [[codes[a.symbol] * (1 if a.positive else -1) for a in clause] for clause in clauses]
    comments = [f"{code} is {name}" for name, code in codes.items() if name != str(code)]
    return write_dimacs(len(names), rows, comments), 0


class CnfTopic(LogicTopic):
    """The `cnf` kind: sentences converted to a normal form, by laws or by Tseitin's encoding."""

    card = CARD
    algorithms = (
        Algorithm("distribute", "the four stages", "Remove ⇔ and ⇒, move ¬ inwards, distribute."),
        Algorithm(TSEITIN, "Tseitin's encoding", "Name each part, so the clauses never blow up."),
        Algorithm("nnf", "negation normal form", "Stop once ¬ stands only before symbols."),
        Algorithm("dnf", "disjunctive normal form", "Distribute the other way: an ∨ of ∧s."),
    )
    instructive = "distribute"
    options = ()
    generate_options = (DIFFICULTY, SIZE)
    outputs = {"dimacs": Output("The clauses as DIMACS CNF, for a SAT solver.", "cnf", _dimacs)}  # noqa: RUF012
    fact_example = "~P1,2 | B1,1"
    assignment = "Convert to conjunctive normal form, writing the whole sentence after each step."
    decides = False
    worked_key = True
    syntax = (
        "A sentence a line:\n  A <=> B | C\n  R2: ~(A & B) => C\n"
        "Tightest first: ~ & | => <=>\nor not, and, or, implies, iff."
    )

    def read(self, source: Source, settings: Settings) -> Sequence[KnowledgeBase]:
        read = super().read(source, settings)
        if any(knowledge.sentences and knowledge.query is not None for knowledge in read):
            source.warn("the query is left out; only the sentences are converted")
        # There may be only a query, or a DIMACS file with no clause.
        return [
            replace(one, sentences=one.sentences or (Sentence(one.query or TRUE),), query=None)
            for one in read
        ]

    def solve(self, problem: KnowledgeBase, algorithm: str, settings: Settings, run: Run) -> Result:
        data: dict[str, Any]
        if algorithm == TSEITIN:
            clauses, gates = finish(encode(problem.formulas, run, problem.symbols))
            names = {name: str(gate) for name, gate in gates.items()}
            data = {"clauses": list(map(literal_data, clauses)), "definitions": names}
            return Result("solved", lambda: _encoding(clauses, gates), data)
        form, whole = FORMS[algorithm], conjoin(problem.formulas)
        if form == NNF:
            rows, data = finish(convert(_pieces(problem), NNF, run)), {}
        else:
            key = "clauses" if form == CNF else "terms"
            groups = _distributed(problem, run) if form == CNF else normal_form(whole, DNF, run)
            inner = disjoin if form == CNF else conjoin
            rows = [inner(literal.formula for literal in group) for group in groups]
            run.stats[key], data = len(groups), {key: list(map(literal_data, groups))}
        result = disjoin(rows) if form == DNF else conjoin(rows)
        assert result.size > MAX_VERIFIED or difference(whole, result) is None
        text = str(result)
        return Result("solved", lambda: _listed(form, rows, text), {**data, "sentence": text})

    def view(self, problem: KnowledgeBase, algorithm: str, settings: Settings) -> View[Any]:
        from tutor.topics.cnf.naming import TseitinView
        from tutor.topics.cnf.view import ConversionView

        if algorithm == TSEITIN:
            return TseitinView(problem)
        return ConversionView(problem, FORMS[algorithm])

    def exercises(
        self, problem: KnowledgeBase, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.cnf.rewriting import Rewriting

        first = FORMS.get(algorithm, CNF)
        forms = [first, *(form for form in FORMS.values() if form != first)]
        exercises = [Rewriting(problem, form, form.lower(), f"convert to {form}") for form in forms]
        if algorithm == TSEITIN and (
            gates := tseitin(problem.formulas, problem.symbols).definitions
        ):
            defining = tuple(
                Sentence(Iff(Symbol(name), gate), name) for name, gate in gates.items()
            )
            knowledge = KnowledgeBase(defining, declared=problem.declared)
            exercises.insert(0, Rewriting(knowledge, CNF, "definitions", "convert each definition"))
        return exercises

    def generate(self, settings: Settings, random: Random) -> str:
        return f"{sentence_to_convert(settings[SIZE] or SIZES[settings[DIFFICULTY]], random)}\n"

    def generate_for_paper(self, settings: Settings, random: Random) -> str:
        """With its letters shuffled, as a short sentence has too few shapes for a class."""
        text = self.generate(settings, random)
        letters = sorted(set(filter(str.isalpha, text)))
        return text.translate(
            dict(zip(map(ord, letters), random.sample(letters, len(letters)), strict=True))
        )


def _listed(form: str, rows: Sequence[Formula], whole: str) -> Iterator[Text]:
    if not rows:
        yield f"{whole}: it is {'false' if form == DNF else 'true'} in every model."
    elif form == NNF:
        yield from map(str, rows)
    else:
        noun, sign = ("clause", "∧") if form == CNF else ("term", "∨")
        yield Span(f"{form}, {counted(len(rows), noun)}:", "bold")
        for number, row in enumerate(rows):
            bracketed = len(rows) > 1 and len(row.operands) > 1
            yield [
                Span(f"{sign if number else ' '} ", "accent"),
                f"({row})" if bracketed else str(row),
            ]


def _encoding(clauses: Sequence[Clause], gates: dict[str, Formula]) -> Iterator[Text]:
    if gates:
        yield Span(f"{counted(len(gates), 'new symbol')}:", "bold")
        yield from (f"  {Iff(Symbol(name), gate)}" for name, gate in gates.items())
    yield from _listed(CNF, list(map(clause_formula, clauses)), "True")


TOPIC = CnfTopic()
