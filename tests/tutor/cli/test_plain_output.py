"""What the commands print holds nothing that a newcomer would have to decode."""

import pytest

from tutor.draw.text import plain
from tutor.registry import catalogue
from tutor.study.puzzle import Puzzle
from tutor.study.session import Session


def test_work_for_another_exercise_is_told_which(cli):
    refused = cli("check", "map", "australia", "-", "--algorithm", "mac", stdin="WA=red")
    assert refused.status == 2
    assert "exercise arcs, but it could be --exercise solve, search or domains." in refused.err
    named = cli("check", "map", "australia", "-", "--exercise", "arcs", stdin="WA=red")
    assert (named.status, "could be" in named.err) == (2, False)


def test_a_dense_model_prints_its_values_and_no_list_of_neighbours(cli):
    assert cli("solve", "csp", "queens", "--let", "n=6").out.startswith("Q[1]=2  Q[2]=4")


def test_the_help_lists_commands_and_kinds_apart(cli):
    commands, kinds = cli("--help").out.partition("Commands:")[2].split("Kinds:")
    assert ("solve" in commands, "sudoku" in commands, "sudoku" in kinds) == (True, False, True)


def test_an_experiment_is_not_compared_as_a_solver(cli):
    compared = cli("compare", "sat", "A | B").out
    assert ("cdcl" in compared, "phase-transition" in compared) == (True, False)


def test_a_plainly_broken_clue_is_named_before_a_guess_at_a_misreading(cli):
    marked = cli("check", "zebra", "three-houses", "-", "--json", stdin="Ada != 1").json
    assert (marked["slip"], marked["message"][:7]) == ("breaks-clue", "Clue 2:")


@pytest.mark.parametrize("limits", [{"LONG_BRANCH": 5, "MAX_READ": 50}, {"MAX_BRANCH": 5}])
def test_a_tableau_with_long_branches_is_refused(cli, monkeypatch, limits):
    chain = "p0\n" + "".join(f"p{n} => p{n + 1}\n" for n in range(9)) + "? p9"
    assert cli("solve", "tableau", "-", stdin=chain).status == 0
    for name, value in limits.items():
        monkeypatch.setattr(f"engine.logic.tableau.search.{name}", value)
    assert "needs more steps than the limit" in cli("solve", "tableau", "-", stdin=chain).err


def test_a_size_with_queens_placed_is_recognised(cli):
    assert cli("solve", "-", "--json", stdin="n = 6\nQ1=2").json["solution"]["Q2"] == 4


def test_a_cross_that_a_forced_tick_makes_is_explained_by_that_tick():
    attempt = Session(Puzzle.open(catalogue.load("zebra"), "regatta")).start_exercise().attempt
    for _ in range(11):
        attempt.play(attempt.exercise.hints(attempt.state)[-1].move)
    verdict = attempt.play("Dita = Genoa")
    assert (verdict.slip, "Chen" in plain(verdict.message)) == ("one-each", True)


@pytest.mark.parametrize("claim", ["X in 0..", "X !="])
def test_an_unfinished_claim_is_refused_and_not_judged(cli, claim):
    refused = cli("why", "csp", "var X, Y in 0..3\nX < Y", claim)
    assert (refused.status, "is not finished" in refused.err) == (2, True)


def test_a_doubled_sentence_follows_by_idempotence(cli):
    marked = cli("check", "rules", "B |- B & B", "-", "--json", stdin="B & B").json
    assert "idempotence" in marked["lines"][0]["message"]


def test_marks_that_came_with_a_sudoku_are_not_put_down_to_earlier_steps(cli):
    told = cli("explain", "sudoku", "-", stdin="12 12 123 1234\n" + "1234 1234 1234 1234\n" * 3).out
    first = " ".join(told.partition("1. ")[2].partition("2. ")[0].split())
    assert "the given marks rule out its other empty cells" in first


def test_a_row_of_an_unknown_variable_is_refused(cli):
    options = ("--algorithm", "binarise")
    refused = cli("check", "csp", "homework", "-", *options, stdin="c9: (1, 2, 3)")
    assert "'c9' is not a new variable" in refused.err
