"""What DPLL and CDCL by hand share: deciding, propagating and saying how it ends."""

from __future__ import annotations

import re
from abc import abstractmethod
from collections.abc import Sequence
from typing import Any, NamedTuple

from engine.findings import Finding
from engine.limits import Refused
from engine.sat.problem import Problem
from engine.sat.trail import Kind, Trail
from puzzles.work.submissions import WorkLine
from tutor.draw.text import Target, Text, counted, fill
from tutor.study.exercise import Exercise, Hint, OpenPrompt
from tutor.study.reasons import Answer, Question
from tutor.topics.sat.exercises.moves import SatMove, parse_move, read_literal
from tutor.topics.sat.exercises.rulings import SENTENCES, Sat
from tutor.topics.sat.reasons import TrailReasons
from tutor.topics.sat.words import Words, clause_target, pointed_clause, pointed_literal

LOOKAHEAD = 10  # moves; practice in a lesson is about this long


class HandTrail(NamedTuple):
    """Where DPLL or CDCL by hand stands."""

    trail: Trail
    fresh: int | None = None  # a clause just learned, whose jump is still to be made


def cited_clause(trail: Trail, number: int) -> dict[str, Any]:
    """The data of a finding that quotes and lights a clause."""
    return {"number": number, "clause": trail.clause(number), "lit": [number]}


