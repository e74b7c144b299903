"""Linear and integer programs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from random import Random
from typing import TYPE_CHECKING, Any

from engine.checker.lp import check_outcome
from engine.events import Run, finish
from engine.limits import Refused
from engine.lp import auto
from engine.lp.branching import branch_and_bound
from engine.lp.plane import graphical, is_planar
from engine.lp.program import Outcome, Program, duals
from engine.lp.simplex import simplex
from engine.lp.tableau import cells
from puzzles.lp.reader import read_program
from puzzles.text.source import Source
from tutor.draw.table import table
from tutor.draw.text import Line, Size, Span, Text, fill, wrap
from tutor.registry.options import DIFFICULTY, Settings, choice, flag, size_option
from tutor.registry.topic import Algorithm, Result, Topic
from tutor.topics.lp import CARD, writing

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

PIVOT = choice("pivot", "Which column enters.", ("largest", "bland"), ("simplex",))
RELAX = flag("relax", "Allow fractions where the program asks for whole numbers.")
SIZE = size_option("How many variables.", 2, 6)
INTEGER = flag("integer", "Ask for whole numbers.")
STORY = flag("story", "Tell it as a story, for the model exercise.")
WATCHABLE = 20_000  # entries of a tableau


class LpTopic(Topic[Program]):
    """The graphical method, simplex, and branch and bound."""

    card = CARD
    algorithms = (
        Algorithm("auto", "auto", "Exact on small programs, and HiGHS on the rest.", False),
        Algorithm(
            "graphical", "graphical method", "Shade the region and slide the objective line."
        ),
        Algorithm("simplex", "simplex", "Pivot from corner to better corner, in fractions."),
        Algorithm(
            "branch-and-bound", "branch and bound", "Split on a fraction until all is whole."
        ),
        Algorithm("solver", "HiGHS", "A real solver's best and bound, as they move."),
    )
    instructive = "simplex"
    options = (PIVOT, RELAX)
    generate_options = (DIFFICULTY, SIZE, INTEGER, STORY)
    fact_example = "optimum"
    setting = assignment = "Solve this linear program."
    syntax = (
        "maximize 3x + 2.5y - z\nsubject to\n  wood: x + 1/2 y <= 4\n  y - z = 3\n"
        "free z\ninteger x\nA variable is at least 0 unless free.\nCPLEX LP and MPS are read too."
    )

    def read(self, source: Source, settings: Settings) -> Sequence[Program]:
        program = read_program(source)
        return [program.relaxed() if settings[RELAX] else program]

    def describe(self, problem: Program, size: Size) -> Sequence[Line]:
        from tutor.topics.lp.panes import program_lines

        return program_lines(problem)

    def handout(self, problem: Program, source: Source, size: Size) -> Sequence[Text]:
        if not problem.story:
            return super().handout(problem, source, size)
        return wrap(
            f"{problem.story} Call the variables {', '.join(problem.variables)}.", size.width
        )

    def names(self, problem: Program) -> Iterable[str]:
        return (*problem.variables, "optimal", "unbounded", "infeasible")

    def instructive_for(self, problem: Program) -> str:
        if cells(problem) > WATCHABLE:
            return "solver"
        if problem.integers:
            return "branch-and-bound"
        return "graphical" if is_planar(problem) else "simplex"

    def solve(self, problem: Program, algorithm: str, settings: Settings, run: Run) -> Result:
        if problem.integers and algorithm in ("graphical", "simplex"):
            fix = "Use --algorithm branch-and-bound, or --relax to allow fractions."
            raise Refused(f"{algorithm} does not keep variables whole", fix)
        if algorithm == "auto":
            outcome = auto.solve(problem, run)
        elif algorithm == "simplex":
            outcome = finish(simplex(problem, settings[PIVOT], run))
        else:
            method = {"graphical": graphical, "solver": auto.by_highs}.get(algorithm)
            outcome = finish(method(problem, run) if method else branch_and_bound(problem, run))
        check_outcome(problem, outcome)
        return Result(
            outcome.status,
            lambda: _drawn(problem, outcome),
            _data(problem, outcome),
            outcome.algorithm,
        )

    def view(self, problem: Program, algorithm: str, settings: Settings) -> View[Any]:
        from tutor.topics.lp.simplex_view import SimplexView
        from tutor.topics.lp.solver_view import HighsView
        from tutor.topics.lp.tree_view import TreeView
        from tutor.topics.lp.view import GraphicalView

        if algorithm == "simplex":
            return SimplexView(problem, settings[PIVOT])
        if algorithm == "solver":
            return HighsView(problem)
        return GraphicalView(problem) if algorithm == "graphical" else TreeView(problem)

    def exercises(
        self, problem: Program, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.lp.exercises import offered

        return offered(problem, algorithm, settings[PIVOT])

    def why(self, problem: Program, fact: str, settings: Settings) -> Answer:
        from tutor.topics.lp.why import answer

        return answer(problem, fact)

    def generate(self, settings: Settings, random: Random) -> str:
        from puzzles.lp.generating import Order, random_program

        order = Order(settings[DIFFICULTY], settings[SIZE], settings[INTEGER], settings[STORY])
        return random_program(order, random)


def _data(program: Program, outcome: Outcome) -> dict[str, Any]:
    data: dict[str, Any] = {}
    if outcome.point is not None and outcome.status != "unbounded":
        data["solution"] = {x: writing.as_json(value) for x, value in outcome.point.items()}
        data["objective"] = writing.as_json(program.value(outcome.point))
    if outcome.bound is not None:
        data["bound"] = writing.as_json(outcome.bound)
    if outcome.status == "solved" and outcome.weights is not None and not program.integers:
        prices = duals(program, outcome.weights)
        data["duals"] = {label: writing.as_json(price) for label, price in prices.items()}
    return data


def _drawn(program: Program, outcome: Outcome) -> Iterator[Text]:
    point, number = outcome.point, writing.with_decimal if outcome.exact else writing.decimal
    if outcome.status in ("unsatisfiable", "unbounded"):
        yield writing.verdict(program, outcome.status, point)
        return
    if outcome.status == "unknown":
        yield "Stopped before the optimum was proved."
        if outcome.bound is not None:
            yield fill("No solution is better than {}.", number(outcome.bound))
    if point is None:
        return
    lead = "The optimum is " if outcome.status == "solved" else "The best found is "
    yield [lead, Span(f"{program.name} = {number(program.value(point))}", "bold"), "."]
    yield from table([["", x, number(value)] for x, value in point.items()])
    if outcome.weights is not None and not program.integers and outcome.status == "solved":
        prices = duals(program, outcome.weights)
        spare: dict[str, Fraction] = {}
        for row in program.rows:
            room = row.slack(point) if outcome.exact else round(row.slack(point), 7)
            spare[row.label] = min(room, spare.get(row.label, room))
        short = writing.number if outcome.exact else writing.decimal
        rows = [["", label, short(spare[label]), short(price)] for label, price in prices.items()]
        yield from table(rows, ["", "constraint", "to spare", "dual value"], "<<>>") if rows else ()


TOPIC = LpTopic()
