"""Setting an assignment, marking its download, and reading class lists."""

import csv
import json
import zipfile

import pytest

from puzzles.text.source import Source
from puzzles.work.class_list import Student, read_class
from tutor.exports.worksheet import variants, worked
from tutor.marking.papers import read_papers
from tutor.registry import catalogue
from tutor.registry.options import Settings

ASSIGNMENT = """
title = "Týden 3"
[[question]]
kind = "cnf"
points = 3
generate = { difficulty = "medium" }
[[question]]
kind = "map"
text = "As in the lecture."
puzzle = "two.txt"
exercise = "search"
algorithm = "forward-checking"
"""
CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7)
    Points Possible,,,,,10
"Novák, Jan",101,s9001,jnovak,A,
"Novák, Jan",102,s9002,jnovak2,B,
"Roe, =Ann",103,s9003,aroe,A,
"Student, Test",999,,x,A,
"""


@pytest.fixture
def papers(cli, tmp_path):
    for name, text in {"a.toml": ASSIGNMENT, "two.txt": "A B", "class.csv": CANVAS}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    done = cli(
        "assign",
        tmp_path / "a.toml",
        "--students",
        tmp_path / "class.csv",
        "--out",
        tmp_path / "set",
    )
    assert "read 3 students" in done.err
    assert "SIS User ID as the id" in done.err
    return read_papers(tmp_path / "set")


def answer(papers, student, question):
    return "\n".join(worked(papers.puzzle(question, student)))


def whole(papers, student):
    return "\n".join(f"Question {n + 1}\n{answer(papers, student, n)}" for n in range(2))


def marked(cli, tmp_path, files, zipped):
    download = tmp_path / ("work.zip" if zipped else "work")
    if zipped:
        with zipfile.ZipFile(download, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, text in files.items():
                archive.writestr(name, text)
    for name, text in {} if zipped else files.items():
        (download / name).parent.mkdir(parents=True, exist_ok=True)
        (download / name).write_text(text, encoding="utf-8")
    done = cli("mark", tmp_path / "set", download, "--out", tmp_path / "marks")
    assert done.status == 0, done.err
    return done


def table(path):
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    return list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_each_student_gets_a_sheet_and_the_teacher_a_key(papers, tmp_path):
    assert len(set(papers.puzzles[0])) == 3
    sheet = " ".join(
        (tmp_path / "set/sheets/novak-jan-s9002.txt").read_text(encoding="utf-8").split()
    )
    assert "Question 1 (3 points)" in sheet
    assert "Question 2 (1 point). As in the lecture. The regions below" in sheet
    assert "Run forward checking by hand." in sheet
    assert answer(papers, 1, 1) in (tmp_path / "set/key.txt").read_text(encoding="utf-8")


@pytest.mark.parametrize("zipped", [False, True])
def test_a_download_is_marked_into_gradebooks_feedback_and_slips(papers, cli, tmp_path, zipped):
    files = {
        "novakjan_102_555_hw.txt": whole(papers, 1),
        "Ann Roe_77_assignsubmission_file_/q1.txt": answer(papers, 2, 0),
        "Ann Roe_77_assignsubmission_onlinetext_/onlinetext.html": "<p>Q2</p><p>A=green</p><p>B=red</p>",
        "stranger.txt": "A",
    }
    done = marked(cli, tmp_path, files, zipped)
    assert "stranger.txt fits no student" in done.err
    assert "1 made the slip value-skipped in question 2" in done.out
    assert table(tmp_path / "marks/canvas.csv") == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Týden 3"],
        ["Points Possible", "", "", "", "", "4"],
        ["Novák, Jan", "102", "s9002", "jnovak2", "B", "4"],
        ["Roe, =Ann", "103", "s9003", "aroe", "A", "3.5"],
    ]
    assert table(tmp_path / "marks/moodle.csv")[1:] == [
        ["Novák, Jan", "s9002", "(none)", "jnovak2", "4"],
        ["Roe, =Ann", "s9003", "(none)", "aroe", "3.5"],
    ]
    assert table(tmp_path / "marks/gradebook.csv")[1][3:8] == ["0", "0", "0", "missing", "missing"]
    assert table(tmp_path / "marks/slips.csv")[1][:4] == ["1", "2", "search", "value-skipped"]
    page = (tmp_path / "marks/feedback/roe-ann.txt").read_text(encoding="utf-8")
    assert "3.5 of 4 points." in page
    assert "  2 ✗ A=green\n  3 ✓ B=red" in page
    assert "Line 2: A = red comes first" in page


def test_what_cannot_be_read_costs_only_itself_and_is_reported(papers, cli, tmp_path):
    files = {
        "s9001.txt": whole(papers, 0).replace("Question 2\n", "Question 2\nA = = ?\n"),
        "s9002/big.txt": "A\n" * 600_000,
        "../s9003.txt": whole(papers, 2),
    }
    said = marked(cli, tmp_path, files, True).err
    assert "Question 2 has text that could not be read" in said
    assert "big.txt is over the limit" in said
    assert "points outside the download" in said
    assert 3.5 < float(table(tmp_path / "marks/gradebook.csv")[1][3]) < 4


def test_papers_from_a_newer_tutor_are_refused(papers, cli, tmp_path):
    record = tmp_path / "set/papers.json"
    record.write_text(json.dumps({**json.loads(record.read_bytes()), "format": 2}))
    assert "newer tutor" in cli("mark", tmp_path / "set", tmp_path, "--out", tmp_path / "m").err


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ('[[question]]\nkind = "cnf"\npionts = 2', "line 1: question 1 has no setting called 'pionts'. Did you mean points"),
        ('[[question]]\nkind = cnf', "line 2, column 8: this is not TOML"),
        ('[[question]]\nkind = "cnf"\n[[question]]\nkind = "map"\nexercise = "serch"', "question 2: there is no exercise"),
        ('[[question]]\nkind = "map"\noptions = { colour = 3 }', "Did you mean colors?"),
        ('[[question]]\nkind = "map"\npoints = 0', "cannot be worth 0"),
        ('[[question]]\nkind = "map"\npoints = "two"', "points in question 1 cannot be 'two'"),
        ('[[question]]\nkind = "map"\npuzzle = "usa"\ngenerate = {}', "both puzzle and generate"),
        ("[[question]]\npoints = 1", "has no kind"),
        ('title = "Empty"', "from 1 to 40 questions"),
        ("format = 2", "newer tutor"),
    ],
)  # fmt: skip
def test_a_faulty_assignment_is_refused_with_its_place(cli, tmp_path, text, error):
    done = cli("assign", "-", "--students", "2", "--out", tmp_path / "set", stdin=text)
    assert (done.status, error in done.err) == (2, True), done.err


@pytest.mark.parametrize(
    ("text", "student"),
    [
        ("#,Name,Email\n1,Eva Malá,Eva@x.org", Student("Eva Malá", "Eva Malá", email="Eva@x.org")),
        ("Student #,Name\n0042,Eva Malá", Student("Eva Malá", "Eva Malá", "0042")),
        ("Příjmení;Jméno;Osobní číslo\nMalá;Eva;7", Student("Eva Malá", "Eva Malá", "7")),
        ("Matrikelnummer;Name;Vorname;E-Mail-Adresse\n7;Groß;Eva;e@x.de", Student("Eva Groß", "Eva Groß", "7", "e@x.de")),
        ("First name,Last name,ID number,Email address\nEva,Malá,7,e@x", Student("Eva Malá", "Eva Malá", "7", "e@x")),
        ("# my class\nEva Malá <e@x.org>  # late", Student("Eva Malá", "Eva Malá", email="e@x.org")),
    ],
)  # fmt: skip
def test_class_lists_as_they_are_exported(text, student):
    assert read_class(Source(text)) == [student]


@pytest.mark.parametrize("kind", ["resolution", "rules", "chaining"])
def test_a_worksheet_has_arguments_that_are_not_valid(kind):
    puzzles = variants(catalogue.load(kind), Settings(), list(map(str, range(20))), Settings())
    assert {puzzle.answer().status for puzzle in puzzles} == {"entailed", "not-entailed"}


def test_a_worksheet_takes_an_algorithm_and_an_exercise(cli):
    options = "--students", "1", "--algorithm", "mac", "--exercise", "search"
    said = " ".join(cli("generate", "map", *options).out.split())
    assert "Run MAC by hand." in said
    assert "One way to work it:" in said


def test_queens_that_a_worksheet_places_are_kept(cli):
    assert cli("solve", "queens", "4\nQ1=3", "--json", "--count").json["count"] == 1
    assert cli("check", "queens", "4\nQ1=3", "-", stdin="2 4 1 3").status == 1