class Assigning(Exercise[HandTrail]):
    """The base of DPLL and CDCL by hand, which build a trail of decisions and forced values."""

    words: Words
    sentences = SENTENCES
    verbs: dict[str, str]  # by key, for the literal pointed at
    chances: dict[str, str]  # each family of mistake, with the move at which it can be made

    def __init__(self, problem: Problem) -> None:
        self.problem, self.words = problem, Words(problem)
        self.example = f"decide {self.words.name(1)}" if problem.cnf.variables else "sat"

    @abstractmethod
    def can_recover(self, trail: Trail) -> bool:
        """Whether a conflict now would leave anything to try."""

    @abstractmethod
    def own_move(self, state: HandTrail, move: SatMove) -> Finding[HandTrail] | None:
        """Judge a move that only this algorithm has, or any made during a conflict."""

    @abstractmethod
    def conflict_hints(self, state: HandTrail, conflict: int) -> Sequence[Hint]: ...

    def start(self) -> HandTrail:
        return HandTrail(Trail(self.problem.cnf))

    def invites(self, mistake: str) -> bool:
        """Whether following the hints soon comes to such a move."""
        if mistake not in self.chances:
            return mistake in ("assignment", "conclusion")
        state = self.start()
        for _ in range(LOOKAHEAD):
            if self.finished(state) is not None:
                break
            move = self.hints(state)[-1].move or ""
            if move.startswith(self.chances[mistake]):
                return True
            state = self.judge(state, parse_move(move)).state or state
        return False

    def finished(self, state: HandTrail) -> Text | None:
        trail, words = state.trail, self.words
        if not trail.open:
            return f"Every clause is true. {words.has_model()}"
        conflict = trail.false_clause()
        if conflict is None or self.can_recover(trail):
            return None
        return f"{words.label(conflict)} is false, with no guess to undo. {words.has_no_model()}"

    def read(self, state: HandTrail, line: WorkLine) -> SatMove:
        return parse_move(line.text)

    def judge(self, state: HandTrail, move: SatMove) -> Finding[HandTrail]:
        """The cursor moves on to a literal that still has no value."""
        finding = self._judged(state, move)
        if finding.state is None or "point" in finding.data:
            return finding
        return finding.plus(point=self.aim(finding.state))

    def target(self, lit: Any) -> Target:
        return clause_target(lit) if isinstance(lit, int) else super().target(lit)

    def say_either(self, literals: Sequence[int]) -> Text:
        return self.words.literals(literals, "or")

    def _judged(self, state: HandTrail, parsed: SatMove) -> Finding[HandTrail]:
        trail = state.trail
        if parsed.verb in ("sat", "unsat", "conflict"):
            return self._claim(state, parsed)
        if parsed.verb in ("", "decide") and self._restates(trail, parsed):
            return Sat.RESTATED(state, literal=self.literal_of(parsed))
        if not parsed.verb and trail.false_clause() is None:
            parsed = self._with_verb(trail, parsed)
        if finding := self.own_move(state, parsed):
            return finding
        if parsed.verb not in ("decide", "propagate"):
            raise Refused(
                f"this exercise has no '{parsed.verb}'", f"Write one like {self.example}."
            )
        if parsed.verb == "propagate" and parsed.rest.lower() in ("", "all"):
            return self._propagate_all(trail)
        literal = self.literal_of(parsed)
        if trail.value[literal] is not None:
            return self.already_set(trail, literal)
        if parsed.verb == "decide":
            return self._decide(trail, literal)
        return self._propagate(trail, literal, parsed.cited)

    def _restates(self, trail: Trail, move: SatMove) -> bool:
        """A value copied into the model, or the one that backtracking has just set."""
        literal = self.literal_of(move)
        if trail.value[literal] is None or trail.entry(literal).literal != literal:
            return False
        return not move.verb or trail.trail[-1] == literal

    def literal_of(self, move: SatMove) -> int:
        return read_literal(self.problem, move.rest, self.example)

    def already_set(self, trail: Trail, literal: int) -> Finding[HandTrail]:
        return Sat.ALREADY_SET(literal=trail.entry(literal).literal)

    def after(self, trail: Trail, literal: int, kind: Kind, clause: int | None = None) -> HandTrail:
        trail = trail.copy()
        trail.push(literal, kind, clause)
        return HandTrail(trail)

    def _with_verb(self, trail: Trail, move: SatMove) -> SatMove:
        """A bare literal is taken as the strongest move that it could be."""
        literal, forced = self.literal_of(move), trail.forced()
        if literal in forced or move.cited:
            return move._replace(verb="propagate")
        if "p" in self.verbs and trail.is_pure(literal):
            return move._replace(verb="pure")
        return move._replace(verb="propagate" if -literal in forced else "decide")

    def _decide(self, trail: Trail, literal: int) -> Finding[HandTrail]:
        forced, state = trail.forced(), self.after(trail, literal, "decision")
        guess = {"level": trail.level + 1, "literal": literal}
        if forced:
            number = forced.get(literal, forced.get(-literal, next(iter(forced.values()))))
            return Sat.PASSED_A_UNIT(state, **guess, **cited_clause(trail, number))
        if "p" in self.verbs and (pure := trail.first_pure()):
            return Sat.PASSED_A_PURE(state, **guess, pure=pure)
        idle = "p" in self.verbs and trail.open and not trail.matters(literal)
        return (Sat.IDLE_GUESS if idle else Sat.DECIDED)(state, **guess)

    def _propagate(self, trail: Trail, literal: int, cited: str) -> Finding[HandTrail]:
        forced = trail.forced()
        if literal not in forced and -literal in forced:
            clause = cited_clause(trail, forced[-literal])
            return Sat.WRONG_SIGN(literal=literal, left=-literal, **clause)
        learned = (number for number, clause in trail.learned.items() if literal in clause)
        holding = [*trail.cnf.occurrences[literal], *learned]
        holding = [number for number in holding if cited in ("", self.words.label(number))]
        still_open = {n: rest for n in holding if (rest := trail.left(trail.clause(n)))}
        if not still_open:
            ruling = Sat.CLAUSE_TRUE if holding else Sat.NOT_IN_CLAUSE
            return ruling(literal=literal, cited=cited or None, uncited=not cited, lit=holding[:5])
        number = min(still_open, key=lambda n: len(still_open[n]))
        if others := [x for x in still_open[number] if x != literal]:
            return Sat.NOT_UNIT(literal=literal, others=others, **cited_clause(trail, number))
        return Sat.FORCED(self.after(trail, literal, "unit", number), literal=literal, lit=[number])

    def _propagate_all(self, trail: Trail) -> Finding[HandTrail]:
        if not trail.forced():
            return Sat.NO_UNIT()
        (after := trail.copy()).propagate()
        literals = after.trail[len(trail.trail) :]
        return Sat.ALL_FORCED(HandTrail(after), literals=literals, steps=len(literals))

    def _claim(self, state: HandTrail, move: SatMove) -> Finding[HandTrail]:
        trail, conflict = state.trail, state.trail.false_clause()
        if move.verb == "sat" and trail.open:
            return Sat.NOT_TRUE_YET(**cited_clause(trail, trail.true_in.index(0)))
        if move.verb == "sat":
            return Sat.MODEL(state, steps=0)
        if conflict is None:
            return Sat.NO_CONFLICT()
        if move.verb == "unsat" and self.can_recover(trail):
            return Sat.GAVE_UP(lit=[conflict])
        false = (n for n in (*trail.false, *trail.learned) if trail.left(trail.clause(n)) == [])
        named = move.cited or move.rest.upper()
        if re.fullmatch(r"[CL]\d+", named) and named not in map(self.words.label, false):
            return Sat.WRONG_CLAUSE(named=named, **cited_clause(trail, conflict))
        return Sat.CONFLICT(state, number=conflict, steps=0)

    def hints(self, state: HandTrail) -> Sequence[Hint]:
        words, trail = self.words, state.trail
        if (conflict := trail.false_clause()) is not None:
            return self.conflict_hints(state, conflict)
        for literal, number in trail.forced().items():
            marks = [clause_target(number)]
            return [
                Hint(fill("Look at what is left of {}.", words.labels([number])), marks),
                Hint("A clause with one literal left is unit: that literal must be true.", marks),
                Hint(
                    ["Propagate ", words.bold(literal), "."],
                    marks,
                    f"unit {words.literal(literal)}",
                ),
            ]
        name = words.name(next(filter(trail.matters, trail.cnf.symbols)))
        return [
            Hint("Every open clause has at least two literals left, so nothing is forced."),
            Hint("Guess a value for any symbol of an open clause. It can be undone later."),
            Hint(f"Decide that {name} is true.", (), f"decide {name}"),
        ]

    def press(self, state: HandTrail, key: str, cursor: Target) -> str | OpenPrompt | None:
        literal, number = pointed_literal(cursor), pointed_clause(cursor)
        if literal is None and number is not None:
            left = state.trail.left(state.trail.clause(number))
            literal = left[0] if left else None
        if key not in self.verbs or literal is None:
            return None
        return f"{self.verbs[key]} {self.words.name(literal)} = {self.words.value(literal).text}"

    def aim(self, state: HandTrail) -> Target:
        trail = state.trail
        number = next((n for n, true in enumerate(trail.true_in) if not true), None)
        left = None if number is None else trail.left(trail.clause(number))
        return ("literal", number, left[0]) if left else None

    def counters(self, state: HandTrail) -> Sequence[str]:
        return [f"level {state.trail.level}", counted(state.trail.open, "open clause")]

    def questions(self, state: HandTrail, target: Target) -> Sequence[Question]:
        return TrailReasons(self.words, state.trail).questions(target)

    def ask(self, state: HandTrail, fact: str) -> Answer | None:
        return TrailReasons(self.words, state.trail).ask(fact)
