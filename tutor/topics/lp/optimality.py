"""The proof of a program's answer: a weighted sum, a ray or cases; and each weight's worth."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import lcm
from typing import Any

from engine.checker.lp import check_outcome, check_tree
from engine.events import Run, record
from engine.lp.branching import branch_and_bound
from engine.lp.program import ONE, Outcome, Point, Program, Row, duals, total
from engine.lp.reasons import clash, decided, shifted
from engine.lp.simplex import relaxation
from engine.lp.tableau import cells
from engine.lp.tree import Node, Tree, grow
from tutor.draw.text import Text, fill, line, listing
from tutor.study.reasons import Answer, Question
from tutor.topics.lp import writing
from tutor.topics.lp.certificates import weighted_sum

PROOF_WORK = 100_000  # entries of all the tableaux in a tree that is shown as a proof


def outcome_data(program: Program, status: str, point: Point | None = None) -> dict[str, Any]:
    if point is None:
        return {"status": status}
    return {"status": status, "solution": {x: writing.as_json(point[x]) for x in program.variables}}


def with_data(found: Answer, data: dict[str, Any]) -> Answer:
    return replace(found, data={**found.data, **data})


def _goal(program: Program, value: Fraction) -> Row:
    """That nothing is better than the value."""
    return Row(program.objective, "<=" if program.maximize else ">=", value - program.constant)


def optimum(program: Program) -> Answer:
    """The relaxation's answer, with the proof that nothing beats it."""
    outcome = relaxation(program)
    check_outcome(program.relaxed(), outcome)
    point = outcome.point
    if point is None:
        return infeasible(program)
    if program.integers and (program.fractional(point) or outcome.status == "unbounded"):
        return _by_cases(program, outcome)
    if outcome.status == "unbounded":
        return _unbounded(program, point, outcome.ray)
    value = program.value(point)
    closing = fill(
        "So no solution has {} {} {}, and {} reaches that.",
        program.name,
        "above" if program.maximize else "below",
        writing.number(value),
        writing.place(program, point),
    )

    def deeper(number: int) -> Callable[[], Answer] | None:
        label = program.conditions[number].label
        return partial(worth, program, label) if label else None

    found = weighted_sum(program, outcome.weights or {}, _goal(program, value), closing, deeper)
    return with_data(
        found, outcome_data(program, "solved", point) | {"objective": writing.as_json(value)}
    )


def infeasible(program: Program) -> Answer:
    """Why no point meets the constraints: a weighted sum of them is a contradiction."""
    weights = clash(program) or {}
    rows = [n for n in sorted(weights) if n < len(program.rows)]
    spare = " None of them can be spared." if len(rows) > 1 else ""
    closing = fill("That is false, so no point meets {}.{}", writing.names(program, rows), spare)
    return with_data(weighted_sum(program, weights, None, closing), {"status": "unsatisfiable"})


def _unbounded(program: Program, point: Point, ray: Point) -> Answer:
    said = fill(
        "There is no optimum. Start at {}, which is feasible, and keep moving by {}. No constraint "
        "ever gets tighter, and each move changes {} by {}.",
        writing.place(program, point),
        writing.place(program, ray),
        program.name,
        writing.number(total(program.objective, ray)),
    )
    grounds = [
        Question(
            fill(
                "{}: its left side changes by {}", writing.cited(program, n), writing.number(change)
            )
        )
        for n, row in enumerate(program.rows[:20])
        for change in [total(row.terms, ray)]
    ]
    data = outcome_data(program, "unbounded", point) | {
        "ray": {x: writing.as_json(v) for x, v in ray.items()}
    }
    return Answer(said, grounds, data=data)


