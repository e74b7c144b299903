"""`show` lines of indexed models, whose entries are computed: `show tour(Next, x, y)`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from engine.csp.expressions import Variable
from engine.csp.problem import Domains
from puzzles.csp.templates import LetTable
from puzzles.text.source import InputError

MAX_SIDE = 40
# kind: the shapes that its arguments may have, and an example. In a shape, v is a variable that
# holds numbers, n a number, l any label, [x] a list of x and (…) a row, whose ? may be left out.
SHAPES: dict[str, tuple[list[Any], str]] = {
    "gantt": ([[("v", "n", "l?")]], "show gantt((Start[i], length[i], machine[i]) for i in 1..n)"),
    "tour": ([["v"], ["n"], ["n"], ["l?"]], "show tour(Next, x, y, names)"),
    "knights": ([[["v"]]], "show knights(K)"),
    "plan": (
        ["n", "n", [("v", "v", "n", "n", "l?")]],
        "show plan(9, 6, (X[i], Y[i], wide[i], deep[i], name[i]) for i in 1..n)",
    ),
    "timetable": (
        [["l"], ["l"], [("v", "l", "x?", "x?")]],
        "show timetable(days, times, (Slot[c], name[c], Room[c], Teacher[c]) for c in 1..n)",
    ),
}


def checked(kind: str, arguments: Sequence[Any], domains: Domains) -> list[Any]:
    """The arguments as plain lists, once they are seen to have the picture's shape."""
    shape, example = SHAPES[kind]
    plain = [_plain(argument) for argument in arguments]
    if not _fits(plain, tuple(shape), domains):
        raise InputError(f"this does not describe a {kind} picture", f"Write it like: {example}.")
    if fault := _mismatch(kind, plain, domains):
        raise InputError(fault, f"Write it like: {example}.")
    return plain


def _plain(value: Any) -> Any:
    return [_plain(item) for item in value.items[:10_000]] if isinstance(value, LetTable) else value


def _fits(value: Any, shape: Any, domains: Domains) -> bool:
    if isinstance(shape, str):
        numeric = isinstance(value, Variable) and isinstance(domains[value.name][0], int)
        kinds = {"n": int, "l": int | str, "x": int | str | Variable}
        return numeric if shape == "v" else isinstance(value, kinds[shape[0]])
    if not isinstance(value, list) or not value:
        return False
    if isinstance(shape, list):
        return all(_fits(item, shape[0], domains) for item in value)
    needed = sum("?" not in str(part) or "(" in str(part) for part in shape)
    return needed <= len(value) <= len(shape) and all(
        _fits(*pair, domains) for pair in zip(value, shape, strict=False)
    )


def _mismatch(kind: str, arguments: list[Any], domains: Domains) -> str:
    def within(variables: list[Variable], low: int, high: int) -> bool:
        return all(
            low <= int(domains[x.name][0]) <= int(domains[x.name][-1]) <= high for x in variables
        )

    first = arguments[0]
    if kind == "tour" and (len(set(map(len, arguments))) > 1 or not within(first, 1, len(first))):
        return "each place needs a successor from 1 up, an x and a y"
    if kind == "knights" and (
        max(len(first), *map(len, first)) > MAX_SIDE or not all(within(row, 0, 1) for row in first)
    ):
        return f"a board has up to {MAX_SIDE} rows and columns of variables in 0..1"
    if kind == "plan" and not all(
        0 < side <= 1000
        for side in (*arguments[:2], *(n for row in arguments[2] for n in row[2:4]))
    ):
        return "each side must be from 1 to 1000"
    if kind == "gantt" and any(row[1] < 0 for row in first):
        return "a length is below 0"
    slots = len(first) * len(arguments[1]) if kind == "timetable" else 0
    if slots and (slots > 500 or not within([row[0] for row in arguments[2]], 1, slots)):
        return f"each class must hold a slot from 1 to {slots}, and the limit is 500"
    return ""
