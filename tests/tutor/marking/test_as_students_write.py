"""Right work in a student's own layout earns full marks, and a bare answer does not."""

import pytest

MODEL = "Variables: X, Y, Z\nDomains: X, Y, Z in {1,2,3}\nConstraints: X != Y, Y < Z, X > Z"
SEARCH = ("--exercise", "search", "--algorithm", "backtracking")
TRACE = "X=1\nY=2\nY=3\nX=2\nY=1\nY=3\nX=3\nY=1\nZ=2\n"
PROGRAM = "max 3x + 2y; x + y <= 4; x <= 3"


@pytest.mark.parametrize(
    "work",
    [
        TRACE + "Solution: X=3, Y=1, Z=2",
        TRACE + "So the solution is X=3, Y=1, Z=2.",
        "X=1, Y=2, no value for Z, backtrack\nY=3, no value for Z, backtrack\n"
        "X=2, Y=1, no value for Z, backtrack\nY=3, no value for Z, backtrack\nX=3, Y=1, Z=2",
        TRACE.replace("Y=2\n", "Y=2\nZ = 1, 2, 3 all fail, backtrack\n"),
    ],
)
def test_a_right_search(cli, work):
    marked = cli("check", "csp", MODEL, "-", *SEARCH, "--json", stdin=work).json
    assert (marked["status"], marked["score"], "stop" in marked["message"]) == ("correct", 1, False)


def test_a_search_that_ends_on_another_solution_is_wrong(cli):
    marked = cli("check", "csp", MODEL, "-", *SEARCH, "--json", stdin=TRACE + "X=3, Y=2, Z=2").json
    assert (marked["line"], marked["slip"]) == (10, "search-over")


@pytest.mark.parametrize(("given", "missing"), [(SEARCH[:2], SEARCH[2:]), (SEARCH[2:], SEARCH[:2])])
def test_right_work_under_the_wrong_default_is_told_the_option(cli, given, missing):
    done = cli("check", "csp", MODEL, "-", *given, stdin=TRACE)
    assert (done.status, f"with {' '.join(missing)} this work is correct" in done.err) == (1, True)


@pytest.mark.parametrize(
    ("working", "status", "score"),
    [
        ("", "correct", 0.5),
        ("(0,0), (3,0), (3,1), (0,4)\n", "correct", 1),
        ("The corners are (0,0) = 0, (3,0) = 9 and (3,1) = 11.\n", "correct", 1),
        ("Corners: (0,0), (9,9), (3,1)\n", "wrong", 0.75),
    ],
)
def test_the_graphical_method(cli, working, status, score):
    work = working + "The maximum is 11 at x = 3, y = 1."
    marked = cli("check", "lp", PROGRAM, "-", "--json", stdin=work).json
    assert (marked["status"], marked["score"]) == (status, score)
