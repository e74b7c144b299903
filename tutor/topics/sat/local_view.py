"""Watch, for local search."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from functools import lru_cache, partial

from engine.events import Event, Run, Steps
from engine.sat import events
from engine.sat.local import Walk, local_search
from engine.sat.problem import Problem
from engine.sat.scores import Scores
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Span, Target, Text, counted, wrap
from tutor.study.reasons import Question
from tutor.study.view import View
from tutor.topics.sat import flips
from tutor.topics.sat.clauses import arrange
from tutor.topics.sat.facts import solvable_question
from tutor.topics.sat.words import Words

PLOTTED = 200  # flips
_PICK = {"pick": "  pick a false clause at random"}
_CODE = {
    "walksat": {
        **_PICK,
        "noise": "  by chance, flip any symbol in it",
        "best": "  else flip the one that gains most",
    },
    "walksat-sk": {
        **_PICK,
        "free": "  if a flip breaks none, make it",
        "noise": "  else by chance flip any symbol",
        "least-break": "  else flip one that breaks least",
    },
    "gsat": {
        "noise": "  by chance, mend a false clause",
        "best": "  flip the symbol that gains most",
    },
    "random-walk": {**_PICK, "walk": "  flip any symbol in it"},
}
_PLANS = {
    "walksat": "WalkSAT sets every symbol at random, then mends one false clause at a time, by"
    " the best flip or by a random one.",
    "walksat-sk": "This WalkSAT sets every symbol at random, then mends one false clause at a"
    " time, breaking as few others as it can.",
    "gsat": "GSAT sets every symbol at random, then keeps flipping whichever symbol leaves the"
    " most clauses true.",
    "random-walk": "The random walk sets every symbol at random, then keeps flipping any symbol"
    " of any false clause.",
}


class LocalState:
    """A local search so far: its assignment, its flips and the history of false clauses."""

    def __init__(self) -> None:
        self.scores: Scores | None = None  # until the first assignment is drawn
        self.picked: int | None = None
        self.flips = self.restarts = 0
        self.fewest: int | None = None
        self.history: deque[int] = deque(maxlen=PLOTTED)  # false clauses after each flip


class LocalView(View[LocalState]):
    """Watch GSAT or WalkSAT flip symbols in search of a model."""

    def __init__(self, problem: Problem, walk: Walk) -> None:
        self.words, self.cnf, self.walk = Words(problem), problem.cnf, walk
        self._scores = lru_cache(2)(partial(Scores, self.cnf))  # stepping back starts afresh
        body = dict(_CODE[walk.method])
        if walk.method == "gsat" and not walk.noise:
            del body["noise"]
        again = f"restart every {walk.restart_after:,} flips" if walk.restart_after else ""
        self.pseudocode = {
            "start": "set every symbol at random",
            "loop": "while some clause is false:",
            **body,
            **({"restart": again} if again else {}),
            "stop": f"give up after {walk.max_flips:,} flips",
        }

    def steps(self, run: Run) -> Steps[object]:
        return local_search(self.cnf, self.walk, run)

    def start(self) -> LocalState:
        return LocalState()

    def apply(self, state: LocalState, event: Event) -> None:
        match event:
            case events.Randomised(true, attempt):
                state.scores, state.restarts = self._scores(true).copy(), attempt - 1
                if state.history:
                    state.history.pop()  # a restart is no flip, so it takes the last one's place
            case events.Flipped(literal) if state.scores:
                state.scores.flip(abs(literal))
                state.flips += 1
            case events.ClausePicked(number):
                state.picked = number
                return
            case _:
                return
        false = len(state.scores.false)
        state.history.append(false)
        state.picked, state.fewest = (
            None,
            min(false, false if state.fewest is None else state.fewest),
        )

    def code_line(self, state: LocalState, event: Event) -> str:
        match event:
            case events.Randomised(_, attempt):
                return "start" if attempt == 1 else "restart"
            case events.Flipped(_, rule):
                return rule
            case events.ClausePicked():
                return "pick" if "pick" in self.pseudocode else "noise"
            case events.Scored():
                return "best" if "best" in self.pseudocode else "free"
        return "stop" if event.gave_up else "loop"

    def tell(self, state: LocalState, event: Event | None) -> Text:
        words, scores = self.words, state.scores
        if scores is None:
            return [words.question(), " ", _PLANS[self.walk.method]]
        match event:
            case events.Randomised(_, attempt):
                start = "Toss a coin for each symbol."
                if attempt > 1:
                    tried = counted(self.walk.restart_after or 0, "flip")
                    start = (
                        f"{tried} found no model, so restart: toss a coin for each symbol again."
                    )
                total = counted(len(self.cnf.clauses), "clause")
                return f"{start} That leaves {len(scores.false):,} of {total} false."
            case events.ClausePicked(number):
                among = f"Pick at random among the {len(scores.false):,} false clauses: "
                start = among if len(scores.false) > 1 else "Only one clause is false: "
                return [start, words.cite(number), ". Flipping any of its symbols makes it true."]
            case events.Scored(symbol, makes, breaks):
                return ["Flipping ", words.symbol(symbol), f" {flips.effect(makes, breaks)}."]
            case events.Flipped(literal, rule, makes, breaks):
                return [
                    [self._rule(rule, makes - breaks), " ", words.symbol(literal), " to "],
                    [words.value(literal), f". That {flips.effect(makes, breaks)}, so "],
                    f"{flips.still_false(scores)}." if scores.false else "none is false.",
                ]
            case events.GaveUp(count):
                cause = f"No model was found in {counted(count, 'flip')}. "
                cause = cause if all(self.cnf.clauses) else "No flip can mend an empty clause. "
                unknown = Span("The answer is unknown:", "bold")
                return [cause, unknown, " local search never shows that there is no model."]
        found = f"After {counted(state.flips, 'flip')} every clause is true. "
        return [found, Span(words.has_model(), "bold")]

    def _rule(self, rule: events.Rule, gain: int) -> str:
        if rule == "best":
            among = "of any symbol" if self.walk.method == "gsat" else "in the clause"
            if gain > 0:
                return f"Take a best flip {among}:"
            return f"No flip {among} gains, so take a {'least bad' if gain else 'sideways'} one:"
        return {
            "noise": f"A noise move (chance {self.walk.noise:g}) ignores the counts: flip",
            "free": "A flip that breaks nothing is always taken: flip",
            "least-break": "Every flip breaks something, so take one that breaks least:",
            "walk": "Choose one of its symbols at random: flip",
        }[rule]

    def scene(
        self, state: LocalState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        words, scores, rows = self.words, state.scores, len(self.cnf.clauses) + 2
        if scores is None:
            return self._before_start(room, shared)
        lit, changed = dict[int, str](), 0
        match event:
            case events.Flipped(literal):
                changed = abs(literal)
                lit = dict.fromkeys(scores.made(changed), "clash")
                lit |= dict.fromkeys(scores.broken(changed), "done")
            case events.Scored(changed):
                lit = dict.fromkeys(scores.made(changed) + scores.broken(changed), "cause")
        candidates = []
        if state.picked is not None:
            lit = {state.picked: "", **lit} | {state.picked: "focus"}
            candidates = list(map(abs, self.cnf.clauses[state.picked]))
        counts = flips.counts_pane(words, scores, candidates, changed)
        return arrange(
            flips.board_pane(words, scores, lit, changed, room),
            rows,
            flips.assignment_pane(words, scores, changed),
            flips.history_pane(state.history, state.flips),
            [counts, *shared],
            room,
        )

    def _before_start(self, room: Size, shared: Sequence[Pane]) -> Layout:
        def waiting(title: str, text: str) -> Pane:
            return Pane(title, lambda size: wrap(Span(text, "dim"), size.width))

        return arrange(
            flips.blank_board(self.words, room),
            len(self.cnf.clauses) + 2,
            waiting("Assignment", "No symbol has a value yet."),
            waiting("False clauses", "Their number will be plotted here, flip by flip."),
            shared,
            room,
        )

    def counters(self, state: LocalState) -> Sequence[str]:
        restarts = [counted(state.restarts, "restart")] if self.walk.restart_after else []
        fewest = [f"fewest false so far {state.fewest:,}"] if state.fewest is not None else []
        return [counted(state.flips, "flip"), *restarts, *fewest]

    def questions(self, state: LocalState, event: Event | None, target: Target) -> list[Question]:
        if state.scores is None:
            return [solvable_question(self.words)]
        return flips.questions(self.words, state.scores, target)
