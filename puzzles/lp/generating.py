"""Random programs whose numbers stay small enough to work by hand."""

from __future__ import annotations

from random import Random
from textwrap import wrap
from typing import NamedTuple

from engine.events import Run, finish
from engine.limits import check_limits
from engine.lp.branching import branch_and_bound
from engine.lp.program import Program
from engine.lp.simplex import simplex
from puzzles.lp.reader import read_program
from puzzles.text.source import Source

TRIES = 400
PRODUCTS = ("chairs", "tables", "stools", "desks", "shelves", "beds")
RESOURCES = {"wood": "boards of wood", "labour": "hours of labour", "paint": "tins of paint"}
FOODS = ("oats", "beans", "rice", "milk", "nuts", "fish")
NUTRIENTS = ("protein", "fibre", "iron")


class Order(NamedTuple):
    """What is wanted."""

    difficulty: str
    size: int | None
    integer: bool
    story: bool


def random_program(order: Order, random: Random) -> str:
    """The first that suits, or the nearest to it."""
    size = order.size or (3 if order.difficulty == "hard" and not order.integer else 2)
    tell = {"easy": _mix, "medium": _diet, "hard": _transport}[order.difficulty]
    tried = []
    for _ in range(TRIES):
        check_limits()
        text = (
            (_mix if order.integer else tell)(size, random)
            if order.story
            else _bare(order, size, random)
        )
        if order.integer:
            text += f"integer {', '.join(read_program(Source(text)).variables)}\n"
            text = text.replace("Fractions are allowed.", "Only whole ones count.")
        if not (faults := _faults(read_program(Source(text)), order)):
            return text
        tried.append((faults, text))
    return min(tried)[1]


def _faults(program: Program, order: Order) -> int:
    run = Run()
    outcome = finish(simplex(program, "largest", run))
    if outcome.status != "solved" or outcome.point is None:
        return 100
    ugliest = max(value.denominator for value in outcome.point.values())
    if not order.integer:
        single = sum(map(bool, outcome.point.values())) < 2
        degenerate = len(program.tight(outcome.point)) > len(program.variables)
        return (
            single
            + (degenerate and not order.story)
            + (ugliest > (3 if order.difficulty == "hard" else 1))
        )
    most = {"easy": 5, "medium": 7, "hard": 13}[order.difficulty]
    found = finish(branch_and_bound(program, run, 2 * most))
    return (
        (0 if found.status == "solved" else 10)
        + (not most // 2 < run.stats["nodes"] <= most)
        + (ugliest > 5)
    )


def _sum(factors: list[int], names: tuple[str, ...]) -> str:
    space = " " if len(names[0]) > 2 else ""
    return " + ".join(
        x if n == 1 else f"{n}{space}{x}" for n, x in zip(factors, names, strict=True) if n
    )


def _rows(count: int, size: int, random: Random, least: int = 1) -> list[tuple[list[int], int]]:
    """Most of them pass through one whole point."""
    point = [random.randint(1, 6) for _ in range(size)]
    rows: list[tuple[list[int], int]] = []
    while len(rows) < count:
        factors = [random.randint(least, 4) for _ in range(size)]
        if any(factors) and all(factors != other for other, _ in rows):
            spare = random.choice((0, 0, 0, 1, 2, 3, 5))
            rows.append((factors, sum(a * b for a, b in zip(factors, point, strict=True)) + spare))
    return rows


def _bare(order: Order, size: int, random: Random) -> str:
    names = ("x", "y") if size == 2 else tuple(f"x{n}" for n in range(1, size + 1))
    count = max(size, 2 if order.difficulty == "easy" or order.integer else 3)
    rows = [f"  {_sum(row, names)} <= {bound}" for row, bound in _rows(count, size, random, 0)]
    if order.difficulty == "hard" and not order.integer:
        rows.append(f"  {' + '.join(names[:2])} >= {random.randint(1, 3)}")
    goal = _sum([random.randint(1, 7) for _ in names], names)
    return "\n".join([f"maximize {goal}", "subject to", *rows, ""])


def _told(story: str, goal: str, rows: list[str]) -> str:
    lines = [*(f"# {row}" for row in wrap(story, 76)), goal, "subject to"]
    return "\n".join([*lines, *(f"  {row}" for row in rows), ""])


def _each(amounts: list[int], names: tuple[str, ...]) -> str:
    parts = [f"{n} for {x}" for n, x in zip(amounts, names, strict=True)]
    return f"{', '.join(parts[:-1])} and {parts[-1]}"


def _mix(size: int, random: Random) -> str:
    names, used = tuple(random.sample(PRODUCTS, size)), random.sample(list(RESOURCES), 2)
    gains, rows = [random.randint(2, 9) for _ in names], _rows(2, size, random)
    story = f"A workshop wants the most profit. The profit on each piece is {_each(gains, names)}. "
    for name, (row, bound) in zip(used, rows, strict=True):
        story += (
            f"It has {bound} {RESOURCES[name]}, of which each piece needs {_each(row, names)}. "
        )
    written = [
        f"{name}: {_sum(row, names)} <= {n}" for name, (row, n) in zip(used, rows, strict=True)
    ]
    return _told(
        story + "Fractions are allowed.", f"maximize profit = {_sum(gains, names)}", written
    )


def _diet(size: int, random: Random) -> str:
    names = tuple(random.sample(FOODS, size))
    costs, rows = [random.randint(2, 9) for _ in names], _rows(3, size, random)
    story = f"A canteen wants the cheapest meal. A portion costs {_each(costs, names)}. "
    for name, (row, bound) in zip(NUTRIENTS, rows, strict=True):
        story += (
            f"The meal needs at least {bound} units of {name}; a portion gives "
            f"{_each(row, names)}. "
        )
    written = [
        f"{name}: {_sum(row, names)} >= {n}" for name, (row, n) in zip(NUTRIENTS, rows, strict=True)
    ]
    return _told(story + "Fractions are allowed.", f"minimize cost = {_sum(costs, names)}", written)


def _transport(size: int, random: Random) -> str:
    needs = [random.randint(2, 8) * 5 for _ in range(size)]
    stocks = {depot: sum(needs) // 10 * 5 + random.randint(1, 3) * 5 for depot in "AB"}
    routes = {depot: tuple(f"{depot}{n}" for n in range(1, size + 1)) for depot in stocks}
    names, shops = (*routes["A"], *routes["B"]), tuple(f"shop {n}" for n in range(1, size + 1))
    costs = [random.randint(1, 9) for _ in names]
    story = (
        f"Depot A holds {stocks['A']} tonnes and depot B holds {stocks['B']}. Deliveries must be "
        f"exactly {_each(needs, shops)}. A1 is the tonnes sent from A to shop 1, and so on. A "
        f"tonne costs {_each(costs, names)}. Find the cheapest plan."
    )
    rows = [f"depot_{d}: {' + '.join(routes[d])} <= {stock}" for d, stock in stocks.items()]
    rows += [f"shop_{n}: A{n} + B{n} = {need}" for n, need in enumerate(needs, 1)]
    return _told(story, f"minimize cost = {_sum(costs, names)}", rows)
