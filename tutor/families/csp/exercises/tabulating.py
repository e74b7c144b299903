"""Give the domains that an inference leaves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from engine.csp import events
from engine.csp.following import Followed, judge_domain
from engine.csp.network import Network
from engine.csp.propagation import Store
from engine.csp.restriction import Restriction
from engine.csp.search import Strategy
from engine.csp.stepping import Listed, pruned
from engine.events import Run, record
from engine.findings import Finding, Ruling, right, wrong
from puzzles.text.source import Row
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, counted, fill, plain
from tutor.families.csp import panes, why
from tutor.families.csp.exercises import search_moves
from tutor.families.csp.exercises.claiming import Claiming
from tutor.families.csp.model import Model, Shown, variable_target
from tutor.families.csp.state import SearchState
from tutor.study.exercise import Hint, OpenPrompt
from tutor.study.reasons import Question


class Tabulated(Ruling):
    """The rulings on a claim that the inference empties a domain."""

    FAILS = right()
    NONE_EMPTY = wrong("gave-up", "not-refuted")


class ExpectedDomains(NamedTuple):
    """The domains that the inference leaves, to judge the student's against.

    A domain is right if it lies between `least` and `most`, which differ only on failure.
    """

    least: Listed | None
    most: Listed
    board: SearchState  # by the program's own order, for reasons
    fails: bool


class Tabulating(Claiming[Listed]):
    """Try: give the domains that an inference leaves.

    The state holds the domains given so far. Those that do not change may be left out.
    """

    name, title = "domains", "give the domains"
    keys = (("←↑↓→", "point"), ("enter", "give its domain"), ("!", "one is empty"))
    sentences = {  # noqa: RUF012
        **search_moves.SENTENCES,
        Tabulated.FAILS: "",
        Tabulated.NONE_EMPTY: "No domain is emptied here.",
    }

    def __init__(self, model: Model, strategy: Strategy, algorithm: str) -> None:
        super().__init__(model)
        self.first = strategy.first
        self.forward = algorithm not in ("ac3", "mac") and bool(self.first)
        variable, _, value = model.example().rpartition("=")
        self.example = f"{variable} = {{{value}}}"

    @cached_property
    def outcome(self) -> ExpectedDomains:
        network, board = Network(self.model.csp), SearchState(self.model.csp)
        store = Store(network, Run(watching=True))
        log, emptied = record(store.node_consistency())
        least: Listed | None = store.listed()
        most = store.listed()
        if emptied is None and not self.forward:
            more, emptied = record(store.ac3(network.arcs))
            log += more
        for depth, (variable, value) in enumerate(self.first):
            most, number = store.listed(), network.number[variable]
            if emptied is not None or value not in most[variable]:
                emptied = number if emptied is None else emptied
                least = {**most, variable: ()} if value not in most[variable] else least
                break
            store.assign(number, network.bit[number][value], depth)
            mark, most = len(store.trail), store.listed()
            least = pruned(store, number, "forward" if self.forward else "mac")
            store.undo(mark)
            steps = (
                store.forward_check(number) if self.forward else store.ac3(store.affected(number))
            )
            more, emptied = record(steps)
            log += [events.Assigned(variable, value), *more]
        for event in log:
            board.apply(event)
        if emptied is None:
            return ExpectedDomains(store.listed(), store.listed(), board, False)
        return ExpectedDomains(
            least if self.forward else None,
            most if self.first else dict(zip(network.names, network.values, strict=True)),
            board,
            True,
        )

    def _owed(self, state: Listed) -> list[str]:
        whole, fixed = self.model.csp.domains, {*state, *dict(self.first)}
        return [
            x for x, d in self.outcome.most.items() if len(d) < len(whole[x]) and x not in fixed
        ]

    def start(self) -> Listed:
        return {}

    def task(self, state: Listed) -> Text:
        if state:
            return "Which other domain changes?"
        moves: Text = [" once ", self.model.facts(self.first)] if self.first else ""
        rule = "forward checking" if self.forward else "arc consistency"
        return fill("Give each domain that {} changes{}, like X = {}.", rule, moves, "{1, 2}")

    def instructions(self) -> str:
        return f"{plain(self.task({}))} Write one a line, or 'none' if one is emptied."

    def press_on(self, state: Listed, key: str, variable: str, cursor: Target) -> OpenPrompt | None:
        return OpenPrompt(f"{variable} = {{") if key == "enter" else None

    def transcribe(self, rows: Sequence[Row]) -> Iterator[Row]:
        return search_moves.one_a_line(rows)

    def concede(self, state: Listed) -> Finding[Listed]:
        return Tabulated.FAILS({**state, "": ()}) if self.outcome.fails else Tabulated.NONE_EMPTY()

    def restrict(self, state: Listed, said: Restriction) -> Finding[Listed]:
        variable, whole = said.variable, self.model.csp.domains[said.variable]
        least, most, board, fails = self.outcome
        listed = tuple(said.kept(whole if said.holds else state.get(variable, whole)))
        changes = len(most[variable]) < len(whole) and variable not in dict(self.first)
        steps = 0 if variable in state else 1 if changes or not listed else 0.25
        if (fault := judge_domain(variable, listed, least, most)) is None:
            return Followed.DOMAIN({**state, variable: listed}, variable=variable, steps=steps)
        value = fault.data["value"]
        removals = (r for r in board.removals.get(variable, ()) if value in r.values)
        removal = next((one._replace(values=(value,)) for one in removals), None)
        apart = set(dict(self.first)).isdisjoint(self.model.csp.neighbours[variable])
        if fault.ruling is Followed.HAS_SUPPORT and self.forward and apart:
            fault = replace(fault, ruling=Followed.BEYOND_NEIGHBOURS)
        return fault.plus(
            removal=removal, carried=state if fails else {**state, variable: listed or whole}
        )

    def remaining(self, state: Listed) -> float:
        return len(self._owed(state)) or 1

    def missing(self, state: Listed) -> str:
        if self.outcome.fails:
            return "One domain is emptied."
        return f"{plain(self.model.names(self._owed(state)))} also lost {self.model.value_noun}s."

    def hints(self, state: Listed) -> Sequence[Hint]:
        board = self.outcome.board
        if self.outcome.fails:
            return [Hint("Follow the removals through."), Hint("A domain is emptied.", move="none")]
        variable = self._owed(state)[0]
        marks, left = [variable_target(variable)], self.outcome.most[variable]
        move = f"{variable} = {{{', '.join(map(str, left))}}}"
        return [
            Hint(fill("Look at {}.", self.model.name(variable)), marks),
            Hint(self.say_removal(board.removals[variable][0]), marks),
            Hint(f"In the end, {move}.", marks, move),
        ]

    def finished(self, state: Listed) -> Text | None:
        if self.outcome.fails:
            return None if all(state.values()) else "A domain is empty, so the inference fails."
        changed = counted(len(self._owed({})), "domain")
        return None if self._owed(state) else f"That is all: it narrows {changed}."

    def scene(self, state: Listed, room: Size, cursor: Target) -> Layout:
        domains = {**self.model.csp.domains, **state}
        lit = Shown(dict(self.first), domains.__getitem__, causes=list(state))
        return panes.arrange(
            self.model.board(lit, room), room, [panes.domains_pane(self.model, lit)]
        )

    def questions(self, state: Listed, target: Target) -> Sequence[Question]:
        return why.questions(self.model, self.outcome.board, None, target)
