"""Assignments, class lists and downloads: all that is read from them, and each whole refusal."""

import zipfile
from pathlib import Path, PurePosixPath

import pytest

from engine.limits import Refused
from puzzles.text.source import Source
from puzzles.work.assignments import Assignment, Question, read_assignment
from puzzles.work.class_list import Student, read_class
from puzzles.work.downloads import MAX_FILE, File, answers, files_in, owners
from puzzles.work.html import without_html

ASKED = '\n[[question]]\nkind = "cnf"\n'
FULL = ("A " * 499 + "A\n") * (MAX_FILE // 1000)
NO_HEADER = "no header, so each line is a name and perhaps an address"


def refusal(read, *arguments):
    with pytest.raises(Refused) as refused:
        read(*arguments)
    return str(refused.value)


def test_every_key_of_an_assignment_is_read():
    text = 'format = 1\ntitle = "One"\nseed = 4' + ASKED
    text += 'points = 2.5\ntext = "Go."\npuzzle = "A"\nexercise = "nnf"\nalgorithm = "x"\nstrict = true\n'
    text += "options = { pure = false, order = [1, 2] }" + ASKED + "generate = { size = 3 }"
    options = {"pure": "off", "order": "1,2", "exercise": "nnf", "algorithm": "x", "strict": "on"}
    questions = [
        Question("cnf", 2.5, "Go.", "A", options, {}),
        Question("cnf", 1, "", "", {}, {"size": "3"}),
    ]
    assert read_assignment(Source(text)) == Assignment("One", 4, questions)
    assert read_assignment(Source(ASKED))[:2] == ("Assignment", 0)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("\ntitle = One\n", "line 2, column 9: this is not TOML: invalid value. Put text in straight quotes."),
        ("format = 2", "this assignment is for a newer tutor. Upgrade tutor."),
        ("", "an assignment has from 1 to 40 questions. Start each with a line [[question]]."),
        (ASKED * 41, "an assignment has from 1 to 40 questions. Start each with a line [[question]]."),
        ("zzz = 1", "the assignment has no setting called 'zzz'. It takes format, title, seed, question."),
        (ASKED + "[[question]]", 'line 4: question 2 has no kind. Add a line like kind = "cnf".'),
        (ASKED + "point = 1", "line 2: question 1 has no setting called 'point'. Did you mean points?"),
        (ASKED + 'points = "1"', "line 2: points in question 1 cannot be '1'."),
        (ASKED + "points = 0", "line 2: question 1 cannot be worth 0. Give 1 to 10,000."),
        (ASKED + "points = 10001", "line 2: question 1 cannot be worth 10001. Give 1 to 10,000."),
        (ASKED + 'puzzle = "A"\ngenerate = {}', "line 2: question 1 has both puzzle and generate. Keep one."),
    ],
    ids=range(11),
)  # fmt: skip
def test_a_fault_in_an_assignment_is_named(text, said):
    assert refusal(read_assignment, Source(text)) == said


@pytest.mark.parametrize(
    ("text", "students", "note"),
    [
        ("# a remark\nAda Lee <ada@x.org>\nBo Li # late", [Student("Ada Lee", "Ada Lee", email="ada@x.org"), Student("Bo Li", "Bo Li")], NO_HEADER),
        ('Name, Group\nAda, "A, early"', [Student("Ada", "Ada", section="A, early")], "Name as the name; Group as the section"),
        ("Name;Vorname;Matrikelnummer\nLee;Ada;11\nLee;Ada;12", [Student(f"Ada Lee ({n})", "Ada Lee", n) for n in ("11", "12")], "Vorname + Name as the name; Matrikelnummer as the id"),
        ("Student,ID,SIS Login ID\nPoints Possible,,\nAda,77,ada", [Student("Ada", "Ada", login="ada", canvas_id="77")], "Student as the name; SIS Login ID as the login; ID as the Canvas ID"),
    ],
)  # fmt: skip
def test_a_class_list_says_how_it_was_read(text, students, note):
    assert read_class(source := Source(text)) == students
    assert (source.notes, source.warnings) == ([note], [])


