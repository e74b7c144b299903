"""Minesweeper with a coach: every move must be provable, unless nothing is."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from engine.limits import Refused
from engine.wumpus.grid import Square
from engine.wumpus.mines import Minefield, Numbers, Proved, needs
from engine.wumpus.sweeper import best_guess, deduce, derivations
from puzzles.text.source import Row, quoted
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, beside
from tutor.draw.text import Size, Target, Text, counted, listing
from tutor.families.grid.reasons import named, percent, typed_square
from tutor.study.exercise import Exercise, Hint
from tutor.study.phrasing import Advice, Sentences
from tutor.study.reasons import Answer, Question
from tutor.topics.minesweeper.board import Board, constraints_pane
from tutor.topics.minesweeper.view import SweepState, tally
from tutor.topics.minesweeper.why import argument, inquiry

CLAIMS = {
    "open": False,
    "safe": False,
    "ok": False,
    "~m": False,
    "¬m": False,
    "flag": True,
    "mine": True,
    "m": True,
}
_LIST = re.compile(r"(?i)(safe|mine)s?:? *((?:[(\[]?\d+, ?\d+\b[)\]]?[ ,;]*)+)\.?")
RULES = {
    "satisfied": "A number that has all its mines makes its other squares safe.",
    "full": "A number with only as many squares left as it needs makes them all mines.",
    "pair": "Compare the two: how many mines can lie in the squares they share?",
    "several": "Suppose that a square is a mine, or is not, and follow it through these numbers.",
    "total": "Count how many mines are left, and how many the numbers need.",
}


@dataclass(frozen=True)
class Play:
    """The student's game so far: what is open, what is flagged and any mine that went off."""

    numbers: Numbers
    proved: Proved
    guesses: int = 0
    blast: Square | None = None
    odds_shown: bool = False


class Mines(Ruling):
    """The rulings on opening or flagging a square."""

    PROVED = right()
    CHORD = right()
    ODDS_SHOWN = note()
    ODDS_HIDDEN = note()
    NOTHING_ROUND = note()
    NEEDS_MORE = note()
    FORCED_GUESS = doubtful()
    OPEN_ALREADY = wrong("inference", "refuted-mark")
    IS_SAFE = wrong("inference", "refuted-mark")
    IS_A_MINE = wrong("inference", "certain-death")
    UNPROVED = wrong("inference", "unproved-mark")
    NEEDLESS = wrong("risk", "needless-risk")


_ODDS = "{square} is a mine in {chance:percent} of the layouts that fit"
_BECAUSE = (
    "?{first:if}It can first be shown that {first:verdicts}.",
    "{deduction,numbers:argument}",
)
SENTENCES: Sentences = {
    Mines.PROVED: _BECAUSE,
    Mines.CHORD: "{square} has all its mines, so the rest round it are safe.",
    Mines.ODDS_SHOWN: "Covered squares beside a number show their percentage chance of a mine.",
    Mines.ODDS_HIDDEN: "The odds are hidden.",
    Mines.NOTHING_ROUND: "{square} is open, and nothing round it is left to open.",
    Mines.NEEDS_MORE: "{square} still needs {missing:#mine} among {lit:squares}.",
    Mines.FORCED_GUESS: (f"A forced guess: {_ODDS}.", "?{better:if}The best was {best:percent}."),
    Mines.OPEN_ALREADY: "{square} is open, so it is no mine.",
    Mines.IS_SAFE: ("The opposite follows.", *_BECAUSE),
    Mines.IS_A_MINE: ("The opposite follows.", *_BECAUSE),
    Mines.UNPROVED: (f"That does not follow: {_ODDS}.", Advice("Press w to see one of each.")),
    Mines.NEEDLESS: f"A needless guess: {_ODDS}, and another square can be proved safe.",
}


