"""Every method of proof gives the answer that brute force gives, by steps that check."""

from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from engine.checker.chaining import check_chaining
from engine.checker.deduction import check_deduction
from engine.checker.resolution import check_trace
from engine.checker.tableau import check_tableau
from engine.checker.truth import check_table
from engine.events import Run, finish, record
from engine.logic.deduction.proving import prove
from engine.logic.formula import FALSE, Implies, Not, Symbol, conjoin, disjoin, evaluate
from engine.logic.horn.backward import backward_chain
from engine.logic.horn.both import chain_both_ways
from engine.logic.horn.forward import forward_chain
from engine.logic.knowledge import KnowledgeBase, Sentence
from engine.logic.resolution.search import resolve
from engine.logic.tableau.search import build_tableau
from engine.logic.truth.enumeration import check_all
from engine.logic.truth.table import TruthTable
from puzzles.logic.horn import HornBase
from tests.models import all_models, random_formula


def entails(knowledge):
    return all(
        evaluate(knowledge.query or FALSE, model)
        for model in all_models(knowledge.symbols)
        if all(evaluate(formula, model) for formula in knowledge.formulas)
    )


def checked(algorithm, check):
    """The result, which must not depend on whether anyone watches."""
    trace, result = record(algorithm(Run(watching=True)))
    check(trace)
    assert record(algorithm(Run())) == ([], result)
    return result


def general_answers(knowledge, style):
    table = TruthTable(knowledge)
    counts = checked(
        lambda run: check_all(table, run), lambda t: check_table(knowledge, table.symbols, t)
    )
    yield not (counts.counterexamples if knowledge.query else counts.models)
    yield checked(
        lambda run: build_tableau(knowledge, run), lambda t: check_tableau(knowledge, t)
    ).closed
    trace, outcome = record(resolve(knowledge, "unit-preference", Run(watching=True)))
    check_trace(knowledge, trace)
    yield outcome.proof is not None
    trace, outcome = record(prove(knowledge, style, Run(watching=True)))
    check_deduction(knowledge, trace)
    yield outcome.model is None


def random_horn_base(random, names, rules):
    atoms = [Symbol(name) for name in names]
    sentences = random.sample(atoms, random.randint(0, 2))
    for _ in range(rules):
        body = random.choices(atoms, k=random.choice([1, 1, 2, 2, 3]))
        head = FALSE if random.random() < 0.05 else random.choice(atoms)
        forms = [Implies(conjoin(body), head), disjoin([*map(Not, body), head])]
        sentences.append(random.choice([*forms, Not(conjoin([*body, Not(head)]))]))
    query = conjoin(random.sample(atoms, random.randint(1, 2))) if random.random() < 0.9 else None
    return HornBase(tuple(map(Sentence, sentences)), query)


def chained(program):
    return {
        checked(lambda run, c=chain: c(program, run), lambda t: check_chaining(program, t)).entailed
        for chain in (forward_chain, backward_chain, chain_both_ways)
    }


seeds = st.integers(0, 2**32)
styles = st.sampled_from(["textbook", "shortcuts", "contradiction"])


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(seeds, styles)
def test_tables_tableaux_resolution_and_rules_agree(seed, style):
    random = Random(seed)
    sentences = [Sentence(random_formula(random, 2)) for _ in range(random.randint(0, 3))]
    query = random_formula(random, 2) if random.random() < 0.9 else None
    knowledge = KnowledgeBase(tuple(sentences), query)
    assert set(general_answers(knowledge, style)) == {entails(knowledge)}


@settings(max_examples=50, deadline=None, derandomize=True, database=None)
@given(seeds, styles)
def test_on_horn_clauses_both_chainings_agree_too(seed, style):
    knowledge = random_horn_base(Random(seed), "abcde", 6)
    answers = {*general_answers(knowledge, style), *chained(knowledge.program)}
    assert answers == {entails(knowledge)}


def test_backward_chaining_is_sound_among_many_loops():
    answers = []
    for seed in range(200):
        program = random_horn_base(Random(seed), "abcdefgh", 18).program
        answers.append(chained(program))
        assert answers[-1] == {finish(forward_chain(program, Run())).entailed}
    assert min(answers.count({True}), answers.count({False})) > 40
