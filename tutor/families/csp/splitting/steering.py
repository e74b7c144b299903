"""Steer the search by hand: choose the splits, and say when a branch can be left."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from engine.csp.consistency import events
from engine.csp.consistency.bounds import Propagator, prune
from engine.csp.consistency.domains import is_numeric, without
from engine.csp.events import Found, WipedOut
from engine.csp.network import MAX_DOMAIN
from engine.csp.problem import Value
from engine.csp.restriction import Restriction
from engine.events import Run
from engine.findings import Finding, Ruling, doubtful, right, wrong
from engine.limits import Refused
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, counted, fill, join
from tutor.families.csp.consistency import why
from tutor.families.csp.consistency.panes import values_pane
from tutor.families.csp.consistency.wording import objective_text, standing_text
from tutor.families.csp.exercises.claiming import Claiming
from tutor.families.csp.model import Model, pointed_variable, variable_target
from tutor.families.csp.panes import arrange
from tutor.families.csp.splitting import panes
from tutor.families.csp.splitting.state import History
from tutor.families.csp.splitting.view import cut_text, part_questions
from tutor.study.exercise import Hint, OpenPrompt
from tutor.study.phrasing import Advice, Sentences, phrased
from tutor.study.reasons import Question
from tutor.study.view import twin


class Steered(Ruling):
    """The rulings on a split or a cut that the student chooses."""

    SPLIT = right()
    CUT = right()
    MISSED_CUT = doubtful("bounding", "missed-cut")
    NOTHING_TO_BEAT = wrong("bounding", "cut-too-soon")
    CUT_TOO_SOON = wrong("bounding", "cut-too-soon")
    EMPTY_HALF = wrong("splitting", "empty-half")


SENTENCES: Sentences = {
    Steered.SPLIT: ("Suppose {variable,values:standing}.", "?{news:news}"),
    Steered.CUT: ("The bound, {bound}, cannot beat {best}.", "?{news:news}"),
    Steered.MISSED_CUT: (
        "That is wasted work: the bound here, {bound}, cannot beat {best}.",
        Advice("Undo, and cut the branch."),
    ),
    Steered.NOTHING_TO_BEAT: "There is no solution to beat yet, so no branch can be cut.",
    Steered.CUT_TOO_SOON: "Going by these domains, {model:objective} might still reach {bound}, "
    "which beats {best}. Cutting here could lose the optimum.",
    Steered.EMPTY_HALF: "{variable,values:standing}, so one side of that split is empty and "
    "nothing is gained.",
}
News = tuple[Any, ...]  # a key of NEWS, and its data
NEWS = {
    "emptied": "Propagation empties {0:name}.",
    "resumed": "On to the half where {0,1:standing}.",
    "no better": "That leaves one solution, worth {0}: no better.",
    "better": "A solution worth {0}: the best so far.",
    "more": "More branches end.",
}


class Steering(Claiming[History]):
    """Try: choose the splits and the cuts.

    Propagation is done for the student, and so is going back from a branch that has ended.
    """

    sentences, last_word = SENTENCES, "cut"

    def __init__(self, model: Model, optimise: bool) -> None:
        super().__init__(model)
        self.objective = model.csp.objective if optimise else None
        self.name, self.title = (
            ("bound", "branch and bound") if self.objective else ("split", "split the domains")
        )
        cut = [("!", "cut")] if self.objective else []
        self.keys = [("←↑↓→", "point"), ("enter", "split"), *cut]

    def start(self) -> History:
        state = History(self.model.csp)
        state.counts["over"] = self.model.csp.absurd
        self._carry_on(state)
        return state

    def take_over(self, watched: Any) -> History | None:
        if not isinstance(watched, History):
            return None
        state = twin(watched)
        self._carry_on(state)
        return state

    def _carry_on(self, state: History) -> list[News]:
        """Propagate and go back until there is something to decide. Returns what happened."""
        model, news = self.model, list[News]()
        propagator = Propagator(model.csp, prune, Run(watching=True))
        while not state.counts["over"]:
            if state.end is None:
                for event in propagator.settle(dict(state.domains), range(len(propagator.parts))):
                    state.apply(event)
            if isinstance(state.end, WipedOut):
                news.append(("emptied", state.end.variable))
            elif state.end is None and any(len(values) > 1 for values in state.domains.values()):
                break
            elif state.end is None:
                news += self._record(state)
            if (state.counts["solutions"] and self.objective is None) or all(
                f.done for f in state.forks
            ):
                state.counts["over"] = 1
            else:
                state.resume()
                variable = state.forks[-1].variable
                news.append(("resumed", variable, state.domains[variable]))
        if state.counts["over"] and state.best is not None:
            state.apply(events.Optimal(state.best))
        return news if len(news) <= 3 else [news[0], ("more",), news[-1]]

    def _record(self, state: History) -> list[News]:
        if self.objective is None:
            state.apply(Found(1))
            return []
        value = self.objective.value({x: values[0] for x, values in state.domains.items()})
        if state.best is not None and not self.objective.better(value, state.best):
            state.apply(events.Cut(value, state.best))
            return [("no better", value)]
        state.apply(events.Improved(value))
        return [("better", value)]

    def _hopeless(self, state: History) -> events.Cut | None:
        if self.objective is None or state.best is None:
            return None
        bound = self.objective.bound(state.domains)
        return None if self.objective.better(bound, state.best) else events.Cut(bound, state.best)

    def task(self, state: History) -> Text:
        cut = "" if state.best is None else " Or press ! to cut the branch, if it cannot do better."
        if state.counts["splits"]:
            return f"Split again.{cut}"
        return (
            f"Split a domain: press Enter on a {self.model.noun} or a "
            f"{self.model.value_noun}, or type the part to try first, such as "
            f"{self._split(state)[1]}. Propagation is done for you."
        )

    def press(self, state: History, key: str, cursor: Target) -> str | OpenPrompt | None:
        if key != "enter" or (variable := pointed_variable(cursor)) is None:
            return self.last_word if key == "!" and self.objective else None
        if isinstance(cursor, tuple) and len(cursor) == 3:
            return f"{variable} = {cursor[2]}"
        return OpenPrompt(f"{variable} {'<=' if is_numeric(state.domains[variable]) else '='} ")

    def is_last_word(self, text: str) -> bool:
        return text.lower() == self.last_word

    def concede(self, state: History) -> Finding[History]:
        if self.objective is None or state.best is None:
            return Steered.NOTHING_TO_BEAT()
        if (cut := self._hopeless(state)) is None:
            return Steered.CUT_TOO_SOON(bound=self.objective.bound(state.domains), best=state.best)
        (after := twin(state)).apply(cut)
        return Steered.CUT(after, bound=cut.bound, best=cut.best, news=self._carry_on(after)[-1:])

    def restrict(self, state: History, said: Restriction) -> Finding[History]:
        variable, whole = said.variable, state.domains[said.variable]
        if len(first := said.kept(whole)) in (0, len(whole)):
            return Steered.EMPTY_HALF(variable=variable, values=whole, lit=[variable])
        (after := twin(state)).split(variable, first, _rest(whole, first))
        news = self._carry_on(after)
        if (cut := self._hopeless(state)) is not None:
            return Steered.MISSED_CUT(after, bound=cut.bound, best=cut.best)
        return Steered.SPLIT(after, variable=variable, values=first, news=news)

    say_objective = staticmethod(objective_text)

    def say_standing(self, variable: str, values: Sequence[Value]) -> Text:
        return standing_text(self.model, variable, values)

    def say_news(self, news: Sequence[News]) -> Text:
        told = ((NEWS[name], dict(zip("01", data, strict=False))) for name, *data in news)
        return join(" ", (phrased(*one, self.model, self)[0] for one in told))

    def _split(self, state: History) -> tuple[str, str]:
        """A variable, and the move that takes its more promising half."""
        variable, values = next((x, d) for x, d in state.domains.items() if len(d) > 1)
        low, high = values[: len(values) // 2], values[len(values) // 2 :]
        if not is_numeric(values):
            return variable, f"{variable} = {', '.join(map(str, low))}"
        bounds = (
            [self.objective.bound({**state.domains, variable: half}) for half in (high, low)]
            if self.objective
            else []
        )
        upper = self.objective is not None and self.objective.better(*bounds)
        return variable, f"{variable} >= {high[0]}" if upper else f"{variable} <= {low[-1]}"

    def hints(self, state: History) -> Sequence[Hint]:
        if (hopeless := self._hopeless(state)) is not None:
            return [
                Hint(
                    fill(
                        "What is the very best that {} could be with these domains?",
                        objective_text(self.model),
                    )
                ),
                Hint(f"Compare that with the best so far, {hopeless.best}."),
                Hint(cut_text(self.model, hopeless), move="cut"),
            ]
        variable, move = self._split(state)
        marks = [variable_target(variable)]
        return [
            Hint([self.model.name(variable), " still has a choice."], marks),
            Hint(
                [
                    standing_text(self.model, variable, state.domains[variable]),
                    ". Take about half of that.",
                ],
                marks,
            ),
            Hint(f"Try {move}.", marks, move),
        ]

    def finished(self, state: History) -> Text | None:
        if not state.counts["over"]:
            return None
        work = counted(state.counts["splits"], "split")
        if state.best is not None:
            return fill(
                "Optimal: {} is {}. It took {} and {}.",
                objective_text(self.model),
                state.best,
                work,
                counted(state.counts["cuts"], "cut"),
            )
        return (
            f"Solved, in {work}."
            if state.counts["solutions"]
            else f"Every branch fails, so there is no solution. It took {work}."
        )

    def scene(self, state: History, room: Size, cursor: Target) -> Layout:
        model, shown = self.model, state.shown(None)
        side = [
            values_pane(model, state, shown).sized(
                min(len(state.domains) + 2, max(6, room.height // 3))
            ),
            panes.tree_pane(model, state),
        ]
        if self.objective is not None:
            side.insert(
                0, panes.objective_pane(model, None, state.values, state.solution, hidden=True)
            )
        return arrange(model.board(shown, room), room, side)

    def counters(self, state: History) -> Sequence[str]:
        return [counted(state.counts["splits"], "split")]

    def questions(self, state: History, target: Target) -> Sequence[Question]:
        match target:
            case ("part", number):
                return part_questions(self.model, state, number)
        return why.questions(self.model, state, None, target)


def _rest(whole: Sequence[Value], part: Sequence[Value]) -> Sequence[Value]:
    if whole[len(part) - 1] == part[-1]:
        return whole[len(part) :]
    if whole[-len(part)] == part[0]:
        return whole[: -len(part)]
    if len(whole) > MAX_DOMAIN:
        raise Refused(
            "that domain is too wide to take a piece from its middle", "Split it with <= or >=."
        )
    return without(whole, part)
