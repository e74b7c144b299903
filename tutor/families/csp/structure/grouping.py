"""Group the variables: into components, or into the bags of a tree decomposition."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from engine.csp.structure.graphs import Names, scattered
from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from engine.limits import Refused
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, counted, fill
from tutor.families.csp.model import Shown, pointed_variable
from tutor.families.csp.panes import arrange
from tutor.families.csp.structure import panes, why
from tutor.families.csp.structure.on_graph import OnGraph
from tutor.study.exercise import Hint
from tutor.study.phrasing import Sentences


class Groups(NamedTuple):
    """The groups of variables that the student has made, and the one in hand."""

    closed: tuple[Names, ...] = ()
    picked: Names = ()  # for the next group


class Grouped(Ruling):
    """The rulings on a component or a bag."""

    COMPONENT = right()
    BAG = right()
    PICKED = note()
    BAG_REMOVED = note()
    SPARE_BAG = doubtful()
    APART = wrong("component", "not-connected")
    LEFT_OUT = wrong("component", "neighbour-left-out")
    RING = wrong("decomposition", "not-connected")


SENTENCES: Sentences = {
    Grouped.COMPONENT: "No constraint leads out of it.",
    Grouped.BAG: "Bag {number} holds {bag:names}.",
    Grouped.PICKED: "",
    Grouped.BAG_REMOVED: "The last bag is removed.",
    Grouped.SPARE_BAG: "Another bag holds all of those, so it adds nothing.",
    Grouped.APART: "No chain of constraints leads from {first:name} to {other:name}.",
    Grouped.LEFT_OUT: "{first,other:tie}, so {other:name} belongs to it too.",
    Grouped.RING: "That covers every constraint, but the bags form a ring. In any tree of them, "
    "some {noun}, such as {lit:names}, is missing between two bags that hold it. Use a larger bag.",
}


class Grouping(OnGraph[Groups]):
    """The base of the exercises that group variables.

    `+X` picks a variable or lets it go; a list of variables is a group.
    """

    heading: str
    sentences = SENTENCES
    keys = (("←↑↓→", "point"), ("space", "pick"), ("enter", "close the group"))

    @abstractmethod
    def close(self, state: Groups, names: Names) -> Finding[Groups]: ...

    def start(self) -> Groups:
        return Groups()

    def press(self, state: Groups, key: str, cursor: Target) -> str | None:
        if key == "enter" and state.picked:
            return ", ".join(state.picked)
        variable = pointed_variable(cursor)
        return f"+{variable}" if variable and key in ("space", "enter") else None

    def read(self, state: Groups, line: WorkLine) -> str | Names:
        picks = line.text.startswith("+")
        return self.model.find_variable(line.text[1:]) if picks else self.variables(line.text)

    def judge(self, state: Groups, move: str | Names) -> Finding[Groups]:
        if not isinstance(move, str):
            return self.close(state, move)
        others = tuple(x for x in state.picked if x != move)
        picked = others if move in state.picked else (*others, move)
        return Grouped.PICKED(state._replace(picked=picked))

    def say_tie(self, first: str, other: str) -> Text:
        return why.tie(self.model, first, other)

    def scene(self, state: Groups, room: Size, cursor: Target) -> Layout:
        shown = Shown({}, focus=state.picked, causes={x for names in state.closed for x in names})
        picked = panes.groups_pane("Picked", [state.picked] if state.picked else []).sized(4)
        return arrange(
            self.model.board(shown, room),
            room,
            [picked, panes.groups_pane(self.heading, state.closed)],
        )


class Splitting(Grouping):
    """Try: find the components of the constraint graph."""

    name = "components"
    title = "find the components"
    heading = "Components"

    @cached_property
    def components(self) -> tuple[Names, ...]:
        return self.graph.components()

    def task(self, state: Groups) -> Text:
        return f"Pick all the {self.model.noun}s of one component with Space, then press Enter."

    def close(self, state: Groups, names: Names) -> Finding[Groups]:
        model = self.model
        component = next(found for found in self.components if names[0] in found)
        if stray := next((x for x in names if x not in component), None):
            return Grouped.APART(first=names[0], other=stray, lit=[names[0], stray])
        for tie in ((x, y) for x in names for y in why.neighbours(model, x) if y not in names):
            return Grouped.LEFT_OUT(first=tie[0], other=tie[1], lit=tie)
        if component in state.closed:
            raise Refused("you have that component already", "Look for another.")
        return Grouped.COMPONENT(Groups((*state.closed, component)))

    def hints(self, state: Groups) -> Sequence[Hint]:
        names = next(found for found in self.components if found not in state.closed)
        return [
            Hint(fill("Start from {}.", self.model.name(names[0])), why.marks(names[:1])),
            Hint("Add its neighbours, then theirs, until there are no more.", why.marks(names[:1])),
            Hint(
                fill("Its component is {}.", self.model.names(names)),
                why.marks(names),
                ", ".join(names),
            ),
        ]

    def finished(self, state: Groups) -> Text | None:
        done = len(state.closed) == len(self.components)
        return f"That is all: {counted(len(state.closed), 'component')}." if done else None


class Bagging(Grouping):
    """Try: give the bags of a tree decomposition.

    The bags are enough: if they can form a tree at all, the tree can be found from them.
    """

    name = "bags"
    title = "build a tree decomposition"
    heading = "Bags"

    @cached_property
    def ours(self) -> tuple[Names, ...]:
        return self.graph.decomposition()[0]

    def task(self, state: Groups) -> Text:
        if state.closed or state.picked:
            return "Space picks, and Enter closes the bag."
        return (
            "Make small bags that can form a tree, with every constraint inside "
            "some bag. Pick with Space, and close each bag with Enter."
        )

    def press(self, state: Groups, key: str, cursor: Target) -> str | None:
        if key in ("delete", "backspace") and state.closed:
            return "-"
        return super().press(state, key, cursor)

    def read(self, state: Groups, line: WorkLine) -> str | Names:
        return () if line.text == "-" else super().read(state, line)

    def close(self, state: Groups, names: Names) -> Finding[Groups]:
        bags = (*state.closed, names)
        if not names:
            return Grouped.BAG_REMOVED(Groups(state.closed[:-1]))
        if any({*names} <= {*bag} for bag in state.closed):
            return Grouped.SPARE_BAG(Groups(state.closed))
        # Until everything is covered, a ring of bags may yet be closed by a bag in its middle.
        if not self.graph.uncovered(bags) and (variable := scattered(bags)):
            return Grouped.RING(lit=[variable])
        return Grouped.BAG(Groups(bags), number=len(bags), bag=names)

    def hints(self, state: Groups) -> Sequence[Hint]:
        model = self.model
        wanted = (our for our in self.ours if not any({*our} <= {*bag} for bag in state.closed))
        bag = next((our for our in wanted if not scattered((*state.closed, our))), None)
        if bag is None:
            return [
                Hint("Your bags may well work, but the hints follow a different tree."),
                Hint("To follow it, remove the last bag.", move="-"),
            ]
        loose = self.graph.uncovered(state.closed)
        return [
            Hint(
                [
                    "No bag holds ",
                    model.names(loose),
                    " together yet." if len(loose) > 1 else " yet.",
                ],
                why.marks(loose),
            ),
            Hint(
                f"Take a {model.noun} with few neighbours, and bag it with them. Then "
                "forget it, and count those neighbours as tied to each other."
            ),
            Hint(fill("One good bag is {}.", model.names(bag)), why.marks(bag), ", ".join(bag)),
        ]

    def finished(self, state: Groups) -> Text | None:
        if self.graph.uncovered(state.closed):
            return None
        yours, ours = (max(map(len, bags), default=1) - 1 for bags in (state.closed, self.ours))
        return (
            f"These bags form a tree decomposition of width {yours}. Greedy "
            f"elimination reaches {ours}."
        )
