"""Try: pick the flip."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from engine.findings import Finding
from engine.limits import Refused
from engine.sat.local import greedy
from engine.sat.problem import Problem
from engine.sat.scores import Scores
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import FRAME, Layout, Pane, Tabs, above, beside
from tutor.draw.text import Line, Size, Span, Target, Text, counted, fill, flow, wrap
from tutor.study.exercise import Exercise, Hint
from tutor.study.reasons import Question
from tutor.topics.sat import flips
from tutor.topics.sat.exercises.moves import SatMove, parse_move, read_literal
from tutor.topics.sat.exercises.rulings import SENTENCES, Flip
from tutor.topics.sat.local_view import LocalState
from tutor.topics.sat.words import Words, clause_target, pointed_literal

ROUND = 12  # flips, after which the search gives up
MAX_AT_STAKE = 100
_AIMS = {
    "walksat": "the one that leaves the most clauses true",
    "walksat-sk": "the one that breaks the fewest true clauses",
    "gsat": "the one that leaves the most clauses true",
    "random-walk": "any will do",
}


class Walked(NamedTuple):
    """Where a local search by hand stands."""

    scores: Scores
    history: tuple[int, ...]  # false clauses at the start, and after each flip
    picked: int | None = None  # the false clause that Watch had just picked
    last: int = 0  # the symbol flipped last


class Flipping(Exercise[Walked]):
    """The student makes the greedy flips of a local search."""

    words: Words
    name, sentences = "flip", SENTENCES
    title = "Pick the flip"
    keys = (("enter", "flip"),)

    def __init__(self, problem: Problem, method: str) -> None:
        self.words, self.cnf, self.method = Words(problem), problem.cnf, method
        self.example = f"flip {self.words.name(1)}" if self.cnf.variables else "flip A"

    def start(self) -> Walked:
        """Every symbol is false, so that written work has a known start."""
        scores = Scores(self.cnf, ())
        scores = scores if scores.false else Scores(self.cnf, self.cnf.symbols)
        return Walked(scores, (len(scores.false),))

    def take_over(self, watched: Any) -> Walked | None:
        if not isinstance(watched, LocalState) or watched.scores is None:
            return None
        picked = None if self.method == "gsat" else watched.picked
        return Walked(watched.scores, (len(watched.scores.false),), picked)

    def invites(self, mistake: str) -> bool:
        return mistake in ("flip", "conclusion")

    def task(self, state: Walked) -> Text:
        where: Text = "a symbol" if self.method == "gsat" else "a symbol of a false clause"
        if state.picked is not None:
            where = ["a symbol of ", self.words.cite(state.picked)]
        return ["Flip ", where, f": {_AIMS[self.method]}."]

    def finished(self, state: Walked) -> Text | None:
        if not state.scores.false:
            return f"Every clause is true. {self.words.has_model()}"
        if not all(self.cnf.clauses):
            return "No flip can mend an empty clause, so local search gives up."
        if len(state.history) > ROUND:
            return f"After {ROUND} flips we give up: the answer is unknown."
        return None

    def _best(self, state: Walked, number: int) -> list[int]:
        """The greedy flips, for mending this false clause or, under GSAT, for any."""
        clauses = self.cnf.clauses if self.method == "gsat" else [self.cnf.clauses[number]]
        return greedy(self.method, state.scores, sorted({abs(x) for c in clauses for x in c}))

    def read(self, state: Walked, line: WorkLine) -> SatMove:
        if (move := parse_move(line.text)).verb not in ("", "flip", "sat", "unsat"):
            raise Refused(f"this exercise has no '{move.verb}'", f"Write one like {self.example}.")
        return move

    def judge(self, state: Walked, move: SatMove) -> Finding[Walked]:
        scores, false = state.scores, sorted(state.scores.false)[:5]
        if move.verb == "unsat":
            return Flip.PROVES_NOTHING()
        if move.verb == "sat" and false:
            return Flip.STILL_FALSE(number=false[0], lit=false[:1])
        if self.finished(state):
            return Flip.OVER()
        symbol = abs(read_literal(self.words.problem, move.rest, self.example))
        mended = [n for n in scores.made(symbol) if state.picked in (None, n)]
        if self.method != "gsat" and not mended:
            ruling = Flip.MENDS_NONE if state.picked is None else Flip.NOT_IN_PICKED
            return ruling(symbol=symbol, number=state.picked, lit=false)
        return self._flip(state, symbol, mended or [0]).plus(scores=scores, symbol=symbol)

    def _flip(self, state: Walked, symbol: int, mended: list[int]) -> Finding[Walked]:
        (after := state.scores.copy()).flip(symbol)
        moved = Walked(after, (*state.history, len(after.false)), last=symbol)
        if any(symbol in self._best(state, number) for number in mended):
            return Flip.GREEDY(moved, point=self.aim(moved))
        rival, broken = self._best(state, mended[0])[0], state.scores.broken(symbol)[:5]
        if self.method == "gsat":
            return Flip.NOT_THE_BEST(rival=rival, lit=broken, carried=moved)
        if self.method == "walksat-sk" and not state.scores.breaks[rival]:
            return Flip.MISSED_FREE(rival=rival, lit=broken, carried=moved)
        return Flip.NOISE(moved, rival=rival, lit=broken, point=self.aim(moved))

    def target(self, lit: int) -> Target:
        return clause_target(lit)

    def say_effect(self, scores: Scores, symbol: int) -> Text:
        counts = flips.effect(scores.makes[symbol], scores.breaks[symbol])
        return [self.words.symbol(symbol), f" {counts}"]

    def hints(self, state: Walked) -> Sequence[Hint]:
        words, scores = self.words, state.scores
        numbers = sorted(scores.false)[:20] if state.picked is None else [state.picked]
        numbers = numbers[:1] if self.method == "gsat" else numbers
        moves = [(n, symbol) for n in numbers for symbol in self._best(state, n)]
        number, symbol = max(moves, key=lambda move: (move[1] != state.last, scores.gain(move[1])))
        marks = [clause_target(number)]
        look: Text = fill("Compare the symbols of {}.", words.cite(number))
        if self.method == "gsat":
            look, marks = (
                "Start with the false clauses' symbols.",
                list(map(clause_target, scores.false)),
            )
        rule = "A flip makes each false clause that holds the symbol, and breaks each true clause"
        return [
            Hint(look, marks),
            Hint(f"{rule} whose only true literal is that symbol's.", marks),
            Hint(
                ["Flipping ", self.say_effect(scores, symbol), "."],
                marks,
                f"flip {words.name(symbol)}",
            ),
        ]

    def press(self, state: Walked, key: str, cursor: Target) -> str | None:
        literal = pointed_literal(cursor)
        return (
            f"flip {self.words.name(literal)}"
            if literal and key in ("enter", "space", "f")
            else None
        )

    def aim(self, state: Walked) -> Target:
        number = min(state.scores.false, default=None) if state.picked is None else state.picked
        if number is None or not self.cnf.clauses[number]:
            return None
        return ("literal", number, self.cnf.clauses[number][0])

    def scene(self, state: Walked, room: Size, cursor: Target) -> Layout:
        words, scores = self.words, state.scores
        lit = {} if state.picked is None else {state.picked: "focus"}
        plot = flips.history_pane(state.history, len(state.history) - 1)
        values = flips.assignment_pane(words, scores, state.last)
        side = above(plot, values.sized(max(5, room.height // 3)))
        if len(self.cnf.clauses) > room.height - FRAME.height:
            side = above(self._at_stake(scores, pointed_literal(cursor)), Tabs([plot, values]))
        return beside(flips.board_pane(words, scores, lit, state.last, room), side)

    def _at_stake(self, scores: Scores, pointed: int | None) -> Pane:
        """Where the board cannot show every clause: those that a flip might break."""
        words = self.words
        literal = scores.literal[abs(pointed or 0)]

        def draw(size: Size) -> list[Line]:
            if not literal:
                return wrap(
                    Span("Point at a symbol to see the clauses it holds up.", "dim"), size.width
                )
            rows: list[Text] = []
            for number in self.cnf.occurrences[literal][:MAX_AT_STAKE]:
                true = filter(scores.holds, self.cnf.clauses[number])
                rows.append(
                    [Span(f"{words.label(number)} ", "dim"), " ".join(map(words.literal, true))]
                )
            return flow(
                rows or [fill("No clause holds {}.", words.bold(literal))], size.width, "   "
            )

        note = f"true literals of clauses with {words.literal(literal)}" if literal else ""
        return Pane("At stake", draw, note)

    def counters(self, state: Walked) -> Sequence[str]:
        made = counted(len(state.history) - 1, "flip")
        return [made, counted(len(state.scores.false), "false clause")]

    def questions(self, state: Walked, target: Target) -> Sequence[Question]:
        return flips.questions(self.words, state.scores, target)
