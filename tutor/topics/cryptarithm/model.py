"""A cryptarithm as a CSP, with its picture and its words."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, partial
from typing import Any

from engine.argument.steps import Among
from engine.cryptarithm.columns import Column, NoLeadingZero, as_csp
from engine.cryptarithm.human import SumReasoner
from engine.cryptarithm.puzzle import Cryptarithm, Digits
from engine.cryptarithm.solver import solutions
from engine.csp.constraints import AllDifferent
from engine.csp.outcome import Collector, CspOutcome, Wanted
from engine.csp.problem import Assignment, Value
from engine.events import Run
from tutor.draw.layout import Pane
from tutor.draw.text import Size, Span, Text
from tutor.families.csp.model import Model, Shown
from tutor.study.reasons import Answer
from tutor.topics.cryptarithm.board import draw_grid, draw_sum, stack


class SumModel(Model):
    """A cryptarithm for the CSP algorithms, drawn as a sum in columns."""

    value_noun = "digit"

    def __init__(
        self, puzzle: Cryptarithm, argue: Callable[[SumModel, Among | None, Text], Answer | None]
    ) -> None:
        super().__init__(as_csp(puzzle))
        self.puzzle, self._argue = puzzle, argue

    @cached_property
    def reasoner(self) -> SumReasoner:
        return SumReasoner(self.puzzle, self.csp)

    def board(self, shown: Shown, room: Size) -> Pane:
        return Pane(
            "Sum",
            partial(draw_sum, self.puzzle, self.csp, shown),
            size=max(38, room.width * 2 // 5),
        )

    def board_rows(self) -> int:
        """How high the sum's pane would like to be."""
        rows = stack(self.puzzle)
        return len(rows) + 5 if rows else 2 * len(self.puzzle.relations) + 4

    def grid(self, shown: Shown) -> Pane:
        return Pane("Digits", partial(draw_grid, self.puzzle, self.csp, shown))

    def hypergraph(self, shown: Shown) -> Pane:
        from tutor.families.csp.hypergraph import draw_hypergraph

        return Pane("Hypergraph", partial(draw_hypergraph, self, shown))

    def relation(self, constraint: int, variables: Sequence[str]) -> Text:
        match rule := self.csp.constraints[constraint]:
            case NoLeadingZero():
                return [
                    self.name(rule.scope[0]),
                    f" starts {rule.word}, and no number starts with 0",
                ]
            case AllDifferent() if len(variables) == 2:
                return [self.names(variables), " are different digits"]
            case AllDifferent():
                return "different letters are different digits"
            case Column():
                fixed = [
                    f" (the carry {x} can only be {self.csp.domains[x][0]}, whatever the digits)"
                    for x in rule.scope
                    if x in self.csp.helpers and len(self.csp.domains[x]) == 1
                ]
                return [f"column {rule.place} reads ", Span(rule.label, "accent"), *fixed]
        return super().relation(constraint, variables)

    def own_argument(self, claim: Among | None, lead: Text) -> Answer | None:
        return self._argue(self, claim, lead)

    def solution_json(self, solution: Assignment) -> Any:
        return {letter: solution[letter] for letter in sorted(self.puzzle.letters)}

    def example(self) -> str:
        return f"{self.puzzle.letters[0]}=1"

    def solve_quickly(self, wanted: Wanted, run: Run) -> CspOutcome:
        collector = Collector(wanted)
        for solution in self.solutions(self.csp.domains, run):
            collector.add(solution)
            if collector.satisfied:
                break
        outcome = collector.outcome()
        outcome.algorithm = "place-value"
        return outcome

    def solutions(self, domains: Mapping[str, Sequence[Value]], run: Run) -> Iterator[Assignment]:
        """Those within the domains, with their carries."""
        csp = self.csp
        left = {
            x: [int(v) for v in csp.legal({}, x) if v in domains[x]] for x in self.puzzle.letters
        }
        narrowed = [
            x
            for x in csp.helpers
            if len(csp.legal({}, x)) < len(csp.domains[x]) or len(domains[x]) < len(csp.domains[x])
        ]
        for digits in solutions(self.puzzle, left, run):
            solution = self._with_carries(digits)
            if all(solution[x] in domains[x] and solution[x] in csp.legal({}, x) for x in narrowed):
                yield solution

    def _with_carries(self, digits: Digits) -> dict[str, int]:
        values = dict(digits)
        for column in self.csp.constraints:
            if isinstance(column, Column) and (
                unknown := [x for x in column.scope if x not in values]
            ):
                total = sum(times * values.get(x, 0) for x, times in column.terms.items())
                values[unknown[0]] = (total + column.constant) // 10
        return values
