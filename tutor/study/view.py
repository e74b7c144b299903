"""Watch: one algorithm on one problem, as a fold of its events."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from copy import copy
from typing import Generic, NamedTuple, TypeVar

from engine.events import Event, Run, Steps
from tutor.draw.layout import Layout, Pane
from tutor.draw.text import Size, Target, Text, plain
from tutor.draw.tree import Branch
from tutor.study.reasons import Answer, Link, Question

S = TypeVar("S")


class Diagram(NamedTuple):
    """A tree or a graph, for Graphviz."""

    nodes: Mapping[str, str]  # id to label
    edges: Sequence[tuple[str, str]]
    directed: bool = True


def tree_diagram(root: Branch) -> Diagram:
    branches, edges = [root], []
    for number, branch in enumerate(branches):
        for child in branch.children:
            edges.append((str(number), str(len(branches))))
            branches.append(child)
    return Diagram({str(n): plain(branch.label) for n, branch in enumerate(branches)}, edges)


def twin(state: S) -> S:
    """A copy of each attribute that is a container. Their items must be immutable."""
    other = copy(state)
    for name, value in vars(state).items():
        if hasattr(value, "copy"):
            setattr(other, name, value.copy())
    return other


class View(ABC, Generic[S]):
    """The base of all that can be watched: it folds events into a state, and shows it.

    `event` is always the last one applied to `state`, or None at step 0.

    Everything shown depends on those two alone, so stepping back restores the screen exactly.
    """

    pseudocode: Mapping[str, str]  # label to line, in order; lines fit 34 columns
    autoplay = False  # for an experiment that should fill in by itself
    keys: Sequence[tuple[str, str]] = ()  # its own, for the footer; see `press`

    @abstractmethod
    def steps(self, run: Run) -> Steps[object]:
        """The same events every time, the last of them final."""

    @abstractmethod
    def start(self) -> S: ...

    @abstractmethod
    def apply(self, state: S, event: Event) -> None:
        """Change the state in place, in time that follows the size of the event."""

    def copy(self, state: S) -> S:
        return twin(state)

    @abstractmethod
    def tell(self, state: S, event: Event | None) -> Text:
        """What happened and why, in a sentence or two. At step 0, what is about to happen."""

    @abstractmethod
    def code_line(self, state: S, event: Event) -> str:
        """The label of the pseudocode line that made the event."""

    @abstractmethod
    def scene(self, state: S, event: Event | None, room: Size, shared: Sequence[Pane]) -> Layout:
        """The board comes first. `shared` (Algorithm, Steps) goes into a Tabs node.

        `room` is 80x17 on the smallest terminal.
        """

    @abstractmethod
    def counters(self, state: S) -> Sequence[str]:
        """Such as "2 assignments"."""

    @abstractmethod
    def questions(self, state: S, event: Event | None, target: Target) -> Sequence[Question]:
        """About the thing pointed at; for None, about the step or the whole problem."""

    def press(self, key: str) -> bool:
        """Take a key that changes only how things are shown."""
        return False

    def link(self, key: str) -> Link | None:
        """The puzzle that one of its own keys opens, on a screen of its own."""
        return None

    def ask(self, state: S, fact: str) -> Answer | None:
        """Answer a typed question from what is known at this step. None leaves it to the topic."""
        return None

    def printed(self, state: S, event: Event) -> Sequence[Sequence[str]]:
        """A table for a handout to print after this step: a heading, rows, and a last row."""
        return ()

    def ledger_rows(self, state: S, coming: Event, so_far: list[list[Text]]) -> list[list[Text]]:
        """What a handout's table gains before the next event is applied."""
        return []

    def diagram(self, state: S) -> Diagram | None:
        return None
