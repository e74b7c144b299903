"""Checks traces in the cave and on the minefield by plain set reasoning and search, with no SAT."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import combinations

from engine.checker import require
from engine.events import Event
from engine.wumpus import events, satplan, sweeper
from engine.wumpus.mines import Minefield
from engine.wumpus.world import Cave

Cell = tuple[int, int]
Body = tuple[Cell, Cell, bool, bool, bool]  # place, direction, arrow, gold, wumpus alive


def _cells(width: int, height: int) -> set[Cell]:
    return {(x, y) for x in range(1, width + 1) for y in range(1, height + 1)}


def _beside(cell: Cell) -> set[Cell]:
    x, y = cell
    return {(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)}


def _ray(cave: Cave, body: Body) -> set[Cell]:
    (x, y), (dx, dy) = body[:2]
    return {(x + n * dx, y + n * dy) for n in range(1, cave.floor.width + cave.floor.height)}


def _move(cave: Cave, body: Body, action: str) -> Body:
    (x, y), (dx, dy), arrow, gold, alive = body
    if action == "Forward" and 0 < x + dx <= cave.floor.width and 0 < y + dy <= cave.floor.height:
        x, y = x + dx, y + dy
    elif action.startswith("Turn"):
        dx, dy = (-dy, dx) if action == "TurnLeft" else (dy, -dx)
    elif action == "Shoot" and arrow:
        arrow, alive = False, alive and cave.wumpus not in _ray(cave, body)
    return (x, y), (dx, dy), arrow, gold or (action == "Grab" and (x, y) in cave.gold), alive


def _dies(cave: Cave, body: Body) -> bool:
    return body[0] in cave.pits or (body[4] and body[0] == cave.wumpus)


def _born(cave: Cave) -> Body:
    return cave.floor.start, (1, 0), True, False, cave.wumpus is not None


class Evidence:
    """Where the percepts so far still allow a pit or the wumpus.

    Pits only ever add breezes and the wumpus is single, so these sets decide every literal.
    """

    def __init__(self, cave: Cave) -> None:
        self.may_be_pit = _cells(cave.floor.width, cave.floor.height)
        self.may_be_wumpus = set(self.may_be_pit) if cave.wumpus else set()
        self.breezes: set[Cell] = set()

    def stand(self, body: Body, breeze: bool, stench: bool) -> None:
        here = body[0]
        self.may_be_pit -= {here} if breeze else {here, *_beside(here)}
        self.breezes |= {here} if breeze else set()
        self.locate({here, *_beside(here)}, stench)
        self.may_be_wumpus -= {here} if body[4] else set()

    def locate(self, cells: set[Cell], inside: bool) -> None:
        self.may_be_wumpus = self.may_be_wumpus & cells if inside else self.may_be_wumpus - cells

    def pit(self, cell: Cell) -> bool | None:
        if cell not in self.may_be_pit:
            return False
        return any(_beside(b) & self.may_be_pit == {cell} for b in self.breezes) or None

    def wumpus(self, cell: Cell) -> bool | None:
        return cell in self.may_be_wumpus and (len(self.may_be_wumpus) == 1 or None)

    def safe(self, cell: Cell, alive: bool) -> bool:
        return self.pit(cell) is False and not (alive and cell in self.may_be_wumpus)


def check_episode(cave: Cave, trace: Sequence[Event], *, complete: bool) -> None:
    """Every belief must be true and entailed. If `complete`, nothing entailed may be missed."""
    body = before = _born(cave)
    known, score, action, over = Evidence(cave), 0, "", ""

    def believe(event: Event, cell: Cell, pit: bool | None, wumpus: bool | None) -> None:
        for claim, follows, true in (
            (pit, known.pit(cell), cell in cave.pits),
            (wumpus, known.wumpus(cell), cell == cave.wumpus),
        ):
            require(claim in (None, true), "the belief is false", event)
            require(claim in (None, follows), "the belief does not follow", event)
            require(claim == follows or not complete, "something that follows is missed", event)

    for event in trace:
        here, _, arrow, gold, alive = body
        require(not over or event.final, "a step after the end", event)
        match event:
            case events.Perceived(_, percept):
                stench, breeze = (
                    cave.wumpus in {here, *_beside(here)},
                    bool(_beside(here) & cave.pits),
                )
                bump, scream = action == "Forward" and body == before, before[4] and not alive
                real = stench, breeze, here in cave.gold and not gold, bump, scream
                require(tuple(percept) == real, "the cave gives another percept", event)
                known.stand(body, breeze, stench)
                if before[2] and not arrow:
                    known.locate(_ray(cave, body), scream)
            case events.Located(_, (square, facing, *flags)):
                require((square, facing.value, *flags) == body, "the fluents are wrong", event)
            case events.Asked(square, pit, wumpus):
                believe(event, square, pit, wumpus)
            case events.Inferred(answers):
                for answer in answers:
                    believe(event, answer.square, answer.pit, answer.wumpus)
            case events.Latched(kind, squares):
                holds, letter = not kind.startswith("¬"), kind[-1]
                for square in squares:
                    if letter in "PW":
                        believe(event, square, *((holds, None) if letter == "P" else (None, holds)))
                    else:
                        felt = breeze if letter == "B" else stench
                        require(square == here and holds == felt, "that was not perceived", event)
            case events.Planned(goal, _, route):
                sure = route[:-1] if goal == "risk" else route
                require(all(known.safe(s, alive) for s in sure), "the route is not safe", event)
            case events.Acted(_, done):
                action, before, body = done, body, _move(cave, body, done)
                score -= 11 if arrow and not body[2] else 1
                score -= 1000 if _dies(cave, body) else 0
                if _dies(cave, body):
                    over = "fell" if body[0] in cave.pits else "eaten"
                elif done == "Climb" and here == cave.floor.start:
                    over, score = ("won", score + 1000) if gold else ("left", score)
            case events.Ended(outcome, total):
                require((outcome, total) == (over, score), "the ending is wrong", event)
    require(over and trace[-1].final, "the episode does not end")


def shortest_plan(cave: Cave) -> int | None:
    """By breadth-first search."""
    lengths = {_born(cave): 0}
    queue = list(lengths)
    for body in queue:
        if body[3] and body[0] == cave.floor.start:
            return lengths[body] + 1
        for action in ("Forward", "TurnLeft", "TurnRight", "Grab", "Shoot"):
            if (after := _move(cave, body, action)) not in lengths and not _dies(cave, after):
                lengths[after] = lengths[body] + 1
                queue.append(after)
    return None


def check_plan(cave: Cave, trace: Sequence[Event]) -> None:
    """For a run with every axiom on."""
    least = shortest_plan(cave)
    for event in trace:
        match event:
            case satplan.Refuted(horizon):
                require(least is None or horizon < least, "this horizon has a plan", event)
            case satplan.NoPlan():
                require(least is None, "there is a plan", event)
            case satplan.ModelFound(moments):
                body = _born(cave)
                for squares, _, actions in moments:
                    require(squares == (body[0],) and len(actions) == 1, "an absurd step", event)
                    require(not _dies(cave, body := _move(cave, body, actions[0])), "a fatal step")
                out = body[0] == cave.floor.start and moments[-1].actions == ("Climb",)
                require(out and body[3], "the plan does not bring the gold out", event)
                require(len(moments) == least, "the plan is not a shortest one", event)


def _layouts(rules: Iterable[tuple[set[Cell], int]], mines: set[Cell], empty: set[Cell]) -> bool:
    """Whether the rules, each some cells and how many are mines, can all be met."""
    ordered = sorted(rules, key=lambda rule: (len(rule[0]) > 8, min(rule[0], default=(0, 0))))
    stack = [(0, mines, empty)]
    while stack:
        done, mines, empty = stack.pop()
        if done == len(ordered):
            return True
        cells, count = ordered[done]
        free, missing = sorted(cells - mines - empty), count - len(cells & mines)
        if 0 <= missing <= len(free):
            if done + 1 == len(ordered):
                return True
            stack += [
                (done + 1, mines | set(chosen), empty | set(free) - set(chosen))
                for chosen in combinations(free, missing)
            ]
    return False


def check_sweep(field: Minefield, trace: Sequence[Event]) -> None:
    """Each deduction must follow from the numbers that it cites and those before it."""
    board = _cells(field.grid.width, field.grid.height)
    numbers: dict[Cell, int] = {square: number for square, number in field.shown}  # noqa: C416
    mines: set[Cell] = set()
    empty, guess = set(numbers), None

    def ring(cell: Cell) -> set[Cell]:
        return {(cell[0] + dx, cell[1] + dy) for dx in (-1, 0, 1) for dy in (-1, 0, 1)} & board

    for event in trace:
        match event:
            case sweeper.Deduced((rule, safe, mined, needs, _)):
                rules = [(ring(need.square), numbers[need.square]) for need in needs]
                if rule == "total":
                    rules.append((board, field.total or 0))
                for cell in safe:
                    require(not _layouts(rules, mines | {cell}, empty), "it may be a mine", event)
                for cell in mined:
                    require(not _layouts(rules, mines, empty | {cell}), "it may be safe", event)
                mines.update(mined)
                empty.update(safe)
            case sweeper.Guessed(square):
                guess = square
            case sweeper.Opened(squares, shown):
                require(all(s in empty or s == guess for s in squares), "an unproved square", event)
                for cell, number in shown:
                    real = field.mines or frozenset()
                    require(cell not in real and len(ring(cell) & real) == number, "a wrong number")
                    numbers[cell] = number
                    empty.add(cell)
            case sweeper.Swept("cleared"):
                require(empty | (field.mines or mines) == board, "squares are left", event)