def test_lines_above_a_header_are_passed_over_aloud():
    assert read_class(source := Source("Logic 101\nName\nAda")) == [Student("Ada", "Ada")]
    assert source.warnings == ["line 2: this is the header, so the lines above it are passed over"]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "there are no names in it. Write one on each line."),
        ("Name,Group\n,A", "line 2: this row has no name. Fill it in, or delete the row."),
        ("Ada\nADA", "line 2: 'ADA' cannot be told from another name when it names a file. Add a column of IDs or addresses, or an initial."),
        ("\n".join(f"S{n}" for n in range(501)), "a class is limited to 500 students. Split the list."),
    ],
    ids=range(4),
)  # fmt: skip
def test_a_fault_in_a_class_list_is_named(text, said):
    assert refusal(read_class, Source(text)) == said


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ("A <-> B\n\nC", "A <-> B\n\nC"),
        ("<p>A\n&amp; B </p><p>C<br>x<sup>2</sup></p>", "A & B\nC\nx^2"),
        ("<pre>A\n  B</pre>C\nD", "A\n  B\nC D"),
        ("<style>p {}</style><tr><th>A</th><th>B</th></tr><tr><td>T</td><td>F</td></tr>", "A\tB\nT\tF"),
    ],
)  # fmt: skip
def test_html_is_read_as_a_browser_shows_it(html, text):
    assert without_html(html) == text


def test_a_download_that_cannot_be_used_says_why(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("empty").mkdir()
    Path("empty/.hidden").write_text("A")
    Path("plain").write_text("A")
    with zipfile.ZipFile("all.zip", "w") as archive:
        archive.writestr("../out.txt", "A")
        archive.writestr("a\\big.txt", "A" * (MAX_FILE + 1))
        archive.writestr("b/full.txt", FULL)
    assert (
        refusal(files_in, Path("empty")) == "empty must hold from 1 to the limit of 25,000 files."
    )
    assert refusal(files_in, Path("plain")) == "plain is neither a folder nor a zip."
    assert refusal(files_in, Path("gone")).startswith("cannot read gone: ")
    outside, big, full = files_in(Path("all.zip"))
    assert refusal(outside.source) == "../out.txt points outside the download."
    assert refusal(big.source) == "big.txt is over the limit of 1,000,000 bytes."
    assert full.source() == Source(FULL, "full.txt")


def test_a_file_goes_by_a_name_before_a_code():
    ada, bo = Student("Ada Lee", "Ada Lee", id="123"), Student("Bo Li", "Bo Li", login="bli")
    whose = {"lee_ada.txt": ada, "x_123_q1.txt": ada, "Bo Li_123/a.txt": bo, "bli.txt": bo}
    files = [File(PurePosixPath(path), 0, bytes) for path in [*whose, "x_1234.txt", "123_bli.txt"]]
    assert {str(path): one for path, one in owners(files, [ada, bo]).items()} == whose


@pytest.mark.parametrize(
    ("text", "name", "count", "found"),
    [
        ("Ada\nQuestion 2\nB\nQ1.\nA\nQ3", "ada", 2, {2: "\n\nB", 1: "\n\n\n\nA\nQ3"}),
        ("A", "q1_ada_q2", 2, {2: "A"}),
        ("A", "task-2_ada", 2, {2: "A"}),
        ("A", "ada_1", 2, {1: "A"}),
        ("A", "ada_q2", 1, {1: "A"}),
    ],
)
def test_answers_are_parted_by_heading_or_by_the_files_name(text, name, count, found):
    assert answers(Source(text, "f"), name, count) == {
        n: Source(one, "f") for n, one in found.items()
    }


def test_an_answer_to_no_known_question_is_refused():
    said = "f does not say which question it answers. Start each answer with a line such as Question 1."
    assert refusal(answers, Source("A", "f"), "ada_q3", 2) == said
