from random import Random

import pytest

from engine.events import Run
from engine.limits import Refused
from puzzles.library.builtins import builtins
from puzzles.text.source import Source
from tests.student import Student, assert_steps_fit_the_message_box
from tests.written import random_text
from tutor.draw.pointing import spots
from tutor.draw.text import Size, plain
from tutor.families.csp.methods import methods
from tutor.registry.options import Settings
from tutor.study.attempt import Attempt
from tutor.study.puzzle import Puzzle
from tutor.topics.csp.topic import TOPIC

OWN = [name for name, method in methods().items() if method.order in (20, 21) or method.order > 60]


@pytest.mark.parametrize(
    ("name", "key", "expected"),
    [
        ("square", "domains", {"X": [0, 1, 2, 3], "Y": [0, 1, 4, 9]}),
        ("supports", "domains", {"X": [0, 1, 2, 3], "Y": [0, 1, 4, 9]}),
        ("flights", "bounds", {"F1": [35, 165], "F2": [255, 385]}),
        ("staff", "bounds", {f"P{n}": [2, 4] for n in range(1, 5)}),
        ("triangle", "status", "unsatisfiable"),
        ("two-not-three", "consistent_up_to", 2),
        ("pigeons", "status", "unsatisfiable"),
        ("car", "objective", 25),
        ("job-shop", "objective", 11),
        ("knights", "objective", 6),
        ("tour", "objective", 25),
        ("timetable", "objective", 3),
    ],
)
def test_the_built_ins(cli, name, key, expected):
    assert cli("solve", "csp", name, "--json").json[key] == expected


def test_australia(cli):
    def solve(*options):
        return cli("solve", "map", "australia", "--json", *options).json

    assert solve("--colors", 2, "--algorithm", "ac3")["status"] == "reduced"
    assert solve("--colors", 2, "--algorithm", "pc2")["status"] == "unsatisfiable"
    assert solve("--given", "WA=red,NSW=red", "--algorithm", "ac3")["status"] == "reduced"
    assert (
        solve("--given", "WA=red,NSW=red", "--algorithm", "alldiff-counting")["status"]
        == "unsatisfiable"
    )
    for algorithm in ("auto", "branch-and-bound", "backjumping", "sat"):
        assert solve("--colors", "min", "--algorithm", algorithm)["objective"] == 3
        assert (
            solve("--colors", "min", "--algorithm", algorithm, "--given", "WA=yellow,Q=red")[
                "objective"
            ]
            == 4
        )
    assert solve("--colors", "min", "--count")["count"] == 18


def test_local_search_does_not_claim_an_optimum(cli):
    done = cli("solve", "csp", "workshop", "--algorithm", "min-conflicts", "--max-steps", 200)
    assert done.status == 3
    assert "cannot show that nothing is better" in done.out


def test_wide_models_are_solved_and_explained(cli):
    text = builtins("csp")["budget"].source().text
    assert (
        cli("solve", "csp", "-", "--json", stdin=text + "maximize Rent").json["objective"]
        == 180_000
    )
    assert cli("why", "csp", "budget", "Rent != 300000", "--json").json["status"] == "entailed"


def test_why_nothing_is_better(cli):
    done = cli("why", "csp", "car", "best")
    assert "At best Inspect is 25" in done.out
    assert "AxleF + 10 <= AxleB or" in done.out


def test_bounds_say_which_end_matters():
    student = Student("csp", "flights").press("right")
    assert "F2 is at most 385, so F1 is at least 35." in student.message
    assert "35..165" in student.text


def test_an_algorithm_that_ignores_the_objective_says_so():
    assert (
        "ignores the objective" in Student("csp", "workshop", algorithm="mac").press("end").message
    )


def test_branch_and_bound_shows_the_bound_and_the_best():
    student = Student("csp", "car").press("end")
    assert "Optimal: Inspect is 25" in student.message
    assert "Gantt chart" in student.text
    assert "≥ 25" in student.text


