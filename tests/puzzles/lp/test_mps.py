"""Our reading of MPS beside that of HiGHS."""

from math import inf

import highspy
import pytest

from puzzles.lp.mps import read_mps
from puzzles.text.source import InputError, Source

MARKED = " M 'MARKER' 'INTORG'\n x cost 1 r 2\n M 'MARKER' 'INTEND'"


def mps(kind="L", head="", columns=" x cost 1 r 2", side="r 4", tail=""):
    body = f"ROWS\n N cost\n {kind} r\nCOLUMNS\n{columns}\nRHS\n S {side}"
    return "\n".join(filter(None, ["NAME T", head, body, tail, "ENDATA\n"]))


def interval(rows):
    low = max((row.bound for row in rows if row.sense != "<="), default=-inf)
    return low, min((row.bound for row in rows if row.sense != ">="), default=inf)


BOUNDS = ["UP B x 3", "UP B x 0", "UP B x 1e30", "LO B x -2", "LO B x -inf", "FX B x -1", "FR B x"]
BOUNDS += ["MI B x", "PL B x", "BV B x", "LI B x 2", "UI B x 2", "UP B x -1\n LO B x -5"]
AGREED = [
    *(mps(kind, tail=f"RANGES\n R r {span}") for kind in "LGE" for span in (2, -2, 0, 1e30, -1e30)),
    *(mps(columns=c, tail=f"BOUNDS\n {b}") for b in BOUNDS for c in (" x cost 1 r 2", MARKED)),
    mps("L", side="r 1e30"),
    mps("G", side="r -1e30"),
    mps(side="r 4 cost 7"),
    mps(head="OBJSENSE\n MAX"),
    mps(head="OBJSENSE MAX"),
    mps(tail="OBJSENSE\n MAX"),
    mps(head="*SENSE:Maximize\nOBJSENSE\n MIN"),
]


def test_ranges_bounds_constants_and_senses_are_read_as_highs_reads_them(tmp_path):
    for text in AGREED:
        (path := tmp_path / "one.mps").write_text(text, encoding="ascii")
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.readModel(str(path))
        theirs, ours = highs.getLp(), read_mps(source := Source(text))
        row, column = ([r for r in ours.conditions if r.label == label] for label in ("r", ""))
        assert interval(row) == (theirs.row_lower_[0], theirs.row_upper_[0]), text
        assert interval(column) == (theirs.col_lower_[0], theirs.col_upper_[0]), text
        assert bool(ours.integers) == (highspy.HighsVarType.kInteger in theirs.integrality_), text
        assert ours.maximize == (theirs.sense_ == highspy.ObjSense.kMaximize), text
        assert (ours.constant, source.warnings) == (theirs.offset_, []), text


@pytest.mark.parametrize(
    ("text", "maximize", "warning"),
    [
        ("*SENSE:Maximize\n" + mps(), True, "PuLP"),
        (mps(head="OBJSENS\n MAX"), False, "line 2: 'OBJSENS' is no section"),
        (mps(tail="BOUNDS\n UP B x 3\n UP B x 5\nOBJSENSE MAX"), True, "line 11: this replaces"),
    ],
)
def test_what_could_be_read_another_way_is_said(text, maximize, warning):
    assert read_mps(source := Source(text)).maximize == maximize
    assert warning in source.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (mps("G", side="r 1e30"), "line 8: .* infinity"),
        (mps("E", side="r -inf"), "line 8: .* infinity"),
        (mps(tail="BOUNDS\n LO B x 1e30"), "line 10: .* infinity"),
        (mps(side="r 4 r 5"), "line 8: RHS has two numbers"),
        (mps(tail="PWLOBJ\n x 1 1"), "line 9: the section 'PWLOBJ' is not read"),
        (mps(tail="BOUND\n UP x 1"), "line 9: .*Did you mean BOUNDS"),
        (mps(columns=MARKED.replace("INT", "SOS")), "line 6: the marker 'SOSORG'"),
    ],
)
def test_nothing_that_changes_the_program_is_passed_over(text, message):
    with pytest.raises(InputError, match=message):
        read_mps(Source(text))
