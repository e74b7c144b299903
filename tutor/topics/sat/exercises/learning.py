"""Try: CDCL by hand. The student gives each learned clause, and the level to jump to."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from engine.findings import Finding
from engine.limits import Refused
from engine.sat.auto import find_model
from engine.sat.cnf import Clause
from engine.sat.trail import Trail
from puzzles.text.source import quoted
from tutor.draw.layout import Layout, above, beside
from tutor.draw.text import Size, Target, Text, counted, fill
from tutor.study.exercise import Hint, OpenPrompt
from tutor.topics.sat.clauses import ShownClauses, clauses_pane
from tutor.topics.sat.exercises.assigning import Assigning, HandTrail, cited_clause
from tutor.topics.sat.exercises.moves import SatMove, read_clause
from tutor.topics.sat.exercises.rulings import Cdcl
from tutor.topics.sat.graph import ImplicationGraph
from tutor.topics.sat.state import CdclState
from tutor.topics.sat.trail import trail_pane
from tutor.topics.sat.words import clause_target, symbol_target


class Learning(Assigning):
    """Try: CDCL by hand. Any asserting clause that propagation derives is taken."""

    name = "cdcl"
    title = "CDCL by hand"
    keys = (("d", "decide"), ("f", "forced"), ("s", "all forced"), ("l", "learn"), ("j", "jump"))
    verbs = {"f": "unit", "d": "decide"}  # noqa: RUF012
    chances = {"propagation": "unit", "learning": "learn", "backjump": "jump"}  # noqa: RUF012

    def take_over(self, watched: Any) -> HandTrail | None:
        fits = isinstance(watched, CdclState) and not watched.counting
        return HandTrail(watched.trail, watched.fresh) if fits else None

    def can_recover(self, trail: Trail) -> bool:
        return trail.level > 0

    def task(self, state: HandTrail) -> Text:
        words = self.words
        if state.fresh is not None:
            return fill(
                "Which level does {} send you back to? Press j.", words.labels([state.fresh])
            )
        if (conflict := state.trail.false_clause()) is not None:
            return [words.labels([conflict]), " is false. Which clause do you learn? Press l."]
        return "Point at a literal to make true: one that is forced if there is one, else decide."

    def press(self, state: HandTrail, key: str, cursor: Target) -> str | OpenPrompt | None:
        if key in ("l", "j"):
            return OpenPrompt("learn " if key == "l" else "jump ")
        return "propagate all" if key == "s" else super().press(state, key, cursor)

    def own_move(self, state: HandTrail, move: SatMove) -> Finding[HandTrail] | None:
        trail, conflict = state.trail, state.trail.false_clause()
        if conflict is None:
            return Cdcl.NO_CONFLICT() if move.verb in ("learn", "jump", "backtrack") else None
        if not trail.level:
            return Cdcl.OVER()
        if state.fresh is not None:
            if move.verb in ("jump", "backtrack", ""):
                return self._jump(trail, state.fresh, move.rest)
            return Cdcl.JUMP_FIRST(lit=[state.fresh])
        if move.verb not in ("learn", ""):
            return Cdcl.MISSED_CONFLICT(**cited_clause(trail, conflict))
        clause = read_clause(self.problem, move.rest)
        return self._unsound(trail, clause) or self._learn(trail, conflict, clause)

    def _learn(self, trail: Trail, conflict: int, clause: Clause) -> Finding[HandTrail]:
        if len(top := trail.at_top(clause)) != 1:
            return (Cdcl.SEVERAL_AT_TOP if top else Cdcl.NONE_AT_TOP)(top=top, level=trail.level)
        after, usual = trail.copy(), trail.first_uip(conflict)
        number = max(after.learned, default=len(trail.cnf.clauses) - 1) + 1
        after.learned[number] = (*top, *(literal for literal in clause if literal not in top))
        (first,) = trail.at_top(usual)
        spare = [x for x in clause if x not in usual] if set(usual) < set(clause) else []
        ruling = Cdcl.FIRST_UIP if top == [first] else Cdcl.LATER_UIP
        return ruling(
            HandTrail(after, number), uip=-first, spare=spare, lit=[symbol_target(top[0])]
        )

    def _unsound(self, trail: Trail, clause: Clause) -> Finding[HandTrail] | None:
        for literal in clause:
            if trail.value[literal] is not False:
                ruling = Cdcl.NOT_NEGATED if trail.value[literal] else Cdcl.UNASSIGNED
                return ruling(literal=literal)
        if trail.derives(clause):
            return None
        denied = [-literal for literal in clause]
        model = find_model([*trail.cnf.written, *((literal,) for literal in denied)])
        if model is None:
            return Cdcl.NOT_DERIVED(denied=denied, empty=not denied)
        shown = trail.cnf.literals(model) if trail.cnf.variables <= 12 else None
        return Cdcl.NOT_ENTAILED(denied=denied, empty=not denied, model=shown)

    def _jump(self, trail: Trail, number: int, text: str) -> Finding[HandTrail]:
        if not (text.isdecimal() and len(text) < 10):
            raise Refused(f"{quoted(text)} is not a level", "Write a move such as jump 1.")
        clause, level = trail.learned[number], int(text)
        if level >= trail.level:
            return Cdcl.NO_JUMP(level=trail.level, lit=[number])
        if level != trail.jump_level(clause):
            unset = [literal for literal in clause if trail.entry(literal).level > level]
            ruling = Cdcl.TOO_SHORT if level > trail.jump_level(clause) else Cdcl.TOO_FAR
            return ruling(level=level, unset=unset, lit=[number])
        (after := trail.copy()).jump(level)
        point = "literal", number, clause[0]
        return Cdcl.JUMPED(HandTrail(after), level=level, number=number, point=point)

    def say_model(self, literals: Sequence[int]) -> Text:
        return " ".join(map(self.words.literal, literals))

    def conflict_hints(self, state: HandTrail, conflict: int) -> Sequence[Hint]:
        words, trail = self.words, state.trail
        if state.fresh is not None:
            clause = trail.learned[state.fresh]
            level, marks = trail.jump_level(clause), list(map(symbol_target, clause))
            return [
                Hint("Find the level at which each literal of the learned clause was set.", marks),
                Hint("Go to the second highest of them, or to 0 if there is only one.", marks),
                Hint(f"Jump to level {level}.", marks, f"jump {level}"),
            ]
        clause = trail.first_uip(conflict)
        (first,) = trail.at_top(clause)
        return [
            Hint(
                [
                    fill(
                        "Start from {}. Resolve it with the reason for its",
                        words.labels([conflict]),
                    ),
                    f" latest literal, until only one literal is from level {trail.level}.",
                ],
                [clause_target(conflict)],
            ),
            Hint(
                [
                    fill(
                        "The first UIP is {}. Negate it, and each literal of an", words.bold(-first)
                    ),
                    " earlier level that has an arrow into the part of the graph after it.",
                ],
                [symbol_target(first)],
            ),
            Hint(
                ["Learn ", words.clause(clause), "."],
                list(map(symbol_target, clause)),
                f"learn {words.whole(clause)}",
            ),
        ]

    def scene(self, state: HandTrail, room: Size, cursor: Target) -> Layout:
        words, trail = self.words, state.trail
        conflict = trail.false_clause()
        lit = {} if state.fresh is None else {state.fresh: "focus"}
        lit |= {} if conflict is None else {conflict: "clash"}
        sheet = ShownClauses(trail.value.__getitem__, trail.learned, lit, note="! unit · ✗ false")
        graph = ImplicationGraph(words, trail, conflict, {}).pane()
        below = trail_pane(words, trail, {}, "cdcl").sized(max(6, room.height // 3))
        return beside(clauses_pane(words, sheet, room), above(graph, below))

    def counters(self, state: HandTrail) -> Sequence[str]:
        return [*super().counters(state), counted(len(state.trail.learned), "clause") + " learned"]
