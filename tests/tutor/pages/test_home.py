"""The home screen: pasting, opening, and room for more topics."""

import pytest

from puzzles.library import lessons
from puzzles.library.inputs import open_file
from tests.student import Student
from tutor.course import syllabus
from tutor.registry import catalogue

ARGUMENT, SUM = "p -> q, p |- q", "SEND + MORE = MONEY"


@pytest.mark.parametrize("count", [19, 21, 25])
def test_home_folds_to_fit_its_topics_and_then_scrolls(monkeypatch, count):
    cards = catalogue.cards()
    cards = [*cards, *(cards[0]._replace(title=f"Topic {n}") for n in range(len(cards), count))]
    monkeypatch.setattr(catalogue, "cards", lambda: cards)
    student = Student()
    assert all(card.title in student.text for card in cards) == (count < 25)
    seen = "".join(student.press("down").text for _ in range(count + 1))
    assert all(f"▶ {card.title}" in seen for card in cards)


def test_opening_a_file_at_home_finds_its_kind(tmp_path):
    (path := tmp_path / "sum.txt").write_text(SUM)
    student = Student().press("o").choose("a file").type(str(path))
    assert student.session.puzzle.topic.card.kind == "cryptarithm"
    assert "Start the course" in student.press("q").text


def test_home_waits_to_read_the_parts_of_our_lessons_and_they_come_out_whole(monkeypatch):
    read, real = set(), lessons._stop
    monkeypatch.setattr(lessons, "_stop", lambda s, *rest: read.add(s.name) or real(s, *rest))
    assert "lesson 1 of" in Student().text
    assert len(read) <= 1
    for lazy in syllabus.load().lessons:
        whole = lessons.read_lesson(lazy.name, open_file(lazy.file))
        assert lazy._replace(parts=tuple(lazy.parts)) == whole
