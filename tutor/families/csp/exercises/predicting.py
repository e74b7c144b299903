"""Predict what the heuristics choose, with forward checking done for you."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from engine.csp import events
from engine.csp.events import Score
from engine.csp.heuristics import RANKS, Heuristics
from engine.csp.problem import Value
from engine.findings import Finding, Ruling, right, wrong
from engine.limits import Refused
from puzzles.work.claims import read_claim
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, fill
from tutor.families.csp import panes
from tutor.families.csp.exercises.claiming import keys_pane, value_move
from tutor.families.csp.exercises.position import OnDomains
from tutor.families.csp.model import Model, pointed_variable, variable_target
from tutor.families.csp.state import SearchState
from tutor.families.csp.view import shown
from tutor.families.csp.wording import score_words
from tutor.study.exercise import Hint, OpenPrompt
from tutor.study.phrasing import Sentences
from tutor.study.view import twin

State = tuple[SearchState, str | None]  # with the variable whose value is asked for next
_NAMES = {"mrv": "MRV", "degree": "the degree heuristic", "mrv-degree": "MRV, with ties by degree,"}


class Predicted(Ruling):
    """The rulings on a prediction of the heuristics' next variable or value."""

    VARIABLE = right()
    VALUE = right()
    NOT_FEWEST = wrong("heuristic", "mrv")
    LOWER_DEGREE = wrong("heuristic", "degree")
    ALREADY_GONE = wrong("heuristic", "already-gone")
    CONSTRAINS_MORE = wrong("heuristic", "lcv")


SENTENCES: Sentences = {
    Predicted.VARIABLE: ("{mine:score}.", "?With no choice left, {variable,value:fact}."),
    Predicted.VALUE: "Choosing {value:value} takes {cost:#value_noun} from the neighbours, and "
    "nothing takes fewer.",
    Predicted.NOT_FEWEST: "{mine:score}, but {best:score}. Fewer {value_noun}s wins.",
    Predicted.LOWER_DEGREE: "{mine:score}, but {best:score}. More unassigned neighbours wins.",
    Predicted.ALREADY_GONE: "{variable:name} has already lost {value:value}.",
    Predicted.CONSTRAINS_MORE: "Choosing {value:value} takes {cost:#value_noun} from the "
    "neighbours, but {best:value} takes only {least}.",
}


def worse_variable(heuristic: str, mine: Score, best: Score) -> Finding[Any]:
    """The finding on a variable that the heuristic ranks below the best."""
    by_degree = heuristic == "degree" or mine.remaining == best.remaining
    ruling = Predicted.LOWER_DEGREE if by_degree else Predicted.NOT_FEWEST
    return ruling(mine=mine, best=best, lit=[best.variable])


def score_text(model: Model, heuristic: str, score: Score) -> Text:
    return [model.name(score.variable), f" has {score_words(model, heuristic, score)}"]


