"""The frame problem, as a table of what each theory can prove."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from engine.events import Event, Run, Steps
from engine.wumpus import frame
from engine.wumpus.fluents import timed
from engine.wumpus.frame import SCRIPT, SHOWN, THEORIES
from engine.wumpus.knowledge import signed
from tutor.draw.layout import Layout, Pane, Picture, Tabs, above, beside
from tutor.draw.table import table
from tutor.draw.text import Line, Size, Span, Target, Text, counted, wrap
from tutor.families.grid.reasons import proof_link
from tutor.families.logic.writing import formula_text
from tutor.study.reasons import Answer, Question
from tutor.study.view import View

TITLES = {"effect": "effects only", "frame": "effects and frame", "successor": "successor-state"}
INTRODUCTIONS = {
    "effect": "First try effect axioms alone. Each says what an action changes, and none says what "
    "stays the same. There are {0} for each time step.",
    "frame": "Start again, and add frame axioms: one for each action and each fluent that it "
    "leaves as it was. That makes {0} axioms for each time step, and their number grows as "
    "actions times fluents.",
    "successor": "Start again with successor-state axioms instead. There is one for each fluent: "
    "it holds next if an action makes it true, or if it holds now and none makes it false. That "
    "is {0} for each time step.",
}
INITIALLY = ("L1,1", "FacingEast", "HaveArrow")


class FrameState:
    """The answers that each theory has given so far."""

    def __init__(self) -> None:
        self.theory = THEORIES[0]
        self.sizes: dict[str, int] = {}
        self.told = 0
        self.answers: dict[tuple[str, str, int], bool | None] = {}  # by theory, fluent and time

    def unknown(self, theory: str) -> int:
        return sum(key[0] == theory and value is None for key, value in self.answers.items())


class FrameView(View[FrameState]):
    """Watch three kinds of axiom answer the same questions about the same actions."""

    pseudocode = {  # noqa: RUF012
        "theory": "for each way to write the axioms",
        "action": "  TELL an action and its axioms",
        "ask": "  ASK each fluent, and its negation",
        "compare": "compare size and what is known",
    }

    def steps(self, run: Run) -> Steps[object]:
        return frame.frame_problem(run)

    def start(self) -> FrameState:
        return FrameState()

    def apply(self, state: FrameState, event: Event) -> None:
        match event:
            case frame.TheoryChosen(theory, axioms):
                state.theory, state.sizes[theory], state.told = theory, axioms, 0
            case frame.ActionTold(time):
                state.told = time + 1
            case frame.FluentAsked(fluent, time, value):
                state.answers[state.theory, fluent, time] = value

    def tell(self, state: FrameState, event: Event | None) -> Text:
        match event:
            case frame.TheoryChosen(theory, axioms):
                return INTRODUCTIONS[theory].format(axioms)
            case frame.ActionTold(time, action):
                return f"TELL {action}_{time}. What can now be proved about time {time + 1}?"
            case frame.FluentAsked(fluent, time, None):
                return f"ASK {timed(fluent, time)}: unknown. {_gap(fluent, time)}"
            case frame.FluentAsked(fluent, time, value, axiom):
                by: Text = [", by ", formula_text(axiom)] if axiom else ""
                return [f"ASK {timed(fluent, time)}: {str(value).lower()}", by, "."]
            case frame.Compared(unknown):
                return (
                    f"Effect axioms do not say what stays the same, so {unknown[0]} answers were "
                    "unknown: that is the frame problem. Frame axioms cure it with "
                    f"{state.sizes['frame']} axioms for each time step, and successor-state axioms "
                    f"with only {state.sizes['successor']}."
                )
        return (
            "A fluent is a fact that changes with time, such as HaveArrow. In an empty 2x2 cave "
            "the agent goes forward, turns left and shoots. Which fluents can it prove after each "
            "action? That depends on its axioms."
        )

    def code_line(self, state: FrameState, event: Event) -> str:
        lines = {frame.TheoryChosen: "theory", frame.ActionTold: "action", frame.FluentAsked: "ask"}
        return lines.get(type(event), "compare")

    def scene(
        self, state: FrameState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        asked = (
            (state.theory, event.fluent, event.time)
            if isinstance(event, frame.FluentAsked)
            else None
        )

        def cell(theory: str, fluent: str, time: int) -> Span:
            key = theory, fluent, time
            if time and key not in state.answers:
                return Span("·", "dim")
            value = state.answers[key] if time else fluent in INITIALLY
            word, style = {True: ("true", "good"), False: ("false", ""), None: ("?", "bold bad")}[
                value
            ]
            return Span(f"{word:^5}", "focus" if key == asked else style, key)

        def sheet(size: Size) -> Picture:
            lines: list[Line] = []
            for theory in THEORIES if size.height >= 26 else (state.theory,):
                rows: list[list[Text]] = [["", "", *(Span(f"after {a}", "accent") for a in SCRIPT)]]
                rows += [[f, *(cell(theory, f, t) for t in range(len(SCRIPT) + 1))] for f in SHOWN]
                head: list[Text] = [
                    Span(f"{TITLES[theory]:17}", "bold note"),
                    *(f"time {t}" for t in range(len(SCRIPT) + 1)),
                ]
                lines += [*table(rows, head, "<^^^^", 2), []]
            return Picture(lines[:-1], centred=True)

        def sizes(size: Size) -> list[Line]:
            rows: list[list[Text]] = [
                [
                    Span(TITLES[theory], "bold" if theory == state.theory else ""),
                    str(count),
                    str(state.unknown(theory)),
                ]
                for theory, count in state.sizes.items()
            ]
            if not rows:
                return wrap(
                    Span("The three ways of writing the axioms are compared here.", "dim"),
                    size.width,
                )
            return table(rows, ["", "axioms", "unknown"], "<>>")

        board = Pane("What can be proved", sheet, "? neither provable nor refutable")
        if room.height >= 28 and room.width >= 110:
            return beside(
                board.sized(74),
                above(Pane("Theories", sizes, size=6), Tabs(shared))
                if shared
                else Pane("Theories", sizes),
            )
        return above(board.sized(9), beside(Pane("Theories", sizes), Tabs(shared)))

    def counters(self, state: FrameState) -> Sequence[str]:
        return [counted(len(state.answers), "ASK"), f"{state.unknown(state.theory)} unknown"]

    def questions(
        self, state: FrameState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        match target:
            case (str(theory), str(fluent), int(time)):
                return [
                    Question(
                        f"Does {timed(fluent, time)} follow?", partial(_why, theory, fluent, time)
                    )
                ]
        text = (
            "An axiom that says what an action changes does not say what stays the same, so after "
            "any action the rest of the world becomes unknown."
        )
        return [Question("What is the frame problem?", lambda: Answer(text))]


def _gap(fluent: str, time: int) -> str:
    action = SCRIPT[time - 1]
    if fluent in frame.TOUCHES[action]:
        return (
            f"The effect axioms of {action} need facts about time {time - 1} that are unknown too."
        )
    return f"We know that {action} leaves it as it was, but no axiom says so. It could be either."


def _why(theory: str, fluent: str, time: int) -> Answer:
    knowledge, symbol = frame.theory_at(theory, time), timed(fluent, time)
    value = knowledge.decide([symbol]).get(symbol)
    if value is None:
        return Answer(f"No, and nor does its negation. {_gap(fluent, time)}")
    facts = knowledge.reason(goal := signed(symbol, value)) or []
    grounds = [Question([Span(f"{fact.kind}: ", "dim"), str(fact.sentence)]) for fact in facts]
    return Answer(f"{goal} follows.", grounds, link=proof_link(facts, goal))
