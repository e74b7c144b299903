from collections import Counter

import pytest

from puzzles.library.builtins import builtins
from tests.student import Student, assert_steps_fit_the_message_box
from tutor.draw.text import Size, plain
from tutor.families.csp.model import variable_target
from tutor.topics.sudoku.panes import ladder_pane

SOLVED = "483921657 967345821 251876493 548132976 729564138 136798245 372689514 814253769 695417382"
ROWS = SOLVED.split()


def textbook():
    return Student("sudoku", "textbook").press("t")


def until(student, words):
    for _ in range(400):
        if words in student.message:
            return student
        student.press("right")
    raise AssertionError(f"no step says {words}")


@pytest.mark.parametrize("fact", ["E6=4", "I6=7", "A6=1", "r5c6 != 5"])
def test_the_textbooks_facts_follow(cli, fact):
    assert cli("why", "sudoku", "textbook", fact, "--json").json["status"] == "entailed"


def test_a_reason_names_the_givens_and_a_false_fact_gets_the_solution(cli):
    answer = cli("why", "sudoku", "textbook", "E6=4", "--json").json
    assert "Only 4 is left" in answer["text"]
    assert len(answer["grounds"]) == 8
    assert cli("why", "sudoku", "textbook", "E6=5", "--json").json["solution"][4][5] == 4


@pytest.mark.parametrize("algorithm", ["auto", "human", "ac3", "forward-checking", "mac"])
def test_algorithms_agree(cli, algorithm):
    answer = cli("solve", "sudoku", "textbook", "--algorithm", algorithm, "--json").json
    assert answer["solution"] == [list(map(int, row)) for row in ROWS]


def test_human_rates_the_puzzle(cli):
    answer = cli("solve", "sudoku", "x-wing", "--algorithm", "human", "--json").json
    assert answer["rating"] == {"level": "hard", "hardest": "x-wing"}
    assert answer["stats"]["guesses"] == 0


def test_several_solutions_show_two_and_where_they_differ(cli):
    answer = cli("solve", "sudoku", "two-solutions", "--json").json
    assert answer["unique"] is False
    student = Student("sudoku", "two-solutions").press("end")
    assert student.text.count("*") == 2 * len(answer["differences"])
    assert all(cell in student.message for cell in answer["differences"])


def test_no_solution_shows_the_givens_that_clash(cli):
    clash = cli("solve", "sudoku", "impossible", "--json").json["clash"]
    student = Student("sudoku", "impossible").press("right")
    assert all(f"{cell}={digit}" in student.message for cell, digit in clash.items())
    assert "Finished" in student.press("t", "enter").text


def test_given_writes_in_the_grid(cli):
    answer = cli("solve", "sudoku", "textbook", "--given", "A1=3", "--json").json
    assert answer["clash"] == {"A1": 3, "A3": 3}


def test_every_mark_is_on_a_small_screen_and_the_grid_stays_put():
    student = Student("sudoku", "forcing")
    heading = student.text.splitlines()[2]
    for _ in range(30):
        assert "…" not in "".join(student.text.splitlines()[2:14])
        assert student.press("right").text.splitlines()[2] == heading


def test_a_large_screen_has_a_small_grid_in_each_cell():
    lines = Student("sudoku", "textbook", screen=(140, 40)).text.splitlines()
    assert [line[4:11].replace("_", " ").split() for line in lines[3:6]] == [[], ["4", "5"], []]


def test_a_step_lights_its_pattern_and_what_it_removes():
    student = until(Student("sudoku", "swordfish"), "Swordfish.")
    step = student.session.watching.player.event
    styles = [span.style for row in student.lines for span in row if span.target]
    assert sum("strike" in style for style in styles) == len(step.removed)
    assert sum("done" in style for style in styles) == len(step.pattern)


def test_a_forcing_chain_unfolds_link_by_link():
    student = until(Student("sudoku", "forcing"), "Forcing chain. Suppose that")
    assert student.press("right").message.startswith("Then")
    assert "✗" in until(student, "a contradiction").text
    student.press("right", "w")
    last = next(q for q in student.session.mode.questions(None) if "last step" in plain(q.text))
    assert "Suppose" in plain(last.answer().grounds[0].answer().grounds[0].text)


