"""What a search has ruled out, as an argument: removals, clashes and branches that failed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, partial

from engine.argument.steps import Among, Step, supposed, suppositions
from engine.csp import events
from engine.csp.problem import Binding, Value
from tutor.draw.text import Text, fill
from tutor.families.csp import arguing, wording
from tutor.families.csp.model import Model, variable_target
from tutor.families.csp.state import Removal, SearchNode, Standing
from tutor.study.arguments import sentence
from tutor.study.reasons import Told

Path = tuple[Binding, ...]  # the choices above a branch


class Failures:
    """Turns a search's history into the steps of an argument.

    A choice is a supposition, which the failure of its branch refutes.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.premise = cache(partial(arguing.premise, model))
        self.choice = cache(self._choice)
        self._removals: dict[int, tuple[Removal, Step]] = {}

    def _choice(self, variable: str, value: Value) -> Step:
        fact = self.model.fact(variable, value)
        told = Told(["the choice that ", fact], fill("The search chose: {}.", fact))
        return supposed(Among(variable, (value,)), told._replace(marks=[variable_target(variable)]))

    def removal(self, removal: Removal) -> Step:
        if id(removal) in self._removals:
            return self._removals[id(removal)][1]
        model, arc = self.model, removal.arc

        def grounds() -> Iterator[Step]:
            yield self.premise(arc.constraint)
            for other in removal.others:
                if other.assigned:
                    yield self.choice(other.variable, other.domain[0])
                else:
                    yield from map(self.removal, other.removals)

        claim = Among(arc.variable, removal.values, False)
        step = Step(claim, grounds, lambda: self._told(claim, wording.removal_text(model, removal)))
        self._removals[id(removal)] = removal, step
        return step

    def _told(self, claim: Among, reason: Text) -> Told:
        marks = [variable_target(claim.variable)]
        return Told(arguing.stated(self.model, claim), sentence(reason), marks)

    def rejection(self, event: events.Rejected) -> Step:
        """A no-good came from the constraints as a whole."""
        claim = Among(event.variable, (event.value,), False)
        rules = self._constraints() if event.constraint is None else self.premise(event.constraint)
        grounds = [rules, *(self.choice(*culprit) for culprit in event.culprits)]
        return Step(claim, grounds, self._told(claim, wording.rejection_text(self.model, event)))

    def _constraints(self) -> Step:
        return Step(list(self.model.csp.constraints), (), Told("the constraints"), "given")

    def lost(self, standing: Standing, tried: Sequence[SearchNode], path: Path) -> list[Step]:
        return [*map(self.removal, standing.removals), *(self.branch(n, path) for n in tried)]

    def emptied(self, standing: Standing, tried: Sequence[SearchNode], path: Path) -> Step:
        model, name = self.model, self.model.name(standing.variable)
        how = "was ruled out or failed" if tried else "was ruled out"
        told = Told(
            fill("{} has no {} left", name, model.value_noun),
            fill("Every {} of {} {}: a dead end.", model.value_noun, name, how),
            [variable_target(standing.variable)],
        )
        return Step(None, partial(self.lost, standing, tried, path), told)

    def dead_end(self, node: SearchNode, path: Path) -> Step:
        """The contradiction under a branch. After a jump, it lies below what was jumped over."""
        path = (*path, (node.variable, node.value))
        while node.end is None and node.children:
            node = node.children[-1]
            path = (*path, (node.variable, node.value))
        if isinstance(node.end, Standing):
            return self.emptied(node.end, (), path)
        if node.emptied is not None and (node.children or node.size == 1):
            return self.emptied(node.emptied, node.children, path)
        said = "Every try from there on failed. They are too many to keep: step back to see them."
        choices = (self.choice(*made) for made in (path if node.blame is None else node.blame))
        return Step(None, [self._constraints(), *choices], Told("every try below it failed", said))

    def branch(self, node: SearchNode, path: Path) -> Step:
        if isinstance(node.end, events.Rejected):
            return self.rejection(node.end)
        claim, choice = Among(node.variable, (node.value,), False), self.choice(*node[1:3])

        def told() -> Told:
            end = arguing.tell(self.model, step.grounds[-1]).statement
            fact, result = self.model.fact(*node[1:3]), arguing.stated(self.model, claim)
            return self._told(claim, fill("If {}, then {}. So {}.", fact, end, result))

        step = Step(claim, lambda: [self.dead_end(node, path)], told, closes=choice)
        return step

    def blameless(self, node: SearchNode, path: Path) -> Step | None:
        """The dead end that undid the branch, if the branch's own choice had no part in it."""
        if isinstance(node.end, events.Rejected):
            return None
        end = self.dead_end(node, path)
        return None if self.choice(*node[1:3]) in suppositions(end)[end] else end
