"""Break the symmetry: fix values for as long as no solution is lost for good."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from engine.csp.problem import Value
from engine.csp.reasons import Claim
from engine.csp.structure import events
from engine.csp.structure.symmetry import Symmetry, find_symmetry
from engine.findings import Finding, Ruling, right, wrong
from engine.limits import Refused
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, fill
from tutor.families.csp.exercises.claiming import OnModel, keys_pane, value_move
from tutor.families.csp.model import Model, Shown, pointed_variable
from tutor.families.csp.panes import arrange
from tutor.families.csp.structure import panes, why
from tutor.families.csp.structure.state import StructureState
from tutor.study.exercise import Hint, OpenPrompt
from tutor.study.phrasing import Sentences
from tutor.study.reasons import Question
from tutor.study.view import twin


class Renamed(Ruling):
    """The rulings on fixing a value to break a symmetry."""

    FIXED = right()
    VALUE_TAKEN = wrong("symmetry", "value-taken")
    LOSES_SOLUTIONS = wrong("symmetry", "loses-solutions")


SENTENCES: Sentences = {
    Renamed.FIXED: "That divides the search by {factor}.",
    Renamed.VALUE_TAKEN: "The {value_noun} {value:value} is not interchangeable now, so fixing it "
    "could lose solutions. Use {spare:choices}.",
    Renamed.LOSES_SOLUTIONS: "That loses solutions: there is one in which {lost:facts}, and no "
    "renaming of the rest changes that.",
}


class Renaming(OnModel[StructureState]):
    """Try: break the symmetry between values.

    A variable may be fixed if, in every solution, it takes a value that is still unnamed.
    """

    name, sentences = "symmetry", SENTENCES
    title = "break the symmetry"

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.keys = [("←↑↓→", "point"), ("1-9", model.value_noun)]

    @cached_property
    def symmetry(self) -> Symmetry:
        return find_symmetry(self.model.csp)

    def start(self) -> StructureState:
        state = StructureState(self.model.csp)
        state.apply(events.Interchangeable(self.symmetry.values))
        return state

    def take_over(self, watched: Any) -> StructureState | None:
        ready = isinstance(watched, StructureState) and watched.alike
        return watched if ready and not watched.counts["assignments"] else None

    def task(self, state: StructureState) -> Text:
        spare = self.model.values(self._unnamed(state))
        return fill(
            "Still interchangeable: {}. Fix a {} that is sure to take one of them.",
            spare,
            self.model.noun,
        )

    def press(self, state: StructureState, key: str, cursor: Target) -> str | OpenPrompt | None:
        variable = pointed_variable(cursor)
        return None if variable is None else value_move(self.model, key, variable, cursor)

    def read(self, state: StructureState, line: WorkLine) -> tuple[str, Value]:
        variable, value = self.model.find_binding(line.text)
        if variable in state.assignment:
            raise Refused(f"{variable} is fixed already", "Pick another.")
        return variable, value

    def judge(self, state: StructureState, move: tuple[str, Value]) -> Finding[StructureState]:
        (variable, value), spare = move, self._unnamed(state)
        if value not in spare:
            return Renamed.VALUE_TAKEN(value=value, spare=spare)
        if (other := self._escape(state, variable)) is not None:
            lost = [(variable, other), *state.assignment.items()]
            return Renamed.LOSES_SOLUTIONS(lost=lost, lit=[variable])
        (after := twin(state)).apply(events.Fixed(variable, value, len(spare)))
        return Renamed.FIXED(after, factor=len(spare))

    def hints(self, state: StructureState) -> Sequence[Hint]:
        model, variable, spare = self.model, self._next(state), self._unnamed(state)
        assert variable is not None
        marks = why.marks([variable])
        return [
            Hint(fill("Look at {}.", model.name(variable)), marks),
            Hint(
                fill(
                    "In every solution it is {}, and those are only names.",
                    model.values(spare, "or"),
                ),
                marks,
            ),
            Hint(fill("Fix it as {}.", model.value(spare[0])), marks, f"{variable}={spare[0]}"),
        ]

    def finished(self, state: StructureState) -> Text | None:
        if self._next(state) is not None:
            return None
        return (
            "Nothing more can be fixed. Each solution left stands for "
            f"{panes.amount(state.copies)}."
        )

    def scene(self, state: StructureState, room: Size, cursor: Target) -> Layout:
        side = [
            keys_pane(self.model, pointed_variable(cursor)),
            panes.symmetry_pane(self.model, state),
        ]
        return arrange(self.model.board(Shown(state.assignment), room), room, side)

    def questions(self, state: StructureState, target: Target) -> Sequence[Question]:
        return why.questions(self.model, state, target)

    def _unnamed(self, state: StructureState) -> list[Value]:
        return [value for value in state.alike if value not in state.assignment.values()]

    def _escape(self, state: StructureState, variable: str) -> Value | None:
        """A value that the variable has in some solution, other than the unnamed ones."""
        domain = self.model.csp.domains[variable]
        claims = [Claim(*binding) for binding in state.assignment.items()]
        claims += [Claim(variable, v, False) for v in self._unnamed(state) if v in domain]
        solution = self.model.explainer.solution(claims)
        return None if solution is None else solution[variable]

    def _next(self, state: StructureState) -> str | None:
        spare, domains = self._unnamed(state), self.model.csp.domains
        if len(spare) < 2:
            return None
        free = (
            x
            for x in (*self.symmetry.clique, *domains)
            if x not in state.assignment and spare[0] in domains[x]
        )
        return next((x for x in free if self._escape(state, x) is None), None)