@pytest.mark.parametrize("name", [name for name in builtins("sudoku") if name != "ac3"])
def test_every_sentence_fits_the_message(name):
    assert_steps_fit_the_message_box(Student("sudoku", name).session.watching.view)


def test_breaking_a_rule_differs_from_leading_nowhere():
    student = textbook()
    assert "breaks a rule: row A already has a 3, in A3" in student.press("3").message
    assert "leads nowhere. It forces" in student.press("5").message
    assert "no single shows it yet" in student.press("4").message
    assert student.session.mode.attempt.mistakes == ["broken-rule", "dead-end"]
    assert "Naked single" in student.point(variable_target("E6")).press("4").message


def test_erase_and_undo():
    student = textbook().press("4")
    assert "(4)" in student.text
    assert "(4)" not in student.press("0").text
    assert "(4)" in student.press("u").text


def test_striking_an_automatic_mark_is_judged():
    student = textbook().press("p")
    assert "is needed" in student.press("4").message
    assert "Right" in student.press("5").message


def test_own_marks_are_free_but_a_clash_is_pointed_out():
    student = textbook().press("m", "p", "5", "4")
    assert student.text.splitlines()[3].split()[2:4] == ["45", "·"]
    assert "already has a 3" in student.press("3").message


def test_a_large_grid_takes_two_figures():
    student = Student("sudoku", "sixteen").press("t", "1")
    assert student.frame.prompt.start.endswith("=1")


@pytest.mark.parametrize("name", ["x-wing", "two-solutions", "chains"])
def test_hints_finish_the_hard_steps(name):
    student = Student("sudoku", name)
    mode = student.session.start_exercise("techniques")
    while not mode.attempt.finished:
        assert mode.play(mode.exercise.hints(mode.attempt.state)[-1].move)
    assert not mode.attempt.mistakes


def test_try_carries_on_from_watch():
    assert "46 empty" in Student("sudoku", "textbook").press("right", "right", "right", "t").text


@pytest.mark.parametrize(
    ("work", "expected"),
    [
        (ROWS, {"status": "correct"}),
        (["".join(ROWS)], {"status": "correct"}),
        (["1 2 3 4 5 6 7 8 9", "---+---", *map(" ".join, ROWS), "-" * 9], {"status": "correct"}),
        (
            [f"{r}: {row}" for r, row in zip("IHGFEDCBA", ROWS[::-1], strict=True)],
            {"status": "correct"},
        ),
        (["E6=4, I6=7", "A1 != 5", "r1c1 4", "..3.21657"], {"status": "incomplete"}),
        ([ROWS[0], "967345811"], {"line": 2, "slip": "repeat-in-row"}),
        (["5.3.2.6.."], {"line": 1, "mistake": "dead-end"}),
        (["E6=4", "A3=4"], {"line": 2, "slip": "changed-given"}),
    ],
)
def test_written_work(cli, work, expected):
    marked = cli("check", "sudoku", "textbook", "-", "--json", stdin="\n".join(work)).json
    assert marked | expected == marked


def test_a_printed_solution_is_correct_work(cli):
    printed = cli("solve", "sudoku", "textbook").out.splitlines()[:12]
    assert cli("check", "sudoku", "textbook", "-", stdin="\n".join(printed)).status == 0


def test_the_ladder_points_at_the_line_of_the_technique_in_use():
    lines = ladder_pane(Counter(), "hidden-triple").draw(Size(26, 12)).lines
    assert [plain(row) for row in lines if "▶" in plain(row)] == ["▶ hidden triple"]


def test_marks_that_came_with_a_sudoku_are_not_put_down_to_earlier_steps(cli):
    told = cli("explain", "sudoku", "-", stdin="12 12 123 1234\n" + "1234 1234 1234 1234\n" * 3).out
    first = " ".join(told.partition("1. ")[2].partition("2. ")[0].split())
    assert "the given marks rule out its other empty cells" in first
