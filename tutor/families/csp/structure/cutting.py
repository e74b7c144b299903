"""Find a cycle cutset."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Line, Size, Span, Target, Text, counted, fill, wrap
from tutor.families.csp.model import Shown, pointed_variable
from tutor.families.csp.panes import arrange
from tutor.families.csp.structure import panes, why
from tutor.families.csp.structure.on_graph import OnGraph
from tutor.families.csp.structure.state import StructureState
from tutor.study.exercise import Hint
from tutor.study.phrasing import Advice, Sentences
from tutor.study.reasons import Question


class Cut(NamedTuple):
    """The variables that the student has cut, and whether the cutset is finished."""

    names: tuple[str, ...] = ()
    done: bool = False


class Cuts(Ruling):
    """The rulings on a move towards a cycle cutset."""

    BREAKS = right()
    PUT_BACK = note()
    ON_NO_CYCLE = doubtful("cutset", "on-no-cycle")
    CYCLE_LEFT = wrong("cutset", "cycle-left")


SENTENCES: Sentences = {
    Cuts.BREAKS: "?That breaks {cycle:cycle}.",
    Cuts.PUT_BACK: "Put back: {back:names}.",
    Cuts.ON_NO_CYCLE: (
        "That breaks no cycle, and each one cut multiplies the attempts to make.",
        Advice("Press u to undo."),
    ),
    Cuts.CYCLE_LEFT: "A cycle is left: {lit:cycle}.",
}


class Cutting(OnGraph[Cut]):
    """Try: find a cycle cutset. A move cuts variables, or with a leading - puts them back."""

    sentences = SENTENCES
    name = "cutset"
    title = "find a cycle cutset"
    keys = (("←↑↓→", "point"), ("enter", "cut or put back"), ("!", "no cycles"))

    @cached_property
    def ours(self) -> tuple[str, ...]:
        return self.graph.cutset()

    def start(self) -> Cut:
        return Cut()

    def take_over(self, watched: Any) -> Cut | None:
        unrooted = isinstance(watched, StructureState) and not watched.parents
        return Cut(tuple(watched.cutset)) if unrooted else None

    def task(self, state: Cut) -> Text:
        if state.names:
            return "Cut another, or press ! if no cycle is left."
        return (
            f"Remove as few {self.model.noun}s as you can, so that no cycle is left: "
            "point at one and press Enter. If there is no cycle, press !."
        )

    def press(self, state: Cut, key: str, cursor: Target) -> str | None:
        if key in ("enter", "space") and (variable := pointed_variable(cursor)):
            return f"-{variable}" if variable in state.names else variable
        return "done" if key == "!" else None

    def read(self, state: Cut, line: WorkLine) -> tuple[bool, tuple[str, ...]]:
        """Whether it puts back, and the variables: none, for "done"."""
        text, worded = line.text, line.text not in self.model.csp.domains
        if worded and text.lower() in ("done", "none", "{}"):
            return False, ()
        back = worded and text.startswith("-")
        return back, self.variables(text[1:] if back else text)

    def judge(self, state: Cut, move: tuple[bool, tuple[str, ...]]) -> Finding[Cut]:
        graph, (back, named) = self.graph, move
        if back:
            return Cuts.PUT_BACK(Cut(tuple(x for x in state.names if x not in named)), back=named)
        if not named:
            cycle = graph.cycle(state.names)
            return Cuts.CYCLE_LEFT(lit=cycle) if cycle else Cuts.BREAKS(state._replace(done=True))
        fresh = [variable for variable in named if variable not in state.names]
        after = Cut((*state.names, *fresh), not graph.tangle((*state.names, *fresh)))
        cycle = next(filter(None, (graph.cycle(state.names, x) for x in fresh)), ())
        if cycle or (after.done and graph.tangle(state.names)):
            return Cuts.BREAKS(after, cycle=cycle)
        return Cuts.ON_NO_CYCLE(after, lit=fresh)

    def say_cycle(self, cycle: tuple[str, ...]) -> Text:
        return panes.cycle_text(self.model, cycle)

    def hints(self, state: Cut) -> Sequence[Hint]:
        model, best = self.model, self.graph.busiest(state.names)
        if best is None:
            return [
                Hint("Try to walk in a loop without using any constraint twice."),
                Hint("No cycle is left. Press ! to say so.", move="done"),
            ]
        cycle = self.graph.cycle(state.names, best)
        return [
            Hint(fill("One cycle is {}.", panes.cycle_text(model, cycle)), why.marks(cycle)),
            Hint(
                f"One of its {model.noun}s must go. Those with many neighbours tend to "
                "lie on many cycles.",
                why.marks(cycle),
            ),
            Hint(["Cut ", model.name(best), "."], why.marks([best]), best),
        ]

    def finished(self, state: Cut) -> Text | None:
        if not state.done:
            return None
        if not self.ours:
            return "This graph has no cycle, so nothing needed to be cut."
        size = f"No cycle is left, with {counted(len(state.names), self.model.noun)} cut."
        if len(self.ours) < len(state.names):
            return fill("{} Fewer will do: {}.", size, panes.set_text(self.ours, Shown({}), 8))
        return f"{size} The greedy rule needs {len(self.ours)}."

    def scene(self, state: Cut, room: Size, cursor: Target) -> Layout:
        model = self.model
        left = [x for x in model.csp.variables if x not in state.names]

        def ties(size: Size) -> list[Line]:
            rows = (
                [
                    model.name(x),
                    Span(
                        " ─ "
                        + " ".join(y for y in why.neighbours(model, x) if y not in state.names),
                        "dim",
                    ),
                ]
                for x in left[:200]
            )
            return [piece for row in rows for piece in wrap(row, size.width, 4)]

        cut = Pane(
            "Cutset", lambda size: wrap(panes.set_text(state.names, Shown({})), size.width), size=4
        )
        return arrange(
            model.board(Shown({}, focus=state.names), room),
            room,
            [cut, Pane("Neighbours left", ties)],
        )

    def questions(self, state: Cut, target: Target) -> Sequence[Question]:
        return why.about_graph(self.model, target, state.names)
