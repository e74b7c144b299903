from dataclasses import replace
from random import Random

import pytest

from engine.checker import BadStep
from engine.checker.tableau import check_tableau
from engine.checker.truth import check_table
from engine.events import Run, finish, record
from engine.limits import Refused
from engine.logic.entailment import difference
from engine.logic.formula import conjoin, disjoin, evaluate
from engine.logic.knowledge import KnowledgeBase, Sentence
from engine.logic.tableau import search
from engine.logic.tableau.rules import expansion, slips
from engine.logic.truth import enumeration
from engine.logic.truth.table import COUNTEREXAMPLES, MODELS, TruthTable
from puzzles.library.builtins import builtins
from puzzles.logic.formulas import parse_formula
from puzzles.logic.sentences import read_sentences
from tests.models import random_formula


def builtin(kind, name, query=None):
    return read_sentences(builtins(kind)[name].source(), query)


@pytest.mark.parametrize(("query", "refuting"), [("~P1,2", 0), ("P2,2", 1), ("~P2,2", 2)])
def test_the_textbook_table_has_three_models(query, refuting):
    table = TruthTable(builtin("truth", "pits", query))
    assert (table.size, *finish(enumeration.check_all(table, Run()))) == (128, 3, refuting)


@pytest.mark.parametrize("true_first", [False, True])
def test_rows_of_a_long_table_are_found_without_listing_them(true_first):
    table = TruthTable(builtin("truth", "lamps"), true_first)
    assert table.count(MODELS) == 17_711  # a Fibonacci number
    for kind in MODELS, COUNTEREXAMPLES:
        for place in 0, 500, table.count(kind) - 1:
            row = table.nth(kind, place)
            assert table.count(kind, row) == place
            assert evaluate(table.whole, table.model(row))


def test_swept_stretches_check():
    for seed in range(6):
        random = Random(seed)
        formulas = [random_formula(random, 3, "ABCDEFG") for _ in range(3)]
        knowledge = KnowledgeBase(tuple(map(Sentence, formulas[:2])), formulas[2], tuple("ABCDEFG"))
        table = TruthTable(knowledge, bool(seed % 2))
        trace = list(enumeration.check_all(table, Run(watching=True)))
        check_table(knowledge, table.symbols, trace, bool(seed % 2))


def test_too_many_symbols_are_refused():
    with pytest.raises(Refused, match="limit"):
        TruthTable(KnowledgeBase((), None, tuple(f"p{n}" for n in range(27))))


def tampered(trace, kind, **change):
    at = next(n for n, event in enumerate(trace) if isinstance(event, kind))
    return [*trace[:at], replace(trace[at], **change), *trace[at + 1 :]]


def test_the_table_checker_catches_false_steps():
    knowledge = builtin("truth", "cases")
    table = TruthTable(knowledge)
    trace = list(enumeration.check_all(table, Run(watching=True)))
    for bad in (
        tampered(trace, enumeration.CellFilled, value=True),
        tampered(trace, enumeration.RowsRuledOut, sentence=1),
        tampered(trace, enumeration.ModelFound, counterexample=True),
        tampered(trace, enumeration.TableFinished, models=3),
    ):
        with pytest.raises(BadStep):
            check_table(knowledge, table.symbols, bad)


def test_the_tableau_checker_catches_false_steps():
    knowledge = builtin("tableau", "chain")
    trace = list(search.build_tableau(knowledge, Run(watching=True)))
    assert [type(e) for e in trace[:2]] == [search.Stacked, search.Branched]
    for bad in (
        tampered(trace, search.Stacked, line=1),
        tampered(trace, search.BranchClosed, lines=(5, 6)),
        [*trace[:-2], trace[-1]],
    ):
        with pytest.raises(BadStep):
            check_tableau(knowledge, bad)


def test_a_tableau_stops_at_its_limit():
    knowledge = builtin("tableau", "car")
    trace, outcome = record(search.build_tableau(knowledge, Run(watching=True), 12))
    assert outcome.closed is None
    assert trace[-1].gave_up


@pytest.mark.parametrize("sign", ["&", "|", "=>", "<=>", "xor"])
@pytest.mark.parametrize("negation", ["", "~", "~~"])
def test_rules_keep_the_meaning_and_slips_do_not(sign, negation):
    formula = parse_formula(f"{negation}(A {sign} B)")
    results = [expansion(formula).branches, *(wrong for _, wrong in slips(formula))]
    same = [difference(formula, disjoin(map(conjoin, result))) is None for result in results]
    assert same == [True, *[False] * max(1, len(same) - 1)]
