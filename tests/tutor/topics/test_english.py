from random import Random

import pytest

from engine.logic.entailment import difference
from puzzles.english.generating import random_passage
from puzzles.english.reader import read_passage
from puzzles.logic.formulas import parse_formula
from puzzles.text.source import InputError, Source
from tests.student import Student
from tutor import check

KEY = "A: Ann sings / Ann is silent\nB: Bob dances\nC: Cy claps\n"


@pytest.mark.parametrize(
    ("english", "logic"),
    [
        ("Ann sings only if Bob dances.", "~A | B"),
        ("Ann sings if Bob dances", "A | ~B"),
        ("Ann sings unless Bob dances", "A | B"),
        ("Either Ann sings or Bob dances, but not both", "A <=> ~B"),
        ("Neither Ann sings nor Bob dances", "~(A | B)"),
        ("If Ann is silent and Bob dances then Cy claps or Ann sings", "~A & B => C | A"),
        ("Ann sings, and Bob dances or Cy claps", "A & (B | C)"),
        ("Ann sings and Bob dances, or Cy claps", "A & B | C"),
        ("Ann sings and Bob dances and Cy claps", "A & B & C"),
        ("It is not the case that both Ann sings and Bob dances", "~(A & B)"),
        ("Ann sings if and only if Bob dances but Cy claps", "A <=> B & C"),
    ],
)
def test_meanings(english, logic):
    (sentence,) = read_passage(Source(KEY + english)).sentences
    assert difference(sentence.formula, parse_formula(logic)) is None


@pytest.mark.parametrize(
    ("english", "cause"),
    [
        ("Ann sings and Bob dances or Cy claps", "may mean"),
        ("It is not the case that Ann sings and Bob dances", "may mean"),
        ("Ann sings after Bob dances", "'after'"),
        ("Ann sings if", "cannot be read"),
    ],
)
def test_what_is_ambiguous_or_unknown_is_refused_by_line(english, cause):
    with pytest.raises(InputError, match=f"line 4.*{cause}"):
        read_passage(Source(KEY + english))


def test_generated_passages_can_be_read():
    for seed in range(45):
        assert len(read_passage(Source(random_passage(Random(seed), seed % 3))).sentences) == 4


def test_the_usual_slips_are_named_and_equivalents_accepted():
    student = Student("english", "weather").press("t")
    assert "converse" in student.type("W => R").message
    assert "the English is" in student.message
    assert "Right" in student.type("~R | W").message
    assert "reads 'only if' as 'if'" in student.type("~W => M").message
    student.type("W => ~M").type("M | R")
    assert "exclusive" in student.type("R | M").message
    assert "Finished" in student.type("R xor M").message


def test_why_starts_at_the_sentence_in_hand():
    student = Student("english").press("t", "tab", "tab", "tab", "tab", "escape", "w")
    assert "Why does 2 mean that?" in student.text


def test_an_answer_given_again_is_not_another_right_move():
    student = Student("english", "weather").press("t").type("R => W").type("1. R => W")
    assert student.session.trying.right_moves == 1


@pytest.mark.parametrize("label", ["{}.", "({})", "Line {}:"])
def test_numbered_answers_may_come_in_any_order_however_they_are_labelled(label):
    passage = KEY + "Ann sings only if Bob dances.\nCy claps.\n"
    work = f"{label.format(2)} C\n{label.format(1)} A => B\n"
    assert check("english", passage, work)["status"] == "correct"
