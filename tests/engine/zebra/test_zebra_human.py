from dataclasses import replace
from itertools import permutations, product
from random import Random

import pytest

from engine.checker import BadStep
from engine.checker.zebra import check
from engine.events import Run, record
from engine.zebra import events, human
from engine.zebra.deductions import HouseReasoner
from engine.zebra.generating import generate
from engine.zebra.grid import Grid, Mark
from engine.zebra.judge import judge
from engine.zebra.puzzle import Clue, Combined, Relation, Zebra, negation
from puzzles.library.builtins import builtins
from puzzles.zebra.reader import read_zebra

SMALL = {"name": ("A", "B", "C", "D"), "pet": ("p", "q", "r", "s")}


def builtin(name):
    return read_zebra(builtins("zebra")[name].source())[0]


def watch(puzzle):
    trace, outcome = record(human.solve(HouseReasoner(puzzle), Run(watching=True)))
    check(puzzle, trace)
    return trace, outcome


STREETS = [
    dict(zip((*SMALL["name"], *SMALL["pet"]), names + pets, strict=True))
    for names, pets in product(permutations(range(1, 5)), repeat=2)
]


def every_solution(puzzle):
    """For a puzzle with the SMALL categories."""
    streets = STREETS
    for clue in puzzle.clues:
        streets = list(filter(clue.statement.holds, streets))
    return streets


def random_puzzle(random):
    def statement():
        a, b, c = random.sample([*SMALL["name"], *SMALL["pet"]], 3)
        relation = random.choice(
            [
                Relation("at", (a,), tuple(random.sample(range(1, 5), 2))),
                Relation("same", (random.choice(SMALL["name"]), random.choice(SMALL["pet"]))),
                Relation("distance", (a, b), (random.randint(1, 2),)),
                Relation("offset", (a, b), (1,)),
                Relation("left", (a, b)),
                Relation("between", (a, b, c)),
            ]
        )
        return negation(relation) if random.random() < 0.2 else relation

    return Zebra(SMALL, tuple(Clue(statement()) for _ in range(random.randint(3, 8))))


def test_the_textbook_puzzle():
    trace, outcome = watch(builtin("zebra"))
    assert (outcome.solutions[0]["zebra"], outcome.solutions[0]["water"]) == (5, 1)
    assert [step.marks for step in trace if isinstance(step, events.Placed)][:3] == [
        (Mark("Norwegian", 1),),
        (Mark("milk", 3),),
        (Mark("blue", 2),),
    ]
    assert any(isinstance(step, events.Supposed) for step in trace)


def test_it_agrees_with_brute_force():
    endings = set()
    for seed in range(50):
        puzzle = random_puzzle(Random(seed))
        solutions = every_solution(puzzle)
        trace, outcome = watch(puzzle)
        endings.add(type(trace[-1]))
        assert len(outcome.solutions) == min(2, len(solutions))
        assert all(solution in solutions for solution in outcome.solutions)
        if not solutions:
            clash = [puzzle.clues[n] for n in trace[-1].clues]
            assert not any(every_solution(replace(puzzle, clues=tuple(clash))))
            for spare in clash:
                rest = tuple(clue for clue in clash if clue is not spare)
                assert any(every_solution(replace(puzzle, clues=rest)))
    assert endings == {events.Solved, events.SeveralSolutions, events.CluesClash}


def test_a_supposition_may_need_another_inside_it():
    # Five items of different categories would each need a house of their own among four.
    categories = {str(n): tuple(f"{x}{n}" for x in "abcd") for n in range(5)}
    pairs = [(f"a{m}", f"a{n}") for m in range(5) for n in range(m)]
    apart = tuple(Clue(Combined("none", (Relation("same", pair),))) for pair in pairs)
    trace, outcome = watch(Zebra(categories, apart))
    depth = deepest = 0
    for step in trace:
        depth += isinstance(step, events.Supposed) - isinstance(step, events.Refuted)
        deepest = max(deepest, depth)
    assert (outcome.status, deepest > 1) == ("unsatisfiable", True)


def test_the_checker_can_fail():
    puzzle = builtin("zebra")
    trace, _ = watch(puzzle)
    place = next(n for n, step in enumerate(trace) if getattr(step, "grounds", ()))
    for spoilt in (
        replace(trace[place], grounds=()),
        replace(trace[place], marks=(Mark("dog", 1),)),
    ):
        with pytest.raises(BadStep):
            check(puzzle, [*trace[:place], spoilt, *trace[place + 1 :]])
    refuted = next(n for n, step in enumerate(trace) if isinstance(step, events.Refuted))
    with pytest.raises(BadStep, match="nothing was contradicted"):
        check(puzzle, trace[: refuted - 1] + trace[refuted:])


@pytest.mark.parametrize("difficulty", ["easy", "medium", "hard"])
def test_generated_puzzles_are_unique_with_no_spare_clue(difficulty):
    for seed in range(2):
        puzzle = generate(SMALL, difficulty, Random(seed))
        assert len(every_solution(puzzle)) == 1
        for spare in puzzle.clues:
            rest = tuple(clue for clue in puzzle.clues if clue is not spare)
            assert len(every_solution(replace(puzzle, clues=rest))) > 1


def test_the_judge_accepts_exactly_what_holds_in_every_solution():
    for seed in range(12):
        puzzle = random_puzzle(Random(seed))
        if solutions := every_solution(puzzle):
            reasoner = HouseReasoner(puzzle)
            for item, house, holds in product(puzzle.category, puzzle.houses, (True, False)):
                finding = judge(reasoner, Grid(puzzle), [Mark(item, house, holds)])
                truths = {(solution[item] == house) == holds for solution in solutions}
                assert (finding.state is not None) == (truths == {True})
                if finding.misread is None:
                    assert (finding.ruling.name == "NOT_SETTLED") == (len(truths) == 2)
