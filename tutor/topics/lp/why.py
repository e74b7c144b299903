"""Why, of what a student asks: a point, an inequality, a variable or a constraint's worth."""

from __future__ import annotations

import re
from dataclasses import replace
from fractions import Fraction
from functools import partial

from engine.limits import Refused
from engine.lp.program import ZERO, Point, Program, Row, limit, total
from engine.lp.reasons import counterexample, decided
from engine.lp.simplex import relaxation
from puzzles.lp.moves import read_claim
from puzzles.text.source import quoted, suggest
from tutor.draw.text import Target, fill
from tutor.study.reasons import Answer, Question
from tutor.topics.lp import writing
from tutor.topics.lp.certificates import weighted_sum
from tutor.topics.lp.optimality import optimum, outcome_data, with_data, worth

_WHOLE = re.compile(
    r"(?i)(?:is it |it is |the )?(?:optim\w+|best|answer|infeasible|unbounded|no solution)"
)
_WORTH = re.compile(
    r"(?i)^(?:(?:the )?(?:worth|dual|shadow price|price|value)(?: of)?|one more(?: of)?) +"
)


def questions(program: Program, target: Target) -> list[Question]:
    match target:
        case ("row", int(number)) if number < len(program.rows) and program.rows[number].label:
            label = program.rows[number].label
            return [Question(f"What is one more on {label} worth?", partial(worth, program, label))]
        case ("corner", (Fraction(), Fraction()) as spot):
            point = dict(zip(program.variables, spot, strict=True))
            return [
                Question(f"Is {writing.pair(spot)} the best?", partial(about_point, program, point))
            ]
        case None:
            return [Question("What is the optimum, and why?", partial(optimum, program))]
    return []


def answer(program: Program, fact: str) -> Answer:
    fact = fact.strip().rstrip("?.")
    labels = [row.label for row in program.rows if row.label]
    if (label := _WORTH.sub("", fact)) in labels:
        return worth(program, label)
    if fact in program.variables:
        return _variable(program, fact, None)
    if fact == program.name or _WHOLE.fullmatch(fact):
        return optimum(program)
    if not re.search(r"[<>=≤≥(]", fact):
        fix = "Ask about `optimum`, a constraint's name, a point, or an inequality."
        near = suggest(fact, ["optimum", *labels[:500], *program.variables[:500]])
        raise Refused(f"{quoted(fact)} is not a fact about this program", f"{near} {fix}".strip())
    claim = read_claim(program, fact)
    if not isinstance(claim, Row):
        return about_point(program, claim)
    if claim.sense == "=" and re.match(rf"{re.escape(program.name)}\s*=", fact):
        found, value = optimum(program), claim.bound + program.constant
        point = decided(program).point
        wrong = point is not None and program.value(point) != value
        return replace(
            found,
            text=[f"The optimum is not {writing.number(value)}. " if wrong else "", found.text],
        )
    if claim.sense == "=" and len(claim.terms) == 1:
        ((x, factor),) = claim.terms.items()
        return _variable(program, x, claim.bound / factor)
    return follows(program, claim)


def follows(program: Program, claim: Row) -> Answer:
    """Why an inequality holds in every solution, or a solution that breaks it."""
    written = writing.inequality(claim)
    if (point := counterexample(program, claim)) is not None:
        left = writing.number(total(claim.terms, point))
        said = fill(
            "{} does not follow. {} meets every constraint, and there the left side is {}.",
            written,
            writing.place(program, point),
            left,
        )
        return Answer(said, data=outcome_data(program, "not-entailed", point))
    if claim.sense == "=":
        halves = [
            Question(writing.inequality(h), partial(follows, program, h)) for h in claim.halves()
        ]
        return Answer("Both halves of the equation follow.", halves, data={"status": "entailed"})
    posed = program.seeking(claim.terms, maximize=claim.sense == "<=")
    outcome = relaxation(posed)
    if outcome.status == "solved" and outcome.point and claim.slack(outcome.point) >= 0:
        found = weighted_sum(
            program, outcome.weights or {}, claim, f"So {written} holds in every solution."
        )
    else:
        found = optimum(replace(posed, name=writing.terms(claim.terms)))
        found = replace(found, text=[f"{written} holds in every solution. ", found.text])
    return with_data(found, {"status": "entailed"})


def about_point(program: Program, point: Point) -> Answer:
    where, value = writing.place(program, point), program.value(point)
    if (broken := program.broken(point)) is not None:
        return Answer(
            fill("No: {} {}.", where, writing.breach(program, broken, point)),
            marks=[("row", broken)],
            data={"status": "not-entailed"},
        )
    if fractional := program.fractional(point):
        return Answer(f"No: {fractional[0]} has to be whole.", data={"status": "not-entailed"})
    found, outcome = optimum(program), decided(program)
    if (
        outcome.status == "solved"
        and outcome.point
        and not program.better(program.value(outcome.point), value)
    ):
        return with_data(
            replace(
                found, text=[f"Yes: there {program.name} = {writing.number(value)}. ", found.text]
            ),
            {"status": "entailed"},
        )
    verdict = writing.verdict(program, outcome.status, outcome.point)
    said = fill(
        "No: it is feasible, with {} = {}, but there are better points.",
        program.name,
        writing.number(value),
    )
    return Answer(
        said,
        [Question(verdict, lambda: found)],
        data=outcome_data(program, "not-entailed", outcome.point),
    )


def _variable(program: Program, x: str, claimed: Fraction | None) -> Answer:
    """Whether every optimum gives it this value."""
    outcome = decided(program)
    if outcome.status != "solved" or outcome.point is None:
        return optimum(program)
    if not outcome.exact:
        outcome = relaxation(program) if not program.integers else outcome
    point = outcome.point or {}
    value, best = point[x] if claimed is None else claimed, program.value(point)
    level = Row(
        program.objective, ">=" if program.maximize else "<=", best - program.constant, "optimal"
    )
    optima, equation = program.with_rows([level]), f"{x} = {writing.number(value)}"
    grounds = [Question(f"The optimum is {writing.number(best)}", partial(optimum, program))]
    if (other := counterexample(optima, limit(x, "=", value))) is not None:
        possible = decided(optima.with_rows([limit(x, "=", value)])).point is not None
        lead = "holds at one optimum, but not at every one" if possible else "holds at no optimum"
        said = fill(
            "{} {}. At {}, {} reaches its best, {}.",
            equation,
            lead,
            writing.place(program, other),
            program.name,
            writing.number(best),
        )
        return Answer(said, grounds, data=outcome_data(program, "not-entailed", other))
    halves = limit(x, "=", value).halves()[: 1 if value == ZERO and x not in program.free else 2]
    grounds += [
        Question(f"At an optimum, {writing.inequality(h)}", partial(follows, optima, h))
        for h in halves
    ]
    return Answer(
        f"{equation} at every optimum: any other value is infeasible or worse.",
        grounds,
        data={"status": "entailed"},
    )
