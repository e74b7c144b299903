"""Every key of a lesson file arrives, and every fault in one is named."""

import pytest

from puzzles.library.lessons import Lesson, Part, Stop, read_lesson
from puzzles.text.source import InputError, Source

TOP = 'format = 1\ntitle = "T"\nkind = "map"\n'
READ = TOP + '[[part]]\ntext = "x"\n'
QUESTION = READ + 'type = "question"\n'
STOP = READ + '[[part.stop]]\nbefore = "Assigned"\n'
WHOLE = """
summary = "S"
order = 7
requires = ["basics"]
[[part]]
text = "\\nRead this.\\n"
[[part]]
type = "example"
id = "shown"
kind = "csp"
puzzle = "square"
options = { all = true, pure = false, colors = 4 }
detail = "fine"
[[part.stop]]
before = "Assigned"
skip = 2
ask = "Which?"
field = "value"
choices = [1, 2]
hint = "Look."
replies.1 = "No."
[[part.stop]]
before = "Pruned"
exercise = "search"
[[part]]
type = "question"
text = "Well?"
answer = "yes"
replies = { yes = "Right.", no = "Wrong." }
[[part]]
type = "practice"
exercise = "solve"
moves = 3
invites = "dead-end"
shows = "Pruned"
length = [4, 4]
exam = true
[[part]]
type = "practice"
puzzle = "usa"
detail = "outline"
[[part]]
type = "practice"
pool = ["a", "b"]
"""


def test_every_key_is_read():
    stops = (
        Stop("Assigned", 2, "Which?", "", "value", {"1": "1", "2": "2"}, "Look.", {"1": "No."}),
        Stop("Pruned", 0, "", "search", "", {}),
    )
    parts = (
        Part("read", "Read this.", "map", id="1"),
        Part("example", "", "csp", "square", {"all": "on", "pure": "off", "colors": "4"}, "fine", stops, id="shown"),
        Part("question", "Well?", "map", id="2", answer="yes", replies={"yes": "Right.", "no": "Wrong."}),
        Part("practice", "", "map", exercise="solve", moves=3, invites="dead-end", id="3", shows="Pruned", length=(4, 4), exam=True),
        Part("practice", "", "map", "usa", detail="outline", id="4"),
        Part("practice", "", "map", id="5", pool=("a", "b")),
    )  # fmt: skip
    lesson = read_lesson("mine", Source(TOP + WHOLE, "mine.toml"))
    assert lesson == Lesson("mine", "T", "S", "map", 7, ("basics",), parts, "mine.toml")
    assert lesson.test == parts[5]
    assert read_lesson("", Source(READ))[:6] == ("", "T", "", "map", 1000, ())


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("\nformat = ", "line 2, column 10: this is not valid TOML: invalid value."),
        ("format = 2", "this tutor reads lessons with `format = 1`."),
        (TOP + "titel = 1", "the lesson has an unknown key 'titel'. Did you mean title?"),
        (TOP + "zzz = 1", "the lesson has an unknown key 'zzz'. Its keys are: format title summary kind order requires part."),
        ("format = 1", "the lesson has no kind. Add a line `kind = ...`."),
        (TOP, "the lesson has no part. Add a line `part = ...`."),
        (READ.replace('title = "T"', ""), "the lesson has no title. Add a line `title = ...`."),
        (TOP + "part = []", "the lesson has no parts. Add a [[part]]."),
        (TOP + "part = [1]", "part 1 must be a table."),
        (TOP + "[[part]]", "part 1 has no text. Add a line `text = ...`."),
        (READ + "kind = 1", "in part 1, kind must be text in quotes."),
        (READ + 'moves = "1"', "in part 1, moves must be a whole number."),
        (READ + "pool = 1", "in part 1, pool must be a list."),
        (READ + "options = 1", "in part 1, options must be a table."),
        (READ + 'type = "quiz"', "in part 1, type must be one of read, example, question, practice."),
        (READ + 'type = "example"', "part 1 has no puzzle. Add a line `puzzle = ...`."),
        (READ + 'id = "1a"', "in part 1, id must be one word that starts with a letter."),
        (READ + 'id = "a"\n[[part]]\ntext = "y"\nid = "a"', "part 2 has the same id as an earlier one. Change it."),
        (READ + "length = [5, 4]", "in part 1, length must be the fewest and most moves, as in [4, 12]."),
        (READ + 'pool = ["a"]\npuzzle = "b"', "in part 1, pool must be a list of puzzles, in place of puzzle."),
        (READ + 'pool = [""]', "in part 1, pool must be a list of puzzles, in place of puzzle."),
        (QUESTION, "part 1 has no answer. Add a line `answer = ...`."),
        (QUESTION + 'answer = "a"\nreplies.a = "x"', 'part 1 needs from 2 to 9 replies. Write replies."a choice" = "..."'),
        (QUESTION + 'answer = "a"\nreplies.1.5 = "x"', "in part 1, each of replies must be text in quotes. Put a choice in quotes too, if it has a dot."),
        (QUESTION + 'answer = "c"\nreplies = { a = "x", b = "y" }', "the answer of part 1 is not among its replies. Give it a reply too."),
        (STOP + "choices = [1]", "stop 1 of part 1 needs an exercise, or a field and from 2 to 9 choices."),
        (STOP + "choices = [1, 2]", "stop 1 of part 1 has no field. Add a line `field = ...`."),
        (STOP + 'choices = [1, 2]\nreplies.3 = "x"', "stop 1 of part 1 has a reply to '3', which is none of its choices."),
    ],
)  # fmt: skip
def test_a_fault_is_named(text, said):
    with pytest.raises(InputError) as refusal:
        read_lesson("mine", Source(text + "\n"))
    assert str(refusal.value) == said
