import json
from random import Random

import pytest

from puzzles.library.builtins import builtins
from puzzles.text.source import InputError, Source
from tests.student import Student
from tutor.draw.text import Size, plain
from tutor.registry import catalogue
from tutor.registry.options import Settings
from tutor.study.draft import Preview
from tutor.study.puzzle import Puzzle
from tutor.study.recognising import candidates, recognise

ARGUMENT, SUM = "p -> q, p |- q", "SEND + MORE = MONEY"


@pytest.mark.parametrize("card", catalogue.cards(), ids=lambda card: card.kind)
def test_what_a_topic_ships_and_generates_is_recognised(card):
    texts = [builtin.source().text for builtin in builtins(card.kind).values()]
    texts.append(catalogue.load(card.kind).generate(Settings(), Random(1)))
    for text in texts if card.signs else ():
        assert card in candidates(Source(text))[1], text


@pytest.mark.parametrize(
    ("text", "kinds"),
    [
        (SUM, ["cryptarithm"]),
        ("  TO\n+ GO\n----\n OUT", ["cryptarithm"]),
        ("X = {K, L}\nD = {1, 2}\nC = {K < L}", ["csp"]),
        ("K: {1, 2}\nL: {1, 2}\nK ≠ L", ["csp"]),
        ("(N, E)\n(E, S)", ["map"]),
        ("0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0", ["map"]),
        ("1 2 0\n-1 0", ["sat"]),
        ("8", ["queens"]),
        ("1 ? ?\n1 ? ?", ["minesweeper"]),
        ("p | q |- p", ["truth", "rules", "cnf", "resolution", "tableau", "sat"]),
    ],
)
def test_kinds(text, kinds):
    assert [puzzle.topic.card.kind for puzzle in recognise(Source(text))] == kinds


@pytest.mark.parametrize(
    ("text", "words"), [("var A in 1..3\nA <", "taken for csp"), ("~A B", "taken for sentences")]
)
def test_a_broken_puzzle_is_not_read_as_another_kind(text, words):
    with pytest.raises(InputError, match=words):
        recognise(Source(text))


@pytest.mark.parametrize(
    ("arguments", "kind"),
    [
        (["solve", "--json", SUM], "cryptarithm"),
        (["solve", ARGUMENT, "--json"], "truth"),
        (["solve", "--algorithm", "dpll", ARGUMENT, "--json"], "sat"),
        (["solve", " | ".join(f"p{n}" for n in range(30)), "--json"], "sat"),
        (["solve", "usa", "--colors", "4", "--json"], "map"),
    ],
)
def test_solve_needs_no_kind(cli, arguments, kind):
    done = cli(*arguments)
    assert json.loads(done.out)["kind"] == kind
    assert f"the kind is {kind}" in done.err


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["explain", ARGUMENT], 2, "tutor explain tableau INPUT"),
        (["solve", "map", "var A in 1..3\nA > 1"], 2, "can be read by the kind csp"),
        (["solve", "truth", SUM], 0, "looks like input for cryptarithm"),
        (["solve", "nowhere.txt"], 2, "no file"),
        ([SUM], 2, "need a terminal"),
    ],
)
def test_the_wrong_kind_and_several_kinds_are_told(cli, arguments, status, words):
    done = cli(*arguments)
    assert (done.status, words in done.err) == (status, True), done.err


def paste(student, text):
    student.shell.act(lambda page: page.paste(text))
    return student.look()


def test_pasting_at_home_asks_what_to_do_and_a_key_carries_the_sentences_on():
    student = paste(Student(), ARGUMENT)
    assert "What would you like to do" in student.text
    assert "S1: p ⇒ q" in student.text
    assert "Read as an argument" in student.choose("Resolution").text
    puzzle = student.press("k").choose("Semantic tableaux").session.puzzle
    assert (puzzle.topic.card.kind, str(puzzle.problem.query)) == ("tableau", "q")
    assert paste(Student(), SUM).session.puzzle.topic.card.kind == "cryptarithm"
    assert paste(Student(), "var A in 1..").shell.editing.text == "var A in 1.."


def test_the_editor_shows_grouping_and_offers_the_right_kind():
    def draft(kind, text):
        return Preview(Puzzle.open(catalogue.load(kind)), text, Size(40, 18), Size(80, 5))

    reading = draft("csp", "var A, B in 0..1\nA = 1 or B = 1 and A < B").reading
    assert "(A = 1) or ((B = 1) and (A < B))" in "".join(map(plain, reading))
    assert [one.topic.card.kind for one in draft("sudoku", SUM).elsewhere] == ["cryptarithm"]


def test_a_size_with_queens_placed_is_recognised(cli):
    assert cli("solve", "-", "--json", stdin="n = 6\nQ1=2").json["solution"]["Q2"] == 4
