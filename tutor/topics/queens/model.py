"""A board as a CSP, which is built only if something asks for it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial
from math import comb

from engine.csp.constraints import Given
from engine.csp.problem import CSP, Assignment, Binding, Value
from engine.queens.problem import is_placement, queens
from tutor.draw.layout import FRAME, Pane
from tutor.draw.text import Size, Text, fill
from tutor.families.csp.model import Model, Shown
from tutor.topics.queens.board import draw_board, margin, square_size

SIDE = 38  # columns left for the panes beside the board


class QueensModel(Model):
    """N queens for the CSP algorithms, with a variable for each column."""

    noun = "queen"
    value_noun = "row"

    def __init__(self, size: int) -> None:
        self.size = size
        self.empty = True  # whether its text places no queen

    @cached_property
    def csp(self) -> CSP:  # type: ignore[override]
        return queens(self.size)

    def is_solution(self, solution: Assignment) -> bool:
        if len(self.csp.constraints) > comb(self.size, 2):  # some queens are given
            return super().is_solution(solution)
        return is_placement([int(solution[queen]) for queen in self.csp.variables])

    def fact(self, variable: str, value: Value) -> Text:
        return [self.name(variable), f" is in row {value}"]

    def denial(self, variable: str, value: Value) -> Text:
        return [self.name(variable), f" cannot be in row {value}"]

    def why_value(self, variable: str, value: Value) -> Text:
        return fill("Why is {} in row {}?", self.name(variable), value)

    def relation(self, constraint: int, variables: Sequence[str]) -> Text:
        rule = self.csp.constraints[constraint]
        if isinstance(rule, Given):
            return [self.name(rule.scope[0]), f" is given row {rule.value}"]
        return fill("{} must not attack {}", self.name(variables[0]), self.name(variables[1]))

    def breach(self, constraint: int, chosen: Binding, others: Sequence[Binding]) -> Text:
        if len(others) != 1:
            return super().breach(constraint, chosen, others)
        other, row = others[0]
        if row == chosen[1]:
            return fill("{} is in that row already", self.name(other))
        return fill("{}, in row {}, attacks that square along a diagonal", self.name(other), row)

    def find_variable(self, text: str) -> str:
        return super().find_variable(f"Q{text.strip()}" if text.strip().isdecimal() else text)

    def board(self, shown: Shown, room: Size) -> Pane:
        spare = Size(room.width - SIDE - FRAME.width, room.height - FRAME.height)
        wanted = self.size * square_size(self.size, spare).width + margin(self.size) + FRAME.width
        widest = room.width - 30 if room.width >= 68 else room.width
        return Pane(
            "Board", partial(draw_board, self.size, shown), size=min(max(wanted, 34), widest)
        )
