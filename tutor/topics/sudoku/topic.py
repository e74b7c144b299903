"""Sudoku."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from random import Random
from typing import TYPE_CHECKING, Any

from engine.csp.outcome import CspOutcome
from engine.csp.problem import Assignment
from engine.events import Run, finish
from engine.limits import Refused, Stopped
from engine.masks import bits
from engine.sudoku import events
from engine.sudoku.grid import BOXES, Grid, is_solution
from engine.sudoku.human import LEVELS, TECHNIQUES, hardest, reason
from engine.sudoku.solving import settle, solutions, solver_used
from puzzles.sudoku.marks import read_marked
from puzzles.sudoku.reader import read_sudokus, write_sudoku
from puzzles.text.source import Source
from tutor.draw.text import Line, Size, Span, Text, counted, line, wrap
from tutor.families.csp import options
from tutor.families.csp.topic import PAGE, CspTopic
from tutor.registry.options import ALL, COUNT, Settings, choice
from tutor.registry.topic import Algorithm, Result
from tutor.topics.sudoku import CARD, board, wording
from tutor.topics.sudoku.model import SudokuModel

if TYPE_CHECKING:
    from tutor.study.exercise import Exercise
    from tutor.study.reasons import Answer
    from tutor.study.view import View

HUMAN = Algorithm("human", "human reasoning", "The easiest technique first, and never a guess.")
LEVEL = choice("difficulty", "How hard to make it.", LEVELS)
SIZE = choice("size", "How many cells across.", ("9", *(str(size) for size in BOXES if size != 9)))
# Puzzles that need the last, a nested net, are too rare to be made to order.
TECHNIQUE = choice(
    "technique", "The hardest technique it should need.", ("any", *list(TECHNIQUES)[:-1])
)
TEXT = PAGE.width - 1
PAPER = Size(120, 0)  # wide enough for the largest grid


class SudokuTopic(CspTopic[SudokuModel]):
    """The `sudoku` kind: grids solved by named techniques, or by any CSP algorithm."""

    card = CARD
    libraries = ("pysat.solvers",)
    max_lines = 1_000_000
    instructive = HUMAN.name
    own_algorithms = (HUMAN,)
    expects_one = True
    generate_options = (LEVEL, SIZE, TECHNIQUE)
    fact_example = "A1 != 1"
    assignment = (
        "Fill in the grid so that no row, column or box repeats a digit. Write out the rows."
    )
    syntax = (
        "A row a line, with . or 0 for a blank:\n  1 . | . .\n  . . | 2 .\n  ----+----\n"
        "  . 3 | . .\n  . . | . 4\nRules and spaces are optional, or put\n"
        "every cell on one line. The size is\n4, 6, 9, 16 or 25."
    )

    def is_puzzle(self, text: str) -> bool:
        return bool(re.fullmatch(r"[\d.xX_*/-]{12,}|[\dA-Ya-y._*-]{200,}", text))

    def models(self, source: Source, settings: Settings) -> Sequence[SudokuModel]:
        if marked := read_marked(source):
            return [SudokuModel(*marked)]
        return [SudokuModel(grid) for grid in read_sudokus(source)]

    def read(self, source: Source, settings: Settings) -> Sequence[SudokuModel]:
        """--given writes in the grid itself, so that every algorithm sees it."""
        models = self.models(source, settings)
        return [_with_givens(model, settings[options.GIVEN]) for model in models]

    def describe(self, problem: SudokuModel, size: Size) -> Sequence[Line]:
        n, givens = problem.shape.size, sum(map(bool, problem.givens))
        summary = line(Span(f"{n}×{n}, {counted(givens, 'given')}", "dim"))
        return [summary, *board.draw(_as_set(problem), size).lines]

    def handout(self, problem: SudokuModel, source: Source, size: Size) -> Sequence[Text]:
        return board.draw(_as_set(problem), PAPER).lines

    def solve(self, problem: SudokuModel, algorithm: str, settings: Settings, run: Run) -> Result:
        listing = settings[COUNT] or settings[ALL]
        if algorithm == HUMAN.name:
            if listing:
                raise Refused("human reasoning does not count solutions", "Use --algorithm auto.")
            return self._reason(problem, run)
        if algorithm != "auto" or listing or options.steered(settings):
            return super().solve(problem, algorithm, settings, run)
        found: list[Grid] = []
        try:
            found += islice(solutions(problem.givens, run, problem.struck), 2)
        except Stopped as stop:
            if not found or stop.limit.cancelled:
                raise
            # Ruling out a second solution can take far longer than finding the first.
            result = self._verdict(problem, found, "Time ran out in the search for another.")
            result.data["unique"] = None
        else:
            result = self._verdict(problem, found)
        return replace(result, algorithm=solver_used(run))

    def _verdict(
        self, model: SudokuModel, found: Sequence[Grid], alone: str = "This is the only solution."
    ) -> Result:
        """No solution and why, the only one, or two of several."""
        givens, words, shape = model.givens, wording.Words(model.givens), model.shape
        if not all(is_solution(grid, givens) for grid in found):
            raise AssertionError("the solver's answer breaks a rule")
        if not found:
            clash = {shape.name(cell): digit for cell, digit in model.clash}
            sheet = board.lit_givens(givens, model.clash)
            told = wrap(words.impossible(model.clash), TEXT)
            return Result(
                "unsatisfiable", lambda: [*board.draw(sheet, PAPER).lines, *told], {"clash": clash}
            )
        data: dict[str, Any] = {"solution": shape.rows(found[0]), "unique": len(found) == 1}

        def draw() -> Iterator[Text]:
            if len(found) == 1:
                yield from board.draw(board.ShownSudoku(givens, found[0]), PAPER).lines
                yield alone
            else:
                yield from board.two_solutions(givens, found[0], found[1], PAGE).lines
                yield from wrap(words.several(*found), TEXT)

        if len(found) > 1:
            data["other_solution"] = shape.rows(found[1])
            data["differences"] = [shape.name(cell) for cell in board.differences(*found)]
        return Result("solved", draw, data)

    def _reason(self, model: SudokuModel, run: Run) -> Result:
        conclusion, position, used = finish(reason(model.givens, run, model.struck))
        if isinstance(conclusion, events.Impossible):
            return self._verdict(model, [])
        notes: list[Text] = [["Steps: ", wording.tally(used, TECHNIQUES), "."]] if used else []
        if isinstance(conclusion, events.Solved):
            result = self._verdict(model, [tuple(position.grid)])
            result.data["rating"] = {"level": hardest(used).level, "hardest": hardest(used).name}
            notes.insert(0, wording.rating(used) if used else "")
        elif isinstance(conclusion, events.Ambiguous):
            result = replace(
                self._verdict(model, [conclusion.first, conclusion.second]), status="reduced"
            )
        else:
            result = Result(
                "unknown", lambda: ["The next step needs an argument beyond the limit."]
            )
        if not position.solved:
            result.data["domains"] = {
                name: [position.grid[cell]]
                if position.grid[cell]
                else list(bits(position.marks[cell]))
                for name, cell in model.cells.items()
            }
        result.data["techniques"] = {name: used[name] for name in TECHNIQUES if used[name]}
        return replace(
            result,
            draw=lambda: [*result.draw(), *(row for note in notes for row in wrap(note, TEXT))],
        )

    def draw(self, model: SudokuModel, outcome: CspOutcome) -> Iterator[Text]:
        if outcome.domains is not None and outcome.status == "reduced":
            left = [outcome.domains[name] for name in model.cells]
            grid = [int(values[0]) if len(values) == 1 else 0 for values in left]
            marks = [sum(1 << int(value) for value in values) for values in left]
            yield from board.draw(
                board.ShownSudoku(model.givens, grid, marks), PAGE._replace(height=0)
            ).lines
            yield "Propagation leaves the puzzle open, with these marks."
        elif len(outcome.solutions) > 1:
            gap = " " if model.shape.size > 9 else ""
            yield from (gap.join(map(str, model.grid(found))) for found in outcome.solutions)
            yield Span(f"{counted(len(outcome.solutions), 'solution')} in all.", "bold")
        else:
            yield from super().draw(model, outcome)

    def draw_solution(
        self, model: SudokuModel, solution: Assignment, lit: Sequence[str] = ()
    ) -> Iterator[Text]:
        yield from board.draw(board.ShownSudoku(model.givens, model.grid(solution)), PAPER).lines

    def view(self, problem: SudokuModel, algorithm: str, settings: Settings) -> View[Any]:
        from tutor.topics.sudoku.view import ReasoningView

        if algorithm == HUMAN.name:
            return ReasoningView(problem)
        return super().view(problem, algorithm, settings)

    def exercises(
        self, problem: SudokuModel, algorithm: str, settings: Settings
    ) -> Sequence[Exercise[Any]]:
        from tutor.topics.sudoku.playing import Spotting

        if algorithm != HUMAN.name:
            return super().exercises(problem, algorithm, settings)
        position = problem.start.copy()
        beyond_singles = settle(position) and not position.solved
        return [self.main_exercise(problem), *([Spotting(problem)] if beyond_singles else [])]

    def main_exercise(self, model: SudokuModel) -> Exercise[Any]:
        from tutor.topics.sudoku.playing import Playing

        return Playing(model)

    def why(self, problem: SudokuModel, fact: str, settings: Settings) -> Answer:
        from tutor.topics.sudoku.why import why_fact

        return why_fact(problem, fact)

    def generate(self, settings: Settings, random: Random) -> str:
        from puzzles.sudoku.generating import for_level, for_technique

        size, name, asked = int(settings[SIZE]), settings[TECHNIQUE], ""
        if name != "any":
            grid, technique = for_technique(name, size, random)
        else:
            grid, technique = for_level(settings[LEVEL], size, random)
            if technique.level != settings[LEVEL]:
                asked = f"# No {settings[LEVEL]} puzzle could be made at this size.\n"
        needs = (
            "singles"
            if technique.level == "easy" and name == "any"
            else wording.one(technique.name)
        )
        return f"# Rated {technique.level}: it needs {needs}.\n{asked}{write_sudoku(grid)}"


def _as_set(model: SudokuModel) -> board.ShownSudoku:
    return board.ShownSudoku(
        model.givens, model.givens, model.start.marks if model.struck else None
    )


def _with_givens(model: SudokuModel, claims: Sequence[str]) -> SudokuModel:
    grid = list(model.givens)
    for claim in claims:
        ((cell, digit), *_), holds = model.find_claim(claim)
        if not holds or grid[cell] not in (0, digit):
            raise Refused(
                f"--given cannot set {claim}", "Give a digit for an empty cell, as in A1=4."
            )
        grid[cell] = digit
    struck = [candidate for candidate in model.struck if not grid[candidate.cell]]
    return SudokuModel(tuple(grid), struck) if claims else model


TOPIC = SudokuTopic()