def _by_cases(program: Program, root: Outcome) -> Answer:
    most = max(3, PROOF_WORK // cells(program))
    trace, outcome = record(branch_and_bound(program, Run(watching=True), most))
    if outcome.status == "unknown":
        outcome = decided(program)
        check_outcome(program, outcome)
        said = fill(
            "{} The proof by cases has more than {} nodes, which is too many to show.",
            writing.verdict(program, outcome.status, outcome.point),
            most,
        )
        return Answer(said, data=outcome_data(program, outcome.status, outcome.point))
    check_tree(program, trace)
    if outcome.point and outcome.status == "unbounded":
        scale = lcm(*(step.denominator for step in root.ray.values()))
        return _unbounded(program, outcome.point, {x: scale * v for x, v in root.ray.items()})
    tree = [Node()]
    for event in trace:
        grow(tree, event)
    leaves = (n for n, node in enumerate(tree) if node.fate != "split")
    grounds = [
        Question(leaf_text(program, tree, n), partial(node_optimum, program, tree, n))
        for n in leaves
    ]
    said = fill(
        "{} Every whole solution would be in one of these cases.",
        writing.verdict(program, outcome.status, outcome.point),
    )
    data = outcome_data(program, outcome.status, outcome.point)
    if outcome.point:
        data["objective"] = writing.as_json(program.value(outcome.point))
    return Answer(said, grounds, data=data)


def bound_at(program: Program, tree: Tree, number: int) -> Fraction | None:
    """The best value that a node could hold, or None if it has no bound."""
    node = tree[number]
    point = node.point or (tree[node.parent].point if node.fate == "beaten" else None)
    return None if point is None else program.value(point)


def leaf_text(program: Program, tree: Tree, number: int) -> Text:
    cuts, bound = (
        listing(map(writing.inequality, tree[number].cuts)),
        bound_at(program, tree, number),
    )
    cuts = cuts or line("no branch taken")
    if bound is None:
        return fill("With {} there is no solution", cuts)
    return fill(
        "With {}, {} {} {}",
        cuts,
        program.name,
        "≤" if program.maximize else "≥",
        writing.number(bound),
    )


def node_optimum(program: Program, tree: Tree, number: int) -> Answer:
    return replace(
        optimum(program.relaxed().with_rows(tree[number].cuts)), marks=[("node", number)]
    )


def worth(program: Program, label: str) -> Answer:
    """By solving again, since a dual value holds only for as long as the basis does."""
    before = decided(program)
    if before.point is None or before.status != "solved":
        found = optimum(program)
        return replace(found, text=["With no optimum, a constraint has no price. ", found.text])
    after, name, old = (
        decided(shifted(program, label, ONE)),
        program.name,
        program.value(before.point),
    )
    rows = [n for n, row in enumerate(program.rows) if row.label == label]
    data: dict[str, Any] = {"status": "solved"}
    change = None
    if after.point is None:
        said: Text = fill("With one more on the right side of {} there is no solution.", label)
    else:
        change = program.value(after.point) - old
        data["change"] = writing.as_json(change)
        moves = (
            f"takes {name} from {writing.number(old)} to {writing.number(old + change)}, at "
            f"{writing.place(program, after.point)}: a change of {writing.number(change)}"
        )
        said = fill(
            "One more on the right side of {} {}.",
            label,
            moves if change else f"leaves {name} at {writing.number(old)}",
        )
    room = min(program.rows[n].slack(before.point) for n in rows)
    notes = (
        f" At the optimum it has {writing.number(room)} to spare."
        if room > Fraction(1, 10**7)
        else ""
    )
    if before.weights is not None and not program.integers:
        dual = duals(program, before.weights)[label]
        data["dual"] = writing.as_json(dual)
        if change is None or abs(change - dual) > (0 if before.exact else Fraction(1, 10**5)):
            notes += (
                f" Its dual value is {writing.number(dual)}, but that rate does not hold for a "
                "whole unit, as another constraint takes over."
            )
        elif dual:
            notes += (
                " That is its dual value, or shadow price: its weight in the proof of the optimum."
            )
    grounds = [Question(f"The optimum is {writing.number(old)}", partial(optimum, program))]
    return Answer([said, notes], grounds, [("row", n) for n in rows], data=data)
