"""Make a tree directed arc consistent, from the leaves up."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from engine.csp.problem import Value
from engine.csp.restriction import Restriction
from engine.csp.structure import events
from engine.csp.structure.tree import Forest, Link, require_tree
from engine.events import Run, record
from engine.findings import Finding, Ruling, right, wrong
from engine.limits import Refused
from puzzles.work.submissions import WorkLine
from tutor.draw.layout import Layout
from tutor.draw.text import Size, Target, Text, fill, plain
from tutor.families.csp.exercises.claiming import OnModel
from tutor.families.csp.model import Model, Shown, pointed_variable
from tutor.families.csp.panes import arrange
from tutor.families.csp.structure import panes, why
from tutor.families.csp.structure.state import StructureState
from tutor.families.csp.structure.wording import loss_text
from tutor.study.exercise import Hint, OpenPrompt
from tutor.study.phrasing import Sentences
from tutor.study.reasons import Question
from tutor.study.view import twin


class Sweep(NamedTuple):
    """The tree as the student has pruned it, and the links still to revise."""

    tree: StructureState
    waiting: tuple[Link, ...]  # lowest first


class Swept(Ruling):
    """The rulings on revising a parent against its children."""

    FINAL = right()
    PARENT_FIRST = wrong("directed-consistency", "parent-first")
    UNSUPPORTED_KEPT = wrong("directed-consistency", "unsupported-kept")
    SUPPORTED_REMOVED = wrong("directed-consistency", "supported-removed")


SENTENCES: Sentences = {
    Swept.FINAL: "{variable:name} is now final.",
    Swept.PARENT_FIRST: "Its child {lit:names} is not final: it may yet lose the very value that "
    "{variable:name} relies on. Work from the leaves up.",
    Swept.UNSUPPORTED_KEPT: "{variable,loss:loss}",
    Swept.SUPPORTED_REMOVED: "{variable:name} can be {value:value}, when {support:facts}.",
}


class Sweeping(OnModel[Sweep]):
    """Try: prune a tree from the leaves up. A move gives a parent, and the values it keeps."""

    name, sentences = "sweep", SENTENCES
    title = "sweep up the tree"
    keys = (("←↑↓→", "point"), ("enter", "type what it keeps"))

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.example = model.example().replace("=", ": ")

    @cached_property
    def forest(self) -> Forest:
        require_tree(self.model.csp)
        return Forest(self.model.csp, (), Run(watching=True))

    def start(self) -> Sweep:
        forest, tree = self.forest, StructureState(self.model.csp)
        tree.apply(events.Rooted(tuple(forest.parents.items()), forest.worst))
        for event in record(forest.narrow({}))[0]:
            tree.apply(event)
        return Sweep(tree, tuple(reversed(forest.links)))

    def take_over(self, watched: Any) -> Sweep | None:
        if not (isinstance(watched, StructureState) and watched.counts["revisions"]):
            return None
        return Sweep(watched, tuple(reversed(self.forest.links))[watched.counts["revisions"] :])

    def task(self, state: Sweep) -> Text:
        return (
            "Point at a parent whose children are final, press Enter, and type the "
            f"{self.model.value_noun}s it keeps: those that every child can go with."
        )

    def press(self, state: Sweep, key: str, cursor: Target) -> OpenPrompt | None:
        variable = pointed_variable(cursor)
        return OpenPrompt(f"{variable}: ") if variable and key == "enter" else None

    def read(self, state: Sweep, line: WorkLine) -> Restriction:
        said = self.model.find_restriction(line.text)
        if all(link.parent != said.variable for link in state.waiting):
            cause = f"{said.variable} has no child left to be revised against"
            raise Refused(cause, "Pick a parent.")
        return said

    def judge(self, state: Sweep, move: Restriction) -> Finding[Sweep]:
        variable, domains = move.variable, state.tree.domains
        listed = move.holds and not move.bounded
        claimed = move.values if listed else move.kept(domains[variable])
        links = [link for link in state.waiting if link.parent == variable]
        unfinished = {link.parent for link in state.waiting}
        if child := next((x for link in links for x in link.children if x in unfinished), None):
            return Swept.PARENT_FIRST(variable=variable, lit=[child])
        after = self._revised(state, variable)
        kept = after.tree.domains[variable]
        for extra in (value for value in claimed if value not in kept):
            loss = next(loss for loss in after.tree.losses[variable] if extra in loss.values)
            lit, loss = [x for x, _ in loss.others], loss._replace(values=(extra,))
            return Swept.UNSUPPORTED_KEPT(variable=variable, loss=loss, lit=lit)
        for value in (value for value in kept if value not in claimed):
            below = (next(self.forest.below(link, value, domains, {})) for link in links)
            support = [pair for values in below for pair in values.items()]
            lit = [x for x, _ in support]
            return Swept.SUPPORTED_REMOVED(variable=variable, value=value, support=support, lit=lit)
        return Swept.FINAL(after, variable=variable)

    def say_loss(self, variable: str, loss: Any) -> Text:
        return loss_text(self.model, variable, loss)

    def _revised(self, state: Sweep, variable: str) -> Sweep:
        tree = twin(state.tree)
        for link in state.waiting:
            if link.parent == variable:
                kept = self.forest.supported(link, tree.domains, {})
                lost: tuple[Value, ...] = tuple(v for v in tree.domains[variable] if v not in kept)
                tree.apply(events.Revised(variable, lost, link.constraints, link.children))
        return Sweep(tree, tuple(link for link in state.waiting if link.parent != variable))

    def hints(self, state: Sweep) -> Sequence[Hint]:
        model, variable = self.model, state.waiting[0].parent
        children = [x for link in state.waiting if link.parent == variable for x in link.children]
        kept, name = self._revised(state, variable).tree.domains[variable], model.name(variable)
        return [
            Hint(fill("Look at {}: everything under it is final.", name), why.marks([variable])),
            Hint(
                fill(
                    "Keep each {} that has something to go with in {}.",
                    model.value_noun,
                    model.names(children),
                ),
                why.marks(children),
            ),
            Hint(
                [name, " keeps ", plain(model.values(kept)) or "nothing", "."],
                why.marks([variable]),
                f"{variable}: {' '.join(map(str, kept))}",
            ),
        ]

    def finished(self, state: Sweep) -> Text | None:
        if not all(state.tree.domains.values()):
            return "A domain is empty, so there is no solution."
        return (
            None
            if state.waiting
            else "The sweep is done: assigning from the root down cannot fail now."
        )

    def scene(self, state: Sweep, room: Size, cursor: Target) -> Layout:
        waiting = {link.parent for link in state.waiting}
        shown = Shown(
            {},
            state.tree.domains.__getitem__,
            causes=[x for x in state.tree.parents if x not in waiting],
        )
        tree = replace(panes.forest_pane(self.model, state.tree, shown, False), note="lit: final")
        return arrange(self.model.board(shown, room), room, [tree])

    def questions(self, state: Sweep, target: Target) -> Sequence[Question]:
        return why.questions(self.model, state.tree, target)
