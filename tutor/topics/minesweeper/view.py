"""Watching the Minesweeper agent."""

from __future__ import annotations

from collections.abc import Sequence

from engine.events import Event, Run, Steps
from engine.wumpus import sweeper
from engine.wumpus.grid import Square
from engine.wumpus.mines import Minefield, Numbers, Proved, needs, verdicts
from tutor.draw.layout import Layout, Pane, Tabs, beside
from tutor.draw.text import Size, Target, Text, counted
from tutor.families.grid.reasons import named, percent
from tutor.study.reasons import Answer, Question
from tutor.study.view import View
from tutor.topics.minesweeper.board import Board, constraints_pane
from tutor.topics.minesweeper.why import CONTRADICTION, argument, inquiry

CODE = {
    "tell": "TELL each number as k-of-n",
    "rule": "take the first rule that applies:",
    "satisfied": "  a number has all its mines",
    "full": "  a number needs all its squares",
    "pair": "  two numbers overlap",
    "several": "  ASK the whole knowledge base",
    "total": "  count the mines that are left",
    "guess": "  guess the least likely mine",
    "open": "open the safe squares; repeat",
    "end": "stop when cleared or stuck",
}


def sweeping(field: Minefield, algorithm: str, run: Run) -> Steps[sweeper.Sweep]:
    """The steps of the agent that the algorithm's name stands for."""
    return sweeper.sweep(field, run, complete=algorithm != "single", guesses=algorithm == "gambler")


def ending(field: Minefield, outcome: str, proved: Proved, algorithm: str) -> str:
    found = sum(proved.values())
    if outcome == "contradiction":
        return f"{CONTRADICTION.capitalize()}."
    if outcome == "exploded":
        return "That was a mine. Logic had run out, so it was a gamble lost and not a faulty proof."
    more = "No one number settles more." if algorithm == "single" else "Nothing more follows."
    if field.mines is None:
        tally = (
            f"Proved: {counted(len(proved) - found, 'safe square')} and {counted(found, 'mine')}."
        )
        return f"{tally} {'Every square is decided.' if outcome == 'cleared' else more}"
    if outcome == "cleared":
        return "Every safe square is open: the field is cleared."
    if algorithm == "single":
        return f"{more} The logic algorithm may get further."
    return f"{more} Only a guess could go on."


def tally(field: Minefield, numbers: Numbers, proved: Proved) -> list[str]:
    of = "" if field.total is None else f" of {field.total}"
    return [f"{len(numbers)} open", f"{sum(proved.values())}{of} mines found"]


class SweepState:
    """The numbers that the agent has opened, and the squares that it has proved."""

    def __init__(self, field: Minefield) -> None:
        self.numbers = dict(field.shown)
        self.proved: dict[Square, bool] = {}


class SweepView(View[SweepState]):
    """Watch an agent clear a minefield."""

    def __init__(self, field: Minefield, algorithm: str) -> None:
        self.field, self.algorithm, self.revealed = field, algorithm, False
        unused = ["pair", "several", "total"] if algorithm == "single" else []
        if algorithm != "gambler":
            unused.append("guess")
        self.pseudocode = {label: text for label, text in CODE.items() if label not in unused}
        self.keys = [("v", "true mines")] if field.mines else []

    def press(self, key: str) -> bool:
        self.revealed ^= key == "v"
        return key == "v"

    def steps(self, run: Run) -> Steps[object]:
        return sweeping(self.field, self.algorithm, run)

    def start(self) -> SweepState:
        return SweepState(self.field)

    def apply(self, state: SweepState, event: Event) -> None:
        if isinstance(event, sweeper.Deduced):
            state.proved |= verdicts(event.deduction)
        elif isinstance(event, sweeper.Opened):
            for square, number in event.numbers:
                state.numbers[square] = number
                state.proved.pop(square, None)

    def tell(self, state: SweepState, event: Event | None) -> Text:
        match event:
            case sweeper.ConstraintTold((square, mines, among)):
                names = ", ".join(f"M{near.key}" for near in among)
                return f"TELL what {square} shows: exactly {mines} of {names} must be true."
            case sweeper.Deduced(deduction):
                return argument(deduction, state.numbers)
            case sweeper.Guessed(square, chance):
                return (
                    f"No square can be proved safe. {square} is as good a guess as "
                    f"any: a mine in {percent(chance)} of the layouts that fit."
                )
            case sweeper.Opened(squares, numbers):
                if len(numbers) > len(squares):
                    return (
                        f"Open {named(squares)}. A zero has no mine round it, so "
                        f"{counted(len(numbers), 'square')} open in all."
                    )
                shown = ", ".join(f"{square} shows {number}" for square, number in numbers[:6])
                which = "the square" if len(squares) == 1 else "the safe squares"
                return f"Open {which}: {shown}{', and so on' if len(numbers) > 6 else ''}."
            case sweeper.Swept(outcome):
                return ending(self.field, outcome, state.proved, self.algorithm)
        return (
            "Each number is a sentence: exactly that many of the covered squares round it are "
            "mines. The agent looks for squares that these sentences prove safe, or prove to be "
            "mines."
        )

    def code_line(self, state: SweepState, event: Event) -> str:
        if isinstance(event, sweeper.Deduced):
            return event.deduction.rule
        lines = {sweeper.ConstraintTold: "tell", sweeper.Guessed: "guess", sweeper.Opened: "open"}
        return lines.get(type(event), "end")

    def scene(
        self, state: SweepState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        changed: Sequence[Square] = ()
        used: Sequence[Square] = ()
        open_ = needs(self.field.grid, state.numbers, state.proved)
        match event:
            case sweeper.ConstraintTold(need):
                changed, used = need.among, [need.square]
            case sweeper.Deduced(deduction):
                changed, used = (
                    [*deduction.safe, *deduction.mines],
                    [n.square for n in deduction.needs],
                )
                open_ = [*deduction.needs, *(need for need in open_ if need.square not in used)]
            case sweeper.Guessed(square) | sweeper.Swept(_, Square() as square):
                changed = [square]
            case sweeper.Opened(_, numbers):
                changed = [square for square, _ in numbers]
        over = isinstance(event, sweeper.Swept)
        lights = dict.fromkeys(changed, "clash" if over else "focus") | dict.fromkeys(used, "cause")
        shown = self.revealed or (isinstance(event, sweeper.Swept) and event.outcome != "stuck")
        mines = self.field.mines or () if shown else ()
        board = Board(self.field.grid, state.numbers, state.proved, mines, lights)
        return beside(board.pane(room), Tabs([constraints_pane(open_, used), *shared]))

    def counters(self, state: SweepState) -> Sequence[str]:
        return tally(self.field, state.numbers, state.proved)

    def questions(
        self, state: SweepState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return inquiry(self.field, dict(state.numbers)).questions(target)

    def ask(self, state: SweepState, fact: str) -> Answer:
        return inquiry(self.field, dict(state.numbers)).ask(fact)