class Sweeping(Exercise[Play]):
    """Try: open and flag squares, each of which must be provable unless none is."""

    sentences = SENTENCES
    name, title, example = "sweep", "sweep the field", "open 2,3"

    def __init__(self, field: Minefield) -> None:
        self.field = field
        opens = "open" if field.mines else "safe"
        self.keys = (("←↑↓→", "point"), ("enter", opens), ("f", "flag"), ("i", "odds"))

    def start(self) -> Play:
        return Play(dict(self.field.shown), {})

    def take_over(self, watched: Any) -> Play | None:
        return Play(watched.numbers, watched.proved) if isinstance(watched, SweepState) else None

    def aim(self, state: Play) -> Target:
        return next(
            (need.square for need in needs(self.field.grid, state.numbers, state.proved)), None
        )

    def task(self, state: Play) -> Text:
        if len(state.numbers) > len(self.field.shown) or state.proved:
            return "What else follows?"
        if self.field.mines is None:
            return (
                "Mark every square that the numbers decide: enter if it is safe, f if it is a mine."
            )
        return (
            "Open the squares that you can prove safe, and flag the mines if it helps. Enter on a "
            "number with all its mines flagged opens the rest round it."
        )

    def transcribe(self, rows: Sequence[Row]) -> Iterator[Row]:
        """A line may list several squares, as in `Mines: (5,2), (2,1)`."""
        for row in rows:
            if listed := _LIST.fullmatch(row.text):
                squares = re.findall(r"\d+, ?\d+", listed[2])
                yield from (row._replace(text=f"{listed[1]} {square}") for square in squares)
            else:
                yield row

    def read(self, state: Play, line: WorkLine) -> tuple[Square, bool] | None:
        """A square, and whether it is said to be a mine. None shows or hides the odds."""
        if (move := line.text.lower().strip()) == "odds":
            return None
        if state.blast:
            raise Refused("the game is over", "Remove the moves after the mine.")
        found = re.fullmatch(rf"({'|'.join(CLAIMS)}) *(.*)", move)
        if not (found and (square := typed_square(found[2], self.field.grid))):
            raise Refused(f"{quoted(move)} is not a move", "Write open 2,3 or flag 2,3.")
        return square, CLAIMS[found[1]]

    def judge(self, state: Play, move: tuple[Square, bool] | None) -> Finding[Play]:
        if move is None:
            ruling = Mines.ODDS_HIDDEN if state.odds_shown else Mines.ODDS_SHOWN
            return ruling(replace(state, odds_shown=not state.odds_shown))
        (square, mined), asked = move, inquiry(self.field, state.numbers)
        if square in state.numbers:
            return Mines.OPEN_ALREADY(square=square) if mined else self._chord(state, square)
        if square not in asked.settled:
            return self._unproved(state, square, mined)
        others = {s: value for s, value in state.proved.items() if s != square}
        deduction = derivations(self.field.grid, state.numbers, self.field.total, others)[square]
        used = [need.square for need in deduction.needs]
        reason = {"deduction": deduction, "numbers": state.numbers, "lit": used}
        reason["first"] = {s: asked.settled[s] for s in asked.lemmas(deduction) if s not in others}
        if asked.settled[square] != mined:
            return (Mines.IS_SAFE if mined else Mines.IS_A_MINE)(**reason)
        flagged = replace(state, proved={**state.proved, square: True})
        return Mines.PROVED(flagged if mined else self._open(state, [square]), **reason)

    say_argument, say_percent = staticmethod(argument), staticmethod(percent)

    def say_verdicts(self, verdicts: Proved) -> Text:
        said = (f"{s} is {'a mine' if mined else 'safe'}" for s, mined in verdicts.items())
        return listing(said, most=3)

    def say_squares(self, squares: Sequence[Square]) -> Text:
        return named(squares, most=8)

    def _open(self, state: Play, squares: Sequence[Square]) -> Play:
        if self.field.mines is None:
            return replace(state, proved={**state.proved, **dict.fromkeys(squares, False)})
        numbers = {**state.numbers, **self.field.uncover(squares, state.numbers)}
        return replace(
            state,
            numbers=numbers,
            proved={s: v for s, v in state.proved.items() if s not in numbers},
        )

    def _chord(self, state: Play, square: Square) -> Finding[Play]:
        covered = [near for near in self.field.grid.around(square) if near not in state.numbers]
        rest = [near for near in covered if not state.proved.get(near)]
        missing = state.numbers[square] - (len(covered) - len(rest))
        if not rest:
            return Mines.NOTHING_ROUND(square=square)
        if missing:
            return Mines.NEEDS_MORE(square=square, missing=missing, lit=rest)
        return Mines.CHORD(self._open(state, rest), square=square)

    def _unproved(self, state: Play, square: Square, mined: bool) -> Finding[Play]:
        asked = inquiry(self.field, state.numbers)
        chance, best = asked.odds.chances[square], min(asked.odds.chances.values())
        if mined or self.field.mines is None:
            return Mines.UNPROVED(square=square, chance=chance, lit=[square])
        if not all(asked.settled.values()):
            return Mines.NEEDLESS(square=square, chance=chance, lit=[square])
        state = replace(state, guesses=state.guesses + 1)
        blown = square in self.field.mines
        after = replace(state, blast=square) if blown else self._open(state, [square])
        return Mines.FORCED_GUESS(
            after, square=square, chance=chance, best=best, better=best < chance
        )

    def hints(self, state: Play) -> Sequence[Hint]:
        field = self.field
        waiting = [square for square, mined in state.proved.items() if not mined]
        if waiting and field.mines:
            return [
                Hint("A square has been proved safe.", waiting),
                Hint("Open it.", waiting[:1], f"open {waiting[0].key}"),
            ]
        found = deduce(field.grid, state.numbers, state.proved, field.total)
        if found is None:
            guess = best_guess(field.grid, state.numbers, state.proved, field.total)
            return [
                Hint("Nothing more can be proved, so compare the odds. Press i to see them."),
                Hint(
                    f"No guess is better than {guess.square}, at {percent(guess.chance)}.",
                    [guess.square],
                    f"open {guess.square.key}",
                ),
            ]
        used, square = [need.square for need in found.needs], (*found.safe, *found.mines)[0]
        return [
            Hint(f"Look at {named(used) or 'the count of mines'}.", used),
            Hint(RULES[found.rule], used),
            Hint(
                argument(found, state.numbers),
                [square],
                f"{'open' if found.safe else 'flag'} {square.key}",
            ),
        ]

    def finished(self, state: Play) -> Text | None:
        if state.blast:
            return "It was a mine: a gamble lost, not a faulty proof."
        if self.field.mines is None:
            done = len(state.proved) == len(inquiry(self.field, state.numbers).settled)
            return "That is all that these numbers decide." if done else None
        how = (
            f"with {counted(state.guesses, 'forced guess', 'forced guesses')}"
            if state.guesses
            else "by logic alone"
        )
        return f"The field is cleared, {how}." if self.field.is_cleared(state.numbers) else None

    def scene(self, state: Play, room: Size, cursor: Target) -> Layout:
        open_ = needs(self.field.grid, state.numbers, state.proved)
        board = Board(self.field.grid, state.numbers, state.proved)
        if state.blast or self.field.is_cleared(state.numbers):
            board.mines, board.lights = (
                self.field.mines or (),
                {state.blast: "clash"} if state.blast else {},
            )
        elif state.odds_shown:
            chances = inquiry(self.field, state.numbers).odds.chances
            board.notes = {s: percent(chances[s]) for need in open_ for s in need.among}
        near = [need.square for need in open_ if cursor == need.square or cursor in need.among]
        return beside(board.pane(room), constraints_pane(open_, near))

    def press(self, state: Play, key: str, cursor: Target) -> str | None:
        verb = {"enter": "open", "space": "open", "f": "flag", "m": "flag"}.get(key)
        if verb and isinstance(cursor, Square):
            return f"{verb} {cursor.key}"
        return "odds" if key == "i" else None

    def counters(self, state: Play) -> Sequence[str]:
        return tally(self.field, state.numbers, state.proved)

    def questions(self, state: Play, target: Target) -> Sequence[Question]:
        return inquiry(self.field, state.numbers).questions(target)

    def ask(self, state: Play, fact: str) -> Answer:
        return inquiry(self.field, state.numbers).ask(fact)