class Predicting(OnDomains[str | None]):
    """Try: name each variable that the heuristics choose, and then its value."""

    sentences = SENTENCES
    name = "heuristics"
    title = "predict the heuristics"

    def __init__(self, model: Model, heuristic: str) -> None:
        super().__init__(model)
        self.heuristic = heuristic if heuristic in RANKS else "mrv-degree"
        self.example = model.csp.variables[0]
        self.keys = [("←↑↓→", "point"), ("enter", "pick"), ("1-9", model.value_noun)]

    def start(self) -> State:
        return self.node_consistent(), None

    def take_over(self, watched: Any) -> State | None:
        if not isinstance(watched, SearchState):
            return None
        state = self.node_consistent()
        for variable, value in watched.assignment.items():
            if self.emptied(state) is None:
                self._assign(state, variable, value)
        return state, None

    def task(self, state: State) -> Text:
        model, variable = self.model, state[1]
        if variable is None:
            return f"Which {model.noun} does {_NAMES[self.heuristic]} pick next? Any tie is right."
        return fill(
            "Which {} for {} is least constraining? Any tie is right.",
            model.value_noun,
            model.name(variable),
        )

    def press(self, state: State, key: str, cursor: Target) -> str | OpenPrompt | None:
        if state[1] is not None:
            return value_move(self.model, key, state[1], cursor)
        return pointed_variable(cursor) if key in ("enter", "space") else None

    def read(self, state: State, line: WorkLine) -> tuple[str, Value | None]:
        model, (search, asked), text = self.model, state, line.text
        if asked is None:
            if (variable := model.find_variable(text)) in search.assignment:
                cause = f"{variable} already has a {model.value_noun}"
                raise Refused(cause, "Pick an unassigned one.")
            return variable, None
        named, value = model.find_binding(text if read_claim(text) else f"{asked}={text}")
        if named != asked:
            raise Refused(f"the question is about {asked}", f"Give its {model.value_noun}.")
        return asked, value

    def judge(self, state: State, move: tuple[str, Value | None]) -> Finding[State]:
        search, (variable, value) = twin(state[0]), move
        if value is None:
            return self._pick(search, variable)
        costs = self._costs(search, variable)
        if value not in costs:
            return Predicted.ALREADY_GONE(variable=variable, value=value)
        best, least = next(iter(costs.items()))
        if costs[value] > least:
            return Predicted.CONSTRAINS_MORE(value=value, cost=costs[value], best=best, least=least)
        self._assign(search, variable, value)
        return Predicted.VALUE((search, None), value=value, cost=least)

    def _pick(self, search: SearchState, variable: str) -> Finding[State]:
        rank, scores = RANKS[self.heuristic], self._scores(search)
        mine = next(score for score in scores if score.variable == variable)
        if rank(mine) != rank(scores[0]):
            return worse_variable(self.heuristic, mine, scores[0])
        if len(values := search.domains[variable]) > 1:
            return Predicted.VARIABLE((search, variable), mine=mine)
        self._assign(search, variable, values[0])
        return Predicted.VARIABLE((search, None), mine=mine, variable=variable, value=values[0])

    def hints(self, state: State) -> Sequence[Hint]:
        model, (search, variable) = self.model, state
        if variable is not None:
            value, cost = next(iter(self._costs(search, variable).items()))
            marks = [
                variable_target(x)
                for x in model.csp.neighbours[variable]
                if x not in search.assignment
            ]
            return [
                Hint("Look at its unassigned neighbours.", marks),
                Hint(
                    f"For each {model.value_noun}, count what they would lose. The fewest wins.",
                    marks,
                ),
                Hint(
                    fill("Choose {}: it rules out {}.", model.value(value), cost),
                    marks,
                    f"{variable}={value}",
                ),
            ]
        scores = self._scores(search)
        fewest = f"the fewest {model.value_noun}s left"
        rules = {
            "mrv": fewest,
            "degree": "the most unassigned neighbours",
            "mrv-degree": f"{fewest}, then the most unassigned neighbours",
        }
        marks = [variable_target(x) for x in sorted(score.variable for score in scores[:3])]
        return [
            Hint(f"One of the lit {model.noun}s is right.", marks),
            Hint(f"Look for {rules[self.heuristic]}.", marks),
            Hint(
                [self.say_score(scores[0]), "."],
                [variable_target(scores[0].variable)],
                scores[0].variable,
            ),
        ]

    def finished(self, state: State) -> Text | None:
        if (variable := self.emptied(state[0])) is not None:
            return [
                self.model.name(variable),
                " has nothing left: here the search would have to go back.",
            ]
        done = len(state[0].assignment) == len(self.model.csp.domains)
        return "Solved, with no backtracking." if done else None

    def scene(self, state: State, room: Size, cursor: Target) -> Layout:
        search, variable = state
        lit = replace(shown(search, None), focus=[variable] if variable else [])
        keys = [keys_pane(self.model, variable)] if variable else []
        return panes.arrange(
            self.model.board(lit, room), room, [panes.domains_pane(self.model, lit), *keys]
        )

    def _assign(self, search: SearchState, variable: str, value: Value) -> None:
        search.apply(events.Assigned(variable, value))
        self.infer(search, lambda store: store.forward_check(self.network.number[variable]))

    def _scores(self, search: SearchState) -> list[Score]:
        heuristics = Heuristics(self.store(search), pruned=True)
        free = [n for n, x in enumerate(self.network.names) if x not in search.assignment]
        return sorted(map(heuristics.score, free), key=RANKS[self.heuristic])

    def _costs(self, search: SearchState, variable: str) -> dict[Value, int]:
        number = self.network.number[variable]
        costs = Heuristics(self.store(search), pruned=True).ruled_out(number)
        return {self.network.value(number, mask): cost for mask, cost in costs}

    def say_score(self, score: Score) -> Text:
        return score_text(self.model, self.heuristic, score)
