import json

from tests.student import Student
from tutor.comparing import contest
from tutor.pages.compare import ComparePage


def comparing(kind, puzzle):
    student = Student(kind, puzzle)
    student.shell.pages.append(ComparePage(student.session))
    return student.look()


def settle(student):
    assert student.shell.pages[-1].work.wait(120)
    return student.tick()


def test_the_figures_are_those_of_solve(cli):
    results = cli(
        "compare",
        "queens",
        "6",
        "--json",
        "--each",
        "60",
        "--algorithms",
        "forward-checking+mrv+lcv,tree",
    ).json["results"]
    alone = cli(
        "solve",
        "queens",
        "6",
        "--json",
        "--algorithm",
        "forward-checking",
        "--variable",
        "mrv",
        "--value",
        "lcv",
    ).json
    assert results[0]["stats"] == alone["stats"]
    assert results[1]["status"] == "refused"
    assert "cycle" in results[1]["message"]


def test_means_over_several_puzzles(cli):
    command = "compare", "queens", "-", "--algorithms", "mac", "--count", "--each", "60"
    each = [
        json.loads(row)["results"][0]
        for row in cli(*command, "--json", stdin="4\n5").out.splitlines()
    ]
    means = cli(*command, "--json", "--means", stdin="4\n5").json["results"][0]["means"]
    assert means["count"] == (2 + 10) / 2
    assert means["checks"] == sum(result["stats"]["checks"] for result in each) / 2
    assert "Means over 2 puzzles" in cli(*command, stdin="4\n5").out


def test_a_slow_algorithm_is_stopped_and_then_retired(cli):
    done = cli(
        "compare",
        "queens",
        "-",
        "--algorithms",
        "backtracking",
        "--each",
        "0.01",
        "--json",
        "--means",
        stdin="30\n" * 9,
    )
    assert done.status == 0
    assert done.json["results"][0]["statuses"] == {"stopped": contest.STRIKES}


def test_a_misspelt_variant_is_refused(cli):
    assert "Did you mean mrv" in cli("compare", "map", "australia", "--algorithm", "mac+mvr").err


def test_the_experiment_on_the_command_line(cli):
    command = "compare", "map", "--growing", "--sizes", "4,8", "--maps", "2", "--each", "60"
    rounds = [json.loads(row) for row in cli(*command, "--json").out.splitlines()]
    assert [one["size"] for one in rounds] == [4, 8]
    assert all(row["statuses"] == {"solved": 2} for one in rounds for row in one["results"])
    assert "Mean checks over 2 maps" in cli(*command, "--measure", "checks").out


def test_the_page_fills_in_and_opens_the_chosen_algorithm():
    student = settle(comparing("map", "australia"))
    assert student.frame.delay is None
    assert all(
        word in student.text for word in ("assignments", "checks", "backtracks", "time", "■")
    )
    assert "bars: assignments" in student.press("right").text
    assert "no steps to watch" in student.press("home", "enter").message
    student.press("down", "down", "enter")
    assert student.session.puzzle.settings.typed["variable"] == "mrv"
    assert "backtracking" in student.text.splitlines()[0]


def test_keys_work_while_it_runs_and_leaving_stops_it():
    student = comparing("queens", "30").press("down", "left")
    work = student.shell.pages[-1].work
    assert student.frame.delay
    student.press("m")
    assert work.wait(60)
    work = student.shell.pages[-1].work
    assert "Random maps of growing size" in student.text
    assert "regions" in student.press("tab").text
    assert "Watch" in student.press("q").text
    assert work.wait(60)


def test_a_csp_is_compared_a_group_at_a_time(cli):
    def ran(*options):
        results = cli("compare", "map", "australia", "--json", *options).json["results"]
        return [result["algorithm"] for result in results]

    assert len(ran()) < 16
    assert ran("--algorithms", "mac,local")[:3] == ["mac", "min-conflicts", "tabu"]
    assert {"ac4", "cutset", "dual"} & set(ran("--algorithms", "all")) == {"ac4", "cutset"}
    student = settle(comparing("map", "ac3"))
    assert "▶ac3" in student.text
    assert "backjumping" in settle(student.press("tab")).text


def test_it_says_how_many_of_the_problems_had_no_solution(cli):
    said = cli("compare", "queens", "-", "--algorithms", "mac,backtracking", stdin="2\n3\n4").out
    assert "2 of 3 puzzles had no solution" in said
    assert "no solution" not in cli("compare", "queens", "4", "--algorithms", "mac").out
    grown = cli("compare", "map", "--sizes", "2,9", "--colors", "2", "--algorithms", "mac").out
    assert [row.split()[-3:] for row in grown.splitlines()[1:3]] == [
        ["0", "of", "5"],
        ["5", "of", "5"],
    ]


def test_a_solver_s_time_in_its_own_process_is_counted(cli, monkeypatch):
    monkeypatch.setattr("engine.solvers.child.thread_time", lambda: 0)
    found = cli(
        "compare", "map", "australia", "--algorithms", "mac,solver", "--each", "60", "--json"
    ).json
    assert [row["seconds"] > 0 for row in found["results"]] == [False, True]


def test_an_experiment_is_not_compared_as_a_solver(cli):
    compared = cli("compare", "sat", "A | B").out
    assert ("cdcl" in compared, "phase-transition" in compared) == (True, False)
