"""N queens."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random
from typing import TYPE_CHECKING, Any

from engine.csp.outcome import CspOutcome, Wanted
from engine.events import Run, finish
from engine.limits import Refused
from engine.queens.counting import count_placements, list_placements, require_few_placements
from engine.queens.problem import is_placement
from engine.queens.repair import min_conflicts
from puzzles.queens.reader import MAX_SIZE, is_size, placed_queens, read_sizes
from puzzles.text.source import Source
from tutor.draw.text import Line, Size, Span, Text, flow, wrap
from tutor.families.csp import options
from tutor.families.csp.methods import local
from tutor.families.csp.topic import PAGE, CspTopic
from tutor.registry.options import ALL, COUNT, DIFFICULTY, Settings, size_option
from tutor.registry.topic import Result
from tutor.topics.queens import CARD
from tutor.topics.queens.model import QueensModel

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

SIZE = size_option("How many queens.", 1, MAX_SIZE)
SIZES = {"easy": (4, 6), "medium": (7, 9), "hard": (10, 14)}
SEARCHED = 20  # above this, auto repairs rather than searches
DRAWN = 36  # above this, a board is large: it is sketched, and counts replace its constraints
PRINTED = 200


class QueensTopic(CspTopic[QueensModel]):
    """The `queens` kind: place n queens so that no two attack each other."""

    card = CARD
    generate_options = (DIFFICULTY, SIZE)
    fact_example = "Q1 != 1"
    setting = (
        "This many queens must stand on a board of that size, with no two attacking each other. "
        "Q1=2 is the queen of column 1 in row 2."
    )
    assignment = (
        "Place this many queens on a board of that size, so that no two attack each other. "
        "Q1=2 is the queen of column 1 in row 2. Write every queen, the given ones too."
    )
    syntax = (
        f"The number of queens, from 1 to {MAX_SIZE:,}:\n  8\nQi is the queen of "
        "column i.\nIts value is its row."
    )

    def is_puzzle(self, text: str) -> bool:
        return is_size(text)

    def models(self, source: Source, settings: Settings) -> Sequence[QueensModel]:
        models = [QueensModel(size) for size in read_sizes(source)]
        for row in placed_queens(source):
            if models[1:] or models[0].size > DRAWN:
                cause = f"queens can be placed only on a single board, of up to {DRAWN}"
                raise source.error(cause, "", row.number)
            try:
                options.add_givens(models[0], Settings({"given": row.text.strip(" ;")}))
            except Refused as refusal:
                raise source.error(refusal.cause, refusal.fix, row.number) from None
            models[0].empty = False
        return models

    def generate_for_paper(self, settings: Settings, random: Random) -> str:
        """A size alone would give a class only a few boards, so some queens are placed."""
        size = settings[SIZE] or random.randint(
            8, 9 + DIFFICULTY.choices.index(settings[DIFFICULTY])
        )
        run = Run(seed=random.getrandbits(32))
        board = (
            self.solve(QueensModel(size), "min-conflicts", Settings(), run)
            if 3 < size <= DRAWN
            else None
        )
        rows = list(board.data.get("solution", {}).items()) if board else []
        placed = sorted(random.sample(rows, len(rows) // 3))
        return "\n".join([str(size), *(f"{queen}={row}" for queen, row in placed)])

    def describe(self, problem: QueensModel, size: Size) -> Sequence[Line]:
        if problem.size <= DRAWN:
            return super().describe(problem, size)
        return wrap(f"{problem.size:,} queens on a board of as many rows and columns.", size.width)

    def instructive_for(self, problem: QueensModel) -> str:
        return "min-conflicts" if problem.size > DRAWN else self.instructive

    def solve(self, problem: QueensModel, algorithm: str, settings: Settings, run: Run) -> Result:
        size = problem.size
        if algorithm == "min-conflicts" and size > DRAWN and _plain(settings):
            local.refuse_counting(settings)
            return self._repair(problem, settings, run)
        bare = problem.empty and options.GIVEN not in settings
        if bare and settings[ALL] and algorithm in ("auto", "sat", *options.SEARCHES):
            require_few_placements(size)
        if bare and algorithm == "auto" and not options.steered(settings):
            if settings[ALL]:
                boards = list_placements(size, run)
                every = [dict(zip(problem.csp.variables, rows, strict=True)) for rows in boards]
                outcome = CspOutcome(
                    "solved" if every else "unsatisfiable", [*every], len(every), None, "bitboard"
                )
                return self.result(problem, outcome, settings)
            if settings[COUNT]:
                count = count_placements(size, run)
                found = problem.solve_quickly(Wanted(), Run())
                outcome = CspOutcome(found.status, found.solutions, count, algorithm="bitboard")
                return self.result(problem, outcome, settings)
            if size > SEARCHED:
                return self._repair(problem, settings, run)
        return super().solve(problem, algorithm, settings, run)

    def _repair(self, model: QueensModel, settings: Settings, run: Run) -> Result:
        rows = finish(min_conflicts(model.size, settings[local.MAX_STEPS], run))
        if rows is None:
            return Result(
                "unknown", lambda: self.draw(model, CspOutcome("unknown")), {}, "min-conflicts"
            )
        if len(rows) != model.size or not is_placement(rows):
            raise AssertionError("the solver's answer breaks a constraint")
        solution = {f"Q{column}": row for column, row in enumerate(rows, 1)}

        def draw() -> Iterator[Text]:
            return self.draw_solution(model, solution) if model.size <= DRAWN else _listed(rows)

        return Result("solved", draw, {"solution": solution}, "min-conflicts")

    def view(self, problem: QueensModel, algorithm: str, settings: Settings) -> View[Any]:
        if algorithm == "min-conflicts" and problem.size > DRAWN and _plain(settings):
            from tutor.topics.queens.large import LargeView

            local.refuse_counting(settings)
            return LargeView(problem.size, settings[local.MAX_STEPS])
        return super().view(problem, algorithm, settings)

    def exercises(
        self, problem: QueensModel, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        _require_small(problem, "exercises")
        return super().exercises(problem, algorithm, settings)

    def main_exercise(self, model: QueensModel) -> Exercise[Any]:
        from tutor.topics.queens.placing import Placing

        return Placing(model)

    def why(self, problem: QueensModel, fact: str, settings: Settings) -> Answer:
        _require_small(problem, "reasons about every solution")
        return super().why(problem, fact, settings)

    def generate(self, settings: Settings, random: Random) -> str:
        return str(settings[SIZE] or random.randint(*SIZES[settings[DIFFICULTY]]))


def _plain(settings: Settings) -> bool:
    """Whether counts of queens on lines are enough, or an option needs the constraints."""
    needy = options.GIVEN, local.START, local.RESTART
    if local.INITIAL in settings and settings[local.INITIAL] != "greedy":
        return False
    return (
        settings[local.SIDEWAYS]
        and not settings[local.REPAIR]
        and not any(o in settings for o in needy)
    )


def _require_small(model: QueensModel, what: str) -> None:
    if model.size > DRAWN:
        raise Refused(f"the limit for {what} is {DRAWN} queens", "Open a smaller board.")


def _listed(rows: Sequence[int]) -> Iterator[Text]:
    yield f"{len(rows):,} queens are placed, and none attacks another. Their rows, by column:"
    yield from flow(map(str, rows[:PRINTED]), PAGE.width - 1, " ")
    if len(rows) > PRINTED:
        yield Span(f"and {len(rows) - PRINTED:,} more. --json prints them all.", "dim")


TOPIC = QueensTopic()
