import json
import os
import random
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path
from random import Random
from threading import Event

import pytest

from tests.student import Student
from tutor.course.progress import CourseProgress
from tutor.storage import folder
from tutor.storage.profile import home, open_profile
from tutor.storage.records import Result, Work

MINE = "A B\nB C\nC D\n"
FIRST_FORMAT = Path(__file__).with_name("stored-format-1")


def launch(*arguments, name="default", **options):
    return Student(*arguments, profile=open_profile(name), **options)


def leave(student):
    student.shell.profile.flush()


def test_home_offers_to_continue_an_attempt_on_ones_own_puzzle():
    student = launch("map", MINE, colors="2").press("t").type("B=green").type("A=green")
    leave(student)
    again = launch().choose("Continue")
    assert again.session.trying.attempt.moves == ["B=green"]
    assert "1 mistake" in again.text
    assert "Continue" not in launch(name="someone-else").text


def test_the_place_in_watch_is_kept():
    leave(student := launch("map", "usa").press("n", "n", "n", "right"))
    assert launch().choose("Continue").lines == student.lines


def test_only_places_in_built_ins_are_pruned():
    profile = open_profile("default")
    profile.keep_work("mine", Work("map", "mine", "mine", own=True))
    profile.keep_work("begun", Work("map", "begun", "begun", moves=["A=red"]))
    for n in range(15):
        profile.keep_work(f"place{n}", Work("map", str(n), str(n)))
    profile.keep_work("newer", Work("map", "newer", "newer", own=True))
    profile.flush()
    kept = {work.name for work in open_profile("default").works.values()}
    assert kept == {"mine", "newer", "begun", *map(str, range(3, 15))}


@pytest.mark.parametrize(
    ("help_", "mastered"), [({}, True), ({"hints": 1}, False), ({"finished": False}, False)]
)
def test_mastery_needs_an_exercise_finished_with_no_hint(help_, mastered):
    result = Result("map", "assign", finished=True)._replace(**help_)
    assert CourseProgress([], [result]).mastered("map") == mastered


def test_two_copies_at_once_lose_neither_attempt():
    one, other = launch("map", MINE), launch("map", MINE)
    leave(one.press("t").type("A=red"))
    leave(other.press("t").type("D=blue"))
    leave(one.type("B=blue"))
    works = open_profile("default").works.values()
    assert sorted(work.moves for work in works) == [["A=red", "B=blue"], ["D=blue"]]


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ('{"format": 1, "kind"', "damaged"),
        ("[]", "damaged"),
        ('{"format": 1}', "damaged"),
        ('{"format": 2}', "newer"),
    ],
)
def test_a_damaged_or_newer_file_is_kept_aside_and_reported(content, said):
    root = home() / "profiles" / "default"
    (root / "work").mkdir(parents=True)
    (root / "work" / "old.json").write_text(content)
    student = launch()
    assert said in student.message
    leave(student.choose("Map colouring").press("right"))
    assert (root / "kept-aside" / "work" / "old.json").read_text() == content


def full(descriptor):
    raise OSError(28, "No space left on device")


def test_a_full_disk_is_said_until_there_is_room_and_then_nothing_is_lost(monkeypatch):
    monkeypatch.setattr(folder, "RETRY", 0.01)
    student, mended = launch("map", MINE), threading.Event()
    with monkeypatch.context() as patch:
        patch.setattr(folder.os, "fsync", full)
        student.press("right")
        assert not student.shell.profile.folder.flush()
        assert "Not saved: no space left on device" in student.press("right", "d", "d", "d").text
        student.shell.profile.folder.on_trouble = mended.set
    assert mended.wait(30)  # with no key, and no flush
    assert "Not saved" not in student.look().text
    leave(student)
    assert "step 2" in launch().choose("Continue").text


def test_leaving_tries_once_more_and_says_what_is_unsaved(monkeypatch):
    monkeypatch.setattr(folder, "RETRY", 600)
    student = launch("map", MINE)
    with monkeypatch.context() as patch:
        patch.setattr(folder.os, "fsync", full)
        leave(student.press("right"))
        assert "latest work is not saved" in student.shell.profile.take_reports()[0]
    leave(student)
    assert student.shell.profile.take_reports() == []
    assert "step 1" in launch().choose("Continue").text


def test_an_export_that_fails_leaves_the_old_file_whole(tmp_path, monkeypatch):
    (path := tmp_path / "out" / "notes.txt").parent.mkdir()
    path.write_text("my notes")
    path.chmod(0o600)
    mode = path.stat().st_mode  # Windows keeps only part of it
    student = Student("map").press("x").choose("text").type(str(path))
    with monkeypatch.context() as patch:
        patch.setattr(folder.os, "fsync", full)
        assert "no space left" in student.type(str(path)).message
    assert [file.read_text() for file in path.parent.iterdir()] == ["my notes"]
    student.type(str(path))
    assert "Australia" in path.read_text().title()
    assert path.stat().st_mode == mode


def test_every_topic_stays_in_view_under_continue_lesson_and_review():
    shutil.copytree(FIRST_FORMAT, home() / "profiles" / "default")
    text = launch().text
    assert all(row in text for row in ("Continue", "lesson 1 of", "Review", "Minesweeper"))


