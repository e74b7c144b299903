"""Minesweeper."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING, Any

from engine.events import Run, finish
from engine.limits import Refused
from engine.wumpus.grid import Grid
from engine.wumpus.mines import Minefield, odds
from puzzles.text.source import Source
from puzzles.wumpus.minefields import MAX_FIELDS, MAX_HEIGHT, read_minefields, write_minefield
from tutor.draw.text import Line, Size, Span, Text, counted, wrap
from tutor.registry.options import DIFFICULTY, Option, Settings, choice, size_option, whole
from tutor.registry.topic import Algorithm, Result, Topic
from tutor.topics.minesweeper import CARD
from tutor.topics.minesweeper.board import LEGEND, Board

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

SIZE = size_option("Squares along each side.", 4, MAX_HEIGHT)
MINES: Option[int | None] = Option("mines", "How many mines.", None, whole(1, MAX_HEIGHT**2))
FAIR = choice("fields", "fair: it can be cleared with no guess. any: it may not.", ("fair", "any"))
NUMBER = Option("number", "How many fields.", 1, whole(1, MAX_FIELDS))
LEVELS = {"easy": (6, 0.15), "medium": (9, 0.17), "hard": (12, 0.2)}  # side, share of mines
STATUS = {"cleared": "solved", "contradiction": "unsatisfiable"}
PAGE = Size(78, 22)


class MinesweeperTopic(Topic[Minefield]):
    """The `minesweeper` kind: what the numbers on a board prove about its mines."""

    card = CARD
    libraries = ("pysat.solvers",)
    algorithms = (
        Algorithm("logic", "logic", "Finds all that the numbers entail; never guesses."),
        Algorithm(
            "single", "one number at a time", "Uses each number alone, so it gets stuck sooner."
        ),
        Algorithm(
            "gambler", "logic, then odds", "When logic runs out, opens the least likely mine."
        ),
    )
    instructive = "logic"
    generate_options = (DIFFICULTY, SIZE, MINES, FAIR, NUMBER)
    fact_example = "M3,3"
    assignment = (
        "List every square that the numbers decide, one a line, with its column and then its row: "
        "safe 2,3 or mine 4,1."
    )
    worked_key = True
    syntax = (
        "A row a line, top row first:\n  * mine   . covered, safe\n  0 to 8 open\n"
        "Or a position from a game, with\n? for every covered square and\noptionally: mines 10"
    )

    def read(self, source: Source, settings: Settings) -> Sequence[Minefield]:
        return read_minefields(source)

    def describe(self, problem: Minefield, size: Size) -> Sequence[Line]:
        grid = problem.grid
        total = "no count of mines" if problem.total is None else counted(problem.total, "mine")
        summary = wrap(Span(f"{grid.width}x{grid.height}, {total}", "dim"), size.width)
        board = Board(grid, dict(problem.shown))
        return [*summary, *board.lines(Size(size.width, size.height - len(summary)))]

    def handout(self, problem: Minefield, source: Source, size: Size) -> Sequence[Text]:
        return self.describe(problem, Size(size.width, min(size.height, PAGE.height)))

    def solve(self, problem: Minefield, algorithm: str, settings: Settings, run: Run) -> Result:
        from tutor.topics.minesweeper.view import ending, sweeping

        outcome, numbers, proved = finish(sweeping(problem, algorithm, run))
        if problem.mines is not None:
            assert all((square in problem.mines) == mined for square, mined in proved.items())
            assert problem.mines.isdisjoint(numbers)
        chances = odds(problem.grid, numbers, {}, problem.total).chances
        assert all(chances[square] == mined for square, mined in proved.items())
        known = dict(proved)
        if outcome == "cleared":  # the sweep stops with the last safe square: the rest are mines
            known |= {square: True for square, chance in chances.items() if chance == 1}
        squares = {
            square.key: {"mine": known.get(square), "mine_probability": float(chance)}
            for square, chance in sorted(chances.items())
        }

        def draw() -> list[Text]:
            board = Board(
                problem.grid, numbers, proved, problem.mines or () if outcome == "cleared" else ()
            )
            return [
                *board.lines(PAGE),
                Span(LEGEND, "dim"),
                ending(problem, outcome, proved, algorithm),
            ]

        safe = sum(not mined for mined in proved.values()) + len(numbers) - len(problem.shown)
        data = {"outcome": outcome, "score": safe, "squares": squares}
        return Result(STATUS.get(outcome, "reduced"), draw, data)

    def view(self, problem: Minefield, algorithm: str, settings: Settings) -> View[Any]:
        from tutor.topics.minesweeper.view import SweepView

        return SweepView(problem, algorithm)

    def exercises(
        self, problem: Minefield, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.minesweeper.playing import Sweeping
        from tutor.topics.minesweeper.why import CONTRADICTION

        if not odds(problem.grid, dict(problem.shown), {}, problem.total).layouts:
            raise Refused(CONTRADICTION, "Press e to correct them.")
        return [Sweeping(problem)]

    def why(self, problem: Minefield, fact: str, settings: Settings) -> Answer:
        from tutor.topics.minesweeper.why import inquiry

        return inquiry(problem, dict(problem.shown)).ask(fact)

    def generate(self, settings: Settings, random: Random) -> str:
        from puzzles.wumpus.generating import random_minefield

        side, share = LEVELS[settings[DIFFICULTY]]
        side = settings[SIZE] or side
        total, fair = settings[MINES] or round(share * side**2), settings[FAIR] == "fair"
        grid = Grid(side, side)
        fields = (random_minefield(grid, total, random, fair=fair) for _ in range(settings[NUMBER]))
        return "\n".join(map(write_minefield, fields))

    def generate_for_paper(self, settings: Settings, random: Random) -> str:
        field = read_minefields(Source(self.generate(settings, random)))[0]
        return write_minefield(Minefield(field.grid, field.shown, field.total))


TOPIC = MinesweeperTopic()
