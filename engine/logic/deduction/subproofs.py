"""Scope in natural deduction: what a line may cite, and the rules that end a subproof."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from typing import TypeAlias

from engine.logic.deduction import rules
from engine.logic.deduction.rules import ASSUMPTION, ProofStep, disjuncts
from engine.logic.formula import FALSE, Formula, Iff, Implies, Not, Or, opposite
from engine.logic.rewriting.shapes import Shapes

Scope: TypeAlias = tuple[int, ...]  # as Step.box
Span: TypeAlias = tuple[int, int]  # the first and last line of a subproof
MAX_TRIED = 5  # subproofs, the newest, among which uncited ones are sought


def within(scope: Scope, box: Scope) -> bool:
    """Whether all the assumptions of `box` are in force in `scope`."""
    return scope[: len(box)] == box


def visible(steps: Sequence[ProofStep], scope: Scope) -> list[int]:
    """The positions of the steps that a line in this scope may cite."""
    return [n for n, step in enumerate(steps) if within(scope, step.box)]


def subproofs(steps: Sequence[ProofStep], scope: Scope) -> list[int]:
    """The first lines of those that may be cited, whether still open or not."""
    return [n for n, s in enumerate(steps) if s.rule == ASSUMPTION and within(scope, s.box[:-1])]


def discharges(
    steps: Sequence[ProofStep], line: Formula, cited: Sequence[int], spans: Sequence[Span]
) -> Iterator[str]:
    """The rules by which these lines and subproofs give the line."""
    shape = Shapes()
    starts, ends = ([steps[span[side]].formula for span in spans] for side in (0, 1))
    if len(spans) == 1 and not cited:
        held = {step.formula for step in steps if step.box == steps[spans[0][0]].box}
        absurd = ends[0] is FALSE or (opposite(ends[0]) in held)
        if shape(line) == shape(Implies(starts[0], ends[0])):
            yield rules.IMPLIES_IN
        if absurd and shape(line) == shape(Not(starts[0])):
            yield rules.NOT_IN
        lenient = Shapes(ignore_double_negation=True)
        if absurd and lenient(Not(line)) == lenient(starts[0]):
            yield rules.CONTRADICTION
    same_end = all(shape(end) == shape(line) for end in ends)
    if len(spans) == 2 and not cited:
        crossed = list(map(shape, starts)) == list(map(shape, ends[::-1]))
        if crossed and shape(line) == shape(Iff(*starts)):
            yield rules.IFF_IN
        if same_end and (starts[0] is Not(starts[1]) or starts[1] is Not(starts[0])):
            yield rules.EXCLUDED_MIDDLE
    if len(cited) == 1 and same_end and isinstance(either := steps[cited[0]].formula, Or):
        covered = {shape(part) for start in starts for part in disjuncts(start)}
        if covered == set(map(shape, disjuncts(either))):
            yield rules.CASES


def uncited(
    steps: Sequence[ProofStep], scope: Scope, line: Formula
) -> Iterator[tuple[tuple[int, ...], tuple[Span, ...]]]:
    """The citations that a line might have meant, with the newest subproof first."""
    shape, firsts = Shapes(), subproofs(steps, scope)[-MAX_TRIED:]
    wanted = set(map(shape, (line, FALSE, *line.operands)))
    ends = {
        first: {
            shape(step.formula): (first, n)
            for n, step in enumerate(steps)
            if step.box == steps[first].box and shape(step.formula) in wanted
        }.values()
        for first in firsts
    }
    eithers = [(n,) for n in visible(steps, scope) if isinstance(steps[n].formula, Or)]
    for count in range(1, len(firsts) + 1):
        for chosen in reversed(list(combinations(firsts, count))):
            for spans in product(*map(ends.__getitem__, chosen)):
                yield from ((cited, spans) for cited in [(), *eithers])


def closed(
    steps: Sequence[ProofStep], scope: Scope, cited: Sequence[int], spans: Sequence[Span]
) -> tuple[tuple[ProofStep, ...], Scope] | None:
    """The lines and the scope once these subproofs have ended. None if scope forbids it.

    A second case that was opened inside the first is moved out beside it, unless it uses the first.
    """
    lines, firsts = list(steps), sorted({first for first, _ in spans})
    outer = next((scope[:n] for n, first in enumerate(scope) if first in firsts), scope)
    for earlier, later in combinations(firsts, 2):
        if earlier in lines[later].box:
            for n in (n for n, step in enumerate(lines) if later in step.box):
                if any(earlier in lines[parent].box for parent in lines[n].parents):
                    return None
                lines[n] = lines[n]._replace(box=tuple(a for a in lines[n].box if a != earlier))
    whole = all(
        lines[first].rule == ASSUMPTION
        and lines[last].box == lines[first].box
        and within(outer, lines[first].box[:-1])
        for first, last in spans
    )
    return (
        (tuple(lines), outer) if whole and all(within(outer, lines[n].box) for n in cited) else None
    )
