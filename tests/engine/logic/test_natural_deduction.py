"""Natural deduction: found for every valid argument, replayed, and accepted as a student's."""

from dataclasses import replace
from random import Random

import pytest

import tutor
from engine.checker import BadStep
from engine.checker.deduction import check_deduction
from engine.events import Run, record
from engine.logic.deduction.proving import Derived, prove
from engine.logic.entailment import countermodel
from engine.logic.formula import FALSE, TRUE, And, Iff, Implies, Nand, Nor, Not, Or, Symbol, Xor
from engine.logic.knowledge import KnowledgeBase, Sentence
from tutor.study.attempt import Attempt
from tutor.topics.rules.board import ProofBoard
from tutor.topics.rules.exercise import Proving


def sentence(random, depth):
    if not depth or random.random() < 0.2:
        return random.choice([*map(Symbol, "PQRS" * 6), TRUE, FALSE])
    kind = random.choice([And, Or, Implies, Not] * 4 + [Iff, Iff, Xor, Nand, Nor])
    return kind(*(sentence(random, depth - 1) for _ in range(1 if kind is Not else 2)))


def valid_argument(seed):
    random = Random(seed)
    while True:
        premises = [sentence(random, 2) for _ in range(random.randint(0, 3))]
        goal = sentence(random, 3)
        if goal.operands and countermodel(premises, goal) is None:
            return KnowledgeBase(tuple(map(Sentence, premises)), goal)


@pytest.mark.parametrize("seed", range(60))
def test_a_proof_is_found_and_replayed_and_the_hints_lead_through_it(seed):
    argument = valid_argument(seed)
    check_deduction(argument, record(prove(argument, "natural", Run(watching=True)))[0])
    attempt, random = Attempt(Proving(ProofBoard(argument), "natural")), Random(seed)
    if seed % 2:  # the hints must find their way out of a subproof that was no use
        attempt.play(f"assume {sentence(random, 1)}")
    while not attempt.finished:
        move = attempt.exercise.hints(attempt.state)[-1].move
        assert attempt.play(move).grade in ("right", "note"), move
        assert len(attempt.moves) < 400


def test_the_checker_refuses_a_line_that_leaves_its_subproof():
    p, q = Symbol("P"), Symbol("Q")
    argument = KnowledgeBase((Sentence(Implies(p, q)),), Implies(p, And(q, p)))
    trace = record(prove(argument, "natural", Run(watching=True)))[0]
    for at, event in enumerate(trace):
        if isinstance(event, Derived) and event.assumptions:
            with pytest.raises(BadStep):
                check_deduction(
                    argument, [*trace[:at], replace(event, assumptions=()), *trace[at + 1 :]]
                )


CASES = "P | Q\nP => R\nQ => R\n? R"


@pytest.mark.parametrize(
    ("argument", "work"),
    [
        (CASES, "assume P\nR\nassume Q\nR\nR by cases"),
        (CASES, "1 P v Q  premise\n2 P -> R premise\n3 Q -> R premise\n4 P assumption\n5 R ->e 2,4\n"
         "6 Q assumption\n7 R ->e 3,6\n8 R ve 1,4-5,6-7"),
        ("~~P\n? P", "~~P :PR\n  ~P :AS\n  !? :~E 1,2\nP :IP 2-3"),
        ("~~P\n? P", "1 ¬¬P  premise\n2 P  ¬¬e 1"),
        ("P\n? ~~P", "1 P  premise\n2 ¬¬P  ¬¬i 1"),
        ("? P | ~P", "1 P ∨ ¬P   LEM"),
        ("P\n~P\n? Q", "1. P  PR\n2. ~P  PR\n3. ⊥  ¬E 1, 2\n4. Q  X 3"),
        ("P\n? Q => P", "1 | P   PR\n  |----\n2 | | Q   AS\n  | |---\n3 | | P   R 1\n4 | Q → P   →I 2–3"),
        ("P <=> Q\n? Q <=> P", "1. P ↔ Q  PR\n2.   Q  AS\n3.   P  ↔E 1, 2\n4.   P  AS\n"
         "5.   Q  ↔E 1, 4\n6. Q ↔ P  ↔I 2-3, 4-5"),
        ("? P => P", "1.   P  AS\n2. P → P  →I 1-1"),
        ("P => Q\n~Q\n? ~P", "P -> Q :PR\n~Q :PR\n~P :MT 1, 2"),
        ("R & X\n? X & R", "R /\\ X :PR\nX :/\\E 1\nR :/\\E 1\nX /\\ R :/\\I 2, 3"),
    ],
)  # fmt: skip
def test_the_layouts_and_rule_names_of_the_books(argument, work):
    mark = tutor.check("rules", argument, work, strict=True)
    assert (mark["status"], mark["score"]) == ("correct", 1), mark


@pytest.mark.parametrize(
    ("work", "line"),
    [
        ("1. P ∨ Q  PR\n2. P → R  PR\n3.   P  AS\n4.   R  →E 2, 3\n5.   Q  AS\n6.   R  R 4\n7. R  ∨E 1, 3-4, 5-6", 6),
        ("1. P ∨ Q  PR\n2. P → R  PR\n3.   P  AS\n4.   R  →E 2, 3\n5. R  R 4", 5),
        ("assume P\nR\nassume Q\nR  R 4\nR  ∨E 1, 3-4, 5-6", 5),
    ],
)  # fmt: skip
def test_one_case_may_not_use_another(work, line):
    mark = tutor.check("rules", "P | Q\nP => R\n? R", work)
    assert (mark["status"], mark["line"], mark["mistake"]) == ("wrong", line, "scope")
