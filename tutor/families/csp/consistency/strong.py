"""Watch, Try and the report for the test of strong k-consistency."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from engine.csp.consistency import events
from engine.csp.consistency.strong import is_consistent, strong_consistency
from engine.csp.outcome import CspOutcome
from engine.csp.problem import Assignment
from engine.events import Event, Run, Steps, finish
from engine.findings import Finding, Ruling, right, wrong
from engine.limits import Refused
from puzzles.work.claims import SEPARATOR
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane
from tutor.draw.table import table
from tutor.draw.text import Size, Span, Target, Text, counted, fill, wrap
from tutor.families.csp import why, wording
from tutor.families.csp.consistency.view import graph_diagram
from tutor.families.csp.exercises.claiming import OnModel
from tutor.families.csp.model import Model, Shown, pointed_variable, variable_target
from tutor.families.csp.panes import arrange, domains_pane
from tutor.study.exercise import Hint
from tutor.study.phrasing import Sentences
from tutor.study.reasons import Answer, Question
from tutor.study.view import Diagram, View

_NAMES = {1: "node", 2: "arc", 3: "path"}


def stuck_text(model: Model, assignment: Assignment, variable: str) -> Text:
    lead = [model.facts(assignment.items()), ": that breaks nothing, yet "] if assignment else ""
    none = [f"no {model.value_noun} is open to ", model.name(variable)]
    return fill(
        "It is not {}-consistent. {}{}.", len(assignment) + 1, lead or "Even on its own, ", none
    )


def held_text(model: Model, k: int) -> Text:
    solvable = (
        f" With only {counted(len(model.csp.domains), model.noun)}, that means a "
        "solution needs no backtracking."
    )
    return f"It is strongly {k}-consistent: every level from 1 to {k} holds." + (
        solvable if k >= len(model.csp.domains) and not model.csp.absurd else ""
    )


def report(model: Model, outcome: CspOutcome) -> Iterator[Text]:
    """What `solve` prints of the test: the level that holds, and any that fails."""
    level, stuck = outcome.findings["consistent_up_to"], outcome.findings.get("counterexample")
    if level:
        yield from wrap(held_text(model, level), 79)
    if stuck:
        yield from wrap(stuck_text(model, stuck["assignment"], stuck["variable"]), 79)


def _stuck_answer(model: Model, assignment: Assignment, variable: str) -> Answer:
    clashes = (
        why.first_clash(model, assignment, variable, v) for v in model.csp.domains[variable][:20]
    )
    grounds = [Question(wording.rejection_text(model, clash)) for clash in clashes if clash]
    text = (
        fill(
            "Each {} of {} that is listed breaks a constraint.",
            model.value_noun,
            model.name(variable),
        )
        if grounds
        else fill("Nothing here rules out a {} of {}.", model.value_noun, model.name(variable))
    )
    return Answer(text, grounds, [variable_target(x) for x in (variable, *assignment)])


class Levels:
    """How far the test has got: the highest level that held, and the assignments tried."""

    def __init__(self) -> None:
        self.held = 0
        self.tried: Counter[int] = Counter()


class StrongView(View[Levels]):
    """Watch the test of strong k-consistency, a level at a time."""

    def __init__(self, model: Model, k: int) -> None:
        self.model, self.k = model, k
        self.pseudocode = {
            "level": f"for j from 1 to {k}",
            "each": "  for each X and j-1 neighbours",
            "row": "    for their consistent values",
            "stuck": "      if X has none left, fail",
            "held": "  it is j-consistent",
            "end": f"it is strongly {k}-consistent",
        }

    def steps(self, run: Run) -> Steps[object]:
        return strong_consistency(self.model.csp, self.k, run)

    def start(self) -> Levels:
        return Levels()

    def apply(self, state: Levels, event: Event) -> None:
        if isinstance(event, events.Extended):
            state.tried[len(event.given) + 1] += event.assignments
        elif isinstance(event, events.LevelHeld | events.StronglyConsistent):
            state.held = event.k

    def tell(self, state: Levels, event: Event | None) -> Text:
        model, kind = self.model, self.model.value_noun
        match event:
            case events.Extended(variable, (), _):
                return [
                    model.name(variable),
                    f" has a {kind} that breaks no constraint of its own.",
                ]
            case events.Extended(variable, given, tried):
                return fill(
                    "There {}{} to assign {}. None leaves {} without a {}.",
                    "is " if tried == 1 else "are ",
                    counted(tried, "consistent way"),
                    model.names(given),
                    model.name(variable),
                    kind,
                )
            case events.LevelHeld(1):
                return (
                    f"It is 1-consistent: taken alone, every {model.noun} has a {kind} open to it."
                )
            case events.LevelHeld(k):
                return (
                    f"It is {k}-consistent: every consistent assignment to "
                    f"{counted(k - 1, model.noun)} extends to any one more."
                )
            case events.LevelFailed(_, assignment, variable):
                return stuck_text(model, dict(assignment), variable)
            case events.StronglyConsistent(k):
                return held_text(model, k)
        return (
            f"A problem is k-consistent if consistent {kind}s for any k - 1 "
            f"{model.noun}s always leave a {kind} for one more. Strongly so, if "
            "every smaller k holds too."
        )

    def code_line(self, state: Levels, event: Event) -> str:
        return {events.Extended: "row", events.LevelHeld: "held", events.LevelFailed: "stuck"}.get(
            type(event), "end"
        )

    def scene(
        self, state: Levels, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        shown, failed = Shown({}), isinstance(event, events.LevelFailed)
        if isinstance(event, events.Extended):
            shown = Shown({}, focus=[event.variable], causes=event.given)
        elif isinstance(event, events.LevelFailed):
            given = dict(event.assignment)
            shown = Shown(
                given, partial(self.model.csp.legal, given), causes=given, clashes=[event.variable]
            )
        rows: list[list[Text]] = []
        for k in range(1, self.k + 1):
            current = Span("✗ fails", "bad") if failed else Span("testing", "warn")
            verdict = (
                Span("✓ holds", "good")
                if k <= state.held
                else current
                if k == state.held + 1
                else ""
            )
            rows.append([str(k), _NAMES.get(k, ""), f"{state.tried[k]:,}", verdict])
        levels = Pane(
            "Levels",
            lambda size: table(rows, ("k", "called", "extended", ""), "><>"),
            size=self.k + 3,
        )
        return arrange(
            self.model.board(shown, room),
            room,
            [levels],
            [*shared[:1], domains_pane(self.model, shown), *shared[1:]],
        )

    def counters(self, state: Levels) -> Sequence[str]:
        return [f"{counted(state.tried.total(), 'assignment')} extended"]

    def questions(self, state: Levels, event: Event | None, target: Target) -> Sequence[Question]:
        failed = event if isinstance(event, events.LevelFailed) else None
        variable = pointed_variable(target) or (
            failed.variable if failed else self.model.csp.variables[0]
        )
        others = {x: value for x, value in (failed.assignment if failed else ()) if x != variable}
        text = fill("What is ruled out for {}?", self.model.name(variable))
        return [Question(text, partial(_stuck_answer, self.model, others, variable))]

    def diagram(self, state: Levels) -> Diagram | None:
        return graph_diagram(self.model, {x: x for x in self.model.csp.variables})


class Claimed(NamedTuple):
    """The assignment that the student offers as one that cannot be extended."""

    assignment: Assignment
    stuck: str = ""  # the variable that it leaves with no value
    done: bool = False


class Stuck(Ruling):
    """The rulings on a counterexample to k-consistency."""

    SHOWN = right()
    MISSED = wrong("k-consistency", "missed")
    TOO_MANY = wrong("k-consistency", "too-many")
    INCONSISTENT = wrong("k-consistency", "inconsistent-start")
    EXTENDS = wrong("k-consistency", "extends")


SENTENCES: Sentences = {
    Stuck.SHOWN: "",
    Stuck.MISSED: "It is not {level}-consistent. Look at {variable:name}.",
    Stuck.TOO_MANY: "Assign at most {most:#noun}, and name another.",
    Stuck.INCONSISTENT: "Those {value_noun}s already break a constraint, so they need not extend.",
    Stuck.EXTENDS: "{variable:name} can still be {value:value}.",
}


class Refuting(OnModel[Claimed]):
    """Give an assignment that cannot be extended, or say that there is none."""

    sentences = SENTENCES
    name = "stuck"
    title = "find where it sticks"
    typed = True
    pointing = False

    def __init__(self, model: Model, k: int) -> None:
        super().__init__(model)
        self.k = k
        self.example = f"{model.example()}: {model.csp.variables[-1]}"

    @cached_property
    def _stuck(self) -> tuple[Assignment, str] | None:
        found = finish(strong_consistency(self.model.csp, self.k, Run())).findings.get(
            "counterexample"
        )
        return (found["assignment"], found["variable"]) if found else None

    def start(self) -> Claimed:
        return Claimed({})

    def task(self, state: Claimed) -> Text:
        return (
            f"Is it strongly {self.k}-consistent? Type yes, or else consistent "
            f"values for fewer than {self.k} {self.model.noun}s and one that they "
            f"leave with none, like {self.example}."
        )

    def read(self, state: Claimed, line: WorkLine) -> Claimed:
        if line.text.lower() == "yes":
            return Claimed({}, done=True)
        listed, colon, name = line.text.rpartition(":")
        if not colon:
            fix = f"Name it after a colon, like {self.example}."
            raise Refused("the stuck one is missing", fix)
        given = (
            self.model.find_binding(text) for text in re.split(SEPARATOR, listed) if text.strip()
        )
        return Claimed(dict(given), self.model.find_variable(name), True)

    def judge(self, state: Claimed, move: Claimed) -> Finding[Claimed]:
        assignment, variable, _ = move
        if not variable:
            if self._stuck is None:
                return Stuck.SHOWN(move)
            return Stuck.MISSED(level=len(self._stuck[0]) + 1, variable=self._stuck[1])
        if variable in assignment or len(assignment) >= self.k:
            return Stuck.TOO_MANY(most=self.k - 1)
        if not is_consistent(self.model.csp, assignment):
            return Stuck.INCONSISTENT()
        if legal := self.model.csp.legal(assignment, variable):
            return Stuck.EXTENDS(variable=variable, value=legal[0], lit=[variable])
        return Stuck.SHOWN(move)

    def hints(self, state: Claimed) -> Sequence[Hint]:
        if self._stuck is None:
            return [
                Hint(f"Try to take every {self.model.value_noun} from some {self.model.noun}."),
                Hint("It cannot be done: type yes.", move="yes"),
            ]
        assignment, variable = self._stuck
        marks = [variable_target(x) for x in (variable, *assignment)]
        move = ", ".join(f"{x}={value}" for x, value in assignment.items()) + f": {variable}"
        return [
            Hint(fill("Look at {}.", self.model.name(variable)), marks[:1]),
            Hint(f"The lit {self.model.noun}s are all that is needed.", marks),
            Hint(stuck_text(self.model, assignment, variable), marks, move),
        ]

    def finished(self, state: Claimed) -> Text | None:
        if state.stuck:
            return stuck_text(self.model, state.assignment, state.stuck)
        return held_text(self.model, self.k) if state.done else None

    def scene(self, state: Claimed, room: Size, cursor: Target) -> Layout:
        shown = Shown(state.assignment)
        return arrange(self.model.board(shown, room), room, [domains_pane(self.model, shown)])

    def questions(self, state: Claimed, target: Target) -> Sequence[Question]:
        event = events.LevelFailed(
            self.k, tuple(state.assignment.items()), self.model.csp.variables[0]
        )
        return StrongView(self.model, self.k).questions(Levels(), event, target)