@pytest.mark.parametrize(
    ("name", "work", "slip"),
    [
        ("flights", "F1 >= 30\nF1 in [35, 165]\nF2 > 254", None),
        ("flights", "F1 >= 36", "lost-solution"),
        ("flights", "F1 <= 165", "unchanged"),
        ("flights", "none", "not-refuted"),
        ("seats", "Di != 2, 3\nEd in {4, 5}\nCy = 3", None),
        ("supports", "X <= 3\nY != 4", "lost-solution"),
        ("two-not-three", "A=red, B=green: C", None),
        ("two-not-three", "A=red, B=red: C", "inconsistent-start"),
        ("two-not-three", "A=red: C", "extends"),
        ("hidden", "c1: (1, 1, 2) (1, 2, 4)", "row-not-allowed"),
        ("workshop", "cut", "cut-too-soon"),
        ("workshop", "Stools <= 4", "empty-half"),
    ],
)
def test_marking(cli, tmp_path, name, work, slip):
    (tmp_path / "work").write_text(work)
    marked = cli("check", "csp", name, tmp_path / "work", "--json").json
    assert (marked["status"], marked.get("slip")) == ("wrong" if slip else "correct", slip)


def ask(questions, depth=2):
    for question in questions[:3]:
        assert plain(question.text)
        if question.answer and depth:
            ask(question.answer().grounds, depth - 1)


@pytest.mark.parametrize("name", builtins("csp"))
def test_each_built_in_is_told_within_the_message_box(name):
    student = Student("csp", name)
    assert_steps_fit_the_message_box(student.session.watching.view)
    student.press("n", "n", "right", "w")
    for _, target in list(spots(student.session.controls.placed))[::9]:
        ask(student.session.mode.questions(target))


@pytest.mark.parametrize("algorithm", OWN)
def test_watch_and_try_on_random_models(algorithm):
    finished = 0
    for seed in range(5):
        text = random_text(Random(seed), objective=algorithm == "branch-and-bound")
        text += "\nalldiff(A, B, C)" * algorithm.startswith("alldiff")
        problem = Puzzle.read(TOPIC, Source(text), Settings()).problem
        try:
            view = TOPIC.view(problem, algorithm, Settings())
        except Refused:
            continue
        state = view.start()
        for event in view.steps(Run(watching=True)):
            view.apply(state, event)
            assert plain(view.tell(state, event))
            assert view.code_line(state, event) in view.pseudocode
            view.scene(state, event, Size(80, 17), [])
        ask(view.questions(state, event, ("variable", "A")))
        attempt = Attempt(TOPIC.exercises(problem, algorithm, Settings())[0])
        while not attempt.finished:
            assert attempt.play(attempt.exercise.hints(attempt.state)[-1].move).grade == "right"
        if algorithm == "branch-and-bound":
            assert attempt.state.best == state.best
        finished += 1
    assert finished


@pytest.mark.parametrize(
    ("kind", "puzzle", "fact", "said"),
    [
        ("csp", "flights", "F1 >= 35", "In every solution F1 ≥ 35. F1 + F2 = 420 must hold"),
        ("csp", "flights", "F1 > 35", "does not follow: in the solution shown, F1 is 35"),
        ("csp", "flights", "F1 < 35", "holds in no solution"),
        ("csp", "flights", "F1 ≤ 165", "From the start F1 is in 0..165"),
        ("csp", "flights", "F1 > 165", "holds in no solution"),
        ("csp", "var A in {5, 1, 3}\nA != 1", "A > 2", "In every solution"),
        ("csp", "var A, B in 0..1000000000\nA + B = 7", "A <= 7", "In every solution"),
        ("csp", "var A in 1..2\nA > 2", "A <= 7", "There is no solution"),
        ("cryptarithm", "SEND + MORE = MONEY", "S > 8", "In every solution"),
    ],
)
def test_why_takes_a_bound(cli, kind, puzzle, fact, said):
    assert said in cli("why", kind, puzzle, fact, "--json").json["text"]


@pytest.mark.parametrize("asked", [("map", "australia", "WA > 1"), ("csp", "flights", "F1 < F2")])
def test_a_bound_needs_numbers(cli, asked):
    assert "whole number" in cli("why", *asked).err


def test_a_row_of_an_unknown_variable_is_refused(cli):
    options = ("--algorithm", "binarise")
    refused = cli("check", "csp", "homework", "-", *options, stdin="c9: (1, 2, 3)")
    assert "'c9' is not a new variable" in refused.err


@pytest.mark.parametrize("claim", ["X in 0..", "X !="])
def test_an_unfinished_claim_is_refused_and_not_judged(cli, claim):
    refused = cli("why", "csp", "var X, Y in 0..3\nX < Y", claim)
    assert (refused.status, "is not finished" in refused.err) == (2, True)
