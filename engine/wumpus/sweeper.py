"""The Minesweeper agent. It always takes the deduction with the smallest reason first."""

from __future__ import annotations

from typing import NamedTuple

from engine.events import Conclusion, Decision, Detail, Event, Run, Steps
from engine.limits import check_limits
from engine.wumpus import mines
from engine.wumpus.grid import Grid, Square
from engine.wumpus.knowledge import Knowledge, at, signed
from engine.wumpus.mines import MineDeduction, Minefield, Need, Numbers, Proved, verdicts


class ConstraintTold(Event):
    """A number is told to the knowledge base, as a count of the mines round it."""

    detail = Detail.FINE
    need: Need


class Deduced(Decision):
    """Some squares are proved safe or mined."""

    deduction: MineDeduction


class Guessed(Decision):
    """Nothing can be proved, so the agent risks a square."""

    square: Square
    chance: float  # of a mine


class Opened(Event):
    """Squares are uncovered, and show their numbers."""

    squares: tuple[Square, ...]
    numbers: tuple[tuple[Square, int], ...]  # those and, round zeros, more


class Swept(Conclusion):
    """The agent stops."""

    outcome: str  # cleared, stuck, exploded or contradiction
    square: Square | None = None  # the mine that went off


class Sweep(NamedTuple):
    """How the agent's game ended, with what it had opened and proved."""

    outcome: str
    numbers: dict[Square, int]
    proved: dict[Square, bool]


def deduce(
    grid: Grid, numbers: Numbers, proved: Proved, total: int | None, *, complete: bool = True
) -> MineDeduction | None:
    """With `complete`, None means that nothing more follows from the numbers and the total."""
    open_ = mines.needs(grid, numbers, proved)
    found = next(mines.by_one_number(open_), None)
    if found or not complete:
        return found
    if found := next(mines.by_two_numbers(open_), None) or _by_entailment(open_):
        return found
    if total is None:
        return None
    chances, unfound = (
        mines.odds(grid, numbers, proved, total).chances,
        total - sum(proved.values()),
    )
    safe, mined = (tuple(s for s in chances if chances[s] == value) for value in (0, 1))
    return MineDeduction("total", safe, mined, tuple(open_), unfound) if safe or mined else None


def _by_entailment(open_: list[Need]) -> MineDeduction | None:
    by_fact = {mines.need_fact(need): need for need in open_}
    knowledge = Knowledge(by_fact)
    edge = {at("M", square): square for need in open_ for square in need.among}
    found = []
    for symbol, mined in list(knowledge.decide(edge).items())[:6]:
        used = knowledge.reason(signed(symbol, mined), edge[symbol]) or []
        squares, reason = (edge[symbol],), tuple(by_fact[fact] for fact in used)
        safe, deadly = ((), squares) if mined else (squares, ())
        found.append(MineDeduction("several", safe, deadly, reason))
    return min(found, key=lambda deduction: len(deduction.needs), default=None)


def best_guess(grid: Grid, numbers: Numbers, proved: Proved, total: int | None) -> Guessed:
    """The least likely mine; among equals the one with fewest neighbours, as it may be a zero."""
    chances = mines.odds(grid, numbers, proved, total).chances
    square = min(chances, key=lambda s: (chances[s], len(grid.around(s)), s))
    return Guessed(square, float(chances[square]))


def derivations(
    grid: Grid, numbers: Numbers, total: int | None, known: Proved
) -> dict[Square, MineDeduction]:
    """Every further square that the numbers decide, each resting only on those before it."""
    proved = dict(known)
    found: dict[Square, MineDeduction] = {}
    while True:
        check_limits()
        open_ = mines.needs(grid, numbers, proved)
        batch = list(mines.by_one_number(open_)) or list(mines.by_two_numbers(open_))
        if not batch and (harder := deduce(grid, numbers, proved, total)):
            batch = [harder]
        if not batch:
            return found
        for deduction in batch:
            for square, mined in verdicts(deduction).items():
                proved[square] = mined
                found.setdefault(square, deduction)


def sweep(field: Minefield, run: Run, *, complete: bool, guesses: bool) -> Steps[Sweep]:
    """Only `uncover` and the explosion look at the mines."""
    grid, numbers = field.grid, dict(field.shown)
    proved: dict[Square, bool] = {}
    outcome = "" if mines.odds(grid, numbers, proved, field.total).layouts else "contradiction"
    fresh, blast = dict(numbers), None
    while not outcome and not field.is_cleared(numbers):
        check_limits()
        if run.watching and fresh:
            yield from (
                ConstraintTold(n) for n in mines.needs(grid, numbers, {}) if n.square in fresh
            )
        fresh = {}
        if found := deduce(grid, numbers, proved, field.total, complete=complete):
            run.stats["deductions"] += 1
            proved |= verdicts(found)
            chosen = found.safe
            if run.watching:
                yield Deduced(found)
        elif guesses and field.mines is not None:
            guess = best_guess(grid, numbers, proved, field.total)
            run.stats["guesses"] += 1
            chosen = (guess.square,)
            if run.watching:
                yield guess
            if guess.square in field.mines:
                outcome, blast = "exploded", guess.square
        else:
            outcome = "stuck"
        if not outcome and chosen and field.mines is not None:
            numbers |= (fresh := field.uncover(chosen, numbers))
            proved = {square: mined for square, mined in proved.items() if square not in fresh}
            run.stats["opened"] += len(fresh)
            if run.watching:
                yield Opened(chosen, tuple(fresh.items()))
    if not outcome or (outcome == "stuck" and len(numbers) + len(proved) == len(grid.squares)):
        outcome = "cleared"
    if run.watching:
        yield Swept(outcome, blast)
    return Sweep(outcome, numbers, proved)
