"""A sample means the same after a terminal, a keyboard or a spreadsheet has had it."""

import pytest

from engine.limits import Refused
from puzzles.maps.reader import read_map
from puzzles.text.source import Source, plain
from tests.samples import SAMPLES


def test_colour_codes_are_dropped():
    sample = SAMPLES["knaves"]
    coloured = "".join(f"\x1b[1;32m{line}\x1b[0m\n" for line in sample.text.splitlines())
    assert len(sample.read(Source(coloured)).problem.statements) == 2


def test_wide_letters_and_brackets_are_the_plain_ones():
    knowledge = SAMPLES["sentences"].read(Source("（Ａ ＆ B） ＝＞ A")).problem
    assert str(knowledge.formulas[0]) == "(A ∧ B) ⇒ A"
    assert read_map(Source('{"WA": ["SA"], "NT": ["ＳＡ"]}')).regions == ("WA", "NT", "SA")


@pytest.mark.parametrize("name", ["assignment", "lesson"])
def test_toml_may_be_pasted_from_a_page(name):
    sample = SAMPLES[name]
    pasted = "```toml\n" + sample.text.replace(" = ", "\xa0= ") + "```\n"
    assert sample.read(Source(pasted)) == sample.read(Source(sample.text))


@pytest.mark.parametrize(
    "text",
    [
        ",A,B,C\nA,,1,1\nB,1,,0\nC,1,0,\n",
        "\tA\tB\tC\nA\t–\t1\t1\nB\t1\t–\t\nC\t1\t\t–\n",
        "A B C\n0.00e+00 1.00e+00 1.00e+00\n1.00e+00 0.00e+00 0.00e+00\n1E+00 0E+00 0E+00\n",
    ],
)
def test_a_matrix_may_have_blanks_or_exponents(text):
    assert read_map(Source(text)) == read_map(Source(SAMPLES["matrix"].text))


def test_a_bad_cell_of_a_matrix_is_named():
    with pytest.raises(Refused, match="line 2: 'NaN' cannot stand"):
        read_map(Source(",A,B,C\nA,NaN,1,1\nB,1,0,0\nC,1,0,0\n"))


@pytest.mark.parametrize(
    "text",
    [
        "Convert (A -> B) & C to CNF.",
        "Question 1: Put the formula (A -> B) & C into conjunctive normal form (CNF)",
        "Convert each of the following sentences to clause form.\na) (A -> B) & C",
        "2. Find the CNF of (A -> B) & C.",
    ],
)
def test_an_instruction_to_convert_is_skipped(cli, text):
    done = cli("solve", "-", "--algorithm", "distribute", "--json", stdin=text)
    assert done.json == cli("solve", "cnf", "(A -> B) & C", "--json").json
    assert "the instruction to convert is skipped" in done.err


def test_an_instruction_for_another_form_names_its_algorithm(cli):
    assert "--algorithm dnf" in cli("solve", "cnf", "Write A & (B | C) in DNF.").err


@pytest.mark.parametrize(
    "text",
    [
        "A -> B\nConvert KB to CNF.",
        "Convert A and B to CNF",
        "Convert A -> B to CNF and prove B",
        "Convert the negation of A -> B to CNF",
        "Convert A -> B, B -> C |- A to CNF",
        "Convert A -> B and C -> D to CNF",
    ],
)
def test_an_instruction_that_may_mean_more_is_refused(cli, text):
    assert cli("solve", "cnf", text).status == 2


def test_an_arrow_with_no_regions_is_refused():
    with pytest.raises(Refused, match="line 2, column 1: this border lacks a region"):
        read_map(Source("A -> B\n->\n"))


def test_a_long_text_is_made_plain_as_a_short_one_is():
    typed = "“Ａ” – it’s\xa0é "
    assert plain(typed * 1_000) == '"A" - it\'s é ' * 1_000
