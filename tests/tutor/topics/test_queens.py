import pytest

from engine.queens import problem
from engine.queens.problem import is_placement
from tests.student import Student
from tutor.topics.queens import model


@pytest.mark.parametrize("text", ["8", " n = 8 # the classic", "8-queens", "8x8", "Size: 8"])
def test_a_size_is_read_as_people_write_it(cli, text):
    assert cli("solve", "queens", "-", "--count", "--json", stdin=text).json["count"] == 92


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0", "limit"),
        ("9" * 5000, "limit"),
        ("-3", "not a board"),
        ("8x9", "square"),
        ("", "no board"),
    ],
)
def test_a_bad_size_is_refused(cli, text, cause):
    done = cli("solve", "queens", "-", stdin=text)
    assert done.status == 2
    assert cause in done.err


def test_a_large_board_never_builds_its_constraints(cli, monkeypatch):
    monkeypatch.setattr(model, "queens", None)
    answer = cli("solve", "queens", "3,000", "--json").json
    assert answer["algorithm"] == "min-conflicts"
    assert is_placement([answer["solution"][f"Q{n}"] for n in range(1, 3001)])
    student = Student("queens", "3000").press("n", "right")
    assert "min-conflicts" in student.text
    assert "is attacked by" in student.message
    assert "Q7 is in row" in student.press("end", "w").type("Q7").text
    assert "limit" in student.press("q", "t").message


def test_search_on_a_huge_board_says_what_to_use(cli):
    done = cli("solve", "queens", problem.MAX_PAIRWISE + 1, "--algorithm", "mac")
    assert done.status == 2
    assert "min-conflicts" in done.err


def test_the_board_shows_the_attackers_of_each_square_in_the_column():
    student = Student("queens", "min-conflicts").press("right", "right")
    event = student.session.watching.player.event
    squares = {span.target: span.text.strip() for row in student.lines for span in row[::-1]}
    for row, cost in event.costs:
        assert squares["value", event.variable, row] in (str(cost), "♛")


def test_placing_queens_by_pointing():
    student = Student("queens", "4").press("t", "down", "enter")
    assert "Q1 is in row 2" in student.message
    assert "Not quite" in student.press("right", "enter").message
    assert "Finished" in student.type("2 4 1 3").message


def test_every_solution_is_listed_or_the_board_is_refused_before_any_search(cli):
    quick = cli("solve", "queens", 6, "--all", "--json").json
    searched = cli("solve", "queens", 6, "--all", "--json", "--algorithm", "mac").json
    assert (quick["solutions"], quick["count"]) == (searched["solutions"], 4)
    given = cli("solve", "queens", 6, "--all", "--json", "--given", "Q1=2").json
    assert given["solutions"] == quick["solutions"][:1]
    for algorithm in ("auto", "mac"):
        refused = cli("solve", "queens", 14, "--all", "--algorithm", algorithm)
        assert (refused.status, "listing every solution is 13 queens" in refused.err) == (2, True)