def test_the_first_format_still_opens():
    shutil.copytree(FIRST_FORMAT, home() / "profiles" / "default")
    student = launch()
    assert "Review" in student.text
    assert student.shell.profile.draft("map", "") == "North South\n"
    assert "North South, in the editor" in student.text
    assert student.choose("Continue").shell.editing.text == "North South\n"
    attempt = launch().press("s", "enter").session.trying.attempt
    assert attempt.moves == ["A=red", "B=green"]


def test_a_practice_is_taken_up_again_inside_its_lesson():
    random.seed(2)
    student = launch().press("l").choose("· DPLL").press("]", "]", "]")
    assert not student.shell.profile.works
    leave(student.press("h", "h", "h", "h"))
    again = launch().choose("Continue")
    assert "DPLL · 4 of 4" in again.text
    assert "7 right moves" in again.text
    while "Practised" not in again.text:
        again.press("h")
    leave(again)
    assert "Continue" not in launch().text


@pytest.mark.parametrize("hard_links", [True, False])
def test_a_move_saved_while_another_copy_tidies_up_is_kept(monkeypatch, hard_links):
    def refuse(*_):
        raise PermissionError

    if not hard_links:
        monkeypatch.setattr(os, "link", refuse)
    leave(one := launch("map", MINE).press("t"))
    other, disk_ready = launch("map", MINE), Event()
    slow = other.shell.profile.folder
    save = slow._save
    slow._save = lambda batch: disk_ready.wait() and save(batch)
    other.press("right")  # which makes the first copy's place a stale one
    leave(one.type("A=red"))
    disk_ready.set()
    leave(other)
    works = open_profile("default").works.values()
    assert sorted(work.moves for work in works) == [[], ["A=red"]]


@pytest.mark.parametrize(("typed", "left"), [("A B", []), ("A B C", ["A B C"])])
def test_a_draft_ended_in_one_copy_stays_if_the_other_has_typed_on(typed, left):
    one, other = open_profile("default"), open_profile("default")
    one.keep_draft("map", "", "A B", None)
    one.flush()
    assert other.draft("map", "") == "A B"
    if typed != "A B":
        one.keep_draft("map", "", typed, "A B")
        one.flush()
    other.keep_draft("map", "", None, "A B")
    other.flush()
    assert [draft.text for draft in open_profile("default").drafts.values()] == left


WRITER = """
from tests.student import Student
from tutor.course.progress import CourseProgress
from tutor.storage import folder
from tutor.storage.profile import open_profile
folder.REST = 0
student = Student("map", "A B\\nB C\\nC D", profile=open_profile("default"))
student.press("t").type("A=red")
student.shell.profile.flush()
print(flush=True)
while True:
    student.type("B=green").type("C=green").press("escape", "u")
"""


def test_the_data_is_whole_after_a_kill_at_any_moment():
    random, root = Random(1), Path(__file__).parents[3]
    for round_ in range(1, 7):
        command = [sys.executable, "-c", WRITER]
        children = [subprocess.Popen(command, stdout=subprocess.PIPE, cwd=root) for _ in range(2)]
        for child in children:
            with child:
                child.stdout.readline()
                time.sleep(random.random() / 10)
                child.kill()
        profile = open_profile("default")
        assert [work.moves[0] for work in profile.works.values()] == ["A=red"] * 2 * round_
        assert all(profile.text(work.digest) for work in profile.works.values())
        assert profile.results()
        assert not profile.take_reports()


def test_mistakes_come_back_in_review_until_they_are_cleared():
    student = launch("english", "weather").press("t").type("W => R").press("escape", "q", "q")
    assert "such as 'converse'" in student.text
    student.choose("Review").choose("converse")
    attempt = student.shell.pages[-1].part.trying.attempt
    assert attempt.exercise.invites("converse")
    while not attempt.finished:
        student.type(attempt.exercise.hints(attempt.state)[-1].move)
    assert "Nothing to review" in student.press("enter").text


def test_a_teachers_lesson_joins_the_course_and_leads_to_mastery(tmp_path, monkeypatch):
    monkeypatch.setattr("tutor.course.syllabus.DATA", tmp_path)
    monkeypatch.setenv("TUTOR_LESSONS", os.fspath(tmp_path))
    practice = f'[[part]]\ntype = "practice"\npuzzle = {json.dumps("A B")}\n'
    (tmp_path / "mine.toml").write_text(f'format = 1\ntitle = "Mine"\nkind = "map"\n{practice}')
    (tmp_path / "broken.toml").write_text('format = 1\ntitel = "Broken"\n')
    student = launch()
    assert "Did you mean title?" in student.message
    student.choose("Start the course").type("A=red").type("B=blue").press("enter", "down")
    assert any("Map colouring" in row and "★" in row for row in student.text.splitlines())


def test_the_glossary_opens_anywhere_and_searches_in_czech():
    student = Student("map").press("t", "f2", *"hranova")
    assert "arc consistency (Czech: hranová konzistence)" in student.message
    assert "colour the map" in student.press("escape").text
