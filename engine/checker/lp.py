"""Checks the certificates of linear programs, and replays their traces."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import floor

from engine.checker import require
from engine.events import Event
from engine.lp import events
from engine.lp.program import Outcome, Point, Program, Row, Weights

TOLERANCE = Fraction(1, 10**5)  # of a row's largest term, for answers in floating point


def _dot(terms: Mapping[str, Fraction], point: Point) -> Fraction:
    return sum((factor * point[name] for name, factor in terms.items()), Fraction())


def _meets(row: Row, point: Point, tolerance: Fraction | int = 0) -> bool:
    over = _dot(row.terms, point) - row.bound
    if tolerance:
        tolerance *= max(
            [Fraction(1), *(abs(factor * point[x]) for x, factor in row.terms.items())]
        )
    return (row.sense == ">=" or over <= tolerance) and (row.sense == "<=" or -over <= tolerance)


def check_point(program: Program, point: Point, tolerance: Fraction | int = 0) -> None:
    for row in program.conditions:
        require(_meets(row, point, tolerance), "the solution breaks a constraint", row.label)
    require(all(point[x].denominator == 1 for x in program.integers), "a value is not whole")


def check_sum(
    rows: Sequence[Row], weights: Weights, claim: Row, tolerance: Fraction | int = 0
) -> None:
    """The weighted rows add up to the claim, or to something stronger."""
    side = 1 if claim.sense == "<=" else -1
    sums = {name: -factor for name, factor in claim.terms.items()}
    scale = max([Fraction(1), *map(abs, claim.terms.values())])
    right = Fraction()
    for number, weight in weights.items():
        row = rows[number]
        facing = {"<=": 1, ">=": -1, "=": 0}[row.sense]
        require(
            side * facing * weight >= -tolerance * scale, "a weight turns its row round", number
        )
        right += weight * row.bound
        for name, factor in row.terms.items():
            sums[name] = sums.get(name, 0) + weight * factor
    require(all(abs(n) <= tolerance * scale for n in sums.values()), "the left sides do not add up")
    margin = tolerance * max(Fraction(1), abs(right))
    require(side * (right - claim.bound) <= margin, "the right sides do not add up")


def check_refutation(rows: Sequence[Row], weights: Weights) -> None:
    """The weighted sum of the rows must say that 0 is at most a negative number."""
    right = sum((weight * rows[n].bound for n, weight in weights.items()), Fraction())
    require(right < 0, "the sum is no contradiction")
    check_sum(rows, weights, Row({}, "<=", right))


def check_outcome(program: Program, outcome: Outcome) -> None:
    """Whatever evidence it carries. With integers, the trace holds the rest of the proof."""
    tolerance = 0 if outcome.exact else TOLERANCE
    if outcome.point is not None:
        check_point(program, outcome.point, tolerance)
    if outcome.status == "unsatisfiable" and outcome.weights is not None:
        check_refutation(program.conditions, outcome.weights)
    elif outcome.status == "solved" and not program.integers:
        require(outcome.point is not None and outcome.weights is not None, "no certificate")
        best = _dot(program.objective, outcome.point or {})
        claim = Row(program.objective, "<=" if program.maximize else ">=", best)
        check_sum(program.conditions, outcome.weights or {}, claim, tolerance)
    elif outcome.status == "unbounded" and outcome.exact:
        require(outcome.point is not None, "the ray starts nowhere")
        for row in program.conditions:
            require(
                _meets(row._replace(bound=Fraction()), outcome.ray), "the ray leaves", row.label
            )
        require(program.sign * _dot(program.objective, outcome.ray) > 0, "the ray gains nothing")


def check_simplex(program: Program, trace: Iterable[Event]) -> None:
    """Rebuilds the tableau by the names of its columns, and redoes every pivot."""
    names = []
    for x in program.variables:
        names += [(f"{x}_p", x, 1), (f"{x}_n", x, -1)] if x in program.free else [(x, x, 1)]
    rows: dict[str, dict[str, Fraction]] = {}  # by basic variable; "" is the right side
    slacks, artificials, entering = [], [], ""
    costs: dict[str, Fraction] = {}
    rewritten = []
    for event in trace:
        match event:
            case events.EquationMade(number, turned, slack, artificial):
                terms, sense, bound, _ = program.rows[number]
                side = -1 if turned else 1
                row = {name: side * sign * terms.get(x, Fraction()) for name, x, sign in names}
                row[slack] = Fraction(side if sense == "<=" else -side)
                row |= {artificial: Fraction(1), "": side * bound}
                require(bool(slack) == (sense != "="), "an inequality needs a slack", event)
                require(row[""] >= 0 and row[artificial or slack] == 1, "no feasible start", event)
                rows[artificial or slack] = row
                slacks += [slack] if slack else []
                artificials += [artificial] if artificial else []
            case events.PhaseBegun(phase, entries):
                costs = dict.fromkeys(artificials, Fraction(1))
                if phase == 2:
                    gain = {n: sign * program.objective.get(x, Fraction()) for n, x, sign in names}
                    costs = {n: -program.sign * c for n, c in gain.items()}
                    costs[""] = program.sign * program.constant
                for basic, row in rows.items():
                    costs = _cleared(costs, row, basic)
                order = [*(name for name, _, _ in names), *slacks, *artificials, ""]
                require(entries == tuple(costs.get(n, 0) for n in order), "wrong bottom row", event)
            case events.Entering(entering, cost):
                require(costs[entering] == cost < 0, "the column gains nothing", event)
            case events.Leaving(leaving, ratio):
                limits = {b: r[""] / r[entering] for b, r in rows.items() if r.get(entering, 0) > 0}
                require(limits.get(leaving) == ratio == min(limits.values()), "wrong ratio", event)
            case events.DrivenOut(artificial, replacement):
                require(not rows[artificial][""], "the artificial variable is not 0", event)
                if not replacement:
                    real = (
                        n for name, n in rows.pop(artificial).items() if name not in artificials
                    )
                    require(not any(real), "the row still says something", event)
            case events.RowRewritten():
                rewritten.append(event)
            case events.Pivoted(entering, leaving):
                unit = {name: n / rows[leaving][entering] for name, n in rows[leaving].items()}
                rows = {
                    entering if b == leaving else b: unit
                    if b == leaving
                    else _cleared(r, unit, entering)
                    for b, r in rows.items()
                }
                costs = _cleared(costs, unit, entering)
                table = [tuple(r.get(n, 0) for n in order) for r in (*rows.values(), costs)]
                require(all(table[e.row] == e.entries for e in rewritten), "a row is wrong", event)
                require(all(r[""] >= 0 for r in rows.values()), "a variable is negative", event)
                rewritten.clear()
            case events.Answered(status, point, weights, ray):
                check_outcome(program.relaxed(), Outcome(status, point, weights, ray or {}))


def _cleared(
    row: dict[str, Fraction], unit: dict[str, Fraction], column: str
) -> dict[str, Fraction]:
    zero = Fraction()
    factor = row.get(column, zero)
    return {name: row.get(name, zero) - factor * unit.get(name, zero) for name in row | unit}


def check_tree(program: Program, trace: Iterable[Event]) -> None:
    """The branches cover every whole solution, and each leaf is closed for a good reason."""
    nodes: list[Program] = [program.relaxed()]
    points: dict[int, Point | None] = {}
    bounds: dict[int, Fraction] = {}
    waiting, best, sign = {0}, None, program.sign
    for event in trace:
        match event:
            case events.ObjectiveDropped():
                sign = 0
            case events.Relaxed(node, point, _):
                points[node] = point
                if point is not None:
                    check_point(nodes[node], point)
                    bounds[node] = sign * _dot(program.objective, point)
            case events.Branched(node, x, value, cuts):
                below, unit = Fraction(floor(value)), {x: Fraction(1)}
                sides = Row(unit, "<=", below), Row(unit, ">=", below + 1)
                require(x in program.integers and cuts == sides, "a gap", event)
                waiting.remove(node)
                for cut in cuts:
                    waiting.add(len(nodes))
                    bounds[len(nodes)] = bounds[node]
                    nodes.append(nodes[node].with_rows([cut]))
            case events.Closed(node, fate):
                waiting.remove(node)
                if fate == "whole":
                    check_point(program, points[node] or {})
                    require(best is None or bounds[node] > best, "no improvement", event)
                    best = bounds[node]
                elif fate == "beaten":
                    require(best is not None and bounds[node] <= best, "it might be better", event)
                else:
                    require(points[node] is None, "it has a solution", event)
            case events.Answered(_, point):
                worth = None if point is None else sign * _dot(program.objective, point)
                require(not waiting and worth == best, "the tree does not show that", event)
