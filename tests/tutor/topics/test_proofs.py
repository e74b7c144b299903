"""Chaining, truth tables, tableaux and inference rules, as a student meets them."""

from random import Random

import pytest

from engine.checker import BadStep
from engine.checker.deduction import check_deduction
from engine.events import Run
from engine.logic.deduction.proving import Derived, prove
from puzzles.library.builtins import builtins
from puzzles.logic.sentences import read_sentences
from puzzles.text.source import Source
from tests.student import Student
from tutor.registry import catalogue
from tutor.registry.options import Settings
from tutor.study.attempt import Attempt
from tutor.study.puzzle import Puzzle

KINDS = ("chaining", "truth", "tableau", "rules")


@pytest.fixture
def check(cli):
    def call(kind, puzzle, work, *options):
        return cli("check", kind, puzzle, "-", "--json", *options, stdin=work).json

    return call


def test_forward_chaining_shows_counts_agenda_and_inferred():
    student = Student("chaining").press(*["right"] * 6)
    assert "S5  0  A ∧ B ⇒ L" in student.text
    assert "to take  L" in student.text
    assert "inferred A B" in student.text


def test_backward_chaining_shows_the_stack_and_the_loop():
    student = Student("chaining", "loop").press(*["right"] * 9)
    assert "Q › P › L" in student.text
    assert "already on the stack" in student.message


def test_side_by_side_names_what_only_one_direction_touched():
    assert "Only forward touched B, C, E" in Student("chaining", "detour").press("end").message


def test_why_not_names_the_missing_premise(cli):
    assert cli("why", "chaining", "garden", "Fruit", "--json").json["missing"] == ["Bees"]
    assert "S3 concludes M" in cli("why", "chaining", "textbook", "M").out


def test_firing_rules_with_keys():
    student = Student("chaining").press("t", "enter")
    assert "P is not known" in student.message
    assert "L is known" in student.point(4).press("enter").message


@pytest.mark.parametrize(
    "work",
    [
        "L\nM\nP\nQ",
        "A, B, L, M, P, Q",
        "L M\nP Q",
        "A -> B -> L -> M -> P -> Q",
        "1. L (from A and B)\n2. M by S3\n3. L & M => P\n4. S1",
        "L: A & B => L\nM: B, L\nP: S2\nQ: P",
    ],
)
def test_an_order_of_inference_is_marked(check, work):
    assert check("chaining", "textbook", work)["status"] == "correct"


@pytest.mark.parametrize(
    ("puzzle", "work", "line", "slip"),
    [
        ("textbook", "L\nP, M", 2, "too-early"),
        ("textbook", "A => Q", 1, "no-such-rule"),
        ("garden", "Wet\nIce", 2, "missing-premise"),
        ("garden", "Wet\nSprinkler", 2, "affirming-the-consequent"),
        ("loop", "S1\nS4", 2, "wrong-direction"),
    ],
)
def test_a_wrong_inference_is_named(check, puzzle, work, line, slip):
    mark = check("chaining", puzzle, work)
    assert (mark["status"], mark["line"], mark["slip"]) == ("wrong", line, slip)


def test_picking_a_rule_that_loops_is_allowed_but_flagged():
    student = Student("chaining", "loop").press("t").type("S1").type("S2").type("S4")
    assert "Careful" in student.message
    assert "a loop" in student.message
    assert "Finished" in student.type("S5").type("S3").message


def test_a_table_filters_to_the_rows_that_matter():
    student = Student("truth", "pits").press("end")
    assert "3 of 128 rows" in student.message
    assert student.press("f").text.count("│ ● ") == 3
    assert "no counterexamples" in student.press("f").text


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["valid"], {"status": "entailed", "valid": True}),
        (["parity"], {"status": "solved", "count": 4, "valid": False}),
        (["A & ~A"], {"status": "unsatisfiable", "count": 0}),
        (["de-morgan"], {"status": "entailed"}),
        (["A & B", "--query=A", "--question=equivalence"], {"status": "not-entailed"}),
        (["A => B", "--question=validity"], {"solution": {"A": True, "B": False}}),
        (["mythical"], {"status": "not-entailed"}),
    ],
)
def test_the_questions_a_table_answers(cli, arguments, expected):
    assert expected.items() <= cli("solve", "truth", *arguments, "--json").json.items()


