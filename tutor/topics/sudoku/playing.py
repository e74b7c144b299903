"""Try: the game itself."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from engine.findings import Finding
from engine.sudoku.events import Followed, Placed
from engine.sudoku.grid import Candidate
from engine.sudoku.human import LADDER, easiest
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import (
    Line,
    Size,
    Span,
    Target,
    Text,
    advice,
    fill,
    flow,
    join,
    line,
    listing,
    wrap,
)
from tutor.study.exercise import Exercise, Hint, OpenPrompt
from tutor.study.reasons import Answer, Question
from tutor.topics.sudoku import board, panes, why
from tutor.topics.sudoku.ledger import Ledger, LedgerEntry
from tutor.topics.sudoku.model import SudokuModel, unit_name
from tutor.topics.sudoku.moves import SudokuMove, read_move
from tutor.topics.sudoku.referee import Game, Referee
from tutor.topics.sudoku.rulings import SENTENCES, Refereed
from tutor.topics.sudoku.view import SudokuState
from tutor.topics.sudoku.wording import RULES, Words, lines_named, one


class Playing(Exercise[Game]):
    """Try: fill in the grid in pen and pencil, with automatic marks or the student's own."""

    name, sentences = "play", SENTENCES
    title = "solve the grid"

    def __init__(self, model: SudokuModel) -> None:
        self.model, self.words, self.referee = (
            model,
            Words(model.givens, model.struck),
            Referee(model),
        )
        self.example = "A1=4, A1!=4 or a whole row"
        digits = f"1-{min(model.shape.size, 9)}"
        self.keys = [(digits, "digit"), ("p", "pen/pencil"), ("m", "marks"), ("0", "erase")]

    def start(self) -> Game:
        return Game(Ledger(self.model.start), (0,) * self.model.shape.area)

    def take_over(self, watched: Any) -> Game | None:
        if not isinstance(watched, SudokuState) or not self.model.solutions:
            return None
        return replace(self.start(), ledger=watched.ledger.copy())

    def aim(self, state: Game) -> Target:
        grid = state.ledger.position.grid
        return self.model.target(grid.index(0) if 0 in grid else 0)

    def task(self, state: Game) -> Text:
        if not self.model.solutions:
            return [
                self.words.impossible(self.model.clash),
                advice("Press e to edit, or enter to agree."),
            ]
        if state.ledger.position is not self.model.start or state.own:
            return ""
        several = "" if self.article == "the" else " This grid has several solutions; any will do."
        return (
            "Move with the arrows and type a digit. No row, column or box may repeat one. Bare "
            f"digits are pencil marks: press m to hide them and make your own.{several}"
        )

    def finished(self, state: Game) -> Text | None:
        if state.conceded:
            return "The puzzle has no solution."
        if not (state.ledger.position.solved and self.model.solutions):
            return None
        return "The grid is complete, and every row, column and box holds each digit once."

    def press(self, state: Game, key: str, cursor: Target) -> str | OpenPrompt | None:
        if key == "p":
            return "pen" if state.pencil else "pencil"
        if key == "m":
            return "auto marks" if state.own else "own marks"
        if key == "enter" and not self.model.solutions:
            return "none"
        if (cell := self.model.pointed(cursor)) is None:
            return None
        name, size = self.model.shape.name(cell), self.model.shape.size
        if key in ("0", "backspace", "delete"):
            return f"erase {name}"
        if key not in tuple("123456789"[:size]):
            return None
        sign = "=" if not state.pencil else " mark " if state.own else "!="
        # On a large grid a 1 or a 2 may be only the first figure.
        return OpenPrompt(f"{name}{sign}{key}") if int(key) * 10 <= size else f"{name}{sign}{key}"

    def read(self, state: Game, line: WorkLine) -> SudokuMove:
        return read_move(self.model, line.text, state.row)

    def judge(self, state: Game, move: SudokuMove) -> Finding[Game]:
        match move.verb:
            case "pen" | "pencil":
                return Refereed[move.verb.upper()](replace(state, pencil=move.verb == "pencil"))
            case "auto marks":
                return Refereed.AUTOMATIC(replace(state, own=False))
            case "own marks":
                return Refereed.OWN_MARKS(replace(state, own=True))
            case "rule":
                return Refereed.RULE()
            case "numbers" if not self.referee.may_count_up(state):
                return Refereed.COLUMN_NUMBERS()
            case "numbers":
                return self.referee.rows(state, *move.operands)
        finding: Finding[Game] = getattr(self.referee, move.verb)(state, *move.operands)
        return finding

    def remaining(self, state: Game) -> float:
        return max(1, state.ledger.position.grid.count(0))

    def target(self, lit: int) -> Target:
        return self.model.target(lit)

    @property
    def article(self) -> str:
        return "the" if len(self.model.solutions) == 1 else "a"

    say_unit, say_technique = staticmethod(unit_name), staticmethod(one)

    def say_forced(self, forced: Sequence[Candidate]) -> Text:
        return listing(map(self.words.brief, forced), most=9)

    def hints(self, state: Game) -> Sequence[Hint]:
        model, words, position = self.model, self.words, state.ledger.position
        if not model.solutions:
            marks = [model.target(cell) for cell, _ in model.clash]
            if not marks:
                return [Hint("Look at the pencil marks."), Hint("One is missing.", (), "none")]
            return [Hint("Look at the lit givens.", marks), Hint("They clash.", marks, "none")]
        # With no marks to read, a hidden single is the easier kind to see.
        ladder = (LADDER[1], LADDER[0], *LADDER[2:]) if state.own else LADDER
        if (deduction := easiest(position, ladder)) is None:
            return self._choice(state)
        step, entry = deduction.step, LedgerEntry(*deduction, position)
        need, shape = entry.needs[0], model.shape
        if isinstance(step, Placed):
            unit = shape.units_of[need.number][0] if need.kind == "cell" else need.unit
            where: Text = f"Look at {unit_name(unit)}."
            area, cells = shape.cells[unit], [step.candidate.cell]
            move = words.brief(step.candidate)
        else:
            area = cells = [cell for cell, _ in step.pattern]
            where = "No digit can be written yet, but a mark can go. Look at the lit cells."
            if step.units and not step.sides:
                where = fill(
                    "No digit can be written yet, but a mark can go. Look at {}.",
                    lines_named(step.units),
                )
            where = [where, advice("Press m to see every mark." if state.own else "")]
            move = "; ".join(words.brief(c, False).replace("≠", "!=") for c in step.removed)
        rule = f"Look for {one(step.technique)}: {RULES[step.technique]}."
        whole = words.step(entry)
        if deduction.links:
            chain = words.argument(deduction.links)
            nested = any(link.text.startswith("(") for link in chain)  # no bracket may be cut off
            head, tail = (chain[:1], chain[-1:]) if nested else (chain[:5], chain[-4:])
            shown = chain if len(chain) < 12 else [*head, Span("…"), *tail]
            shown[0] = shown[0]._replace(text=f"I{shown[0].text[1:]}")
            whole = [
                join(" ", shown),
                ". So one end or the other holds: "
                if isinstance(deduction.links[-1], Followed)
                else ". So ",
                words.removal(step.removed),
                ".",
            ]
        return [
            Hint(where, [*map(model.target, area)]),
            Hint(rule, [*map(model.target, area)]),
            Hint(whole, [*map(model.target, cells)], move),
        ]

    def _choice(self, state: Game) -> Sequence[Hint]:
        position = state.ledger.position
        cell = min(
            (c for c, m in enumerate(position.marks) if m),
            key=lambda c: position.marks[c].bit_count(),
        )
        choice = Candidate(cell, self.referee.witness(position)[cell])
        marks = [self.model.target(cell)]
        return [
            Hint(
                fill(
                    "No technique applies, so a choice is needed. Look at {}.",
                    self.words.cell(cell),
                ),
                marks,
            ),
            Hint(
                fill("There is a solution in which {}.", self.words.fact(choice)),
                marks,
                self.words.brief(choice),
            ),
        ]

    def scene(self, state: Game, room: Size, cursor: Target) -> Layout:
        model, position = self.model, state.ledger.position
        marks: Sequence[int] = state.notes if state.own else position.marks
        cell = model.pointed(cursor)
        digit = 0 if cell is None else position.grid[cell]
        # The digit under the cursor is picked out everywhere, for scanning.
        cells = {c: "done" for c, written in enumerate(position.grid) if digit and written == digit}
        lit = {
            Candidate(c, digit): "bold good underline"
            for c, m in enumerate(marks)
            if m >> digit & 1
        }
        if not model.solutions:
            cells = {given.cell: "clash" for given in model.clash}
        sheet = board.ShownSudoku(
            model.givens, position.grid, marks, cells, lit, steady=model.start.marks
        )
        tool = "PENCIL" if state.pencil else "PEN"
        note = f"{tool} · {'your own' if state.own else 'automatic'} marks"
        others = [
            Pane("Still to place", lambda size: self._remaining(state, size)),
            Pane("Keys", _help),
        ]
        return panes.arrange(sheet, room, note, others, cell)

    def _remaining(self, state: Game, size: Size) -> list[Line]:
        shape, grid = self.model.shape, state.ledger.position.grid
        left = {digit: shape.size - grid.count(digit) for digit in shape.digits}
        items = [
            [Span(str(digit), "bold"), Span(f" ×{count}", "dim")]
            if count
            else [Span(f"{digit} ✓ ", "good")]
            for digit, count in left.items()
        ]
        return flow(items, size.width, "    " if shape.size <= 9 else "  ")

    def counters(self, state: Game) -> Sequence[str]:
        return [f"{state.ledger.position.grid.count(0)} empty"]

    def questions(self, state: Game, target: Target) -> Sequence[Question]:
        return why.SudokuReasons(self.model, state.ledger).questions(target)

    def ask(self, state: Game, fact: str) -> Answer | None:
        return why.ask(self.model, state.ledger, fact)


