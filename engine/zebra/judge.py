"""Whether a student's tick or cross follows yet, and if it is wrong, what led to it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engine.findings import Finding, Ruling, doubtful, note, right, wrong
from engine.zebra.grid import Deduction, Mark, Marks
from engine.zebra.puzzle import Clue, Comparison, Relation, Statement
from engine.zebra.supposing import Deducer, G, clues_used

AT_A_GLANCE = 3  # easy steps with one clue that still count as one move


class Ticking(Ruling):
    """The rulings on a tick or a cross."""

    FOLLOWS = right()
    KNOWN = note()
    LEAP = doubtful()
    NO_SOLUTION = wrong("guess", "no-solution")
    NOT_SETTLED = wrong("guess", "not-settled")
    LEADS_NOWHERE = wrong("guess", "leads-nowhere")
    BREAKS_CLUE = wrong("clue", "breaks-clue")
    ALREADY_MARKED = wrong("elimination", "already-marked")
    ONE_EACH = wrong("elimination", "one-each")
    LAST_HOUSE = wrong("elimination", "last-house")
    LAST_ITEM = wrong("elimination", "last-item")
    CARRIED = wrong("elimination", "carried")
    NO_OVERLAP = wrong("elimination", "no-overlap")
    REVERSED = wrong("misread-clue", "comparison-reversed")
    SWAPPED = wrong("misread-clue", "left-right-swapped")
    AS_DIRECTLY = wrong("misread-clue", "somewhere-as-directly")
    ONE_SIDE = wrong("misread-clue", "one-side-only")
    MISCOUNTED = wrong("misread-clue", "gap-miscounted")


class MarkFinding(Finding[Marks]):
    """A ruling on some marks."""

    marks: Sequence[Mark] = ()
    steps: tuple[Deduction, ...] = ()  # that give the mark, or if it is wrong, its opposite
    misread: int | None = None  # the clue


_BY_RULE = {ruling.value.slip: ruling for ruling in Ticking}


def judge(reasoner: Deducer[G], grid: G, marks: Sequence[Mark]) -> MarkFinding:
    """The ruling on the first wrong mark, or else on the least sure one."""
    if reasoner.clash:
        return MarkFinding(Ticking.NO_SOLUTION)
    found = MarkFinding(Ticking.KNOWN, grid, marks)
    for mark in (mark for mark in marks if mark not in grid):
        if not reasoner.follows(mark):
            return _fault(reasoner, grid, mark)
        *before, last = _shown_by(reasoner, grid, mark) or [Deduction("leap", ())]
        steps, grid = (*before, last._replace(marks=(mark,))), grid.copy()
        for step in steps:
            grid.apply(step)
        if found.ruling is not Ticking.LEAP:
            ruling = Ticking.LEAP if last.rule == "leap" else Ticking.FOLLOWS
            found = MarkFinding(ruling, grid, [mark] if last.rule == "leap" else marks, steps)
    return replace(found, state=grid)


def _shown_by(reasoner: Deducer[G], grid: G, mark: Mark) -> tuple[Deduction, ...]:
    if (steps := _at_a_glance(reasoner, grid, mark)) or reasoner.easiest(grid):
        return steps
    hard = reasoner.shortest_refutation(grid, [-mark]) or reasoner.next_step(grid)
    return (hard,) if hard and mark in hard.marks else ()


def _fault(reasoner: Deducer[G], grid: G, mark: Mark) -> MarkFinding:
    steps = (grid.reasons[-mark],) if -mark in grid else _at_a_glance(reasoner, grid, -mark)
    broken = clues_used(steps) if len(steps) == 1 else []
    for position, clue in enumerate(reasoner.puzzle.clues):
        if broken and position not in broken:  # that is certain, and a misreading is a guess
            continue
        named = mark.item in clue.scope or mark.house in clue.scope
        for ruling, statement in _misreadings(clue.statement) if named else ():
            other = type(reasoner)(replace(reasoner.puzzle, clues=(Clue(statement),)))
            if any(mark in step.marks for step in other.by_clue(grid, 0)):
                return MarkFinding(ruling, None, [mark], misread=position)
    if not steps:
        ruling = Ticking.LEADS_NOWHERE if reasoner.follows(-mark) else Ticking.NOT_SETTLED
        return MarkFinding(ruling, None, [mark])
    ruling = _BY_RULE.get(steps[-1].rule, Ticking.ALREADY_MARKED)
    steps = (*steps[:-1], steps[-1]._replace(marks=(-mark,)))
    return MarkFinding(Ticking.BREAKS_CLUE if clues_used(steps) else ruling, None, [mark], steps)


def _at_a_glance(reasoner: Deducer[G], grid: G, mark: Mark) -> tuple[Deduction, ...]:
    """The fewest steps that give the mark from the rules and at most one clue."""
    direct = [
        *reasoner.by_rules(grid, mark),
        *(step for clue in reasoner.scopes for step in reasoner.by_clue(grid, clue)),
    ]
    if found := [step for step in direct if mark in step.marks]:
        return (min(found, key=lambda step: step.size),)
    choices = [[], *([clue] for clue in reasoner.scopes if reasoner.by_clue(grid, clue))]
    chains = (reasoner.chain(grid, mark, clues) for clues in choices)
    steps = min((chain for chain in chains if 0 < len(chain) <= AT_A_GLANCE), key=len, default=())
    if steps and steps[-1].clue is None and mark not in steps[-1].marks:
        # The last step is a tick, which crosses out the rest of its lines.
        return *steps, Deduction("one-each", (mark,), steps[-1].marks[:1])
    return steps


def _misreadings(statement: Statement) -> Iterator[tuple[Ticking, Statement]]:
    match statement:
        case Comparison(kind, items) if kind != "apart":
            yield Ticking.REVERSED, replace(statement, items=items[::-1])
        case Relation("offset", items, (steps,)):
            yield Ticking.SWAPPED, Relation("offset", items, (-steps,))
        case Relation("left" | "right" as side, items):
            step = 1 if side == "right" else -1
            yield Ticking.SWAPPED, Relation(side, items[::-1])
            yield Ticking.AS_DIRECTLY, Relation("offset", items, (step,))
        case Relation("distance", items, (steps,)):
            yield Ticking.ONE_SIDE, Relation("offset", items, (steps,))
            yield Ticking.ONE_SIDE, Relation("offset", items, (-steps,))
            if steps > 1:
                yield Ticking.MISCOUNTED, Relation("distance", items, (steps - 1,))
