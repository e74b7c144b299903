"""Make local search's moves yourself."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from engine.csp.local import events
from engine.csp.local.landscape import Landscape, ValueChange
from engine.csp.local.search import LocalPlan, local_search
from engine.csp.problem import Value
from engine.csp.restriction import Restriction
from engine.events import Run, record
from engine.findings import Finding, Ruling, note, right, wrong
from engine.limits import Refused
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, counted, fill
from tutor.families.csp.exercises.claiming import Claiming, keys_pane
from tutor.families.csp.local import panes, why, wording
from tutor.families.csp.local.state import LocalState
from tutor.families.csp.model import Model, Shown, pointed_variable, variable_target
from tutor.families.csp.panes import arrange
from tutor.study.exercise import Hint
from tutor.study.phrasing import Sentences
from tutor.study.reasons import Question
from tutor.study.view import twin

MOST_MOVES = 25  # local search need never end, but an exercise must


class HandRepair(NamedTuple):
    """Where a local search by hand stands, and how many moves the student has made."""

    search: LocalState
    made: int = 0
    stuck: bool = False


class Repaired(Ruling):
    """The rulings on a move of local search."""

    MOVED = right()
    STUCK = right()
    STAYED = note()
    MOVE_LEFT = wrong("gave-up", "move-left")
    NOT_IN_CONFLICT = wrong("local-move", "not-in-conflict")
    RULED_OUT = wrong("local-move", "ruled-out")
    TABU = wrong("local-move", "tabu")
    NOT_BEST = wrong("local-move", "not-best")
    NOT_FEWEST = wrong("local-move", "not-fewest")
    SIDEWAYS = wrong("local-move", "sideways")


_HAS = "{variable,value:binding} has {land,variable,value:conflicts}"
SENTENCES: Sentences = {
    Repaired.MOVED: "{search,event:moved}",
    Repaired.STUCK: "",
    Repaired.STAYED: "No {value_noun} is better, so {variable:name} may stay.",
    Repaired.MOVE_LEFT: "{lit:names} still has a move that the algorithm allows.",
    Repaired.NOT_IN_CONFLICT: "{variable:name} breaks no constraint, so it is left alone. In "
    "conflict: {conflicted:names}.",
    Repaired.RULED_OUT: _HAS + ", whatever the others are, so it is never worth a move.",
    Repaired.TABU: "{variable:name} left {value:value} too lately. Going back is tabu, unless it "
    "gives the fewest conflicts yet.",
    Repaired.NOT_BEST: _HAS + ", a change of {change:signed}. But {rival,best:binding} gives "
    "{least:signed}.",
    Repaired.NOT_FEWEST: _HAS + ", but {best:value} has {land,variable,best:conflicts}.",
    Repaired.SIDEWAYS: _HAS + ", no fewer than now, and sideways moves are off.",
}


class Repairing(Claiming[HandRepair]):
    """Try: make the moves of a local search.

    Annealing's moves are left to chance, so under it the student plays min-conflicts.
    """

    name, sentences, last_word = "repair", SENTENCES, "stuck"

    def __init__(self, model: Model, plan: LocalPlan, seed: int) -> None:
        super().__init__(model)
        self.seed = seed
        self.plan = replace(plan, rule="min-conflicts") if plan.rule == "annealing" else plan
        self.best_only = self.plan.rule != "min-conflicts"
        self.title = f"make the {self.plan.rule} moves"
        self.keys = [("←↑↓→", "point"), ("1-9", model.value_noun), ("!", "stuck")]

    def start(self) -> HandRepair:
        """Watch's start, unless that happens to be a solution."""
        for seed in range(self.seed, self.seed + 20):
            search = LocalState(Landscape(self.model.csp), self.plan)
            run = Run(watching=True, seed=seed)
            for event in record(local_search(self.model.csp, replace(self.plan, max_steps=0), run))[
                0
            ]:
                search.apply(event)
            if search.land.broken:
                break
        return HandRepair(search)

    def take_over(self, watched: Any) -> HandRepair | None:
        if not (isinstance(watched, LocalState) and watched.complete):
            return None
        if watched.unweighed:
            watched.apply(events.Reweighted(tuple(sorted(watched.land.broken))))
        return HandRepair(watched)

    def task(self, state: HandRepair) -> Text:
        noun, kind = self.model.noun, self.model.value_noun
        if state.made:
            return "Your next move?"
        if self.plan.rule == "tabu":
            return (
                f"Of all the moves of {noun}s in conflict, make one that leaves the "
                "fewest conflicts and is not tabu."
            )
        if self.best_only:
            return (
                f"Of all the moves of {noun}s in conflict, make one that leaves the "
                "least weight broken."
            )
        return (
            f"Pick any {noun} that is in conflict, and give it a {kind} with the "
            "fewest conflicts. If none can move without making things worse, press !."
        )

    def is_last_word(self, text: str) -> bool:
        return text.lower() in ("stuck", "local minimum")

    def concede(self, state: HandRepair) -> Finding[HandRepair]:
        if moves := self._moves(state.search.land):
            return Repaired.MOVE_LEFT(lit=[moves[0].variable])
        return Repaired.STUCK(state._replace(stuck=True))

    def restrict(self, state: HandRepair, said: Restriction) -> Finding[HandRepair]:
        land, variable, value = state.search.land, said.variable, self.only_value(said)
        if fault := self._fault(land, variable, value):
            lit = why.rivals(land, variable, value)
            return fault.plus(land=land, variable=variable, value=value, lit=lit)
        search, old = twin(state.search), land.values[variable]
        if value == old:
            search.apply(events.Stayed(variable))
            return Repaired.STAYED(state._replace(search=search), variable=variable)
        change = land.costs(variable)[value] - land.cost(variable)
        mended = len(land.clashes(variable, old)) - len(land.clashes(variable, value))
        search.apply(event := events.Moved(variable, old, value, change, len(land.broken) - mended))
        if (after := twin(search)).unweighed:
            after.apply(events.Reweighted(tuple(sorted(after.land.broken))))
        return Repaired.MOVED(HandRepair(after, state.made + 1), search=search, event=event)

    def _fault(self, land: Landscape, variable: str, value: Value) -> Finding[HandRepair] | None:
        costs = land.costs(variable)
        if variable not in land.conflicted():
            return Repaired.NOT_IN_CONFLICT(conflicted=land.conflicted())
        if value not in costs:
            return Repaired.RULED_OUT()
        move = ValueChange(variable, value, costs[value] - land.cost(variable))
        if self.best_only:
            if value == land.values[variable]:
                raise Refused(f"{variable} is {value} already", "This algorithm always moves.")
            if move in (moves := land.best_moves()):
                return None
            if land.forbidden(move):
                return Repaired.TABU()
            rival, best, least = moves[0]
            return Repaired.NOT_BEST(change=move.change, rival=rival, best=best, least=least)
        if costs[value] > costs[cheapest := min(costs, key=costs.__getitem__)]:
            return Repaired.NOT_FEWEST(best=cheapest)
        stays = value == land.values[variable]
        return None if stays or self._allowed(land, move) else Repaired.SIDEWAYS()

    say_signed = "{:+}".format

    def say_conflicts(self, land: Landscape, variable: str, value: Value) -> Text:
        return why.conflicts_text(self.model, land, variable, value)

    def say_moved(self, search: LocalState, event: events.Moved) -> Text:
        return wording.moved(self.model, search, event)

    def _allowed(self, land: Landscape, move: ValueChange) -> bool:
        must_leave = land.values[move.variable] not in land.options[move.variable]
        return must_leave or move.change < int(self.plan.sideways)

    def _moves(self, land: Landscape) -> list[ValueChange]:
        """The best of those that the algorithm could make."""
        if self.best_only:
            return land.best_moves()
        moves = [move for move in land.changes(land.movable()) if self._allowed(land, move)]
        least = min((move.change for move in moves), default=0)
        return [move for move in moves if move.change == least]

    def hints(self, state: HandRepair) -> Sequence[Hint]:
        model, land = self.model, state.search.land
        if not (moves := self._moves(land)):
            marks = list(map(variable_target, land.conflicted()))
            return [
                Hint(
                    f"Count the conflicts of each {model.value_noun} of the lit {model.noun}s.",
                    marks,
                ),
                Hint("None of them has a move. Press ! to say so.", marks, "stuck"),
            ]
        origins = state.search.origins
        moves = [m for m in moves if getattr(origins[m.variable], "old", None) != m.value] or moves
        variable, value, _ = moves[state.made % len(moves)]
        name, marks = model.name(variable), [variable_target(variable)]
        now = why.conflicts_text(model, land, variable, land.values[variable])
        then = why.conflicts_text(model, land, variable, value)
        return [
            Hint(fill("Look at {}, which has {}.", name, now), marks),
            Hint(
                fill(
                    "For each {} of {}, count what it would break while the others stay as "
                    "they are.",
                    model.value_noun,
                    name,
                ),
                marks,
            ),
            Hint(
                [name, " = ", model.value(value), " has ", then, "."], marks, f"{variable}={value}"
            ),
        ]

    def finished(self, state: HandRepair) -> Text | None:
        if not state.search.land.broken:
            return f"Solved in {counted(state.made, 'move')}: no constraint is broken."
        if state.stuck:
            return (
                "This is a local minimum. It does not show that there is no "
                "solution: the search would start again."
            )
        return (
            f"That is {MOST_MOVES} sound moves; the search could go on."
            if state.made >= MOST_MOVES
            else None
        )

    def scene(self, state: HandRepair, room: Size, cursor: Target) -> Layout:
        model, land = self.model, state.search.land
        side = [keys_pane(model, pointed_variable(cursor)), panes.broken_pane(model, land)]
        if self.best_only:  # the work is to compare the moves, not to count each one
            side[1:1] = [
                panes.costs_pane(model, land, None, state.search.history).sized(
                    room.height // 2 + 1
                )
            ]
        elif room.height >= 26:
            side.append(panes.plot_pane(state.search.history).sized(room.height * 2 // 5))
        return arrange(model.board(Shown(land.values, clashes=land.conflicted()), room), room, side)

    def counters(self, state: HandRepair) -> Sequence[str]:
        return [counted(len(state.search.land.broken), "conflict")]

    def questions(self, state: HandRepair, target: Target) -> Sequence[Question]:
        return why.questions(self.model, state.search, target)
