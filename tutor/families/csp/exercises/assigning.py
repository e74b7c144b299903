"""Solve the puzzle by hand, in any order."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from engine.csp.problem import Assignment, Value
from engine.csp.reasons import Claim
from engine.csp.restriction import Restriction
from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from engine.limits import Refused
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, advice, fill
from tutor.families.csp import facts, panes, why
from tutor.families.csp.exercises.claiming import Claiming, keys_pane
from tutor.families.csp.model import Model, Shown, pointed_variable, variable_target
from tutor.families.csp.state import SearchState
from tutor.study.exercise import Hint, OpenPrompt
from tutor.study.phrasing import Advice, Sentences
from tutor.study.reasons import Answer, Question

MAX_FILTERED = 200  # a larger domain is shown whole, not checked value by value


class HandAssignment(NamedTuple):
    """The values that the student has given so far."""

    assignment: Assignment
    refuted: bool = False  # the student has rightly said that there is no solution


class Assigned(Ruling):
    """The rulings on giving a variable a value."""

    LEGAL = right()
    IMPOSSIBLE = right()
    CLEARED = note()
    ALREADY_LOST = doubtful()
    EMPTIES = doubtful("dead-end", "no-extension")
    LEADS_NOWHERE = doubtful("dead-end", "no-extension")
    CLASH = wrong("broken-constraint", "clash")
    SOLVABLE = wrong("gave-up", "solvable")


_UNDO = Advice("Press u to undo, or w to ask why.")
SENTENCES: Sentences = {
    Assigned.LEGAL: "?{variable,value:fact}. That breaks no constraint.",
    Assigned.IMPOSSIBLE: "",
    Assigned.CLEARED: "{variable:name} is cleared.",
    Assigned.ALREADY_LOST: "{variable,value:fact}. That is legal, but an earlier choice already "
    "leads nowhere.",
    Assigned.EMPTIES: (
        "{variable,value:binding} breaks no constraint yet, but it leads nowhere: {lit:names} "
        "would have no {value_noun} left.",
        _UNDO,
    ),
    Assigned.LEADS_NOWHERE: (
        "{variable,value:binding} breaks no constraint yet, but it leads nowhere.",
        "?The rest cannot be completed while {beside:facts}.",
        _UNDO,
    ),
    Assigned.CLASH: "{clash:rejection}",
    Assigned.SOLVABLE: ("There is a solution.", Advice("If you are stuck, undo a choice.")),
}


class Assigning(Claiming[HandAssignment]):
    """Try: solve the puzzle, in any order and with any values that lead to a solution."""

    name, sentences = "solve", SENTENCES

    def __init__(self, model: Model, title: str = "solve it by hand") -> None:
        super().__init__(model)
        self.title = title
        self.keys = [
            ("←↑↓→", "point"),
            ("1-9", model.value_noun),
            ("del", "clear"),
            ("!", "impossible"),
        ]

    def start(self) -> HandAssignment:
        return HandAssignment({})

    def take_over(self, watched: Any) -> HandAssignment | None:
        return (
            HandAssignment(dict(watched.assignment)) if isinstance(watched, SearchState) else None
        )

    def task(self, state: HandAssignment) -> Text:
        model = self.model
        if state.assignment:
            return f"{len(model.csp.domains) - len(state.assignment):,} to go."
        return (
            f"Give every {model.noun} a {model.value_noun}, in any order: move with the arrows and "
            "press a digit. If you think it cannot be done, press !."
        )

    def press_on(
        self, state: HandAssignment, key: str, variable: str, cursor: Target
    ) -> str | OpenPrompt | None:
        erases = key in ("delete", "backspace")
        return f"{variable}=" if erases else super().press_on(state, key, variable, cursor)

    def concede(self, state: HandAssignment) -> Finding[HandAssignment]:
        if self.model.explainer.solution() is None:
            return Assigned.IMPOSSIBLE(state._replace(refuted=True))
        return Assigned.SOLVABLE()

    def restrict(self, state: HandAssignment, said: Restriction) -> Finding[HandAssignment]:
        model, variable = self.model, said.variable
        others = {x: value for x, value in state.assignment.items() if x != variable}
        if said == Restriction(variable):
            if variable not in state.assignment:
                raise Refused(f"{variable} has no {model.value_noun} to clear")
            return Assigned.CLEARED(HandAssignment(others), variable=variable)
        value = self.only_value(said)
        if clash := why.first_clash(model, state.assignment, variable, value):
            return Assigned.CLASH(clash=clash, lit=[x for x, _ in clash.culprits])
        after = HandAssignment({**state.assignment, variable: value})
        found = self._outlook(after, others, Claim(variable, value))
        return found.plus(variable=variable, value=value, steps=variable not in state.assignment)

    def _outlook(
        self, after: HandAssignment, others: Assignment, newest: Claim
    ) -> Finding[HandAssignment]:
        model = self.model
        if self._solution(after.assignment) is not None or model.explainer.solution() is None:
            return Assigned.LEGAL(after)
        if self._solution(others) is None:
            return Assigned.ALREADY_LOST(after)
        free = (x for x in model.csp.neighbours[newest.variable] if x not in after.assignment)
        if stuck := [x for x in free if not self._legal(after.assignment, x)]:
            return Assigned.EMPTIES(after, lit=stuck)
        conflict = model.explainer.conflict([newest], _claims(others))
        assert conflict is not None
        lit = [x for n in conflict.constraints for x in model.csp.constraints[n].scope]
        return Assigned.LEADS_NOWHERE(after, beside=[c[:2] for c in conflict.claims], lit=lit)

    def remaining(self, state: HandAssignment) -> float:
        return max(1, len(self.model.csp.domains) - len(state.assignment))

    def hints(self, state: HandAssignment) -> Sequence[Hint]:
        model, assignment = self.model, state.assignment
        if (solution := self._solution(assignment)) is not None:
            free = [x for x in model.csp.variables if x not in assignment]
            legal = {x: self._legal(assignment, x) for x in free}
            variable = min(free, key=lambda x: (len(legal[x]), -len(model.csp.neighbours[x])))
            marks, name = [variable_target(variable)], model.name(variable)
            return [
                Hint(
                    fill(
                        "Look at {}: no {} has fewer {}s open to it.",
                        name,
                        model.noun,
                        model.value_noun,
                    ),
                    marks,
                ),
                Hint(
                    fill(
                        "Given the choices so far, {} may be {}.",
                        name,
                        model.values(legal[variable], "or"),
                    ),
                    marks,
                ),
                Hint(
                    ["Try ", name, " = ", model.value(solution[variable]), "."],
                    marks,
                    f"{variable}={solution[variable]}",
                ),
            ]
        if conflict := model.explainer.conflict():
            marks = facts.conflict_marks(model, conflict)
            return [
                Hint(f"Look at the lit {model.noun}s on their own.", marks),
                Hint(
                    f"Whatever {model.value_noun}s they take, one of their constraints breaks.",
                    marks,
                ),
                Hint("There is no solution. Press ! to say so.", marks, "none"),
            ]
        conflict = model.explainer.conflict(soft=_claims(assignment))
        assert conflict is not None
        culprits = [claim.variable for claim in conflict.claims]
        marks = list(map(variable_target, culprits))
        return [
            Hint("The choices so far lead nowhere. Look at the lit ones.", marks),
            Hint(
                fill(
                    "There is no solution in which {}.",
                    model.facts((x, assignment[x]) for x in culprits),
                ),
                marks,
            ),
            Hint(["Clear ", model.name(culprits[-1]), "."], marks[-1:], f"{culprits[-1]}="),
        ]

    def finished(self, state: HandAssignment) -> Text | None:
        if state.refuted:
            return ["There is indeed no solution.", advice("Press w to see what clashes.")]
        done = len(state.assignment) == len(self.model.csp.domains)
        return (
            "Solved: every constraint holds."
            if done and self.model.csp.is_solution(state.assignment)
            else None
        )

    def scene(self, state: HandAssignment, room: Size, cursor: Target) -> Layout:
        shown = Shown(state.assignment, partial(self._legal, state.assignment))
        side = [
            keys_pane(self.model, pointed_variable(cursor)),
            panes.domains_pane(self.model, shown),
        ]
        return panes.arrange(self.model.board(shown, room), room, side)

    def questions(self, state: HandAssignment, target: Target) -> Sequence[Question]:
        model, assignment = self.model, state.assignment
        if target is None and assignment and not state.refuted:
            return [
                Question("Can my choices be completed?", partial(self._completable, assignment))
            ]
        watched = SearchState(model.csp)
        watched.assignment = {x: v for x, v in assignment.items() if x != pointed_variable(target)}
        return why.questions(model, watched, None, target)

    def _completable(self, assignment: Assignment) -> Answer:
        if (conflict := self.model.explainer.conflict(soft=_claims(assignment))) is None:
            return Answer("Yes: some solution agrees with all of them.")
        grounds, marks = (
            facts.conflict_grounds(self.model, conflict),
            facts.conflict_marks(self.model, conflict),
        )
        return Answer("No: these cannot all hold together.", grounds, marks)

    def _solution(self, assignment: Assignment) -> Assignment | None:
        return self.model.explainer.solution(_claims(assignment))

    def _legal(self, assignment: Assignment, variable: str) -> Sequence[Value]:
        domain = self.model.csp.domains[variable]
        return domain if len(domain) > MAX_FILTERED else self.model.csp.legal(assignment, variable)


def _claims(assignment: Assignment) -> list[Claim]:
    return [Claim(variable, value) for variable, value in assignment.items()]
