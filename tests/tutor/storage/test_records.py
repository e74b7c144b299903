"""What is saved is what comes back, field by field, and each fault is reported whole."""

import json

import pytest

from engine.limits import Refused
from tests.student import Student
from tutor.storage import records
from tutor.storage.profile import Profile, open_profile
from tutor.storage.records import Answered, Credit, Exam, Result, Work
from tutor.study.saving import Saver, restore

TEXT = "A B\nB C"


def reopened(profile):
    profile.flush()
    return open_profile("default")


def timeless(found):
    assert all(record.time > 0 for record in found)
    return [record._replace(time=0.0) for record in found]


def test_results_credits_and_exams_come_back_once_and_in_order():
    profile = open_profile("default")
    profile.keep_result("b", Result("cnf"))
    profile.keep_result("a", Result("map"))
    profile.keep_result("a", Result("map", hints=1))
    profile.keep_credit("one", "2", "done")
    exam = Exam("Mock", (Answered("map", "Go.", TEXT, {"colors": "2"}, 2.0, "one", ["A=red"]),))
    name = profile.keep_exam(exam)
    later = reopened(profile)
    later.keep_credit("two", "", "missed")
    assert later.keep_exam(exam, name) == name
    moved = later.keep_exam(exam._replace(handed_in=True), name)
    last = reopened(later)
    for one in (later, last):
        assert timeless(one.results()) == [Result("cnf"), Result("map", hints=1)]
        assert timeless(one.credits()) == [Credit("one", "2", "done"), Credit("two", "", "missed")]
        assert timeless(one.exams.values()) == [exam._replace(handed_in=True)]
    last.forget_exam(moved)
    assert reopened(last).exams == {}


def test_an_attempt_is_saved_and_restored_field_by_field():
    student = Student("map", TEXT, colors="2").press("t").type("A=red").type("B=red").press("h")
    saver, profile = Saver(), Profile()
    saver.lesson, saver.part = "one", 3
    saver.keep(student.session, profile)
    [mistake] = student.session.trying.attempt.mistakes
    exercise, algorithm = (
        student.session.trying.exercise.name,
        student.session.watching.algorithm.name,
    )
    work = Work("map", "the input", records.digest(TEXT), True, {"colors": "2"}, exercise=exercise)
    work = work._replace(moves=["A=red"], mistakes=[mistake], hints=1, trying=True)
    assert timeless(profile.works.values()) == [work._replace(lesson="one", part=3)]
    assert timeless(profile.results()) == [Result("map", exercise, algorithm, [mistake], 1)]

    session, saver = restore(*profile.works, profile)
    assert (session.notice, session.trying.feedback) == (None, "")
    saver.keep(session, profile)
    assert timeless(profile.works.values()) == [work]
    assert profile.results()[-1].mistakes == []  # they are on record already


def test_a_mistake_in_a_lesson_is_recorded_though_no_move_stands():
    session, profile = Student("map", TEXT).press("t").type("none").session, Profile()
    session.title = ["A lesson"]
    Saver().keep(session, profile)
    assert profile.works == {}
    assert [len(result.mistakes) for result in profile.results()] == [1]


def test_moves_that_no_longer_apply_are_said_and_kept():
    profile = Profile()
    profile.keep_work(
        "a", Work("map", "mine", profile.keep_text(TEXT), exercise="solve", moves=["Z=red"])
    )
    session, saver = restore(name := next(iter(profile.works)), profile)
    assert session.notice == (
        "Some saved moves no longer apply. The saved copy is kept.",
        ("Note", "warn"),
    )
    saver.keep(session, profile)
    assert name in profile.works


def test_a_text_that_was_changed_on_disk_is_not_trusted():
    profile = open_profile("default")
    profile.keep_work("a", Work("map", "mine", digest := profile.keep_text(TEXT)))
    later = reopened(profile)
    (later.folder.path / f"texts/{digest}.json").write_text(json.dumps({"format": 1, "text": "A"}))
    with pytest.raises(Refused) as refusal:
        restore(*later.works, later)
    assert (
        str(refusal.value) == "the saved text of that puzzle is missing or damaged. Open it afresh."
    )
    aside = later.folder.path / "kept-aside" / "texts" / f"{digest}.json"
    assert later.take_reports() == [f"A saved file is damaged. It is kept as {aside}"]
    assert later.take_reports() == []
    assert aside.exists()


def test_a_file_that_an_older_tutor_set_aside_comes_back():
    profile = open_profile("default")
    profile.keep_work("a", Work("map", "mine"))
    folder = reopened(profile).folder.path
    (folder / "kept-aside").mkdir()
    (folder / "work").rename(folder / "kept-aside" / "work")
    assert timeless(open_profile("default").works.values()) == [Work("map", "mine")]


@pytest.mark.parametrize(
    "change", [{"step": "1"}, {"moves": [1]}, {"settings": {"a": 1}}, {"own": 1}]
)
def test_a_field_of_another_type_is_damage(change):
    with pytest.raises(TypeError):
        records.parse(Work, Work()._asdict() | change)


def test_a_profile_has_one_folder_however_its_name_is_typed():
    assert open_profile("Ada").folder.path == open_profile("ada").folder.path
    with pytest.raises(Refused) as refusal:
        open_profile("../x")
    assert (
        str(refusal.value)
        == "'../x' cannot be a profile's name. Use up to 40 letters, digits, dots and dashes."
    )


@pytest.mark.parametrize(("watched", "earned"), [(0, True), (3, False)])
def test_only_an_attempt_made_from_the_start_is_recorded_as_finished(watched, earned):
    student, profile = Student("map", TEXT).press(*["right"] * watched, "t"), Profile()
    attempt = student.session.trying.attempt
    while not attempt.finished:
        attempt.play(attempt.exercise.hints(attempt.state)[-1].move)
    Saver().keep(student.session, profile)
    assert [result.finished for result in profile.results()] == [earned]
