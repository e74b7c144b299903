from random import Random

import pytest

from engine.zebra.generating import generate
from puzzles.text.source import InputError, Source
from puzzles.zebra.reader import read_zebra
from puzzles.zebra.streets import THEMES, write_zebra
from puzzles.zebra.writing import reading

ITEMS = "name: Ada, Boris, Chen\npet: dog, fox, cat\n"
SENTENCE_HEADINGS = """There are 2 houses, side by side. Each holds a different person:
 - Each person has a unique name: `Alice`, `Bob`
 - Each mother has a child: `Alice`, `Fred`
 - People have unique hair colors: `red`, `black`
 - Each person has a favorite color: `red`, `blue`
"""


def readings(text):
    return [reading(clue.statement) for clue in read_zebra(Source(text))[0].clues]


def test_markup_and_story_are_passed_over_and_the_clues_keep_their_numbers():
    source = Source(
        f"{ITEMS}A riddle from long ago.\n\n## Hints\n1. There are three houses.\n"
        "2. **Ada** keeps the <b>dog</b> 🐕\n> 3) `Boris` lives in house #2 # a comment\n\n"
        "Who owns the fox?\n"
    )
    puzzle, _ = read_zebra(source)
    assert [(clue.number, reading(clue.statement)) for clue in puzzle.clues] == [
        (2, "Ada is with dog"),
        (3, "Boris is in house 2"),
    ]
    assert source.warnings == ["line 3: passed over, as it is no clue: 'A riddle from long ago.'"]


def test_a_repeated_name_is_told_by_the_noun_beside_it():
    clues = """Alice has red hair.
        The person whose favorite color is red is the person whose child is named Alice.
        The person with black hair is Alice.
        color.red = Bob + 1"""
    assert readings(SENTENCE_HEADINGS + clues)[:3] == [
        "name.Alice is with hair colors.red",
        "color.red is with child.Alice",
        "black is with name.Alice",
    ]
    with pytest.raises(InputError, match=r"with hair colors\.red, or that Bob is with color\.red"):
        readings(SENTENCE_HEADINGS + "Bob loves red.")


def test_a_heading_teaches_words_that_would_be_in_doubt():
    text = "name: Ada, Boris\nfood (hates): eel, kale\npet: dog, fox\n"
    assert readings(text + "Ada hates eel.") == ["Ada is with eel"]
    with pytest.raises(InputError, match="may mean"):
        readings(text + "Ada avoids the fox.")


def test_a_list_may_end_in_and():
    def foods(text):
        return read_zebra(Source(text))[0].categories["food"]

    assert foods("name: Ada, Boris and Chen\nfood: soup, fish and chips")[1:] == ("fish", "chips")
    assert foods("name: Ada, Boris\nfood: soup, fish and chips")[1:] == ("fish and chips",)


@pytest.mark.parametrize("row", ["house: 1, 2, 3", "Rooms: first, second, third"])
def test_a_category_that_numbers_the_houses_is_the_row_itself(row):
    source = Source(f"{ITEMS}{row}\nAda is in room 2.")
    puzzle, _ = read_zebra(source)
    assert list(puzzle.categories) == ["name", "pet"]
    assert reading(puzzle.clues[0].statement) == "Ada is in house 2"
    assert "the row of houses itself" in source.warnings[0]


def test_items_may_be_letters_and_numbers():
    text = "name: A, B, C\nage: 1, 2, 30\nA is 30 years old. B is in house 2.\nC is next to a 2."
    assert readings(text) == ["A is with 30", "B is in house 2", "C is next to 2"]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("Ada keeps the dog.", 1, "no categories"),
        (ITEMS + "drink: tea, milk", 3, "has 2 items"),
        (ITEMS + "drink: tea, milk, Tea", 3, "listed twice"),
        (ITEMS + "drink: tea, , milk", 3, "no name"),
        (ITEMS + "pet: ant, bee, cow", 3, "two categories"),
        (ITEMS + "There are five houses.", 3, "five houses"),
        (
            ITEMS + "1. Ada keeps the dog.\n2. Boris keeps the fox.\nChen is near the dog.",
            5,
            "near",
        ),
        (ITEMS + "They sit in a circle.\n1. Ada keeps the dog.\n2. Chen is first.", 3, "rules"),
        (
            ITEMS + "Clue A: Ada has the cat, Boris has the dog, Chen has the fox",
            3,
            "are both in the category",
        ),
        pytest.param(ITEMS + "Each is nice.\n" * 2000, 1001, "1,000 lines", id="long"),
        (ITEMS + "Ada = = 2", 3, "not expected"),
        ("n: a1, a2\nm: b1, b2\na1 is in the middle house.", 3, "no middle"),
        ("n: " + ", ".join(f"x{n}" for n in range(13)), 1, "limit"),
        (ITEMS + "Ada is " + "the " * 100 + "dog.", 3, "limit"),
    ],
)
def test_faults_name_their_line(text, line, cause):
    with pytest.raises(InputError, match=cause) as fault:
        read_zebra(Source(text))
    assert fault.value.line == line


@pytest.mark.parametrize("seed", range(8))
def test_generated_english_reads_back_as_the_same_clues(seed):
    random = Random(seed)
    themes = random.sample(list(THEMES), 3)
    categories = {name: tuple(random.sample(THEMES[name].items.split(), 4)) for name in themes}
    made = generate(categories, "hard", random)
    source = Source(write_zebra(made))
    for written, read in zip(made.clues, read_zebra(source)[0].clues, strict=True):
        assert set(written.scope) == set(read.scope)
        for _ in range(100):
            street = {item: random.randint(1, 4) for item in written.scope}
            assert written.statement.holds(street) == read.statement.holds(street)
    assert not source.warnings
