"""Run AC-3 by hand: pick any arc in the queue and say what it removes."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from itertools import product
from typing import Any

from engine.csp import events
from engine.csp.events import ArcId
from engine.csp.network import Arc
from engine.csp.problem import Value
from engine.findings import Finding, Ruling, right, wrong
from engine.limits import Refused, check_limits
from puzzles.text.source import quoted
from puzzles.work.claims import read_claim
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, fill
from tutor.families.csp import panes, wording
from tutor.families.csp.exercises.position import OnDomains
from tutor.families.csp.model import Model, Shown, variable_target
from tutor.families.csp.state import Removal, SearchState
from tutor.families.csp.view import shown
from tutor.study.exercise import Hint, OpenPrompt
from tutor.study.phrasing import Sentences
from tutor.study.view import twin

State = tuple[SearchState, events.Pruned | events.Kept | None]  # with the last revision


class Revised(Ruling):
    """The rulings on revising an arc by hand."""

    DONE = right()
    NOT_QUEUED = wrong("arc-consistency", "not-queued")
    ALREADY_GONE = wrong("arc-consistency", "already-gone")
    HAS_SUPPORT = wrong("arc-consistency", "has-support")
    MISSED = wrong("arc-consistency", "missed-value")


SENTENCES: Sentences = {
    Revised.DONE: "{revision:revision}",
    Revised.NOT_QUEUED: "{arc:arc} is not in the queue: nothing has changed that could affect it.",
    Revised.ALREADY_GONE: "{variable:name} has already lost {value:value}.",
    Revised.HAS_SUPPORT: "{variable:name} keeps {value:value}: it is fine when {support:facts}. "
    "One supporting choice is enough.",
    Revised.MISSED: "Something more must go. {removal:removal}",
}


class Revising(OnDomains[events.Pruned | events.Kept | None]):
    """Try: run AC-3, picking each arc from the queue and saying what it removes."""

    sentences = SENTENCES
    name = "arcs"
    title = "revise the arcs"
    keys = (("←↑↓→", "point"), ("enter", "it removes…"), ("0", "it removes nothing"))

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.example = f"X→Y: {model.example().partition('=')[2]}"

    @cached_property
    def _arcs(self) -> dict[ArcId, Arc]:
        return {arc.id: arc for arc in self.network.arcs}

    def start(self) -> State:
        state = self.node_consistent()
        if any(self._unsupported(state, arc) for arc in self._arcs):
            state.apply(events.Queued(tuple(self._arcs)))
        else:
            self._suppose(state)
        return state, None

    def take_over(self, watched: Any) -> State | None:
        queue = watched.queue if isinstance(watched, SearchState) else ()
        # Generalised arc consistency queues an alldiff whole, where this exercise has its pairs.
        return (watched, None) if queue and all(arc in self._arcs for arc in queue) else None

    def _suppose(self, state: SearchState) -> None:
        """With every arc consistent there is nothing to do, so make a choice, as MAC would."""
        while not state.queue and self.emptied(state) is None:
            open_ = [x for x, values in state.domains.items() if len(values) > 1]
            if not open_:
                return
            variable = max(open_, key=lambda x: len(self.model.csp.neighbours[x]))
            state.apply(events.Assigned(variable, state.domains[variable][0]))
            arcs = self.store(state).affected(self.network.number[variable])
            state.apply(events.Queued(tuple(arc.id for arc in arcs)))

    def task(self, state: State) -> Text:
        search, last = state
        newest = list(search.assignment.items())[-1:]
        fresh = newest and search.trail[-1][0] == newest[0][0]
        supposed = ["Suppose ", self.model.facts(newest), ". "] if fresh else ""
        if last is not None:
            return [supposed, "Which arc next?"]
        return [
            supposed,
            f"Pick any arc X→Y in the queue, and say which {self.model.value_noun}s of "
            "X have nothing to go with in Y.",
        ]

    def aim(self, state: State) -> Target:
        return ("arc", state[0].queue[0]) if state[0].queue else None

    def press(self, state: State, key: str, cursor: Target) -> str | OpenPrompt | None:
        match cursor:
            case ("arc", ArcId() as arc) if key in ("enter", "0"):
                text = wording.arc_text(self.model, arc)
                return OpenPrompt(f"{text}: ") if key == "enter" else f"{text}:"
        return None

    def read(self, state: State, line: WorkLine) -> tuple[ArcId, set[Value]]:
        """`X→Y: v w`, or `(X, Y): v w`."""
        name, _, listed = line.text.rpartition(":") if ":" in line.text else (line.text, "", "")
        claim = read_claim(f"{name if name[:1] in '(<⟨' else 'X'}: {listed}")
        if claim and claim.others:
            name = f"{claim.subject}→{','.join(claim.others)}"
        arc = self._find(state[0], name)
        return arc, {
            self.model.find_value(arc.variable, v) for v in (claim.values if claim else ())
        }

    def judge(self, state: State, move: tuple[ArcId, set[Value]]) -> Finding[State]:
        search, (arc, said) = state[0], move
        about = {"arc": arc, "variable": arc.variable, "lit": (arc.variable, *arc.others)}
        if arc not in search.queue:
            return Revised.NOT_QUEUED(**about)
        gone = self._unsupported(search, arc)
        for value in (v for v in self.model.csp.domains[arc.variable] if v in said):
            if value not in search.domains[arc.variable]:
                return Revised.ALREADY_GONE(value=value, **about)
            if value not in gone:
                support = self._support(search, arc, value)
                return Revised.HAS_SUPPORT(value=value, support=support, **about)
        if missed := [value for value in gone if value not in said]:
            removal = Removal(arc, (missed[0],), 0, tuple(map(search.standing, arc.others)))
            return Revised.MISSED(removal=removal, **about)
        return self._revise(twin(search), arc, gone)

    def say_arc(self, arc: ArcId) -> Text:
        return wording.arc_text(self.model, arc)

    def say_revision(self, revision: tuple[SearchState, events.Pruned | events.Kept]) -> Text:
        return wording.tell(self.model, None, *revision)

    def _revise(self, search: SearchState, arc: ArcId, gone: tuple[Value, ...]) -> Finding[State]:
        event: events.Pruned | events.Kept = events.Kept(arc)
        if gone:
            revised, waiting = self._arcs[arc], set(search.queue)
            affected = self.store(search).affected(revised.target, revised)
            alive = len(gone) < len(search.domains[arc.variable])
            event = events.Pruned(
                arc, gone, "arc", tuple(a.id for a in affected if alive and a.id not in waiting)
            )
        search.apply(event)
        revision = twin(search), event
        if search.assignment:
            self._suppose(search)
        return Revised.DONE((search, event), revision=revision, point=self.aim((search, event)))

    def hints(self, state: State) -> Sequence[Hint]:
        model, search = self.model, state[0]
        arc = next((arc for arc in search.queue if self._unsupported(search, arc)), search.queue[0])
        text, gone = wording.arc_text(model, arc), self._unsupported(search, arc)
        marks = [("arc", arc), *map(variable_target, (arc.variable, *arc.others))]
        relation = model.relation(arc.constraint, (arc.variable, *arc.others))
        return [
            Hint(f"Look at {text}.", marks),
            Hint(
                fill(
                    "{}. For each {} of {}, is there anything in {} to go with it?",
                    relation,
                    model.value_noun,
                    model.name(arc.variable),
                    model.names(arc.others),
                ),
                marks,
            ),
            Hint(
                [f"{text} removes ", model.values(gone) or "nothing", "."],
                marks,
                f"{text}: {' '.join(map(str, gone))}".strip(),
            ),
        ]

    def finished(self, state: State) -> Text | None:
        search = state[0]
        if (variable := self.emptied(search)) is not None:
            scope = (
                ["in which ", self.model.facts(search.assignment.items())]
                if search.assignment
                else "at all"
            )
            return fill(
                "{} has nothing left, so there is no solution {}.", self.model.name(variable), scope
            )
        return None if search.queue else "The queue is empty: every arc is consistent."

    def scene(self, state: State, room: Size, cursor: Target) -> Layout:
        search, last = state
        lit = shown(search, last)
        if isinstance(cursor, tuple) and cursor[0] == "arc" and cursor[1] in search.queue:
            lit = Shown(
                lit.assignment,
                lit.candidates,
                [cursor[1].variable],
                cursor[1].others,
                (),
                lit.struck,
                cursor[1].constraint,
            )
        queue = panes.queue_pane(self.model, search.queue, getattr(last, "requeued", ()))
        return panes.arrange(
            self.model.board(lit, room), room, [queue, panes.domains_pane(self.model, lit)]
        )

    def _find(self, search: SearchState, text: str) -> ArcId:
        def key(name: str) -> str:
            return re.sub(r"\s*(?:-+>|→|>|\s)\s*", "→", re.sub(r",\s+", ",", name.strip()))

        wanted = key(text)
        for fold in (str, str.casefold):
            for arc in (*search.queue, *self._arcs):
                if fold(wanted).startswith(fold(key(arc.variable))) and fold(
                    key(wording.arc_text(self.model, arc))
                ) == fold(wanted):
                    return arc
        raise Refused(
            f"there is no arc {quoted(text)}", "Write it as in the queue, with -> for the arrow."
        )

    def _unsupported(self, search: SearchState, arc: ArcId) -> tuple[Value, ...]:
        part = self._arcs[arc].constraint
        kept = set(
            part.supported(part.scope.index(arc.variable), [search.domains[x] for x in part.scope])
        )
        return tuple(value for value in search.domains[arc.variable] if value not in kept)

    def _support(self, search: SearchState, arc: ArcId, value: Value) -> list[tuple[str, Value]]:
        part = self._arcs[arc].constraint
        for values in product(
            *([value] if x == arc.variable else search.domains[x] for x in part.scope)
        ):
            check_limits()
            if part.holds(values):
                return [
                    pair for pair in zip(part.scope, values, strict=True) if pair[0] != arc.variable
                ]
        return []
