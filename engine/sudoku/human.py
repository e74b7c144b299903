"""Solving as a person would: always the easiest step that applies, and never a guess."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from engine.events import Conclusion, Run, Steps
from engine.limits import check_limits
from engine.sudoku import subsets, wings
from engine.sudoku.chains import chains
from engine.sudoku.events import Ambiguous, Deduction, Eliminated, Impossible, Missed, Solved, Stuck
from engine.sudoku.grid import Candidate, Grid, Position
from engine.sudoku.nets import nets
from engine.sudoku.solving import LARGEST_SEARCHED, clashing_givens, first_two, settle

LEVELS = ("easy", "medium", "hard", "expert")


class Technique(NamedTuple):
    """A named way to make progress, with its difficulty and the function that finds it."""

    name: str
    family: str
    level: str
    finder: Callable[[Position, str], Iterator[Deduction]]

    def find(self, position: Position) -> Iterator[Deduction]:
        """Its instances that change something. Do not change the position while reading them."""
        return self.finder(position, self.name)


LADDER = (
    Technique("naked-single", "singles", "easy", subsets.naked_singles),
    Technique("hidden-single", "singles", "easy", subsets.hidden_singles),
    Technique("pointing", "locked", "medium", partial(subsets.locked, in_box=True)),
    Technique("claiming", "locked", "medium", partial(subsets.locked, in_box=False)),
    Technique("naked-pair", "subsets", "medium", partial(subsets.naked, size=2)),
    Technique("hidden-pair", "subsets", "medium", partial(subsets.hidden, size=2)),
    Technique("naked-triple", "subsets", "medium", partial(subsets.naked, size=3)),
    Technique("hidden-triple", "subsets", "medium", partial(subsets.hidden, size=3)),
    Technique("naked-quad", "subsets", "hard", partial(subsets.naked, size=4)),
    Technique("hidden-quad", "subsets", "hard", partial(subsets.hidden, size=4)),
    Technique("x-wing", "fish", "hard", partial(subsets.fish, size=2)),
    Technique("swordfish", "fish", "hard", partial(subsets.fish, size=3)),
    Technique("jellyfish", "fish", "hard", partial(subsets.fish, size=4)),
    Technique("xy-wing", "wings", "hard", partial(wings.wing, pivot_marks=2)),
    Technique("xyz-wing", "wings", "hard", partial(wings.wing, pivot_marks=3)),
    Technique("w-wing", "wings", "hard", wings.w_wing),
    Technique("colouring", "colouring", "hard", wings.colouring),
    Technique("x-chain", "chains", "expert", partial(chains, strength="units")),
    Technique("xy-chain", "chains", "expert", partial(chains, strength="cells")),
    Technique("alternating-chain", "chains", "expert", partial(chains, strength="both")),
    Technique("forcing-chain", "nets", "expert", partial(nets, reach="chain")),
    Technique("forcing-net", "nets", "expert", partial(nets, reach="net")),
    Technique("nested-net", "nets", "expert", partial(nets, reach="nested")),
)
TECHNIQUES = {technique.name: technique for technique in LADDER}
FAMILIES = tuple(dict.fromkeys(technique.family for technique in LADDER))


def easiest(position: Position, ladder: Sequence[Technique] = LADDER) -> Deduction | None:
    """The position must have a solution."""
    for name, _, _, finder in ladder:
        check_limits()
        for deduction in finder(position, name):
            return deduction
    return None


def deductions(position: Position, ladder: Sequence[Technique] = LADDER) -> Iterator[Deduction]:
    """Change the position step by step, until it is solved or the ladder finds nothing."""
    while not position.solved and (deduction := easiest(position, ladder)):
        deduction.apply(position)
        yield deduction


def hardest(used: Counter[str]) -> Technique:
    """What a puzzle is rated by."""
    return next((technique for technique in LADDER[::-1] if used[technique.name]), LADDER[0])


class Reasoned(NamedTuple):
    """How solving by reasoning ended, where it got to and which techniques it took."""

    conclusion: Conclusion
    position: Position
    used: Counter[str]  # steps by technique


def reason(givens: Grid, run: Run, struck: Sequence[Candidate] = ()) -> Steps[Reasoned]:
    """`struck` are the marks that are gone at the start."""
    position, used = Position(givens), Counter[str]()
    position.remove(struck)
    # Search can take a minute on a large grid, so there it waits until reasoning has had its turn.
    large = position.shape.size > LARGEST_SEARCHED
    possible = settle(position.copy()) if large else bool(first_two(givens, struck))
    run.stats.update(steps=0, guesses=0)
    for step, links in deductions(position) if possible else ():
        used[step.technique] += 1
        run.stats["steps"] += 1
        if run.watching:
            yield from map(Missed, FAMILIES[: FAMILIES.index(TECHNIQUES[step.technique].family)])
            yield from links
            yield step
        if large and isinstance(step, Eliminated) and not settle(position.copy()):
            break
    found = [tuple(position.grid)] if possible and position.solved else first_two(givens, struck)
    conclusion: Conclusion
    if not found:
        conclusion = Impossible(tuple(clashing_givens(givens)))
    elif len(found) > 1:
        conclusion = Ambiguous(found[0], found[1])
    else:
        conclusion = Solved() if position.solved else Stuck()
    if run.watching:
        yield conclusion
    return Reasoned(conclusion, position, used)
