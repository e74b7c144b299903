"""Try: DPLL by hand."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from engine.findings import Finding
from engine.sat.trail import Trail
from tutor.draw.layout import Layout, Pane, above, beside
from tutor.draw.text import Line, Size, Span, Target, Text, fill, wrap
from tutor.study.exercise import Hint, OpenPrompt
from tutor.topics.sat.clauses import clauses_pane, shrinking
from tutor.topics.sat.exercises.assigning import Assigning, HandTrail, cited_clause
from tutor.topics.sat.exercises.moves import SatMove
from tutor.topics.sat.exercises.rulings import Dpll
from tutor.topics.sat.facts import has_value
from tutor.topics.sat.reasons import TrailReasons
from tutor.topics.sat.state import DpllState
from tutor.topics.sat.trail import trail_pane
from tutor.topics.sat.words import clause_target, symbol_target

_RULES = (
    ("p", "pure: one sign only"),
    ("f", "forced by a unit clause"),
    ("d", "decide: a guess"),
    ("b", "backtrack from a conflict"),
)


class Searching(Assigning):
    """Try: DPLL by hand, with pure symbols, unit clauses, guesses and backtracking."""

    name = "dpll"
    title = "DPLL by hand"
    keys = (("p", "pure"), ("f", "forced"), ("d", "decide"), ("b", "backtrack"))
    verbs = {"p": "pure", "f": "unit", "d": "decide"}  # noqa: RUF012
    chances = {"pure-symbol": "pure", "propagation": "unit", "backtracking": "backtrack"}  # noqa: RUF012

    def take_over(self, watched: Any) -> HandTrail | None:
        fits = isinstance(watched, DpllState) and not watched.counting
        return HandTrail(watched.trail) if fits else None

    def can_recover(self, trail: Trail) -> bool:
        return trail.last_choice() is not None

    def task(self, state: HandTrail) -> Text:
        if state.trail.false:
            return [self.words.labels([min(state.trail.false)]), " is false. What now?"]
        return "Point at a literal to make true, and say why: it is pure, forced, or your decision."

    def press(self, state: HandTrail, key: str, cursor: Target) -> str | OpenPrompt | None:
        return "backtrack" if key == "b" else super().press(state, key, cursor)

    def own_move(self, state: HandTrail, move: SatMove) -> Finding[HandTrail] | None:
        trail, choice = state.trail, state.trail.last_choice()
        if move.verb == "backtrack":
            return self._backtrack(state, move)
        if trail.false:
            if choice and move.verb in ("", "decide") and self.literal_of(move) == -choice:
                return self._backtrack(state, move)
            return Dpll.MISSED_CONFLICT(**cited_clause(trail, min(trail.false)))
        return self._pure(trail, move) if move.verb == "pure" else None

    def _backtrack(self, state: HandTrail, move: SatMove) -> Finding[HandTrail]:
        if not state.trail.false:
            return Dpll.NO_CONFLICT()
        if (guess := state.trail.last_choice()) is None:
            return Dpll.EXHAUSTED(state)
        if move.rest and abs(self.literal_of(move)) != abs(guess):
            return Dpll.WRONG_DECISION(guess=guess, literal=self.literal_of(move))
        (after := state.trail.copy()).backtrack(-guess)
        lit = [symbol_target(guess)]
        return Dpll.BACKTRACKED(HandTrail(after), guess=guess, literal=-guess, lit=lit)

    def _pure(self, trail: Trail, move: SatMove) -> Finding[HandTrail]:
        literal = self.literal_of(move)
        if trail.value[literal] is not None:
            return self.already_set(trail, literal)
        if literal > 0 and not has_value(move.rest) and trail.is_pure(-literal):
            literal = -literal  # the student named the symbol, and no value
        same, opposite = trail.open_clauses(literal), trail.open_clauses(-literal)
        if same and opposite:
            lit = [same[0], opposite[0]]
            return Dpll.BOTH_SIGNS(literal=literal, same=same[0], number=opposite[0], lit=lit)
        if opposite:
            return Dpll.WRONG_SIGN(literal=-literal, **cited_clause(trail, opposite[0]))
        state = self.after(trail, literal, "pure")
        ruling = Dpll.PURE if same else Dpll.IDLE_PURE
        return ruling(state, trail=state.trail, literal=literal, lit=same)

    def say_purity(self, trail: Trail, literal: int) -> Text:
        return TrailReasons(self.words, trail).purity(literal)

    def conflict_hints(self, state: HandTrail, conflict: int) -> Sequence[Hint]:
        words, choice = self.words, state.trail.last_choice() or 0
        marks = [symbol_target(choice)]
        return [
            Hint(
                [words.cite(conflict), " is false: this branch is dead."], [clause_target(conflict)]
            ),
            Hint("Undo back to the latest guess whose other value is untried.", marks),
            Hint(fill("Backtrack, so that {}.", words.fact(-choice)), marks, "backtrack"),
        ]

    def hints(self, state: HandTrail) -> Sequence[Hint]:
        words, trail = self.words, state.trail
        if trail.false or not (literal := trail.first_pure()):
            return super().hints(state)
        marks = list(map(clause_target, trail.open_clauses(literal)))
        return [
            Hint("One of the symbols in the marked clauses has the same sign throughout.", marks),
            Hint("Such a symbol is pure. Clauses that are already true do not count.", marks),
            Hint([words.bold(literal), " is pure."], marks, f"pure {words.literal(literal)}"),
        ]

    def scene(self, state: HandTrail, room: Size, cursor: Target) -> Layout:
        trail = state.trail
        lit = dict.fromkeys(sorted(trail.false), "clash")
        sheet = shrinking(trail, lit)
        last = dict.fromkeys(trail.trail[-1:], "focus")
        side = above(trail_pane(self.words, trail, last, "dpll"), Pane("Moves", _rules, size=6))
        return beside(clauses_pane(self.words, sheet, room), side)


def _rules(size: Size) -> list[Line]:
    return [
        row for key, text in _RULES for row in wrap([Span(key, "key"), " ", text], size.width, 2)
    ]
