"""SAT: DPLL, clause learning and local search."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from random import Random
from string import ascii_uppercase
from typing import TYPE_CHECKING, Any

from engine.events import Run
from engine.limits import Refused
from engine.sat.auto import find_model
from engine.sat.problem import Problem
from puzzles.sat.dimacs import write_dimacs
from puzzles.sat.reader import read_problem, write_clauses
from puzzles.text.source import Source
from tutor.draw.text import Line, Size
from tutor.registry.options import DIFFICULTY, QUERY, Option, Settings, flag, real, size_option
from tutor.registry.topic import Algorithm, Result, Topic
from tutor.topics.sat import CARD, answers, options

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

SIZE = size_option("How many symbols.", 2, 100_000)
RATIO: Option[float | None] = Option("ratio", "Clauses a symbol.", None, real(0, 100))
DIMACS = flag("dimacs", "Write DIMACS even for a few symbols.")
MAX_LETTERS = 12  # symbols; a larger sentence is written as DIMACS
MAX_GENERATED = 1_000_000  # clauses
LEVELS = {"easy": (5, 0.55), "medium": (8, 0.9), "hard": (20, 1.0)}  # symbols, of the threshold
MOST_BY_HAND = 9  # symbols


class SatTopic(Topic[Problem]):
    """The `sat` kind: whether clauses have a model, by DPLL, CDCL or local search."""

    card = CARD
    max_lines = 2_000_000
    algorithms = (
        Algorithm("auto", "auto", "The quickest way to the answer.", False),
        Algorithm("dpll", "DPLL", "Pure symbols, unit clauses, then guess and backtrack."),
        Algorithm("cdcl", "CDCL", "Learn a clause from each conflict, and jump back."),
        Algorithm("walksat", "WalkSAT", "In a false clause, flip the best symbol or any."),
        Algorithm(
            "walksat-sk", "Selman and Kautz's WalkSAT", "Prefer a flip that breaks no true clause."
        ),
        Algorithm("gsat", "GSAT", "Flip whichever symbol leaves most clauses true."),
        Algorithm("random-walk", "random walk", "Flip any symbol of any false clause."),
        Algorithm(
            "phase-transition",
            "phase transition",
            "An experiment: which random sentences are hard?",
            solves=False,
        ),
    )
    instructive = "dpll"
    generate_options = (DIFFICULTY, SIZE, RATIO, options.LENGTH, DIMACS)
    options = options.OPTIONS
    outputs = answers.OUTPUTS
    assignment = (
        "Run DPLL by hand, a move a line, such as: pure ~A, unit B, decide C or backtrack, which "
        "undoes the latest open decision and gives its symbol the other value."
    )
    decides = worked_key = True
    fact_example = "~A"
    syntax = (
        "A clause or any sentence a line:\n  A | ~B | C\n  A & B => C\n"
        "Optionally, a query:\n  ? C\nOr DIMACS:\n  p cnf 3 2\n  1 -2 3 0\n  -1 2 0"
    )

    def read(self, source: Source, settings: Settings) -> Sequence[Problem]:
        symbols = settings[options.SYMBOLS]
        return [read_problem(source, settings[QUERY], () if isinstance(symbols, int) else symbols)]

    def is_puzzle(self, text: str) -> bool:
        if len(text) > 12:
            return False  # spares a path the loading of the sentence reader
        from puzzles.logic.sentences import is_lone_symbol

        return is_lone_symbol(text)

    def names(self, problem: Problem) -> Iterable[str]:
        return problem.names

    def admits(self, problem: Problem, values: Mapping[str, bool]) -> bool:
        said = [(problem.numbers[name] * (1 if value else -1),) for name, value in values.items()]
        return find_model([*problem.cnf.written, *said]) is not None

    def describe(self, problem: Problem, size: Size) -> Sequence[Line]:
        from tutor.topics.sat.words import Words

        return Words(problem).description(size.width)

    def solve(self, problem: Problem, algorithm: str, settings: Settings, run: Run) -> Result:
        if algorithm in options.TRANSITION:
            from tutor.topics.sat.transition import measure

            return measure(problem, settings, run)
        return answers.result(problem, algorithm, settings, run)

    def view(self, problem: Problem, algorithm: str, settings: Settings) -> View[Any]:
        goal = options.goal(algorithm, settings)
        if algorithm in options.TRANSITION:
            from tutor.topics.sat.transition import TransitionView

            return TransitionView(options.experiment(settings))
        if algorithm in options.LOCAL:
            from tutor.topics.sat.local_view import LocalView

            return LocalView(problem, options.walk(problem.cnf, algorithm, settings))
        if goal != "one":
            goal = "count"
            answers.check_countable(1 << problem.cnf.variables)
        if algorithm == "cdcl":
            from tutor.topics.sat.cdcl_view import CdclView

            return CdclView(problem, options.policy(settings), goal)
        from tutor.topics.sat.dpll_view import DpllView

        return DpllView(problem, options.rules(settings), goal)

    def exercises(
        self, problem: Problem, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.sat.exercises.flipping import Flipping
        from tutor.topics.sat.exercises.learning import Learning
        from tutor.topics.sat.exercises.searching import Searching

        searching, learning = Searching(problem), Learning(problem)
        if algorithm in options.LOCAL:
            return [Flipping(problem, algorithm), searching, learning]
        first = [learning, searching] if algorithm == "cdcl" else [searching, learning]
        return [*first, Flipping(problem, "walksat")]

    def why(self, problem: Problem, fact: str, settings: Settings) -> Answer:
        from tutor.topics.sat.facts import why_fact
        from tutor.topics.sat.words import Words

        return why_fact(Words(problem), fact)

    def generate(self, settings: Settings, random: Random) -> str:
        from engine.sat.random_cnf import THRESHOLDS, possible_clauses, random_cnf

        symbols, share = LEVELS[settings[DIFFICULTY]]
        if settings[SIZE] and DIFFICULTY not in settings:
            share = 1.0
        symbols, ratio = settings[SIZE] or symbols, settings[RATIO]
        length = min(settings[options.LENGTH], symbols)
        count = max(1, round(symbols * (share * THRESHOLDS[length] if ratio is None else ratio)))
        possible = possible_clauses(symbols, length)
        if ratio is None:
            count = min(count, possible - 1)
        if count > possible:
            cause = f"{symbols} symbols make only {possible:,} different clauses of {length}"
            raise Refused(cause, "Raise --size or lower --ratio.")
        if count > MAX_GENERATED:
            cause = f"{count:,} clauses are over the limit of {MAX_GENERATED:,}"
            raise Refused(cause, "Lower --size or --ratio.")
        clauses = random_cnf(symbols, count, length, random).written
        title = f"Random {length}-CNF, {count / symbols:.3g} clauses a symbol"
        if symbols > MAX_LETTERS or settings[DIMACS]:
            return write_dimacs(symbols, clauses, [title])
        return f"# {title}\n{write_clauses(clauses, ascii_uppercase)}"

    def generate_for_paper(self, settings: Settings, random: Random) -> str:
        size = min(LEVELS[settings[DIFFICULTY]][0], MOST_BY_HAND)
        typed = {"size": str(size), "difficulty": settings[DIFFICULTY]}
        return self.generate(settings if settings[SIZE] else settings | typed, random)


TOPIC = SatTopic()
