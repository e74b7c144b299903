"""Growing a tableau depth first, with the rules that do not branch used first."""

from __future__ import annotations

from collections.abc import Iterable, Set
from functools import lru_cache
from typing import NamedTuple

from engine.events import Conclusion, Decision, Detail, Event, Run, Steps
from engine.limits import Refused, check_limits
from engine.logic.formula import Formula
from engine.logic.knowledge import KnowledgeBase
from engine.logic.tableau.rules import ABSURDITIES, Branches, expansion, opposites
from engine.logic.tableau.tree import read_model, roots

MAX_LINES = 1_000_000
# Each step reads its whole branch, so on long branches the sentences read are limited too.
LONG_BRANCH, MAX_READ = 2_000, 14_000_000
MAX_BRANCH = 20_000  # sentences, past which only a few steps are taken


class Stacked(Event):
    """A rule that does not branch adds its sentences to the branch."""

    line: int
    rule: str
    leaf: int  # under which the new lines go
    sentences: tuple[Formula, ...]


class Branched(Decision):
    """A rule splits the branch."""

    line: int
    rule: str
    leaf: int
    branches: Branches


class BranchEntered(Event):
    """Work moves to the branch that ends at `leaf`."""

    detail = Detail.FINE
    leaf: int


class BranchClosed(Event):
    """The branch holds a contradiction."""

    detail = Detail.OUTLINE
    leaf: int
    lines: tuple[int, ...]  # a sentence and its negation, or one that is never true


class BranchOpen(Conclusion):
    """A branch is finished without a contradiction, and gives a model."""

    leaf: int
    model: dict[str, bool]


class AllClosed(Conclusion):
    """Every branch is closed, so the sentences at the root cannot all be true."""


class TooLarge(Conclusion):
    """The tableau has reached its limit on lines."""

    gave_up = True
    limit: int


class TableauOutcome(NamedTuple):
    """Whether the tableau closed, with the model from an open branch if it did not."""

    closed: bool | None  # None if the limit on lines was reached
    model: dict[str, bool] | None = None


@lru_cache(maxsize=1 << 17)
def _alternatives(formula: Formula) -> tuple[tuple[frozenset[Formula], frozenset[Formula]], ...]:
    """Each branch that it gives, with the sentences that would close that branch at once."""
    found = expansion(formula)
    return tuple(
        (frozenset(stack), frozenset(f for part in stack for f in opposites(part)))
        for stack in (found.branches if found else ())
    )


def choose(candidates: Iterable[Formula], present: Set[Formula]) -> Formula | None:
    """One that stacks, or else the one that leaves the fewest branches open.

    A sentence is done with once one of its alternatives is on the branch.
    """
    best, fewest = None, MAX_LINES
    for formula in candidates:
        alternatives, surviving = _alternatives(formula), 0
        for stack, closers in alternatives:
            if present >= stack:
                break
            surviving += present.isdisjoint(closers)
        else:
            if len(alternatives) == 1:
                return formula
            if alternatives and surviving < fewest:
                best, fewest = formula, surviving
    return best


def build_tableau(
    knowledge: KnowledgeBase, run: Run, most: int = MAX_LINES
) -> Steps[TableauOutcome]:
    present: dict[Formula, int] = {}  # the current branch, in order, each with its line
    given = tuple(roots(knowledge))
    waiting = [(0, 1, given)]  # sentences to keep of the current branch, first line, new sentences
    lines, read = len(given), 0
    while waiting:
        check_limits()
        keep, first, added = waiting.pop()
        leaf = first + len(added) - 1
        while len(present) > keep:
            present.popitem()
        if clash := _extend(present, first, added):
            run.stats["closed"] += 1
            if run.watching:
                yield BranchClosed(leaf, clash)
                if waiting:
                    yield BranchEntered(waiting[-1][1] + len(waiting[-1][2]) - 1)
            continue
        read += len(present) if len(present) > LONG_BRANCH else 0
        formula = choose(present, set(present))
        if formula is None or (found := expansion(formula)) is None:
            model = read_model(present, knowledge.symbols)
            if run.watching:
                yield BranchOpen(leaf, model)
            return TableauOutcome(False, model)
        if read > MAX_READ or (len(present) > MAX_BRANCH and run.stats["expansions"] >= 5):
            cause = f"a branch of {len(present):,} sentences needs more steps than the limit allows"
            raise Refused(cause, "Use tutor sat, or tutor chaining for a chain of rules.")
        if lines > most:
            if run.watching:
                yield TooLarge(most)
            return TableauOutcome(None)
        rule, branches = found
        grown = []
        for stack in branches:
            grown.append((len(present), lines + 1, stack))
            lines += len(stack)
        waiting += reversed(grown)
        run.stats["expansions"] += 1
        if run.watching and len(branches) == 1:
            yield Stacked(present[formula], rule, leaf, branches[0])
        elif run.watching:
            yield Branched(present[formula], rule, leaf, branches)
    if run.watching:
        yield AllClosed()
    return TableauOutcome(True)


def _extend(present: dict[Formula, int], first: int, added: tuple[Formula, ...]) -> tuple[int, ...]:
    for number, formula in enumerate(added, first):
        if formula in ABSURDITIES:
            return (number,)
        for opposite in opposites(formula):
            if opposite in present:
                return present[opposite], number
        present.setdefault(formula, number)
    return ()
