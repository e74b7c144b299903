import shutil
import subprocess

import pytest

from puzzles.library.builtins import builtins
from tests.student import Student, assert_steps_fit_the_message_box
from tutor.draw.text import plain
from tutor.registry import catalogue
from tutor.study.puzzle import Puzzle
from tutor.study.session import Session


def test_watch_shows_the_houses_the_grid_and_the_clue_in_use():
    student = Student("zebra", "zebra").press("right", "right", "right", "right", "right")
    assert "Since Norwegian is in house 1, blue is in house 2." in student.message
    assert "▶ 7 The blue house is beside" in student.text
    assert "×✓×××" in student.text
    assert "│ blue │" in student.text


def test_a_hard_step_unfolds_and_is_then_undone():
    student = Student("zebra", "zebra").press("n")
    assert "Suppose that" in student.message
    assert "only supposed" in student.text
    while "leads to a contradiction, so" not in student.message:
        student.press("right")
    assert "only supposed" not in student.text
    student.press("w").type("red != 4")
    assert "1 Suppose that red is in" in student.text


@pytest.mark.parametrize("name", builtins("zebra"))
def test_every_sentence_fits_the_message_box(name):
    assert_steps_fit_the_message_box(Student("zebra", name).session.watching.view)


def test_every_mark_can_be_traced_back_to_clues():
    student = Student("zebra", "zebra").press("end")
    view, state = student.session.watching.view, student.session.watching.player.state
    asked, seen = list(view.questions(state, None, ("value", "zebra", 5))), set()
    for question in asked:
        if question.answer and plain(question.text) not in seen:
            seen.add(plain(question.text))
            asked += question.answer().grounds
    assert "Clue 3: House 1 is the Norwegian's." in seen


@pytest.mark.parametrize("keys", [["end"], ["t", *"h" * 40]], ids=["watch", "try"])
def test_several_solutions_and_none_are_shown_on_screen(keys):
    several = Student("zebra", "two-answers").press(*keys)
    assert "differ in cat and fox" in several.message
    assert several.text.count("*cat") == 2
    assert "clues 1, 3, 5 and 6 cannot all hold" in Student("zebra", "clash").press(*keys).message


def test_ticking_and_crossing_with_keys():
    student = Student("zebra").press("t", "right", "enter")
    assert "Not quite" in student.message
    assert "Right" in student.press("space").message
    assert "1 of 9 placed" in student.press("1").text
    assert "0 of 9 placed" in student.press("u").text


def test_solve_shows_how_each_clue_was_read(cli):
    assert "↳ Hershey is next to fox" in cli("solve", "zebra", "zebra").out
    done = cli("solve", "zebra", "zebra", "--algorithm", "human", "--json").json
    assert (done["solution"]["zebra"], done["unique"], done["stats"]["guesses"]) == (5, True, 0)
    assert done["readings"]["4"] == "green is directly right of ivory"


@pytest.mark.parametrize("algorithm", ["auto", "human"])
def test_solve_on_puzzles_without_one_solution(cli, algorithm):
    def solve(*arguments):
        return cli("solve", "zebra", *arguments, "--algorithm", algorithm)

    assert "differ in cat and fox" in solve("two-answers").out
    assert solve("two-answers", "--count", "--json").json["count"] == 2
    assert solve("two-answers", "--given", "cat=1", "--json").json["unique"]
    assert "4 clues cannot all hold" in solve("clash").out


@pytest.mark.parametrize("algorithm", ["backtracking", "forward-checking", "mac", "backjumping"])
def test_the_shared_searches_find_the_zebra(cli, algorithm):
    solution = cli("solve", "zebra", "zebra", "--algorithm", algorithm, "--json").json["solution"]
    assert (solution["zebra"], solution["water"]) == (5, 1)


def test_why_takes_anything_that_could_be_a_clue(cli):
    def why(fact):
        return cli("why", "zebra", "zebra", fact, "--json").json

    assert why("blue = 2")["clues"] == [3, 7]
    assert why("The Japanese owns the zebra")["status"] == "entailed"
    assert why("zebra < water")["status"] == "not-entailed"


NEAR = "name: Ada, Boris\npet: dog, fox\nAda lives near the dog.\n"


def test_four_categories_of_five_fit_the_smallest_screen():
    student = Student("zebra", "pupils").press("end")
    assert student.text.count("✓") >= 30
    assert all(word in student.text for word in ("physics│", "yellow│", "Far Farah", "Clues"))


def test_ticking_the_triangle_with_keys():
    student = Student("zebra", "regatta").press("t").point(("value", "2017", "Boris"))
    assert "Not quite" in student.press("space").message
    assert "1 of 8 placed" in student.press("enter").text


@pytest.mark.parametrize(
    "text",
    [
        "width: 100 m., 1,250 m..\nname: Ada, Boris\nAda's is wider than Boris's.",
        "name: Ada, Boris\nage: 1, 2\nAda is left of Boris.\nAda is 1 year older than Boris.",
    ],
)
def test_hints_can_be_played_whatever_the_items_are_called(text):
    student = Student("zebra", text).press("t", *"h" * 24)
    assert "Finished" in student.message


def test_a_refused_clue_is_settled_by_picking(tmp_path):
    (path := tmp_path / "near.txt").write_text(NEAR + "Boris is unlike the dog, maybe.")
    student = Student("zebra").press("o").choose("a file").type(str(path))
    assert "Ada lives near the dog." in student.text
    student.choose("Ada does not go with dog").choose("something else…").type("Boris has a dog")
    assert "[means: Ada does not go with dog]" in student.session.puzzle.source.text
    assert "only solution" in student.press("end").message


def test_a_guess_can_be_changed_on_the_screen():
    text = "name: Ada, Boris\nwins: 1, 2\nlosses: 3, 4\nAda has more than Boris."
    student = Student("zebra", text)
    assert "r: pick another reading" in student.message
    student.press("r").choose("Ada is more than Boris (by losses)")
    assert student.session.puzzle.problem.reading(0) == "Ada is more than Boris (by losses)"
    assert not student.session.puzzle.source.doubts


@pytest.mark.parametrize("algorithm", ["forward-checking", "ac3", "min-conflicts", "sat"])
def test_the_shared_algorithms_run_on_a_logic_grid(algorithm):
    student = Student("zebra", "regatta", algorithm=algorithm).press("right", "right", "w", "q")
    assert "Result" in student.press("end").text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_a_logic_grid_exports_to_latex(cli, tmp_path):
    text = "price: $1,000, $2,000\nname: Žofie & Co, A_b\nfee: £5, £7\nA_b paid $1,000 and £5."
    written = cli("explain", "zebra", text, "--format", "latex").out
    (tmp_path / "out.tex").write_text(written)
    command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", "out.tex"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True, check=False).returncode == 0
    assert r"\checkmark" in written


def test_a_cross_that_a_forced_tick_makes_is_explained_by_that_tick():
    attempt = Session(Puzzle.open(catalogue.load("zebra"), "regatta")).start_exercise().attempt
    for _ in range(11):
        attempt.play(attempt.exercise.hints(attempt.state)[-1].move)
    verdict = attempt.play("Dita = Genoa")
    assert (verdict.slip, "Chen" in plain(verdict.message)) == ("one-each", True)


def test_a_plainly_broken_clue_is_named_before_a_guess_at_a_misreading(cli):
    marked = cli("check", "zebra", "three-houses", "-", "--json", stdin="Ada != 1").json
    assert (marked["slip"], marked["message"][:7]) == ("breaks-clue", "Clue 2:")
