from random import Random

import pytest

import tutor
from engine.masks import bits
from engine.sudoku.grid import Position
from engine.sudoku.solving import first_two
from puzzles.library.builtins import builtins
from puzzles.sudoku.marks import read_marked
from puzzles.sudoku.reader import read_sudokus
from puzzles.text.source import InputError, Source
from tutor.draw.text import plain
from tutor.registry import catalogue
from tutor.study.puzzle import Puzzle

# Two solutions, but for the marks of A2.
MARKED = "12 23 3 4\n3 4 12 12\n12 12 4 3\n4 3 12 12"


def forms(cells):
    rows = [cells[n : n + 9] for n in range(0, 81, 9)]
    boxed = [
        "| " + " | ".join(" ".join(c.ljust(6) for c in row[n : n + 3]) for n in (0, 3, 6)) + " |"
        for row in rows
    ]
    rule = ".----------.----------.----------."
    return [
        "\n".join(map(" ".join, rows)),
        "\n".join([rule, *boxed[:3], rule, *boxed[3:6], rule, *boxed[6:], rule]),
        "\n".join(["   1 2 3 4 5 6 7 8 9", *map(" ".join, zip("ABCDEFGHJ", boxed, strict=True))]),
        "".join(d if d in cell else "." for cell in cells for d in "123456789"),
    ]


@pytest.mark.parametrize("seed", range(3))
def test_every_form_gives_the_same_marks_and_damage_is_refused(seed):
    random, (givens,) = Random(seed), read_sudokus(builtins("sudoku")["chains"].source())
    position, (solution,) = Position(givens), first_two(givens)
    spare = {c.cell: c for c in position.candidates() if c.digit != solution[c.cell]}
    struck = sorted(
        random.sample([c for c in spare.values() if position.marks[c.cell].bit_count() > 2], 9)
    )
    position.remove(struck)
    cells = [
        str(d or "".join(map(str, bits(m)))) for d, m in zip(givens, position.marks, strict=True)
    ]
    grid = tuple(int(cell) if len(cell) == 1 else 0 for cell in cells)
    struck = tuple(c for c in struck if c in Position(grid))
    for text in forms(cells):
        assert read_marked(Source(text)) == (grid, struck)
    words = forms(cells)[0].split(" ")
    del words[random.randrange(1, 8)]
    with pytest.raises(InputError, match="9 rows of 9"):
        read_marked(Source(" ".join(words)))


@pytest.mark.parametrize("algorithm", ["auto", "human", "mac", "sat"])
def test_every_algorithm_starts_from_the_marks(algorithm):
    assert tutor.solve("sudoku", MARKED, algorithm=algorithm)[0]["solution"][0] == [1, 2, 3, 4]
    assert tutor.solve("sudoku", MARKED, count=True)[0]["count"] == 2


def test_why_names_the_marks_and_a_lost_mark_is_said():
    puzzle = Puzzle.open(catalogue.load("sudoku"), MARKED)
    assert "came with the puzzle" in puzzle.why("A2 != 1").text
    lost = Puzzle.open(catalogue.load("sudoku"), MARKED.replace("12 23", "23 23"))
    assert "with these pencil marks" in plain(lost.why("none").text)


@pytest.mark.parametrize(
    "text", ["1...\n..2.\n.3..\n....\nAAAB\nABBB\nCCCD\nCDDD", "1.....2..3...... 1112122233343444"]
)
def test_a_jigsaw_is_refused(text):
    with pytest.raises(InputError, match="jigsaw"):
        read_sudokus(Source(text))
