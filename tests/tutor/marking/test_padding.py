"""Writing a right line again earns nothing, unless the method itself comes back to it."""

import pytest


def score(cli, arguments, lines):
    kind, puzzle, *options = arguments
    return cli("check", kind, puzzle, "-", *options, "--json", stdin="\n".join(lines)).json["score"]


@pytest.mark.parametrize(
    ("arguments", "line"),
    [
        (("rules", "A & B, A => C, C => D |- D"), "A (and-elimination, 1)"),
        (("minesweeper", "first"), "flag 4,3"),
        (("wumpus", "classic"), "mark safe 1,2"),
        (("tableau", "chain"), "3: A, ~C"),
    ],
)
def test_copies_of_a_line_do_not_raise_the_score(cli, arguments, line):
    assert 0 < score(cli, arguments, [line] * 41) <= score(cli, arguments, [line]) < 0.5


def test_a_search_earns_for_a_value_that_it_tries_again(cli):
    model = "var A, B, C in 1..2\nA != B\nB != C\nA != C"
    arguments = ("csp", model, "--algorithm", "backtracking", "--exercise", "search")
    lines = ["A=1", "B=1", "B=2", "C=1", "C=2", "A=2", "B=1"]
    assert score(cli, arguments, lines) > score(cli, arguments, lines[:-1])


def test_a_proof_has_a_limit_on_its_lines(cli):
    refused = cli("check", "rules", "A & B |- A", "-", stdin="B\n" * 1001)
    assert "line 1001: the limit for a proof is 1,000 lines" in refused.err
