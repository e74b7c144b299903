import pytest

from engine.wumpus.grid import Square
from tests.student import Student


def test_watching_names_the_number_behind_each_step():
    student = Student("minesweeper").press("right")
    assert "needs 2 mines and has only 2 squares left" in student.message
    assert "the field is cleared" in student.press("end").message


def test_several_numbers_are_followed_to_a_contradiction():
    student = Student("minesweeper", "chain").press("right")
    assert "Suppose that [1,2] is a mine. Then the 1 in [2,3] makes" in student.message
    assert "the 1 in [3,4] has too many mines, so [1,2] is safe" in student.message
    assert "[2,3] needs 1 mine in" in student.text


def test_counting_says_how_many_mines_are_left():
    assert "3 are still to be found" in Student("minesweeper", "odds").press("right").message


def test_the_coach_judges_by_proof_and_not_by_luck():
    student = Student("minesweeper").press("t")
    assert "A needless guess" in student.point(Square(1, 6)).press("enter").message
    assert "The opposite follows" in student.point(Square(3, 3)).press("enter").message
    assert "Right" in student.press("f").message
    student.point(Square(4, 3)).press("f").point(Square(3, 2)).press("enter")
    assert Square(2, 3) in student.session.mode.attempt.state.numbers


def test_a_forced_guess_is_no_mistake():
    student = Student("minesweeper", "coin-toss").press("t").type("open 1,4")
    assert "A forced guess" in student.message
    assert "It was a mine" in student.message
    assert not student.session.mode.attempt.mistakes


def test_why_unfolds_to_numbers_and_opens_in_resolution():
    student = Student("minesweeper").press("w").type("2,3")
    assert "[2,3] is safe" in student.text
    assert "[3,3] is a mine" in student.text
    assert "□" in student.press("l", "end").text


@pytest.mark.parametrize(
    ("name", "sentence", "status"),
    [
        ("coin-toss", "M1,4 xor M2,4", "entailed"),
        ("coin-toss", "M1,4", "not-entailed"),
        ("last-mine", "~M1,4", "entailed"),
        ("odds", "M1,1 | M1,2", "not-entailed"),
    ],
)
def test_any_sentence_can_be_asked(cli, name, sentence, status):
    assert cli("why", "minesweeper", name, sentence, "--json").json["status"] == status


def test_a_position_is_solved_as_far_as_logic_goes(cli):
    found = cli("solve", "minesweeper", "one-two-one", "--json").json
    assert found["status"] == "reduced"
    assert [found["squares"][f"{x},3"]["mine"] for x in range(1, 6)] == [False, True] * 2 + [False]
    assert cli("solve", "minesweeper", "-", "--json", stdin="? 2").json["status"] == "unsatisfiable"
