"""Numbers, constraints and answers as they are written."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction

from engine.lp.program import ZERO, Point, Program, Row, Status, Terms
from tutor.draw.text import Line, Span, Text, fill, line, listing, plain

SIGNS = {"<=": "≤", ">=": "≥", "=": "="}
LONG = 10**5  # a denominator from here up is not worth reading
MOST_TERMS = 12


def decimal(value: Fraction, digits: int = 7) -> str:
    rounded = Decimal(f"{Decimal(value.numerator) / value.denominator:.{digits}g}").normalize()
    return f"{rounded:f}" if abs(rounded.adjusted()) < 16 else f"{rounded:e}"


def number(value: Fraction) -> str:
    """As a short decimal if it is one, or else as a fraction."""
    if value.denominator == 1:
        return str(value)
    if 1000 % value.denominator == 0:
        return decimal(value, 30)
    return str(value) if value.denominator < LONG else decimal(value, 9)


def with_decimal(value: Fraction) -> str:
    written = number(value)
    return f"{written} (about {decimal(value, 5)})" if "/" in written else written


def terms(weights: Terms, constant: Fraction = ZERO, most: int = MOST_TERMS) -> str:
    """A weighted sum as text, such as `3x - y + 2`."""
    items = [(name, factor) for name, factor in (*weights.items(), ("", constant)) if factor]
    parts = []
    for name, factor in items[:most]:
        size = "" if name and abs(factor) == 1 else number(abs(factor))
        short = len(name.rstrip("0123456789")) == 1 and name[0] not in "eE" and "/" not in size
        parts += ["-" if factor < 0 else "+", f"{size}{'' if short else ' '}{name}".strip()]
    if not parts:
        return "0"
    text = ("-" if parts[0] == "-" else "") + " ".join(parts[1:])
    return text if len(items) <= most else f"{text} + …"


def inequality(row: Row, most: int = MOST_TERMS) -> str:
    return f"{terms(row.terms, most=most)} {SIGNS[row.sense]} {number(row.bound)}"


def named(program: Program, condition: int) -> Span:
    row = program.conditions[condition]
    return Span(row.label or inequality(row), "bold")


def cited(program: Program, condition: int) -> Line:
    """Its label, and what it says."""
    row = program.conditions[condition]
    return line(named(program, condition), f" ({inequality(row, 6)})" if row.label else "")


def names(program: Program, conditions: Iterable[int]) -> Line:
    return listing((named(program, n) for n in conditions), most=5)


def objective(program: Program) -> str:
    return f"{program.name} = {terms(program.objective, program.constant)}"


def aim(program: Program) -> str:
    return "maximise" if program.maximize else "minimise"


def pair(values: Iterable[Fraction]) -> str:
    return f"({', '.join(map(number, values))})"


def values(point: Point, most: int = 6) -> str:
    shown = {x: v for x, v in point.items() if v or len(point) <= most}
    text = plain(listing((f"{x} = {number(v)}" for x, v in shown.items()), most=most))
    if len(shown) == len(point):
        return text
    return f"{text}, the rest 0" if shown else "every variable 0"


def place(program: Program, point: Point) -> str:
    """A point in words: as a pair in two variables, or else by its values."""
    if len(point) > 2 and not any(point.values()):
        return "the origin"
    return pair(point[x] for x in program.variables) if len(point) == 2 else values(point)


def breach(program: Program, condition: int, point: Point) -> Text:
    """The words for how a point breaks a constraint."""
    row = program.conditions[condition]
    left = sum((factor * point[x] for x, factor in row.terms.items()), ZERO)
    return fill("breaks {}, whose left side is {} there", cited(program, condition), number(left))


def verdict(program: Program, status: Status, point: Point | None) -> Text:
    if status == "solved" and point is not None:
        best = Span(f"{program.name} = {with_decimal(program.value(point))}", "bold")
        return fill("The optimum is {}, at {}.", best, values(point))
    if status == "unbounded":
        way = "grow" if program.maximize else "fall"
        return fill("The program is unbounded: {} can {} without limit.", program.name, way)
    if program.integers:
        return "The program is infeasible: no point with whole values meets every constraint."
    return "The program is infeasible: no point meets every constraint."


def as_json(value: Fraction) -> int | float | str:
    if value.denominator == 1:
        return value.numerator
    return float(value) if abs(value) < 10**300 else str(value)
