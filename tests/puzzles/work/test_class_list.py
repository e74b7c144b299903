import pytest

from engine.limits import Refused
from puzzles.text.source import Source
from puzzles.work.class_list import read_class


@pytest.mark.parametrize(
    "text",
    [
        "Jan Novák\nAda King",
        "Jan,Novák\nAda,King",
        "sep=;\nSurname;First name;Remarks\nNovák;Jan;late, again\n;;\nKing;Ada;",
        'Week 3\n\nID,Name\n7,"Jan\nNovák"\n8,Ada King',
        "Příjmení\tJméno\nNovák\tJan\nKing\tAda",
    ],
)
def test_lists_as_teachers_save_them(text):
    assert [one.name for one in read_class(Source(text))] == ["Jan Novák", "Ada King"]


@pytest.mark.parametrize(
    ("text", "said"),
    [("name\n", "no names"), ("Jan Novák\njan_novak", "line 2"), ("id,name\n1,", "no name")],
)
def test_a_list_that_cannot_name_the_sheets_is_refused(text, said):
    with pytest.raises(Refused, match=said):
        read_class(Source(text))


@pytest.mark.parametrize(
    "text",
    [
        'Student,ID,Section,Quiz (7)\n,,,Manual Posting\n    Points Possible,,,10\n"King, Ada",101,A,',
        'Student,ID,SIS Login ID,Section\n"King, Ada",101,ada,A',
        "LastName,FirstName,ID,Section,Quiz (7)\n    Points Possible,,,,10\nKing,Ada,101,A,",
    ],
)
def test_canvas_s_own_number_is_never_taken_for_a_student_s_id(text):
    (ada,) = read_class(Source(text))
    assert (ada.canvas_id, ada.id, ada.section) == ("101", "", "A")
