"""Propagate by hand: narrow any domain as far as the chosen rule allows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from engine.csp.auto import solve
from engine.csp.consistency import events
from engine.csp.network import MAX_DOMAIN
from engine.csp.outcome import Wanted
from engine.csp.problem import Value
from engine.csp.restriction import Restriction
from engine.events import Event, Run
from engine.findings import Finding, Ruling, doubtful, right, wrong
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, counted, fill
from tutor.families.csp.consistency import panes, why, wording
from tutor.families.csp.consistency.state import Change, Narrowing
from tutor.families.csp.consistency.view import Propagate
from tutor.families.csp.exercises.claiming import Claiming
from tutor.families.csp.model import Model, variable_target
from tutor.families.csp.panes import arrange
from tutor.study.exercise import Hint, OpenPrompt
from tutor.study.phrasing import Sentences
from tutor.study.reasons import Question
from tutor.study.view import twin

MAX_LOOKAHEAD = 50_000  # steps of the algorithm that one move may stand for


class Struck(Ruling):
    """The rulings on narrowing a domain by hand."""

    FOLLOWS = right()
    REFUTED = right()
    ABOUT_TO_FAIL = doubtful()
    NOT_REFUTED = wrong("gave-up", "not-refuted")
    UNCHANGED = wrong("pruning", "unchanged")
    LOST_SOLUTION = wrong("pruning", "lost-solution")
    BEYOND_THE_RULE = wrong("pruning", "beyond-the-rule")


SENTENCES: Sentences = {
    Struck.FOLLOWS: (
        "?{several:if}That takes several steps. The last:",
        "{cover:reason}",
        "?{further:if}So it can go further than you said.",
    ),
    Struck.REFUTED: "",
    Struck.ABOUT_TO_FAIL: "That holds only because {rule} is about to fail altogether. Find the "
    "step that shows it.",
    Struck.NOT_REFUTED: "From here, {rule} leaves every {noun} a {value_noun}, so it does not show "
    "that.",
    Struck.UNCHANGED: "That removes nothing: it is known already.",
    Struck.LOST_SOLUTION: (
        "{variable,value:binding} must stay: it is part of a solution.",
        "?In that one, {near:facts}.",
    ),
    Struck.BEYOND_THE_RULE: "{variable,value:binding} is in no solution, but {rule} cannot see "
    "that. It takes a stronger rule, or search.",
}


class Striking(Claiming[Narrowing]):
    """Try: narrow the domains. Any narrowing that the rule reaches is right, in any order."""

    name, sentences = "narrow", SENTENCES
    keys = (("←↑↓→", "point"), ("enter", "narrow it"), ("!", "impossible"))

    def __init__(self, model: Model, algorithm: str, rule: str, propagate: Propagate) -> None:
        super().__init__(model)
        self.algorithm, self.rule, self.propagate = algorithm, rule, propagate
        self.title = f"apply {rule}"
        variable, _, value = model.example().rpartition("=")
        self.example = f"{variable} {'>' if algorithm == 'bounds' else '!='} {value}"
        self._seen: tuple[Any, tuple[Narrowing, Change | None, Event | None]] | None = None

    def start(self) -> Narrowing:
        return Narrowing(self.model.csp)

    def take_over(self, watched: Any) -> Narrowing | None:
        return twin(watched) if type(watched) is Narrowing else None

    def _ahead(self, state: Narrowing) -> tuple[Narrowing, Change | None, Event | None]:
        """Where the algorithm gets to from here, its first change, and the step where it fails."""
        if self._seen is None or self._seen[0] != state.domains:
            csp = replace(self.model.csp, domains=dict(state.domains))
            end, first = Narrowing(csp), None
            failure: Event | None = None
            for _, event in zip(
                range(MAX_LOOKAHEAD), self.propagate(csp, Run(watching=True)), strict=False
            ):
                if isinstance(event, events.Narrowed):
                    end.apply(event)
                    first = first or end.last(event.variable)
                    failure = failure if end.domains[event.variable] else event
                elif isinstance(event, events.Outnumbered):
                    failure = event
            self._seen = dict(state.domains), (end, first, failure)
        return self._seen[1]

    def task(self, state: Narrowing) -> Text:
        if state.counts["changes"]:
            return "What else can go?"
        return (
            f"Narrow the domains by {self.rule}, in any order: press Enter on a "
            f"{self.model.noun}, or type a move such as {self.example}. If it fails, press !."
        )

    def press_on(
        self, state: Narrowing, key: str, variable: str, cursor: Target
    ) -> str | OpenPrompt | None:
        if key != "enter":
            return None
        if isinstance(cursor, tuple) and len(cursor) == 3:
            return f"{variable} != {cursor[2]}"
        return OpenPrompt(f"{variable} {'in' if self.algorithm == 'bounds' else '!='} ")

    def concede(self, state: Narrowing) -> Finding[Narrowing]:
        if self._ahead(state)[2] is None:
            return Struck.NOT_REFUTED()
        (after := twin(state)).counts["refuted"] = 1
        return Struck.REFUTED(after)

    def restrict(self, state: Narrowing, said: Restriction) -> Finding[Narrowing]:
        variable, after, (end, _, failure) = said.variable, twin(state), self._ahead(state)
        kept = said.kept(state.domains[variable])
        if len(kept) == len(state.domains[variable]):
            return Struck.UNCHANGED(lit=[variable])
        limit = end.domains[variable]
        ends = (
            (*limit[:1], *limit[-1:])
            if isinstance(limit, range) and isinstance(kept, range)
            else limit
        )
        spared = next((value for value in ends if value not in kept), None)
        if spared is not None and failure is None:
            return self._too_far(state, variable, spared)
        changes = end.changes.get(variable, ())
        if spared is not None:
            after.change(variable, kept, None)
            return Struck.ABOUT_TO_FAIL(after)
        # The reason is that of the first change that covers the move.
        cover = next(
            c
            for c in changes
            if len(c.after) <= len(kept)
            and all(
                v in kept
                for v in (c.after if len(c.after) <= MAX_DOMAIN else (c.after[0], c.after[-1]))
            )
        )
        after.change(variable, kept, cover.event)
        after.changes[variable] = (
            *after.changes[variable][:-1],
            cover._replace(number=after.counts["changes"]),
        )
        direct = cover is changes[0] and all(state.domains[x] == d for x, d in cover.others.items())
        further = len(cover.after) < len(kept)
        return Struck.FOLLOWS(after, cover=cover, several=not direct, further=further)

    def _too_far(self, state: Narrowing, variable: str, value: Value) -> Finding[Narrowing]:
        csp, about = self.model.csp, {"variable": variable, "value": value, "lit": [variable]}
        supposed = replace(csp, domains={**state.domains, variable: (value,)}, objective=None)
        for solution in solve(supposed, Wanted(), Run()).solutions:
            near = [(x, solution[x]) for x in csp.neighbours[variable]]
            return Struck.LOST_SOLUTION(near=near, **about)
        return Struck.BEYOND_THE_RULE(**about)

    def say_reason(self, change: Change) -> Text:
        return wording.reason_text(self.model, change)

    def hints(self, state: Narrowing) -> Sequence[Hint]:
        model, (_, first, failure) = self.model, self._ahead(state)
        if first is None:
            assert isinstance(failure, events.Outnumbered)
            marks = list(map(variable_target, failure.variables))
            return [
                Hint(
                    f"Count the {model.value_noun}s that the lit {model.noun}s have between them.",
                    marks,
                ),
                Hint(wording.outnumbered_text(model, failure), marks, "none"),
            ]
        variable, marks = (
            first.variable,
            [variable_target(x) for x in (first.variable, *first.others)],
        )
        if isinstance(first.event, events.Removed):
            move = f"{variable} != {', '.join(map(str, first.event.values))}"
        else:
            move = f"{variable} in {first.after[0]}..{first.after[-1]}" if first.after else "none"
        return [
            Hint(fill("Look at {}.", model.name(variable)), marks[:1]),
            Hint(
                fill(
                    "{}. What does that rule out for {}?",
                    wording.rule_text(model, first),
                    model.name(variable),
                ),
                marks,
            ),
            Hint(wording.reason_text(model, first), marks, move),
        ]

    def finished(self, state: Narrowing) -> Text | None:
        if state.counts["refuted"] or not all(state.domains.values()):
            return f"So {self.rule} shows that there is no solution."
        _, first, failure = self._ahead(state)
        if first or failure:
            return None
        count = state.counts["removed"]
        removed = counted(count, self.model.value_noun) if count else "nothing"
        return f"Nothing more can go by {self.rule}. It removes {removed} here."

    def scene(self, state: Narrowing, room: Size, cursor: Target) -> Layout:
        shown = state.shown(None)
        pane = panes.bounds_pane if self.algorithm == "bounds" else panes.values_pane
        return arrange(self.model.board(shown, room), room, [pane(self.model, state, shown)])

    def questions(self, state: Narrowing, target: Target) -> Sequence[Question]:
        return why.questions(self.model, state, None, target)
