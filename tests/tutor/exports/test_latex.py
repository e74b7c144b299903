import re
import shutil
import subprocess

import pytest

from tests.student import Student
from tutor.exports.attempts import attempt_blocks
from tutor.exports.blocks import Block, picture, tabulated
from tutor.exports.latex import as_latex
from tutor.exports.markup import as_markdown, as_text

LATIN = (
    "Nguyễn Đặng Thị Hưởng, Ștefan Țiriac, Œuvre, Þórður, İpek Işık, Ǿ, ĳs, ﬁn, ½ ⅓ x² y₁ £5 €7 30°"
)


@pytest.fixture
def compiled(tmp_path):
    """Gives the number of pages, once pdflatex has seen that nothing runs off them."""
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")

    def compile_document(document):
        (tmp_path / "out.tex").write_text(document, encoding="utf-8")
        command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "out.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
        log = (tmp_path / "out.log").read_text(encoding="latin-1")
        assert done.returncode == 0, log[-2000:]
        assert "Overfull" not in log
        assert "Missing character" not in log
        return int(re.search(r"\((\d+) pages?,", log.replace("\n", ""))[1])

    return compile_document


def latex(*blocks):
    return "\n".join(as_latex(blocks))


def test_latin_letters_and_fractions_are_set_as_themselves(compiled):
    document = latex(Block("heading", LATIN), Block("paragraph", LATIN), picture([LATIN]))
    assert "U+" not in document
    for written in (r"\~{\^{e}}", r"{\DJ}", r"\textcommabelow{S}", r"{\OE}", r"\frac{1}{2}"):
        assert document.count(written) == 3
    compiled(document)


def test_every_character_of_the_latin_and_greek_blocks_compiles(compiled):
    codes = [
        *range(0xA1, 0x250),
        *range(0x391, 0x3CA),
        *range(0x1E00, 0x1F00),
        *range(0x2070, 0x2190),
    ]
    compiled(latex(Block("paragraph", " ".join(map(chr, codes)))))


def test_what_cannot_be_set_is_named_and_not_dropped():
    assert "(U+0416)(U+2603)" in latex(Block("paragraph", "Ж☃"))


def test_long_lines_stay_on_the_page_and_lose_nothing(compiled):
    table = "\n".join("\t".join(f"{row}{column}name" for column in range(30)) for row in "abc")
    long = "W" * 300 + "Z"
    document = latex(
        Block("heading", long),
        Block("step", long, 1),
        *(picture([long[-width:], "Ж" * 20]) for width in (100, 301)),
        *(picture(["⇒" * width]) for width in (100, 112, 126)),
        Block("table", table),
        Block("table", f"a\t{long}\nb\t1/2"),
    )
    assert document.count("Z") == 5
    assert "c29name" in document
    compiled(document)


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (
            ("rules", "A | B\nA => C\nB => C\n? C", "--algorithm", "natural"),
            r"\upright{.5ex}{\dp\strutbox}\arm{.4pt}~A",
        ),
        (("map", "australia", "--algorithm", "mac"), r"\begin{tabular}{l|l|l|l|l|l|l|l}"),
        (("zebra", "regatta"), r"\cell{\ensuremath{\checkmark}}"),
        (("lp", "workshop"), r"\spot00"),
        (("lp", "pivots"), r"\begin{tabular}{l|rrrrr|r}"),
    ],
)
def test_proofs_tables_grids_and_plots_export(cli, compiled, arguments, shown):
    document = cli("explain", *arguments, "--format", "latex").out
    assert shown in document
    compiled(document)


def test_a_picture_is_not_cut_by_the_end_of_a_page(compiled):
    assert compiled(latex(*[picture(["│"] * 36)] * 3)) == 3


def test_a_table_taller_than_a_page_goes_on_under_its_headings(compiled):
    rows = [["", "WA"], *([f"  choice{n}", "W" * 29] for n in range(100))]
    document = latex(tabulated(rows, "ledger"), tabulated([["W" * 29] * 3] * 3, "table"))
    assert (document.count("WA"), document.count("choice")) == (3, 100)
    compiled(document)


def test_a_board_s_shades_and_signs_are_drawn_and_not_spelt_in_ascii(compiled):
    document = latex(picture(["░▒▶◉✗"]), Block("paragraph", "x - 1 is -3 in 'well-known'"))
    for written in (r"\shade{.88}\shade{.72}", r"\blacktriangleright", "well{-}known"):
        assert written in document
    assert (document.count(r"\mathord-"), document.count(r"\textquoteleft")) == (2, 1)
    compiled(document)


def test_a_grid_to_write_in_is_set_large(cli):
    sheet = cli("generate", "sudoku", "--students", "1", "--seed", "1", "--format", "latex").out
    assert re.findall(r"ttfamily\\(\w+)", sheet) == ["Large", "small"]


def test_a_student_s_own_proof_exports(compiled):
    student = Student("rules", "A => B_1\n? A => B_1 | C", algorithm="natural").press("t")
    student.type("assume A").type("C").type("B_1")
    blocks = list(attempt_blocks(student.session.puzzle, student.session.trying.attempt))
    text = "\n".join(as_text(blocks))
    assert "Moves\n\nassume A\nB_1\n\nResult" in text
    assert re.search(r"3 +│ B_1 +modus ponens", text)
    assert text.endswith("Not finished. (1 mistake, 0 hints)")
    assert "\n## Moves\n" in "\n".join(as_markdown(blocks))
    compiled(latex(*blocks))


def test_the_export_key_offers_a_student_s_own_work(tmp_path):
    student, path = Student("map", "A B\nB C"), tmp_path / "mine.md"
    assert "Your work" not in student.press("x").text
    student.press("escape", "t").type("A=green").press("x").choose("my-markdown").type(str(path))
    assert "## Moves\n\n```text\nA=green\n```" in path.read_text(encoding="utf-8")
