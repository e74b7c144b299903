import pytest

from puzzles.library.builtins import builtins
from tests.student import Student, assert_steps_fit_the_message_box
from tutor import check


@pytest.mark.parametrize("name", builtins("knaves"))
def test_every_sentence_fits_the_message_box(name):
    assert_steps_fit_the_message_box(Student("knaves", name).session.watching.view)


@pytest.mark.parametrize(("key", "title"), [("b", "Truth tables"), ("s", "Resolution")])
def test_a_key_opens_the_same_sentences_elsewhere(key, title):
    student = Student("knaves", "two").press(key)
    assert title in student.text
    assert student.session.puzzle.answer().status == "entailed"
    assert "Knights and knaves" in student.press("q").text


def test_a_supposition_is_marked_as_one_and_then_undone():
    student = Student("knaves", "two").press("n")
    assert "only supposed" in student.text
    assert "only supposed" not in student.press("end").text


@pytest.mark.parametrize("algorithm", ["auto", "human"])
def test_paradoxes_and_open_cases_are_told_apart(cli, algorithm):
    def solve(name, *more):
        return cli("solve", "knaves", name, "--algorithm", algorithm, "--json", *more).json

    assert solve("paradox")["status"] == "unsatisfiable"
    assert (solve("open")["unique"], solve("open")["open"]) == (False, ["Ada", "Boris"])
    assert solve("open", "--count")["count"] == 2
    assert solve("two")["solution"] == {"Ada": "knight", "Boris": "knave"}


@pytest.mark.parametrize(
    "work",
    [
        "2. B <=> ~A\n1. A <=> ~A & ~B\n~A\nB",
        "(2) B <=> ~A\n(1) A <=> ~A & ~B\n~A\nB",
        "1. A <=> ~A & ~B\n2. B <=> ~A\n1. ~A\n2. B",
    ],
)
def test_a_number_names_the_statement_only_while_statements_are_being_written(work):
    island = 'A says, "We are both knaves."\nB says, "A is a knave."'
    assert check("knaves", island, work)["status"] == "correct"
