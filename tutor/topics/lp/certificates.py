"""Weighted sums of constraints, checked and then shown."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from engine.argument.steps import Setting, Step, given
from engine.checker.lp import check_refutation, check_sum
from engine.lp.program import TURNED, ZERO, Program, Row, Weights
from tutor.draw.layout import Pane
from tutor.draw.table import table
from tutor.draw.text import Line, Size, Span, Text, fill, line, width
from tutor.study.arguments import backed
from tutor.study.reasons import Answer, Question, Told
from tutor.topics.lp import writing


def _scaled(row: Row, weight: Fraction) -> Row:
    terms = {x: weight * factor for x, factor in row.terms.items()}
    return Row(terms, row.sense if weight > 0 else TURNED[row.sense], weight * row.bound)


def weighted_sum(
    program: Program,
    weights: Weights,
    claim: Row | None,
    closing: Text,
    deeper: Callable[[int], Callable[[], Answer] | None] = lambda _: None,
) -> Answer:
    """That the weighted conditions give the claim, or with None a contradiction."""
    rows = program.conditions
    if claim is None:
        check_refutation(rows, weights)
    else:
        check_sum(rows, weights, claim)
    parts = {n: _scaled(rows[n], weight) for n, weight in sorted(weights.items())}
    right = sum((part.bound for part in parts.values()), ZERO)
    whole = Row({}, "<=", right) if claim is None else claim._replace(bound=right)

    def draw(size: Size) -> list[Line]:
        cells: list[list[Text]] = [
            [f"{writing.number(weights[n])} ×", writing.named(program, n), *_sides(part)]
            for n, part in parts.items()
        ]
        *lines, last = table(
            [*cells, ["", Span("sum", "bold"), *_sides(whole)]], align="><><>", gap=1
        )
        return [*lines, line(Span("─" * width(last), "border")), last]

    def ground(n: int) -> Question:
        turned = ", which turns it round" if weights[n] < 0 and rows[n].sense != "=" else ""
        times: Text = "" if weights[n] == 1 else fill("{} times ", writing.number(weights[n]))
        return Question([times, writing.cited(program, n), turned], deeper(n))

    total = Span(writing.inequality(whole), "bold")
    opening = fill("These constraints, weighted, add up to {}.", total)
    data: dict[str, float] = {}
    for n, weight in weights.items():
        name = rows[n].label or writing.inequality(rows[n])
        data[name] = data.get(name, 0) + float(weight)
    answer = Answer(
        [opening, " ", closing] if parts else closing,
        [ground(n) for n in parts],
        [("row", n) for n in parts],
        Pane("Weighted sum", draw) if parts else None,
        data={"weights": data},
    )
    used = [given(rows[n], Told(ground(n).text)) for n in parts]
    last = Step(claim, used, _Weighting([weights[n] for n in parts], answer.text))
    return backed(answer, last, Setting(rows))


class _Weighting(NamedTuple):
    """How a step was found: the weight of each of its grounds."""

    weights: list[Fraction]
    text: Text

    def __call__(self) -> Told:
        return Told(self.text)


def _sides(row: Row) -> list[str]:
    return [writing.terms(row.terms, most=5), writing.SIGNS[row.sense], writing.number(row.bound)]
