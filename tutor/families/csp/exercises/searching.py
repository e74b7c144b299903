"""Run the search yourself: choose, prune, meet the dead end and go back."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from engine.csp import events, following
from engine.csp.following import Followed
from engine.csp.network import Network
from engine.csp.problem import Binding, Value
from engine.csp.search import Strategy
from engine.csp.stepping import Listed, SteeredSearch
from engine.events import Event
from engine.findings import Finding
from puzzles.text.source import Row
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, advice, counted, fill, plain
from tutor.families.csp import panes, why
from tutor.families.csp.exercises.claiming import OnModel, value_move
from tutor.families.csp.exercises.predicting import score_text
from tutor.families.csp.exercises.search_moves import SENTENCES, SearchMove, one_a_line, read_move
from tutor.families.csp.model import Model, pointed_variable, variable_target
from tutor.families.csp.state import Removal, SearchState
from tutor.families.csp.view import shown
from tutor.study.exercise import Hint, OpenPrompt
from tutor.study.reasons import Question
from tutor.study.view import twin

_RULES = {
    "static": "Take the next {} in the order.",
    "mrv": "Take a {} with the fewest values left.",
    "degree": "Take a {} with the most unassigned neighbours.",
    "mrv-degree": "Take a {} with the fewest values left, and of those the most open neighbours.",
}


class HandSearch(NamedTuple):
    """Where a search by hand stands.

    The board lags behind the search while the student prunes, or faces an empty domain.
    """

    search: SteeredSearch
    board: SearchState
    waiting: tuple[Event, ...] = ()  # what the board has yet to show
    domains: Listed | None = None  # after the newest choice; None if that made MAC fail
    struck: frozenset[Binding] = frozenset()
    by_hand: bool = True
    undone: frozenset[Binding] = frozenset()  # what choices that are now undone had removed
    failures: int = 0  # that the student has met
    strayed: bool = False

    @property
    def due(self) -> list[Binding]:
        pruned = (e for e in self.waiting if isinstance(e, events.Pruned))
        pairs = ((e.arc.variable, value) for e in pruned for value in e.values)
        return [pair for pair in pairs if pair not in self.struck]

    def showing(self, *, past_failure: bool) -> HandSearch:
        board, waiting = twin(self.board), list(self.waiting)
        while waiting and (past_failure or not isinstance(waiting[0], events.Retracted)):
            board.apply(waiting.pop(0))
        gone = {
            (x, v) for x, d in board.domains.items() for v in d if v not in self.board.domains[x]
        }
        domains = self.domains if waiting else self.search.store.listed()
        return self._replace(
            board=board,
            waiting=tuple(waiting),
            domains=domains,
            undone=frozenset(gone) or self.undone,
        )


class Searching(OnModel[HandSearch]):
    """Try: run the search by hand. Any tie is right, and what fails at once may be left out."""

    name, title, sentences = "search", "run the search", SENTENCES
    variants = ("backtracking", "forward-checking", "mac", "backjumping")

    def __init__(self, model: Model, strategy: Strategy, opens: bool) -> None:
        super().__init__(model)
        self.strategy, self.opens, self.infers = strategy, opens, strategy.inference != "none"
        prune = [("-", "strike"), ("p", "prune")] if self.infers else []
        self.keys = [("←↑↓→", "point"), ("1-9", model.value_noun), *prune, ("b", "back")]

    @cached_property
    def _start(self) -> HandSearch:
        search = SteeredSearch(Network(self.model.csp), self.strategy)
        return self._reached(HandSearch(search, SearchState(self.model.csp)), search)

    def start(self) -> HandSearch:
        return self._start

    def _reached(self, state: HandSearch, search: SteeredSearch, **more: Any) -> HandSearch:
        """With the board brought up to the search, or to the event at `start`."""
        start, search = more.pop("start", len(search.log)), search.copy()
        log, search.log = search.log, []
        state = state._replace(search=search, waiting=(*state.waiting, *log[: start + 1]))
        state = state.showing(past_failure=True)
        return state._replace(waiting=tuple(log[start + 1 :]), struck=frozenset(), **more)

    def task(self, state: HandSearch) -> Text:
        model, search = self.model, state.search
        if state.due:
            keys = "Point at one and press -, or press p to have it done; P does so from now on."
            return [f"Strike out the {model.value_noun}s that this removes.", advice(keys)]
        if isinstance(state.board.ending, tuple) and state.waiting:
            empty = model.name(state.board.ending.variable)
            return [fill("{} has nothing left. What now?", empty), advice("Press b to go back.")]
        if search.trying and self.strategy.jump != "none" and not search.untried():
            return ["A dead end. Give its conflict set, and jump.", advice("Press s, then b.")]
        if search.trying:
            return fill("What does the search do next with {}?", model.name(search.trying))
        first = f" {_RULES[self.strategy.variable].format(model.noun)}" if not search.stack else ""
        return f"Which {model.noun} comes next, and with which {model.value_noun}?{first}"

    def instructions(self) -> str:
        model, strategy = self.model, self.strategy
        how = {"none": "backtracking", "forward": "forward checking", "mac": "MAC"}[
            strategy.inference
        ]
        how = how if strategy.jump == "none" else f"{strategy.jump} backjumping"
        order = ", ".join(model.csp.variables[n] for n in self._start.search.order)
        rule = _RULES[strategy.variable].format(model.noun)
        rule = f"Assign in the order {order}." if strategy.variable == "static" else rule
        domain, *others = model.csp.domains.values()
        # A map's text does not list its colours.
        named = len(domain) <= 6 and all(list(other[:7]) == list(domain) for other in others)
        listed = ", ".join(plain(model.value(value)) for value in domain) if named else "given"
        values = f"in the order {listed}"
        if strategy.value == "lcv":
            values = f"least constraining first, and otherwise {values}"
        return (
            f"Run {how} by hand. {rule} Try {model.value_noun}s {values}. Write every assignment "
            f"that it makes on a line, such as {self.example}."
        )

    def press(self, state: HandSearch, key: str, cursor: Target) -> str | OpenPrompt | None:
        jumps, variable = self.strategy.jump != "none", pointed_variable(cursor)
        if key == "-" and variable and isinstance(cursor, tuple):
            strike = f"{variable} != {cursor[2] if len(cursor) == 3 else ''}"
            return strike if len(cursor) == 3 else OpenPrompt(strike)
        keys: dict[str, str | OpenPrompt] = {
            "b": OpenPrompt("jump to ") if jumps else "backtrack",
            "s": OpenPrompt("conflict set: "),
            "p": "prune",
            "P": "prune for me" if state.by_hand else "prune by hand",
            "!": "none",
        }
        return keys.get(key) or (
            value_move(self.model, key, variable, cursor) if variable else None
        )

    def transcribe(self, rows: Sequence[Row]) -> Iterator[Row]:
        yield from one_a_line(rows)
        yield from (row._replace(text="stop") for row in rows[-1:])

    def read(self, state: HandSearch, line: WorkLine) -> SearchMove:
        return read_move(self.model, line.text)

    def judge(self, state: HandSearch, move: SearchMove) -> Finding[HandSearch]:
        search, variable = state.search, move.said.variable
        match move.verb:
            case "assign":
                return self._assign(state, variable, move.said.values[0])
            case "domain" | "strike":
                return self._prune(state, move)
            case "prune":
                return Followed.PRUNED(state.showing(past_failure=False))
            case "prune by hand":
                return Followed.HAND(state._replace(by_hand=True))
            case "prune for me":
                return Followed.AUTOMATIC(state._replace(by_hand=False).showing(past_failure=False))
            case "stop":  # the end of written work, where all that is left may fail at once
                following.pass_givens(search := search.copy())
                out = None if search.solved else following.go_back(search, None, out=True).state
                ended = out if out and state.failures else search
                return Followed.SAID(self._reached(state, ended))
            case "conflicts":
                found = following.judge_conflicts(search, variable, move.names)
            case "back" if search.trying and not variable and self._just_failed(state):
                found = Followed.WENT_BACK(search, due=search.trying, steps=0)
            case "back" if (
                variable and variable != search.trying and not search.is_assigned(variable)
            ):
                found = Followed.NO_DEAD_END(due=None)
            case _:
                found = following.go_back(search, variable or None, out=move.verb == "none")
        return self._lifted(state._replace(failures=state.failures + 1), found)

    @staticmethod
    def _just_failed(state: HandSearch) -> bool:
        """Undoing one failed value is called backtracking too."""
        emptied = any(isinstance(event, events.Retracted) for event in state.waiting)
        nodes = state.board.levels[-1].finished
        clashed = nodes and isinstance(nodes[-1].end, events.Rejected)
        return emptied or bool(clashed and following.dead_end(state.search) is None)

    def _lifted(self, state: HandSearch, found: Finding[Any]) -> Finding[HandSearch]:
        data = found.data
        if (carried := data.get("carried")) is not None:
            found = found.plus(carried=self._reached(state, carried, strayed=True))
        more = {key: data[key] for key in ("start", "domains") if key in data}
        return replace(found, state=found.state and self._reached(state, found.state, **more))

    def _assign(self, state: HandSearch, variable: str, value: Value) -> Finding[HandSearch]:
        found = following.follow(state.search, variable, value)
        fails = found.ruling in (Followed.CLASHES, Followed.EMPTIES)
        back = state.search.is_assigned(variable) and found.ruling is not Followed.SAID
        finding = self._lifted(state._replace(failures=state.failures + (fails or back)), found)
        after: HandSearch | None = finding.state
        if after and not (after.by_hand and after.due):
            finding = replace(finding, state=after.showing(past_failure=False)).plus(shown=True)
        if found.ruling is Followed.PRUNED_VALUE:
            finding = finding.plus(removal=self._removal(state, variable, value))
        return finding.plus(variable=variable, value=value)

    def _removal(self, state: HandSearch, variable: str, value: Value) -> Removal | None:
        removals = state.showing(past_failure=False).board.removals.get(variable, ())
        return next(
            (one._replace(values=(value,)) for one in removals if value in one.values), None
        )

    def _prune(self, state: HandSearch, move: SearchMove) -> Finding[HandSearch]:
        variable, board, least = move.said.variable, state.board, state.domains
        failed = any(isinstance(event, events.Retracted) for event in state.waiting)
        whole, most = self.model.csp.domains[variable], dict(board.domains)
        if not self.infers and least:  # what is legal may still be listed
            least = {variable: tuple(self.model.csp.legal(board.assignment, variable))}
            if move.verb == "strike":
                return Followed.NO_INFERENCE()
        elif least and not failed and move.verb == "domain":
            most = dict(least)
        listed = move.said.kept(most[variable] if move.verb == "strike" else whole)
        if (
            move.verb == "domain"
            and variable in board.assignment
            and board.assignment[variable] in listed
        ):
            return Followed.DOMAIN(state, variable=variable, steps=0)
        fault = following.judge_domain(variable, listed, least, {variable: tuple(most[variable])})
        if fault:
            return self._named(state, fault)
        lost = [value for value in board.domains[variable] if value not in listed]
        after = state._replace(struck=state.struck | {(variable, value) for value in lost})
        after = after if after.due else after.showing(past_failure=False)
        removal = self._removal(state, variable, lost[0]) if lost else None
        ruling = Followed.DOMAIN if move.verb == "domain" else Followed.STRUCK
        return ruling(after, variable=variable, removal=removal, plain=not removal, steps=0)

    def _named(self, state: HandSearch, fault: Finding[HandSearch]) -> Finding[HandSearch]:
        variable, value = fault.data["variable"], fault.data["value"]
        if fault.ruling is Followed.KEPT:
            return fault.plus(removal=self._removal(state, variable, value), steps=0.5)
        newest = next(reversed(state.board.assignment), "")
        if (variable, value) in state.undone:
            fault = replace(fault, ruling=Followed.NOT_RESTORED)
        elif (
            self.strategy.inference == "forward"
            and newest not in self.model.csp.neighbours[variable]
        ):
            fault = replace(fault, ruling=Followed.BEYOND_NEIGHBOURS)
        return fault.plus(steps=0.5)

    def say_score(self, score: events.Score) -> Text:
        return score_text(self.model, self.strategy.variable, score)

    def ceiling(self, state: HandSearch) -> float:
        """A solution alone, with none of the failures on the way to it, is not the search."""
        return 0.5 if state.strayed and not state.failures else 1

    def missing(self, state: HandSearch) -> str:
        due = plain(self.model.names(state.search.choices(), "or"))
        return f"The search goes on with {due}."

    def hints(self, state: HandSearch) -> Sequence[Hint]:
        model, search = self.model, state.search.copy()
        for variable, value in state.due[:1]:
            marks, removal = [variable_target(variable)], self._removal(state, variable, value)
            assert removal is not None
            return [
                Hint(fill("Look at {}.", model.name(variable)), marks),
                Hint(self.say_removal(removal), marks, f"{variable} != {value}"),
            ]
        following.pass_givens(search)
        if state.waiting or search.solved:
            look = "A domain is empty." if state.waiting else "Only givens are left."
            move = "backtrack" if state.waiting else "stop"
            return [Hint(look), Hint(f"Type {move}.", move=move)]
        variable = search.choices()[0]
        search.choose(variable)
        marks, name = [variable_target(variable)], model.name(variable)
        for value in search.untried():
            order = "the least constraining" if self.strategy.value == "lcv" else "the first"
            return [
                Hint(
                    _RULES[self.strategy.variable].format(model.noun)
                    if not state.search.trying
                    else "Stay with the same one."
                ),
                Hint(
                    fill("That is {}. Take {} {} not yet tried.", name, order, model.value_noun),
                    marks,
                ),
                Hint(
                    ["Try ", self.say_binding(variable, value), "."], marks, f"{variable}={value}"
                ),
            ]
        blamed = search.conflict_set()
        search.go_back()
        rule: Text = "Go back to the newest choice."
        if self.strategy.jump != "none" and blamed:
            rule = fill("Its conflict set holds {}. The newest is the target.", model.names(blamed))
        verb = "backtrack" if self.strategy.jump == "none" else "jump"
        move = f"{verb} to {search.trying}" if search.alive else "none"
        return [
            Hint(fill("{} has nothing left to try.", name), marks),
            Hint(rule if search.alive else "No earlier choice is to blame.", marks),
            Hint(f"Type {move}.", marks, move),
        ]

    def finished(self, state: HandSearch) -> Text | None:
        if not state.search.alive:
            return "Every branch has failed, so there is no solution."
        return "Solved, just as the search does it." if state.search.solved else None

    def scene(self, state: HandSearch, room: Size, cursor: Target) -> Layout:
        model, board, trying = self.model, state.board, state.search.trying
        empty = [x for x, values in board.domains.items() if not values]
        struck = state.struck if state.due else ()
        lit = replace(
            shown(board, None), struck=struck, clashes=empty, focus=[trying] if trying else []
        )
        side = [panes.domains_pane(model, lit, board).sized(max(8, room.height // 2))]
        tabs = [panes.tree_pane(model, board)]
        return panes.arrange(model.board(lit, room), room, side, tabs)

    def counters(self, state: HandSearch) -> Sequence[str]:
        return [f"{counted(state.board.counts['nodes'], self.model.value_noun)} tried"]

    def questions(self, state: HandSearch, target: Target) -> Sequence[Question]:
        return why.questions(self.model, state.board, None, target)