class Spotting(Playing):
    """Try: find the harder steps, while the singles fill themselves in."""

    name = "techniques"
    title = "find the hard steps"

    def start(self) -> Game:
        return self._hurried(replace(super().start(), pencil=True))

    def take_over(self, watched: Any) -> Game | None:
        game = super().take_over(watched)
        return game and self._hurried(replace(game, pencil=True))

    def task(self, state: Game) -> Text:
        if not self.model.solutions:
            return super().task(state)
        return "Singles fill themselves in. Find a mark that can go, and type its digit."

    def judge(self, state: Game, move: SudokuMove) -> Finding[Game]:
        finding = super().judge(state, move)
        return replace(finding, state=finding.state and self._hurried(finding.state))

    def _hurried(self, game: Game) -> Game:
        ledger = game.ledger.copy()
        while self.model.solutions and (single := easiest(ledger.position, LADDER[:2])):
            ledger.enter(single)
        return replace(game, ledger=ledger)


def _help(size: Size) -> list[Line]:
    rows = (
        ("arrows", "move the cursor"),
        ("p", "pen writes digits, pencil changes marks"),
        ("m", "automatic marks, or your own"),
        ("0", "erase the cell"),
        ("h", "hint: where, which technique, the move"),
        ("/", "type A1=4, A1!=4 or a whole row"),
    )
    return [
        part
        for key, text in rows
        for part in wrap(line(Span(key.ljust(7), "key"), text), size.width, 7)
    ]
