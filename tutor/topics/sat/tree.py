"""DPLL's search tree. Finished subtrees fold up, so an endless search stays small."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from engine.events import Event
from engine.sat import events
from tutor.draw.text import Span, Text, counted
from tutor.draw.tree import Branch
from tutor.topics.sat.words import Words, clause_target, symbol_target

MAX_OPEN = 15  # nodes of a finished subtree that stay visible
MAX_DEPTH = 30  # levels drawn above the current node
MAX_CHILDREN = 6
LISTED = 4  # literals in a label


class DpllNode(NamedTuple):
    """A branch of DPLL's tree: the literal tried, what followed and how it ended."""

    literal: int = 0  # 0 for the root, or a component
    component: tuple[int, ...] = ()
    followed: tuple[int, ...] = ()  # the first few literals set before the next branch
    more: int = 0
    conflicts: tuple[int, ...] = ()  # the first few false clauses at or below it
    solved: bool = False
    children: tuple[DpllNode, ...] = ()
    size: int = 1


class SearchTree:
    """Builds DPLL's tree from its events, to be drawn and asked about."""

    def __init__(self, path: list[DpllNode] | None = None) -> None:
        self.path = path or [DpllNode()]  # from the root to the current node

    def copy(self) -> SearchTree:
        return SearchTree(self.path.copy())

    def apply(self, event: Event) -> None:
        path, top = self.path, self.path[-1]
        match event:
            case events.Decided(literal):
                path.append(DpllNode(literal))
            case events.Propagated(literal) | events.PureAssigned(literal):
                followed = (*top.followed, literal)[:LISTED]
                more = top.more + (len(top.followed) == LISTED)
                path[-1] = top._replace(followed=followed, more=more)
            case events.Conflict(clause):
                path[-1] = top._replace(conflicts=(clause,))
            case events.Backtracked(literal):
                self._close(lambda node: node.literal == -literal)
                path.append(DpllNode(literal))
            case events.ComponentStarted(symbols):
                path.append(DpllNode(component=symbols))
            case events.ComponentSolved(symbols, models):
                path[-1] = top._replace(solved=top.solved or models is None)
                self._close(lambda node: node.component == symbols)
            case events.ModelsFound() | events.Satisfied():
                path[-1] = top._replace(solved=True)

    def _close(self, is_last: Callable[[DpllNode], bool]) -> None:
        while True:
            node, parent = self.path.pop(), self.path[-1]
            node = node._replace(children=()) if node.size > MAX_OPEN else node
            self.path[-1] = parent._replace(
                children=(*parent.children, node)[-MAX_CHILDREN:],
                size=parent.size + node.size,
                conflicts=tuple(dict.fromkeys(parent.conflicts + node.conflicts))[:MAX_CHILDREN],
                solved=parent.solved or (node.solved and not node.component),
            )
            if is_last(node):
                return

    def first_try(self, literal: int) -> DpllNode | None:
        """The finished branch on the opposite of a literal that is on the path."""
        tried = (child for node in self.path for child in node.children)
        return next((child for child in tried if child.literal == -literal), None)

    def branch(self, words: Words, brief: bool = False) -> Branch:
        def finished(node: DpllNode) -> Branch:  # MAX_OPEN bounds the depth
            return Branch(_label(words, node, "dim", brief), list(map(finished, node.children)))

        shown, below = self.path[-MAX_DEPTH:], list[Branch]()
        for node in reversed(shown):
            label = _label(words, node, "bold" if below else "focus", brief)
            below = [Branch(label, [*map(finished, node.children), *below], current=not below)]
        hidden = len(self.path) - len(shown)
        return Branch(Span(f"{counted(hidden, 'level')} up", "dim"), below) if hidden else below[0]


def _label(words: Words, node: DpllNode, style: str, brief: bool) -> Text:
    if node.component:
        names = ",".join(map(words.name, node.component[:3])) + (
            ",…" if len(node.component) > 3 else ""
        )
        parts: list[Text] = [Span(f"{{{names}}}", style)]
    elif node.literal:
        target = None if style == "dim" else symbol_target(node.literal)
        parts = [Span(words.literal(node.literal), style, target)]
    else:
        parts = [Span("start", style)]
    if node.followed and not brief:
        listed = " ".join(map(words.literal, node.followed))
        parts.append(Span(f": {listed}" + (f" +{node.more}" if node.more else ""), "dim"))
    if node.size > 1 and not node.children:
        parts.append(Span(f" … {node.size:,} nodes", "dim"))
    if node.solved and not node.children:
        parts.append(Span(" ✓", "good"))
    elif node.conflicts and not node.children:
        parts.append(Span(" ✗", "bad"))
        if node.size == 1:
            parts.append(
                Span(words.label(node.conflicts[0]), "bad", clause_target(node.conflicts[0]))
            )
    return parts
