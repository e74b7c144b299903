"""Watch, for the algorithms that use structure."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from engine.csp.structure import events
from engine.events import Event, Run, Steps
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Target, Text, counted
from tutor.families.csp.model import Model, Shown
from tutor.families.csp.panes import arrange
from tutor.families.csp.structure import panes, why, wording
from tutor.families.csp.structure.state import StructureState
from tutor.study.reasons import Question
from tutor.study.view import Diagram, View, tree_diagram


def shown(state: StructureState, event: Event | None) -> Shown:
    """What the board is to show and light after this event."""
    plain = Shown(state.assignment, state.domains.__getitem__)
    bags = state.tree.bags if state.tree else ()
    match event:
        case events.Entered(component):
            return replace(plain, focus=state.components[component])
        case events.Cut(variable, cycle):
            return replace(plain, focus=[variable], causes=cycle[1:])
        case events.Rooted():
            return replace(plain, causes=state.cutset)
        case events.Conditioned():
            return replace(plain, focus=state.cutset)
        case events.Narrowed(variable, values, _, others) | events.Revised(
            variable, values, _, others
        ):
            return replace(
                plain, focus=[variable], causes=others, struck={(variable, v) for v in values}
            )
        case events.Emptied(variable):
            return replace(plain, clashes=[variable])
        case events.Settled(variable):
            return replace(
                plain, focus=[variable], causes=[*filter(None, [state.parents[variable]])]
            )
        case events.Joined(bag, child):
            return replace(
                plain,
                focus=[x for x in bags[bag] if x not in bags[child]],
                causes=[x for x in bags[bag] if x in bags[child]],
            )
        case events.Tabulated(bag) | events.RowChosen(bag):
            return replace(plain, focus=bags[bag])
        case events.Tried(variable) | events.Undone(variable) | events.Fixed(variable):
            return replace(plain, focus=[variable])
    return plain


class StructureView(View[StructureState]):
    """Watch an algorithm that uses components, symmetry, a tree, a cutset or bags."""

    def __init__(
        self, model: Model, algorithm: str, solver: Callable[[Run], Steps[object]], counting: bool
    ) -> None:
        self.model, self.algorithm, self.solver, self.counting = model, algorithm, solver, counting
        self.script = wording.SCRIPTS[algorithm]
        self.pseudocode = self.script.pseudocode

    def steps(self, run: Run) -> Steps[object]:
        return self.solver(run)

    def start(self) -> StructureState:
        return StructureState(self.model.csp)

    def apply(self, state: StructureState, event: Event) -> None:
        state.apply(event)

    def tell(self, state: StructureState, event: Event | None) -> Text:
        if event is None:
            return self.script.introduction
        return wording.tell(self.model, state, event, self.counting)

    def code_line(self, state: StructureState, event: Event) -> str:
        return wording.code_line(event, self.script)

    def scene(
        self, state: StructureState, event: Event | None, room: Size, shared: Sequence[Pane]
    ) -> Layout:
        model, lit, tall = self.model, shown(state, event), room.height >= 26
        bag: int | None = getattr(event, "bag", None)
        if self.algorithm == "components":
            main = panes.components_pane(model, state, self.counting)
        elif self.algorithm == "symmetry":
            main = panes.symmetry_pane(model, state)
        elif self.algorithm == "decomposition":
            main = panes.bags_pane(state, lit, bag)
        else:
            main = panes.forest_pane(model, state, lit, self.algorithm == "cutset")
        fixed = [
            replace(main, note=panes.saving_note(state), size=room.height // 3 + 1 if tall else 9)
        ]
        tabs = [*shared[:1], panes.saving_pane(state, self.script.formula), *shared[1:]]
        if tall:
            fixed.append(tabs.pop(len(shared[:1])).sized(6))
        if self.algorithm == "decomposition":
            rows = panes.rows_pane(model, state, bag)
            fixed, tabs = ([*fixed, rows.sized(7)], tabs) if tall else (fixed, [rows, *tabs])
        return arrange(model.board(lit, room), room, fixed, tabs)

    def counters(self, state: StructureState) -> Sequence[str]:
        counts = state.counts
        if self.algorithm == "decomposition":
            return [f"{counted(counts['rows'], 'row')} listed", f"{counts['dropped']:,} dropped"]
        found = [counted(counts["assignments"], "assignment")]
        if self.algorithm in ("tree", "cutset"):
            found += [
                counted(counts["revisions"], "revision"),
                f"{counted(counts['removed'], self.model.value_noun)} removed",
            ]
        return [
            *found,
            *([f"{panes.amount(counts['solutions'])} counted"] if counts["solutions"] else []),
        ]

    def questions(
        self, state: StructureState, event: Event | None, target: Target
    ) -> Sequence[Question]:
        return why.questions(self.model, state, target)

    def diagram(self, state: StructureState) -> Diagram:
        if state.tree:
            return tree_diagram(panes.bag_branches(state, Shown({}), None))
        if state.parents:
            links = [(parent, x) for x, parent in state.parents.items() if parent is not None]
            return Diagram({x: x for x in state.parents}, links)
        near = self.model.csp.neighbours
        return Diagram(
            {x: x for x in near}, [(x, y) for x in near for y in near[x] if x < y], False
        )