def test_filling_cells():
    student = Student("truth").press("t", "0", "0")
    assert "premise A is false" in student.message
    assert "30 cells left" in student.press("1").text


def test_a_written_table_is_marked(check):
    assert (
        check("truth", "A => B", "A B | A => B\nT T | T\nT F | F\nF T | T\nF F | T")["status"]
        == "correct"
    )
    assert check("truth", "A => B", "F T | F")["slip"] == "false-premise"


def test_finding_a_counterexample():
    student = Student("truth", "fallacy")
    student.session.start_exercise("counterexample")
    assert "must make every sentence true" in student.look().press("enter").message
    assert "There is a counterexample" in student.press("n").message
    assert "Finished" in student.press("right", "space", "enter").message


def test_a_tableau_names_its_pairs_and_its_model():
    assert "✗ 4,6" in Student("tableau").press("end").text
    assert "countermodel: P is true, Q is false" in Student("tableau", "open").press("end").message


def test_closing_a_branch_with_keys():
    student = Student("tableau").press("t").type("3 stack").type("1: ~A / B")
    assert "cannot both be true" in student.point(4).press("enter").point(6).press("enter").message
    assert "not used on this branch" in student.point(7).press("m").message


@pytest.mark.parametrize(
    ("work", "slip"),
    [
        ("1 stack", "stacked-a-branch"),
        ("1: A / B", "lost-negation"),
        ("3 stack\nclose 4 5", "no-clash"),
        ("1 branch\n2 branch\nclose 5 6", "other-branch"),
    ],
)
def test_a_wrong_tableau_move_is_named(check, work, slip):
    assert check("tableau", "chain", work)["slip"] == slip


def test_the_textbook_proof_by_rules(cli):
    lines = cli("solve", "rules", "pits", "--json").json["derivation"]
    assert [line["rule"] for line in lines if line["from"]] == [
        "biconditional",
        "and-elimination",
        "contraposition",
        "modus-ponens",
        "de-morgan",
        "and-elimination",
    ]
    assert "R11  ¬P1,2" in Student("rules", "pits").press("end").text


def test_the_unicorn_has_a_direct_proof(cli):
    lines = cli("solve", "rules", "unicorn", "--json").json["derivation"]
    assert "assumption" not in [line["rule"] for line in lines]


def test_the_proof_checker_catches_a_fallacy():
    knowledge = read_sentences(builtins("rules")["fallacy"].source())
    trace = [
        Derived(knowledge.query, "modus-ponens", (1, 2)),
        *prove(knowledge, "textbook", Run(watching=True)),
    ]
    with pytest.raises(BadStep, match="does not follow"):
        check_deduction(knowledge, trace)


PROOF = """\
R6: (B1,1 => P1,2 | P2,1) & (P1,2 | P2,1 => B1,1)   biconditional elimination on R2
R7: P1,2 | P2,1 => B1,1 (And-Elimination, R6)
R8: ~B1,1 => ~(P1,2 | P2,1) by contraposition from R7
R9: ~(P1,2 | P2,1) [MP R8, R4]
R10: ~P1,2 & ~P2,1 De Morgan's law
Therefore ~P1,2
"""


@pytest.mark.parametrize(
    ("puzzle", "work"),
    [
        ("pits", PROOF),
        ("ice", "Rain\nWet\nCold\nCold & Wet\nIce"),
        ("alarm", "1. ~Alarm premise\n2. Smoke -> Alarm given\n3. ~Smoke 1,2 MT\n4. ~Fire MT\nQED"),
        ("alarm", "assume Fire\nSmoke\nAlarm\nFalse\n~Fire by contradiction"),
        ("fallacy", "none"),
    ],
)
def test_a_written_proof_is_marked(check, puzzle, work):
    assert check("rules", puzzle, work, "--strict")["status"] == "correct"


