"""What is too large is refused by name. benchmarks/limits.py times it."""

import gzip
import re
import zipfile

import pytest

from engine.limits import Refused
from puzzles.text.source import Source
from puzzles.work.class_list import Student
from puzzles.work.downloads import files_in, owners
from puzzles.work.html import handed_in, without_html
from tests.samples import SAMPLES, Sample
from tutor.study.recognising import recognise


def numbered(form, count, gap="\n"):
    return gap.join(map(form.format, range(count)))


def read(kind, text):
    return Sample(kind, "").read(Source(text))


TOO_LARGE = {
    "line 2: the input is over the limit of 250,000 characters": ("english", "R: x\n" + "a, " * 130_000),
    "the key is over the limit of 5,000 words": ("english", "R: " + "it rains " * 2_600 + "\nIt rains."),
    "the limit is 100 words a sentence": ("english", "R: it rains\nIt rains" + ",a" * 400),
    "over the limit of 250,000 characters": ("cryptarithm", ("A+" * 9_000 + "A=B\n") * 14),
    "over the limit of 1,500,000 characters. Split the file.": ("wumpus", "pits " + "1,1," * 400_000),
    "over the limit of 5,000,000 characters": ("csp", "2 2\n" + "0,1," * 1_300_000),
    "over the limit of 8,000,000 characters": ("lp", "ROWS\n" + "N,x," * 2_100_000),
    "over the limit of 1,000,000 characters": ("csp", "..\nwords: " + "AB," * 340_000),
    "line 50001, column 1: the limit is 50,000 statements": ("csp", "A < B\n" * 50_001),
    "the limit is 1,000 `let` names": ("csp", numbered("let a{} = [1]", 1_001)),
    "arguments than the limit of 2,000": ("truth", "p |- p\n" * 2_001),
    "the limit is 150,000 facts and rules": ("chaining", "a => b\n" * 150_001),
    "over the limit of 80,000 lines": ("sudoku", "1\n" * 80_001),
    "write each puzzle on one line": ("sudoku", "[" + "0," * 760_000),
    "over the limit of 300 digits": ("lp", "max x + " + numbered("1/1{}", 900, " + ")),
    "over the limit of 2,000,000 characters": ("lesson", "a = 1\n" * 340_000),
    "line 2: a key is over the limit of 50 parts": ("lesson", "a = 1\n[" + "'a'.b." * 30 + "c]"),
    "a number is over the limit of 3,000 digits": ("assignment", "seed = " + "9" * 5_000),
    "line 2: a number is over": ("assignment", "[[question]]\nkind = 0x" + "f" * 5_000),
    "nested too deeply": ("assignment", "seed = " + "[" * 5_000),
}  # fmt: skip


@pytest.mark.parametrize("message", TOO_LARGE)
def test_too_large_an_input_names_its_limit(message):
    with pytest.raises(Refused, match=re.escape(message)):
        read(*TOO_LARGE[message])


@pytest.mark.parametrize(
    ("limit", "kind", "text", "message"),
    [
        ("csp.variables.MAX_SIGNS", "csp", "var A in 1..2\n" + "A > 0\n" * 4, "names, numbers"),
        ("csp.variables.MAX_SIGNS", "csp", "let a = " + "1 + " * 15 + "1", "names, numbers"),
        ("lp.reader.MAX_WORK", "lp", "max (a + b + c + d)" + " * 1" * 9, "multiplied out"),
        ("lp.reader.MAX_ROWS", "lp", "max a\na, b, c, d, e, f <= g, h, i, j, k, l", "constraints"),
        ("cryptarithm.reader.MAX_PUZZLES", "cryptarithm", "A+B=C\n" * 31, "more puzzles"),
        ("english.reader.MAX_ALL_TRIES", "english", "R: Ida sings\n" + "Ida sang.\n" * 9, "ways"),
    ],
)
def test_work_is_counted_over_the_whole_input(monkeypatch, limit, kind, text, message):
    monkeypatch.setattr(f"puzzles.{limit}", 30)
    with pytest.raises(Refused, match=message):
        read(kind, text)


def test_comments_and_spaces_do_not_count_towards_a_length():
    text = "TO + GO = OUT" + " " * 300_000 + "\n# " + "a note " * 50_000
    assert len(read("cryptarithm", text).problems) == 1


def test_long_sentences_are_not_read_by_every_topic_in_turn():
    with pytest.raises(Refused, match="Name the kind"):
        recognise(Source("A & B => C\n" * 10_000))


@pytest.mark.parametrize(
    ("text", "message"), [("A\n" * 10_001, "10,000 lines"), ("A|" * 500_001, "1,000,000 char")]
)
def test_written_work_has_limits(text, message):
    with pytest.raises(Refused, match=message):
        handed_in(Source(text))


def test_a_sign_that_opens_no_tag_stays_text():
    html = "<p title='a > b'>A <B</p><!-- <p>no</p> --><p>C <=> D</p><p>X <y"
    assert without_html(html) == "A <B\nC <=> D\nX <y"


def zipped(tmp_path, members, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(path := tmp_path / "download.zip", "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.mark.parametrize(
    ("content", "method", "message"),
    [
        (b"A" * 1_000_001, zipfile.ZIP_DEFLATED, "limit of 1,000,000 bytes"),
        (gzip.compress(b"A" * 1_000_001), zipfile.ZIP_STORED, "limit of 1 MB"),
        (b"A", zipfile.ZIP_BZIP2, "Unpack the zip"),
    ],
    ids=["large", "packed twice", "bzip2"],
)
def test_a_member_never_unpacks_past_the_limit(tmp_path, content, method, message):
    (file,) = files_in(zipped(tmp_path, {"ada.txt": content}, method))
    with pytest.raises(Refused, match=message):
        file.source()


def test_a_download_is_bounded_as_a_whole(tmp_path, monkeypatch):
    with pytest.raises(Refused, match="deeper than the limit of 50"):
        files_in(zipped(tmp_path, {"a/" * 60 + "ada.txt": "A"}))
    monkeypatch.setattr("puzzles.work.downloads.MAX_DOWNLOAD", 5)
    with pytest.raises(Refused, match="Take out the files"):
        files_in(zipped(tmp_path, {"ada.txt": "A | B", "bo.txt": "A"}))


def test_an_id_is_found_only_as_whole_words_of_a_name(tmp_path):
    ada = Student("Ada", "Ada", id="S-1021")
    files = files_in(zipped(tmp_path, {"hw_s-1021_late.txt": "", "hw_s-10210.txt": ""}))
    assert [path.name for path in owners(files, [ada])] == ["hw_s-1021_late.txt"]


def test_a_damaged_zip_is_refused(tmp_path):
    path = zipped(tmp_path, {"Novák.txt": SAMPLES["rewriting"].text})
    whole, refused = path.read_bytes(), 0
    for at in range(len(whole)):
        path.write_bytes(whole[:at] + b"\xff" + whole[at + 1 :])
        try:
            for file in files_in(path):
                file.source()
        except Refused:
            refused += 1
    assert refused > len(whole) / 2
