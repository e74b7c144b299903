"""What an INPUT argument opens, and the whole of what is said when it opens nothing."""

import gzip
from pathlib import Path

import pytest

from puzzles.library.inputs import open_input
from puzzles.text.source import InputError, Source

AS_TEXT = "Save it as plain text in UTF-8."


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("maps").mkdir()
    Path("maps/mine.txt").write_text("A B")


@pytest.mark.parametrize(
    ("argument", "said"),
    [
        ("maps", "maps: this is a folder. Name a file in it."),
        ("maps/mien.txt", "there is no file called 'maps/mien.txt'. Did you mean mine.txt?"),
        ("none/x.txt", "there is no file called 'none/x.txt'. Check the name and the folder."),
        ("austrlia", "there is no built-in or file called 'austrlia'. Did you mean australia?"),
        ("qqq", "there is no built-in or file called 'qqq'. `tutor list map` shows the built-ins; `-` reads standard input."),
    ],
)  # fmt: skip
def test_an_argument_that_opens_nothing(argument, said):
    with pytest.raises(InputError) as refusal:
        open_input("map", argument)
    assert str(refusal.value) == said


@pytest.mark.parametrize(
    ("data", "encoding", "said"),
    [
        (b"PK\x03\x04", None, f"f: this is a zip archive or an office document, not text. {AS_TEXT}"),
        (b"A B C D E F\0G", None, f"f: this is binary data, not text. {AS_TEXT}"),
        (b"A", "klingon", "there is no text encoding called 'klingon'. Use a name such as utf-8, utf-16 or cp1250."),
        (b"A\n\xff\n\n", "utf-8", f"f, line 2: this is not valid utf-8. Name the right encoding with --encoding. Or: {AS_TEXT}"),
        (gzip.compress(b"A B", mtime=0)[:-6], None, "f: the compressed file is damaged or cut short. Download or copy it again."),
    ],
)  # fmt: skip
def test_a_file_that_is_no_text(data, encoding, said):
    Path("f").write_bytes(data)
    with pytest.raises(InputError) as refusal:
        open_input("map", "f", encoding)
    assert str(refusal.value) == said


@pytest.mark.parametrize(
    ("data", "text", "guess"),
    [
        ("Plzeň Děčín".encode("cp1250"), "Plzeň Děčín", "not UTF-8, so read as cp1250"),
        ("Čáslav Děčín\n".encode() + b"\xff", "Čáslav Děčín\n\ufffd", "read as UTF-8, though line 2 holds a byte that is not"),
    ],
)  # fmt: skip
def test_a_guessed_encoding_is_said(data, text, guess):
    Path("f").write_bytes(data)
    source, _ = open_input("map", "f")
    assert source.text == text
    assert source.warnings == [f"f: {guess}; use --encoding if letters look wrong"]


def test_a_built_in_comes_before_a_file_of_its_name():
    assert open_input("map", "USA")[0].warnings == []
    Path("usa").write_text("A B")
    warning = "usa: this is the built-in; write ./usa for the file of that name"
    assert open_input("map", "usa")[0].warnings == [warning]
    assert open_input("map", "./usa") == (Source("A B", "./usa"), {})
    assert open_input("map", "A B") == (Source("A B", "the input"), {})


@pytest.mark.parametrize(
    "text", ["A\r\nB", "A\rB", "A\r\r\nB", "A\u2028B", "\ufeffA\nB", "A\nB\x1a"]
)
def test_line_ends_and_invisible_marks_are_made_plain(text):
    assert Source(text).lines == ["A", "B"]


def test_warnings_stop_at_twenty():
    source = Source("")
    for number in range(1, 30):
        source.warn("odd", number)
    assert source.warnings[19:] == ["line 20: odd", "further warnings are not shown"]