@pytest.mark.parametrize(
    ("premises", "line", "slip"),
    [
        ("A => B\nB", "A", "affirming-the-consequent"),
        ("A => B\n~A", "~B", "denying-the-antecedent"),
        ("A => B\nB\nC\n~C", "A", "affirming-the-consequent"),
        ("A | B\nA", "~B", "affirming-a-disjunct"),
        ("A | B", "A", "or-elimination"),
        ("A & B => C\nA", "C", "partial-antecedent"),
        ("A | B\n~A | ~B", "False", "two-pairs"),
        ("A => B", "B => A", "converse"),
        ("~(A & B)", "~A & ~B", "kept-connective"),
        ("A => B\nA\nC", "B by MP 1, 3", "wrong-lines"),
        ("A", "B premise", "unfounded"),
    ],
)
def test_a_wrong_line_is_named(check, premises, line, slip):
    assert check("rules", f"{premises}\n? Z", line)["slip"] == slip


def test_a_leap_is_correct_unless_marking_is_strict(check):
    assert "several steps" in check("rules", "ice", "Ice")["message"]
    assert check("rules", "ice", "Ice", "--strict")["slip"] == "several-steps"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("difficulty", ["easy", "medium", "hard"])
def test_hints_finish_generated_exercises(kind, difficulty):
    topic = catalogue.load(kind)
    for seed in range(2):
        text = topic.generate(Settings({"difficulty": difficulty}), Random(seed))
        problem = Puzzle.read(topic, Source(text), Settings()).problem
        for exercise in topic.exercises(problem, topic.instructive, Settings()):
            attempt = Attempt(exercise)
            while not attempt.finished:
                verdict = attempt.play(exercise.hints(attempt.state)[-1].move)
                assert verdict.grade == "right", text


def test_no_sentence_shows_its_value_before_its_cell_is_filled():
    student = Student("truth").press("d", "right")
    assert "F S1: A ∨ B" in student.text
    assert "· S2: A ⇒ C" in student.text
    assert "· query: B ∨ C" in student.text


@pytest.mark.parametrize(
    ("text", "line"),
    [("A & ~A", "none: unsatisfiable"), ("A | B", "some model"), ("A\n? B", "one failed")],
)
def test_a_table_ends_on_the_line_of_its_verdict(text, line):
    assert f"▶ {line}" in Student("truth", text).press("end").text


def test_the_tableau_cursor_starts_on_a_line_that_does_not_branch():
    assert "¬(A ⇒ C) gives" in Student("tableau").press("t").text


def test_the_last_goal_is_told_once():
    student = Student("chaining", "A\nA => B\n? B", algorithm="backward").press("t").type("S2")
    assert student.message.count("B is proved") == 1


def test_a_proof_by_rules_brings_in_no_new_symbol(cli):
    pairs = " | ".join(f"A{n} & B{n}" for n in range(16))
    query = " | ".join(f"A{n}" for n in range(16))
    done = cli("explain", "rules", pairs, "--query", query)
    assert done.status == 2
    assert "tutor resolution" in done.err


def test_a_wide_clause_is_refused_as_not_horn(cli):
    clause = " | ".join(f"A{n}" for n in range(3000))
    assert "not a Horn clause" in cli("solve", "chaining", "-", stdin=clause).err


def test_the_goal_stack_drops_whole_goals():
    assert (
        "… › mammal › hair"
        in Student("chaining", "animal", algorithm="backward").press(*["right"] * 7).text
    )


def test_a_doubled_sentence_follows_by_idempotence(cli):
    marked = cli("check", "rules", "B |- B & B", "-", "--json", stdin="B & B").json
    assert "idempotence" in marked["lines"][0]["message"]


@pytest.mark.parametrize("limits", [{"LONG_BRANCH": 5, "MAX_READ": 50}, {"MAX_BRANCH": 5}])
def test_a_tableau_with_long_branches_is_refused(cli, monkeypatch, limits):
    chain = "p0\n" + "".join(f"p{n} => p{n + 1}\n" for n in range(9)) + "? p9"
    assert cli("solve", "tableau", "-", stdin=chain).status == 0
    for name, value in limits.items():
        monkeypatch.setattr(f"engine.logic.tableau.search.{name}", value)
    assert "needs more steps than the limit" in cli("solve", "tableau", "-", stdin=chain).err
