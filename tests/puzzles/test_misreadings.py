"""Input that is near a known form is read as it was meant, or refused."""

import pytest

KEY = "I: Ida passed\nO: Otto passed\nP: Pia passed\n"
AGES = "name: Ann, Bob, Cy\nage: 9, 4, 6\npet: dog, fox, cat\n"


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        (KEY + "Ida, Otto, and Pia passed.", ["I ∧ (O ∧ P)"]),
        (KEY + "At least one of Ida, Otto and Pia passed.", ["I ∨ (O ∨ P)"]),
    ],
)
def test_a_list_names_each_statement_once(cli, text, sentences):
    assert cli("solve", "english", "-", "--json", stdin=text).json["sentences"] == sentences


def test_doubled_digits_tell_statements_apart(cli):
    read = cli("solve", "english", "-", "--json", stdin="Ann likes book1.\nAnn likes book11.").json
    assert len(set(read["sentences"])) == 2


@pytest.mark.parametrize("row", ["", "\nBob is left of Cy."])
def test_between_in_a_category_compares_by_that_category(cli, row):
    text = f"{AGES}Ann is between Bob and Cy in age.{row}"
    every = cli("solve", "zebra", "-", "--all", "--json", stdin=text).json["solutions"]
    assert {solution["Ann"] == solution["6"] for solution in every} == {True}


@pytest.mark.parametrize(
    ("kind", "text", "said"),
    [
        ("knaves", 'Ada says, "Boris is a knight."\nboris says, "Ada is a knave."', "'boris' speaks"),
        ("lp", "min x + y\nst\nx + y <= 9\nin sign", "line 4"),
        ("english", KEY, "there is no sentence to translate"),
    ],
)  # fmt: skip
def test_it_is_refused_with_its_cause(cli, kind, text, said):
    refused = cli("solve", kind, "-", stdin=text)
    assert (refused.status, said in refused.err) == (2, True)


def test_a_written_program_has_a_limit_on_its_lines(cli):
    lines = "".join(f"x + y <= {100 + n}\n" for n in range(99))
    refused = cli("check", "lp", "max x + y\nx + y <= 8", "-", "--exercise", "model", stdin=lines)
    assert "line 27: the limit for this model is 26 lines" in refused.err


def test_a_story_that_introduces_the_items_is_passed_over(cli):
    story = "Ann, Bob and Cy each own a different pet (a dog, a fox, a cat) and are 9, 4 and 6.\n"
    done = cli("solve", "zebra", "-", stdin=f"{AGES}{story}1. Ann is 9.\n2. Bob owns the fox.")
    assert (done.status, "line 4: passed over" in done.err) == (0, True)


def test_before_in_a_model_is_told_how_to_say_it(cli):
    refused = cli("solve", "csp", "-", stdin="var A, B in 1..3\nA before B")
    assert "write A < B" in refused.err


def test_lists_in_the_story_are_proposed_as_categories(cli):
    story = "Each has a pet (a cat, a dog, a fox) and an age (19, 20, 21).\n"
    clues = "1. Ann is older than Bob.\n2. Cy has the fox.\n3. Bob is not the youngest."
    assert (
        "pet: cat, dog, fox\nage: 19, 20, 21" in cli("solve", "zebra", "-", stdin=story + clues).err
    )


def test_a_heading_over_the_regions_is_no_region(cli):
    solved = cli("solve", "map", "-", "--json", stdin="Regions:\nA\nB\nC\nBorders:\nA B").json
    assert list(solved["solution"]) == ["A", "B", "C"]
